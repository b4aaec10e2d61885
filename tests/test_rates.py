import math
import pickle

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from references import TRAPS, bump, dilemmas, particles, power_start, three_roots
from scipy import stats
from scipy.integrate import quad

import mls_lib as mls

RNG = np.random.default_rng(0)
X = np.linspace(0.03, 0.97, 12)


def as_rates(game):
    return mls.Rates(game.advantage, game.group_payoff)


def summary(model, lam, theta):
    state = mls.steady_state(model, lam, theta)
    return [state.mean(), state.mode(), state.mean_payoff(), *state.cdf(X), *state.support()]


def assert_density(state, shape):
    assert state.pdf(X) == pytest.approx(
        shape(X) / quad(shape, 0, 1, epsabs=0, epsrel=1e-12)[0], rel=1e-8
    )


@pytest.mark.parametrize("name", TRAPS)
@pytest.mark.parametrize(("theta", "excess"), [(2, 3), (0.05, 1e-3), (100, 50), (2, 1e4)])
def test_the_general_route_matches_the_closed_forms(name, theta, excess):
    game, rates = TRAPS[name], as_rates(TRAPS[name])
    lam = mls.threshold(game, theta) + excess
    assert mls.threshold(rates, theta) == pytest.approx(mls.threshold(game, theta), rel=1e-8)
    expected = pytest.approx(summary(game, lam, theta), rel=1e-12, abs=1e-8)
    assert summary(rates, lam, theta) == expected
    general, closed = (mls.steady_state(model, lam, theta) for model in (rates, game))
    x = min(max(closed.mean(), closed.support()[0] + 1e-6), 1 - 1e-9)
    assert general.pdf(x) == pytest.approx(closed.pdf(x), rel=1e-8)


@given(dilemmas, st.floats(0.1, 200) | st.just(math.inf), st.floats(0.2, 10))
def test_the_two_routes_agree_on_every_kind_of_game(game, lam, theta):
    assume(abs(lam - mls.threshold(game, theta)) > 1e-6)
    rates = as_rates(game)
    assert (rates.flow, rates.optimum) == (game.flow, pytest.approx(game.optimum))
    assert summary(rates, lam, theta) == pytest.approx(summary(game, lam, theta), abs=1e-8)


def test_the_luo_mattingly_limit_is_a_beta_distribution():
    model = mls.Rates(lambda x: -1, lambda x: x)
    assert mls.threshold(model, 1.5) == pytest.approx(1.5)
    assert mls.steady_state(model, 1.4, 1.5).support() == (0, 0)
    state, beta = mls.steady_state(model, 5, 1.5), stats.beta(3.5, 1.5)
    assert state.pdf(X) == pytest.approx(beta.pdf(X), rel=1e-9)
    assert mls.solve(model, 5, 1.5, [60]).cdf(X)[0] == pytest.approx(beta.cdf(X), abs=1e-9)


def test_the_protocell_density():
    s, eta, lam, theta = 0.7, 0.6, 9, 2
    model = mls.Rates(lambda x: -s, lambda x: x - eta * x**2)
    assert mls.threshold(model, theta) == pytest.approx(s * theta / (1 - eta))
    assert_density(
        mls.steady_state(model, lam, theta),
        lambda x: x ** (lam * (1 - eta) / s - theta - 1) * (1 - x) * np.exp(-lam * eta * x / s),
    )


def test_the_defector_punisher_threshold_and_density():
    b, c, p, q, k, lam, theta = 2, 1, 0.5, 0.05, 0.1, 4, 2

    def cost(z):
        return c + q + k - (p + k) * z

    model = mls.Rates(lambda z: -cost(z), lambda z: (b - c - p - q - k) * z + (p + k) * z**2)
    assert mls.threshold(model, theta) == pytest.approx(theta * (c + q - p) / (b - c - q))
    nu = (lam * (b - c - q) - theta * (c + q - p)) / (c + q + k)
    m = -(lam * (b + k) + theta * (p + k)) / (c + q + k)
    assert_density(
        mls.steady_state(model, lam, theta), lambda z: z ** (nu - 1) * (1 - z) * cost(z) ** (m - 1)
    )


