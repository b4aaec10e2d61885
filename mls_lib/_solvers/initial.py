"""A starting population, from any of the forms that ``initial`` takes."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._checks import Array, array, brief, number
from .._numerics.fitting import fit
from .._numerics.sampling import SURVEY
from .._numerics.tails import FittedTail, PowerTail, SurveyedDensity, Tail
from .._numerics.user_function import UserFunction
from .._pickles import snapshot
from .mixture import read_initial

SAME_PLACE = 1e-14  # compositions this close differ only by rounding

_FORMS = (
    "a function, a scipy.stats distribution with its parameters, such as beta(2, 3), a steady "
    "state, one or more compositions, or a list of (weight, any of these)"
)


class Points(NamedTuple):
    """Point masses: the share of all groups that starts at each composition."""

    x: Array
    shares: Array


class PowerDensity:
    """The start θ(1 − x)^(θ − 1)."""

    low, high = 0.0, 1.0
    is_normalised = True
    landmarks = jumps = np.empty(0)

    def __init__(self, theta: float) -> None:
        self.theta = self.given = theta

    def tail(self, end: float, towards: float) -> Tail:
        return PowerTail(self.theta, end, towards)


class UserDensity:
    """A user's density on [low, high], with the points where it may change quickly, or jump.

    ``given`` is the function or distribution as the user gave it.
    """

    def __init__(
        self,
        given: Any,
        log_density: Callable[[Array], Array],
        support: tuple[float, float],
        landmarks: Array,
        is_normalised: bool,
    ) -> None:
        self.given = given
        self.low, self.high = support
        self.landmarks = landmarks
        self.jumps = np.empty(0)
        self.is_normalised = is_normalised
        self.surveyed = SurveyedDensity(log_density, self.low, self.high)

    def tail(self, end: float, towards: float) -> Tail:
        return FittedTail(self.surveyed, end, towards)


class Spread(NamedTuple):
    """A density, and the share of all groups that it holds."""

    density: PowerDensity | UserDensity
    share: float


class Start(NamedTuple):
    spreads: list[Spread]
    points: Points


def _log_of_function(function: UserFunction, x: Array) -> Array:
    density = function(x)
    if (bad := density < -1e-14 * density.max(initial=1)).any():
        raise ValueError(f"initial must be at least 0, got {density[bad][0]} at x = {x[bad][0]}")
    with np.errstate(divide="ignore"):
        return np.log(np.maximum(density, 0))


def _log_of_distribution(logpdf: UserFunction, x: Array) -> Array:
    log_density = logpdf.unchecked(x)
    if (bad := ~(log_density < math.inf)).any():
        raise ValueError(f"initial must be finite, got {log_density[bad][0]} at x = {x[bad][0]}")
    return np.where(log_density > -1e300, log_density, -math.inf)


def _only_points(x: Any, shares: Any) -> Start:
    return Start([], Points(np.asarray(x, dtype=float), np.asarray(shares, dtype=float)))


def _only_density(density: PowerDensity | UserDensity) -> Start:
    return Start([Spread(density, 1.0)], Points(np.empty(0), np.empty(0)))


def _is_a_histogram(distribution: Any, logpdf: UserFunction, quantiles: Array) -> bool:
    """Whether the density is level beside most quantiles, with a cdf that is exact there.

    SciPy documents no way to ask a frozen distribution for its family. The cdf of a user's own
    subclass may come from quadrature, and is then too noisy to show where the density jumps.
    """
    x = np.array([quantiles, quantiles + 1e-8 * (0.5 - quantiles)])
    here, beside = logpdf.unchecked(x)
    is_level = here == beside
    if is_level.mean() < 0.5:
        return False
    x, height = x[:, is_level], np.exp(here[is_level])
    error = np.diff(distribution.cdf(x) - height * x, axis=0)
    return bool((np.abs(error) < 1e-14 * (1 + height)).all())


def _is_discrete(distribution: Any) -> bool:
    if not (hasattr(distribution, "pmf") and hasattr(distribution, "pdf")):
        return hasattr(distribution, "pmf")
    # SciPy's newer distributions have both. The discrete ones have an infinite pdf at integers.
    _support(distribution)
    middle = distribution.median()
    return middle in (0, 1) and distribution.pdf(middle) == math.inf


def _support(distribution: Any) -> tuple[float, float]:
    """The support, with an end that misses 0 or 1 only by rounding put there."""
    try:
        low, high = distribution.support()
    except TypeError:  # a family, such as stats.beta, that has not been given its parameters
        raise TypeError(f"initial must be {_FORMS}; got {brief(distribution)}") from None
    if np.ndim(low) or np.ndim(high):
        raise ValueError(
            f"initial must be one distribution, got supports from {brief(low)} to {brief(high)}"
        )
    if not -100 * SAME_PLACE <= low <= high <= 1 + 100 * SAME_PLACE:
        raise ValueError(f"initial must have its support in [0, 1], got [{low}, {high}]")
    return (0.0 if low < SAME_PLACE else float(low), 1.0 if high > 1 - SAME_PLACE else float(high))


def _continuous(distribution: Any) -> UserDensity:
    support = _support(distribution)
    quantile = getattr(distribution, "ppf", None) or distribution.icdf
    landmarks = np.asarray(quantile(np.linspace(0.001, 0.999, 9)))
    logpdf = UserFunction("initial", distribution.logpdf)
    log_density = partial(_log_of_distribution, logpdf)
    density = UserDensity(distribution, log_density, support, landmarks, is_normalised=True)
    if _is_a_histogram(distribution, logpdf, landmarks):
        # Even the narrowest bin shows in the cdf, whose kinks are the bins' edges.
        density.jumps = np.array(fit("initial", distribution.cdf).breaks)
    return density


def _masses(distribution: Any) -> Points:
    """A discrete distribution's values. SciPy does not list them, but `expect` visits each."""
    visited = []

    def visit(x: Array) -> Array:
        visited.append(np.ravel(x))
        return x

    distribution.expect(visit)
    x = np.unique(np.concatenate(visited))
    shares = distribution.pmf(x)
    # With a loc, pmf subtracts it again, and may then miss a value by rounding.
    if distribution.expect(partial(np.isin, test_elements=x[shares == 0])) > 0:
        for i in np.flatnonzero(shares == 0):
            shares[i] = distribution.expect(partial(np.equal, x[i]))
    return Points(x.clip(0, 1), shares)


