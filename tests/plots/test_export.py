"""The files of a reader's own figure, as a journal would receive them."""

import csv
import io
import os
import subprocess
import sys
from xml.etree import ElementTree

import matplotlib as mpl
import numpy as np
import pytest
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from PIL import Image
from pypdf import PdfReader
from references import PD

import mls_lib as mls
from mls_lib import plots
from mls_lib.notebook import Chapter, export
from mls_lib.plots.style import house_style, image, panels

SMALL = (2, 1.5)


@pytest.fixture(autouse=True)
def settings_of_a_chapter():
    with house_style():
        yield


def files(figure):
    shown = export.finish(figure)
    return export.files(figure) | {"shown": shown}


def width(png):
    return Image.open(io.BytesIO(png)).width


def by_series(figure):
    found = {}
    for row in csv.DictReader(export.as_csv(list(export.plotted(figure))).decode().splitlines()):
        key = f"{row.pop('panel')} {row.pop('series')}"
        found.setdefault(key, []).append({name: cell for name, cell in row.items() if cell})
    return found


def test_files_have_truetype_and_300_dpi_while_a_notebook_gets_150():
    figure, (ax,) = panels(1, size=SMALL)
    ax.pcolormesh(np.eye(2), rasterized=True)
    ax.set_title(r"λ, $\lambda^*$, $\langle G\rangle$")
    mpl.rcdefaults()  # as choosing another style sheet may
    made = files(figure)
    assert (width(made["png"]), width(made["shown"])) == (600, 300)
    (page,) = PdfReader(io.BytesIO(made["pdf"])).pages
    fonts = [font["/DescendantFonts"][0] for font in page["/Resources"]["/Font"].values()]
    assert {font["/Subtype"] for font in fonts} == {"/CIDFontType2"}
    inches = ax.bbox.width / figure.dpi
    assert page.images[0].image.width == pytest.approx(300 * inches, abs=2)


@pytest.mark.slow
def test_another_process_writes_the_same_bytes(capsys):
    code = """
import hashlib
from mls_lib.notebook import export
from mls_lib.plots.style import panels, use_house_style
use_house_style()
figure, (ax,) = panels(1, size=(2, 1.5))
ax.plot([0, 1]), ax.set_title(r"λ and $x^*$")
export.finish(figure)
print(*(hashlib.sha256(file).hexdigest() for file in export.files(figure).values()))
"""
    elsewhere = os.environ | {"PYTHONHASHSEED": "1", "SOURCE_DATE_EPOCH": "200000"}
    theirs = subprocess.check_output([sys.executable, "-c", code], env=elsewhere, text=True)
    exec(code, {})
    assert capsys.readouterr().out == theirs and len(theirs.split()) == 4


def test_a_readers_settings_reach_the_files_but_not_a_still_picture():
    mine = {"font.family": "serif", "font.size": 12, "svg.fonttype": "none", "savefig.dpi": 400}
    mpl.rcParams.update(mine | {"figure.figsize": (3, 2)})
    figure, (ax,) = panels(1)
    plots.curves([0, 1], {"mine": [0, 1]}, ("t", "y"), ax).set_title("Mine")
    made = files(figure)
    assert (width(made["png"]), width(made["shown"])) == (1200, 450)
    assert b"DejaVuSerif" in made["pdf"] and b">Mine</text>" in made["svg"]
    assert ax.get_legend().get_texts()[0].get_size() == pytest.approx(10, abs=0.01)
    assert b"</text>" not in image(figure, "svg")


def test_letters_run_in_reading_order_and_stay_inside_their_tiles_and_off_other_text():
    figure, axes = panels(4, size=(2.4, 2))
    plots.densities({1: mls.steady_state(PD, 1, 2)}, ax=axes[0], landmarks={"x_eq": 0})
    plots.simplex.group_payoff(mls.simplex.Game(np.eye(3)), ax=axes[1])
    axes[2].set_title("A title that is much too long for its tile")
    axes[3].twinx()
    export.finish(figure)
    figure.draw_without_rendering()  # to measure at the figure's own resolution
    for letter, ax in zip("abcd", axes, strict=True):
        texts = [text for text in ax.findobj(mpl.text.Text) if text.get_text()]
        (title,) = (text for text in texts if text.get_text().startswith(f"({letter})"))
        box = title.get_window_extent()
        assert ax.figure.bbox.count_contains(box.corners()) == 4
        others = [*ax.texts, *(t for child in ax.child_axes for t in child.get_xticklabels())]
        assert not any(box.overlaps(text.get_window_extent()) for text in others)


def test_a_single_panel_and_one_that_has_its_letter_get_no_other():
    figure, (ax,) = panels(1, size=SMALL)
    export.finish(figure)
    assert ax.get_title("left") == ""
    figure, (left, right) = panels(2, size=SMALL)
    left.set_title("(a) Mine")
    export.finish(figure)
    assert (left.get_title("left"), right.get_title("left")) == ("(a) Mine", "(b)")


