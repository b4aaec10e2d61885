"""A long-time state, which reads like a frozen scipy distribution."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property, reduce
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _pickles
from ._checks import Array, array, brief, integer, number
from ._numerics.user_function import UserFunction
from ._solvers.branch import Average, Branch
from ._solvers.steady_shape import Supply, shape
from .rates import Model, as_it_stands


class SteadyState(ABC):
    """The long-time distribution of groups over x. It reads like a frozen scipy distribution."""

    is_point_mass: bool  #: Whether all groups end at one composition.

    def __init__(self, support: tuple[float, float], payoff: float) -> None:
        self._support = support
        self._payoff = float(payoff)

    def support(self) -> tuple[float, float]:
        """The least and the greatest composition; for a point mass, its position twice."""
        return self._support

    def mean_payoff(self) -> float:
        """The mean of G. For the paper's densities it is G(1) − θ(π_D(1) − π_C(1))/λ, by (2.18)."""
        return self._payoff

    @abstractmethod
    def point_masses(self) -> dict[float, float]:
        """The share of groups at each composition that holds any.

        A density has none, unless groups reach its end in a finite time.
        """

    @abstractmethod
    def logpdf(self, x: ArrayLike) -> Any:
        """The logarithm of `pdf`, which neither underflows nor overflows."""

    @np.errstate(under="ignore", over="ignore")
    def pdf(self, x: ArrayLike) -> Any:
        """The density (2.14) or (2.16); inf at a point mass, and at an end where it diverges.

        Within about 1e-8 of an interior end x_eq, the rounding of x_eq limits its accuracy.
        """
        return np.exp(self.logpdf(x))

    @abstractmethod
    def cdf(self, x: ArrayLike) -> Any:
        """The share of groups with at most a fraction x of cooperators."""

    @abstractmethod
    def sf(self, x: ArrayLike) -> Any:
        """The share of groups with more than a fraction x of cooperators."""

    @abstractmethod
    def ppf(self, q: ArrayLike) -> Any:
        """The composition at which `cdf` reaches q."""

    def median(self) -> float:
        """The composition that half of the groups do not exceed."""
        return float(self.ppf(0.5))

    @abstractmethod
    def mean(self) -> float:
        """The fraction of cooperators in the whole population."""

    @abstractmethod
    def var(self) -> float:
        """The variance of x between groups."""

    def std(self) -> float:
        """The standard deviation of x between groups."""
        return math.sqrt(self.var())

    @abstractmethod
    def mode(self) -> float:
        """Where the density is highest, (2.21) to (2.24).

        An end at which the density diverges is the mode; for θ < 1, x = 1 is such an end. If both
        diverge, it is the end with the stronger divergence. The lower place wins a tie.
        """

    def rvs(self, size: Any = None, random_state: Any = None) -> Any:
        """Random compositions. ``random_state`` is a seed or a generator, as in scipy.stats."""
        from scipy.stats import uniform  # slow to import, and needed only here

        if size is not None:
            lengths = size if np.iterable(size) else [size]
            size = tuple(integer("size", length, least=0) for length in lengths)
        if not (
            isinstance(random_state, int | np.integer | None) or hasattr(random_state, "random")
        ):
            raise TypeError(
                f"random_state must be an integer or a NumPy generator, got {brief(random_state)}"
            )
        return self.ppf(uniform.rvs(size=size, random_state=random_state))

    def expect(
        self,
        func: Callable[[Any], Any] | None = None,
        lb: float | None = None,
        ub: float | None = None,
        conditional: bool = False,
        **kwds: Any,
    ) -> float:
        """The integral of func(x), or of x, over the groups with lb ≤ x ≤ ub.

        If ``conditional``, it is divided by their share. The function is first sampled at least
        every 0.0005, so list the edges of any narrower feature in ``points``. scipy's ``epsabs``,
        ``epsrel`` and ``limit`` are accepted, but not needed.
        """
        if unknown := set(kwds) - {"epsabs", "epsrel", "limit", "points"}:
            raise TypeError(
                f"expect takes func, lb, ub and conditional, got {brief(sorted(unknown))}"
            )
        low = -math.inf if lb is None else number("lb", lb, "[-inf, inf]")
        high = math.inf if ub is None else number("ub", ub, "[-inf, inf]")
        if low > high:
            raise ValueError(f"lb must be at most ub, got lb = {lb} and ub = {ub}")
        points = np.ravel(array("points", [] if kwds.get("points") is None else kwds["points"]))
        quantity = UserFunction("func", np.positive if func is None else func)
        means = self._conditional_means(quantity, low, high, points)
        if conditional and not means:
            raise ValueError(f"lb = {lb} and ub = {ub} must enclose some groups of {self!r}")
        log_shares = np.array([part.log_mass for part in means])
        if conditional:
            log_shares -= np.logaddexp.reduce(log_shares)
        with np.errstate(under="ignore"):
            return float(np.exp(log_shares) @ [part.mean for part in means])

    @abstractmethod
    def _conditional_means(
        self, quantity: Callable[[Array], Array], low: float, high: float, points: Array
    ) -> list[Average]:
        """For each part of the state within [low, high], the quantity's mean."""

    def __repr__(self) -> str:
        low, high = self._support
        if self.is_point_mass:
            return f"<SteadyState: point mass at {low:g}, mean payoff {self._payoff:g}>"
        return f"<SteadyState: density on [{low:g}, {high:g}], mean payoff {self._payoff:g}>"


