"""Sentences and captions whose numbers are computed."""

import inspect
import io
import math
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from typing import Any

from IPython.display import display

from .._checks import brief
from ..game import Game
from ..plots.style import tex
from ..steady import settles, steady_state, threshold

_CHOOSES = " The chapter `your-game` chooses λ and the strengths to suit a game."


def say(text: str, /, **metadata: Any) -> None:
    """Show Markdown whose numbers were computed."""
    display({"text/markdown": text, "text/plain": text}, metadata={"mls": metadata}, raw=True)


def _fold(summary: str, language: str, code: str) -> str:
    return f"<details>\n<summary>{summary}</summary>\n\n```{language}\n{code}```\n\n</details>"


def _equation(function: Callable[..., Any]) -> str:
    """The first equation's number in a function's docstring, or else its name."""
    number = re.search(r"\([\dU][\d.]*\)", function.__doc__ or "")
    return number[0] if number else function.__name__


def show(*functions: Callable[..., Any]) -> None:
    """Show functions of one module as they stand in its file, folded under their equations."""
    modules = {each.__module__ if inspect.isfunction(each) else None for each in functions}
    if len(modules) != 1 or None in modules:
        raise TypeError(f"show takes one or more functions of one module, got {brief(functions)}")
    file = functions[0].__module__.replace(".", "/") + ".py"
    source = "\n\n".join(map(inspect.getsource, functions))
    summary = f"{', '.join(map(_equation, functions))} in Python"
    say(_fold(summary, "python", f"# {file}\n{source}"), source=file)


@contextmanager
def solution() -> Iterator[None]:
    """Fold what this block prints, since JupyterLab opens the output of any cell that it runs."""
    with redirect_stdout(io.StringIO()) as printed:
        yield
    say(_fold("What the solution's code finds", "", printed.getvalue()), answer=printed.getvalue())


def _terms(values: Mapping[str, float]) -> str:
    # Adding 0.0 turns −0.0 into 0.0.
    terms = [f"{symbol} = {round(value, 12) + 0.0:g}" for symbol, value in values.items()]
    return ", ".join(terms).replace("-", "−")


def describe(game: Game) -> str:
    """A game in the paper's shorthand, for captions."""
    return _terms({"α": game.alpha, "β": game.beta, "γ": game.gamma, "P": game.P})


def _payoffs(game: Game) -> str:
    return _terms({name: getattr(game, name) for name in "RSTP"})


def _both_forms(game: Game) -> str:
    payoffs = _payoffs(game)
    return f"The game in use has the payoffs {payoffs}; in the paper's shorthand, {describe(game)}."


def too_weak(games: Mapping[str, Game], lam: float, theta: float) -> str:
    """For a caption: where to turn if λ leaves these games next to nothing to show, or else "".

    That is so if it gives none of them a density, or only one of three or more. Each key names
    its game, as "r = 0.3" does.
    """
    densities = sum(
        settles(game, lam, theta) and not steady_state(game, lam, theta).is_point_mass
        for game in games.values()
    )
    if densities > (len(games) > 2):
        return ""
    # Where the threshold is 0 or infinite, every λ > 0 gives the same point mass.
    thresholds = {name: threshold(game, theta) for name, game in games.items()}
    reachable = {name: least for name, least in thresholds.items() if 0 < least < math.inf}
    if densities or not reachable:
        return (
            f" At these values, {'only one' if densities else 'no'} state is a density.{_CHOOSES}"
        )
    name = min(reachable, key=reachable.__getitem__)
    which = f"the lowest threshold, for {name}," if len(games) > 1 else f"the threshold for {name}"
    reason = f"λ = {lam:g} is too weak to spread the groups out: {which} is {reachable[name]:.3g}."
    return f" {reason}{_CHOOSES}"


def listing(values: Mapping[str, float]) -> str:
    """Named values, such as the critical ones, for captions."""
    terms = [f"${tex(name)}$ = {value:.3g}" for name, value in values.items()]
    return ", ".join(terms) or "none"
