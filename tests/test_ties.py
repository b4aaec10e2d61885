"""At a typed threshold or critical strength, the engine must agree with exact arithmetic."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

import mls_lib as mls
from mls_lib import paper

approx = pytest.approx
THETAS = [Fraction(3, 10), Fraction(1), Fraction(2)]
MATRICES = {
    mls.assortment: lambda R, S, T, P, r: (R, S + r * (R - S), T + r * (P - T), P),
    mls.other_regarding: lambda R, S, T, P, F: (R, (S + F * T) / (1 + F), (T + F * S) / (1 + F), P),
    mls.indirect_reciprocity: lambda R, S, T, P, q: (R, S + q * (P - S), T + q * (P - T), P),
    mls.direct_reciprocity: lambda R, S, T, P, d: tuple(
        now + later * d / (1 - d) for now, later in ((R, R), (S, P), (T, P), (P, P))
    ),
}


def games(count):
    """Exact payoffs with T > R > S and R > P, to one or two decimals. Many have a tie."""
    rng = np.random.default_rng(0)
    for i in range(count):
        unit = Fraction(1, (10, 100)[i % 2])
        # Gaps of every size, since rounding matters most where a small one meets a large payoff.
        gain, temptation, loss = (int((3 / unit) ** u) * unit for u in rng.random(3))
        P = int(rng.integers(-3 / unit, 3 / unit)) * unit * (i % 3 > 0)
        R = P + gain
        S = [P - loss, P - temptation, R - loss, P, R - temptation][i % 5]
        yield R, S, R + temptation, P


def typed(payoffs):
    return mls.Game(*map(float, payoffs))


def as_rates(payoffs):
    R, S, T, P = map(float, payoffs)
    return mls.Rates(
        lambda x: (R * x + S * (1 - x)) - (T * x + P * (1 - x)),
        lambda x: R * x * x + (S + T) * x * (1 - x) + P * (1 - x) ** 2,
    )


def hold_ties(model, payoffs, theta):
    """λ at the threshold, where the lower end's power meets θ, and where it meets 1."""
    R, S, T, P = payoffs
    least = (T - R + max(S - P, 0)) * theta / (R - max(S, P))
    low = float((S - P) / (S - P + T - R)) if S > P else 0
    per_power = abs(S - P) / (R - max(S, P))

    def state(lam):
        return mls.steady_state(model, float(lam), float(theta))

    assert mls.threshold(model, float(theta)) == approx(float(least), rel=1e-9)
    assert state(least).is_point_mass and state(least).mean() == approx(low, abs=1e-10)
    assert not state(least + (least + 1) / 10**6).is_point_mass
    if S == P:
        return
    if theta < 1:
        assert state(least + theta * per_power).mode() == approx(low, abs=1e-10)
        assert state(least + theta * per_power * Fraction(1001, 1000)).mode() == 1
    bounded = state(least + per_power)
    assert math.isfinite(bounded.logpdf(bounded.support()[0]))
    if theta >= 1 and R + P <= S + T:
        assert bounded.mode() == approx(low, abs=1e-10)


@pytest.mark.parametrize("theta", THETAS, ids=str)
def test_a_game_at_its_typed_threshold_and_bounds(theta, count=150):
    for payoffs in games(count):
        hold_ties(typed(payoffs), payoffs, theta)


@pytest.mark.parametrize("theta", THETAS, ids=str)
def test_rates_at_their_typed_threshold_and_bounds(theta, count=10):
    for payoffs in games(count):
        hold_ties(as_rates(payoffs), payoffs, theta)


@pytest.mark.parametrize("mechanism", MATRICES)
def test_a_mechanism_at_its_typed_critical_strengths(mechanism, count=150):
    for R, S, T, P in games(count):
        ratios = (P - S) / (R - S), (T - R) / (T - P), (P - S) / (T - P), (T - R) / (R - S)
        for strength in {Fraction(3, 10), *(ratio for ratio in ratios if 0 < ratio < 1)}:
            new = mechanism(typed((R, S, T, P)), float(strength))
            exact = r, s, t, _ = MATRICES[mechanism](R, S, T, P, strength)
            assert (new.flow, new.kind) == (typed(exact).flow, typed(exact).kind)
            if t > r > s:
                hold_ties(new, exact, THETAS[2])
            else:
                assert mls.threshold(new, 2) == (0 if r >= t else math.inf)


def test_regimes_change_only_where_exact_arithmetic_says(count=10):
    for R, S, T, P in games(count):
        ratios = {
            mls.assortment: [(P - S) / (R - S), (T - R) / (T - P)],
            mls.other_regarding: [(P - S) / (T - P), (T - R) / (R - S), (R - S) / (T - R)],
            mls.indirect_reciprocity: [(T - R) / (T - P)],
        }
        for mechanism, cuts in ratios.items():
            found = [regime.high.value for regime in mls.regimes(mechanism, typed((R, S, T, P)))]
            assert found == approx([*sorted({float(c) for c in cuts if 0 < c < 1}), 1], abs=1e-10)


def test_the_printed_formulas_take_the_same_side(count=30):
    for R, S, T, P in games(count):
        game, least = typed((R, S, T, P)), (T - R + max(S - P, 0)) * 2 / (R - max(S, P))
        assert paper.point_mass(game, least, 2) is not None
        if S < P:
            bound = least + (P - S) / (R - P)
            height = mls.steady_state(game, bound, 2).pdf(0)
            assert paper.density(game, 0, bound, 2) == approx(height, rel=1e-8, abs=0)
            for payoff in (paper.payoff_r, paper.payoff_F, paper.payoff_q, paper.payoff_delta):
                with pytest.raises(paper.NotApplicable):
                    payoff(game, 0, least, 2)


def test_a_public_good_at_its_threshold_is_a_point_mass():
    hunt = mls.Rates(
        lambda x: 3 * stats.binom.pmf(4, 9, x) - 1, lambda x: 3 * stats.binom.sf(4, 10, x) - x
    )
    assert mls.steady_state(hunt, 1, 2).point_masses() == {0: 1}


@pytest.mark.parametrize("lam", [0.1, 0.2, 0.3, 0.7, 3, 30])
def test_the_lower_of_two_mirrored_peaks_is_the_mode(lam):
    model = mls.Rates(lambda x: (x - 0.5) / 10, lambda x: 3 * x * (1 - x))
    assert mls.steady_state(model, lam, 1).mode() <= 0.5 + 1e-9


def test_a_threshold_that_cancels_two_digits_is_still_a_tie():
    assert mls.steady_state(mls.Game(0.95, -2.05, 1.86, 0.94), 91, 1).point_masses() == {0: 1}


def test_at_the_threshold_the_pde_tends_to_the_point_mass_as_one_over_t():
    game, times = mls.Game(0.2, -0.1, 0.3, 0), np.array([1e4, 1e6])
    assert mls.steady_state(game, 1, 2).point_masses() == {0: 1}
    early, late = mls.solve(game, 1, 2, times).mean() * times
    assert late == approx(early, rel=0.01)


def test_groups_that_start_at_a_typed_unstable_mix_stay_there(count=60):
    far_from_zero = [Fraction(n, 100) for n in (-209, -212, -208, -211)]
    for R, S, T, P in [far_from_zero, *games(count)]:
        if S < P:
            mix, stag_hunt = float((P - S) / (P - S + T - R)), typed((T, S, R, P))
            assert mls.solve(stag_hunt, 1, times=[1e4], initial=mix).mean() == approx(mix)
