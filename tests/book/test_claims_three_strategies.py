"""What the chapter on three strategies says, against simplex.solve and the two-strategy library."""

import math

import numpy as np
import pytest
from maths import Maths
from pytest import approx
from scipy import stats

import mls_lib as mls
from mls_lib import simplex

claim = pytest.mark.claim
PAGE = "three-strategies"
PD = mls.EXAMPLES["PD"]
# The corners of the games, and of the protocells.
COOPERATORS, DEFECTORS, THIRD_TYPE = SLOW, FAST, DIMERS = (1, 0, 0), (0, 1, 0), (0, 0, 1)
B, C = 3.5, 1.2  # a benefit and a cost that no slip in a formula can confuse with 1


@pytest.fixture(scope="module")
def reciprocity(defined_in):
    return defined_in(PAGE, "reciprocity", simplex=simplex)


@pytest.fixture(scope="module")
def punishment(defined_in):
    return defined_in(PAGE, "punishment", simplex=simplex, fine=0.5, punishing_cost=0.1)


@pytest.fixture(scope="module")
def protocells(defined_in):
    return defined_in(PAGE, "protocells", simplex=simplex)


def winner(model, lam):
    return [point.x for point in simplex.race(model, lam).winner]


def invasion(model, x, invader):
    """The rate at which a few of one type multiply in a group, as solve finds it."""
    start = np.array(x, dtype=float) * (1 - 1e-9)
    start[invader] = 1e-9
    return math.log(simplex.solve(model, 0, [1], initial=start).mean()[0, invader] / 1e-9)


@claim(
    PAGE,
    r"""Partners are drawn from the group, so type $i$ earns the average of its row,
    $\pi_i = \sum_j A_{ij} x_j$, or $\pi = Ax$ for short. It spreads if that beats the group's mean,
    $\bar\pi = \sum_i x_i \pi_i$. The group itself reproduces at the rate $\lambda G(x)$, and in a
    game $G = \bar\pi$.""",
)
def test_a_game_pays_each_type_the_average_of_its_row():
    A, x = np.random.default_rng(0).normal(size=(3, 3)), np.array([0.2, 0.3, 0.5])
    game = simplex.Game(A)
    payoffs, mean = game.payoffs(x), float(game.group_payoff(x))
    rows = [sum(A[i, j] * x[j] for j in range(3)) for i in range(3)]
    m = Maths({r"\sum_j A_{ij} x_j": rows, "Ax": A @ x, r"\sum_i x_i \pi_i": x @ rows})
    assert m(r"\pi_i = \sum_j A_{ij} x_j", pi_i=payoffs) and m(r"\pi = Ax", pi=payoffs)
    assert m(r"\bar\pi = \sum_i x_i \pi_i", {r"\bar\pi": mean})
    assert m(r"G = \bar\pi", {r"\bar\pi": x @ rows}, G=mean)
    assert ((game.velocity(x) > 0) == (payoffs > mean)).all()


@claim(
    PAGE,
    r"""The *divergence* $\nabla \cdot$ measures how much more of a current leaves a small patch
    than enters it; on a line it is just the slope.""",
)
def test_the_density_falls_by_what_the_current_carries_out_of_a_patch(punishment):
    game, x, side = punishment(0.1), np.array([0.2, 0.3, 0.5]), 1e-3
    outflow = 0
    for axis, step in enumerate(np.array([[1, 0, -1], [0, 1, -1]]) * side / 2):
        outflow += 2 * side * (game.velocity(x + step) - game.velocity(x - step))[axis]
    before, after = simplex.solve(game, 0, [0, 1e-3]).pdf(x)
    assert outflow / side**2 == approx((before - after) / 1e-3, rel=0.01)


@claim(
    PAGE,
    r"""But each holds a few of either other type $j$, and these grow at the *invasion rate*
    $\mu_j = \pi_j(e) - \bar\pi(e)$. If $\mu_j > 0$, only the groups that began with less than about
    $e^{-\mu_j t}$ of that type are still near the corner at time $t$, and from a uniform start
    their share is about $e^{-\mu_j t}$ too.""",
)
def test_a_corner_keeps_only_the_groups_that_began_with_few_invaders(punishment):
    game = punishment(0.1, b=B, c=C)
    names = {r"\pi_j(e)": game.payoffs(COOPERATORS)[1], r"\bar\pi(e)": B - C}
    m = Maths(names, mu_j=invasion(game, COOPERATORS, 1), tolerance=1e-5)
    assert m(r"\mu_j = \pi_j(e) - \bar\pi(e)") and m(r"\mu_j > 0")
    few = m(r"e^{-\mu_j t}", t=10)
    for began_with, stays in ((few / 100, True), (few * 100, False)):
        path = simplex.solve(game, 0, [10], initial=[1 - began_with, began_with, 0])
        assert (path.mean()[0, 0] > 0.9) == stays
    assert stats.beta(1, 2).cdf(few) / few == approx(2, rel=1e-3)  # one fraction's distribution


