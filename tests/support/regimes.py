"""Every regime that an explorer can reach, and what mls_lib says of it."""

import itertools
import math
import re
from dataclasses import dataclass
from functools import cached_property

import mls_lib as mls
from mls_lib import explore

PAPER = mls.EXAMPLES["PD"]
# The paper's game changes its kind at r = 2/3 and 0.8, at F = 0.4 and 0.6, and at q = δ = 0.8.
STRENGTHS = [0.3, 0.4, 0.5, 0.6, 2 / 3, 0.7, 0.78, 0.8, 0.95]
OTHER_GAMES = [
    *(game for game in mls.EXAMPLES.values() if game != PAPER),
    mls.Game(3, 0, 5, 1),  # a dilemma whose best group is all cooperators
    mls.Game(0.5, -3, 2.5, 0),  # one that every mechanism makes bistable
    mls.Game(1, -1, 1, 0),  # T = R
    mls.Game(1, 0, 2, 0),  # S = P
    mls.Game(1, 1, 2, 0),  # S = R
    mls.Game(1, 0, 1, 0),  # no flow within groups
    mls.Game(1, 1, 1, 1),
    mls.Game(1, -1, 0, 1),  # R = P
    mls.Game(0, 1, 2, 0.5),  # R < P
    mls.Game(3, 6, 2, 1),  # a ranking with no name
    mls.Game(30, 0, 51, 10),  # beyond the sliders
]


@dataclass(frozen=True)
class Regime:
    base: mls.Game
    mechanism: int
    strength: float
    lam: float
    theta: float

    @cached_property
    def game(self):
        return explore.MECHANISMS[self.mechanism](self.base, self.strength)

    @cached_property
    def threshold(self):
        """None for a game that the paper's theorem leaves out."""
        return mls.threshold(self.game, self.theta) if self.game.R > self.game.P else None

    @property
    def symbol(self):
        return "λ**" if self.game.flow == "coexistence" else "λ*"

    @property
    def mix(self):
        """The equilibrium between the two ends."""
        _, between, _ = self.game.equilibria
        return between.x

    @cached_property
    def state(self):
        """None where the start decides. A λ that is the threshold but for rounding is at it."""
        is_at = self.threshold and math.isclose(self.lam, self.threshold, rel_tol=1e-13)
        return self.state_at(self.threshold if is_at else self.lam)

    def state_at(self, lam):
        if not mls.settles(self.game, lam, self.theta):
            return None
        return mls.steady_state(self.game, lam, self.theta)

    @cached_property
    def mean(self):
        """The share of cooperators in the long run."""
        if self.state:
            return self.state.mean()
        return mls.solve(self.game, self.lam, self.theta, [1e4]).mean()[0]

    def settings(self):
        return {name: getattr(self, name) for name in ("mechanism", "strength", "lam", "theta")}


def _lams(least):
    """Zero, both sides of the threshold, the threshold as a slider would give it, and far above."""
    if not least or least == math.inf:
        return [0, 0.1, 40]
    at = round(least, 1) if math.isclose(least, round(least, 1)) else least
    return [0, least / 2, at, 1.0001 * least, 1.3 * least, 10 * least]


def _regimes(base, strengths):
    worlds = [(0, 0), *itertools.product(range(4), strengths)]
    for (mechanism, strength), theta in itertools.product(worlds, (0.1, 2)):
        least = Regime(base, mechanism, strength, 0, theta).threshold
        yield from (Regime(base, mechanism, strength, lam, theta) for lam in _lams(least))


REGIMES = [
    *_regimes(PAPER, STRENGTHS),
    *(regime for base in OTHER_GAMES for regime in _regimes(base, [0.75])),
]


def is_shown(text, value):
    """Whether a number or a percentage, as an explorer prints it, is the value but for rounding."""
    if text in ("under 1%", "over 99%"):
        return abs(value - (text == "over 99%")) < 0.01
    if text.endswith("%"):
        return abs(float(text[:-1]) - 100 * value) < 0.51
    shown = float(text.replace("−", "-").replace("∞", "inf"))
    return math.isclose(shown, value, rel_tol=5.1e-3, abs_tol=1e-9)


def labels(markup):
    """The words in a picture's panels."""
    found = re.findall(r"<(?:text|tspan|p) [^>]*>([^<]+)", markup)
    return [" ".join(each.replace("&#62;", ">").split()) for each in found]
