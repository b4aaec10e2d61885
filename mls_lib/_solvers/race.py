"""Who wins the race that `steady` states, with its ties and its degenerate equilibria."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..rates import Model, Side, check_arrivals
from .steady_shape import Supply
from .ties import growth_rounding


class Runner(NamedTuple):
    """An equilibrium in the race."""

    side: Side
    exponent: float  # θ_e
    payoff: float  # G(e)
    leak: float  # θ_e · max(v′(e), 0)

    def growth(self, lam: float) -> float:
        return lam * self.payoff - self.leak

    def gain_over(self, rival: "Runner") -> Fraction:
        """G(e) − G(rival), exactly, because λ − λ* cancels near the threshold."""
        return Fraction(self.side.payoff) - Fraction(rival.side.payoff)

    def exact_leak(self) -> Fraction:
        return Fraction(self.exponent) * Fraction(self.side.rate)

    @property
    def flows_away(self) -> bool:
        return bool(self.side.stretch.direction) and self.side.x == self.side.stretch.source

    def flows_to(self, other: "Runner") -> bool:
        return self.flows_away and self.side.stretch.sink == other.side.x


def line_up(model: Model, theta: float) -> list[Runner]:
    """Every side of every equilibrium that can hold groups."""
    check_arrivals(model)
    runners = []
    for side in model.sides:
        exponent = theta if side.x == 1 else 1.0
        leak = exponent * max(float(side.rate), 0.0)
        if leak < math.inf:  # or else it empties at once
            runners.append(Runner(side, exponent, float(side.payoff), leak))
    return runners


def first_density(model: Model, runners: list[Runner]) -> float:
    """The λ at which a leaking equilibrium first overtakes the best one that does not leak."""
    rival = max((r for r in runners if not r.leak), key=lambda r: r.payoff)
    crossings = [math.inf]
    for r in runners:
        if r.leak and r.payoff - rival.payoff > model.accuracy.group_payoff:
            crossings.append(float(r.exact_leak() / r.gain_over(rival)))  # (2.15), (2.17)
    return min(crossings)


def find_leaders(model: Model, runners: list[Runner], lam: float) -> list[Runner]:
    """The runners with the greatest growth, to within rounding."""
    if len(runners) == 1:
        return runners
    if lam == math.inf:  # G decides, and the leak only breaks its ties
        best_payoff = max(r.payoff for r in runners)
        runners = [r for r in runners if best_payoff - r.payoff <= model.accuracy.group_payoff]
        lam = 0.0
    growths = [r.growth(lam) for r in runners]
    if not all(math.isfinite(2 * growth) for growth in growths):
        raise ValueError(
            f"lam = {lam:g} times these payoffs is beyond floating point; lam=math.inf gives the "
            "limit of large lam"
        )
    best = max(growths)
    rounding = max(growth_rounding(model, r.side, lam, r.exponent) for r in runners)
    return [r for r, growth in zip(runners, growths, strict=True) if best - growth <= rounding]


def find_winners(model: Model, runners: list[Runner], lam: float) -> list[Runner]:
    """The winning equilibrium, once for each side from which it wins."""
    if lam == 0 and not all(stretch.direction for stretch in model.stretches):
        raise _tie(model, [], lam)  # where there is no flow, all compositions keep their groups
    leaders = find_leaders(model, runners, lam)
    # At the threshold a source grows as fast as the sink that it feeds, which then gets everything.
    absorbed = {
        source.side.x
        for source in leaders
        if any(source.flows_to(sink) for sink in leaders) and not _also_attracts(source, leaders)
    }
    winners = [r for r in leaders if r.side.x not in absorbed]
    places = sorted({r.side.x for r in winners})
    if len(places) > 1:
        raise _tie(model, places, lam)
    if lam > 0:
        refuse_slow_leaks(model, winners)
    return winners


def supplies(runners: list[Runner], winners: list[Runner], lam: float) -> list[Supply]:
    """What each leaking winner gives to the stretch that flows away from it."""
    found = []
    for source in winners:
        stretch = source.side.stretch
        sink = next(r for r in runners if r.side.stretch == stretch and source.flows_to(r))
        lead = Fraction(lam) * source.gain_over(sink) - source.exact_leak()
        found.append(Supply(source.side, lam, source.exponent, float(lead)))
    return found


def _also_attracts(source: Runner, leaders: list[Runner]) -> bool:
    """Whether groups gather on the other side of an equilibrium that flows away on this one."""
    return any(other.side.x == source.side.x and not other.flows_away for other in leaders)


def _tie(model: Model, places: list[float], lam: float) -> ValueError:
    if lam == 0:
        problem = f"lam must be above 0 when the flow is {model.flow!r}, got 0"
    else:
        where = " and ".join(f"x = {x:.6g}" for x in places)
        problem = f"game = {model!r} has a tie between {where} at lam = {lam:g}"
    return ValueError(
        f"{problem}: the long-time state then depends on the whole initial density; use solve"
    )


def refuse_slow_leaks(model: Model, winners: list[Runner]) -> None:
    """Refuse a winner with v′(e) = 0 whose leavers earn enough to make up for their rarity."""
    for winner in winners:
        if winner.leak or not winner.flows_away:
            continue
        source, sink = winner.side.x, winner.side.stretch.sink
        x = source + (sink - source) * np.array([1e-3, 1e-2])
        bonus = model.group_payoff(x) - winner.payoff
        if bonus[0] <= model.accuracy.group_payoff:
            continue
        # What a group earns while its distance from e doubles; harmless if that vanishes at e.
        velocity = np.abs(x * (1 - x) * model.advantage(x))
        nearer, farther = bonus * np.abs(x - source) * velocity[::-1]
        if nearer >= farther / 2:
            raise ValueError(
                f"game = {model!r} has a degenerate equilibrium at x = {source:.6g}: the flow has "
                "no slope there, and G rises away from it, so the race does not decide; use solve"
            )
