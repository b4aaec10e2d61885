"""Ways of reading that people bring from elsewhere: zoom, forced colours, print and Reader View."""

import io

import numpy as np
import pytest
from driving import button, explorer, slider, unfold
from matplotlib.image import imread
from playwright.sync_api import expect

from tooling import project
from tooling.site import vendor

PHONE = {"viewport": {"width": 375, "height": 553}, "reduced_motion": "reduce"}
IS_ON_TOP = """(element) => {
  const { left, right, top, bottom } = element.getBoundingClientRect();
  const hit = (y) => element.contains(document.elementFromPoint((left + right) / 2, y));
  return hit(top + 2) && hit(bottom - 2);
}"""
BLOCK_SITE_DATA = """for (const name of ["localStorage", "sessionStorage"]) {
  const get = () => { throw new DOMException("Access is denied.", "SecurityError"); };
  Object.defineProperty(window, name, { configurable: true, get });
}"""
INKS = """[".bd-article p", ".highlight .n"].map((selector) =>
  getComputedStyle(document.querySelector(selector)).color)"""
# How many formulas, pictures, tables and DOIs each page has, and how many Reader View leaves.
READ = """(markup) => {
  const page = new DOMParser().parseFromString(markup, "text/html");
  for (const drawn of page.querySelectorAll("[aria-hidden=true]")) drawn.remove();
  const count = (root) => ["math[display=block]", "img", "table", "a[href*=doi]"]
    .map((selector) => root.querySelectorAll(selector).length);
  const before = count(page.querySelector("article"));
  return [before, count(new Readability(page, { serializer: (root) => root }).parse().content)];
}"""


def test_at_a_strong_zoom_nothing_covers_a_slider(visit, served):
    zoomed = {"viewport": {"width": 546, "height": 260}, "reduced_motion": "reduce"}
    box = unfold(explorer(visit(f"{served}/book/assortment.html", **zoomed)))
    for handle in box.get_by_role("slider").all():
        handle.evaluate("el => el.scrollIntoView({ block: 'center' })")
        assert handle.evaluate(IS_ON_TOP)


def test_on_a_small_phone_the_sentence_stays_in_view_and_the_contents_close(visit, served):
    page = visit(f"{served}/book/introduction.html", **PHONE)
    box = unfold(explorer(page))
    slider(box, "r").evaluate("el => el.scrollIntoView({ block: 'start' })")
    for part in (slider(box, "r"), box.locator(".mls-narration"), box.locator("canvas")):
        assert part.evaluate(IS_ON_TOP)

    page.locator(".secondary-toggle").click()
    page.locator(".bd-sidebar-secondary a").last.click()
    expect(page.locator(".bd-sidebar-secondary")).to_be_hidden()


def pixels(part):
    return imread(io.BytesIO(part.screenshot()))[..., :3]


def test_in_forced_colours_tracks_swatches_and_the_chosen_story_show(visit, served):
    page = visit(f"{served}/book/index.html", forced_colors="active", reduced_motion="reduce")
    box = explorer(page)
    assert np.median(pixels(box.locator(".noUi-target").first)) < 0.5  # on a white page
    for swatch in ("cooperators", "defectors"):
        assert np.ptp(pixels(box.locator(f".mls-legend .{swatch}")), axis=2).max() > 0.6
    chosen, other = (button(box, name) for name in ("Group selection rescues", "The shadow"))
    expect(chosen).to_have_attribute("aria-pressed", "true")
    assert np.median(pixels(chosen)) < 0.5 < np.median(pixels(other))


def test_the_dark_theme_is_printed_as_the_light_one_and_comes_back(visit, served):
    page = visit(f"{served}/book/discussion.html")
    light = page.evaluate(INKS)
    page.locator(".theme-switch-button").click()
    assert (dark := page.evaluate(INKS)) != light
    page.evaluate(f"addEventListener('beforeprint', () => {{ window.printed = {INKS}; }})")
    page.pdf(page_ranges="1")
    assert (page.evaluate("printed"), page.evaluate(INKS)) == (light, dark)
    page.locator("#pst-back-to-top").evaluate("el => { el.style.display = 'block'; }")
    page.emulate_media(media="print")
    expect(page.locator("#pst-back-to-top")).to_be_hidden()


def test_with_site_data_blocked_the_theme_the_menus_and_search_work(visit, served):
    page = visit(f"{served}/genindex.html", **PHONE)
    page.add_init_script(BLOCK_SITE_DATA)
    page.goto(f"{served}/book/cite.html")
    for mode in ("dark", "light"):
        page.locator(".theme-switch-button").click()
        expect(page.locator("html")).to_have_attribute("data-theme", mode)
    for side in ("primary", "secondary"):
        page.locator(f".{side}-toggle").click()
        expect(page.locator(f".bd-sidebar-{side} a").first).to_be_focused()
        page.keyboard.press("Escape")
    page.locator(".search-button").click()
    page.keyboard.type("shadow\n")
    expect(page.locator(".search-summary")).to_contain_text("results for “shadow”")


@pytest.fixture(scope="module")
def reader(chromium):
    with chromium.new_page() as page:
        page.add_script_tag(content=vendor.read("@mozilla/readability", "Readability.js").decode())
        yield page


@pytest.mark.parametrize("name", [*project.chapters(), "errata", "notation", "references"])
def test_reader_view_keeps_every_formula_picture_table_and_source(reader, site, name):
    before, after = reader.evaluate(READ, (site / f"book/{name}.html").read_text("utf-8"))
    assert after == before
