"""Points of the triangle. A composition x has shape (3, ...), and sums to 1 along its first axis.

Inside the triangle the log-ratios z = (log x₁/x₃, log x₂/x₃) range over the whole plane, and keep
their precision however close to an edge x lies.
"""

import math
from typing import Any

import numpy as np

from .._checks import Array, array

#: To log-ratios, from a plane in which the three strategies are alike.
SHEAR = np.array([[1, 0], [0.5, math.sqrt(3) / 2]])
_ROUNDING = 1e-9  # in the sum of a composition, or below zero in one of its fractions
_RAREST = -300.0  # the log of a fraction too small to matter, and far from underflow


def from_logs(logs: Array) -> Array:
    """The composition whose fractions are proportional to exp(logs). Overwrites ``logs``."""
    logs -= logs.max(axis=0)
    np.maximum(logs, _RAREST, out=logs)
    x = np.exp(logs, out=logs)
    x *= 1 / x.sum(axis=0)
    return x


def as_logs(z: Array) -> Array:
    """log x, up to a term that the three strategies share."""
    logs = np.zeros((3, *z.shape[1:]))
    logs[:2] = z
    return logs


def from_ratios(z: Array) -> Array:
    """The composition with these log-ratios. The solver spends much of its time here."""
    if z.size and np.abs(z).max() > -_RAREST:
        return from_logs(as_logs(z))
    x = np.empty((3, *z.shape[1:]))
    np.exp(z, out=x[:2])
    np.divide(1, 1 + x[0] + x[1], out=x[2])
    x[:2] *= x[2]
    return x


def to_ratios(x: Array) -> Array:
    return np.log(x[:2] / x[2])


def lattice(cells: int) -> Array:
    """Every composition in steps of 1/cells, edges and corners included."""
    first, rest = np.triu_indices(cells + 1)
    return np.array([first, rest - first, cells - rest]) / cells


def in_plane(name: str, value: Any) -> Array:
    """Points whose three coordinates sum to 1, whether or not they lie within the triangle."""
    x = array(name, value)
    if x.ndim == 0 or len(x) != 3:
        hint = "; transpose it" if x.shape[-1:] == (3,) else ""
        raise ValueError(
            f"{name} must have shape (3, ...), one row for each strategy, got shape {x.shape}{hint}"
        )
    with np.errstate(invalid="ignore"):
        wrong = ~(np.abs(x.sum(axis=0) - 1) <= _ROUNDING)
    if wrong.any():
        point = x[:, wrong][:, 0].tolist()
        raise ValueError(f"{name} must sum to 1 over the three strategies, got {point}")
    return np.where((x < 0) & (x > -_ROUNDING), 0.0, x)


def composition(name: str, value: Any) -> Array:
    """Points of the triangle."""
    x = in_plane(name, value)
    if (outside := (x < 0).any(axis=0)).any():
        point = x[:, outside][:, 0].tolist()
        raise ValueError(f"{name} must be fractions in [0, 1], got {point}")
    return x
