"""What a reader needs to run a chapter without a checkout: the wheel, and one zip per chapter."""

import zipfile
from collections.abc import Mapping
from contextlib import chdir
from pathlib import Path
from typing import Any

import nbformat
from hatchling.build import build_wheel

import mls_lib
from tooling import project
from tooling.publish import launch

RUNNER = Path(__file__).with_name("run_chapter.py")
# Named outright in a chapter's requirements. What they need in turn is pinned by constraints.
DIRECT = ["numpy", "scipy", "matplotlib", "ipywidgets", "anywidget", "jupyterlab", "papermill"]
GUIDE = """\
{name}.ipynb is a chapter of an independent companion to arXiv:1910.06933.
Version {version}, commit {commit}.

With Python 3.11 to 3.14, in this folder:

    python run.py          opens it in JupyterLab
    python run.py --run    runs it, and writes executed.ipynb and figures/

Both install the book's own versions of every package into .venv here, the first time.
To change a parameter: python run.py --run -p lam 20
To use an environment of your own: pip install -r requirements.txt
"""


def _requirements(notebook: Any) -> str:
    library = f"./{launch.WHEEL}{launch.extra(notebook)}"
    return "\n".join(["--constraint constraints.txt", library, *project.pins(DIRECT), ""])


def _pack(name: str, notebook: Any, folder: Path) -> None:
    files: dict[str, str | bytes] = {
        "README.txt": GUIDE.format(name=name, version=mls_lib.__version__, commit=project.commit()),
        "run.py": RUNNER.read_text("utf-8").replace("CHAPTER.ipynb", f"{name}.ipynb"),
        "requirements.txt": _requirements(notebook),
        "constraints.txt": "\n".join([*project.pins(), ""]),
        f"{name}.ipynb": (folder / f"{name}.ipynb").read_bytes(),
        launch.WHEEL: (folder / launch.WHEEL).read_bytes(),
    }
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
        download = launch.portable(notebook, repository, revision, name)
        nbformat.write(download, folder / f"{name}.ipynb")
        _pack(name, notebook, folder)


def menu(name: str) -> list[dict[str, str]]:
    """A chapter's entries in the theme's download menu."""
    entries = [
        (".zip (ready to run)", "zip", "file-zipper", "The notebook with all that it needs to run"),
        (".ipynb", "ipynb", "code", "Download the notebook"),
    ]
    return [
        {
            "type": "link",
            "text": text,
            "icon": f"fas fa-{icon}",
            "url": f"../notebooks/{name}.{suffix}",
            "tooltip": tooltip,
        }
        for text, suffix, icon, tooltip in entries
    ]
