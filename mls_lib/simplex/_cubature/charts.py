"""Charts: parallel lines, rays and circles.

An integral is cheap when the lines cross its thin features, and dear when they graze them.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from ..._checks import Array


class Chart(ABC):
    @abstractmethod
    def place(self, across: Array, along: Array) -> Array:
        """The points of the plane, with shape (2, ...)."""

    @abstractmethod
    def locate(self, points: Array) -> Array:
        """The coordinates (across, along) of points of the plane."""

    @abstractmethod
    def log_area(self, across: Array, along: Array) -> Array | float:
        """The log of the area per unit of both coordinates."""

    @abstractmethod
    def cuts(self, focus: Array, first: float, last: float) -> list[Array]:
        """Cuts across and along that cover a disc of radius ``last``, finest near its focus."""


def _widening(first: float, last: float) -> Array:
    count = math.ceil(math.log(last / first) / math.log(3.5))
    return np.geomspace(first, last, count + 1)


@dataclass(frozen=True)
class Parallels(Chart):
    """Straight lines that all run at one angle."""

    angle: float

    @property
    def _rotation(self) -> Array:
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return np.array([[sin, cos], [-cos, sin]])

    def place(self, across: Array, along: Array) -> Array:
        return np.tensordot(self._rotation, np.array([across, along]), 1)

    def locate(self, points: Array) -> Array:
        return self._rotation.T @ points

    def log_area(self, across: Array, along: Array) -> float:
        return 0.0

    def cuts(self, focus: Array, first: float, last: float) -> list[Array]:
        outward = _widening(first, last)
        return [middle + np.array([*-outward[::-1], 0, *outward]) for middle in self.locate(focus)]


@dataclass(frozen=True)
class Polar(Chart):
    """Rays from a centre, or circles around it.

    The radial coordinate s gives the radius log(1 + eˢ): it is a logarithm near the centre, and a
    distance far from it. The disc within s = ``innermost`` is left out.
    """

    centre: Array
    innermost: float
    rays: bool

    def _ordered(self, first: Array, second: Array) -> list[Array]:
        """From (across, along) to (radial, angle), and back."""
        return [second, first] if self.rays else [first, second]

    def place(self, across: Array, along: Array) -> Array:
        radial, angle = self._ordered(across, along)
        radius = np.logaddexp(0, radial)
        right, up = self.centre
        return np.array([right + radius * np.cos(angle), up + radius * np.sin(angle)])

    def locate(self, points: Array) -> Array:
        right, up = (points.T - self.centre).T
        radius = np.hypot(right, up) + 1e-300
        radial = radius + np.log(-np.expm1(-radius))
        return np.array(self._ordered(radial, np.arctan2(up, right)))

    def log_area(self, across: Array, along: Array) -> Array:
        radial, _ = self._ordered(across, along)
        return np.log(np.logaddexp(0, radial)) - np.logaddexp(0, -radial)

    def cuts(self, focus: Array, first: float, last: float) -> list[Array]:
        outward = _widening(4, 4 + last + math.dist(focus, self.centre))
        radial = np.array([*-_widening(4, -self.innermost)[::-1], 0, *outward])
        return self._ordered(radial, np.linspace(-math.pi, math.pi, 9 if self.rays else 5))

    def rim(self, angles: Array) -> list[Array]:
        """The coordinates of points around the disc that is left out."""
        return self._ordered(np.full_like(angles, self.innermost), angles)
