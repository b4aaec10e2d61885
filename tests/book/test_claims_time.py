"""The sentences of the chapter on the equation in time."""

import math
from functools import partial

import numpy as np
import pytest
from maths import Maths
from scipy import special, stats
from scipy.integrate import solve_ivp, trapezoid

import mls_lib as mls

claim, approx = partial(pytest.mark.claim, "dynamics"), pytest.approx
PAPER = mls.EXAMPLES["PD"]


def departure(times, values, exact, gap):
    """The time at which two curves first differ by ``gap``."""
    apart = np.abs(values - exact)
    first = np.argmax(apart > gap)
    assert first > 0
    return np.interp(gap, apart[first - 1 : first + 1], times[first - 1 : first + 1])


@claim(
    "Each curve heads for zero, so the solver and the theorem agree.",
    "It takes no time steps, so a late time is as accurate as an early one.",
)
@pytest.mark.parametrize("kind", mls.EXAMPLES)
def test_solutions_approach_the_state_of_the_theorem(kind, defined_in):
    distance = defined_in("dynamics", "distance", trapezoid=trapezoid)
    game = mls.EXAMPLES[kind]
    for theta in (0.5, 2):
        least = mls.threshold(game, theta)
        for lam in (least / 2, 2 * least) if 0 < least < math.inf else (0.5, 5):
            path, limit = mls.solve(game, lam, theta, [0, 300]), mls.steady_state(game, lam, theta)
            start, end = distance(path, limit)
            assert end < 1e-7 < start


@claim(
    "Cooperation lingers before it dies.",
    "Choose the stag hunt (SH) with λ = 0: the population splits in two.",
    "With λ = 0.5, the cooperative part takes over.",
)
def test_the_things_to_try_in_time():
    weak, near = (mls.solve(PAPER, lam, 2, [10, 1000]).mean() for lam in (4, 7.8))
    assert near[0] > 50 * weak[0]
    assert near[1] < 1e-8
    low, high = mls.solve(mls.EXAMPLES["SH"], 0, 2, [30]).cdf([0.01, 0.99])[0]
    assert 0.1 < low == approx(high, abs=1e-4)
    assert high < 0.9
    assert mls.solve(mls.EXAMPLES["SH"], 0.5, 2, [30]).mean() > 0.999


@claim(
    r"""Take a uniform start, for which $\theta = 1$. Then thin out only the groups above
    $x = 0.98$, so that $\theta = 3$. That triples the threshold, from 4 to 12 in the paper's game.
    With $\lambda$ halfway between, cooperation should survive from the first start only.""",
    "lambda x: np.minimum(1, 50 * (1 - x)) ** 2",
)
def test_a_thinned_tail_changes_the_fate(dilemmas):
    assert [mls.threshold(PAPER, theta) for theta in (1, 3)] == [4, 12]
    for game in dilemmas[:4]:
        lam, late = mls.threshold(game, 2), [60 / min(game.T - game.R, game.P - game.S)]
        full = mls.solve(game, lam, times=late, initial=lambda x: 1)
        thin = mls.solve(game, lam, times=late, initial=lambda x: np.minimum(1, 50 * (1 - x)) ** 2)
        assert full.mean() == approx(mls.steady_state(game, lam, 1).mean(), abs=1e-6)
        assert thin.mean() < 1e-6 < full.mean()


@claim(
    r"""A grid treats its last cell as evenly filled, and an evenly filled tail has $\theta = 1$.
    The groups that matter at time $t$ started within about $e^{-(T - R)t}$ of $x = 1$. Once that is
    inside the last cell, the scheme heads for the steady state of $\theta = 1$, whatever the true
    exponent. Refining hardly helps: each doubling of the grid buys only the fixed extra time
    $\ln 2 / (T - R)$.""",
    """Every case of the theorem comes out as stated, but only if the solver keeps track of
    vanishingly rare groups.""",
)
@pytest.mark.parametrize(
    ("game", "theta", "lam"), [(PAPER, 2, 12), (mls.Game(2, -1, 3, 0), 0.5, 1.5)]
)
def test_a_grid_forgets_the_tail_a_fixed_time_later_for_each_doubling(game, theta, lam, defined_in):
    upwind = defined_in("dynamics", "upwind", game=game, theta=theta, lam=lam)
    times = np.linspace(0, 30 / (game.T - game.R), 151)
    true, flat = (mls.steady_state(game, lam, tail).mean() for tail in (theta, 1))
    exact = mls.solve(game, lam, theta, times).mean()
    coarse, fine = (np.array(list(upwind(cells, times))) for cells in (512, 2048))
    assert fine[-1] == approx(flat, abs=0.005)
    before, after = (departure(times, m, exact, abs(true - flat) / 2) for m in (coarse, fine))
    maths = Maths(game)
    assert (after - before) / 2 == approx(maths(r"\ln 2 / (T - R)"), rel=0.15)
    # Without selection between groups, the share above 1/2 tells how near to 1 they began.
    late = np.array([6, 8]) / (game.T - game.R)
    began = (1 - mls.solve(game, 0, 1, late).cdf([0.5])[:, 0]) / maths("e^{-(T - R)t}", t=late)
    assert began[0] == approx(began[1], rel=0.01)


@claim(
    "In a Prisoner's Dilemma, start from a distribution with no group above $x = 0.9$.",
    """Groups at the same $x$ move alike, so the curves never cross, and none lies above the one
    that starts at 0.9:""",
    r"An empty tail acts like $\theta = \infty$, for which the threshold (2.15) is infinite.",
)
def test_no_strength_of_selection_saves_a_start_with_an_empty_tail():
    def curve(t, start):
        def logit_flow(_, z):
            return PAPER.advantage(special.expit(z))

        return special.expit(solve_ivp(logit_flow, (0, t), [special.logit(start)]).y[0, -1])

    for lam in (1, 100):
        mean = mls.solve(PAPER, lam, times=[25], initial=stats.uniform(0, 0.9)).mean()[0]
        maths = Maths({r"\langle x \rangle_t": mean}, x=curve, t=25)
        assert maths(r"\langle x \rangle_t \le x(t; 0.9) \to 0")
    assert mls.threshold(PAPER, 1e9) > 1e9
