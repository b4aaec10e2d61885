"""The paper's results as it prints them, with its errata applied.

Each function bears the number of its equation. It reads a game's four payoffs R, S, T and P, and
uses nothing else of this library, so that the two can check each other. Where a formula does not
hold it raises `NotApplicable`, and where plain floating point cannot give it, `ArithmeticError`.

Decimals are rounded as they are stored, so 1.1 + 0.6 − 1.7 is not quite 0. One rule undoes that:
what differs only by the rounding of the payoffs is equal.

>>> import mls_lib as mls
>>> game = mls.Game(R=0.5, S=-1, T=2.5, P=0)
>>> threshold_pd(game, theta=2), mls.threshold(game, theta=2)
(8.0, 8.0)
"""

import inspect
import reprlib
from collections.abc import Callable
from decimal import Decimal
from functools import wraps
from math import inf, isfinite, sqrt, ulp
from numbers import Real
from typing import Any, NamedTuple, ParamSpec, Protocol, TypeVar

import numpy as np
from scipy.special import expit, log_expit, logsumexp, xlogy

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class Payoffs(Protocol):
    """The payoff matrix (2.1). A `Game` is one."""

    @property
    def R(self) -> float: ...
    @property
    def S(self) -> float: ...
    @property
    def T(self) -> float: ...
    @property
    def P(self) -> float: ...


class NotApplicable(ValueError):
    """The arguments break a condition under which the paper derives the formula."""

    @property
    def condition(self) -> str:
        """The condition alone, such as "(2.21) needs α ≠ 0"."""
        return str(self).partition(", got ")[0]


