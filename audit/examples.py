"""Numbers for the errata, evaluated from the audited LaTeX."""

from fractions import Fraction

import mpmath
import sympy as sp

from audit import symbols as s
from audit.equations import EQUATIONS
from audit.logic import Relation
from audit.prover import Point, value_at
from audit.reader import read, read_expression

DEFAULTS = {"alpha": -1, "beta": -1, "gamma": 1.5, "P": 0, "theta": 2, "lam": 10}


def point(**changes: float) -> Point:
    """The game of most of the paper's figures, with some parameters changed or added."""
    values = {name: sp.Rational(Fraction(str(v))) for name, v in (DEFAULTS | changes).items()}
    alpha, beta, gamma = (values.pop(name) for name in ("alpha", "beta", "gamma"))
    p = values["P"]
    values |= {"R": p + gamma + alpha, "S": p + beta, "T": p + gamma - beta}
    return {getattr(s, name): value for name, value in values.items()}


def exact(latex: str, **changes: float) -> sp.Expr:
    """The value of an expression."""
    return value_at(point(**changes), read_expression(latex))


def _decimal(value: sp.Expr) -> str:
    return f"{float(value):.5g}".replace("-", "−")


def number(latex: str, **changes: float) -> str:
    """The value of an expression, to five significant figures."""
    return _decimal(exact(latex, **changes))


def contrast(equation: str, link: int = 0, **changes: float) -> str:
    """What the right-hand side of one link gives as printed, and as corrected."""
    entry = EQUATIONS[equation]
    values = []
    for latex in (entry.printed, entry.corrected):
        relation = read(latex).links[link]
        assert isinstance(relation, Relation)
        values.append(_decimal(value_at(point(**changes), relation.right)))
    return f"the printed form gives {values[0]} and the corrected form {values[1]}"


def density_at_zero(start: float) -> float:
    """The height at 0 of the density for r = 0 in Figure 3.2, normalised on [start, 1].

    It comes from the derived f′/f, in which the pole at x = 0 cancels for these parameters.
    """
    slope = read_expression(r"f^{\lambda}_{\theta}(x)").args[0]
    terms = sp.Add.make_args(sp.apart(sp.cancel(slope.xreplace(point())), s.x))
    shape = sp.Mul(*(sp.denom(term) ** sp.cancel(term * sp.denom(term)) for term in terms))
    density = sp.lambdify(s.x, shape, "mpmath")
    return float(density(0) / mpmath.quad(density, [start, 1]))


def densities_in_figure_4_2(lam: float) -> str:
    """The values of F in the right panel of Figure 4.2 that have a density at this λ."""
    weights = (0, 0.12, 0.24, 0.32, 0.48, 0.6)
    found = []
    for weight in weights:
        hawk_dove = exact("F - F_W^s", F=weight) > 0
        if exact(r"\lambda^{**}_F" if hawk_dove else r"\lambda^*_F", F=weight) < lam:
            found.append(weight)
    if len(found) == len(weights):
        return f"all {len(weights)} curves"
    return f"{len(found)} of the {len(weights)} curves ($F = {', '.join(map(str, found))}$)"
