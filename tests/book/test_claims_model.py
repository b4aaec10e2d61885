"""The sentences of the model chapter, and the table of notation."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from maths import Maths
from scipy.integrate import quad, solve_ivp

import mls_lib as mls

claim, approx = partial(pytest.mark.claim, "model"), pytest.approx
MEAN_PAYOFF = r"\langle G \rangle"
THETAS = (0.5, 1, 2, 3.5)
INSIDE = np.linspace(0.05, 0.95, 19)
DONATIONS = [(1.1, 1), (3, 1), (7, 0.2)]


def velocity(game, x):
    return x * (1 - x) * game.advantage(x)


def slope(function, x, step=1e-6):
    return (function(x + step) - function(x - step)) / (2 * step)


def donation(b, c):
    """Each player receives b from a cooperator, and pays c if it is one."""
    return mls.Game(*(b * other - c * own for own in (1, 0) for other in (1, 0)))


@pytest.fixture(scope="module")
def any_games():
    return [mls.Game(*payoffs) for payoffs in np.random.default_rng(1).normal(size=(200, 4))]


class Snapshot:
    """The solution at one time: its density, averages over it, and its rates of change."""

    def __init__(self, game, lam, t, step=1e-3):
        nodes, weights = np.polynomial.legendre.leggauss(60)
        self.x, self._weights = (nodes + 1) / 2, weights / 2
        self._path = mls.solve(game, lam, 2, [t - step, t, t + step])
        before, self.f, after = self._path.pdf(self.x)
        self.df_dt = (after - before) / (2 * step)
        self.df_dx = slope(lambda x: self._path.pdf(x)[1], self.x, 1e-5)
        earlier, self.mean, later = self._path.mean()
        self.dmean_dt = (later - earlier) / (2 * step)
        self.mean_payoff = self._path.mean_payoff()[1]

    def integral(self, values):
        return self._weights @ values

    def average(self, values):
        return self.integral(values * self.f)


# Games


@claim(
    r"The game is a **Prisoner's Dilemma** (PD) if $T > R > P > S$.",
    """A defector then earns more against either
    partner, yet two cooperators earn more than two defectors.""",
    r"""It runs from $G(0) = P$, for a group of defectors, to $G(1) = R$, for a group of
    cooperators.""",
    r"""| $\beta = S - P$ | the advantage of a lone cooperator among defectors;
    negative in a PD |""",
    r"""| $\alpha = R - S - T + P$ | synergy: how much the advantage grows, or shrinks, as
    cooperators become common |""",
    r"| $\gamma = S + T - 2P$ | what a mixed pair earns beyond a pair of defectors |",
    r"""In the shorthand, the cooperators' *advantage* $a(x) = \pi_C - \pi_D$ is
    $\beta + \alpha x$.""",
    "Defectors always earn more, so every mixed group slides towards $x = 0$.",
)
@pytest.mark.claim(
    "notation",
    r"| $\alpha$ | synergy, $R - S - T + P$ | `game.alpha` | [Games](model.md#games) |",
    r"""| $\beta$ | a lone cooperator's advantage, $S - P$ | `game.beta` |
    [Games](model.md#games) |""",
    r"""| $\gamma$ | a mixed pair's surplus, $S + T - 2P$ | `game.gamma` |
    [Games](model.md#games) |""",
    r"""| $a(x)$ | the cooperators' advantage, $\pi_C - \pi_D$ | `game.advantage` |
    [Games](model.md#games) |""",
    r"| $v(x)$ | its velocity, $x (1 - x)\, a(x)$ | | [(2.7)](model.md#eq-2-7) |",
)
def test_the_shorthand_and_the_ranking_are_the_librarys(any_games):
    for game in any_games[:60]:
        m = Maths(game, x=INSIDE)
        assert m("T > R > P > S") == (game.kind == "PD")
        assert m("G(0) = P") and m("G(1) = R")
        assert m(r"\beta = S - P") and m("S - P") == approx(game.advantage(0))
        assert m(r"\alpha = R - S - T + P") and m("R - S - T + P") == approx(game.alpha)
        assert m(r"\gamma = S + T - 2P") and m("S + T - 2P") == approx(game.gamma)
        assert m(r"a(x) = \pi_C - \pi_D")
        assert m(r"\beta + \alpha x") == approx(m(r"\pi_C - \pi_D"))
        assert m(r"x (1 - x)\, a(x)") == approx(velocity(game, INSIDE))
        if game.kind == "PD":
            assert np.all(velocity(game, INSIDE) < 0)


