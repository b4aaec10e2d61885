"""A sweep of simplex.race over λ against one call of simplex.solve, for protocells."""

import statistics
import time
from collections.abc import Callable

import numpy as np

from benchmarks.simplex import LAM, RATES, division
from mls_lib import simplex

STRENGTHS = np.linspace(0, 100, 501)


def protocells() -> simplex.Rates:
    """A new model each time, so that every sweep pays for finding the equilibria."""
    return simplex.Rates(lambda _: RATES, division)


def sweep() -> list[float]:
    model = protocells()
    return [simplex.race(model, lam).payoff for lam in STRENGTHS]


def one_solve() -> float:
    return float(simplex.solve(protocells(), LAM, [50]).mean_payoff()[0])


def cpu_seconds(task: Callable[[], object]) -> float:
    began = time.process_time()
    task()
    return time.process_time() - began


def report() -> None:
    print(f"The race: {len(STRENGTHS)} values of λ against one solve to t = 50")
    racing, solving = (
        statistics.median(cpu_seconds(task) for _ in range(3)) for task in (sweep, one_solve)
    )
    gap = abs(simplex.race(protocells(), LAM).payoff - one_solve())
    print(f"  the sweep: {racing:.3f} s of CPU time; one solve: {solving:.2f} s")
    print(f"  ratio {racing / solving:.3f}; at λ = {LAM} their payoffs differ by {gap:.1e}")


if __name__ == "__main__":
    report()
