"""Errata for the figures. What a figure shows cannot be machine-checked; each entry says so."""

from audit.errata.record import Erratum
from audit.examples import densities_in_figure_4_2, density_at_zero, number


def figure_errata() -> tuple[Erratum, ...]:
    """The entries, with their examples computed."""
    height, drawn = density_at_zero(0), density_at_zero(0.001)
    start, halfway = (number(r"\lambda^*_\delta", delta=delta) for delta in (0, 0.4))
    return (
        Erratum(
            "erratum-figure-4-2",
            "Figure 4.2, right: λ is 80",
            printed=r"The caption gives $\lambda = 5$ for both panels.",
            correction=r"The right panel is drawn with $\lambda = 80$.",
            example=rf"At $\lambda = 5$, a density exists for {densities_in_figure_4_2(5)}."
            rf" At $\lambda = 80$, one exists for {densities_in_figure_4_2(80)}.",
            effect=r"Use $\lambda = 80$ to reproduce the right panel. The left panel and the"
            " text's reading of the figure are not affected.",
            source="The value 80 comes from the author's script, and the six values of $F$ from"
            " the published legend.",
        ),
        Erratum(
            "erratum-figure-5-3",
            "Figure 5.3: the threshold curve is too high",
            printed=r"The sloping dashed curve starts at $\lambda = 10$.",
            correction=rf"It should start at $\lambda = {start}$, the threshold (2.15).",
            example=rf"At $\delta = 0.4$ the threshold is {halfway}. The curve is at about 5.",
            effect=r"The curve is 25% too high, because the script places it at 2.5"
            r" rows of the image per unit of $\lambda$ instead of 2. The colours use the right"
            r" threshold, but sit one row, or 0.5 in $\lambda$, above their axis labels.",
            source="The curve's position is read off the published figure. Its cause and the offset"
            " of the colours come from the author's script.",
        ),
        Erratum(
            "erratum-densities",
            "Figures 3.2 and 5.2: one curve is slightly too high",
            printed="The densities for $r = 0$ and $q = 0$ are normalised on $[0.001, 1]$.",
            correction="They should be normalised on $[0, 1]$. They peak at $x = 0$.",
            example=f"The height at $x = 0$ is {height:.2f}. Normalising on the shorter interval"
            f" makes it {drawn:.2f}, which is {drawn / height - 1:.1%} more.",
            effect="The difference is hard to see, and no conclusion depends on it.",
            source="The interval comes from the author's scripts. The heights come from numerical"
            " quadrature.",
        ),
        Erratum(
            "erratum-figure-parameters",
            "Figures 4.1, 4.3, 5.1 and 6.1: parameters not stated",
            printed="These captions give no parameters.",
            correction=r"They use $\alpha = \beta = -1$, $\gamma = 1.5$ and $\theta = 2$, except"
            r" that Figure 4.1 (left) has $\gamma = 2.5$ and Figure 5.1 has $\alpha = -1.1$."
            r" Figure 4.3 has $\lambda = 15$. Where it matters, $P = 0$.",
            example=r"With $\alpha = -1.1$, $q_{BG}$ is "
            + number("q_{BG}", alpha=-1.1)
            + " and $q_{WG}$ is "
            + number("q_{WG}", alpha=-1.1)
            + r", as in Figure 5.1. With $\alpha = -1$, as in Figure 5.2, they are "
            + f"{number('q_{BG}')} and {number('q_{WG}')}.",
            effect="These values are needed to reproduce the figures.",
            source="The parameters come from the author's scripts. Those of Figure 4.3 were not"
            " compared with the published panel.",
        ),
        Erratum(
            "erratum-captions",
            "Figures 3.1 and 4.1: each caption names the other's mechanism",
            printed="The caption of Figure 3.1 names other-regarding preferences and $x^*_F$."
            " That of Figure 4.1 names assortment.",
            correction="Figure 3.1 shows assortment and $x^*_r$. Figure 4.1 shows other-regarding"
            " preferences.",
            effect="Only the captions change.",
            source="This is read off the axes of the published figures.",
        ),
    )
