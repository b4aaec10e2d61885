"""The rows of Tables 1 to 3.

A row becomes a statement about the transformed game: the stability of its equilibria, the
hypothesis of the case of Theorem 2.2 that gives the stated outcome, and the threshold at which
the steady density turns integrable.
"""

from dataclasses import dataclass, replace

from audit.entries import Claim, Statement

AT_ZERO, AT_ONE = r"\pi_C^@(0) ? \pi_D^@(0)", r"\pi_C^@(1) ? \pi_D^@(1)"
WITHIN = {
    "0 stable": ("<", "<"),
    "$x_{eq}$ stable": (">", "<"),
    "0 and 1 bistable": ("<", ">"),
    "1 stable": (">", ">"),
}


@dataclass(frozen=True)
class Outcome:
    """A long-time outcome, and what the transformed game must satisfy for it."""

    words: str
    requires: str


def _switch(ranking: str, exponent: str, place: str, below: str, above: str) -> Outcome:
    return Outcome(
        rf"a delta at ${place}$ if $\lambda \leq {below}$, a density if $\lambda > {above}$",
        rf"{ranking}, \lambda \leq {below} \iff {exponent} \leq -1,"
        rf" \lambda > {above} \iff {exponent} > -1",
    )


STAR, STARS = r"\lambda^*_@", r"\lambda^{**}_@"
DILEMMA = _switch("T_@ > R_@ > P_@ > S_@", "e_0^@", "0", STAR, STAR)
HAWK_DOVE = _switch("T_@ > R_@ > S_@ > P_@", "e_{eq}^@", "x_{eq}", STARS, STARS)
HAWK_DOVE_PRINTED = _switch("T_@ > R_@ > S_@ > P_@", "e_{eq}^@", "x_{eq}", STARS, STAR)
MIXTURE = Outcome("a delta at $x_{eq}$", "T_@ > S_@ > R_@ > P_@")
COOPERATION = Outcome("a delta at $1$", "R_@ > T_@, R_@ > S_@, R_@ > P_@")


@dataclass(frozen=True)
class Row:
    """A row: the games, the range of the parameter, and what happens at the two levels."""

    games: str
    span: str
    within: str
    outcome: Outcome

    @property
    def conditions(self) -> str:
        """Both of the row's conditions, as LaTeX."""
        return ", ".join(filter(None, (self.games, self.span)))

    def statement(self, parameter: str) -> Statement:
        """What the row asserts."""
        zero, one = WITHIN[self.within]
        parts = (AT_ZERO.replace("?", zero), AT_ONE.replace("?", one), self.outcome.requires)
        return Statement(self.conditions, ", ".join(parts).replace("@", parameter))


@dataclass(frozen=True)
class Table:
    """A table's correct rows, and by row number the printed ones that differ, with errata."""

    number: int
    parameter: str
    rows: tuple[Row, ...]
    misprints: dict[int, tuple[Row, str]]

    def claims(self) -> list[Claim]:
        """One claim for each row."""
        claims = []
        for number, row in enumerate(self.rows, start=1):
            conditions = ", ".join(f"${part}$" for part in row.conditions.split(", "))
            words = row.outcome.words.replace("@", self.parameter)
            claim = Claim(
                f"Table {self.number}, row {number}",
                f"For {conditions}: {row.within}; {words}.",
                row.statement(self.parameter),
            )
            if number in self.misprints:
                printed, erratum = self.misprints[number]
                claim = replace(claim, printed=printed.statement(self.parameter), erratum=erratum)
            claims.append(claim)
        return claims


ZERO, INTERIOR, BOTH, ONE = WITHIN
CONCAVE, CONVEX = r"\alpha < 0", r"\alpha > 0"
SHADOW = r"\gamma > 0, \alpha < 0, \gamma + 2\alpha < 0"
NO_SHADOW = r"\gamma > 0, \alpha < 0, \gamma + 2\alpha > 0"
POSITIVE, NEGATIVE = r"\gamma > 0, \alpha > 0", r"\gamma < 0, \alpha > 0"
THRESHOLD = "erratum-tables-threshold"

TABLES = (
    Table(
        1,
        "r",
        (
            Row(CONCAVE, "r < r_W^s", ZERO, DILEMMA),
            Row(CONCAVE, "r_W^s < r < r_W^a", INTERIOR, HAWK_DOVE),
            Row(CONCAVE, "r > r_W^a", ONE, COOPERATION),
            Row(CONVEX, "r < r_W^a", ZERO, DILEMMA),
            Row(CONVEX, "r_W^a < r < r_W^s", BOTH, COOPERATION),
            Row(CONVEX, "r > r_W^s", ONE, COOPERATION),
        ),
        {
            2: (Row(CONCAVE, "r_W^s < r < r_W^a", INTERIOR, HAWK_DOVE_PRINTED), THRESHOLD),
            4: (Row(CONVEX, "r < r_W^s", ZERO, DILEMMA), "erratum-table-1"),
        },
    ),
    Table(
        2,
        "F",
        (
            Row(SHADOW, "F < F_W^s", ZERO, DILEMMA),
            Row(SHADOW, "F_W^s < F < F_W^{AC}", INTERIOR, HAWK_DOVE),
            Row(SHADOW, "F > F_W^{AC}", INTERIOR, MIXTURE),
            Row(NO_SHADOW, "F < F_W^s", ZERO, DILEMMA),
            Row(NO_SHADOW, "F_W^s < F < F_W^a", INTERIOR, HAWK_DOVE),
            Row(NO_SHADOW, "F > F_W^a", ONE, COOPERATION),
            Row(POSITIVE, "F < F_W^a", ZERO, DILEMMA),
            Row(POSITIVE, "F_W^a < F < F_W^s", BOTH, COOPERATION),
            Row(POSITIVE, "F > F_W^s", ONE, COOPERATION),
            Row(NEGATIVE, "F < F_W^a", ZERO, DILEMMA),
            Row(NEGATIVE, "F > F_W^a", BOTH, COOPERATION),
        ),
        {
            2: (Row(SHADOW, "F_W^s < F < F_W^{AC}", INTERIOR, HAWK_DOVE_PRINTED), THRESHOLD),
            5: (Row(NO_SHADOW, "F_W^s < F < F_W^a", INTERIOR, HAWK_DOVE_PRINTED), THRESHOLD),
            7: (Row(POSITIVE, "F < F_W^s", ZERO, DILEMMA), "erratum-table-2"),
            8: (Row(POSITIVE, "F_W^s < F < F_W^a", BOTH, COOPERATION), "erratum-table-2"),
            9: (Row(POSITIVE, "F > F_W^a", ONE, COOPERATION), "erratum-table-2"),
        },
    ),
    Table(
        3,
        "q",
        (Row("", "q < q_{WG}", ZERO, DILEMMA), Row("", "q_{WG} < q < 1", BOTH, COOPERATION)),
        {},
    ),
)
ROWS = tuple(claim for table in TABLES for claim in table.claims())
