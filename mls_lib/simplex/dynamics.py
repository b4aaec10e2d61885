"""The PDE for three strategies in time, by characteristics.

    ∂f/∂t = −∇·(v f) + λ f (G − ⟨G⟩),    vᵢ = xᵢ (πᵢ − π̄)

As with two strategies, groups move along v while their weight grows as exp(λ∫G dt), and ⟨G⟩ only
normalises those weights. So each mean is one integral over the compositions at time 0.
"""

import copy
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._checks import AccuracyError, Array, number, sorted_times
from .._pickles import State, restore, state_of
from . import _initial, _moments
from ._flow import Flow
from ._initial import Dirichlet, Points, Share
from ._moments import Moments, OutOfReach
from ._refusal import refusal
from ._triangle import in_plane
from .game import Game
from .rates import Model, Rates, check_model

_POINTS_AT_ONCE = 4096


class Path:
    """The solution of the PDE at the requested times. `solve` makes it."""

    times: Array  #: The requested times.
    model: Model
    lam: float

    def __init__(self, flow: Flow, shares: list[Share], times: Array, moments: Moments) -> None:
        self.times = times
        self.model = flow.model
        self.lam = flow.lam
        self._hold(shares, moments)

    def _hold(self, shares: list[Share], moments: Moments) -> None:
        self._shares = shares
        self._moments = moments
        # The moments are held once for each distinct time.
        self._distinct, self._rows = np.unique(self.times, return_inverse=True)

    def mean(self) -> Array:
        """The mean composition at each time, with shape (len(times), 3)."""
        return self._moments.mean[self._rows]

    def var(self) -> Array:
        """The variance between groups of each strategy's fraction, shaped like the mean."""
        variance = self._moments.square - self._moments.mean**2
        return np.maximum(variance, 0)[self._rows]  # rounding can leave −1e-16

    def std(self) -> Array:
        """The square root of `var`."""
        return np.sqrt(self.var())

    def mean_payoff(self) -> Array:
        """The mean of G at each time."""
        return self._moments.payoff[self._rows]

    @np.errstate(under="ignore", over="ignore")
    def pdf(self, x: ArrayLike) -> Array:
        """f(t, x) for x of shape (3, ...), with shape (len(times), ...).

        It is per unit of x₁ and of x₂, like scipy's: the uniform density is 2. It is inf where it
        is unbounded, and 0 outside the triangle. Point masses are left out.
        """
        return np.exp(self.logpdf(x))

    @np.errstate(under="ignore")
    def logpdf(self, x: ArrayLike) -> Array:
        """The log of `pdf`, which neither underflows nor overflows."""
        x = in_plane("x", x)
        points = x.reshape(3, -1)
        log_f = np.full((len(self._distinct), points.shape[1]), -np.inf)
        flow = Flow(self.model, self.lam)
        inside = np.flatnonzero((points >= 0).all(axis=0))
        for start in range(0, len(inside), _POINTS_AT_ONCE):
            batch = inside[start : start + _POINTS_AT_ONCE]
            log_f[:, batch] = self._log_density(flow, points[:, batch])
        return log_f[self._rows].reshape(len(self.times), *x.shape[1:])

    def _log_density(self, flow: Flow, x: Array) -> Array:
        """Follow the groups at x back to their start, and weigh them there."""
        rows = []
        for history in flow.rewind(x, self._distinct, self._moments.step):
            log_start = np.full(x.shape[1], -np.inf)
            for share in self._shares:
                if isinstance(start := share.groups, Dirichlet):
                    # Per unit area of log-ratios the density is x₁x₂x₃ f, so each fraction's
                    # growth enters with the power aᵢ, and not aᵢ − 1.
                    log_f = start.logpdf(x) - start.exponents @ history.log_growth
                    log_start = np.logaddexp(log_start, share.log_weight + log_f)
            rows.append(log_start - history.log_stretch + self.lam * history.earned)
        return np.array(rows) - self._moments.log_mass[:, None]

    def __getstate__(self) -> State:
        shares = [(share.log_weight, vars(share.groups)) for share in self._shares]
        return state_of(self, initial=shares, moments=vars(self._moments))

    def __setstate__(self, state: State) -> None:
        stored = restore(self, state)
        shares = [
            Share(log_weight, Dirichlet(**groups) if "exponents" in groups else Points(**groups))
            for log_weight, groups in stored["initial"]
        ]
        self._hold(shares, Moments(**stored["moments"]))

    def __repr__(self) -> str:
        fractions = zip(self.model.names, self.mean()[-1], strict=True)
        mean = ", ".join(f"{name} {fraction:.4f}" for name, fraction in fractions)
        count = f"{len(self.times)} times" if len(self.times) > 1 else "1 time"
        return (
            f"<simplex.Path: lam = {self.lam:g}, {count} up to t = {self.times[-1]:g}, when the "
            f"mean is {mean} and the payoff {round(self.mean_payoff()[-1], 6) + 0.0:.6g}>"
        )


@np.errstate(under="ignore")
def solve(game: Model, lam: float, times: ArrayLike, *, initial: Any = None) -> Path:
    """Solve the PDE on the triangle, for any `Game` or `Rates`.

    The mean, the variance and the mean payoff are good to 1e-6. If they cannot be, the
    `AccuracyError` names a time that can be reached. For the long run there is `race`.

    Parameters
    ----------
    game : simplex.Game or simplex.Rates
    lam : float
        λ ≥ 0.
    times : array_like
        Sorted times, none negative.
    initial : optional
        The uniform density by default. Otherwise a ``scipy.stats.dirichlet``, one composition, an
        array of them with shape (3, n), or a mixture such as
        ``[(0.99, scipy.stats.dirichlet([1, 1, 1])), (0.01, [0, 0, 1])]``.

    Examples
    --------
    >>> from mls_lib import simplex
    >>> game = simplex.Game([[2, -1, 2], [3, 0, 2.5], [2, -1.1, 2]], names=("C", "D", "P"))
    >>> simplex.solve(game, lam=1.5, times=[0, 6]).mean().round(5)
    array([[0.33333, 0.33333, 0.33333],
           [0.27766, 0.20865, 0.51369]])
    """
    check_model(game)
    lam = number("lam", lam, "[0, inf)")
    times = sorted_times(times)
    shares = _initial.parse(initial)
    # The path keeps its model for `pdf`, and a subclass's attributes may change before then.
    flow = Flow(game if type(game) in (Game, Rates) else copy.copy(game), lam)
    try:
        moments = _moments.integrate(flow, shares, np.unique(times))
    except OutOfReach:
        raise AccuracyError(refusal(flow, shares, np.unique(times))) from None
    return Path(flow, shares, times, moments)
