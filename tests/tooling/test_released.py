"""What people wrote against a release, or downloaded from it, still works.

released/names.txt lists the modules that tooling has had, each with its public names, and
released/notebooks*.json the code cells of each release's downloads, the cell of parameters first.
None may be edited to pass a test.
"""

import json
from importlib import import_module
from pathlib import Path

import jupytext
import pytest
from cells import captured, code_cells, run, with_needs
from nbformat.v4 import new_code_cell

import tooling
from tooling import notebooks, project

RELEASED = Path(__file__).parent / "released"
NAMES = [line.split() for line in (RELEASED / "names.txt").read_text("utf-8").splitlines()]
FILES = {
    "1.0.0": "notebooks.json",
    "1.1.0": "notebooks-1.1.0.json",
    "1.2.0": "notebooks-1.2.0.json",
    "1.3.0": "notebooks-1.3.0.json",
}
CELLS = {
    (name, version): cells
    for version, file in FILES.items()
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
@pytest.mark.parametrize("version", FILES)
def test_a_download_still_runs_in_a_kernel_with_a_file_of_all_its_parameters(
    version, tmp_path, monkeypatch
):
    sources = CELLS["assortment", version]
    notebook = jupytext.read(project.BOOK / "index.md")
    notebook.cells = [new_code_cell(source) for source in sources]
    notebook.cells[0].metadata["tags"] = ["parameters"]
    jupytext.write(notebook, tmp_path / "old.md", fmt="md:myst")
    monkeypatch.setattr(project, "BOOK", tmp_path)
    values = assigned(sources[0]) | {"lam": 12.5, "output_dir": "mine"}
    file = tmp_path / "values.yml"
    file.write_text("".join(f"{name}: {value}\n" for name, value in values.items()))
    executed = notebooks.run("old", tmp_path, notebooks.read_file(file))
    outputs = [output for cell in executed.cells for output in cell.outputs]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    assert "λ = 12.5" in (tmp_path / "notebooks" / "old.ipynb").read_text("utf-8")
    assert (tmp_path / "mine" / "figure-3.2.csv").stat().st_size


@pytest.mark.slow
def test_an_old_file_of_all_a_chapters_parameters_still_runs_the_chapter(tmp_path):
    values = assigned(CELLS["assortment", "1.0.0"][0]) | {"lam": 12.5, "output_dir": tmp_path}
    file = tmp_path / "values.yml"
    file.write_text("".join(f"{name}: {value}\n" for name, value in values.items()))
    with captured() as shown:
        run([cell.source for cell in code_cells("assortment")], **notebooks.read_file(file))
    assert any("λ = 12.5" in caption for caption in shown.texts("title"))
    assert (tmp_path / "figure-3.2.csv").stat().st_size


@pytest.mark.slow
@pytest.mark.parametrize(("name", "version"), CELLS)
def test_a_downloaded_notebook_still_runs(name, version, tmp_path):
    cells = CELLS[name, version]
    later = {cell for each in FILES if each > version for cell in CELLS[name, each]}
    # A cell that a later release has too is run there, but each release draws its first figure.
    first_figure = next(i for i, cell in enumerate(cells) if "chapter.figure(" in cell)
    own = [i for i, cell in enumerate(cells) if i <= first_figure or cell not in later]
    with captured() as shown:
        # The build has drawn these explorers' stills.
        run(with_needs(cells, own), stills=False, output_dir=str(tmp_path))
    assert shown.complaints == []
    assert list(tmp_path.glob("figure-*.csv"))
