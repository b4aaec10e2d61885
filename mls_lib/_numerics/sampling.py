"""What can be learnt about a user's function by calling it: its rounding and its breakpoints."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.ndimage import maximum_filter1d, minimum_filter1d

from .._checks import EPS, Array
from .chebyshev import open_nodes
from .places import simplest
from .user_function import UserFunction

# Every fit is compared with the function here. The odd offset misses round numbers such as 1/2,
# where a formula may be 0/0. A feature narrower than the spacing can escape.
SURVEY = (np.arange(1024) + 0.382) / 1024

# Uneven steps, since even ones can fall into step with the rounding, and hide it.
_STENCIL = (np.arange(12) / 11) ** 1.1
_QUINTICS = np.polynomial.legendre.legvander(2 * _STENCIL - 1, 5)
_ROUGH_PART = np.linalg.qr(_QUINTICS, mode="complete")[0][:, 6:]

FEWEST_FLOATS = 4096  # in an interval that is still worth fitting
# What rounding may leave of terms up to about 1,000 when they cancel. Smaller steps are not seen.
NEGLIGIBLE = 5e-13
_SOLVER_ERROR = 1e-5  # the largest jump, relative to the range of the values, that may be one
_LOOSE_SOLVER_ERROR = 1e-2  # the same for a jump that wavers, which is surer evidence
_MOST_STEPS = 40  # tiny ones that are still followed one by one
_CELLS = 64
_ORDER = 6  # of the differences that point at a breakpoint
_SMOOTH_DECAY = 3e4  # on an eightfold zoom, a smooth function's differences fall by 8⁶ = 3e5


def margin(edge: float, width: float) -> float:
    """How near to the edge of a piece it is sampled. The edge itself may belong to a neighbour."""
    return max(64 * float(np.spacing(edge)), 1e-16 * width)


class _Jump(NamedTuple):
    x: float
    size: float


class Sampler(UserFunction):
    """A function on [0, 1]."""

    def __init__(self, name: str, function: Callable[[Any], Any], singly: bool = False) -> None:
        super().__init__(name, function)
        self.takes_arrays &= not singly
        self.survey = self(SURVEY)
        self.scale = float(np.abs(self.survey).max())
        self.solver_error = 0.0  #: Jumps of this size count as noise.

    def rounding(self, x: Array, low: float, high: float) -> Array:
        """The scatter of the values about a smooth curve, at points x of the piece [low, high].

        It reveals the size of any terms that the function subtracts. A kink or a jump passes for
        scatter on one side of a point at most, so the calmer side counts.
        """
        reach = 1e-4 * np.minimum(x - low, high - x)
        offsets = np.multiply.outer([-reach, reach], _STENCIL)
        values = self.with_gaps(x[:, None] + offsets)
        rough = (values - values[..., :1]) @ _ROUGH_PART
        scatter = np.sqrt(np.mean(rough**2, axis=-1))
        return np.nan_to_num(scatter, nan=np.inf).min(axis=0)

    @cached_property
    def overall_rounding(self) -> Array:
        return self.rounding(open_nodes(64), 0.0, 1.0)

    @property
    def usual_rounding(self) -> float:
        """The error over most of [0, 1]. A narrow piece may be too short to show it."""
        return max(self._floating_point_error, self.solver_error)

    @cached_property
    def _floating_point_error(self) -> float:
        return max(float(np.median(self.overall_rounding)), self._flicker(), EPS * self.scale)

    def _flicker(self) -> float:
        """The largest of the tiny jumps that rounding leaves where two terms cancel.

        Where two terms differ by a constant, their rounding nearly always cancels too.
        """
        steps = np.abs(np.diff(self.survey))
        if self.scale <= NEGLIGIBLE and np.median(steps) == 0:
            return float(steps.max()) or NEGLIGIBLE / 16  # the survey may have missed every hop
        levels = np.unique(self.survey, return_inverse=True)[1][1:]
        arrivals = np.bincount(levels[steps > 0], minlength=len(SURVEY))
        revisited = arrivals[levels] > 1
        tiny = steps <= max(1e-10 * self.scale, NEGLIGIBLE)
        return float(steps[tiny & revisited].max(initial=0))

    def measure_solver_error(self) -> float:
        """The size of the jumps that a solver's tolerance leaves in the values; 0 without any.

        An iteration or an ODE solver stops at a tolerance, so its result jumps by about that much
        wherever its number of steps changes. Small jumps, in a function that has hardly any large
        ones, are taken for that if they waver or are very many. True steps are clean.

        An iteration then costs about 10,000 calls, or ten times that if at some x it starts at its
        fixed point. An adaptive ODE solver also leaves kinks, which are followed one by one: that
        takes 4,000 calls at a tolerance of 1e-12, and can take 70,000 at the default.
        """
        if not minimum_filter1d(np.diff(self.survey) != 0, 16).any():
            return 0.0  # a staircase: level at least once in every 16 points
        span = float(np.ptp(self.survey))
        tiny = max(_SOLVER_ERROR * span, 1e-9 * self.scale)
        # A jump shows in six neighbouring differences, at up to ten times its size.
        roughness = np.abs(np.diff(self.survey, _ORDER))
        roughness[roughness <= 2**_ORDER * 2 * self.usual_rounding] = 0
        are_many = np.count_nonzero(roughness) > _MOST_STEPS * _ORDER
        jumps = self._small_jumps(roughness, tiny, tries=8)
        if (len(jumps) == 4 and are_many) or any(map(self._wavers, jumps)):
            return max(jump.size for jump in jumps)
        jumps = self._small_jumps(roughness, _LOOSE_SOLVER_ERROR * span, tries=4)
        if len(jumps) == 4 and all(map(self._wavers, jumps)):
            return max(jump.size for jump in jumps)
        return 0.0

    def _small_jumps(self, roughness: Array, limit: float, tries: int) -> list[_Jump]:
        """Up to four jumps within the limit, from the roughest places that may hold one."""
        large = roughness > 20 * limit
        if large.sum() > 6 * _ORDER:
            return []
        roughness = np.where(maximum_filter1d(large, 2 * _ORDER + 1), 0, roughness)
        jumps: list[_Jump] = []
        for _ in range(tries):
            if len(jumps) == 4 or not roughness.any():
                break
            peak = int(roughness.argmax())
            roughness[max(peak - _ORDER, 0) : peak + _ORDER + 1] = 0
            jump = self._jump_within(SURVEY[peak], SURVEY[peak + _ORDER])
            if jump and 100 * self.usual_rounding < jump.size <= limit:
                jumps.append(jump)
        return jumps

    def _jump_within(self, low: float, high: float) -> _Jump | None:
        """The change between two neighbouring floats, at a breakpoint."""
        point = self.breakpoint(low, high)
        if point is None:
            return None
        below, above = self.with_gaps(np.array([math.nextafter(point, 0), point])).tolist()
        return _Jump(point, abs(above - below))

    def _wavers(self, jump: _Jump) -> bool:
        """Whether the values hop to and fro there, as rounding decides when a solver stops."""
        floats = np.unique(np.round(1.15 ** np.arange(64)))
        x = jump.x + math.ulp(jump.x) * np.concatenate([-floats[::-1], [0], floats])
        hops = np.diff(self.with_gaps(x))
        return bool(min((hops > jump.size / 2).sum(), (hops < -jump.size / 2).sum()) >= 2)

    def _bridged(self, x: Array) -> Array:
        values = self.with_gaps(x)
        known = np.flatnonzero(~np.isnan(values))
        if not known.size:
            return self(x)  # raises the function's own error
        next_known = np.searchsorted(known, np.arange(len(x)))
        return values[known[np.minimum(next_known, len(known) - 1)]]

    def breakpoint(self, low: float, high: float) -> float | None:
        """A point of [low, high] where the function or an early derivative jumps or diverges.

        It zooms in on the largest high-order difference. None means that the function turned out
        smooth there. For a jump, the result is the first float of the upper side.
        """
        first = low + margin(low, high - low)
        last = high - margin(high, high - low)
        floor = 2**_ORDER * 2 * self.usual_rounding
        left, right = first, last
        previous = 0.0
        for zoom in range(40):
            if zoom > 5 and (left == first or right == last):
                break
            if right - low < FEWEST_FLOATS * np.spacing(low):
                return low
            if high - left < FEWEST_FLOATS * np.spacing(high):
                return high
            x = np.linspace(left, right, _CELLS + 1)
            values = self._bridged(x)
            if right - left <= _CELLS * np.spacing(left):
                return float(x[np.abs(np.diff(values)).argmax() + 1])
            differences = np.abs(np.diff(values, _ORDER))
            peak = int(differences.argmax())
            if differences[peak] < previous / _SMOOTH_DECAY:
                return None
            if differences[peak] <= floor:
                if zoom == 0:
                    return None
                break
            previous = differences[peak]
            left, right = x[max(peak - 1, 0)], x[min(peak + _ORDER + 1, _CELLS)]
        if left == first:
            return low
        if right == last:
            return high
        return self._pinpoint(float(left + right) / 2, float(right - left))

    def _pinpoint(self, point: float, doubt: float) -> float:
        """A kink is where the lines on its two sides meet, which is sharper than any zoom."""
        step = 1e-9 * min(point, 1 - point)
        if doubt < step / 4:
            offsets = step * np.array([-2, -1, 1, 2])
            far_left, left, right, far_right = self.with_gaps(point + offsets).tolist()
            bend = ((far_right - right) - (left - far_left)) / step
            gap = (2 * left - far_left) - (2 * right - far_right)
            if abs(gap) < doubt * abs(bend):
                point += gap / bend
                doubt = min(doubt, 8 * self.usual_rounding / abs(bend) + 4 * math.ulp(point))
        return simplest(point, doubt)
