"""Errata for formulas that give a wrong number."""

from audit.errata.record import Erratum
from audit.examples import contrast


def formula_errata() -> tuple[Erratum, ...]:
    """The entries, with their examples computed."""
    return (
        Erratum(
            "erratum-5-17",
            "(5.17): the sign and a factor",
            example=rf"At $\delta = 0.5$, {contrast('5.17', delta=0.5)}.",
            effect=r"The printed threshold is negative for all $\delta < \delta_W$. The corrected"
            r" one is (5.9) at $q = \delta$, and falls with $\delta$ as the text says.",
        ),
        Erratum(
            "erratum-5-18",
            "(5.18): θ and P are missing",
            example=rf"At $\delta = 0.5$, {contrast('5.18', delta=0.5)}.",
            effect=r"The printed mean payoff is right for $\theta = 1$ and $P = 0$. The script for"
            r" Figure 5.3 includes $\theta$, so that figure's colours are not affected.",
            source="The remark on Figure 5.3 comes from reading the author's script.",
        ),
        Erratum(
            "erratum-4-13",
            "(4.13): an extra divisor, and P is missing",
            example=f"At $F = 0.2$, {contrast('4.13', F=0.2)}.",
            effect="The corrected form agrees with (2.18) at $F = 0$. The mean payoff still rises"
            " with $F$.",
        ),
        Erratum(
            "erratum-5-20",
            "(5.20a): a factor x is missing",
            example=rf"At $\delta = 0.5$ and $x = 0.2$, {contrast('5.20', delta=0.5, x=0.2)}.",
            effect=r"With the factor, these are the payoffs (5.1) at $q = \delta$, as the text"
            " says. The corrected form also uses the tilde that the text introduces for discounted"
            " payoffs.",
        ),
        Erratum(
            "erratum-5-15",
            "(5.15), (5.16), (5.19): the constant is P/(1 − δ)",
            example=r"Take $P = 1$ and $\delta = 0.5$."
            f" For (5.15) at $x = 0$, {contrast('5.15', P=1, delta=0.5, x=0)}."
            f" For (5.16) and (5.19), {contrast('5.19', P=1, delta=0.5)}.",
            effect="Nothing changes if $P = 0$, as in the paper's figures. A constant added to"
            " the group payoff does not alter the dynamics.",
        ),
        Erratum(
            "erratum-u5",
            "(U5) and the text around (5.9): P is missing",
            printed=r"The text before (5.9) and after (U5) has $G(1) = \gamma + \alpha$.",
            correction=r"$G(1) = P + \gamma + \alpha$.",
            example=f"At $P = 1$ and $q = 0.375$, {contrast('U5', P=1, q=0.375)}.",
            effect="The mean payoff shifts by $P$. Nothing changes if $P = 0$.",
        ),
        Erratum(
            "erratum-5-10",
            "(5.10b): one round too many",
            example=r"At $P = 1$, $\delta = 0.5$ and $x = 1$, for the first line of"
            rf" $\pi_D^\delta$, {contrast('5.10', link=2, P=1, delta=0.5, x=1)}.",
            effect="All-D earns $P$ against tit-for-tat only from the second round. The last form"
            " of (5.10b) and the matrix (5.11) are right, so nothing later changes.",
        ),
    )
