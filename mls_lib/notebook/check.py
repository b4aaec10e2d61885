"""Hold what a figure draws to the formulas of `paper`."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from numbers import Real
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .. import paper
from .._checks import Array, brief
from ..critical import Mechanism, moves_only_the_optimum
from ..game import Game
from ..paper import _matrix, _side
from ..plots.style import UNIT_INTERVAL
from . import export
from ._agreement import TOLERANCE, Agreement, Disagreement, rounding
from ._printed import Section, equilibria, section
from .tables import _compare_rows

_Curve = Callable[[Game, float], Any]
_Mechanisms = Mapping[str, Mechanism]
_Panel = Axes | int


class Check:
    """Compares the numbers of a figure's CSV file with `paper`. `Chapter.checking` gives one.

    ``ax`` is a panel, or its number from 1. A line under the figure says how many of its values
    agree, how closely, and why any have no formula.
    A gap above 1e-7 of the panel's height raises `AssertionError`, unless the formula itself
    moves about that much when the payoffs' last digits change.
    """

    def __init__(self, figure: Any, agreement: Agreement) -> None:
        self._figure = figure  # or a table's rows
        self._agreement = agreement

    def _axes(self, ax: _Panel) -> Axes:
        panels = export.panels_of(self._figure)
        if isinstance(ax, int) and 1 <= ax <= len(panels):
            return panels[ax - 1][0]
        if isinstance(ax, int) or not any(ax in panel and ax.has_data() for panel in panels):
            raise ValueError(f"ax must be a drawn panel of {self._agreement.name}, got {brief(ax)}")
        return ax

    def _drawn(self, ax: _Panel) -> dict[str, Array]:
        """The points of each series of a panel: (x, y), a vertical's x, or a mesh's (x, y, z)."""
        self._agreement.shown = partial(export.plotted, self._figure)
        points = defaultdict(list)
        for row in export.plotted(self._figure, self._axes(ax)):
            _, series, *point = row.values()
            points[series].append(point)
        return {series: np.array(rows) for series, rows in points.items()}

    def _series(self, drawn: dict[str, Array], name: str) -> Array:
        if name not in drawn:
            raise Disagreement(f"{self._agreement.name} draws no {name!r}, only {list(drawn)}")
        return drawn[name]

    def _along(
        self,
        ax: _Panel,
        game: Game,
        name: str,
        grid: Array,
        formula: _Curve,
        tolerance: float = TOLERANCE,
    ) -> None:
        """At each place of the grid, a series must have the formula's values and no others."""
        heights = defaultdict(list)
        for x, y in self._drawn(ax).get(name, []):
            heights[x].append(y)
        scale = np.ptp(self._axes(ax).get_ylim())
        visits = Counter(grid.tolist())  # critical strengths that coincide are visited twice
        for x in sorted({*heights, *visits}):

            def printed(game: Game, x: float = float(x)) -> Array:
                return np.repeat(np.sort(np.ravel(formula(game, x))), visits[x])

            what = f"{name!r} at {x:.9g}"
            self._agreement.compare(what, sorted(heights[x]), printed, game, scale, tolerance)

    def curves(self, ax: _Panel, game: Game, formulas: Mapping[str, _Curve]) -> None:
        """Each named line must be ``formula(game, x)``. Names are those of the CSV file."""
        drawn = self._drawn(ax)
        for name, formula in formulas.items():
            self._along(ax, game, name, self._series(drawn, name)[:, 0], formula)

    def landmarks(self, ax: _Panel, game: Game, formulas: Mapping[str, Callable]) -> None:
        """Each named vertical must stand at ``formula(game)``."""
        drawn, scale = self._drawn(ax), np.ptp(self._axes(ax).get_xlim())
        for name, formula in formulas.items():
            place = drawn.get(f"landmark {name}", np.empty(0)).ravel()
            self._agreement.compare(name, place, formula, game, scale)

    def flow(self, ax: _Panel, game: Game) -> None:
        """The group payoff (2.9), its peak (2.10), and the equilibria with their stability."""
        self.curves(ax, game, {"G": paper.group_payoff})
        drawn = self._drawn(ax)
        marks: dict[str, Callable] = {
            "optimum": paper.optimum,
            "stable": partial(equilibria, stable=True),
            "unstable": partial(equilibria, stable=False),
        }
        for name, formula in marks.items():
            places = sorted(point[0] for point in drawn.get(name, []))
            self._agreement.compare(repr(name), places, formula, game, 1)

    def densities(self, ax: _Panel, games: Any, lam: Any, theta: float) -> None:
        """Each state must be that of Theorem 2.2.

        ``games`` is a dict with the keys of the states; or it is one game, and ``lam`` lists the
        values of λ that are the keys.
        """
        if isinstance(games, Mapping):
            cases = {key: (game, lam) for key, game in games.items()}
        else:
            cases = {each: (games, each) for each in lam}
        # Keys that differ only in a late digit share a name, so states are taken in their order.
        states = [
            (name, state) for name, points in self._drawn(ax).items() for state in _states(points)
        ]
        for key, (game, strength) in cases.items():
            text = f"{float(key):g}" if isinstance(key, Real) else str(key)
            label = re.compile(rf"(.+ = )?{re.escape(text)}(, point mass)?")
            matches = [i for i, (name, _) in enumerate(states) if label.fullmatch(name)]
            points = states.pop(matches[0])[1] if matches else np.empty((0, 1))
            printed = partial(_printed_state, points=points, lam=strength, theta=theta)
            self._agreement.compare(f"the state {text}", points[:, -1], printed, game, 1)

    def states(
        self,
        ax: _Panel,
        mechanism: Mechanism,
        game: Game,
        strengths: Iterable[float],
        lam: float,
        theta: float,
    ) -> None:
        """A mechanism's states at these strengths, and the mix at the greatest if it is marked."""
        games: dict[float, Any] = {each: mechanism(game, each) for each in strengths}
        self.densities(ax, games, lam, theta)
        if "landmark x_eq" in self._drawn(ax):
            self.landmarks(ax, games[max(games)], {"x_eq": paper.equilibrium})

    def _critical(self, ax: _Panel, formulas: Section, game: Game, with_optimum: bool) -> None:
        low, high = self._axes(ax).get_xlim()

        def inside(formula: Callable[[Game], float], game: Game) -> list[float]:
            value = formula(game)
            return [value] if _side(game, value, low) > 0 > _side(game, value, high) else []

        names = [n for n in formulas.critical if with_optimum or not moves_only_the_optimum(n)]
        self.landmarks(ax, game, {n: partial(inside, formulas.critical[n]) for n in names})

    def _sweep(self, ax: _Panel, formulas: Section, game: Game) -> Array:
        """Check the optimum and the critical strengths, and return the strengths swept."""
        grid = self._series(self._drawn(ax), "optimum x^*")[:, 0]
        self._along(ax, game, "optimum x^*", grid, formulas.optimum)
        self._critical(ax, formulas, game, with_optimum=True)
        return grid

    def bifurcation(self, ax: _Panel, mechanism: Mechanism, game: Game) -> None:
        """The equilibria, their stability, the optimum and the critical strengths."""
        formulas = section(mechanism)
        grid = self._sweep(ax, formulas, game)
        self._along(ax, game, "stable", grid, partial(formulas.equilibria, stable=True))
        self._along(ax, game, "unstable", grid, partial(formulas.equilibria, stable=False))

    def modes(self, ax: _Panel, mechanism: Mechanism, game: Game, lam: float, theta: float) -> None:
        """The mode (2.21) to (2.24), the mixes, the optimum and the critical strengths."""

        def mode(game: Game, strength: float) -> float:
            return paper.mode(formulas.mechanism(game, strength), lam, theta)

        formulas = section(mechanism)
        grid = self._sweep(ax, formulas, game)
        self._along(ax, game, "stable mix", grid, partial(formulas.mixes, stable=True))
        self._along(ax, game, "unstable mix", grid, partial(formulas.mixes, stable=False))
        # At θ = 1 a peak can merge with x = 1. The library tells them apart by their heights, which
        # differ only by the square of their distance.
        self._along(ax, game, "mode hatx", grid, mode, 1e-4 if theta == 1 else TOLERANCE)

    def payoff_map(self, ax: _Panel, mechanism: Mechanism, game: Game, theta: float) -> None:
        """The mean payoff in every cell, the threshold and the critical strengths."""

        def threshold(game: Game, strength: float) -> float:
            new = _matrix(formulas.mechanism(game, strength))
            if new.T > new.R and new.S > new.P:  # a stable mix, which no λ beats if S ≥ R
                return paper.threshold_hd(new, theta) if new.R > new.S else np.inf
            return formulas.needed(game, strength, theta)

        formulas = section(mechanism)
        cells = self._series(self._drawn(ax), "mean_payoff")
        scale = np.abs(cells[:, 2]).max() or 1
        for strength, lam, payoff in cells.tolist():
            printed = partial(formulas.mean_payoff, strength=strength, lam=lam, theta=theta)
            what = f"the mean payoff at ({strength:.9g}, {lam:.9g})"
            self._agreement.compare(what, payoff, printed, game, scale)
        self.curves(ax, game, {"threshold lambda^*": threshold})
        self._critical(ax, formulas, game, with_optimum=False)

    def regions(self, ax: _Panel, mechanism: Mechanism, game: Game, theta: float) -> None:
        """The two thresholds and the critical strength, which bound the four regions."""
        formulas = section(mechanism)
        curves: dict[str, _Curve] = {
            "threshold with the mechanism": partial(formulas.needed, theta=theta),
            "threshold without it": lambda game, _: paper.threshold_pd(game, theta),
        }
        self.curves(ax, game, curves)
        self._critical(ax, formulas, game, with_optimum=False)

    def thresholds(self, ax: _Panel, mechanisms: _Mechanisms, game: Game, theta: float) -> None:
        """For each named mechanism, the λ that any cooperation needs, against its strength."""
        curves = {n: partial(section(m).needed, theta=theta) for n, m in mechanisms.items()}
        self.curves(ax, game, curves)

    def payoffs(
        self, ax: _Panel, mechanisms: _Mechanisms, game: Game, lam: float, theta: float
    ) -> None:
        """For each named mechanism, the long-time mean payoff against its strength."""
        payoffs = {name: section(mechanism).mean_payoff for name, mechanism in mechanisms.items()}
        self.curves(ax, game, {n: partial(f, lam=lam, theta=theta) for n, f in payoffs.items()})

    def table(self, mechanism: Mechanism, games: list[Game]) -> None:
        """Each row of a table that `classify` made from these arguments."""
        _compare_rows(self._agreement, self._figure, mechanism, games)


def _states(points: Array) -> list[Array]:
    """The verticals of one series, or its curves, each of which runs from left to right."""
    is_vertical = points.shape[1] == 1
    return np.split(points, 1 + np.flatnonzero(is_vertical | (np.diff(points[:, 0]) < 0)))


def _printed_state(game: Game, points: Array, lam: float, theta: float) -> Any:
    """The place of the point mass, or else the density wherever the points have a height."""
    place = paper.point_mass(game, lam, theta)
    if place is not None:
        return place
    x = points[:, 0] if points.shape[1] == 2 else UNIT_INTERVAL
    for mix in equilibria(game, stable=True):
        # A density may diverge at the mix, so a curve that starts there must do so to the last bit.
        if mix and abs((x[0] - mix) * game.alpha) <= rounding(game):
            x = np.where(x == x[0], mix, x)
    return paper.density(game, x, lam, theta)
