"""What a reader downloads from the site runs without a checkout, and later without a network."""

import io
import json
import os
import re
import shlex
import subprocess
import sys
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import urljoin
from urllib.request import ProxyHandler, build_opener

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_notebook

import mls_lib
from tooling import installer, notebooks, project, verify
from tooling.publish import downloads, launch

# This environment's interpreter, but none of its packages.
BARE = [os.path.realpath(sys.executable), "-S"]


def fetch(address):
    with build_opener(ProxyHandler({})).open(address) as answer:
        return answer.read()


def menu(site, name):
    """The addresses in a page's download menu."""
    markup = (site / "book" / f"{name}.html").read_text("utf-8")
    start = markup.index("dropdown-download-buttons")
    entries = BeautifulSoup(markup[start : markup.index("</ul>", start)], "html.parser")
    return [link["href"] for link in entries.select("a[href]")]


def unpack(site, name, folder):
    zipfile.ZipFile(site / "notebooks" / f"{name}.zip").extractall(folder)
    return folder / name


def start(folder, arguments, variables=None):
    # Modules are compiled as they are first used, which is far quicker than compiling them all.
    lazily = {"PIP_NO_COMPILE": "0", "PYTHONDONTWRITEBYTECODE": ""}
    variables = os.environ | lazily | (variables or {})
    command = [*BARE, "run.py", *shlex.split(arguments)]
    encoding = variables.get("PYTHONIOENCODING", "utf-8")
    return subprocess.run(
        command, cwd=folder, env=variables, capture_output=True, encoding=encoding
    )


@pytest.fixture(scope="module")
def closed_index():
    """Variables that send pip to an index with no packages, and the requests that it has had."""
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_error(404)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        variables = {
            "PIP_INDEX_URL": f"http://127.0.0.1:{server.server_port}/",
            "PIP_CONFIG_FILE": os.devnull,
            **dict.fromkeys(["PIP_EXTRA_INDEX_URL", "PIP_FIND_LINKS"], ""),
            "no_proxy": "127.0.0.1",
        }
        yield variables, requests
        server.shutdown()


@pytest.fixture(scope="module")
def installed(site, served, closed_index, tmp_path_factory):
    """The menu's first zip. Its wheels are saved, and it is moved and installed with no index."""
    home = tmp_path_factory.mktemp("zip")
    content = fetch(urljoin(f"{served}/book/model.html", menu(site, "model")[0]))
    zipfile.ZipFile(io.BytesIO(content)).extractall(home)
    saving = start(home / downloads.ALL, "--save-wheels")
    assert saving.returncode == 0, saving.stderr
    folder = (home / downloads.ALL).rename(home / "Łukasz's downloads #1")
    variables, requests = closed_index
    requests.clear()
    # Without --run it hands over to JupyterLab.
    personal = {"PYTHONPATH": str(project.ROOT), "PYTHONIOENCODING": "cp1252"}
    first = start(folder, "assortment --version", variables | personal)
    assert r"\u0141ukasz" in first.stdout
    assert (first.returncode, requests) == (0, []), first.stderr
    assert [f"jupyterlab=={first.stdout.split()[-1]}"] == project.pins(["jupyterlab"])
    return folder


@pytest.fixture
def alone(site, installed, tmp_path):
    """The zip of one chapter, which borrows that environment."""
    folder = unpack(site, "finite-populations", tmp_path)
    assert (folder / "requirements.txt").read_text() == (installed / "requirements.txt").read_text()
    (folder / ".venv").symlink_to(installed / ".venv")
    return folder


def test_a_chapters_zip_gives_the_books_numbers_from_saved_wheels(alone):
    done = start(alone, "--run --log-level ERROR -p lam 10", {"PYTHONPATH": str(project.ROOT)})
    assert done.returncode == 0, done.stderr
    assert "Installing" not in done.stdout and (alone / "executed.ipynb").exists()
    found = verify.fingerprints(alone / "figures")
    assert len(found) >= 3 and not set(found) & set(verify.differing(alone / "figures"))


