"""What a reader needs without a checkout: the wheel, a zip of all the chapters, and one of each."""

import zipfile
from collections.abc import Mapping
from contextlib import chdir
from pathlib import Path
from typing import Any

import nbformat
from hatchling.build import build_wheel

import mls_lib
from tooling import install, installer, project
from tooling.publish import carried, launch, links, run_chapter, together

ALL = "all-chapters"
RUNNER = Path(run_chapter.__file__)
# Named outright in a chapter's requirements. What they need in turn is pinned by constraints.
DIRECT = ["numpy", "scipy", "matplotlib", "ipywidgets", "anywidget", "jupyterlab", "papermill"]
DIRECT += ["mistune"]  # for a rerun's report
GUIDE = """\
{what} of an independent companion to arXiv:1910.06933.
Version {version}, commit {commit}.

With Python {oldest} or later, type one of these in this folder. On macOS, type python3 for python;
on Windows, type py.

{commands}
A cell at the top of each chapter lists its parameters. On the command line, put quotes around a
list, as in "r_values=[0, 0.3]".

The first start installs the book's own versions of every package into .venv here. If that fails,
as it may on a Python after {newest}, run.py says so and installs the newest releases that fit
ranges.txt. Each of the paper's figures is still checked as it is drawn. To go back, delete .venv
and start again with an older Python. To use an environment of your own instead:

    pip install -r requirements.txt

The packages are not in this zip, so that first start needs a package index. To keep this folder
working without one, type this once, while you have the network:

    python run.py --save-wheels

It saves every package into wheels/, and run.py then installs from there alone. The wheels fit
the version of Python and the kind of machine that saved them, so keep that Python's installer
too. You need not keep .venv.
"""

Files = dict[str, str | bytes]


def _guide(what: str, commands: str) -> str:
    oldest, newest = installer.PINNED_FOR[0], installer.PINNED_FOR[-1]
    build = {"version": mls_lib.__version__, "commit": project.commit()}
    return GUIDE.format(what=what, commands=commands, oldest=oldest, newest=newest, **build)


def _to_run(chapters: Mapping[str, Any], paper: list[str], folder: Path) -> Files:
    """What every zip has beside its notebooks."""
    library, extra = f"./{launch.WHEEL}", max(map(launch.extra, chapters.values()))
    requirements = ["--constraint constraints.txt", library + extra, *project.pins(DIRECT), ""]
    # The extra is spelt out, so that the installer can leave Numba out of it.
    ranges = [library, *DIRECT, *(install.ranges("simulate") if extra else []), ""]
    return {
        "run.py": RUNNER.read_bytes(),
        "requirements.txt": "\n".join(requirements),
        "constraints.txt": "\n".join([*project.pins(), ""]),
        "ranges.txt": "\n".join(ranges),
        "tooling/installer.py": Path(installer.__file__).read_bytes(),
        launch.WHEEL: (folder / launch.WHEEL).read_bytes(),
        **carried.files(list(chapters), paper),
    }


def _pack(name: str, files: Files, folder: Path) -> None:
    with zipfile.ZipFile(folder / f"{name}.zip", "w") as packed:
        for file, content in files.items():
            entry = zipfile.ZipInfo(f"{name}/{file}")  # undated, so that builds are identical
            entry.external_attr = 0o100644 << 16
            packed.writestr(entry, content, zipfile.ZIP_DEFLATED)


def write(folder: Path, executed: Mapping[str, Any], repository: str, revision: str) -> None:
    """The wheel of this checkout, and each chapter as a notebook and as a zip."""
    with chdir(project.ROOT):
        build_wheel(str(folder))
    for name, notebook in executed.items():
        file = folder / f"{name}.ipynb"
        nbformat.write(launch.portable(notebook, repository, revision, name), file)
        guide = _guide(f"{file.name} is a chapter", carried.ONE_CHAPTER)
        own: Files = {"README.txt": guide, file.name: file.read_bytes()}
        _pack(name, own | _to_run({name: notebook}, [], folder), folder)


def write_all(
    folder: Path,
    executed: Mapping[str, Any],
    texts: Mapping[str, str],
    paper: list[str],
    repository: str,
    revision: str,
) -> None:
    """After ``write``: the zip of all the chapters, with the pages of Markdown in ``texts``."""
    pages = {name: launch.cleaned(executed[name], repository, revision, ALL) for name in executed}
    pages |= {name: together.of_text(text) for name, text in texts.items()}
    guide = _guide("These notebooks are the chapters", carried.ALL_CHAPTERS)
    files: Files = {"README.txt": guide}
    for name, notebook in together.linked(pages, links.own_address(repository)).items():
        files[f"{name}.ipynb"] = nbformat.writes(notebook) + "\n"
    _pack(ALL, files | _to_run(executed, paper, folder), folder)


def menu(name: str | None) -> list[dict[str, str]]:
    """Our entries in the theme's download menu: for a chapter, or with None for another page."""
    entries = [("All chapters (.zip)", f"{ALL}.zip", "file-zipper", "Every chapter, ready to run")]
    if name:
        entries += [
            ("This chapter (.zip)", f"{name}.zip", "file-zipper", "This chapter, ready to run"),
            (".ipynb", f"{name}.ipynb", "code", "Download the notebook"),
            ("mls_lib (.whl)", launch.WHEEL, "box", "The library, which a lone notebook needs"),
        ]
    return [
        {
            "type": "link",
            "text": text,
            "icon": f"fas fa-{icon}",
            "url": f"../notebooks/{file}",
            "tooltip": tooltip,
        }
        for text, file, icon, tooltip in entries
    ]
