"""The race on the triangle, and the long-time payoff that it leaves.

The groups near an equilibrium e grow at the rate g = λG(e) − leak. The leak sums the rates at which
the flow leaves e, each times the start's exponent in that direction.

A group that stays for a time τ₁ at a saddle on the boundary loses, at a rate σ, the strategy that
its way out lacks. If that strategy invades the next saddle at the rate μ, the group stays there for
τ₂ = τ₁σ/μ at no further cost, and so on. Such a chain grows at the rate

    g = (λ Σ τᵢ G(eᵢ) − τ₁ · leak₁) / Σ τᵢ.

The greatest g wins, and the mean payoff tends to g/λ. This is a count of exponents, checked against
`solve` and not proved.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from .._checks import number
from ._initial import Share, parse
from ._orbits import Unsettled, orbit
from ._portrait import Portrait, column, named
from ._runners import Field, Runner, field_of
from .rates import Model, check_model
from .states import Race

_LEAK_ROUNDING = 1e-10  # relative; a rate is a slope, and has fewer digits than a payoff


@np.errstate(under="ignore")
def race(model: Model, lam: float, initial: Any = None) -> Race:
    """The winner of the race, and the mean payoff that it leaves in the long run.

    If many points on a line of equilibria tie, the winner is the one that best resists invasion.

    `ValueError` names what the race does not cover: a tie between separate winners, a cycle,
    or an equilibrium off the corners with a rate of 0. Round numbers make these common: about a
    fifth of games with integer payoffs from 0 to 5 are refused, mostly for ties and rates of 0.
    `solve` takes those games too.

    Parameters
    ----------
    model : simplex.Game or simplex.Rates
    lam : float
        λ ≥ 0; ``math.inf`` gives the limit, in which the greatest payoff wins, and then the least
        leak. With several stable equilibria, λ = 0 is a tie.
    initial : optional
        As for `solve`. A point mass counts as the equilibrium that it reaches, with no leak.

    Examples
    --------
    Costly punishers clear their groups of defectors, and plain cooperators inherit those groups.

    >>> from mls_lib import simplex
    >>> game = simplex.Game([[2, -1, 2], [3, 0, 1], [1.9, -1.2, 1.9]], names=("C", "D", "P"))
    >>> result = simplex.race(game, lam=1.5)
    >>> round(result.payoff, 6), [point.x for point in result.winner]
    (1.912281, [(0.0, 0.0, 1.0), (1.0, 0.0, 0.0)])
    """
    check_model(model, "model")
    lam = number("lam", lam, "[0, inf]", "race(model, lam)")
    shares = parse(initial)
    field = field_of(model)
    winner = _winner(field, shares, lam) if lam else _sole_attractor(field, shares)
    payoff = winner.payoff - (winner.leak / lam if lam else 0)
    return Race(payoff if abs(payoff) > field.rounding else 0.0, winner.stops)


@np.errstate(under="ignore")
def threshold(model: Model, initial: Any = None) -> float:
    """λ*, above which a winner that leaks first leads, so that the groups stay spread out.

    It is inf if nothing that leaks earns more than the best equilibrium that does not, and 0
    if groups leave the winner along a rate of 0. The arguments and refusals are those of `race`.

    >>> from mls_lib import simplex
    >>> threshold(simplex.Game([[2, -1, 2], [3, 0, 2.5], [2, -1.1, 2]]))
    0.25
    """
    check_model(model, "model")
    shares = parse(initial)
    field = field_of(model)
    held = [r.payoff for r in _runners(field, shares, _if_held(field)) if not r.leaks]
    rival = max(held, default=-math.inf)

    def gain_for_leak(runner: Runner) -> float:
        gain = runner.payoff - rival - field.rounding
        return gain / runner.leak if runner.leak and held else 0.0

    challengers = [
        runner
        for runner in _runners(field, shares, gain_for_leak)
        if runner.leaks and runner.payoff - rival > field.rounding
    ]
    return min((r.leak / (r.payoff - rival) for r in challengers), default=math.inf)


def _runners(field: Field, shares: list[Share], merit: Callable[[Runner], float]) -> list[Runner]:
    """A mixture's weights do not matter: any share of the start can come to lead."""
    return [runner for share in shares for runner in field.runners(share.groups, merit)]


