"""The phase portrait of the flow within groups: its equilibria, and which leads to which."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from .._checks import Array
from ._equilibria import Search
from ._lines import find_lines
from .rates import Model
from .states import Equilibrium


class Stretch(NamedTuple):
    """The part of an edge between two neighbouring equilibria."""

    source: Equilibrium
    sink: Equilibrium
    absent: int  # the strategy that the edge lacks


def is_corner(point: Equilibrium) -> bool:
    return point.x.count(0) == 2


def is_saddle(point: Equilibrium) -> bool:
    return min(point.rates) < 0 < max(point.rates)


def invasion_rate(point: Equilibrium, absent: int) -> float:
    """The rate at which a strategy that a point of the boundary lacks would spread there."""
    if is_corner(point):
        return point.rates[absent - 1 if any(point.x[:absent]) else absent]
    return point.rates[1]


def column(point: Equilibrium) -> Array:
    return np.array(point.x)[:, None]


def named(x: tuple[float, ...] | Array) -> str:
    return f"x = ({', '.join(f'{fraction:.6g}' for fraction in x)})"


class Portrait:
    """What the race needs to know of a model, whatever λ and the start."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.search = Search(lambda x: model.fitness(x)[0])
        self.lines = find_lines(self.search, model.equilibria)
        #: The equilibria, but for the samples of those lines.
        self.points = [p for p in model.equilibria if p.isolated or not self.on_a_line(p)]
        self.stretches = [s for ends in combinations(range(3), 2) for s in self._along(*ends)]

    def on_a_line(self, point: Equilibrium) -> bool:
        return any(line.passes_through(column(point))[0] for line in self.lines)

    def together(self, point: Equilibrium, others: list[Equilibrium]) -> Array:
        """Which of the others are this equilibrium, or share a line with it."""
        x = np.array([other.x for other in others]).T
        same = (x == column(point)).all(axis=0)
        for line in self.lines:
            same |= line.passes_through(column(point)) & line.passes_through(x)
        return same

    def leaving(self, point: Equilibrium) -> list[Stretch]:
        return [stretch for stretch in self.stretches if stretch.source == point]

    def refusal(self, feature: str) -> ValueError:
        return ValueError(
            f"model = {self.model!r} {feature}, which the race does not cover; use solve"
        )

    def _along(self, first: int, second: int) -> Iterator[Stretch]:
        absent = 3 - first - second
        if any(line.absent == absent for line in self.lines):
            return
        on_edge = sorted((p for p in self.points if not p.x[absent]), key=lambda p: p.x[first])
        for low, high in pairwise(on_edge):
            payoffs = self.search.payoffs((column(low) + column(high)) / 2)[:, 0]
            rising = payoffs[first] > payoffs[second]
            yield Stretch(low, high, absent) if rising else Stretch(high, low, absent)
