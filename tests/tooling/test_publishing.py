"""Verification, launching and the archive."""

import csv
import shutil
import subprocess
import sys
import zipfile

import nbformat
import pytest
from driving import assert_matches_its_python, explorer, type_value
from IPython.core.inputtransformer2 import TransformerManager

from tooling import archive, project, verify
from tooling.publish import downloads, launch


@pytest.mark.parametrize(("change", "found"), [(1e-10, []), (1e-4, ["figure-3.2"])])
def test_verify_names_a_figure_in_which_one_point_moved(site, tmp_path, change, found):
    shutil.copytree(project.FIGURES, tmp_path, dirs_exist_ok=True)
    lines = list(csv.reader((tmp_path / "figure-3.2.csv").read_text("utf-8").splitlines()))
    lines[700][3] = float(lines[700][3]) + change
    with open(tmp_path / "figure-3.2.csv", "w", newline="") as file:
        csv.writer(file).writerows(lines)
    (tmp_path / "table-3.csv").unlink()
    assert verify.differing(tmp_path) == [*found, "table-3"]


@pytest.mark.parametrize("url", ["https://github.com/a/b", "https://github.com/a/b.git", "a/b"])
def test_the_repository_address_is_read_or_refused(monkeypatch, url):
    monkeypatch.setattr(project, "read_yaml", lambda _: {"repository": {"url": url}})
    if url == "a/b":
        with pytest.raises(ValueError, match=r"repository\.url"):
            project.repository()
    else:
        assert project.repository() == "a/b"


def test_with_a_repository_chapters_launch_and_colab_installs_the_library(site, monkeypatch):
    monkeypatch.setattr(project, "git", lambda *_: None)  # no tag, whatever this commit has
    (menu,) = launch.buttons("model", "a/b", "main")
    binder, colab = (button["url"] for button in menu["buttons"])
    assert binder.endswith("/gh/a/b/main?urlpath=lab%2Ftree%2Fbook%2Fmodel.md")
    assert (site / colab.partition("/a/b/blob/gh-pages/")[2]).is_file()
    notebook = launch.portable(nbformat.read(project.NOTEBOOKS / "model.ipynb", 4), "a/b", "main")
    first = next(cell.source for cell in notebook.cells if cell.cell_type == "code")
    script = "get_ipython = lambda: type('Shell', (), {'run_line_magic': print})\n"
    script += TransformerManager().transform_cell(first)
    for prelude, installs in (("", False), ("import sys; sys.modules['google.colab'] = 1\n", True)):
        output = subprocess.check_output([sys.executable, "-c", prelude + script], text=True)
        assert ("mls_lib[simulate] @ https://github.com/a/b/archive/main.zip" in output) == installs


def test_the_unzipped_archive_works_offline_and_without_git(site, visit, tmp_path):
    archive.write(tmp_path / "book.zip")
    assert (tmp_path / "book.zip").stat().st_size <= 60e6, "too large, even after make clean?"
    with zipfile.ZipFile(tmp_path / "book.zip") as packed:
        packed.extractall(tmp_path)
    root = tmp_path / archive.NAME
    for name in ("notebooks/model.ipynb", "figures/table-1.csv", "source/requirements.txt"):
        assert (root / name).stat().st_size
    assert "python notebooks/run.py --save-wheels" in (root / "README.txt").read_text("utf-8")
    # With these it is the zip of all the chapters, which other tests run with no index.
    with zipfile.ZipFile(site / "notebooks" / f"{downloads.ALL}.zip") as chapters:
        for entry in chapters.namelist():
            file = root / "notebooks" / entry.partition("/")[2]
            assert file.read_bytes() == chapters.read(entry)
    box = explorer(visit((root / "site/book/assortment.html").as_uri()))
    type_value(box, "λ", 20)
    assert assert_matches_its_python(box).mean_payoff() == pytest.approx(0.375)
    script = "from tooling import archive, project; print(project.commit(), len(archive.sources()))"
    output = subprocess.check_output([sys.executable, "-c", script], cwd=root / "source", text=True)
    assert output.split() == [project.commit(), str(len(archive.sources()))]
