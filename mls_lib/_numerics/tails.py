"""A density near one end, followed closer to it than floating-point x can go."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._checks import Array
from .places import blur

_UNDERFLOW = -700.0  # the logarithm of about the smallest float with all its digits
# Log-distances, inwards from the top of a range of distances.
_OFFSETS = np.arange(24) * math.log(2) / 4


class Reading(NamedTuple):
    """A log-density, and a weight of 1 wherever it is only a guess."""

    log_density: Array
    guess: Any


class PowerTail:
    """θ(1 − x)^(θ − 1), on the side of ``end`` on which ``towards`` lies."""

    def __init__(self, theta: float, end: float, towards: float) -> None:
        self.theta = theta
        self.end = end
        self.direction = math.copysign(1, towards - end)
        self.exponent = theta if end == 1 else 1.0

    def __call__(self, log_distance: Array) -> Reading:
        if self.end == 1:
            log_rest = log_distance
        else:
            log_rest = np.log(1 - self.end - self.direction * np.exp(log_distance))
        return Reading(math.log(self.theta) + (self.theta - 1) * log_rest, 0.0)


class SurveyedDensity:
    """A log-density on [low, high], and what its zeros may stand for."""

    def __init__(self, log_density: Callable[[Array], Array], low: float, high: float) -> None:
        self.log_density = log_density
        self.low, self.high = low, high
        survey = log_density(low + (high - low) * np.arange(1, 2048) / 2048)
        self.log_rounding = survey.max() - 32
        # Zeros next to values this small have underflowed, and may stand for any smaller value.
        tiny = np.isfinite(survey) & (survey < -550)
        underflows = np.isinf(survey).any() and tiny.any()
        self.floor = _UNDERFLOW if underflows else -math.inf


class _Sample(NamedTuple):
    log_distance: Array
    log_density: Array


class FittedTail:
    """A user's density near an end, continued as a power law.

    By t = 50 the groups that matter started at 1 − x ≈ e^−100. So the power is measured on the
    range of distances nearest to the end in which the density is a power of the distance times a
    smooth function.
    """

    def __init__(self, density: SurveyedDensity, end: float, towards: float) -> None:
        self.density = density
        self.end = end
        self.direction = math.copysign(1, towards - end)
        self.nearest = max(float(np.spacing(end)), 1e-300)
        self.fit: Array | None = None
        log_reach = math.log(abs(towards - end))
        empty: list[float] = []  # the log-distances at which the density was zero
        for halvings in (40, 28, 20, 14, 10, 7, 5, 4, 3, 2):
            self.top = log_reach - halvings * math.log(2)
            sample = self._sample(self.top - _OFFSETS)
            self.fit = self._power_law(sample, np.array(empty))
            if self.fit is not None:
                break
            empty += sample.log_distance[np.isinf(sample.log_density)].tolist()
        # Without a fit, integrate far out.
        self.exponent = 0.05 if self.fit is None else float(self.fit[0] + 1)
        if self.exponent <= 0:
            raise ValueError(f"initial must be integrable, but has infinite mass at x = {end}")
        # Zeros only this close to the end come from cancellation, as in 1 + cos(πx).
        cancels = bool(empty) and max(empty) < log_reach - 6 and end in (density.low, density.high)
        self.floor = density.log_rounding if cancels else density.floor

    def _sample(self, log_distance: Array) -> _Sample:
        """The density at the nearest distances that floating-point x can have."""
        nearest = blur(self.end) if 0 < self.end < 1 else self.nearest  # a root is itself rounded
        x = self.end + self.direction * np.maximum(np.exp(log_distance), nearest)
        return _Sample(np.log(np.abs(x - self.end)), self.density.log_density(x))

    def _basis(self, log_distance: Array) -> Array:
        u = np.exp(log_distance - self.top)
        return np.stack([log_distance - self.top, *(u**power for power in range(8))], axis=-1)

    def _power_law(self, sample: _Sample, empty: Array) -> Array | None:
        """The power, then the smooth part's coefficients, if they explain the sample."""
        distinct = len(set(sample.log_distance)) == len(_OFFSETS)
        if not distinct or (sample.log_density <= self.density.floor).any():
            return None
        basis = self._basis(sample.log_distance)
        fit = np.linalg.lstsq(basis, sample.log_density, rcond=None)[0]
        if np.abs(basis @ fit - sample.log_density).max() >= 1e-11:
            return None
        # A density that is zero nearer to the end must only have rounded to zero there.
        if (self._basis(empty) @ fit >= self.density.log_rounding).any():
            return None
        if abs(fit[0] - round(fit[0])) < 1e-9:
            fit[0] = round(fit[0])
        return fit

    def __call__(self, log_distance: Array) -> Reading:
        floor: Any
        blind: Any
        if self.fit is None:
            log_f = self._sample(log_distance).log_density
            floor = self.floor
            blind = np.clip(math.log(2**14 * self.nearest) - log_distance, 0, 1)
        else:
            sample = self._sample(np.maximum(log_distance, self.top))
            log_f = sample.log_density + self.fit[0] * (log_distance - sample.log_distance)
            near = log_distance < self.top
            log_f[near] = self._basis(log_distance[near]) @ self.fit
            floor = np.where(near, -math.inf, self.density.floor)
            blind = 0.0
        # The floor bounds what a zero may stand for, so it shows whether that could matter.
        return Reading(np.maximum(log_f, floor), np.maximum(blind, log_f < floor))


#: The mass within a distance d of the end goes as d to the power of a tail's ``exponent``.
Tail = PowerTail | FittedTail
