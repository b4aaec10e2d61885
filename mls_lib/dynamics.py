"""The PDE (2.6) in time, by characteristics.

Groups that start at x₀ move along (2.7), and their weight grows as exp(λ∫G dt). The nonlocal term
only normalises those weights, so each time is one integral over x₀, with no time stepping.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._checks import EPS, AccuracyError, Array, array, number, sorted_times
from ._flow import Leg, log_slope, logit
from ._initial import FittedTail, Initial, PowerTail
from ._quadrature import CORE, Integral, spread
from .rates import Model, check_model


class _Cohort(Leg):
    """The groups that start on one stretch between equilibria, which they never leave."""

    def __init__(self, model: Model, index: int, lam: float, tail: Callable, marks: Array) -> None:
        super().__init__(model, index)
        self.lam, (source, sink) = lam, self.ends
        self.tails = tail(source, sink - source), tail(sink, source - sink)
        self.marks = logit(marks[(marks > self.low) & (marks < self.high)], source, sink, 40)

    def log_weight(self, start: Array, end: Array, t: float) -> tuple[Array, Array]:
        """The log-weight at time t per unit of starting position, and how far it is a guess."""
        log_d = math.log(self.length) - np.logaddexp(0, np.abs(start))
        log_f, guess = np.empty((2, *start.shape))
        for tail, here in zip(self.tails, (start < 0, start >= 0), strict=True):
            if here.any():
                log_f[here], guess[here] = tail(log_d[here])
        log_f += math.log(self.length) + log_slope(start)
        return log_f + self.lam * self.earned(start, end, t), guess

    def integrate(self, t: float) -> Integral:
        def integrand(start: Array) -> Array:
            end = self.advance(start, t)
            log_p, guess = self.log_weight(start, end, t)
            payoff = self.rates(end)[1] / self.payoff_scale
            return np.array([log_p, self.position(end), payoff, guess])

        edges = np.concatenate([CORE, self.marks, self.advance(CORE, -t)])
        noise = EPS * (self.lam * t * self.payoff_scale + 50 * abs(edges.min()))
        if noise > 2e-8:
            raise AccuracyError(
                f"times includes {t:g}, which with lam = {self.lam:g} and these payoffs is too "
                "long for an accuracy of 1e-8; use earlier times, or steady_state"
            )
        edges = spread(edges, *(tail.exponent for tail in self.tails))
        return Integral(integrand, edges, 4 * noise)

    def locate(self, x: Array, t: float) -> tuple[Array, Array]:
        """Where the groups that are at x at time t started, and where they are."""
        end = logit(x, *self.ends, 1e6 - self.advance(CORE[:1], -t)[0])
        return self.advance(end, -t), end


class Path:
    """The solution of the PDE at the requested times. `solve` makes it."""

    times: Array  #: The requested times.

    def __init__(self, model: Model, cohorts: list[_Cohort], times: Array) -> None:
        self.times, self._cohorts = times, cohorts
        self._integrals = [[cohort.integrate(t) for cohort in cohorts] for t in times]
        log_masses = np.array([[part.log_mass for part in row] for row in self._integrals])
        self._log_totals = np.logaddexp.reduce(log_masses, axis=1)
        if self._log_totals.min() < -1e299:
            raise ValueError("initial must be positive somewhere in (0, 1), got only zeros")
        self._shares = np.exp(log_masses - self._log_totals[:, None])
        self._shares /= self._shares.sum(axis=1, keepdims=True)
        means = np.array([[part.means for part in row] for row in self._integrals])
        self._mean, payoff, guess = np.einsum("tc,tcq->qt", self._shares, means)
        self._payoff = model.group_payoff(1.0) + cohorts[0].payoff_scale * payoff
        if (guess > 1e-9).any():
            raise AccuracyError(
                f"by t = {times[guess > 1e-9][0]:g} the result depends on a tail of initial that "
                "is too thin to evaluate and is not a power law; use earlier times"
            )

    def mean(self) -> Array:
        """The fraction of cooperators at each time."""
        return self._mean.copy()

    def mean_payoff(self) -> Array:
        """The mean of G at each time."""
        return self._payoff.copy()

    @np.errstate(under="ignore", over="ignore")
    def pdf(self, x: ArrayLike) -> Array:
        """f(t, x), with one row for each time; inf where it is unbounded or overflows."""
        x = array("x", x)
        density = np.zeros((len(self.times), *x.shape))
        for row, t in enumerate(self.times):
            for cohort in self._cohorts:
                if (here := (x >= cohort.low) & (x <= cohort.high)).any():
                    start, end = cohort.locate(x[here], t)
                    log_f = cohort.log_weight(start, end, t)[0] - self._log_totals[row]
                    if cohort.sign:
                        log_f += np.log(cohort.rates(start)[0] / cohort.rates(end)[0])
                    density[row, here] = np.exp(log_f - log_slope(end)) / cohort.length
        return density

    @np.errstate(under="ignore")
    def cdf(self, x: ArrayLike) -> Array:
        """The share of groups with at most a fraction x of cooperators, a row for each time."""
        x = array("x", x)
        total = np.zeros((len(self.times), *x.shape))
        for row, t in enumerate(self.times):
            parts = zip(self._cohorts, self._integrals[row], self._shares[row], strict=True)
            for cohort, integral, share in parts:
                behind = integral.cdf(cohort.locate(x, t)[0])
                inside = 1 - behind if cohort.sign < 0 else behind
                total[row] += share * np.select([x <= cohort.low, x >= cohort.high], [0, 1], inside)
        return total


@np.errstate(under="ignore")
def solve(
    game: Model,
    lam: float,
    theta: float | None = None,
    times: ArrayLike | None = None,
    *,
    initial: Any = None,
) -> Path:
    """Solve the PDE (2.6) for any `Game` or `Rates`, whether or not Theorem 2.2 covers it.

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
    initial : function or scipy.stats distribution
        Any density on [0, 1]; it need not be normalised. A function is first sampled about every
        0.001, so give a narrower spike as a distribution.

    Examples
    --------
    >>> import mls_lib as mls
    >>> mls.solve(mls.EXAMPLES["PD"], lam=10, theta=2, times=[0, 2, 50]).mean().round(8)
    array([0.33333333, 0.23482755, 0.07440878])
    """
    check_model(game)
    lam, times = number("lam", lam, "[0, inf)"), sorted_times(times)
    if (theta is None) == (initial is None):
        raise TypeError(f"give one of theta and initial, got theta={theta!r}, initial={initial!r}")
    tail: Callable
    if initial is None:
        tail, marks = partial(PowerTail, number("theta", theta, "(0, inf)")), np.empty(0)
    else:
        start = Initial(initial)
        tail, marks = partial(FittedTail, start), start.landmarks
    cohorts = [_Cohort(game, index, lam, tail, marks) for index in range(len(game._pattern[1]))]
    return Path(game, cohorts, times)
