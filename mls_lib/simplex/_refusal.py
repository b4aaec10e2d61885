"""What to say when a time is out of reach, with a time that is not."""

import math

import numpy as np

from .._checks import Array
from ._flow import Flow
from ._initial import Share
from ._moments import Effort, OutOfReach, integrate

_ALLOWANCE = 7e7  # evaluations of the model in all the trials: about two seconds
_LEAST_ALLOWANCE = 2e7  # for each trial, while none has succeeded
_MOST_TRIALS = 8
_COST_EXPONENT = 2.2  # the cost grows no faster than about this power of the time


def refusal(flow: Flow, shares: list[Share], times: Array) -> str:
    """The message of the error for these distinct sorted times."""
    problem = (
        f"times includes {times[-1]:g}, which with lam = {flow.lam:g} and this model and start is "
        "too long for an accuracy of 1e-6. For the long run use simplex.race"
    )
    # With functions of one composition, the trials would take many minutes.
    if not flow.model._takes_arrays:  # noqa: SLF001
        return f"{problem}, or else ask for a shorter time"
    if reached := _longest_in_trials(flow, shares, times):
        return (
            f"{problem}. Given longer, solve may go further, but in a quick trial it can reach "
            f"t = {reached:g}"
        )
    return (
        f"an accuracy of 1e-6 cannot be reached at t = {times[-1]:g}, or at far earlier times, "
        f"with lam = {flow.lam:g}; the rates must be smooth, and initial not too narrow or too wide"
    )


def _longest_in_trials(flow: Flow, shares: list[Share], times: Array) -> float:
    """The longest time that some quick trials solve with room to spare, or 0."""
    # Earlier times add to the work, so each trial has a few, spread as those asked for are.
    pattern = times[:: -math.ceil(len(times) / 8)][::-1] / (times[-1] or 1)
    reached, refused = 0.0, float(times[-1])
    # Start from a time by which the flow and the weights have changed by a manageable amount.
    pace = max(flow.speed / 30, flow.lam * flow.payoff_range / 1e6)
    t = min(0.6 * refused, 1 / pace if pace else math.inf)
    left = _ALLOWANCE
    for _ in range(_MOST_TRIALS):
        t = float(f"{t:.2g}")
        if not 1.1 * reached < t < refused or (reached and left <= 0):
            break
        before = flow.evaluations
        allowed = left if reached else max(left, _LEAST_ALLOWANCE)
        succeeded = _is_within_reach(flow, shares, np.unique(t * pattern), allowed)
        cost = flow.evaluations - before
        left -= cost
        if succeeded:
            reached = t
            affordable = (0.8 * max(left, 0) / cost) ** (1 / _COST_EXPONENT)
            t = min(t * affordable, 0.85 * refused)
        else:
            refused = t
            t = math.sqrt(reached * refused) if reached else t / 8
    return reached


def _is_within_reach(flow: Flow, shares: list[Share], times: Array, evaluations: float) -> bool:
    strict = Effort(
        mesh_error=2e-7, on_grids=evaluations / 2, on_mesh=evaluations, integrals=50_000
    )
    try:
        integrate(flow, shares, times, strict)
    except OutOfReach:
        return False
    return True
