"""The first try: the trapezoid rule on evenly spaced starts.

If the flow has no separatrix, the weight is smooth in the log-ratios, and this rule's error falls
exponentially with the nodes per unit length. A coarse grid finds where the weight lies. Finer grids
with shorter time steps then cover that region alone, until two in a row agree.
"""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np
from scipy.ndimage import map_coordinates, maximum_filter

from .._checks import EPS, Array
from ._dop853 import STAGES
from ._equilibria import ALONG_EDGE
from ._flow import Flow
from ._initial import Dirichlet
from ._integrand import Averages, observe
from ._stepping import Stepper
from ._triangle import SHEAR, as_logs, from_ratios

# A hexagonal lattice. Most features of the weight run along a constant ratio, so its rows do not.
_ANGLES = np.radians([29, 89])
_BASIS = SHEAR @ np.array([np.cos(_ANGLES), np.sin(_ANGLES)])
_TO_LATTICE = np.linalg.inv(_BASIS)
_CELL = np.linalg.det(_BASIS)  # the area per node at a spacing of 1
_MOST_NODES = 30_000  # with more, the adaptive mesh is the cheaper

# A stride is a time step, as a multiple of one that is short enough for each single group. The
# means allow longer steps, since the errors of neighbouring groups largely cancel.
_COARSE_SPACING, _COARSE_STRIDE = 2.4, 5
_SPACING, _STRIDE = 0.75, 2.7
_STRIDE_WITH_INTERPOLATION = 2
_REFINEMENTS = 0.78 ** np.arange(5)


def integrate(
    flow: Flow, start: Dirichlet, times: Array, step: float, tolerance: float, evaluations: float
) -> Averages | None:
    """The averages, or None if no two grids agree within this many evaluations of the model."""
    if flow.has_narrow_feature or not _suits(flow):
        return None
    duration = float(times[-1])
    depths = _depths(flow, start, duration)
    nodes = depths @ np.roll(depths, 1) / (_CELL * _COARSE_SPACING**2)
    steps = math.ceil(duration / step / _COARSE_STRIDE)
    if nodes > _MOST_NODES or nodes * steps * STAGES > evaluations / 4:
        return None
    evaluations -= nodes * steps * STAGES
    region = _Region(flow, start, times, steps, depths, left_out=tolerance / 100)

    first_stride = _STRIDE if np.count_nonzero(times) <= 1 else _STRIDE_WITH_INTERPOLATION
    coarser, steps = None, 0
    for spacing, stride in np.outer(_REFINEMENTS, [_SPACING, first_stride]):
        z, on_rim = region.nodes(spacing)
        steps = max(math.ceil(duration / step / stride), steps + 1)
        evaluations -= z.shape[1] * steps * STAGES
        if evaluations < 0 or not 0 < z.shape[1] <= _MOST_NODES:
            return None
        log_sums, observed = [], []
        for ratios, log_weight in _follow(flow, start, z, times, steps):
            log_sums.append(_log_sum(log_weight))
            shares = np.exp(log_weight - log_sums[-1])
            if shares[on_rim].sum() > tolerance / 2:  # the coarse grid has misjudged the region
                return None
            observed.append(observe(flow, from_ratios(ratios)) @ shares)
        log_cell = math.log(_CELL * spacing**2)
        finer = Averages(np.array(log_sums) + log_cell, np.array(observed), step)
        if coarser is not None:
            change = finer.distance(coarser)
            if change <= tolerance:
                return finer
            if change > 1000 * tolerance:  # the remaining grids could not close such a gap
                return None
        coarser = finer
    return None


def _suits(flow: Flow) -> bool:
    """Whether the flow is free of separatrices, spirals and cycles, which make thin ridges."""
    if flow.has_dominance:  # then no equilibrium lies inside, and the search for one is spared
        return not any(_repels_somewhere(flow, *ends) for ends in combinations(range(3), 2))
    return not flow.separating and all(min(point.x) == 0 for point in flow.model.equilibria)


