"""Theorem 2.2: the threshold and the long-time state of any game."""

import math
from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from ._checks import AccuracyError, Array, array, number
from ._flow import Leg, log_slope, logit
from ._quadrature import Integral, spread
from ._series import Series
from ._shapes import GameShape, RatesShape, tug_of_war
from .game import Game
from .rates import Model, check_model


class SteadyState(ABC):
    """The long-time distribution of groups over x. It reads like a frozen scipy distribution."""

    is_point_mass: bool  #: Whether all groups end at one composition.

    def __init__(self, support: tuple[float, float], payoff: float) -> None:
        self._support, self._payoff = support, float(payoff)

    def support(self) -> tuple[float, float]:
        """The least and the greatest composition; for a point mass, its position twice."""
        return self._support

    def mean_payoff(self) -> float:
        """The mean of G, which for a density is G(1) − θ(π_D(1) − π_C(1))/λ by (2.18)."""
        return self._payoff

    @abstractmethod
    def pdf(self, x: ArrayLike) -> Any:
        """The density (2.14) or (2.16); inf at a point mass, and at an end where it diverges."""

    @abstractmethod
    def cdf(self, x: ArrayLike) -> Any:
        """The share of groups with at most a fraction x of cooperators."""

    @abstractmethod
    def mean(self) -> float:
        """The fraction of cooperators in the whole population."""

    @abstractmethod
    def mode(self) -> float:
        """Where the density is highest, (2.21) to (2.24).

        An end at which the density diverges is the mode; for θ < 1, x = 1 is such an end. If both
        diverge, it is the end with the stronger divergence, and the lower one in a tie.
        """

    def __repr__(self) -> str:
        low, high = self._support
        shape = (
            f"point mass at {low:g}" if self.is_point_mass else f"density on [{low:g}, {high:g}]"
        )
        return f"<SteadyState: {shape}, mean payoff {self._payoff:g}>"


class _PointMass(SteadyState):
    is_point_mass = True

    def __init__(self, model: Model, x: float) -> None:
        super().__init__((x, x), model.group_payoff(x))

    def pdf(self, x: ArrayLike) -> Any:
        return np.where(array("x", x) == self.mean(), math.inf, 0.0)[()]

    def cdf(self, x: ArrayLike) -> Any:
        return (array("x", x) >= self.mean()).astype(float)

    def mean(self) -> float:
        return self._support[0]

    def mode(self) -> float:
        return self._support[0]


class _Density(SteadyState):
    is_point_mass = False

    def __init__(self, model: Model, lam: float, theta: float, least: float) -> None:
        self._low, self._lam = model._pattern[0][-2], lam
        payoff = model.group_payoff(1.0) + theta * model.advantage(1.0) / lam
        super().__init__((self._low, 1.0), payoff)
        self._shape: GameShape | RatesShape = (
            GameShape(model, lam, theta)
            if isinstance(model, Game)
            else RatesShape(model, lam, theta, least)
        )
        # Near each end, the density goes as the distance to it to the power (exponent − 1).
        self._exponents = [1.0 if abs(e - 1) < 1e-12 else e for e in (self._shape.exponent, theta)]

    @cached_property
    def _integral(self) -> Integral:
        edges, noise = self._shape.panels()
        if noise > 1e-6:
            raise AccuracyError(f"lam = {self._lam:g} is too large to resolve; use lam=math.inf")

        def integrand(v: Array) -> Array:
            return np.array([self._shape.log_density(v), expit(v)])

        return Integral(integrand, spread(edges, *self._exponents), noise)

    def _log_height(self, v: Array) -> Array:
        return self._shape.log_density(v) - log_slope(v) - math.log(1 - self._low)

    @np.errstate(under="ignore", over="ignore")
    def pdf(self, x: ArrayLike) -> Any:
        x = array("x", x)
        height = np.exp(self._log_height(logit(x, self._low, 1, 800)) - self._integral.log_mass)
        for end, exponent in zip(self._support, self._exponents, strict=True):
            if exponent != 1:
                height = np.where(x == end, 0.0 if exponent > 1 else math.inf, height)
        return np.where((x < self._low) | (x > 1), 0.0, height)[()]

    @np.errstate(under="ignore")
    def cdf(self, x: ArrayLike) -> Any:
        x = array("x", x)
        inside = self._integral.cdf(logit(x, self._low, 1, 800))
        return np.select([x <= self._low, x >= 1], [0.0, 1.0], inside)[()]

    @np.errstate(under="ignore")
    def mean(self) -> float:
        return float(self._low + (1 - self._low) * self._integral.means[0])

    @np.errstate(under="ignore")
    def mode(self) -> float:
        if min(self._exponents) < 1:
            return self._low if self._exponents[0] <= self._exponents[1] else 1.0
        v = np.array([-800, 800, *self._shape.peaks()])
        # Next to an end, rounding can raise a false peak; the end wins such a tie.
        height = self._log_height(v) + 1e-10 * (np.abs(v) == 800)
        return float(self._low + (1 - self._low) * expit(v[height.argmax()]))


