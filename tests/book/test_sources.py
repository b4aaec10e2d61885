"""The chapters as text: they survive an editor, and keep the form that the book promises."""

import inspect
import re
import shutil
from itertools import pairwise

import jupytext
import pytest
from jupytext import TextFileContentsManager

import mls_lib as mls
from tooling import project


def cells(name):
    return jupytext.read(project.BOOK / f"{name}.md").cells


def tags(cell):
    return set(cell.metadata.get("tags", []))


@pytest.mark.parametrize("name", project.chapters())
def test_saving_a_chapter_in_jupyterlab_changes_no_line(name, tmp_path):
    source = project.BOOK / f"{name}.md"
    shutil.copy(source, tmp_path)
    server = TextFileContentsManager(root_dir=str(tmp_path))
    opened = server.get(source.name, type="notebook")

    # What JupyterLab adds once a kernel has started and the property inspector has been open.
    notebook = opened["content"]
    notebook.metadata["language_info"] = {"name": "python"}
    notebook.metadata["kernelspec"]["display_name"] = "Python 3 (ipykernel)"
    for cell in notebook.cells:
        cell.metadata |= {"editable": True, "slideshow": {"slide_type": ""}}
    server.save(opened, source.name)

    saved = (tmp_path / source.name).read_text("utf-8")
    assert saved == source.read_text("utf-8")
    assert "jupytext_version:" not in saved, "the next jupytext would rewrite that line"


@pytest.mark.parametrize("name", project.chapters())
def test_every_solution_reasons_before_its_code_confirms_it(name):
    for before, cell in pairwise(cells(name)):
        if "solution" in tags(cell):
            _, opened, reasoning = before.source.rpartition("<summary>Solution</summary>")
            assert opened, f"no reasoning stands before {cell.source!r}"
            assert len(reasoning.split()) >= 30


@pytest.mark.parametrize("name", [name for name in project.chapters() if name != "your-game"])
def test_jupyterlab_collapses_the_setup_and_each_answer(name):
    for cell in cells(name):
        if tags(cell) & {"setup", "solution"}:
            assert cell.metadata.jupyter["source_hidden"]
        if "solution" in tags(cell):
            before, folded, _ = cell.source.partition("with solution():")
            assert folded and "print(" not in before
            assert cell.metadata.jupyter["outputs_hidden"]


@pytest.mark.parametrize("name", project.chapters())
def test_every_chapter_has_an_explorer(name):
    assert any("explore." in cell.source for cell in cells(name) if cell.cell_type == "code")


@pytest.mark.parametrize("name", project.chapters())
def test_a_visible_cell_holds_about_ten_lines(name):
    for cell in cells(name):
        if cell.cell_type == "code" and not tags(cell):
            lines = [line for line in cell.source.splitlines() if line.strip()]
            assert len(lines) <= 13, cell.source


def test_the_table_of_notation_names_things_that_the_library_has():
    rows = re.findall(
        r"^\|.*\|(.*)\|.*\|$", (project.BOOK / "notation.md").read_text("utf-8"), re.M
    )
    names = set(re.findall(r"`(.+?)`", " ".join(rows)))
    game = mls.EXAMPLES["PD"]
    owners = {"game": game, "state": mls.steady_state(game, 10, 2), "": mls}
    functions = (mls.simulate, mls.solve, game.advantage)
    arguments = {name for function in functions for name in inspect.signature(function).parameters}
    assert len(names) > 30
    for name in names - arguments:
        owner, _, attribute = name.rpartition(".")
        assert hasattr(owners[owner], attribute), name
