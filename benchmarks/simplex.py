"""simplex.solve against a plain grid of log-ratios at equal error, and against an upwind scheme."""

import math
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

import mls_lib as mls
from benchmarks import ratio_grid
from benchmarks.timing import cpu_seconds, in_turns
from mls_lib import simplex

LAM = 10
RATES = np.array([1, 2, 2 / 3])
PROMISED = 1e-6
ROUNDS = 9
SHORT_STEP = 0.0015  # a name of version 1.1.0: the time step of the author's script for punishment
UNIFORM = (1, 1, 1)
RECIPROCATORS = [[0.5, -1, 0.5], [2.5, 0, 1.25], [0.5, -0.5, 0.5]]
PUNISHERS = [[2, -1, 2], [3, 0, 2.5], [2, -1.1, 2]]


def division(x: NDArray) -> NDArray:
    slow = x[0] + x[2] / 2
    return slow * (1 - slow)


def exact(t: float) -> float:
    """The mean payoff. With constant rates each orbit is known, so a plain grid serves."""
    z = np.arange(-1.4 * t - 26, 26, 0.4)
    start = np.exp([*np.meshgrid(z, z), np.zeros((len(z), len(z)))])

    def composition(when: float) -> NDArray:
        numbers = start * np.exp(RATES * when)[:, None, None]
        return numbers / numbers.sum(axis=0)

    nodes, weights = np.polynomial.legendre.leggauss(20 + round(4 * t))
    earned = sum(
        weight * t / 2 * division(composition((node + 1) * t / 2))
        for node, weight in zip(nodes, weights, strict=True)
    )
    mass = composition(0).prod(axis=0) * np.exp(LAM * earned)
    return float(np.average(division(composition(t)), weights=mass))


def characteristics(t: float, outputs: int = 1) -> float:
    return simplex.solve(protocells(), LAM, np.linspace(0, t, outputs + 1)[1:]).mean_payoff()[-1]


def upwind(t: float, cells: int, step: float | None = None) -> float:
    """Finite volumes in (x₁, x₂): squares, halved along the long edge, and Euler steps.

    Every flux is one product of arrays. Without ``step`` it takes the longest stable one.
    """
    i, j = np.indices((cells, cells))
    area = np.select([i + j < cells - 1, i + j == cells - 1], [1, 0.5])
    offset = np.where(area == 1, 1 / 2, 1 / 3)

    def place(first: NDArray, second: NDArray) -> NDArray:
        return np.array([first, second, cells - first - second]) / cells

    def speed(strategy: int, x: NDArray) -> NDArray:
        """Through the face after each whole cell, in cells per unit of time."""
        return (area == 1) * cells * x[strategy] * (RATES[strategy] - np.tensordot(RATES, x, 1))

    # In the flattened grid, the next cell is one row on for x₁ and one place on for x₂.
    faces = {cells: speed(0, place(i + 1, j + 0.5)), 1: speed(1, place(i + 0.5, j + 1))}
    per_area = np.divide(1, area, out=np.zeros(area.shape), where=area > 0).ravel()
    moves = []
    leaving = np.zeros(cells**2)
    for shift, face in faces.items():
        here, there = slice(None, -shift), slice(shift, None)
        for source, target, sign in ((here, there, 1), (there, here, -1)):
            rate = np.maximum(sign * face.ravel()[here], 0) * per_area[source]
            leaving[source] += rate
            moves.append((source, target, rate))

    steps = math.ceil(t / (step or 1 / leaving.max()))
    dt = t / steps
    payoff = division(place(i + offset, j + offset)).ravel()
    growth = np.exp(LAM * dt * payoff)
    staying = 1 - dt * leaving
    moves = [(source, target, dt * rate) for source, target, rate in moves]
    mass = area.ravel()
    for _ in range(steps):
        moved = staying * mass
        for source, target, share in moves:
            moved[target] += share * mass[source]
        mass = moved * growth
        mass /= mass.sum()
    return float(mass @ payoff)


def megabytes(task: Callable[[], object]) -> float:
    tracemalloc.start()
    task()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def protocells() -> simplex.Rates:
    return simplex.Rates(lambda _: RATES, division)


