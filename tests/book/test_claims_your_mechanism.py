"""The sentences of "Your own mechanism". test_claims_race_proof.py has those on the race."""

from functools import partial

import numpy as np
import pytest
from maths import Maths
from scipy import stats

import mls_lib as mls

CHAPTER = "your-mechanism"
claim, approx = partial(pytest.mark.claim, CHAPTER), pytest.approx
X = np.linspace(0.05, 0.95, 10)


@pytest.fixture
def hunt(defined_in):
    return defined_in(CHAPTER, "hunt", stats=stats)


@claim(
    """It protects a cooperative group from invasion, but does nothing for a lone cooperator, so it
    leads to bistability and not to a stable mix.""",
    """As we wrote it, a larger fine lowers the threshold, and at last makes full cooperation
    stable; full defection stays stable throughout.""",
)
def test_a_fine_leads_to_bistability(dilemmas, defined_in):
    fine = defined_in(CHAPTER, "fine")
    for game in dilemmas:
        rows = mls.regimes(fine, game)
        assert [row.model.flow for row in rows] == ["defection", "bistability"]
        fines = np.linspace(0, 0.9, 4) * (game.T - game.R) / (game.T - game.S)
        assert np.all(np.diff([mls.threshold(fine(game, s), 2) for s in fines]) < 0)


@claim(
    """The balance near $x = 1$ that gave [(2.18)](model.md#eq-2-18) never used the form of either
    function.""",
    r"If $G(1) > G(x_0) \geq G(0)$, so that groups of defectors cannot win instead, then",
    """So the shadow does not come from payoff matrices: whatever the two rates, this density earns
    less than a group of pure cooperators.""",
    "With $x = 1$ against $x_0$, the rule gives (C.1).",
)
@pytest.mark.parametrize("rest", [0, 0.2, 0.6])
@pytest.mark.parametrize("theta", [0.3, 2, 9])
def test_the_formula_for_any_rates_holds_under_its_condition(rest, theta):
    def advantage(x):
        return (rest - x) * np.exp(x) - 0.3 * (rest == 0)

    def payoff(x):
        return x + np.sin(5 * x) ** 2 * (1 - x) * x

    model = mls.Rates(advantage, payoff)
    for G, applies in [(payoff, True), (lambda x: x * (x - 1.5), False)]:
        assert Maths(G=G, x_0=rest)(r"G(1) > G(x_0) \geq G(0)") == applies
    least = -theta * advantage(1) / (payoff(1) - payoff(rest))
    late = [mls.solve(model, share * least, theta, [3000]).mean_payoff()[0] for share in (0.9, 3)]
    assert late == approx([payoff(rest), 1 + theta * advantage(1) / (3 * least)], abs=1e-8)
    assert late[1] < payoff(1)


@claim(
    r"Cooperators pay a cost of 1, and everyone receives $B(x) = 2 (1 - e^{-2x}) / (1 - e^{-2})$.",
    """Enough credit creates a stable mix, which climbs towards the group optimum as the credit
    grows.""",
    "With our public good, diminishing returns make a mix the best group.",
    "Like other-regarding preference, credit lifts the shadow by making individuals climb $G$.",
)
def test_full_credit_makes_individuals_climb_g(defined_in):
    benefit = defined_in(CHAPTER, "benefit")
    model = mls.Rates(lambda x: -1, lambda x: benefit(x) - x)
    assert Maths(B=benefit, x=X)("B(x) = 2 (1 - e^{-2x}) / (1 - e^{-2})")
    credit = defined_in(CHAPTER, "credit")
    low, middle, full = (credit(model, s).equilibria[1] for s in (0.3, 0.6, 1))
    assert low.stable and middle.stable and 0 < low.x < middle.x < full.x
    assert full == (approx(model.optimum), True)
    assert mls.steady_state(credit(model, 1), 5, 2).mean_payoff() > model.group_payoff(1)


@claim(
    """Multiplying out the two matrices shows that both orders give the same $G$, and that applying
    assortment last raises the cooperators' advantage by""",
    """**The pair lowers the threshold below either alone**, if both strengths are positive and all
    these games stay Prisoner's Dilemmas.""",
)
def test_two_mechanisms_beat_either_alone(dilemmas):
    compared = 0
    for game in dilemmas:
        for r, F in [(0.05, 0.02), (0.3, 0.1), (0.1, 0.3)]:
            alone = [mls.assortment(game, r), mls.other_regarding(game, F)]
            pairs = [mls.other_regarding(alone[0], F), mls.assortment(alone[1], r)]
            assert pairs[0].group_payoff(X) == approx(pairs[1].group_payoff(X))
            assert np.all(pairs[1].advantage(X) > pairs[0].advantage(X))
            if all(each.kind == "PD" for each in alone + pairs):
                compared += 1
                with_both = max(mls.threshold(each, 2) for each in pairs)
                assert with_both < min(mls.threshold(each, 2) for each in alone)
    assert compared > 30


