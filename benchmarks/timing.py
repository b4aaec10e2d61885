"""How the benchmarks measure time, and how they set a rival to a given error."""

import statistics
import time
import timeit
from collections.abc import Callable, Sequence


def seconds(task: Callable[[], object], repeat: int) -> float:
    """The median time of a call, by the clock: for work that other processes do."""
    return statistics.median(timeit.repeat(task, number=1, repeat=repeat))


def cpu_seconds(task: Callable[[], object], repeat: int) -> float:
    """The median processor time of a call, which other programs hardly disturb."""
    return statistics.median(timeit.repeat(task, timer=time.process_time, number=1, repeat=repeat))


def in_turns(tasks: Sequence[Callable[[], object]], repeat: int) -> list[float]:
    """The median processor time of each task. They take turns, so that a slow spell hits all."""
    rounds = [[cpu_seconds(task, 1) for task in tasks] for _ in range(repeat)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def cheapest(
    error: Callable[..., float], target: float, choices: Sequence[Sequence[float]]
) -> list[float]:
    """The settings at which a rival just meets the target, found with knowledge of the answer.

    ``choices`` has the values of each of its arguments, from the cheapest to the most accurate.
    Each argument in turn takes the first value that serves.
    """
    settings = [values[-1] for values in choices]
    for index, values in enumerate(choices):
        for settings[index] in values:
            if error(*settings) <= target:
                break
        else:
            raise ArithmeticError(f"the rival misses an error of {target:.0e} even at {settings}")
    return settings
