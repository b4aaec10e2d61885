import shutil
from pathlib import Path

import jupytext
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from tooling import project

# Each run of a toy chapter writes a number of its own, which tells a rerun from a reuse.
WRITES_A_TABLE = """
import os, uuid
import mls_lib
os.makedirs(output_dir, exist_ok=True)
with open(f"{output_dir}/table-NAME.csv", "w") as file:
    file.write(f"{mls_lib.ANSWER},{uuid.uuid4()}")
"""
# The real report needs the real library; test_report.py has it.
LISTS_THE_CHAPTERS = """
import pickle, sys
record = pickle.load(sys.stdin.buffer)
lines = [*(chapter.name for chapter in record.chapters), *record.cautions]
pickle.dump({"report.html": "\\n".join(["Written by a rerun", *lines]).encode()}, sys.stdout.buffer)
"""


class Toy:
    """A checkout with the real tooling, a library of one line and chapters of three cells."""

    def __init__(self, root: Path):
        self.root, self.build, self.names = root, root / "_build", []
        ignored = shutil.ignore_patterns("node_modules", "__pycache__")
        for package in ("tooling", "audit"):
            shutil.copytree(project.ROOT / package, root / package, ignore=ignored)
        shutil.copy(project.ROOT / "Makefile", root)
        shutil.copy(project.ROOT / "CITATION.cff", root)
        self.write("_config.yml", "repository: {url: ''}")
        self.write("mls_lib/__init__.py", "ANSWER = 1\n__version__ = '1'\n")
        self.write("tooling/report/__main__.py", LISTS_THE_CHAPTERS)
        # A run begins with matplotlib's search for fonts, which takes longer than a toy chapter.
        self.write("matplotlib/__init__.py", "")
        self.write("requirements.txt", "")
        self.write("pyproject.toml", "")
        self.chapter("one")
        self.chapter("two")

    def write(self, name, text):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text, "utf-8")

    def chapter(self, name, code="", parameters="", setup=""):
        cells = [
            new_code_cell(f'{parameters}\noutput_dir = ""', metadata={"tags": ["parameters"]}),
            new_code_cell(setup, metadata={"tags": ["setup"]}),
            new_code_cell(WRITES_A_TABLE.replace("NAME", name) + code),
        ]
        kernel = {"name": "python3", "language": "python", "display_name": "Python 3"}
        notebook = new_notebook(cells=cells, metadata={"kernelspec": kernel})
        self.write(f"book/{name}.md", jupytext.writes(notebook, "md:myst"))
        self.names = list(dict.fromkeys([*self.names, name]))
        files = ", ".join(f"{{file: book/{other}}}" for other in self.names[1:])
        self.write("_toc.yml", f"root: book/one\nparts: [{{chapters: [{files}]}}]")

    def tables(self):
        return {path.stem: path.read_text() for path in self.build.glob("figures/*")}


@pytest.fixture
def toy(tmp_path, monkeypatch):
    made = Toy(tmp_path / "a {toy} checkout")
    places = {
        "ROOT": "",
        "BOOK": "book",
        "BUILD": "_build",
        "SITE": "_build/html",
        "FIGURES": "_build/figures",
        "NOTEBOOKS": "_build/notebooks",
    }
    for name, place in places.items():
        monkeypatch.setattr(project, name, made.root / place)
    monkeypatch.delenv("CI", raising=False)
    return made
