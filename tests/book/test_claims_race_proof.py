"""The race in "Your own mechanism": its rule, its proposition, and each step of the proof.

The steps are followed on one stretch whose flow is known in closed form, and held to ``solve``.
"""

from functools import cache, partial
from types import SimpleNamespace

import numpy as np
import pytest
from maths import Maths
from scipy.integrate import quad, solve_ivp, trapezoid
from scipy.special import expit

import mls_lib as mls

claim, approx = partial(pytest.mark.claim, "your-mechanism"), pytest.approx
LEAK, THETA, FAR = 1.5, 2, 11  # at τ = ±FAR a group is within 1e-7 of an end
TAUS = np.linspace(-25, 60, 3401)
INSIDE = np.array([-1, 0.3, 2])
UNSTABLE_WINS, TIE, STABLE_WINS = 4, 1.5, 0.5  # values of λ


def payoff(x):
    """Hölder continuous at both ends, but not differentiable at 0."""
    return 3 * np.abs(x) ** 0.9 - x + 0.2


def position(tau):
    return expit(-LEAK * tau)


def flow(x):
    return -LEAK * x * (1 - x)


def start(x):
    return THETA * (1 - x) ** (THETA - 1)


@cache
def stretch(lam):
    """The proof's functions for the stretch from u = 1 to s = 0, with its names."""
    model = mls.Rates(lambda x: -LEAK, payoff)
    growth = {1: lam * payoff(1) - THETA * LEAK, 0: lam * payoff(0)}
    earned = solve_ivp(
        lambda tau, _: [lam * payoff(position(tau))],
        (-100, 100),
        [0],
        dense_output=True,
        rtol=1e-12,
        atol=1e-12,
        max_step=0.5,
        method="DOP853",
    ).sol

    def phi(tau):
        return earned(tau)[0] - earned(0)[0]

    def at_first(tau):
        """f₀ |v|, written so that nothing cancels near x = 1."""
        return THETA * LEAK * position(-tau) ** THETA * position(tau)

    def h(tau):
        return at_first(tau) * np.exp(-phi(tau))

    def rho(t, tau):
        return at_first(tau - t) * np.exp(phi(tau) - phi(tau - t))

    def psi(tau):
        return np.exp(phi(tau) - growth[1] * tau)

    names = {"lam": lam, "u": 1, "s": 0, "theta_u": THETA, "G": payoff, "v": flow, "g": growth.get}
    names |= {"x": position, "Phi": phi, "h": h, "psi": psi, "C": h(-30) * np.exp(-30 * growth[1])}
    maths = Maths(tolerance=1e-5, **names)
    return SimpleNamespace(model=model, rho=rho, maths=maths, growth=growth, **names)


def weight(proof, t, where=...):
    return trapezoid(proof.rho(t, TAUS)[where], TAUS[where])


@claim(
    r"""The logarithm of its distance from $u$ has the derivative $v(x) / (x - u)$, which tends to
    $v'(u)$ as $\tau \to -\infty$. So the distance vanishes exponentially. That derivative differs
    from its limit by at most a multiple of the distance, which is integrable, so
    $|x(\tau) - u| \sim A \exp(v'(u)\, \tau)$ for a positive constant $A$.""",
    r"""To be within $\varepsilon$ of $e$ at time $t$, a group must then have started within
    $\varepsilon \exp(-v'(e)\, t)$.""",
)
def test_a_group_leaves_a_simple_equilibrium_exponentially():
    maths = stretch(UNSTABLE_WINS).maths
    slope = Maths(y=lambda tau: np.log(1 - position(tau)), tau=INSIDE)(r"y'(\tau)")
    assert maths("v(x) / (x - u)", x=position(INSIDE)) == approx(slope)
    assert maths("v(x) / (x - u)", x=position(-FAR)) == approx(maths("v'(u)"))
    assert maths(r"|x(\tau) - u| \sim A \exp(v'(u)\, \tau)", tau=np.array([-FAR, -9]), A=1)
    began = maths(r"\varepsilon \exp(-v'(e)\, t)", varepsilon=position(FAR), e=1, t=3)
    assert began == approx(position(FAR + 3), rel=1e-5, abs=0)


