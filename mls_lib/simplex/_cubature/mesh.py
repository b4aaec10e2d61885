"""The adaptive mesh, for weights that span thousands of orders of magnitude.

Each line is cut into panels of its own. A thin curved ridge therefore costs each line a few more
panels for every digit of its thinness, where square cells would cost ten times as many. It costs
less still if the caller can say where the ridge is: the line is then magnified around it.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace
from itertools import pairwise
from typing import Self

import numpy as np

from ..._checks import Array
from . import lobatto

_BATCH = 256  # panels sampled at once, so that their arrays stay in the processor's cache
_NARROWEST = 2e-12  # of a panel or strip, relative to its place; rounding rules below that


@dataclass(frozen=True)
class NodeValues:
    """One case at the nodes of some panels."""

    log_weight: Array  #: Shape (panels, nodes).
    values: Array  #: The functions to average, with shape (functions, panels, nodes).
    checked: int  #: How many of the first functions must meet the tolerance.
    log_hidden: Array  #: For each panel, a mean weight that may lie unseen between its nodes.


#: Gives each case from the nodes' two coordinates and the log of a factor in all their weights.
Integrand = Callable[[Array, Array, Array], Iterable[NodeValues]]


@dataclass(frozen=True)
class Ridge:
    """A thin feature where it crosses a line."""

    along: float
    width: float


#: Gives the ridges on each of some lines, from their coordinates across.
Ridges = Callable[[Array], list[list[Ridge]]]


@dataclass(frozen=True)
class Estimate:
    """The integrals, with one row for each case."""

    log_mass: Array
    means: Array
    error: Array  #: Of the checked means, and of the mass relative to itself.


@dataclass(frozen=True)
class Allowance:
    """The most panels that a mesh may sample in all its refinements, and hold at once."""

    sampled: float
    held: float


@dataclass(frozen=True)
class _Table:
    """Columns of equal length."""

    def __getitem__(self, rows: Array | slice) -> Self:
        return type(self)(*(getattr(self, column.name)[rows] for column in fields(self)))

    @classmethod
    def join(cls, tables: list[Self]) -> Self:
        names = [column.name for column in fields(cls)]
        return cls(*(np.concatenate([getattr(table, name) for table in tables]) for name in names))


@dataclass(frozen=True)
class _LinePanels(_Table):
    """Panels from u = low to u = high, at the places anchor + asinh(zoom · sinh u) on their lines.

    That is a logarithmic scale between the distances zoom and 1 from the anchor, and an even one
    elsewhere.
    """

    line: Array  # the strip's index times the size of the rule, plus the line's place in the strip
    low: Array
    high: Array
    anchor: Array
    zoom: Array

    def places(self, fractions: Array) -> tuple[Array, Array]:
        """The places at these fractions of each panel, and the log of their slope in u."""
        u = self.low[:, None] + (self.high - self.low)[:, None] * fractions
        near = np.clip(u, -100, 100)  # beyond this the map is a shift, and sinh would overflow
        zoom = self.zoom[:, None]
        offset = np.arcsinh(zoom * np.sinh(near))
        log_slope = np.log(zoom * np.cosh(near) / np.cosh(offset))
        return self.anchor[:, None] + offset + (u - near), log_slope


def _magnified(offset: Array, zoom: float) -> Array:
    """The u of places at these offsets from an anchor."""
    near = np.clip(offset, -50, 50)
    return np.arcsinh(np.sinh(near) / zoom) + (offset - near)


def _cut_line(line: int, cuts: Array, ridges: list[Ridge]) -> _LinePanels:
    """A line's first panels. Each ridge anchors the part of the line that is nearest to it."""
    inside = [ridge for ridge in ridges if cuts[0] < ridge.along < cuts[-1]]
    ridges = sorted(inside, key=lambda ridge: ridge.along) or [Ridge(0.0, 1.0)]
    borders = [(left.along + right.along) / 2 for left, right in pairwise(ridges)]
    pieces = []
    for ridge, ends in zip(ridges, pairwise([cuts[0], *borders, cuts[-1]]), strict=True):
        low, high = _magnified(np.array(ends) - ridge.along, ridge.width)
        inner = _magnified(cuts - ridge.along, ridge.width)
        if inside:
            depth = -np.log(ridge.width)
            inner = np.array([*inner[np.abs(inner) > depth + 1], -depth, -1.5, 1.5, depth])
        edges = np.unique([low, *inner[(inner > low) & (inner < high)], high])
        same = np.ones(len(edges) - 1, dtype=int)
        pieces.append(
            _LinePanels(line * same, edges[:-1], edges[1:], ridge.along * same, ridge.width * same)
        )
    return _LinePanels.join(pieces)