@claim(
    r"""A Prisoner's Dilemma has $\beta < 0$, but $\alpha$ and $\gamma$ can have either sign.
    They cannot both be negative, since $\gamma + \alpha = R - P$ is positive.""",
    r"| $\gamma > 0$, $\alpha > 0$ | rises ever faster | all cooperators |",
    r"| $\gamma < 0$, $\alpha > 0$ | dips, then rises | all cooperators |",
    r"""| $\gamma > 0$, $\alpha < 0$ | bends downwards | a mix if $\gamma + 2\alpha < 0$,
    otherwise all cooperators |""",
    """The paper's usual game, $(R, S, T, P) = (0.5, -1, 2.5, 0)$, is in the last class, and its
    groups do best with 75% cooperators.""",
    "In the paper's game, a group does best with 75% cooperators.",
)
def test_the_three_classes_of_dilemma_have_the_stated_group_payoffs(dilemmas):
    x = np.linspace(0, 1, 10_001)
    for game in dilemmas:
        m, payoff = Maths(game), game.group_payoff(x)
        assert game.beta < 0 < max(game.alpha, game.gamma)
        assert m(r"\gamma + \alpha = R - P")
        assert (payoff[1] < payoff[0]) == (game.gamma < 0)
        assert np.all(np.sign(np.diff(payoff, 2)) == np.sign(game.alpha))
        mix_is_best = x[payoff.argmax()] < 1
        assert mix_is_best == m("S + T > 2R") == m(r"\gamma + 2\alpha < 0")
        assert not (mix_is_best and game.alpha > 0)
    usual = mls.Game.from_shorthand(alpha=-1, beta=-1, gamma=1.5, P=0)
    assert Maths(usual)("(R, S, T, P) = (0.5, -1, 2.5, 0)")
    assert x[usual.group_payoff(x).argmax()] == approx(0.75)


# The race


@claim(
    """Under (2.7) no group gains cooperators, since nothing mutates or migrates, and a copy is no
    better than its original. So each cooperative group alive at a late time descends from one that
    started extremely close to $x = 1$, the *perfect* group."""
)
def test_no_group_selection_saves_a_start_without_a_tail(dilemmas):
    for game in dilemmas[:5]:
        times = np.array([0, 1, 3, 30]) / min(game.T - game.R, game.P - game.S)
        flow = solve_ivp(
            lambda _, u, g=game: g.advantage(1 / (1 + np.exp(-u))),
            times[[0, -1]],
            [math.log(9)],
            t_eval=times,
            rtol=1e-9,
        )
        best = 1 / (1 + np.exp(-flow.y[0]))
        lam = 10 * mls.threshold(game, 2)
        path = mls.solve(game, lam, times=times, initial=lambda x: 1.0 * (x < 0.9))
        assert np.all(np.diff(best) < 0)
        assert np.all(path.mean() <= best + 1e-8)
        assert best[-1] < 1e-9


@claim(
    r"""Suppose that the share of groups within a small distance $\varepsilon$ of $x = 1$ is about
    $\varepsilon^\theta$. If groups are spread evenly, $\theta = 1$: one in ten has more than 90%
    cooperators. With $\theta = 2$, only one in a hundred has.""",
    r"Our usual start is the density $\theta (1 - x)^{\theta - 1}$, whose factor is 1.",
)
def test_the_usual_start_has_a_tail_of_epsilon_to_the_theta():
    for theta, above_nine_tenths in ((1, 1 / 10), (2, 1 / 100)):
        start, m = mls.solve(mls.EXAMPLES["PD"], 0, theta, [0]), Maths(theta=theta, x=INSIDE)
        assert start.pdf(INSIDE)[0] == approx(m(r"\theta (1 - x)^{\theta - 1}"))
        assert 1 - start.cdf(1 - INSIDE)[0] == approx(m(r"\varepsilon^\theta", varepsilon=INSIDE))
        assert 1 - start.cdf([0.9]).item() == approx(above_nine_tenths)


