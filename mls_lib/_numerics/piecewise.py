"""A function on [0, 1] in pieces, whose signs, summits and one-sided limits can be read off."""

import dataclasses
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import groupby, pairwise
from statistics import median
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from .._checks import Array
from .chebyshev import Series
from .places import blur, simplest
from .power_law import PowerLaw

Piece = Series | PowerLaw


class Stretch(NamedTuple):
    """An interval on which a function keeps one sign: the ``direction`` +1, −1 or 0."""

    low: float
    high: float
    direction: int

    @property
    def source(self) -> float:
        """The end that a flow with this direction leaves."""
        return self.high if self.direction < 0 else self.low

    @property
    def sink(self) -> float:
        """The end that it approaches."""
        return self.low if self.direction < 0 else self.high


class Point(NamedTuple):
    x: float
    value: float


class _Probe(NamedTuple):
    x: float
    sign: int  # 0 if the value is only noise
    piece: Piece


def _root(before: _Probe, touches: list[_Probe], after: _Probe) -> float:
    """The root between two clear values, given the probes between them that were only noise."""
    piece = before.piece
    centre = median(touch.x for touch in touches) if touches else after.x
    crosses_smoothly = piece is after.piece and before.sign != after.sign
    if crosses_smoothly and (not touches or piece.clear_slope(centre)):
        root = float(brentq(piece, before.x, after.x, xtol=1e-16 * piece.width))
        return simplest(root, blur(root) / 4)
    # This is a multiple root, a root at a break, or a jump across zero.
    return simplest(centre, (touches[-1].x - touches[0].x) / 2 if touches else 0.0)