@claim(
    PAGE,
    r"""With three it usually does, but a [chain of equilibria](#when-a-chain-wins) can beat every
    single one.""",
)
def test_a_chain_wins_few_random_games():
    rng = np.random.default_rng(0)
    lengths = []
    while len(lengths) < 40:
        game = simplex.Game(rng.normal(size=(3, 3)))
        if not all(min(point.rates) < 0 < max(point.rates) for point in game.equilibria[:3]):
            lengths.append(len(winner(game, 1)))
    assert np.mean(np.array(lengths) == 1) > 0.8


@claim(
    PAGE,
    r"""The whole population grows at the winner's rate, so in the long run
    $\langle G \rangle = g/\lambda$.""",
    "The winner need not hold most of the groups: it is their ancestor, and its descendants fill "
    "the stretch downstream.",
)
def test_the_mean_payoff_is_the_winners_growth_over_lam(protocells):
    cells = protocells(1)
    path = simplex.solve(cells, 12, [50])
    (best,) = simplex.race(cells, 12).winner
    m = Maths({r"\langle G \rangle": path.mean_payoff()[0]}, lam=12, tolerance=1e-4)
    assert m(r"\langle G \rangle = g/\lambda", g=12 * cells.group_payoff(best.x) - best.leak)
    assert path.mean()[0] @ best.x < 0.5


# Reciprocators


@claim(
    PAGE,
    r"""A defector exploits it in the first round only, which is a share $1 - \delta$ of the play;
    after that both earn $P$.""",
    r"""Every group on the left edge earns $R$, and stays as it is: the edge is a line of
    equilibria.""",
    r"""Where a fraction $y$ reciprocate, a rare defector loses $\delta(T - P)$ against each of
    them, and invades at the rate""",
    "The leak is least at $y = 1$.",
)
def test_reciprocators_slow_a_defectors_invasion(reciprocity):
    game = mls.Game(R=3, S=0.2, T=5, P=1)
    model, m = reciprocity(game, 0.3), Maths(game, delta=0.3)
    first_round = m(r"1 - \delta")
    assert first_round == approx(1 / sum(0.3**rounds for rounds in range(50)))
    assert model.matrix[1, 2] == approx(first_round * game.T + (1 - first_round) * game.P)
    y = np.linspace(0, 1, 3)
    assert model.payoffs([1 - y, 0 * y, y])[[0, 2]] == approx(game.R)
    rates = [invasion(model, (1 - share, 0, share), 1) for share in y]
    assert rates[0] - np.array(rates) == approx(y * m(r"\delta(T - P)"), abs=1e-5)
    assert np.argmin(rates) == 2


@claim(
    PAGE,
    r"While $\mu(1) > 0$, the reciprocators win if $\lambda$ exceeds",
    r"""**So reciprocity lowers the threshold exactly as it does with two strategies**, for payoffs
    per round and $\theta = 1$.""",
)
def test_the_winner_changes_at_the_two_strategy_threshold(dilemmas, reciprocity):
    for game in dilemmas[:12]:
        delta = 0.6 * (game.T - game.R) / (game.T - game.P)
        model = reciprocity(game, delta)
        assert Maths({r"\mu(1)": model.equilibria[2].rates[1]})(r"\mu(1) > 0")
        least = mls.threshold(mls.direct_reciprocity(game, delta, discounted=True), theta=1)
        assert simplex.threshold(model) == approx(least)
        assert winner(model, 0.99 * least) == [DEFECTORS]
        assert winner(model, 1.01 * least) == [THIRD_TYPE]


@claim(PAGE, "The unconditional cooperators do not spoil it, and they lose.")
def test_solve_finds_cooperation_only_above_that_threshold(reciprocity):
    below, above = (simplex.solve(reciprocity(PD, 0.5), lam, [30]) for lam in (0.75, 3))
    assert below.mean()[0, 1] > 0.999
    assert above.mean_payoff()[0] == approx(0.5 - 0.75 / 3 - 1 / (3 * 30), abs=3e-3)
    assert above.mean()[0, 0] < 0.1 * above.mean()[0, 2]


