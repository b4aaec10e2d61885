"""Compositions against the strength of a mechanism."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .._checks import Array
from .._family import Family
from ..critical import (
    Mechanism,
    Span,
    critical_values,
    moves_only_the_optimum,
    parameter_name,
    strengths,
)
from ..mechanisms import assortment, direct_reciprocity, indirect_reciprocity, other_regarding
from ..steady import settles, steady_state
from ._series import GUIDE
from .style import BLUE, GREEN, GREY, ORANGE, _legend_between, mark, named_axes, plain_label

_STRENGTH_LABELS: dict[Any, str] = {
    assortment: "Assortment, $r$",
    other_regarding: "Weight on the opponent, $F$",
    indirect_reciprocity: "Detection probability, $q$",
    direct_reciprocity: r"Continuation probability, $\delta$",
}


class Sweep:
    """A mechanism's models across a span, sampled on both sides of each critical value."""

    def __init__(self, mechanism: Mechanism, game: Any, span: Span) -> None:
        self.mechanism = mechanism
        self.span = span
        self.critical = critical_values(mechanism, game, span)
        low, high = span
        step = 1e-7 * (high - low)
        beside = [value + shift for value in self.critical.values() for shift in (-step, step)]
        beside = [strength for strength in beside if low < strength < high]
        self.strengths = np.sort(np.concatenate([strengths(span, 202), beside]))
        self.model_at = Family(partial(mechanism, game), span, parameter_name(mechanism))
        self.models = [self.model_at(strength) for strength in self.strengths]

    def axes(self, ax: Axes | None, y: str, label: str | None, shows_optimum: bool) -> Axes:
        """Axes with the strength across, and the critical values marked."""
        name = parameter_name(self.mechanism)
        ax = named_axes(ax, name if name != y else "strength", y)
        function = self.mechanism.func if isinstance(self.mechanism, partial) else self.mechanism
        known = (text for paper, text in _STRENGTH_LABELS.items() if paper is function)
        ax.set_xlabel(label or next(known, plain_label(name)))
        ax.set_xlim(self.span)
        shown = [n for n in self.critical if shows_optimum or not moves_only_the_optimum(n)]
        mark(ax, {name: self.critical[name] for name in shown})
        return ax


def _branches(ax: Axes, sweep: Sweep, only_interior: bool) -> None:
    """Draw each branch of equilibria, broken wherever their number changes."""
    branches: dict[tuple[int, int, bool], Array] = {}
    for i, model in enumerate(sweep.models):
        for rank, (x, stable) in enumerate(model.equilibria):
            is_interior = 0 < x < 1
            if is_interior or not only_interior:
                key = (len(model.equilibria), rank, stable) if is_interior else (0, int(x), stable)
                branches.setdefault(key, np.full(len(sweep.models), np.nan))[i] = x
    in_legend = set()
    for (_, _, stable), branch in branches.items():
        name = ("stable" if stable else "unstable") + (" mix" if only_interior else "")
        label = "" if name in in_legend else name
        in_legend.add(name)
        ax.plot(sweep.strengths, branch, "-" if stable else "--", color=BLUE, gid=name, label=label)


def _optimum(ax: Axes, sweep: Sweep) -> None:
    best = [model.optimum for model in sweep.models]
    style: Any = {"color": GREEN, "linewidth": 5, "alpha": 0.5, "zorder": 1}
    ax.plot(
        sweep.strengths,
        best,
        label="optimum $x^*$",
        gid="optimum x^*",
        solid_capstyle="butt",
        **style,
    )
    ax.set_ylim(-0.03, 1.03)


def bifurcation(
    mechanism: Mechanism,
    game: Any,
    span: Span = (0, 1),
    ax: Axes | None = None,
    *,
    label: str | None = None,
) -> Axes:
    """Equilibria within groups and the group optimum against a mechanism's strength."""
    sweep = Sweep(mechanism, game, span)
    ax = sweep.axes(ax, "x", label, shows_optimum=True)
    _branches(ax, sweep, only_interior=False)
    _optimum(ax, sweep)
    _legend_between(ax, sweep.critical.values())
    return ax


def modes(
    mechanism: Mechanism,
    game: Any,
    lam: float,
    theta: float,
    span: Span = (0, 1),
    ax: Axes | None = None,
    *,
    label: str | None = None,
) -> Axes:
    """The commonest composition in the long run, with the interior equilibria and the optimum.

    Strengths at which the outcome depends on the start, as in a tie, are shaded.
    """
    sweep = Sweep(mechanism, game, span)
    ax = sweep.axes(ax, "x", label, shows_optimum=True)
    mode = [
        steady_state(model, lam, theta).mode() if settles(model, lam, theta) else np.nan
        for model in sweep.models
    ]
    names: Any = {"label": r"mode $\hat{x}$", "gid": "mode hatx"}
    ax.plot(sweep.strengths, mode, color=ORANGE, linewidth=2.4, zorder=3, **names)
    if (undecided := np.isnan(mode)).any():
        shading: Any = {"color": GREY, "alpha": 0.2, "label": "depends on the start"}
        ax.fill_between(sweep.strengths, 0, 1, undecided.tolist(), gid=GUIDE, **shading)
    _branches(ax, sweep, only_interior=True)
    _optimum(ax, sweep)
    _legend_between(ax, sweep.critical.values())
    return ax
