"""The sentences of the chapter on finite populations, but for those on its explorer."""

import math

import numpy as np
import pytest
from maths import Maths
from scipy import sparse, special, stats
from scipy.integrate import solve_ivp
from scipy.sparse.linalg import splu

import mls_lib as mls

claim, approx = pytest.mark.claim, pytest.approx
PAGE = "finite-populations"
PAPER = mls.EXAMPLES["PD"]
W = 0.4  # the chapter's weight for the paper's game
RATES = {"w_i": W, "w_g": W, "group_rate": 10, "theta": 2, "progress": False}


def departure(times, values, exact, gap):
    """The time at which two curves first differ by ``gap``."""
    apart = np.abs(values - exact)
    first = np.argmax(apart > gap)
    assert first > 0
    return np.interp(gap, apart[first - 1 : first + 1], times[first - 1 : first + 1])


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
    PAGE,
    "The equation therefore holds until about",
    "Both numbers have to grow, as the next section shows.",
    "So a steady density is never the end of a finite population, however large.",
    """Among a few large groups, even the best usually has too many defectors to lose them by luck,
    and slides to defection.""",
    "The equation always has more groups a little closer to $x = 1$.",
    "A steady density lives off an endless supply of groups ever closer to $x = 1$.",
)
@pytest.mark.parametrize(
    ("game", "theta", "lam"), [(PAPER, 2, 16), (PAPER, 1, 10), (mls.Game(2, -1, 2.5, 0), 1.5, 1)]
)
def test_the_equation_lasts_for_the_logarithm_of_either_size(game, theta, lam):
    incentive = game.T - game.R
    times = np.linspace(0, 30 / incentive, 151)
    exact = mls.solve(game, lam, theta, times).mean()

    def estimate(n, m):
        formula = r"t \approx \frac{1}{T - R}\, \min\left(\ln n,\; \frac{\ln m}{\theta}\right)"
        return Maths(game, n=n, m=m, theta=theta)(formula.removeprefix(r"t \approx"))

    small, large = (many_small_groups(game, lam, theta, n, times) for n in (1600, 6400))
    gained = departure(times, large, exact, 0.15) - departure(times, small, exact, 0.15)
    assert gained == approx(estimate(6400, 1e30) - estimate(1600, 1e30), rel=0.1)
    assert large[-1] == approx(1, abs=1e-3)

    few, many = (few_large_groups(game, lam, theta, m, times) for m in (200, 20_000))
    gained = departure(times, many, exact, 0.15) - departure(times, few, exact, 0.15)
    assert gained == approx(estimate(1e30, 20_000) - estimate(1e30, 200), rel=0.15)
    assert many[-1] == approx(0, abs=1e-3)


@claim(
    PAGE,
    r"""Above the threshold, the groups that matter at time $t$ started within about
    $\varepsilon = e^{-(T - R)t}$ of $x = 1$.""",
    r"""A group of $n$ cannot be nearer than $1/n$ without being perfect, so we need
    $\varepsilon > 1/n$.""",
    r"""And only about $m \varepsilon^\theta$ groups start that near, so we need
    $m \varepsilon^\theta > 1$.""",
)
def test_the_groups_that_matter_started_exponentially_near_full_cooperation():
    def first_gap(t):
        """How near to x = 1 the group began that has the steady density's mean at time t."""
        end = special.logit(mls.steady_state(PAPER, 16, 2).mean())
        back = solve_ivp(lambda _, u: PAPER.advantage(special.expit(u)), (t, 0), [end], rtol=1e-8)
        return special.expit(-back.y[0, -1])

    n, m = 1000, 10_000
    factor = first_gap(4) / math.exp(-8)  # "about" leaves a constant factor open
    maths = Maths(PAPER, {r"\varepsilon": first_gap(7) / factor}, t=7, n=n, tolerance=0.02)
    assert maths(r"\varepsilon = e^{-(T - R)t}")

    for near in (0.011, 0.009, 0.0011, 0.0009):
        maths = Maths({r"\varepsilon": near}, n=n, m=m, theta=2)
        expected = m * stats.beta(1, 2).sf(1 - near)
        assert maths(r"m \varepsilon^\theta") == approx(expected)


@claim(
    PAGE,
    """In a group with $k$ cooperators, payoffs are those of [(2.4)](model.md#eq-2-4) at $x = k/n$,
    so a player counts itself among its partners.""",
    r"""Each individual reproduces at the rate $1 + w_I \pi$, and its offspring replaces any member
    of the group, the parent included.""",
)
def test_a_lone_cooperator_takes_over_a_pair_as_often_as_the_birth_rates_say():
    maths = Maths(w_I=W)
    payoffs = (PAPER.R + PAPER.S) / 2, (PAPER.T + PAPER.P) / 2
    gain, loss = (maths(r"1 + w_I \pi", pi=payoff) for payoff in payoffs)
    settings = RATES | {"group_rate": 0, "theta": None, "initial": 0.5}
    run = mls.simulate(PAPER, groups=100_000, size=2, times=[0.4], seed=0, **settings)
    unchanged = math.exp(-(gain + loss) / 2 * 0.4 / W)  # half of the offspring replace their parent
    changed = (1 - unchanged) / (gain + loss)
    assert run.counts[0] / 100_000 == approx([loss * changed, unchanged, gain * changed], abs=0.005)


