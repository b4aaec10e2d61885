"""Figures and tables as files whose bytes depend only on their content."""

import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.category import StrCategoryFormatter
from matplotlib.figure import Figure
from matplotlib.text import Text

from ..plots import triangle
from ..plots._series import Series, plain, series
from ..plots.style import SCREEN_DPI, _saved
from . import _latex

# To a spreadsheet, that is. A signed number does not, nor does a sign alone.
_LOOKS_LIKE_A_FORMULA = re.compile(r"\s*(?![-+]([\d.]+(e[-+]?\d+)?%?|inf)\Z)[-+=@].", re.DOTALL)


def stem(name: str) -> str:
    """The file name of a figure or table, without a suffix: "figure-3.1"."""
    kind, number = name.split()
    return f"{kind.lower()}-{number}"


def finish(figure: Figure) -> bytes:
    """Letter the panels, settle the layout, and give the PNG that a notebook shows."""
    _letter(figure)
    _wrap(figure)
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
            next(t for t in _titles(ax) if t.get_text() == words).set_text(f"{letter} {words}")


def _titles(ax: Axes) -> list[Text]:
    return [text for text in ax.get_children() if isinstance(text, Text) and text not in ax.texts]


def _wrap(figure: Figure) -> None:
    """Break a title or an axis's name that is too long for its tile, as large type may be."""
    if layout := figure.get_layout_engine():
        layout.execute(figure)  # since matplotlib breaks a text outside its tile at every word
    for ax in figure.axes:
        for text in (*_titles(ax), ax.xaxis.label, ax.yaxis.label):
            text.set_wrap(True)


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


def _as_data(value: Any) -> Any:
    """A cell of a CSV file. An apostrophe keeps a spreadsheet from running text as a formula."""
    if isinstance(value, str) and _LOOKS_LIKE_A_FORMULA.match(value):
        return f"'{value}"
    return float(value) if isinstance(value, float) else value


def as_csv(rows: list[dict[str, Any]]) -> bytes:
    buffer = io.StringIO()
    columns = list(dict.fromkeys(key for row in rows for key in row))
    lines = [columns, *([row.get(key, "") for key in columns] for row in rows)]
    csv.writer(buffer, lineterminator="\n").writerows(map(_as_data, line) for line in lines)
    return buffer.getvalue().encode()


def _cells(rows: list[dict[str, Any]]) -> list[list[str]]:
    """The header and the rows as text. The first column names each block of rows only once."""
    header = list(dict.fromkeys(key for row in rows for key in row))
    values = ([row.get(key, "") for key in header] for row in rows)
    lines = [[f"{v:.4g}" if isinstance(v, float) else str(v) for v in line] for line in values]
    for above, line in reversed(list(pairwise(lines))):
        if line[0] == above[0]:
            line[0] = ""
    return [[str(key) for key in header], *lines]


def _markdown_words(words: str) -> str:
    escaped = re.sub(r"[\\`*_~<&\[|$]", r"\\\g<0>", words)
    # JupyterLab looks for formulas once more in the finished page, but not across elements.
    return escaped.replace(r"\$", r"<span>\$</span>")


def _markdown_formula(formula: str) -> str:
    """Even in a formula, a bar would end the cell."""
    return formula.replace(r"\|", r"\Vert{}").replace("|", r"\vert{}")


def as_markdown(rows: list[dict[str, Any]]) -> str:
    header, *body = (
        [_latex.rewritten(text, _markdown_words, _markdown_formula) for text in line]
        for line in _cells(rows)
    )
    return "\n".join(f"| {' | '.join(line)} |" for line in [header, ["---"] * len(header), *body])


def as_latex(rows: list[dict[str, Any]]) -> bytes:
    return _latex.table(_cells(rows)).encode()


def text_as_latex(text: str) -> str:
    """Words, with any formulas between dollar signs, for pdflatex."""
    return _latex.cell(text)
