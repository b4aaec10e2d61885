"""How closely drawn values agree with a formula of `paper`, and the line that reports it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from .._checks import EPS, Array
from ..game import Game
from ..paper import NotApplicable

TOLERANCE = 1e-7  # ten times the error that the library allows itself
ROUNDING = 64 * EPS  # of the largest payoff; more than the gap at which `Game` sees a tie
_BEYOND_FLOATS = "plain floating point cannot evaluate the formula"

Formula = Callable[[Game], Any]


class Disagreement(AssertionError):
    """A figure or table shows something other than what the paper's formula gives."""


def _rounded_otherwise(game: Game) -> Iterator[Game]:
    """The game with the last digits of one payoff changed."""
    step = ROUNDING * max(abs(game.R), abs(game.S), abs(game.T), abs(game.P))
    for name in "RSTP":
        for shift in (-step, step):
            yield replace(game, **{name: getattr(game, name) + shift})


def _gaps(first: Array, second: Array, scale: float) -> Array:
    """Differences as shares of the scale, or of a larger value; inf if the counts differ."""
    if first.shape != second.shape:
        return np.array(math.inf)
    with np.errstate(invalid="ignore", over="ignore", under="ignore"):
        gaps = np.abs(first - second) / np.maximum(np.minimum(abs(first), abs(second)), scale)
    return np.where(first == second, 0.0, np.where(np.isnan(gaps), math.inf, gaps))


def _values(formula: Formula, game: Game) -> Array:
    return np.array(formula(game), dtype=float, ndmin=1)


def _rounding_error(formula: Formula, game: Game, printed: Array, scale: float) -> Array:
    """How far the formula's own values move when the payoffs are rounded otherwise.

    That is far at a tie, and where the printed form cancels. The drawn values play no part.
    """
    error = np.array(0.0)
    for nearby in _rounded_otherwise(game):
        try:
            moved = _values(formula, nearby)
        except (NotApplicable, ArithmeticError):
            return np.array(math.inf)
        error = np.maximum(error, _gaps(printed, moved, scale))
    return np.where(np.isnan(printed).any(), 0.0, error)  # NaN is a mistake, and has no excuse


class Agreement:
    """The tally of one figure's or table's comparisons."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.compared = 0
        self.left_out = 0
        self.widest_gap = 0.0
        self.reasons: set[str] = set()

    @property
    def was_asked(self) -> bool:
        return bool(self.compared or self.reasons)

    def _leave_out(self, count: int, reason: str) -> None:
        self.left_out += count
        self.reasons.add(reason)

    def compare(self, what: str, drawn: Any, formula: Formula, game: Game, scale: float) -> None:
        """Hold the values drawn, which may be none, to those that ``formula(game)`` gives."""
        drawn = np.array(drawn, dtype=float, ndmin=1)
        try:
            printed = _values(formula, game)
        except NotApplicable as error:
            return self._leave_out(drawn.size, str(error).partition(", got ")[0])
        except ArithmeticError:
            return self._leave_out(drawn.size, _BEYOND_FLOATS)

        gaps = _gaps(drawn, printed, scale)
        apart = gaps > TOLERANCE
        if apart.any():
            excuse = 8 * _rounding_error(formula, game, printed, scale)
            if (
                unexplained := apart & (gaps > (excuse if gaps.ndim else excuse.max(initial=0)))
            ).any():
                if gaps.ndim:
                    drawn, printed = drawn[unexplained], printed[unexplained]
                raise Disagreement(
                    f"{self.name} disagrees with paper.py on {what}: it shows "
                    f"{drawn[:3].tolist()}, and the formula gives {printed[:3].tolist()}, "
                    f"for {game!r}"
                )
            self._leave_out(int(apart.sum()) if gaps.ndim else drawn.size, _BEYOND_FLOATS)
        self.compared += int((~apart).sum())
        self.widest_gap = float(np.max(gaps, where=~apart, initial=self.widest_gap))

    def line(self, total: int) -> str:
        """One sentence on the ``total`` values shown, and one on any that could not be checked."""
        reasons = sorted(self.reasons)
        if self.compared + self.left_out < total:
            reasons.append("the paper has no formula for some of what is shown")
        digits = math.floor(-math.log10(max(self.widest_gap, 1e-15)))
        count = (
            f"all {total:,}" if self.compared == total else f"{self.compared:,} of the {total:,}"
        )
        verdict = (
            f"{count} values agree to {digits} digits" if self.compared else "nothing to compare"
        )
        gaps = f" Not checked: {'; '.join(reasons)}.".replace("*", r"\*") if reasons else ""
        return f"{self.name} against the formulas of `paper.py`: {verdict}.{gaps}"
