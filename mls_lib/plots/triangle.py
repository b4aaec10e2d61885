"""The triangle of three strategies, drawn on ordinary axes, and its data read back from them.

Ordinary axes can be any panel of any figure, which a projection's axes cannot.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from .._checks import Array
from ._series import GUIDE, series
from .style import GREY, _axes

_HEIGHT = math.sqrt(3) / 2
_CORNERS = np.array([[0, 1, 0.5], [0, 0, _HEIGHT]])  # left, right and top
_MARK = "triangle"


def project(x: Array) -> Array:
    """Where compositions of shape (3, ...) lie on the page, with shape (2, ...)."""
    return np.tensordot(_CORNERS, x, 1)


def unproject(right: Any, up: Any) -> Array:
    third = up / _HEIGHT
    second = right - third / 2
    return np.array([1 - second - third, second, third])


def triangle_axes(ax: Axes | None, names: Sequence[str]) -> Axes:
    """Draw the outline, and name the corners."""
    ax = _axes(ax, (4.2, 3.8))
    ax.set(gid=_MARK, aspect="equal", xlim=(-0.06, 1.06), ylim=(-0.13, _HEIGHT + 0.12))
    ax.set_axis_off()
    ax.plot(*_CORNERS[:, [0, 1, 2, 0]], color=GREY, linewidth=0.8, gid=GUIDE)
    size = min(rcParams["font.size"], 12)  # larger names would meet below a small triangle
    ax.text(-0.03, -0.045, names[0], ha="left", va="top", size=size)
    ax.text(1.03, -0.045, names[1], ha="right", va="top", size=size)
    ax.text(0.5, _HEIGHT + 0.04, names[2], ha="center", va="bottom", size=size)
    return ax


def cells(count: int) -> Array:
    """The corners of equal small triangles, ``count`` along each edge: shape (3, cells, 3)."""
    steps = np.eye(3, dtype=int)
    corners = []
    for first in range(count):
        for second in range(count - first):
            base = np.array([first, second, count - 1 - first - second])
            corners.append(base + steps)
            if base[2] > 0:  # the upturned cell beside it
                corners.append(base + np.array([1, 1, 0]) - steps)
    return np.array(corners).transpose(2, 0, 1) / count


def shade(ax: Axes, corners: Array, values: Array, name: str, **style: Any) -> PolyCollection:
    """Colour each cell by its value."""
    outlines = project(corners).transpose(1, 2, 0)
    shading = PolyCollection(
        list(outlines), array=values, gid=name, antialiased=False, rasterized=True, **style
    )
    shading.set_linewidth(0)
    ax.add_collection(shading)
    return shading


def is_triangle(ax: Axes) -> bool:
    return ax.get_gid() == _MARK


def rows(ax: Axes) -> Iterator[dict[str, Any]]:
    """One row for each point that is drawn, and for the centre of each shaded cell."""
    for name, points, _, values, _ in series(ax, Counter()):
        for i, point in enumerate([] if points is None else points):
            if not np.isnan(point).any():
                x1, x2, x3 = unproject(*point).round(10) + 0.0
                shade = {} if values is None else {name: values[i]}
                yield {"series": name, "x1": x1, "x2": x2, "x3": x3} | shade
