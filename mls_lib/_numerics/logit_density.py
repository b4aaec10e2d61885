"""A density on an interval, in the logit of that interval, where both ends can be resolved."""

import math
from collections.abc import Callable

import numpy as np

from .._checks import AccuracyError, Array
from .logit import log_slope, logit, straddle
from .quadrature import CORE, Integral, spread
from .tails import Reading, Tail


class LogitDensity:
    """The part of a density between ``first`` and ``last``; u is the logit of the way between.

    ``tail(end, towards)`` gives the density near each end. ``landmarks`` and ``jumps`` are the
    values of x at which it may change quickly, or jump.
    """

    def __init__(
        self,
        first: float,
        last: float,
        tail: Callable[[float, float], Tail],
        landmarks: Array,
        jumps: Array,
    ) -> None:
        self.first, self.last = first, last
        self.low, self.high = min(first, last), max(first, last)
        self.log_length = math.log(self.high - self.low)
        self.tails = tail(first, last), tail(last, first)
        self.marks = CORE
        if landmarks.size:
            self.marks = np.concatenate(
                [CORE, self._inner(landmarks), straddle(self._inner(jumps))]
            )

    def _inner(self, x: Array) -> Array:
        return logit(x[(x > self.low) & (x < self.high)], self.first, self.last, 40)

    def read(self, u: Array) -> Reading:
        """The logarithm of the density of x."""
        log_distance = self.log_length - np.logaddexp(0, np.abs(u))
        log_density, guess = np.empty((2, *u.shape))
        for tail, here in zip(self.tails, (u < 0, u >= 0), strict=True):
            if here.any():
                log_density[here], guess[here] = tail(log_distance[here])
        return Reading(log_density, guess)

    def read_per_logit(self, u: Array) -> Reading:
        """The logarithm of the density of u."""
        log_density, guess = self.read(u)
        return Reading(log_density + self.log_length + log_slope(u), guess)

    def cover(self, edges: Array) -> Array:
        """These edges, and enough more to hold the mass of both tails."""
        return spread(edges, *(tail.exponent for tail in self.tails))

    @np.errstate(under="ignore")
    def integral(self) -> Integral:
        found = Integral(lambda u: np.array(self.read_per_logit(u)), self.cover(self.marks))
        if found.log_mass < -1e299:
            raise ValueError("initial must be positive somewhere in (0, 1), got only zeros")
        if found.means[0] > 1e-9:
            raise AccuracyError("initial has too much mass where it cannot be evaluated")
        return found
