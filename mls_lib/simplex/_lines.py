"""Straight lines of equilibria, along an edge or across the triangle."""

from collections.abc import Callable
from itertools import combinations

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from .._checks import Array
from ._equilibria import ALONG_EDGE, Search, jacobians
from .states import Equilibrium

_ON_LINE = 1e-9


class Line:
    """The equilibria between two points of the boundary. A place on it runs from 0 to 1."""

    def __init__(self, search: Search, start: Array, end: Array) -> None:
        self._search = search
        self._start = start[:, None]
        self._span = (end - start)[:, None]
        #: The strategy that it lacks, if it is an edge.
        self.absent = next((int(k) for k in np.flatnonzero(start + end == 0)), None)

    def at(self, place: float | Array) -> Array:
        return self._start + self._span * place

    def place(self, x: Array) -> Array:
        """The nearest place to each composition."""
        along = (self._span * (x - self._start)).sum(axis=0) / (self._span**2).sum()
        return np.clip(along, 0, 1)

    def passes_through(self, x: Array) -> Array:
        return np.abs(self.at(self.place(x)) - x).max(axis=0) < _ON_LINE

    def rate(self, place: float | Array) -> Array:
        """How fast groups leave the line. The rate along it is 0."""
        x = self.at(place)
        if self.absent is None:
            with np.errstate(divide="ignore"):
                return np.trace(jacobians(self._search.payoffs, np.log(x)), axis1=1, axis2=2)
        payoffs = self._search.payoffs(x)
        return payoffs[self.absent] - payoffs[self.absent - 1]

    def points(self, places: Array) -> list[Equilibrium]:
        points = []
        for x, rate in zip(self.at(places).T, self.rate(places).tolist(), strict=True):
            rates = sorted([0.0, rate], reverse=True) if self.absent is None else [0.0, rate]
            points.append(self._search.record(x, rates, isolated=False))
        return points

    def sample(self) -> list[Equilibrium]:
        """Evenly spaced points between its ends, and those at which it begins to leak."""
        rates = self.rate(ALONG_EDGE)
        moving = np.abs(rates) > self._search.rate_noise
        places = ALONG_EDGE[moving]
        turns = [
            brentq(lambda place: self.rate(place)[0], places[k], places[k + 1], xtol=1e-15)
            for k in np.flatnonzero(np.diff(np.sign(rates[moving])))
        ]
        return self.points(np.union1d(ALONG_EDGE[1:-1], turns))

    def best_near(self, point: Equilibrium, merit: Callable[[Equilibrium], float]) -> Equilibrium:
        """The point of greatest merit between the neighbours of a sampled one."""
        (middle,) = self.place(np.array(point.x)[:, None])
        best = minimize_scalar(
            lambda place: -merit(self.points(np.array([place]))[0]),
            bounds=np.clip(middle + ALONG_EDGE[1] * np.array([-1, 1]), 0, 1),
            method="bounded",
            options={"xatol": 1e-7},
        )
        return self.points(np.array([best.x]))[0]


def find_lines(search: Search, equilibria: tuple[Equilibrium, ...]) -> list[Line]:
    """The lines of which a model's equilibria hold a sample. A curve is not among them."""
    sampled = np.array([point.x for point in equilibria if not point.isolated]).reshape(-1, 3)
    edges = [Line(search, *ends) for ends in combinations(np.eye(3), 2)]
    lines = [edge for edge in edges if (sampled[:, edge.absent] == 0).any()]
    inside = sampled[sampled.min(axis=1) > 0]
    if len(inside) > 1:
        line = Line(search, *_ends(inside))
        if np.ptp(search.payoffs(line.at(ALONG_EDGE)), axis=0).max() <= search.rate_noise:
            lines.append(line)
    return lines


def _ends(points: Array) -> tuple[Array, Array]:
    """Where the line through the two outermost of these points meets the boundary."""
    order = points[:, np.ptp(points, axis=0).argmax()].argsort()
    first, last = points[order[[0, -1]]]

    def beyond(near: Array, far: Array) -> Array:
        step = far - near
        end = far + step * (far[step < 0] / -step[step < 0]).min()
        return np.where(end > _ON_LINE, end, 0.0)

    return beyond(last, first), beyond(first, last)
