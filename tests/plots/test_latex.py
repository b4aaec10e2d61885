"""Tables compile, and fit the text width of a plain article."""

import math
import shutil
import subprocess

import numpy as np
import pytest
from pypdf import PdfReader

from mls_lib import simplex
from mls_lib.notebook.export import as_latex

GREEK = "αβγδεζηθικλμνξοπρςστυφχψω ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ ϑϕϵµ"
OWN = [
    [
        {"share %": "50% of R&D", "r_W": "$5 or $6", "λ": -1e-05},
        {"share %": "[#1] {a} ~ x^2 \\ <", "λ": math.inf, "r_W": "$λ_c ≥ 5%$"},
        {"share %": "* Poincaré–Erdős", "r_W": "x² ≤ x₁ → ∞"},
    ],
    [{"Greek": GREEK}],
    [{f"Payoff in run {i}": -0.01234 for i in range(8)}],
    [{"WWW MMM": "a sentence that goes on " * 9, "why": "and another one " * 5, "n": 1}],
]


def typeset(folder, tables, size=10, options=""):
    """The boxes that pdflatex complains of, and the text that it sets."""
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    for i, table in enumerate(tables):
        (folder / f"{i}.tex").write_bytes(table)
    body = "".join(
        rf"\input{{{i}}}\par\begin{{table}}\centering\input{{{i}}}\end{{table}}\clearpage"
        for i in range(len(tables))
    )
    (folder / "paper.tex").write_text(
        rf"\documentclass[{size}pt{options}]{{article}}\usepackage{{booktabs,tabularx}}"
        rf"\begin{{document}}{body}\end{{document}}"
    )
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout
    text = " ".join(page.extract_text() for page in PdfReader(folder / "paper.pdf").pages)
    return [line for line in run.stdout.splitlines() if line.startswith("Overfull")], text


@pytest.mark.parametrize("size", [10, 12])
def test_every_table_of_the_book_fits(site, tmp_path, size):
    tables = [file.read_bytes() for file in site.glob("figures/*.tex")]
    assert len(tables) >= 5
    assert typeset(tmp_path, tables, size)[0] == []


def test_a_readers_own_table_fits_and_prints_as_it_reads(tmp_path):
    overfull, text = typeset(tmp_path, list(map(as_latex, OWN)))
    assert overfull == []
    for words in ("50%ofR&D", "$5or$6", "[#1]{a}", "λc≥5%", "−1×10−5", "αβγδ"):
        assert words in "".join(text.split())


def test_a_table_fits_a_narrow_column_too(tmp_path):
    assert typeset(tmp_path, [as_latex(OWN[0]), as_latex(OWN[3])], options=",twocolumn")[0] == []


def test_a_strategys_name_compiles_and_prints_as_it_reads(tmp_path):
    games = [("All_C", "50% & #1", "$p_2$"), ("{a}^~", "a\\b", "fine $5")]
    matrices = [simplex.Game(np.eye(3), names)._repr_latex_() for names in games]
    # A notebook's export loads amsmath for this command.
    _, text = typeset(tmp_path, [(r"\let\text\mbox" + each).encode() for each in matrices])
    for words in ("50%&#1", "p2", "{a}", "a\\b", "ne$5"):
        assert words in "".join(text.split())


def test_what_pdflatex_cannot_set_is_said(tmp_path):
    with pytest.warns(UserWarning, match=r"no '猫', so the \.tex file has U\+732B"):
        foreign = as_latex([{"name": "猫"}])
    wide = as_latex([dict.fromkeys(range(30), 0.1234)])
    overfull, text = typeset(tmp_path, [foreign, wide])
    assert overfull and "U+732B" in text
