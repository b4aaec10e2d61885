"""Find a change so abrupt that it is more likely a guard against 0/0 than a part of the model.

x/(x + 1e-12) is 1 wherever anyone looks, but 0 at x = 0. In the long run only the values at the
equilibria count, so such a layer can decide the outcome.
"""

from typing import NamedTuple

import numpy as np

from .piecewise import Piecewise

_DISTANCES = 10.0 ** np.arange(-30, -2.9, 0.25)
_THINNEST_HONEST = 2e-5  # the distance within which a rate makes half of its change
_THINNEST_HONEST_IF_FLAT = 2e-4
_CONTRAST = 40  # of that change to the next; a power x^p, with p ≥ 0.05, stays below 14


class Layer(NamedTuple):
    """Within about ``width`` of a point, a function goes from its limit there to ``beyond``."""

    width: float
    limit: float
    beyond: float


def _beside(curve: Piecewise, point: float, towards: float) -> Layer | None:
    view = curve.seen_from(point, towards)
    room = 1 - point if towards > point else point
    distances = _DISTANCES[_DISTANCES < room / 4]
    within, *further = (view.change(factor * distances) for factor in (1, 2, 4))
    next_change = np.ptp([within, *further], axis=0)
    negligible = max(1e-8 * curve.variation, 100 * curve.noise)
    for level in np.flatnonzero(np.abs(within) > _CONTRAST * next_change + negligible)[::-1]:
        width = float(distances[np.argmax(within / within[level] >= 0.5)])
        # x²/(x² + 1e-9) has a wider layer than x/(x + 1e-9), but starts flat: 1%, not 9%, of its
        # change comes in the first tenth.
        starts_flat = abs(view.change(np.array([width / 10]))[0] / within[level]) < 0.025
        if width < (_THINNEST_HONEST_IF_FLAT if starts_flat else _THINNEST_HONEST):
            return Layer(width, view.limit, view.limit + float(within[level]))
    return None


def thin_layer(curve: Piecewise, point: float) -> Layer | None:
    """The layer at an end of [0, 1], or the notch at a point inside; a steep step is neither."""
    if point in (0, 1):
        return _beside(curve, point, 0.5)
    below, above = _beside(curve, point, 0.0), _beside(curve, point, 1.0)
    if below and above and (below.beyond > below.limit) == (above.beyond > above.limit):
        return above
    return None
