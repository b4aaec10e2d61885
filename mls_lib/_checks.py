"""Argument checks. Each error names the argument, its value and what is allowed."""

import inspect
import math
import reprlib
import sys
import traceback
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import takewhile
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
EPS = float(np.finfo(float).eps)

_LONGEST_QUOTE = 200  # characters
_QUIET = ContextVar("quiet", default=False)


class AccuracyError(ArithmeticError):
    """The documented accuracy cannot be reached, so no number is returned."""


class NotFiniteError(ValueError):
    """NaN or an infinity stands where a number is needed, as it does after a 0/0."""


def bad_value(value: float, message: str) -> ValueError:
    """The error for a number that is not allowed."""
    return ValueError(message) if math.isfinite(value) else NotFiniteError(message)


class _Brief(reprlib.Repr):
    def __init__(self) -> None:
        super().__init__()
        self.maxlevel = 3
        self.maxstring = self.maxother = _LONGEST_QUOTE

    def repr_int(self, x: int, level: int) -> str:
        """Python refuses to print an integer of more than 4,300 digits."""
        if abs(x) < 10**30:
            return repr(x)
        sign = "-" if x < 0 else ""
        return f"about {sign}1e{round(math.log10(abs(x)))}"


def brief(value: Any) -> str:
    """The value as an error quotes it: its repr, cut short however long or deep it is.

    >>> brief(list(range(10**6))), brief(10**400)
    ('[0, 1, 2, 3, 4, 5, ...]', 'about 1e400')
    """
    text = _Brief().repr(value)
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}..."


def warn(message: str) -> None:
    """Warn at the user's own line, however deep in the library the cause was found."""
    if _QUIET.get():
        return
    frames = traceback.walk_stack(inspect.currentframe())
    packages = [frame.f_globals.get("__name__", "").partition(".")[0] for frame, _ in frames]
    wrappers = ("mls_lib", "numpy", "contextlib", "functools")
    inner = takewhile(lambda package: package in wrappers, packages)
    warnings.warn(message, stacklevel=len(list(inner)) + 1)


@contextmanager
def without_warnings() -> Iterator[None]:
    """Silence `warn`, and nothing else, in this thread."""
    token = _QUIET.set(True)
    try:
        yield
    finally:
        _QUIET.reset(token)


def number(name: str, value: Any, allowed: str = "(-inf, inf)", call: str = "") -> float:
    """Return ``value`` as a float if it lies in the interval ``allowed``, such as "[0, 1)".

    ``call`` is how the caller is called, to show someone who passes several values what to write.
    """
    if type(value) is float and allowed == "(-inf, inf)" and math.isfinite(value):
        return value + 0.0  # the commonest call by far: a sweep makes four for every game
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real):
        problem = f"{name} must be a real number in {allowed}, got {brief(value)}"
        if call and isinstance(value, Iterable) and not isinstance(value, str):
            problem += f"; for several values, write [{call} for {name} in values]"
        raise TypeError(problem)
    low, high = map(float, allowed[1:-1].split(","))
    x = _to_float(name, value)
    above = x >= low if allowed.startswith("[") else x > low
    below = x <= high if allowed.endswith("]") else x < high
    if not (above and below):
        raise bad_value(x, f"{name} must be in {allowed}, got {brief(_plain(value))}")
    return x + 0.0  # turns -0.0 into 0.0


def _to_float(name: str, value: Any) -> float:
    try:
        return float(value)
    except OverflowError:
        raise ValueError(
            f"{name} must be within floating point's range of ±1.8e308, got {brief(value)}"
        ) from None


def _plain(value: Any) -> Any:
    """A NumPy scalar as Python's own, whose repr is only the number."""
    return value.item() if isinstance(value, np.generic) else value


def integer(name: str, value: Any, least: int = 1, most: float = sys.maxsize) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be an integer of at least {least}, got {brief(value)}")
    count = int(value)
    if count < least:
        raise ValueError(f"{name} must be an integer of at least {least}, got {brief(count)}")
    if count > most:
        raise ValueError(f"{name} must be an integer of at most {most}, got {brief(count)}")
    return count


def array(name: str, values: Any, low: float = -math.inf, high: float = math.inf) -> Array:
    if type(values) is float and low <= values <= high:
        return np.array(values)  # the checks below cost more than a game's rates do
    try:
        given = np.asarray(values)
    except ValueError:
        raise ValueError(
            f"{name} must be real numbers, in rows of equal length, got {brief(values)}"
        ) from None
    if given.dtype.kind in "iuf":
        x = given.astype(float)
    elif given.dtype == object and all(isinstance(each, Real) for each in given.ravel()):
        x = np.reshape([_to_float(name, each) for each in given.ravel()], given.shape)
    else:
        raise TypeError(f"{name} must be real numbers, got {brief(values)}")
    if (bad := ~((x >= low) & (x <= high))).any():
        raise bad_value(x[bad][0], f"{name} must be in [{low:g}, {high:g}], got {x[bad][0]}")
    return x


def sorted_times(times: ArrayLike | None) -> Array:
    t = np.atleast_1d(array("times", [] if times is None else times, low=0))
    if t.ndim != 1 or not t.size:
        fault = brief(times)
    elif np.isinf(t).any():
        fault = f"times[{t.argmax()}] = inf"
    elif (falls := np.diff(t) < 0).any():
        i = falls.argmax()
        fault = f"times[{i}] = {t[i]} before times[{i + 1}] = {t[i + 1]}"
    else:
        return t
    raise ValueError(f"times must be a sorted, non-empty list of finite times, got {fault}")
