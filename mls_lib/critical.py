"""The strengths at which a mechanism changes the character of a game."""

import inspect
from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ._checks import Array, number
from .rates import Model, check_model

Mechanism = Callable[[Any, float], Model]
Span = tuple[float, float]

# What becomes true at each critical value, by the suffix of its name.
EVENTS: dict[str, Callable[[Model], bool]] = {
    "W^s": lambda model: model._pattern[1][0] > 0,
    "W^a": lambda model: model._pattern[1][-1] > 0,
    "W^AC": lambda model: model.flow == "coexistence" and model._surplus(model._pattern[0][1]) < 0,
    "B": lambda model: model.optimum == 1,
}
PAPER_NAMES = {"q_W^a": "q_WG", "q_B": "q_BG", "delta_W^a": "delta_W"}


def parameter_name(mechanism: Mechanism) -> str:
    """The name of a mechanism's second argument, which is its strength."""
    names = list(inspect.signature(mechanism).parameters) if callable(mechanism) else []
    if len(names) < 2:
        raise TypeError(f"mechanism must be a function of a game and a strength, got {mechanism!r}")
    return names[1]


def strengths(span: Span, points: int) -> Array:
    """Even steps across the span, stopping just short of its end, which δ may not reach."""
    if np.shape(span) != (2,) or number("span", span[0]) >= number("span", span[1]):
        raise ValueError(f"span must be (low, high) with low < high, got {span!r}")
    low, high = span
    return np.append(np.linspace(low, high, points)[:-1], high - 1e-9 * (high - low))


def critical_values(mechanism: Mechanism, game: Any, span: Span = (0, 1)) -> dict[str, float]:
    """The critical strengths inside ``span``, in increasing order, under the paper's names.

    For a strength called r, all-defector groups lose stability at "r_W^s", all-cooperator groups
    gain it at "r_W^a", a stable mix starts to outearn full cooperation at "r_W^AC", and full
    cooperation becomes the group optimum at "r_B". Reciprocity uses "q_WG", "q_BG" and "delta_W".
    Each is the first such change, or its reverse, in a scan of 64 steps, refined to 1e-12.

    >>> import mls_lib as mls
    >>> critical_values(mls.other_regarding, mls.EXAMPLES["PD"])
    {'F_W^s': 0.4, 'F_W^AC': 0.75}
    """
    symbol, scan = parameter_name(mechanism), strengths(span, 65)
    models = [mechanism(game, s) for s in scan]
    check_model(models[0])
    found = {}
    for suffix, happened in EVENTS.items():
        states = [happened(model) for model in models]
        if (not states[0]) in states and not (states[0] and suffix == "W^AC"):
            step = states.index(not states[0])
            low, high = scan[step - 1 : step + 1]
            for _ in range(44):
                middle = (low + high) / 2
                unchanged = happened(mechanism(game, middle)) == states[0]
                low, high = (middle, high) if unchanged else (low, middle)
            name = f"{symbol}_{suffix}"
            found[PAPER_NAMES.get(name, name)] = round(float(high), 12)
    return dict(sorted(found.items(), key=lambda item: item[1]))


class Regime(NamedTuple):
    """A range of strengths, its ends as (name, value), and the model at its midpoint."""

    low: tuple[str, float]
    high: tuple[str, float]
    model: Model


def regimes(mechanism: Mechanism, game: Any, span: Span = (0, 1)) -> list[Regime]:
    """Cut ``span`` wherever the long-time behaviour changes, as Tables 1 to 3 do."""
    cuts = [cut for cut in critical_values(mechanism, game, span).items() if "_B" not in cut[0]]
    return [
        Regime(low, high, mechanism(game, (low[1] + high[1]) / 2))
        for low, high in pairwise([("", span[0]), *cuts, ("", span[1])])
        if high[1] - low[1] > 1e-9
    ]
