"""Groups that move together along one stretch, and where they are at a given time.

A group's weight grows as exp(λ∫G dt). Weights are kept as logarithms, and are not normalised here.
"""

import math
from typing import Any

import numpy as np
from scipy.special import log_expit, logsumexp

from .._checks import EPS, AccuracyError, Array
from .._numerics.characteristics import Characteristics
from .._numerics.logit import log_slope, straddle
from .._numerics.logit_density import LogitDensity
from .._numerics.quadrature import CORE, Integral
from ..rates import Model
from .initial import SAME_PLACE, Points, PowerDensity, UserDensity
from .ties import advantage_rounding

_FAR = 1e6  # the v that stands for an equilibrium itself


def _rounding(flow: Characteristics, lam: float, t: float, deepest: float) -> float:
    """The rounding error in a log-weight at time t, which must leave eight digits.

    It does not if λ · t · (the range of G) is above about 1e8, or t times the advantage above 1e6.
    """
    noise = EPS * (lam * t * flow.payoff_scale + 50 * abs(deepest))
    if flow.position_error:
        noise += flow.position_error * (1 + lam * flow.payoff_scale * min(t, 1 / flow.fastest))
    if noise > 2e-8:
        raise too_long(t, lam)
    return noise


def too_long(t: float, lam: float) -> AccuracyError:
    return AccuracyError(
        f"times includes {t:g}, which with lam = {lam:g} and these payoffs is too long for an "
        "accuracy of 1e-8; use earlier times, or steady_state"
    )


def _log(length: float) -> float:
    return math.log(length) if length else -math.inf


class MovingDensity:
    """The groups of one density that start on one stretch, which they never leave.

    Each is labelled by u, the logit of its starting place within the interval that the density
    occupies. Where that is the whole stretch, u is the stretch's own v.
    """

    def __init__(
        self, flow: Characteristics, initial: LogitDensity, lam: float, log_scale: float, top: float
    ) -> None:
        self.flow = flow
        self.initial = initial
        self.lam = lam
        self.log_scale = log_scale
        self.holds_its_top = top <= flow.stretch.high  # or else the next stretch holds that point
        self.log_behind = _log(abs(initial.first - flow.stretch.source))
        self.log_ahead = _log(abs(initial.last - flow.stretch.sink))
        self.is_whole = self.log_behind == self.log_ahead == -math.inf

    def place(self, u: Array) -> Array:
        """The v at which the groups with these labels start."""
        if self.is_whole:
            return u
        from_source = np.logaddexp(self.log_behind, self.initial.log_length + log_expit(u))
        to_sink = np.logaddexp(self.log_ahead, self.initial.log_length + log_expit(-u))
        return from_source - to_sink

    @np.errstate(divide="ignore", over="ignore")
    def label(self, v: Array) -> Array:
        """The inverse of `place`; ±inf outside the starting interval."""
        if self.is_whole:
            return v

        def within(log_distance: Array, log_gap: float) -> Array:
            return log_distance + np.log1p(-np.minimum(np.exp(log_gap - log_distance), 1))

        log_length = math.log(self.flow.length)
        from_first = within(log_length + log_expit(v), self.log_behind)
        to_last = within(log_length + log_expit(-v), self.log_ahead)
        return from_first - to_last

    def at(self, t: float) -> "_DensitySnapshot":
        return _DensitySnapshot(self, t)


