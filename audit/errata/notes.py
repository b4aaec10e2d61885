"""Notes for those who reproduce the paper. None of them is an error in it."""

from audit.errata.examples import Example, density_at_zero, values
from audit.errata.record import Erratum
from audit.errata.statements import MODE
from audit.paper.entries import BISTABLE, HD, PD
from audit.paper.entries import Statement as If
from audit.paper.equations.steady_states import PD_BOUND, PEAK

SCRIPT_GRID_START = 0.001


def notes() -> tuple[Erratum, ...]:
    """The notes, with their examples computed."""
    height = density_at_zero(0)
    drawn = density_at_zero(SCRIPT_GRID_START)
    linear_peak = rf"{PEAK} = \frac{{\lambda \gamma + \beta \theta + \beta}}"
    linear_peak += r"{\lambda \gamma + 2 \beta}"
    falls_at_first = r"\lambda \gamma < 2 (\alpha - \beta)"
    return (
        _other_steady_states(),
        Erratum(
            "erratum-2-22",
            "(2.22) to (2.24): the mode of a bounded density",
            effect="The paper introduces these formulas for a bounded density, which needs"
            rf" $\theta \geq 1$. If $\theta < 1$, the density is unbounded at full cooperation:"
            rf" ${MODE} = 1$, unless it is unbounded at its other end too. Exactly at the bound"
            rf" in (2.22), the two cases agree unless ${falls_at_first}$, and then the second"
            " applies.",
            example=values(MODE, PEAK, theta=0.5),
            facts=(
                If("", r"\theta \geq 1 \iff Q(1) \geq 0", PD + HD),
                If(r"\theta < 1, e \geq 0", f"{MODE} = 1", PD + HD),
                If(
                    rf"\theta \geq 1, \lambda = {PD_BOUND}, {falls_at_first}",
                    f"{MODE} = {PEAK} > 0",
                ),
                If(rf"\theta > 1, \lambda = {PD_BOUND}", rf"{MODE} > 0 \iff {falls_at_first}"),
            ),
            former_anchors=("to-2-24-the-mode-needs-1",),
        ),
        Erratum(
            "erratum-2-21",
            "(2.21): a linear group payoff",
            effect=r"This book once listed the case $\alpha = 0$ as an erratum. We"
            " withdraw that entry: Remark 2.1 leaves the case out, and (2.21) is right as printed."
            rf" For such a game with $\theta > 1$, use its limit, ${linear_peak}$.",
            example=values(PEAK, alpha=0),
            facts=(If(r"\alpha = 0, \theta > 1, e \geq 0", linear_peak),),
            former_anchors=("the-case-0",),
        ),
        Erratum(
            "erratum-figure-parameters",
            "Figures 4.1, 4.3, 5.1 and 6.1: the parameters",
            effect="These captions leave out the parameters. They are needed only to redraw the"
            " figures, and this book takes them from the author's scripts.",
            example=values("q_{BG}", "q_{WG}", alpha=-1.1),
            source=r"The scripts use $\alpha = \beta = -1$, $\gamma = 1.5$, $P = 0$ and"
            r" $\theta = 2$, except that Figure 4.1 (left) has $\gamma = 2.5$ and Figure 5.1 has"
            r" $\alpha = -1.1$. Figure 4.3 has $\lambda = 15$; it was not compared with the"
            " published panel.",
            former_anchors=("figures-4-1-4-3-5-1-and-6-1-parameters-not-stated",),
        ),
        Erratum(
            "erratum-densities",
            "Figures 3.2 and 5.2: the height of the lightest curve",
            effect="The curve without a mechanism stands slightly higher in the paper than in this"
            " book. The difference is hard to see, and nothing depends on it.",
            example=Example(
                f"Its height at $x = 0$ is {height:.2f}. Normalised on $[{SCRIPT_GRID_START}, 1]$"
                f" it is {drawn:.2f}, which is {drawn / height - 1:.1%} more."
            ),
            source="The author's scripts normalise that curve on a grid that starts at"
            f" $x = {SCRIPT_GRID_START}$.",
            former_anchors=("figures-3-2-and-5-2-one-curve-is-slightly-too-high",),
        ),
    )


def _other_steady_states() -> Erratum:
    game = r"R = 3, S = 0, T = 2, P = 1, \lambda = 4"
    density = r"x^{\frac{1}{2}} (1 - x)^{-\frac{15}{2}}"
    flux = rf"x (1 - x) (\pi_C(x) - \pi_D(x)) {density}"
    # The flux vanishes at both ends, so the constant of the steady equation is the mean payoff.
    is_steady = rf"\frac{{\partial}}{{\partial x}} [{flux}]"
    is_steady += rf" = \lambda (G(x) - \frac{{11}}{{8}}) {density}"
    return Erratum(
        "erratum-after-2-17",
        "After (2.17): steady states with no group near full cooperation",
        effect="The paper says that the other games have only point masses as steady states. The"
        " passage is about populations with a Hölder exponent near full cooperation. Without such"
        " groups, an unstable mix can feed a density too. The stag hunt with $R = 3$, $S = 0$,"
        rf" $T = 2$ and $P = 1$ has one at $\lambda = 4$: it is proportional to ${density}$ below"
        r" $x_{eq} = \frac{1}{2}$, and is zero above. Theorem 2.2 is not affected, since none of"
        " its starts leads there.",
        facts=(If(game, rf"x_{{eq}} = \frac{{1}}{{2}}, {is_steady}", BISTABLE[:1]),),
    )
