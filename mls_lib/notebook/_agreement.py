"""How closely drawn values agree with a formula of `paper`, and the line that reports it."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from .._checks import EPS, Array
from ..game import Game
from ..paper import NotApplicable

TOLERANCE = 1e-7  # ten times the error that the library allows itself
_MARGIN = 8  # a few other roundings only estimate the error
_BEYOND_FLOATS = "plain floating point cannot evaluate a formula there"

Formula = Callable[[Game], Any]


class Disagreement(AssertionError):
    """A figure or table shows something other than what the paper's formula gives."""


def _evaluate(formula: Formula, game: Game) -> Array | str:
    """The formula's values, or the reason why it has none."""
    try:
        return np.array(formula(game), dtype=float, ndmin=1)
    except NotApplicable as error:
        return error.condition
    except ArithmeticError:
        return _BEYOND_FLOATS


def rounding(game: Game) -> float:
    """A change in a payoff's last digits; more than the gap at which `Game` sees a tie."""
    return 64 * EPS * max(abs(game.R), abs(game.S), abs(game.T), abs(game.P))


def _gaps(first: Array, second: Array | str, scale: float) -> Array:
    """Each of the first values' distance from its partner, as a share of the scale or of itself.

    If the counts differ, there are no partners, and one infinite gap stands for all.
    """
    if isinstance(second, str) or first.shape != second.shape:
        return np.array([math.inf])
    with np.errstate(invalid="ignore", over="ignore", under="ignore"):
        gaps = np.abs(first - second) / np.maximum(np.minimum(abs(first), abs(second)), scale)
    return np.where(first == second, 0.0, np.where(np.isnan(gaps), math.inf, gaps))


def _rounding_error(printed: Array, nearby: list[Array | str], scale: float) -> Array:
    """How far a formula's own values move when the payoffs are rounded otherwise.

    That is far where the printed form cancels. A jump to another kind of answer is no error of
    rounding, and does not count. The drawn values play no part.
    """
    error = np.zeros(printed.shape)
    for moved in nearby:
        gaps = _gaps(printed, moved, scale)
        error = np.maximum(error, np.where(gaps < math.inf, gaps, 0))
    return error


class Agreement:
    """The tally of one figure's or table's comparisons."""

    def __init__(self, name: str) -> None:
        self.name = name
        # Once a check has looked: lists every value shown, of which a figure may yet get more.
        self.shown: Callable[[], Iterable[Any]] | None = None
        self._compared = 0
        self._left_out = 0
        self._widest_gap = 0.0
        self._reasons: set[str] = set()

    def _leave_out(self, count: int, reason: str) -> None:
        self._left_out += count
        self._reasons.add(reason)

    def _count(self, gaps: Array) -> None:
        self._compared += gaps.size
        self._widest_gap = gaps.max(initial=self._widest_gap)

    def compare(
        self,
        what: str,
        drawn: Any,
        formula: Formula,
        game: Game,
        scale: float,
        tolerance: float = TOLERANCE,
    ) -> None:
        """Hold the values drawn, which may be none, to those that ``formula(game)`` gives."""
        drawn = np.array(drawn, dtype=float, ndmin=1)
        printed = _evaluate(formula, game)
        if isinstance(printed, str) and not drawn.size:
            return self._leave_out(0, printed)
        if (gaps := _gaps(drawn, printed, scale)).max(initial=0) <= tolerance:
            return self._count(gaps)

        # The two routes round differently, so at the very edge of a tie they may take either side.
        nearby = [
            _evaluate(formula, replace(game, **{name: getattr(game, name) + step}))
            for name, step in product("RSTP", (-rounding(game), rounding(game)))
        ]
        for each in nearby:
            if (other_gaps := _gaps(drawn, each, scale)).max(initial=0) <= tolerance:
                return self._count(other_gaps)
        if isinstance(printed, str):
            return self._leave_out(drawn.size, printed)

        close = gaps <= tolerance
        error = _rounding_error(printed, nearby, scale) if drawn.shape == printed.shape else 0
        wrong = ~close & (gaps > _MARGIN * error)
        if wrong.any():
            first = slice(wrong.argmax(), wrong.argmax() + 3)
            raise Disagreement(
                f"{self.name} disagrees with paper.py on {what}: it shows {drawn[first].tolist()}, "
                f"and the formula gives {printed[first].tolist()}, for {game!r}. "
                "If you changed it on purpose, change or remove its check too."
            )
        self._count(gaps[close])
        self._leave_out(drawn.size - int(close.sum()), _BEYOND_FLOATS)

    def line(self) -> str:
        """How many values agree and how well, and why any have no formula."""
        if self.shown is None or not (self._compared or self._reasons):
            raise Disagreement(f"{self.name} shows nothing that its check could compare")
        total = len(list(self.shown()))
        digits = math.floor(-math.log10(max(self._widest_gap, 1e-15)))
        which = "" if self._compared == total else " comparable"
        verdict = f"all {self._compared:,}{which} values agree to {digits} digits"
        if not self._compared:
            verdict = "there is nothing to compare for these parameters"
        sentences = [f"{self.name} against `paper.py`: {verdict}."]
        if self._reasons:
            reasons = "; ".join(sorted(self._reasons)).replace("*", r"\*")
            sentences.append(f"The rest has no formula to check, since {reasons}.")
        if self._compared + self._left_out < total:
            sentences.append("The other lines are additions, with no formula to check.")
        return " ".join(sentences)
