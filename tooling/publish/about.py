"""The facts about the book that a rerun needs, and that a zip cannot find out for itself."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Book:
    title: str
    version: str
    commit: str
    site: str  #: Its address, or "" while the book has none.
    paper: dict[str, str]  #: Its title, authors and url.
    bibtex: list[str]
    equations: dict[str, str]  #: The page of each equation's anchor.
