"""Typographical slips in the mathematics and the cross-references."""

from audit.errata.record import Slip

SLIPS = (
    Slip("erratum-2-3", "(2.3)", "CG2 is $R > P > T > S$, not $R > P > T > P$."),
    Slip("erratum-moments", "After (2.8)", "The integrand of $M_j^f$ has $y^j$, not $x^j$."),
    Slip(
        "erratum-after-2-26",
        "After (2.26)",
        r"$S_\varsigma - P_\varsigma$ is $\beta_\varsigma$, not $\beta$.",
    ),
    Slip(
        "erratum-figure-reference",
        "Before Table 1",
        "The two orders of $r_B$ and $r_W^s$ are in Figure 3.1, not “Figure (3.3)”.",
    ),
    Slip(
        "erratum-table-1-caption",
        "Table 1, caption",
        r"$\lambda^{**}_r$ belongs to an HD game, not a PD game.",
    ),
    Slip(
        "erratum-mode-reference",
        "Before Figures 3.3 and 4.3",
        "Where the transformed game is HD, the mode comes from (2.23), not (2.22).",
    ),
    Slip("erratum-after-4-5", "After (4.5)", "$F_w^a$ is $F_W^a$."),
    Slip("erratum-table-2-caption", "Table 2, caption", "The matrix is (4.2), not (3.2)."),
    Slip(
        "erratum-after-5-3",
        "After (5.3)",
        r"The payoffs are $\pi_C^q$ and $\pi_D^q$. At $x = 0$ they differ by $(1-q)\beta$,"
        r" not $\beta$.",
    ),
    Slip(
        "erratum-figure-5-1-labels",
        "Figure 5.1",
        "The lines labelled $q_B$ and $q_W^a$ are $q_{BG}$ and $q_{WG}$.",
    ),
    Slip(
        "erratum-after-5-12",
        "After (5.12)",
        r"The range is $\delta < 1$, not $\delta < 0$, and $\pi_D \delta(0)$ is $\pi_D^\delta(0)$.",
    ),
    Slip(
        "erratum-before-5-20",
        "Before (5.20)",
        r"$\tilde{\pi}_C$ is $(1-\delta) \pi_C^\delta$, not $(1-\delta) \pi_C$; likewise for $D$.",
    ),
)
