"""Prove a formula for a whole family of games, or refute it with an exact counterexample."""

import random
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

import sympy as sp

from audit.cells import Cell, Split, Undecided, ranked
from audit.logic import Formula, Undefined, condition
from audit.rational import GENERATOR, RING, VARIABLES, Ratio, radical

MOST_CELLS = 400
Point = dict[sp.Symbol, sp.Rational]


@dataclass(frozen=True)
class Verdict:
    """The outcome of a check. "empty" means that no game meets the conditions."""

    outcome: Literal["proved", "refuted", "empty", "undecided"]
    counterexample: Point = field(default_factory=dict)

    @property
    def proved(self) -> bool:
        """Whether the statement holds, and is about something."""
        return self.outcome == "proved"

    @property
    def fails(self) -> bool:
        """Whether the statement is shown to be false, or to be about nothing."""
        return self.outcome in ("refuted", "empty")


class _Signs:
    """Signs of expressions throughout one cell."""

    def __init__(self, cell: Cell) -> None:
        self.cell = cell
        self.radicand: Ratio | None = None
        self.known: dict[sp.Expr, Ratio] = {}

    def __call__(self, expression: sp.Expr) -> int:
        return self.sign(self.ratio(sp.sympify(expression)))

    def sign(self, value: Ratio) -> int:
        if value.numerator.degree(GENERATOR[radical]) > 0:
            raise Undecided
        sign = self.cell.sign(value.numerator)
        for factor, power in value.denominator.items():
            sign *= self.cell.sign(factor) ** power
        return sign

    def ratio(self, expression: sp.Expr) -> Ratio:
        if expression not in self.known:
            self.known[expression] = self.evaluate(expression)
        return self.known[expression]

    def evaluate(self, e: sp.Expr) -> Ratio:
        if e in GENERATOR:
            return Ratio(GENERATOR[e])
        if e.is_Rational:
            return Ratio(RING(e))
        if e.is_Add or e.is_Mul:
            total, *others = map(self.ratio, e.args)
            for other in others:
                total = total + other if e.is_Add else total * other
            return total
        if e.is_Pow and e.exp.is_Integer:
            return self.power(self.ratio(e.base), int(e.exp))
        if e.is_Pow and e.exp == sp.S.Half:
            return self.square_root(self.ratio(e.base))
        if isinstance(e, sp.Abs):
            value = self.ratio(e.args[0])
            return -value if self.sign(value) < 0 else value
        if isinstance(e, sp.Piecewise):
            return self.ratio(_branch(e, self))
        raise Undefined if e in (sp.nan, sp.zoo, sp.oo, -sp.oo) else Undecided

    def power(self, base: Ratio, exponent: int) -> Ratio:
        if exponent < 0:
            if self.sign(base) == 0:
                raise Undefined
            base = base.inverse()
        result = base
        for _ in range(abs(exponent) - 1):
            result *= base
        return result

    def square_root(self, value: Ratio) -> Ratio:
        """One radical can be carried as an unknown, which must then cancel."""
        self.radicand = self.radicand or value
        if (self.radicand + -value).numerator:
            raise Undecided
        return Ratio(GENERATOR[radical])


def _branch(piecewise: sp.Piecewise, sign: "_Signs | partial[int]") -> sp.Expr:
    for value, when in piecewise.args:
        if condition(when).holds(sign):
            return value
    raise Undefined


def value_at(point: Point, expression: sp.Expr) -> sp.Expr:
    """Evaluate exactly with SymPy's own arithmetic, independently of the cells."""
    expression = sp.sympify(expression)
    if isinstance(expression, sp.Piecewise):
        return value_at(point, _branch(expression, partial(_sign_at, point)))
    if expression.is_Atom:
        value = point.get(expression, expression)
    else:
        value = expression.func(*(value_at(point, part) for part in expression.args))
    if not (value.is_number and value.is_real):
        raise Undefined
    return value


def _sign_at(point: Point, expression: sp.Expr) -> int:
    value = value_at(point, expression)
    sign = sp.sign(value if value.is_Rational else sp.expand(value))
    if not sign.is_Integer:
        raise Undecided
    return int(sign)


def _counterexample(cell: Cell, claim: Formula, tries: int) -> Point | None:
    draw = random.Random(0)
    for attempt in range(tries):
        point = cell.point([draw.randint(1, 3 + attempt) for _ in VARIABLES])
        try:
            if not claim.holds(partial(_sign_at, point)):
                return point
        except Undecided:
            continue
    return None


def decide(given: Formula, claim: Formula, games: tuple[str, ...]) -> Verdict:
    """Decide whether `claim` holds wherever `given` does, for games with these rankings."""
    pending = [ranked(ranking) for ranking in games]
    met = undecided = False
    for _ in range(MOST_CELLS):
        if not pending:
            return Verdict("undecided" if undecided else "proved" if met else "empty")
        cell = pending.pop(0)
        signs, inside, tries = _Signs(cell), False, 20
        try:
            inside = given.holds(signs)
            if not inside or claim.holds(signs):
                met |= inside
                continue
            undecided = True  # until the counterexample is confirmed below
        except Split as split:
            pending += cell.parts(split)
            tries = 1
        except Undecided:
            undecided = True
        if inside and (point := _counterexample(cell, claim, tries)):
            return Verdict("refuted", point)
    return Verdict("undecided")
