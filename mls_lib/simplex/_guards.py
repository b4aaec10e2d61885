"""A guard against 0/0, such as x₁ + 1e-12, changes the rates in a thin layer along an edge.

That layer is no detail: the groups that win in the long run start exponentially near an edge.
"""

import warnings

import numpy as np

from .._numerics.user_function import CompositionFunction

_DISTANCES = np.array([1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 0])
_ON_EDGES = [np.roll([0, share, 1 - share], k) for share in (0.13, 0.47, 0.82) for k in range(3)]
_PLACES = np.array([*np.eye(3), *_ON_EDGES]).T


def warn_of_a_guard(function: CompositionFunction) -> None:
    """Warn if the values on the way to an edge or a corner do not lead to the value there."""
    x = _PLACES[..., None] + (1 / 3 - _PLACES[..., None]) * _DISTANCES
    values = function(x.reshape(3, -1)).reshape(-1, *x.shape[1:])
    near, there = values[..., :-1], values[..., -1:]
    per_decade = np.abs(np.diff(near))
    still_to_change = np.abs(near - there)[..., 1:]
    # A guarded 0/0 levels off at another value, and a guarded logarithm never slows down.
    levels_off = per_decade < 0.03 * still_to_change
    never_slows = per_decade[..., -1:] > 0.97 * per_decade[..., -3:-2]
    matters = still_to_change > 1e-6 * np.ptp(values) + 1e-12 * np.abs(values).max()
    suspect = levels_off & matters
    suspect[..., -1:] |= never_slows & matters[..., -1:]
    for row, place, step in np.argwhere(suspect)[:1]:
        warnings.warn(
            f"{function.name} is {there[row, place, 0]:.2g} at x = "
            f"{_PLACES[:, place].round(2).tolist()}, but {near[row, place, step + 1]:.2g} only "
            f"{_DISTANCES[step + 1]:g} away, and the long run may hang on so thin a layer. If this "
            "is a guard, such as + 1e-12 in a denominator, remove it: a 0/0 takes its limit.",
            stacklevel=3,
        )
