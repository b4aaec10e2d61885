"""The search page."""

import re
from itertools import takewhile
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from tooling.site.mathematics import plain

RESULTS = """(query) => {
  const field = document.querySelector(".bd-search-container input");
  field.value = query;
  field.dispatchEvent(new Event("input"));
  return [...document.querySelectorAll("ul.search a")].map((link) => link.getAttribute("href"));
}"""


def results(page, query):
    """The addresses found, without the words to show there."""
    return [re.sub(r"\?[^#]*", "", address) for address in page.evaluate(RESULTS, query)]


@pytest.fixture(scope="module")
def page(chromium, served):
    """One search page, for the tests that only type into it."""
    errors = []
    with chromium.new_page() as page:
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(f"{served}/search.html")
        yield page
    assert errors == []


def first(page, query):
    return results(page, query)[0]


def slips(word):
    """A wrong, an extra, a missing and two exchanged letters, at a place that varies by word."""
    i = sum(map(ord, word)) % (len(word) - 1)
    start, one, two, end = word[:i], word[i], word[i + 1], word[i + 2 :]
    return [start + middle + end for middle in (f"q{two}", f"{one}q{two}", two, two + one)]


@pytest.mark.parametrize("where", ["http", "disk"])
def test_search_shows_a_passage_and_back_returns_to_the_refined_query(visit, site, served, where):
    page = visit(f"{served if where == 'http' else site.as_uri()}/search.html?q=fraternity")
    expect(page.locator("#search-results")).to_contain_text("Other-regarding preference")
    expect(page.locator("#search-results mark").first).to_have_text(re.compile("fratern", re.I))
    page.locator(".bd-search-container input").fill("licence")
    page.locator("ul.search a").first.click()
    page.wait_for_url("**/book/**")
    page.go_back()
    page.reload()  # whether or not the browser had kept the page
    expect(page.locator(".search-summary")).to_contain_text("for “licence”")


def test_every_equation_figure_and_table_is_found_first_by_its_number(page):
    numbered = [record for record in page.evaluate("searchRecords") if "number" in record]
    assert len(numbered) > 110
    for record in numbered:
        name = f"{record['title'].split()[0]} {record['number']}"
        assert first(page, name) == f"{record['path']}#{record['anchor']}", name


def test_a_number_is_found_however_it_is_written(page):
    for query in ("2.15", "(2.15)", "eq. 2.15", "Eq 2.15", "eq.2.15"):
        assert first(page, query) == "book/model.html#eq-2-15", query
    assert first(page, "2.1") == "book/model.html#eq-2-1"
    assert first(page, "d.3") == "book/open-directions.html#eq-d-3"
    assert first(page, "U3") == "book/reciprocity.html#eq-u3"
    assert first(page, "fig 3.2") == "book/assortment.html#figure-3-2"
    for query in ("fig3.2", "Figure3.2", "fig.3.2"):
        assert first(page, query) == "book/assortment.html#figure-3-2", query
    assert first(page, "table2") == "book/other-regarding.html#table-2"
    assert first(page, "figure A1") == first(page, "figA.1") == "book/dynamics.html#figure-a-1"
    assert first(page, "eq 5.10b") == "book/reciprocity.html#eq-5-10"
    assert first(page, "6A") == first(page, "6.A")
    assert first(page, "6.A") == "book/discussion.html#figure-6-a"


def test_a_word_is_found_as_a_plain_keyboard_types_it(page):
    for typed, printed in {
        "Holder": "Hölder",
        "Hölder": "Hölder",
        "Hoelder": "Hölder",
        "Szathmary": "Szathmáry",
        "hawk-dove": "Hawk",
        "prisoner's dilemma": "Prisoner",
        "priso": "Prisoner",
        "lambda": "λ",
        "steady_state": "mls_lib.steady_state",
    }.items():
        results(page, typed)
        expect(page.locator("#search-results ul")).to_contain_text(printed)


def test_a_word_with_one_slip_finds_the_word(page):
    for typed in ("cooperaton", "assortmnet", "selectoin", "lamda", "gmae", "thresold dilemam"):
        assert results(page, typed), typed
    titles = page.evaluate("searchRecords.map((record) => record.title)")
    words = sorted(set(re.findall(r"\b[a-z]{8,}\b", " ".join(titles).lower())))[::8]
    assert len(words) > 10
    for word in words:
        best = first(page, word)
        for typed in slips(word):
            assert best in results(page, typed), typed