@pytest.mark.parametrize(
    ("draw", "name", "points"),
    [
        (lambda ax: ax.plot([1, 2], [3, 4]), "line", [(1, 3), (2, 4)]),
        (lambda ax: ax.step([1, 2], [3, 4], label="$a$"), "a", [(1, 3), (2, 4)]),
        (lambda ax: ax.scatter([1, 2], [3, np.nan]), "points", [(1, 3)]),
        (lambda ax: ax.scatter([1], [3], c=[7]), "points", [(1, 3, 7)]),
        (lambda ax: ax.bar([1, 2], [3, -4], bottom=5), "bars", [(1, 3), (2, -4)]),
        (lambda ax: ax.barh([1], [3]), "bars", [(3, 1)]),
        (lambda ax: ax.hist([0, 3, 4], 2, label="h"), "h", [(1, 1), (3, 2)]),
        (lambda ax: ax.stem([1], [3]), "stems", [(1, 3)]),
        (lambda ax: ax.errorbar([1], [3], 2, label="e"), "e", [(1, 3)]),
        (lambda ax: ax.errorbar([1], [3], 2, label="e"), "e, error bars", [(1, 1), (1, 5)]),
        (lambda ax: ax.fill_between([1, 2], 3, 4), "area", [(1, 3), (1, 4), (2, 3), (2, 4)]),
        (lambda ax: ax.axhline(3), "line", [(3,)]),
        (lambda ax: ax.axvspan(1, 2), "area", [(1,), (2,)]),
        (lambda ax: ax.pcolormesh([[7]]), "mesh", [(0.5, 0.5, 7)]),
    ],
)
def test_a_readers_own_artist_is_exported(draw, name, points):
    figure, (ax,) = panels(1)
    draw(ax)
    rows = by_series(figure)[f"1 {name}"]
    assert sorted({tuple(map(float, row.values())) for row in rows}) == points


def test_a_readers_lines_join_ours_and_leave_their_rows_alone():
    figure, (own, ours) = panels(2)
    ours.plot([0.5], [9], label="G")
    plots.flow(PD, ours)
    ours.twinx().plot([0.25], [7])
    ours.plot([0.75], [8])
    own.bar(["hawk"], [2])
    own.set(xlabel="Kind", ylabel=r"$\mu$")
    alone, (ax,) = panels(1)
    plots.flow(PD, ax)
    assert by_series(figure) == {f"2{key[1:]}": rows for key, rows in by_series(alone).items()} | {
        "1 bars": [{"Kind": "hawk", "mu": "2.0"}],
        "2 G (2)": [{"x": "0.5", "group_payoff": "9.0"}],
        "2 line": [{"x": "0.75", "group_payoff": "8.0"}],
        "2 line (2)": [{"x": "0.25", "y": "7.0"}],
    }
    assert {row["series"] for row in export.plotted(figure, own)} == {"bars"}


@pytest.mark.parametrize(
    ("label", "name"),
    [
        ("fine $5", "fine $5"),
        ("$5 or $6", "$5 or $6"),
        (r"\$5, {a} and $\hat{x} = $2", "$5, {a} and hatx = 2"),
        ("=1+1", "'=1+1"),
        ("@home", "'@home"),
        ("-1+A1", "'-1+A1"),
        ("-0.5", "-0.5"),
    ],
)
def test_a_label_stays_text_as_a_series_a_heading_and_a_category(label, name):
    figure, (ax,) = panels(1)
    ax.bar(["=A1"], [2], label=label)
    ax.set_ylabel(label)
    assert by_series(figure) == {f"1 {name}": [{"x": "'=A1", name: "2.0"}]}


def test_a_tables_text_stays_in_its_cell_as_it_reads():
    texts = ["P(C|D)", "a*b*c_d_", "<b>&amp;", "[a](b)", "`x`", "$5 or $6", "a\\b", "two\nlines"]
    table = export.as_markdown([{text: text for text in [*texts, "$P(C|D)$"]}])
    page = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin).render(table)
    for tag in ("th", "td"):
        cells = ["".join(cell.itertext()) for cell in ElementTree.fromstring(page).iter(tag)]
        assert cells == [*texts[:-1], "two lines", r"P(C\vert{}D)"]


def test_a_point_on_a_triangle_is_exported_as_a_composition():
    figure, (ax,) = panels(1)
    plots.simplex.group_payoff(mls.simplex.Game(np.eye(3)), ax).scatter([0.25], [0])
    found = by_series(figure)
    assert list(found) == ["1 group_payoff", "1 points"]
    assert found["1 points"] == [{"x1": "0.75", "x2": "0.25", "x3": "0.0"}]


def test_what_cannot_be_exported_is_named():
    figure, (ax,) = panels(1, size=SMALL)
    ax.imshow(np.eye(2), label="my map")
    ax.hexbin([0, 1], [0, 1], gridsize=2)
    with pytest.warns(UserWarning, match="leaves out PolyCollection, my map of panel 1"):
        export.files(figure)


def test_a_readers_own_panel_and_lines_leave_a_check_alone(monkeypatch):
    monkeypatch.setattr(export, "finish", lambda _: b"")
    chapter = Chapter({})
    with chapter.figure("1", 2) as (own, ours):
        own.plot([0, 1], [5, 6], label="G")
        ours.plot([0, 1], [5, 6], label="stable")
        plots.flow(PD, ours).scatter([0.5], [9], label="G")
        ours.twinx().axhline(3, label="optimum")
    with chapter.checking("Figure 1") as check:
        check.flow(2, PD)
    with pytest.raises(AssertionError, match="'G' at 0"), chapter.checking("Figure 1") as check:
        check.flow(1, PD)
