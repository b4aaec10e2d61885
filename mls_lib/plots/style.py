"""What every figure shares: colours, panels, axis names and labelled landmarks."""

import io
import logging
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import pairwise
from statistics import fmean
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib import colormaps, rc_context, rcParams, rcParamsDefault
from matplotlib import style as mpl_style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._checks import Array, brief
from ._series import plain

BLUE, ORANGE, GREEN, PINK, GREY = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#666666"
SCREEN_DPI, _PRINT_DPI = 150, 300
STYLE: Any = {
    "axes.prop_cycle": f"cycler(color={[BLUE, ORANGE, GREEN, PINK, '#e69f00', GREY]})",
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": "medium",
    "font.size": 10,
    "legend.borderaxespad": 0.3,
    "legend.borderpad": 0.2,
    "legend.columnspacing": 1,
    "legend.edgecolor": "none",
    "legend.fontsize": "small",
    "legend.framealpha": 0.85,
    "legend.handlelength": 1.6,
    "legend.handletextpad": 0.5,
    "legend.labelspacing": 0.3,
    "lines.linewidth": 1.8,
    "pdf.fonttype": 42,  # TrueType, since many journals refuse matplotlib's usual Type 3
    "savefig.dpi": _PRINT_DPI,
    "svg.hashsalt": "mls_lib",  # in place of random names, so that a file's bytes repeat
}
LABELS = {
    "x": "Fraction of cooperators, $x$",
    "density": "Density of groups",
    "t": "Time, $t$",
    "lam": r"Selection between groups, $\lambda$",
    "group_payoff": "Group payoff, $G(x)$",
    "mean": "Mean fraction of cooperators",
    "mean_payoff": r"Mean payoff, $\langle{G}\rangle$",
    "threshold": r"Threshold of $\lambda$",
}
_GREEK = "alpha beta gamma delta epsilon eta theta kappa mu nu rho sigma tau phi omega"
_SYMBOLS = {"lam": r"\lambda"} | {name: f"\\{name}" for name in _GREEK.split()}
_CRITICAL_NAME = re.compile(r"(?P<strength>.+)_(?P<event>(W|WG|B|BG|fold)([,^].*)?)")

# Even steps, with more near each end, where a density can pile up.
_NEAR_END = np.geomspace(1e-9, 2e-3, 12)
UNIT_INTERVAL = np.sort(np.concatenate([np.linspace(0, 1, 401), _NEAR_END, 1 - _NEAR_END]))

_UNDATED: Any = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}
_TILE_SIZES = {1: (4.8, 3.4), 3: (3.1, 3.1)}  # in inches, by the number of panels


def _ordered_colors(count: int) -> Array:
    """Colours for curves that have an order. Viridis' last part is too faint on white."""
    return colormaps["viridis"](np.linspace(0, 0.78, count))


def _symbol(name: str) -> str:
    letter, _, subscript = name.partition("_")
    if len(letter) > 1 and letter not in _SYMBOLS:
        return r"\mathrm{" + name.replace("_", r"\ ") + "}"
    subscript = subscript.replace("_", ",")
    return _SYMBOLS.get(letter, letter) + (f"_{{{subscript}}}" if subscript else "")


def tex(name: str) -> str:
    """A name such as "F_W^AC" or "delta_W" as mathematics, without dollar signs."""
    critical = _CRITICAL_NAME.fullmatch(name)
    if critical:
        symbol = _symbol(critical["strength"])
        lower, _, upper = critical["event"].partition("^")
        lower = lower.replace("fold", r"\mathrm{fold}")
        body = f"{{{symbol}}}_{{{lower}}}" if "_" in symbol else f"{symbol}_{{{lower}}}"
    else:
        base, _, upper = name.partition("^")
        body = _symbol(base)
    return body + (f"^{{{upper}}}" if upper else "")


def plain_label(name: str) -> str:
    """A name as a symbol or as words, with no guess at what it means."""
    letter = name.partition("_")[0]
    if name.isidentifier() and (len(letter) == 1 or letter in _SYMBOLS):
        return f"${tex(name)}$"
    return name.replace("_", " ").capitalize() if name.isidentifier() else name


def use_house_style() -> None:
    """Replace matplotlib's settings, a personal matplotlibrc included, by the book's."""
    mpl_style.use(["default", STYLE])
    # Embedding matplotlib's Computer Modern would draw a complaint about the dates in its files.
    logging.getLogger("fontTools.ttLib.tables._h_e_a_d").setLevel(logging.ERROR)


