"""The one door for a user's functions, of a number or of a composition of three strategies.

A function means what it returns for a single point. Calling it on a whole array is a shortcut,
which a function such as 27 * np.prod(x) accepts and gets wrong. So the shortcut is compared with
single calls all over the domain before it is taken, and at one more point every time it is taken.
"""

import math
import time
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from .._checks import EPS, Array, NotFiniteError, brief, warn
from .limits import Limits

_PATIENCE = 2.0  # seconds of single calls, after which the user is told why it is slow
_GOLDEN = (math.sqrt(5) - 1) / 2  # its multiples, modulo 1, spread evenly however many there are
_NEAR_AN_END = [0.0, 1e-12, 1e-6, 1e-3]


class UserFunction:
    """A function from a number x in [0, 1] to a number. ``name`` is for messages.

    It may take arrays, only numbers or only arrays, and may return any kind of real number, or an
    array that holds one.
    """

    results = 1  #: How many numbers it returns for each point.
    _agreement = 1e-13  # of array calls with single ones, relative to the size: as close as a fit
    _centre = 0.5
    _most_quiet_calls = math.inf

    def __init__(self, name: str, function: Callable[[Any], Any]) -> None:
        if not callable(function):
            raise TypeError(f"{name} must be a function of x, got {brief(function)}")
        self.name = name
        self.function = function
        self._array_calls = self._single_calls = 0
        self._waited = 0.0
        self._may_warn = self.takes_arrays = False
        self._size = 0.0
        # What the function says of points and forms that nobody asked for is of no interest.
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            probe, compared = self._probe()
            self._form = self._choose_form(probe[..., :7])
            # A few points come first, since np.outer or a solver may choke on many.
            self.takes_arrays = self._passes(probe[..., :7], 7) and self._passes(probe, compared)
        self._may_warn = True

    def __call__(self, x: Array) -> Array:
        """The values, which must be finite."""
        y = self.unchecked(x)
        if (bad := ~np.isfinite(y)).any():
            raise NotFiniteError(f"{self.name} must be finite, got {y[bad][0]} at x = {x[bad][0]}")
        return y

    def with_gaps(self, x: Array) -> Array:
        """The values, with NaN where the function has none, as at a removable singularity."""
        y = self.unchecked(x, gaps=True)
        return np.where(np.isfinite(y), y, math.nan)

    def unchecked(self, x: Array, gaps: bool = False) -> Array:
        """The values, which may be infinite or NaN."""
        return self._values(x.ravel(), gaps).reshape(x.shape)

    def _values(self, x: Array, gaps: bool) -> Array:
        """A row for each result, and a column for each point."""
        with np.errstate(all="ignore"):
            y = self._together(x) if self.takes_arrays and x.size else None
            if y is not None:
                self._array_calls += 1
                spot = int(self._array_calls * _GOLDEN % 1 * x.shape[-1])
                point, values = x[..., spot], y[:, spot]
                if self._confirms(point, values) or self._is_unmixed(point, values):
                    return y
                self.takes_arrays = False
            return self._singly(x, gaps)

    # Single calls

    def _forms(self) -> list[Callable[[Any], Any]]:
        """The ways to hand over one point, the plainest first."""
        return [float, np.float64, lambda x: np.array([x])]

    def _choose_form(self, x: Array) -> Callable[[Any], Any]:
        """The first form that the function accepts; or else the plainest, whose error is shown."""
        forms = self._forms()
        if self._together(x) is not None:  # so a pair of values will be one for each point
            forms.append(_twice)
        return next((form for form in forms if self._try(form, x) is not None), forms[0])

    def _try(self, form: Callable[[Any], Any], x: Array) -> Array | None:
        """The values of single calls in this form, or None if the function does not take it."""
        self._form = form
        try:
            y = self._singly(x, gaps=True)
        except Exception:
            return None
        return None if np.isnan(y).all() else y

    def _singly(self, x: Array, gaps: bool) -> Array:
        points = x.T.tolist()
        values = []
        for first in range(0, len(points), 32):
            started = time.perf_counter()
            values += [self._at(point, gaps) for point in points[first : first + 32]]
            self._waited += time.perf_counter() - started
            self._single_calls += 32
            if self._waited > _PATIENCE or self._single_calls > self._most_quiet_calls:
                self._warn_of_the_wait()
        return np.array(values, dtype=float).reshape(-1, self.results).T

    def _at(self, point: Any, gaps: bool) -> list[float]:
        try:
            returned = self.function(self._form(point))
            if self._form is _twice:
                returned = returned[0]
        except (ArithmeticError, ValueError, TypeError, LookupError) as error:
            if gaps and isinstance(error, ArithmeticError | ValueError):
                return [math.nan] * self.results
            raise ValueError(f"{self.name} failed at x = {point}: {error}") from error
        except Exception as error:
            error.add_note(f"This came from {self.name}, at x = {point}.")
            raise
        try:
            values = [_real(each) for each in _items(returned, self.results)]
        except (TypeError, ValueError, OverflowError):
            wanted = "one real number" if self.results == 1 else "three payoffs, each a real number"
            raise ValueError(
                f"{self.name} must return {wanted}, got {brief(returned)} at x = {point}"
            ) from None
        return values

    def _warn_of_the_wait(self) -> None:
        if self._may_warn and not self.takes_arrays:
            self._may_warn = False
            warn(
                f"{self.name} is called for one composition at a time, which may take long: given "
                f"an array of many, it fails or returns other values. {self._advice()}"
            )

    def _advice(self) -> str:
        return "For speed, let it take an array x, as NumPy's functions do."

    # The shortcut

    def _probe(self) -> tuple[Array, int]:
        """Points all over the domain, and how many of the first are also called singly.

        The rest are there to trip a test of the whole array, such as ``if np.max(x) > 0.99``.
        Array calls that are wrong only on an interval narrower than about 0.03 can escape.
        """
        ends = np.array(_NEAR_AN_END)
        inside = np.arange(1, 1014) * _GOLDEN % 1
        return np.concatenate([inside[:7], ends, 1 - ends, inside[7:]]), 64

    def _together(self, x: Array) -> Array | None:
        """The values from one call, or None if single calls are needed to find what is wrong."""
        try:
            return self._read_array(self.function(x.copy()), x.shape[-1])
        except Exception:
            return None

    def _read_array(self, returned: Any, count: int) -> Array | None:
        y = _real_array(returned)
        # One number for many x is a constant or a reduction, and single calls tell which.
        return y.astype(float)[None] if y.shape == (count,) else None

    def _passes(self, x: Array, compared: int) -> bool:
        together = self._together(x)
        if together is None:
            return False
        try:
            singly = self._singly(x[..., :compared], gaps=True)
        except Exception:  # such as a failure at an end, which may never be asked for
            singly = np.full((self.results, compared), math.nan)
        self._size = self._size or float(np.abs(singly[np.isfinite(singly)]).max(initial=0))
        close = (np.abs(together[:, :compared] - singly) <= self._agreement * self._size).all(
            axis=0
        )
        return all(self._confirms(x[..., i], together[:, i]) for i in np.flatnonzero(~close))

    def _confirms(self, point: Array, values: Array) -> bool:
        """Whether a single call at this point gives these values, to within its own rounding."""
        try:
            singly = self._at(point.tolist(), gaps=True)
        except Exception:
            return not np.isfinite(values).all()
        allowed = self._agreement * self._size
        if all(abs(a - b) <= allowed for a, b in zip(singly, values.tolist(), strict=True)):
            return True
        if not np.isfinite(singly).all():
            return not np.isfinite(values).all()
        # Near a 0/0, the last digit in which array and scalar arithmetic differ is magnified.
        steps = np.multiply.outer(self._centre - point, EPS * np.arange(1, 9) ** 2 / _GOLDEN)
        scatter = np.ptp(self._singly(point[..., None] + steps, gaps=True), axis=1)
        rounding = 10 * np.nan_to_num(scatter) + self._agreement * np.abs(singly)
        return bool((np.abs(values - singly) <= allowed + rounding).all())

    def _is_unmixed(self, point: Array, values: Array) -> bool:
        """Whether an array of this point alone gives these values, so others do not affect them."""
        alone = self._together(point[..., None])
        return alone is not None and np.array_equal(alone[:, 0], values, equal_nan=True)


