"""The sentences of the chapters on the equation in time and on finite populations."""

import math

import numpy as np
import pytest
from maths import Maths
from scipy import sparse, special, stats
from scipy.integrate import solve_ivp, trapezoid
from scipy.sparse.linalg import splu

import mls_lib as mls

claim, approx = pytest.mark.claim, pytest.approx
PAPER = mls.EXAMPLES["PD"]
W = 0.4  # the chapter's weight for the paper's game
RATES = {"w_i": W, "w_g": W, "group_rate": 10, "theta": 2, "progress": False}


def as_in_the_explorer(groups, size, lam):
    """The explorer weights a group's payoff heavily, so that few copies are made by luck."""
    return RATES | {"groups": groups, "size": size, "w_g": 20, "group_rate": lam * W / 20}


def departure(times, values, exact, gap):
    """The time at which two curves first differ by ``gap``."""
    apart = np.abs(values - exact)
    first = np.argmax(apart > gap)
    assert first > 0
    return np.interp(gap, apart[first - 1 : first + 1], times[first - 1 : first + 1])


@claim(
    "dynamics",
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
    "dynamics",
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
    "dynamics",
    r"""Take a uniform start, for which $\theta = 1$. Then thin out only the groups above
    $x = 0.98$, so that $\theta = 3$. That triples the threshold, from 4 to 12 in the paper's game.
    With $\lambda$ halfway between, cooperation should survive from the first start only.""",
    "lambda x: np.minimum(1, 50 * (1 - x)) ** 2",
    "Nearly equal starts with different fates",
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
    "dynamics",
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
    "dynamics",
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


def many_small_groups(game, lam, theta, size, times):
    """The mean of x for infinitely many groups of this size, by their linear master equation."""
    x = np.linspace(0, 1, size + 1)
    meetings = size * x * (1 - x) / W
    up = meetings * (1 + W * (x * game.R + (1 - x) * game.S))
    down = meetings * (1 + W * (x * game.T + (1 - x) * game.P))
    growth = lam * game.group_payoff(x) - up - down
    rates = sparse.diags([up[:-1], growth, down[1:]], [-1, 0, 1], format="csc")
    substeps, same = 20, sparse.identity(size + 1, format="csc")
    half_step = times[1] / substeps / 2 * rates  # Crank–Nicolson
    forward, backward = same + half_step, splu(same - half_step, permc_spec="NATURAL")
    shares, means = stats.betabinom(size, 1, theta).pmf(np.arange(size + 1)), []
    for _ in times:
        shares /= shares.sum()
        means.append(shares @ x)
        for _ in range(substeps):
            shares = backward.solve(forward @ shares)
    return np.array(means)


def few_large_groups(game, lam, theta, groups, times):
    """The mean of x for infinite groups that start at evenly spaced quantiles of the start."""
    start = -special.logit(((np.arange(groups) + 0.5) / groups) ** (1 / theta))

    def rates(_, state):
        x = special.expit(state[:groups])
        return np.concatenate([game.advantage(x), lam * game.group_payoff(x)])

    history = solve_ivp(rates, times[[0, -1]], [*start, *0 * start], t_eval=times, rtol=1e-6).y
    weights = special.softmax(history[groups:], axis=0)
    return np.sum(weights * special.expit(history[:groups]), axis=0)


@claim(
    "finite-populations",
    r"t \approx \frac{1}{T - R}\, \min\left(\ln n,\; \frac{\ln m}{\theta}\right)",
    "Both numbers have to grow",
    "the equation's steady state is not the end of any finite population",
    "Among a few large groups, even the best usually has too many defectors",
)
@pytest.mark.parametrize(
    ("game", "theta", "lam"), [(PAPER, 2, 16), (PAPER, 1, 10), (mls.Game(2, -1, 2.5, 0), 1.5, 1)]
)
def test_the_equation_lasts_for_the_logarithm_of_either_size(game, theta, lam):
    incentive = game.T - game.R
    times = np.linspace(0, 30 / incentive, 151)
    exact = mls.solve(game, lam, theta, times).mean()

    small, large = (many_small_groups(game, lam, theta, n, times) for n in (1600, 6400))
    gained = departure(times, large, exact, 0.15) - departure(times, small, exact, 0.15)
    assert gained == approx(math.log(4) / incentive, rel=0.1)
    assert large[-1] == approx(1, abs=1e-3)

    few, many = (few_large_groups(game, lam, theta, m, times) for m in (200, 20_000))
    gained = departure(times, many, exact, 0.15) - departure(times, few, exact, 0.15)
    assert gained == approx(math.log(100) / theta / incentive, rel=0.15)
    assert many[-1] == approx(0, abs=1e-3)


@claim("finite-populations", "Over any fixed time, better and better as the population grows.")
def test_larger_populations_stay_closer_to_the_equation():
    exact, errors = mls.solve(PAPER, 10, 2, [1]).mean(), []
    for groups, size in [(50, 10), (400, 40), (3200, 160)]:
        runs = mls.replicates(PAPER, 20, groups=groups, size=size, times=[1], seed=0, **RATES)
        errors.append(np.sqrt(np.mean([(run.mean() - exact) ** 2 for run in runs])))
    assert errors[0] > 2 * errors[1] > 4 * errors[2]


@claim(
    "finite-populations",
    "drift adds variance to $x$ at a rate proportional to $1/n$",
    "A group can gain cooperators by luck.",
)
def test_without_selection_groups_spread_at_a_rate_inverse_to_their_size():
    neutral, t = mls.Game(0, 0, 0, 0), 2
    for size in (10, 40):
        settings = RATES | {"w_i": 1, "group_rate": 0}
        run = mls.simulate(neutral, groups=100_000, size=size, times=[0, t], seed=0, **settings)
        x = np.linspace(0, 1, size + 1)
        before, after = run.counts @ (x * (1 - x))
        assert math.log(before / after) / t == approx(2 / size, rel=0.05)
        assert run.counts[1, -1] > run.counts[0, -1]


@claim(
    "finite-populations",
    "every run ends with only cooperators or only defectors",
    "Many small groups are likely to include a perfect one.",
    "its copies tend to outgrow any population that earns less than $G(1)$",
)
def test_many_small_groups_end_in_cooperation_and_a_few_large_ones_in_defection():
    for groups, size, usual in [(2000, 20, 1), (100, 400, 0)]:
        runs = mls.replicates(PAPER, 20, groups=groups, size=size, times=[100], seed=4, **RATES)
        ends = [run.mean()[0] for run in runs]
        assert set(ends) <= {0, 1}
        assert ends.count(usual) >= 15


@claim(
    "finite-populations",
    r"= \frac{2}{(n + 1)(n + 2)}",
    "2,000 groups of 20 include 8.7 perfect ones on average, and 100 groups of 400 only 0.0012",
    r"(\ln 20)/2 = 1.5$",
    r"(\ln 100)/4 = 1.2$",
)
def test_the_expected_numbers_of_perfect_groups():
    for groups, size, perfect, lasts in [(2000, 20, 8.7, 1.5), (100, 400, 0.0012, 1.2)]:
        chance = stats.betabinom(size, 1, 2).pmf(size)
        assert chance == approx(2 / ((size + 1) * (size + 2)))
        assert float(f"{groups * chance:.2g}") == perfect
        assert round(min(math.log(size), math.log(groups) / 2) / (PAPER.T - PAPER.R), 1) == lasts


@claim(
    "finite-populations",
    "In the paper's game, the threshold is λ = 8.",
    "Take 2,000 groups of 10, with λ = 6. Cooperators usually take over",
    "Take 50 groups of 400, with λ = 10. Now they usually die out",
)
@claim("introduction", "a type that is lost never returns")
def test_finite_populations_can_defy_the_threshold_either_way():
    assert mls.threshold(PAPER, 2) == 8
    for groups, size, lam, usual in [(2000, 10, 6, 1), (50, 400, 10, 0)]:
        settings = as_in_the_explorer(groups, size, lam)
        runs = mls.replicates(PAPER, 20, times=[40, 80], seed=5, **settings)
        assert sum(list(run.mean()) == [usual, usual] for run in runs) >= 15


@claim("index", "Lower λ to zero and watch cooperation die.")
@claim(
    "introduction",
    "cooperative groups replace the rest",
    "the groups gather well below that best composition",
    "a group does best with a quarter of defectors",
)
def test_the_explorers_population_dies_is_rescued_and_stays_in_the_shadow():
    def typical(lam):
        settings = as_in_the_explorer(500, 100, lam)
        runs = mls.replicates(PAPER, 9, times=[10], seed=6, **settings)
        return np.median([run.mean() for run in runs])

    assert PAPER.optimum == 0.75
    assert typical(0) < 0.01
    assert typical(40) > 0.2
    assert 0.3 < typical(80) < PAPER.optimum - 0.2


@claim(
    "finite-populations",
    "dies out with probability $(1 + wR)/(1 + wT)$",
    "which is 0.6 for the paper's game and $w = 0.4$",
    "A smaller $w$ leaves the equation as it is, but means more drift.",
)
def test_a_single_defector_is_often_lost_by_luck(dilemmas):
    def lost(game, w, size=20_000):
        """The exact chance that the chain (B.1) returns from one defector to none."""
        x = 1 - np.arange(1, size) / size
        cooperator, defector = x * game.R + (1 - x) * game.S, x * game.T + (1 - x) * game.P
        odds = np.exp(np.cumsum(np.log((1 + w * cooperator) / (1 + w * defector)))).sum()
        return odds / (1 + odds)

    for game in dilemmas:
        w = 0.9 / max(abs(game.T), abs(game.S))
        assert lost(game, w) == approx((1 + w * game.R) / (1 + w * game.T), abs=0.01)
        assert lost(game, w / 2) > lost(game, w)
    assert lost(PAPER, W) == approx(0.6, abs=1e-3)
