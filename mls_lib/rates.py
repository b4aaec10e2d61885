"""What a model is: one rate within groups, and one between them."""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._checks import array, brief, warn
from ._numerics import layers
from ._numerics.characteristics import spreading_rate
from ._numerics.fitting import SOLVER_ADVICE, RoughFunctionError, fit
from ._numerics.piecewise import Piecewise, Stretch
from ._numerics.sampling import NEGLIGIBLE
from ._numerics.user_function import UserFunction
from ._pickles import upgrade

FLOWS: dict[tuple[int, ...], str] = {
    (-1,): "defection",
    (1,): "cooperation",
    (1, -1): "coexistence",
    (-1, 1): "bistability",
    (0,): "neutral",
}
_FROM_THE_RATES = {"curves", "accuracy", "stretches", "sides", "equilibria", "_sample"}
_SAMPLED = (np.arange(16) + 0.382) / 16


class _Rest(NamedTuple):
    x: float
    stable: bool


class Equilibrium(_Rest):
    """A composition ``x`` at which the within-group flow (2.7) stops, and whether it attracts.

    It unpacks as ``x, stable``.
    """

    #: The slope of the flow there. Nearby groups move away as exp(rate · t). At a kink, the
    #: greater of the two slopes.
    rate: float

    def __new__(cls, x: float, stable: bool, rate: float = math.nan) -> "Equilibrium":
        self = super().__new__(cls, x, stable)
        self.rate = rate
        return self


class Side(NamedTuple):
    """An equilibrium as seen from one stretch, since either rate may have a kink or a jump there.

    ``payoff`` and ``rate`` are the limits of G and of the flow's slope. A game gives fractions.
    """

    x: float
    stretch: Stretch
    payoff: float | Fraction
    rate: float | Fraction


class _Pair(NamedTuple):
    advantage: Piecewise
    group_payoff: Piecewise


class Curves(_Pair):
    """The two rates, in the form that the solvers integrate. A pickle holds only their numbers."""

    def __new__(cls, advantage: Any, group_payoff: Any) -> "Curves":
        pair = advantage, group_payoff
        curves = (Piecewise.from_dict(each) if isinstance(each, dict) else each for each in pair)
        return super().__new__(cls, *curves)

    def __reduce__(self) -> tuple[Any, ...]:
        return Curves, tuple(curve.as_dict() for curve in self)


class Accuracy(NamedTuple):
    """Differences in each rate that are no larger than this are only rounding."""

    advantage: float
    group_payoff: float