class _DensitySnapshot:
    def __init__(self, groups: MovingDensity, t: float) -> None:
        self.groups = groups
        self.flow = flow = groups.flow
        self.t = t
        edges = self._edges()
        noise = 4 * _rounding(flow, groups.lam, t, edges.min())
        self.integral = Integral(self._integrand, groups.initial.cover(edges), noise)
        self.log_mass = self.integral.log_mass + groups.log_scale
        self.mean, payoff, self.guess = self.integral.means
        self.mean_payoff = flow.payoff_origin + flow.payoff_scale * payoff

    def _edges(self) -> Array:
        """Labels that bracket the features of the start, and those of the rates then and now."""
        flow = self.flow
        places = flow.advance(CORE, -self.t)
        if flow.breaks.size:
            arriving = straddle(flow.advance(flow.breaks, -self.t))
            places = np.concatenate([places, flow.breaks, arriving])
        if flow.source.rate == math.inf:  # nothing lingers at such a source
            places = places[places > -flow.source.depth]
        labels = self.groups.label(places)
        return np.concatenate([self.groups.initial.marks, labels[np.isfinite(labels)]])

    def _integrand(self, u: Array) -> Array:
        flow, start = self.flow, self.groups.place(u)
        end = flow.advance(start, self.t)
        log_density, guess = self.groups.initial.read_per_logit(u)
        log_weight = log_density + self.groups.lam * flow.earned(start, end, self.t)
        return np.array(
            [log_weight, flow.position(end), flow.payoff(end) / flow.payoff_scale, guess]
        )

    def spread_about(self, centre: float) -> float:
        return self.integral.spread_about(centre, self._integrand)

    def _locate(self, x: Array) -> Array:
        """The v of each x. That of an end must be far out now, and have been so at the start."""
        if self.flow.source.rate == math.inf:
            return self.flow.locate(x, _FAR)
        return self.flow.locate(x, _FAR - self.flow.advance(CORE[:1], -self.t)[0])

    def _share_behind(self, v: Array) -> Array:
        """The share of these groups that is nearer to the source than v is."""
        return self.integral.cdf(self.groups.label(self.flow.advance(v, -self.t)))

    def point_masses(self) -> Points:
        if self.flow.sink.rate < math.inf or not self.flow.stretch.direction or self.t == 0:
            return Points(np.empty(0), np.empty(0))
        arrived = 1 - self._share_behind(np.array([self.flow.sink.depth]))
        held = arrived > 1e-14
        return Points(np.array([self.flow.stretch.sink])[held], arrived[held])

    def cdf(self, x: Array) -> Array:
        stretch = self.flow.stretch
        behind = self._share_behind(self._locate(x))
        inside = 1 - behind if stretch.direction < 0 else behind
        at_low = self.point_masses().shares.sum() if stretch.direction < 0 else 0.0
        places = [x < stretch.low, x == stretch.low, x >= stretch.high]
        return np.select(places, [0.0, at_low, 1.0], inside)

    def log_pdf(self, x: Array) -> Array:
        flow, groups = self.flow, self.groups
        below_top = x <= flow.stretch.high if groups.holds_its_top else x < flow.stretch.high
        here = (x >= flow.stretch.low) & below_top
        end = self._locate(x[here])
        start = flow.advance(end, -self.t)
        # A group that started at the very edge of its interval must not be lost to rounding.
        inside = groups.label(start + 1e-13) > -math.inf
        inside &= groups.label(start - 1e-13) < math.inf
        labels = np.clip(groups.label(start), -1e300, 1e300)
        if not groups.is_whole:
            labels = np.where(np.isinf(groups.label(start)), np.sign(labels) * _FAR, labels)
        log_f = groups.initial.read(labels).log_density
        log_f += groups.lam * flow.earned(start, end, self.t)
        if flow.stretch.direction:  # groups bunch up where the flow slows down
            log_f += np.log(flow.speed(start) / flow.speed(end)) + (
                log_slope(start) - log_slope(end)
            )
        log_pdf = np.full(x.shape, -math.inf)
        log_pdf[here] = np.where(inside, log_f - self.integral.log_mass, -math.inf)
        return log_pdf


