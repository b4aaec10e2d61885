"""make rerun, for one chapter or for all of the paper's."""

import os
import re
import signal
import subprocess
import sys
import time

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from tooling import notebooks
from tooling.publish import carried
from tooling.running import account, execute, giving, rerun, used
from tooling.running.folder import Folder
from tooling.running.result import Executed
from tooling.running.values import read_values, split

REPORTS = """
with open(f"{output_dir}/table-NAME.csv", "w") as file:
    file.write(repr(VALUES))
"""


@pytest.fixture
def paper(toy):
    """Three chapters, of which two are the paper's."""
    refuses = "if R is not None and S is None: raise ValueError('Give S with R.')"
    own = {"one": "unused", "two": "r_values", "three": "lam"}
    for name, parameter in own.items():
        code = REPORTS.replace("NAME", name).replace("VALUES", f"(R, S, {parameter})")
        code += "1 / (R != 'fails')"
        toy.chapter(name, code, parameters=f"R = S = None\n{parameter} = 0", setup=refuses)
    pages = "[{file: book/two}, {file: book/three}]"
    toy.write("_toc.yml", f"root: book/one\nparts: [{{caption: The paper, chapters: {pages}}}]")
    return toy


def make_rerun(toy, *variables):
    """With this interpreter, and without the settings of the make that runs these tests."""
    command = ["make", "--old-file=.venv/book.stamp", f"RUN={sys.executable} -m", "rerun"]
    done = subprocess.run(
        [*command, *variables],
        cwd=toy.root,
        env={"PATH": os.environ["PATH"]},
        capture_output=True,
        text=True,
    )
    return done.stdout, [line for line in done.stderr.splitlines() if not line.startswith("make")]


def test_the_paper_is_its_six_chapters():
    assert notebooks.paper_chapters() == [
        *("introduction", "model", "assortment", "other-regarding", "reciprocity", "discussion")
    ]


@pytest.mark.slow
def test_each_chapter_of_the_paper_takes_the_values_that_it_knows_into_one_folder(paper):
    said, errors = make_rerun(paper, "CHAPTER=paper", "WITH=R=3 S=0 r_values=(0, 0.3) lam=2*;")
    folder = paper.build / "reruns" / "paper-1"
    assert errors == [] and said.endswith(
        f"and {folder / 'figures'}\nReport: {folder / 'report.html'}\n"
    )
    assert {file.name: file.read_text() for file in (folder / "figures").iterdir()} == {
        "table-two.csv": "('3', '0', '(0, 0.3)')",
        "table-three.csv": "('3', '0', '2*;')",
    }
    assert sorted(os.listdir(folder / "notebooks")) == ["three.ipynb", "two.ipynb"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("variables", "sentence"),
    [
        (["CHAPTER=paper", "WITH=R=3"], "Give S with R."),
        (["CHAPTER=paper", "WITH=R=3", "S=0"], 'S must stand inside the quotes of WITH="..."'),
        (["CHAPTER=papre"], "The chapter must be one of paper, one, two, three, got 'papre'"),
    ],
)
def test_a_mistake_is_one_sentence_and_leaves_no_folder(paper, variables, sentence):
    assert make_rerun(paper, *variables) == ("", [sentence])
    assert not (paper.build / "reruns").exists()


@pytest.mark.parametrize(
    ("chapters", "name", "message"),
    [
        (["two", "three"], "unused", "unused is not a parameter of any of these .* r_values, "),
        (["two"], "lam", "lam is not a parameter of two; they are R, S, r_values, output_dir.$"),
        (["three"], "λ", r"Did you mean lam\?"),
    ],
)
def test_a_name_that_no_chapter_knows_is_refused_before_any_runs(paper, chapters, name, message):
    with pytest.raises(notebooks.ChapterError, match=message):
        giving.by_chapter({name: 1}, {each: execute.read(each) for each in chapters})


