"""No legend covers data. The check goes by the lines' coordinates, and not by pixels."""

import pytest
from references import PD

import mls_lib as mls
from mls_lib import plots
from mls_lib.notebook.export import plotted
from mls_lib.plots._legends import keep_clear
from mls_lib.plots.style import panels


def covered(ax):
    """The names of the lines that pass under the legend."""
    ax.figure.figure.draw_without_rendering()
    box = ax.get_legend().get_window_extent()
    paths = {line: line.get_transform().transform_path(line.get_path()) for line in ax.get_lines()}
    return [line.get_label() for line, path in paths.items() if path.intersects_bbox(box, False)]


def is_inside(ax):
    return ax.bbox.count_contains(ax.get_legend().get_window_extent().corners()) == 4


def test_a_legend_leaves_an_arrow_for_a_blank_part_of_its_panel():
    figure, (ax,) = panels(1)
    plots.densities({lam: mls.steady_state(PD, lam, 2) for lam in (1, 20)}, "lam", ax)
    ax.legend(loc="upper left")
    data = list(plotted(figure))
    assert r"$\lambda$ = 1, point mass" in covered(ax)
    keep_clear(figure)
    assert covered(ax) == [] and is_inside(ax)
    assert list(plotted(figure)) == data


@pytest.mark.slow
@pytest.mark.parametrize("mechanism", [mls.assortment, mls.other_regarding])
@pytest.mark.parametrize("game", [PD, mls.Game.from_shorthand(1, -2, 1, 0)])
def test_a_legend_keeps_off_branches_and_landmarks(mechanism, game):
    figure, (ax,) = panels(1, size=(4, 3.3))
    plots.bifurcation(mechanism, game, ax=ax)
    keep_clear(figure)
    assert covered(ax) == []


def test_a_legend_with_no_room_goes_below_the_label_of_its_axis():
    figure, (ax,) = panels(1)
    levels = {f"level {y}": [y, y] for y in range(16)}
    plots.curves([0, 1], levels, ("t", "mean"), ax)
    keep_clear(figure)
    assert covered(ax) == []
    box = ax.get_legend().get_window_extent()
    assert 0 <= box.y0 < box.y1 <= ax.xaxis.label.get_window_extent().y0
    assert 0 <= box.x0 < box.x1 <= figure.bbox.x1
    assert [text.get_text() for text in ax.get_legend().get_texts()] == list(levels)


def test_lines_that_coincide_take_turns_with_their_markers():
    _, (ax,) = panels(1)
    x = range(48)
    plots.curves(x, dict.fromkeys("abc", x), ("t", "mean"), ax, marker=["o", "s", "^"])
    places = [x[start::step] for start, step in (line.get_markevery() for line in ax.get_lines())]
    assert [line.get_marker() for line in ax.get_lines()] == ["o", "s", "^"]
    assert len(set().union(*places)) == sum(map(len, places)) == 12
    with pytest.raises(ValueError, match=r"marker must be one marker or a list of 1, got \[\]"):
        plots.curves(x, {"a": x}, ("t", "mean"), ax, marker=[])
