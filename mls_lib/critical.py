"""The strengths at which a mechanism changes the character of a game."""

import inspect
import math
import re
from collections.abc import Callable
from functools import cache, partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ._checks import Array, array, brief, number
from ._family import Family
from ._numerics.piecewise import Piecewise
from ._numerics.scan import Change, changes, near_misses, sharpen
from ._released import forward
from .rates import Model

Mechanism = Callable[[Any, float], Model]
Span = tuple[float, float]
_Family = Callable[[float], Model]
_Margin = Callable[[float], float]


def _stable_mixes(model: Model) -> list[float]:
    neighbours = pairwise(model.stretches)
    return [below.high for below, above in neighbours if below.direction > 0 > above.direction]


def _a_mix_outearns_cooperation(model: Model) -> bool:
    if not (mixes := _stable_mixes(model)):
        return False
    *at_mixes, at_one = model.group_payoff([*mixes, 1.0])
    return bool(max(at_mixes) - at_one > model.accuracy.group_payoff)


# What becomes true at each critical value, by the suffix of its name.
EVENTS: dict[str, Callable[[Model], bool]] = {
    "W^s": lambda model: model.stretches[0].direction > 0,
    "W^a": lambda model: model.stretches[-1].direction > 0,
    "W^AC": _a_mix_outearns_cooperation,
    "B": lambda model: model.optimum == 1,
}
PAPER_NAMES = {"q_W^a": "q_WG", "q_B": "q_BG", "delta_W^a": "delta_W"}


def _nearest_extreme(model: Model) -> float:
    """How near an interior peak or trough of the advantage is to zero, where it makes two roots."""
    return min(model.curves.advantage.interior_extremes(), key=abs, default=0.0)


def _flattest_inflection(model: Model) -> float:
    """The slope at an inflection of the advantage, where one root becomes three."""
    pieces = model.curves.advantage.pieces
    slopes = (float(piece.slope(x)) for piece in pieces for x in piece.inflections())
    return min(slopes, key=abs, default=0.0)


def _slope(curve: Piecewise, x: float) -> float:
    return float(np.clip(curve.slope(x), -1e100, 1e100))


# Quantities that pass through zero at each kind of critical value. The second serves if the first
# is always zero, as the advantage at an end can be.
_MARGINS: dict[str, list[Callable[[Model], float]]] = {
    "W^s": [
        lambda model: float(model.advantage(0.0)),
        lambda model: _slope(model.curves.advantage, 0.0),
    ],
    "W^a": [
        lambda model: float(model.advantage(1.0)),
        lambda model: _slope(model.curves.advantage, 1.0),
    ],
    "B": [lambda model: _slope(model.curves.group_payoff, 1.0)],
    "fold": [_nearest_extreme, _flattest_inflection],
}


def _margins(suffix: str, family: _Family, scan: list[float]) -> list[_Margin]:
    """This kind's margins as functions of the strength, without any that is only noise."""

    def along_the_span(margin: Callable[[Model], float]) -> _Margin:
        return cache(lambda strength: margin(family(strength)))

    margins = [along_the_span(margin) for margin in _MARGINS.get(suffix, [])]
    if suffix in ("W^s", "W^a"):
        at_the_end = margins[0]
        always_zero = all(abs(at_the_end(s)) <= family(s).accuracy.advantage for s in scan)
        return [margins[always_zero]]
    if suffix == "B":
        slopes = (family(s).curves.group_payoff.seen_from(1.0, 0.0).slope for s in scan)
        return margins if any(slopes) else []
    return margins


def parameter_name(mechanism: Mechanism) -> str:
    """The name of a mechanism's second argument, which is its strength."""
    names = list(inspect.signature(mechanism).parameters) if callable(mechanism) else []
    if len(names) < 2:
        raise TypeError(
            f"mechanism must be a function of a game and a strength, got {brief(mechanism)}"
        )
    return names[1]


def _checked(span: Any, name: str = "span", allowed: str = "(-inf, inf)") -> Span:
    ends = [number(name, end, allowed) for end in array(name, span).flat]
    if np.shape(span) != (2,) or not 0 < ends[1] - ends[0] < math.inf:
        raise ValueError(f"{name} must be (low, high) with low < high, got {brief(span)}")
    return ends[0], ends[1]


def strengths(span: Span, points: int) -> Array:
    """Even steps across the span, stopping just short of its end, which δ may not reach."""
    low, high = _checked(span)
    return np.append(np.linspace(low, high, points)[:-1], high - 1e-9 * (high - low))


def _directions(model: Model) -> list[int]:
    return [stretch.direction for stretch in model.stretches if stretch.direction]


def _folds(family: _Family, samples: list[float]) -> list[Change]:
    """Where two equilibria are born or die together, and none passes through x = 0 or x = 1."""

    def crossings(strength: float) -> int:
        return sum(below != above for below, above in pairwise(_directions(family(strength))))

    def ends(strength: float) -> list[int]:
        directions = _directions(family(strength))
        return directions[:1] + directions[-1:]

    if max(map(crossings, samples)) < 2:
        return []
    return [fold for fold in changes(crossings, samples) if ends(fold.low) == ends(fold.high)]


