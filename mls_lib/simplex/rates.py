"""What the PDE needs from a model with three strategies: their payoffs, and the group's."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from numbers import Integral
from typing import Any

import cloudpickle
import numpy as np
from numpy.typing import ArrayLike

from .. import rates as two_strategies
from .._checks import Array, brief
from .._numerics import layers
from .._numerics.user_function import CompositionFunction
from .._pickles import pack, snapshot, unpack, upgrade
from ._equilibria import Equilibrium, find_equilibria
from ._triangle import composition, lattice

Function = Callable[[Any], Any]

NAMES = ("1", "2", "3")


class Model(ABC):
    """The common base of `Game` and `Rates`. A composition x has shape (3, ...)."""

    names: tuple[str, ...]  #: The three strategies.
    linear: bool  #: Whether the payoffs are known to be linear in x, which rules out limit cycles.

    @abstractmethod
    def fitness(self, x: Array) -> tuple[Array, Array]:
        """π and G for compositions of shape (3, n), which are not checked: the solver's call."""

    @abstractmethod
    def edge(self, first: str | int, second: str | int) -> two_strategies.Model:
        """The two-strategy model on an edge, whose x is the fraction of ``first``."""

    def payoffs(self, x: ArrayLike) -> Array:
        """πᵢ(x): how fast each strategy reproduces within a group of composition x."""
        x = composition("x", x)
        return np.array(self.fitness(x.reshape(3, -1))[0]).reshape(x.shape)

    def group_payoff(self, x: ArrayLike) -> Any:
        """G(x): the payoff that sets how fast such a group reproduces."""
        x = composition("x", x)
        return np.array(self.fitness(x.reshape(3, -1))[1]).reshape(x.shape[1:])[()]

    def velocity(self, x: ArrayLike) -> Array:
        """vᵢ = xᵢ(πᵢ − π̄): how selection within a group changes its composition."""
        x = composition("x", x)
        payoffs = self.payoffs(x)
        return x * (payoffs - (x * payoffs).sum(axis=0))

    @cached_property
    def equilibria(self) -> tuple[Equilibrium, ...]:
        """The three corners, then the equilibria on the edges, then those inside.

        A line of equilibria appears as a sample of its points, which are not ``isolated``.
        """
        return find_equilibria(lambda x: self.fitness(x)[0])

    def __setattr__(self, name: str, value: Any) -> None:
        vars(self).pop("equilibria", None)  # which a subclass may derive from this attribute
        super().__setattr__(name, value)

    @property
    def _takes_arrays(self) -> bool:
        """Whether `fitness` is fast, and no loop over the compositions."""
        return True

    def _ends(self, first: str | int, second: str | int) -> list[int]:
        """The indices of an edge's two strategies, which are given by name or by index."""
        indices = []
        for argument, strategy in (("first", first), ("second", second)):
            is_integer = isinstance(strategy, Integral) and not isinstance(strategy, bool)
            if isinstance(strategy, str) and strategy in self.names:
                indices.append(self.names.index(strategy))
            elif is_integer and strategy in range(3):
                indices.append(int(strategy))
            else:
                raise ValueError(
                    f"{argument} must be one of {self.names} or an index 0, 1 or 2, "
                    f"got {brief(strategy)}"
                )
        if indices[0] == indices[1]:
            raise ValueError(f"first and second must differ, got {first!r} and {second!r}")
        return indices


class Rates(Model):
    """A model given by any two smooth functions on the triangle. It goes wherever a `Game` goes.

    A function need only be right for one composition. It is far faster if it also
    takes x of shape (3, n), which is checked. Where it is 0/0 it takes its limit, so add no guard.

    Parameters
    ----------
    payoffs : function
        From a composition x to the three payoffs.
    group_payoff : function
        From x to G.
    names : three strings

    Examples
    --------
    >>> from mls_lib import simplex
    >>> model = simplex.Rates(lambda x: [1, 2, 1 + x[0]], lambda x: x[0] * x[1])
    >>> model.payoffs([0.5, 0.25, 0.25])
    array([1. , 2. , 1.5])
    """

    linear = False

    def __init__(
        self,
        payoffs: Function,
        group_payoff: Function,
        names: Sequence[str] = NAMES,
    ) -> None:
        self.names = three_names(names)
        self._given = (snapshot(payoffs), snapshot(group_payoff))
        self.fitness(lattice(12))  # so that a faulty function fails here, not inside a solver
        for function in self._functions:
            layers.check_edges(function)

    @cached_property
    def _given(self) -> tuple[Function, Function]:
        """Unpacked when first needed, so that results can be read where the functions cannot."""
        return unpack("payoffs or group_payoff", vars(self)["_packed"])

    @cached_property
    def _functions(self) -> tuple[CompositionFunction, CompositionFunction]:
        payoffs, group_payoff = self._given
        return (
            CompositionFunction("payoffs", payoffs, results=3),
            CompositionFunction("group_payoff", group_payoff),
        )

    @property
    def _takes_arrays(self) -> bool:
        return all(function.takes_arrays for function in self._functions)

    def fitness(self, x: Array) -> tuple[Array, Array]:
        payoffs, group_payoff = self._functions
        return payoffs(x), group_payoff(x)

    def edge(self, first: str | int, second: str | int) -> two_strategies.Rates:
        i, j = self._ends(first, second)

        def on_edge(fraction: Any) -> Array:
            x = np.zeros((3, *np.shape(fraction)))
            x[i] = fraction
            x[j] = 1 - fraction
            return x

        def advantage(fraction: Any) -> Any:
            payoffs = self.payoffs(on_edge(fraction))
            return payoffs[i] - payoffs[j]

        return two_strategies.Rates(advantage, lambda share: self.group_payoff(on_edge(share)))

    # The standard pickle stores a function by its name, which a lambda lacks.
    def __getstate__(self) -> bytes:
        state = dict(vars(self))
        state.pop("_functions", None)
        if "_given" in state:
            state["_packed"] = pack(state.pop("_given"))
        return cloudpickle.dumps(state)

    def __setstate__(self, state: bytes) -> None:
        vars(self).update(upgrade(self, cloudpickle.loads(state)))

    def __repr__(self) -> str:
        corners = zip(self.names, self.group_payoff(np.eye(3)), strict=True)
        payoffs = ", ".join(f"{round(G, 12) + 0.0:.4g} at all {name}" for name, G in corners)
        return f"<simplex.Rates: G is {payoffs}>"


def three_names(names: Any) -> tuple[str, ...]:
    strings = tuple(names) if np.iterable(names) else ()
    if not strings or not all(isinstance(name, str) for name in strings):
        raise TypeError(f"names must be three different strings, got {brief(names)}")
    if len(strings) != 3 or len(set(strings)) != 3:
        raise ValueError(f"names must be three different strings, got {brief(names)}")
    return tuple(map(str, strings))


def check_model(game: Any, name: str = "game") -> None:
    if isinstance(game, Model):
        return
    if isinstance(game, two_strategies.Model):
        hint = "; it has two strategies, so use mls.solve or mls.plots"
    elif isinstance(game, list | tuple | np.ndarray) or hasattr(game, "payoff_matrices"):
        hint = "; pass a payoff matrix as simplex.Game(matrix)"
    else:
        hint = ""
    raise TypeError(f"{name} must be a simplex.Game or simplex.Rates, got {brief(game)}{hint}")