class PointMass(SteadyState):
    """All groups at one composition."""

    is_point_mass = True

    def __init__(self, x: float, payoff: float) -> None:
        super().__init__((x, x), payoff)

    @property
    def _x(self) -> float:
        return self._support[0]

    def point_masses(self) -> dict[float, float]:
        return {self._x: 1.0}

    def logpdf(self, x: ArrayLike) -> Any:
        return np.where(array("x", x) == self._x, math.inf, -math.inf)[()]

    def cdf(self, x: ArrayLike) -> Any:
        return (array("x", x) >= self._x).astype(float)

    def sf(self, x: ArrayLike) -> Any:
        return 1 - self.cdf(x)

    def ppf(self, q: ArrayLike) -> Any:
        return np.full_like(array("q", q, 0, 1), self._x)[()]

    def mean(self) -> float:
        return self._x

    def var(self) -> float:
        return 0.0

    def mode(self) -> float:
        return self._x

    def _conditional_means(
        self, quantity: Callable[[Array], Array], low: float, high: float, points: Array
    ) -> list[Average]:
        if not low <= self._x <= high:
            return []
        return [Average(0.0, float(quantity(np.array([self._x]))[0]))]


class Density(SteadyState):
    """Groups spread over the interval beside a leaking winner, or over those on both its sides."""

    is_point_mass = False

    def __init__(self, model: Model, supplies: list[Supply], payoff: float) -> None:
        first, last = supplies[0].source.stretch, supplies[-1].source.stretch
        super().__init__((first.low, last.high), payoff)
        self._model = as_it_stands(model)
        self._supplies = supplies

    @cached_property
    def _branches(self) -> list[Branch]:
        """Made on first use, since a sweep of the mean payoff needs none."""
        with np.errstate(under="ignore"):
            return [Branch(shape(self._model, supply)) for supply in self._supplies]

    @cached_property
    def _log_mass(self) -> float:
        return float(reduce(np.logaddexp, (branch.log_mass for branch in self._branches)))

    @cached_property
    def _shares(self) -> dict[Branch, float]:
        masses = {branch: math.exp(branch.log_mass - self._log_mass) for branch in self._branches}
        total = sum(masses.values())
        return {branch: mass / total for branch, mass in masses.items()}

    def point_masses(self) -> dict[float, float]:
        return {
            x: share * mass
            for branch, share in self._shares.items()
            for x, mass in branch.point_masses().items()
        }

    @np.errstate(under="ignore")
    def logpdf(self, x: ArrayLike) -> Any:
        x = array("x", x)
        log_height = np.maximum.reduce([branch.log_height(x) for branch in self._branches])
        return (log_height - self._log_mass)[()]

    @np.errstate(under="ignore")
    def cdf(self, x: ArrayLike) -> Any:
        x = array("x", x)
        below = sum(share * branch.cdf(x) for branch, share in self._shares.items())
        return np.where(x >= self._support[1], 1.0, below)[()]

    @np.errstate(under="ignore")
    def sf(self, x: ArrayLike) -> Any:
        x = array("x", x)
        above = sum(share * branch.sf(x) for branch, share in self._shares.items())
        return np.where(x < self._support[0], 1.0, above)[()]

    @np.errstate(under="ignore")
    def ppf(self, q: ArrayLike) -> Any:
        q = array("q", q, 0, 1)
        x = np.where(q == 0, *self._support)
        below = 0.0
        for branch, share in self._shares.items():
            here = (q > below) & (q < 1) & (share > 0)
            x[here] = branch.ppf(np.minimum((q[here] - below) / share, 1))
            below += share
        return x[()]

    def mean(self) -> float:
        return sum(share * branch.mean() for branch, share in self._shares.items())

    def var(self) -> float:
        mean = self.mean()
        return sum(share * branch.spread_about(mean) for branch, share in self._shares.items())

    @np.errstate(under="ignore")
    def mode(self) -> float:
        low, high = self._branches[0].shape.low, self._branches[-1].shape.high
        if min(low.exponent, high.exponent) < 1:
            is_steeper_above = low.exponent - high.exponent > low.rounding + high.rounding
            return high.x if is_steeper_above or low.exponent >= 1 else low.x
        # The first wins a tie, since rounding can raise a false peak next to an end. At θ = 1 that
        # can move a flat peak by about 1e-5.
        summits = [summit for branch in self._branches for summit in branch.summits()]
        highest = max(summit.value for summit in summits)
        return next(summit.x for summit in summits if summit.value >= highest - 1e-10)

    def _conditional_means(
        self, quantity: Callable[[Array], Array], low: float, high: float, points: Array
    ) -> list[Average]:
        parts = (branch.average(quantity, low, high, points) for branch in self._branches)
        return [Average(part.log_mass - self._log_mass, part.mean) for part in parts if part]

    def __getstate__(self) -> dict[str, Any]:
        return _pickles.state_of(
            self,
            model=self._model,
            supplies=[supply.as_dict() for supply in self._supplies],
            mean_payoff=self._payoff,
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        stored = _pickles.restore(self, state)
        supplies = [Supply.from_dict(supply) for supply in stored["supplies"]]
        Density.__init__(self, stored["model"], supplies, stored["mean_payoff"])
