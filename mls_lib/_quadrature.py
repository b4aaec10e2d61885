"""Adaptive integration of a density on the real line that is known by its logarithm."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.chebyshev import chebint, chebval, chebvander

from ._checks import AccuracyError, Array
from ._series import grid

DEGREE = 20
NODES = grid(DEGREE)  # both ends are nodes, so a jump cannot hide beside a panel's edge
TO_COEF = np.linalg.inv(chebvander(2 * NODES - 1, DEGREE)).T
WEIGHTS = chebint(TO_COEF, lbnd=-1, scl=0.5, axis=1).sum(axis=1)
CORE = np.array([-40.0, -26, -16, -10, -6, -3, -1, 1, 3, 6, 10, 16, 26, 40])


def spread(edges: Array, left_rate: float, right_rate: float) -> Array:
    """Add ever wider panels, until tails that decay at these rates hold no mass."""
    left, right = (
        8 * 4 ** np.arange(np.log(1 + 10 / rate) / np.log(4) + 1)
        for rate in (left_rate, right_rate)
    )
    return np.concatenate([edges.min() - left, edges, edges.max() + right])


class Integral:
    """The mass of exp(log p), the means of some quantities under it, and its distribution.

    ``integrand(v)`` stacks log p(v) and the quantities, which should be of order one. ``noise``
    is the rounding error in log p, below which no panel is refined.
    """

    @np.errstate(under="ignore")
    def __init__(self, integrand: Callable[[Array], Array], edges: Array, noise: float = 0) -> None:
        edges = np.unique(edges)
        left, width = edges[:-1], np.diff(edges)
        values = integrand(left[:, None] + width[:, None] * NODES)
        for _ in range(40):
            log_p = np.maximum(values[0], -1e300)
            top = log_p.max()
            terms = np.exp(log_p - top) * np.concatenate([np.ones_like(values[:1]), values[1:]])
            sums = terms @ WEIGHTS * width
            total = sums[0].sum()
            error = np.abs(terms @ TO_COEF[:, -2:]).max(axis=(0, 2)) * width
            # A peak narrower than the nodes' spacing shows only as a steep rise and fall.
            rise = np.diff(log_p)
            steep = np.maximum(rise[:, :-1], -rise[:, 1:])
            hidden = (rise[:, :-1] >= 0) & (rise[:, 1:] <= 0) & (steep > 8) & (steep < 1e299)
            hidden &= log_p[:, 1:-1] + steep > top - 35
            bad = (error > 1e-11 * total + noise * sums[0]) | hidden.any(axis=1)
            if not bad.any() or len(left) > 20_000:
                break
            new_left = (left[bad, None] + width[bad, None] * np.arange(4) / 4).ravel()
            new_width = np.repeat(width[bad] / 4, 4)
            new_values = integrand(new_left[:, None] + new_width[:, None] * NODES)
            left, width = np.append(left[~bad], new_left), np.append(width[~bad], new_width)
            values = np.concatenate([values[:, ~bad], new_values], axis=1)
        if bad.any():
            raise AccuracyError("the density is too rough or too narrow to integrate to 1e-8")
        order = left.argsort()
        self.left, self.width = left[order], width[order]
        self.log_mass = float(top + np.log(total))
        self.means = sums[1:].sum(axis=1) / total
        self._density, self._masses = terms[0, order] / total, sums[0, order] / total

    @np.errstate(under="ignore")
    def cdf(self, v: Array) -> Array:
        panel = np.maximum(np.searchsorted(self.left, v, side="right") - 1, 0)
        inside = np.clip((v - self.left[panel]) / self.width[panel], 0, 1)
        coef = chebint(self._density @ TO_COEF, lbnd=-1, scl=0.5, axis=1).T * self.width
        before = np.cumsum(self._masses) - self._masses
        share = before[panel] + chebval(2 * inside - 1, coef[:, panel], tensor=False)
        return np.clip(share, 0, 1)  # removes only the last digits' rounding
