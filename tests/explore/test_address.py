"""Reading and writing an explorer's settings in an address, under Node."""

import pytest
from driving import javascript
from references import PD

from mls_lib import explore

PAGE = "https://example.org/book/page.html"
SETUP = {
    "name": "demo",
    "controls": {
        "lam": {"low": 0, "high": 40, "step": 0.1},
        "mechanism": {"options": ["assortment", "other regarding"]},
        "discounted": {"toggle": True},
    },
}


def read(*addresses):
    function = "(m, [addresses, setup]) => addresses.map((each) => m.readAddress(each, setup))"
    return javascript("shell/address.js", function, [addresses, SETUP])


def write(address, values):
    function = "(m, all) => m.writeAddress(...all).href"
    return javascript("shell/address.js", function, [address, SETUP, values])


def test_settings_survive_the_trip_and_the_rest_of_the_address_is_kept():
    values = {"lam": 12.3, "mechanism": 1, "discounted": True}
    before = f"{PAGE}?highlight=shadow&demo-2.lam=3#eq-2-15"
    address = write(before, values)
    assert "demo.lam=12.3&demo.mechanism=other-regarding" in address
    assert read(address) == [{"values": values, "notices": []}]
    assert write(address, None) == before


def test_a_bad_value_is_ignored_with_a_notice_and_the_others_are_used():
    numbers = ["", "abc", "NaN", "Infinity", "1e999", "-0.1", "40.1", "0x10", "1,5", "%20", "%E0%"]
    settings = [f"lam={text}" for text in numbers]
    settings += ["mechanism=1", "mechanism=length", "nothing=1", "constructor=1", "__proto__=1"]
    settings.append("lam=" + "9" * 5000)
    results = read(*(f"{PAGE}?demo.{each}&demo.discounted=true" for each in settings))
    for setting, result in zip(settings, results, strict=True):
        assert result["values"] == {"discounted": True}, setting
        (notice,) = result["notices"]
        assert "was ignored" in notice and setting.split("=")[0] in notice and len(notice) < 150


def test_a_link_that_gives_some_settings_means_the_released_values_by_the_others():
    function = (
        "(m, [addresses, setup]) => addresses.map((each) => m.readAddress(each, setup).values)"
    )
    setup = explore.population(PD, 40, 2).view.setup | {"name": "population"}
    queries = ["", "other.lam=3", "population.lam=12", "population.seed=1&population.size=250"]
    addresses = [f"{PAGE}?{query}" for query in queries]
    released = {"groups": 500, "size": 100, "seed": 23, "selection": 0.8}
    assert javascript("shell/address.js", function, [addresses, setup]) == [
        {},
        {},
        released | {"lam": 12},
        released | {"seed": 1, "size": 250},
    ]


@pytest.mark.parametrize(("text", "value", "notices"), [("3.14", 3.1, 1), ("4e1", 40, 0)])
def test_a_value_between_two_steps_moves_to_the_nearer_and_says_so(text, value, notices):
    (result,) = read(f"{PAGE}?demo.lam={text}")
    assert (result["values"], len(result["notices"])) == ({"lam": value}, notices)
