"""A steady state's scipy methods, on a model whose state is a beta distribution."""

import math

import numpy as np
import pytest
from references import PD
from scipy import special, stats

import mls_lib as mls

LINEAR = mls.Rates(lambda x: -1, lambda x: x)
X = np.array([-1, 0, 1e-200, 0.2, 0.7, 1 - 1e-9, 1, 2])


@pytest.mark.parametrize(("a", "b"), [(3.5, 1.5), (0.05, 0.2), (1, 1), (4000, 30)])
def test_methods_agree_with_scipy(a, b, strict_floats):
    state = mls.steady_state(LINEAR, a + b, b)
    with np.errstate(all="ignore"):
        beta = stats.beta(a, b)
        shares = np.array([[0, 1e-6, 0.3], [0.5, 0.99, 1]])
        expected = beta.var(), beta.std(), beta.median(), beta.ppf(shares), beta.sf(X)
        log_density = beta.logpdf(X)
    found = state.var(), state.std(), state.median(), state.ppf(shares), state.sf(X)
    for ours, theirs in zip(found, expected, strict=True):
        assert ours == pytest.approx(theirs, rel=1e-8, abs=1e-10)
    assert state.logpdf(X) == pytest.approx(log_density, rel=1e-9, abs=1e-8)


def test_a_small_tail_and_a_small_spread_keep_their_digits():
    assert mls.steady_state(LINEAR, 5, 1.5).sf(1 - 1e-9) == pytest.approx(
        stats.beta(3.5, 1.5).sf(1 - 1e-9), rel=1e-6, abs=0
    )
    assert mls.steady_state(LINEAR, 1e6, 2).std() == pytest.approx(stats.beta(1e6 - 2, 2).std())


def test_expectations_have_their_closed_forms():
    state, beta = mls.steady_state(LINEAR, 5, 1.5), stats.beta(3.5, 1.5)
    assert state.expect() == pytest.approx(0.7, abs=1e-10)
    assert state.expect(math.log) == pytest.approx(special.psi(3.5) - special.psi(5), abs=1e-10)
    assert state.expect(lambda x: 1 / x) == pytest.approx(4 / 2.5, abs=1e-10)
    assert state.expect(lambda x: x > 0.5, epsabs=1e-12) == pytest.approx(beta.sf(0.5), abs=1e-10)
    for conditional in (False, True):
        window = {"lb": 0.2, "ub": 0.6, "conditional": conditional}
        assert state.expect(np.exp, **window) == pytest.approx(beta.expect(np.exp, **window))
    assert state.expect(ub=0) == state.expect(lb=1) == 0


def test_expect_finds_narrow_features_and_takes_scalar_functions():
    state, beta = mls.steady_state(LINEAR, 5, 2), stats.beta(3, 2)
    for low, high, options in [
        (0.7, 0.72, {}),
        (0.5, 0.502, {}),
        (0.3, 0.30001, {"points": [0.300005]}),
    ]:
        share = state.expect(lambda x, low=low, high=high: (x > low) & (x < high), **options)
        assert share == pytest.approx(beta.cdf(high) - beta.cdf(low), abs=1e-10)
    assert state.expect(lambda x: np.max([x, 1 - x]) - x) == pytest.approx(0.0875)


@pytest.mark.parametrize(("a", "b"), [(9998, 2), (40, 60), (0.7, 1)])
def test_quantiles_far_out_in_either_tail(a, b):
    state, shares = mls.steady_state(LINEAR, a + b, b), np.array([1e-60, 1e-16, 1e-7, 1 - 1e-14])
    assert state.ppf(shares) == pytest.approx(stats.beta(a, b).ppf(shares), rel=1e-8, abs=0)


def test_an_expectation_beyond_the_reach_of_floats_is_refused():
    with pytest.raises(mls.AccuracyError):
        mls.steady_state(LINEAR, 5, 0.1).expect(lambda x: np.log(1 - x))
    with pytest.raises(mls.AccuracyError):
        mls.steady_state(LINEAR, 3, 2).expect(lambda x: 1 / x)


def test_samples_follow_the_state_and_their_seed():
    state = mls.steady_state(LINEAR, 0.9, 0.5)
    sample = state.rvs(size=20_000, random_state=1)
    assert stats.kstest(sample, stats.beta(0.4, 0.5).cdf).pvalue > 0.01
    assert state.rvs(random_state=1) == sample[0]
    assert state.rvs((2, 3), np.random.default_rng(0)).shape == (2, 3)
    with pytest.raises(TypeError, match=r"random_state must be .* 5, \.\.\.\]$"):
        state.rvs(random_state=list(range(10**5)))


def test_quantiles_cross_an_interior_source():
    model = mls.Rates(lambda x: x - 0.4, lambda x: np.sin(3 * x))
    state, shares = mls.steady_state(model, 2, 2), np.linspace(0, 1, 21)
    assert state.support() == (0, 1)
    assert state.cdf(state.ppf(shares)) == pytest.approx(shares, abs=1e-10)
    assert state.expect(lb=0.4) + state.expect(ub=0.4) == pytest.approx(state.mean())


def test_a_point_mass_has_the_same_methods():
    state = mls.steady_state(mls.EXAMPLES["HD"], 1, 2)
    assert (state.var(), state.std(), state.median(), state.ppf(0.1)) == (0, 0, 0.25, 0.25)
    assert list(state.rvs(2)) == [0.25, 0.25]
    assert list(state.sf([0.2, 0.25])) == [1, 0]
    assert list(state.logpdf([0.2, 0.25])) == [-math.inf, math.inf]
    assert (state.expect(np.sqrt), state.expect(lb=0.3)) == (0.5, 0)


@pytest.mark.parametrize("lam", [1, 10])
@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda state: state.ppf(1.5), "q must .* got 1.5"),
        (lambda state: state.expect(3), "func must be a function"),
        (lambda state: state.expect(lb=0.6, ub=0.2), "lb must be at most ub"),
        (lambda state: state.expect(lb=2, conditional=True), "must enclose some groups"),
        (lambda state: state.expect(lower=0), "lower"),
    ],
)
def test_bad_input_is_named(call, message, lam):
    with pytest.raises((ValueError, TypeError), match=message):
        call(mls.steady_state(PD, lam, 2))
