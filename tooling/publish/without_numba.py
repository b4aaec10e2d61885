"""Where Numba could not be installed, the chapters that simulate are left out, and say so."""

from importlib.util import find_spec
from typing import Any

from nbformat.v4 import new_markdown_cell

from tooling.publish import launch

NOTE = (
    "> **Not run.** This chapter simulates, which needs Numba, and the Python that built this copy "
    "of the book has none. So its figures and numbers are missing here."
)


def can_run(chapter: Any) -> bool:
    return bool(find_spec("numba") or not launch.extra(chapter))


def noted(chapter: Any) -> Any:
    """A chapter that was not run, made ready to stand in the book as text and code."""
    title, _, rest = chapter.cells[0].source.partition("\n")
    chapter.cells[0] = new_markdown_cell(f"{title}\n\n{NOTE}\n{rest}")
    for index, cell in enumerate(chapter.cells):
        cell.id = f"cell-{index}"  # in place of a random one, which would make each build differ
        cell.metadata.setdefault("tags", [])
    chapter.metadata["language_info"] = {"name": "python", "pygments_lexer": "ipython3"}
    return chapter