@claim(
    r"Let $\Phi(\tau) = \lambda \int_0^\tau G(x(\sigma))\, d\sigma$.",
    r"""So $\Phi(\tau) - \lambda G(u)\, \tau$ converges as $\tau \to -\infty$, and
    $\Phi(\tau) - g(s)\, \tau$ as $\tau \to \infty$. A group that starts at $\sigma$ is at
    $\sigma + t$ at time $t$, with its weight multiplied by
    $\exp(\Phi(\sigma + t) - \Phi(\sigma))$. With $f_0$ and $v$ taken at $x(\tau)$, the density of
    weight in $\tau$ is therefore""",
    r"""By step 1 and the hypothesis on $f_0$, we have $h(\sigma) \sim C \exp(-g(u)\, \sigma)$ as
    $\sigma \to -\infty$, for a positive constant $C$.""",
    r"There $\Phi(\tau) - g(s)\, \tau$ is bounded.",
)
def test_the_solution_in_travel_time_is_that_of_solve():
    proof, t = stretch(UNSTABLE_WINS), 2
    maths, x = proof.maths, position(INSIDE)
    assert maths(r"\Phi(\tau) = \lambda \int_0^\tau G(x(\sigma))\, d\sigma", tau=INSIDE)
    far = np.array([20, 40])
    assert np.ptp(maths(r"\Phi(\tau) - \lambda G(u)\, \tau", tau=-far)) < 1e-8
    assert np.ptp(maths(r"\Phi(\tau) - g(s)\, \tau", tau=far)) < 1e-8

    def rates(_, state):
        return [flow(state[0]), proof.lam * payoff(state[0]) * state[1]]

    end, copies = solve_ivp(rates, (0, t), [position(-1), 1], rtol=1e-10, atol=1e-12).y[:, -1]
    assert position(maths(r"\sigma + t", sigma=-1, t=t)) == approx(end)
    assert maths(r"\exp(\Phi(\sigma + t) - \Phi(\sigma))", sigma=-1, t=t) == approx(copies)

    solved = mls.solve(proof.model, proof.lam, THETA, [t]).pdf(x)[0] * -flow(x) * weight(proof, t)
    assert maths(
        r"""\begin{aligned} \rho_t(\tau) &= \exp(\Phi(\tau))\, h(\tau - t) \\
        h(\tau) &= f_0\, |v| \exp(-\Phi(\tau)) \end{aligned}""",
        {r"\rho_t(\tau)": solved, "f_0": start(x), "v": flow(x)},
        tau=INSIDE,
        t=t,
    )
    ratio = Maths(tolerance=1e-5, h=proof.h, g=proof.g, C=proof.C, u=1, sigma=-far / 2 - 2)
    assert ratio(r"h(\sigma) \sim C \exp(-g(u)\, \sigma)")