@dataclass(frozen=True)
class _Integrals(_Table):
    """The integrals over some panels, lines or strips, with shape (parts, cases, ...)."""

    log_mass: Array
    means: Array
    log_error: Array

    def pooled(self, starts: Array) -> "_Integrals":
        """The sums over the runs of rows that begin at ``starts``."""
        lengths = np.diff(starts, append=len(self.log_mass))
        log_mass = _log_sums(self.log_mass, starts, lengths)
        shares = np.exp(self.log_mass - np.repeat(log_mass, lengths, axis=0))
        means = np.add.reduceat(shares[..., None] * self.means, starts)
        return _Integrals(log_mass, means, _log_sums(self.log_error, starts, lengths))


def _log_sums(logs: Array, starts: Array, lengths: Array) -> Array:
    top = np.maximum.reduceat(logs, starts)
    scaled = np.exp(logs - np.repeat(top, lengths, axis=0))
    return top + np.log(np.add.reduceat(scaled, starts))


def _apply_rule(sample: NodeValues, log_width: Array) -> _Integrals:
    top = sample.log_weight.max(axis=-1)
    weight = np.exp(np.maximum(sample.log_weight - top[..., None], -200))
    weighted = weight * sample.values
    mass = weight @ lobatto.WEIGHTS
    means = np.moveaxis(weighted @ lobatto.WEIGHTS / mass, 0, -1)

    error = lobatto.error(weight) + lobatto.error(weighted[: sample.checked]).max(axis=0)
    log_unseen = np.maximum(lobatto.unseen_peak(sample.log_weight), sample.log_hidden)
    log_error = np.maximum(top + np.log(error + 1e-300), log_unseen)
    return _Integrals(top + np.log(mass) + log_width, means, log_error + log_width)


def _lines_of(strips: Array) -> Array:
    return (strips[:, None] * lobatto.SIZE + np.arange(lobatto.SIZE)).ravel()


def _coarse_cuts(panels: _LinePanels, first_cuts: Array) -> Array:
    """A line's cuts, without those around thin features, which lie elsewhere on the next line."""
    wide = panels[panels.high - panels.low > 1.5]
    return np.unique([*first_cuts, *wide.low, *wide.high])


def _divisible(low: Array, high: Array) -> Array:
    return high - low > _NARROWEST * np.maximum(1, np.abs(low))