def _formula(formula: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Give a formula plain floats, and refuse an argument of the wrong kind by its name."""
    signature = inspect.signature(formula)

    @wraps(formula)
    def in_floats(*args: Any, **kwargs: Any) -> _Result:
        if kwargs or len(args) != len(signature.parameters):
            args = signature.bind(*args, **kwargs).args
        return formula(*map(_argument, signature.parameters, args))  # type: ignore[call-arg]

    return in_floats


# Section 2: the model


@_formula
def shorthand(game: Payoffs) -> tuple[float, float, float]:
    """The α, β and γ of (2.8)."""
    R, S, T, P = game.R, game.S, game.T, game.P
    alpha, beta, gamma = R - S - T + P, S - P, S + T - 2 * P
    return _tidy(game, alpha), beta, _tidy(game, gamma)


@_formula
def group_payoff(game: Payoffs, x: Any) -> Any:
    """(2.9): G(x), the average payoff in a group with a fraction x of cooperators."""
    _need(np.all((x >= 0) & (x <= 1)), "(2.9) needs 0 ≤ x ≤ 1", x=x)
    alpha, _, gamma = shorthand(game)
    return game.P + gamma * x + alpha * x**2


@_formula
def optimum(game: Payoffs) -> float:
    """(2.10): x*, the composition at which a group earns most."""
    _need(game.R > game.P, "(2.10) needs R > P", game=game)
    alpha, _, gamma = shorthand(game)
    if _tidy(game, gamma + 2 * alpha) < 0:
        return gamma / (-2 * alpha)
    return 1.0


@_formula
def equilibrium(game: Payoffs) -> float:
    """(2.12): x_eq, where both types earn the same; it may lie outside [0, 1]."""
    alpha, beta, _ = shorthand(game)
    _need(alpha != 0, "(2.12) needs α ≠ 0", game=game)
    return beta / -alpha


@_formula
def threshold_pd(game: Payoffs, theta: float) -> float:
    """(2.15): λ*_PD, above which cooperation lasts in a Prisoner's Dilemma."""
    _need(game.T > game.R > game.P > game.S, "(2.15) needs T > R > P > S", game=game)
    _need(0 < theta < inf, "(2.15) needs θ > 0", theta=theta)
    alpha, beta, gamma = shorthand(game)
    return -(beta + alpha) * theta / (gamma + alpha)


@_formula
def threshold_hd(game: Payoffs, theta: float) -> float:
    """(2.17): λ*_HD, above which groups rise above the mix of a Hawk–Dove game."""
    _need(game.T > game.R > game.S > game.P, "(2.17) needs T > R > S > P", game=game)
    _need(0 < theta < inf, "(2.17) needs θ > 0", theta=theta)
    alpha, beta, gamma = shorthand(game)
    return -alpha * theta / (gamma + alpha - beta)


@_formula
def density_pd(game: Payoffs, x: Any, lam: float, theta: float) -> Any:
    """(2.14): the steady density ``x^a (1 − x)^(θ − 1) (|β| − αx)^b / Z_f``."""
    side = _side(game, lam, threshold_pd(game, theta), theta)
    _need(side > 0 and lam < inf, "(2.14) needs λ > λ*_PD", lam=lam)
    alpha, beta, gamma = shorthand(game)
    a = (lam * (gamma + alpha) - (abs(beta) - alpha) * theta) / abs(beta) - 1
    b = -(lam * (gamma + alpha + abs(beta)) + alpha * theta) / abs(beta) - 1
    return _normalised(
        x, 0, _power(game, a, lam, theta), theta - 1, lambda x: abs(beta) - alpha * x, b
    )


@_formula
def density_hd(game: Payoffs, x: Any, lam: float, theta: float) -> Any:
    """(2.16): the steady density ``x^a (1 − x)^(θ − 1) (|α|x − β)^b / Z_g``."""
    side = _side(game, lam, threshold_hd(game, theta), theta)
    _need(side > 0 and lam < inf, "(2.16) needs λ > λ*_HD", lam=lam)
    alpha, beta, gamma = shorthand(game)
    a = (lam * (abs(alpha) - gamma) + (abs(alpha) - beta) * theta) / beta - 1
    b = (lam * (gamma - abs(alpha) - beta) - abs(alpha) * theta) / beta - 1
    return _normalised(x, beta / abs(alpha), _power(game, b, lam, theta), theta - 1, lambda x: x, a)


@_formula
def steady_payoff(game: Payoffs, lam: float, theta: float) -> float:
    """(2.18): ⟨G⟩, the mean payoff of either steady density."""
    _need(point_mass(game, lam, theta) is None, "(2.18) needs a density", lam=lam)
    alpha, beta, gamma = shorthand(game)
    return game.P + gamma + alpha + (beta + alpha) * theta / lam


@_formula
def peak(game: Payoffs, lam: float, theta: float) -> float:
    """(2.21): the composition at which a bounded density is highest."""
    _need(theta >= 1, "(2.21) needs θ ≥ 1", theta=theta)
    _need_a_peak(game, lam, theta)
    alpha, beta, gamma = shorthand(game)
    B = lam * gamma - 2 * (alpha - beta)
    K = lam * (gamma + alpha) + (beta + alpha) * theta + beta
    root = sqrt(max(B**2 + 4 * K * (3 + lam) * alpha, 0))
    x = (
        (B - root) / (-2 * (3 + lam) * alpha)
        if B <= 0
        else 2 * K / (B + root)  # the same, and holds as α → 0
    )
    return min(max(0.0, x), 1.0)  # only rounding takes it outside


@_formula
def mode_pd(game: Payoffs, lam: float, theta: float) -> float:
    """(2.22): the commonest composition in a Prisoner's Dilemma."""
    _need(theta >= 1, "(2.22) needs θ ≥ 1", theta=theta)
    _need(lam >= 0, "(2.22) needs λ ≥ 0", lam=lam)
    alpha, beta, gamma = shorthand(game)
    bound = threshold_pd(game, theta) + abs(beta) / (gamma + alpha)
    side = _side(game, lam, bound, theta)
    # At the bound itself the density is finite, and if α > 0 it may rise.
    if side < 0 or (side == 0 and alpha <= 0):
        return 0.0
    return peak(game, lam, theta)


@_formula
def mode_hd(game: Payoffs, lam: float, theta: float) -> float:
    """(2.23): the commonest composition in a Hawk–Dove game."""
    _need(theta >= 1, "(2.23) needs θ ≥ 1", theta=theta)
    _need(lam >= 0, "(2.23) needs λ ≥ 0", lam=lam)
    alpha, beta, gamma = shorthand(game)
    bound = threshold_hd(game, theta) + beta / (gamma + alpha - beta)
    if _side(game, lam, bound, theta) <= 0:
        return equilibrium(game)
    return peak(game, lam, theta)


@_formula
def mode_limit(game: Payoffs, theta: float) -> float:
    """(2.24): the commonest composition of either density as λ → ∞."""
    _need(point_mass(game, inf, theta) is None, "(2.24) needs a density", game=game)
    _need(theta >= 1, "(2.24) needs θ ≥ 1", theta=theta)
    alpha, _, gamma = shorthand(game)
    if _tidy(game, gamma + 2 * alpha) < 0:
        return (gamma + alpha) / -alpha
    return 1.0


# Theorem 2.2 chooses among those formulas


@_formula
def point_mass(game: Payoffs, lam: float, theta: float) -> float | None:
    """Theorem 2.2: where all groups end up, or None if they end in a density."""
    R, S, T, P = game.R, game.S, game.T, game.P
    _need(R > P, "Theorem 2.2 needs R > P", game=game)
    _need(lam >= 0 and theta > 0, "Theorem 2.2 needs λ ≥ 0 and θ > 0", lam=lam, theta=theta)
    if R >= T:  # full cooperation does not leak
        _need(lam > 0, "Theorem 2.2 needs λ > 0 if R > T or R = T", lam=lam)
        return 1.0
    if S >= R:  # anti-coordination
        return equilibrium(game)
    if _side(game, lam, _threshold(game, theta), theta) > 0:
        return None
    return equilibrium(game) if S > P else 0.0


@_formula
def density(game: Payoffs, x: Any, lam: float, theta: float) -> Any:
    """The steady density: (2.14) or (2.16), whichever the game calls for."""
    return (density_hd if game.S > game.P else density_pd)(game, x, lam, theta)


@_formula
def mean_payoff(game: Payoffs, lam: float, theta: float) -> float:
    """The long-time mean payoff: G at the point mass, or else (2.18)."""
    x = point_mass(game, lam, theta)
    return steady_payoff(game, lam, theta) if x is None else group_payoff(game, x)


@_formula
def mode(game: Payoffs, lam: float, theta: float) -> float:
    """The commonest composition: the point mass, or else (2.22) to (2.24)."""
    if (x := point_mass(game, lam, theta)) is not None:
        return x
    if lam == inf:
        return mode_limit(game, theta)
    if game.S == game.P:  # where (2.22) and (2.23) meet
        return peak(game, lam, theta)
    return (mode_hd if game.S > game.P else mode_pd)(game, lam, theta)


# Section 3: assortment. From here on, the game is the Prisoner's Dilemma before any mechanism.


@_formula
def equilibrium_r(game: Payoffs, r: float) -> float:
    """(3.4): the composition at which both types earn the same."""
    alpha, beta, gamma = _dilemma(game, r=r)
    _need(alpha != 0 and r < 1, "(3.4) needs α ≠ 0 and r < 1", game=game, r=r)
    return -beta / alpha + r / (1 - r) * (gamma + alpha) / -alpha


@_formula
def r_W_s(game: Payoffs) -> float:
    """(3.5): the assortment beyond which rare cooperators invade a group."""
    alpha, beta, gamma = _dilemma(game)
    return -beta / (-beta + gamma + alpha)


@_formula
def r_W_a(game: Payoffs) -> float:
    """(3.6): the assortment beyond which rare defectors are repelled."""
    alpha, beta, gamma = _dilemma(game)
    return -(alpha + beta) / (gamma - beta)


@_formula
def optimum_r(game: Payoffs, r: float) -> float:
    """(3.9): the composition at which a group earns most."""
    alpha, _, gamma = _dilemma(game, r=r)
    if optimum(game) == 1 or _side(game, r, r_B(game)) >= 0:
        return 1.0
    return (gamma + r / (1 - r) * (gamma + alpha)) / (-2 * alpha)


@_formula
def r_B(game: Payoffs) -> float:
    """(3.10): the assortment from which full cooperation is the optimum."""
    alpha, _, gamma = _dilemma(game)
    slope = _tidy(game, gamma + 2 * alpha)
    _need(slope < 0, "(3.10) needs γ + 2α < 0", game=game)
    return (gamma + 2 * alpha) / alpha


@_formula
def threshold_r(game: Payoffs, r: float, theta: float) -> float:
    """(U2): the threshold, while the game remains a Prisoner's Dilemma."""
    alpha, beta, gamma = _dilemma(game, theta, r=r)
    side = _side(game, r, min(r_W_s(game), r_W_a(game)))
    _need(side <= 0, "(U2) needs r ≤ r_W^s, r_W^a", r=r)
    bracket = _tidy(game, -(beta + alpha) + (beta - gamma) * r)
    return bracket * theta / (gamma + alpha)


@_formula
def payoff_r(game: Payoffs, r: float, lam: float, theta: float) -> float:
    """(U1): the mean payoff above that threshold."""
    alpha, beta, gamma = _dilemma(game)
    side = _side(game, lam, threshold_r(game, r, theta), theta)
    _need(side > 0, "(U1) needs λ > λ*_r", lam=lam)
    bracket = alpha + beta + r * (gamma - beta)
    return game.P + gamma + alpha + bracket * theta / lam


# Section 4: other-regarding preference


@_formula
def F_W_s(game: Payoffs) -> float:
    """(4.4): the regard beyond which rare cooperators invade a group."""
    _, beta, gamma = _dilemma(game)
    return -beta / (gamma - beta)


@_formula
def F_W_a(game: Payoffs) -> float:
    """(4.5): the regard beyond which rare defectors are repelled."""
    alpha, beta, gamma = _dilemma(game)
    return -(beta + alpha) / (gamma + alpha - beta)


@_formula
def equilibrium_F(game: Payoffs, F: float) -> float:
    """(4.6): the composition at which both types earn the same."""
    alpha, beta, gamma = _dilemma(game, F=F)
    _need(alpha != 0, "(4.6) needs α ≠ 0", game=game)
    return beta / -alpha + F / (1 + F) * (gamma - 2 * beta) / -alpha


@_formula
def F_W_AC(game: Payoffs) -> float:
    """(4.10): the regard beyond which the stable mix outearns full cooperation."""
    alpha, beta, gamma = _dilemma(game)
    slope = _tidy(game, gamma + 2 * alpha)
    _need(slope < 0, "(4.10) needs γ + 2α < 0", game=game)
    return (gamma + alpha - beta) / -(beta + alpha)


@_formula
def threshold_F(game: Payoffs, F: float, theta: float) -> float:
    """(4.12): the threshold, while the game remains a Prisoner's Dilemma."""
    alpha, beta, gamma = _dilemma(game, theta, F=F)
    side = _side(game, F, min(F_W_s(game), F_W_a(game)))
    _need(side <= 0, "(4.12) needs F ≤ F_W^s, F_W^a", F=F)
    bracket = beta + alpha + F / (1 + F) * (gamma - 2 * beta)
    return _tidy(game, -bracket) * theta / (gamma + alpha)


@_formula
def payoff_F(game: Payoffs, F: float, lam: float, theta: float) -> float:
    """(4.13), corrected: the mean payoff above that threshold."""
    alpha, beta, gamma = _dilemma(game)
    side = _side(game, lam, threshold_F(game, F, theta), theta)
    _need(side > 0, "(4.13) needs λ > λ*_F", lam=lam)
    bracket = beta + alpha + F / (1 + F) * (gamma - 2 * beta)
    return game.P + gamma + alpha + bracket * theta / lam


# Section 5: indirect and direct reciprocity


@_formula
def q_WG(game: Payoffs) -> float:
    """(5.4): the recognition beyond which rare defectors are repelled."""
    alpha, beta, gamma = _dilemma(game)
    return -(beta + alpha) / (gamma - beta)


@_formula
def equilibrium_q(game: Payoffs, q: float) -> float:
    """(5.5): the composition at which both types earn the same."""
    alpha, beta, gamma = _dilemma(game, q=q)
    alpha_q = _tidy(game, alpha + q * gamma)
    _need(alpha_q != 0, "(5.5) needs α + qγ ≠ 0", q=q)
    return -(1 - q) * beta / alpha_q


@_formula
def q_BG(game: Payoffs) -> float:
    """(5.7): the recognition from which full cooperation is the optimum."""
    alpha, _, gamma = _dilemma(game)
    slope = _tidy(game, gamma + 2 * alpha)
    _need(slope < 0, "(5.7) needs γ + 2α < 0", game=game)
    return -2 * alpha / gamma - 1


@_formula
def optimum_q(game: Payoffs, q: float) -> float:
    """(5.8): the composition at which a group earns most."""
    alpha, _, gamma = _dilemma(game, q=q)
    if optimum(game) == 1 or _side(game, q, q_BG(game)) >= 0:
        return 1.0
    return (1 - q) * gamma / (-2 * (alpha + q * gamma))


@_formula
def threshold_q(game: Payoffs, q: float, theta: float) -> float:
    """(5.9): the threshold, while the game remains a Prisoner's Dilemma."""
    alpha, beta, gamma = _dilemma(game, theta, q=q)
    _need(_side(game, q, q_WG(game)) <= 0, "(5.9) needs q ≤ q_WG", q=q)
    bracket = _tidy(game, -(beta + alpha) - q * (gamma - beta))
    return theta / (gamma + alpha) * bracket


@_formula
def payoff_q(game: Payoffs, q: float, lam: float, theta: float) -> float:
    """(U5), corrected: the mean payoff above that threshold."""
    alpha, beta, gamma = _dilemma(game)
    side = _side(game, lam, threshold_q(game, q, theta), theta)
    _need(side > 0, "(U5) needs λ > λ*_q", lam=lam)
    bracket = alpha + beta + q * (gamma - beta)
    return game.P + gamma + alpha + bracket * theta / lam


@_formula
def delta_W(game: Payoffs) -> float:
    """(5.14): the chance of another round beyond which rare defectors are repelled."""
    alpha, beta, gamma = _dilemma(game)
    return -(alpha + beta) / (gamma - beta)


@_formula
def threshold_delta(game: Payoffs, delta: float, theta: float) -> float:
    """(5.17), corrected: the threshold, while the game remains a Prisoner's Dilemma."""
    alpha, beta, gamma = _dilemma(game, theta, delta=delta)
    side = _side(game, delta, delta_W(game))
    _need(side <= 0, "(5.17) needs δ ≤ δ_W", delta=delta)
    bracket = beta + alpha / (1 - delta) + delta / (1 - delta) * gamma
    return _tidy(game, -(1 - delta) * bracket) * theta / (gamma + alpha)


@_formula
def payoff_delta(game: Payoffs, delta: float, lam: float, theta: float) -> float:
    """(5.18), corrected: the mean payoff above that threshold, over all rounds."""
    alpha, beta, gamma = _dilemma(game)
    side = _side(game, lam, threshold_delta(game, delta, theta), theta)
    _need(side > 0, "(5.18) needs λ > λ*_δ", lam=lam)
    bracket = beta + alpha / (1 - delta) + delta / (1 - delta) * gamma
    return (game.P + gamma + alpha) / (1 - delta) + theta / lam * bracket


# What the paper leaves to the reader: a formula's conditions, and the constants Z_f and Z_g


def _need(holds: Any, condition: str, **given: Any) -> None:
    if not holds:
        values = ", ".join(f"{name} = {value!r}" for name, value in given.items())
        raise NotApplicable(f"{condition}, got {values}")


def _dilemma(game: Payoffs, theta: float = 1, **strengths: float) -> tuple[float, float, float]:
    """The shorthand of a game to which a mechanism of this strength can be applied."""
    _need(game.T > game.R > game.P > game.S, "Sections 3 to 5 need T > R > P > S", game=game)
    _need(0 < theta < inf, "A threshold needs θ > 0", theta=theta)
    _need(all(0 <= s <= 1 for s in strengths.values()), "A strength is in [0, 1]", **strengths)
    return shorthand(game)


def _threshold(game: Payoffs, theta: float) -> float:
    """(2.15) or (2.17), whichever the game calls for."""
    if game.S == game.P:  # where the two meet
        return (game.T - game.R) * theta / (game.R - game.P)
    return (threshold_hd if game.S > game.P else threshold_pd)(game, theta)


def _need_a_peak(game: Payoffs, lam: float, theta: float) -> None:
    """There is one from the bound of (2.22) or (2.23) onwards, unless the density is uniform."""
    _need(lam < inf and point_mass(game, lam, theta) is None, "(2.21) needs a density", lam=lam)
    alpha, beta, gamma = shorthand(game)
    bound = _threshold(game, theta) + abs(beta) / (gamma + alpha - max(beta, 0))
    side = _side(game, lam, bound, theta)
    _need(side >= 0, "(2.21) needs a bounded density", lam=lam)
    _need((side, alpha, theta) != (0, 0, 1), "(2.21) needs a density that is not flat", lam=lam)


@np.errstate(over="ignore", under="ignore")
def _normalised(x: Any, low: float, p: float, q: float, factor: Callable, power: float) -> Any:
    """(x − low)^p (1 − x)^q factor(x)^power on [low, 1], divided by its area.

    It works in logarithms, since the powers of Figure 4.2 overflow a float.
    """
    _need(not np.isnan(x).any(), "A density needs a number x", x=x)
    # With (y − low)/(1 − low) = expit(sinh t), the integrand dies away fast at both ends, even
    # where the density diverges, and a plain sum over t converges.
    t, step = np.linspace(-30, 30, 60_001, retstep=True)
    u, width = np.sinh(t), 1 - low
    terms = (p + 1) * log_expit(u) + (q + 1) * log_expit(-u) + np.log(np.cosh(t) * step)
    terms += xlogy(power, factor(low + width * expit(u)))
    log_area = logsumexp(terms)
    coarseness = abs(logsumexp(terms[::2], b=2) - log_area)
    tails = np.exp(terms[[0, -1]] - log_area).sum()
    rounding = np.finfo(float).eps * (abs(p) + abs(power))
    if not coarseness + tails + rounding < 1e-9:
        raise FloatingPointError(f"the area under powers of {p:g}, {q:g} and {power:g} is lost")

    y = np.clip(x, low, 1)
    log_height = xlogy(p, (y - low) / width) + xlogy(q, (1 - y) / width) + xlogy(power, factor(y))
    return np.where(x == y, np.exp(log_height - log_area) / width, 0.0)[()]


# No mathematics is left: only the rule for rounding, and the reading of arguments.


def _rounding(game: Payoffs) -> float:
    """More than a sum of a few payoffs can be off by, even after a mechanism's arithmetic."""
    return 16 * ulp(1) * max(abs(game.R), abs(game.S), abs(game.T), abs(game.P))


def _tidy(game: Payoffs, total: float) -> float:
    """A sum of payoffs, or 0 if it is zero but for rounding."""
    return total if abs(total) > _rounding(game) else 0.0


def _power(game: Payoffs, power: float, lam: float, theta: float) -> float:
    """A density's power at its lower end, or 0 if it has a finite height there but for rounding."""
    return power if _tidy(game, power * (game.S - game.P) / (lam + theta)) else 0.0


def _side(game: Payoffs, value: float, critical: float, theta: float = 1) -> int:
    """−1, 0 or 1, as a λ or a strength lies below, at or above a critical value.

    Each critical value is a ratio of two sums of payoffs, of which the upper may carry a factor θ.
    """
    rounding = _rounding(game) * (theta + critical) / (game.R - max(game.S, game.P))
    return int(value > critical + rounding) - int(value < critical - rounding)


class _Matrix(NamedTuple):
    R: float
    S: float
    T: float
    P: float

    def __repr__(self) -> str:
        return "Game(R={}, S={}, T={}, P={})".format(*self)


def _matrix(game: Any) -> _Matrix:
    """The payoffs as floats, with any that differ only by rounding made equal."""
    if not all(hasattr(game, name) for name in "RSTP"):
        raise _wrong_kind("game", "a Game, or have its payoffs R, S, T and P", game)
    given = _Matrix(*(_argument(f"game.{name}", getattr(game, name)) for name in "RSTP"))
    _need(all(map(isfinite, given)), "(2.1) needs finite payoffs", game=given)
    rounding = _rounding(given)

    def tied(payoff: float) -> float:
        return next(p for p in (given.P, given.R, given.S, given.T) if abs(p - payoff) <= rounding)

    return _Matrix(*map(tied, given))


def _argument(name: str, value: Any) -> Any:
    if name == "game":
        return value if isinstance(value, _Matrix) else _matrix(value)
    if isinstance(value, float):  # the commonest by far, and a figure's check makes many calls
        return float(value)
    numbers = np.asarray(value, dtype=object)
    are_real = (isinstance(each, Real | Decimal) for each in numbers.flat)
    if (numbers.ndim and name != "x") or not all(are_real):
        raise _wrong_kind(name, "real numbers" if name == "x" else "one real number", value)
    return numbers.astype(float) if numbers.ndim else float(numbers.item())


def _wrong_kind(name: str, allowed: str, value: Any) -> TypeError:
    return TypeError(f"{name} must be {allowed}, got {reprlib.repr(value)}")
