"""The panels of static/panels/, drawn by matplotlib for print and for viewers without scripts."""

import textwrap
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import plots
from ..critical import Mechanism
from ..dynamics import solve
from ..game import Game
from ..plots.style import BLUE, GREY, ORANGE, named_axes, panels
from ..rates import Model
from ..steady import SteadyState, settles, steady_state, threshold
from . import frames


@dataclass(frozen=True)
class Scene:
    """The settings of an explorer of games, and what follows from them."""

    mechanism: Mechanism
    base: Game
    strength: float
    lam: float
    theta: float
    t: float

    @cached_property
    def game(self) -> Model:
        return self.mechanism(self.base, self.strength)

    @cached_property
    def state(self) -> SteadyState | None:
        if not settles(self.game, self.lam, self.theta):
            return None
        return steady_state(self.game, self.lam, self.theta)


def sentence(ax: Axes, text: str) -> None:
    """Words in place of a plot."""
    ax.text(0.5, 0.5, textwrap.fill(text, 44), ha="center", va="center", parse_math=False)
    ax.set_axis_off()


def mark_poles(ax: Axes, poles: Iterable[float]) -> None:
    """Show where a density diverges, which it may do too slowly for its curve to show."""
    for x in poles:
        ax.axvline(x, color=GREY, linewidth=0.8, linestyle=":")
        _beside(ax, x, 0.93, "↑∞")


def draw_split(ax: Axes, shares: Mapping[float, float]) -> None:
    """The shares of groups that end at each of several compositions."""
    named_axes(ax, "x", "density").set(xlim=(-0.02, 1.02), yticks=[])
    ax.set_title("With λ = 0, the start decides these shares")
    for rank, (x, share) in enumerate(shares.items()):
        ax.axvline(x, 0, 0.95, color=BLUE, marker="^", markevery=[1])
        _beside(ax, x, 0.8 - 0.12 * rank, f"{100 * share:.3g}% of groups")


def _beside(ax: Axes, x: float, height: float, text: str) -> None:
    """Text on the inner side of x, at a share of the axes' height."""
    shift, side = (-0.02, "right") if x > 0.5 else (0.02, "left")
    ax.text(x + shift, height, text, ha=side, transform=ax.get_xaxis_transform())


def draw_unsettled(ax: Axes, game: Model, lam: float, theta: float) -> None:
    """What stands in for a long-time state that `steady_state` does not give."""
    if shares := frames.split(game, lam, theta):
        draw_split(ax, shares)
    else:
        sentence(ax, frames.UNSETTLED)


def _flow(scene: Scene, ax: Axes) -> None:
    plots.flow(scene.game, ax=ax)


def _density(scene: Scene, ax: Axes) -> None:
    if scene.state is None:
        draw_unsettled(ax, scene.game, scene.lam, scene.theta)
    else:
        plots.densities({"long-time state": scene.state}, ax=ax)
        ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), borderaxespad=0)
        mark_poles(ax, frames.poles(scene.state))


def _time(scene: Scene, ax: Axes) -> None:
    path = solve(scene.game, scene.lam, scene.theta, [scene.t])
    plots.evolution(path, scene.state, ax=ax)
    mark_poles(ax, [1] if scene.theta < 1 else [])
    if scene.game.flow == "bistability":
        divide = scene.game.equilibria[1].x
        below = path.cdf([divide]).item()
        _beside(ax, 0, 0.8, f"{100 * below:.3g}% of groups below x = {divide:.3g}")
        _beside(ax, 1, 0.68, f"{100 * (1 - below):.3g}% of groups above")


def _bifurcation(scene: Scene, ax: Axes) -> None:
    plots.bifurcation(scene.mechanism, scene.base, ax=ax)
    ax.axvline(scene.strength, color=ORANGE)
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=3, columnspacing=1)


def _regions(scene: Scene, ax: Axes) -> None:
    top = 1.5 * max(threshold(scene.base, scene.theta), scene.lam)
    plots.regions(scene.mechanism, scene.base, scene.theta, top, ax=ax)
    ax.plot(scene.strength, scene.lam, "o", color=ORANGE)


PANELS: dict[str, Callable[[Scene, Axes], None]] = {
    "flow": _flow,
    "density": _density,
    "time": _time,
    "bifurcation": _bifurcation,
    "regions": _regions,
}


def draw(scene: Scene, names: list[str]) -> Figure:
    figure, axes = panels(len(names))
    for name, ax in zip(names, axes, strict=True):
        PANELS[name](scene, ax)
    return figure