@claim(
    r"""So their total weight lies between two positive multiples of $\exp(g(s)\, t)$, and at time
    $t$ they all have $\tau > t$.""",
    r"""These have $\tau \le t$. Let $\psi(\tau) = \exp(\Phi(\tau) - g(u)\, \tau)$. By step 2, the
    rescaled density $\exp(-g(u)\, t)\, \rho_t$ of these groups is at most $2 C \psi$, and tends to
    $C \psi$ at each $\tau$. Up to constant factors, $\psi$ behaves as
    $\exp(\theta_u v'(u)\, \tau)$ towards $u$, where it is always integrable, and as
    $\exp((g(s) - g(u))\, \tau)$ towards $s$.""",
    r"The stretch's weight is at most a multiple of $(1 + t) \exp(\max(g(u), g(s))\, t)$.",
    r"""At late times, the weight before any fixed $\tau$ is at most a multiple of
    $\exp(g(u)\, t)$.""",
    r"""If $g(u) > g(s)$, then $\psi$ is integrable, and the rescaled density of the whole stretch
    tends to $C \psi$ in $L^1$, by dominated convergence.""",
)
@pytest.mark.parametrize("lam", [UNSTABLE_WINS, TIE, STABLE_WINS])
def test_each_part_of_a_stretch_grows_at_the_rate_that_the_proof_gives(lam):
    proof, late = stretch(lam), np.array([20, 40])
    maths = proof.maths

    def is_constant(ratios):
        return ratios[1] / ratios[0] == approx(1, rel=1e-4)

    beyond = [weight(proof, t, TAUS > t + 1e-9) for t in late]
    assert is_constant(beyond / maths(r"\exp(g(s)\, t)", t=late))

    assert is_constant(proof.psi(-late) / maths(r"\exp(\theta_u v'(u)\, \tau)", tau=-late))
    assert is_constant(proof.psi(late) / maths(r"\exp((g(s) - g(u))\, \tau)", tau=late))
    limit, before = proof.C * proof.psi(TAUS), TAUS <= 20 - 3  # with the origin moved to -3
    rescaled = maths(r"\exp(-g(u)\, t)\, \rho_t", rho_t=proof.rho(20, TAUS), t=20)
    assert np.all((rescaled <= maths(r"2 C \psi", psi=proof.psi(TAUS)))[before])
    assert (rescaled / limit)[TAUS < 5] == approx(1)

    whole = np.array([weight(proof, t) for t in late])
    share = whole / maths(r"(1 + t) \exp(\max(g(u), g(s))\, t)", t=late)
    assert share[0] > 0
    assert share[1] / share[0] == approx(1 if lam == TIE else 21 / 41, rel=0.1)
    near = [weight(proof, t, TAUS < 1) for t in late]
    assert is_constant(near / maths(r"\exp(g(u)\, t)", t=late))
    converges = trapezoid(abs(rescaled - limit), TAUS) < 1e-6 * trapezoid(limit, TAUS)
    assert maths("g(u) > g(s)") == converges == (lam == UNSTABLE_WINS)


@claim(
    r"Divide all weights by $\exp(g t)$, with the winner's $g$.",
    r"""If the winner is unstable, the third fact gives each of its streams the density
    $C \psi / |v|$ in $x$. That is the density above, and its ratio to $f_0$ tends to 1 at $u$ from
    either side. Last, $\psi' = (\lambda G - g)\, \psi$ and $\psi$ vanishes at both ends, so the
    mean of $\lambda G$ over each stream is $g$.""",
    r"""The flux $J = v f$ in a stream obeys $J' = (\lambda G - g) f$, as in the model chapter. So,
    with $m$ any point of the stream, its density is""",
)
def test_the_limit_of_the_proof_is_the_density_of_the_race():
    proof, x = stretch(UNSTABLE_WINS), position(INSIDE)
    maths, g = proof.maths, proof.growth[1]
    path = mls.solve(proof.model, proof.lam, THETA, [30])

    def density(tau):
        return maths(r"C \psi / |v|", psi=proof.psi(tau), v=flow(position(tau)))

    total = weight(proof, 30) / maths(r"\exp(g t)", g=g, t=30)
    assert density(INSIDE) == approx(total * path.pdf(x)[0])
    assert density(-FAR) == approx(start(position(-FAR)), rel=1e-5, abs=0)
    assert maths(r"\psi' = (\lambda G - g)\, \psi", x=INSIDE, G=payoff(x), g=g)
    assert proof.lam * path.mean_payoff()[0] == approx(g)

    def f(x):
        return path.pdf(x)[0]

    stream = Maths(x=x, m=0.5, lam=proof.lam, g=g, G=payoff, v=flow, f=f, tolerance=1e-4)
    assert stream(r"f(x) \propto \frac{1}{|v(x)|} \exp \int_m^x \frac{\lambda G(y) - g}{v(y)}\, dy")
    assert stream(r"J' = (\lambda G - g) f", J=lambda x: flow(x) * f(x))


def hill(x):
    return 1 - 3 * (x - 0.45) ** 2