@pytest.mark.slow
def test_a_later_failure_is_told_once_and_the_other_chapters_are_written(paper, capsys):
    paper.chapter("one", "import warnings; warnings.warn('left out')")
    sources = {name: execute.read(name) for name in paper.names}
    with pytest.raises(notebooks.ChapterError) as raised:
        values = {"R": "fails", "S": 0}
        rerun.with_report("paper", sources, values, carried.book(), paper.build, paper.build)
    cause, place = str(raised.value).splitlines()
    assert cause == "three, two: ZeroDivisionError: division by zero"
    assert place == f"See {paper.build / 'notebooks' / 'three.ipynb'}"
    assert list(paper.tables()) == ["table-one"]
    assert re.match("one: .*UserWarning: left out", capsys.readouterr().err)
    assert "two, three did not finish" in (paper.build / "report.html").read_text()


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("a=(0,0.3) b=1", "(0,0.3)"),
        ("a=[0, 0.3, 1] b=1", "[0, 0.3, 1]"),
        ("a='[0, 0.3]' b=1", "[0, 0.3]"),
        ("a=(0 b=1", "(0"),  # for the chapter to refuse
        ("a=3, b=1", "3"),
        ("a=None b=1", None),
        ("b=1 a='my figures'", "my figures"),
    ],
)
def test_a_line_of_values_is_split_between_them_and_not_within_one(line, value):
    assert read_values(split(line)) == {"a": value, "b": "1"}


@pytest.mark.slow
def test_ctrl_c_keeps_the_chapters_that_finished_and_nothing_of_the_others(paper):
    started, into = paper.root / "started", paper.root / "Łukasz"
    paper.chapter("three", f"open({str(started)!r}, 'w').close()\nimport time; time.sleep(120)")
    paper.chapter("one")
    pages = "[{file: book/two}, {file: book/three}]"
    paper.write("_toc.yml", f"root: book/one\nparts: [{{caption: The paper, chapters: {pages}}}]")
    paper.write("Łukasz/parameters.yml", "lam: 3  # mine")
    paper.write("Łukasz/mine/figure-9.svg", "of an earlier game")
    script = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    script += "from tooling import notebooks; notebooks.main()"
    command = [sys.executable, "-c", script, "paper", "output_dir=mine", "--into", into]
    variables = os.environ | {"PYTHONIOENCODING": "cp1252"}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "cp1252"}
    with subprocess.Popen(command, cwd=paper.root, env=variables, **pipes) as running:
        while running.poll() is None and not (
            started.exists() and (into / "notebooks" / "two.ipynb").exists()
        ):
            time.sleep(0.1)
        running.send_signal(signal.SIGINT)
        said, errors = running.communicate()
    assert running.returncode == 130 and errors.endswith("Interrupted\n")
    assert said.endswith("\\u0141ukasz/report.html\n")
    assert sorted(os.listdir(into / "mine")) == ["figure-9.svg", "table-two.csv"]
    assert os.listdir(into / "notebooks") == ["two.ipynb"]
    for text in (said, (into / "report.html").read_text()):
        assert "three did not finish" in text and "another game: figure-9." in text
    assert (into / "parameters-1.yml").read_text() == "lam: 3  # mine"
    assert read_values([str(into / "parameters.yml")]) == {"output_dir": "mine"}


@pytest.mark.parametrize(
    ("home", "into", "output_dir"),
    [("file", None, None), ("", "file/in", None), ("", "new/in", "../../file")],
)
def test_a_folder_that_cannot_be_written_is_refused_before_any_chapter_runs(
    toy, home, into, output_dir, monkeypatch
):
    monkeypatch.delattr(execute, "in_parallel")
    toy.write("file", "")
    before = set(toy.root.iterdir())
    sources, values = {"one": execute.read("one")}, {"output_dir": output_dir}
    places = toy.root / home, into and toy.root / into
    with pytest.raises(OSError, match=r"Cannot write to .*file.*No chapter was run"):
        rerun.with_report("one", sources, values, carried.book(), *places)
    assert set(toy.root.iterdir()) == before