@claim(
    r"""The few defectors in its groups earn $T$ where cooperators earn $R$, so they multiply at the
    rate $T - R$, the *incentive to defect*. Once they have doubled, a group is still within
    $\varepsilon$ of perfect only if it began within $\varepsilon / 2$. That leaves half of the tail
    if $\theta = 1$, but only a quarter if $\theta = 2$. By time $t$ they have multiplied by
    $e^{(T - R) t}$, so the tail has shrunk to $(e^{-(T - R) t})^\theta = e^{-\theta (T - R) t}$ of
    itself. It leaks $\theta$ times as fast as the defectors multiply, at the rate
    $\theta\, (T - R)$.""",
    r"""Near $x = 1$, sliding stretches all distances by the same factor, and copying multiplies all
    groups by the same factor. Both change $C_\theta$, and neither changes the power.""",
)
def test_the_tail_leaks_at_theta_times_the_incentive_to_defect(dilemmas):
    near = 2e-4
    for game in dilemmas[:6]:
        for theta, left in ((1, 1 / 2), (2, 1 / 4)):
            m = Maths(game, theta=theta, varepsilon=near)
            assert m("T - R") == approx(-velocity(game, 1 - 1e-9) / 1e-9, rel=1e-5)
            doubled = math.log(2) / m("T - R")
            edges = 1 - np.array([near, m(r"\varepsilon / 2")])
            (before, nearer), (after, _) = 1 - mls.solve(game, 0, theta, [0, doubled]).cdf(edges)
            assert after == approx(nearer, rel=1e-2)
            assert after / before == approx(left, rel=1e-2)
            assert m(r"(e^{-(T - R) t})^\theta = e^{-\theta (T - R) t}", t=doubled)
            assert after / before == approx(m(r"e^{-\theta (T - R) t}", t=doubled), rel=1e-2)
            assert math.log(before / after) / doubled == approx(m(r"\theta\, (T - R)"), rel=1e-2)
            wide, narrow = 1 - mls.solve(game, 1, theta, [doubled]).cdf(edges)[0]
            assert wide / narrow == approx(2**theta, rel=1e-2)


@claim(
    r"""Replacement strikes both alike, so the tail gains at the rate
    $\lambda\, (G(1) - G(0))$."""
)
def test_copying_favours_the_tail_over_groups_of_defectors_at_the_stated_rate(dilemmas):
    lam, t, ends = 3, 0.2, [1 - 1e-6, 1e-6]
    for game in dilemmas[:6]:
        odds = [np.divide(*mls.solve(game, each, 1, [t]).pdf(ends)[0]) for each in (lam, 0)]
        growth = Maths(game, lam=lam)(r"\lambda\, (G(1) - G(0))")
        assert math.log(odds[0] / odds[1]) / t == approx(growth, rel=1e-3)


@claim(
    """Below a threshold strength of group selection everyone defects, and above it the population
    settles into a lasting spread of more and less cooperative groups.""",
    r"""Cooperation lasts if growth beats the leak, that is, if
    $\lambda > \theta\, (T - R) / (R - P)$.""",
    r"""Once the tail is steady, its copying minus its leak just balances replacement, which strikes
    at the mean rate of copying: $\lambda G(1) - \theta\, (T - R) = \lambda \langle G \rangle$. So
    the mean payoff moves from $G(0)$ towards $G(1)$ as $\lambda$ grows:""",
    "Lower λ until growth falls below the leak. Cooperation is lost altogether.",
    "A fatter tail leaks more slowly, and can rescue cooperation at the same λ.",
)
def test_in_time_the_winner_of_the_race_sets_the_mean_payoff(dilemmas):
    for game in dilemmas[:8]:
        late = 200 / min(game.T - game.R, game.P - game.S)
        for share, theta in ((0, 2), (0.7, 2), (0.7, 0.5), (1.4, 2), (4, 2)):
            lam = share * mls.threshold(game, 2)
            path = mls.solve(game, lam, theta, [late])
            m = Maths(game, {MEAN_PAYOFF: path.mean_payoff()[0]}, lam=lam, theta=theta)
            lasts = path.mean()[0] > 1e-6
            assert lasts == m(r"\lambda > \theta\, (T - R) / (R - P)") == (2 * share > theta)
            if lasts:
                assert m(r"\lambda G(1) - \theta\, (T - R) = \lambda \langle G \rangle")
            else:
                assert path.mean_payoff()[0] == approx(game.P, abs=1e-6)


# The equation


@claim(
    r"""An individual with payoff $\pi$ reproduces at the rate $1 + w_I \pi$, where the weight $w_I$
    says how much payoff matters.""",
    """The group gains a cooperator when one of its $nx$ cooperators reproduces and the offspring
    lands on a defector, which has the chance $1 - x$.""",
    "Each such event moves $x$ by $1/n$, so on average $x$ changes at the rate",
    "Counting time in units of $1/w_I$ gives (2.7).",
)
def test_births_within_a_group_add_up_to_the_replicator_equation(dilemmas):
    n, cooperators = 10, 3
    for game in dilemmas[:5]:
        m = Maths(game, n=n, x=cooperators / n, w_I=0.05)
        gain, loss = (m(r"1 + w_I \pi", pi=m(payoff)) for payoff in (r"\pi_C", r"\pi_D"))
        gain *= cooperators * m("1 - x")
        loss *= (n - cooperators) * cooperators / n
        assert (gain - loss) * m("1/n") * m("1/w_I") == approx(velocity(game, cooperators / n))
        assert m(
            r"x (1 - x) (1 + w_I \pi_C) - (1 - x)\, x\, (1 + w_I \pi_D)"
            r" = w_I\, x (1 - x) (\pi_C - \pi_D)"
        )


