"""Stops the build when something that the site changes in other people's work is not as expected.

docs/site.md lists these patches. Without a check, an upgrade would undo one and nobody would know.
"""

import re
from pathlib import Path
from typing import TypeVar

from bs4 import Tag

Found = TypeVar("Found")

THEME_NAMES = re.compile(r"--pst-[\w-]+|\.(?:bd-|prev-next-)[\w-]+")


class PatchError(RuntimeError):
    """The target of a patch has changed."""


def expect(found: Found | None, what: str) -> Found:
    """What was found, which may be neither empty nor false."""
    if not found:
        raise PatchError(
            f"The site relies on {what}, which is gone: see the table of patches in docs/site.md"
        )
    return found


def targets(page: Tag, selector: str, beside: str = "") -> list[Tag]:
    """What the selector matches, as it must in every page, or in each that has a ``beside``."""
    if beside and not page.select_one(beside):
        return []
    return expect(page.select(selector), f"{selector} in its pages")


def theme_styles(static: Path) -> str:
    sheets = ("pydata-sphinx-theme.css", "sphinx-book-theme.css")
    return "".join((static / "styles" / name).read_text("utf-8") for name in sheets)


def check_styles(static: Path) -> None:
    """The theme must still have each of its classes and variables that book.css names."""
    styles = theme_styles(static)
    expect(".dark-light" in styles, "the theme's .dark-light, which spares an image its filter")
    known = set(THEME_NAMES.findall(styles))
    for name in sorted(set(THEME_NAMES.findall((static / "book.css").read_text("utf-8")))):
        expect(name in known, f"the theme's {name}")
