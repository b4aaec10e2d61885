"""Prepares the tables that are too wide for a phone, where book.css sets each row as a block."""

from bs4 import BeautifulSoup, Tag

from tooling.site.text import words

LONGEST_NARROW_CELL = 40  # characters
LONGEST_SHARED_LINE = 28  # a column with longer cells takes a line of its own


def _kind(table: Tag) -> str:
    """A phone has no room for sentences in a third of its width, nor for a numbered table."""
    if table.find_parent(class_="mls-figure"):
        return "mls-numbered"
    if max(len(words(cell)) for cell in table.select("td")) > LONGEST_NARROW_CELL:
        return "mls-wordy"
    return ""


def label_cells(page: BeautifulSoup) -> None:
    """A cell that has left its column must carry that column's heading with it."""
    for table in page.select("table.table:has(td:nth-child(3))"):
        if table.find_parent(class_="mls-thumbnail") or not (kind := _kind(table)):
            continue
        table["class"] = " ".join([*table.get_attribute_list("class"), "mls-stacked", kind])
        for column, heading in enumerate(table.select("thead tr > *"), start=1):
            cells = [cell for cell in table.select(f"td:nth-child({column})") if words(cell)]
            is_long = any(len(words(cell)) > LONGEST_SHARED_LINE for cell in cells)
            for cell in cells:
                cell["data-label"] = words(heading)
                if is_long:
                    cell["data-long"] = ""
