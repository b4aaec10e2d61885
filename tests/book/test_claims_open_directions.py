"""The sentences on graphs and punishment."""

import math
from functools import partial

import numpy as np
import pytest
from maths import Maths
from scipy.stats import binom

import mls_lib as mls

claim, approx = partial(pytest.mark.claim, "open-directions"), pytest.approx
PAPER = mls.EXAMPLES["PD"]
RULES = ("birth–death", "death–birth", "imitation")


@pytest.fixture(scope="module")
def graph(defined_in):
    return defined_in("open-directions", "graph")


@pytest.fixture(scope="module")
def slowed(defined_in, graph):
    return defined_in("open-directions", "slowed_graph", graph=graph)


@pytest.fixture(scope="module")
def punishers(defined_in):
    def build(game, p, q, k):
        costs = {"standing_cost": q, "punishing_cost": k}
        return defined_in("open-directions", "punishment", **costs)(game, p)

    return build


def donation(b, c):
    return mls.Game(b - c, -c, b, 0)


def neighbours(k, x):
    """The chances that a defector's neighbour, or a cooperator's, defects or cooperates."""
    r = 1 / (k - 1)
    return (1 - r) * np.array([1 - x, x]) + r * np.eye(2)


def drift(game, k, rule, x, weight=1e-7):
    """dx/dt per unit of weight, by playing out the rule in every neighbourhood of one player."""
    matrix = np.array([[game.P, game.T], [game.S, game.R]])  # 1 is a cooperator
    beside = neighbours(k, x)
    cooperators, change = np.arange(k + 1), 0
    for focal, share in enumerate((1 - x, x)):
        counts = np.array([k - cooperators, cooperators])
        own = 1 + weight * matrix[focal] @ counts
        neighbour = 1 + weight * (matrix[:, focal] + (k - 1) * np.sum(matrix * beside, axis=1))
        other, towards_focal = 1 - focal, 2 * focal - 1
        if rule == "birth–death":
            gain = own * counts[other] / k
        else:
            competing = neighbour @ counts + own * (rule == "imitation")
            gain = -neighbour[other] * counts[other] / competing
        change += share * towards_focal * binom.pmf(cooperators, k, beside[focal, 1]) @ gain
    return change / weight


@claim(
    r"Let each group be a large network, or *graph*, in which everyone has $k \ge 3$ neighbours.",
    """Offspring settle beside their parents, so a neighbour is a relative, and of one's own kind,
    with probability $r = 1/(k - 1)$.""",
    "With probability $1/k$ its parent is the other.",
    r"""Without loops, that parent and the other are related only through the place between them,
    along two links, which has the probability $r^2$. So $r = 1/k + (1 - 1/k)\, r^2$, whose root
    below 1 is $1/(k - 1)$. A random pair of neighbours is then a cooperator followed by a defector
    with probability $(1 - r)\, x (1 - x)$.""",
)
@pytest.mark.parametrize("k", [3, 4, 9])
def test_neighbours_on_a_tree_are_related_as_often_as_their_lineages_meet(k):
    # Traced back, the distance between two lineages steps down or up; at 0 they have met.
    distances = np.eye(60, k=-1) / k + np.eye(60, k=1) * (k - 1) / k
    meet = np.linalg.solve(np.eye(60) - distances, np.eye(60)[0] / k)
    maths, x = Maths(k=k, r=meet[0]), 0.3
    assert maths("r^2") == approx(meet[1])
    assert maths("r = 1/(k - 1)") and maths(r"r = 1/k + (1 - 1/k)\, r^2")
    assert maths("1/(k - 1)") == approx(meet[0])
    assert maths(r"(1 - r)\, x (1 - x)", x=x) == approx(x * neighbours(k, x)[1, 0])


