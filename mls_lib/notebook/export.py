"""Figures and tables as files whose bytes depend only on their content."""

import csv
import io
import warnings
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.category import StrCategoryFormatter
from matplotlib.figure import Figure
from matplotlib.text import Text

from ..plots import triangle
from ..plots._legends import keep_clear
from ..plots._series import Series, plain, series
from ..plots.style import SCREEN_DPI, _saved
from . import _latex


def stem(name: str) -> str:
    """The file name of a figure or table, without a suffix: "figure-3.1"."""
    kind, number = name.split()
    return f"{kind.lower()}-{number}"


def finish(figure: Figure) -> bytes:
    """Letter the panels, settle the layout, and give the PNG that a notebook shows."""
    _letter(figure)
    keep_clear(figure)
    png = _saved(figure, "png", SCREEN_DPI)
    figure.set_layout_engine("none")  # so that every file has this layout
    return png


def files(figure: Figure) -> dict[str, bytes]:
    """A finished figure's files, by their suffixes, under matplotlib's present settings."""
    for number, panel in enumerate(panels_of(figure), start=1):
        if unread := [
            each.name for _, found in _data(panel) for each in found if each.points is None
        ]:
            warnings.warn(
                f"the CSV file leaves out {', '.join(unread)} of panel {number}: it holds lines, "
                "points, bars, filled areas and meshes in the coordinates of flat axes",
                stacklevel=4,  # the cell, beyond Chapter.figure and its context manager
            )
    pictures = {suffix: _saved(figure, suffix) for suffix in ("png", "svg", "pdf")}
    return pictures | {"csv": as_csv(list(plotted(figure)))}


def panels_of(figure: Figure) -> list[list[Axes]]:
    """The axes of each panel in reading order, with their twins and insets but no colour bar."""
    tiles = sorted(figure.subfigs, key=lambda tile: (-round(tile.bbox.y0), tile.bbox.x0))
    groups = [tile.axes for tile in tiles]
    groups += [[ax] for ax in figure.axes if ax.figure is figure]
    families = ([each for ax in group for each in (ax, *ax.child_axes)] for group in groups)
    # Matplotlib has no public mark for the axes of a colour bar.
    panels = (
        [ax for ax in family if isinstance(ax, Axes) and not hasattr(ax, "_colorbar")]
        for family in families
    )
    return [panel for panel in panels if panel]


def _letter(figure: Figure) -> None:
    """Lead each title with (a), (b) and so on, for which the layout then makes room."""
    panels = panels_of(figure)
    for i, (ax, *_) in enumerate(panels if len(panels) > 1 else []):
        letter = f"({chr(ord('a') + i % 26) * (1 + i // 26)})"
        words = ax.get_title("left") or ax.get_title("center")
        if not words:
            ax.set_title(letter, loc="left")
        elif not words.startswith(letter):
            # Setting the title anew would lose its font.
            titles = (t for t in ax.get_children() if isinstance(t, Text) and t not in ax.texts)
            next(t for t in titles if t.get_text() == words).set(
                text=f"{letter} {words}", wrap=True
            )


def _data(panel: list[Axes]) -> Iterator[tuple[Axes, list[Series]]]:
    """What a panel's axes draw. In a sketch, with its axes off, only what has a name counts."""
    taken: Counter[str] = Counter()
    for ax in panel:
        is_sketch = not ax.axison and not triangle.is_triangle(ax)
        yield ax, [each for each in series(ax, taken) if each.is_named or not is_sketch]


def plotted(figure: Figure, ax: Axes | None = None) -> Iterator[dict[str, Any]]:
    """One row for each point that the figure draws, or that it draws on ``ax``."""
    for number, panel in enumerate(panels_of(figure), start=1):
        for axes, found in _data(panel) if ax in (None, *panel) else ():
            if ax in (None, axes):
                is_triangle = triangle.is_triangle(axes)
                rows = triangle.rows(axes) if is_triangle else _rows(axes, found, panel)
                yield from ({"panel": number, **row} for row in rows)


def _heading(ax: Axes, letter: str, panel: list[Axes]) -> str:
    """The name of an axis, or of the one that it shares with its twin, or else its letter."""
    shared = getattr(ax, f"get_shared_{letter}_axes")()
    axes = [
        getattr(each, f"{letter}axis") for each in panel if each is ax or shared.joined(ax, each)
    ]
    names = (axis.get_gid() or plain(axis.get_label_text()) for axis in axes)
    return next(filter(None, names), letter)


def _coordinates(axis: Axis, places: Any) -> Any:
    """The places as they were given: as numbers, or as the names of categories."""
    names = axis.get_major_formatter()
    is_category = isinstance(names, StrCategoryFormatter) and np.allclose(places, places.round())
    return names.format_ticks(places) if is_category else places


def _rows(ax: Axes, found: list[Series], panel: list[Axes]) -> Iterator[dict[str, Any]]:
    headings = {letter: _heading(ax, letter, panel) for letter in "xy"}
    for name, points, letters, values, _ in found:
        if points is None:
            continue
        places = {
            "x": _coordinates(ax.xaxis, points[:, 0]),
            "y": _coordinates(ax.yaxis, points[:, 1]),
        }
        wanted = [(headings[letter], places[letter]) for letter in letters]
        columns: dict[str, Any] = {}
        for heading, column in wanted + ([] if values is None else [(name, values)]):
            is_taken = heading in ("panel", "series", *columns)
            columns[f"{heading} ({len(columns) + 1})" if is_taken else heading] = column
        for i in np.flatnonzero(~np.isnan(points).any(axis=1)):
            yield {"series": name} | {heading: column[i] for heading, column in columns.items()}


def as_csv(rows: list[dict[str, Any]]) -> bytes:
    buffer = io.StringIO()
    columns = list(dict.fromkeys(key for row in rows for key in row))
    writer = csv.DictWriter(buffer, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(
        {k: float(v) if isinstance(v, float) else v for k, v in row.items()} for row in rows
    )
    return buffer.getvalue().encode()


def _cells(rows: list[dict[str, Any]]) -> list[list[str]]:
    """The header and the rows as text. The first column names each block of rows only once."""
    header = list(dict.fromkeys(key for row in rows for key in row))
    values = ([row.get(key, "") for key in header] for row in rows)
    lines = [[f"{v:.4g}" if isinstance(v, float) else str(v) for v in line] for line in values]
    firsts = ["", *(line[0] for line in lines)]
    body = ([first * (first != firsts[i]), *rest] for i, (first, *rest) in enumerate(lines))
    return [[str(key) for key in header], *body]


def as_markdown(rows: list[dict[str, Any]]) -> str:
    header, *body = _cells(rows)
    return "\n".join(f"| {' | '.join(line)} |" for line in [header, ["---"] * len(header), *body])


def as_latex(rows: list[dict[str, Any]]) -> bytes:
    return _latex.table(_cells(rows)).encode()


def text_as_latex(text: str) -> str:
    """Words, with any formulas between dollar signs, for pdflatex."""
    return _latex.cell(text)
