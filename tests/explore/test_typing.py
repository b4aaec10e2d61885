"""Numbers typed into a slider's readout, and the keyboard's way round an explorer."""

import math

import pytest
from driving import (
    assert_matches_its_python,
    code,
    explorer,
    fact,
    javascript,
    page_of,
    readout,
    slider,
    type_value,
    unfold,
)
from playwright.sync_api import expect
from references import PD

from mls_lib import explore
from mls_lib.notebook.parameters import parse

TEXTS = [
    *["−1.25", "-1.25", "+3", "2/3", "−2/3", "1e3", "1E−2", ".5", "5.", "1_000", "007", " 4 "],
    *["2,5", "1/0", "0/0", "1.5/2", "1/-2", "1/2/3", "2x", "x2", "1e", "1..2", "--1", ".", "-"],
    *["0x10", "1__0", "_1", "nan", "inf", "Infinity", "1e999", "50%", "½", "2^3", "", "1 2"],
]


def as_a_parameter(text):
    try:
        return parse("S", text)
    except ValueError:
        return None


def test_a_readout_takes_just_what_a_notebooks_parameters_take():
    function = """(m, texts) => texts.map((text) =>
      m.parseNumber(text, { low: -1e6, high: 1e6, step: 1, between: true }))"""
    results = javascript("shell/numbers.js", function, TEXTS)
    for text, result in zip(TEXTS, results, strict=True):
        assert result.get("value") == as_a_parameter(text), text
        assert ("complaint" in result) == ("value" not in result), text


def test_a_typed_number_is_used_exactly_or_a_notice_says_why_not(visit, served):
    box = explorer(visit(f"{served}/book/assortment.html"))
    notice = box.get_by_role("alert")
    for label, text, used, shown in [
        ("S", "−1.25", "S=-1.25,", "−1.25"),
        ("θ", "2/3", f"theta={2 / 3})", "0.66667"),
        ("λ", "1e-9", "lam=1e-9,", "1e−9"),
        ("λ", "2e1", "lam=20,", "20.0"),
    ]:
        type_value(box, label, text)
        assert used in code(box)
        assert (readout(box, label).text_content(), notice.text_content()) == (shown, "")

    before = code(box)
    for text, reason in [
        ("2,5", "decimals with a point"),
        ("1e7", "from 0 to 1000000"),
        ("", "such as"),
    ]:
        type_value(box, "λ", text)
        expect(notice).to_contain_text(f"λ = “{text}” was ignored")
        expect(notice).to_contain_text(reason)
        assert (code(box), readout(box, "λ").text_content()) == (before, "20.0")

    # Neither a rounded readout that is not edited, nor an edit that is given up, sets anything.
    readout(box, "θ").press("Enter")
    slider(box, "θ").click()
    readout(box, "λ").fill("7")
    box.page.keyboard.press("Escape")
    assert (code(box), readout(box, "θ").text_content()) == (before, "0.66667")

    # Key by key, since the page has shortcuts of its own.
    readout(box, "λ").click()
    box.page.keyboard.type("25/2")
    box.page.keyboard.press("Tab")
    assert "lam=12.5," in code(box)


def test_what_is_typed_replaces_the_number_however_the_reader_got_there(visit, site, tmp_path):
    box = explorer(visit(page_of(explore.games(PD, 4, 2), site, tmp_path)))
    keys = box.page.keyboard
    for digit in "133":
        readout(box, "θ").click()
        box.page.evaluate("new Promise(requestAnimationFrame)")
        keys.type(f"{digit}\n")
        assert code(box).endswith(f"theta={digit})")
    keys.type("4\n")
    assert code(box).endswith("theta=4)")
    slider(box, "λ").focus()
    keys.press("Tab")
    keys.type("2\n")
    assert "lam=2," in code(box)


def test_a_slider_stretches_to_hold_a_typed_payoff_until_it_is_reset(visit, site, tmp_path):
    controls = "mechanism strength lam R S T P theta"
    shown = explore.Explorer(["flow", "density"], controls, PD, lam=10, theta=2, discounted=True)
    box = explorer(visit(page_of(shown, site, tmp_path)))
    opening = code(box)
    type_value(box, "r", "2/3")
    assert fact(box, "payoffs") == "0.500.8330"  # S is 0 but for rounding
    for name, value in {"R": 30, "S": 0, "T": 51, "P": 10, "r": 0.3, "λ": 100}.items():
        type_value(box, name, value)
    assert "Game(R=30, S=0, T=51, P=10), 0.3), lam=100," in code(box)
    for index in range(4):
        box.get_by_role("combobox").select_option(index=index)
        assert_matches_its_python(box)
    slider(box, "T").press("ArrowRight")
    assert "T=51.05," in code(box)
    box.get_by_role("button", name="Reset").click()
    assert (code(box), slider(box, "T").get_attribute("aria-valuemax")) == (opening, "5.0")


def test_a_count_moves_to_its_nearest_step_and_says_so(visit, site, tmp_path):
    shown = explore.population(PD, 10, 2, groups=20, size=10, sizes=True)
    box = explorer(visit(page_of(shown, site, tmp_path), reduced_motion="reduce"))
    type_value(box, "m", 10 * math.pi)
    expect(box.get_by_role("alert")).to_contain_text("was moved to 30")
    assert "groups=30," in code(box)


@pytest.mark.parametrize("name", ["index", "reciprocity"])
def test_the_keyboard_reaches_every_control_and_each_shows_a_ring(visit, served, name):
    phone = {"viewport": {"width": 360, "height": 640}, "reduced_motion": "reduce"}
    page = visit(f"{served}/book/{name}.html", **phone)
    box = unfold(explorer(page, -1))
    controls = box.locator(":is(button, select, input, [role=slider], [role=textbox]):visible")
    controls.last.focus()
    page.keyboard.press("Tab")
    for control in reversed(controls.all()):
        page.keyboard.press("Shift+Tab")
        expect(control).to_be_focused()
        ring = control.evaluate("el => getComputedStyle(el).outline")
        assert "solid" in ring and "2px" in ring, control.evaluate("el => el.outerHTML")
