"""A rerun's report: for every chapter of the book, and for a reader's awkward text."""

import dataclasses
import os
import re
import shutil
import subprocess
import sys
import warnings

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_notebook
from pypdf import PdfReader

from tooling import project
from tooling.publish import carried, together
from tooling.report import __main__ as writer
from tooling.report import as_html, as_latex, formulas
from tooling.report.contents import Report, Text
from tooling.report.record import Chapter, Record
from tooling.running import account, downloaded, used
from tooling.running.folder import Folder, write_together
from tooling.running.result import Executed
from tooling.site.render import captioned

SITE = "https://a.github.io/b/"
AWKWARD = r"50% of R&D_2 is #1 <b> at $5, {a} ~b^ \c [d] Łukasz é α≤β"
SETUP = """
from mls_lib.notebook import Chapter, say
chapter = Chapter(globals(), lam="[0, inf)")
"""
FIGURE = f"""
with chapter.figure("A_1") as ax:
    ax.plot([0, lam])
chapter.caption({AWKWARD!r}, {AWKWARD!r} + r" and $x_{{eq}} \\le 1$.", of="Figure A_1")
chapter.table("A", [{{"a|b": {AWKWARD!r}}}])
say({AWKWARD!r} + r" or $\\unknown_a_b$.")
assert lam != 13, "unlucky"
"""


def pdf_text(folder, name="report"):
    """What pdflatex and bibtex make of a file, which must cause neither to complain."""
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    latex = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", name]
    for command in [latex, ["bibtex", name], latex] if name == "report" else [latex]:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
        assert done.returncode == 0, done.stdout[-2000:]
    log = (folder / f"{name}.log").read_text("latin-1")
    assert re.findall("Missing character.*|Overfull .vbox.*|Float too large.*", log) == []
    return " ".join(
        " ".join(p.extract_text() for p in PdfReader(folder / f"{name}.pdf").pages).split()
    )


@pytest.fixture(scope="module")
def whole_book(site, tmp_path_factory):
    """The report of the build's chapters, from the notebooks that a zip has."""
    folder = tmp_path_factory.mktemp("report")
    (folder / "figures").symlink_to(project.FIGURES)
    built = {
        name: nbformat.read(project.NOTEBOOKS / f"{name}.ipynb", 4) for name in project.chapters()
    }
    files = {path.name: path.read_bytes() for path in project.FIGURES.iterdir()}
    chapters = [
        Chapter(name, notebook, used.game(notebook), used.values(notebook, {}), files)
        for name, notebook in together.linked(built, SITE).items()
    ]
    book = dataclasses.replace(carried.book(), site=SITE)
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)  # of a character or formula that is not set
        made = writer.files(Record(book, "paper", chapters, [], "figures"))
    write_together({folder / name: content for name, content in made.items()})
    return folder, built


def test_the_page_has_every_figure_table_and_caption_and_no_answer(whole_book, site):
    folder, built = whole_book
    page = BeautifulSoup((folder / "report.html").read_text("utf-8"), "html.parser")
    items = [item for notebook in built.values() for item in captioned(notebook)]
    assert len(page("figure")) == len(items)
    for figure, item in zip(page("figure"), items, strict=True):
        assert figure.figcaption.b.text.startswith(f"{item['name']}. {item['title'][:3]}")
        assert figure.find("img" if "panels" in item else "table")
    assert re.findall(r".*(?:\$|\]\(|<details).*", page.main.text) == []
    assert "Cooperators make up" in page.main.text
    addresses = {link["href"] for link in page("a")}
    assert f"{SITE}book/model.html#eq-2-15" in addresses
    for address in addresses - {SITE, carried.book().paper["url"]}:
        file, _, anchor = address.removeprefix(SITE).partition("#")
        text = ((site / file) if file else (folder / "report.html")).read_text("utf-8")
        assert not anchor or f'id="{anchor}"' in text, address


def test_the_page_is_one_file_that_fits_a_phone(whole_book, visit, tmp_path):
    alone = shutil.copy(whole_book[0] / "report.html", tmp_path)
    page = visit(f"file://{alone}", viewport={"width": 360, "height": 700})
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_pdflatex_sets_every_chapter(whole_book):
    folder, built = whole_book
    text = pdf_text(folder)
    assert "independent companion" in text and "[2] The mls" in text
    items = [item for notebook in built.values() for item in captioned(notebook)]
    squeezed = text.replace(" ", "")
    assert [
        item["name"] for item in items if f"{item['name']}.".replace(" ", "") not in squeezed
    ] == []
    source = (folder / "report.tex").read_text("utf-8")
    assert source.count(r"\includegraphics") == sum("panels" in item for item in items)


def test_the_environments_can_be_lifted_into_a_manuscript(whole_book):
    folder, _ = whole_book
    source = (folder / "report.tex").read_text("utf-8")
    lifted = [m[0] for m in re.finditer(r"\\begin\{(figure|table)\}.*?\\end\{\1\}", source, re.S)]
    preamble = r"\documentclass{article}\usepackage{graphicx,array,booktabs,hyperref}"
    parts = [preamble, r"\begin{document}", "\n\\clearpage\n".join(lifted), r"\end{document}"]
    (folder / "mine.tex").write_text("\n".join(parts), "utf-8")
    assert "Figure 12:" in pdf_text(folder, "mine")  # by the manuscript's own numbers


@pytest.mark.parametrize(
    ("text", "formula"),
    [
        ("$5 or $6", None),
        ("$5 buys $x$", "x"),
        (r"**$\lambda^*$ and** $\lambda^*$", r"\lambda^*"),
        ("$a +\nb$", "a + b"),
        (r"$\tfrac12 \le \lvert x \rvert$", r"\tfrac12 \le \lvert x \rvert"),
    ],
)
def test_a_dollar_sign_is_money_unless_it_opens_a_formula(text, formula):
    page = BeautifulSoup(as_html.page(Report("", [Text(text)])), "html.parser")
    assert {each.text for each in page.select("svg title")} == {formula} - {None}