class Model(ABC):
    """What the solvers ask of a model: its two rates, its equilibria and its accuracy.

    `Game` and `Rates` are the two kinds. A subclass need only define the two rates. They are read
    anew after an attribute is set. A change inside a list, or to a global, is noticed by the next
    solver or plot, which compares the rates at 16 compositions.
    """

    @abstractmethod
    def advantage(self, x: ArrayLike) -> Any:
        """π_C(x) − π_D(x): how much faster cooperators reproduce in a group with a fraction x."""

    @abstractmethod
    def group_payoff(self, x: ArrayLike) -> Any:
        """G(x) of (2.5): the payoff that sets how fast such a group reproduces."""

    @cached_property
    def curves(self) -> Curves:
        curves = _fit_both(self.advantage, self.group_payoff)
        vars(self)["_sample"] = _sample(self)
        return curves

    @cached_property
    def accuracy(self) -> Accuracy:
        """The rounding in the advantage and in the group payoff."""
        return Accuracy(self.curves.advantage.noise, self.curves.group_payoff.noise)

    @cached_property
    def stretches(self) -> tuple[Stretch, ...]:
        """The intervals between equilibria, as (low, high, sign of the flow), with +1, −1 or 0."""
        return self.curves.advantage.stretches(anchors=self.curves.group_payoff.breaks)

    def _side(self, x: float, stretch: Stretch) -> Side:
        inwards = stretch.high if x == stretch.low else stretch.low
        payoff = self.curves.group_payoff.seen_from(x, inwards).limit
        rate = spreading_rate(self.curves.advantage.seen_from(x, inwards))
        return Side(x, stretch, payoff, rate if x == stretch.source else 0.0 - rate)

    @cached_property
    def sides(self) -> tuple[Side, ...]:
        """Both ends of each stretch with a flow, and the best compositions of each without one."""
        sides = []
        for stretch in self.stretches:
            if stretch.direction:
                sides += [self._side(stretch.low, stretch), self._side(stretch.high, stretch)]
            else:
                summits = self.curves.group_payoff.summits(stretch.low, stretch.high)
                sides += [Side(summit.x, stretch, summit.value, 0.0) for summit in summits]
        return tuple(sides)

    @cached_property
    def equilibria(self) -> tuple[Equilibrium, ...]:
        """0, any interior equilibria (2.12) and 1. A stretch with no flow lists only its ends."""
        rates = {(side.x, side.stretch): float(side.rate) for side in self.sides}
        found = []
        for i, x in enumerate([0.0, *(stretch.high for stretch in self.stretches)]):
            beside = self.stretches[max(i - 1, 0) : i + 1]
            stable = all(stretch.direction and stretch.sink == x for stretch in beside)
            rate = max(rates.get((x, stretch), 0.0) for stretch in beside)
            found.append(Equilibrium(x, stable, rate))
        return tuple(found)

    @property
    def flow(self) -> str:
        """Where selection within groups leads.

        One of "defection", "coexistence", "bistability", "cooperation", "neutral" and, for
        `Rates` with any other pattern of equilibria, "other".
        """
        return FLOWS.get(tuple(stretch.direction for stretch in self.stretches), "other")

    @property
    def optimum(self) -> float:
        """The composition x* of (2.10) with the highest group payoff; the largest, in a tie."""
        return self.curves.group_payoff.summits()[-1].x

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in _FROM_THE_RATES and "curves" in vars(self) and _can_change(self):
            _forget(self)
        super().__setattr__(name, value)

    def __getstate__(self) -> Any:
        """Without what is quickly worked out again from the rates."""
        state: Any = super().__getstate__()
        attributes, *slots = state if isinstance(state, tuple) else [state]
        if not isinstance(attributes, dict):
            return state
        derived = {"stretches", "sides", "equilibria", "_rounding"}
        derived |= {"_pattern", "_series"}  # which a pickle of version 1.0.0 brings with it
        if type(self).curves is not Model.curves:  # they are not fitted, but in closed form
            derived |= {"curves", "accuracy"}
        kept = {name: value for name, value in attributes.items() if name not in derived}
        return (kept, *slots) if slots else kept


def _can_change(model: Model) -> bool:
    """Whether it is a user's subclass, whose curves are fitted to its own two methods."""
    return type(model).curves is Model.curves and not isinstance(model, Rates)


def _sample(model: Model) -> bytes:
    rates = (UserFunction(name, getattr(model, name)) for name in Curves._fields)
    return np.array([rate.with_gaps(_SAMPLED) for rate in rates]).tobytes()


def _forget(model: Model) -> None:
    for name in _FROM_THE_RATES:
        vars(model).pop(name, None)


def as_it_stands(model: Model) -> Model:
    """The model for a result to keep, so that a later change to an attribute does not reach it."""
    return copy.copy(model) if _can_change(model) else model


def _fit_both(advantage: Callable[[Any], Any], group_payoff: Callable[[Any], Any]) -> Curves:
    curves = Curves(fit("advantage", advantage), fit("group_payoff", group_payoff))
    size = max(abs(float(curve(0.5))) + curve.variation for curve in curves)
    for name, curve in zip(Curves._fields, curves, strict=True):
        _check_noise(name, curve, size)
        layers.check_equilibria(name, curve, curves.advantage)
    return curves