def _repels_somewhere(flow: Flow, first: int, second: int) -> bool:
    """Whether an edge has an unstable mix: ``first`` declines below it, and grows above it."""
    x = np.zeros((3, len(ALONG_EDGE)))
    x[first], x[second] = ALONG_EDGE, 1 - ALONG_EDGE
    payoffs = flow.model.fitness(x)[0]
    advantage = payoffs[first] - payoffs[second]
    noise = 64 * EPS * np.abs(payoffs).max()
    return bool((np.logical_or.accumulate(advantage < -noise) & (advantage > noise)).any())


def _log_sum(logs: Array) -> float:
    top = logs.max()
    return top + math.log(np.exp(logs - top).sum())


def _depths(flow: Flow, start: Dirichlet, duration: float) -> Array:
    """For each strategy, the log of a rarity at the start beyond which groups weigh nothing.

    A strategy that stays too rare to change any payoff leaves the weight to fall as the initial
    density does.
    """
    tails = 22 / np.minimum(start.exponents, 1) + np.ptp(np.log(start.exponents))
    return flow.gains * duration + flow.log_selection(duration) + tails


def _follow(
    flow: Flow, start: Dirichlet, z: Array, times: Array, steps: int
) -> Iterator[tuple[Array, Array]]:
    """At each time, the log-ratios of the groups that start at z, and the log of their weight."""
    log_initial = start.logpdf_of_ratios(z)
    step = times[-1] / steps if times[-1] else 1.0
    stepper = Stepper(flow.slope, np.vstack([z, np.zeros(z.shape[1])]), step)
    for t in times:
        state = stepper.reach(t)
        yield state[:2], log_initial + flow.lam * state[2]


def _lattice(low: Array, high: Array, spacing: float) -> Array:
    """The lattice coordinates of the nodes in a box, with shape (2, rows, columns)."""
    return np.array(np.meshgrid(*map(np.arange, low, high, [spacing] * 2), indexing="ij"))


class _Region:
    """The starts that hold all but the share ``left_out`` of the weight, at every time."""

    _NOTHING = -100.0  # the log of a share beyond the depths

    def __init__(
        self,
        flow: Flow,
        start: Dirichlet,
        times: Array,
        steps: int,
        depths: Array,
        left_out: float,
    ) -> None:
        first, second, third = depths
        corners = _TO_LATTICE @ [[-first, -first, third, third], [-second, third, -second, third]]
        self._origin = corners.min(axis=1)
        places = _lattice(self._origin, corners.max(axis=1), _COARSE_SPACING)
        z = np.tensordot(_BASIS, places, 1)
        logs = as_logs(z)
        inside = (logs.max(axis=0) - logs < depths[:, None, None]).all(axis=0)

        #: At each coarse node, a bound on the log of the greatest share that it ever has.
        self._log_share = np.full(inside.shape, self._NOTHING)
        log_share = np.full(inside.shape, np.nan)
        for _, log_weight in _follow(flow, start, z[:, inside], times, steps):
            log_share[inside] = log_weight - _log_sum(log_weight)
            self._log_share = np.fmax(self._log_share, log_share + _rise_between(log_share))

        ascending = np.sort(self._log_share[inside])
        lightest = np.searchsorted(np.logaddexp.accumulate(ascending), math.log(left_out))
        self._least = ascending[lightest]
        held = places[:, self._log_share >= self._least]
        self._box = held.min(axis=1) - _COARSE_SPACING, held.max(axis=1) + _COARSE_SPACING

    def nodes(self, spacing: float) -> tuple[Array, Array]:
        """The log-ratios of a grid's nodes within the region, and which of them are on its rim."""
        places = _lattice(*self._box, spacing).reshape(2, -1)
        indices = (places - self._origin[:, None]) / _COARSE_SPACING
        log_share = map_coordinates(self._log_share, indices, order=1, cval=self._NOTHING)
        inside = log_share >= self._least
        return _BASIS @ places[:, inside], log_share[inside] < self._least + 2


def _rise_between(values: Array) -> Array:
    """How far a function may rise above the linear interpolant, near each node.

    A parabola rises by an eighth of its second difference, and a sharp crest by half.
    """
    bend = np.zeros(values.shape)
    bend[1:-1] += np.fmax(-np.diff(values, 2, axis=0), 0)
    bend[:, 1:-1] += np.fmax(-np.diff(values, 2, axis=1), 0)
    return maximum_filter(bend, size=3) / 2
