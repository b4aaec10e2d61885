"""Who runs in the race: each way in which a group can spend nearly all its time at rest.

A runner's groups earn a payoff on average, and their share thins out at the rate of its leak. So
their number grows at the rate g = λ · payoff − leak.
"""

from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from .._checks import Array
from ._initial import Dirichlet, Points
from ._lines import Line
from ._orbits import OnSeparatrix, Unsettled, destinations
from ._portrait import Portrait, Stretch, invasion_rate, is_corner
from ._scope import check_equilibria, check_orbits
from ._triangle import lattice
from .game import Game
from .rates import Model, Rates
from .states import Equilibrium

Exponents = tuple[float, ...]

_SAMPLED = 0.1 + 0.7 * lattice(2)


class Runner(NamedTuple):
    """An equilibrium, or a chain of saddles."""

    stops: tuple[Equilibrium, ...]
    payoff: float
    leak: float
    #: Whether groups leave it. With a leak of 0 they may, more slowly than any exponential.
    leaks: bool


class Field:
    """The runners of one model, from any start."""

    def __init__(self, model: Model) -> None:
        self.portrait = Portrait(model)
        check_equilibria(self.portrait)
        #: The least difference in G that is more than rounding.
        self.rounding = 1e-12 * float(np.abs(model.fitness(lattice(24))[1]).max())
        self._from_density = lru_cache(maxsize=8)(self._from_density_afresh)

    def runners(self, start: Dirichlet | Points, merit: Callable[[Runner], float]) -> list[Runner]:
        """A line of equilibria counts as a sample of its points, and the one of greatest merit."""
        if isinstance(start, Points):
            return self._from_points(start.x)
        exponents = tuple(start.exponents.tolist())
        runners, samples = self._from_density(exponents)
        for line, sample in zip(self.portrait.lines, samples, strict=True):
            runners = [*runners, *sample, *self._better_than(sample, line, exponents, merit)]
        return runners

    @cached_property
    def _samples(self) -> list[list[Equilibrium]]:
        return [line.sample() for line in self.portrait.lines]

    def _from_density_afresh(self, exponents: Exponents) -> tuple[list[Runner], list[list[Runner]]]:
        check_orbits(self.portrait)
        runners = self._singles(self.portrait.points, exponents)
        for stretch in self.portrait.stretches:
            runners += self._chains(stretch, exponents)
        return runners, [self._singles(sample, exponents) for sample in self._samples]

    def _payoffs(self, points: list[Equilibrium]) -> list[float]:
        return self.portrait.model.fitness(np.array([point.x for point in points]).T)[1].tolist()

    def _singles(self, points: list[Equilibrium], exponents: Exponents) -> list[Runner]:
        return [
            Runner((e,), payoff, _leak(e, exponents), bool(e.leak or self.portrait.leaving(e)))
            for e, payoff in zip(points, self._payoffs(points), strict=True)
        ]

    def _better_than(
        self,
        sample: list[Runner],
        line: Line,
        exponents: Exponents,
        merit: Callable[[Runner], float],
    ) -> list[Runner]:
        best = max(sample, key=merit)
        point = line.best_near(best.stops[0], lambda e: merit(self._singles([e], exponents)[0]))
        (between,) = self._singles([point], exponents)
        return [between] if merit(between) > merit(best) else []

    def _chains(self, stretch: Stretch, exponents: Exponents) -> Iterator[Runner]:
        """The chains that begin along a stretch, cut off after each saddle but the first.

        While a group stays at one saddle, the strategy that the stretch lacks dies out in it. At
        the next saddle that strategy invades, and the group stays until it has made up its loss.
        """
        stops, stays = [stretch.source], [1.0]
        leak = _leak(stretch.source, exponents)
        while True:
            purge = -invasion_rate(stretch.source, stretch.absent)
            invasion = invasion_rate(stretch.sink, stretch.absent)
            if purge <= 0 or invasion <= 0:
                return
            stops.append(stretch.sink)
            stays.append(stays[-1] * purge / invasion)
            payoff = float(np.average(self._payoffs(stops), weights=stays))
            yield Runner(tuple(stops), payoff, leak / sum(stays), leaks=True)
            if not is_corner(stretch.sink):  # its groups leave across the inside
                return
            (stretch,) = self.portrait.leaving(stretch.sink)

    def _from_points(self, x: Array) -> list[Runner]:
        """Identical groups do not leak: they all go where one goes."""
        try:
            ends = list(dict.fromkeys(destinations(self.portrait, np.unique(x, axis=1))))
        except OnSeparatrix as error:
            raise self.portrait.refusal(
                f"takes initial's {error} to within rounding of a saddle's separatrix, or round "
                "a cycle of saddles"
            ) from None
        except Unsettled:
            raise self.portrait.refusal(
                "takes a composition of initial round a cycle, or to a degenerate equilibrium"
            ) from None
        payoffs = zip(ends, self._payoffs(ends), strict=True)
        return [Runner((end,), payoff, 0.0, leaks=False) for end, payoff in payoffs]


def _leak(point: Equilibrium, exponents: Exponents) -> float:
    """Each positive rate counts with the start's exponent in its direction, which is 1 inside."""
    absent = [a for a, fraction in zip(exponents, point.x, strict=True) if not fraction]
    powers = [1.0] * (2 - len(absent)) + absent
    return sum(power * max(rate, 0.0) for power, rate in zip(powers, point.rates, strict=True))


def field_of(model: Model) -> Field:
    """Kept for the latest models, so that a sweep over λ studies the flow once."""
    can_change = type(model) not in (Game, Rates)
    rates = np.vstack(model.fitness(_SAMPLED)).tobytes() if can_change else b""
    return _field((id(model), rates), model)


@lru_cache(maxsize=16)
def _field(_identity: tuple[int, bytes], model: Model) -> Field:
    # Equal matrices do not make two models the same: a subclass of Game may have its own G.
    vars(model).pop("equilibria", None)
    return Field(model)
