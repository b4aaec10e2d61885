"""The records of the errata page."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Erratum:
    """A full entry, in Markdown.

    The page adds the printed and corrected forms of the equations that name its label.
    `source` says which facts are not machine-checked, and where they come from.
    """

    label: str
    title: str
    effect: str
    printed: str = ""
    correction: str = ""
    example: str = ""
    source: str = ""


@dataclass(frozen=True)
class Slip:
    """A typographical slip, which needs one line."""

    label: str
    where: str
    correction: str