def test_the_zips_library_is_its_own(installed):
    script = "import importlib.util as util; print(util.find_spec('mls_lib').origin)"
    python = installed / ".venv/bin/python"
    assert subprocess.check_output([python, "-I", "-c", script], text=True).startswith(
        str(installed)
    )


def test_the_zip_of_all_the_chapters_reruns_the_paper_for_a_readers_game(installed):
    contents = installed / "tooling" / "contents.json"
    listed = json.loads(contents.read_text())
    assert listed == {"chapters": project.chapters(), "paper": notebooks.paper_chapters()}
    # Two chapters show the sharing as well as six.
    contents.write_text(json.dumps(listed | {"paper": ["introduction", "assortment"]}))
    done = start(installed, "--run paper gamma=2.5 -p lam 20 'r_values=[0,' 0.25]")
    folder = installed / "reruns" / "paper-1"
    assert f"and {folder / 'figures'}\n" in done.stdout, done.stderr
    assert done.stdout.endswith(f"Report: {folder / 'report.html'}\n")
    for name in ("introduction", "assortment"):
        text = (folder / "notebooks" / f"{name}.ipynb").read_text("utf-8")
        assert "γ = 2.5" in text and "λ = 20" in text
    assert "r = 0.25" in (folder / "figures" / "figure-3.2.csv").read_text("utf-8")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("which", "arguments", "sentence"),
    [
        ("installed", "--run model lam=-1", "lam must be .*-1"),
        ("installed", "--run modle", "The chapter must be one of paper, index, .* got 'modle'"),
        ("installed", "paper lam=2", "Values and 'paper' go with --run"),
        ("alone", "--run -p lam -1", "lam must be .*-1"),
        ("alone", "--run -p lamb 2", r"lamb is not a parameter .* Did you mean lam\?"),
    ],
)
def test_a_bad_value_gets_one_line_and_leaves_nothing(which, arguments, sentence, request):
    folder = request.getfixturevalue(which)
    before = {*folder.glob("*"), *folder.glob("reruns/*")}
    done = start(folder, arguments)
    (line,) = done.stderr.splitlines()
    assert done.returncode and re.match(sentence, line)
    assert {*folder.glob("*"), *folder.glob("reruns/*")} == before


def test_without_fitting_wheels_or_an_index_pips_own_reason_is_given(site, closed_index, tmp_path):
    folder = unpack(site, "model", tmp_path)
    (folder / "wheels" / "python3.9-other").mkdir(parents=True)
    variables, requests = closed_index
    done = start(folder, "--run", variables | {"CI": ""})
    assert installer.FALLING_BACK in done.stdout
    assert requests and "The saved wheels are for python3.9-other" in done.stdout
    *reason, last = done.stderr.splitlines()
    assert any(line.startswith("ERROR") for line in reason)
    assert last == "The packages were not installed: pip gives its reason above."


def test_saved_wheels_never_fall_back(site, installed, closed_index, tmp_path):
    folder = unpack(site, "model", tmp_path)
    (own,) = (installed / "wheels").iterdir()
    (folder / "wheels" / own.name).mkdir(parents=True)
    variables, requests = closed_index
    requests.clear()
    done = start(folder, "--run", variables | {"CI": ""})
    assert done.stderr.endswith(f"{installer.NOT_INSTALLED}\n") and not requests
    assert installer.FALLING_BACK not in done.stdout


