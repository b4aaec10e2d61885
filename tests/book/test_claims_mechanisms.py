"""The sentences of the three chapters on mechanisms, and of the discussion."""

import math
from dataclasses import astuple, replace

import numpy as np
import pytest
from maths import Maths
from scipy.integrate import simpson

import mls_lib as mls
from audit.paper.equations import EQUATIONS
from mls_lib import paper

claim, approx = pytest.mark.claim, pytest.approx
PAPER = mls.EXAMPLES["PD"]
INSIDE = np.linspace(0.03, 0.97, 17)


def invasion(game):
    """The assortment beyond which rare cooperators invade."""
    return (game.P - game.S) / (game.R - game.S)


def stability(game):
    """The assortment, or reciprocity, beyond which full cooperation is stable."""
    return (game.T - game.R) / (game.T - game.P)


def while_a_dilemma(mechanism, game):
    """The transformed games, from strength 0 to just short of the first change within groups."""
    marks = mls.critical_values(mechanism, game)
    end = min(value for name, value in marks.items() if "_W" in name)
    return [mechanism(game, s) for s in np.linspace(0, 0.99 * end, 6)]


def rising(values):
    return bool(np.all(np.diff(values) > 0))


def survives(model, lam):
    return model.flow != "defection" or mls.steady_state(model, lam, 2).mean() > 0


@claim(
    "other-regarding",
    """While the game remains a Prisoner's Dilemma, (2.15) and (2.18) turn this into a falling
    threshold""",
    "and, above that threshold, a rising mean payoff:",
)
@claim(
    "discussion",
    """They are partners: there are settings in which cooperation survives with both, but not with
    either alone.""",
    """While the game remains one, every mechanism lowers the threshold for the same reason: it
    shrinks what a lone defector gains among cooperators, relative to what a group gains by
    cooperating.""",
    "Then set either λ or the strength to zero, and cooperation is lost.",
)
def test_each_mechanism_lowers_the_threshold_and_raises_the_payoff(dilemmas, mechanisms):
    for game in dilemmas[:20]:
        alone = mls.threshold(game, 2)
        for mechanism in mechanisms:
            models = while_a_dilemma(mechanism, game)
            least = [mls.threshold(model, 2) for model in models]
            assert rising(least[::-1])
            assert rising([model.R - model.T for model in models])
            assert rising([mls.steady_state(m, 2 * alone, 2).mean_payoff() for m in models])
            between = (least[-1] + alone) / 2
            assert survives(models[-1], between)
            assert not survives(models[-1], 0)
            assert not survives(game, between)


@claim(
    "assortment",
    """While the game remains a dilemma, the threshold for cooperation falls in a straight line as
    assortment grows. But the mean payoff never rises above that of a group of pure cooperators.""",
    """and above the threshold, the mean payoff (2.18) rises linearly (the paper writes $G^r$ for
    $G_r$ here):""",
    """These are the well-mixed payoffs of a new game, in which exploitation hurts less and pays
    less:""",
)
@claim(
    "reciprocity",
    """It lowers the threshold exactly as fast as assortment does, although it never lets rare
    cooperators invade a group.""",
    "Above the threshold, the mean payoff is that of assortment too:",
    "The defector's row is the same.",
    """While both leave the game a Prisoner's Dilemma, assortment and indirect reciprocity of equal
    strength $r = q$ give the same threshold and mean payoff.""",
    """The matrices (3.2) and (5.2) differ only in what a cooperator earns against a defector, by $q
    (R - P)$.""",
    "Such meetings are a share $x (1 - x)$ of all, so",
)
@claim(
    "discussion",
    """The two kinds of reciprocity coincide, and so does assortment while its game is a Prisoner's
    Dilemma.""",
)
def test_assortment_and_reciprocity_share_one_straight_line(dilemmas):
    for game in dilemmas:
        alone = mls.threshold(game, 2)
        for s in min(invasion(game), stability(game)) * np.array([0.2, 0.6, 0.95]):
            sorted_, warned = mls.assortment(game, s), mls.indirect_reciprocity(game, s)
            left = 1 - s / stability(game)
            for model in (sorted_, warned):
                payoff = mls.steady_state(model, 2 * alone, 2).mean_payoff()
                assert mls.threshold(model, 2) == approx(left * alone)
                assert payoff == approx(game.R - left * (game.R - game.P) / 2)
            assert game.S < warned.S < sorted_.S
            assert warned.T == sorted_.T < game.T
            payoffs = {"G_r": sorted_.group_payoff, "G_q": warned.group_payoff}
            m = Maths(game, payoffs, r=s, q=s, x=INSIDE)
            assert m("q (R - P)") == approx(sorted_.S - warned.S)
            assert m("x (1 - x)") == approx(mls.Game(0, 1, 0, 0).group_payoff(INSIDE))
            assert m(r"G_r(x) - G_q(x) = q\, (R - P)\, x (1 - x)")


