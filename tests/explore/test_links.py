"""An explorer's settings in the page's address, on the built site."""

import re
from urllib.parse import quote

import pytest
from driving import (
    assert_matches_its_python,
    code,
    explorer,
    fact,
    page_of,
    slider,
    type_value,
    unfold,
)
from ipywidgets import VBox
from playwright.sync_api import expect
from references import PD
from simplex_references import PROTOCELLS, PUNISHMENT

import mls_lib as mls
from mls_lib import explore

CLIPBOARD = {"permissions": ["clipboard-read", "clipboard-write"]}


def copied_link(box):
    box.get_by_role("button", name=re.compile("Copy link|Copied")).click()
    expect(box.get_by_role("button", name="Copied")).to_be_visible()
    return box.page.evaluate("navigator.clipboard.readText()")


def test_a_link_restores_both_explorers_of_a_page(visit, served):
    page = visit(f"{served}/book/reciprocity.html", **CLIPBOARD)
    first, second = explorer(page, 0), explorer(page, 1)
    type_value(first, "λ", 17.5)
    type_value(second, "δ", 0.55)
    second.get_by_role("checkbox").check()

    reopened = visit(copied_link(second))
    for index, box in enumerate((first, second)):
        assert code(explorer(reopened, index)) == code(box)
    restored = explorer(reopened, 1)
    assert float(slider(restored, "δ").get_attribute("aria-valuetext")) == pytest.approx(0.55)
    expect(restored.get_by_role("checkbox")).to_be_checked()
    expect(restored).to_be_in_viewport()
    expect(reopened.locator(".mls-notices p")).to_have_count(0)


def test_the_address_follows_the_sliders_and_leaves_an_anchor_alone(visit, served):
    address = f"{served}/book/assortment.html#figure-3-1"
    page = visit(address)
    box, entries = explorer(page), page.evaluate("history.length")
    expect(page.locator("#figure-3-1").first).to_be_in_viewport()
    type_value(box, "r", 0.5)
    expect(page).to_have_url(re.compile(r"\?assortment\.strength=0\.5&.*#figure-3-1$"))
    expect(visit(page.url).locator("#figure-3-1").first).to_be_in_viewport()
    box.get_by_role("button", name="Reset").click()
    expect(page).to_have_url(address)
    assert page.evaluate("history.length") == entries


def test_a_second_copy_is_confirmed_for_as_long_as_the_first(visit, served):
    page = visit(f"{served}/book/assortment.html", **CLIPBOARD)
    box = explorer(page)
    button = box.get_by_role("button", name=re.compile("Copy link|Copied"))
    page.clock.install(time=0)
    page.clock.pause_at(60)
    for _ in range(2):
        copied_link(box)
        page.clock.run_for(1500)
        assert button.text_content() == "Copied"
    page.clock.run_for(1000)
    assert button.text_content() == "Copy link"


def seen(box):
    """The line of Python, the menu and every readout."""
    readouts = box.locator(".widget-readout").all_text_contents()
    return code(box), box.locator("select").input_value(), readouts


def assert_survives_its_link(box, elsewhere):
    elsewhere.goto(copied_link(box))
    restored = explorer(elsewhere)
    expect(restored).to_have_id(box.get_attribute("id"))
    assert seen(restored) == seen(box)
    assert restored.locator(".mls-notices").text_content() == ""


def test_a_pages_second_explorer_of_a_name_has_its_own_settings(visit, site, tmp_path):
    second, first = (explore.games(PD, 10, 2) for _ in range(2))  # the order on the page decides
    address = page_of(VBox([first, second]), site, tmp_path)
    page = visit(f"{address}?games.lam=11&games-2.lam=12", **CLIPBOARD)
    for index, name in enumerate(["games", "games-2"]):
        box = explorer(page, index)
        expect(box.locator(".mls-code")).to_contain_text(f"lam={11 + index},")
        assert copied_link(box).endswith(f"#explorer-{name}")


def test_a_populations_link_says_that_it_starts_again(visit, site, tmp_path):
    shown = explore.population(PD, 10, 2, groups=200, size=100)
    box = explorer(visit(page_of(shown, site, tmp_path), **CLIPBOARD))
    expect(box.locator('[data-fact="time"]')).not_to_have_text("0.00")
    box.get_by_role("button", name="Pause").click()
    copied_link(box)
    expect(box.get_by_text("The link starts this run again")).to_be_visible()
    type_value(box, "λ", 30)
    copied_link(box)
    expect(box.get_by_text("its run will differ from this one")).to_be_visible()


