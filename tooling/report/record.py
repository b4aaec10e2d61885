"""What a report is written from."""

from dataclasses import dataclass
from typing import Any

from tooling.publish.about import Book

HTML, TEX, BIB = "report.html", "report.tex", "report.bib"
MARK = "Written by a rerun"  # near the top of these, which tells them from a reader's own files


@dataclass(frozen=True)
class Chapter:
    name: str
    notebook: Any
    game: dict[str, str]  #: R, S, T, P, alpha, beta and gamma, as they are to be shown.
    values: dict[str, Any]  #: Its other parameters.
    files: dict[str, bytes]  #: Those of its figures and tables, by name: "figure-3.2.pdf".


@dataclass(frozen=True)
class Record:
    book: Book
    choice: str  #: A chapter's name, or "paper".
    chapters: list[Chapter]  #: Those that finished, in reading order.
    cautions: list[str]
    figures: str  #: The way from the report to the figures' folder, with forward slashes.