def test_a_number_finds_its_errata_straight_after_what_bears_it(page):
    for query, errata in {
        "Table 2": {"table-2", "tables-threshold", "table-2-caption"},
        "equation 4.13": {"4-13"},
        "(5.20)": {"5-20"},
        "eq 2.23": {"2-22"},
        "fig 5.2": {"densities"},
    }.items():
        bearer, *rest = results(page, query)
        assert "errata" not in bearer, query
        following = set(takewhile(lambda address: "errata.html" in address, rest))
        assert following >= {f"book/errata.html#erratum-{label}" for label in errata}, query


def test_a_question_about_a_slip_finds_its_erratum(page):
    for query in ("erratum 4.13", "4.13 typo", "errata eq4.13", "mistake in equation (4.13)"):
        assert first(page, query) == "book/errata.html#erratum-4-13", query
    assert "book/errata.html#erratum-table-2" in results(page, "erratum table 2")[:3]
    assert "book/errata.html#erratum-4-13" in results(page, "can I trust 4.13")[:2]


def test_the_summary_names_any_other_word_that_was_searched_for(page):
    for query, words in {
        "notaton": "“notaton” is not in the book, so it was read as “notation”.",
        "chicken": "read as “hawk” and “snowdrift”.",
        "citation": "read as “cite”.",
        "can I trust 4.13": "for “4.13” alone.",
    }.items():
        results(page, query)
        expect(page.locator(".search-summary")).to_contain_text(words)
    assert first(page, "citation") == "book/cite.html"
    results(page, "shadow")
    expect(page.locator(".search-summary")).to_have_text(re.compile(r"^\d+ results for “shadow”.$"))


def test_american_spellings_find_the_same_and_the_bibliography_comes_last(page):
    for american, british in {
        "behavior": "behaviour",
        "neighbors": "neighbours",
        "normalize": "normalise",
        "license": "licence",
    }.items():
        assert results(page, american) == results(page, british) != []
    found = results(page, "snowdrift")
    assert "references" not in found[0] and "references" in found[-1]
    expect(page.locator("ul.search a").last).to_contain_text("Gore")


def test_a_term_leads_first_to_where_it_is_explained_and_a_name_to_the_api(page):
    found = results(page, "threshold")
    assert {"book/model.html#the-threshold", "book/model.html#eq-2-15"} < set(found[:3])
    assert not any("api.html" in address for address in found[:10])
    for query, start in {
        "Holder": "model.html#why-the-start-matters",
        "shadow": "model.html#the-shadow-of-lower-level-selection",
        "Price equation": "model.html",
        "density": "model.html",
        "stag hunt": "model.html#other-games",
        "assortment": "assortment.html",
        "reciprocity": "reciprocity.html",
        "errata": "errata.html",
        "cite": "cite.html",
        "steady_state": "api.html#mls_lib.steady_state",
        "mls.threshold": "api.html#mls_lib.threshold",
    }.items():
        assert results(page, query)[0].startswith(f"book/{start}"), query


def test_each_hit_opens_with_its_word_on_screen_even_in_a_fold(visit, site):
    phone = {"width": 375, "height": 700}
    page = visit(f"{site.as_uri()}/search.html", viewport=phone, reduced_motion="reduce")
    folds = 0
    for address in page.evaluate(RESULTS, "Hamilton"):
        page.goto(f"{site.as_uri()}/{address}")
        for explorer in page.locator(".mls-live").all():
            explorer.locator(".mls-panels > *").first.wait_for()
        word = page.locator("article mark").first
        expect(word).to_have_text("Hamilton")
        expect(word).to_be_in_viewport(ratio=1)
        assert "find=" not in page.url
        folds += page.locator("details[open] mark").count()
    assert folds > 0


def test_no_excerpt_holds_tex(page):
    records = page.evaluate("searchRecords")
    prose = [record for record in records if record["path"] != "book/api.html"]
    assert len(prose) > 200
    assert [r["title"] for r in prose if re.search(r"\\[a-z(\[]|\$", r["title"] + r["text"])] == []


def test_a_query_is_shown_as_text(visit, served):
    page = visit(f"{served}/search.html?q={quote('<b>zzzzzz</b>')}")
    expect(page.locator(".search-summary")).to_have_text("No results for “<b>zzzzzz</b>”.")


def test_a_formula_keeps_its_grouping_as_text():
    fraction = "<mfrac><mi>θ</mi><mrow><mi>γ</mi><mo>+</mo><mi>α</mi></mrow></mfrac>"
    mathml = f"<math><msup><mi>λ</mi><mo>∗</mo></msup><mo>=</mo><mo>−</mo>{fraction}</math>"
    assert plain(mathml) == "λ* = −θ/(γ + α)"
