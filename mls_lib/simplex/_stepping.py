"""Equal Runge–Kutta steps for many trajectories of one autonomous equation at once.

scipy's solvers choose their own steps, so two calls follow two slightly different flows, and
near a separatrix that difference grows exponentially. Equal steps make every call follow the same
one. The method is DOP853, of order eight.
"""

from collections.abc import Callable

import numpy as np

from .._checks import EPS, Array
from ._dop853 import ALL_STAGES, ERRORS, INTERPOLANT, STAGES, A


class Stepper:
    """Advances ``state``, which has one column for each trajectory, by steps of one ``size``."""

    def __init__(self, slope: Callable[[Array], Array], state: Array, size: float) -> None:
        self.slope = slope
        self.state = state
        self.size = size
        self.steps = 0
        self._previous = state
        self._stages = np.empty((ALL_STAGES, *state.shape))
        self._interpolant: Array | None = None

    @property
    def time(self) -> float:
        return self.steps * self.size

    def _blend(self, weights: Array) -> Array:
        """A weighted sum of the first stages, times the step; one sum for each row of weights."""
        count = weights.shape[-1]
        blend = (self.size * weights) @ self._stages[:count].reshape(count, -1)
        return blend.reshape(*weights.shape[:-1], *self.state.shape)

    def _fill_stage(self, stage: int) -> None:
        trial = self._blend(A[stage, :stage])
        trial += self._previous
        self._stages[stage] = self.slope(trial)

    def step(self) -> None:
        self._previous = self.state
        # Interpolating within the last step has already found the slope at its end.
        is_known = self._interpolant is not None
        self._stages[0] = self._stages[STAGES] if is_known else self.slope(self.state)
        for stage in range(1, STAGES):
            self._fill_stage(stage)
        self.state = self._previous + self._blend(A[STAGES, :STAGES])
        self._interpolant = None
        self.steps += 1

    def error(self, sensitivity: Array) -> Array:
        """The latest step's estimated error, with the state's rows weighted by ``sensitivity``."""
        fifth, third = sensitivity @ np.abs(self._blend(ERRORS))
        return fifth**2 / np.sqrt(fifth**2 + 0.01 * third**2 + 1e-300)

    def is_before(self, time: float) -> bool:
        return self.time < time * (1 - 4 * EPS)

    def reach(self, time: float) -> Array:
        """The state at a time, which must not come before the latest step's start."""
        while self.is_before(time):
            self.step()
        if time >= self.time * (1 - 4 * EPS):
            return self.state
        if self._interpolant is None:
            self._interpolant = self._interpolate()
        done = 1 - (self.time - time) / self.size
        factors = np.resize([done, 1 - done], len(self._interpolant))
        return self._previous + np.tensordot(np.cumprod(factors), self._interpolant, 1)

    def _interpolate(self) -> Array:
        """The coefficients of the method's seventh-order interpolant."""
        for stage in range(STAGES, ALL_STAGES):
            self._fill_stage(stage)
        change = self.state - self._previous
        first = self.size * self._stages[0]
        last = self.size * self._stages[STAGES]
        cubic = [change, first - change, 2 * change - first - last]
        return np.concatenate([cubic, self._blend(INTERPOLANT)])
