"""Where to put the first mesh, so that its lines cross the thin features of the weight.

Those features are orbits: the curves that lead into saddles, and the spirals around a focus. A poor
layout costs time and not accuracy, since the mesh goes on to refine itself.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy.integrate import solve_ivp
from scipy.special import polygamma

from .._checks import Array
from ._cubature import lobatto
from ._cubature.charts import Chart, Parallels, Polar
from ._cubature.mesh import Mesh, Ridge
from ._equilibria import Equilibrium
from ._flow import Flow
from ._triangle import SHEAR, to_ratios

_UNSHEAR = np.linalg.inv(SHEAR)
# These run obliquely to the edges, and to the separatrices of a symmetric game.
_ANGLES = np.radians([15, 45, 75, 105, 135, 165]) + 0.05
_INNERMOST = -28.0  # the log of the least distance that rounding leaves meaningful
_CLOSE_CUTS = np.arange(-3.0, 4.0)  # mid-triangle, where a feature is narrowest in log-ratios


class _Separatrix:
    """A curve of log-ratios between groups with different fates, traced from its direction."""

    def __init__(
        self,
        direction: Callable[[Array], Array],
        start: Array,
        span: float,
        radius: float,
        width: float,
    ) -> None:
        def beyond(_: float, z: Array) -> float:
            return math.hypot(*(_UNSHEAR @ z)) - radius

        beyond.terminal = True  # type: ignore[attr-defined]
        beyond.direction = 1  # type: ignore[attr-defined]
        orbit = solve_ivp(
            lambda _, z: direction(z),
            (0, span),
            start,
            "DOP853",
            dense_output=True,
            events=beyond,
            rtol=1e-12,
            atol=1e-10,
        )
        self.width = width
        self._orbit = orbit.sol
        steps = np.arange(len(orbit.t))
        self._times = np.interp(np.arange(0, steps[-1] + 0.1, 0.25), steps, orbit.t)
        self._points = self._at(self._times)

    def _at(self, times: Array) -> Array:
        return _UNSHEAR @ self._orbit(times)

    def passes(self, z: Array) -> bool:
        """Whether the curve comes as near to a point as its own samples are to each other."""
        distances = np.hypot(*(self._points.T - _UNSHEAR @ z).T)
        gaps = np.hypot(*np.diff(self._points))
        return bool((distances[:-1] <= gaps + 1e-6).any())

    def headings(self) -> Array:
        right, up = np.diff(self._points)
        return np.arctan2(up, right)[np.hypot(right, up) > 1e-6]

    def crossings(self, chart: Chart, across: Array) -> Iterator[tuple[int, float]]:
        """Pairs of the index of a line and the place at which the curve crosses it."""
        sides = chart.locate(self._points)[0] - across[:, None]
        lines, before = np.nonzero(sides[:, :-1] * sides[:, 1:] < 0)
        if not lines.size:
            return zip([], [], strict=True)
        # The secant method, kept within the two samples on either side of each line.
        earliest, latest = self._times[before], self._times[before + 1]
        old_time, old_side = earliest, sides[lines, before]
        time, side = latest, sides[lines, before + 1]
        for _ in range(6):
            change = np.where(side == old_side, np.inf, side - old_side)
            guess = np.clip(time - side * (time - old_time) / change, earliest, latest)
            reached, along = chart.locate(self._at(guess))
            old_time, old_side = time, side
            time, side = guess, reached - across[lines]
        found = np.abs(side) < 1e-6  # not so where an angle wraps around
        return zip(lines[found], along[found], strict=True)


class Layout:
    """The chart and the first mesh for groups that are drawn from a Dirichlet density."""

    def __init__(self, flow: Flow, exponents: Array, duration: float) -> None:
        self.flow = flow
        self.exponents = exponents
        self.duration = duration
        self._peak = _UNSHEAR @ to_ratios(exponents)
        self._log_selection = flow.log_selection(duration)
        # A strategy that starts rarer than exp(−depth) stays too rare to change any payoff, so
        # beyond that depth the weight falls as the initial density does.
        depth = flow.speed * duration + self._log_selection
        tail = 22 / min(exponents.min(), 1)
        self._radius = (depth + tail) / SHEAR[1, 1] + math.hypot(*self._peak)

        inside = [point for point in flow.model.equilibria if min(point.x) > 0 and point.isolated]
        self._sources = [point for point in inside if min(point.rates) > 0]
        self._separatrices = [curve for point in flow.separating for curve in self._trace(point)]
        self._separatrices += self._trace_lines()
        self._chart = self._choose_chart()

    def _trace(self, point: Equilibrium) -> list[_Separatrix]:
        """The orbits that lead into an equilibrium. Backwards in time they attract the others."""
        repulsion, approach = point.rates
        if repulsion * self.duration < 4 or approach == 0 or point in self._sources:
            return []
        x = np.array(point.x)
        if x.min() > 0:
            z = to_ratios(x)
            rates, directions = np.linalg.eig(self.flow.jacobian(z))
            inward = 1e-6 * directions[:, rates.real.argmin()].real
            starts = [z + inward, z - inward]
            span = 20 / -approach
        else:
            # Backwards, groups leave an edge that attracts, and sink into one that repels.
            depth = min(self._radius, 600) if approach < 0 else 3
            starts = [to_ratios(np.where(x > 0, x, math.exp(-depth)))]
            span = self._radius / abs(approach)
        span = min(span, 2000 / self.flow.speed) + self.duration

        def backwards(z: Array) -> Array:
            return -self.flow.slope(z[:, None])[:2, 0]

        width = self._width(repulsion)
        return [_Separatrix(backwards, start, span, self._radius, width) for start in starts]

    def _trace_lines(self) -> list[_Separatrix]:
        """The lines of repelling equilibria inside the triangle, each from its fastest point."""
        points = [
            point for point in self.flow.separating if not point.isolated and min(point.x) > 0
        ]
        curves: list[_Separatrix] = []
        for point in sorted(points, key=lambda point: point.leak, reverse=True):
            z = to_ratios(np.array(point.x))
            if point.leak * self.duration < 4 or len(curves) == 6:
                break
            if any(curve.passes(z) for curve in curves):
                continue
            away = np.linalg.svd(self.flow.jacobian(z)).U[:, 0]
            for sign in (1, -1):
                direction = partial(self._along_line, sign * away, 1e-2 * point.leak)
                width = self._width(point.leak)
                curves.append(_Separatrix(direction, z, 2 * self._radius, self._radius, width))
        return curves

    def _along_line(self, away: Array, faint: float, z: Array) -> Array:
        """The direction of no change in the flow. It fades where the line stops repelling."""
        right, up = away @ self.flow.jacobian(z)
        return np.array([-up, right]) / math.hypot(right, up, faint)

    def _width(self, repulsion: float) -> float:
        return math.exp(max(-repulsion * self.duration, _INNERMOST + 3))

    def _choose_chart(self) -> Chart:
        """Circles cross the curves that leave a source, and rays cross spirals."""
        if len(self._sources) == 1:
            (centre,) = self._sources
            return self._polar(centre, rays=self._spins(centre) and not self._separatrices)

        headings = [curve.headings() for curve in self._separatrices]
        gaps = np.abs(np.sin(_ANGLES[:, None] - np.concatenate([[], *headings])))
        # The direction that the curves least often come near.
        return Parallels(_ANGLES[(1 / (gaps + 0.02)).sum(axis=1).argmin()])

    def _spins(self, point: Equilibrium) -> bool:
        eigenvalue = np.linalg.eigvals(self.flow.jacobian(to_ratios(np.array(point.x))))[0]
        return bool(abs(eigenvalue.imag) > 0.1 * abs(eigenvalue.real))

    def _polar(self, centre: Equilibrium, rays: bool) -> Polar:
        # The weight can vary over a distance exp(−depth) from the centre, and over none shorter.
        depth = max(centre.rates) * self.duration
        depth += (self._log_selection + math.log1p(self.exponents.sum())) / 2
        place = _UNSHEAR @ to_ratios(np.array(centre.x))
        return Polar(place, max(-depth - 11, _INNERMOST), rays)

    def unresolved_rim(self) -> list[Array]:
        """Points around a source, if rounding keeps the mesh from coming near enough to it."""
        if isinstance(self._chart, Polar) and self._chart.innermost == _INNERMOST:
            return self._chart.rim(2 * math.pi * lobatto.NODES[None])
        return []

    def ratios(self, across: Array, along: Array) -> Array:
        return SHEAR @ self._chart.place(across, along)

    def log_area(self, across: Array, along: Array) -> Array | float:
        """The log of the area in log-ratios per unit of the chart's coordinates."""
        return math.log(SHEAR[1, 1]) + self._chart.log_area(across, along)

    def _ridges(self, across: Array) -> list[list[Ridge]]:
        ridges: list[list[Ridge]] = [[] for _ in across]
        for curve in self._separatrices:
            for line, along in curve.crossings(self._chart, across):
                if all(abs(along - other.along) > other.width for other in ridges[line]):
                    ridges[line].append(Ridge(along, curve.width))
        return ridges

    def mesh(self) -> Mesh:
        spread = math.sqrt(polygamma(1, self.exponents.min()))
        across, along = self._chart.cuts(self._peak, min(4.0, 6 * spread), self._radius)
        # In a longer run the groups that pass a narrow feature start all over, and cost far more.
        is_brief = self.flow.speed * self.duration < 10
        if is_brief and isinstance(self._chart, Parallels) and self.flow.has_narrow_feature:
            across, along = np.union1d(across, _CLOSE_CUTS), np.union1d(along, _CLOSE_CUTS)
        # A node that sits on a source reveals its weight, which no other node may come near.
        for source in self._sources if isinstance(self._chart, Parallels) else []:
            line, spot = self._chart.locate(_UNSHEAR @ to_ratios(np.array(source.x)))
            across, along = np.union1d(across, line), np.union1d(along, spot)
        return Mesh(across, along, self._ridges)
