"""Typographical slips in the mathematics, the captions and the cross-references."""

from audit.errata.record import Slip

SLIPS = (
    Slip("erratum-2-3", "(2.3)", "The ranking of CG2 ends with the sucker's payoff."),
    Slip(
        "erratum-moments",
        "After (2.8)",
        printed=r"$M_j^f(t) := \int_0^1 x^j f(t,y) dy$",
        correction=r"$M_j^f(t) := \int_0^1 y^j f(t,y) dy$",
        proof="both",
    ),
    Slip(
        "erratum-after-2-26",
        "After (2.26)",
        printed=r"$\beta = S_{\varsigma} - P_{\varsigma}$",
        correction=r"$\beta_{\varsigma} = S_{\varsigma} - P_{\varsigma}$",
    ),
    Slip(
        "erratum-figure-reference",
        "Before Table 1",
        printed="in Figure (3.3), we depict the two possible rankings",
        correction="in Figure 3.1, we depict the two possible rankings",
    ),
    Slip(
        "erratum-captions",
        "Figure 3.1, caption",
        printed="model for other-regarding preferences",
        correction="model for assortment",
        remark="The subscript of the optimum changes with it.",
    ),
    Slip(
        "erratum-table-1-caption",
        "Table 1, caption",
        printed="Equation (3.2) correspond to a PD game",
        correction="Equation (3.2) correspond to an HD game",
    ),
    Slip(
        "erratum-mode-reference",
        "Before Figure 3.3",
        printed="using Equation (2.22) for the case of $r < r_W^a$",
        correction="using Equation (2.22) or (2.23) for the case of $r < r_W^a$",
        remark="Over part of that range the transformed game is HD.",
    ),
    Slip(
        "erratum-after-4-5",
        "After (4.5)",
        printed="$F_W^s < F_w^a$",
        correction="$F_W^s < F_W^a$",
        proof="correction",
        given=r"\alpha < 0",
        remark="Likewise in the next inequality.",
    ),
    Slip(
        "erratum-before-4-7",
        "Before (4.7)",
        printed="the payoff difference of Equation (4.1) takes the form",
        correction="the payoff difference of Equation (4.3) takes the form",
    ),
    Slip(
        "erratum-figure-4-1-caption",
        "Figure 4.1, caption",
        printed="maximal average payoff in assortment model",
        correction="maximal average payoff in other-regarding model",
    ),
    Slip(
        "erratum-table-2-caption",
        "Table 2, caption",
        printed="Equation (3.2) correspond to an HD game",
        correction="Equation (4.2) correspond to an HD game",
    ),
    Slip(
        "erratum-figure-4-3-reference",
        "Before Figure 4.3",
        printed="is calculated from Equation (2.22) when the long-time dynamics",
        correction="is calculated from Equation (2.22) or (2.23) when the long-time dynamics",
        remark="Over part of the figure's range the transformed game is HD.",
    ),
    Slip(
        "erratum-after-5-3",
        "After (5.3)",
        printed=r"$\pi_C(0) - \pi_D(0) = \beta < 0$",
        correction=r"$\pi_C^q(0) - \pi_D^q(0) = (1-q) \beta < 0$",
        proof="correction",
        remark="The printed line is true of the plain game, but the passage is about (5.3). The"
        " next inequality needs the same superscripts.",
    ),
    Slip(
        "erratum-figure-5-1-labels",
        "Figure 5.1",
        "The lines labelled $q_B$ and $q_W^a$ are the caption's $q_{BG}$ and $q_{WG}$.",
    ),
    Slip(
        "erratum-after-5-12",
        "After (5.12)",
        printed=r"$\pi_C^{\delta}(0) - \pi_D{\delta}(0) = \beta < 0$",
        correction=r"$\pi_C^{\delta}(0) - \pi_D^{\delta}(0) = \beta < 0$",
        proof="correction",
    ),
    Slip(
        "erratum-range-of-delta",
        "After (5.12)",
        printed=r"for any $\delta < 0$",
        correction=r"for any $\delta < 1$",
        remark="It is a probability.",
    ),
    Slip(
        "erratum-before-5-20",
        "Before (5.20)",
        printed=r"$\tilde{\pi}_C(x) := (1-\delta) \pi_C(x)$",
        correction=r"$\tilde{\pi}_C(x) := (1-\delta) \pi_C^{\delta}(x)$",
        proof="both",
        remark="Likewise for the defector.",
    ),
)
