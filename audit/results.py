"""Run every check, once per process."""

from collections import Counter
from dataclasses import dataclass
from functools import cache

from audit.checks import check_coverage, check_equation, check_statement
from audit.claims import CLAIMS
from audit.entries import Claim, Equation
from audit.equations import EQUATIONS
from audit.prover import Verdict
from audit.tables import ROWS, TABLES, Table

HOLDS, CORRECTED, DEFINITION, CITED = "holds", "corrected", "definition", "cited"
FAILED = "failed"


@dataclass(frozen=True)
class Result:
    """The status of one entry. `problem` says why, if the audit of it failed."""

    where: str
    summary: str
    status: str
    erratum: str = ""
    problem: str = ""


def _judge(
    where: str, summary: str, erratum: str, true: list[Verdict], false: Verdict | None = None
) -> Result:
    """An entry passes if all of `true` are proved and the misprint, if any, is shown to fail."""
    problems = [f"expected a proof, got '{v.outcome}'" for v in true if not v.proved]
    if false is not None and not false.fails:
        problems.append(f"expected the printed form to fail, got '{false.outcome}'")
    status = FAILED if problems else CORRECTED if erratum else HOLDS
    return Result(where, summary, status, erratum, "; ".join(problems))


def audit_equation(equation: Equation) -> Result:
    """Check the printed, corrected and shown forms of an equation."""
    if not equation.checked:
        return Result(equation.id, equation.title, equation.kind)
    forms = {equation.corrected or equation.printed, equation.shown}
    true = [check_equation(equation, latex) for latex in sorted(forms)]
    false = check_equation(equation, equation.printed) if equation.corrected else None
    return _judge(equation.id, equation.title, equation.erratum, true, false)


def audit_claim(claim: Claim) -> Result:
    """Check a claim of the text or a row of a table."""
    true = [check_statement(claim.statement)]
    false = check_statement(claim.printed) if claim.printed else None
    return _judge(claim.where, claim.summary, claim.erratum, true, false)


def audit_coverage(table: Table) -> Result:
    """Check that a table has exactly the rows that it needs."""
    summary = "Off their boundaries, exactly one of the rows above applies to each PD game."
    return _judge(f"Table {table.number}", summary, "", [check_coverage(table)])


@dataclass(frozen=True)
class Report:
    """The results of the whole audit."""

    equations: tuple[Result, ...]
    rows: tuple[Result, ...]
    coverage: tuple[Result, ...]
    claims: tuple[Result, ...]

    @property
    def failures(self) -> list[Result]:
        """The entries whose checks did not come out as recorded."""
        everything = self.equations + self.rows + self.coverage + self.claims
        return [result for result in everything if result.status == FAILED]

    def counts(self) -> list[str]:
        """One sentence each for the equations, the tables and the claims."""
        sentences = []
        for name, results in (
            ("Displays", self.equations),
            ("Table rows", self.rows),
            ("Claims in the text", self.claims),
        ):
            n = Counter(result.status for result in results)
            sentence = (
                f"{name}: {n[HOLDS] + n[CORRECTED]} of {len(results)} checked;"
                f" {n[HOLDS]} hold as printed and {n[CORRECTED]} need a correction or a condition."
            )
            if n[DEFINITION] or n[CITED]:
                sentence += f" Not checked: {n[DEFINITION]} definitions, {n[CITED]} cited result."
            sentences.append(sentence)
        return sentences


@cache
def run() -> Report:
    """Audit the paper."""
    return Report(
        tuple(map(audit_equation, EQUATIONS.values())),
        tuple(map(audit_claim, ROWS)),
        tuple(map(audit_coverage, TABLES)),
        tuple(map(audit_claim, CLAIMS)),
    )