@claim(
    PAGE,
    r"""Above the threshold, unless $\lambda$ is very large, groups first drift towards the
    defectors, until the better groups left behind outbreed them. Only then do they climb towards
    the reciprocators.""",
    r"""The stretch of the line that still counts shrinks as $1/t$, and so does the cooperators'
    share. That holds the payoff about $1/(\lambda t)$ below its limit.""",
    r"""Where the winner ends a line of equilibria and leaks, the computed payoff should lie about
    1/(50λ) below it.""",
)
def test_a_line_of_equilibria_is_climbed_slowly(reciprocity):
    path = simplex.solve(reciprocity(PD, 0.5), 3, [1, 25, 50])
    early, *late = path.mean()
    assert early[1] > 1 / 3 and late[1][2] > early[2]
    assert (simplex.solve(reciprocity(PD, 0.5), 100, [0.01, 0.3]).mean()[:, 1] < 1 / 3).all()
    m = Maths(t=path.times[1:], lam=3)
    ratio = np.array(late)[:, 0] / m("1/t")
    assert ratio[0] == approx(ratio[1], rel=0.1)
    assert 0.25 - path.mean_payoff()[1:] == approx(m(r"1/(\lambda t)"), rel=0.3)


@claim(
    PAGE,
    r"""If $\delta > (T - R)/(T - P)$, a whole stretch of the line has $\mu(y) < 0$. Its groups do
    not leak, so they tie for good. The payoff tends to $R$ at any $\lambda > 0$, and some
    cooperators live on, sheltered by their neighbours.""",
)
def test_cooperators_persist_where_defectors_cannot_invade(reciprocity):
    game = mls.Game(R=3, S=0.2, T=5, P=1)
    for delta in (0.49, 0.51):
        m = Maths(game, {r"\mu(y)": invasion(reciprocity(game, delta), (0.001, 0, 0.999), 1)})
        assert m(r"\delta > (T - R)/(T - P)", delta=delta) == m(r"\mu(y) < 0") == (delta > 0.5)
    assert simplex.race(reciprocity(PD, 0.9), 1e-3).payoff == approx(PD.R)
    path = simplex.solve(reciprocity(PD, 0.9), 1, [30, 50])
    assert path.mean_payoff()[1] == approx(PD.R, abs=5e-3)
    assert path.mean()[1, 0] > max(0.025, 0.9 * path.mean()[0, 0])


# Punishers


@claim(
    PAGE,
    r"""A rare defector invades at $c - py$, where $y$ is the fraction of punishers.
    **If the fine is too small to deter, $p < c$, punishment survives and ousts plain cooperation**
    once $\lambda > (c - p)/(b - c)$. The payoff then tends to $b - c - (c - p)/\lambda$. The cost
    $\kappa$ drops out: the groups that win are those in which it is hardly ever paid. With $p > c$,
    groups with enough punishers do not leak at all, and plain cooperators live on in them.""",
)
def test_free_punishment_ousts_plain_cooperation_only_if_it_does_not_deter(punishment):
    m = Maths(b=B, c=C, p=0.7)
    for k in (0, 2):
        game = punishment(0, B, C, 0.7, k)
        assert invasion(game, (0.6, 0, 0.4), 1) == approx(m("c - py", y=0.4), abs=1e-5)
        for lam in (0.21, 0.22):
            wins = winner(game, lam) == [THIRD_TYPE]
            assert m(r"\lambda > (c - p)/(b - c)", lam=lam) == wins == (lam == 0.22)
        assert simplex.race(game, 3).payoff == approx(m(r"b - c - (c - p)/\lambda", lam=3))
    for p in (0.7, 2):
        path = simplex.solve(punishment(0, B, C, p), 3, [20, 40])
        ousted = path.mean()[1, 0] < 0.6 * path.mean()[0, 0]
        assert m("p < c", p=p) == ousted != m("p > c", p=p)
        limit = m(r"b - c - (c - p)/\lambda", lam=3) if ousted else B - C
        assert path.mean_payoff()[1] == approx(limit, abs=0.01)


