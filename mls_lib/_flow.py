"""The characteristics (2.7) between two neighbouring equilibria.

A group's position is v, the logit of its way from the equilibrium that it leaves (v = −∞) to
the one that it approaches (v = +∞), so distances such as 1 − x = e^−2000 lose no digits. Two
integrals over v, the travel time and the payoff earned, give every characteristic at every time.
"""

from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial
from numpy.polynomial.legendre import leggauss
from scipy.interpolate import PPoly
from scipy.special import expit

from ._checks import AccuracyError, Array
from ._quadrature import DEGREE, NODES, TO_COEF
from .rates import Model

DEPTH = 40.0  # beyond ±DEPTH a group is within rounding of an equilibrium, and v is linear in time
GAUSS_NODES, GAUSS_WEIGHTS = leggauss(6)


def _antiderivative(k: int) -> Array:
    """The powers, highest first, of the integral of the k-th Chebyshev polynomial of [0, 1]."""
    powers = Chebyshev.basis(k, domain=[0, 1]).convert(kind=Polynomial).integ().coef
    return np.pad(powers, (0, DEGREE - k))[::-1]


TO_POWERS = np.array([_antiderivative(k) for k in range(DEGREE + 1)])


def log_slope(v: Array) -> Array:
    """The logarithm of the logistic function's derivative."""
    return -np.abs(v) - 2 * np.log1p(np.exp(-np.abs(v)))


def logit(x: Array, start: float, end: float, limit: float) -> Array:
    """The position of x between start and end, with ±limit at and beyond the two."""
    sign = np.sign(end - start)
    with np.errstate(divide="ignore"):
        gone, left = (np.log(np.maximum(sign * d, 0)) for d in (x - start, end - x))
    return np.clip(gone - left, -limit, limit)


class Leg:
    """The flow on the stretch of [0, 1] that has this index, counted from x = 0."""

    def __init__(self, model: Model, index: int) -> None:
        points, signs = model._pattern
        self.sign, self.low, self.high = signs[index], points[index], points[index + 1]
        self.ends = (self.high, self.low) if self.sign < 0 else (self.low, self.high)
        self.length = self.high - self.low
        advantage, payoff = model._series
        # Payoffs are measured from G(1), so that a large constant in them costs no digits.
        self.end_payoffs = np.array([-model._surplus(end) for end in self.ends])
        self._factors = [(advantage.factor(end), payoff.factor(end)) for end in self.ends]
        self.payoff_scale = float(np.abs(payoff.coef[1:]).sum()) or 1.0
        if self.sign:
            self._tabulate()

    def offset(self, v: Array, side: Any) -> Array:
        """x minus the end on this side: 0 for the end left behind, 1 for the one ahead."""
        return (self.ends[1] - self.ends[0]) * (1 - 2 * side) * expit(-np.abs(v))

    def position(self, v: Array) -> Array:
        return self.ends[0] + (self.ends[1] - self.ends[0]) * expit(v)

    def _rates(self, v: Array, side: int) -> tuple[Array, Array]:
        """dv/dt, and G less its value at this side's end. Neither cancels near that end."""
        end, d = self.ends[side], self.offset(np.minimum(np.abs(v), DEPTH), side)
        (order, value, rest), (payoff_order, payoff_value, payoff_rest) = self._factors[side]
        velocity = (end + d) * (1 - end - d) * d**order * (value + d * rest(end + d))
        speed = np.abs(velocity / (d * (1 - np.abs(d) / self.length)))
        bend = d * payoff_rest(end + d)
        return speed, d**payoff_order * (payoff_value + bend) if payoff_order else bend

    def rates(self, v: Array) -> tuple[Array, Array]:
        """dv/dt and G − G(1)."""
        speed, payoff = np.empty((2, *v.shape))
        for side, here in enumerate((v < 0, v >= 0)):
            speed[here], extra = self._rates(v[here], side)
            payoff[here] = self.end_payoffs[side] + extra
        return speed, payoff

    def _tabulate(self) -> None:
        for self._step in 2.0 ** np.arange(1, -9, -1):
            edges = np.arange(-DEPTH, DEPTH + self._step, self._step)
            v, half = edges[:-1, None] + self._step * NODES, len(edges) // 2
            speed, extra = np.concatenate([self._rates(v[:half], 0), self._rates(v[half:], 1)], 1)
            slopes = np.array([1 / speed, extra / speed])
            coef = slopes @ TO_COEF
            tails = np.abs(coef[..., -2:]).max(axis=2) / coef[0, :, 0]
            if tails[0].max() < 1e-12 and tails[1].max() < 1e-12 * self.payoff_scale:
                break
        else:
            raise AccuracyError("advantage comes too close to zero, without crossing it, to follow")
        powers = self._step * coef @ TO_POWERS
        # Sum outwards from v = 0, since the times far out can be astronomical.
        steps, totals = powers.sum(axis=2), np.zeros((2, len(edges)))
        totals[:, half + 1 :] = steps[:, half:].cumsum(axis=1)
        totals[:, half - 1 :: -1] = -steps[:, half - 1 :: -1].cumsum(axis=1)
        pieces = np.zeros((2, len(edges) + 1, DEGREE + 2))
        pieces[:, 1:-1] = powers / self._step ** np.arange(DEGREE + 1, -1, -1)
        pieces[:, 0, -2], pieces[:, -1, -2] = slopes[:, 0, 0], slopes[:, -1, -1]
        pieces[:, 0, -1], pieces[:, 1:, -1] = totals[:, 0] - slopes[:, 0, 0], totals
        breaks = np.concatenate([[-DEPTH - 1], edges, [DEPTH + 1]])
        self.time, self.extra = (PPoly.construct_fast(piece.T.copy(), breaks) for piece in pieces)
        self._guide = self.time(v[:, :-1].ravel()), v[:, :-1].ravel()

    def advance(self, v: Array, t: float) -> Array:
        """Where groups at v are after a time t, which may be negative."""
        if not self.sign or t == 0:
            return v
        target = self.time(v) + t
        v = np.interp(target, *self._guide)
        for _ in range(3):  # Newton's method, from a guess that has two or three digits
            v = v - (self.time(v) - target) / self.time(v, 1)
        return v

    def earned(self, start: Array, end: Array, t: float) -> Array:
        """The integral of G − G(1) over the time t that groups take from start to end."""
        if not self.sign:
            return t * self.rates(start)[1]
        early = np.clip(-self.time(start), 0, t)
        total = self.end_payoffs[0] * early + self.end_payoffs[1] * (t - early)
        total += self.extra(end) - self.extra(start)
        # Over a short way that difference cancels, so average G along the way instead.
        if (short := end - start < self._step / 8).any():
            way = start[short, None] + (end - start)[short, None] * (1 + GAUSS_NODES) / 2
            speed, payoff = self.rates(way)
            total[short] = t * (payoff / speed @ GAUSS_WEIGHTS) / (1 / speed @ GAUSS_WEIGHTS)
        return total