@claim(
    "reciprocity",
    """So the two populations must differ, and we expect reciprocity to make up the shortfall with
    more cooperators.""",
    """This is an argument and not a proof, since $G$ need not rise with $x$, but the steady
    densities bear it out, here and in every game that we have tested.""",
)
def test_reciprocity_leaves_more_cooperators_than_equal_assortment(dilemmas):
    rng = np.random.default_rng(2)
    for game in dilemmas * 3:
        s = rng.uniform(0.02, 0.98) * min(invasion(game), stability(game))
        theta = math.exp(rng.uniform(-1, 1.5))
        sorted_, warned = mls.assortment(game, s), mls.indirect_reciprocity(game, s)
        lam = mls.threshold(warned, theta) * (1 + math.exp(rng.uniform(-4, 3)))
        means = [mls.steady_state(model, lam, theta).mean() for model in (sorted_, warned)]
        assert rising(means)


@claim(
    "assortment",
    r"""If $\alpha < 0$, cooperators invade first, and between the two values the types coexist in a
    stable mix.""",
    r"""If $\alpha > 0$, full cooperation is stable first, and between them the group is *bistable*:
    whichever type is common enough takes over.""",
    "The order of the ranges depends only on the sign of α.",
    "Lower $S$ until $P - S$ exceeds $T - R$.",
    r"Now $\alpha > 0$, and the middle branch is unstable.",
)
@claim(
    "other-regarding",
    r"Between the two values there is a mixed equilibrium, stable if $\alpha < 0$:",
)
@claim(
    "discussion",
    """Under reciprocity, region IV is bistable: cooperation lasts without group selection only in
    groups that start with enough of it.""",
    r"For $\alpha > 0$, it begins that way under the other two mechanisms as well.",
)
def test_the_sign_of_alpha_decides_what_follows_the_dilemma(dilemmas):
    def flows(mechanism, game):
        return [regime.model.flow for regime in mls.regimes(mechanism, game)]

    for game in dilemmas:
        m = Maths(game)
        middle = "bistability" if m("P - S") > m("T - R") else "coexistence"
        assert (middle == "bistability") == (game.alpha > 0)
        assert flows(mls.assortment, game) == ["defection", middle, "cooperation"]
        assert flows(mls.other_regarding, game)[:2] == ["defection", middle]
        assert flows(mls.indirect_reciprocity, game) == ["defection", "bistability"]
        assert flows(mls.direct_reciprocity, game) == ["defection", "bistability"]


@claim(
    "assortment",
    "If the best group is a mix, its share of cooperators therefore moves up.",
    """Even under unlimited group selection, the population stays below the optimum until $r_B$ =
    {r_B:.3g}.""",
    """The gap closes there because assortment has destroyed the benefit of mixing, not because the
    population has captured it.""",
)
@claim(
    "reciprocity",
    "The optimum moves up as $q$ grows, and is full cooperation from",
    "This happens before full cooperation becomes stable.",
    "So reciprocity never holds a group at $x = 1$ while a mix would earn more.",
)
def test_the_optimum_rises_to_full_cooperation_ahead_of_the_population(shadowed):
    for game in shadowed:
        for mechanism, name in ((mls.assortment, "r_B"), (mls.indirect_reciprocity, "q_BG")):
            end = mls.critical_values(mechanism, game)[name]
            models = [mechanism(game, s) for s in end * INSIDE]
            assert end < stability(game)
            assert rising([model.optimum for model in models])
            assert rising([-model.group_payoff(model.optimum) for model in models])
            assert all(mls.steady_state(m, math.inf, 2).mean() < m.optimum for m in models)


@claim(
    "assortment",
    """In the first, groups already do best with full cooperation while defectors still win inside
    them.""",
    "In the second, cooperators invade while the best group is still a mix.",
    "Set λ to half the threshold, then raise $r$ until the point mass at 0 opens into a density.",
    "The density's lower end leaves 0 at $r_W^s$, and reaches 1 at $r_W^a$.",
    "In the paper's game, the range is $2/3 < r < 4/5$.",
)
def test_assortment_in_the_papers_games():
    second = mls.Game.from_shorthand(-1, -0.25, 1.5)
    assert list(mls.critical_values(mls.assortment, PAPER)) == ["r_B", "r_W^s", "r_W^a"]
    assert list(mls.critical_values(mls.assortment, second)) == ["r_W^s", "r_B", "r_W^a"]
    for r in (0.666, 0.667, 0.799, 0.801):
        assert Maths(r=r)("2/3 < r < 4/5") == (mls.assortment(PAPER, r).kind == "HD")
    strengths = [0.3, 0.5, 2 / 3, 0.7, 0.8 - 1e-9]
    supports = [mls.steady_state(mls.assortment(PAPER, r), 4, 2).support() for r in strengths]
    expected = [(0, 0), (0, 1), (0, 1), (1 / 6, 1), (1, 1)]
    assert np.array(supports) == approx(np.array(expected), abs=1e-6)


