"""However large a bad argument is, its error is short and names it."""

from fractions import Fraction
from functools import reduce

import numpy as np
import pytest
from references import PD

import mls_lib as mls

STATE = mls.steady_state(PD, 10, 2)
PATH = mls.solve(PD, 10, 2, [1])
FINITE = {"groups": 5, "size": 5, "w_i": 0.1, "w_g": 0.1, "group_rate": 1, "theta": 1, "times": 1}

MONSTERS = {
    "huge": 10**400,
    "too long to print": -(10**5000),
    "huge fraction": Fraction(10**5000, 3),
    "huge in a list": [0, 10**400],
    "long text": "x" * 10**5,
    "long list": ["x"] * 10**4,
    "deep": reduce(lambda inner, _: [inner], range(2000), []),
    "ragged": [[1, 2], [3]],
}
CALLS = [
    ("R", lambda value: mls.Game(value, 0, 0, 0)),
    ("x", PD.advantage),
    ("advantage", lambda value: mls.Rates(value, abs)),
    ("group_payoff", lambda value: mls.Rates(abs, lambda x: value)),
    ("game", lambda value: mls.threshold(value, 1)),
    ("theta", lambda value: mls.threshold(PD, value)),
    ("lam", lambda value: mls.steady_state(PD, value, 1)),
    ("lam", lambda value: mls.settles(PD, value)),
    ("times", lambda value: mls.solve(PD, 1, 1, value)),
    ("initial", lambda value: mls.solve(PD, 1, times=1, initial=value)),
    ("initial", lambda value: mls.solve(PD, 1, 1, 1, initial=value)),
    ("initial", lambda value: mls.solve(PD, 1, times=1, initial=[(value, 0.5)])),
    ("mechanism", lambda value: mls.critical_values(value, PD)),
    ("span", lambda value: mls.regimes(mls.assortment, PD, value)),
    ("q", STATE.ppf),
    ("func", STATE.expect),
    ("lb", lambda value: STATE.expect(lb=value)),
    ("size", STATE.rvs),
    ("x", PATH.cdf),
    ("count", lambda value: mls.replicates(PD, value, **FINITE)),
    *((key, lambda value, key=key: mls.simulate(PD, **FINITE | {key: value})) for key in FINITE),
]


@pytest.mark.parametrize("monster", MONSTERS)
def test_a_monstrous_argument_gets_a_short_error_that_names_it(monster):
    for name, call in CALLS:
        with pytest.raises((TypeError, ValueError), match=rf"\b{name}\b") as caught:
            call(MONSTERS[monster])
        assert len(str(caught.value)) < 500, name


def test_unsorted_times_are_named_by_their_place():
    times = list(range(10**5))
    times[70_000] = 3
    with pytest.raises(ValueError, match=r"got times\[69999\] = 69999.0 before times\[70000\] = 3"):
        mls.solve(PD, 1, 1, times)


def test_fractions_are_real_numbers():
    assert PATH.cdf([Fraction(1, 2)]) == PATH.cdf(np.array([0.5]))


@pytest.mark.parametrize("lam", [1e200, 1e308])
@pytest.mark.parametrize("game", [PD, mls.Game(5e150, -1e151, 2.5e151, 0)])
def test_an_astronomical_lam_is_pointed_to_the_limit(game, lam):
    with pytest.raises((ValueError, mls.AccuracyError), match=r"lam=math\.inf gives the limit"):
        mls.steady_state(game, lam, 2).mean()
