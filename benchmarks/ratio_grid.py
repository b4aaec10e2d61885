"""The plain way to solve the PDE: follow an even grid of log-ratios with solve_ivp."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp

from benchmarks.timing import cheapest


class Problem(NamedTuple):
    """Any number of strategies, from a Dirichlet density."""

    fitness: Callable[[NDArray], tuple[NDArray, NDArray]]  #: From compositions to π and G.
    lam: float
    t: float
    exponents: tuple[float, ...]


def _composition(z: NDArray) -> NDArray:
    logs = np.vstack([z, np.zeros(z.shape[1])])
    numbers = np.exp(logs - logs.max(axis=0))
    return numbers / numbers.sum(axis=0)


def means(problem: Problem, spacing: float, tolerance: float, margin: float) -> NDArray:
    """The mean composition, and then the mean payoff.

    The grid covers each start from which the flow could reach an even mix, and a margin around.
    """
    fitness, lam, t, exponents = problem
    count = len(exponents)

    def change(_: float, state: NDArray) -> NDArray:
        payoffs, group_payoff = fitness(_composition(state.reshape(count, -1)[:-1]))
        return np.append(payoffs[:-1] - payoffs[-1], group_payoff)

    at_corners = fitness(np.eye(count))[0]
    travel = t * (at_corners[:-1] - at_corners[-1])
    axes = [np.arange(-margin - max(*row, 0), margin - min(*row, 0), spacing) for row in travel]
    z = np.array([axis.ravel() for axis in np.meshgrid(*axes)])
    start = np.append(z, np.zeros(z.shape[1]))
    run = solve_ivp(change, (0, t), start, "DOP853", [t], rtol=tolerance, atol=tolerance)
    end = run.y.reshape(count, -1)

    log_weight = np.array(exponents) @ np.log(_composition(z)) + lam * end[-1]
    x = _composition(end[:-1])
    return np.average([*x, fitness(x)[1]], axis=1, weights=np.exp(log_weight - log_weight.max()))


def tuned(problem: Problem, truth: NDArray, target: float) -> tuple[float, Callable[[], NDArray]]:
    """The cheapest grid whose error is within the target: that error, and the call.

    ``truth`` holds the first of the `means`, or all of them.
    """

    def error(*settings: float) -> float:
        return float(np.abs(means(problem, *settings)[: len(truth)] - truth).max())

    digits = -np.log10(target)
    spacings = (12 / (digits + 6) * 0.92 ** np.arange(16)).tolist()
    tolerances = (target * 10.0 ** np.arange(3, -2, -1)).clip(1e-13).tolist()
    margins = (-np.log(target) + np.arange(-2, 7, 2)).tolist()
    settings = cheapest(error, target, [spacings, tolerances, margins])
    return error(*settings), partial(means, problem, *settings)
