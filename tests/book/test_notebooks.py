"""Every notebook under papermill, and the numbers that its figures plot."""

import csv
import re
import subprocess
import sys

import jupytext
import nbformat
import numpy as np
import papermill
import pytest
from cells import affected, captured, code_cells, run
from references import PrintedDensity

import mls_lib as mls
from tooling import project, verify
from tooling.publish.links import EQUATION_NUMBER
from tooling.site.render import captioned

PAPER = "3.1 3.2 3.3 4.1 4.2 4.3 5.1 5.2 5.3 6.1"
OTHERS = {
    "alpha > 0": ({"alpha": 0.5, "beta": "-2", "gamma": 1, "lam": "1e3"}, "γ = 1, P = 0"),
    "gamma < 0": ({"alpha": 2, "beta": -3, "gamma": -1, "lam": 0}, "γ = −1, P = 0"),
    "donation": ({"R": 2, "S": -1, "T": "3", "theta": "1/2"}, "T = 3, P = 0"),
    "P != 0": ({"P": 1, "gamma": 2.5, "lam": 0.01}, "γ = 2.5, P = 1"),
}


def rows(name, folder=project.FIGURES):
    return list(csv.DictReader((folder / f"{name}.csv").read_text("utf-8").splitlines()))


def series(figure, label, *columns, panel=1, folder=project.FIGURES):
    found = [
        r
        for r in rows(f"figure-{figure}", folder)
        if (r["panel"], r["series"]) == (str(panel), label)
    ]
    assert found, f"Figure {figure} has no series {label}"
    return np.array([[float(row[column]) for row in found] for column in columns])


def test_the_build_has_every_figure_and_table_of_the_paper(site):
    for number in PAPER.split():
        for suffix, start in (
            ("pdf", b"%PDF"),
            ("svg", b"<?xml"),
            ("png", b"\x89PNG"),
            ("csv", b"panel"),
        ):
            assert (project.FIGURES / f"figure-{number}.{suffix}").read_bytes().startswith(start)
    for number, count in ((1, 6), (2, 11), (3, 2)):
        assert len(rows(f"table-{number}")) == count
        assert (project.FIGURES / f"table-{number}.tex").read_text().count("\\\\\n") == count + 1
    assert verify.differing(project.FIGURES) == []


@pytest.mark.parametrize(
    ("figure", "panel", "landmarks"),
    [
        ("3.1", 1, {"r_B": 1 / 2, "r_W^s": 2 / 3, "r_W^a": 4 / 5}),
        ("3.1", 2, {"r_B": 1 / 2, "r_W^s": 1 / 3, "r_W^a": 5 / 7}),
        ("4.1", 1, {"F_W^s": 2 / 7, "F_W^a": 4 / 5}),
        ("4.1", 2, {"F_W^s": 2 / 5, "F_W^AC": 3 / 4}),
        ("4.3", 1, {"F_W^s": 2 / 5, "F_W^AC": 3 / 4}),
        ("5.1", 1, {"q_BG": 7 / 15, "q_WG": 0.84}),
        ("5.3", 1, {"delta_W": 0.8}),
        ("6.1", 1, {"r_W^s": 2 / 3}),
    ],
)
def test_landmarks_are_where_the_paper_has_them(site, figure, panel, landmarks):
    for name, value in landmarks.items():
        assert series(figure, f"landmark {name}", name.split("_")[0], panel=panel) == pytest.approx(
            value
        )


@pytest.mark.parametrize(
    ("figure", "panel", "label", "mean"),
    [
        ("3.2", 1, "r = 0", 0.074409),
        ("3.2", 1, "r = 0.7", 0.814122),
        ("4.2", 1, "F = 0.32", 0.610907),
        ("4.2", 2, "F = 0.6", 0.469294),
        ("5.2", 1, "q = 0.375", 0.392891),
    ],
)
def test_plotted_densities_have_the_reference_means(site, figure, panel, label, mean):
    x, density = series(figure, label, "x", "density", panel=panel)
    assert np.trapezoid([density, x * density], x) == pytest.approx([1, mean], abs=3e-4)