@claim(
    "assortment",
    r"For $\alpha < 0$ and $r_W^s < r < r_W^a$, the matrix (3.2) is a Hawk–Dove game.",
    r"""The first form of (2.17) is $-\alpha\theta / (R - S)$, since $\gamma + \alpha - \beta = R -
    S$.""",
    r"In the matrix (3.2), both $\alpha$ and $R - S$ are multiplied by $1 - r$, which cancels:",
    "Where there is a stable mix, groups slide no further, so a density starts there.",
    """A stable mix does no better: there everyone earns what a cooperator does, and in (3.2) a
    cooperator never earns more than $R$.""",
)
def test_the_hawk_dove_threshold_does_not_depend_on_assortment(dilemmas):
    for game in (game for game in dilemmas if game.alpha < 0):
        marks = mls.critical_values(mls.assortment, game)
        for r in INSIDE:
            assert Maths(marks, r=r)("r_W^s < r < r_W^a") == (mls.assortment(game, r).kind == "HD")
        for r in np.linspace(invasion(game), stability(game), 6)[1:-1]:
            model = mls.assortment(game, r)
            least, mix = mls.threshold(model, 3), model.beta / -model.alpha
            before = Maths(game, {r"\lambda^{**}_r": least}, r=r, theta=3)
            after = Maths(model, theta=3)
            assert after(r"-\alpha\theta / (R - S)") == approx(least)
            assert after(r"\gamma + \alpha - \beta = R - S")
            for name in (r"\alpha", "R - S"):
                assert after(name) == approx(before("1 - r") * before(name))
            assert before(
                r"\lambda^{**}_r = \frac{-(1 - r)\, \alpha\, \theta}{(1 - r)(R - S)}"
                r" = \frac{-\alpha\, \theta}{R - S}"
            )
            assert mls.steady_state(model, 2 * least, 3).support() == approx((mix, 1))
            assert model.group_payoff(mix) < game.R


@claim(
    "assortment",
    "In a donation game, $(R, S, T, P) = (b - c, -c, b, 0)$ for a benefit $b$ and a cost $c$.",
    r"""Here $\alpha = 0$, $\beta = -c$ and $\gamma = b - c$, so the advantage (3.3) is $r (b - c) -
    (1 - r)\, c = rb - c$ at every composition.""",
    "Both critical values are therefore $c/b$.",
    """Cooperation spreads within groups if $rb > c$, which is Hamilton's rule with assortment in
    the role of relatedness.""",
)
@claim(
    "other-regarding",
    """In a donation game, where mixing gains nothing, the two agree on Hamilton's rule: cooperation
    spreads if $r$, or $F$, exceeds cost over benefit.""",
)
def test_a_donation_game_gives_hamiltons_rule():
    for b, c in [(1.1, 1), (4, 1), (7, 0.2)]:
        donation = mls.Game(b - c, -c, b, 0)
        m = Maths(donation, b=b, c=c)
        assert m(r"\alpha = 0") and m(r"\beta = -c") and m(r"\gamma = b - c")
        marks = mls.critical_values(mls.assortment, donation)
        assert marks == approx({"r_W^s": m("c/b"), "r_W^a": m("c/b")})
        for r in (0.02, 0.3, 0.95):
            assert m(r"r (b - c) - (1 - r)\, c = rb - c", r=r)
            assert mls.assortment(donation, r).advantage(INSIDE) == approx(r * b - c)
            assert m("rb > c", r=r) == (mls.assortment(donation, r).flow == "cooperation")
        marks = mls.critical_values(mls.other_regarding, donation)
        assert marks == approx({"F_W^s": c / b, "F_W^a": c / b})


@claim(
    "other-regarding",
    "So the cooperators' advantage rises by the same amount at every composition:",
    r"The exploiter's lead is $T - S = \gamma - 2\beta$, and the part handed over is $F/(1 + F)$.",
    "At $F = 0$ players are selfish, and at $F = 1$ they count both payoffs alike.",
    "The model divides that sum by $1 + F$, so that regard shares payoff out and creates none:",
    r"""The incentive to defect in a cooperative group falls with $F$, because
    $\gamma - 2\beta = T - S$ is positive:""",
    "Passing payoff from one member to another does not change the total:",
    "At $F = 1$ the advantage is half the slope of the group payoff $G$,",
)
def test_regard_for_others_shifts_the_advantage_and_keeps_the_group_payoff(dilemmas):
    x = INSIDE
    for game in dilemmas:
        assert mls.other_regarding(game, 0) == game
        for F in (0.3, 1):
            model, m = mls.other_regarding(game, F), Maths(game, F=F)
            assert m(r"T - S = \gamma - 2\beta") and m(r"\gamma - 2\beta = T - S")
            assert model.S * m("1 + F") == approx(game.S + F * game.T)
            assert model.advantage(x) - game.advantage(x) == approx(m("F/(1 + F)") * m("T - S"))
            assert model.group_payoff(x) == approx(game.group_payoff(x))
        assert model.S == model.T
        slope = (game.group_payoff(x + 0.01) - game.group_payoff(x - 0.01)) / 0.02
        assert model.advantage(x) == approx(slope / 2)


