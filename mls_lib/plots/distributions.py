"""Distributions of groups: long-time states, and a path on its way to one."""

import math
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize

from .._checks import Array, brief
from ..critical import Span
from ..dynamics import Path
from ..states import SteadyState
from .style import (
    ORANGE,
    UNIT_INTERVAL,
    _legend_between,
    _ordered_colors,
    mark,
    named_axes,
    plain_label,
)

_BINS = np.linspace(0, 1, 101)
_ARROW: Any = {"marker": "^", "markevery": [1], "zorder": 3}
_FULL_ARROW = 0.95  # of the axes' height, for a point mass that holds every group
_MOST_LEGEND_ENTRIES = 8
_MOST_ARROWS = 5
_CLOSE_UPS = (0.01, 0.02, 0.05, 0.1, 0.2)  # the widths that the axis may shrink to
_NEARLY_ALL = 0.99


def _ceiling(ax: Axes, cdfs: Iterable[Array], bins: Array = _BINS) -> None:
    """Fit the axes to densities averaged over bins, so a divergence cannot flatten the rest."""
    width = bins[-1] - bins[0]
    heights = [np.sort(np.diff(cdf))[-2:] * (len(bins) - 1) for cdf in cdfs] or [np.ones(2)]
    runners_up, peaks = np.transpose(heights)
    # A peak that is much taller than any other bin is a spike, and may run off the top.
    top = min(np.minimum(peaks, 1.5 * runners_up).max(), 4 * np.median(peaks), 25)
    margin = 0.02 * width
    ax.set(xlim=(bins[0] - margin, bins[-1] + margin), ylim=(0, 1.15 * max(top, 1) / width))


def _cut_off(ax: Axes, heights: Array, words: str = ", cut off") -> str:
    """These words for a legend, if the curve has a finite peak above the top of the axes."""
    return words if ax.get_ylim()[1] < np.fmax.reduce(heights) < math.inf else ""


def _window(states: Iterable[SteadyState], landmarks: Iterable[float]) -> Span:
    """All of [0, 1], unless the landmarks and nearly all groups of each state crowd at one end."""
    states, places = list(states), np.array(list(landmarks))
    if not all(state.is_point_mass for state in states):
        for width in _CLOSE_UPS:
            if np.all(places <= width) and all(state.cdf(width) > _NEARLY_ALL for state in states):
                return 0, width
            start = 1 - width
            if np.all(places >= start) and all(1 - s.cdf(start) > _NEARLY_ALL for s in states):
                return start, 1
    return 0, 1


def _arrows(ax: Axes, masses: Mapping[float, float], name: str, color: Any) -> None:
    """Point masses beside a density. An arrow's height is its share of the groups."""
    for x, share in masses.items():
        if share > 1e-3:
            gid = f"{name}, point mass {share:.6g}"
            ax.axvline(x, 0, _FULL_ARROW * share, color=color, gid=gid, **_ARROW)


def _entry(parameter: str, key: Any) -> str:
    if not parameter:
        return str(key)
    value = f"{float(key):g}" if isinstance(key, Real) else str(key)
    return f"{plain_label(parameter)} = {value}"


def _point_mass(ax: Axes, x: float, name: str, color: Any) -> None:
    digits = 2 if x < 0.99 else 6  # so that nearly 1 does not read as 1
    names: Any = {"label": f"{name}, all at {x:.{digits}g}", "gid": f"{name}, point mass"}
    ax.axvline(x, 0, _FULL_ARROW, color=color, **names, **_ARROW)


def _density(ax: Axes, state: SteadyState, name: str, color: Any, window: Span) -> None:
    low, high = state.support()
    x = np.minimum(low + (high - low) * UNIT_INTERVAL, high)
    if window != (0, 1):
        x = np.union1d(x, np.linspace(*window, 401).clip(low, high))
    x = np.sort(np.append(x, state.mode()))
    heights = state.pdf(x)
    label = name + _cut_off(ax, heights, f", peak {heights.max():.3g}")
    ax.plot(x, heights, color=color, label=label, gid=name)
    _arrows(ax, state.point_masses(), name, color)


