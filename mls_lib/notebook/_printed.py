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


def side(game: Game, value: float, critical: float, theta: float = 1) -> int:
    """−1, 0 or 1, as a value lies below, at or above a critical one, by the rule of `paper`."""
    return -1 if critical == math.inf else _side(game, value, critical, theta)


def _ends(when_rare: float, when_common: float, stable: bool) -> list[float]:
    """The stable, or the unstable, ends, from the cooperators' advantage at x = 0 and at x = 1.

    Where it is zero at one end, its sign at the other gives the flow.
    """
    stability = {0.0: (when_rare or when_common) < 0, 1.0: (when_common or when_rare) > 0}
    return [x for x in stability if stability[x] == stable]


def _has_mix(when_rare: float, when_common: float, stable: bool) -> bool:
    return when_rare > 0 > when_common if stable else when_rare < 0 < when_common


def equilibria(game: Game, stable: bool) -> list[float]:
    """The stable, or the unstable, equilibria of (2.11)."""
    R, S, T, P = _matrix(game)
    if _has_mix(S - P, R - T, stable):
        return [paper.equilibrium(game)]
    return _ends(S - P, R - T, stable)


def _never(game: Game) -> float:
    return math.inf


def _if_interior(formula: Callable[[Game], float]) -> Callable[[Game], float]:
    """A critical strength that only a game with an interior optimum has."""
    return lambda game: formula(game) if paper.optimum(game) < 1 else math.inf


def _refuse_lost_gaps(game: Game, strength: float) -> None:
    """Near full strength, a mechanism can shrink S − P or T − P into the payoffs' rounding."""
    if (1 - strength) * min(game.P - game.S, game.T - game.P) <= rounding(game):
        raise FloatingPointError(f"the payoffs of {game!r} round together at {strength!r}")


class Section(NamedTuple):
    """The formulas of the paper's section on one mechanism."""

    mechanism: Any
    critical: dict[str, Callable[[Game], float]]
    invades: Callable[[Game], float]  # the strength at which x = 0 loses stability
    repels: Callable[[Game], float]  # the strength at which x = 1 gains it
    equilibrium: Callable[[Game, float], float]
    optimum: Callable[[Game, float], float]
    threshold: Callable[[Game, float, float], float]
    payoff: Callable[[Game, float, float, float], float]

    def _signs(self, game: Game, strength: float) -> tuple[int, int]:
        """Those of the cooperators' advantage when they are rare, and when they are common."""
        return side(game, strength, self.invades(game)), side(game, strength, self.repels(game))

    def is_dilemma(self, game: Game, strength: float) -> bool:
        """Whether defectors win in every group, which they still do where S = P or T = R."""
        signs = self._signs(game, strength)
        return max(signs) <= 0 and min(signs) < 0

    def mixes(self, game: Game, strength: float, stable: bool) -> list[float]:
        _refuse_lost_gaps(game, strength)
        has_mix = _has_mix(*self._signs(game, strength), stable)
        return [self.equilibrium(game, strength)] if has_mix else []

    def equilibria(self, game: Game, strength: float, stable: bool) -> list[float]:
        return self.mixes(game, strength, stable) or _ends(*self._signs(game, strength), stable)

    def table(self, game: Game) -> list[float]:
        """A game's rows of Tables 1 to 3 for θ = 1, one after another, as numbers."""
        _refuse_lost_gaps(game, 1 - _NARROWEST)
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
        return self.threshold(game, strength, theta) if self.is_dilemma(game, strength) else 0.0

    def mean_payoff(self, game: Game, strength: float, lam: float, theta: float) -> float:
        """The section's own formula where it holds, and Theorem 2.2 elsewhere."""
        least = self.needed(game, strength, theta)
        if least and side(game, lam, least, theta) > 0:
            return self.payoff(game, strength, lam, theta)
        return paper.mean_payoff(self.mechanism(game, strength), lam, theta)


def section(mechanism: Mechanism) -> Section:
    """The formulas for one of the paper's mechanisms, which may be a `functools.partial`."""
    function = getattr(mechanism, "func", mechanism)
    if function is mechanisms.assortment:
        return Section(
            mechanism,
            {"r_W^s": paper.r_W_s, "r_W^a": paper.r_W_a, "r_B": _if_interior(paper.r_B)},
            paper.r_W_s,
            paper.r_W_a,
            paper.equilibrium_r,
            paper.optimum_r,
            paper.threshold_r,
            paper.payoff_r,
        )
    if function is mechanisms.other_regarding:
        return Section(
            mechanism,
            {"F_W^s": paper.F_W_s, "F_W^a": paper.F_W_a, "F_W^AC": _if_interior(paper.F_W_AC)},
            paper.F_W_s,
            paper.F_W_a,
            paper.equilibrium_F,
            lambda game, F: paper.optimum(game),  # by (4.9)
            paper.threshold_F,
            paper.payoff_F,
        )
    indirect = Section(
        mechanism,
        {"q_WG": paper.q_WG, "q_BG": _if_interior(paper.q_BG)},
        _never,
        paper.q_WG,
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
            repels=paper.delta_W,
            threshold=paper.threshold_delta,
            payoff=paper.payoff_q if per_round else paper.payoff_delta,
        )
    raise ValueError(f"mechanism must be one of the paper's four, got {brief(mechanism)}")
