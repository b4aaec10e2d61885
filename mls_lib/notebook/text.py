"""Sentences and captions whose numbers are computed."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

from IPython.display import display

from .._checks import brief
from ..game import Game
from ..plots.style import tex


def say(text: str, /, **metadata: Any) -> None:
    """Show Markdown whose numbers were computed."""
    display({"text/markdown": text, "text/plain": text}, metadata={"mls": metadata}, raw=True)


def show(*functions: Callable[..., Any]) -> None:
    """Show functions of one module as they stand in its file, so that the page cannot drift."""
    modules = {each.__module__ if inspect.isfunction(each) else None for each in functions}
    if len(modules) != 1 or None in modules:
        raise TypeError(f"show takes one or more functions of one module, got {brief(functions)}")
    file = functions[0].__module__.replace(".", "/") + ".py"
    source = "\n\n".join(map(inspect.getsource, functions))
    say(f"```python\n# {file}\n{source}```", source=file)


def describe(game: Game) -> str:
    """A game in the paper's shorthand, for captions."""
    shorthand = {"α": game.alpha, "β": game.beta, "γ": game.gamma, "P": game.P}
    # Adding 0.0 turns −0.0 into 0.0.
    terms = [f"{symbol} = {round(value, 12) + 0.0:g}" for symbol, value in shorthand.items()]
    return ", ".join(terms).replace("-", "−")


def listing(values: Mapping[str, float]) -> str:
    """Named values, such as the critical ones, for captions."""
    terms = [f"${tex(name)}$ = {value:.3g}" for name, value in values.items()]
    return ", ".join(terms) or "none"
