"""The audit page and the errata page, as MyST Markdown from `##` down."""

from audit import VERSION, errata
from audit.entries import Equation
from audit.equations import EQUATIONS
from audit.results import CITED, CORRECTED, DEFINITION, HOLDS, Report, Result, run

STATUS = {
    HOLDS: "Holds",
    CORRECTED: "Corrected",
    DEFINITION: "Definition",
    CITED: "Cited",
}
SECTIONS = {
    "2.1": "The model",
    "3.1": "Assortment",
    "4.1": "Other-regarding preference",
    "5.1": "Indirect reciprocity",
    "5.10": "Direct reciprocity",
}

METHOD = f"""\
## Method

This is an independent audit of {VERSION}. The paper's author has not reviewed or endorsed it.

Each formula is transcribed in LaTeX. A program reads that LaTeX and compares it with a derivation
from the payoff matrix, the mechanisms' rules and the PDE. An identity or inequality is proved in
exact arithmetic for every game that it is stated for. For a misprint, the printed form is shown to
fail and the corrected form is proved. The chapters display the same LaTeX.

Definitions are not checked. Nor are two results that the paper cites: the limit that gives the
PDE (2.6), and the convergence in Theorem 2.2. U1 to U5 are this book's names for the five
unnumbered displays."""

TABLES = """\
## Tables

For each row, the audit proves the stability of the equilibria, the type of the transformed game and
the threshold. Theorem 2.2 then gives the outcome. Corrected rows appear here as corrected. The
tables leave out the boundaries between rows, such as games with $\\alpha = 0$."""

PREFACE = f"""\
These notes refer to {VERSION}. They are offered to help its readers, and none of them overturns
the paper's main conclusions. They are independent of the author, who has not reviewed them.

Unless an entry says otherwise, the audit has shown that the printed form fails and has proved the
correction. Examples use the game in most of the paper's figures, $\\alpha = \\beta = -1$,
$\\gamma = 1.5$ and $P = 0$, with $\\theta = 2$ and $\\lambda = 10$, apart from the changes that
they state."""


def _passing_report() -> Report:
    report = run()
    if report.failures:
        details = "; ".join(f"{result.where}: {result.problem}" for result in report.failures)
        raise RuntimeError(f"the audit fails at {details}")
    return report


def _link(equation: str) -> str:
    return f"[({equation})](#eq-{equation.lower().replace('.', '-')})"


def _status(result: Result) -> str:
    status = STATUS[result.status]
    return f"[{status}](#{result.erratum})" if result.erratum else status


def _bullets(results: tuple[Result, ...]) -> str:
    return "\n".join(f"- **{r.where}.** {r.summary} *{_status(r)}.*" for r in results)


def audit_page() -> str:
    """Every equation, table row and claim, with its status."""
    report = _passing_report()
    blocks = [METHOD, "\n".join(f"- {sentence}" for sentence in report.counts()), "## Equations"]
    for result in report.equations:
        if result.where in SECTIONS:
            blocks += [f"### {SECTIONS[result.where]}", "| No. | Subject | Status |\n|---|---|---|"]
        blocks[-1] += f"\n| {_link(result.where)} | {result.summary} | {_status(result)} |"
    blocks.append(TABLES)
    for coverage in report.coverage:
        rows = tuple(row for row in report.rows if row.where.startswith(f"{coverage.where},"))
        blocks += [f"### {coverage.where}", _bullets((*rows, coverage))]
    blocks += [
        "## Claims in the text",
        "Each is paraphrased, and corrected where marked. It is about PD games unless it, or the"
        " passage that it comes from, names others. A few go beyond the text, to sharpen a claim or"
        " to support an erratum.",
        _bullets(report.claims),
    ]
    return "\n\n".join(blocks) + "\n"


def _forms(equation: Equation) -> list[str]:
    return [
        f"**Printed**, {_link(equation.id)}:",
        f"$$\n{equation.printed}\n$$",
        "**Corrected:**",
        f"$$\n{equation.corrected}\n$$",
    ]


def _entry(erratum: errata.Erratum) -> list[str]:
    blocks = [f"({erratum.label})=\n### {erratum.title}"]
    for equation in EQUATIONS.values():
        if equation.erratum == erratum.label:
            blocks += _forms(equation)
    parts = {
        "Printed": erratum.printed,
        "Corrected": erratum.correction,
        "Example": erratum.example,
        "What it changes": erratum.effect,
        "Not machine-checked": erratum.source,
    }
    return blocks + [f"**{name}.** {text}" for name, text in parts.items() if text]


def errata_page() -> str:
    """The errata, with those that alter a number or a figure first."""
    report = _passing_report()
    checked = {result.erratum for result in report.equations + report.rows + report.claims}
    blocks = [PREFACE]
    for heading, entries in errata.sections().items():
        blocks.append(f"## {heading}")
        for erratum in entries:
            blocks += _entry(erratum)
    blocks += [
        "## Typographical slips",
        "None of these changes a result. Those marked † are machine-checked; the others come from"
        " reading the paper. Spelling and grammar are not listed.",
    ]
    for slip in errata.SLIPS:
        mark = " †" if slip.label in checked else ""
        blocks.append(f"({slip.label})=\n**{slip.where}.** {slip.correction}{mark}")
    return "\n\n".join(blocks) + "\n"
