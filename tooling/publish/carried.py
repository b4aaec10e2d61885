"""What a zip carries of our tooling, so that it reruns chapters by the code of `make rerun`."""

import json
from dataclasses import asdict

import mls_lib
from tooling import project
from tooling.publish import citation, links, together, works
from tooling.publish.about import Book

# What run.py starts once it has installed the packages, and all of ours that this imports.
SOURCES = [
    "console.py",
    "project.py",
    "publish/about.py",
    "publish/links.py",
    "publish/together.py",
    "report/*.py",
    "report/template.*",
    "running/account.py",
    "running/downloaded.py",
    "running/environment.py",
    "running/execute.py",
    "running/folder.py",
    "running/giving.py",
    "running/in_place.py",
    "running/kernels.py",
    "running/rerun.py",
    "running/result.py",
    "running/used.py",
    "running/values.py",
]
ONE_CHAPTER = """\
    python run.py                          opens it in JupyterLab
    python run.py --run                    runs it
    python run.py --run R=3 S=0 T=5 P=1    runs it for a game of your own
    python run.py --run -p theta 1         is papermill's way to give a value
    python run.py --run parameters.yml     repeats the last run

Each run writes executed.ipynb, figures/, report.html, report.tex, report.bib and parameters.yml
here, in place of the last run's.
"""
ALL_CHAPTERS = """\
    python run.py --run your-game R=3 S=2 T=4 P=0    writes a report on a game of your own
    python run.py --run paper R=3 S=0 T=5 P=1        rebuilds the paper for your Prisoner's Dilemma
    python run.py --run assortment lam=20            reruns one chapter
    python run.py                                    opens the first page in JupyterLab
    python run.py your-game                          opens that chapter

Each run writes a new folder in reruns/, with report.html, report.tex, the figures, the notebooks,
and a parameters.yml that repeats the run when you give its path in place of the values.
"""


def book() -> Book:
    """The facts about this checkout that a report gives."""
    paper = works.paper()
    texts = {name: (project.BOOK / f"{name}.md").read_text("utf-8") for name in project.chapters()}
    return Book(
        title=works.book().title,
        version=mls_lib.__version__,
        commit=project.commit(),
        site=links.own_address(project.repository()),
        paper={"title": paper.title, "authors": paper.byline, "url": paper.url},
        bibtex=citation.entries(),
        equations=together.equations(texts),
    )


def files(chapters: list[str], paper: list[str]) -> dict[str, str | bytes]:
    """By their paths in the zip. ``paper`` names the chapters that "paper" stands for."""
    sources = (path for each in SOURCES for path in sorted(project.ROOT.glob(f"tooling/{each}")))
    return {
        "tooling/__init__.py": '"""What run.py needs of the book\'s tooling."""\n',
        "tooling/contents.json": json.dumps({"chapters": chapters, "paper": paper}),
        "tooling/about.json": json.dumps(asdict(book())),
        **{path.relative_to(project.ROOT).as_posix(): path.read_bytes() for path in sources},
    }