class Piecewise:
    """Pieces that cover [0, 1], each holding its lower end.

    ``at_ends`` gives the values at exactly 0 and 1, which need not be the limits there.
    ``solver_error`` is the size of any tiny jumps in the function that the pieces smooth over.
    """

    solver_error = 0.0

    def __init__(
        self, pieces: Sequence[Piece], at_ends: Sequence[Point] = (), solver_error: float = 0.0
    ) -> None:
        self.solver_error = solver_error
        self.pieces = tuple(pieces)
        self.at_ends = tuple(at_ends)
        self.breaks = [piece.low for piece in self.pieces[1:]]
        # An average, since a sliver beside a singularity is far noisier than the rest.
        self.noise = sum(piece.noise * piece.width for piece in self.pieces)

    @property
    def rounding(self) -> float:
        """The noise that the library answers for; a solver's tolerance is its user's choice."""
        return max(self.noise - 1000 * self.solver_error, 0.0)

    def as_dict(self) -> dict[str, Any]:
        """Its numbers alone, for a pickle."""
        pieces = [dataclasses.asdict(piece) for piece in self.pieces]
        at_ends = [tuple(end) for end in self.at_ends]
        return {"pieces": pieces, "at_ends": at_ends, "solver_error": self.solver_error}

    @classmethod
    def from_dict(cls, numbers: dict[str, Any]) -> "Piecewise":
        pieces = [Series(**p) if "coef" in p else PowerLaw(**p) for p in numbers["pieces"]]
        return cls(pieces, [Point(*end) for end in numbers["at_ends"]], numbers["solver_error"])

    def _by_piece(self, x: Any, method: Callable[[Piece, Any], Any]) -> Any:
        if not self.breaks:
            return method(self.pieces[0], x)
        if np.ndim(x) == 0:
            return method(self.pieces[bisect_right(self.breaks, x)], x)
        flat = np.ravel(x)
        owners = np.searchsorted(self.breaks, flat, side="right")
        order = owners.argsort(kind="stable")
        present, firsts = np.unique(owners[order], return_index=True)
        values = np.empty(flat.shape)
        for owner, members in zip(present, np.split(order, firsts[1:]), strict=False):
            values[members] = method(self.pieces[owner], flat[members])
        return values.reshape(np.shape(x))

    def __call__(self, x: Any) -> Any:
        values = self._by_piece(x, lambda piece, here: piece(here))
        for end in self.at_ends:
            values = np.where(x == end.x, end.value, values)[()]
        return values

    def slope(self, x: Any) -> Any:
        return self._by_piece(x, lambda piece, here: piece.slope(here))

    def seen_from(self, point: float, towards: float) -> "View":
        """The function on the side of ``point`` on which ``towards`` lies."""
        direction = 1 if towards > point else -1
        piece = self.pieces[bisect_right(self.breaks, point + direction * blur(point))]
        return View(self, piece, point, direction)

    @cached_property
    def variation(self) -> float:
        """Roughly half the range of the values; 0 for a constant."""
        local = max(piece.variation for piece in self.pieces)
        if not self.breaks:
            return local
        centres = [float(piece(piece.low + piece.width / 2)) for piece in self.pieces]
        return max(local, (max(centres) - min(centres)) / 2)

    @cached_property
    def _turning_points(self) -> list[list[float]]:
        return [piece.turning_points() for piece in self.pieces]

    def interior_extremes(self) -> list[float]:
        """The values at which the function turns, inside (0, 1)."""
        if not self.breaks and not self._turning_points[0]:
            return []
        values = [
            float(piece(x))
            for piece, turns in zip(self.pieces, self._turning_points, strict=True)
            for x in (piece.low, *turns, piece.high)
        ]
        distinct = values[:1]
        for value in values[1:]:
            if abs(value - distinct[-1]) > self.noise:
                distinct.append(value)
        triples = zip(distinct, distinct[1:], distinct[2:], strict=False)
        return [here for before, here, after in triples if (here > before) == (here > after)]

    def _local_maxima(self, low: float, high: float) -> Iterator[Point]:
        """Every point of [low, high] that may be a maximum, with the limit from its own piece."""
        for piece, turns in zip(self.pieces, self._turning_points, strict=True):
            left, right = max(piece.low, low), min(piece.high, high)
            if left >= right:
                continue
            # An end from which the values rise is no maximum, however little they rise.
            ends = [left] if piece.clear_slope(left) <= 0 else []
            ends += [right] if piece.clear_slope(right) >= 0 else []
            inside = [x for x in turns if left < x < right]
            inside = [x for x in inside if all(abs(x - end) > 1e-9 for end in ends)]
            yield from (Point(x, float(piece(x))) for x in ends + inside or (left, right))

    def summits(self, low: float = 0.0, high: float = 1.0) -> list[Point]:
        """The highest points of [low, high], from left to right; a plateau gives both its ends."""
        candidates = sorted(self._local_maxima(low, high))
        best = max(point.value for point in candidates)
        highest = [point for point in candidates if point.value >= best - self.noise]
        apart = [first for first, second in pairwise(highest) if second.x - first.x > 1e-9]
        return [*apart, highest[-1]]

    def _probes(self, indices: list[int]) -> Iterator[_Probe]:
        # Double and triple roots are found precisely, as extrema and inflections.
        for index in indices:
            piece = self.pieces[index]
            places = {piece.low, *self._turning_points[index], *piece.inflections(), piece.high}
            for x in sorted(places):
                value = piece(x)
                yield _Probe(x, int(np.sign(value)) if abs(value) > piece.noise else 0, piece)

    def _signed_stretches(self, indices: list[int]) -> Iterator[Stretch]:
        """Cut a run of neighbouring pieces at its roots, and at its jumps across zero."""
        probes = list(self._probes(indices))
        clear = [i for i, probe in enumerate(probes) if probe.sign]
        start = probes[0].x
        for i, j in pairwise(clear):
            before, touches, after = probes[i], probes[i + 1 : j], probes[j]
            if not touches and before.sign == after.sign:
                continue
            root = _root(before, touches, after)
            if start < root < probes[-1].x:
                yield Stretch(start, root, before.sign)
                start = root
        yield Stretch(start, probes[-1].x, probes[clear[-1]].sign if clear else 0)

    def _is_noise(self, x: float) -> bool:
        return bool(abs(self(x)) <= 10 * self.noise)

    def _is_sliver(self, stretch: Stretch) -> bool:
        """Whether its two ends are one root, which neighbouring pieces place differently."""
        narrow = 0 < stretch.low and stretch.high < min(stretch.low + 1e-8, 1)
        return narrow and self._is_noise((stretch.low + stretch.high) / 2)

    def _anchored(self, root: float, anchors: Sequence[float]) -> float:
        nearest = min(anchors, key=lambda anchor: abs(anchor - root), default=root)
        is_a_root_too = abs(nearest - root) < 1e-8 * root and self._is_noise(nearest)
        return nearest if is_a_root_too else root

    def stretches(self, anchors: Sequence[float] = ()) -> tuple[Stretch, ...]:
        """The longest intervals on which the function is positive, negative or zero.

        A root that cannot be told from one of the ``anchors`` is put there.
        """

        def vanishes(index: int) -> bool:
            piece = self.pieces[index]
            return piece.is_constant and piece(piece.low) == 0

        found: list[Stretch] = []
        for _, run in groupby(range(len(self.pieces)), key=vanishes):
            for stretch in self._signed_stretches(list(run)):
                if found and found[-1].direction == stretch.direction == 0:
                    stretch = Stretch(found.pop().low, stretch.high, 0)
                if not self._is_sliver(stretch):
                    found.append(stretch)
        roots = [self._anchored(stretch.high, anchors) for stretch in found[:-1]]
        ends = pairwise([0.0, *roots, 1.0])
        return tuple(Stretch(*pair, each.direction) for pair, each in zip(ends, found, strict=True))


class View:
    """A function on one side of a point, as its limit there and its change with distance."""

    def __init__(self, curve: Piecewise, piece: Piece, point: float, direction: int) -> None:
        self.curve = curve
        self.piece = piece
        self.direction = direction
        edge = piece.low if direction > 0 else piece.high
        self.point = edge if abs(edge - point) <= blur(point) else point
        limit = float(piece(self.point))
        self.limit = limit if abs(limit) > piece.noise else 0.0

    @property
    def slope(self) -> float:
        """df/dx at the point: exactly 0 if it is only noise, and infinite for a root like √x."""
        return self.piece.clear_slope(self.point)

    @property
    def power(self) -> float:
        """The change is at most of the order of this power of the distance."""
        return self.piece.power_at(self.point)

    def change(self, distance: Array) -> Array:
        """The function less its limit, without cancellation near the point."""
        offset = self.direction * distance
        if not self.curve.breaks:
            return self.piece.change(self.point, offset)
        x = self.point + offset
        near = (x >= self.piece.low) & (x <= self.piece.high)
        values = np.empty(distance.shape)
        values[near] = self.piece.change(self.point, offset[near])
        values[~near] = self.curve(x[~near]) - self.limit
        return values
