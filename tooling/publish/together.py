"""Notebooks that lie in one folder and link to each other, as in the zip of all the chapters.

JupyterLab knows none of the site's anchors, but it follows ``model.ipynb#cell-id=ID``. So each
heading, numbered equation and erratum begins a cell, and a link names that cell. A cell's ID is
its first anchor, so that a rerun can turn such a link back into one to the site.
"""

import copy
import re
from collections.abc import Iterator, Mapping
from typing import Any

from nbformat import from_dict
from nbformat.v4 import new_markdown_cell, new_notebook

from tooling.publish import links

HEADING = re.compile(r"^#+ (.+)$", re.MULTILINE)
TAG = re.compile(r"\\tag\{(.+?)\}")
LABEL = re.compile(r"^\(([\w-]+)\)=\n", re.MULTILINE)  # MyST's, which JupyterLab would print
ELEMENT = re.compile(r'<\w+ id="([^"]+)"')
CELL_ID = re.compile(r"[\w-]{1,64}", re.ASCII)  # what the format allows
# JupyterLab asks for a kernel on opening a notebook that names none, even one without code.
KERNEL = {"name": "python3", "display_name": "Python 3 (ipykernel)", "language": "python"}


def of_text(markdown: str) -> Any:
    """A page without code, as a notebook."""
    return new_notebook(cells=[new_markdown_cell(markdown)], metadata={"kernelspec": KERNEL})


def _anchors(cell: Any) -> list[str]:
    """The site's anchors for what is in this cell."""
    if cell.cell_type == "code":
        notes = [output.get("metadata", {}).get("mls", {}) for output in cell.outputs]
        return [links.anchor(note["name"]) for note in notes if "name" in note]
    text = cell.source
    titles = (re.sub(r"[^\w -]", "", title) for title in HEADING.findall(text))
    equations = (f"eq {number}" for number in TAG.findall(text))
    return [*map(links.anchor, [*titles, *equations]), *LABEL.findall(text), *ELEMENT.findall(text)]


def _pieces(text: str) -> Iterator[str]:
    """The text, cut before each paragraph that is linked to. A fold or a listing stays whole."""
    piece: list[str] = []
    for paragraph in text.split("\n\n"):
        so_far = "\n\n".join(piece)
        is_open = so_far.count("<details") > so_far.count("</details>") or so_far.count("```") % 2
        is_target = HEADING.match(paragraph) or LABEL.match(paragraph) or TAG.search(paragraph)
        if piece and is_target and not is_open and not paragraph.startswith(" "):
            yield so_far
            piece = []
        piece.append(paragraph)
    yield "\n\n".join(piece)


def _link_equations(cell: Any) -> None:
    """Link the equations that captions and other computed text name, as the site does."""
    for output in cell.get("outputs", []):
        if "mls" in output.get("metadata", {}) and "text/markdown" in output.data:
            output.data["text/markdown"] = links.with_equations(output.data["text/markdown"])


def _cut(notebook: Any) -> Any:
    notebook = copy.deepcopy(notebook)
    cells: list[Any] = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cells += (from_dict({**cell, "source": piece}) for piece in _pieces(cell.source))
        else:
            cells.append(cell)
    taken: set[str] = set()
    for index, cell in enumerate(cells):
        free = (name for name in _anchors(cell) if CELL_ID.fullmatch(name) and name not in taken)
        cell.id = next(free, f"cell-{index}")
        taken.add(cell.id)
        _link_equations(cell)
    notebook.cells = cells
    return notebook


def equations(texts: Mapping[str, str]) -> dict[str, str]:
    """The page of each numbered equation in these texts, by its anchor."""
    numbers = ((number, page) for page, text in texts.items() for number in TAG.findall(text))
    return {links.anchor(f"eq {number}"): page for number, page in numbers}


def linked(
    notebooks: Mapping[str, Any], site: str, pages: Mapping[str, str] | None = None
) -> dict[str, Any]:
    """Copies that link to each other, and for any other page to ``site``, if there is one.

    ``pages`` gives the page of anchors, such as equations, that may be in none of these notebooks.
    """
    cut = {name: _cut(notebook) for name, notebook in notebooks.items()}
    places: dict[str, dict[str, str]] = {name: {} for name in cut}
    for name, notebook in cut.items():
        for cell in notebook.cells:
            for anchor in _anchors(cell):
                places[name].setdefault(anchor, f"{name}.ipynb#cell-id={cell.id}")
            if cell.cell_type == "markdown":
                cell.source = LABEL.sub("", cell.source)

    def address_from(origin: str) -> links.Address:
        def address(page: str, anchor: str) -> str:
            if not page:  # as on the site: this page's anchor, or else the book's
                found = (places[name].get(anchor) for name in [origin, *places])
                elsewhere = links.on_site(site, (pages or {}).get(anchor, ""), anchor)
                return next(filter(None, found), elsewhere)
            if page in places:
                return places[page].get(anchor, f"{page}.ipynb")
            return links.on_site(site, page, anchor)

        return address

    return {name: links.rewritten(notebook, address_from(name)) for name, notebook in cut.items()}
