"""The characteristics of dx/dt = x(1 − x)·a(x), on one stretch between equilibria.

A position is v, the logit of the way from the source (v = −∞) to the sink (v = +∞). Two integrals
over v give every characteristic at every time:

    the travel time   τ(v) = ∫ dv / (dv/dt),   so that a group at v₀ is at τ⁻¹(τ(v₀) + t) later;
    the bonus earned  ∫ (G − G(nearer end)) dv / (dv/dt),   which stays finite at both ends.

With d the distance to the nearer end and L the stretch's length, dv/dt = |dx/dt| / (d (1 − d/L)).
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial
from numpy.polynomial.chebyshev import chebvander
from numpy.polynomial.legendre import leggauss
from scipy.interpolate import PPoly
from scipy.special import expit

from .._checks import EPS, AccuracyError, Array
from .chebyshev import open_nodes
from .logit import logit, position
from .piecewise import Piecewise, Stretch, View
from .places import blur

DEPTH = 40.0  # beyond ±DEPTH a smooth rate is constant to rounding, and v is linear in time

_DEGREE = 20
_NODES = open_nodes(_DEGREE + 1)  # none lies on a panel's edge, where a rate may jump
_TO_COEF = np.linalg.inv(chebvander(2 * _NODES - 1, _DEGREE)).T
_NARROWEST = 1e-11
_ASTRONOMICAL = 1e12  # higher powers of a larger v overflow, even with a coefficient of 0
_GAUSS_NODES, _GAUSS_WEIGHTS = leggauss(6)


def _antiderivative(k: int) -> Array:
    """The powers, highest first, of the integral of the k-th Chebyshev polynomial of [0, 1]."""
    powers = Chebyshev.basis(k, domain=[0, 1]).convert(kind=Polynomial).integ().coef
    return np.pad(powers, (0, _DEGREE - k))[::-1]


_TO_POWERS = np.array([_antiderivative(k) for k in range(_DEGREE + 1)])


def spreading_rate(advantage: View) -> float:
    """The size of the velocity's slope at an equilibrium, from the side that the view takes.

    It is infinite where groups arrive or leave in a finite time, as at a jump across zero.
    """
    x = advantage.point
    if x in (0, 1):
        return abs(advantage.limit)
    if abs(advantage.limit) > 100 * advantage.piece.noise:
        return math.inf
    return x * (1 - x) * abs(advantage.slope)


class _Half:
    """The half of a stretch that lies nearer to one end. Nothing in it cancels near that end."""

    def __init__(self, advantage: Piecewise, payoff: Piecewise, end: float, other: float) -> None:
        self.end = end
        self.length = abs(other - end)
        self.advantage = advantage.seen_from(end, other)
        self.payoff = payoff.seen_from(end, other)
        self.rate = spreading_rate(self.advantage)
        is_a_root = 0 < end < 1 and self.rate < math.inf
        self.advantage_at_end = 0.0 if is_a_root else self.advantage.limit
        # A root such as √x dies away more slowly than a smooth function does.
        power = min(self.advantage.power, self.payoff.power)
        self.depth = min(2.0 * math.ceil(DEPTH / power / 2 - 1e-6), 680.0)

    def _distance(self, v: Array) -> Array:
        return self.length * expit(-np.minimum(np.abs(v), self.depth))

    def speed(self, v: Array) -> Array:
        """dv/dt."""
        distance = self._distance(v)
        offset = self.advantage.direction * distance
        advantage = self.advantage_at_end + self.advantage.change(distance)
        mixing = (self.end + offset) * (1 - self.end - offset)
        speed = np.abs(mixing / distance * advantage) / (1 - distance / self.length)
        # Near a degenerate equilibrium the advantage sinks into its noise, and may change sign.
        return speed if self.rate else np.hypot(speed, self.advantage.piece.noise)

    def bonus(self, v: Array) -> Array:
        """The payoff less its limit at this end."""
        return self.payoff.change(self._distance(v))


def _without_noise(coef: Array) -> Array:
    """Drop coefficients that are only noise, which the change to powers would magnify."""
    size = np.abs(coef)
    noisy = size[0, :, -2:].max(axis=1) > 1e-11 * size[0, :, 0]
    if not noisy.any():
        return coef
    noise = 4 * size[..., -4:].max(axis=2, keepdims=True) * noisy[:, None]
    largest_from_here = np.maximum.accumulate(size[..., ::-1], axis=2)[..., ::-1]
    keep = largest_from_here >= noise
    keep[..., 0] = True
    return coef * keep


class _Integrands(NamedTuple):
    """Intervals of v, with dt/dv and bonus·dt/dv at the nodes of each."""

    edges: Array
    slopes: Array


class Table:
    """An integral over v: polynomials on panels, and a straight line beyond each end."""

    def __init__(self, pieces: Array, knots: Array) -> None:
        self._polynomials = PPoly.construct_fast(pieces.T.copy(), knots)

    def __call__(self, v: Any) -> Array:
        if np.abs(v).max(initial=0) < _ASTRONOMICAL:
            return self._polynomials(v)
        near = np.clip(v, -_ASTRONOMICAL, _ASTRONOMICAL)
        return self._polynomials(near) + (v - near) * self.slope(near)

    def slope(self, v: Any) -> Array:
        near = np.minimum(np.maximum(v, -_ASTRONOMICAL), _ASTRONOMICAL)
        return self._polynomials(near, 1)


class Characteristics:
    """The paths of groups along one stretch, and the payoff that is earned on the way.

    Payoffs are measured from their limit at x = 1, so that a large constant costs no digits.
    """

    @np.errstate(under="ignore")
    def __init__(self, advantage: Piecewise, payoff: Piecewise, stretch: Stretch) -> None:
        self.stretch = stretch
        self.length = stretch.high - stretch.low
        self.source = _Half(advantage, payoff, stretch.source, stretch.sink)
        self.sink = _Half(advantage, payoff, stretch.sink, stretch.source)
        self.payoff_origin = payoff.seen_from(1.0, 0.0).limit
        self.payoff_scale = payoff.variation or 1.0
        self.source_payoff = self._from_origin(self.source.payoff)
        self.sink_payoff = self._from_origin(self.sink.payoff)
        low, high = stretch.low + blur(stretch.low), stretch.high - blur(stretch.high)
        inside = [x for x in {*advantage.breaks, *payoff.breaks} if low < x < high]
        self.breaks = np.sort(self.locate(np.array(inside), 680)) if inside else np.empty(0)
        self.position_error = 0.0
        if stretch.direction:
            self._tabulate(self._resolve(advantage.noise, payoff.noise))

    def _from_origin(self, payoff: View) -> float:
        difference = payoff.limit - self.payoff_origin
        return difference if abs(difference) > payoff.curve.noise else 0.0

    def locate(self, x: Any, limit: float) -> Array:
        return logit(x, self.stretch.source, self.stretch.sink, limit)

    def position(self, v: Any) -> Array:
        return position(v, self.stretch.source, self.stretch.sink)

    def speed(self, v: Array) -> Array:
        """dv/dt."""
        early = v < 0
        speed = np.empty(v.shape)
        speed[early] = self.source.speed(v[early])
        speed[~early] = self.sink.speed(v[~early])
        return speed

    def _bonus(self, v: Array, early: Array) -> Array:
        bonus = np.empty(v.shape)
        bonus[early] = self.source.bonus(v[early])
        bonus[~early] = self.sink.bonus(v[~early])
        return bonus

    def payoff(self, v: Array) -> Array:
        early = v < 0
        return self._bonus(v, early) + np.where(early, self.source_payoff, self.sink_payoff)

    def _first_edges(self) -> Array:
        edges = np.arange(-self.source.depth, self.sink.depth + 1, 2)
        if not self.breaks.size:
            return edges
        breaks = self.breaks[(self.breaks > edges[0]) & (self.breaks < edges[-1])]
        breaks = breaks[np.diff(breaks, prepend=-np.inf) > _NARROWEST]
        off_the_grid = np.abs(breaks - 2 * np.round(breaks / 2)) > _NARROWEST
        return np.union1d(edges, breaks[off_the_grid])

    def _resolve(self, advantage_noise: float, payoff_noise: float) -> _Integrands:
        """Halve panels until a polynomial on each follows both slopes."""
        edges = self._first_edges()
        left, width = edges[:-1], np.diff(edges)
        finished_left, finished_slopes = [], []
        while left.size:
            v = left[:, None] + width[:, None] * _NODES
            pace = 1 / self.speed(v)
            bonus = self._bonus(v, v < 0)
            slopes = np.array([pace, pace * bonus])
            tails = np.abs(np.array([*slopes, bonus]) @ _TO_COEF[:, -2:]).max(axis=2)
            # A narrow panel weighs less, and no panel can beat the rounding of the rates.
            allowed = np.maximum(1e-12, 1e-14 / width)
            allowed_bonus = allowed * self.payoff_scale + payoff_noise / 50
            rounding = advantage_noise / 50 * pace.max(axis=1)
            mean_pace = pace.mean(axis=1)
            good = tails[0] < (allowed + rounding) * mean_pace
            good &= tails[1] < (allowed_bonus + rounding * self.payoff_scale) * mean_pace
            good &= tails[2] < allowed_bonus
            good &= pace.max(axis=1) < 16 * pace.min(axis=1)  # or the slow end hides the fast one
            good |= width < 2 * _NARROWEST
            finished_left.append(left[good])
            finished_slopes.append(slopes[:, good])
            half = width[~good] / 2
            left, width = np.append(left[~good], left[~good] + half), np.append(half, half)
            if left.size > 50_000:
                raise AccuracyError("the rates are too rough to follow groups to 1e-8")
        left = np.concatenate(finished_left)
        order = left.argsort()
        return _Integrands(np.append(left[order], edges[-1]), np.hstack(finished_slopes)[:, order])

    def _tabulate(self, integrands: _Integrands) -> None:
        """Integrate both slopes outwards from a fast place, since other times can be immense."""
        edges, slopes = integrands
        width = np.diff(edges)[:, None]
        powers = width * (_without_noise(slopes @ _TO_COEF) @ _TO_POWERS)
        steps = powers.sum(axis=2)
        pace = slopes[0, :, 0]
        central = np.abs(edges[:-1]) < 10
        middle = int(np.searchsorted(edges, 0))
        if pace[middle] > 100 * pace[central].min():
            middle = int(np.where(central, pace, np.inf).argmin())
        totals = np.zeros((2, len(edges)))
        totals[:, middle + 1 :] = steps[:, middle:].cumsum(axis=1)
        totals[:, middle - 1 :: -1] = -steps[:, middle - 1 :: -1].cumsum(axis=1)

        # One straight piece at each end continues both integrals for ever.
        first_slope, last_slope = slopes[:, 0, 0], slopes[:, -1, -1]
        pieces = np.zeros((2, len(edges) + 1, _DEGREE + 2))
        pieces[:, 1:-1] = powers / width ** np.arange(_DEGREE + 1, -1, -1)
        pieces[:, 0, -2] = first_slope
        pieces[:, -1, -2] = last_slope
        pieces[:, 0, -1] = totals[:, 0] - first_slope
        pieces[:, 1:, -1] = totals
        knots = np.concatenate([[edges[0] - 1], edges, [edges[-1] + 1]])

        self.edges = edges
        self.nodes = (edges[:-1, None] + width * _NODES).ravel()
        self.origin = float(edges[middle])
        #: The time from the origin, and the bonus earned meanwhile.
        self.time = Table(pieces[0], knots)
        self.bonus_earned = Table(pieces[1], knots)
        self._node_times = self.time(self.nodes)
        self._short_way = width.ravel() / 8
        self.halfway_time = float(totals[0, np.searchsorted(edges, 0)])
        self.fastest = float(1 / pace[central].min())
        # Past a bottleneck the times are huge, and their rounding blurs the positions.
        magnification = float((np.abs(totals[0, :-1]) / pace)[central].max())
        self.position_error = EPS * magnification if magnification > 1e3 else 0.0

    def advance(self, v: Array, t: float) -> Array:
        """Where groups at v are after a time t, which may be negative."""
        if not self.stretch.direction or t == 0:
            return v
        target = self.time(v) + t
        v = np.interp(target, self._node_times, self.nodes)
        for _ in range(2):  # Newton's method, from a guess that has two or three digits
            slope = self.time.slope(v)
            v = v - (self.time(v) - target) / slope
        return v - (self.time(v) - target) / slope  # the slope no longer changes

    def earned(self, start: Array, end: Array, t: float) -> Array:
        """The integral of the payoff over the time t that groups take from start to end."""
        if not self.stretch.direction or t == 0:
            return t * self.payoff(start)
        early = np.clip(self.halfway_time - self.time(start), 0, t)
        total = self.source_payoff * early + self.sink_payoff * (t - early)
        total += self.bonus_earned(end) - self.bonus_earned(start)
        # Over a short way that difference cancels, so average the payoff along the way instead.
        short = end - start < self._short_way.max()
        if short.any():
            short[short] = self._is_short(start[short], end[short])
            total[short] = t * self._average_payoff(start[short], end[short])
        return total

    def _average_payoff(self, start: Array, end: Array) -> Array:
        """Over the time spent on a short way, taken in two parts if a break lies on it."""
        stops = [start, end]
        if self.breaks.size:
            next_break = np.append(self.breaks, np.inf)[np.searchsorted(self.breaks, start)]
            stops.insert(1, np.minimum(next_break, end))
        corners = np.array(stops)[..., None]
        lengths = np.diff(corners, axis=0)
        way = corners[:-1] + lengths * (1 + _GAUSS_NODES) / 2
        time_spent = np.maximum(lengths, 1e-100) * _GAUSS_WEIGHTS / self.speed(way)
        return (self.payoff(way) * time_spent).sum(axis=(0, 2)) / time_spent.sum(axis=(0, 2))

    def _is_short(self, start: Array, end: Array) -> Array:
        """Whether the rates are smooth, and change little, all the way from start to end."""
        first, last = (np.searchsorted(self.edges[1:-1], v) for v in (start, end))
        limit = np.minimum(self._short_way[first], self._short_way[last])
        unbroken = np.searchsorted(self.breaks, start) == np.searchsorted(self.breaks, end)
        return ((end - start < limit) & unbroken) | (end - start < 1e-6)
