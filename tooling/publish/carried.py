"""What a zip carries of our tooling, so that it reruns chapters by the code of `make rerun`."""

import json

from tooling import project

# What run.py starts once it has installed the packages, and all of ours that this imports.
MODULES = [
    "console",
    "project",
    "running/downloaded",
    "running/environment",
    "running/execute",
    "running/kernels",
    "running/rerun",
    "running/result",
    "running/values",
]
ONE_CHAPTER = """\
    python run.py                          opens it in JupyterLab
    python run.py --run                    runs it, and writes executed.ipynb and figures/
    python run.py --run R=3 S=0 T=5 P=1    does the same for a game of your own
    python run.py --run -p lam 20          is papermill's way to give a value
"""
ALL_CHAPTERS = """\
    python run.py                                opens the first page in JupyterLab
    python run.py assortment                     opens that chapter
    python run.py --run paper R=3 S=0 T=5 P=1    rebuilds the paper's figures for your game
    python run.py --run assortment lam=20        reruns one chapter

Each run writes its figures and notebooks into a new folder in reruns/.
"""


def files(chapters: list[str], paper: list[str]) -> dict[str, str | bytes]:
    """By their paths in the zip. ``paper`` names the chapters that "paper" stands for."""
    sources = [f"tooling/{module}.py" for module in MODULES]
    return {
        "tooling/__init__.py": '"""What run.py needs of the book\'s tooling."""\n',
        "tooling/contents.json": json.dumps({"chapters": chapters, "paper": paper}),
        **{source: (project.ROOT / source).read_bytes() for source in sources},
    }
