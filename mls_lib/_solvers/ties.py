"""The one rule for a tie: what differs only by the rounding of a model's rates is equal.

A game's rates are differences of its payoffs, and so carry the rounding of the largest payoff.
"""

from ..game import Game
from ..rates import Model, Side


def advantage_rounding(model: Model) -> float:
    """An advantage that is no larger than this is zero."""
    return model.accuracy.group_payoff if isinstance(model, Game) else model.accuracy.advantage


def growth_rounding(model: Model, side: Side, lam: float, exponent: float) -> float:
    """The rounding in λG − exponent · rate, at which the groups at an equilibrium grow."""
    in_rate = advantage_rounding(model)
    if not isinstance(model, Game):  # the slope of a fit has fewer digits than its values
        in_rate = min(1e-11 * max(float(side.rate), 0.0), 100 * in_rate)
    return lam * model.accuracy.group_payoff + exponent * in_rate