@pytest.mark.parametrize("k", [3, 4, 10])
def test_death_birth_updating_favours_cooperation_when_b_over_c_exceeds_k(k):
    def graph(cost, b):
        game = mls.Game(b - cost, -cost, b, 0)
        H = ((k + 1) * (game.R - game.P) + game.S - game.T) / ((k + 1) * (k - 2))
        return mls.Rates(lambda x: game.advantage(x) + H, game.group_payoff)

    assert mls.threshold(graph(1, k + 0.01), 2) == 0 < mls.threshold(graph(1, k - 0.01), 2)
    assert mls.critical_values(graph, 1, (2, 12))["b_W^a"] == pytest.approx(k)


def test_scalar_functions_that_no_game_gives():
    model = mls.Rates(lambda x: -1 - math.sin(3 * x) / 2, lambda x: math.sin(2 * x))
    state, path = mls.steady_state(model, 5, 2), mls.solve(model, 5, 2, [200])
    assert (state.mean_payoff(), state.mean()) == pytest.approx((0.4811, 0.2731), abs=5e-5)
    assert path.mean()[0] == pytest.approx(state.mean(), abs=1e-9)
    assert mls.steady_state(model, math.inf, 2).mean() == pytest.approx(math.pi / 2 - 1)


def test_an_unstable_equilibrium_with_a_high_payoff_holds_the_population():
    path = mls.solve(mls.Rates(three_roots, bump), 1, 1, [1000])
    assert path.mean_payoff()[0] == pytest.approx(2.3727, abs=5e-5)


@pytest.mark.parametrize(
    ("advantage", "payoff"),
    [
        (three_roots, bump),
        (lambda x: -((x - 0.4) ** 2), np.sin),
        (lambda x: (0.4 - x) ** 3, np.exp),
        (lambda x: -(x**2), lambda x: x),
        (lambda x: 0, bump),
        (lambda x: np.tanh(40 * (0.5 - x)), np.cos),
        (lambda x: -1e-3 - (x - 0.4) ** 2, np.sin),
        (lambda x: -(x**9), np.sin),
        (lambda x: (1 - x) ** 9, lambda x: 1 - (1 - x) ** 10),
        (lambda x: -((1 - x) ** 5), np.sin),
        (lambda x: (1 - x) ** 30, np.sin),
        (lambda x: -(x**10) / (0.5**10 + x**10), np.sin),
        (lambda x: 1e5 * x**9 * (1 - x) ** 10, np.sin),
        (lambda x: -np.exp(-25 * x), np.sin),
    ],
)
@pytest.mark.parametrize("t", [0.4, pytest.param(5, marks=pytest.mark.slow)])
def test_solve_handles_any_pattern_of_equilibria(advantage, payoff, t):
    path = mls.solve(mls.Rates(advantage, payoff), 3, 1.5, [t])
    expected = particles(advantage, payoff, 3, power_start(1.5), t, reach=30, step=0.02 / (1 + t))
    assert (path.mean()[0], path.mean_payoff()[0]) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda x: np.sqrt(0.5 - x), r"must be finite, got nan at x = 0\.50"),
        (math.log, "failed at x = 0.0"),
        (lambda x: np.array([x, x]), r"must return one real number, .* x = 0"),
        (lambda x: None, "must return one real number, got None at x = 0"),
        (lambda x: 1j * x, "must return one real number"),
        (lambda x: 1 / (x - 0.3), "must be bounded.* x = 0.30"),
        (lambda x: 1 / (1 - x), "must be finite, got inf at x = 1.0"),
        (lambda x: np.sin(np.float32(x)), "must be good to 1e-8"),
        (lambda x: RNG.random(np.shape(x)), "must be good to 1e-8"),
        (lambda x: (1 - (1 - x) ** 10) / (x + 1e-12), "must be bounded.*needs no guard"),
        (3, "must be a function"),
    ],
)
def test_a_bad_function_is_named(function, message):
    with pytest.raises((ValueError, TypeError), match=f"group_payoff {message}"):
        mls.Rates(lambda x: -1, function)


