"""Hold what a figure draws to the formulas of `paper`."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import partial
from numbers import Real
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import paper
from .._checks import Array
from ..critical import Mechanism, moves_only_the_optimum
from ..game import Game
from . import export
from ._agreement import Agreement, Disagreement
from ._printed import Section, section

_Curve = Callable[[Game, float], Any]


class Check:
    """Compares the numbers of a figure's CSV file with `paper`, as ``chapter.check``.

    Call a method inside ``with chapter.figure(...)``, after the plot of the same name. A line
    under the figure says how many of its values agree, how closely, and why any were left out.
    A gap above 1e-7 of the panel's height raises `AssertionError`, unless the formula itself
    moves about that much when the payoffs' last digits change.
    """

    def __init__(self, figure: Figure, agreement: Agreement) -> None:
        self._figure = figure
        self._agreement = agreement

    def _drawn(self, ax: Axes) -> dict[str, Array]:
        """The points of each series of a panel: (x, y), a vertical's x, or a mesh's (x, y, z)."""
        panels = [each for each in self._figure.axes if each.xaxis.get_gid()]
        if ax not in panels:
            raise ValueError(f"ax must be a drawn panel of {self._agreement.name}, got {ax!r}")
        number = panels.index(ax) + 1
        points = defaultdict(list)
        for row in export.plotted(self._figure):
            panel, series, *point = row.values()
            if panel == number:
                points[series].append(point)
        return {series: np.array(rows) for series, rows in points.items()}

    def _series(self, drawn: dict[str, Array], name: str) -> Array:
        if name not in drawn:
            raise Disagreement(f"{self._agreement.name} draws no {name!r}, only {list(drawn)}")
        return drawn[name]

    def _along(
        self, ax: Axes, game: Game, name: str, points: Any, grid: Array, formula: _Curve
    ) -> None:
        """At each place of the grid, a series must have the formula's values and no others."""
        heights = defaultdict(list)
        for x, y in points:
            heights[x].append(y)
        scale = np.ptp(ax.get_ylim())
        for x in sorted({*heights, *grid}):

            def printed(game: Game, x: float = float(x)) -> Array:
                return np.sort(np.ravel(formula(game, x)))

            values = heights[x]
            if len(set(values)) == 1 < len(values):  # a sweep may visit one strength twice
                self._agreement.compared += len(values) - 1
                values = values[:1]
            self._agreement.compare(f"{name!r} at {x:.9g}", sorted(values), printed, game, scale)

    def curves(self, ax: Axes, game: Game, formulas: Mapping[str, _Curve]) -> None:
        """Each named line must be ``formula(game, x)``. Names are those of the CSV file."""
        drawn = self._drawn(ax)
        for name, formula in _some("formulas", formulas).items():
            points = self._series(drawn, name)
            self._along(ax, game, name, points, points[:, 0], formula)

    def landmarks(self, ax: Axes, game: Game, formulas: Mapping[str, Callable]) -> None:
        """Each named vertical must stand at ``formula(game)``."""
        drawn, scale = self._drawn(ax), np.ptp(ax.get_xlim())
        for name, formula in formulas.items():
            place = drawn.get(f"landmark {name}", np.empty(0)).ravel()
            self._agreement.compare(name, place, formula, game, scale)

    def densities(self, ax: Axes, games: Any, lam: Any, theta: float) -> None:
        """Each state must be that of Theorem 2.2.

        ``games`` is a dict with the keys of the states; or it is one game, and ``lam`` lists the
        values of λ that are the keys.
        """
        if isinstance(games, Mapping):
            cases = {key: (game, lam) for key, game in games.items()}
        else:
            cases = {each: (games, each) for each in lam}
        drawn = self._drawn(ax)
        for key, (game, strength) in _some("games and lam", cases).items():
            text = f"{float(key):g}" if isinstance(key, Real) else str(key)
            label = re.compile(rf"(.+ = )?{re.escape(text)}(, point mass)?")
            found = [drawn.pop(name) for name in list(drawn) if label.fullmatch(name)]
            for points in found or [np.empty((0, 1))]:
                printed = partial(_state, points=points, lam=strength, theta=theta)
                self._agreement.compare(f"the state {text}", points[:, -1], printed, game, 1)

    def _critical(self, ax: Axes, formulas: Section, game: Game, with_optimum: bool) -> None:
        low, high = ax.get_xlim()

        def inside(formula: Callable[[Game], float], game: Game) -> list[float]:
            return [value for value in [formula(game)] if low < value < high]

        names = [n for n in formulas.critical if with_optimum or not moves_only_the_optimum(n)]
        self.landmarks(ax, game, {n: partial(inside, formulas.critical[n]) for n in names})

    def _sweep(self, ax: Axes, formulas: Section, game: Game, curves: dict[str, _Curve]) -> None:
        """Compositions against a strength, with the optimum and the critical strengths."""
        drawn = self._drawn(ax)
        grid = self._series(drawn, "optimum x^*")[:, 0]
        for name, formula in {"optimum x^*": formulas.optimum, **curves}.items():
            self._along(ax, game, name, drawn.get(name, []), grid, formula)
        self._critical(ax, formulas, game, with_optimum=True)

    def bifurcation(self, ax: Axes, mechanism: Mechanism, game: Game) -> None:
        """The equilibria, their stability, the optimum and the critical strengths."""
        formulas = section(mechanism)
        branches: dict[str, _Curve] = {
            "stable": partial(formulas.equilibria, stable=True),
            "unstable": partial(formulas.equilibria, stable=False),
        }
        self._sweep(ax, formulas, game, branches)

    def modes(self, ax: Axes, mechanism: Mechanism, game: Game, lam: float, theta: float) -> None:
        """The mode (2.21) to (2.24), the mixes, the optimum and the critical strengths."""
        formulas = section(mechanism)
        curves: dict[str, _Curve] = {
            "mode hatx": lambda game, s: paper.mode(formulas.mechanism(game, s), lam, theta),
            "stable mix": partial(formulas.mixes, stable=True),
            "unstable mix": partial(formulas.mixes, stable=False),
        }
        self._sweep(ax, formulas, game, curves)

    def payoff_map(self, ax: Axes, mechanism: Mechanism, game: Game, theta: float) -> None:
        """The mean payoff in every cell, and the threshold, under reciprocity."""
        formulas = section(mechanism)
        cells = self._series(self._drawn(ax), "mean_payoff")
        scale = np.abs(cells[:, 2]).max() or 1
        for strength, lam, payoff in cells.tolist():
            printed = partial(formulas.mean_payoff, strength=strength, lam=lam, theta=theta)
            what = f"the mean payoff at ({strength:.9g}, {lam:.9g})"
            self._agreement.compare(what, payoff, printed, game, scale)
        self.curves(ax, game, {"threshold lambda^*": partial(formulas.needed, theta=theta)})
        self._critical(ax, formulas, game, with_optimum=False)

    def regions(self, ax: Axes, mechanism: Mechanism, game: Game, theta: float) -> None:
        """The two thresholds and the critical strength, which bound the four regions."""
        formulas = section(mechanism)
        curves: dict[str, _Curve] = {
            "threshold with the mechanism": partial(formulas.needed, theta=theta),
            "threshold without it": lambda game, _: paper.threshold_pd(game, theta),
        }
        self.curves(ax, game, curves)
        self._critical(ax, formulas, game, with_optimum=False)


def _some(name: str, items: Mapping) -> Mapping:
    if not items:
        raise ValueError(f"{name} must name something to compare, got none")
    return items


def _state(game: Game, points: Array, lam: float, theta: float) -> Any:
    """The place of the point mass, or the density at the points' x: none if they are a vertical."""
    place = paper.point_mass(game, lam, theta)
    if place is not None:
        return place
    is_curve = points.shape[1] == 2
    return paper.density(game, points[:, 0], lam, theta) if is_curve else [np.inf, np.inf]
