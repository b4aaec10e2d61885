"""What the plot functions draw, for mechanisms and states that no chapter uses."""

import math
from functools import cache

import numpy as np
import pytest
from matplotlib.colors import to_hex
from references import PD, threshold_good
from scipy import stats

import mls_lib as mls
from mls_lib import plots
from mls_lib.notebook.export import plotted
from mls_lib.plots.style import image, panels


@pytest.fixture
def ax():
    return panels(1)[1][0]


def rows(ax):
    return list(plotted(ax.figure.figure))


def test_a_point_mass_is_an_arrow_and_a_divergence_keeps_the_axis_readable(ax):
    states = {lam: mls.steady_state(PD, lam, 2) for lam in (1, 8.001, 20)}
    assert plots.densities(states, "lam", ax=ax) is ax
    assert rows(ax)[0] == {"panel": 1, "series": "lambda = 1, point mass", "x": 0}
    assert rows(ax)[1]["density"] == math.inf and ax.get_ylim()[1] < 30


def test_a_mix_has_its_curves_colour_and_a_cut_peak_its_height(ax):
    games = {r: mls.assortment(PD, r) for r in (0.3, 0.7)}
    states = {r: mls.steady_state(game, 8, 2) for r, game in games.items()}
    states[1] = spike = mls.steady_state(mls.Game(2, -1, 3, 0), 300, 2)
    plots.densities(states, "r", ax, {"x_eq": games[0.7].equilibria[1].x, "x^*": 0.75})
    colors = {line.get_gid(): to_hex(line.get_color()) for line in ax.lines}
    assert colors["landmark x_eq"] == colors["$r$ = 0.7"] != colors["landmark x^*"]
    peak = spike.pdf(np.linspace(0.99, 1, 2001)).max()
    assert peak > ax.get_ylim()[1]
    assert ax.get_legend_handles_labels()[1][1:] == ["$r$ = 0.7", f"$r$ = 1, peak {peak:.3g}"]


def test_point_masses_at_one_place_are_one_arrow_beside_no_scale(ax):
    states = {r: mls.steady_state(mls.assortment(PD, r), 0.1, 2) for r in (0, 0.3, 0.9)}
    first, second, third = plots.densities(states, "r", ax).lines
    assert first.get_ydata() == second.get_ydata() == third.get_ydata()
    assert to_hex(first.get_color()) == to_hex(second.get_color()) != to_hex(third.get_color())
    assert third.get_label() == "$r$ = 0.9, all at 1" and not ax.get_yticklabels()


def test_a_paths_peak_that_is_cut_off_says_so(ax):
    plots.evolution(mls.solve(PD, 4, 2, [0, 1, 5]), ax=ax)
    assert ax.get_legend_handles_labels()[1] == ["$t$ = 0", "$t$ = 1", "$t$ = 5, cut off"]


@pytest.mark.parametrize(("lams", "end"), [((40, 80), 1), ((1.001, 1.002), 0)])
def test_states_that_crowd_at_one_end_get_a_close_up_of_it(ax, lams, end):
    donation = mls.Game(2, -1, 3, 0)
    states = {lam: mls.steady_state(donation, lam, 2) for lam in lams}
    left, right = plots.densities(states, "lam", ax).get_xlim()
    assert left < end < right < left + 0.25
    for line, state in zip(ax.get_lines(), states.values(), strict=True):
        assert np.ptp(state.cdf(np.clip([left, right], 0, 1))) > 0.99
        assert np.sum((left < line.get_xdata()) & (line.get_xdata() < right)) > 400
    ax.clear()
    assert plots.densities(states, "lam", ax, {"x^*": 0.5}).get_xlim() == (-0.02, 1.02)


def test_a_spike_leaves_room_for_the_rest_of_its_density(ax):
    state = mls.steady_state(mls.Game(2, -1, 3, 0), 0.75, theta=0.5)  # infinite at x = 1
    top = plots.densities({"thick tail": state}, ax=ax).get_ylim()[1]
    assert state.pdf(0.98) < top < (1 - state.cdf(0.99)) / 0.01


def test_the_limit_of_a_slow_path_stays_within_the_axes(ax):
    slow = mls.Game(0.005, -0.01, 0.025, 0)
    limit = mls.steady_state(slow, 20, 2)
    plots.evolution(mls.solve(slow, 20, 2, [0, 1]), limit, ax)
    assert ax.get_ylim()[1] > limit.pdf(limit.mode()) > 3


def test_a_bifurcation_diagram_follows_several_interior_equilibria(ax):
    def tilt(_, h):
        return mls.Rates(lambda x: h - 5 * (x - 0.2) * (x - 0.5) * (x - 0.8), lambda x: x)

    points = [
        r for r in rows(plots.bifurcation(tilt, None, (-0.1, 0.1), ax)) if 0 < r.get("x", 0) < 1
    ]
    assert {row["series"] for row in points} == {"stable", "unstable"}
    for row in points[::10]:
        assert tilt(None, row["h"]).advantage(row["x"]) == pytest.approx(0, abs=1e-12)
        assert (row["series"] == "unstable") == (abs(row["x"] - 0.5) < 0.3 / math.sqrt(3))


@pytest.mark.slow
def test_modes_go_on_past_a_fold_and_shade_what_depends_on_the_start(ax):
    mechanism = cache(threshold_good)  # both plots sweep the same models
    drawn = rows(plots.modes(mechanism, None, 5, 2, (2, 6), ax))
    assert sum(row["series"].startswith("mode") for row in drawn) >= 202
    assert not ax.collections
    plots.modes(mechanism, None, 0, 2, (2, 6), ax)
    (shading,) = ax.collections
    assert shading.get_paths()[0].vertices[:, 0].min() == pytest.approx(3.843457, abs=1e-5)


