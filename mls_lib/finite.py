"""The two-level birth–death process of Section 2.1, exactly and in continuous time."""

import sys
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from importlib.util import find_spec
from inspect import signature
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._checks import Array, brief, integer, number, sorted_times
from ._solvers.initial import read_start
from ._solvers.process import FirstGroups, compiled_births
from .rates import Model, as_it_stands, check_model

CHUNK = 2**16  # candidates between returns to Python, where Ctrl-C and the progress bar act


@dataclass(frozen=True, eq=False)
class Run:
    """One history of a finite population. `simulate` makes it."""

    game: Model  #: The game or rates.
    times: Array  #: The requested times, on the PDE's clock.
    counts: NDArray[np.int64]  #: ``counts[i, k]`` groups have k cooperators at ``times[i]``.
    events: int  #: The births, at either level, that changed some group's composition.

    def _average(self, quantity: Callable[[Array], Array]) -> Array:
        groups, size = self.counts[0].sum(), self.counts.shape[1] - 1
        return self.counts @ quantity(_compositions(size)) / groups

    def mean(self) -> Array:
        """The fraction of cooperators at each time."""
        return self._average(lambda x: x)

    def mean_payoff(self) -> Array:
        """The mean of G over the groups at each time."""
        return self._average(self.game.group_payoff)


def _compositions(size: int) -> Array:
    """k/size, rounded only once, so that a step in a rate at such a value falls where it should."""
    return np.arange(size + 1) / size


def _birth_rates(name: str, weight: float, payoffs: Array, possible: Array) -> Array:
    """1 + w · payoff, which must not be negative wherever such a parent is possible."""
    lowest = payoffs[possible].min()
    if 1 + weight * lowest < -1e-12:
        raise ValueError(
            f"{name} = {weight:g} makes a birth rate negative, as a payoff is {lowest:g}; "
            f"{name} must be at most {-1 / lowest:g}"
        )
    return 1 + weight * payoffs


def _event_rates(game: Model, size: int, w_i: float, w_g: float, group_rate: float) -> Array:
    """For each k, how fast a group gains a cooperator, loses one, and is copied."""
    x = _compositions(size)
    payoff, advantage = game.group_payoff(x), game.advantage(x)
    cooperator = payoff + (1 - x) * advantage
    defector = payoff - x * advantage
    individuals = _birth_rates(
        "w_i", w_i, np.array([cooperator, defector]), np.array([x > 0, x < 1])
    )
    # A birth that replaces its own kind changes nothing, so it is never drawn.
    gain, loss = size * x * (1 - x) * individuals
    copy = group_rate * _birth_rates("w_g", w_g, payoff, x >= 0)
    return np.array([gain, loss, copy])


def _check_resources(groups: int, size: int, runs: int, times: int) -> None:
    if missing := [name for name in ("numba", "psutil", "tqdm") if not find_spec(name)]:
        command = f"pip install {' '.join(missing)}"
        python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
        raise ImportError(
            f"simulate needs {', '.join(missing)}. (If Numba has no release for this Python yet, "
            f"use an older one.) In a notebook, run\n    %{command}\n"
            f"or in a terminal, type\n    {python} -m {command}"
        )
    import psutil

    needed = 24 * groups + 8 * (runs * times + 16) * (size + 1)
    if needed > (free := psutil.virtual_memory().available):
        raise MemoryError(
            f"groups={groups}, size={size} and {runs} × {times} times need "
            f"{needed / 2**30:.3g} GiB, but {free / 2**30:.3g} GiB is free"
        )


