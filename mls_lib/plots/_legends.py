"""Keeps legends off the data, whatever parameters a figure is drawn for.

Matplotlib's "best" place is the least bad of nine, and it sees neither markers nor the width of a
line. Here the figure is drawn without its legends, and each one goes where the page is blank.
"""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox, ScaledTranslation
from numpy.typing import NDArray

Mask = NDArray[np.bool_]  # one entry for each pixel, with the bottom row first

_MARGIN = 2  # pixels of blank page around a legend


def keep_clear(figure: Figure) -> None:
    """Move each legend to the nearest blank part of its panel or, if there is none, below it.

    A legend may cross a dotted landmark, or take more columns, to stay inside. One that has no
    frame, or that stands outside its panel, was put there on purpose and stays.
    """
    legends = [
        legend
        for ax in figure.axes
        if (legend := ax.get_legend()) and legend.get_visible() and legend.get_frame_on()
    ]
    if not legends:
        return
    ink = _ink(figure, legends)
    for legend in legends:
        if legend.get_texts() and legend.get_window_extent().overlaps(legend.axes.bbox):
            _place(legend, ink)


def _place(legend: Legend, ink: Mask) -> None:
    ax, box = legend.axes, legend.get_window_extent()
    entries = len(legend.get_texts())
    most_columns = min(entries, max(1, int(ax.bbox.width / box.width)))
    for columns in range(1, most_columns + 1):
        if columns > 1:
            legend = _redrawn(legend, ncols=columns)
            box = legend.get_window_extent()
        corner = _nearest_blank(_with_landmarks(ink, ax), box, ax) or _nearest_blank(ink, box, ax)
        if corner:
            legend.set_bbox_to_anchor(None)
            legend.set_loc(corner)
            return
    inches = (ax.bbox.y0 - (ax.xaxis.get_tightbbox() or ax.bbox).y0) / ax.figure.dpi
    under_the_label = ax.transAxes + ScaledTranslation(0, -inches, ax.figure.dpi_scale_trans)
    _redrawn(
        legend,
        ncols=math.ceil(entries / math.ceil(entries / most_columns)),  # rows of equal length
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=under_the_label,
        borderaxespad=0.1,
    )


def _redrawn(legend: Legend, **options: Any) -> Legend:
    """A legend in place of this one, whose columns matplotlib cannot change once it is made."""
    texts = legend.get_texts()
    return legend.axes.legend(
        [handle for handle in legend.legend_handles if handle],
        [text.get_text() for text in texts],
        title=legend.get_title().get_text(),
        fontsize=texts[0].get_fontsize(),
        columnspacing=1,
        **options,
    )


def _landmarks(ax: Axes) -> list[Line2D]:
    return [line for line in ax.get_lines() if str(line.get_gid()).startswith("landmark")]


def _ink(figure: Figure, legends: list[Legend]) -> Mask:
    """Where anything but a legend or a landmark is drawn."""
    hidden = [*legends, *(line for legend in legends for line in _landmarks(legend.axes))]
    own_canvas, canvas = figure.canvas, FigureCanvasAgg(figure)
    if layout := figure.get_layout_engine():
        layout.execute(figure)
    for artist in hidden:
        artist.set_visible(False)
    canvas.draw()
    for artist in hidden:
        artist.set_visible(True)
    figure.set_canvas(own_canvas)
    return np.asarray(canvas.buffer_rgba())[::-1, :, :3].min(axis=2) < 250


def _with_landmarks(ink: Mask, ax: Axes) -> Mask:
    marked = ink.copy()
    for line in _landmarks(ax):
        column = round(line.get_window_extent().x0)
        marked[:, max(column, 0) : max(column + 1, 0)] = True
    return marked


def _nearest_blank(ink: Mask, box: Bbox, ax: Axes) -> tuple[float, float] | None:
    """The lower left corner, as fractions of the panel, of the nearest blank space for the box."""
    left, bottom, right, top = np.round(ax.bbox.extents).astype(int)
    width, height = np.ceil(box.size).astype(int) + 2 * _MARGIN
    # The ink in a rectangle is a sum of four entries of the table of cumulative sums.
    total = np.pad(ink[bottom:top, left:right].cumsum(0).cumsum(1), (1, 0))
    strips = total[height:] - total[:-height]
    rows, columns = np.nonzero(strips[:, width:] == strips[:, :-width])
    if not rows.size:
        return None
    corners = np.column_stack([left + columns, bottom + rows]) + _MARGIN
    nearest = corners[np.hypot(*(corners - box.p0).T).argmin()]
    x, y = ax.transAxes.inverted().transform(nearest)
    return x, y