@claim(
    "other-regarding",
    r"""$F_W^s$ lies below 1 only if $\gamma > 0$, and $F_W^a$ only if $\gamma + 2\alpha > 0$:
    regard for others spreads cooperation only where one more cooperator helps the group.""",
    """Since $F_W^{AC}$ and $F_W^a$ are reciprocals, only one of them can lie below 1: enough regard
    either creates a better mix or makes full cooperation stable.""",
    "Lower $S$ until $S + T < 2P$. Full defection now stays stable for every $F$.",
)
def test_regard_for_others_reaches_only_some_critical_values(dilemmas):
    for game in [*dilemmas, replace(PAPER, S=-2.6)]:
        marks = mls.critical_values(mls.other_regarding, game)
        assert ("F_W^s" in marks) == (game.gamma > 0) == (not Maths(game)("S + T < 2P"))
        assert ("F_W^a" in marks) == Maths(game)(r"\gamma + 2\alpha > 0")
        assert ("F_W^AC" in marks) != ("F_W^a" in marks)
        for F in INSIDE:
            spreading = INSIDE[mls.other_regarding(game, F).advantage(INSIDE) > 0]
            assert np.all(game.gamma + 2 * game.alpha * spreading > 0)


@claim(
    "other-regarding",
    """Where a mix is best, it steers each group towards that mix, so the population can earn more
    than a group of pure cooperators.""",
    "By (4.2), this happens once an exploited cooperator gets more than $R$, which is for",
    "The game then turns from Hawk–Dove into anti-coordination.",
    "Beyond $F_W^{AC}$, the stable mix earns more than any steady density could.",
    "That gain is the work of selection within groups: it needs no group selection at all.",
    "The threshold stops falling and grows without bound as the stable mix catches up with $G(1)$.",
    "Once the types coexist, more regard for others can *raise* the threshold.",
    "Go on to $F = 1$, and compare the mean payoff with $R$.",
)
@claim(
    "discussion",
    "Other-regarding preference does, where a mix is best.",
)
def test_regard_for_others_leads_a_stable_mix_to_the_optimum(shadowed):
    for game in shadowed:
        marks = mls.critical_values(mls.other_regarding, game)
        start, end = marks["F_W^s"], marks["F_W^AC"]
        before = [mls.other_regarding(game, end - (end - start) * d) for d in (0.9, 0.5, 1e-6)]
        least = [mls.threshold(model, 2) for model in before]
        assert {model.kind for model in before} == {"HD"}
        assert rising(least)
        assert least[-1] > 1e4 * least[0]
        beyond = mls.other_regarding(game, (end + 1) / 2)
        assert beyond.kind == "AC1"
        assert mls.other_regarding(game, end).S == approx(game.R)
        assert mls.steady_state(beyond, 1e3, 2).mean_payoff() > game.R
        assert mls.steady_state(mls.other_regarding(game, 1), 0, 2).mean() == approx(game.optimum)


@claim(
    "other-regarding",
    "So the larger of the two never falls.",
    "The mean payoff belongs to the winner of the race between the stable mix and the best groups:",
)
def test_once_types_coexist_more_regard_never_lowers_the_payoff(dilemmas):
    for game in (game for game in dilemmas if game.alpha < 0):
        models = [mls.other_regarding(game, F) for F in np.linspace(0, 1, 101)]
        models = [model for model in models if model.flow == "coexistence"]
        for lam in (0.1, 3, 100):
            payoffs = [mls.steady_state(model, lam, 2).mean_payoff() for model in models]
            for model, payoff in zip(models[::10], payoffs[::10], strict=True):
                names = {"x_{eq}^F": model.equilibria[1].x, r"\langle G \rangle": payoff}
                names |= {r"\pi_D^F(1)": model.T, r"\pi_C^F(1)": model.R}
                assert Maths(game, names, lam=lam, theta=2)(
                    r"\langle G \rangle = \max\left\{ G(x_{eq}^F),\; G(1)"
                    r" - \frac{\theta}{\lambda} \bigl(\pi_D^F(1) - \pi_C^F(1)\bigr) \right\}"
                )
            assert rising(payoffs)


@claim(
    "other-regarding",
    """With the paper's values, the stable branch runs up to full cooperation in the first panel,
    and meets the interior optimum at $F = 1$ in the second.""",
    "With the paper's values, the densities in (a) march towards full cooperation.",
    """Those in (b) hardly move: they narrow, and creep up towards $x = 0.5$, the composition
    that earns $G(1)$.""",
)
def test_regard_for_others_in_the_papers_games():
    def states(game, lam):
        strengths = (0, 0.12, 0.24, 0.32, 0.48, 0.6)
        return [mls.steady_state(mls.other_regarding(game, F), lam, 2) for F in strengths]

    second = mls.Game.from_shorthand(-1, -1, 2.5)
    assert mls.other_regarding(second, 1).flow == "cooperation"
    assert mls.other_regarding(PAPER, 1).equilibria[1] == (PAPER.optimum, True)
    means = [state.mean() for state in states(second, 5)]
    assert rising(means)
    assert means[-1] - means[0] > 0.4
    assert PAPER.group_payoff(0.5) == PAPER.R
    assert rising([state.mean() for state in states(PAPER, 80)])
    assert all(0.4 < state.mean() < 0.5 for state in states(PAPER, 80))
    assert rising([state.cdf(0.6) - state.cdf(0.4) for state in states(PAPER, 80)])


