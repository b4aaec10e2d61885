"""The shape of a steady density on one stretch, as a function of v, the logit of x within it.

In a steady state of (2.6), the flux of groups J = f·|dx/dt| changes along a characteristic only
because groups reproduce, so d(log J)/dt = λG − g, where g = λ⟨G⟩ is the winner's growth. The same
flux is p·|dv/dt| for the density p of v. So

    log p(v) = ∫ (λG − g) dt + log |dt/dv| + a constant.

That is the general shape. For a game the integral is elementary, and gives (2.14) and (2.16),
which are faster and reach larger λ.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from .._checks import EPS, AccuracyError, Array
from .._numerics.characteristics import Characteristics
from .._numerics.logit import log_slope, straddle
from .._numerics.piecewise import Point, Stretch
from .._numerics.quadrature import CORE
from ..game import Game
from ..rates import Model, Side
from .ties import growth_rounding


class Supply(NamedTuple):
    """The unstable equilibrium that supplies a steady density, and one stretch of that density."""

    source: Side
    lam: float
    exponent: float  # θ_e
    lead: float  # its growth less that of the stretch's sink

    def as_dict(self) -> dict[str, Any]:
        """Its numbers alone, for a pickle."""
        x, stretch, payoff, rate = self.source
        source = {"x": x, "stretch": tuple(stretch), "payoff": payoff, "rate": rate}
        return self._asdict() | {"source": source}

    @classmethod
    def from_dict(cls, numbers: dict[str, Any]) -> "Supply":
        source = numbers["source"] | {"stretch": Stretch(*numbers["source"]["stretch"])}
        return cls(Side(**source), numbers["lam"], numbers["exponent"], numbers["lead"])


class End(NamedTuple):
    """An end of a shape. The mass within a distance d of it goes as d to the ``exponent``."""

    x: float
    exponent: float
    rounding: float = 0.0  # of the exponent
    #: Where groups arrive in a finite time, those beyond this |v| have arrived.
    arrival: float = math.inf


class Panels(NamedTuple):
    """Edges to start a quadrature from, and the rounding error in the log-density at its peak."""

    edges: Array
    noise: float


def _end(x: float, exponent: float, rounding: float = 0.0, arrival: float = math.inf) -> End:
    """An exponent of exactly 1 gives a finite height, which rounding must not turn to 0 or inf."""
    rounding = max(rounding, 1e-12)
    return End(x, 1.0 if abs(exponent - 1) < rounding else exponent, rounding, arrival)


def _positive_roots(a: float, b: float, c: float) -> list[float]:
    """The positive roots of aw² + bw + c, accurate when a or c vanishes."""
    _, exponent = math.frexp(max(abs(a), abs(b), abs(c)))
    a, b, c = (math.ldexp(each, -exponent) for each in (a, b, c))  # or b² overflows at large λ
    if b * b < 4 * a * c:
        return []
    q = -(b + math.copysign(math.sqrt(b * b - 4 * a * c), b)) / 2
    roots = [top / bottom for top, bottom in ((q, a), (c, q)) if bottom]
    return [root for root in roots if root > 0]


class _GameShape:
    """Both (2.14) and (2.16), in one form that divides by neither α nor β.

    Let u = T − R + max(β, 0), c = |β|/u and κ = (λ − λ*)(G(1) − G(sink))/(T − R). Then (2.14) is

        f ∝ x^(κ/c − 1) · (1 − x)^(θ − 1) · (|β| − αx)^(−κ/c − λ − θ − 1).

    With w = e^v = x/(1 − x), its three bases are w, 1 and u(c + w), each divided by 1 + w. The
    density of v is f·dx/dv = f·x(1 − x), and collecting the powers gives

        p ∝ (1 + c/w)^(−κ/c) · ((1 + w)/(c + w))^(λ + 1) · (c + w)^(−θ).

    (2.16) is f with x − x_eq for the first base and x for the third. There c = x_eq and
    w = (x − x_eq)/(1 − x), so the bases are again w, 1 and c + w over 1 + w, up to constants, and
    p is the same. As β → 0, its first factor tends to exp(−κ/w).
    """

    def __init__(self, game: Game, supply: Supply) -> None:
        beta, temptation = float(game.sides[0].rate), float(supply.source.rate)
        unit = temptation + max(beta, 0)
        self.lam = supply.lam
        self.theta = supply.exponent
        self.kappa = supply.lead / temptation
        self.c = abs(beta) / unit
        self.one_less_c = (temptation + min(beta, 0)) / unit
        self.low = End(supply.source.stretch.low, math.inf)
        if self.c:
            rounding = growth_rounding(game, supply.source, self.lam, self.theta) / abs(beta)
            self.low = _end(self.low.x, self.kappa / self.c, rounding)
        if self.low.exponent == 1:
            self.kappa = self.c
        self.high = _end(1.0, self.theta)

    def _factors(self, v: Array) -> Array:
        """The logarithms of the three factors."""
        log_c = math.log(self.c) if self.c else -math.inf
        log_c_plus_w = np.logaddexp(log_c, v)
        if self.c:
            first = -self.kappa / self.c * np.logaddexp(0, log_c - v)
        else:
            first = -np.exp(np.minimum(math.log(self.kappa) - v, 600))
        # (1 + w)/(c + w), or its inverse, is 1 + |1 − c|/(the smaller of the two).
        log_smaller = log_c_plus_w if self.one_less_c > 0 else np.logaddexp(0, v)
        log_excess = math.log(abs(self.one_less_c) or 1) - log_smaller
        log_ratio = np.logaddexp(0, log_excess) * np.sign(self.one_less_c)
        return np.array([first, (self.lam + 1) * log_ratio, -self.theta * log_c_plus_w])

    def log_density(self, v: Array) -> Array:
        return self._factors(v).sum(axis=0)

    def panels(self) -> Panels:
        slope = self.kappa - (self.lam + 1) * self.one_less_c - self.theta
        peak = math.log(_positive_roots(-self.theta, slope, self.kappa)[0])
        noise = 4 * EPS * np.abs(self._factors(np.array(peak))).sum()
        return Panels(np.concatenate([CORE, peak + CORE / 4, peak + CORE / 100]), noise)

    def peaks(self) -> list[float]:
        """The quadratic behind (2.21)."""
        slope = self.kappa - (self.lam + 2) * self.one_less_c - self.theta
        roots = _positive_roots(1 - self.theta, slope, self.kappa - self.c)
        return [math.log(w) for w in roots]


class _GeneralShape:
    """The formula at the top of this file, for any model.

    λG − g tends to the leak at the source and to −lead at the sink. So its integral is that
    constant times the travel time, plus λ times the bonus earned, and nothing large cancels. The
    height is scaled to 1 at an interior source, so that the shapes on its two sides join up.
    """

    def __init__(self, model: Model, supply: Supply) -> None:
        stretch = supply.source.stretch
        self.advantage = model.curves.advantage
        self.flow = flow = Characteristics(*model.curves, stretch)
        self.direction = stretch.direction
        self.lam = supply.lam
        self.leak = supply.exponent * float(supply.source.rate)
        self.lead = supply.lead
        if self.advantage.rounding * flow.length > 1e-7 * flow.fastest:
            raise AccuracyError(
                f"advantage is only {flow.fastest:.2g} between x = {stretch.low:.6g} and "
                f"{stretch.high:.6g}, too near its rounding error to give a density to 1e-8"
            )
        final_pace = float(flow.time.slope(flow.sink.depth + 1))
        arrival = flow.sink.depth if flow.sink.rate == math.inf else math.inf
        source = _end(stretch.source, supply.exponent)
        rounding = growth_rounding(model, supply.source, self.lam, supply.exponent) * final_pace
        sink = _end(stretch.sink, supply.lead * final_pace, rounding, arrival)
        if sink.exponent == 1:
            self.lead = 1 / final_pace
        self.low, self.high = (source, sink) if self.direction > 0 else (sink, source)
        self.log_scale = 0.0
        if 0 < stretch.source < 1:
            at_source = np.array(-self.direction * flow.source.depth)
            log_height = self.log_density(at_source) - log_slope(at_source) - math.log(flow.length)
            self.log_scale = float(log_height)

    def _terms(self, v: Array) -> Array:
        along = self.direction * v
        growth_at_nearer_end = np.where(along < 0, self.leak, -self.lead)
        growth_at_origin = self.leak if self.flow.origin < 0 else -self.lead
        steady_growth = growth_at_nearer_end * self.flow.time(along)
        steady_growth += (growth_at_origin - growth_at_nearer_end) * self.flow.halfway_time
        bonus_growth = self.lam * self.flow.bonus_earned(along)
        return np.array([steady_growth, bonus_growth, np.log(self.flow.time.slope(along))])

    def log_density(self, v: Array) -> Array:
        return self._terms(v).sum(axis=0) - self.log_scale

    def panels(self) -> Panels:
        v = self.direction * self.flow.nodes
        peak = v[self.log_density(v).argmax()]
        noise = 8 * EPS * float(np.abs(self._terms(peak)).sum())
        edges = np.concatenate([self.flow.edges, straddle(self.flow.breaks)])
        return Panels(self.direction * edges, noise)

    def _climb(self, along: Array) -> Array:
        """d(log f)/dt along a characteristic: λG − g less the slope of the flow."""
        x = self.flow.position(along)
        growth = self.lam * (self.flow.payoff(along) - self.flow.source_payoff) + self.leak
        flow_slope = (1 - 2 * x) * self.advantage(x) + x * (1 - x) * self.advantage.slope(x)
        return growth - flow_slope

    def peaks(self) -> list[float]:
        """Every v inside the stretch at which the density of x may be highest."""
        along = self.flow.nodes[np.abs(self.flow.nodes) < 30]
        climb = self._climb(along)
        clear = np.abs(climb) > 1e-12 * (self.leak + self.lam * self.flow.payoff_scale)
        along, rising = along[clear], climb[clear] > 0
        tops = np.flatnonzero(rising[:-1] & ~rising[1:])
        smooth = [
            brentq(lambda u: self._climb(np.array([u]))[0], along[i], along[i + 1]) for i in tops
        ]
        return [self.direction * u for u in (*smooth, *straddle(self.flow.breaks))]


Shape = _GameShape | _GeneralShape


def shape(model: Model, supply: Supply) -> Shape:
    """The density that a winner supplies on one stretch."""
    if isinstance(model, Game) and supply.source.x == 1:
        return _GameShape(model, supply)
    return _GeneralShape(model, supply)


def _best_stops(model: Model, stretch: Stretch) -> list[Point]:
    """Where G falls to the source's level, and what a group has earned above it by then."""
    flow = Characteristics(*model.curves, stretch)

    def excess(v: Array) -> Array:
        return flow.payoff(v) - flow.source_payoff

    def earned(v: float) -> float:
        late = (flow.sink_payoff - flow.source_payoff) * max(
            float(flow.time(v)) - flow.halfway_time, 0
        )
        return float(flow.bonus_earned(v) + late - flow.bonus_earned(flow.edges[0]))

    clear = flow.nodes[np.abs(excess(flow.nodes)) > model.accuracy.group_payoff]
    ahead = excess(clear) > 0
    stops = [] if ahead[0] else [Point(stretch.source, 0.0)]
    for i in np.flatnonzero(ahead[:-1] & ~ahead[1:]):
        v = brentq(lambda u: excess(np.array([u]))[0], clear[i], clear[i + 1], xtol=1e-14)
        stops.append(Point(float(flow.position(v)), earned(v)))
    # Every point of a plateau at the source's level is as good as any other.
    for piece in model.curves.group_payoff.pieces:
        x = np.clip([piece.low, piece.high], stretch.low, stretch.high)
        v = flow.locate(x.mean(keepdims=True), 40)
        level = abs(excess(v)[0]) <= model.accuracy.group_payoff
        if piece.is_constant and level and x[1] - x[0] > 1e-6:
            stops += [Point(float(end), earned(v[0])) for end in x]
    return stops


def gathering_place(model: Model, sources: list[Side]) -> float:
    """Where the density shrinks to as λ → ∞: where groups have earned the most above G(source)."""
    if isinstance(model, Game):  # G falls back to G(source) at the mirror image, as in (2.24)
        x = sources[0].x
        if model.optimum == x:
            return x
        return (model.R - model.P if x == 1 else model.gamma) / -model.alpha
    stops = [stop for source in sources for stop in _best_stops(model, source.stretch)]
    best = max(stops, key=lambda stop: stop.value)
    rounding = 1e-11 * model.curves.group_payoff.variation / float(sources[0].rate)
    for stop in stops:
        if best.value - stop.value <= rounding and abs(stop.x - best.x) > 1e-3:
            raise ValueError(
                f"game = {model!r} has a tie between x = {stop.x:.6g} and x = {best.x:.6g} at "
                "lam = inf, so the density does not shrink to a point; use a finite lam"
            )
    return best.x
