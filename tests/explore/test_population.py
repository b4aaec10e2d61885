"""The running population, worked as a reader would on the built site."""

import pytest
from driving import button, code, drawn, explorer, fact, slider, type_value, unfold
from playwright.sync_api import expect

import mls_lib as mls


def frames_pass(box, count=20):
    box.page.evaluate(
        "async (n) => { while (n--) await new Promise(requestAnimationFrame); }", count
    )


def picture(box):
    canvas = box.locator("canvas").evaluate("el => el.toDataURL()")
    return fact(box, "time"), box.locator("path.defectors").get_attribute("d"), hash(canvas)


def assert_rests(box):
    frames_pass(box, 5)
    before = picture(box)
    frames_pass(box)
    assert picture(box) == before


def assert_runs(box):
    before = picture(box)
    expect(box.locator('[data-fact="time"]')).not_to_have_text(before[0], timeout=30_000)
    assert all(now != then for now, then in zip(picture(box), before, strict=True))


def opened(page):
    box = explorer(page)
    box.locator("canvas").scroll_into_view_if_needed()
    return box


def assert_runs_by_itself_and_pauses(box):
    assert_runs(box)
    button(box, "Pause").click()
    assert_rests(box)


def test_the_first_page_shows_the_main_parts_and_its_controls_act_on_the_living_run(visit, site):
    page = visit(f"{site.as_uri()}/book/index.html", viewport={"width": 1280, "height": 800})
    box = explorer(page)
    for part in ("canvas", ".mls-legend >> nth=0", ".mls-stories", ".mls-narration"):
        expect(box.locator(part)).to_be_in_viewport(ratio=1)
    expect(slider(box, "λ")).to_be_in_viewport(ratio=1)
    folded = [box.locator(part) for part in (".mls-facts", ".mls-code", "select")]
    for part in folded:
        expect(part).to_be_hidden()
    for name in ("Reset", "Copy link"):
        expect(button(box, name)).to_be_visible()
    assert_runs_by_itself_and_pauses(box)
    unfold(box)
    for part in folded:
        expect(part).to_be_visible()

    before = [fact(box, name) for name in ("time", "cooperators", "in the equation")]
    type_value(box, "λ", 25)
    box.get_by_role("combobox").select_option("indirect reciprocity")
    type_value(box, "q", 0.5)
    assert [fact(box, name) for name in ("time", "cooperators", "in the equation")] == before
    assert (fact(box, "threshold λ*"), fact(box, "equation's final payoff")) == ("3", "0.44")
    assert "indirect_reciprocity" in code(box)
    expect(box.get_by_role("status")).to_contain_text("Indirect reciprocity")


def test_it_rests_off_screen(visit, site):
    box = opened(visit(f"{site.as_uri()}/book/finite-populations.html"))
    assert_runs(box)
    box.page.evaluate("scrollTo({ top: document.body.scrollHeight, behavior: 'instant' })")
    expect(box).not_to_be_in_viewport()
    assert_rests(box)
    box.locator("canvas").scroll_into_view_if_needed()
    assert_runs_by_itself_and_pauses(box)


def test_with_reduced_motion_it_waits_for_play_and_a_story_skips_to_its_end(visit, served):
    phone = {"viewport": {"width": 360, "height": 700}, "reduced_motion": "reduce"}
    box = opened(visit(f"{served}/book/index.html", **phone))
    assert_rests(box)
    button(unfold(box), "Assortment rescues").click()
    expect(button(box, "Assortment rescues")).to_have_attribute("aria-pressed", "true")
    positions = [float(slider(box, each).get_attribute("aria-valuenow")) for each in ("λ", "r")]
    assert positions == pytest.approx([4, 0.6])
    assert box.page.evaluate("document.documentElement.scrollWidth") <= 360

    button(box, "Defectors win").click()
    expect(box.get_by_role("status")).to_contain_text("Defectors have won", timeout=60_000)
    assert_rests(box)
    assert fact(box, "time") == "6.00"

    button(box, "Restart").click()
    assert_rests(box)
    start = picture(box)
    assert start[0] == "0.00"
    button(box, "Play").click()
    assert_runs(box)
    button(box, "Pause").click()
    button(box, "Restart").click()
    assert picture(box) == start
    button(box, "New seed").click()
    assert picture(box)[1] != start[1]


def test_it_pauses_says_what_was_seen_and_goes_on_until_one_type_has_won(visit, served):
    query = "population.groups=50&population.size=10&population.speed=4"
    box = opened(visit(f"{served}/book/finite-populations.html?{query}"))
    status, offer = box.get_by_role("status"), button(box, "Go on, and compare the two")
    expect(offer).to_be_visible(timeout=60_000)
    assert_rests(box)
    assert fact(box, "time") == "1.00" and code(box).endswith(", 1])")
    expect(status).to_contain_text(f"At t = 1, cooperators are {fact(box, 'cooperators')}")
    path = mls.solve(mls.EXAMPLES["PD"], 10, 2, [1])
    expect(status).to_contain_text(f"the equation says {path.mean()[0]:.0%}")
    x, density = drawn(box.locator('[data-panel="histogram"]'), "path.curve")
    inside = (x > 0.05) & (x < 0.95)
    assert density[inside] == pytest.approx(path.pdf(x[inside])[0], abs=0.02)

    offer.click()
    expect(status).to_contain_text("have taken over", timeout=60_000)
    expect(offer).to_be_hidden()
    assert_rests(box)
    box.page.emulate_media(reduced_motion="reduce")  # so that the new population waits at t = 0
    slider(box, "λ").press("ArrowRight")
    assert fact(box, "time") == "0.00"
    expect(status).not_to_contain_text("have taken over")