@claim(
    PAGE,
    r"""The punishers' corner now earns less. While $p < c + q$ it also leaks twice: to defectors at
    the rate $c + q - p$, and to cooperators at the rate $q$. The cooperators' corner leaks only to
    defectors, at the rate $c$.""",
    r"""So they beat the cooperators only while $\lambda < p/q - 2$, and even then their groups keep
    feeding the cooperators downstream.""",
)
def test_costly_punishers_leak_twice_and_win_only_while_groups_compete_weakly(punishment):
    m = Maths(c=C, q=0.15)
    for p in (1.34, 1.36, 0.7):
        game = punishment(0.15, B, C, p)
        rate = invasion(game, THIRD_TYPE, 1)
        assert rate == approx(m("c + q - p", p=p), abs=1e-5)
        assert m("p < c + q", p=p) == (rate > 0)
    assert invasion(game, THIRD_TYPE, 0) == approx(0.15, abs=1e-5)
    assert invasion(game, COOPERATORS, 1) == approx(C, abs=1e-5)
    assert invasion(game, COOPERATORS, 2) < 0
    for lam, corner in ((2.66, THIRD_TYPE), (2.67, COOPERATORS)):
        assert winner(game, lam) == [corner]
        assert m(r"\lambda < p/q - 2", lam=lam, p=0.7) == (corner == THIRD_TYPE)


@claim(
    PAGE,
    """Strong selection between groups destroys costly punishment: it removes the invaded groups by
    itself, and then favours those that keep no watch.""",
    r"Choose the punishers at $\lambda = 10$, and then the costly punishers.",
)
@pytest.mark.parametrize(
    ("q", "lam", "survives"), [(0.1, 1.5, True), (0.1, 10, False), (0, 10, True)]
)
def test_solve_agrees_about_costly_punishment(punishment, q, lam, survives):
    path = simplex.solve(punishment(q), lam, [50])
    assert path.mean_payoff()[0] == approx(simplex.race(punishment(q), lam).payoff, abs=3e-3)
    assert path.mean()[0, 2] > 0.3 if survives else path.mean()[0, 2] < 0.01
    assert path.mean()[0, 0] > 0.01


@claim(
    PAGE,
    "Return to the costly punishers, and raise the fine until it deters: $p > c + q$.",
    r"For punishers followed by cooperators, $\sigma = p - c - q$ and $\mu = c$.",
    r"""The chain always beats the punishers' corner alone, and beats the cooperators' while
    $\lambda < p/q - 2$.""",
)
def test_a_fine_that_deters_hands_the_race_to_a_chain(punishment):
    m, chain = Maths(c=C, q=0.15, tolerance=1e-4), [THIRD_TYPE, COOPERATORS]
    for p in (1.34, 1.36):
        for lam in (0.2, 5):
            wins = winner(punishment(0.15, B, C, p), lam) == chain
            assert m("p > c + q", p=p) == wins == (p == 1.36)
    game = punishment(0.15, B, C, 2.1)
    assert m(r"\sigma = p - c - q", sigma=-invasion(game, THIRD_TYPE, 1), p=2.1)
    assert m(r"\mu = c", mu=invasion(game, COOPERATORS, 1))
    for lam, best in ((11.99, chain), (12.01, [COOPERATORS])):
        assert winner(game, lam) == best
        assert m(r"\lambda < p/q - 2", lam=lam, p=2.1) == (best == chain)


@claim(
    PAGE,
    """While a group lingers there, its defectors die out. When plain cooperators take it over at
    last, it holds so few defectors that they need a long time to recover.""",
    """In (a), one group passes from punishers to cooperators, who then hold it for about as long
    before defectors return.""",
    "start = [0.01, 0.09, 0.9]",
    "simplex.solve(punishment(0.1, p=2), 0, np.arange(121), initial=start)",
)
def test_one_group_stays_with_cooperators_as_long_as_its_purge_lasts(punishment):
    path = simplex.solve(punishment(0.1, p=2), 0, np.arange(121), initial=[0.01, 0.09, 0.9])
    rulers = path.mean().argmax(axis=1)
    assert list(dict.fromkeys(rulers)) == [2, 0, 1]
    assert (rulers == 0).sum() / (rulers == 2).sum() == approx(1, abs=0.15)


@claim(
    PAGE,
    r"""With $p = 2$, $q = 0.1$ and $\lambda = 1.5$, the best single corner would leave a payoff of
    1.833, and the chain leaves 1.912. **Yet the punishers die out.**""",
)
@pytest.mark.slow
def test_solve_finds_the_chains_payoff_and_no_punishers(punishment):
    game = punishment(0.1, p=2)
    single = max(game.group_payoff(point.x) - point.leak / 1.5 for point in game.equilibria)
    assert (round(single, 3), round(simplex.race(game, 1.5).payoff, 3)) == (1.833, 1.912)
    path = simplex.solve(game, 1.5, [30, 70])
    assert path.mean_payoff()[1] == approx(1.912, abs=0.01)
    assert path.mean()[1, 2] < path.mean()[0, 2] / 2