@claim(
    """A cooperator can count on a cooperating neighbour where a defector has a defecting one, which
    is worth $R - P$.""",
    """A cooperator that feeds a defector next door hands it a lead of $T - S$, and may then be
    replaced by its offspring.""",
    "| birth–death | A parent, chosen by payoff, replaces a random neighbour. | $1$ |",
    "| death–birth | Someone dies at random, and the neighbours compete by payoff for the place."
    " | $1/(k + 1)$ |",
    "| imitation | As in death–birth, but the occupant competes too, and may stay. | $3/(k + 3)$ |",
    r"""The other $k - 2$ are random, and each gives a cooperator the well-mixed advantage
    $a(x) = \pi_C - \pi_D$. Spread over those, the gain from the relative less the loss to the rival
    shifts that advantage by""",
    """The graph also changes the *speed* of selection within the group, by a factor $a_k$ that does
    not depend on the game (and, despite the letter, has nothing to do with $a(x)$):""",
    """We compare with groups, and with well-mixed players, who average theirs, so the speed is
    $a_k/k$.""",
)
@pytest.mark.parametrize("k", [3, 4, 9])
def test_playing_out_each_rule_gives_the_shift_and_the_speed(dilemmas, graph, slowed, k):
    x, count = np.array([0.2, 0.7]), Maths(k=k)
    for rule, share in zip(RULES, (1, count("1/(k + 1)"), count("3/(k + 3)")), strict=True):
        a_k = drift(PAPER, k, rule, 0.5) / (graph(PAPER, k, rule).advantage(0.5) / 4)
        for game in dilemmas[:6]:
            advantage = graph(game, k, rule).advantage(x)
            played = approx([drift(game, k, rule, each) for each in x], rel=1e-4, abs=1e-5)
            assert k * x * (1 - x) * slowed(game, k, rule).advantage(x) == played

            maths = Maths(game, k=k, x=x, ell=share, H=advantage - game.advantage(x), a_k=a_k)
            assert maths(r"a(x) = \pi_C - \pi_D")
            assert maths(r"H = \frac{(R - P) - \ell\, (T - S)}{k - 2}")
            assert maths("R - P") - share * maths("T - S") == approx(maths("H") * maths("k - 2"))
            assert maths("a_k/k") * advantage == approx(slowed(game, k, rule).advantage(x), 1e-4)


@claim(
    """The other $k - 1$ are, on average, one relative and $k - 2$ random players. From them, the
    cooperator earns more than the defector by""",
    r"""The cooperator's lead is $\Delta - (T - S)$, which is $(k - 2)(a + H)$. Multiplying by the
    frequency $(1 - r)\, x (1 - x)$ of such pairs gives (D.1).""",
    """The rivals are two different neighbours of the dead player, as happens in a share
    $(k - 1)/k$ of random draws.""",
    r"""If it cooperated, the cooperator's lead is $\Delta + R - T$, and otherwise $\Delta + S - P$.
    The two cases have the frequency $(1 - r)\, x (1 - x)$ times $x + r (1 - x)$ and times
    $1 - x + rx$. These two weights sum to $k/(k - 1)$, which cancels that share, and the weighted
    mean of $R - T$ and $S - P$ is $(\Delta - (T - S))/k$. So the mean lead is""",
    r"""That is $(a + H)(k + 1)(k - 2)/k$, and multiplying by $(1 - r)\, x (1 - x)$ again gives
    (D.1).""",
    """Draw twice from the $k + 1$ candidates. Of the $(k + 1)^2$ draws, $2k$ set the occupant
    against a neighbour, as under birth–death, and in $k^2$ both draws are neighbours, as under
    death–birth. Averaging the two leads with these weights gives""",
)
@pytest.mark.parametrize("k", [3, 4, 9])
def test_each_step_of_the_derivation_on_a_graph(dilemmas, graph, k):
    x, draws = 0.3, np.ones((k + 1, k + 1))  # the occupant is the first candidate
    for game in dilemmas[:6]:
        matrix, beside = np.array([[game.P, game.T], [game.S, game.R]]), neighbours(k, x)
        per_meeting = np.diff(np.sum(matrix * beside, axis=1))[0]
        maths = Maths(game, k=k, x=x, r=1 / (k - 1), Delta=(k - 1) * per_meeting)
        assert maths(r"\Delta = R - P + (k - 2)\, a(x)")
        assert maths("k - 1") * per_meeting == approx(maths("R - P") + maths("k - 2") * maths("a"))
        pairs = maths(r"(1 - r)\, x (1 - x)")
        lead = {rule: approx(drift(game, k, rule, x) / pairs, rel=1e-4, abs=1e-4) for rule in RULES}
        shift = {rule: graph(game, k, rule).advantage(x) - game.advantage(x) for rule in RULES}

        adjacent = maths(r"\Delta - (T - S)")
        assert adjacent == lead["birth–death"]
        assert maths("(k - 2)(a + H)", H=shift["birth–death"]) == approx(adjacent)

        different = maths("(k - 1)/k")
        assert different == approx(1 - np.eye(k).mean())
        cases = np.array([maths("1 - x + rx"), maths("x + r (1 - x)")])
        assert pairs * cases == approx(np.array([1 - x, x]) * beside.prod(axis=1))
        assert cases.sum() == approx(maths("k/(k - 1)")) == 1 / different
        met = np.average([maths("S - P"), maths("R - T")], weights=cases)
        assert met == approx(maths(r"(\Delta - (T - S))/k"))
        apart = np.average([maths(r"\Delta + S - P"), maths(r"\Delta + R - T")], weights=cases)
        assert apart == lead["death–birth"]
        assert maths(r"\frac{(k + 1)\, \Delta - (T - S)}{k}") == approx(apart)
        assert maths("(a + H)(k + 1)(k - 2)/k", H=shift["death–birth"]) == approx(apart)

        assert (maths("k + 1"), maths("(k + 1)^2")) == (len(draws), draws.sum())
        assert (maths("2k"), maths("k^2")) == (2 * draws[0, 1:].sum(), draws[1:, 1:].sum())
        mean = maths(r"\frac{k\, \bigl[(k + 3)\, \Delta - 3\, (T - S)\bigr]}{(k + 1)^2}")
        assert mean == approx((maths("2k") * adjacent + maths("k^2") * apart) / draws.sum())
        assert mean == lead["imitation"]


