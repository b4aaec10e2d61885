"""Legends keep off the data, and large type spoils no panel."""

import matplotlib as mpl
import pytest

import mls_lib as mls
from mls_lib import plots
from mls_lib.notebook import export
from mls_lib.plots.style import house_style, panels


def covered(ax):
    """The names of the lines that pass under the legend."""
    ax.figure.figure.draw_without_rendering()
    box = ax.get_legend().get_window_extent()
    paths = {line: line.get_transform().transform_path(line.get_path()) for line in ax.get_lines()}
    return [line.get_label() for line, path in paths.items() if path.intersects_bbox(box, False)]


@house_style()
def test_a_legend_stands_between_two_landmarks():
    figure, (ax,) = panels(1, size=(4, 3.3))
    plots.bifurcation(mls.other_regarding, mls.Game.from_shorthand(-1, -1, 2.5), ax=ax)
    export.finish(figure)
    assert covered(ax) == []


@pytest.mark.slow
@house_style()
def test_large_type_keeps_each_panel_and_its_words_inside_its_tile():
    mpl.rcParams["font.size"] = 16
    figure, axes = panels(2, columns=1, size=(5.2, 2.7))
    for ax in axes:
        plots.curves([0, 1], {"a": [0, 1]}, ("x", "lam"), ax)
        ax.set_title("A title that is too long for one line of such large type")
    export.finish(figure)
    figure.draw_without_rendering()
    for ax in axes:
        tile = ax.figure.bbox
        assert ax.bbox.height > 0.4 * tile.height and ax.bbox.width > 0.6 * tile.width
        assert tile.padded(1).count_contains(ax.yaxis.label.get_window_extent().corners()) == 4


def test_lines_that_coincide_take_turns_with_their_markers():
    _, (ax,) = panels(1)
    x = range(48)
    plots.curves(x, dict.fromkeys("abc", x), ("t", "mean"), ax, marker=["o", "s", "^"])
    places = [x[start::step] for start, step in (line.get_markevery() for line in ax.get_lines())]
    assert [line.get_marker() for line in ax.get_lines()] == ["o", "s", "^"]
    assert len(set().union(*places)) == sum(map(len, places)) == 12
    with pytest.raises(ValueError, match=r"marker must be one marker or a list of 1, got \[\]"):
        plots.curves(x, {"a": x}, ("t", "mean"), ax, marker=[])