@claim(
    r"""With many groups, they cross the point $x$ at the rate $vf$, which changes $f$ at the rate
    $-\partial (vf) / \partial x$.""",
    r"""A whole group is copied at the rate $\Lambda (1 + w_G G)$, where $\Lambda$ is the basic rate
    and $w_G$ the weight of the group's payoff. Every group is replaced at the *average* rate of
    copying, $\Lambda (1 + w_G \langle G \rangle)$. Copies made minus groups lost change $f$ at the
    rate $\Lambda w_G (G - \langle G \rangle) f$. Dividing by $w_I$ puts this on the same clock, so
    $\lambda = \Lambda w_G / w_I$.""",
    r"""In the shorthand, with the moments $M_j^f(t) = \int_0^1 y^j f(t, y)\,dy$, the mean payoff is
    $P + \gamma M_1^f + \alpha M_2^f$.""",
)
@pytest.mark.claim(
    "notation",
    r"""| $\lambda$ | the strength of selection between groups, $\Lambda w_G / w_I$ | `lam` |
    [Two levels](model.md#two-levels-of-selection) |""",
)
def test_the_slide_and_the_copying_add_up_to_the_change_of_the_density(dilemmas):
    lam, w_I, t = 3, 0.05, 0.2
    for game in dilemmas[:4]:
        now = Snapshot(game, lam, t)
        x, v = now.x, partial(velocity, game)
        names = {
            MEAN_PAYOFF: now.mean_payoff,
            r"\partial (vf) / \partial x": slope(v, x) * now.f + v(x) * now.df_dx,
            "M_1^f": now.average(x),
            "M_2^f": now.average(x**2),
        }
        m = Maths(game, names, x=x, f=now.f, lam=lam, Lambda=1.5, w_G=0.1, w_I=w_I)
        made, lost = m(r"\Lambda (1 + w_G G)"), m(r"\Lambda (1 + w_G \langle G \rangle)")
        assert lost == approx(now.average(made))
        copying = m(r"\Lambda w_G (G - \langle G \rangle) f")
        assert copying == approx((made - lost) * now.f)
        assert m(r"-\partial (vf) / \partial x") + copying / w_I == approx(now.df_dt, abs=2e-3)
        assert m(r"P + \gamma M_1^f + \alpha M_2^f") == approx(now.mean_payoff)
    second_moment = Maths({"M_j^f(t)": 1 / 6}, j=2, t=0, f=lambda t, y: 2 * (1 - y))
    assert second_moment(r"M_j^f(t) = \int_0^1 y^j f(t, y)\,dy")


@claim(
    "Multiply (2.6) by $x$ and integrate:",
    """No group crosses $x = 0$ or $x = 1$, where $v = 0$, so integration by parts leaves no end
    terms:""",
    "The first term is negative, yet the sum can be positive.",
)
def test_the_mean_of_the_solution_obeys_the_price_equation(dilemmas):
    rises = set()
    for game in dilemmas[:4]:
        for lam in (0.3, 12):
            now = Snapshot(game, lam, 0.1, step=1e-4)
            x, G, v = now.x, game.group_payoff(now.x), velocity(game, now.x)
            flux_slope = slope(partial(velocity, game), x) * now.f + v * now.df_dx
            excess = G - now.mean_payoff
            between = lam * now.average(excess * (x - now.mean))
            names = {
                r"\frac{d \langle x \rangle}{dt}": now.dmean_dt,
                r"\langle v \rangle": now.average(v),
                r"\underbrace{\langle v \rangle}_{\text{within groups}}": now.average(v),
                r"\underbrace{\lambda \operatorname{Cov}(G, x)}_{\text{between groups}}": between,
                r"\int_0^1 x\, \frac{\partial (vf)}{\partial x}\,dx": now.integral(x * flux_slope),
                r"\int_0^1 x\, (G - \langle G \rangle) f\,dx": now.average(x * excess),
                r"\langle x G \rangle": now.average(x * G),
                r"\langle x \rangle": now.mean,
                MEAN_PAYOFF: now.mean_payoff,
            }
            m = Maths(names, lam=lam, tolerance=1e-4)
            assert m(
                r"\frac{d \langle x \rangle}{dt}"
                r" = \underbrace{\langle v \rangle}_{\text{within groups}}"
                r" + \underbrace{\lambda \operatorname{Cov}(G, x)}_{\text{between groups}}"
            )
            assert m(
                r"\begin{aligned} \frac{d \langle x \rangle}{dt}"
                r" &= -\int_0^1 x\, \frac{\partial (vf)}{\partial x}\,dx"
                r" + \lambda \int_0^1 x\, (G - \langle G \rangle) f\,dx \\"
                r" &= \langle v \rangle + \lambda\, (\langle x G \rangle"
                r" - \langle x \rangle \langle G \rangle) \end{aligned}"
            )
            assert now.average(v) < 0
            rises.add(now.dmean_dt > 0)
    assert rises == {True, False}


