"""The parameters that a chapter states, and what follows when a reader changes one.

The notebooks of 1.3.0 look for a module of this name, so it must keep it.
"""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from ..game import Game
from .parameters import GAME, parse, read_any_game, read_game

_RUN_AGAIN = "run the setup cell, which holds `chapter = Chapter(…)`, and the cells below it again"


class Contract:
    """Reads the stated names from a notebook's namespace, and leaves every other name alone."""

    def __init__(
        self, namespace: dict[str, Any], kinds: Mapping[str, str], shared: str, any_game: bool
    ) -> None:
        self.namespace, self._kinds = namespace, kinds
        self._read_game = read_any_game if any_game else read_game
        self.game, values = self._read()
        self.in_shorthand = values["R"] is None
        games = [name for name, kind in kinds.items() if kind == "dilemma"]
        self._built_on = {name: values.get(name) for name in [*GAME, *games, *shared.split()]}

    def _read(self) -> tuple[Game, dict[str, Any]]:
        """The game and the values. The namespace gets them too, as the numbers that they mean."""
        game, values = self._read_game(self.namespace)
        values |= {n: parse(n, self.namespace.get(n), kind) for n, kind in self._kinds.items()}
        self.namespace.update(deepcopy(values))
        return game, values

    def values(self) -> dict[str, Any]:
        """The parameters as they are now, with the game in both forms."""
        _, values = self._read()
        if changed := [name for name, was in self._built_on.items() if values.get(name) != was]:
            # Of a game that is now given in the other form, name what the reader has set.
            names = [name for name in changed if values[name] is not None]
            raise RuntimeError(f"You have changed {', '.join(names)}: {_RUN_AGAIN}.")
        game = self.game
        return values | {name: getattr(game, name) for name in GAME if values.get(name) is None}
