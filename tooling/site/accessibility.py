"""Mends what the theme and its extensions write in a way that assistive technology trips on."""

from bs4 import BeautifulSoup

from tooling.site.patches import expect, targets

SEARCH_LABEL = ' aria-label="Search"'


def mend(page: BeautifulSoup) -> None:
    # MyST-NB names every fold "Toggle hidden content", which overrides what the fold says.
    for summary in targets(page, "summary[aria-label]", beside=".cell > details"):
        del summary["aria-label"]
    # So does the name of the search button, which the theme writes from a script.
    for script in targets(page, ".sidebar-primary-item script"):
        expect(SEARCH_LABEL in str(script.string), "the label of the theme's search button")
        script.string = str(script.string).replace(SEARCH_LABEL, "")
    for sidebar in targets(page, ".bd-sidebar-primary"):
        sidebar.attrs |= {"role": "complementary", "aria-label": "The book"}
    # Docutils gives a source a role that ARIA has since withdrawn.
    for source in targets(page, "[role=doc-biblioentry]", beside=".citation"):
        source["role"] = "listitem"
        # A reader view would drop a short source with a long DOI, unless a class says "entry".
        source["class"] = " ".join([*source.get_attribute_list("class"), "mls-entry"])
    # A column's heading is announced with each cell as a plain name, which MathML does not give.
    for formula in page.select("th span.math"):
        name = page.new_tag("span", attrs={"class": "mls-spoken"}, string=formula.get_text())
        formula["aria-hidden"] = "true"
        formula.insert_after(name)
    # A citation has a preview, which the browser's own tooltip would cover.
    for link in targets(page, ".bibtex-citation a[title]", beside=".bibtex-citation"):
        del link["title"]
