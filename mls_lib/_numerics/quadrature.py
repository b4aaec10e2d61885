"""Adaptive integration of a density on the real line that is known by its logarithm."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.polynomial.chebyshev import chebint, chebval, chebvander

from .._checks import AccuracyError, Array
from .chebyshev import closed_nodes

CORE = np.array([-40.0, -26, -16, -10, -6, -3, -1, 1, 3, 6, 10, 16, 26, 40])

_DEGREE = 20
_NODES = closed_nodes(_DEGREE)  # both ends are nodes, so a jump cannot hide beside a panel's edge
_TO_COEF = np.linalg.inv(chebvander(2 * _NODES - 1, _DEGREE)).T
_TO_PARTIAL_SUMS = chebint(_TO_COEF, lbnd=-1, scl=0.5, axis=1)
_WEIGHTS = _TO_PARTIAL_SUMS.sum(axis=1)
_MOST_PANELS = 20_000
_BATCH = 2**16
_SPREAD_FLOOR = 1e-12  # is added to a square that weights a density, so that its rounding is small


def spread(edges: Array, left_rate: float, right_rate: float) -> Array:
    """Add ever wider panels, until tails that decay at these rates hold no mass."""
    left, right = (
        8 * 4 ** np.arange(np.log(1 + 10 / rate) / np.log(4) + 1)
        for rate in (left_rate, right_rate)
    )
    return np.concatenate([edges.min() - left, edges, edges.max() + right])


def _hides_a_peak(log_p: Array, top: float) -> Array:
    """A peak narrower than the nodes' spacing shows only as a steep rise and fall."""
    rise = np.diff(log_p)
    steep = np.maximum(rise[:, :-1], -rise[:, 1:])
    hidden = (rise[:, :-1] >= 0) & (rise[:, 1:] <= 0) & (steep > 8) & (steep < 1e299)
    could_matter = log_p[:, 1:-1] + steep > top - 35
    return np.logical_or.reduce(hidden & could_matter, axis=1)


class Integral:
    """The mass of exp(log p), the means of some quantities under it, and its distribution.

    ``integrand(v)`` stacks log p(v) and the quantities, which should be of order one. ``noise``
    is the rounding error in log p, below which no panel is refined.
    """

    @np.errstate(under="ignore")
    def __init__(self, integrand: Callable[[Array], Array], edges: Array, noise: float = 0) -> None:
        edges = np.unique(edges)
        left, width = edges[:-1], np.diff(edges)
        values = integrand(left[:, None] + width[:, None] * _NODES)
        for _ in range(40):
            log_p = np.maximum(values[0], -1e300)
            top = log_p.max()
            terms = np.exp(log_p - top) * np.concatenate([np.ones_like(values[:1]), values[1:]])
            sums = terms @ _WEIGHTS * width
            total = sums[0].sum()
            error = np.abs(terms @ _TO_COEF[:, -2:]).max(axis=(0, 2)) * width
            bad = (error > 1e-11 * total + noise * sums[0]) | _hides_a_peak(log_p, top)
            if not bad.any() or len(left) > _MOST_PANELS + len(edges):
                break
            new_left = (left[bad, None] + width[bad, None] * np.arange(4) / 4).ravel()
            new_width = np.repeat(width[bad] / 4, 4)
            new_values = integrand(new_left[:, None] + new_width[:, None] * _NODES)
            left = np.append(left[~bad], new_left)
            width = np.append(width[~bad], new_width)
            values = np.concatenate([values[:, ~bad], new_values], axis=1)
        if bad.any():
            raise AccuracyError("the density is too rough or too narrow to integrate to 1e-8")
        self._noise = noise
        order = left.argsort()
        self.left, self.width = left[order], width[order]
        self.log_mass = float(top + np.log(total))
        self.means = sums[1:].sum(axis=1) / total
        self._density = terms[0, order] / total
        self._masses = sums[0, order] / total

    @property
    def edges(self) -> Array:
        """The panels that it settled on, as a start for a similar integrand."""
        return np.append(self.left, self.left[-1] + self.width[-1])

    def spread_about(self, centre: float, groups: Callable[[Array], Array]) -> float:
        """The mean of (x − centre)², accurate even if tiny. ``groups(v)`` stacks log p(v) and x."""

        def integrand(v: Array) -> Array:
            log_p, x, *_ = groups(v)
            return np.array([log_p + np.log((x - centre) ** 2 + _SPREAD_FLOOR)])

        weighted = Integral(integrand, self.edges, self._noise + 1e-10)
        return max(math.exp(weighted.log_mass - self.log_mass) - _SPREAD_FLOOR, 0.0)

    @cached_property
    def _partial_sums(self) -> Array:
        """A column for each panel: the series of the mass from the panel's left edge."""
        return (self._density @ _TO_PARTIAL_SUMS).T * self.width

    def _panel(self, v: Array) -> Array:
        return np.maximum(np.searchsorted(self.left, v, side="right") - 1, 0)

    def _mass_within(self, panel: Array, v: Array) -> Array:
        inside = np.clip((v - self.left[panel]) / self.width[panel], 0, 1)
        return chebval(2 * inside - 1, self._partial_sums[:, panel], tensor=False)

    @np.errstate(under="ignore")
    def cdf(self, v: Array) -> Array:
        panel = self._panel(v)
        before = np.cumsum(self._masses) - self._masses
        share = before[panel] + self._mass_within(panel, v)
        return np.clip(share, 0, 1)  # removes only the last digits' rounding

    @np.errstate(under="ignore")
    def sf(self, v: Array) -> Array:
        """1 − cdf, summed from the right, so that a small share keeps its digits."""
        panel = self._panel(v)
        from_here = np.cumsum(self._masses[::-1])[::-1]
        return np.clip(from_here[panel] - self._mass_within(panel, v), 0, 1)

    @np.errstate(under="ignore")
    def ppf(self, shares: Array) -> Array:
        """The v at which the cdf reaches each share."""
        grid = (self.left[:, None] + self.width[:, None] * _NODES).ravel()
        reached = np.maximum.accumulate(self.cdf(grid))
        flat = shares.ravel()
        above = np.clip(np.searchsorted(reached, flat), 1, len(grid) - 1)
        v = np.empty(flat.shape)
        for start in range(0, len(flat), _BATCH):
            batch = slice(start, start + _BATCH)
            v[batch] = self._solve(flat[batch], grid[above[batch] - 1], grid[above[batch]])
        return v.reshape(shares.shape)

    @np.errstate(divide="ignore", invalid="ignore", over="ignore")
    def _solve(self, shares: Array, low: Array, high: Array) -> Array:
        """Newton's method, with bisection wherever a step would leave the bracket."""
        v = (low + high) / 2
        density_series = (self._density @ _TO_COEF).T
        active = np.arange(len(v))
        for _ in range(60):
            here = v[active]
            miss = self.cdf(here) - shares[active]
            low[active] = np.where(miss < 0, here, low[active])
            high[active] = np.where(miss < 0, high[active], here)
            panel = self._panel(here)
            inside = (here - self.left[panel]) / self.width[panel]
            step = miss / chebval(2 * inside - 1, density_series[:, panel], tensor=False)
            bracketed = (here - step >= low[active]) & (here - step <= high[active])
            v[active] = np.where(bracketed, here - step, (low[active] + high[active]) / 2)
            active = active[np.abs(v[active] - here) > 1e-12 * np.maximum(np.abs(here), 1)]
            if not active.size:
                break
        return v