def _check_noise(name: str, curve: Piecewise, size: float) -> None:
    if curve.rounding > max(1e-8 * size, NEGLIGIBLE):
        raise RoughFunctionError(
            f"{name} must be good to 1e-8 of the rates' size, {size:.2g}, but has noise of "
            f"{curve.noise:.2g}; compute it in double precision, and without random numbers. "
            f"{SOLVER_ADVICE}"
        )
    if curve.solver_error > 1e-9 * size:
        warn(
            f"{name} has tiny jumps, of about {curve.solver_error:.0e}, which are smoothed over: "
            f"results are no more accurate than it is. {SOLVER_ADVICE}"
        )


class Rates(Model):
    """A model given by any two bounded functions on [0, 1]. It goes wherever a `Game` goes.

    Each function may take arrays or only scalars, or return a constant. It may have roots, kinks,
    steps and points where it is 0/0: they are found for you. Both are read once, here, so a later
    change to a variable that they use does not change the model.

    >>> import mls_lib as mls
    >>> model = mls.Rates(advantage=lambda x: -1, group_payoff=lambda x: x)
    >>> round(mls.steady_state(model, lam=5, theta=2).mean(), 10)  # Beta(3, 2)
    0.6
    """

    def __init__(self, advantage: Callable[[Any], Any], group_payoff: Callable[[Any], Any]) -> None:
        # Only the fits are kept, so the model can be sent to another process.
        self.curves = _fit_both(advantage, group_payoff)

    def advantage(self, x: ArrayLike) -> Any:
        return self.curves.advantage(array("x", x, 0, 1))

    def group_payoff(self, x: ArrayLike) -> Any:
        return self.curves.group_payoff(array("x", x, 0, 1))

    def __repr__(self) -> str:
        at_zero, at_one = (tidy(self.group_payoff(x), self.accuracy.group_payoff) for x in (0, 1))
        return f"<Rates: {self.flow}, G from {at_zero:.4g} to {at_one:.4g}>"

    def __setstate__(self, state: Any) -> None:
        attributes, slots = state if isinstance(state, tuple) else (state, {})
        for name, value in (upgrade(self, attributes) | slots).items():
            object.__setattr__(self, name, value)


def tidy(value: Any, rounding: float) -> float:
    """The value, or exactly 0 if it is only rounding."""
    return float(value) if abs(value) > rounding else 0.0


def matrix_hint(game: Any) -> str:
    """What to call instead, if a payoff matrix or a Nashpy game was passed as a game."""
    matrix = getattr(game, "payoff_matrices", [game])[0]
    try:
        shape = np.shape(matrix)
    except ValueError:  # its rows differ in length
        return ""
    hints = {(2, 2): "; use mls.Game.from_matrix(game)", (3, 3): "; use mls.simplex.Game(game)"}
    return hints.get(shape, "")


def check_model(game: Any) -> None:
    if not isinstance(game, Model):
        raise TypeError(f"game must be a Game or Rates, got {brief(game)}{matrix_hint(game)}")
    if _can_change(game) and "curves" in vars(game) and _sample(game) != vars(game).get("_sample"):
        _forget(game)


def check_arrivals(model: Model) -> None:
    """Refuse an equilibrium that groups reach in a finite time, if what follows is undefined."""
    if not model.curves.advantage.breaks:
        return  # a smooth flow never arrives
    for arrival in (side for side in model.sides if float(side.rate) == -math.inf):
        beside = [
            stretch for stretch in model.stretches if arrival.x in (stretch.low, stretch.high)
        ]
        payoffs = [model.curves.group_payoff.seen_from(arrival.x, end).limit for end in (0, 1)]
        if any(stretch.direction and stretch.source == arrival.x for stretch in beside):
            problem = "may or may not leave on the other side"
        elif abs(payoffs[1] - payoffs[0]) > 1e-8 * model.curves.group_payoff.variation:
            problem = "earn no definite payoff, as G jumps too"
        else:
            continue
        raise ValueError(
            f"game = {model!r} has a degenerate equilibrium at x = {arrival.x:.6g}: groups reach "
            f"it in a finite time, and then {problem}; give the advantage a finite slope there"
        )