class PointMasses:
    """A snapshot of groups that started as point masses."""

    guess = 0.0

    def __init__(self, x: Array, shares: Array, log_mass: float, payoff: float) -> None:
        self.points = Points(x, shares)
        self.log_mass = log_mass
        self.mean = float(shares @ x)
        self.mean_payoff = payoff

    @classmethod
    def weighted(cls, x: Array, log_weights: Array, payoffs: Array) -> "PointMasses":
        order = x.argsort()
        weights = np.exp(log_weights[order] - log_weights.max())
        shares = weights / weights.sum()
        return cls(x[order], shares, float(logsumexp(log_weights)), float(shares @ payoffs[order]))

    def as_dict(self) -> dict[str, Any]:
        totals = {"log_mass": self.log_mass, "payoff": self.mean_payoff}
        return self.points._asdict() | totals

    def point_masses(self) -> Points:
        return self.points

    def cdf(self, x: Array) -> Array:
        running = np.append(0, self.points.shares.cumsum())
        return running[np.searchsorted(self.points.x, x, side="right")] / running[-1]

    def log_pdf(self, x: Array) -> Array:
        return np.where(np.isin(x, self.points.x), math.inf, -math.inf)

    def spread_about(self, centre: float) -> float:
        return float(self.points.shares @ (self.points.x - centre) ** 2)


#: A subpopulation at one time. Its shares and means are those within the subpopulation, and its
#: ``guess`` is the share that comes from a tail of the start that could only be guessed.
Snapshot = _DensitySnapshot | PointMasses


class _MovingPoints:
    """Point masses inside one stretch."""

    def __init__(self, flow: Characteristics, points: Points, lam: float) -> None:
        self.flow = flow
        self.points = points
        self.lam = lam

    def at(self, t: float) -> PointMasses:
        flow, start = self.flow, self.flow.locate(self.points.x, _FAR)
        _rounding(flow, self.lam, t, deepest=0.0)
        end = flow.advance(start, t)
        log_weights = np.log(self.points.shares) + self.lam * flow.earned(start, end, t)
        x = flow.position(end) if t else self.points.x
        return PointMasses.weighted(x, log_weights, flow.payoff_origin + flow.payoff(end))


class _RestingPoints:
    """Point masses at equilibria. They do not leak, even from an unstable one."""

    def __init__(self, model: Model, flow: Characteristics, points: Points, lam: float) -> None:
        self.flow = flow
        self.points = points
        self.lam = lam
        self.payoffs = model.group_payoff(points.x)
        surplus = self.payoffs - flow.payoff_origin
        self.surplus = np.where(np.abs(surplus) > model.accuracy.group_payoff, surplus, 0.0)

    def at(self, t: float) -> PointMasses:
        _rounding(self.flow, self.lam, t, deepest=0.0)
        log_weights = np.log(self.points.shares) + self.lam * t * self.surplus
        return PointMasses.weighted(self.points.x, log_weights, self.payoffs)


def divide_density(
    flows: list[Characteristics], density: PowerDensity | UserDensity, log_scale: float, lam: float
) -> list[MovingDensity]:
    """The density, times exp(log_scale), as a subpopulation on each stretch that it reaches."""
    parts = []
    for flow in flows:
        low, high, direction = flow.stretch
        if density.low > low + SAME_PLACE:
            low = density.low
        if density.high < high - SAME_PLACE:
            high = density.high
        if high - low > SAME_PLACE or (low, high) == flow.stretch[:2]:
            first, last = (high, low) if direction < 0 else (low, high)
            initial = LogitDensity(first, last, density.tail, density.landmarks, density.jumps)
            parts.append(MovingDensity(flow, initial, lam, log_scale, density.high - SAME_PLACE))
    return parts


def divide_points(
    model: Model, flows: list[Characteristics], points: Points, lam: float
) -> list[_MovingPoints | _RestingPoints]:
    """Point masses, as those inside each stretch and those at rest."""
    x, shares = points
    resting = (x == 0) | (x == 1)
    for flow in flows[1:]:  # a computed root misses the user's own by rounding
        distance = np.abs(x - flow.stretch.low)
        still = np.abs(model.advantage(x)) <= advantage_rounding(model)
        resting |= (distance <= SAME_PLACE) | ((distance < 1e-9) & still)
    parts: list[_MovingPoints | _RestingPoints] = []
    for flow in flows:
        here = (x > flow.stretch.low) & (x < flow.stretch.high) & ~resting
        if not flow.stretch.direction:
            resting |= here
        elif here.any():
            parts.append(_MovingPoints(flow, Points(x[here], shares[here]), lam))
    if resting.any():
        parts.append(_RestingPoints(model, flows[0], Points(x[resting], shares[resting]), lam))
    return parts
