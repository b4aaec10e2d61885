"""What a part of a page says, as plain text."""

from collections.abc import Iterator

from bs4 import NavigableString, Tag

SILENT_TAGS = {"script", "style"}
SILENT_CLASSES = {"headerlink", "mls-downloads", "mls-spoken", "mls-thumbnail", "label"}
BLOCKS = {"p", "div", "li", "td", "th", "dt", "dd", "pre", "br", "summary"}


def _pieces(element: Tag, without: frozenset[int]) -> Iterator[str]:
    for child in element.children:
        if type(child) is NavigableString:  # its subclasses are comments and declarations
            yield child
        elif isinstance(child, Tag) and child.name not in SILENT_TAGS and id(child) not in without:
            if SILENT_CLASSES.isdisjoint(child.get_attribute_list("class")):
                yield from _pieces(child, without)
            if child.name in BLOCKS:
                yield " "


def words(element: Tag, without: str = "") -> str:
    """The element's text, less its controls and whatever the selector ``without`` matches."""
    left_out = frozenset(map(id, element.select(without))) if without else frozenset()
    return " ".join("".join(_pieces(element, left_out)).split())