def _only_fades(change: Change, x: float, family: _Family, samples: list[float]) -> bool:
    """Whether the advantage at x merely sinks into its rounding as the span ends, as q → 1 does."""
    if samples[-1] - change.high > 1e-4 * (samples[-1] - samples[0]):
        return False
    last = family(samples[-1])
    return bool(abs(last.advantage(x)) <= max(last.accuracy))


def _event_changes(
    suffix: str, family: _Family, samples: list[float], margin: _Margin | None
) -> list[Change]:
    if suffix == "fold":
        return _folds(family, samples)
    found = changes(lambda strength: EVENTS[suffix](family(strength)), samples, margin)
    if suffix in ("W^s", "W^a"):
        end = 0.0 if suffix == "W^s" else 1.0
        return [change for change in found if not _only_fades(change, end, family, samples)]
    if suffix != "W^AC":
        return found

    def only_vanishes(change: Change) -> bool:
        """A mix that ceases to exist has stopped outearning, but that has another name."""
        later = min(change.high + 1e-5 * (samples[-1] - samples[0]), samples[-1])
        before, after = family(change.low), family(later)
        return EVENTS[suffix](before) and len(_stable_mixes(after)) < len(_stable_mixes(before))

    return [change for change in found if not only_vanishes(change)]


def critical_values(mechanism: Mechanism, game: Any, span: Span = (0, 1)) -> dict[str, float]:
    """The critical strengths inside ``span``, in increasing order, under the paper's names.

    For a strength called r, all-defector groups lose stability at "r_W^s", all-cooperator groups
    gain it at "r_W^a", a stable mix starts to outearn full cooperation at "r_W^AC", and full
    cooperation becomes the group optimum at "r_B". Reciprocity uses "q_WG", "q_BG" and "delta_W".
    Two interior equilibria are born together at "r_fold". The reverse of a change has the same
    name, and a second change of one kind is "r_fold,2".

    Each value is good to 1e-12, if the rates change at a speed of order 1 there. The span is
    scanned in 64 steps, and more closely wherever the advantage nears zero and turns back. Where
    the mechanism's formula is 0/0, its limit is taken.

    >>> import mls_lib as mls
    >>> critical_values(mls.other_regarding, mls.EXAMPLES["PD"])
    {'F_W^s': 0.4, 'F_W^AC': 0.75}
    """
    return _critical_values(_family(mechanism, game, span), parameter_name(mechanism), span)


def _family(mechanism: Mechanism, game: Any, span: Span) -> Family:
    symbol = parameter_name(mechanism)
    return Family(partial(mechanism, game), _checked(span), symbol)


def _critical_values(family: Family, symbol: str, span: Span) -> dict[str, float]:
    while True:
        known = len(family.gaps)
        found = _scan(family, symbol, span)
        if len(family.gaps) == known:  # or else it may have met models that had lost their digits
            return found


def _scan(family: _Family, symbol: str, span: Span) -> dict[str, float]:
    scan = strengths(span, 65).tolist()
    nudge = (scan[1] - scan[0]) / 100  # a sample beside each end shows a turn in the outer steps
    scan = sorted([*scan, scan[0] + nudge, scan[-1] - nudge])
    margins = {suffix: _margins(suffix, family, scan) for suffix in (*EVENTS, "fold")}
    closer = [s for suffix in ("W^s", "W^a", "fold") for s in near_misses(margins[suffix][0], scan)]
    samples = sorted({*scan, *closer})

    found = {}
    for suffix, candidates in margins.items():
        name = PAPER_NAMES.get(f"{symbol}_{suffix}", f"{symbol}_{suffix}")
        events = _event_changes(suffix, family, samples, next(iter(candidates), None))
        for count, change in enumerate(events, start=1):
            value = sharpen(candidates, change.value, scan)
            found[name if count == 1 else f"{name},{count}"] = _rounded(value, span)
    return dict(sorted(found.items(), key=lambda item: item[1]))


def _rounded(value: float, span: Span) -> float:
    """Twelve decimals, or more for a narrow span."""
    extra_decimals = max(0, -math.ceil(math.log10(span[1] - span[0])))
    return round(value, 12 + extra_decimals) + 0.0


def moves_only_the_optimum(name: str) -> bool:
    """Whether this critical value leaves the flow within groups and the long-time state alone."""
    return re.search(r"_BG?(,\d+)?$", name) is not None


class Cut(NamedTuple):
    """An end of a regime: a critical value, or an end of the span, whose name is empty."""

    name: str
    value: float


class Regime(NamedTuple):
    """A range of strengths, its ends as (name, value), and the model at its midpoint."""

    low: Cut
    high: Cut
    model: Model


def regimes(mechanism: Mechanism, game: Any, span: Span = (0, 1)) -> list[Regime]:
    """Cut ``span`` wherever the long-time behaviour changes, as Tables 1 to 3 do."""
    family = _family(mechanism, game, span)
    critical = _critical_values(family, parameter_name(mechanism), span)
    inner = [
        Cut(name, value) for name, value in critical.items() if not moves_only_the_optimum(name)
    ]
    cuts = [Cut("", span[0]), *inner, Cut("", span[1])]
    return [
        Regime(low, high, family((low.value + high.value) / 2))
        for low, high in pairwise(cuts)
        if high.value - low.value > 1e-9 * min(span[1] - span[0], 1)
    ]


__getattr__ = forward(__name__)