class CompositionFunction(UserFunction):
    """A function from a composition of three strategies to one number, or to three.

    Where it is 0/0, as at a corner of the triangle, it takes its limit.
    """

    _agreement = 1e-11
    _centre = 1 / 3
    _most_quiet_calls = 20_000  # a solver that asks for so many will ask for millions

    def __init__(self, name: str, function: Callable[[Any], Any], results: int = 1) -> None:
        self.results = results
        super().__init__(name, function)
        self._limits = Limits(name, lambda x: self._values(x, gaps=True))

    def __call__(self, x: Array) -> Array:
        """For x of shape (3, n), finite values of shape (n,), or (3, n) for three results."""
        y = self._limits(x)
        if not np.isfinite(y).all():
            row, column = np.argwhere(~np.isfinite(y))[0]
            point = x[:, column].tolist()
            with np.errstate(all="ignore"):
                value = self._at(point, gaps=False)[row]  # the function's own error says more
            raise NotFiniteError(f"{self.name} must be finite, got {value} at x = {point}")
        return y[0] if self.results == 1 else y

    def _forms(self) -> list[Callable[[Any], Any]]:
        return [np.array, _column]

    def _choose_form(self, x: Array) -> Callable[[Any], Any]:
        """A function written for columns, with ``w[:, None] * x``, may misread a flat x in silence.

        It gives itself away by taking arrays of two dimensions, and failing on three.
        """
        flat, columns = self._try(np.array, x), self._try(_column, x)
        if flat is None or columns is None:
            return np.array if columns is None else _column
        if np.allclose(flat, columns, equal_nan=True):
            return np.array
        deeper = self._try(lambda point: _column(point)[..., None], x)
        return _column if deeper is None and self._passes_as(_column, x) else np.array

    def _passes_as(self, form: Callable[[Any], Any], x: Array) -> bool:
        self._form = form
        return self._passes(x, x.shape[-1])

    def _advice(self) -> str:
        return (
            "For speed, let it take x of shape (3, n), with a composition in each column: write "
            "np.prod(x, axis=0), (x * (A @ x)).sum(axis=0) and np.exp."
        )

    def _probe(self) -> tuple[Array, int]:
        count = np.arange(1, 2001)
        first, second = np.sort([count * _GOLDEN % 1, count * math.sqrt(2) % 1], axis=0)
        inside = np.array([first, second - first, 1 - second])
        corners = [(1 - 3 * gap) * np.eye(3) + gap for gap in _NEAR_AN_END]
        edges = [(1 - 3 * gap) * (1 - np.eye(3)) / 2 + gap for gap in _NEAR_AN_END]
        return np.hstack([inside[:, :7], *corners, *edges, inside[:, 7:]]), 500

    def _read_array(self, returned: Any, count: int) -> Array | None:
        y = np.empty((self.results, count))
        for index, row in enumerate([returned] if self.results == 1 else _items(returned, 3)):
            y[index] = _real_array(row)  # a constant fills its row
        return y


def _twice(x: float) -> Array:
    """For a function that loses the axis of an array of one, as ``np.squeeze`` does."""
    return np.array([x, x])


def _column(point: Any) -> Array:
    return np.array(point)[:, None]


def _items(returned: Any, count: int) -> Any:
    """The function's results for one point, or its rows of results for many."""
    if count == 1:
        return [returned]
    if not isinstance(returned, list | tuple):
        returned = np.asarray(returned)  # a SymPy matrix, say
        if returned.shape == (1, count):
            returned = returned[0]
    if len(returned) != count:
        raise ValueError
    return returned


def _real(value: Any) -> float:
    """One real number, from Python, NumPy, SymPy or mpmath, alone or in an array."""
    if isinstance(value, float | int):
        return float(value)
    if np.ma.is_masked(value):
        return math.nan
    value = np.asarray(value).item()
    if isinstance(value, str | bytes):
        raise TypeError
    z = complex(value)
    if abs(z.imag) > 0:
        raise TypeError
    return z.real


def _real_array(values: Any) -> Array:
    y = np.asarray(values)
    if y.dtype.kind not in "iufb" or isinstance(values, np.ma.MaskedArray):
        raise TypeError
    return y