@claim(
    """But the pair does not raise the ceiling: when a mix is best, assortment lowers $G$ at every
    mixed composition, so the best payoff that regard can reach is higher without it."""
)
def test_assortment_lowers_the_ceiling_of_regard(shadowed):
    def ceiling(game):
        return mls.steady_state(mls.other_regarding(game, 1), 1, 2).mean_payoff()

    for game in shadowed:
        assorted = mls.assortment(game, 0.3)
        assert (assorted.group_payoff(X) < game.group_payoff(X)).all()
        assert ceiling(assorted) < ceiling(game)


@claim(
    """Cooperating changes the result only when exactly four of the other nine cooperate, so the
    advantage is $b$ times the chance of that, less the cost."""
)
def test_the_hunts_rates_follow_from_its_payoffs(hunt):
    cooperator, defector = 5 * stats.binom.sf(3, 9, X) - 1, 5 * stats.binom.sf(4, 9, X)
    model = hunt(None, 5)
    assert model.advantage(X) == approx(cooperator - defector)
    assert model.group_payoff(X) == approx(X * cooperator + (1 - X) * defector)


@claim(
    "These hold for θ = 2.",
    "Any λ > 0 settles that contest for the mix.",
    "Above the threshold, the best groups overtake it in turn.",
    "A group that starts above the unstable mix reaches the stable one, and any other slides to 0.",
    "In our hunt, the two mixes are born together, at the fold.",
    """When the two mixes vanish, the point mass gives way to a density: with only defectors to
    beat, the best groups win the race.""",
    "Set $b = 5$ and raise λ through the threshold. The density opens upwards from the stable mix.",
)
def test_who_wins_the_hunt(hunt):
    model = hunt(None, 5)
    _, edge, mix, _ = (point.x for point in model.equilibria)
    for start, end in ((edge - 0.01, 0), (edge + 0.01, mix)):
        assert mls.solve(model, 0, times=[300], initial=[start]).mean()[0] == approx(end, abs=1e-6)
    fold = mls.critical_values(hunt, None, (2, 8))["b_fold"]
    assert [len(hunt(None, fold + step).equilibria) for step in (-0.01, 0.01)] == [2, 4]
    for lam in (1e-6, 0.1, 2.7):
        assert mls.steady_state(model, lam, 2).support() == (mix, mix)
    assert mls.steady_state(model, 2.9, 2).support() == (mix, 1)
    for lam in (0.8, 1, 1.5):
        assert mls.steady_state(hunt(None, 4), lam, 2).is_point_mass
        assert mls.steady_state(hunt(None, 3.75), lam, 2).support() == (0, 1)


@claim(
    r"""A cooperator's advantage is $a(x) = x (R - T) + (1 - x)(S - P)$, so only $S$ and $T$ can
    differ between the two orders. With assortment last, $S$ is
    $(1 - r) \frac{S + FT}{1 + F} + rR$. With regard last, it is
    $\frac{(1 - r)(S + FT) + r (R + FP)}{1 + F}$. The difference is""",
    "In the same way, $T$ is lower by this amount when assortment comes last.",
    "And $S + T$ is the same in both orders, which is why $G$ is.",
)
def test_the_two_orders_differ_as_the_first_exercise_says(dilemmas):
    r, F = 0.3, 0.2
    for game in dilemmas[:6]:
        assorted = mls.assortment(mls.other_regarding(game, F), r)
        regarded = mls.other_regarding(mls.assortment(game, r), F)
        maths = Maths(game, r=r, F=F, x=X)
        assert maths("a(x) = x (R - T) + (1 - x)(S - P)")
        assert maths(r"(1 - r) \frac{S + FT}{1 + F} + rR") == approx(assorted.S)
        assert maths(r"\frac{(1 - r)(S + FT) + r (R + FP)}{1 + F}") == approx(regarded.S)
        assert maths(r"rR - \frac{r (R + FP)}{1 + F} = \frac{rF}{1 + F}\, (R - P)")
        gap = maths(r"\frac{rF}{1 + F}\, (R - P)")
        assert (assorted.S - regarded.S, regarded.T - assorted.T) == approx((gap, gap))
        assert maths("S + T", assorted) == approx(maths("S + T", regarded))