@claim(
    """**The shift** lowers the threshold only if $H > 0$. Under birth–death, rivalry always
    outweighs kinship, since $T - S > R - P$ in any Prisoner's Dilemma.""",
    "Neither lifts the shadow of lower-level selection.",
    r"But $\beta < 0$, and every rule has $H < (R - P)/(k - 2)$, which is too little.",
)
@pytest.mark.parametrize("rule", RULES)
def test_at_equal_speed_the_shift_decides_and_the_shadow_stays(dilemmas, graph, rule):
    for game in dilemmas:
        for k in (3, 5, 12):
            model = graph(game, k, rule)
            shift = model.advantage(0.5) - game.advantage(0.5)
            maths = Maths(game, k=k, H=shift)
            assert maths("T - S > R - P") and maths("H < (R - P)/(k - 2)") and game.beta < 0
            assert shift < 0 or rule != "birth–death"
            if model.flow == "defection":
                assert (mls.threshold(model, 2) < mls.threshold(game, 2)) == (shift > 0)
            assert mls.steady_state(model, 50, 2).mean_payoff() <= game.R + 1e-9
            assert all(model.group_payoff(point.x) <= game.R + 1e-9 for point in model.equilibria)


@claim(
    r"""By (3.8), a group earns more than $G(1)$ only if $-\alpha\, (1 - r)\, x > R - P$. At a
    stable mix, $-\alpha x = \beta + H$, so it would need $(1 - r)(\beta + H) > R - P$."""
)
def test_a_mix_outearns_full_cooperation_only_under_a_shift_that_no_graph_has():
    game, r, outcomes = mls.Game(0.5, -1, 6, 0), 0.2, set()
    payoff = mls.assortment(game, r).group_payoff
    for H in (1.2, 1.6, 1.65, 4):
        mix = mls.Rates(lambda x, H=H: game.advantage(x) + H, payoff).equilibria[1].x
        maths, outearns = Maths(game, r=r, H=H, x=mix), payoff(mix) > payoff(1)
        assert maths(r"-\alpha x = \beta + H")
        assert maths(r"-\alpha\, (1 - r)\, x > R - P") == outearns
        assert maths(r"(1 - r)(\beta + H) > R - P") == outearns
        outcomes.add(outearns)
    assert outcomes == {True, False}