def _require_theorem(game: Model) -> None:
    """Refuse the models whose long-time state is not settled by λ and θ."""
    check_model(game)
    points, flow = game._pattern[0], game.flow
    if game._surplus(0.0) <= 0:
        problem = "R ≤ P" if isinstance(game, Game) else "G(1) ≤ G(0)"
    elif isinstance(game, Game):
        return
    elif flow == "other":
        problem = "several interior equilibria, or one that attracts from one side only"
    elif flow == "bistability" and game._surplus(points[1]) <= 0:
        problem = "an unstable equilibrium whose G is at least G(1)"
    elif flow == "coexistence" and game._surplus(points[1]) > game._surplus(0.0):
        problem = "a stable equilibrium whose G is below G(0)"
    elif flow == "neutral" and game.optimum < 1:
        problem = "no flow within groups, and its highest G below x = 1"
    else:
        return
    raise ValueError(
        f"game = {game!r} has {problem}, so no theorem gives its long-time state; use solve"
    )


def threshold(game: Model, theta: float) -> float:
    """λ*, above which the long-time state is a density: (2.15), or (2.17) for a stable mix.

    It is 0 where any λ > 0 gives full cooperation, and inf where no λ gives a density.

    >>> threshold(Game(R=0.5, S=-1, T=2.5, P=0), theta=2)
    8.0
    """
    _require_theorem(game)
    theta = number("theta", theta, "(0, inf)")
    points, signs = game._pattern
    if signs[-1] >= 0:
        return 0.0
    if isinstance(game, Game):
        if game._gap("T", "R") == 0:
            return 0.0
        cost, gain = tug_of_war(game, theta)
        return float(cost / gain) if game._gap("R", "S") > 0 else math.inf
    temptation, surplus = -float(game.advantage(1.0)), game._surplus(points[-2])
    if surplus <= 0:
        return math.inf
    return theta * temptation / surplus if temptation > game._series[0].noise else 0.0


def _attractor(game: Model) -> float | None:
    """Where selection within groups alone takes every group, if that is one place."""
    resting = [x for x, stable in game.equilibria if stable]
    return resting[0] if len(resting) == 1 else None


def _limit(game: Model) -> float:
    """(2.24): as λ → ∞, groups gather where G falls to G(1), at the highest such peak."""
    if isinstance(game, Game):
        return (game.R - game.P) / -game.alpha if game.optimum < 1 else 1.0
    leg, payoff = Leg(game, len(game._pattern[1]) - 1), game._series[1]
    excess = Series(np.append(payoff.coef[0] - payoff(1.0), payoff.coef[1:]), payoff.noise)
    x = np.array([root for root in excess.sign_pattern()[0] if root > leg.low])
    v = logit(x, *leg.ends, 40)
    return float(x[(leg.extra(v) + leg.end_payoffs[1] * np.maximum(leg.time(v), 0)).argmax()])


@np.errstate(under="ignore")
def steady_state(game: Model, lam: float, theta: float) -> SteadyState:
    """The long-time state of the PDE (2.6), by Theorem 2.2.

    Parameters
    ----------
    game : Game or Rates
        A `Game` needs R > P. `Rates` need G(1) > G(0) and at most one interior equilibrium, whose
        G is at least G(0) if it is stable and below G(1) if it is not.
    lam : float
        λ ≥ 0, the relative strength of selection between groups; ``math.inf`` gives the limit.
        A bistable or neutral flow needs λ > 0, since without it the whole start matters.
    theta : float
        θ > 0, the Hölder exponent (2.13) of the initial distribution at x = 1.

    Examples
    --------
    >>> state = steady_state(Game(R=0.5, S=-1, T=2.5, P=0), lam=10, theta=2)
    >>> round(state.mean(), 6), round(state.mean_payoff(), 6)
    (0.074409, 0.1)
    """
    least, lam = threshold(game, theta), number("lam", lam, "[0, inf]")
    if lam <= least:
        if (resting := _attractor(game)) is None:
            raise ValueError(
                f"lam must be above 0 when the flow is {game.flow!r}, got 0: the long-time state "
                "then depends on the whole initial density; use solve"
            )
        return _PointMass(game, resting)
    if least == 0:
        return _PointMass(game, 1.0)
    if lam == math.inf:
        return _PointMass(game, _limit(game))
    return _Density(game, lam, float(theta), least)


def settles(game: Model, lam: float) -> bool:
    """Whether `steady_state` has an answer for this game and λ, so that a sweep can skip it."""
    lam = number("lam", lam, "[0, inf]")
    try:
        _require_theorem(game)
    except ValueError:
        return False
    return lam > 0 or _attractor(game) is not None
