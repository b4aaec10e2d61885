"""The sentences of the first page and the introduction, but for those on the running population."""

import math

import numpy as np
import pytest
from maths import Maths
from scipy import special

import mls_lib as mls

claim, approx = pytest.mark.claim, pytest.approx


@claim(
    "index",
    """In a Prisoner's Dilemma, where defecting always pays inside a group, selection between groups
    keeps cooperation alive only if it is stronger than a threshold.""",
)
@claim(
    "introduction",
    "Left to selection within groups, every group slides to full defection.",
    """That **threshold**, (2.15), is θ times what a lone defector gains among cooperators, divided
    by what a group of cooperators earns over a group of defectors.""",
)
@pytest.mark.parametrize("theta", [0.5, 2])
def test_in_time_cooperation_lasts_only_above_the_threshold(dilemmas, theta):
    for game in dilemmas[:5]:
        least = theta * (game.T - game.R) / (game.R - game.P)
        assert mls.threshold(game, theta) == approx(least)
        late = 100 / min(theta * (game.T - game.R), game.T - game.R, game.P - game.S)
        for share in (0, 0.7, 1.4):
            assert (mls.solve(game, share * least, theta, [late]).mean()[0] > 1e-6) == (share > 1)


@claim(
    "index",
    """Four mechanisms that act inside a group each lower that threshold, for as long as the game
    remains a dilemma: assortment (meeting one's own kind), regard for others, and indirect and
    direct reciprocity.""",
    "So a mechanism and group selection can succeed together where each fails alone.",
)
@claim("introduction", "The threshold is lower for as long as the game remains a dilemma.")
@claim(
    "introduction", "It can, even when it is too weak to do so without selection between groups."
)
def test_a_weak_mechanism_and_weak_group_selection_succeed_only_together(dilemmas, mechanisms):
    for game in dilemmas[:10]:
        for mechanism in mechanisms:
            helped = mechanism(game, 0.01)
            alone, lowered = mls.threshold(game, 2), mls.threshold(helped, 2)
            assert lowered < alone
            lam = (lowered + alone) / 2
            assert mls.steady_state(helped, lam, 2).mean() > 0
            assert mls.steady_state(helped, 0, 2).mean() == 0
            assert mls.steady_state(game, lam, 2).mean() == 0


@claim(
    "index",
    """But when a group does best with a *mix* of cooperators and defectors, no amount of group
    selection reaches that best payoff.""",
    "Of the four mechanisms, only regard for others can.",
)
@claim(
    "introduction",
    """Even so, the population's long-time mean payoff never exceeds that of a group of pure
    cooperators, however large λ is.""",
    "| [Assortment](assortment.md) | Players tend to meet their own kind. | yes | no |",
    """| [Other-regarding preference](other-regarding.md) | Players value the opponent's payoff.
    | yes | yes |""".replace("\n", ""),
    "| [Indirect reciprocity](reciprocity.md) | Cooperators may recognise a defector. | yes | no |",
    """| [Direct reciprocity](reciprocity.md) | Pairs play again, and can retaliate.
    | yes | no, not in payoff per round |""".replace("\n", ""),
)
def test_only_regard_for_others_lifts_the_shadow(shadowed, mechanisms):
    for game in shadowed[:4]:
        for mechanism in mechanisms:
            models = [mechanism(game, s) for s in np.linspace(0, 1 - 1e-9, 6)]
            states = [mls.steady_state(m, lam, 2) for m in models for lam in (3, 100, math.inf)]
            regard = mechanism is mls.other_regarding
            best = game.group_payoff(game.optimum) if regard else game.R
            assert max(state.mean_payoff() for state in states) == approx(best)


@claim(
    "introduction",
    """Assortment and reciprocity can make full cooperation a group's best composition, but only
    because mixed groups then earn less.""",
)
def test_assortment_and_reciprocity_lower_the_payoff_of_mixed_groups(shadowed, mechanisms):
    x = np.linspace(0.05, 0.95, 19)
    for game in shadowed:
        for mechanism in set(mechanisms) - {mls.other_regarding}:
            model = mechanism(game, 0.99)
            assert (model.optimum, model.R) == approx((1, game.R))
            assert (model.group_payoff(x) < game.group_payoff(x)).all()


@claim(
    "introduction",
    """If that means full cooperation, it holds only once the mechanism has made full cooperation
    the group's best composition, as the paper's own [Figure 3.3](assortment.md#figure-3-3) shows
    ([details](errata.md#erratum-introduction)).""",
)
def test_unlimited_selection_gives_full_cooperation_only_where_that_is_best(shadowed):
    for game in shadowed:
        for mechanism in (mls.assortment, mls.indirect_reciprocity, mls.direct_reciprocity):
            for model in (mechanism(game, s) for s in np.linspace(0.05, 0.95, 19)):
                limit = mls.steady_state(model, math.inf, 2).mean()
                assert (limit == approx(1)) == (model.optimum == approx(1))


@claim(
    "introduction",
    """In a group with a fraction $x$ of cooperators, everyone receives $4x$ per meeting on average,
    and cooperators also pay 1.""",
    "So cooperators earn −0.2 and 2.2 in the two groups, and defectors 0.8 and 3.2.",
    r"""Across the population, cooperators earn $0.2 \times (-0.2) + 0.8 \times 2.2 = 1.72$, and
    defectors $0.8 \times 0.8 + 0.2 \times 3.2 = 1.28$.""",
    "Cooperators lose in every group and lead overall.",
    "The rich group's higher payoff has an effect only if it is copied, which takes λ > 0.",
)
def test_cooperators_lose_in_both_groups_and_lead_overall():
    matrix, x = np.array([[3, -1], [4, 0]]), np.array([0.2, 0.8])
    cooperator, defector = matrix @ [x, 1 - x]
    maths = Maths(x=x)
    assert maths("4x") == approx(defector) == cooperator + 1
    assert [*cooperator, *defector] == approx([-0.2, 2.2, 0.8, 3.2])
    assert maths(r"0.2 \times (-0.2) + 0.8 \times 2.2 = 1.72")
    assert np.average(cooperator, weights=x) == approx(1.72)
    assert maths(r"0.8 \times 0.8 + 0.2 \times 3.2 = 1.28")
    assert np.average(defector, weights=1 - x) == approx(1.28)
    alone, copied = (mls.solve(mls.Game(3, -1, 4, 0), lam, times=[1], initial=x) for lam in (0, 1))
    sliding = special.expit(special.logit(x) - 1)
    assert alone.mean()[0] == approx(sliding.mean())
    assert copied.mean()[0] > sliding.mean() + 0.1
