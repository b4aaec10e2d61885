"""A notebook's parameters, as people type them."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np

from .._checks import brief, number
from .._released import forward
from ..game import EXAMPLES, Game
from . import _released

SHORTHAND, PAYOFFS = ("alpha", "beta", "gamma"), ("R", "S", "T")
GAME = (*SHORTHAND, "P", *PAYOFFS)
_ANY = "(-inf, inf)"
_LIST, _OR_NONE = "list in ", " or None"
_MOST_VALUES = 1000
_ELSEWHERE = "The chapter your-game takes any game with R > P, such as a snowdrift or a stag hunt."


def dilemma(alpha: float, beta: float, gamma: float, P: float = 0) -> Game:
    """The game with this shorthand, which must be a Prisoner's Dilemma."""
    game = Game.from_shorthand(alpha, beta, gamma, P)
    if game.kind != "PD":
        raise ValueError(
            f"alpha={alpha:g}, beta={beta:g}, gamma={gamma:g} give {game!r}, which is no "
            "Prisoner's Dilemma: that needs beta < 0, alpha + beta < 0 and gamma + alpha > 0. "
            + _ELSEWHERE
        )
    return game


def _scalar(name: str, value: Any, allowed: str) -> float:
    if isinstance(value, str | Decimal):
        with suppress(ValueError, ZeroDivisionError, OverflowError):
            value = float(Fraction(str(value).strip().replace("−", "-")))
    if isinstance(value, str):
        raise ValueError(
            f"{name} must be a number such as 1.5, 1e3 or 2/3, got {brief(value)}"
            + ("; write decimals with a point" if "," in value else "")
        )
    return number(name, value, allowed)


def _items(name: str, value: Any) -> list[Any]:
    """The members of any sequence, or of one written in brackets. A number stands for itself."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, str):
        text = value.strip()
        if text[:1] + text[-1:] in ("[]", "()"):
            inside = text[1:-1].strip().removesuffix(",")
            return inside.split(",") if inside else []
        if "," not in text:
            return [text]
    if isinstance(value, str | bytes | Mapping):  # "0,3" could be one number or two
        raise ValueError(
            f"{name} must be numbers in brackets, such as [0, 0.3], got {brief(value)}"
        )
    return list(islice(value, _MOST_VALUES + 1)) if isinstance(value, Iterable) else [value]


def _shorthand(name: str, value: Any, kind: str) -> list[float]:
    values = [_scalar(name, item, _ANY) for item in _items(name, value)]
    if len(values) != 3:
        raise ValueError(f"{name} must be [alpha, beta, gamma], got {brief(value)}")
    if kind == "dilemma" and Game.from_shorthand(*values).kind != "PD":
        raise ValueError(
            f"{name} must be [alpha, beta, gamma] with beta < 0, alpha + beta < 0 and "
            f"gamma + alpha > 0, which make a Prisoner's Dilemma, got {brief(value)}"
        )
    return values


def parse(name: str, value: Any, kind: str | None = None) -> Any:
    """The value as a float or a list of floats. `Chapter` describes the kinds."""
    kind = kind or _released.kind_of(name)
    if kind.endswith(_OR_NONE):
        return None if value is None else parse(name, value, kind.removesuffix(_OR_NONE))
    if kind in ("game", "dilemma"):
        return _shorthand(name, value, kind)
    if not kind.startswith(_LIST):
        return _scalar(name, value, kind)
    items = _items(name, value)
    if not 1 <= len(items) <= _MOST_VALUES:
        raise ValueError(f"{name} must be 1 to {_MOST_VALUES:,} numbers, got {brief(value)}")
    return [_scalar(name, item, kind.removeprefix(_LIST)) for item in items]


def _quoted(values: Mapping[str, Any], names: Iterable[str]) -> str:
    return ", ".join(f"{name}={values[name]:g}" for name in names)


def read_game(namespace: Mapping[str, Any]) -> tuple[Game, dict[str, float | None]]:
    """The dilemma, and the values of its seven names. Those of the form not in use are None.

    R, S and T replace α, β and γ, provided that those were left at the paper's values.
    """
    values = {name: parse(name, namespace.get(name), _ANY + _OR_NONE) for name in GAME}
    payoffs = [name for name in PAYOFFS if values[name] is not None]
    form, unused = (PAYOFFS, SHORTHAND) if payoffs else (SHORTHAND, PAYOFFS)
    also_given = [n for n in unused if values[n] not in (None, getattr(EXAMPLES["PD"], n))]
    if also_given:
        raise ValueError(
            "Give the game as R, S and T or as alpha, beta and gamma, not both: "
            f"got {_quoted(values, payoffs)} and {_quoted(values, also_given)}"
        )
    if missing := [name for name in (*form, "P") if values[name] is None]:
        given = _quoted(values, (name for name in form if name not in missing))
        raise ValueError(
            "A game needs R, S, T and P, or alpha, beta, gamma and P: "
            f"got {given or 'neither'} without {' and '.join(missing)}"
        )

    numbers = [values[name] for name in (*form, "P")]
    game = Game(*numbers) if payoffs else dilemma(*numbers)
    if game.kind != "PD":
        raise ValueError(
            f"{_quoted(values, 'RSTP')} is no Prisoner's Dilemma: that needs T > R > P > S. "
            + _ELSEWHERE
        )
    return game, values | dict.fromkeys(unused)


def read_any_game(namespace: Mapping[str, Any]) -> tuple[Game, dict[str, float | None]]:
    """A game in which two cooperators earn more than two defectors, and its four payoffs."""
    values = {name: parse(name, namespace.get(name), _ANY) for name in "RSTP"}
    game = Game(**values)
    if game.R - game.P <= game.accuracy.group_payoff:
        raise ValueError(
            "R must be greater than P, so that two cooperators earn more than two defectors, "
            f"got {_quoted(values, 'RSTP')}"
        )
    return game, values


def folder(output_dir: Any) -> str:
    """The folder for a chapter's files, or "" if it is to write none."""
    if output_dir is None or output_dir is False:
        return ""
    # Papermill makes a number of a name such as 2026.
    if output_dir is True or not isinstance(output_dir, str | os.PathLike | Real):
        raise TypeError(f"output_dir must be a folder's path, or empty, got {brief(output_dir)}")
    return str(output_dir)


__getattr__ = forward(__name__)