@pytest.mark.parametrize(
    "payoff",
    [
        lambda x: np.array([x, 1 - x]) @ np.array([[0.5, -1], [2.5, 0]]) @ np.array([x, 1 - x]),
        lambda x: 1.5 * x - np.prod([x, x]),
        lambda x: 1.5 * x - np.sum(x**2 * np.ones(64)) / 64,
        lambda x: np.array([1.5 * each - each**2 for each in x]),
    ],
    ids=["matrix product", "reduction", "broadcast", "arrays only"],
)
def test_a_function_may_only_look_as_if_it_takes_arrays(payoff):
    state = mls.steady_state(mls.Rates(lambda x: -1 - x, payoff), 10, 2)
    assert state.mean() == pytest.approx(0.07440878, abs=1e-8)


def test_a_zero_over_zero_at_a_root_makes_no_false_equilibrium():
    model = mls.Rates(lambda z: -(1 + 2 * z**4 - 0.6 * (1 - z**5) / (1 - z)), lambda z: 2 * z)
    assert (model.flow, mls.threshold(model, 2)) == ("bistability", 0)


def test_a_density_may_live_on_a_tiny_stretch():
    state = mls.steady_state(mls.Rates(lambda x: 1 - 1e-7 - x, lambda x: x), 5, 2)
    assert 1 - state.mean() == pytest.approx(1 - state.mean_payoff(), rel=1e-6)


def test_a_subclass_needs_only_its_two_rates():
    class Linear(mls.Model):
        def advantage(self, x):
            return -1 + 0 * np.asarray(x)

        def group_payoff(self, x):
            return np.asarray(x)

    assert mls.steady_state(Linear(), 5, 2).mean() == pytest.approx(0.6)


class Benefit(mls.Model):
    def __init__(self, b):
        self.b, self.costs = b, [1]

    def advantage(self, x):
        return -self.costs[0]

    def group_payoff(self, x):
        return self.b * np.asarray(x)


def test_a_subclass_follows_its_attributes_and_earlier_results_do_not():
    model, thresholds, states = Benefit(1), [], []
    for model.b in (1, 2, 4):
        thresholds.append(mls.threshold(model, 2))
        states.append(mls.steady_state(model, 5, 2))
    assert thresholds == pytest.approx([2, 1, 0.5])
    assert [state.mean() for state in states] == pytest.approx([0.6, 0.8, 0.9])  # 1 − θ/(λb)
    model = pickle.loads(pickle.dumps(model))
    model.costs[0] = 3
    assert mls.threshold(model, 2) == pytest.approx(1.5)
    model.costs = [-1]
    assert model.flow == "cooperation"


def test_a_mechanism_may_change_and_return_one_model():
    def subsidy(model, s):
        model.costs = [0.3 - s]
        return model

    assert mls.critical_values(subsidy, Benefit(1)) == pytest.approx({"s_W^s": 0.3, "s_W^a": 0.3})


@pytest.mark.parametrize("name", mls.EXAMPLES)
def test_an_equilibriums_rate_is_the_slope_of_the_flow(name):
    game = mls.EXAMPLES[name]
    for model in (game, as_rates(game)):
        for equilibrium in pickle.loads(pickle.dumps(model.equilibria)):
            x, stable = equilibrium
            slope = (1 - 2 * x) * game.advantage(x) + x * (1 - x) * game.alpha
            assert equilibrium.rate == pytest.approx(slope)
            assert stable == (slope < 0)


def test_no_repr_shows_rounding_for_zero():
    game = mls.assortment(mls.EXAMPLES["PD"], 2 / 3)
    assert game.S != 0
    model = mls.Rates(lambda x: -1, lambda x: (0.1 + 0.2 + np.sin(x)) - 0.3)
    state, path = mls.steady_state(model, 1, 2), mls.solve(model, 1, 2, [0, 60])
    for text in (repr(game), game._repr_latex_(), repr(model), repr(state), repr(path)):
        assert "e-" not in text
    assert repr(path) == "<Path: 2 times from 0 to 60, mean from 0.3333 to 0>"
