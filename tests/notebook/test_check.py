"""A figure's check compares what is drawn, and cannot pass without comparing."""

import math
from functools import partial

import matplotlib as mpl
import numpy as np
import pytest
from references import PD

import mls_lib as mls
from mls_lib import paper, plots
from mls_lib.notebook import Chapter, classify, export, text

X = np.linspace(0, 1, 5)


@pytest.fixture
def said(monkeypatch):
    lines = []
    monkeypatch.setattr(text, "display", lambda data, **_: lines.append(data["text/plain"]))
    return lines


@pytest.fixture
def chapter(said, monkeypatch, tmp_path):
    monkeypatch.setattr(export, "finish", lambda _: b"")
    monkeypatch.setattr(export, "files", lambda _: {"csv": b""})
    with mpl.rc_context():
        yield Chapter({"output_dir": tmp_path})


def hold(chapter, curves, formulas):
    with chapter.figure("1") as ax:
        plots.curves(X, curves, ("x", "group_payoff"), ax=ax)
        chapter.check.curves(ax, PD, formulas)


def hold_states(chapter, states, games, lam):
    with chapter.figure("1") as ax:
        plots.densities(states, "r", ax=ax)
        chapter.check.densities(ax, games, lam, 2)


def test_the_line_counts_values_and_digits(chapter, said):
    hold(chapter, {"G": PD.group_payoff(X) + 3e-10}, {"G": paper.group_payoff})
    assert said == ["Figure 1 against `paper.py`: all 5 values agree to 9 digits."]


def test_the_line_admits_a_curve_that_is_drawn_after_the_check(chapter, said):
    with chapter.figure("1") as ax:
        plots.flow(PD, ax=ax)
        chapter.check.flow(ax, PD)
        ax.plot([0, 1], [1, 2], label="mine")
    assert "comparable values" in said[0] and "The other lines are additions" in said[0]


def test_a_finished_figure_is_checked_by_its_name_and_its_panels_number(chapter, said):
    with chapter.figure("1", 2) as (left, right):
        plots.flow(PD, ax=left)
        plots.densities({0.3: mls.steady_state(mls.assortment(PD, 0.3), 10, 2)}, "r", ax=right)
    with chapter.checking("Figure 1") as check:
        check.states(2, mls.assortment, PD, [0.3], 10, 2)
    assert "values agree" in said[0]
    with pytest.raises(AssertionError, match="on purpose"), chapter.checking("Figure 1") as check:
        check.states(2, mls.indirect_reciprocity, PD, [0.3], 10, 2)
    with pytest.raises(ValueError, match="got 3"), chapter.checking("Figure 1") as check:
        check.flow(3, PD)
    with pytest.raises(ValueError, match="makes Figure 2 first"), chapter.checking("Figure 2"):
        pass


def test_the_line_admits_a_curve_that_has_no_formula(chapter, said):
    hold(chapter, {"G": PD.group_payoff(X), "other": X}, {"G": paper.group_payoff})
    assert "all 5 comparable values" in said[0]
    assert "The other lines are additions" in said[0]


def test_a_figure_without_a_check_has_no_line(chapter, said):
    with chapter.figure("1") as ax:
        plots.flow(PD, ax=ax)
    assert said == []


@pytest.mark.parametrize(
    ("formulas", "message"),
    [
        ({"G": lambda game, x: paper.group_payoff(game, x) + 1e-6 * (x == 0.5)}, "'G' at 0.5"),
        ({"G": lambda game, x: math.nan}, r"gives \[nan\]"),
        ({"G": lambda game, x: math.inf}, r"gives \[inf\]"),
        ({"H": paper.group_payoff}, "draws no 'H'"),
    ],
)
def test_a_failed_check_stops_the_figure_before_it_is_saved(chapter, tmp_path, formulas, message):
    with pytest.raises(AssertionError, match=message):
        hold(chapter, {"G": PD.group_payoff(X)}, formulas)
    assert list(tmp_path.iterdir()) == []


def test_a_check_that_compares_nothing_fails(chapter):
    with pytest.raises(AssertionError, match="nothing that its check could compare"):
        hold(chapter, {"G": PD.group_payoff(X)}, {})


def test_a_formula_that_does_not_apply_gives_its_reason_and_no_verdict(chapter, said):
    hold(chapter, {"mode": X}, {"mode": lambda game, x: paper.mode_limit(game, theta=0.5)})
    assert said == [
        "Figure 1 against `paper.py`: there is nothing to compare for these parameters. "
        "The rest has no formula to check, since (2.24) needs θ ≥ 1."
    ]