@claim(
    r"""The [race](model.md#a-race) of the model chapter extends to them, if every equilibrium $e$
    of the flow $v(x) = x (1 - x)\, a(x)$ is let in as a runner.""",
    r"""The share that did goes as that distance to a power $\theta_e$, which is $\theta$ at
    $x = 1$, and 1 wherever the initial density is positive and continuous.""",
    r"""$v$ has two continuous derivatives, $G$ is Hölder continuous, and $v'(e) \neq 0$ at every
    equilibrium $e$.""",
    r"""Beside each unstable equilibrium $u$, the ratio $f_0(x) / |x - u|^{\theta_u - 1}$ has a
    finite, positive limit from each side, with one positive exponent $\theta_u$ for both.""",
    "One equilibrium has a greater $g$ than every other.",
    r"""Then $\lambda \langle G \rangle$ tends to that $g$. If the winner is stable, the population
    converges weakly to a point mass there. If it is unstable, the population converges in $L^1$ to
    the density above, on the one or two streams that leave it. Two streams are scaled so that
    $f / f_0$ has the same limit on both sides of the winner.""",
)
@pytest.mark.parametrize(("exponent", "step"), [(1, 1), (1, 3), (2, 0.4)])
def test_two_streams_share_the_population_as_the_start_says(exponent, step):
    u, lam, model = 0.4, 5, mls.Rates(lambda x: x - 0.4, hill)

    def v(x):
        return x * (1 - x) * (x - u)

    def initial(x):
        return np.abs(x - u) ** (exponent - 1) * np.where(x < u, 1, step) * (1 + x)

    maths = Maths(v=v, a=model.advantage, f_0=initial, u=u, theta_u=exponent)
    assert maths(r"v(x) = x (1 - x)\, a(x)", x=np.array([0.2, 0.7]))
    assert maths(r"v'(e) \neq 0", e=np.array([point.x for point in model.equilibria]))
    beside = u + np.array([-1e-6, 1e-6])
    limits = maths(r"f_0(x) / |x - u|^{\theta_u - 1}", x=beside)
    assert limits == approx([1 + u, step * (1 + u)], rel=1e-5)
    g = lam * hill(u) - exponent * maths("v'(u)")

    def stream(x):
        """The race's density, scaled to be |x - u|^(θ_u - 1) beside u."""
        rest = quad(lambda y: (lam * hill(y) - g) / v(y) - exponent / (y - u), u, x, epsabs=1e-7)
        return abs(x - u) ** exponent * np.exp(rest[0]) / abs(v(x))

    masses = limits * [quad(stream, *ends, epsrel=1e-6)[0] for ends in ((0, u), (u, 1))]
    path = mls.solve(model, lam, times=[150], initial=initial)
    assert lam * path.mean_payoff()[0] == approx(g)
    assert path.cdf([u])[0, 0] == approx(masses[0] / masses.sum(), rel=1e-5)
    left, right = maths("f / f_0", f=path.pdf(beside)[0], x=beside)
    assert left == approx(right, rel=1e-3)
    assert mls.solve(model, 0.1, times=[2000], initial=initial).mean()[0] == approx(0, abs=1e-8)


@claim(
    """An unstable winner feeds a stream on each side, as far as the next equilibrium, provided that
    both sides leak at the same rate. If they do not, as at a kink in $v$, only the side that leaks
    more slowly is fed.""",
)
@pytest.mark.parametrize(("below", "above", "fed"), [(1, 3, (0, 0.4)), (3, 1, (0.4, 1))])
def test_at_a_kink_only_the_slower_side_is_fed(below, above, fed):
    model = mls.Rates(lambda x: np.where(x < 0.4, below, above) * (x - 0.4), hill)
    assert mls.steady_state(model, 5, 2).support() == approx(fed)
    assert np.diff(mls.solve(model, 5, 2, [60]).cdf(fed)[0]) == approx(1)


def test_the_stag_hunts_density_in_the_errata_is_reached_only_without_groups_above_the_mix():
    game, x = mls.Game(3, 0, 2, 1), np.array([0.1, 0.3, 0.49])
    below = mls.solve(game, 4, times=[60], initial=lambda x: 1.0 * (x < 0.5))
    ratio = below.pdf(x)[0] / (x**0.5 * (1 - x) ** -7.5)
    assert ratio == approx(ratio[0])
    assert mls.solve(game, 4, 2, [60]).mean()[0] == approx(1)
