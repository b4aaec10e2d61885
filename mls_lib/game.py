"""Two-strategy games, and their classification."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._checks import EPS, array, number
from ._series import Series
from .rates import Model

# The rankings of (2.2) and (2.3), highest payoff first.
RANKINGS = {
    "PD": "TRPS", "HD": "TRSP", "SH": "RTPS", "PDel": "RTSP",
    "CG1": "RPST", "CG2": "RPTS", "AC1": "TSRP", "AC2": "STRP",
}  # fmt: skip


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
        if self.gamma > self._rounding and self.gamma + 2 * self.alpha < -self._rounding:
            return self.gamma / (-2 * self.alpha)
        return float(self._gap("R", "P") >= 0)

    @cached_property
    def _rounding(self) -> float:
        return 16 * EPS * max(abs(self.R), abs(self.S), abs(self.T), abs(self.P))

    def _gap(self, high: str, low: str) -> float:
        difference = getattr(self, high) - getattr(self, low)
        return difference if abs(difference) > self._rounding else 0.0

    @cached_property
    def _pattern(self) -> tuple[tuple[float, ...], tuple[int, ...]]:
        rare, common = self._gap("S", "P"), self._gap("R", "T")
        if min(rare, common) < 0 < max(rare, common):
            return (0.0, rare / (rare - common), 1.0), (1, -1) if rare > 0 else (-1, 1)
        return (0.0, 1.0), (int(np.sign(rare + common)),)

    @cached_property
    def _series(self) -> tuple[Series, Series]:
        rare, common, bend = self._gap("S", "P"), self._gap("R", "T"), self.alpha / 8
        advantage = np.array([common + rare, common - rare]) / 2
        payoff = np.array([(self.R + self.P) / 2 - bend, (self.R - self.P) / 2, bend])
        return Series(advantage, 3 * EPS * np.abs(advantage).max()), Series(payoff, self._rounding)

    def _repr_latex_(self) -> str:
        return (
            r"$$\begin{array}{c|rr} & C & D \\ \hline "
            rf"C & {self.R:g} & {self.S:g} \\ D & {self.T:g} & {self.P:g} \end{{array}}$$"
        )


#: One game of each kind. "PD" is the game behind most of the paper's figures.
EXAMPLES = {
    "PD": Game(0.5, -1, 2.5, 0), "HD": Game(1.5, 0.5, 3, 0),
    "SH": Game(2, -1, 1, 0), "PDel": Game(2, 0.5, 1, 0),
    "CG1": Game(1, -1, -2, 0), "CG2": Game(1, -2, -1, 0),
    "AC1": Game(1, 1.5, 3, 0), "AC2": Game(1, 3, 2, 0),
}  # fmt: skip
