"""Without Numba the book is still built and verified, but for what simulates."""

import shutil
import sys

import pytest

from tooling import notebooks, project, verify
from tooling.publish import launch, without_numba
from tooling.running import execute
from tooling.site import render


@pytest.fixture(autouse=True)
def no_numba(monkeypatch):
    monkeypatch.setitem(sys.modules, "numba", None)


def test_the_papers_chapters_can_all_run():
    assert all(without_numba.can_run(execute.read(name)) for name in notebooks.paper_chapters())


@pytest.mark.parametrize("run", [notebooks.run_changed, notebooks.run_all])
def test_a_chapter_that_simulates_becomes_a_page_that_says_so(run, monkeypatch, tmp_path, capsys):
    name = "finite-populations"
    monkeypatch.setattr(notebooks, "chapters", lambda: [name])
    chapter = run(tmp_path)[name]
    assert "needs Numba" in capsys.readouterr().out
    assert "needs Numba" in render.page(name, chapter, tmp_path).cells[0].source
    assert len(launch.portable(chapter, "", "main", name).cells) == len(chapter.cells) + 1


def test_verify_checks_the_other_chapters_and_names_the_one_left_out(site, monkeypatch, capsys):
    def as_built(names, folder):
        assert set(project.chapters()) - set(names) == {"finite-populations"}
        shutil.copytree(project.FIGURES, folder / "figures", ignore=shutil.ignore_patterns("*-B.*"))
        return []

    monkeypatch.setattr(execute, "chapters", as_built)
    monkeypatch.setattr(sys, "argv", ["verify"])
    verify.main()
    assert capsys.readouterr().out.startswith("Reproduced but for finite-populations, which needs")
    monkeypatch.setattr(sys, "argv", ["verify", "--update"])
    with pytest.raises(SystemExit, match="must cover every chapter"):
        verify.main()
