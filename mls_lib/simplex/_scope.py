"""What the race does not cover. Each check refuses one such feature of a flow, by name."""

from itertools import combinations

import numpy as np
from scipy.sparse.csgraph import connected_components

from .._checks import Array
from ._equilibria import ALONG_EDGE
from ._orbits import OnSeparatrix, Unsettled, destinations, orbit
from ._portrait import Portrait, column, is_corner, is_saddle, named
from .states import Equilibrium

_FLAT = 1e-6  # a rate this small, beside the payoffs' differences, may be a root's error


def check_equilibria(portrait: Portrait) -> None:
    """Refuse a model whose equilibria are not all known, with their rates."""
    if np.abs(portrait.search.gaps).max() <= portrait.search.noise:
        raise portrait.refusal("is neutral: every composition is an equilibrium")
    for point in portrait.points:
        if not point.isolated:
            raise portrait.refusal(
                f"has a degenerate equilibrium, or a curve of equilibria, at {named(point.x)}"
            )
    if not portrait.model.linear:
        _refuse_touching(portrait)
        for point in portrait.points:
            _refuse_rough(portrait, point)


def check_orbits(portrait: Portrait) -> None:
    """Refuse a flow in which a group can linger in any way that no runner stands for."""
    least = 0 if portrait.model.linear else _FLAT * np.abs(portrait.search.gaps).max()
    for point in portrait.points:
        flat = np.abs(point.rates) <= least
        if flat.all() and min(point.x) > 0:
            raise portrait.refusal(f"has a centre, which groups cycle around, at {named(point.x)}")
        # At a corner a slow direction is an edge, whose flow is known.
        if flat.any() and not is_corner(point) and not portrait.on_a_line(point):
            raise portrait.refusal(
                f"has a degenerate equilibrium, with a rate of 0, at {named(point.x)}"
            )
    whole_edges = [s for s in portrait.stretches if is_corner(s.source) and is_corner(s.sink)]
    if len({stretch.source for stretch in whole_edges}) == 3:
        raise portrait.refusal("has a cycle of saddles around its boundary")
    # A matrix game has no limit cycle, and joins saddles across the inside only around a centre.
    if not portrait.model.linear:
        try:
            _refuse_limit_cycles(portrait, _saddles_outlets(portrait))
        except Unsettled:
            raise portrait.refusal(
                "may have a limit cycle: an orbit was not seen to reach an equilibrium"
            ) from None


def _refuse_touching(portrait: Portrait) -> None:
    """The search along an edge goes by changes of sign, and misses a root that has none."""
    for first, second in combinations(range(3), 2):
        if any(line.absent == 3 - first - second for line in portrait.lines):
            continue
        x = np.zeros((3, len(ALONG_EDGE)))
        x[[first, second]] = ALONG_EDGE, 1 - ALONG_EDGE
        payoffs = portrait.search.payoffs(x)
        advantage = payoffs[first] - payoffs[second]
        advantage[np.abs(advantage) <= portrait.search.noise] = 0
        padded = np.pad(advantage, 1, mode="edge")
        before, here, after = padded[:-4], padded[2:-2], padded[4:]
        least_beside = np.minimum(np.abs(before), np.abs(after))
        touches = (np.sign(before) * np.sign(after) >= 0) & (2 * np.abs(here) <= least_beside)
        if touches.any():
            raise portrait.refusal(
                "has a degenerate equilibrium, or two too close to tell apart, near "
                f"{named(x[:, 1 + touches.argmax()])}"
            )


def _refuse_rough(portrait: Portrait, point: Equilibrium) -> None:
    """A point's payoffs and rates must be those of the groups beside it."""
    x = column(point)
    towards = np.column_stack([np.eye(3), np.full(3, 1 / 3)]) - x

    def values(distance: float, directions: Array = towards) -> Array:
        payoffs, group_payoff = portrait.model.fitness(x + distance * directions)
        return np.vstack([payoffs[:2] - payoffs[2], group_payoff])

    here, near, far = values(0), values(1e-8), values(1e-4)
    # A root such as √x changes ever less on the way in. A jump makes its whole change at the end.
    visible = 1e-4 * np.abs(values(1) - here).max(axis=1, keepdims=True) + portrait.search.noise
    if (np.abs(near - here) > np.maximum(np.abs(far - near), visible)).any():
        raise portrait.refusal(
            f"has rates that jump at the equilibrium {named(point.x)}, as a guard such as "
            "x + 1e-12 can make them"
        )
    if not is_corner(point):
        both_ways = (np.eye(3) - x)[:, x[:, 0] > 0]
        step = 1e-5 * x[x > 0].min()
        ahead, behind = (values(s, both_ways)[:2] - here[:2, :1] for s in (step, -step))
        if np.abs(ahead + behind).max() > 0.01 * np.abs(ahead).max() + portrait.search.noise:
            raise portrait.refusal(f"has payoffs with a kink at the equilibrium {named(point.x)}")


def _saddles_outlets(portrait: Portrait) -> list[tuple[Equilibrium, Equilibrium]]:
    """Each saddle whose groups leave across the inside, with each place where they end."""
    outlets = []
    for saddle in portrait.points:
        if not is_saddle(saddle) or portrait.leaving(saddle):
            continue
        for start in _around(saddle, 1e-9):
            visited, end = orbit(portrait, start)
            clear = visited[:, np.abs(visited - column(saddle)).max(axis=0) > 1e-3]
            try:
                destinations(portrait, clear[:, clear.min(axis=0) > 0][:, ::3])
            except OnSeparatrix:
                raise portrait.refusal(
                    f"has a connection between saddles across the inside, from {named(saddle.x)}"
                ) from None
            outlets.append((saddle, end))
    return outlets


def _refuse_limit_cycles(portrait: Portrait, links: list[tuple[Equilibrium, Equilibrium]]) -> None:
    """A cycle would surround a source or a sink, so no orbits could join that to the boundary."""
    inside = [point for point in portrait.points if min(point.x) > 0]
    for point in inside:
        if not is_saddle(point):
            starts = _around(point, 1e-3)
            links = links + [(point, orbit(portrait, x, point.stable)[1]) for x in starts]
    # The last row stands for the boundary, and for the lines of equilibria, which reach it.
    joined = np.zeros((len(inside) + 1, len(inside) + 1))
    for link in links:
        joined[tuple(inside.index(point) if point in inside else -1 for point in link)] = 1
    _, parts = connected_components(joined, directed=False)
    for point, part in zip(inside, parts, strict=False):
        if part != parts[-1]:
            raise portrait.refusal(f"may have a limit cycle around {named(point.x)}")


def _around(point: Equilibrium, distance: float) -> list[Array]:
    """Compositions inside the triangle, on every side of a point that is no corner."""
    x = column(point)
    # Uneven directions, since a symmetric model has its separatrices on the even ones.
    directions = np.array([[0.8, 0.13, 0.07], [0.07, 0.8, 0.13], [0.13, 0.07, 0.8]])
    if not x.all():
        return [x + distance * (directions[0][:, None] - x)]
    return [(y := x * np.exp(distance * d[:, None])) / y.sum() for d in directions]