@claim(
    "reciprocity",
    """It lowers the threshold exactly as fast as assortment does, although it never lets rare
    cooperators invade a group.""",
    r"At $x = 0$ this is $(1 - q)\beta$, negative for every $q < 1$.",
    "A lone defector, however, earns only $(1 - q) T + qP$, and that falls below $R$ when",
    r"""Averaged over a group, a cooperator who knows its partner's type earns $xR + (1 - x) P = P +
    (\gamma + \alpha) x$, and a known defector $P$.""",
    "From there on the game is a stag hunt.",
    "Full defection never loses its stability.",
    r"""But once full cooperation is stable too, the best groups no longer leak, and any $\lambda >
    0$ lets them take over.""",
    "So every Prisoner's Dilemma has these two ranges.",
    "Any density here reaches down to x = 0, as no stable mix stops a group from sliding.",
    "The threshold falls to zero, and the mean payoff rises to $G(1)$.",
    "The density piles up at 1 and becomes a point mass.",
)
def test_reciprocity_turns_every_dilemma_into_a_stag_hunt(dilemmas):
    for game in dilemmas:
        for q in INSIDE:
            model = mls.indirect_reciprocity(game, q)
            m = Maths(game, q=q, x=INSIDE)
            assert model.advantage(0) == approx(m(r"(1 - q)\beta"))
            assert model.advantage(0) < 0
            assert model.T == approx(m("(1 - q) T + qP"))
            assert model.kind == ("PD" if q < stability(game) else "SH")
            if model.kind == "SH":
                assert mls.steady_state(model, 1e-6, 2).support() == (1, 1)
            else:
                assert mls.steady_state(model, 2 * mls.threshold(model, 2), 2).support() == (0, 1)
        assert m(r"xR + (1 - x) P = P + (\gamma + \alpha) x")
        assert astuple(mls.indirect_reciprocity(game, 1)) == (game.R, game.P, game.P, game.P)
        edge = mls.indirect_reciprocity(game, stability(game) * (1 - 1e-6))
        state = mls.steady_state(edge, mls.threshold(game, 2), 2)
        assert mls.threshold(edge, 2) < 1e-3
        assert (state.mean(), state.mean_payoff()) == approx((1, game.R), abs=1e-2)


@claim(
    "reciprocity",
    """That speeds up both levels of selection alike, so the population runs through the same
    history on a faster clock.""",
    "Every equilibrium, threshold and density of indirect reciprocity therefore carries over.",
    "Above the threshold, the mean payoff is (U5) times the number of rounds:",
    """If $R > 0$, this is more than the one-round ceiling $R$, but only because there are more
    rounds.""",
    """With that box ticked and δ equal to the $q$ of the explorer above, the two matrices are the
    same.""",
    "The mean payoff changes, while the threshold and the density do not.",
)
@claim(
    "discussion",
    """Switch to other-regarding preference, whose boundary is curved, and then to the two kinds of
    reciprocity, whose maps are the same.""",
    """The two kinds of reciprocity coincide, and so does assortment while its game is a Prisoner's
    Dilemma.""",
    "Direct reciprocity does, if payoffs are summed and $R > 0$, but only by adding rounds.",
)
def test_direct_reciprocity_is_indirect_reciprocity_on_a_faster_clock(dilemmas):
    for game in dilemmas[:12]:
        delta, lam = stability(game) / 2, mls.threshold(game, 2)
        summed, warned = mls.direct_reciprocity(game, delta), mls.indirect_reciprocity(game, delta)
        per_round = mls.direct_reciprocity(game, delta, discounted=True)
        assert astuple(per_round) == approx(astuple(warned))
        assert mls.solve(summed, lam, 2, [1 - delta]).mean() == approx(
            mls.solve(warned, lam, 2, [1]).mean(), abs=1e-7
        )
        assert mls.threshold(summed, 2) == approx(mls.threshold(warned, 2))
        long, short = (mls.steady_state(model, lam, 2) for model in (summed, warned))
        assert long.pdf(INSIDE) == approx(short.pdf(INSIDE))
        assert long.mean_payoff() == approx(short.mean_payoff() / (1 - delta))
        assert (mls.steady_state(summed, math.inf, 2).mean_payoff() > game.R) == (game.R > 0)


@claim(
    "discussion",
    """Switch to other-regarding preference, whose boundary is curved, and then to the two kinds of
    reciprocity, whose maps are the same.""",
)
def test_the_threshold_under_regard_is_convex(dilemmas):
    for game in dilemmas[:12]:
        least = [mls.threshold(model, 2) for model in while_a_dilemma(mls.other_regarding, game)]
        assert rising(np.diff(least))


@claim(
    "discussion",
    "Regions II and III make a rectangle, of which region II covers {share:.0%}.",
    "share = edge / repelled / 2",
)
def test_region_two_is_a_triangle(dilemmas):
    for game in dilemmas:
        alone, top = min(invasion(game), stability(game)), mls.threshold(game, 2)
        heights = [top - mls.threshold(mls.assortment(game, r), 2) for r in alone * INSIDE]
        assert np.mean(heights) / top == approx(alone / stability(game) / 2)


