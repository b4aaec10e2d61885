"""Smooth functions on [0, 1] as Chebyshev series, whose roots can be found and divided out."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebder, chebdiv, chebval
from scipy.fft import dct
from scipy.optimize import brentq

from ._checks import EPS, Array, evaluate


def grid(n: int) -> Array:
    """The n + 1 Chebyshev points of [0, 1], ascending."""
    return np.sin(np.linspace(0, np.pi / 2, n + 1)) ** 2


@dataclass(frozen=True)
class Series:
    coef: Array
    noise: float  # values no larger than this count as zero

    @classmethod
    def fit(cls, name: str, function: Callable[[Any], Any]) -> "Series":
        for n in (256, 1024, 4096):
            values = evaluate(name, function, grid(n))
            coef = dct(values[::-1], type=1) / n
            coef[0] /= 2
            scale, tail = np.abs(values).max(), np.abs(coef[n // 2 :]).max()
            if tail <= 1e-14 * scale:
                last = np.flatnonzero(np.abs(coef) > 2 * tail + EPS * scale).max(initial=0)
                return cls(coef[: last + 1], 1e-13 * scale)
        roughness = dct(coef * (np.arange(n + 1) > n // 2), type=1)[::-1]
        x = grid(n)[np.abs(roughness).argmax()]
        raise ValueError(
            f"{name} must be smooth on [0, 1], but has a jump, a kink, an infinite slope or noise "
            f"near x = {x:.2f}"
        )

    def __call__(self, x: Any) -> Any:
        return chebval(2 * x - 1, self.coef)

    def factor(self, point: float) -> tuple[int, float, "Series"]:
        """Write the series as d^order · (value + d · rest(x)), where d = x − point."""
        coef, order = self.coef, 0
        while True:
            parts: Any = chebdiv(coef, [0.5 - point, 0.5])
            coef, value = parts[0], float(parts[1][0])
            if abs(value) > self.noise or not coef.any():
                return order, value, Series(coef, self.noise)
            order += 1

    def turning_points(self) -> list[float]:
        """Both ends and every interior extremum: the series is monotone between them."""
        slope, x = Series(chebder(self.coef), 0), grid(8 * len(self.coef) + 255)
        changes = np.flatnonzero(np.diff(slope(x) > 0))
        return [0.0, *(brentq(slope, x[i], x[i + 1], xtol=1e-16) for i in changes), 1.0]

    def sign_pattern(self) -> tuple[tuple[float, ...], tuple[int, ...]]:
        """0, the interior roots and 1, and the sign of the series between each two."""
        # Double and triple roots are found precisely as extrema and inflections.
        probes = sorted({*self.turning_points(), *Series(chebder(self.coef), 0).turning_points()})
        marks = [(x, np.sign(self(x)) * (abs(self(x)) > self.noise)) for x in probes]
        marks = [(x, int(sign)) for x, sign in marks if sign or 0 < x < 1]
        clear = [(x, sign) for x, sign in marks if sign]
        points, signs = [0.0], [clear[0][1] if clear else 0]
        for (left, before), (right, after) in pairwise(clear):
            touches = [x for x, _ in marks if left < x < right]
            if touches or before != after:
                root = np.mean(touches) if touches else brentq(self, left, right, xtol=1e-16)
                points.append(float(root))
                signs.append(after)
        return (*points, 1.0), tuple(signs)
