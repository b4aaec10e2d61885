"""What `paper` says of a game, or a mechanism at any strength, in the form that figures draw.

A function that returns a list returns it empty where a figure should draw nothing.
"""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

from .. import mechanisms, paper
from .._checks import brief
from ..critical import Mechanism, moves_only_the_optimum
from ..game import Game
from ..paper import _matrix, _side
from ._agreement import rounding

MIX = 0.5  # stands for x_eq, which a table names without giving its value
_NARROWEST = 1e-9  # of the ranges of strengths that figures and tables show


def equilibria(game: Game, stable: bool) -> list[float]:
    """The stable, or the unstable, equilibria of (2.11)."""
    R, S, T, P = _matrix(game)
    if (S > P and T > R) if stable else (S < P and T < R):
        return [paper.equilibrium(game)]
    # Where the two types tie at one end, their payoffs at the other give the flow.
    stability = {0.0: (S - P or R - T) < 0, 1.0: (R - T or S - P) > 0}
    return [x for x in stability if stability[x] == stable]


def _if_interior(formula: Callable[[Game], float]) -> Callable[[Game], float]:
    """A critical strength that only a game with an interior optimum has."""
    return lambda game: formula(game) if paper.optimum(game) < 1 else math.inf


class Section(NamedTuple):
    """The formulas of the paper's section on one mechanism."""

    mechanism: Any
    critical: dict[str, Callable[[Game], float]]
    equilibrium: Callable[[Game, float], float]
    optimum: Callable[[Game, float], float]
    threshold: Callable[[Game, float, float], float]
    payoff: Callable[[Game, float, float, float], float]

    def equilibria(self, game: Game, strength: float, stable: bool) -> list[float]:
        """Those of the mechanism's matrix, with a mix placed by the section's own formula."""
        places = equilibria(self.mechanism(game, strength), stable)
        return [x if x in (0, 1) else self.equilibrium(game, strength) for x in places]

    def mixes(self, game: Game, strength: float, stable: bool) -> list[float]:
        return [x for x in self.equilibria(game, strength, stable) if x not in (0, 1)]

    def table(self, game: Game) -> list[float]:
        """A game's rows of Tables 1 to 3 for θ = 1, one after another, as numbers."""
        if _NARROWEST * min(game.P - game.S, game.T - game.P) <= rounding(game):
            raise FloatingPointError(f"near full strength, the payoffs of {game!r} round together")
        cuts = [f(game) for name, f in self.critical.items() if not moves_only_the_optimum(name)]
        numbers = []
        for low, high in pairwise([0.0, *sorted(cut for cut in cuts if 0 < cut < 1), 1.0]):
            if high - low > _NARROWEST:
                middle = (low + high) / 2
                new = self.mechanism(game, middle)
                weak, strong = (paper.point_mass(new, lam, 1) for lam in (math.ulp(0), math.inf))
                places = [*self.equilibria(game, middle, stable=True), weak]
                numbers += [low, high, *(x if x in (0, 1) else MIX for x in places), strong is None]
        return numbers

    def needed(self, game: Game, strength: float, theta: float) -> float:
        """The λ that any cooperation needs."""
        R, S, T, P = _matrix(self.mechanism(game, strength))
        return self.threshold(game, strength, theta) if T > R and P >= S else 0.0

    def mean_payoff(self, game: Game, strength: float, lam: float, theta: float) -> float:
        """The section's own formula where it holds, and Theorem 2.2 elsewhere."""
        least = self.needed(game, strength, theta)
        if least and _side(game, lam, least, theta) > 0:
            return self.payoff(game, strength, lam, theta)
        return paper.mean_payoff(self.mechanism(game, strength), lam, theta)


def section(mechanism: Mechanism) -> Section:
    """The formulas for one of the paper's mechanisms, which may be a `functools.partial`."""
    function = getattr(mechanism, "func", mechanism)
    if function is mechanisms.assortment:
        return Section(
            mechanism,
            {"r_W^s": paper.r_W_s, "r_W^a": paper.r_W_a, "r_B": _if_interior(paper.r_B)},
            paper.equilibrium_r,
            paper.optimum_r,
            paper.threshold_r,
            paper.payoff_r,
        )
    if function is mechanisms.other_regarding:
        return Section(
            mechanism,
            {"F_W^s": paper.F_W_s, "F_W^a": paper.F_W_a, "F_W^AC": _if_interior(paper.F_W_AC)},
            paper.equilibrium_F,
            lambda game, F: paper.optimum(game),  # by (4.9)
            paper.threshold_F,
            paper.payoff_F,
        )
    indirect = Section(
        mechanism,
        {"q_WG": paper.q_WG, "q_BG": _if_interior(paper.q_BG)},
        paper.equilibrium_q,
        paper.optimum_q,
        paper.threshold_q,
        paper.payoff_q,
    )
    if function is mechanisms.indirect_reciprocity:
        return indirect
    if function is mechanisms.direct_reciprocity:  # by (5.20), it is indirect on another clock
        per_round = getattr(mechanism, "keywords", {}).get("discounted")
        return indirect._replace(
            critical={"delta_W": paper.delta_W, "delta_B": _if_interior(paper.q_BG)},
            threshold=paper.threshold_delta,
            payoff=paper.payoff_q if per_round else paper.payoff_delta,
        )
    raise ValueError(f"mechanism must be one of the paper's four, got {brief(mechanism)}")
