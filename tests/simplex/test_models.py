"""Games and rates with three strategies: their edges, their equilibria and their checks."""

from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from simplex_references import PROTOCELLS, PUNISHMENT, cycle

import mls_lib as mls
from mls_lib import simplex


def test_an_edge_is_the_two_strategy_game_of_its_ends():
    assert PUNISHMENT.edge("C", "D") == mls.Game(2, -1, 3, 0)
    assert PUNISHMENT.edge(2, 1) == mls.Game(2, -1.1, 2.5, 0)


def test_an_edge_of_rates_agrees_with_the_edge_of_the_same_game():
    edge = simplex.Rates(PUNISHMENT.payoffs, PUNISHMENT.group_payoff, "CDP").edge("P", "D")
    game = PUNISHMENT.edge("P", "D")
    x = np.linspace(0, 1, 7)
    assert_allclose(edge.advantage(x), game.advantage(x))
    assert_allclose(edge.group_payoff(x), game.group_payoff(x), atol=1e-12)


def test_a_coordination_game_has_three_sinks_three_saddles_and_a_source():
    equilibria = simplex.Game(np.diag([1, 2, 3])).equilibria
    assert [point.stable for point in equilibria] == [True] * 3 + [False] * 4
    assert_allclose(equilibria[3].x, [2 / 3, 1 / 3, 0])
    assert_allclose(equilibria[3].rates, [2 / 3, -2 / 3])
    assert_allclose(equilibria[6].x, np.array([6, 3, 2]) / 11)
    assert_allclose(equilibria[6].rates, [6 / 11, 6 / 11])


@pytest.mark.parametrize(("win", "loss"), [(2, 1), (1, 1), (1, 2)])
def test_the_centre_of_a_cycle_repels_if_losses_outweigh_wins(win, loss):
    *corners, centre = cycle(win, loss).equilibria
    assert_allclose([corner.leak for corner in corners], win)
    assert_allclose(centre.x, 1 / 3)
    assert_allclose(centre.rates, (loss - win) / 6)
    assert centre.isolated


def test_lines_of_equilibria_are_sampled_on_an_edge_and_inside():
    on_edge = [point for point in PUNISHMENT.equilibria if not point.isolated]
    assert len(on_edge) > 10
    for point in on_edge:
        assert_allclose(point.rates, [0, 1 - 0.5 * point.x[2]])

    twins = simplex.Game([[2, -1, -1], [1, 0, 0], [1, 0, 0]])
    inside = [point for point in twins.equilibria if min(point.x) > 0]
    assert len(inside) > 10
    assert not any(point.isolated for point in inside)
    assert_allclose([point.x[0] for point in inside], 0.5)


def test_the_velocity_vanishes_at_each_equilibrium_of_random_games():
    for seed in range(20):
        matrix = np.random.default_rng(seed).normal(size=(3, 3))
        game = simplex.Game(matrix)
        points = np.array([point.x for point in game.equilibria]).T
        assert_allclose(game.velocity(points), 0, atol=1e-12)
        mix = np.linalg.solve(matrix, np.ones(3))
        assert (points.min(axis=0) > 0).sum() == (mix / mix.sum() > 0).all()


def test_a_model_keeps_the_values_that_it_was_made_with():
    models = [simplex.Rates(lambda x: [s, 0, 0], lambda x: 0) for s in (1, 2)]  # noqa: B023
    assert [model.payoffs([1, 0, 0])[0] for model in models] == [1, 2]
    matrix = np.eye(3)
    game = simplex.Game(matrix)
    matrix[0, 0] = game.matrix[0, 0] = 5
    assert game == simplex.Game(np.eye(3))


def test_a_symmetric_nashpy_game_is_a_matrix():
    matrix = PUNISHMENT.matrix
    assert simplex.Game(SimpleNamespace(payoff_matrices=(matrix, matrix.T)), "CDP") == PUNISHMENT
    with pytest.raises(ValueError, match="symmetric"):
        simplex.Game(SimpleNamespace(payoff_matrices=(matrix, -matrix)))


def test_reprs_show_no_rounding():
    game = simplex.Game(np.eye(3) + (0.1 + 0.2 - 0.3), "abc")
    assert repr(game) == "simplex.Game([[1, 0, 0], [0, 1, 0], [0, 0, 1]], names=('a', 'b', 'c'))"
    assert "0.25 at all 3" in repr(PROTOCELLS)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: simplex.Game(np.eye(2)), ValueError, "matrix must be 3×3.*"),
        (lambda: simplex.Game([[1, 2, 3], [1, 2], [1]]), ValueError, "matrix must be 3×3"),
        (lambda: simplex.Game(np.full((3, 3), np.inf)), ValueError, "matrix must be finite"),
        (lambda: simplex.Game(np.full((3, 3), np.nan)), ValueError, "matrix must be.*nan"),
        (lambda: simplex.Game([["a"] * 3] * 3), TypeError, "matrix must be real"),
        (lambda: simplex.Game(np.eye(3), "aab"), ValueError, "names must be three different"),
        (lambda: simplex.Game(np.eye(3), (1, 2, 3)), TypeError, "names must be three different"),
        (lambda: PUNISHMENT.edge("C", "Q"), ValueError, "second must be one of.*'Q'"),
        (lambda: PUNISHMENT.edge("C", 0), ValueError, "must differ"),
        (lambda: PUNISHMENT.payoffs([0.5, 0.2, 0.2]), ValueError, "x must sum to 1"),
        (lambda: PUNISHMENT.payoffs([1.5, -0.5, 0]), ValueError, "x must be fractions"),
        (lambda: PUNISHMENT.payoffs(np.full((5, 3), 1 / 3)), ValueError, "transpose it"),
        (lambda: simplex.Rates(np.eye(3), sum), TypeError, "payoffs must be a function"),
        (lambda: simplex.Rates(lambda x: x[:2], sum), ValueError, "must return three payoffs"),
        (lambda: simplex.Rates(lambda x: x, lambda x: x), ValueError, "group_payoff must return"),
        (lambda: simplex.Rates(lambda x: 1 / x, sum), ValueError, "payoffs must be finite"),
        (lambda: simplex.Rates(abs, lambda x: x[3]), ValueError, "group_payoff failed at x"),
        (lambda: simplex.Game(np.full((3, 3), 10**400)), (TypeError, ValueError), "matrix must"),
    ],
)
def test_bad_input_is_named(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_subclass_follows_its_attributes_and_an_earlier_path_does_not():
    class Scaled(simplex.Game):
        pace = 1

        def fitness(self, x):
            payoffs, group_payoff = super().fitness(x)
            return self.pace * payoffs, group_payoff

    model = Scaled([[2, -1, 2], [3, 0, 2.5], [2, -1.1, 2]])
    path, least = simplex.solve(model, 1, [1]), simplex.threshold(model)
    height, leaks = path.pdf([0.2, 0.3, 0.5]), [point.leak for point in model.equilibria[:3]]
    model.pace = 2
    assert [point.leak / 2 for point in model.equilibria[:3]] == pytest.approx(leaks)
    assert simplex.threshold(model) == pytest.approx(2 * least)
    assert path.pdf([0.2, 0.3, 0.5]) == height
