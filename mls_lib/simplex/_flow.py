"""The characteristics: how groups move across the triangle, and what they earn on the way."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._checks import Array
from ._equilibria import Equilibrium, jacobians, response
from ._stepping import Stepper
from ._triangle import as_logs, from_logs, from_ratios, lattice, to_ratios
from .rates import Model

# Rows of compositions that run parallel to each edge in turn, and the row that each belongs to.
_LATTICES = [lattice(cells) for cells in (43, 48, 53)]
_SURVEY = np.hstack([np.roll(x, k, axis=0) for k, x in enumerate(_LATTICES)])
_ROW = np.cumsum(np.hstack(_LATTICES)[1] == 0)


class History(NamedTuple):
    """What has happened to some groups since time 0. All of it stays finite on the edges."""

    log_growth: Array  #: Of each strategy's fraction.
    log_stretch: Array  #: Of a small area of log-ratios around each group.
    earned: Array  #: ∫(G − max G) dt.


class Flow:
    """A model's flow in log-ratios. A state's rows are the two log-ratios and ∫(G − max G) dt."""

    def __init__(self, model: Model, lam: float) -> None:
        self.model = model
        self.lam = lam
        self.evaluations = 0  #: Of the flow at one composition, so far.
        payoffs, group_payoff = model.fitness(lattice(48))
        #: The fastest that each strategy gains on any other, in the log of their ratio.
        self.gains = (payoffs - payoffs.min(axis=0)).max(axis=1)
        self.speed = float(self.gains.max())
        self.best_payoff = float(group_payoff.max())
        self.payoff_range = float(np.ptp(group_payoff))
        largest = max(np.abs(payoffs).max(), np.abs(group_payoff).max())
        #: The mean payoff is held to a millionth of this: 1, unless the payoffs are huge.
        self.payoff_unit = float(max(1, self.payoff_range / 100, 1e-7 * largest))
        #: Whether some strategy earns more than another everywhere.
        self.has_dominance = bool((payoffs[:, None] > payoffs).all(axis=-1).any())

    @cached_property
    def separating(self) -> list[Equilibrium]:
        """The unstable equilibria that lie on a separatrix.

        Leaving a corner, or going straight off an edge, makes no separatrix in log-ratios.
        """
        equilibria = self.model.equilibria
        return [
            point for point in equilibria if np.count_nonzero(point.x) > 1 and point.rates[0] > 0
        ]

    @cached_property
    def has_narrow_feature(self) -> bool:
        """Whether the rates have a peak or a step that could lie unseen between the usual nodes.

        Differences of ever higher order shrink where the samples resolve a function. Around a spike
        they nearly double with each order, even if only its foot is seen. One narrower than about
        0.005 can still escape.
        """
        if self.model.linear:
            return False
        values = np.vstack(self.model.fitness(_SURVEY))
        eighth = np.diff(values, 8)
        tenth = np.diff(eighth, 2)
        lower = np.abs(eighth).max(axis=1, where=_ROW[8:] == _ROW[:-8], initial=0)
        higher = np.abs(tenth).max(axis=1, where=_ROW[10:] == _ROW[:-10], initial=0)
        return bool((higher > 2 * lower + 1e-10 * np.abs(values).max()).any())

    def growth(self, point: Equilibrium) -> float:
        """λ(G − max G): how fast the weight of a group at an equilibrium changes."""
        return float(self.lam * (self.model.group_payoff(point.x) - self.best_payoff))

    def log_selection(self, duration: float) -> float:
        """The log of how much selection between groups can magnify a change of composition."""
        return math.log1p(self.lam * self.payoff_range * duration)

    def slope(self, state: Array) -> Array:
        return self._slope_at(from_ratios(state[:2]))

    def _slope_at(self, x: Array) -> Array:
        self.evaluations += x.shape[1]
        payoffs, group_payoff = self.model.fitness(x)
        slope = np.empty_like(x)
        np.subtract(payoffs[:2], payoffs[2], out=slope[:2])
        np.subtract(group_payoff, self.best_payoff, out=slope[2])
        return slope

    def _payoffs(self, x: Array) -> Array:
        return self.model.fitness(x)[0]

    def jacobian(self, z: Array) -> Array:
        """The derivative of the flow at one point."""
        return jacobians(self._payoffs, as_logs(z[:, None]))[0]

    def sensitivity(self, duration: float) -> Array:
        """How much an error in each row of the state can change a mean."""
        # A group that is misplaced arrives early or late, and earns more or less meanwhile.
        delay = min(duration, 1 / self.speed) if self.speed else 0.0
        misplaced = 1 + self.lam * self.payoff_range * delay
        return np.array([misplaced, misplaced, self.lam])

    def step_size(self, duration: float, tolerance: float) -> float:
        """A step that divides the duration, and whose error is about the tolerance at its worst."""
        if duration == 0:
            return 1.0
        shares = lattice(30) + 1e-4
        near_corners = lattice(12) ** 6 + 1e-9
        z = to_ratios(np.concatenate([shares, near_corners], axis=1))
        state = np.vstack([z, np.zeros(z.shape[1])])
        steps = max(1, math.ceil(duration * self.speed / 4))
        for _ in range(6):
            stepper = Stepper(self.slope, state, duration / steps)
            stepper.step()
            excess = stepper.error(self.sensitivity(duration)).max() / tolerance
            if excess <= 1:
                break
            steps = math.ceil(steps * 1.05 * excess ** (1 / 8))
        return duration / steps

    def follow(self, x: Array, times: Array, step: float) -> Iterator[Array]:
        """For groups that start at x, edges included: three rows of composition, then earnings."""
        log_x = _logs(x)

        def forwards(state: Array) -> Array:
            return self._slope_at(from_logs(log_x + as_logs(state[:2])))

        stepper = Stepper(forwards, np.zeros(x.shape), step)
        for t in times:
            state = stepper.reach(t)
            yield np.vstack([from_logs(log_x + as_logs(state[:2])), state[2]])

    def rewind(self, x: Array, times: Array, step: float) -> Iterator[History]:
        """For each time, the history of the groups that are then at x, edges included."""
        log_x = _logs(x)

        def backwards(state: Array) -> Array:
            logs = log_x + as_logs(state[:2])
            stretching = response(self._payoffs, logs, 0)[0] + response(self._payoffs, logs, 1)[1]
            return -np.vstack([self._slope_at(from_logs(logs)), stretching])

        stepper = Stepper(backwards, np.zeros((4, x.shape[1])), step)
        for t in times:
            state = stepper.reach(t)
            shift = as_logs(state[:2])
            shift -= np.logaddexp.reduce(log_x + shift)
            yield History(log_growth=-shift, log_stretch=-state[3], earned=-state[2])


def _logs(x: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.log(x)
