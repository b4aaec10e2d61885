"""A sweep of simplex.race over λ against one call of simplex.solve, for protocells."""

import numpy as np

from benchmarks.simplex import LAM, RATES, division
from benchmarks.timing import cpu_seconds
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


def report() -> None:
    print(f"The race: {len(STRENGTHS)} values of λ against one solve to t = 50")
    racing, solving = cpu_seconds(sweep, 5), cpu_seconds(one_solve, 5)
    gap = abs(simplex.race(protocells(), LAM).payoff - one_solve())
    print(f"  the sweep: {racing:.3f} s of CPU time; one solve: {solving:.2f} s")
    print(f"  ratio {racing / solving:.3f}; at λ = {LAM} their payoffs differ by {gap:.1e}")


if __name__ == "__main__":
    report()
