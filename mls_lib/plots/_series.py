"""The data that a figure draws, read back from matplotlib's artists, whoever made them."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection, PolyCollection, QuadMesh
from matplotlib.container import BarContainer, ErrorbarContainer, StemContainer
from matplotlib.lines import AxLine, Line2D
from matplotlib.patches import Polygon, Rectangle, StepPatch

from .._checks import Array

GUIDE = (
    "_guide"  # the gid of what only guides the eye: any gid with a leading underscore is no data
)
_KINDS = {
    Line2D: "line",
    PathCollection: "points",
    LineCollection: "lines",
    QuadMesh: "mesh",
    PolyCollection | Polygon | Rectangle | StepPatch: "area",
}


class Series(NamedTuple):
    """What one artist shows."""

    name: str
    points: Array | None  # of shape (n, 2), or None if they cannot be read
    axes: str = "xy"  # the coordinates that count: a vertical has only "x"
    values: Array | None = None  # what the colours stand for
    is_named: bool = True


def plain(label: str) -> str:
    """A label with its formulas stripped of TeX's marks. A lone $ is text, as are $5 and $6."""
    pieces = re.split(r"(?<!\\)\$", label)
    if len(pieces) % 2 == 0 or all(piece[:1].isdigit() for piece in pieces[1:]):
        return label.replace(r"\$", "$")
    pieces[1::2] = (re.sub(r"[\\{}]", "", formula) for formula in pieces[1::2])
    return "".join(pieces).replace(r"\$", "$")


def series(ax: Axes, taken: Counter[str]) -> list[Series]:
    """Everything drawn as data. What has a gid comes first, and keeps it as its name.

    The rest goes by its label or else its kind, with a number if that name is ``taken``, which
    counts the names given in this panel.
    """
    contained = {part for group in ax.containers for part in group.get_children()}
    loose = [a for a in (*ax.lines, *ax.collections, *ax.patches, *ax.images) if a not in contained]
    artists = [
        a
        for a in loose
        if not str(a.get_gid()).startswith("_") and _transform(a) is not ax.transAxes
    ]
    found = [_read(a, ax, plain(str(a.get_gid()))) for a in artists if a.get_gid()]
    others = [_labelled(_read(a, ax, _kind(a)), a.get_label()) for a in artists if not a.get_gid()]
    others += [each for group in ax.containers for each in _contents(group, ax)]

    on_lines = {tuple(point) for line in ax.lines for point in np.asarray(line.get_xydata())}
    taken |= Counter({each.name: 1 for each in found})
    for each in others:
        is_shading = not each.is_named and each.name == "area"
        if is_shading and each.points is not None and on_lines.issuperset(map(tuple, each.points)):
            continue  # its edges are there already
        taken[each.name] += 1
        number = f" ({taken[each.name]})" if taken[each.name] > 1 else ""
        found.append(each._replace(name=each.name + number))
    return found


def _kind(artist: Artist) -> str:
    kinds = (name for classes, name in _KINDS.items() if isinstance(artist, classes))
    return next(kinds, type(artist).__name__)


def _labelled(drawn: Series, label: Any) -> Series:
    if label and not str(label).startswith("_"):
        return drawn._replace(name=plain(str(label)))
    return drawn._replace(is_named=False)


def _contents(group: Any, ax: Axes) -> Iterator[Series]:
    """Bars by their middles and lengths, stems by their heads, and error bars by their ends."""
    label = group.get_label()
    if isinstance(group, BarContainer) and group.patches:
        boxes = np.array([bar.get_bbox().bounds for bar in group.patches])
        corners, sizes = boxes[:, :2], boxes[:, 2:]
        is_length = [group.orientation == "horizontal", group.orientation != "horizontal"]
        bars = Series("bars", np.where(is_length, sizes, corners + sizes / 2))
        # A histogram gives its label to its first bar.
        yield _labelled(bars, group.patches[0].get_label() if label.startswith("_") else label)
    elif isinstance(group, StemContainer):
        yield _labelled(_read(group.markerline, ax, "stems"), label)
    elif isinstance(group, ErrorbarContainer):
        line, _, errors = group.lines
        centres = _labelled(_read(line, ax, "points") if line else Series("points", None), label)
        if line:
            yield centres
        yield from (_read(each, ax, f"{centres.name}, error bars") for each in errors)
    else:
        yield from (_labelled(_read(a, ax, _kind(a)), a.get_label()) for a in group.get_children())


def _transform(artist: Any) -> Any:
    """The coordinates in which the artist was given its points."""
    if isinstance(artist, PathCollection):
        return artist.get_offset_transform()
    return Artist.get_transform(artist)  # without a patch's own scaling


def _read(artist: Artist, ax: Axes, name: str) -> Series:
    frames = {"xy": ax.transData, "x": ax.get_xaxis_transform(), "y": ax.get_yaxis_transform()}
    axes = next((key for key, frame in frames.items() if frame is _transform(artist)), "")
    points, values = _points(artist) if axes and ax.name != "3d" else (None, None)
    if points is None:
        return Series(type(artist).__name__, None)
    points = np.ma.filled(np.ma.asarray(points, float), np.nan).reshape(-1, 2)
    if values is not None and np.size(values) == len(points):
        return Series(
            name, points, axes, np.ma.filled(np.ma.asarray(values, float), np.nan).ravel()
        )
    if axes != "xy":  # each place once, though a line has two ends
        _, firsts = np.unique(points[:, "xy".index(axes)], return_index=True)
        points = points[np.sort(firsts)]
    return Series(name, points, axes)


def _points(artist: Any) -> tuple[Any, Any]:
    """An artist's points and their values. A coloured cell is its centre, an area its outline."""
    if isinstance(artist, Line2D) and not isinstance(artist, AxLine):
        return artist.get_xydata(), None
    if isinstance(artist, PathCollection):
        return artist.get_offsets(), artist.get_array()
    if isinstance(artist, QuadMesh):
        corners, values = np.asarray(artist.get_coordinates()), artist.get_array()
        if (
            values is not None and values.shape == corners.shape[:2]
        ):  # shaded smoothly between its corners
            return corners, values
        return (corners[:-1, :-1] + corners[1:, 1:]) / 2, values
    if isinstance(artist, PolyCollection | LineCollection) and not np.any(artist.get_offsets()):
        outlines = [np.asarray(path.vertices) for path in artist.get_paths()]
        if isinstance(artist, PolyCollection) and artist.get_array() is not None:
            return [closed[:-1].mean(axis=0) for closed in outlines], artist.get_array()
        return np.concatenate([np.empty((0, 2)), *outlines]), None
    if isinstance(artist, Polygon | Rectangle | StepPatch):
        return artist.get_patch_transform().transform(artist.get_path().vertices), None
    return None, None