class Mesh:
    """Strips between the cuts ``across``, whose lines all start with the cuts ``along``."""

    def __init__(self, across: Array, along: Array, ridges: Ridges) -> None:
        self._along = along
        self._ridges = ridges
        self._low = across[:-1]
        self._high = across[1:]
        self._panels = self._first_panels(np.arange(len(self._low)))
        self._checked = 0
        self.sampled = 0  #: Panels, in all refinements so far.

    def __len__(self) -> int:
        return len(self._panels.line)

    def _across(self, line: Array) -> Array:
        strip, place = np.divmod(line, lobatto.SIZE)
        return self._low[strip] + (self._high - self._low)[strip] * lobatto.NODES[place]

    def _first_panels(self, strips: Array, old_lines: Array | None = None) -> _LinePanels:
        """The panels of new strips. A line without ridges copies the nearest such old line."""
        lines = _lines_of(strips)
        places = self._across(lines)
        panels = []
        for line, place, ridges in zip(lines, places, self._ridges(places), strict=True):
            if not ridges and old_lines is not None:
                nearest = old_lines[np.abs(self._across(old_lines) - place).argmin()]
                start, stop = np.searchsorted(self._panels.line, [nearest, nearest + 1])
                model = self._panels[start:stop]
                if (model.zoom == 1).all() and not model.anchor.any():
                    panels.append(_cut_line(line, _coarse_cuts(model, self._along), []))
                    continue
            panels.append(_cut_line(line, self._along, ridges))
        return _LinePanels.join(panels)

    def _integrate(self, integrand: Integrand, panels: _LinePanels) -> _Integrals:
        batches = []
        for start in range(0, len(panels.line), _BATCH):
            batch = panels[start : start + _BATCH]
            along, log_slope = batch.places(lobatto.NODES)
            across = np.broadcast_to(self._across(batch.line)[:, None], along.shape)
            cases = []
            for sample in integrand(across, along, log_slope):
                self._checked = sample.checked
                cases.append(_apply_rule(sample, np.log(batch.high - batch.low)))
            batches.append(
                _Integrals(
                    log_mass=np.stack([case.log_mass for case in cases], axis=1),
                    means=np.stack([case.means for case in cases], axis=1),
                    log_error=np.stack([case.log_error for case in cases], axis=1),
                )
            )
        return _Integrals.join(batches)

    def _strips(self, line: Array, parts: _Integrals) -> _Integrals:
        """The integrals over whole strips, with the error of the rule across their lines."""
        numbers, starts = np.unique(line, return_index=True)
        lines = parts.pooled(starts)
        strips = numbers[:: lobatto.SIZE] // lobatto.SIZE
        log_mass = lines.log_mass.reshape(len(strips), lobatto.SIZE, -1)
        means = lines.means.reshape(*log_mass.shape, -1)
        sample = NodeValues(
            log_weight=log_mass.transpose(0, 2, 1),
            values=means.transpose(3, 0, 2, 1),
            checked=self._checked,
            log_hidden=np.array(-np.inf),
        )
        return _apply_rule(sample, np.log(self._high - self._low)[strips, None])

    def _log_line_weight(self, line: Array) -> Array:
        strip, place = np.divmod(line, lobatto.SIZE)
        return np.log((self._high - self._low)[strip] * lobatto.WEIGHTS[place])[:, None]

    def estimate(self, integrand: Integrand) -> Estimate:
        """Integrate on the mesh as it stands, holding the parts of only a few panels at a time."""
        strips = []
        for strip in np.unique(self._panels.line // lobatto.SIZE):
            panels = self._panels[self._panels.line // lobatto.SIZE == strip]
            parts = self._integrate(integrand, panels)
            whole = self._strips(panels.line, parts)
            log_errors = [parts.log_error + self._log_line_weight(panels.line), whole.log_error]
            log_error = np.logaddexp.reduce(np.concatenate(log_errors), keepdims=True)
            strips.append(_Integrals(whole.log_mass, whole.means, log_error))
        total = _Integrals.join(strips).pooled(np.array([0]))
        error = np.exp(np.minimum(total.log_error - total.log_mass, 0))
        return Estimate(total.log_mass[0], total.means[0], error[0])

    def refine(self, integrand: Integrand, tolerance: float, allowance: Allowance) -> Estimate:
        """Divide until each case meets the tolerance, or no further division can help.

        It also stops when the allowance is spent, so the caller must check the estimate's error.
        """
        self.sampled += len(self)
        parts = self._integrate(integrand, self._panels)
        while True:
            panels = self._panels
            strips = self._strips(panels.line, parts)
            total = strips.pooled(np.array([0]))
            log_errors = np.concatenate(
                [parts.log_error + self._log_line_weight(panels.line), strips.log_error]
            )
            # While much weight may be unseen, judge the errors against that weight.
            log_scale = np.maximum(total.log_mass, log_errors.max(axis=0) - 3)
            errors = np.exp(log_errors - log_scale)
            estimate = Estimate(total.log_mass[0], total.means[0], errors.sum(axis=0))
            failing = estimate.error > tolerance
            if not failing.any():
                return estimate

            live = np.unique(panels.line // lobatto.SIZE)
            ends = panels.places(np.array([0, 1]))[0].T
            divisible = np.append(_divisible(*ends), _divisible(self._low, self._high)[live])
            if errors[~divisible].sum(axis=0).max() > tolerance / 2:
                return estimate
            errors[: len(self)] += self._passed_down(parts, strips, errors[len(self) :])
            worst = errors[:, failing].max(axis=1) * divisible
            kept, new = self._divide(worst, live, tolerance)
            self.sampled += len(new.line)
            if self.sampled > allowance.sampled or kept.sum() + len(new.line) > allowance.held:
                return estimate

            self._panels = _LinePanels.join([panels[kept], new])
            parts = _Integrals.join([parts[kept], self._integrate(integrand, new)])
            order = np.argsort(self._panels.line, kind="stable")
            self._panels = self._panels[order]
            parts = parts[order]

    def _passed_down(self, parts: _Integrals, strips: _Integrals, strip_errors: Array) -> Array:
        """If a peak may hide between a strip's lines, add its bound to each inexact panel's error.

        Such a panel may weigh too little to be divided for its own sake. Yet its error differs from
        line to line, which looks like a peak, and no division of the strip would end that.
        """
        line = self._panels.line
        _, starts, line_of = np.unique(line, return_index=True, return_inverse=True)
        strip_of = line_of // lobatto.SIZE
        is_inexact = parts.log_error > parts.pooled(starts).log_mass[line_of] - 1
        may_hide_peak = strips.log_error > strips.log_mass + 1
        return is_inexact * (may_hide_peak * strip_errors)[strip_of]

    def _divide(self, errors: Array, live: Array, tolerance: float) -> tuple[Array, _LinePanels]:
        """Halve the worst panels and strips. Returns which panels stay, and the new ones."""
        panels = self._panels
        strip_of = np.searchsorted(live, panels.line // lobatto.SIZE)
        # Spare whatever has the least error for its cost, up to half the tolerance in all.
        costs = np.append(np.ones(len(self)), np.bincount(strip_of))
        ranking = np.argsort(errors / costs)
        spared = np.searchsorted(np.cumsum(errors[ranking]), tolerance / 2)
        marked = np.ones(len(errors), dtype=bool)
        marked[ranking[: min(spared, len(errors) - 1)]] = False
        panel_marked, strip_marked = np.split(marked, [len(self)])
        panel_errors, strip_errors = np.split(errors, [len(self)])

        # A strip looks rough while its lines are inaccurate, so it waits for them.
        error_within = np.bincount(strip_of, panel_errors * panel_marked)
        strip_marked = strip_marked & (strip_errors > error_within)
        halved = panels[panel_marked & ~strip_marked[strip_of]]
        middle = (halved.low + halved.high) / 2
        new = [replace(halved, high=middle), replace(halved, low=middle)]
        if strip_marked.any():
            new.append(self._halve_strips(live[strip_marked]))
        return ~panel_marked & ~strip_marked[strip_of], _LinePanels.join(new)

    def _halve_strips(self, strips: Array) -> _LinePanels:
        first = len(self._low)
        low, high = self._low[strips], self._high[strips]
        middle = (low + high) / 2
        self._low = np.concatenate([self._low, low, middle])
        self._high = np.concatenate([self._high, middle, high])
        return self._first_panels(np.arange(first, len(self._low)), _lines_of(strips))
