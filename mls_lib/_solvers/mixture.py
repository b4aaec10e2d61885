"""The one reader of ``initial``: a start, or a list of (weight, start), nested to any depth.

Two and three strategies differ only in what a single start may be.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np

from .._checks import brief, number

Part = TypeVar("Part")

_MOST_MIXTURES = 100_000  # forty lists, each holding the last one twice, make 1e12


def read_initial(
    initial: Any, read_part: Callable[[Any], Part], strategies: int = 2
) -> list[tuple[float, Part]]:
    """Each single start, as ``read_part`` reads it, with its share of the groups.

    The weights of each mixture are rescaled to sum to 1. A start with no weight is checked, and
    then left out.

    >>> read_initial([(2, 0.1), (2, [(1, 0.5), (0, 0.7), (3, 0.9)])], float)
    [(0.5, 0.1), (0.125, 0.5), (0.375, 0.9)]
    """
    parts = [(share, read_part(start)) for share, start in _single_starts(initial, strategies)]
    return [(share, part) for share, part in parts if share > 0]


def _single_starts(initial: Any, strategies: int) -> list[tuple[float, Any]]:
    starts = []
    pending = [(1.0, initial, 0)]
    mixtures, distinct = 0, set()
    while pending:
        share, start, depth = pending.pop()
        pairs = _pairs(start, strategies)
        if pairs is None:
            starts.append((share, start))
            continue
        mixtures += 1
        distinct.add(id(start))
        if depth >= len(distinct):
            raise ValueError(f"initial must not contain itself, got {brief(initial)}")
        if mixtures > _MOST_MIXTURES:
            raise ValueError(
                f"initial must hold at most {_MOST_MIXTURES:,} mixtures within mixtures, got "
                f"{brief(initial)}; write it as one list of (weight, start)"
            )
        pending += [(own, part, depth + 1) for own, part in reversed(_divide(share, pairs))]
    return starts


def _pairs(start: Any, strategies: int) -> Sequence[Any] | None:
    """The (weight, start) pairs of a mixture, or None for a single start."""
    if hasattr(start, "components") and hasattr(start, "weights"):  # scipy.stats.Mixture
        return list(zip(start.weights, start.components, strict=True))
    if not isinstance(start, list | tuple):
        return None
    rows = [row for row in start if isinstance(row, list | tuple)]
    # On the triangle, rows of plain numbers are an array of compositions.
    if not rows or (strategies == 3 and all(np.isscalar(cell) for row in rows for cell in row)):
        return None
    for index, pair in enumerate(start):
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise TypeError(
                "initial, as a mixture, must be (weight, start) pairs, "
                f"got {brief(pair)} at index {index}"
            )
    return start


def _divide(share: float, pairs: Sequence[Any]) -> list[tuple[float, Any]]:
    """Divide a mixture's share among its starts, in proportion to their weights."""
    weights = [number("each weight of initial", weight, "[0, inf)") for weight, _ in pairs]
    if not any(weights):
        raise ValueError(f"the weights of initial must not all be 0, got {brief(weights)}")
    # Scaling by a power of 2 keeps the sum finite, and rounds nothing.
    _, exponent = math.frexp(max(weights))
    scaled = [math.ldexp(weight, -exponent) for weight in weights]
    total = math.fsum(scaled)
    divided = []
    for weight, part, (_, start) in zip(weights, scaled, pairs, strict=True):
        own = share * (part / total)
        if share and weight and not own:  # however rare, those groups might take over
            raise ValueError(
                "initial must give each start a share that floating point can hold, but that of "
                f"{brief(start)} is below 1e-323"
            )
        divided.append((own, start))
    return divided