def _if_held(field: Field) -> Callable[[Runner], float]:
    """Ranks the runners that do not leak by their payoffs, and all others below them."""
    worst = -1e13 * field.rounding - 1
    return lambda runner: worst - runner.leak if runner.leaks else runner.payoff


def _winner(field: Field, shares: list[Share], lam: float) -> Runner:
    # g/(1 + λ) ranks the runners as g does, and is finite for every λ.
    of_leak = 1 / (1 + lam)
    of_payoff = 1.0 if lam == math.inf else lam * of_leak

    def growth(runner: Runner) -> float:
        return of_payoff * runner.payoff - of_leak * runner.leak

    runners = _runners(field, shares, growth)
    best = max(runners, key=growth)
    rounding = of_payoff * field.rounding + of_leak * _LEAK_ROUNDING * best.leak
    level = growth(best) - rounding
    leaders = [r for r in runners if growth(r) + of_leak * _LEAK_ROUNDING * r.leak >= level]
    if len(leaders) == 1:
        return best
    leaders = _one_for_each_place(field.portrait, leaders)
    # Of two that earn the same, the slower leak is ahead however large λ is.
    leaders = [r for r in leaders if not any(_outlasts(o, r, field.rounding) for o in leaders)]
    if len(leaders) > 1:
        # If one leader's groups flow on to another, there is no tie: the second gets them all.
        leaders = [r for r in leaders if not _feeds(field.portrait, r, leaders)] or leaders
    if len(leaders) > 1:
        raise ValueError(
            f"model = {field.portrait.model!r} has a tie between {_listed(leaders)} at "
            f"lam = {lam:g}: the payoff tends to {best.payoff - best.leak / lam:.6g}, but who "
            "holds the groups depends on the whole of initial; use solve"
        )
    return leaders[0]


def _sole_attractor(field: Field, shares: list[Share]) -> Runner:
    """Without selection between groups, each keeps its weight and ends where the flow takes it."""
    holders = [
        runner
        for runner in _runners(field, shares, _if_held(field))
        # A corner with two rates of 0 may let groups go in one direction, and draw them in another.
        if not runner.leaks or not any(runner.stops[0].rates)
    ]
    places = _one_for_each_place(field.portrait, holders)
    if len(places) > 1 or np.ptp([runner.payoff for runner in holders]) > field.rounding:
        where = _listed(places) if len(places) > 1 else "the points of a line of equilibria"
        raise ValueError(
            f"lam must be above 0 for model = {field.portrait.model!r}, got 0: that is a tie "
            f"between {where}, whose shares depend on the whole of initial; use solve"
        )
    return places[0]


def _one_for_each_place(portrait: Portrait, runners: list[Runner]) -> list[Runner]:
    """Where several runners end at one equilibrium or line, keep the one that leaks least."""

    def ease(runner: Runner) -> tuple[int, float, float]:
        return len(runner.stops), runner.leak, sum(runner.stops[-1].rates)

    kept = []
    waiting = sorted(runners, key=ease)
    while waiting:
        kept.append(waiting[0])
        apart = ~portrait.together(waiting[0].stops[-1], [r.stops[-1] for r in waiting])
        waiting = [runner for runner, keep in zip(waiting, apart, strict=True) if keep]
    return kept


def _outlasts(runner: Runner, other: Runner, rounding: float) -> bool:
    slower = runner.leak < (1 - 2 * _LEAK_ROUNDING) * other.leak
    return slower and runner.payoff >= other.payoff - rounding


def _feeds(portrait: Portrait, runner: Runner, others: list[Runner]) -> bool:
    """Whether some of the groups that a runner leaks go on to join one of the others."""
    if not runner.leak:
        return False
    last = runner.stops[-1]
    ends = [stretch.sink for stretch in portrait.leaving(last)]
    for towards in np.array([[0.9, 0.07, 0.03], [0.03, 0.9, 0.07], [0.07, 0.03, 0.9]]):
        with suppress(Unsettled):
            ends.append(orbit(portrait, 0.9999 * column(last) + 0.0001 * towards[:, None])[1])
    # A point mass on a saddle takes no one in.
    hosts = [o.stops[-1] for o in others if o is not runner and (o.leaks or not o.stops[-1].leak)]
    return bool(hosts) and any(portrait.together(end, hosts).any() for end in ends)


def _listed(runners: list[Runner]) -> str:
    return " and ".join(" → ".join(named(e.x) for e in runner.stops) for runner in runners[:3])
