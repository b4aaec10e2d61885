"""Prove a formula for a whole family of games with Z3, or refute it with a counterexample."""

import random
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import pairwise, product
from typing import Literal

import sympy as sp

from audit.proving.logic import (
    Formula,
    Relation,
    Undefined,
    condition,
    every,
    negation,
    some,
    symbols_of,
)
from audit.proving.polynomials import Undecidable
from audit.proving.solver import Point, candidates
from audit.theory.symbols import FRACTIONS, PAYOFFS, Z, lam, theta

MOST_CELLS = 400  # Public in version 1.0.0; it has no effect.
_GUESSES = 8  # for each ranking of the payoffs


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


def decide(given: Formula, claim: Formula, games: tuple[str, ...]) -> Verdict:
    """Decide whether `claim` holds wherever `given` does, for games with these rankings.

    Throughout, λ, θ and Z are positive, and x, r, F, q and δ lie strictly between 0 and 1.
    """
    try:
        counterexample = _example(every(given, negation(claim)), games)
        if counterexample is not None:
            return Verdict("refuted", dict(counterexample))
        if _example(given, games) is None:
            return Verdict("empty")
    except Undecidable:
        return Verdict("undecided")
    return Verdict("proved")


def value_at(point: Point, expression: sp.Expr) -> sp.Expr:
    """Evaluate exactly with SymPy's own arithmetic, independently of Z3."""
    expression = sp.sympify(expression)
    if isinstance(expression, sp.Piecewise):
        for value, when in expression.args:
            if condition(when).holds(partial(_sign_at, point)):
                return value_at(point, value)
        raise Undefined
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
        raise Undecidable
    return int(sign)


def _ranked(ranking: str) -> Formula:
    payoffs = {payoff.name: payoff for payoff in PAYOFFS}
    return every(*(Relation(payoffs[high], ">", payoffs[low]) for high, low in pairwise(ranking)))


def _in_range(symbols: frozenset[sp.Symbol]) -> Formula:
    positive = [Relation(s, ">", 0) for s in (lam, theta, Z, *FRACTIONS) if s in symbols]
    below_one = [Relation(s, "<", 1) for s in FRACTIONS if s in symbols]
    return every(*positive, *below_one)


@cache
def _example(formula: Formula, games: tuple[str, ...]) -> Point | None:
    """A point at which the formula holds, confirmed by SymPy, or None if there is none."""
    problem = every(some(*map(_ranked, games)), _in_range(symbols_of(formula)), formula)
    # Most wrong formulas fail almost anywhere, and substituting costs far less than factorising.
    for guess in product(range(_GUESSES), games):
        with suppress(Undecidable):
            if _holds_at_guess(problem, *guess):
                return {symbol: _guessed(symbol, *guess) for symbol in symbols_of(problem)}
    for point in candidates(problem):
        if problem.holds(partial(_sign_at, point)):
            return point
    return None


@cache
def _guessed(symbol: sp.Symbol, number: int, ranking: str) -> sp.Rational:
    """One coordinate of an arbitrary point, which is the same in every run."""
    if symbol in PAYOFFS:
        payoffs = sorted(random.Random(number).sample(range(-9, 20), 4), reverse=True)
        return sp.Integer(payoffs[ranking.index(symbol.name)])
    draw = random.Random(f"{symbol.name} {number}")
    if symbol in FRACTIONS:
        return sp.Rational(draw.randrange(1, 11), 11)
    return sp.Rational(draw.randrange(1, 200 if symbol == lam else 20), 7)


@cache
def _holds_at_guess(formula: Formula, number: int, ranking: str) -> bool:
    """As `formula.holds`, but it remembers the parts, which most problems share."""
    if isinstance(formula, Relation):
        point = {symbol: _guessed(symbol, number, ranking) for symbol in symbols_of(formula)}
        return formula.holds(partial(_sign_at, point))
    holding, left = 0, len(formula.parts)
    for part in formula.parts:
        if holding > formula.most or holding + left < formula.least:
            return False
        holding += _holds_at_guess(part, number, ranking)
        left -= 1
    return formula.least <= holding <= formula.most
