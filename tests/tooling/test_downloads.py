"""A chapter that was downloaded from the site runs without a checkout."""

import io
import os
import subprocess
import sys
import zipfile
from urllib.parse import urljoin
from urllib.request import ProxyHandler, build_opener

import nbformat
import pytest
from bs4 import BeautifulSoup

from tooling import project, verify
from tooling.publish import launch


def fetch(address):
    with build_opener(ProxyHandler({})).open(address) as answer:
        return answer.read()


def unpack(served, name, folder):
    """As a reader would: by the link in the chapter's menu."""
    address = f"{served}/book/{name}.html"
    (link,) = BeautifulSoup(fetch(address), "html.parser").select('.dropdown-menu a[href$=".zip"]')
    zipfile.ZipFile(io.BytesIO(fetch(urljoin(address, link["href"])))).extractall(folder)
    return folder / name


@pytest.mark.spread
def test_one_command_runs_a_download_in_a_new_environment_and_gives_the_books_numbers(
    served, tmp_path
):
    folder = unpack(served, "finite-populations", tmp_path / "a reader's downloads")
    # This environment's interpreter, but none of its packages. Compiling them would only take time.
    bare = [os.path.realpath(sys.executable), "-I", "run.py"]
    variables = os.environ | {"PIP_NO_COMPILE": "0", "PYTHONPATH": str(project.ROOT)}
    subprocess.run([*bare, "--run"], cwd=folder, env=variables, check=True)
    found = verify.fingerprints(folder / "figures")
    assert len(found) >= 3 and not set(found) & set(verify.differing(folder / "figures"))

    script = "import mls_lib; print(mls_lib.__file__)"
    library = subprocess.check_output([folder / ".venv/bin/python", "-I", "-c", script], text=True)
    assert library.startswith(str(folder))
    # Without --run it hands over to JupyterLab, and installs nothing a second time.
    answer = subprocess.check_output([*bare, "--version"], cwd=folder, text=True)
    assert [f"jupyterlab=={answer.strip()}"] == project.pins(["jupyterlab"])


@pytest.mark.parametrize("name", project.chapters())
def test_each_zip_holds_its_notebook_the_wheel_and_the_pins(site, served, name, tmp_path):
    folder = unpack(served, name, tmp_path)
    for file in (f"{name}.ipynb", launch.WHEEL):
        assert (folder / file).read_bytes() == (site / "notebooks" / file).read_bytes()
    assert f'main("{name}.ipynb")' in (folder / "run.py").read_text("utf-8")
    assert set(project.pins(["numpy"])) < set((folder / "requirements.txt").read_text().split("\n"))


def test_the_wheel_is_this_checkouts_library(site):
    with zipfile.ZipFile(site / "notebooks" / launch.WHEEL) as wheel:
        packed = {name: wheel.read(name) for name in wheel.namelist() if "dist-info" not in name}
    files = (path for path in (project.ROOT / "mls_lib").rglob("*") if path.is_file())
    sources = [path for path in files if path.suffix in (".py", ".js", ".css", ".typed", ".json")]
    assert packed == {p.relative_to(project.ROOT).as_posix(): p.read_bytes() for p in sources}


@pytest.mark.parametrize("repository", ["", "a/b"])
@pytest.mark.parametrize(
    ("name", "installed", "extra"),
    [
        ("model", [], ""),
        ("model", ["mls_lib/__init__.py"], ""),  # an earlier release
        ("finite-populations", ["mls_lib/__init__.py", "mls_lib/paper.py"], "[simulate]"),
    ],
)
def test_a_lone_notebook_stops_in_its_first_cell_and_says_what_to_type(
    site, name, installed, extra, repository, tmp_path
):
    (tmp_path / "mls_lib").mkdir()
    for file in installed:
        (tmp_path / file).touch()
    executed = nbformat.read(project.NOTEBOOKS / f"{name}.ipynb", 4)
    cells = launch.portable(executed, repository, "main", name).cells
    first = next(cell.source for cell in cells if cell.cell_type == "code")
    command = [sys.executable, "-S", "-c", first.replace("    %pip", "    pass  #")]
    done = subprocess.run(command, cwd=tmp_path, env={}, capture_output=True, text=True)
    sentence = done.stderr.splitlines()[-1]
    assert sentence.startswith("ModuleNotFoundError: This notebook needs") and ". " not in sentence
    wanted = f'"mls_lib{extra} @ https://' if repository else f'"./{launch.WHEEL}{extra}"'
    assert f"pip install {wanted}" in sentence
