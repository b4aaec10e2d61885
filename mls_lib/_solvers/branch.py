"""The part of a steady density that lies on one stretch, and its integrals."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from .._checks import AccuracyError, Array
from .._numerics.logit import log_slope, logit, position
from .._numerics.piecewise import Point
from .._numerics.quadrature import Integral, spread
from .steady_shape import End, Panels, Shape

_TAIL = 1e-4  # a smaller share than this is too small a part of an integral to invert
_END = 800.0  # the v that stands for an end: no float lies nearer to it


class Average(NamedTuple):
    """A quantity's mean over some of the groups, and the logarithm of their mass."""

    log_mass: float
    mean: float


class Branch:
    """A shape, not yet normalised. Its own shares and means are those within the branch."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self.low, self.high = shape.low.x, shape.high.x

    def _locate(self, x: Array | float) -> Array:
        return logit(x, self.low, self.high, _END)

    def _position(self, v: Array) -> Array:
        return position(v, self.low, self.high)

    @cached_property
    def _panels(self) -> Panels:
        edges, noise = self.shape.panels()
        if noise > 1e-6:
            lam = self.shape.lam
            raise AccuracyError(
                f"lam = {lam:g} is so large, against the advantage where the density peaks, that "
                "the peak is too narrow to resolve; lam=math.inf gives the limit of large lam"
            )
        return Panels(spread(edges, self.shape.low.exponent, self.shape.high.exponent), noise)

    @cached_property
    def _integral(self) -> Integral:
        def integrand(v: Array) -> Array:
            return np.array([self.shape.log_density(v), expit(v)])

        with np.errstate(under="ignore"):
            return Integral(integrand, *self._panels)

    @property
    def log_mass(self) -> float:
        return self._integral.log_mass

    def point_masses(self) -> dict[float, float]:
        masses = {}
        if self.shape.low.arrival < math.inf:
            masses[self.low] = float(self._integral.cdf(np.array(-self.shape.low.arrival)))
        if self.shape.high.arrival < math.inf:
            masses[self.high] = float(self._integral.sf(np.array(self.shape.high.arrival)))
        return masses

    def _log_height_at(self, v: Array) -> Array:
        return self.shape.log_density(v) - log_slope(v) - math.log(self.high - self.low)

    def log_height(self, x: Array) -> Array:
        """The logarithm of the density of x."""
        log_height = self._log_height_at(self._locate(x))
        for end in (self.shape.low, self.shape.high):
            if end.exponent != 1:
                at_the_end = -math.inf if end.exponent > 1 else math.inf
                log_height = np.where(x == end.x, at_the_end, log_height)
        return np.where((x < self.low) | (x > self.high), -math.inf, log_height)

    def _between_ends(self, x: Array, inside: Array, at_low: float) -> Array:
        """A share that is ``inside`` within the branch, for any x."""
        arrived = self.point_masses().get(self.low, 0.0)
        places = [x < self.low, x == self.low, x >= self.high]
        return np.select(places, [at_low, abs(at_low - arrived), 1 - at_low], inside)

    def cdf(self, x: Array) -> Array:
        return self._between_ends(x, self._integral.cdf(self._locate(x)), at_low=0.0)

    def sf(self, x: Array) -> Array:
        return self._between_ends(x, self._integral.sf(self._locate(x)), at_low=1.0)

    def ppf(self, shares: Array) -> Array:
        v = self._integral.ppf(shares)
        for side, remainder in ((-1, shares), (1, 1 - shares)):
            if (far := (remainder > 0) & (remainder < _TAIL)).any():
                v[far] = self._far_quantiles(remainder[far], side)
        return self._position(v)

    def _far_quantiles(self, remainders: Array, side: int) -> Array:
        """The v beyond which these tiny shares lie, from integrals over ever further tails."""
        end = self.shape.low if side < 0 else self.shape.high

        def integrand(inwards: Array) -> Array:
            return self.shape.log_density(-side * inwards)[None]

        cut = -side * self._integral.ppf(np.array([0.5 + side * (0.5 - 2 * _TAIL)]))
        inwards = np.full(remainders.shape, np.nan)
        while np.isnan(inwards).any():
            edges = np.append(-side * self._integral.edges, spread(cut, end.exponent, 1))
            tail = Integral(integrand, np.minimum(edges, cut), self._panels.noise + 1e-12)
            log_shares = np.log(remainders) + self.log_mass - tail.log_mass
            found = np.isnan(inwards) & (log_shares >= math.log(_TAIL))
            inwards[found] = tail.ppf(np.exp(np.minimum(log_shares[found], 0)))
            cut = tail.ppf(np.array([2 * _TAIL]))
        return -side * inwards

    def mean(self) -> float:
        return float(self.low + (self.high - self.low) * self._integral.means[0])

    def spread_about(self, centre: float) -> float:
        return self._integral.spread_about(
            centre, lambda v: np.array([self.shape.log_density(v), self._position(v)])
        )

    def summits(self) -> list[Point]:
        """Where a bounded density may be highest, ends first, with the logarithm of its height."""
        v = np.array([-_END, _END, *sorted(self.shape.peaks())])
        return list(map(Point, self._position(v).tolist(), self._log_height_at(v).tolist()))

    def _edges_between(self, low: float, high: float, points: Array) -> Array:
        """Panel edges that cover the groups with low ≤ x ≤ high; empty if there are none."""
        # A quantity may grow towards an end, so look further out than the mass alone would.
        far_out = np.linspace(-240, 240, 13)
        landmarks = self._locate(np.append(np.linspace(0, 1, 161), points))
        edges = np.concatenate([self._integral.edges, far_out, landmarks[np.abs(landmarks) < _END]])
        first, last = self._locate(np.array([low, high]).clip(self.low, self.high)).tolist()
        first = -math.inf if low <= self.low else min(first, self.shape.high.arrival)
        last = math.inf if high >= self.high else max(last, -self.shape.low.arrival)
        outside = low > self.high or high < self.low
        only_a_bare_end = first >= _END or last <= -_END
        if outside or only_a_bare_end or first >= last:
            return np.empty(0)
        return np.unique(np.clip(edges, first, last))

    @np.errstate(under="ignore")
    def average(
        self, quantity: Callable[[Array], Array], low: float, high: float, points: Array
    ) -> Average | None:
        """The mass of the groups with low ≤ x ≤ high, and a quantity's mean over them."""
        edges = self._edges_between(low, high, points)
        if len(edges) < 2:
            return None
        first, last = self._beside(self.shape.low, 1), self._beside(self.shape.high, 1)

        def values(v: Array) -> Array:
            return quantity(np.clip(self._position(v), first, last))

        def weighted_by_size(v: Array) -> Array:
            # Weighting by the quantity's size keeps its mean accurate, however large it grows.
            value = values(v)
            size = np.hypot(value, typical)
            return np.array([self.shape.log_density(v) + np.log(size), value / size])

        noise = self._panels.noise
        plain = Integral(lambda v: self.shape.log_density(v)[None], edges, noise)
        typical = float(np.abs(values(plain.ppf(np.linspace(0.001, 0.999, 101)))).mean()) or 1.0
        weighted = Integral(weighted_by_size, plain.edges, noise + 1e-11)
        mean_size = math.exp(weighted.log_mass - plain.log_mass)
        for end in (self.shape.low, self.shape.high):
            if low <= end.x <= high:
                self._check_end(end, quantity, plain.log_mass, mean_size)
        return Average(plain.log_mass, mean_size * float(weighted.means[0]))

    def _beside(self, end: End, steps: int) -> float:
        """A point just inside the branch. An end itself may be a pole of the quantity."""
        inwards = 1 if end.x == self.low else -1
        return end.x + inwards * steps * max(float(np.spacing(end.x)), 1e-100)

    def _check_end(
        self, end: End, quantity: Callable[[Array], Array], log_mass: float, size: float
    ) -> None:
        """Refuse a quantity that still changes where floats can no longer tell groups apart."""
        x = np.array([self._beside(end, 1), self._beside(end, 2)])
        log_density = float(self.shape.log_density(self._locate(x[0])))
        share_beyond = min(math.exp(min(log_density - log_mass, 0)) / end.exponent, 1.0)
        if share_beyond * np.ptp(quantity(x)) > 1e-10 * size:
            raise AccuracyError(
                f"func changes too fast near x = {end.x:.6g} for its mean to be found to 1e-8, "
                "if it has one; exclude that end with lb or ub"
            )