@claim(
    "discussion",
    """A payoff matrix for two strategies never offers one that does: in an unstable mix everyone
    earns what a defector does, which lies between $P$ and $T$, and both are below $R$.""",
    "An unstable equilibrium leaks, like $x = 1$, but can win the race if it earns enough.",
)
def test_no_unstable_mix_of_a_matrix_game_outearns_full_cooperation():
    games = [mls.Game(*payoffs) for payoffs in np.random.default_rng(3).normal(size=(400, 4))]
    bistable = [game for game in games if game.flow == "bistability" and game.R > game.P]
    assert len(bistable) > 20
    for game in bistable:
        low, high = sorted([game.P, game.T])
        assert low < game.group_payoff(game.beta / -game.alpha) < high < game.R
    # Without a matrix it can: here the mix at 1/2 leaks at the rate 1/4, and earns 0.3.
    hump = mls.Rates(lambda x: x - 0.5, lambda x: x * (1 - x) + x / 10)
    assert mls.steady_state(hump, 1, 2).is_point_mass
    assert mls.steady_state(hump, 10, 2).mean_payoff() == approx(0.3 - 0.25 / 10)


@claim(
    "discussion",
    """Use (U2), (4.12) and (5.9), and evaluate your answers for the paper's game, $(R, S, T, P) =
    (0.5, -1, 2.5, 0)$.""",
    r"""If $\lambda$ falls short of the threshold by a share $u$, a mechanism must take away that
    share of the incentive to defect, $T - R$.""",
    r"Assortment takes away $r\,(T - P)$, and so does reciprocity, with $q$ or $\delta$ for $r$.",
    r"Other-regarding preference takes away $(T - S)\, F / (1 + F)$.",
    "So they must exceed the values given by",
    """unless rare cooperators can invade sooner, at $r_W^s$ or $F_W^s$, which saves cooperation by
    itself.""",
    r"In the paper's game, $u = 1/4$ gives $r = q = \delta = 0.20$ and $F = 0.17$.",
    """Each is less than half of what the mechanism needs without group selection: $r_W^s = 2/3$,
    $F_W^s = 0.4$, and $q_{WG} = 0.8$, which even then protects only groups that start
    cooperative.""",
    """At $u = 1/2$, all four values happen to be 0.40, and other-regarding preference no longer
    needs its partner.""",
)
def test_the_strengths_that_save_cooperation_below_the_threshold(dilemmas, mechanisms):
    def strengths(game, u):
        R, S, T, P = astuple(game)
        linear, handed_over = u * (T - R) / (T - P), u * (T - R) / (T - S)
        regard = handed_over / (1 - handed_over)
        return [min(linear, invasion(game)), min(regard, (P - S) / (T - P)), linear, linear]

    for game in dilemmas:
        for u in (1 / 4, 1 / 2):
            lam = (1 - u) * mls.threshold(game, 2)
            for mechanism, s in zip(mechanisms, strengths(game, u), strict=True):
                assert survives(mechanism(game, s + 1e-6), lam)
                assert not survives(mechanism(game, s - 1e-6), lam)
        m = Maths(game, r=0.3, F=0.3)
        taken = [m("T - R") + mechanism(game, 0.3).advantage(1) for mechanism in mechanisms]
        linear, regard = m(r"r\,(T - P)"), m(r"(T - S)\, F / (1 + F)")
        assert taken == approx([linear, regard, linear, linear])

    quarter, half, alone = (np.array(strengths(PAPER, u)) for u in (1 / 4, 1 / 2, 1))
    m = Maths(PAPER, dict(zip(["r", "F", "q", r"\delta"], quarter, strict=True)), u=0.25)
    assert m("(R, S, T, P) = (0.5, -1, 2.5, 0)")
    assert m(
        r"r = q = \delta = u\, \frac{T - R}{T - P},"
        r" \qquad \frac{F}{1 + F} = u\, \frac{T - R}{T - S}"
    )
    assert m(r"r = q = \delta = 0.20") and m("F = 0.17")
    m = Maths(dict(zip(["r_W^s", "F_W^s", "q_{WG}"], alone[:3], strict=True)))
    assert m("r_W^s = 2/3") and m("F_W^s = 0.4") and m("q_{WG} = 0.8")
    assert np.all(quarter < alone / 2)
    assert half == approx([0.4] * 4)


@claim(
    "assortment",
    r"""We keep the [notation](notation.md) of the [model chapter](model.md): $x$ is a group's
    fraction of cooperators, $\pi_C$ and $\pi_D$ are the well-mixed payoffs (2.4), $\alpha = R - S -
    T + P$, $\beta = S - P$ and $\gamma = S + T - 2P$.""",
    r"""Meeting one's own kind favours cooperators by $R - P = \gamma + \alpha$, and a random
    meeting favours defectors as before.""",
)
@claim(
    "other-regarding",
    r"""We keep the [notation](notation.md) of the [model chapter](model.md): $x$ is a group's
    fraction of cooperators, $\alpha = R - S - T + P$, $\beta = S - P$ and $\gamma = S + T -
    2P$.""",
)
@claim(
    "reciprocity",
    r"""We keep the [notation](notation.md) of the [model chapter](model.md): $x$ is a group's
    fraction of cooperators, $\pi_C$ and $\pi_D$ are the well-mixed payoffs (2.4), $\alpha = R - S -
    T + P$, $\beta = S - P$ and $\gamma = S + T - 2P$.""",
    r"""In a Prisoner's Dilemma, $\gamma + \alpha = R - P$, $\gamma - 2\beta = T - S$ and $\gamma -
    \beta = T - P$ are all positive, and a mixed optimum needs $\gamma > 0$:""",
)
def test_the_shorthand_and_its_identities(dilemmas):
    for game in dilemmas:
        m = Maths(game)
        assert m(r"\alpha = R - S - T + P") and m(r"\beta = S - P") and m(r"\gamma = S + T - 2P")
        assert m(r"R - P = \gamma + \alpha") and m(r"\gamma + \alpha = R - P")
        assert m(r"\gamma - 2\beta = T - S")
        assert m(r"\gamma - \beta = T - P")
        assert mls.assortment(game, 1).advantage(INSIDE) == approx(m("R - P"))
        assert game.optimum == 1 or m(r"\gamma > 0")