def test_plotted_curves_follow_the_closed_forms(site):
    r, x = series("3.1", "stable", "r", "x")
    assert x == pytest.approx(np.clip(r / (1 - r) / 2 - 1, 0, 1), abs=1e-5)
    r, x = series("3.3", "mode hatx", "r", "x")
    assert np.array_equal(x == 0, r <= 2 / 13)
    r, x = series("3.3", "mode hatx", "r", "x", panel=2)
    assert x == pytest.approx(np.minimum(0.5 / (1 - r), 1))
    F, x = series("4.3", "mode hatx", "F", "x")
    assert x[F > 0.75] == pytest.approx((3.5 * F / (1 + F) - 1)[F > 0.75])
    delta, lam, payoff = series("5.3", "mean_payoff", "delta", "lam", "mean_payoff")
    assert payoff == pytest.approx(np.clip(0.5 - (4 - 5 * delta) / lam, 0, 0.5) / (1 - delta))
    r, lam = series("6.1", "threshold with the mechanism", "r", "lam")
    assert lam == pytest.approx(8 - 10 * r)
    k, lam = series("D.1", "imitation", "k", "threshold")
    assert lam == pytest.approx(4 * (2 - ((k + 3) / 2 - 10.5) / ((k + 3) * (k - 2))))
    assert sum("point mass" in row["series"] for row in rows("figure-4.2")) == 5


def test_table_2_has_the_corrected_order(site):
    synergistic = [row for row in rows("table-2") if row["Game"] == r"$\alpha > 0$, $\gamma > 0$"]
    assert [row["Stable"] for row in synergistic] == ["$0$", "$0$ and $1$", "$1$"]
    assert synergistic[1]["Range"] == "$F_{W}^{a} < F < F_{W}^{s}$"


@pytest.mark.spread
@pytest.mark.parametrize("case", OTHERS)
@pytest.mark.parametrize("name", [name for name in project.chapters() if name != "your-game"])
def test_every_notebook_runs_with_other_values(name, case, tmp_path):
    values, game = OTHERS[case]
    parameters, setup, *rest = (cell.source for cell in code_cells(name))
    # Any other cell would only repeat what it did in the build.
    sources = [parameters, setup, *affected(rest, {*values, "game", "second", "P"})]
    # Drawing the pictures takes most of the time, so one case stands for all.
    with captured(pictures=case == "alpha > 0") as shown:
        run(sources, output_dir=str(tmp_path), **values)
    assert shown.complaints == []
    text = " ".join(shown.texts("title"))
    assert game in text
    assert " nan" not in text
    assert ("α =" in text) == ("R" not in values), "a caption gives a game as it was typed"


@pytest.mark.parametrize("name", project.chapters())
def test_every_caption_names_an_equation_of_the_book(site, name):
    book = "".join(path.read_text("utf-8") for path in project.BOOK.glob("*.md"))
    displayed = set(re.findall(r"\\tag\{(.+?)\}", book))
    for item in captioned(nbformat.read(project.NOTEBOOKS / f"{name}.ipynb", 4)):
        named = set(re.findall(EQUATION_NUMBER, item["text"]))
        assert named and named <= displayed, item["name"]


def test_a_rerun_plots_the_new_values_and_keeps_the_papers_figures(site, tmp_path):
    before = (project.FIGURES / "figure-3.2.csv").read_bytes()
    settings = tmp_path / "values.yml"
    settings.write_text("lam: 2e1\nr_values: [0, 0.1]\nalpha: 0.5\n", "utf-16")
    command = [sys.executable, "-m", "tooling.notebooks", "assortment", settings, "P=1"]
    subprocess.run([*command, "--into", tmp_path], cwd=project.ROOT, check=True)
    exact = PrintedDensity(mls.assortment(mls.Game.from_shorthand(0.5, -1, 1.5, 1), 0.1), 20, 2)
    x, density = series("3.2", "r = 0.1", "x", "density", folder=tmp_path / "figures")
    assert density[-20] == pytest.approx(exact.pdf_and_cdf(x[-20])[0])
    assert rows("table-1", tmp_path / "figures")[0]["Range"] == "$0 < r < r_{W}^{a}$"
    assert (project.FIGURES / "figure-3.2.csv").read_bytes() == before


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"lam": "1,5"}, "lam must be a number .* '1,5'; write decimals with a point"),
        ({"R": 3}, "A game needs R, S, T and P, .* got R=3 without S and T"),
    ],
)
def test_plain_papermill_stops_on_a_bad_parameter(values, message, tmp_path):
    notebook = jupytext.read(project.BOOK / "assortment.md")
    with pytest.raises(papermill.PapermillExecutionError, match=message):
        papermill.execute_notebook(notebook, None, values, cwd=tmp_path, progress_bar=False)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", project.chapters())
def test_chapters_are_plain_markdown(name):
    cells = jupytext.read(project.BOOK / f"{name}.md").cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert "```{" not in prose and ":::" not in prose and "}`" not in prose
