"""solve against a grid of logits and two fixed grids, on the paper's game with λ = 10 and θ = 2."""

import time
from collections.abc import Callable
from functools import partial

import mpmath as mp
import numpy as np
import pde
from numpy.typing import NDArray

import mls_lib as mls
from benchmarks import ratio_grid
from benchmarks.timing import cpu_seconds

LAM = 10
GRID_ERROR = 1e-12  # solve's error is rounding, which solve_ivp cannot match


@mp.workdps(30)
def exact(t: float) -> float:
    """The mean from this game's closed form: (1 − x)(1 + x)/x² grows as e^(2t)."""

    def integral(power: int) -> mp.mpf:
        def integrand(s: mp.mpf) -> mp.mpf:  # s = log(1/x₀² − 1)
            start, end = ((1 + mp.exp(u)) ** -0.5 for u in (s, s + 2 * t))
            rest, rest_end = (mp.exp(u) * x**2 / (1 + x) for u, x in ((s, start), (s + 2 * t, end)))
            earned = (mp.log(rest_end / rest) - 5 * mp.log((1 + end) / (1 + start))) / 4
            return end**power * rest * mp.exp(s) * start**3 * mp.exp(LAM * earned)

        return mp.quad(integrand, mp.linspace(-2 * t - 40, 80, 90))

    return float(integral(1) / integral(0))


def characteristics(t: float) -> float:
    return mls.solve(mls.Game(0.5, -1, 2.5, 0), LAM, 2, [t]).mean()[0]


def upwind(t: float, cells: int = 16384) -> float:
    edges = np.linspace(0, 1, cells + 1)
    x, left = (edges[1:] + edges[:-1]) / 2, edges[:-1]
    outflow = left * (1 - left) * (1 + left) * cells
    steps = int(t * outflow.max() / 0.9) + 1
    share, growth = outflow * t / steps, np.exp(LAM * t / steps * (1.5 * x - x**2))
    mass = 1 - x
    for _ in range(steps):
        moved = share * mass
        mass -= moved
        mass[:-1] += moved[1:]
        mass *= growth
        mass /= mass.sum()
    return float(mass @ x)


def py_pde(cells: int = 2048) -> dict[str, Callable[[float], float]]:
    """Forward differences and Euler steps: by its solve method, and by a stepper built earlier."""
    grid = pde.CartesianGrid([(0, 1)], cells)
    x = grid.axes_coords[0]
    fields = {"V": x * (1 - x) * (1 + x), "G": 1.5 * x - x**2}
    equation = pde.PDE(
        {"f": f"d_dx_forward(V * f) + {LAM} * f * (G - integral(G * f))"},
        bc={"value": 0},
        consts={name: pde.ScalarField(grid, data) for name, data in fields.items()},
    )
    start, dt = pde.ScalarField(grid, 2 * (1 - x)), 0.9 / cells / fields["V"].max()
    step = pde.solvers.EulerSolver(equation).make_stepper(start, dt=dt)

    def whole(t: float) -> float:
        state = equation.solve(start, t, dt, tracker=None, solver="euler", adaptive=False)
        return float(np.average(x, weights=state.data))

    def stepping(t: float) -> float:
        state = start.copy()
        step(state, 0, t)
        return float(np.average(x, weights=state.data))

    for warm_up in (whole, stepping):
        warm_up(0.01)
    return {"py-pde": whole, "py-pde's stepping alone": stepping}


def _fitness(x: NDArray) -> tuple[NDArray, NDArray]:
    payoffs = np.array([[0.5, -1], [2.5, 0]]) @ x
    return payoffs, (x * payoffs).sum(axis=0)


def report() -> None:
    print("The PDE in time")
    rivals: dict[str, Callable[[float], float]] = {"upwind": upwind, **py_pde()}
    for t in (5, 50):
        truth, ours = exact(t), cpu_seconds(partial(characteristics, t), 200)
        print(f"  t = {t}, solve: error {abs(characteristics(t) - truth):.1e}, {1e3 * ours:.2f} ms")
        problem = ratio_grid.Problem(_fitness, LAM, t, exponents=(1, 2))
        error, grid = ratio_grid.tuned(problem, np.array([truth]), GRID_ERROR)
        taken = cpu_seconds(grid, 15)
        print(f"    grid of logits: error {error:.1e}, {1e3 * taken:.1f} ms, {taken / ours:.2g}×")
        for name, rival in rivals.items():  # their errors are far greater, so no ratio is fair
            began = time.process_time()
            error, taken = abs(rival(t) - truth), time.process_time() - began
            print(f"    {name}: error {error:.1e}, {taken:.2f} s")


if __name__ == "__main__":
    report()
