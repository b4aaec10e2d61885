"""Each page in a browser. It is loaded once for a desktop and once for a phone, for all checks."""

import re
from collections import Counter
from functools import cache

import pytest

from tooling import project
from tooling.site import vendor

pytestmark = pytest.mark.spread

PHONE = {"viewport": {"width": 375, "height": 700}, "color_scheme": "dark"}
DESKTOP = {"viewport": {"width": 1400, "height": 900}, "color_scheme": "light"}
# Every rule of level A and AA, axe's best practices, and the rule that a name holds its label.
FINDINGS = """async () => {
  const rules = { "label-content-name-mismatch": { enabled: true } };
  const { violations } = await axe.run({ rules, resultTypes: ["violations"], preload: false });
  return violations.flatMap(({ id, nodes }) =>
    nodes.slice(0, 4).map((node) => `${id}: ${node.html.slice(0, 120)}: ${node.failureSummary}`));
}"""
DISPLAYS = """all => all.map((box) => ({
  name: box.parentElement.id || box.querySelector("math").textContent,
  shown: [...box.querySelectorAll(".mls-layout")].map((layout) => layout.checkVisibility()),
  overlaps: [...box.querySelectorAll("mjx-mtd")].some((cell) => cell.style.maxWidth),
  scrolls: box.scrollWidth > box.clientWidth + 1,
}))"""
# The space between the lines of each broken display, in ems.
GAPS = """all => all.map((line) => {
  const [above, below] = [line.previousElementSibling, line].map((e) => e.getBoundingClientRect());
  return (below.top - above.bottom) / parseFloat(getComputedStyle(line).fontSize);
})"""
CELLS = """all => all.map((cell) => ({
  heading: cell.closest("table").rows[0].cells[cell.cellIndex].textContent.trim(),
  label: getComputedStyle(cell, "::before").content,
  overflows: cell.scrollWidth > cell.clientWidth + 1,
}))"""
TOPS = "all => all.map((tiles) => [...tiles.querySelectorAll('img')].map((img) => img.offsetTop))"
PICTURES = "all => all.map((img) => [img.currentSrc, getComputedStyle(img).filter])"


@cache
def axe():
    return vendor.read("axe-core", "axe.min.js").decode()


@pytest.fixture
def unfolded(visit, served):
    def open_page(path, device):
        page = visit(f"{served}/{path}", reduced_motion="reduce", **device)
        for explorer in page.locator(".mls-live").all():
            explorer.locator(".mls-panels > *").first.wait_for()
        page.locator("details").evaluate_all("all => all.forEach(fold => { fold.open = true; })")
        page.evaluate("document.getAnimations().forEach((fade) => fade.cancel())")  # of the folds
        return page

    return open_page


def check_with_axe(page):
    # The drawn formulas are hidden from assistive technology, and are most of the page's elements.
    page.locator("mjx-container").evaluate_all("all => all.forEach(box => box.replaceChildren())")
    page.evaluate(axe())
    assert page.evaluate(FINDINGS) == []


def check_pictures(page, dark):
    for source, css_filter in page.locator("article img").evaluate_all(PICTURES):
        assert source.endswith("-dark.svg") == dark and css_filter == "none", source


@pytest.mark.parametrize("name", project.pages())
def test_a_page_is_typeset_offline_fits_a_dark_phone_and_passes_axe(unfolded, name):
    page = unfolded(f"book/{name}.html", PHONE)
    assert page.locator("article .math:not(:has(mjx-container):has(math))").count() == 0
    has_explorer = page.locator(".mls-live").count() > 0
    assert has_explorer == (page.locator("script[src*='widgets']").count() > 0)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"]
    for display in page.locator(".mls-display").evaluate_all(DISPLAYS):
        assert sum(display["shown"]) == 1 and not display["overlaps"], display["name"]
    gaps = page.locator(".mls-display mjx-linebox + mjx-linebox:visible").evaluate_all(GAPS)
    assert min(gaps, default=1) > 0.5 and (gaps or name != "model")
    for cell in page.locator(":is(.mls-figure, .mls-wordy) td:visible").evaluate_all(CELLS):
        assert (len(cell["label"]) > 2 and cell["label"] != "none") == bool(cell["heading"]), cell
        assert not cell["overflows"], cell
    assert all(page.locator("article img").evaluate_all("all => all.map((img) => img.alt)"))
    check_pictures(page, dark=True)
    check_with_axe(page)
    code = page.locator("article :is(.cell_input, .mls-source, .sig)")
    code.evaluate_all("all => all.map(el => el.remove())")
    assert not re.search(r"\bnan\b|\*\*\w|\]\(|\$\\", page.locator("article").inner_text())


@pytest.mark.parametrize("name", project.pages())
def test_a_desktop_has_equations_as_written_figures_without_a_hole_and_passes_axe(unfolded, name):
    page = unfolded(f"book/{name}.html", DESKTOP)
    displays = page.locator(".mls-display").evaluate_all(DISPLAYS)
    for display in displays if name in project.chapters() else []:
        assert display["shown"][0] and not display["scrolls"], display["name"]
    check_pictures(page, dark=False)
    check_with_axe(page)
    for width in (1400, 1000, 700, 500, 375) if name in project.chapters() else ():
        page.set_viewport_size({"width": width, "height": 900})
        for tops in page.locator(".mls-figure .mls-tiles").evaluate_all(TOPS):
            assert len(set(Counter(tops).values())) == 1, (tops, width)


@pytest.mark.parametrize("device", [DESKTOP, PHONE], ids=["desktop", "phone"])
@pytest.mark.parametrize("path", ["search.html?q=threshold", "genindex.html", "py-modindex.html"])
def test_the_pages_that_sphinx_adds_pass_axe(unfolded, path, device):
    check_with_axe(unfolded(path, device))
