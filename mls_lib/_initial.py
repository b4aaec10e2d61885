"""Initial densities, followed closer to an equilibrium than floating-point x can go."""

import math
from typing import Any

import numpy as np

from ._checks import Array, evaluate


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
        self.source, self.landmarks = source, np.linspace(0, 1, 65)
        self.floor = -math.inf
        if hasattr(source, "logpdf"):
            low, high = source.support()
            if not 0 <= low < high <= 1:
                raise ValueError(f"initial must have its support in [0, 1], got [{low}, {high}]")
            quantile = getattr(source, "ppf", None) or source.icdf
            self.landmarks = np.array([low, high, *quantile(np.linspace(0.001, 0.999, 9))])
        elif callable(source) and not hasattr(source, "pmf"):
            self.floor = -650.0  # below this, a function's values are about to underflow
        else:
            raise TypeError(
                f"initial must be a function or a continuous scipy distribution, got {source!r}"
            )

    def log_density(self, x: Array) -> Array:
        if hasattr(self.source, "logpdf"):
            floored = evaluate("initial", lambda y: np.maximum(self.source.logpdf(y), -1e300), x)
            return np.where(floored > -1e300, floored, -math.inf)
        density = evaluate("initial", self.source, x)
        if (bad := density < 0).any():
            raise ValueError(
                f"initial must be at least 0, got {density[bad][0]} at x = {x[bad][0]}"
            )
        with np.errstate(divide="ignore"):
            return np.log(density)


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
        for depth in (40, 28, 20, 14, 10, 7, 5, 3):
            self.top = math.log(abs(reach) * 2.0**-depth)
            log_d, log_f = self._sample(self.top - np.arange(12) * math.log(2) / 2)
            if (log_f > initial.floor).all() and len(set(log_d)) == 12:
                fit = np.linalg.lstsq(self._basis(log_d), log_f, rcond=None)[0]
                # A density that is zero nearer to the end must only have underflowed there.
                if np.abs(self._basis(log_d) @ fit - log_f).max() < 1e-11 and np.all(
                    self._basis(np.array(empty)) @ fit < -33
                ):
                    fit[0] = round(fit[0]) if abs(fit[0] - round(fit[0])) < 1e-9 else fit[0]
                    self.fit, self.exponent = fit, fit[0] + 1
                    break
            empty += log_d[np.isinf(log_f)].tolist()
        if self.exponent <= 0:
            raise ValueError(f"initial must be integrable, but has infinite mass at x = {end}")

    def _sample(self, log_d: Array) -> tuple[Array, Array]:
        """The nearest distances that floating-point x can have, and the log-density there."""
        x = self.end + self.sign * np.maximum(np.exp(log_d), self.nearest)
        return np.log(np.abs(x - self.end)), self.initial.log_density(x)

    def _basis(self, log_d: Array) -> Array:
        u = np.exp(log_d - self.top)
        return np.stack([log_d - self.top, np.ones_like(u), u, u**2, u**3], axis=-1)

    def __call__(self, log_d: Array) -> tuple[Array, Any]:
        if self.fit is None:
            log_f = self._sample(log_d)[1]
            blind = np.clip(math.log(2**14 * self.nearest) - log_d, 0, 1)
        else:
            actual, log_f = self._sample(np.maximum(log_d, self.top))
            log_f += self.fit[0] * (log_d - actual)
            near = log_d < self.top
            log_f[near] = self._basis(log_d[near]) @ self.fit
            return log_f, 0.0
        return log_f, np.maximum(blind, np.isfinite(log_f) & (log_f < self.initial.floor))