@claim(
    r"""Its threshold is zero exactly when $b/c \ge k$: the rule of
    [Ohtsuki et al. (2006)](references.md#ohtsuki2006simple)."""
)
def test_death_birth_needs_no_group_selection_once_benefit_over_cost_reaches_k(graph):
    for k in (3, 4, 10):
        for ratio in (k - 0.01, k, k + 0.01):
            least = mls.threshold(graph(donation(2 * ratio, 2), k, "death–birth"), 2)
            assert (least == 0) == Maths(b=2 * ratio, c=2, k=k)(r"b/c \ge k")


@claim(
    "Not quite: each can lower the threshold or raise it.",
    """and with its speed, the threshold is (D.2) times $a_k/k$: in a race, slowing the leak is as
    good as weakening it.""",
    r"""The factor $a_k/k$ is below 1 under every rule, in part because many contests are between
    relatives and change nothing. So a graph can help even with $H < 0$. In the paper's game,
    birth–death with $k = 3$ has $H = -3$, which alone would raise the threshold from 8 to 20. But
    $a_k/k = 1/6$, which brings it down to 3.33. That graph does harm only in games where being
    exploited is very costly, with $P - S > 4\,(T - R)$.""",
)
def test_with_its_speed_a_graph_can_help_despite_a_negative_shift(dilemmas, graph, slowed):
    def speed(k, rule):
        return slowed(PAPER, k, rule).advantage(1) / graph(PAPER, k, rule).advantage(1)

    sparse, maths = graph(PAPER, 3, "birth–death"), Maths(k=3, a_k=3 * speed(3, "birth–death"))
    assert sparse.advantage(0) - PAPER.advantage(0) == approx(-3)
    assert (mls.threshold(PAPER, 2), mls.threshold(sparse, 2)) == approx((8, 20))
    assert maths("a_k/k = 1/6")
    assert mls.threshold(slowed(PAPER, 3, "birth–death"), 2) == approx(20 * maths("a_k/k"))
    assert all(speed(k, rule) < 1 for rule in RULES for k in (3, 4, 7, 30, 1000))

    harmed = [mls.threshold(slowed(g, 3, "birth–death"), 2) > mls.threshold(g, 2) for g in dilemmas]
    assert harmed == [Maths(game)(r"P - S > 4\,(T - R)") for game in dilemmas]
    assert any(harmed)


@claim(
    "Include the speed $a_k/k$.",
    "For large $k$, the shift $H$ is about $(R - P)/k$, which vanishes, and",
    r"""So (D.2) times $a_k/k$ tends to $\theta (T - R) / (R - P)$, the well-mixed threshold
    (2.15).""",
)
def test_a_dense_graph_is_well_mixed(dilemmas, graph, slowed):
    k, limit = 10**6, r"\frac{a_k}{k} = \frac{(k + 1)(k - 2)^2}{k^2 (k - 1)} \to 1"
    speed = slowed(PAPER, 5, "death–birth").advantage(1) / graph(PAPER, 5, "death–birth").advantage(
        1
    )
    assert Maths(k=5, a_k=5 * speed)(limit.partition(r"\to")[0])
    for game in dilemmas[:6]:
        shifted, dense = graph(game, k, "death–birth"), slowed(game, k, "death–birth")
        a_k = k * dense.advantage(1) / shifted.advantage(1)
        maths = Maths(game, k=k, a_k=a_k, theta=2, tolerance=1e-5)
        assert shifted.advantage(1) - game.advantage(1) == approx(maths("(R - P)/k"), rel=1e-3)
        assert maths(limit)
        assert mls.threshold(dense, 2) == approx(mls.threshold(shifted, 2) * maths("a_k/k"))
        assert maths(r"\theta (T - R) / (R - P)") == approx(mls.threshold(game, 2))
        assert mls.threshold(dense, 2) == approx(mls.threshold(game, 2), rel=1e-3)


