"""What the PDE needs from a model: one rate within groups and one between them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from ._checks import array
from ._series import Series

FLOWS: dict[tuple[int, ...], str] = {
    (-1,): "defection",
    (1,): "cooperation",
    (1, -1): "coexistence",
    (-1, 1): "bistability",
    (0,): "neutral",
}


class Equilibrium(NamedTuple):
    """A composition ``x`` at which the within-group flow (2.7) stops, and whether it attracts."""

    x: float
    stable: bool


class Model(ABC):
    """The common base of `Game` and `Rates`."""

    @abstractmethod
    def advantage(self, x: ArrayLike) -> Any:
        """π_C(x) − π_D(x): how much faster cooperators reproduce in a group with a fraction x."""

    @abstractmethod
    def group_payoff(self, x: ArrayLike) -> Any:
        """G(x) of (2.5): the payoff that sets how fast such a group reproduces."""

    @property
    @abstractmethod
    def _series(self) -> tuple[Series, Series]:
        """The advantage and the group payoff."""

    @cached_property
    def _pattern(self) -> tuple[tuple[float, ...], tuple[int, ...]]:
        """The equilibria, and the direction of the flow between each two."""
        return self._series[0].sign_pattern()

    def _surplus(self, x: float) -> float:
        """G(1) − G(x), or exactly 0 if that is only rounding."""
        difference = float(self.group_payoff(1.0) - self.group_payoff(x))
        return difference if abs(difference) > self._series[1].noise else 0.0

    @property
    def equilibria(self) -> tuple[Equilibrium, ...]:
        """0, any interior equilibria (2.12) and 1. A neutral flow lists only the two ends."""
        points, signs = self._pattern
        sides = zip(points, (1, *signs), (*signs, -1), strict=True)
        return tuple(Equilibrium(x, below > 0 > above) for x, below, above in sides)

    @property
    def flow(self) -> str:
        """Where selection within groups leads.

        One of "defection", "coexistence", "bistability", "cooperation", "neutral" and, for
        `Rates` with any other pattern of equilibria, "other".
        """
        return FLOWS.get(self._pattern[1], "other")

    @property
    def optimum(self) -> float:
        """The composition x* of (2.10) with the highest group payoff; the largest, in a tie."""
        payoff = self._series[1]
        points = payoff.turning_points()
        best = max(map(payoff, points))
        return max(x for x in points if payoff(x) >= best - payoff.noise)


class Rates(Model):
    """A model given by any two smooth functions on [0, 1]. It goes wherever a `Game` goes.

    Each function may take arrays or only scalars, or return a constant.

    >>> import mls_lib as mls
    >>> model = mls.Rates(advantage=lambda x: -1, group_payoff=lambda x: x)
    >>> round(mls.steady_state(model, lam=5, theta=2).mean(), 10)  # Beta(3, 2)
    0.6
    """

    def __init__(self, advantage: Callable[[Any], Any], group_payoff: Callable[[Any], Any]) -> None:
        for name, function in (("advantage", advantage), ("group_payoff", group_payoff)):
            if not callable(function):
                raise TypeError(f"{name} must be a function of x, got {function!r}")
        self._fits = Series.fit("advantage", advantage), Series.fit("group_payoff", group_payoff)

    # Only the fits are kept: a function that later changes, as a closure over a loop variable
    # does, cannot change the model, and the model can be sent to another process.
    def advantage(self, x: ArrayLike) -> Any:
        return self._fits[0](array("x", x, 0, 1))

    def group_payoff(self, x: ArrayLike) -> Any:
        return self._fits[1](array("x", x, 0, 1))

    @property
    def _series(self) -> tuple[Series, Series]:
        return self._fits

    def __repr__(self) -> str:
        return f"<Rates: {self.flow}, G from {self._fits[1](0):.4g} to {self._fits[1](1):.4g}>"


def check_model(game: Any) -> None:
    if not isinstance(game, Model):
        raise TypeError(f"game must be a Game or Rates, got {game!r}")