# The sliders of this game's payoffs step past those of the named games.
OWN = mls.Game(0.333, -1.01, 2.5, 0)
WITH_MENUS = {
    "games": lambda: explore.games(OWN, 10, 2),
    "dynamics": lambda: explore.dynamics(PD, 10, 2),
    "regions": lambda: explore.regions(PD, 0.3, 10, 2),
    "population": lambda: explore.population(PD, 10, 2, strength=0.3, groups=20, size=10),
    "triangle": lambda: explore.triangle({"b = +1": PUNISHMENT, "b = −1": PROTOCELLS}, duration=1),
}


@pytest.mark.parametrize("name", WITH_MENUS)
def test_a_link_restores_every_entry_of_a_menu(visit, site, tmp_path, name):
    address = page_of(WITH_MENUS[name](), site, tmp_path)
    box = unfold(explorer(visit(address, reduced_motion="reduce", **CLIPBOARD)))
    elsewhere = visit(address, reduced_motion="reduce")
    menu = box.get_by_role("combobox")
    # The first comes last, so that "custom" follows a game that the explorer did not open with.
    for index in [*range(1, menu.locator("option").count()), 0]:
        menu.select_option(index=index)
        assert_survives_its_link(box, elsewhere)
    if name == "games":
        menu.select_option("SH")
        type_value(box, "T", "8/3")
        type_value(box, "S", -51.37)
        type_value(box, "λ", 1234)
        assert seen(box)[1] == "custom" and "S=-51.37," in code(box)
        assert_survives_its_link(box, elsewhere)


def test_a_link_restores_the_populations_sizes_mechanism_and_seed_from_disk(visit, site):
    box = explorer(visit(f"{site.as_uri()}/book/index.html", reduced_motion="reduce", **CLIPBOARD))
    unfold(box).get_by_role("button", name="Defectors win").click()
    box.get_by_role("combobox").select_option("other regarding")
    type_value(box, "F", 0.25)
    box.get_by_role("button", name="New seed").click()
    restored = unfold(explorer(visit(copied_link(box), reduced_motion="reduce")))
    expect(slider(restored, "F")).to_be_visible()
    assert (code(restored), fact(restored, "seed")) == (code(box), "1")
    bars = (each.locator("path.defectors").get_attribute("d") for each in (box, restored))
    assert len(set(bars)) == 1


def test_a_link_made_with_the_last_release_opens_the_population_that_it_did(visit, served):
    query = "population.lam=12&population.mechanism=assortment&population.strength=0&"
    address = f"{served}/book/index.html?{query}population.seed=24#explorer-population"
    box = explorer(visit(address, reduced_motion="reduce"))
    assert "groups=500, size=100, w_i=0.4, w_g=20, group_rate=0.24," in code(box)
    assert fact(box, "seed") == "24"
    expect(box.locator(".mls-notices p")).to_have_count(0)


def test_a_released_link_to_a_named_game_holds_no_payoffs_and_opens_that_game(visit, served):
    query = "dynamics.t=2&dynamics.preset=sh&dynamics.lam=10&dynamics.theta=2"
    box = explorer(visit(f"{served}/book/dynamics.html?{query}#explorer-dynamics"))
    given = eval(code(box).replace("mls.solve(", "dict(game="))
    assert given == {"game": mls.EXAMPLES["SH"], "lam": 10, "theta": 2, "times": [2]}
    expect(box.locator(".mls-notices p")).to_have_count(0)


def test_bad_values_are_ignored_with_a_notice_and_are_never_markup(visit, served):
    markup = quote("<img src=x>")
    query = f"assortment.lam={markup}&assortment.strength=7&assortment.{markup}=1"
    box = explorer(visit(f"{served}/book/assortment.html?{query}&assortment.theta=3"))
    expect(box.get_by_role("alert")).to_be_visible()
    expect(box.locator(".mls-notices p")).to_contain_text(["<img src=x>", "from 0 to 1", "no such"])
    expect(box.locator("img")).to_have_count(0)
    assert code(box).endswith(", 0.3), lam=10, theta=3)")
    assert_matches_its_python(box)


def test_a_browser_that_will_not_copy_shows_the_link(visit, site, tmp_path):
    address = page_of(explore.opening(PD, 0.3, 10, 2), site, tmp_path)
    box = explorer(visit(address))
    box.page.evaluate("Object.defineProperty(navigator, 'clipboard', { value: undefined })")
    box.get_by_role("button", name="Copy link").click()
    expect(box.get_by_role("alert")).to_contain_text(f"{address}?opening")
