"""Argument checks. Each error names the argument, its value and what is allowed."""

import math
from collections.abc import Callable
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
EPS = float(np.finfo(float).eps)


class AccuracyError(ArithmeticError):
    """The documented accuracy cannot be reached, so no number is returned."""


def number(name: str, value: Any, allowed: str = "(-inf, inf)") -> float:
    """Return ``value`` as a float if it lies in the interval ``allowed``, such as "[0, 1)"."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a real number in {allowed}, got {value!r}")
    low, high = map(float, allowed[1:-1].split(","))
    x = float(value)
    if not (low < x < high or (x, allowed[0]) == (low, "[") or (x, allowed[-1]) == (high, "]")):
        raise ValueError(f"{name} must be in {allowed}, got {value}")
    return x + 0.0  # turns -0.0 into 0.0


def integer(name: str, value: Any, least: int = 1) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be an integer of at least {least}, got {value!r}")
    if int(value) < least:
        raise ValueError(f"{name} must be an integer of at least {least}, got {value}")
    return int(value)


def array(name: str, values: Any, low: float = -math.inf, high: float = math.inf) -> Array:
    if np.asarray(values).dtype.kind not in "iuf":
        raise TypeError(f"{name} must be real numbers, got {values!r}")
    x = np.array(values, dtype=float)
    if (bad := ~((x >= low) & (x <= high))).any():
        raise ValueError(f"{name} must be in [{low:g}, {high:g}], got {x[bad][0]}")
    return x


def sorted_times(times: ArrayLike | None) -> Array:
    t = np.atleast_1d(array("times", [] if times is None else times, low=0))
    if t.ndim != 1 or not t.size or np.isinf(t).any() or (np.diff(t) < 0).any():
        raise ValueError(f"times must be a sorted, non-empty list of finite times, got {times!r}")
    return t


def evaluate(name: str, function: Callable[[Any], Any], x: Array) -> Array:
    """Call a user's function on every x, whether it takes arrays, scalars or is constant."""

    def at(point: float) -> Any:
        try:
            value = function(point)
        except (ArithmeticError, ValueError) as error:
            raise ValueError(f"{name} failed at x = {point}: {error}") from error
        if np.ndim(value) or np.asarray(value).dtype.kind not in "iufb":
            raise ValueError(f"{name} must return one real number, got {value!r} at x = {point}")
        return value

    flat = x.ravel()
    with np.errstate(all="ignore"):
        try:
            y = np.asarray(function(flat.copy()))
        except (TypeError, ValueError, ArithmeticError, AttributeError):
            y = np.zeros(())
        if y.shape != flat.shape or y.dtype.kind not in "iufb":
            if y.ndim and y.shape != flat.shape:
                raise ValueError(
                    f"{name} must return one number for each x, got shape {y.shape} "
                    f"for {flat.size} values from x = {flat[0]}"
                )
            y = np.array([at(point) for point in flat.tolist()])
    if (bad := ~np.isfinite(y)).any():
        raise ValueError(f"{name} must be finite, got {y[bad][0]} at x = {flat[bad][0]}")
    return y.astype(float).reshape(x.shape)