def with_parameters(cell):
    cell += "\noutput_dir = ''"
    return new_notebook(cells=[new_code_cell(cell, metadata={"tags": ["parameters"]})])


UNEDITED = with_parameters("alpha, beta, gamma = -1, -1, 1.5\nP = 0\nR = S = T = None\nlam = 10")
EDITED = with_parameters("alpha, beta, gamma = -1, -1, 1.5\nP = 0\nR = 3\nS = 0\nT = 5\nlam = 10")


@pytest.mark.parametrize(
    ("source", "line", "ending"),
    [
        (UNEDITED, "R=3 S=0 T=5 alpha=-1", "got R=3, S=0, T=5 and alpha=-1"),
        (EDITED, "alpha=-1", "got R=3, S=0, T=5 in the notebook of one, and alpha=-1"),
    ],
)
def test_both_forms_of_a_game_are_refused_even_at_the_papers_values(source, line, ending):
    with pytest.raises(notebooks.ChapterError, match=f"not both: {ending}$"):
        giving.by_chapter(read_values(split(line)), {"one": source})


def test_a_whole_game_replaces_the_one_in_a_notebook():
    game = {"alpha": -1, "beta": -1, "gamma": 2}
    assert giving.by_chapter(game, {"one": EDITED}) == {"one": game | dict.fromkeys("RST")}


def test_a_readers_own_cell_before_the_setup_counts_and_is_named(toy, capsys):
    own = [new_code_cell("%pip list"), new_code_cell("R, S, T = 3, 0, 5\nlam = 4")]
    later = [new_code_cell(metadata={"tags": ["setup"]}), new_code_cell("P = 1")]
    source = new_notebook(cells=[*UNEDITED.cells, *own, *later])
    into = Folder(toy.build, None, "", {})
    with account.explained(into, {"one": {"lam": "2", "P": "0"}}, carried.book(), "one"):
        into.add(Executed("one", ran_with(source, alpha=0, R=3, lam=4), {}))
    assert "A cell of one sets lam again below the parameters" in capsys.readouterr().out
    assert read_values([str(toy.build / used.FILE)]) == {"R": "3", "P": "0", "lam": "4"}


def ran_with(source, **parsed):
    """The notebook, as if its setup cell had read these values."""
    note = {"mls": {"game": True, "parameters": parsed}}
    output = nbformat.v4.new_output("display_data", {"text/plain": ""}, metadata=note)
    return new_notebook(cells=[*source.cells, new_code_cell(outputs=[output])])


def test_the_file_of_a_rerun_gives_each_chapter_exactly_what_it_had(tmp_path, capsys):
    both = {"alpha": -1.0, "beta": -1.0, "gamma": 2 / 3, "P": 0.0, "R": 3.0, "S": 0.0, "T": 5.0}
    ran = {"one": ran_with(UNEDITED, **both, lam=1e-7), "two": ran_with(EDITED, **both, lam=None)}
    file = tmp_path / used.FILE
    file.write_text(used.file({n: used.values(ran[n], {}) for n in ran}, "010", "paper"), "utf-8")
    values = read_values([str(file)])
    given = giving.by_chapter(values, dict.fromkeys(ran, UNEDITED))
    numbers = {n: {k: float(v) for k, v in given[n].items() if v is not None} for n in given}
    assert numbers == {
        "one": {"alpha": -1, "beta": -1, "gamma": 2 / 3, "P": 0, "lam": 1e-7},
        "two": {"R": 3, "S": 0, "T": 5, "P": 0},
    }
    assert given["two"]["lam"] is None and values["output_dir"] == "010"

    later = giving.by_chapter(read_values([str(file), "lam=4"]), {"two": UNEDITED})
    assert later["two"]["lam"] == "4"
    assert capsys.readouterr().err == "Not in this rerun, so their values are unused: one\n"
