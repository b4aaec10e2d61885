"""A build that cannot go on says why in a sentence, and two builds take turns."""

import subprocess
import sys

import pytest

from tooling import book, lock, project


def test_a_second_build_waits_for_the_first(toy, monkeypatch):
    script = "from tooling import book; book._jupyter_book = lambda: print('built'); book.build()"
    with lock.held(toy.build):
        monkeypatch.setenv(lock.HOLDER, "")  # not one of the holder's own programs
        second = subprocess.Popen(
            [sys.executable, "-c", script],
            cwd=toy.root,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        assert "Another build is using" in second.stderr.readline()
        assert second.poll() is None
    assert second.communicate() == ("built\n", "")


def test_a_build_that_was_killed_leaves_no_lock(tmp_path, capsys):
    script = "import os, pathlib; from tooling import lock\n"
    script += f"with lock.held(pathlib.Path({str(tmp_path)!r})): os._exit(9)"
    assert subprocess.call([sys.executable, "-c", script], cwd=project.ROOT) == 9
    with lock.held(tmp_path), lock.held(tmp_path):
        assert capsys.readouterr().err == ""


@pytest.mark.slow
def test_another_builder_points_to_make_pdf(tmp_path):
    options = ["build", ".", "--builder", "latex", "--quiet", "--path-output", tmp_path]
    command = [sys.executable, "-c", book.JUPYTER_BOOK, *options]
    done = subprocess.run(command, cwd=project.ROOT, capture_output=True, text=True)
    assert done.returncode and "make pdf" in done.stderr.splitlines()[-1]
    assert "Traceback" not in done.stdout + done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("command", ["pdf", "edition"])
def test_printing_without_its_packages_says_what_to_type(command):
    script = "import runpy, sys; sys.modules['playwright'] = None\n"
    script += f"runpy.run_module('tooling.{command}', run_name='__main__')"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stderr == "The PDF needs more packages: pip install -r tests/requirements.txt\n"
