"""The two-level birth–death process of Section 2.1, exactly and in continuous time.

Candidate births arrive at a constant rate that bounds the true one, and each is kept with the
ratio of the two. So a birth costs the same at any population size, and no event is stored.
"""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from inspect import signature
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._checks import Array, integer, number, sorted_times
from .rates import Model, check_model

CHUNK = 2**16  # candidates between returns to Python, where Ctrl-C and the progress bar act


@dataclass(frozen=True, eq=False)
class Run:
    """One history of a finite population. `simulate` makes it."""

    game: Model  #: The game or rates.
    times: Array  #: The requested times, on the PDE's clock.
    counts: NDArray[np.int64]  #: ``counts[i, k]`` groups have k cooperators at ``times[i]``.
    events: int  #: The births, at either level, that changed some group's composition.

    def _average(self, quantity: Callable[[Array], Array]) -> Array:
        return (
            self.counts @ quantity(np.linspace(0, 1, self.counts.shape[1])) / self.counts[0].sum()
        )

    def mean(self) -> Array:
        """The fraction of cooperators at each time."""
        return self._average(lambda x: x)

    def mean_payoff(self) -> Array:
        """The mean of G over the groups at each time."""
        return self._average(self.game.group_payoff)


def _births(state: Any, table: Array, draws: Array) -> int:
    """Offer each candidate to a random group; ``table[k]`` holds its cumulative chances.

    It takes numbers and not a generator, since Ctrl-C while Numba unpacks one crashes Python.
    """
    events = 0
    for i in range(len(draws)):
        group = int(draws[i, 0] * len(state))
        k, draw = state[group], draws[i, 1]
        # Arithmetic on the comparisons, since a branch here would be mispredicted half the time.
        step = 2 * int(draw < table[k, 0]) - int(draw < table[k, 1])
        state[group] = k + step
        events += step * step
        if draw >= table[k, 2]:
            spare = (draw - table[k, 2]) / (1 - table[k, 2])  # uniform again, given this branch
            replaced = min(int(spare * len(state)), len(state) - 1)
            events += int(state[replaced] != k)
            state[replaced] = k
    return events


@cache
def _compiled() -> Callable[..., int]:
    import numba

    return numba.njit(nogil=True)(_births)


class _Process:
    """A checked request, which can be run with any seed in any process."""

    def __init__(
        self, game: Model, runs: int, *, groups: int, size: int, w_i: float, w_g: float,
        group_rate: float, theta: float, times: ArrayLike,
    ) -> None:  # fmt: skip
        check_model(game)
        self.game, self.groups, self.size = game, integer("groups", groups), integer("size", size)
        self.theta, self.times = number("theta", theta, "(0, inf)"), sorted_times(times)
        w_i, w_g = number("w_i", w_i, "(0, inf)"), number("w_g", w_g, "[0, inf)")
        group_rate = number("group_rate", group_rate, "[0, inf)")
        if missing := [name for name in ("numba", "psutil", "tqdm") if not find_spec(name)]:
            raise ImportError(f"simulate needs {missing}: install mls_lib's 'simulate' extra")
        import psutil

        needed = 24 * self.groups + 8 * (runs * len(self.times) + 16) * (self.size + 1)
        if needed > (free := psutil.virtual_memory().available):
            raise MemoryError(
                f"groups={groups}, size={size} and {runs} × {len(self.times)} times need "
                f"{needed / 2**30:.3g} GiB, but {free / 2**30:.3g} GiB is free"
            )
        x = np.linspace(0, 1, size + 1)
        payoff, advantage = game.group_payoff(x), game.advantage(x)
        cooperator, defector = payoff + (1 - x) * advantage, payoff - x * advantage
        for name, weight, lowest in (
            ("w_i", w_i, min(cooperator[1:].min(), defector[:-1].min())),
            ("w_g", w_g, payoff.min()),
        ):
            if 1 + weight * lowest < -1e-12:
                raise ValueError(
                    f"{name} = {weight:g} makes a birth rate negative, as a payoff is {lowest:g}; "
                    f"{name} must be at most {-1 / lowest:g}"
                )
        # A birth that replaces its own kind changes nothing, so it is never drawn.
        up, down = size * x * (1 - x) * (1 + w_i * np.array([cooperator, defector]))
        copy = group_rate * (1 + w_g * payoff)
        bound = (up + down + copy).max() or 1.0
        self.table = np.column_stack([up, up + down, bound - copy]) / bound
        self.rate = groups * bound / w_i
        if self.rate * self.times[-1] > 1e18:
            raise ValueError(
                f"times up to {self.times[-1]:g} need over 1e18 births at w_i = {w_i:g}"
            )

    def run(self, seed: Any, progress: bool) -> Run:
        from tqdm import tqdm

        rng, births, events = np.random.default_rng(seed), _compiled(), 0
        # The beta-binomial start, by inversion: NumPy's binomial stream differs between versions.
        left = np.arange(self.size, 0, -1)
        state = np.searchsorted(-np.cumprod(left / (left + self.theta)), -rng.random(self.groups))
        candidates = rng.poisson(self.rate * np.diff(self.times, prepend=0))
        draws = np.empty((CHUNK, 2))
        counts = np.empty((len(self.times), self.size + 1), dtype=np.int64)
        with tqdm(
            total=int(candidates.sum()), unit_scale=True, delay=2, disable=not progress
        ) as bar:
            for row, due in enumerate(candidates.tolist()):
                for done in range(0, due, CHUNK):
                    look = done // CHUNK % (1 + self.groups // 4096) == 0  # rarely, as it is a scan
                    if look and state[0] in (0, self.size) and (state == state[0]).all():
                        break  # one type has taken over the whole population
                    batch = rng.random(out=draws[: due - done])
                    events += births(state, self.table, batch)
                    bar.update(len(batch))
                counts[row] = np.bincount(state, minlength=self.size + 1)
        return Run(self.game, self.times, counts, events)


def _sequence(seed: int | None) -> np.random.SeedSequence:
    return np.random.SeedSequence(None if seed is None else integer("seed", seed, least=0))


def simulate(
    game: Model, *, groups: int, size: int, w_i: float, w_g: float, group_rate: float,
    theta: float, times: ArrayLike, seed: int | None = None, progress: bool = True,
) -> Run:  # fmt: skip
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
    times : array_like
        Sorted times on the PDE's clock, which is w_I times the process's own.
    seed : int, optional
        Fixes the result, for the same other arguments.
    progress : bool
        Show a bar once a run has taken two seconds.
    """
    process = _Process(
        game, 1, groups=groups, size=size, w_i=w_i, w_g=w_g, group_rate=group_rate, theta=theta,
        times=times,
    )  # fmt: skip
    return process.run(_sequence(seed), progress)


def replicates(
    game: Model, count: int, *, seed: int | None = None, executor: Executor | None = None,
    progress: bool = True, **settings: Any,
) -> list[Run]:  # fmt: skip
    """Run `simulate` ``count`` times with independent streams; ``settings`` are its arguments.

    ``executor`` is any `concurrent.futures` executor, such as a process pool or a Dask client's
    ``get_executor()``. The results are the same with it as without.
    """
    signature(simulate).bind(game, **settings)  # names a missing or unknown argument
    process = _Process(game, integer("count", count), **settings)
    from tqdm import tqdm

    seeds = _sequence(seed).spawn(count)
    runs = (executor.map if executor else map)(process.run, seeds, [False] * count)
    return list(tqdm(runs, total=count, unit="run", delay=2, disable=not progress))