@pytest.mark.parametrize(("drawn_at", "checked_at"), [(4, 10), (10, 4), (10, 10.001), (None, 10)])
def test_a_state_of_another_kind_or_shape_or_none_at_all_disagrees(chapter, drawn_at, checked_at):
    states = {1: mls.steady_state(PD, 20, 2)}
    if drawn_at:
        states[0] = mls.steady_state(PD, drawn_at, 2)
    with pytest.raises(AssertionError, match="the state 0"):
        hold_states(chapter, states, {0: PD}, checked_at)


def test_a_density_disagrees_where_the_theorem_has_a_point_mass_at_its_threshold(chapter):
    game = mls.Game(0.2, -0.1, 0.3, 0)
    with pytest.raises(AssertionError, match="the state 0"):
        hold_states(chapter, {0: mls.steady_state(game, 1.001, 2)}, {0: game}, 1)


def test_a_density_that_diverges_at_a_rounded_mix_is_compared(chapter, said):
    for S in (0.1, 0.3, 0.6):
        game = mls.Game(0.9, S, 1.3, 0)
        lam = 1.01 * mls.threshold(game, 2)
        hold_states(chapter, {0: mls.steady_state(game, lam, 2)}, {0: game}, lam)
    assert ["values agree" in line for line in said] == [True] * 3


@pytest.mark.parametrize("payoffs", [(0.2, -0.1, 0.3, 0), (0.7, -0.1, 0.9, 0.3)])
@pytest.mark.parametrize("mechanism", [mls.assortment, mls.indirect_reciprocity])
def test_a_sweep_that_lands_on_a_critical_strength_is_compared(chapter, said, mechanism, payoffs):
    game = mls.Game(*payoffs)  # which ties at 1/3, or 67 of a sweep's 201 steps
    with chapter.figure("1") as ax:
        plots.bifurcation(mechanism, game, ax=ax)
        chapter.check.bifurcation(ax, mechanism, game)
    assert "values agree" in said[0] and "comparable" not in said[0]


@pytest.mark.parametrize("lam", [1, 10])
def test_states_whose_labels_round_alike_are_told_apart(chapter, said, lam):
    games = {r: mls.assortment(PD, r) for r in (0.3, 0.3000004)}
    hold_states(chapter, {r: mls.steady_state(g, lam, 2) for r, g in games.items()}, games, lam)
    assert ": all " in said[0]


def test_a_check_needs_a_figure_and_one_of_the_papers_mechanisms(chapter):
    with pytest.raises(AttributeError, match=r"inside `with chapter\.figure"):
        chapter.check.curves(None, PD, {})
    with pytest.raises(ValueError, match="paper's four"), chapter.figure("1") as ax:
        chapter.check.bifurcation(ax, lambda game, s: game, PD)
    with pytest.raises(ValueError, match="ax must be a drawn panel"), chapter.figure("1") as ax:
        chapter.check.bifurcation(ax, mls.assortment, PD)


@pytest.mark.parametrize("discounted", [False, True])
def test_every_check_of_a_sweep_serves_every_mechanism(chapter, said, discounted):
    direct = partial(mls.direct_reciprocity, discounted=discounted)
    with chapter.figure("1", 4) as axes:
        plots.bifurcation(direct, PD, ax=axes[0])
        chapter.check.bifurcation(axes[0], direct, PD)
        plots.modes(direct, PD, 12, 2, ax=axes[1])
        chapter.check.modes(axes[1], direct, PD, 12, 2)
        plots.regions(mls.other_regarding, PD, 2, 12, ax=axes[2])
        chapter.check.regions(axes[2], mls.other_regarding, PD, 2)
        plots.payoff_map(mls.other_regarding, PD, 2, 12, ax=axes[3])
        chapter.check.payoff_map(axes[3], mls.other_regarding, PD, 2)
    assert "values agree" in said[0]
    assert "other lines" not in said[0]


def test_a_table_with_a_wrong_or_missing_row_disagrees(chapter):
    rows = classify(mls.assortment, [PD])
    edits = [{"To": 0.6667}, {"Stable": "$x_{eq}$"}, {"Long-time state": "point mass at $0$"}]
    for wrong in (rows[:-1], *([rows[0] | edit, *rows[1:]] for edit in edits)):
        with pytest.raises(AssertionError, match="Table 1 disagrees"):
            chapter.table("1", wrong, check=(mls.assortment, [PD]))


@pytest.mark.parametrize("game", mls.EXAMPLES.values(), ids=mls.EXAMPLES)
def test_the_check_of_a_flow_covers_its_marks(chapter, said, game):
    with chapter.figure("1") as ax:
        plots.flow(game, ax=ax)
        chapter.check.flow(ax, game)
    assert ": all " in said[0]
    same_payoff_other_flow = mls.Game(game.R, game.S + 9, game.T - 9, game.P)
    if game.flow != "cooperation":
        with pytest.raises(AssertionError, match="stable"), chapter.figure("1") as ax:
            plots.flow(same_payoff_other_flow, ax=ax)
            chapter.check.flow(ax, game)
