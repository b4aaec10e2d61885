"""Errata for the tables, and for statements that need another sign or a condition."""

from audit.errata.record import Erratum
from audit.examples import number

MODE = r"\hat{x}_{\lambda}"
LIMIT = r"\hat{x}_{\infty}^r"


def statement_errata() -> tuple[Erratum, ...]:
    """The entries, with their examples computed."""
    return _tables() + _conditions()


def _tables() -> tuple[Erratum, ...]:
    convex = {"alpha": 0.5, "beta": -1, "gamma": 1.5}
    hawk_dove, dilemma = (number(name, r=0.7) for name in (r"\lambda^{**}_r", r"\lambda^*_r"))
    return (
        Erratum(
            "erratum-tables-threshold",
            "Tables 1 and 2: the threshold in the Hawk–Dove rows",
            printed=r"In these rows, a density appears for $\lambda > \lambda^*$.",
            correction=r"It appears for $\lambda > \lambda^{**}$.",
            example=rf"At $r = 0.7$, $\lambda^{{**}}_r$ is {hawk_dove} but $\lambda^*_r$ is"
            f" {dilemma}.",
            effect="Between the two values, the printed rows give both a delta and a density."
            " The delta is right.",
        ),
        Erratum(
            "erratum-table-1",
            "Table 1: the first row for α > 0",
            printed="$r < r_W^s$.",
            correction="$r < r_W^a$.",
            example=rf"With $\alpha = 0.5$, $r_W^a$ is {number('r_W^a', **convex)} and $r_W^s$ is"
            f" {number('r_W^s', **convex)}.",
            effect="Between the two values, the printed row overlaps the bistable row, which is"
            " the right one. The text after the table has the right range.",
        ),
        Erratum(
            "erratum-table-2",
            "Table 2: the rows for γ, α > 0",
            printed="$F < F_W^s$, then $F_W^s < F < F_W^a$, then $F > F_W^a$.",
            correction="$F < F_W^a$, then $F_W^a < F < F_W^s$, then $F > F_W^s$.",
            example=rf"With $\alpha = 0.5$, $F_W^a$ is {number('F_W^a', **convex)} and $F_W^s$ is"
            f" {number('F_W^s', **convex)}.",
            effect="As printed, the bistable range is empty and the other two overlap. The text"
            " after (4.5) has the right order.",
        ),
    )


def _conditions() -> tuple[Erratum, ...]:
    linear = number(MODE, alpha=0)
    boundary = number(MODE, alpha=2, beta=-3, gamma=-1, lam=5)
    return (
        Erratum(
            "erratum-introduction",
            "Introduction: full cooperation as λ → ∞",
            printed="Under assortment or reciprocity, strong competition between groups always"
            " gives the most cooperation possible, even if a mixed group is best.",
            correction=r"In such a game, it gives full cooperation only if $r \geq r_B$ or"
            r" $q \geq q_{BG}$ (for direct reciprocity, $\delta \geq q_{BG}$). Otherwise the"
            " population settles on the mixed group that earns as much as a group of cooperators.",
            example=f"Here $r_B$ is {number('r_B')}. At $r = 0.25$ the mode tends to"
            f" {number(LIMIT, r=0.25)}, and the best composition is {number('x^*_r', r=0.25)}.",
            effect="Section 3 and Figure 3.3 (right) have it right. The conclusion stands: these"
            " mechanisms never beat the payoff of a group of cooperators under the same mechanism.",
        ),
        Erratum(
            "erratum-u3",
            "(U3), after (5.8): the direction of the inequality",
            example=f"Here $q_{{WG}} - q_{{BG}}$ is {number('q_{WG} - q_{BG}')}.",
            effect=r"The identity is right, and the difference has the sign of $\gamma$. Every PD"
            r" game with an interior optimum has $\gamma > 0$. The text's conclusion holds for all"
            " PD games: full cooperation is best for the group wherever it is stable.",
        ),
        Erratum(
            "erratum-2-21",
            "(2.21): the case α = 0",
            example=rf"With $\alpha = 0$ the printed form is 0/0, and the peak is at {linear}.",
            effect=r"The paper writes $B$ and $K$ out in place. Its formula is right whenever"
            r" $\alpha \neq 0$. For $\alpha = 0$ and"
            r" $\theta > 1$, use its limit, $K/B$. The text asks for a bounded density, which"
            r" already implies $\theta \geq 1$.",
        ),
        Erratum(
            "erratum-2-22",
            "(2.22) to (2.24): the mode needs θ ≥ 1",
            example=rf"With $\theta = 0.5$ the density is unbounded at $x = 1$, so the mode is"
            f" {number(MODE, theta=0.5)}, but (2.22) gives "
            + number(MODE + "^{-}", theta=0.5)
            + r". With $\alpha = 2$, $\beta = -3$, $\gamma = -1$ and $\lambda = 5$, which is"
            f" exactly the bound in (2.22), the mode is {boundary} and not 0.",
            effect=r"No figure changes, as all use $\theta = 2$. For $\theta < 1$, the population"
            r" still concentrates at the value in (2.24) as $\lambda \to \infty$, but the"
            " density is highest at 1. At the bound in (2.22), the two cases agree unless $B < 0$"
            r" in (2.21), and then the second is right. The condition $\alpha \neq 0$ also comes"
            " from (2.21).",
            source="The concentration for $\\theta < 1$ is the paper's cited result.",
        ),
        Erratum(
            "erratum-positive-reward",
            "After (5.18) and (5.19): the gain from repetition assumes R > 0",
            printed=r"The mean payoff rises with $\delta$, and its limit exceeds $G(1)$.",
            correction="Both hold if $R > 0$, and can fail otherwise.",
            example=f"With $P = -1$, $G(1)$ is {number('G(1)', P=-1)}. At $\\delta = 0.5$ the"
            " limit is " + number(r"G_\delta(1)", P=-1, delta=0.5) + ".",
            effect="Nothing changes if $P = 0$, as the printed formulas assume, since then"
            " $R > 0$.",
        ),
        Erratum(
            "erratum-eight-games",
            "After (2.3): two of the eight games do not arise",
            printed="The mechanisms turn PD games into each of the eight games listed.",
            correction=r"They never give CG1 or AC2, which need $S > T$. In the paper's range"
            r" $F \leq 1$, only assortment can give $S > T$, and then the ranking is"
            " $R > S > T > P$.",
            example="At $r = 0.9$, $(R_r, S_r, T_r, P_r)$ is ("
            + ", ".join(number(f"{payoff}_r", r=0.9) for payoff in "RSTP")
            + ").",
            effect="No result changes. That ninth ranking is not among those that Theorem 2.2"
            " names, but cooperation dominates in it, as in a PDel game.",
        ),
    )