@claim(
    """With $a = -1$ and $G = x$, the model is that of
    [Luo and Mattingly (2017)](references.md#luo2017scaling).""",
    r"""Here $v = -x (1 - x)$, so $g(1) = \lambda - \theta$ and $g(0) = 0$: the best groups win if
    $\lambda > \theta$. In the density of their stream, the integrand is""",
    r"""Its integral is the logarithm of $x^{\lambda - \theta} (1 - x)^\theta$. Dividing by $|v|$
    lowers both powers by one, which is the density of Beta($\lambda - \theta$, $\theta$). Its mean
    is $1 - \theta/\lambda$.""",
)
@pytest.mark.parametrize(("lam", "theta"), [(5, 2), (1.2, 0.7)])
def test_the_second_exercise_has_a_beta_distribution(lam, theta):
    model = mls.Rates(lambda x: -1, lambda x: x)
    above, below = (mls.solve(model, strength, theta, [100]) for strength in (lam, theta / 2))
    growth = {1: lam * above.mean_payoff()[0], 0: theta / 2 * below.mean_payoff()[0]}
    v, density = X * (1 - X) * model.advantage(X), above.pdf(X)[0]
    maths = Maths(lam=lam, theta=theta, x=X, y=X, v=v, g=growth.get, G=model.group_payoff)
    for formula in ("v = -x (1 - x)", r"g(1) = \lambda - \theta", "g(0) = 0"):
        assert maths(formula)
    assert maths(
        r"""\frac{\lambda y - (\lambda - \theta)}{-y (1 - y)}
        = \frac{\lambda - \theta}{y} - \frac{\theta}{1 - y}"""
    )
    ratio = maths(r"x^{\lambda - \theta} (1 - x)^\theta") / abs(v) / density
    assert ratio == approx(ratio[0])
    assert stats.beta(maths(r"\lambda - \theta"), theta).pdf(X) == approx(density)
    assert maths(r"1 - \theta/\lambda") == approx(above.mean()[0])


@claim(
    r"Take $a = 0.3 - x$ and $G = (x - 0.6)^2$, with $\theta = 2$ and $\lambda = 40$.",
    r"""With $G(1) = 0.16$ and $a(1) = -0.7$, (C.1) gives
    $\langle G \rangle = 0.16 - 1.4/40 = 0.125$.""",
    """Groups of defectors earn $G(0) = 0.36$, and leak only at the rate $v'(0) = a(0) = 0.3$. By
    (C.3), $g(0) = 14.1$ beats $g(1) = 5$, so the mean payoff is $14.1/40 = 0.3525$. The density
    lies *below* the mix, fed from $x = 0$.""",
)
def test_defectors_win_the_third_exercise():
    model = mls.Rates(lambda x: 0.3 - x, lambda x: (x - 0.6) ** 2)
    growth = {e.x: 40 * model.group_payoff(e.x) - (1 + e.x) * e.rate for e in model.equilibria}
    maths = Maths(
        {r"\langle G \rangle": growth[1] / 40, "v'(0)": model.equilibria[0].rate},
        a=model.advantage,
        G=model.group_payoff,
        g=growth.get,
        x=X,
    )
    for formula in (
        *("G(1) = 0.16", "a(1) = -0.7"),
        r"\langle G \rangle = 0.16 - 1.4/40 = 0.125",
        *("G(0) = 0.36", "v'(0) = a(0) = 0.3", "g(0) = 14.1", "g(1) = 5", "14.1/40 = 0.3525"),
    ):
        assert maths(formula), formula
    path = mls.solve(model, 40, 2, [100])
    assert path.mean_payoff()[0] == approx(0.3525)
    assert path.cdf([0.3])[0, 0] == approx(1)


@claim(
    """At the threshold itself, an unstable equilibrium ties with the stable one that it feeds, and
    `steady_state` gives the point mass, as the paper's theorem does.""",
)
@pytest.mark.parametrize(("kind", "place"), [("PD", 0), ("HD", 1)])
def test_at_the_threshold_the_stable_equilibrium_keeps_the_population(kind, place):
    game = mls.EXAMPLES[kind]
    for model in (game, mls.Rates(game.advantage, game.group_payoff)):
        state = mls.steady_state(model, mls.threshold(model, 2), 2)
        assert state.is_point_mass
        assert state.mean() == approx(game.equilibria[place].x)
