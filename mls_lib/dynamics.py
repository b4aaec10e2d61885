"""The PDE (2.6) in time, by characteristics.

Groups that start at x₀ move along (2.7), and their weight grows as exp(λ∫G dt). The nonlocal term
only normalises those weights, so each time is one integral over x₀, with no time stepping.
"""

from collections import defaultdict
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._checks import AccuracyError, Array, array, number, sorted_times
from ._solvers.cohorts import Cohort, Snapshot, divide, too_long
from ._solvers.initial import read_start
from .rates import Model, check_arrivals, check_model, tidy


class _Population:
    """All cohorts at one time, each with its share of the groups."""

    def __init__(self, cohorts: list[Cohort], t: float) -> None:
        snapshots = [cohort.at(t) for cohort in cohorts]
        log_masses = np.array([snapshot.log_mass for snapshot in snapshots])
        if not (log_masses > -1e299).any():
            raise ValueError("initial must be positive somewhere in (0, 1), got only zeros")
        log_shares = log_masses - log_masses.max()
        log_shares -= np.log(np.exp(log_shares).sum())
        self.log_shares: dict[Snapshot, float] = {
            snapshot: log_share
            for snapshot, log_share in zip(snapshots, log_shares.tolist(), strict=True)
            if log_share > -1e299
        }
        self.shares = {part: np.exp(log_share) for part, log_share in self.log_shares.items()}
        self.mean = sum(share * part.mean for part, share in self.shares.items())
        self.mean_payoff = sum(share * part.mean_payoff for part, share in self.shares.items())
        if sum(share * part.guess for part, share in self.shares.items()) > 1e-9:
            raise AccuracyError(
                f"by t = {t:g} the result depends on a tail of initial that is too thin to "
                "evaluate and is not a power law; use earlier times"
            )

    def var(self) -> float:
        held = {part: share for part, share in self.shares.items() if share > 0}
        return sum(share * part.spread_about(self.mean) for part, share in held.items())

    def pdf(self, x: Array) -> Array:
        log_pdfs = [part.log_pdf(x) + log_share for part, log_share in self.log_shares.items()]
        return np.exp(log_pdfs).sum(axis=0)

    def cdf(self, x: Array) -> Array:
        below = sum(share * part.cdf(x) for part, share in self.shares.items())
        return np.minimum(below / sum(self.shares.values()), 1)

    def point_masses(self) -> dict[float, float]:
        masses: dict[float, float] = defaultdict(float)
        for part, share in self.shares.items():
            points = part.point_masses()
            for x, within in zip(points.x.tolist(), points.shares.tolist(), strict=True):
                masses[x] += float(share * within)
        return dict(sorted(masses.items()))


class Path:
    """The solution of the PDE at the requested times. `solve` makes it."""

    times: Array  #: The requested times.

    def __init__(self, model: Model, cohorts: list[Cohort], times: Array) -> None:
        self.times = times
        self._populations = [_Population(cohorts, t) for t in times]

    def mean(self) -> Array:
        """The fraction of cooperators at each time."""
        return np.array([population.mean for population in self._populations])

    def mean_payoff(self) -> Array:
        """The mean of G at each time."""
        return np.array([population.mean_payoff for population in self._populations])

    @np.errstate(under="ignore")
    def var(self) -> Array:
        """The variance of x between groups at each time."""
        return np.array([population.var() for population in self._populations])

    def std(self) -> Array:
        """The standard deviation of x between groups at each time."""
        return np.sqrt(self.var())

    @np.errstate(under="ignore", over="ignore")
    def pdf(self, x: ArrayLike) -> Array:
        """f(t, x), with one row for each time; inf at a point mass, and where it is unbounded."""
        x = array("x", x)
        return np.array([population.pdf(x) for population in self._populations])

    @np.errstate(under="ignore")
    def cdf(self, x: ArrayLike) -> Array:
        """The share of groups with at most a fraction x of cooperators, a row for each time."""
        x = array("x", x)
        return np.array([population.cdf(x) for population in self._populations])

    @np.errstate(under="ignore")
    def point_masses(self) -> list[dict[float, float]]:
        """For each time, the share of groups at each composition that holds a point mass."""
        return [population.point_masses() for population in self._populations]

    def __repr__(self) -> str:
        first, last = (tidy(mean, 1e-11) for mean in self.mean()[[0, -1]])
        if len(self.times) == 1:
            return f"<Path: t = {self.times[0]:g}, mean {last:.4g}>"
        return (
            f"<Path: {len(self.times)} times from {self.times[0]:g} to {self.times[-1]:g}, "
            f"mean from {first:.4g} to {last:.4g}>"
        )


@np.errstate(under="ignore")
def solve(
    game: Model,
    lam: float,
    theta: float | None = None,
    times: ArrayLike | None = None,
    *,
    initial: Any = None,
) -> Path:
    """Solve the PDE (2.6) for any `Game` or `Rates`, from any starting population.

    The mean and the mean payoff are good to 1e-8; if they cannot be, `AccuracyError` is raised.

    Parameters
    ----------
    game : Game or Rates
    lam : float
        λ ≥ 0.
    theta : float
        Start from θ(1 − x)^(θ − 1). Give either this or ``initial``.
    times : array_like
        Sorted times, none negative.
    initial : function, distribution, steady state, compositions, or a mixture of these
        A function is a density on [0, 1], which need not be normalised. It is first sampled about
        every 0.001, so give a narrower spike as a scipy.stats distribution. A number, or each
        number of an array, is a point mass. A mixture is a list of (weight, start) whose weights
        are rescaled to sum to 1, such as ``[(0.99, scipy.stats.beta(1, 2)), (0.01, 1.0)]``.

        A sample of compositions has no tail at x = 1, nor has a histogram whose last bin is
        empty. So its long-time state differs from that of any θ.

    Examples
    --------
    >>> import mls_lib as mls
    >>> mls.solve(mls.EXAMPLES["PD"], lam=10, theta=2, times=[0, 2, 50]).mean().round(8)
    array([0.33333333, 0.23482755, 0.07440878])
    """
    check_model(game)
    lam = number("lam", lam, "[0, inf)", "solve(game, lam, ...)")
    times = sorted_times(times)
    start = read_start(theta, initial)
    check_arrivals(game)
    if game.accuracy.advantage * times[-1] > 2e-7:
        raise too_long(times[-1], lam)
    return Path(game, divide(game, start, lam), times)