def test_regions_reach_strengths_at_which_no_lambda_helps(ax):
    def wasteful(game, s):
        return mls.Game(game.R - s, game.S, game.T, game.P)

    drawn = rows(plots.regions(wasteful, PD, 2, 10, ax=ax))
    least = {row["s"]: row["lam"] for row in drawn if "with the" in row["series"]}
    assert all((lam == math.inf) == (s >= 0.5) for s, lam in least.items())


def test_many_times_get_a_colour_bar_and_keep_their_data(ax):
    plots.evolution(mls.solve(PD, 10, 2, np.linspace(0, 5, 51)), mls.steady_state(PD, 10, 2), ax)
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["limit"]
    assert ax.figure.axes[-1].get_ylabel() == "Time, $t$"
    assert len({row["series"] for row in rows(ax)}) == 52


def test_a_paths_point_masses_are_drawn(ax):
    path = mls.solve(PD, 3, times=[0], initial=[(0.7, stats.uniform()), (0.3, 1.0)])
    assert {"panel": 1, "series": "t = 0, point mass 0.3", "x": 1} in rows(
        plots.evolution(path, ax=ax)
    )
    ax.clear()
    sample = mls.solve(PD, 3, times=[0], initial=np.linspace(0.005, 0.495, 50))
    heights = {round(row["density"], 9) for row in rows(plots.evolution(sample, ax=ax))}
    assert heights == {0, 1, 2}


@pytest.mark.parametrize(
    ("parameter", "key", "label"),
    [
        ("r", "low", "$r$ = low"),
        ("", "low", "low"),
        ("cost (%)", 5, "cost (%) = 5"),
        ("group_size", np.int64(5), "Group size = 5"),
    ],
)
def test_densities_take_text_labels(ax, parameter, key, label):
    plots.densities({key: mls.steady_state(PD, 20, 2)}, parameter, ax)
    assert ax.get_legend().get_texts()[0].get_text() == label


def test_only_the_papers_own_mechanism_gets_its_label(ax):
    def multiplier(game, r):
        return mls.assortment(game, r)

    assert plots.bifurcation(mls.assortment, PD, ax=ax).get_xlabel() == "Assortment, $r$"
    assert plots.bifurcation(multiplier, PD, ax=ax).get_xlabel() == "$r$"
    assert plots.bifurcation(multiplier, PD, ax=ax, label="Yield").get_xlabel() == "Yield"
    assert plots.curves([0], {"a": [0]}, ("r", "mean"), ax).get_xlabel() == "$r$"


@pytest.mark.parametrize("name", ["x", "lam", "t", "group_size", "w_i", "k_B"])
def test_any_name_of_a_strength_can_be_drawn(ax, name):
    mechanism = eval(f"lambda game, {name}: mls.assortment(game, {name})")
    plots.bifurcation(mechanism, PD, ax=ax)
    assert "," not in ax.get_xlabel()
    assert len(mls.regimes(mechanism, PD)) == 3
    assert image(ax.figure.figure, "png")


def test_a_sweep_takes_the_limit_where_a_mechanism_is_zero_over_zero():
    def as_a_ratio(game, w):
        return mls.Game(game.R * (1 - w**3) / (1 - w), game.S, game.T, game.P)

    game = mls.Game(0.5, -1, 9, 0)
    (line,) = plots.payoff_map(as_a_ratio, game, 2, 10, span=(1, 2)).get_legend_handles_labels()[0]
    w, least = line.get_data()
    R = 0.5 * (1 + w + w**2)
    assert w[0] == 1 and least == pytest.approx(2 * (9 - R) / R)


def test_a_result_of_the_wrong_kind_is_named():
    game = mls.EXAMPLES["PD"]
    with pytest.raises(TypeError, match=r"path must be .* got <SteadyState"):
        plots.evolution(mls.steady_state(game, 10, 2))
    with pytest.raises(TypeError, match=r"limit must be .* got 0\.5"):
        plots.evolution(mls.solve(game, 10, 2, [1]), limit=0.5)
    with pytest.raises(TypeError, match=r"ys must be .* got \[0, 1\]"):
        plots.curves([0, 1], [0, 1], ("t", "mean"))
    with pytest.raises(ValueError, match=r"ys\['a'\] must .* got shapes \(3,\) and \(2,\)"):
        plots.curves([0, 1], {"a": [0, 1, 2]}, ("t", "mean"))
    with pytest.raises(TypeError, match=r"names must be .* got 'mean'"):
        plots.curves([0, 1], {"a": [0, 1]}, "mean")
    with pytest.raises(TypeError, match=r"states\[10\] must be .* got Game"):
        plots.densities({10: game})
    with pytest.raises(TypeError, match=r"landmarks must be .* got \[0\.5\]"):
        plots.densities({}, landmarks=[0.5])
    with pytest.raises(TypeError, match=r"family must be .* got Game"):
        plots.simplex.winners(game, (0, 1), (1, 2))


def test_axes_of_the_wrong_kind_are_named(ax):
    figure, axes = panels(2)
    with pytest.raises(TypeError, match=r"ax must be .* got array\(\[<Axes"):
        plots.flow(PD, ax=np.array(axes))
    with pytest.raises(TypeError, match=r"ax must be .* got <Figure"):
        plots.simplex.flow(mls.simplex.Game(np.eye(3)), ax=figure)
    with pytest.raises(TypeError, match=r"parameter must be .* got <Axes"):
        plots.densities({}, ax)