@claim(
    PAGE,
    r"""Each group also reproduces at the rate $\Lambda (1 + w_G G)$, and its copy replaces any
    group, the original included.""",
    r"""We give both levels the same weight $w$, so that $\Lambda = \lambda$, and scale $w$ to the
    payoffs so that no rate is negative.""",
)
def test_groups_of_one_are_copied_at_the_stated_rate():
    maths = Maths(Lambda=10, w_G=W)
    run = mls.simulate(PAPER, groups=200_000, size=1, times=[0.1], seed=0, **RATES)
    times = np.linspace(0, 0.1, 101)
    share = special.expit(special.logit(1 / 3) + 10 * (PAPER.R - PAPER.P) * times)  # λ = 10
    assert run.mean()[0] == approx(share[-1], abs=0.005)
    both = sum(maths(r"\Lambda (1 + w_G G)", G=payoff) for payoff in (PAPER.R, PAPER.P))
    changes = 200_000 * both / W * 0.1 * np.mean(share * (1 - share))
    assert run.events == approx(changes, rel=0.02)


@claim(
    PAGE,
    r"""To start, each group draws $x$ from $\theta (1 - x)^{\theta - 1}$, and each member
    cooperates with probability $x$.""",
    """The dot at $x = 0$ collects all the groups that have no cooperator left, so it can stand
    above the curve.""",
)
def test_groups_start_from_the_power_law_and_collect_at_full_defection():
    settings = RATES | {"theta": 3, "group_rate": 0}
    run = mls.simulate(PAPER, groups=100_000, size=10, times=[0, 0.3], seed=0, **settings)
    x = (np.arange(1000) + 0.5) / 1000
    density = Maths(theta=3, x=x)(r"\theta (1 - x)^{\theta - 1}")
    shares = stats.binom.pmf(np.arange(11)[:, None], 10, x) @ density / 1000
    assert run.counts[0] / 100_000 == approx(shares, abs=0.005)
    assert run.counts[1, 0] / 100_000 > mls.solve(PAPER, 0, 3, [0.3]).pdf(0.001).item() / 11


@claim(PAGE, "Over any fixed time, better and better as the population grows.")
def test_larger_populations_stay_closer_to_the_equation():
    exact, errors = mls.solve(PAPER, 10, 2, [1]).mean(), []
    for groups, size in [(50, 10), (400, 40), (3200, 160)]:
        runs = mls.replicates(PAPER, 20, groups=groups, size=size, times=[1], seed=0, **RATES)
        errors.append(np.sqrt(np.mean([(run.mean() - exact) ** 2 for run in runs])))
    assert errors[0] > 2 * errors[1] > 4 * errors[2]


@claim(
    PAGE,
    """Births come at a rate proportional to $n$, and each moves $x$ by only $1/n$, so drift adds
    variance to $x$ at a rate proportional to $1/n$.""",
    "A group can gain cooperators by luck.",
)
def test_without_selection_groups_spread_at_a_rate_inverse_to_their_size():
    neutral, t = mls.Game(0, 0, 0, 0), 2
    for size in (10, 40):
        settings = RATES | {"w_i": 1, "group_rate": 0}
        run = mls.simulate(neutral, groups=100_000, size=size, times=[0, t], seed=0, **settings)
        x = np.linspace(0, 1, size + 1)
        before, after = run.counts @ (x * (1 - x))
        assert math.log(before / after) / t == approx(2 * Maths(n=size)("1/n"), rel=0.05)
        assert run.counts[1, -1] > run.counts[0, -1]


@claim(
    PAGE,
    "So if groups are copied at all, every run ends with only cooperators or only defectors.",
    "Many small groups are likely to include a perfect one.",
    r"""It does not leak, so for $\lambda > 0$ its copies tend to outgrow any population that earns
    less than $G(1)$.""",
)
def test_many_small_groups_end_in_cooperation_and_a_few_large_ones_in_defection():
    for groups, size, usual in [(2000, 20, 1), (100, 400, 0)]:
        runs = mls.replicates(PAPER, 20, groups=groups, size=size, times=[100], seed=4, **RATES)
        ends = [run.mean()[0] for run in runs]
        assert set(ends) <= {0, 1}
        assert ends.count(usual) >= 15


@claim(
    PAGE,
    r"Take $\theta = 2$.",
    "For the paper's game, in which $T - R = 2$, how long should each follow the equation?",
    "Averaging over the start gives",
    """So 2,000 groups of 20 include 8.7 perfect ones on average, and 100 groups of 400 only
    0.0012.""",
    r"The first is limited by the size of its groups, to $t \approx (\ln 20)/2 = 1.5$.",
    r"The second is limited by their number, to $t \approx (\ln 100)/4 = 1.2$.",
)
@pytest.mark.parametrize(("groups", "size", "perfect"), [(2000, 20, 8.7), (100, 400, 0.0012)])
def test_the_expected_numbers_of_perfect_groups(groups, size, perfect):
    lasts = min(math.log(size), math.log(groups) / 2) / (PAPER.T - PAPER.R)
    maths = Maths(PAPER, n=size, t=lasts)
    chance = stats.betabinom(size, 1, 2).pmf(size)
    assert maths(r"\int_0^1 x^n \cdot 2 (1 - x)\,dx = \frac{2}{(n + 1)(n + 2)}")
    assert chance == approx(2 / ((size + 1) * (size + 2)))
    assert float(f"{groups * chance:.2g}") == perfect
    assert maths("T - R = 2")
    assert maths(r"t \approx (\ln 20)/2 = 1.5") == (size == 20)
    assert maths(r"t \approx (\ln 100)/4 = 1.2") == (groups == 100)


@claim(
    PAGE,
    """That takes little luck in a group that is nearly there: in a large group, the line of a
    single defector dies out with probability $(1 + wR)/(1 + wT)$, which is 0.6 for the paper's game
    and $w = 0.4$.""",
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
        assert lost(game, w) == approx(Maths(game, w=w)("(1 + wR)/(1 + wT)"), abs=0.01)
        assert lost(game, w / 2) > lost(game, w)
    assert lost(PAPER, W) == approx(0.6, abs=1e-3)
