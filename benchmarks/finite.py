"""simulate against a plain Python Gillespie loop, and against itself with more groups."""

import random
import time
from typing import Any

import mls_lib as mls

GAME = mls.EXAMPLES["PD"]
W, GROUP_RATE = 0.1, 10


def gillespie(groups: int, size: int, end: float) -> int:
    """The direct method over the size + 1 compositions. Returns the births that changed a group."""
    rng = random.Random(0)
    rates = []
    for k in range(size + 1):
        x = k / size
        C, D = GAME.R * x + GAME.S * (1 - x), GAME.T * x + GAME.P * (1 - x)
        copy = GROUP_RATE * (1 + W * (x * C + (1 - x) * D))
        rates.append((k * (1 - x) * (1 + W * C), k * (1 - x) * (1 + W * D), copy))
    totals, kinds, counts = [sum(row) for row in rates], range(size + 1), [0] * (size + 1)
    for _ in range(groups):
        counts[round(size * rng.betavariate(1, 2))] += 1
    weights = [count * total for count, total in zip(counts, totals, strict=True)]
    t, events = 0.0, 0
    while (t := t + W * rng.expovariate(sum(weights))) < end:
        (k,) = rng.choices(kinds, weights)
        draw = rng.random() * totals[k]
        if draw < rates[k][0] + rates[k][1]:
            old, new = k, k + 1 if draw < rates[k][0] else k - 1
        else:
            old, new = rng.choices(kinds, counts)[0], k
        for kind, change in ((old, -1), (new, 1)):
            counts[kind] += change
            weights[kind] = counts[kind] * totals[kind]
        events += old != new
    return events


def compiled(groups: int, size: int, end: float) -> int:
    settings: dict[str, Any] = {"w_i": W, "w_g": W, "group_rate": GROUP_RATE, "theta": 2, "seed": 0}
    return mls.simulate(
        GAME, groups=groups, size=size, times=[end], progress=False, **settings
    ).events


def report() -> None:
    print("The finite process")
    compiled(10, 10, 1)
    results = []
    for loop, groups, size, end in (
        (gillespie, 1000, 100, 1),
        (compiled, 1000, 100, 1),
        (compiled, 1000, 1000, 2),
        (compiled, 10_000, 1000, 2),
    ):
        began = time.process_time()
        events, taken = loop(groups, size, end), time.process_time() - began
        results.append((taken, events / taken))
        print(
            f"  {loop.__name__}, {groups:,} groups of {size:,} to t = {end}: "
            f"{taken:.3f} s, {events / taken:.2e} events/s"
        )
    print(f"  events per second: {results[1][1] / results[0][1]:.0f} times plain Python")
    print(f"  ten times the groups: {results[3][0] / results[2][0]:.1f} times as long")


if __name__ == "__main__":
    report()
