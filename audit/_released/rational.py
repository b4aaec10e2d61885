"""Rational functions with factored denominators, which spare the prover every gcd."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cache
from math import prod
from typing import Any

import sympy as sp

from audit.theory import symbols as s

# `offset` lets the lowest payoff be negative, and `radical` stands for a square root.
offset, radical = sp.symbols("offset radical", real=True)

# The prover prefers to split on the variables near the end.
VARIABLES = (offset, radical, *s.UNKNOWNS, *s.PAYOFFS, s.r, s.F, s.q, s.delta, s.theta, s.lam, s.x)
RING, *_generators = sp.ring(VARIABLES, sp.QQ)
GENERATOR = dict(zip(VARIABLES, _generators, strict=True))

Polynomial = Any


@cache
def factorise(polynomial: Polynomial) -> tuple[Any, tuple[tuple[Polynomial, int], ...]]:
    """A constant, and the irreducible factors with their powers."""
    used = [v for v, degree in zip(VARIABLES, polynomial.degrees(), strict=True) if degree > 0]
    if not used:
        return polynomial.LC, ()
    constant, factors = polynomial.set_ring(sp.ring(used, sp.QQ)[0]).factor_list()
    return constant, tuple((factor.set_ring(RING), power) for factor, power in factors)


def _product(factors: Counter[Polynomial]) -> Polynomial:
    return prod((factor**power for factor, power in factors.items()), start=RING.one)


@dataclass(frozen=True)
class Ratio:
    """A polynomial over a product of irreducible polynomials."""

    numerator: Polynomial
    denominator: Counter[Polynomial] = field(default_factory=Counter)

    def __add__(self, other: "Ratio") -> "Ratio":
        common = self.denominator | other.denominator
        return Ratio(
            self.numerator * _product(common - self.denominator)
            + other.numerator * _product(common - other.denominator),
            common,
        )

    def __mul__(self, other: "Ratio") -> "Ratio":
        return Ratio(self.numerator * other.numerator, self.denominator + other.denominator)

    def __neg__(self) -> "Ratio":
        return Ratio(-self.numerator, self.denominator)

    def inverse(self) -> "Ratio":
        """One over this ratio, which must not be zero."""
        constant, factors = factorise(self.numerator)
        return Ratio(_product(self.denominator).quo_ground(constant), Counter(dict(factors)))
