"""The paper's four mechanisms, which the browser computes for itself, and their controls."""

from typing import Any, NamedTuple

from ..critical import Mechanism
from ..game import Game
from ..mechanisms import assortment, direct_reciprocity, indirect_reciprocity, other_regarding
from .base import BaseExplorer, lead
from .controls import Menu, Slider


class Strength(NamedTuple):
    """How a mechanism's strength is put to the reader."""

    words: str
    symbol: str


# In the order of static/maths/mechanisms.js.
MECHANISMS: list[Mechanism] = [
    assortment,
    other_regarding,
    indirect_reciprocity,
    direct_reciprocity,
]
STRENGTHS = [
    Strength("Chance of meeting one's kind", "r"),
    Strength("Weight on the opponent", "F"),
    Strength("Chance of spotting a defector", "q"),
    Strength("Chance of another round", "δ"),
]


def check_game(game: Any) -> None:
    if not isinstance(game, Game):
        raise TypeError(f"game must be a Game, got {game!r}")


def mechanism_index(mechanism: Mechanism) -> int:
    if mechanism not in MECHANISMS:
        raise ValueError(f"mechanism must be one of the paper's four, got {mechanism!r}")
    return MECHANISMS.index(mechanism)


def mechanism_menu(index: int) -> Menu:
    names = [function.__name__.replace("_", " ") for function in MECHANISMS]
    return Menu("mechanism", "Mechanism", index, names)


def strength_slider(index: int, strength: float, high: float = 1, step: float = 0.005) -> Slider:
    words, symbol = STRENGTHS[index]
    return Slider("strength", words, symbol, strength, 0, high, step, between=True)


def name_strength_by_menu(explorer: BaseExplorer) -> None:
    """Let the view reword the slider of strength whenever the reader picks another mechanism."""
    view = explorer.view
    lead(view, "strength_label", explorer.controls["strength"], "description")
    view.setup = {**view.setup, "strengthLabels": [" ".join(each) for each in STRENGTHS]}
