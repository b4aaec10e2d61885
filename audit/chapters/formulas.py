"""Prove the book's own tagged displays and its table of graph rules, as the chapters write them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from audit.chapters.text import table_rows
from audit.latex import book_names
from audit.latex.glossary import Names
from audit.latex.reader import read, read_formula
from audit.paper.entries import PD
from audit.proving.checks import check_display, unless
from audit.proving.prover import Verdict
from audit.theory.graphs import RULES

ON_A_GRAPH = r"k \geq 3"

# A colon gives a transition's rate, and an arrow gives the limit of a mean.
SAYS_EQUALS = re.compile(r"(?<!\\):(?!=)|(?<=\\rangle )\\to")


@dataclass(frozen=True)
class OwnFormula:
    """How to read one of the book's displays.

    Attributes:
        title: What it gives.
        given: The conditions of its proof, in LaTeX.
        readings: Each gives the meanings of its names. It must hold under all of them.
    """

    title: str
    given: str
    readings: tuple[Callable[[], Names], ...]


OWN_FORMULAS = {
    "A.1": OwnFormula("Weight along a characteristic", "", (book_names.weight,)),
    "A.2": OwnFormula(
        "Mean at a time, checked for two cohorts", "w_1 > 0, w_2 > 0", (book_names.weighted_mean,)
    ),
    "B.1": OwnFormula("Rates within a finite group", "n > 0", (book_names.births,)),
    "C.1": OwnFormula(
        "Threshold and mean payoff for any rates",
        r"a(1) < 0, G(1) > G(x_0) \geq G(0)",
        (book_names.any_rates,),
    ),
    "C.2": OwnFormula("The order of two mechanisms", "", (book_names.two_orders,)),
    "C.3": OwnFormula("Growth near an equilibrium", r"\theta_e > 0", (book_names.runner,)),
    "D.1": OwnFormula(
        "Dynamics on a graph, in the pair approximation",
        ON_A_GRAPH,
        tuple(partial(book_names.on_a_graph, rule) for rule in RULES),
    ),
    "D.2": OwnFormula(
        "Threshold on a graph", ON_A_GRAPH + ", H < T - R", (book_names.graph_threshold,)
    ),
    "D.3": OwnFormula(
        "Threshold under punishment",
        r"c > 0, k \geq 0, q \geq 0, 0 \leq p < c + q < b",
        (book_names.punishment,),
    ),
    "E.1": OwnFormula("The PDE on a triangle, checked on one edge", "", (book_names.two_of_three,)),
    "E.2": OwnFormula("Growth near a corner", "", (book_names.corner,)),
    "E.3": OwnFormula("Invasion by defectors", "", (book_names.reciprocators,)),
    "E.4": OwnFormula(
        "Threshold and payoff with reciprocators, by the race",
        r"\mu(1) > 0, \lambda > \lambda^*",
        (book_names.reciprocators,),
    ),
    "E.5": OwnFormula(
        "Punishers against cooperators", r"c > 0, q \geq 0, p < c + q", (book_names.punishment,)
    ),
    "E.6": OwnFormula("Payoff of protocells, by the race", "", (book_names.protocells,)),
    "E.7": OwnFormula(
        "Growth of a chain of two saddles", r"\sigma > 0, \mu > 0, \tau_1 > 0", (book_names.chain,)
    ),
    "E.8": OwnFormula(
        "Payoff of the chain from punishers to cooperators",
        "c > 0, q > 0, p > c + q",
        (book_names.punishment,),
    ),
}


def _check(latex: str, given: str, names: Names) -> Verdict:
    return check_display(read(latex, names=names), read_formula(given, names), PD)


def formula_problems(tag: str, latex: str) -> list[str]:
    """What is wrong with a display, as a chapter writes it."""
    formula = OWN_FORMULAS[tag]
    latex = SAYS_EQUALS.sub("=", latex).replace("and then", "and").rstrip(".,")
    problems = []
    for reading in formula.readings:
        problems += unless("proved", _check(latex, formula.given, reading()), "the display")
    return list(dict.fromkeys(problems))


def graph_table_problems(book: Path) -> list[str]:
    """What is wrong with the table of H and a_k for each update rule."""
    rows = table_rows(book, "Rule", "$H$", "$a_k$")
    if sorted(row["Rule"] for row in rows) != sorted(RULES):
        return [f"a table headed Rule, $H$ and $a_k$ must have the rows {', '.join(RULES)}"]
    problems = []
    for row in rows:
        names = book_names.on_a_graph(row["Rule"])
        for name in ("H", "a_k"):
            value = row.get(f"${name}$", "").strip("$")
            verdict = _check(f"{name} = {value}", ON_A_GRAPH, names)
            problems += unless("proved", verdict, f"{name} under {row['Rule']}")
    return problems
