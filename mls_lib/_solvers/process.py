"""The machinery of the birth–death process: its table of chances, its start and its inner loop.

Candidate births arrive at a constant rate that bounds the true one, and each is kept with the
ratio of the two. So a birth costs the same at any population size, and no event is stored.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from .._checks import Array
from .._numerics.logit import position
from .._numerics.logit_density import LogitDensity
from .initial import PowerDensity, Start, UserDensity


def births(state: Any, table: Array, draws: Array) -> int:
    """Offer each candidate to a random group; ``table[k]`` holds its cumulative chances.

    It takes numbers and not a generator, since Ctrl-C while Numba unpacks one crashes Python.
    """
    events = 0
    for i in range(len(draws)):
        group = int(draws[i, 0] * len(state))
        k, draw = state[group], draws[i, 1]
        # Arithmetic on the comparisons, since a branch here would be mispredicted half the time.
        step = 2 * int(draw < table[k, 0]) - int(draw < table[k, 1])
        state[group] = k + step
        events += step * step
        if draw >= table[k, 2]:
            spare = (draw - table[k, 2]) / (1 - table[k, 2])  # uniform again, given this branch
            replaced = min(int(spare * len(state)), len(state) - 1)
            events += int(state[replaced] != k)
            state[replaced] = k
    return events


@cache
def compiled_births() -> Callable[..., int]:
    """Compiled now, and not at the first birth, so that a progress bar does not count the wait."""
    import numba

    loop = numba.njit(nogil=True)(births)
    loop(np.zeros(1, dtype=np.intp), np.zeros((1, 3)), np.empty((0, 2)))
    return loop


class _PowerDraw:
    """Beta-binomial counts, by inversion: NumPy's binomial stream differs between versions."""

    def __init__(self, theta: float, size: int) -> None:
        remaining = np.arange(size, 0, -1)
        self.chance_of_more = np.cumprod(remaining / (remaining + theta))

    def __call__(self, groups: int, rng: np.random.Generator) -> Array:
        return np.searchsorted(-self.chance_of_more, -rng.random(groups))


class _DensityDraw:
    """Each group draws x from a density, then each member cooperates with probability x."""

    def __init__(self, density: UserDensity, size: int) -> None:
        self.size = size
        self.low, self.high = density.low, density.high
        start = LogitDensity(self.low, self.high, density.tail, density.landmarks, density.jumps)
        self.integral = start.integral()

    def __call__(self, groups: int, rng: np.random.Generator) -> Array:
        from scipy.stats import binom

        x = position(self.integral.ppf(rng.random(groups)), self.low, self.high)
        return binom.ppf(1 - rng.random(groups), self.size, x).astype(np.intp)


class FirstGroups:
    """Draws the number of cooperators in each group of a starting population."""

    def __init__(self, start: Start, size: int) -> None:
        self.draws = [
            _PowerDraw(density.theta, size)
            if isinstance(density, PowerDensity)
            else _DensityDraw(density, size)
            for density, _ in start.spreads
        ]
        self.members = np.round(size * start.points.x, 9)
        self.shares = np.append([spread.share for spread in start.spreads], start.points.shares)

    def _allot(self, groups: int, rng: np.random.Generator) -> Array:
        """The number of groups for each part: its exact share, rounded up or down at random."""
        if len(self.shares) == 1:
            return np.array([groups])
        quotas = np.round(groups * self.shares.cumsum() / self.shares.sum(), 9)
        return np.diff(np.floor(quotas + rng.random()).astype(np.intp), prepend=0)

    def __call__(self, groups: int, rng: np.random.Generator) -> Array:
        spread_out, at_points = np.split(self._allot(groups, rng), [len(self.draws)])
        parts = [draw(count, rng) for draw, count in zip(self.draws, spread_out, strict=True)]
        if at_points.size:
            members = np.repeat(self.members, at_points)
            parts.append(np.floor(members + rng.random(len(members))).astype(np.intp))
        return parts[0] if len(parts) == 1 else np.concatenate(parts)