@claim(
    r"""Let a cooperator pay a cost $c$ to give its partner a benefit $b$, and let both levels count
    equally, $\lambda = 1$. Cooperators then spread just when $\rho\, b > c$, which is
    **Hamilton's rule** ([Hamilton, 1964](references.md#hamilton1964genetical)).""",
    r"With the cost and the benefit, $v = -c\, x (1 - x)$ and $G = (b - c)\, x$.",
    r"""The variance of that score, $V = \langle x \rangle (1 - \langle x \rangle)$, is the sum of a
    part between groups, $\operatorname{Var}(x) = \rho V$, and a part within them,
    $\langle x (1 - x) \rangle = (1 - \rho) V$. Put these into the Price equation:""",
    r"At $\lambda = 1$, that is $V (\rho\, b - c)$.",
)
def test_with_equal_levels_cooperators_spread_by_hamiltons_rule():
    spreads = set()
    for b, c in DONATIONS:
        for lam in (1, 2.5):
            game = donation(b, c)
            now = Snapshot(game, lam, 0.3, step=1e-4)
            x, mean = now.x, now.mean
            # Relatedness as a regression: how much likelier a cooperator is to meet a cooperator.
            rho = now.average(x * x) / mean - now.average((1 - x) * x) / (1 - mean)
            names = {
                r"\frac{d \langle x \rangle}{dt}": now.dmean_dt,
                r"\langle x \rangle": mean,
                r"\operatorname{Var}(x)": now.average((x - mean) ** 2),
                r"\langle x (1 - x) \rangle": now.average(x * (1 - x)),
            }
            V = now.average(x * (1 - mean) ** 2 + (1 - x) * mean**2)
            m = Maths(game, names, b=b, c=c, lam=lam, rho=rho, V=V, x=x, tolerance=1e-4)
            assert m(r"v = -c\, x (1 - x)", v=velocity(game, x)) and m(r"G = (b - c)\, x")
            assert m(r"V = \langle x \rangle (1 - \langle x \rangle)")
            assert m(r"\operatorname{Var}(x) = \rho V")
            assert m(r"\langle x (1 - x) \rangle = (1 - \rho) V")
            assert m(
                r"\frac{d \langle x \rangle}{dt} = V\, [\lambda\, \rho\, (b - c) - (1 - \rho)\, c]"
            )
            if lam == 1:
                assert m(r"V (\rho\, b - c)") == approx(now.dmean_dt, rel=1e-4)
                assert m(r"\rho\, b > c") == (now.dmean_dt > 0)
                spreads.add(now.dmean_dt > 0)
    assert spreads == {True, False}


# The steady densities