@claim(
    "assortment",
    r"and, unless $\alpha = 0$, the two types do equally well in a group with the composition",
    "Rare cooperators can invade once the advantage at $x = 0$ is positive, which happens beyond",
    "and rare defectors are repelled once it is positive at $x = 1$, beyond",
)
def test_the_advantage_under_assortment_vanishes_where_the_formulas_say(dilemmas):
    for game in dilemmas:
        ends = {0: paper.r_W_s(game), 1: paper.r_W_a(game)}
        for x, r in ends.items():
            below, above = (mls.assortment(game, r + step).advantage(x) for step in (-1e-6, 1e-6))
            assert below < 0 < above
        r = (ends[0] + ends[1]) / 2
        assert mls.assortment(game, r).advantage(paper.equilibrium_r(game, r)) == approx(0)
    with pytest.raises(paper.NotApplicable):
        paper.equilibrium_r(mls.Game(2, -1, 3, 0), 0.5)


@claim(
    "assortment",
    """While the game remains a dilemma, the threshold for cooperation falls in a straight line as
    assortment grows. But the mean payoff never rises above that of a group of pure cooperators.""",
    r"As $\lambda \to \infty$, (U1) tends to $G(1) = R$ whatever $r$ is.",
)
@claim(
    "reciprocity",
    "Per round, direct reciprocity stays in the shadow.",
)
@claim(
    "discussion",
    """By [(2.18)](model.md#eq-2-18), no steady density of these games earns more than $G(1)$, and
    the paper names two ways to do better.""",
)
def test_only_regard_for_others_earns_more_than_full_cooperation(shadowed, mechanisms):
    for game in shadowed:
        for mechanism in mechanisms:
            models = [mechanism(game, s) for s in (*INSIDE, 0.9999)]
            states = [mls.steady_state(m, lam, 2) for m in models for lam in (1, 1e3, math.inf)]
            above = [state for state in states if state.mean_payoff() > game.R + 1e-9]
            assert bool(above) == (mechanism is mls.other_regarding)
            assert all(state.is_point_mass for state in above)
        for r in INSIDE:
            model = mls.assortment(game, r)
            assert Maths(game, G=model.group_payoff)("G(1) = R")
            assert mls.steady_state(model, math.inf, 2).mean_payoff() == approx(game.R)


@claim(
    "reciprocity",
    r"""Now a pair plays again with probability $\delta$, for $1/(1 - \delta)$ rounds on average;
    the idea goes back to [Trivers (1971)](references.md#trivers1971evolution).""",
    r"""An unlike pair earns $S$ and $T$ once, and $P$ in each of the $\delta/(1 - \delta)$ rounds
    that follow.""",
    r"""Of all the rounds that unlike pairs play, a share $1 - \delta$ are first rounds, in which
    the cooperator is exploited.""",
    r"""Multiply (5.11) by $1 - \delta$ to get the payoffs per round, marked with a tilde (game
    theorists, who read $\delta$ as a discount on the future, call them *discounted*):""",
    r"Summing over the rounds only multiplies every payoff by $1/(1 - \delta)$.",
    r"Below that value, both incentives in (2.15) carry the factor $1/(1 - \delta)$.",
    r"""The later rounds help a cooperator only when it meets another, so the advantage at $x = 0$
    is still $\beta$:""",
    "At $x = 1$, its negative is the incentive to defect, which changes sign at (5.14):",
    r"Putting (5.13) and $G_\delta(1) - G_\delta(0)$ into (2.15) gives (5.17).",
)
def test_direct_reciprocity_sums_a_geometric_number_of_rounds(dilemmas):
    for game in dilemmas:
        delta = 0.7 * min(stability(game), 0.9)
        summed, warned = mls.direct_reciprocity(game, delta), mls.indirect_reciprocity(game, delta)
        m = Maths(game, {r"G_\delta": summed.group_payoff}, delta=delta)
        rounds = np.sum(delta ** np.arange(200))
        assert m(r"1/(1 - \delta)") == approx(rounds)
        assert m(r"\delta/(1 - \delta)") == approx(rounds - 1)
        assert m(r"1 - \delta") == approx(1 / rounds)
        assert (summed.S, summed.T) == approx(np.add((game.S, game.T), (rounds - 1) * game.P))
        assert np.array(astuple(summed)) == approx(rounds * np.array(astuple(warned)))
        assert summed.advantage(0) == approx(game.beta)
        assert mls.direct_reciprocity(game, paper.delta_W(game)).advantage(1) == approx(0, abs=1e-9)
        least = -2 * summed.advantage(1) / m(r"G_\delta(1) - G_\delta(0)")
        assert paper.threshold_delta(game, delta, 2) == approx(least)