@claim(
    "With C for a punisher, this is a matrix again:",
    """In a donation game, a lone defector among punishers saves $c + q$ and is fined $p$, while a
    group of punishers earns $b - c - q$. If $p < c + q < b$, the threshold
    [(2.15)](model.md#eq-2-15) is therefore""",
    """A fine above $c + q$ makes groups of punishers stable.""",
)
@pytest.mark.parametrize(("p", "q"), [(0.3, 0.2), (1.3, 0.2), (0.3, 2.2)])
def test_the_punishers_matrix_has_a_threshold_only_for_a_small_fine_and_cost(punishers, p, q):
    model = punishers(donation(3, 1), p, q, 0.1)
    maths = Maths(donation(3, 1), b=3, c=1, p=p, q=q, kappa=0.1)
    matrix = maths(
        r"""\begin{array}{c|cc} & C & D \\ \hline
        C & R - q & S - q - \kappa \\[1ex] D & T - p & P \end{array}"""
    )
    assert matrix.ravel() == approx([model.R, model.S, model.T, model.P])
    assert p - maths("c + q") == approx(model.advantage(1))
    assert maths("b - c - q") == approx(model.group_payoff(1))
    assert maths("p < c + q < b") == (0 < mls.threshold(model, 2) < math.inf)
    assert model.equilibria[-1].stable == (p > maths("c + q"))


@claim(
    """Punishment helps only if its fine is large enough to repay the cost of being a punisher, and
    a network makes neighbours into rivals as well as relatives.""",
    r"""The cost of punishing, $\kappa$, is absent: in the best groups, a punisher hardly ever meets
    a defector.""",
    r"""So a fine that merely matches it is not enough. Punishers do better than plain cooperators,
    whose threshold is $\theta c / (b - c)$, only if""",
    r"""For $b = 2$, $c = 1$, $q = 0.2$ and $\theta = 2$, a fine of $p = 0.3$ *raises* the threshold
    from 2 to 2.25.""",
)
def test_punishment_lowers_the_threshold_only_beyond_q_b_over_b_minus_c(punishers):
    for b, c, q in [(2, 1, 0.2), (5, 1, 1.5), (1.3, 1, 0.05)]:
        game, even, maths = donation(b, c), q * b / (b - c), Maths(b=b, c=c, q=q, theta=2)
        plain = mls.threshold(game, 2)
        assert maths(r"\theta c / (b - c)") == approx(plain)
        for k in (0, 0.1, 3):
            fines = (q, 0.99 * even, 1.01 * even, 1.01 * (c + q))
            least = [mls.threshold(punishers(game, p, q, k), 2) for p in fines]
            matched, below, above, stable = least
            assert matched > below > plain > above > stable == 0
            assert matched == approx(2 * c / (b - c - q))
            better = [maths(r"p > \frac{q\, b}{b - c}", p=p) for p in fines]
            assert better == [each < plain for each in least]
    assert mls.threshold(donation(2, 1), 2) == approx(2)
    assert mls.threshold(punishers(donation(2, 1), 0.3, 0.2, 0.1), 2) == approx(2.25)


@claim(
    "Raise the fine to 0.4. Only now is the threshold back at that of plain cooperators.",
    "Go past $p = 1.2$. Groups of punishers are now stable, and any λ > 0 lets them take over.",
)
def test_the_things_to_try_on_punishment(punishers):
    gift = donation(2, 1)
    assert mls.threshold(punishers(gift, 0.4, 0.2, 0.1), 3) == approx(mls.threshold(gift, 3))
    assert mls.steady_state(punishers(gift, 1.19, 0.2, 0.1), 1e-6, 2).support() == (0, 0)
    assert mls.steady_state(punishers(gift, 1.21, 0.2, 0.1), 1e-6, 2).support() == (1, 1)


@claim(
    """A lone punisher does no better than a lone cooperator, so no stable mix can form. Where
    punishers survive, the mean payoff is at most that of a group of them, $R - q$.""",
    r"""For each mechanism, we sweep its strength and record the lowest $\lambda$ that cooperation
    needs, which we count as 0 once defectors no longer win in every group, and the highest mean
    payoff at our $\lambda$ and as $\lambda \to \infty$.""",
)
def test_punishment_leaves_the_shadow(dilemmas, punishers, defined_in):
    needed = defined_in("open-directions", "needed", theta=2)
    for game in dilemmas[:12]:
        q = (game.R - game.P) / 3
        for p in (0.1, 1, 10):
            model = punishers(game, p, q, 0.3)
            assert model.flow in ("defection", "bistability")
            ceiling = Maths(game, q=q)("R - q")
            assert mls.steady_state(model, math.inf, 2).mean_payoff() == approx(ceiling)
            assert (needed(model) == 0) == (model.flow == "bistability")
