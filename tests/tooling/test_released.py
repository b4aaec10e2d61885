"""What people wrote against a release, or downloaded from it, still works.

released/names.txt lists the modules that tooling has had, each with its public names, and
released/notebooks*.json the code cells of each release's downloads.
None may be edited to pass a test.
"""

import json
from importlib import import_module
from pathlib import Path

import jupytext
import pytest

import tooling
from tooling import notebooks, project

RELEASED = Path(__file__).parent / "released"
NAMES = [line.split() for line in (RELEASED / "names.txt").read_text("utf-8").splitlines()]
CELLS = {
    (name, version): cells
    for version, file in {"1.0.0": "notebooks.json", "1.1.0": "notebooks-1.1.0.json"}.items()
    for name, cells in json.loads((RELEASED / file).read_text("utf-8")).items()
}


@pytest.mark.parametrize("names", NAMES, ids=lambda names: names[0])
def test_every_module_has_its_names(names):
    module = import_module(f"tooling.{names[0]}")
    assert [name for name in names[1:] if not hasattr(module, name)] == []


@pytest.mark.parametrize(("old", "new"), tooling.MOVED.items())
def test_an_old_address_gives_the_very_same_module(old, new):
    assert import_module(old) is import_module(new)
    assert import_module(old).__spec__.name == new


def assigned(cell):
    exec(cell, {}, values := {})
    return values


@pytest.mark.parametrize(("name", "version"), CELLS)
def test_every_parameter_is_still_taken(name, version):
    cells = jupytext.read(project.BOOK / f"{name}.md").cells
    (current,) = (cell for cell in cells if "parameters" in cell.metadata.get("tags", []))
    assert assigned(CELLS[name, version][0]).keys() - assigned(current.source).keys() == set()


@pytest.mark.slow
def test_a_file_of_all_a_chapters_parameters_still_runs(tmp_path):
    values = assigned(CELLS["assortment", "1.0.0"][0]) | {"lam": 12.5, "output_dir": "mine"}
    file = tmp_path / "values.yml"
    file.write_text("".join(f"{name}: {value}\n" for name, value in values.items()))
    notebooks.run("assortment", tmp_path, notebooks.read_file(file))
    assert "λ = 12.5" in (tmp_path / "notebooks" / "assortment.ipynb").read_text("utf-8")
    assert (tmp_path / "mine" / "figure-3.2.csv").stat().st_size


@pytest.mark.slow
@pytest.mark.spread
@pytest.mark.parametrize(("name", "version"), CELLS)
def test_a_downloaded_notebook_still_runs(name, version, tmp_path, monkeypatch):
    notebook = jupytext.read(project.BOOK / "index.md")
    notebook.cells = jupytext.reads(
        "\n".join(f"# %%\n{c}\n" for c in CELLS[name, version]), "py"
    ).cells
    notebook.cells[0].metadata["tags"] = ["parameters"]
    jupytext.write(notebook, tmp_path / f"{name}.md", fmt="md:myst")
    monkeypatch.setattr(project, "BOOK", tmp_path)
    executed = notebooks.run(name, tmp_path)
    outputs = [output for cell in executed.cells for output in cell.outputs]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    assert list((tmp_path / "figures").glob("figure-*.csv"))