@claim(
    "assortment",
    r"""Its Table 1 ends the first range for $\alpha > 0$ at $r_W^s$, where $r_W^a$ is meant
    ([details](errata.md#erratum-table-1)), and lets the Hawk–Dove density begin at $\lambda^*$
    instead of $\lambda^{**}$ ([details](errata.md#erratum-tables-threshold)).""",
)
@claim(
    "other-regarding",
    r"""The table covers the [three classes](model.md#games) of Prisoner's Dilemma, and splits the
    one with $\alpha < 0$ by whether a mix is best.""",
    r"""In the rows of its Table 2 for $\gamma, \alpha > 0$, $F_W^s$ and $F_W^a$ have changed places
    ([details](errata.md#erratum-table-2)).""",
)
def test_with_synergy_full_cooperation_becomes_stable_first(dilemmas):
    for game in dilemmas:
        marks = mls.critical_values(mls.other_regarding, game)
        both_positive = Maths(game)(r"\gamma, \alpha > 0")
        if both_positive:
            assert list(marks) == ["F_W^a", "F_W^s"]
        if game.alpha > 0:
            assert mls.regimes(mls.assortment, game)[0].high.name == "r_W^a"
        else:
            assert ("F_W^AC" in marks) == (game.optimum < 1)


@claim(
    "assortment",
    """Its curve for $r = 0$ is slightly higher than ours, because the script for it normalises on a
    grid that misses its peak at $x = 0$ ([details](errata.md#erratum-densities)).""",
)
def test_a_grid_that_misses_the_peak_at_zero_makes_the_density_too_high():
    state, x = mls.steady_state(PAPER, 10, 2), np.linspace(0, 1, 1001)
    assert state.mode() == 0
    assert 0.98 < simpson(state.pdf(x[1:]), x=x[1:]) < 0.99


@claim(
    "other-regarding",
    r"""The printed (4.13) divides the last term by $\gamma + \alpha$ and leaves out $P$
    ([details](errata.md#erratum-4-13)).""",
)
@claim(
    "reciprocity",
    r"""It prints (U3) with the opposite inequality ([details](errata.md#erratum-u3)), writes (U5)
    without $P$ ([details](errata.md#erratum-u5)), and gives the advantage at $x = 0$ as
    $\beta$.""",
    r"""The printed (5.17) has the opposite sign and lacks the factor $1 - \delta$
    ([details](errata.md#erratum-5-17)).""",
    """It writes (5.15), (5.16), (5.18) and (5.19) as they stand for $P = 0$
    ([details](errata.md#erratum-5-15)).""",
)
def test_the_notes_say_how_the_printed_formulas_differ(dilemmas):
    def printed(number, m):
        return m(EQUATIONS[number].printed.rpartition("=")[2])

    for game in dilemmas:
        s, lam = min(invasion(game), stability(game), paper.F_W_s(game), paper.F_W_a(game)) / 3, 1e3
        m = Maths(game, F=s, q=s, delta=s, lam=lam, theta=1, x=0.4)
        R, P, summed = game.R, game.P, mls.direct_reciprocity(game, s)

        last_term = mls.steady_state(mls.other_regarding(game, s), lam, 1).mean_payoff() - R
        assert printed("4.13", m) == approx(R - P + last_term / m(r"\gamma + \alpha"))
        warned = mls.indirect_reciprocity(game, s)
        assert printed("U5", m) + P == approx(mls.steady_state(warned, lam, 1).mean_payoff())
        assert warned.advantage(0) != approx(game.beta)
        assert EQUATIONS["U3"].printed.endswith("< 0")
        assert -printed("5.17", m) * m(r"1 - \delta") == approx(mls.threshold(summed, 1))

        for base in (game, mls.Game(*np.subtract(astuple(game), P))):
            m = Maths(base, delta=s, lam=lam, x=0.4)
            summed = mls.direct_reciprocity(base, s)
            right = {"5.15": summed.group_payoff(0.4), "5.16": summed.R, "5.19": summed.R}
            right["5.18"] = mls.steady_state(summed, lam, 1).mean_payoff()
            for number, value in right.items():
                assert (printed(number, m) == approx(value)) == (base.P == 0)


@claim(
    "other-regarding",
    """Its caption gives λ = 5 for both panels, but the author's script draws the right one with
    λ = 80.""",
)
@claim(
    "reciprocity",
    """Its threshold curve starts at λ = 10; for its parameters, (2.15) gives 8
    ([details](errata.md#erratum-figure-5-3)).""",
)
def test_two_published_figures_cannot_have_their_stated_values():
    models = [mls.other_regarding(PAPER, F) for F in (0, 0.12, 0.24, 0.32, 0.48, 0.6)]
    for lam, densities in ((5, 1), (80, 6)):  # the published panel has six
        assert sum(not mls.steady_state(m, lam, 2).is_point_mass for m in models) == densities
    assert mls.threshold(mls.direct_reciprocity(PAPER, 0), 2) == 8
