"""Turn a piece of LaTeX into a verdict."""

import re
from itertools import permutations

from audit.calculus import Unreadable
from audit.entries import PD, Equation, Statement
from audit.glossary import game
from audit.logic import Relation, equivalent, every, exactly_one
from audit.prover import Verdict, decide
from audit.reader import read, read_expression, read_formula
from audit.tables import Table

MATRIX = re.compile(
    r"\\begin\{array\}\{c\|cc\}\s*& (?P<c>\S+) & (?P<d>\S+) \\\\ \\hline\s*"
    r"(?P=c) &([^&]+)&([^&]+)\\\\\[1ex\]\s*(?P=d) &([^&]+)&([^&]+)\\end\{array\}"
)
STRATEGIES = (("C", "D"), (r"\text{TFT}", r"\text{All-D}"))
RANKING = r"\\mathrm\{(CG|AC)[12]\} &: ([RSTP]) > ([RSTP]) > ([RSTP]) > ([RSTP])"
RANKINGS = re.compile(
    r"\\begin\{aligned\}\s*" + r" \\\\\s*".join([RANKING] * 4) + r"\s*\\end\{aligned\}"
)

# Coordination: bistable, and unlike a stag hunt in having P > T.
# Anti-coordination: a stable mixture that earns more than full cooperation.
FAMILIES = {
    "CG": r"G(1) > G(0), \pi_C(0) < \pi_D(0), \pi_C(1) > \pi_D(1), P > T",
    "AC": r"G(1) > G(0), \pi_C(0) > \pi_D(0), \pi_C(1) < \pi_D(1), G(x_{eq}) > G(1)",
}


def check_statement(statement: Statement) -> Verdict:
    """Prove or refute a statement."""
    return decide(read_formula(statement.given), read_formula(statement.then), statement.games)


def check_equation(equation: Equation, latex: str) -> Verdict:
    """Prove or refute one form of an equation, under the paper's conditions for it."""
    if not equation.checked:
        raise ValueError(f"({equation.id}) has nothing to check")
    if equation.kind == "matrix":
        return _check_matrix(equation, latex)
    if equation.kind == "rankings":
        return _check_rankings(latex)
    display = read(latex, discounted=equation.mechanism == "discounted")
    links = display.links
    if equation.event:
        links = [*links[1:], equivalent(links[0], read_formula(equation.event))]
    given = every(*display.provisos, read_formula(equation.given))
    return decide(given, every(*links), equation.games)


def check_coverage(table: Table) -> Verdict:
    """Prove that one row applies to each PD game and parameter off the rows' boundaries."""
    rows = [read(row.conditions).links for row in table.rows]
    boundaries = dict.fromkeys(link for row in rows for link in row if isinstance(link, Relation))
    generic = every(*(Relation(link.left, r"\neq", link.right) for link in boundaries))
    return decide(generic, exactly_one(*(every(*row) for row in rows)), PD)


def _check_matrix(equation: Equation, latex: str) -> Verdict:
    found = MATRIX.fullmatch(latex)
    if not found or found.groups()[:2] not in STRATEGIES:
        raise Unreadable("expected a payoff matrix")
    entries = zip(found.groups()[2:], game(equation.mechanism).matrix, strict=True)
    claim = every(*(Relation(read_expression(cell), "=", derived) for cell, derived in entries))
    return decide(every(), claim, equation.games)


def _check_rankings(latex: str) -> Verdict:
    """The listed rankings must be exactly those of the 24 that behave as their names say."""
    if not RANKINGS.fullmatch(latex):
        raise Unreadable("expected four rankings")
    listed = {(family, "".join(order)) for family, *order in re.findall(RANKING, latex)}
    behaviours = {family: read_formula(behaviour) for family, behaviour in FAMILIES.items()}
    derived = {
        (family, order)
        for family, behaviour in behaviours.items()
        for order in map("".join, permutations("RSTP"))
        if decide(every(), behaviour, (order,)).proved
    }
    return Verdict("proved" if listed == derived else "refuted")