def densities(
    states: Mapping[Any, SteadyState],
    parameter: str = "",
    ax: Axes | None = None,
    landmarks: Mapping[str, float] | None = None,
) -> Axes:
    """Long-time states, keyed by labels or by values of ``parameter``. A point mass is an arrow.

    If they all crowd at one end of [0, 1], the axis shows only that end. The legend gives the place
    of each point mass, and the height of any finite peak that is cut off. A landmark at which a
    state begins, as at its stable mix, has that state's colour.
    """
    if not isinstance(states, Mapping):
        raise TypeError(f"states must be a dict such as {{0.3: state}}, got {brief(states)}")
    for key, state in states.items():
        if not hasattr(state, "is_point_mass"):
            raise TypeError(
                f"states[{brief(key)}] must be a result of mls.steady_state, got {brief(state)}"
            )
    if parameter and not isinstance(parameter, str):
        raise TypeError(f'parameter must be a name, such as "r", got {brief(parameter)}')
    if landmarks and not isinstance(landmarks, Mapping):
        raise TypeError(f'landmarks must be a dict such as {{"x^*": 0.5}}, got {brief(landmarks)}')
    ax = named_axes(ax, "x", "density")
    landmarks = landmarks or {}
    left, right = (0, 1) if ax.has_data() else _window(states.values(), landmarks.values())
    bins = left + (right - left) * _BINS
    _ceiling(ax, [state.cdf(bins) for state in states.values() if not state.is_point_mass], bins)
    if right - left < 1:
        ax.locator_params("x", nbins=5)  # as their labels are long
    colors = dict(zip(states, _ordered_colors(len(states)), strict=True))
    arrows: dict[float, Any] = {}  # the colour at each place, which its point masses share
    for key, state in states.items():
        name = _entry(parameter, key)
        if state.is_point_mass:
            colors[key] = arrows.setdefault(round(state.mean(), 9), colors[key])
            _point_mass(ax, state.mean(), name, colors[key])
        else:
            _density(ax, state, name, colors[key], (left, right))
    has_heights = any(line.get_transform() is ax.transData for line in ax.lines)
    ax.tick_params(left=has_heights, labelleft=has_heights)
    owned = {
        name: colors[key]
        for name, x in landmarks.items()
        for key, state in states.items()
        if 0 < x < 1 and math.isclose(x, state.support()[0])
    }
    mark(ax, landmarks, owned)
    _legend_between(ax, [*arrows, *landmarks.values()])
    return ax


def _time_bar(ax: Axes, times: Array, colors: Array, note: str) -> None:
    """A colour bar with one band for each time, so uneven times stay apart."""
    scale = ScalarMappable(Normalize(-0.5, len(times) - 0.5), ListedColormap(colors))
    bar = ax.figure.colorbar(scale, ax=ax, label=f"Time, $t${note}")
    if bar.solids:
        bar.solids.set_rasterized(False)  # so that the dark theme recolours it as it does the lines
    ticks = np.linspace(0, len(times) - 1, 6).round().astype(int)
    bar.set_ticks(ticks.tolist(), labels=[f"{t:.3g}" for t in times[ticks]])


def evolution(path: Path, limit: SteadyState | None = None, ax: Axes | None = None) -> Axes:
    """The density at each of a path's times and, dashed, the state that it should approach.

    A few point masses are arrows, as tall as their shares. Many are shown as a histogram.
    """
    if not isinstance(path, Path):
        raise TypeError(f"path must be a result of mls.solve, got {brief(path)}")
    if limit and not isinstance(limit, SteadyState):
        raise TypeError(f"limit must be None or a result of mls.steady_state, got {brief(limit)}")
    ax = named_axes(ax, "x", "density")
    masses = path.point_masses()
    if max(map(len, masses)) > _MOST_ARROWS:
        cdfs = path.cdf(np.append(-1, _BINS[1:]))
        bins = np.diff(cdfs[:, ::4]) / _BINS[4]
        x, heights = np.repeat(_BINS[::4], 2)[1:-1], np.repeat(bins, 2, axis=1)
        masses = [{} for _ in masses]
        cdfs = np.array([np.interp(_BINS, _BINS[::4], cdf[::4]) for cdf in cdfs])
    else:
        x, heights = UNIT_INTERVAL, path.pdf(UNIT_INTERVAL)
        cdfs = path.cdf(_BINS)
        for cdf, row, points in zip(cdfs, heights, masses, strict=True):
            for place, share in points.items():
                cdf[place <= _BINS] -= share
                row[x == place] = np.nan
    _ceiling(ax, [*cdfs, limit.cdf(_BINS)] if limit and not limit.is_point_mass else cdfs)

    colors = _ordered_colors(len(path.times))
    crowded = len(path.times) > _MOST_LEGEND_ENTRIES
    for t, row, points, color in zip(path.times, heights, masses, colors, strict=True):
        name = f"$t$ = {t:g}"
        style: Any = {"linewidth": 0.8} if crowded else {"label": name + _cut_off(ax, row)}
        ax.plot(x, row, color=color, gid=name, **style)
        _arrows(ax, points, name, color)
    if crowded:
        _time_bar(ax, path.times, colors, max(_cut_off(ax, row) for row in heights))

    dashed: Any = {"color": ORANGE, "linestyle": "--", "label": "limit", "gid": "limit"}
    if limit and limit.is_point_mass:
        ax.axvline(limit.mean(), 0, _FULL_ARROW, **_ARROW, **dashed)
    elif limit:
        row = limit.pdf(UNIT_INTERVAL)
        ax.plot(UNIT_INTERVAL, row, **dashed | {"label": "limit" + _cut_off(ax, row)})
    if limit or not crowded:
        ax.legend()
    return ax
