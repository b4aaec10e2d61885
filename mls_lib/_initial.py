"""Initial densities, followed closer to an equilibrium than floating-point x can go."""

import math
from typing import Any

import numpy as np

from ._checks import Array, evaluate

UNDERFLOW = -700.0  # the logarithm of about the smallest float with all its digits


class PowerTail:
    """θ(1 − x)^(θ − 1), near one end of a stretch."""

    def __init__(self, theta: float, end: float, reach: float) -> None:
        self.theta, self.end, self.sign = theta, end, math.copysign(1, reach)
        self.exponent = theta if end == 1 else 1.0

    def __call__(self, log_d: Array) -> tuple[Array, Any]:
        log_rest = log_d if self.end == 1 else np.log(1 - self.end - self.sign * np.exp(log_d))
        return math.log(self.theta) + (self.theta - 1) * log_rest, 0.0


class Initial:
    """A user's function or distribution, and the points where it may change quickly."""

    def __init__(self, source: Any) -> None:
        self.source, self.landmarks, self.support = source, np.linspace(0, 1, 65), (0.0, 1.0)
        self.is_distribution = hasattr(source, "logpdf") and hasattr(source, "support")
        if hasattr(source, "freeze") or not (self.is_distribution or callable(source)):
            raise TypeError(
                "initial must be a function, or a continuous scipy.stats distribution with its "
                f"parameters, such as beta(2, 3); got {source!r}"
            )
        if self.is_distribution:
            low, high = self.support = source.support()
            if not 0 <= low < high <= 1:
                raise ValueError(f"initial must have its support in [0, 1], got [{low}, {high}]")
            quantile = getattr(source, "ppf", None) or source.icdf
            self.landmarks = np.array([low, high, *quantile(np.linspace(0.001, 0.999, 9))])
        survey = self.log_density(
            self.support[0] + np.ptp(self.support) * np.arange(1, 2048) / 2048
        )
        self.log_rounding = survey.max() - 32
        # Zeros next to values this small have underflowed, and may stand for any smaller value.
        underflows = np.isinf(survey).any() and (np.isfinite(survey) & (survey < -550)).any()
        self.floor = UNDERFLOW if underflows else -math.inf

    def log_density(self, x: Array) -> Array:
        if self.is_distribution:
            floored = evaluate("initial", lambda y: np.maximum(self.source.logpdf(y), -1e300), x)
            return np.where(floored > -1e300, floored, -math.inf)
        density = evaluate("initial", self.source, x)
        if (bad := density < -1e-14 * density.max(initial=1)).any():
            raise ValueError(
                f"initial must be at least 0, got {density[bad][0]} at x = {x[bad][0]}"
            )
        with np.errstate(divide="ignore"):
            return np.log(np.maximum(density, 0))


class FittedTail:
    """A user's density at the distance d from an end, continued as a power law.

    By t = 50 the groups that matter started at 1 − x ≈ e^−100. So the power is measured on the
    window nearest to the end in which the density is a power of d times a smooth function.
    Calling the tail gives the log-density, and a weight of 1 wherever that is only a guess.
    """

    def __init__(self, initial: Initial, end: float, reach: float) -> None:
        self.initial, self.end, self.sign = initial, end, math.copysign(1, reach)
        self.nearest = max(float(np.spacing(end)), 1e-300)
        self.fit: Array | None = None
        self.exponent = 0.05  # without a fit, integrate far out
        empty: list[float] = []
        for depth in (40, 28, 20, 14, 10, 7, 5, 4, 3, 2):
            self.top = math.log(abs(reach) * 2.0**-depth)
            log_d, log_f = self._sample(self.top - np.arange(24) * math.log(2) / 4)
            if (log_f > initial.floor).all() and len(set(log_d)) == 24:
                fit = np.linalg.lstsq(self._basis(log_d), log_f, rcond=None)[0]
                # A density that is zero nearer to the end must only have rounded to zero there.
                if np.abs(self._basis(log_d) @ fit - log_f).max() < 1e-11 and np.all(
                    self._basis(np.array(empty)) @ fit < initial.log_rounding
                ):
                    fit[0] = round(fit[0]) if abs(fit[0] - round(fit[0])) < 1e-9 else fit[0]
                    self.fit, self.exponent = fit, fit[0] + 1
                    break
            empty += log_d[np.isinf(log_f)].tolist()
        # Zeros only this close to the end come from cancellation, as in 1 + cos(πx).
        cancels = empty and max(empty) < math.log(abs(reach)) - 6
        self.floor = initial.log_rounding if cancels and end in initial.support else initial.floor
        if self.exponent <= 0:
            raise ValueError(f"initial must be integrable, but has infinite mass at x = {end}")

    def _sample(self, log_d: Array) -> tuple[Array, Array]:
        """The nearest distances that floating-point x can have, and the log-density there."""
        x = self.end + self.sign * np.maximum(np.exp(log_d), self.nearest)
        return np.log(np.abs(x - self.end)), self.initial.log_density(x)

    def _basis(self, log_d: Array) -> Array:
        u = np.exp(log_d - self.top)
        return np.stack([log_d - self.top, *(u**power for power in range(8))], axis=-1)

    def __call__(self, log_d: Array) -> tuple[Array, Any]:
        floor: Any
        blind: Any
        if self.fit is None:
            log_f, floor = self._sample(log_d)[1], self.floor
            blind = np.clip(math.log(2**14 * self.nearest) - log_d, 0, 1)
        else:
            actual, log_f = self._sample(np.maximum(log_d, self.top))
            log_f += self.fit[0] * (log_d - actual)
            near = log_d < self.top
            log_f[near] = self._basis(log_d[near]) @ self.fit
            floor, blind = np.where(near, -math.inf, self.initial.floor), 0.0
        # The floor bounds what a zero may stand for, so it shows whether that could matter.
        return np.maximum(log_f, floor), np.maximum(blind, log_f < floor)
