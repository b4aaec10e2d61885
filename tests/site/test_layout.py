"""Folds, names and long formulas in a browser, and the weight of the first page."""

from playwright.sync_api import expect

from benchmarks import loading


def test_no_name_in_the_notation_is_broken_across_lines(visit, served):
    page = visit(f"{served}/book/notation.html")
    lines = "all => all.map((name) => name.getClientRects().length)"
    for width in (375, 1000, 1280):
        page.set_viewport_size({"width": width, "height": 900})
        assert set(page.locator("article td code .pre").evaluate_all(lines)) == {1}, width


def test_the_keyboard_scrolls_an_equation_that_cannot_be_broken_to_fit(visit, served):
    page = visit(f"{served}/book/model.html#eq-2-6", viewport={"width": 200, "height": 700})
    box = page.locator("#eq-2-6 .mls-display")
    expect(box).to_have_attribute("tabindex", "0")
    box.press("ArrowRight")
    page.wait_for_function("document.querySelector('#eq-2-6 .mls-display').scrollLeft > 0")
    expect(page.locator("#eq-2-6 .mls-number")).to_be_in_viewport()


def test_a_link_into_a_fold_opens_it(visit, served):
    page = visit(f"{served}/book/model.html", viewport={"width": 1400, "height": 900})
    folded = page.locator("article details:not([open]) pre").last
    folded.evaluate("element => { element.id = 'inside'; location.hash = 'inside'; }")
    expect(page.locator("#inside")).to_be_in_viewport()


def test_the_first_page_moves_under_1_3_megabytes(site, chromium, monkeypatch):
    monkeypatch.setattr(loading, "CPU_SLOWDOWN", 1)
    with loading.hosted(site) as host:
        assert 0.1 < loading.visit(chromium, host).megabytes < 1.3
