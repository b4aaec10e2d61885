"""Who wins the race on the triangle, over a parameter of the model and λ."""

import math
from collections.abc import Callable
from itertools import cycle
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from .._checks import Array, brief
from ..critical import Span, _checked
from ..simplex import Equilibrium, Model, race
from ._series import GUIDE
from .style import BLUE, GREEN, GREY, ORANGE, PINK, named_axes

_COLUMNS = 150
_SHARPNESS = 1.005  # the ratio of two λ between which a border is drawn


class _Reign(NamedTuple):
    """The range of λ over which one winner leads."""

    name: str
    low: float
    high: float


def winners(
    family: Callable[[float], Model],
    span: Span,
    lam_span: Span,
    parameter: str = "strength",
    ax: Axes | None = None,
) -> Axes:
    """The winner of `simplex.race` for each model ``family(value)`` in a span, and each λ.

    ``parameter`` names the value. The axis of λ is logarithmic. An equilibrium is named by the
    strategies that it holds, and a chain by its saddles in order.
    """
    if not callable(family):
        raise TypeError(f"family must be a function from a value to a model, got {brief(family)}")
    if not isinstance(parameter, str):
        raise TypeError(f'parameter must be a name, such as "p", got {brief(parameter)}')
    edges = np.linspace(*_checked(span), _COLUMNS + 1)
    bottom, top = _checked(lam_span, "lam_span", "(0, inf)")
    centres = (edges[:-1] + edges[1:]) / 2
    models = [family(value) for value in centres.tolist()]
    regions: dict[str, Array] = {}
    for column, model in enumerate(models):
        for name, low, high in _reigns(model, bottom, top):
            regions.setdefault(name, np.full((2, _COLUMNS), np.nan))[:, column] = low, high

    ax = named_axes(ax, parameter, "lam")
    ax.set(xlim=edges[[0, -1]], ylim=(bottom, top), yscale="log")
    ax.yaxis.set_major_formatter("{x:g}")
    # A corner keeps the colour that its strategy has in `composition`.
    colors = dict(zip(models[0].names, (BLUE, ORANGE, GREEN), strict=True))
    spare = cycle((PINK, "C4", GREY))
    for name, bounds in regions.items():
        color = colors.get(name) or next(spare)
        lower, upper = np.repeat(bounds, 2, axis=1)  # once for each side of a column
        ax.fill_between(
            np.repeat(edges, 2)[1:-1], lower, upper, color=color, alpha=0.25, lw=0, gid=GUIDE
        )
        roof = np.where(bounds[1] < top, bounds[1], np.nan)
        ax.plot(centres, roof, color=GREY, linewidth=1, gid=f"top of {name}")
        _close(ax, edges, bounds)
        _label(ax, name, centres, np.log(bounds))
    return ax


def _close(ax: Axes, edges: Array, bounds: Array) -> None:
    """Carry a region's floor and roof on to the sides of its outer columns, and join them there."""
    padded = np.pad(bounds, ((0, 0), (1, 1)), constant_values=np.nan)
    for column in np.flatnonzero(~np.isnan(bounds[0])):
        before, here, after = padded[:, column : column + 3].T
        centre = edges[column : column + 2].mean()
        for edge, outer, inner in ((column, before, after), (column + 1, after, before)):
            if np.isnan(outer[0]):
                floor, roof = np.sort(here * np.nan_to_num(here / inner, nan=1) ** 0.5)
                gap = [np.nan] if edge in (0, _COLUMNS) else []  # the span's end is no border
                heights = [here[0], floor, *gap, roof, here[1]]
                places = [centre, edges[edge], *gap, edges[edge], centre]
                ax.plot(places, heights, color=GREY, linewidth=1, gid=GUIDE)


def _reigns(model: Model, bottom: float, top: float) -> list[_Reign]:
    """Each g is linear in λ, so a winner that loses the lead never regains it."""

    def leader(lam: float) -> str:
        return " → ".join(_name(model, point) for point in race(model, lam).winner)

    reigns, last = [], leader(top)
    name = leader(bottom)
    while name != last:
        low, high, successor = bottom, top, last
        while high > _SHARPNESS * low:
            middle = math.sqrt(low * high)
            if (found := leader(middle)) == name:
                low = middle
            else:
                high, successor = middle, found
        reigns.append(_Reign(name, bottom, high))
        name, bottom = successor, high
    return [*reigns, _Reign(last, bottom, top)]


def _name(model: Model, point: Equilibrium) -> str:
    return " + ".join(name for name, share in zip(model.names, point.x, strict=True) if share)


def _label(ax: Axes, name: str, centres: Array, log_bounds: Array) -> None:
    """Write the name at the region's mean height, half way across it there."""
    floor, roof = np.nan_to_num(log_bounds)
    if (roof > floor).any():
        height = np.average((floor + roof) / 2, weights=roof - floor)
        inside = centres[(floor < height) & (height < roof)]
        across = float(np.median(inside) if inside.size else centres[(roof - floor).argmax()])
        text = name.replace(" → ", "\n→ ")
        ax.text(across, math.exp(height), text, ha="center", va="center", size="small")