@pytest.mark.parametrize("name", project.chapters())
def test_each_zip_holds_its_notebook_the_wheel_and_the_pins(site, name, tmp_path):
    assert menu(site, name)[:2] == [f"../notebooks/{each}.zip" for each in (downloads.ALL, name)]
    folder = unpack(site, name, tmp_path)
    for file in (f"{name}.ipynb", launch.WHEEL):
        assert (folder / file).read_bytes() == (site / "notebooks" / file).read_bytes()
    assert f"../notebooks/{launch.WHEEL}" in menu(site, name)
    ranges = (folder / "ranges.txt").read_text()
    assert ("numba" in ranges) == ("[simulate]" in (folder / "requirements.txt").read_text())
    assert json.loads((folder / "tooling" / "contents.json").read_text())["chapters"] == [name]
    assert set(project.pins(["numpy"])) < set((folder / "requirements.txt").read_text().split("\n"))
    assert "python run.py --save-wheels" in (folder / "README.txt").read_text("utf-8")


@pytest.mark.parametrize("name", sorted(set(project.pages()) - set(project.chapters())))
def test_a_page_of_text_offers_its_real_markdown_or_none(site, name):
    first, *others = menu(site, name)
    assert first == f"../notebooks/{downloads.ALL}.zip"
    assert others == ([] if name in ("api", "references") else [f"../_sources/book/{name}.md"])
    markers = re.findall(
        "generated: (\\w+)", (site / f"_sources/book/{name}.md").read_text("utf-8")
    )
    assert set(markers) <= {"edition"}  # which only an edition has, and only on its pages


def test_the_wheel_is_this_checkouts_library(site):
    with zipfile.ZipFile(site / "notebooks" / launch.WHEEL) as wheel:
        packed = {name: wheel.read(name) for name in wheel.namelist() if "dist-info" not in name}
    files = (path for path in (project.ROOT / "mls_lib").rglob("*") if path.is_file())
    sources = [path for path in files if path.suffix in (".py", ".js", ".css", ".typed", ".json")]
    assert packed == {p.relative_to(project.ROOT).as_posix(): p.read_bytes() for p in sources}


def first_cell(code, repository):
    notebook = new_notebook(cells=[new_code_cell(code, metadata={"tags": []})])
    notebook.metadata = {"kernelspec": {}, "language_info": {}}
    return launch.portable(notebook, repository, "main", "model").cells[1]


def complaint(cell, version, folder):
    """What the cell raises where there is no package but this version of mls_lib, if any."""
    if version:
        (folder / "mls_lib.py").write_text(f"__version__ = {version!r}")
    source = cell.source.replace("    %pip", "    pass  #")
    # It is caught, since a traceback would add Python's own hint about -S.
    script = f"try: exec({source!r})\nexcept ModuleNotFoundError as error: print(error, end='')"
    return subprocess.check_output([sys.executable, "-S", "-c", script], cwd=folder, text=True)


@pytest.mark.parametrize("repository", ["", "a/b"])
@pytest.mark.parametrize(("code", "extra"), [("", ""), ("mls.simulate(game)", "[simulate]")])
@pytest.mark.parametrize("version", [None, "1.0.0", "1.9.9"])
def test_a_lone_notebook_stops_in_its_first_cell_and_says_what_to_type(
    version, code, extra, repository, tmp_path, monkeypatch
):
    monkeypatch.setattr(mls_lib, "__version__", "1.10.0")
    sentence = complaint(first_cell(code, repository), version, tmp_path)
    assert sentence.startswith(f"This notebook needs mls_lib{extra} 1.10.0 or later: ")
    wanted = f'"mls_lib{extra} @ https://' if repository else f'"./{launch.WHEEL}{extra}"'
    assert f"pip install {wanted}" in sentence and ". " not in sentence


@pytest.mark.parametrize("version", [mls_lib.__version__, "100.0.0"])
def test_with_the_library_the_first_cell_is_collapsed_and_stops_only_what_simulates(
    version, tmp_path
):
    cell = first_cell("", "")
    assert cell.metadata.jupyter.source_hidden and complaint(cell, version, tmp_path) == ""
    assert "needs Numba" in complaint(first_cell("mls.simulate(game)", ""), version, tmp_path)
