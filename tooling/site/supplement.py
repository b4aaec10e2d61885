"""The generated parts of the supplement: the index of outputs, provenance and citations."""

import hashlib
import html
import platform
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

import mls_lib
from mls_lib.notebook.export import stem
from tooling import project
from tooling.publish import works
from tooling.publish.citation import bibtex as bibtex
from tooling.site.render import anchor, caption_text, captioned, downloads

# A plain build leaves this comment in its pages, and so shows no link to files that it lacks.
EDITION_PLACE = "<!-- generated: edition -->"
PACKAGES = [
    "numpy",
    "scipy",
    "matplotlib",
    "numba",
    "sympy",
    "ipywidgets",
    "anywidget",
    "jupytext",
    "papermill",
    "jupyter-book",
]


def _entry(item: dict[str, Any]) -> str:
    name = item["name"]
    if "panels" in item:
        picture = f'<img src="../figures/{stem(name)}.svg" alt="{html.escape(item["title"])}">'
    else:
        table = item["data"]["text/markdown"]
        picture = f'<div class="mls-thumbnail" aria-hidden="true" inert>\n\n{table}\n\n</div>'
    settings = ", ".join(f"{key}={value}" for key, value in item["parameters"].items())
    return (
        f'<div class="mls-output">{picture}<div>\n\n'
        f"{caption_text(item)}\n\n"
        f"[The cell that makes it](#cell-{anchor(name)}) · {downloads(name)}\n\n"
        f"<details><summary>The chapter's parameters</summary><code>{settings}</code></details>\n"
        "</div></div>\n"
    )


def outputs(executed: dict[str, Any]) -> str:
    items = [item for notebook in executed.values() for item in captioned(notebook)]
    sections: dict[str, list[str]] = {"From the paper": [], "Added by this book": []}
    for item in items:
        number = item["name"].split()[1]
        has_letter = any(character.isalpha() for character in number)
        sections["Added by this book" if has_letter else "From the paper"].append(_entry(item))
    return "\n".join(f"## {title}\n\n" + "\n".join(rows) for title, rows in sections.items())


def provenance() -> dict[str, Any]:
    packages = {"python": platform.python_version()}
    for name in PACKAGES:  # Numba may be missing
        packages[name] = next((found.version for found in distributions(name=name)), "none")
    facts = {"version": mls_lib.__version__, "commit": project.commit(), "packages": packages}
    return facts | ({"doi": doi} if (doi := works.book().doi) else {})


def build_table() -> str:
    facts = provenance()
    rows = "\n".join(f"| {name} | {number} |" for name, number in facts["packages"].items())
    return (
        f"This is version {facts['version']}, built from commit `{facts['commit']}`.\n\n"
        f"| Package | Version |\n|---|---|\n{rows}"
    )


def licences() -> str:
    """What the site serves that is not its own."""
    works = [
        ("MathJax's styles and fonts", "mathjax/LICENSE", "Apache 2.0"),
        ("Jupyter widgets", "ipywidgets.LICENSE", "BSD 3-Clause"),
        ("The libraries that the widgets use", "widgets.LICENSE", "their notices"),
        ("anywidget", "anywidget.LICENSE", "MIT"),
        ("MiniSearch", "minisearch.LICENSE", "MIT"),
        ("Icons from Font Awesome", "icons.LICENSE", "SIL OFL 1.1"),
    ]
    rows = (
        f'| {work} | <a href="../_static/vendor/{file}">{licence}</a> |'
        for work, file, licence in works
    )
    return "\n".join(["| Work | Licence |", "|---|---|", *rows])


def manifest(site: Path) -> dict[str, Any]:
    files = sorted((site / "figures").iterdir())
    sums = {f"figures/{f.name}": hashlib.sha256(f.read_bytes()).hexdigest() for f in files}
    return provenance() | {"sha256": sums}
