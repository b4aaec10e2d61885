"""Steady states of a game, and the cost of ever steeper rates."""

from functools import partial

import numpy as np

import mls_lib as mls
from benchmarks.timing import cpu_seconds

GAME = mls.assortment(mls.EXAMPLES["PD"], 0.3)


def summary(name: str) -> float:
    return getattr(mls.steady_state(GAME, 10, 2), name)()


def steep(s: float) -> None:
    model = mls.Rates(lambda x: np.tanh(s * (0.5 - 2 * x) / 2), lambda x: x)
    mls.steady_state(model, 5, 2).mean()
    mls.solve(model, 5, 2, [1, 5, 50]).mean()


def report() -> None:
    print("Steady state")
    for name in ("mean", "mode", "mean_payoff"):
        print(f"  with its {name}: {1e3 * cpu_seconds(partial(summary, name), 500):.2f} ms")
    print("\nSteep rates")
    gentlest = cpu_seconds(partial(steep, 100), 20)
    for s in (100, 200, 10_000):
        taken = cpu_seconds(partial(steep, s), 20)
        print(f"  s = {s}: {1e3 * taken:.0f} ms, {taken / gentlest:.2f} of the time at s = 100")


if __name__ == "__main__":
    report()