def _discrete(distribution: Any) -> Start:
    ends = np.unique(_support(distribution))
    has_values = hasattr(distribution, "expect")  # SciPy's newer kinds are on the integers
    x, shares = _masses(distribution) if has_values else (ends, distribution.pmf(ends))
    if abs(shares.sum() - 1) > 1e-9:
        raise ValueError(
            f"initial has masses that cannot be listed, in {brief(distribution)}; give them as a "
            "list of (weight, composition)"
        )
    return _only_points(x, shares)


def _steady(state: Any) -> Start:
    masses = state.point_masses()
    points = Points(np.array(list(masses)), np.array(list(masses.values())))
    if state.is_point_mass:
        return Start([], points)
    density = _continuous(state)
    density.is_normalised = not masses
    return Start([Spread(density, 1 - points.shares.sum())], points)


def _compositions(values: Any) -> Start:
    try:
        x = np.atleast_1d(array("initial", values, 0, 1))
    except TypeError:
        raise TypeError(f"initial must be {_FORMS}; got {brief(values)}") from None
    if x.ndim != 1 or not x.size:
        raise ValueError(f"initial must be {_FORMS}; got an array of shape {x.shape}")
    return _only_points(x, np.full(x.size, 1 / x.size))


def _single_start(initial: Any) -> Start:
    if hasattr(initial, "is_point_mass"):
        return _steady(initial)
    if hasattr(initial, "support") and _is_discrete(initial):
        return _discrete(initial)
    if hasattr(initial, "support") or (callable(initial) and not isinstance(initial, type)):
        return _only_density(read_density(initial))
    return _compositions(initial)


def read_density(given: Any) -> PowerDensity | UserDensity:
    """The density that a θ, a continuous distribution or a function stands for."""
    if hasattr(given, "support"):
        return _continuous(given)
    if not callable(given):
        return PowerDensity(given)
    function = _frozen(given)  # a path calls it again later
    log_density = partial(_log_of_function, function)
    landmarks = np.linspace(0, 1, 65)
    return UserDensity(function.function, log_density, (0.0, 1.0), landmarks, is_normalised=False)


def _frozen(given: Callable[[Any], Any]) -> UserFunction:
    """A copy of the function, unless that differs from it, as one that calls eval may."""
    original = UserFunction("initial", given)
    x = SURVEY[::32]
    with suppress(Exception):
        copy = UserFunction("initial", snapshot(given))
        if np.array_equal(copy.with_gaps(x), original.with_gaps(x), equal_nan=True):
            return copy
    return original


def read_start(theta: float | None, initial: Any) -> Start:
    """The population that exactly one of ``theta`` and ``initial`` describes."""
    if (theta is None) == (initial is None):
        raise TypeError(
            f"give one of theta and initial, got theta={brief(theta)}, initial={brief(initial)}"
        )
    if initial is None:
        return _only_density(PowerDensity(number("theta", theta, "(0, inf)")))
    parts = read_initial(initial, _single_start)
    spreads = [
        Spread(density, share * within) for share, part in parts for density, within in part.spreads
    ]
    places = np.concatenate([part.points.x for _, part in parts])
    masses = np.concatenate([share * part.points.shares for share, part in parts])
    x, owners = np.unique(places, return_inverse=True)
    shares = np.bincount(owners, masses, minlength=len(x))
    held = shares > 0
    return Start([spread for spread in spreads if spread.share > 0], Points(x[held], shares[held]))
