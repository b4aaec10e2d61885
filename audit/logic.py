"""Formulas: comparisons of expressions, joined by and, or, not and if-and-only-if."""

from collections.abc import Callable
from dataclasses import dataclass

import sympy as sp

from audit.calculus import Density
from audit.symbols import Z, x

# The signs of left − right that satisfy each relation, under its LaTeX and SymPy names.
SIGNS = {
    **dict.fromkeys(("=", ":=", "=="), (0,)),
    **dict.fromkeys((r"\neq", "!="), (-1, 1)),
    **dict.fromkeys((r"\leq", "<="), (-1, 0)),
    **dict.fromkeys((r"\geq", ">="), (0, 1)),
    "<": (-1,),
    ">": (1,),
}

Sign = Callable[[sp.Expr], int]


class Undefined(ArithmeticError):
    """An expression divides by zero, or none of its cases applies."""


@dataclass(frozen=True)
class Relation:
    """A comparison. It is false wherever one of its sides is undefined."""

    left: sp.Expr
    operator: str
    right: sp.Expr

    def holds(self, sign: Sign) -> bool:
        """Evaluate the formula, given a way to find the sign of an expression."""
        try:
            return sign(self.left - self.right) in SIGNS[self.operator]
        except Undefined:
            return False


@dataclass(frozen=True)
class Count:
    """Between `least` and `most` of the parts hold."""

    parts: tuple["Formula", ...]
    least: int
    most: int

    def holds(self, sign: Sign) -> bool:
        """Evaluate the parts from the left, only as far as needed."""
        true, left = 0, len(self.parts)
        for part in self.parts:
            true, left = true + part.holds(sign), left - 1
            if true > self.most or true + left < self.least:
                return False
            if self.least <= true and true + left <= self.most:
                return True
        return self.least <= true <= self.most


Formula = Relation | Count


def every(*parts: Formula) -> Formula:
    """All the parts hold."""
    return Count(parts, len(parts), len(parts))


def some(*parts: Formula) -> Formula:
    """At least one part holds."""
    return Count(parts, 1, len(parts))


def exactly_one(*parts: Formula) -> Formula:
    """One part holds and the others do not."""
    return Count(parts, 1, 1)


def negation(part: Formula) -> Formula:
    """The part does not hold."""
    return Count((part,), 0, 0)


def equivalent(left: Formula, right: Formula) -> Formula:
    """Both hold or neither does."""
    return negation(exactly_one(left, right))


def condition(relational: sp.Basic) -> Formula:
    """Convert the condition of a SymPy `Piecewise`."""
    if relational in (sp.true, sp.false):
        return every() if relational else some()
    return Relation(relational.lhs, relational.rel_op, relational.rhs)


def compare(left: sp.Expr, operator: str, right: sp.Expr) -> Formula:
    """A relation, or the conditions for `right` to be the steady density `left`."""
    if not (isinstance(left, Density) and operator == "="):
        return Relation(left, operator, right)
    slope, lower, _, _ = left.args
    branches = right.args if isinstance(right, sp.Piecewise) else [(right, sp.true)]
    return every(
        *(
            some(negation(condition(when)), _is_density(value, slope, lower))
            for value, when in branches
        )
    )


def _is_density(value: sp.Expr, slope: sp.Expr, lower: sp.Expr) -> Formula:
    """`value` is 0 below `lower`. Above, it is 1/Z times positive powers with f′/f = `slope`."""
    if value == 0:
        return Relation(x, "<", lower)
    constant, varying = value.as_independent(x, as_Add=False)
    powers = [factor.as_base_exp() for factor in sp.Mul.make_args(varying)]
    return every(
        Relation(x, ">", lower),
        Relation(constant, "=", 1 / Z),
        *(Relation(sp.diff(power, x), "=", 0) for _, power in powers),
        *(Relation(base, ">", 0) for base, _ in powers),
        Relation(sum(power * sp.diff(base, x) / base for base, power in powers), "=", slope),
    )
