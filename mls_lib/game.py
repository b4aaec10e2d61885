"""Two-strategy games, and their classification."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._checks import EPS, Array, array, brief, number
from ._numerics.chebyshev import Series
from ._numerics.piecewise import Piecewise, Stretch
from .rates import Accuracy, Curves, Model, Side, tidy

# The rankings of (2.2) and (2.3), highest payoff first.
RANKINGS = {
    "PD": "TRPS",
    "HD": "TRSP",
    "SH": "RTPS",
    "PDel": "RTSP",
    "CG1": "RPST",
    "CG2": "RPTS",
    "AC1": "TSRP",
    "AC2": "STRP",
}


@dataclass(frozen=True)
class Game(Model):
    """The payoff matrix (2.1): reward R, sucker's payoff S, temptation T and punishment P.

    Payoffs that differ only by rounding (16 machine epsilons of the largest) count as tied.

    >>> game = Game(R=0.5, S=-1, T=2.5, P=0)
    >>> game.kind, game.flow, game.optimum
    ('PD', 'defection', 0.75)
    """

    R: float
    S: float
    T: float
    P: float

    def __post_init__(self) -> None:
        for name in "RSTP":
            object.__setattr__(self, name, number(name, getattr(self, name)))

    @classmethod
    def from_shorthand(cls, alpha: float, beta: float, gamma: float, P: float = 0) -> "Game":
        """The game with the α, β and γ of (2.8)."""
        alpha, beta, gamma = number("alpha", alpha), number("beta", beta), number("gamma", gamma)
        P = number("P", P)
        return cls(R=P + (gamma + alpha), S=P + beta, T=P + (gamma - beta), P=P)

    @classmethod
    def from_matrix(cls, matrix: Any) -> "Game":
        """The game [[R, S], [T, P]], from the row player's payoffs or a symmetric Nashpy game.

        It goes by position: the first row and column are cooperation, whatever labels they have.

        >>> Game.from_matrix([[3, 0], [5, 1]])
        Game(R=3.0, S=0.0, T=5.0, P=1.0)
        """
        row_player, *column_player = map(
            _payoff_matrix, getattr(matrix, "payoff_matrices", [matrix])
        )
        rounding = 16 * EPS * np.abs(row_player).max()
        if column_player and np.abs(column_player[0] - row_player.T).max() > rounding:
            raise ValueError(
                "matrix must be a symmetric game, as nashpy.Game(A, A.T) is, got the payoffs "
                f"{row_player.tolist()} and {column_player[0].tolist()}"
            )
        return cls(*row_player.ravel())

    @property
    def alpha(self) -> float:
        """α = R − S − T + P."""
        return (self.R - self.T) - (self.S - self.P)

    @property
    def beta(self) -> float:
        """β = S − P."""
        return self.S - self.P

    @property
    def gamma(self) -> float:
        """γ = S + T − 2P."""
        return (self.S - self.P) + (self.T - self.P)

    @property
    def kind(self) -> str | None:
        """The name in (2.2) or (2.3), such as "PD"; None for a tie or any other ranking."""
        for kind, ranking in RANKINGS.items():
            if all(self._gap(high, low) > 0 for high, low in pairwise(ranking)):
                return kind
        return None

    def advantage(self, x: ArrayLike) -> Any:
        return self.beta + self.alpha * array("x", x, 0, 1)

    def group_payoff(self, x: ArrayLike) -> Any:
        x = array("x", x, 0, 1)
        return self.R * x * x + (self.S + self.T) * x * (1 - x) + self.P * (1 - x) ** 2

    @property
    def optimum(self) -> float:
        rises_from_zero = self.gamma > self._rounding
        falls_towards_one = self.gamma + 2 * self.alpha < -self._rounding
        if rises_from_zero and falls_towards_one:
            return self.gamma / (-2 * self.alpha)
        return float(self._gap("R", "P") >= 0)

    @cached_property
    def _rounding(self) -> float:
        return 16 * EPS * max(abs(self.R), abs(self.S), abs(self.T), abs(self.P))

    def _gap(self, high: str, low: str) -> float:
        return tidy(getattr(self, high) - getattr(self, low), self._rounding)

    def _exact_gap(self, high: str, low: str) -> Fraction:
        if not self._gap(high, low):
            return Fraction(0)
        return Fraction(getattr(self, high)) - Fraction(getattr(self, low))

    @cached_property
    def accuracy(self) -> Accuracy:
        largest_advantage = max(abs(self._gap("S", "P")), abs(self._gap("R", "T")))
        return Accuracy(advantage=3 * EPS * largest_advantage, group_payoff=self._rounding)

    @cached_property
    def stretches(self) -> tuple[Stretch, ...]:
        when_rare, when_common = self._gap("S", "P"), self._gap("R", "T")
        if min(when_rare, when_common) < 0 < max(when_rare, when_common):
            mix = when_rare / (when_rare - when_common)  # (2.12)
            direction = 1 if when_rare > 0 else -1
            return Stretch(0.0, mix, direction), Stretch(mix, 1.0, -direction)
        return (Stretch(0.0, 1.0, int(np.sign(when_rare + when_common))),)

    @cached_property
    def sides(self) -> tuple[Side, ...]:
        """In exact arithmetic, because λ − λ* cancels near the threshold."""
        lowest, highest = self.stretches[0], self.stretches[-1]
        if not lowest.direction:
            return super().sides
        when_rare, when_common = self._exact_gap("S", "P"), self._exact_gap("R", "T")
        defectors = Side(0.0, lowest, Fraction(self.P), when_rare)
        cooperators = Side(1.0, highest, Fraction(self.R), -when_common)
        if lowest is highest:
            return defectors, cooperators
        x = when_rare / (when_rare - when_common)
        payoff = Fraction(self.S) + x * (Fraction(self.R) - Fraction(self.S))  # π_C = π_D = G
        rate = x * when_common  # x(1 − x)α
        below, above = (Side(lowest.high, stretch, payoff, rate) for stretch in self.stretches)
        return defectors, below, above, cooperators

    @cached_property
    def curves(self) -> Curves:
        when_rare, when_common = self._gap("S", "P"), self._gap("R", "T")
        bend = self.alpha / 8
        # The coefficients of the Chebyshev polynomials of 2x − 1.
        advantage = np.array([when_common + when_rare, when_common - when_rare]) / 2
        payoff = np.array([(self.R + self.P) / 2 - bend, (self.R - self.P) / 2, bend])
        return Curves(
            Piecewise([Series(0.0, 1.0, advantage, self.accuracy.advantage)]),
            Piecewise([Series(0.0, 1.0, payoff, self.accuracy.group_payoff)]),
        )

    def _shown(self) -> list[float]:
        return [tidy(payoff, self._rounding) for payoff in (self.R, self.S, self.T, self.P)]

    def __repr__(self) -> str:
        R, S, T, P = self._shown()
        return f"{type(self).__qualname__}({R=}, {S=}, {T=}, {P=})"

    def _repr_latex_(self) -> str:
        R, S, T, P = self._shown()
        return (
            r"$$\begin{array}{c|rr} & C & D \\ \hline "
            rf"C & {R:g} & {S:g} \\ D & {T:g} & {P:g} \end{{array}}$$"
        )


def _payoff_matrix(matrix: Any) -> Array:
    cells = np.asarray(matrix, dtype=object)
    if cells.shape != (2, 2):
        hint = "; for three strategies, use mls.simplex.Game" if cells.shape == (3, 3) else ""
        raise ValueError(f"matrix must be 2×2, as [[R, S], [T, P]], got {brief(matrix)}{hint}")
    return np.array([[number("matrix", cell) for cell in row] for row in cells])


#: One game of each kind. "PD" is the game behind most of the paper's figures.
EXAMPLES = {
    "PD": Game(0.5, -1, 2.5, 0),
    "HD": Game(1.5, 0.5, 3, 0),
    "SH": Game(2, -1, 1, 0),
    "PDel": Game(2, 0.5, 1, 0),
    "CG1": Game(1, -1, -2, 0),
    "CG2": Game(1, -2, -1, 0),
    "AC1": Game(1, 1.5, 3, 0),
    "AC2": Game(1, 3, 2, 0),
}
