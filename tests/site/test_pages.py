"""Each page in a browser. It is loaded once, for all checks on a phone and on a desktop."""

import re
from collections import Counter
from functools import cache

import pytest
from landing import FOLLOW_EVERY_ANCHOR, LANDED, STARTED
from playwright.sync_api import expect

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
SCROLLING = """all => all.filter((code) => code.scrollWidth > code.clientWidth + 1)
  .map((code) => code.textContent)"""
TOPS = "all => all.map((tiles) => [...tiles.querySelectorAll('img')].map((img) => img.offsetTop))"
PICTURES_HAVE_COME = "[...document.images].every((image) => image.complete)"
PICTURES = "all => all.map((img) => [img.currentSrc, getComputedStyle(img).filter])"


@cache
def axe():
    return vendor.read("axe-core", "axe.min.js").decode()


def use(page, device):
    page.set_viewport_size(device["viewport"])
    page.emulate_media(color_scheme=device["color_scheme"])
    expect(page.locator("html")).to_have_attribute("data-theme", device["color_scheme"])


def unfold(page):
    page.locator("details").evaluate_all("all => all.forEach(fold => { fold.open = true; })")
    page.evaluate("document.getAnimations().forEach((fade) => fade.cancel())")  # of the folds


def check_anchors(page):
    landed = page.evaluate(FOLLOW_EVERY_ANCHOR)
    assert landed and [anchor for anchor in landed if not landed[anchor]] == []


def check_pictures(page, dark):
    page.wait_for_function(PICTURES_HAVE_COME)
    for source, css_filter in page.locator("article img").evaluate_all(PICTURES):
        assert source.endswith("-dark.svg") == dark and css_filter == "none", source


def check_a_dark_phone(page, name):
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"]
    for display in page.locator(".mls-display").evaluate_all(DISPLAYS):
        assert sum(display["shown"]) == 1 and not display["overlaps"], display["name"]
    assert page.locator("article pre:not(.cell_output pre)").evaluate_all(SCROLLING) == []
    gaps = page.locator(".mls-display mjx-linebox + mjx-linebox:visible").evaluate_all(GAPS)
    assert min(gaps, default=1) > 0.5 and (gaps or name != "model")
    for cell in page.locator(":is(.mls-figure, .mls-wordy) td:visible").evaluate_all(CELLS):
        assert (len(cell["label"]) > 2 and cell["label"] != "none") == bool(cell["heading"]), cell
        assert not cell["overflows"], cell
    check_pictures(page, dark=True)


def check_a_light_desktop(page, name):
    displays = page.locator(".mls-display").evaluate_all(DISPLAYS)
    for display in displays if name in project.chapters() else []:
        assert display["shown"][0] and not display["scrolls"], display["name"]
    check_pictures(page, dark=False)


def check_that_figures_have_no_hole(page):
    for width in (1400, 1000, 700, 500, 375):
        page.set_viewport_size({"width": width, "height": 900})
        for tops in page.locator(".mls-figure .mls-tiles").evaluate_all(TOPS):
            assert len(set(Counter(tops).values())) == 1, (tops, width)


def check_with_axe(page):
    page.evaluate(axe())
    for device in (DESKTOP, PHONE):
        use(page, device)
        unfold(page)
        assert page.evaluate(FINDINGS) == [], device


@pytest.mark.parametrize("name", project.pages())
def test_a_page_lands_its_links_fits_a_phone_and_a_desktop_and_passes_axe(
    visit, served, site, name
):
    markup = (site / f"book/{name}.html").read_text("utf-8")
    has_explorer = 'class="mls-live"' in markup
    last_heading = re.findall(r'<section[^>]* id="(.+?)"', markup)[-1]
    page = visit(f"{served}/book/{name}.html#{last_heading}", reduced_motion="reduce", **PHONE)
    page.wait_for_function(f"{STARTED} && {LANDED}")
    assert has_explorer == (page.locator("script[src*='widgets']").count() > 0)
    assert page.locator("article .math:not(:has(mjx-container):has(math))").count() == 0
    assert all(page.locator("article img").evaluate_all("all => all.map((img) => img.alt)"))

    if has_explorer:
        check_anchors(page)
    unfold(page)
    check_a_dark_phone(page, name)
    use(page, DESKTOP)
    check_a_light_desktop(page, name)

    # The drawn formulas are hidden from assistive technology, and are most of the page's elements.
    page.locator("mjx-container").evaluate_all("all => all.forEach(box => box.replaceChildren())")
    if has_explorer:
        check_anchors(page)
    if name in project.chapters():
        check_that_figures_have_no_hole(page)
    check_with_axe(page)
    code = page.locator("article :is(.cell_input, .mls-source, .sig)")
    code.evaluate_all("all => all.map(el => el.remove())")
    assert not re.search(r"\bnan\b|\*\*\w|\]\(|\$\\", page.locator("article").inner_text())


@pytest.mark.parametrize(
    "path",
    [
        "search.html?q=threshold",
        "genindex.html",
        "py-modindex.html",
        "_modules/mls_lib/mechanisms.html",
    ],
)
def test_the_pages_that_sphinx_adds_pass_axe(visit, served, path):
    check_with_axe(visit(f"{served}/{path}", reduced_motion="reduce", **DESKTOP))
