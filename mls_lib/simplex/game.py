"""Games with three strategies."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import game as two_strategies
from .._checks import Array, array, brief
from .rates import NAMES, Model, three_names

_MARKS = {"\\": r"\backslash ", "^": r"\hat{\ }", "~": r"{\sim}"} | {m: f"\\{m}" for m in "#$%&_{}"}


class Game(Model):
    """A payoff matrix A. Individuals earn π = Ax, and their group earns the mean, G = x · Ax.

    Parameters
    ----------
    matrix : 3×3 array_like, or a symmetric Nashpy game
        Row i, column j is what strategy i earns against strategy j.
    names : three strings

    Examples
    --------
    >>> from mls_lib import simplex
    >>> game = simplex.Game([[2, -1, 2], [3, 0, 2.5], [2, -1.1, 2]], names=("C", "D", "P"))
    >>> game.edge("C", "D")
    Game(R=2.0, S=-1.0, T=3.0, P=0.0)
    """

    linear = True

    def __init__(self, matrix: Any, names: Sequence[str] = NAMES) -> None:
        self._matrix = _payoff_matrix(matrix)
        self.names = three_names(names)

    @property
    def matrix(self) -> Array:
        """A copy of the payoff matrix."""
        return self._matrix.copy()

    def fitness(self, x: Array) -> tuple[Array, Array]:
        payoffs = self._matrix @ x
        return payoffs, np.einsum("in,in->n", x, payoffs)

    def edge(self, first: str | int, second: str | int) -> two_strategies.Game:
        """The two-strategy game on an edge, in which ``first`` plays the cooperator's part."""
        ends = self._ends(first, second)
        (R, S), (T, P) = self._matrix[np.ix_(ends, ends)]
        return two_strategies.Game(R, S, T, P)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Game):
            return NotImplemented
        return self.names == other.names and np.array_equal(self.matrix, other.matrix)

    def __hash__(self) -> int:
        return hash((self.names, *self._matrix.flat))

    def _rows(self) -> list[list[str]]:
        """The payoffs as text, without the rounding errors of the sums that gave them."""
        noise = 1e-14 * np.abs(self._matrix).max()
        cleaned = np.where(np.abs(self._matrix) > noise, self._matrix, 0.0)
        return [[f"{payoff:.12g}" for payoff in row] for row in cleaned]

    def __repr__(self) -> str:
        rows = ", ".join(f"[{', '.join(row)}]" for row in self._rows())
        return f"simplex.Game([{rows}], names={self.names})"

    def _repr_latex_(self) -> str:
        names = [_in_latex(name) for name in self.names]
        header = " & ".join(["", *names])
        rows = [" & ".join([name, *row]) for name, row in zip(names, self._rows(), strict=True)]
        body = r" \\ ".join(rows)
        return rf"$$\begin{{array}}{{c|rrr}} {header} \\ \hline {body} \end{{array}}$$"


def _in_latex(name: str) -> str:
    """A name as it reads. TeX and MathJax escape a mark alike only outside a piece of text."""

    def piece(match: re.Match[str]) -> str:
        formula, mark, words = match.groups()
        return formula or _MARKS.get(mark) or rf"\text{{{words}}}"

    return re.sub(r"\$([^$]+)\$(?!\d)|([\\^~#$%&_{}])|([^\\^~#$%&_{}]+)", piece, name)


def _payoff_matrix(value: Any) -> Array:
    if hasattr(value, "payoff_matrices"):
        rows, columns = value.payoff_matrices
        if not np.array_equal(rows, np.transpose(columns)):
            raise ValueError(
                f"matrix must be a symmetric game, nashpy.Game(A, A.T), got {brief(value)}"
            )
        value = rows
    try:
        shape = np.shape(value)
    except ValueError:  # rows of unequal length
        shape = ()
    if shape != (3, 3):
        hint = "; for two strategies use mls.Game.from_matrix" if shape == (2, 2) else ""
        raise ValueError(f"matrix must be 3×3, got {brief(value)}{hint}")
    matrix = array("matrix", value)
    if np.isinf(matrix).any():
        raise ValueError(f"matrix must be finite, got {brief(value)}")
    return matrix + 0.0  # turns -0.0 into 0.0