def _solved(model: simplex.Model, lam: float, t: float) -> NDArray:
    path = simplex.solve(model, lam, [t])
    return np.append(path.mean(), path.mean_payoff())


def _first_calls(make: Callable[[], simplex.Model], lam: float, t: float) -> Callable[[], NDArray]:
    """A task that solves a new model each time, so that nothing found earlier is reused."""
    models = [make() for _ in range(ROUNDS)]
    return lambda: _solved(models.pop(), lam, t)


def _against_the_grid() -> None:
    print("Three strategies, against a grid of log-ratios that is tuned to the same error")
    reciprocators, punishers = (partial(simplex.Game, A) for A in (RECIPROCATORS, PUNISHERS))
    for name, make, fitness, lam in (
        ("reciprocators", reciprocators, reciprocators().fitness, 10),
        ("punishers", punishers, punishers().fitness, 1.5),
        ("protocells", protocells, lambda x: (RATES[:, None] + 0 * x, division(x)), LAM),
    ):
        for t in (6, 50):
            problem = ratio_grid.Problem(fitness, lam, t, UNIFORM)
            truth = ratio_grid.means(problem, spacing=0.38, tolerance=1e-11, margin=28)
            error = np.abs(_solved(make(), lam, t) - truth).max()
            errors, grids = zip(
                *(ratio_grid.tuned(problem, truth, target) for target in (error, PROMISED)),
                strict=True,
            )
            ours, *theirs = in_turns([_first_calls(make, lam, t), *grids], ROUNDS)
            print(f"  {name}, t = {t}, solve: error {error:.0e}, {1e3 * ours:.0f} ms")
            for reached, taken in zip(errors, theirs, strict=True):
                print(f"    grid: error {reached:.0e}, {1e3 * taken:.0f} ms, {taken / ours:.2g}×")


def _where_the_grid_fails() -> None:
    """The best groups sit at an unstable mix. Two strategies are alike, so mls.solve is exact."""

    def advantage(x: NDArray) -> NDArray:
        return 2 * (x - 0.4)

    def group_payoff(x: NDArray) -> NDArray:
        return 1 - 4 * (x - 0.4) ** 2

    def fitness(x: NDArray) -> tuple[NDArray, NDArray]:
        return np.outer([1, 0, 0], advantage(x[0])), group_payoff(x[0])

    def make() -> simplex.Rates:
        return simplex.Rates(lambda x: [advantage(x[0]), 0, 0], lambda x: group_payoff(x[0]))

    lam, t = 3, 20
    truth = mls.solve(mls.Rates(advantage, group_payoff), lam, 2, [t]).mean_payoff()[0]
    print(f"An unstable mix wins, with a mean payoff of {truth:.4f} at t = {t}")
    error = abs(_solved(make(), lam, t)[-1] - truth)
    print(f"  solve: error {error:.0e}, {cpu_seconds(_first_calls(make, lam, t), 3):.2f} s")
    for spacing in (0.5, 0.25, 0.125):
        grid = partial(ratio_grid.means, ratio_grid.Problem(fitness, lam, t, UNIFORM), spacing)
        task = partial(grid, tolerance=1e-7, margin=16)
        error = abs(task()[-1] - truth)
        print(f"  grid, spacing {spacing}: error {error:.1e}, {cpu_seconds(task, 1):.2f} s")


def _upwind() -> None:
    print("Protocells by an upwind scheme, which cannot reach that error")
    for t in (6, 50):
        truth = exact(t)
        for cells in (100, 400):
            task = partial(upwind, t, cells)
            error = abs(task() - truth)
            print(f"  t = {t}, {cells} cells: error {error:.1e}, {cpu_seconds(task, 1):.3f} s")


def _many_times() -> None:
    print("Protocells at many times up to t = 6")
    for outputs in (10, 100, 1000):
        task = partial(characteristics, 6, outputs)
        print(f"  {outputs} times: {cpu_seconds(task, 3):.2f} s, {megabytes(task):.0f} MB")


def report() -> None:
    _against_the_grid()
    _where_the_grid_fails()
    _upwind()
    _many_times()


if __name__ == "__main__":
    report()
