"""Starting populations: Dirichlet densities, point masses, and mixtures of them."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import gammaln, xlogy

from .._checks import Array, brief
from .._solvers.mixture import read_initial
from ._triangle import as_logs, composition

_ALLOWED = (
    "initial must be a scipy.stats.dirichlet, a composition, an array of compositions with shape "
    "(3, n), or a list of (weight, one of those)"
)


@dataclass(frozen=True)
class Dirichlet:
    """The density proportional to Π xᵢ^(aᵢ − 1). The exponents aᵢ play the part of θ."""

    exponents: Array

    @property
    def log_constant(self) -> float:
        return float(gammaln(self.exponents.sum()) - gammaln(self.exponents).sum())

    def logpdf(self, x: Array) -> Array:
        powers = xlogy(self.exponents[:, None] - 1, x)
        # At a corner one factor may vanish while another diverges. The density is unbounded there.
        unbounded = np.isposinf(powers).any(axis=0)
        return self.log_constant + np.where(unbounded, np.inf, powers).sum(axis=0)

    def logpdf_of_ratios(self, z: Array) -> Array:
        """The log of the density per unit area of log-ratios, which is x₁x₂x₃ times the pdf."""
        logs = as_logs(z)
        logs -= logs.max(axis=0)
        logs -= np.log(np.exp(np.maximum(logs, -200)).sum(axis=0))
        return self.log_constant + self.exponents @ logs


@dataclass(frozen=True)
class Points:
    """Groups of known compositions, with shape (3, n), in equal numbers."""

    x: Array


@dataclass(frozen=True)
class Share:
    """One part of a starting population."""

    log_weight: float
    groups: Dirichlet | Points


def parse(initial: Any) -> list[Share]:
    if initial is None:
        return [Share(0.0, Dirichlet(np.ones(3)))]
    parts = read_initial(initial, _one_kind, strategies=3)
    return [Share(math.log(share), groups) for share, groups in parts]


def _one_kind(initial: Any) -> Dirichlet | Points:
    if not isinstance(initial, list | tuple | np.ndarray):
        return _dirichlet(initial)
    if not np.iterable(initial) or not len(initial):
        raise TypeError(f"{_ALLOWED}; got {brief(initial)}")
    try:
        x = composition("initial", initial).reshape(3, -1)
    except (TypeError, ValueError) as error:
        raise type(error)(f"{error}. In all, {_ALLOWED}") from None
    if not x.size:
        raise ValueError(f"{_ALLOWED}; got no compositions")
    return Points(x)


def _dirichlet(initial: Any) -> Dirichlet:
    """SciPy documents neither a frozen Dirichlet's class nor its exponents, only its moments."""
    from scipy.stats import dirichlet  # slow to import, and needed only here

    if not isinstance(initial, type(dirichlet([1, 1]))):
        raise TypeError(f"{_ALLOWED}; got {brief(initial)}")
    with np.errstate(all="ignore"):
        mean, variance = initial.mean(), initial.var()
        exponents = mean * (mean * (1 - mean) / variance - 1)[mean.argmin()]
    # Undo the rounding, since an exponent of exactly 1 gives an edge a finite density.
    exponents = np.array([float(f"{exponent:.13g}") for exponent in exponents])
    if exponents.shape != (3,) or not (np.isfinite(exponents) & (exponents > 0)).all():
        raise ValueError(
            f"initial must have three finite exponents, got dirichlet({brief(exponents.tolist())})"
        )
    return Dirichlet(exponents)