@claim(
    r"""Set $\partial f / \partial t = 0$ in (2.6), and write $J = vf$ for the flux of groups. With
    a prime for the derivative in $x$, the equation says $J' = \lambda (G - \langle G \rangle) f$.
    Divide by $J$, and split the result into partial fractions, one for each zero of $v$:""",
    r"""Integrating gives $J \propto x^{e_0} (1 - x)^{e_1} |\beta + \alpha x|^{e_2}$, and $f = J/v$
    has each power lower by one. To find $e_0$, multiply the last equation by $x$ and set $x = 0$.
    For $e_1$, multiply by $1 - x$ and set $x = 1$. For $e_2$, clear the denominators and compare
    the terms of the highest degree:""",
    r"The tail keeps the exponent that it started with, so $e_1 = \theta$.",
    "With the flux $J = vf$, expand $J' = v f' + v' f$.",
)
def test_the_partial_fractions_give_the_steady_flux(dilemmas):
    x = INSIDE
    for game in dilemmas[:6]:
        for theta in THETAS:
            lam = 1.5 * mls.threshold(game, theta)
            state, v = mls.steady_state(game, lam, theta), partial(velocity, game)

            def flux(x, state=state, v=v):
                return v(x) * state.pdf(x)

            m = Maths(game, {MEAN_PAYOFF: state.mean_payoff()}, tolerance=1e-4)
            m = partial(m, J=flux, f=state.pdf, v=v, x=x, lam=lam, theta=theta)
            assert m("J' = v f' + v' f")
            assert m(r"J' = \lambda (G - \langle G \rangle) f")
            change = m(r"\lambda (G - \langle G \rangle) f - J'") / state.pdf(x)
            assert m(r"\partial f / \partial t = 0", {r"\partial f / \partial t": change.round(3)})

            e_0 = m(r"x \lambda (G - \langle G \rangle) / v", x=1e-9)
            e_1 = m("1 - x", x=1 - 1e-9) * m(r"\lambda (\langle G \rangle - G) / v", x=1 - 1e-9)
            m = partial(m, e_0=e_0, e_1=e_1, e_2=-lam - e_0 - e_1)
            assert m(
                r"e_0 = \frac{\lambda\, (\langle G \rangle - G(0))}{|\beta|}, \qquad"
                r" e_1 = \frac{\lambda\, (G(1) - \langle G \rangle)}{T - R}, \qquad"
                r" e_2 = -\lambda - e_0 - e_1"
            )
            assert m(
                r"\frac{J'}{J}"
                r" = \frac{\lambda\, (G - \langle G \rangle)}{x (1 - x) (\beta + \alpha x)}"
                r" = \frac{e_0}{x} - \frac{e_1}{1 - x} + \frac{\alpha\, e_2}{\beta + \alpha x}"
            )
            assert m(r"J \propto x^{e_0} (1 - x)^{e_1} |\beta + \alpha x|^{e_2}")
            assert m(r"e_1 = \theta")


@claim(
    r"""The factor $(1 - x)^{\theta - 1}$ is the tail that the population started with. The power of
    $x$ shapes the other end: just above the threshold, groups pile up near full defection, and a
    larger $\lambda$ clears the pile away.""",
    r"""Near $x = 1$, $f$ goes as $(1 - x)^{e_1 - 1}$, so the share of groups within $\varepsilon$
    goes as $\varepsilon^{e_1}$.""",
    """Its area is finite only if $e_0 > 0$, that is, if the population earns more than a group of
    defectors.""",
    """Just above the threshold, $e_0 < 1$. The density then grows without bound at its lower end,
    which is its highest point.""",
    """Nearly perfect groups are then so common that any steady density grows without bound at
    $x = 1$.""",
)
def test_the_ends_of_the_steady_density(dilemmas):
    near = np.array([1e-7, 2e-7])
    for game in dilemmas[:8]:
        for theta in THETAS:
            least = mls.threshold(game, theta)
            state = mls.steady_state(game, 2 * least, theta)
            m = Maths(theta=theta, e_1=theta, x=1 - near, varepsilon=near)
            for values, power in (
                (state.pdf(1 - near), m(r"(1 - x)^{\theta - 1}")),
                (state.pdf(1 - near), m("(1 - x)^{e_1 - 1}")),
                (near * state.pdf(1 - near), m(r"\varepsilon^{e_1}")),
            ):
                assert np.divide(*values) == approx(np.divide(*power), rel=1e-3)
            assert (state.pdf(1) == math.inf) == (theta < 1)

            for lam in (0.9 * least, 1.0001 * least, least + 2 * game.beta / (game.P - game.R)):
                e_0 = (lam * (game.R - game.P) - theta * (game.T - game.R)) / abs(game.beta)
                state = mls.steady_state(game, lam, theta)
                assert m("e_0 > 0", e_0=e_0) == (not state.is_point_mass)
                if e_0 > 0:
                    assert m("e_0 < 1", e_0=e_0) == (lam < 1.001 * least)
                    assert state.pdf(0) == (math.inf if e_0 < 1 else 0)


# The shadow