class _Process:
    """A checked request, which can be run with any seed in any process."""

    def __init__(
        self,
        game: Model,
        runs: int,
        *,
        groups: int,
        size: int,
        w_i: float,
        w_g: float,
        group_rate: float,
        theta: float | None = None,
        times: ArrayLike,
        initial: Any = None,
    ) -> None:
        check_model(game)
        self.game = as_it_stands(game)
        self.groups = integer("groups", groups)
        self.size = integer("size", size)
        start = read_start(theta, initial)
        self.times = sorted_times(times)
        w_i = number("w_i", w_i, "(0, inf)")
        w_g = number("w_g", w_g, "[0, inf)")
        group_rate = number("group_rate", group_rate, "[0, inf)")
        _check_resources(self.groups, self.size, runs, len(self.times))

        self.first_groups = FirstGroups(start, self.size)
        gain, loss, copy = _event_rates(game, self.size, w_i, w_g, group_rate)
        bound = (gain + loss + copy).max() or 1.0
        self.table = np.column_stack([gain, gain + loss, bound - copy]) / bound
        self.candidate_rate = self.groups * bound / w_i
        if self.candidate_rate * self.times[-1] > 1e18:
            raise ValueError(
                f"times up to {self.times[-1]:g} need over 1e18 births at w_i = {w_i:g}"
            )

    def _is_fixed(self, state: Array) -> bool:
        """Whether one type has taken over the whole population."""
        return state[0] in (0, self.size) and bool((state == state[0]).all())

    def run(self, seed: Any, progress: bool) -> Run:
        from tqdm import tqdm

        births = compiled_births()
        rng = np.random.default_rng(seed)
        state = self.first_groups(self.groups, rng)
        candidates = rng.poisson(self.candidate_rate * np.diff(self.times, prepend=0))
        draws = np.empty((CHUNK, 2))
        counts = np.empty((len(self.times), self.size + 1), dtype=np.int64)
        chunks_per_look = 1 + self.groups // 4096  # looking for fixation is a scan of all groups
        events = 0
        with tqdm(
            total=int(candidates.sum()), unit_scale=True, delay=2, disable=not progress
        ) as bar:
            for row, due in enumerate(candidates.tolist()):
                for chunk, done in enumerate(range(0, due, CHUNK)):
                    if chunk % chunks_per_look == 0 and self._is_fixed(state):
                        break
                    batch = rng.random(out=draws[: due - done])
                    events += births(state, self.table, batch)
                    bar.update(len(batch))
                counts[row] = np.bincount(state, minlength=self.size + 1)
        return Run(self.game, self.times, counts, events)


def _sequence(seed: int | None) -> np.random.SeedSequence:
    return np.random.SeedSequence(
        None if seed is None else integer("seed", seed, least=0, most=np.inf)
    )


def simulate(
    game: Model,
    *,
    groups: int,
    size: int,
    w_i: float,
    w_g: float,
    group_rate: float,
    theta: float | None = None,
    times: ArrayLike,
    initial: Any = None,
    seed: int | None = None,
    progress: bool = True,
) -> Run:
    """Simulate the finite population behind the PDE. Needs the ``simulate`` extra (Numba).

    In a group with k cooperators, payoffs are taken at x = k/size: a player's partners are all
    members, itself included. An offspring replaces any member with equal chance, its parent
    included; a group's copy replaces any group, the original included. For `Rates`, the payoffs
    are π_C = G + (1 − x)·advantage and π_D = G − x·advantage, as they are in a game.

    Parameters
    ----------
    game : Game or Rates
    groups, size : int
        The number of groups, and of members in each.
    w_i, w_g, group_rate : float
        Individuals reproduce at the rate 1 + w_I π and groups at Λ(1 + w_G G), so λ = Λ w_G/w_I.
    theta : float
        Each group draws x from θ(1 − x)^(θ − 1), then each member cooperates with probability x.
        Give either this or ``initial``.
    times : array_like
        Sorted times on the PDE's clock, which is w_I times the process's own.
    initial : as for `solve`
        Groups are drawn from a density as they are for ``theta``. A point mass at x gives groups
        with x · size cooperators, and each part of a mixture or a sample gets its share of the
        groups; both numbers are rounded up or down at random.
    seed : int, optional
        Fixes the result, for the same other arguments.
    progress : bool
        Show a bar once a run has taken two seconds.
    """
    process = _Process(
        game,
        1,
        groups=groups,
        size=size,
        w_i=w_i,
        w_g=w_g,
        group_rate=group_rate,
        theta=theta,
        times=times,
        initial=initial,
    )
    return process.run(_sequence(seed), progress)


def replicates(
    game: Model,
    count: int,
    *,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: bool = True,
    **settings: Any,
) -> list[Run]:
    """Run `simulate` ``count`` times with independent streams; ``settings`` are its arguments.

    ``executor`` is any `concurrent.futures` executor, such as a process pool or a Dask client's
    ``get_executor()``. The results are the same with it as without.
    """
    signature(simulate).bind(game, **settings)  # names a missing or unknown argument
    if executor is not None and not hasattr(executor, "map"):
        raise TypeError(
            f"executor must be None or an executor, such as a process pool, got {brief(executor)}"
        )
    process = _Process(game, integer("count", count), **settings)
    from tqdm import tqdm

    seeds = _sequence(seed).spawn(count)
    runs = (executor.map if executor else map)(process.run, seeds, [False] * count)
    first = next(runs)  # it waits for the compiler, so the bar's clock starts after it
    bar = tqdm(runs, total=count, initial=1, unit="run", delay=2, disable=not progress)
    return [first, *bar]