# Protocells


@claim(
    PAGE,
    r"""A slow gene copies itself at the rate 1 and a fast one at the rate $1 + s$. A *dimer* joins
    one of each, so it takes as long to copy as both together, and has the rate
    $(1 + s)/(2 + s)$.""",
    r"""If $u = x_1 + x_3/2$ of its genes are slow, it divides at the rate $\lambda G$, where
    $G = u(1 - \eta u)$ and $\eta$ measures that need. At $\eta = 1$ the best cell is half slow, and
    has $G = 1/4$.""",
)
def test_the_protocells_are_those_of_the_text(protocells):
    x, cells = np.array([0.2, 0.3, 0.5]), protocells(0.8, s=0.7)
    slow, fast, dimer = cells.payoffs(x)
    m = Maths(s=0.7, eta=0.8, u=x @ [1, 0, 0.5])
    assert (slow, fast) == (1, approx(m("1 + s")))
    assert dimer == approx(m("(1 + s)/(2 + s)")) == 1 / (1 / slow + 1 / fast)
    assert m(r"G = u(1 - \eta u)", G=cells.group_payoff(x))
    unlinked = protocells(1).edge("Slow", "Fast")
    assert unlinked.optimum == approx(0.5)
    assert m("G = 1/4", G=unlinked.group_payoff(unlinked.optimum))


@claim(
    PAGE,
    r"""Take $\eta = 1$ and $s = 1$. Without dimers, the only equilibria are cells of one gene, and
    both have $G = 0$. **The shadow of lower-level selection is total:** however large $\lambda$ is,
    the payoff tends to 0.""",
)
def test_without_dimers_the_shadow_is_total(protocells):
    unlinked = protocells(1, s=1).edge("Slow", "Fast")
    assert [(x, unlinked.group_payoff(x)) for x, _ in unlinked.equilibria] == [(0, 0), (1, 0)]
    assert mls.steady_state(unlinked, 1e6, theta=1).mean_payoff() == 0
    assert mls.solve(unlinked, 100, theta=1, times=[60]).mean_payoff()[0] < 1e-3


@claim(
    PAGE,
    r"""Dimers are the slowest of all, so it leaks to slow genes at the rate $1 - 2/3$ and to fast
    ones at $2 - 2/3$. It beats the fast genes' corner if $\lambda > 20/3$, and then""",
    r"""As $\lambda$ grows, the payoff approaches the best that any cell can have. Dimers need not
    be common for that. At $\lambda = 10$ they are about 5% of all genes, yet every cell descends
    from one that held little else. There (E.6) gives 0.083333. The authors' script, which solves
    (E.1) on a grid of 100 squares a side, gives 0.085829, or 3% more: a grid treats all the groups
    in one square as alike.""",
    r"""`simplex.solve` knows nothing of who should win: it follows the groups and weighs them, to
    an accuracy of $10^{-6}$.""",
)
def test_dimers_lift_the_shadow(protocells):
    cells, m = protocells(1), Maths()
    assert invasion(cells, DIMERS, 0) == approx(m("1 - 2/3"), abs=1e-5)
    assert invasion(cells, DIMERS, 1) == approx(m("2 - 2/3"), abs=1e-5)
    for lam, corner in ((6.66, FAST), (6.67, DIMERS)):
        assert winner(cells, lam) == [corner]
        assert m(r"\lambda > 20/3", lam=lam) == (corner == DIMERS)
    assert simplex.race(cells, 1e9).payoff == approx(1 / 4)
    path = simplex.solve(cells, 10, [50])
    assert round(simplex.race(cells, 10).payoff, 6) == 0.083333
    assert abs(path.mean_payoff()[0] - 1 / 12) < 1e-6
    assert round(path.mean()[0, 2], 2) == 0.05
    assert round(0.085829 / path.mean_payoff()[0], 2) == 1.03


@claim(
    PAGE,
    """So `simplex.race` refuses a flow that cycles, as in rock–paper–scissors, and also a tie or a
    rate of zero that leaves the winner open.""",
)
def test_the_race_refuses_rock_paper_scissors():
    with pytest.raises(ValueError, match="cycle"):
        simplex.race(simplex.Game([[0, -1, 1], [1, 0, -1], [-1, 1, 0]]), 1)


# Exercises


