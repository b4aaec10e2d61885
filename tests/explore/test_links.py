"""An explorer's settings in the page's address, on the built site."""

import re
from urllib.parse import quote

import pytest
from driving import assert_matches_its_python, code, explorer, fact, slider, type_value, unfold
from playwright.sync_api import expect

CLIPBOARD = {"permissions": ["clipboard-read", "clipboard-write"]}


def copied_link(box):
    box.get_by_role("button", name=re.compile("Copy link|Copied")).click()
    expect(box.get_by_role("button", name="Copied")).to_be_visible()
    return box.page.evaluate("navigator.clipboard.readText()")


@pytest.mark.parametrize("where", ["http", "disk"])
def test_a_link_restores_both_explorers_of_a_page(visit, site, served, where):
    root = served if where == "http" else site.as_uri()
    page = visit(f"{root}/book/reciprocity.html", **CLIPBOARD)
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


def test_a_link_restores_a_named_game_and_a_custom_one(visit, served):
    box = explorer(visit(f"{served}/book/model.html", **CLIPBOARD), 1)
    box.get_by_role("combobox").select_option("SH")
    for choice, payoff in (("SH", 1), ("custom", 2.75)):
        type_value(box, "T", payoff)
        restored = explorer(visit(copied_link(box)), 1)
        assert code(restored) == code(box)
        expect(restored.get_by_role("combobox")).to_have_value(choice)


def test_a_link_restores_the_populations_sizes_mechanism_and_seed(visit, served):
    box = explorer(visit(f"{served}/book/index.html", reduced_motion="reduce", **CLIPBOARD))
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


def test_bad_values_are_ignored_with_a_notice_and_are_never_markup(visit, served):
    plain = explorer(visit(f"{served}/book/assortment.html"))
    type_value(plain, "θ", 3)
    markup = quote("<img src=x>")
    query = f"assortment.lam={markup}&assortment.strength=7&assortment.{markup}=1"
    box = explorer(visit(f"{served}/book/assortment.html?{query}&assortment.theta=3"))
    expect(box.get_by_role("alert")).to_be_visible()
    expect(box.locator(".mls-notices p")).to_contain_text(["<img src=x>", "from 0 to 1", "no such"])
    expect(box.locator("img")).to_have_count(0)
    assert code(box) == code(plain)
    assert_matches_its_python(box)


def test_a_browser_that_will_not_copy_shows_the_link(visit, served):
    box = explorer(visit(f"{served}/book/assortment.html"))
    box.page.evaluate("Object.defineProperty(navigator, 'clipboard', { value: undefined })")
    box.get_by_role("button", name="Copy link").click()
    expect(box.get_by_role("alert")).to_contain_text("assortment.html?assortment.strength=")
