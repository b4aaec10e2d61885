"""Regions of parameter space, each written in variables that are all positive.

A polynomial whose coefficients share a sign has that sign throughout a cell. If instead it is
A u − B with A and B positive, the cell splits into u below, at and above B/A, and each part is
again written in positive variables.
"""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import sympy as sp

from audit._released.rational import GENERATOR, RING, VARIABLES, Polynomial, factorise, offset
from audit.theory.symbols import FRACTIONS, PAYOFFS


class Undecided(Exception):
    """A sign is beyond the method."""


@dataclass
class Split(Exception):
    """A sign changes where the variable numbered `index` equals `top`/`bottom`."""

    index: int
    top: Polynomial
    bottom: Polynomial


@dataclass(frozen=True)
class Cell:
    """The parent cell with one variable replaced by `top`/`bottom`, where `bottom` > 0."""

    parent: "Cell | None"
    index: int
    top: Polynomial
    bottom: Polynomial

    def sign(self, polynomial: Polynomial) -> int:
        """The sign throughout the cell. Raises `Split` or `Undecided` if there is none."""
        if (sign := _evident_sign(_rewrite(self, polynomial))) is not None:
            return sign
        constant, factors = factorise(polynomial)
        sign = 1 if constant > 0 else -1
        for factor, power in factors:
            sign *= _positive_orthant_sign(_rewrite(self, factor)) ** power
        return sign

    def parts(self, split: Split) -> list["Cell"]:
        """The cells below, above and on the boundary that `split` names."""
        stretch = 1 + RING.gens[split.index]
        return [
            Cell(self, split.index, split.top, split.bottom * stretch),
            Cell(self, split.index, split.top * stretch, split.bottom),
            Cell(self, split.index, split.top, split.bottom),
        ]

    def point(self, coordinates: list[int]) -> dict[sp.Symbol, sp.Rational]:
        """The original parameters at positive values of the cell's variables."""
        values = [sp.QQ(coordinate) for coordinate in coordinates]
        cell: Cell | None = self
        while cell is not None:
            values[cell.index] = _value(cell.top, values) / _value(cell.bottom, values)
            cell = cell.parent
        return {v: sp.QQ.to_sympy(value) for v, value in zip(VARIABLES, values, strict=True)}


@cache
def ranked(ranking: str) -> Cell:
    """All games that rank the payoffs so, with λ, θ > 0 and x, r, F, q, δ in (0, 1)."""
    by_name = {str(payoff): payoff for payoff in PAYOFFS}
    order = [by_name[letter] for letter in ranking]
    g = GENERATOR
    steps = [(high, g[high] + g[low], RING.one) for high, low in pairwise(order)]
    steps.append((order[-1], g[order[-1]] - g[offset], RING.one))
    steps += [(fraction, g[fraction], 1 + g[fraction]) for fraction in FRACTIONS]
    cell = None
    for variable, top, bottom in steps:
        cell = Cell(cell, VARIABLES.index(variable), top, bottom)
    assert cell is not None
    return cell


def _value(polynomial: Polynomial, values: list[sp.Rational]) -> sp.Rational:
    total = sp.QQ(0)
    for powers, term in polynomial.items():
        for value, power in zip(values, powers, strict=True):
            if power:
                term *= value**power
        total += term
    return total


@cache
def _rewrite(cell: Cell | None, polynomial: Polynomial) -> Polynomial:
    """The polynomial in the cell's variables, up to a positive factor."""
    if cell is None or polynomial.is_ground:
        return polynomial
    polynomial = _rewrite(cell.parent, polynomial)
    if (degree := polynomial.degree(cell.index)) <= 0:
        return polynomial
    total, scale = RING.zero, RING.one
    for power in range(degree, -1, -1):
        total = total * cell.top + polynomial.coeff_wrt(cell.index, power) * scale
        scale *= cell.bottom
    return total


def _evident_sign(polynomial: Polynomial) -> int | None:
    signs = {1 if coefficient > 0 else -1 for coefficient in polynomial.values()}
    return None if len(signs) > 1 else sum(signs)


def _positive_orthant_sign(polynomial: Polynomial) -> int:
    if (sign := _evident_sign(polynomial)) is not None:
        return sign
    constant, factors = factorise(polynomial)
    sign = 1 if constant > 0 else -1
    for factor, power in factors:
        sign *= (_evident_sign(factor) or _linear_sign(factor)) ** power
    return sign


def _linear_sign(polynomial: Polynomial) -> int:
    lines = [
        (index, polynomial.coeff_wrt(index, 1), polynomial.coeff_wrt(index, 0))
        for index, degree in enumerate(polynomial.degrees())
        if degree == 1
    ]
    if not lines:
        raise Undecided
    evident = [line for line in lines if _evident_sign(line[1]) and _evident_sign(line[2])]
    index, slope, constant = (evident or lines)[-1]
    a, b = _positive_orthant_sign(slope), _positive_orthant_sign(constant)
    if a * b >= 0:
        return a or b
    raise Split(index, constant * b, slope * a)