@claim(
    PAGE,
    r"""Make groups without defectors scarcer, by starting from a density proportional to
    $x_2^{\theta - 1}$, where $x_2$ is the fraction of defectors.""",
    r"""With $\varepsilon = e^{-\mu t}$, the leak becomes $\theta\mu(1)$. So the threshold is
    multiplied by $\theta$, as in [(2.15)](model.md#eq-2-15), and above it the payoff tends to
    $R - \theta\mu(1)/\lambda$.""",
    "It changes how slowly the limit is approached, and not the limit.",
)
def test_only_an_invaders_exponent_changes_the_limit(reciprocity):
    model, thin = reciprocity(PD, 0.5), stats.dirichlet([1, 2.5, 1])
    mu = invasion(model, THIRD_TYPE, 1)
    m = Maths(PD, {r"\mu(1)": mu}, lam=10, tolerance=1e-3)
    x = np.array([[0.2, 0.5], [0.3, 0.1], [0.5, 0.4]])
    ratio = thin.pdf(x) / m(r"x_2^{\theta - 1}", x_2=x[1], theta=2.5)
    assert ratio[0] == approx(ratio[1])
    odds = simplex.solve(model, 0, [4], initial=[0, 1e-7, 1 - 1e-7]).mean()[0, 1] / 1e-7
    assert m(r"\varepsilon = e^{-\mu t}", {r"\mu": mu}, varepsilon=1 / odds, t=4)
    assert simplex.threshold(model, thin) == approx(2.5 * simplex.threshold(model))
    for cooperators, theta in ((1, 2), (2, 1)):
        start = stats.dirichlet([cooperators, theta, 1])
        payoff = simplex.solve(model, 10, [30], initial=start).mean_payoff()[0]
        limit = m(r"R - \theta\mu(1)/\lambda", theta=theta)
        assert payoff == approx(limit - cooperators / 300, abs=2e-3)


@claim(
    PAGE,
    r"""Let the protocells need both genes less, so that $1/2 < \eta < 1$. As $\lambda \to \infty$,
    when do dimers help, and do they lift the shadow fully?""",
    r"""As $\lambda \to \infty$ the leaks cease to matter, and the corner with the highest $G$ wins.
    Slow genes have $1 - \eta$ and dimers $1/2 - \eta/4$, so dimers help if $\eta > 2/3$.""",
    r"""The best cell has $u = 1/(2\eta)$ and $G = 1/(4\eta)$, which exceeds the dimers' payoff by
    $(1 - \eta)^2/(4\eta)$. So a little of the shadow remains, unless $\eta = 1$.""",
)
@pytest.mark.parametrize("eta", [0.51, 0.66, 0.67, 0.99])
def test_dimers_lift_the_shadow_as_far_as_their_mix_is_right(protocells, eta):
    cells, m = protocells(eta), Maths(eta=eta, tolerance=1e-5)
    slow, dimers = cells.group_payoff(SLOW), cells.group_payoff(DIMERS)
    assert (slow, dimers) == approx((m(r"1 - \eta"), m(r"1/2 - \eta/4")))
    assert simplex.race(cells, math.inf).payoff == approx(max(slow, dimers))
    assert m(r"\eta > 2/3") == (winner(cells, math.inf) == [DIMERS])
    unlinked = cells.edge("Slow", "Fast")
    best = unlinked.group_payoff(unlinked.optimum)
    assert m(r"u = 1/(2\eta)", u=unlinked.optimum) and m(r"G = 1/(4\eta)", G=best)
    assert 0 < best - dimers == approx(m(r"(1 - \eta)^2/(4\eta)"))


@claim(
    PAGE, r"Then set $\lambda$ to 0, and watch the flow alone sweep every group to the defectors."
)
def test_the_explorers_first_game_ends_in_defection_without_group_selection(reciprocity):
    assert simplex.solve(reciprocity(PD, 0.5), 0, [12]).mean()[0] == approx(DEFECTORS, abs=0.01)


@claim(
    PAGE,
    r"""Choose the protocells, move to the last time, and raise $\lambda$ from 4 to 10. The payoff
    lifts away from 0 as mixed cells return.""",
)
def test_the_explorers_protocells_recover_under_stronger_selection(protocells):
    # A cell with one gene alone does not divide, so any payoff is that of mixed cells.
    cells = protocells(1)
    assert (cells.group_payoff(SLOW), cells.group_payoff(FAST)) == (0, 0)
    weak, strong = (simplex.solve(cells, lam, [12]).mean_payoff()[0] for lam in (4, 10))
    assert weak < 0.005 and strong > 0.05