@claim(
    """That is why the mean payoff (2.19) never exceeds $G(1)$, even if a mixed group earns
    more.""",
    """Follow a family of groups as it slides down from $x = 1$. It multiplies for as long as it
    earns more than the average, which under strong group selection is nearly $G(1)$. So it passes
    the best mix $x^*$ still growing, and is most numerous where $G$ has fallen back to $G(1)$.""",
    """If a mix is best (the first case), the population gathers *below* it, with too few
    cooperators.""",
)
def test_strong_selection_gathers_groups_below_the_optimum_where_they_earn_r(shadowed):
    for game in shadowed:
        state = mls.steady_state(game, 1e4 * mls.threshold(game, 2), 2)
        assert game.R - 2e-3 < state.mean_payoff() < game.R < game.group_payoff(game.optimum)
        assert state.mode() < game.optimum
        assert game.group_payoff(state.mode()) == approx(game.R, abs=2e-3)


@claim(
    r"The density is level where $f' = 0$, that is, where $\lambda (G - \langle G \rangle) = v'$.",
    r"""Insert $v' = \beta + 2 (\alpha - \beta) x - 3 \alpha x^2$ and the mean payoff (2.18), and a
    quadratic remains:""",
    r"""Like the paper, (2.21) to (2.24) assume a density that is bounded at $x = 1$, which means
    $\theta \ge 1$, and leave out $\alpha = 0$, where the root is $K/B$.""",
)
def test_the_peak_of_the_density_solves_the_quadratic(dilemmas):
    x, theta = np.linspace(0, 1, 20_001), 2
    for game in [*dilemmas[:15], donation(3, 1)]:
        alpha, beta, gamma = game.alpha, game.beta, game.gamma
        lam = 2 * (mls.threshold(game, theta) - beta / (gamma + alpha))
        state = mls.steady_state(game, lam, theta)
        peak = state.mode()
        assert peak == approx(x[state.pdf(x).argmax()], abs=1e-4)
        B = lam * gamma - 2 * (alpha - beta)
        K = lam * (gamma + alpha) + (beta + alpha) * theta + beta
        functions = {MEAN_PAYOFF: state.mean_payoff(), "f": state.pdf, "v": partial(velocity, game)}
        m = Maths(game, functions, x=peak, lam=lam, B=B, K=K, tolerance=1e-3)
        assert m("f' = 0")
        assert m(r"\lambda (G - \langle G \rangle) = v'")
        assert m(r"v' = \beta + 2 (\alpha - \beta) x - 3 \alpha x^2", x=INSIDE)
        assert m(r"(3 + \lambda)\, \alpha x^2 + B x - K = 0")
        assert (m("K/B") == approx(peak)) == (alpha == 0)


# Other games


@claim(
    "In each, two cooperators still earn more than two defectors.",
    """**Hawk–Dove** (HD), snowdrift or chicken: each type gains when rare, so groups settle at a
    *stable mix* $x_{eq}$.""",
    """**Anti-coordination** (AC1, AC2): the same, but partners earn most if they differ, like two
    kinds of cell that divide the labour.""",
    "**Stag hunt** (SH): each type gains when common.",
    "**Coordination** (CG1, CG2): the same, but a mismatch is worst for both.",
    """**Prisoner's Delight** (PDel): cooperating always pays, as when an enzyme repays the cell
    that makes it, whoever else profits.""",
    "The eight games have only four flows.",
    "has *equilibria*, where it stops: at $x = 0$, at $x = 1$ and, if it lies between them, at",
    r"""In an anti-coordination game the mix earns more than $G(1)$, so it wins at any $\lambda$. In
    the four remaining games a lone defector loses out. The tail does not leak, so it wins at any
    $\lambda > 0$.""",
    "The density collapses onto the stable mix, whatever λ is.",
    """The theorem leaves out ties and rankings with no name, such as $R > S > T > P$; for those,
    the function runs the [race](your-mechanism.md#the-race).""",
)
def test_the_ranking_of_the_payoffs_decides_the_flow_and_the_winner(any_games):
    kinds = {}
    for game in (game for game in any_games if game.kind):
        assert game.R > game.P
        gains_when_rare = (game.advantage(0) > 0, game.advantage(1) < 0)
        kinds.setdefault(gains_when_rare, set()).add(game.kind)
        alike, unlike = (game.R, game.P), (game.S, game.T)
        assert (min(unlike) > max(alike)) == (game.kind in ("AC1", "AC2"))
        assert (max(unlike) < min(alike)) == (game.kind in ("CG1", "CG2"))
        mix = game.beta / -game.alpha
        assert [each.x for each in game.equilibria] == approx([0, *[mix] * (0 < mix < 1), 1])
        states = [mls.steady_state(game, lam, 2) for lam in (1e-3, 1e3)]
        if game.kind in ("AC1", "AC2"):
            assert game.group_payoff(mix) > game.R
            assert [state.support() for state in states] == [approx((mix, mix))] * 2
        if game.R > game.T:
            assert [state.support() for state in states] == [(1, 1)] * 2
    assert kinds == {
        (False, True): {"PD"},
        (True, True): {"HD", "AC1", "AC2"},
        (False, False): {"SH", "CG1", "CG2"},
        (True, False): {"PDel"},
    }
    unnamed = [game for game in any_games if Maths(game)("R > S > T > P")]
    assert {(game.kind, mls.steady_state(game, 1, 2).mean()) for game in unnamed} == {(None, 1)}


