"""Explorers of a game and the paper's mechanisms, whose mathematics runs in the browser."""

import math
from dataclasses import astuple, replace
from functools import partial
from typing import Any

from matplotlib.figure import Figure

from .._checks import brief
from ..critical import Mechanism
from ..game import EXAMPLES, Game
from ..mechanisms import direct_reciprocity
from . import stills
from .base import BaseExplorer
from .catalogue import (
    MECHANISMS,
    STRENGTHS,
    check_game,
    mechanism_index,
    mechanism_menu,
    name_strength_by_menu,
    strength_slider,
)
from .controls import Control, Menu, Slider, Toggle, lam_slider, theta_slider, time_slider
from .modules import STATIC

_PAYOFFS = {"R": "Reward", "S": "Sucker's payoff", "T": "Temptation", "P": "Punishment"}
_LARGEST = 1e6  # of a typed payoff or λ; the browser's mathematics is tested that far


def _settings(game: Game, values: dict[str, Any], parts: list[str]) -> dict[str, Control]:
    """Every trait of the view, as the control that would move it among these other parts."""
    index = values.get("mechanism", 0)
    strength = values.get("strength", 0)
    MECHANISMS[index](game, strength)  # rejects a strength that the mechanism does not allow
    stops_short = MECHANISMS[index] is direct_reciprocity and "mechanism" not in parts
    preset = next((i for i, each in enumerate(EXAMPLES.values(), 1) if each == game), 0)
    lam = lam_slider(values.get("lam", 0))
    controls: list[Control] = [
        # In time, the browser's quadrature would miss the thin peak of a far greater λ.
        lam if "time" in parts else replace(lam, farthest=(0, _LARGEST)),
        theta_slider(values.get("theta", 0)),
        time_slider(values.get("t", 0)),
        strength_slider(index, float(strength), high=0.995 if stops_short else 1),
        mechanism_menu(index),
        Menu("preset", "Game", preset, ["custom", *EXAMPLES]),
        Toggle("discounted", "Discounted payoffs", values.get("discounted", False)),
    ]
    least, most = min(astuple(game)), max(astuple(game))
    low = -3 if least >= -3 else math.floor(1.5 * least)
    high = 5 if most <= 5 else math.ceil(1.5 * most)
    for name, words in _PAYOFFS.items():
        slider = Slider(name, words, name, getattr(game, name), low, high, 0.05, between=True)
        controls.append(replace(slider, farthest=(-_LARGEST, _LARGEST)))
    return {control.name: control for control in controls}


class Explorer(BaseExplorer):
    """Panels of one game under its controls. The traits of ``view`` follow them, and can be set.

    ``shown`` lists panels from "flow", "density", "time", "bifurcation" and "regions".
    ``controls`` names, with spaces between, some of R, S, T, P, lam, theta, t, strength,
    mechanism, discounted and preset; ``values`` are their opening values.
    """

    def __init__(
        self, shown: list[str], controls: str, game: Game, *, name: str = "game", **values: Any
    ) -> None:
        check_game(game)
        names = controls.split()
        settings = _settings(game, values, [*shown, *names])
        for argument, given, allowed in (
            ("shown", shown, stills.PANELS),
            ("controls", names, settings),
            ("values", list(values), settings),
        ):
            if not set(given) <= set(allowed):
                raise ValueError(
                    f"{argument} must name some of {list(allowed)}, got {brief(given)}"
                )
        if not shown:
            raise ValueError(
                f"shown must name at least one of {list(stills.PANELS)}, got {brief(shown)}"
            )
        # The menu of games moves the payoffs, so a link must hold them even without their sliders.
        unseen = [each for each in _PAYOFFS if "preset" in names and each not in names]
        super().__init__(
            name,
            modules=[STATIC / "views/game.js", *(STATIC / f"panels/{each}.js" for each in shown)],
            controls=[settings[each] for each in names],
            unseen=[settings[each] for each in unseen],
            fixed=[control for each, control in settings.items() if each not in names + unseen],
            setup={
                "panels": list(shown),
                "presets": [astuple(each) for each in EXAMPLES.values()],
                "transformed": "strength" in values or "strength" in names,
            },
        )
        if "mechanism" in names and "strength" in names:
            name_strength_by_menu(self)

    def caption(self) -> str:
        symbols = {name: name for name in "RSTP"} | {"lam": "λ", "theta": "θ"}
        if "strength" in self.controls:
            symbols["strength"] = STRENGTHS[self.view.mechanism].symbol
        if "t" in self.controls:
            symbols["t"] = "t"
        return ", ".join(
            f"{symbol} = {getattr(self.view, name):g}" for name, symbol in symbols.items()
        )

    def draw_still(self) -> Figure:
        view = self.view
        mechanism = MECHANISMS[view.mechanism]
        if mechanism is direct_reciprocity:
            mechanism = partial(direct_reciprocity, discounted=view.discounted)
        base = Game(view.R, view.S, view.T, view.P)
        scene = stills.Scene(mechanism, base, view.strength, view.lam, view.theta, view.t)
        return stills.draw(scene, view.setup["panels"])


def opening(game: Game, r: float, lam: float, theta: float) -> Explorer:
    """Two sliders, λ and assortment, over the long-time state."""
    values = {"strength": r, "lam": lam, "theta": theta}
    return Explorer(["density"], "lam strength", game, name="opening", **values)


def games(game: Game, lam: float, theta: float) -> Explorer:
    """Any game: its name, flow, group payoff, threshold and long-time state."""
    controls = "preset lam theta R S T P"
    return Explorer(["flow", "density"], controls, game, name="games", lam=lam, theta=theta)


def one_of_four(
    mechanism: Mechanism, game: Game, strength: float, lam: float, theta: float
) -> Explorer:
    """One of the four mechanisms: its bifurcation diagram, and the state at one strength."""
    index = mechanism_index(mechanism)
    controls = "strength lam theta R S T P"
    if mechanism is direct_reciprocity:
        controls += " discounted"
    return Explorer(
        ["bifurcation", "density"],
        controls,
        game,
        name=mechanism.__name__.replace("_", "-"),
        mechanism=index,
        strength=strength,
        lam=lam,
        theta=theta,
    )


def regions(game: Game, strength: float, lam: float, theta: float) -> Explorer:
    """The regions of Figure 6.1 for any of the four mechanisms, with a movable point."""
    if getattr(game, "kind", None) != "PD":
        raise ValueError(f"game must be a Prisoner's Dilemma, got {brief(game)}")
    controls = "mechanism strength lam theta"
    values = {"strength": strength, "lam": lam, "theta": theta}
    return Explorer(["regions", "density"], controls, game, name="regions", **values)


def dynamics(game: Game, lam: float, theta: float, t: float = 0) -> Explorer:
    """The solution of the PDE, with a time slider and a play button."""
    values = {"lam": lam, "theta": theta, "t": t}
    return Explorer(["flow", "time"], "t preset lam theta", game, name="dynamics", **values)
