"""Equilibria, and the result of the race between them."""

from dataclasses import dataclass
from typing import NamedTuple


class Equilibrium(NamedTuple):
    """A composition at which the flow within groups stops."""

    x: tuple[float, ...]
    #: The real parts of the flow's two eigenvalues. At a corner they are the invasion rates of
    #: the absent strategies, in order; on an edge, the rate along it and then the invasion rate.
    rates: tuple[float, ...]
    isolated: bool = True  #: False for a point on a line of equilibria.

    @property
    def stable(self) -> bool:
        """Whether both rates are negative, so that it attracts all nearby groups."""
        return max(self.rates) < 0

    @property
    def leak(self) -> float:
        """The sum of its positive rates, at which an even spread of groups around it thins out."""
        return sum(max(rate, 0.0) for rate in self.rates)


@dataclass(frozen=True)
class Race:
    """Who wins in the long run, and what the population then earns. `race` makes it."""

    payoff: float  #: The limit of the mean payoff.
    #: Where the population's ancestors spent nearly all their time. One equilibrium, or the
    #: saddles of a chain in the order of their visits.
    winner: tuple[Equilibrium, ...]