@claim(
    r"""In the mix, everyone earns what a cooperator does, so
    $G(1) - G(x_{eq}) = (1 - x_{eq})(R - S)$. Since $T - R = -\alpha\,(1 - x_{eq})$ and
    $R - S = \gamma + \alpha - \beta$, the two forms of (2.17) agree.""",
    r"""The partial fractions behind (2.14) give a density $g^\lambda_\theta$ above
    $x_{eq} = \beta / |\alpha|$, with its own constant $Z_g$:""",
    r"""Its mean payoff is still $G(1) - \theta (T - R) / \lambda$, which now starts from that of
    the mix:""",
)
def test_a_hawk_dove_density_has_the_same_mean_payoff(dilemmas):
    for game in (mls.Game(g.R, g.P, g.T, g.S) for g in dilemmas[:8]):
        lam = 3 * mls.threshold(game, 2)
        state = mls.steady_state(game, lam, 2)
        mean, _ = quad(lambda x, g=game, s=state: g.group_payoff(x) * s.pdf(x), *state.support())
        m = Maths(game, x_eq=state.support()[0], lam=lam, theta=2)
        assert game.kind == "HD"
        assert m(r"x_{eq} = \beta / |\alpha|")
        assert m("G(1) - G(x_{eq}) = (1 - x_{eq})(R - S)")
        assert m(r"T - R = -\alpha\,(1 - x_{eq})") and m(r"R - S = \gamma + \alpha - \beta")
        assert m(r"G(1) - \theta (T - R) / \lambda") == approx(mean, abs=1e-6)


@claim("In the Prisoner's Dilemma, lower $T$ towards $R$ and watch the threshold fall to zero.")
def test_the_threshold_falls_with_the_temptation(dilemmas):
    for game in dilemmas:
        least = [mls.threshold(replace(game, T=T), 2) for T in np.linspace(game.T, game.R, 5)]
        assert least == approx(np.linspace(least[0], 0, 5))


# Exercises


@claim(
    r"""With $\lambda^*_{PD} / \lambda = 1/2$, (2.19) gives $\langle G \rangle = (P + R)/2$: the
    population collects half of the gain from cooperating, whatever the game. Doubling $\theta$
    doubles the leak, and with it the threshold (2.15). The same $\lambda$ now sits exactly on the
    threshold, so cooperation is lost and the payoff is $P$."""
)
def test_twice_the_threshold_collects_half_of_the_gain(dilemmas):
    for game in dilemmas:
        least = mls.threshold(game, 2)
        payoff = mls.steady_state(game, 2 * least, 2).mean_payoff()
        m = Maths(game, {MEAN_PAYOFF: payoff})
        assert m(r"\langle G \rangle = (P + R)/2")
        assert mls.threshold(game, 4) == approx(2 * least)
        assert mls.steady_state(game, 2 * least, 4).mean_payoff() == approx(game.P)


@claim(
    """In a *donation game*, a cooperator pays a cost $c$ to give its partner a benefit $b > c$, and
    a defector does nothing.""",
    """The payoffs are $R = b - c$, $S = -c$, $T = b$ and $P = 0$. The incentive to defect is
    $T - R = c$, and the group's incentive to cooperate is $R - P = b - c$, so (2.15) gives""",
    r"""Here $\alpha = 0$ and $G(x) = (b - c)\, x$. Each cooperator adds the same amount to the
    group, so full cooperation is the best composition, and the ceiling $G(1)$ costs nothing.""",
)
def test_a_donation_game_has_a_threshold_and_no_shadow():
    for b, c in DONATIONS:
        game = donation(b, c)
        m = Maths(game, {r"\lambda^*_{PD}": mls.threshold(game, 3)}, b=b, c=c, theta=3, x=INSIDE)
        assert m("T - R = c") and m("R - P = b - c")
        assert m(r"\lambda^*_{PD} = \frac{\theta\, c}{b - c}")
        assert m(r"\alpha = 0") and m(r"G(x) = (b - c)\, x")
        assert game.optimum == 1
