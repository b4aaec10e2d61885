"""After Run All, any cell can be run again: it shows the same, and writes the same files.

Each chapter runs once from the top, and then cell by cell from the bottom. So a cell that is run
again finds every name as a later cell has left it.
"""

import json
import re

import jupytext
import pytest
from nbformat.v4 import new_code_cell

from tooling import notebooks, project
from tooling.publish import launch

# A cell that names the files written since the last such cell, and takes them away.
COLLECT = """\
def _collect():
    import hashlib, json, pathlib, sys
    files = {}
    for path in pathlib.Path("figures").glob("*"):
        files[path.name] = hashlib.sha256(path.read_bytes()).hexdigest()
        path.unlink()
    print(json.dumps([files, "numba" in sys.modules]))
_collect()"""


def shown(cell):
    """What a reader sees. Each run gives a widget a new identity, and a result a new number."""
    printed = "".join(output.get("text", "") for output in cell.outputs)
    bundles = [dict(output.data) for output in cell.outputs if "data" in output]
    for bundle in bundles:
        bundle.pop(launch.WIDGET, None)
    return printed, re.sub(r"0x[0-9a-f]{6,}", "", json.dumps(bundles, ensure_ascii=False))


@pytest.mark.spread
@pytest.mark.parametrize("name", project.chapters())
def test_running_any_cell_again_gives_the_same_output_and_files(site, name, tmp_path, monkeypatch):
    notebook = jupytext.read(project.BOOK / f"{name}.md")
    extra = launch.extra(notebook)
    parameters, *cells = (cell for cell in notebook.cells if cell.cell_type == "code")
    sources = [cell.source for cell in cells]
    order = [text for source in [*sources, *reversed(sources)] for text in (source, COLLECT)]
    notebook.cells = [parameters, *map(new_code_cell, order)]
    jupytext.write(notebook, tmp_path / f"{name}.md", fmt="md:myst")
    monkeypatch.setattr(project, "BOOK", tmp_path)

    executed = notebooks.run(name, tmp_path).cells[-len(order) :]
    reports = [json.loads(cell.outputs[0].text) for cell in executed[1::2]]
    runs = [(shown(cell), files) for cell, (files, _) in zip(executed[::2], reports, strict=True)]
    first, again = runs[: len(sources)], runs[len(sources) :][::-1]
    assert [source for source, a, b in zip(sources, first, again, strict=True) if a != b] == []

    # And they are the build's files, byte for byte.
    written = {f"figures/{file}": digest for _, files in first for file, digest in files.items()}
    manifest = json.loads((site / "manifest.json").read_bytes())
    assert written and written.items() <= manifest["sha256"].items()
    assert reports[-1][1] == bool(extra), "a download asks for the extra only if it needs it"