@contextmanager
def house_style() -> Iterator[None]:
    """The book's settings and no others, for one block or, as a decorator, one function."""
    with mpl_style.context(["default", STYLE]):
        yield


def _saved(figure: Figure, suffix: str, dpi: float | None = None) -> bytes:
    """A file under the present settings, less those that another style sheet resets in passing."""
    dpi = dpi or rcParams["savefig.dpi"]
    if dpi == "figure":
        dpi = max(figure.dpi, _PRINT_DPI)
    buffer = io.BytesIO()
    with rc_context({key: STYLE[key] for key in ("pdf.fonttype", "svg.hashsalt")}):
        figure.savefig(buffer, format=suffix, dpi=dpi, metadata=_UNDATED[suffix])
    return buffer.getvalue()


@house_style()
def image(figure: Figure, suffix: str, dpi: int = SCREEN_DPI) -> bytes:
    """A picture for the screen, under the book's settings."""
    return _saved(figure, suffix, dpi)


def default_columns(count: int) -> int:
    """Two, except that three panels stand in one row, which leaves no hole."""
    return 3 if count == 3 else 2


def panels(count: int, columns: int | None = None, size: Any = None) -> tuple[Figure, list[Axes]]:
    """A figure of equal tiles, which a narrow page can cut apart and stack.

    Without a ``size`` for each tile, they share ``figure.figsize`` if that has been set.
    """
    columns = min(count, columns or default_columns(count))
    rows = math.ceil(count / columns)
    if size is None and rcParams["figure.figsize"] != rcParamsDefault["figure.figsize"]:
        size = tuple(np.divide(rcParams["figure.figsize"], (columns, rows)))
    width, height = size or _TILE_SIZES.get(count, (4, 3.3))
    figure = Figure(figsize=(width * columns, height * rows), layout="constrained")
    tiles = figure.subfigures(rows, columns, squeeze=False, wspace=0, hspace=0).ravel()
    return figure, [tile.add_subplot() for tile in tiles[:count]]


def _axes(ax: Axes | None, size: tuple[float, float]) -> Axes:
    """The axes given, or else those of a new figure of this size."""
    if ax is None:
        return plt.figure(figsize=size, layout="constrained").add_subplot()
    if not isinstance(ax, Axes):
        raise TypeError(f"ax must be None or one matplotlib Axes, got {brief(ax)}")
    return ax


def named_axes(ax: Axes | None, x: str, y: str) -> Axes:
    """Label the axes. Their names also head the columns of the figure's CSV file."""
    ax = _axes(ax, (4.8, 3.4))
    for axis, name in ((ax.xaxis, x), (ax.yaxis, y)):
        axis.set_gid(name)
        axis.set_label_text(LABELS.get(name) or plain_label(name))
    return ax


def mark(ax: Axes, landmarks: Mapping[str, float], colors: Mapping[str, Any] | None = None) -> None:
    """Dotted verticals, grey unless ``colors`` has their names, which stand above the plot.

    Names that would collide share one label.
    """
    left, right = ax.get_xlim()
    clusters: list[list[str]] = []
    previous = -math.inf
    for name in sorted(landmarks, key=landmarks.__getitem__):
        x = landmarks[name]
        gid = plain(f"landmark ${name}$")
        line = ax.axvline(x, color=GREY, linestyle=":", linewidth=1, gid=gid)
        if colors and name in colors:
            line.set(color=colors[name], linewidth=rcParams["lines.linewidth"])
        if x - previous > 0.08 * (right - left):
            clusters.append([])
        clusters[-1].append(name)
        previous = x
    places = [fmean(landmarks[name] for name in cluster) for cluster in clusters]
    labels = [", ".join(f"${tex(name)}$" for name in cluster) for cluster in clusters]
    top = ax.secondary_xaxis("top")
    top.set_ticks(places, labels)
    top.tick_params(length=0, pad=2)
    top.spines["top"].set_visible(False)


def _legend_between(ax: Axes, verticals: Iterable[float]) -> None:
    """A legend at matplotlib's best place in the widest gap between these lines, if it fits."""
    shares = np.interp(list(verticals), ax.get_xlim(), (0, 1))
    left, right = max(pairwise(sorted([0, *shares, 1])), key=np.ptp)
    legend = ax.legend()
    # The layout may yet narrow the axes a little.
    if legend.get_window_extent().width < 0.9 * (right - left) * ax.bbox.width:
        legend.set_bbox_to_anchor((left, 0.04, right - left, 0.86))  # clear of lines on an edge
