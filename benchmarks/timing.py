"""The one way that the benchmarks measure time."""

import statistics
import timeit
from collections.abc import Callable


def seconds(task: Callable[[], object], repeat: int) -> float:
    """The median time of a call."""
    return statistics.median(timeit.repeat(task, number=1, repeat=repeat))