def test_a_formula_stands_on_the_line_and_a_subscript_hangs_below_it():
    def depth(formula):
        return -float(re.search(r"vertical-align: (.*?)em", formulas.drawing(formula))[1])

    assert depth("x") == pytest.approx(0, abs=0.03) and 0.1 < depth("x_{eq}") < 0.5


def test_a_link_keeps_its_address_in_latex():
    report = Report("", [Text("[a](https://a.org/b_c%20d?e=f&g#h)")])
    text, _ = as_latex.document(report, Record(None, "", [], [], ""))
    assert r"\href{https://a.org/b_c\%20d?e=f\&g\#h}{a}" in text


def test_two_games_in_one_folder_are_told_in_the_console_and_the_report(
    tmp_path, capsys, monkeypatch
):
    monkeypatch.setattr(account, "_report", writer.files)  # in this process
    book = carried.book()
    folder = Folder(tmp_path, None, "", {})
    # The second is as an early release tells its game, and the third is the first again.
    games = {
        "one": {"R": 3, "S": 0, "T": 5, "P": 1},
        "two": {"alpha": -1, "beta": -1, "gamma": 1.5, "P": 0},
        "three": {"alpha": -1, "beta": -1, "gamma": 3, "P": 1},
    }
    with account.explained(folder, {name: {} for name in games}, book, "paper"):
        for name, game in games.items():
            note = {"mls": {"game": True, "parameters": game}}
            output = nbformat.v4.new_output("display_data", {"text/plain": ""}, metadata=note)
            folder.add(Executed(name, new_notebook(cells=[new_code_cell(outputs=[output])]), {}))
    told = "mixes 2 games: R=3 S=0 T=5 P=1 in one, three; R=0.5 S=-1 T=2.5 P=0 in two."
    assert told in capsys.readouterr().out
    assert all(
        told in (tmp_path / name).read_text("utf-8") for name in ("report.html", "report.tex")
    )


@pytest.fixture
def zip_of_one(tmp_path):
    """What such a zip has of ours, with a reader's own chapter."""
    folder = tmp_path / "Łukasz"
    for name, content in carried.files(["mine"], []).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    game = "alpha, beta, gamma, P = -1, -1, 1.5, 0\nR = S = T = None"
    cells = [
        new_code_cell(
            f"{game}\nlam = 1  # 5% & $5\noutput_dir = ''", metadata={"tags": ["parameters"]}
        ),
        new_code_cell(SETUP, metadata={"tags": ["setup"]}),
        new_code_cell(FIGURE),
        new_code_cell("say('The answer.')", metadata={"tags": ["solution"]}),
    ]
    nbformat.write(
        new_notebook(cells=cells, metadata={"kernelspec": together.KERNEL}), folder / "mine.ipynb"
    )
    return folder


def run_in(folder, *arguments):
    own = {"JUPYTER_PATH": f"{sys.prefix}/share/jupyter", "PYTHONIOENCODING": "cp1252"}
    command = [sys.executable, "-m", "tooling.running.downloaded", *arguments]
    variables = os.environ | own | {"PYTHONPATH": str(folder)}
    return subprocess.run(
        command, cwd=folder, env=variables, capture_output=True, encoding="cp1252"
    )


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and "tooling" not in path.parts)
    return {path.name: path.read_bytes() for path in files if path.suffix != ".ipynb"}


@pytest.mark.slow
def test_a_zip_reports_a_readers_text_and_a_failure_leaves_that_report_and_its_files(zip_of_one):
    done = run_in(zip_of_one, "R=3", "S=0", "T=5", "P=1", "-y", "lam: 2", "output_dir=my 100% #é")
    assert "Game: R=3 S=0 T=5 P=1 (alpha=-1 beta=-1 gamma=3)\n" in done.stdout, done.stderr
    assert done.stdout.endswith("\\u0141ukasz/report.html\n")
    assert done.stderr == "report: matplotlib cannot set $\\unknown_a_b$, so it stands as typed\n"
    assert (zip_of_one / "my 100% #é" / "figure-A_1.csv").exists()
    assert 'output_dir = \\"my 100% #' in (zip_of_one / "executed.ipynb").read_text("utf-8")
    page = BeautifulSoup((zip_of_one / "report.html").read_text("utf-8"), "html.parser")
    assert page.main.text.count(AWKWARD) == 4 and "The answer" not in page.main.text

    before = contents(zip_of_one)
    failed = run_in(zip_of_one, "parameters.yml", "lam=13")
    assert failed.stderr == "AssertionError: unlucky\nSee executed.ipynb\n"
    assert contents(zip_of_one) == before
    assert pdf_text(zip_of_one).count("50% of R&D") == 4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-y", "lamb: 2"], "lamb is not a parameter"),
        (["--parameters_base64=bGFtYjogMg=="], "lamb is not a parameter"),
        (["--parameters=lamb", "2"], "lamb is not a parameter"),
        (["-y{R: 3, S: 0, T: 5}", "alpha=-1"], "not both"),
        (["-y", f"lam: {[0] * 1001}"], "more than 1,000 values"),
        (["-y", "lam = 2"], "-y must hold lines such as"),
    ],
)
def test_values_given_in_papermills_ways_are_checked_too(
    zip_of_one, arguments, message, monkeypatch
):
    monkeypatch.chdir(zip_of_one)
    with pytest.raises((ValueError, RuntimeError), match=message):
        downloaded.run(arguments)
