"""What exists only for notebooks that were written against versions 1.0.0 and 1.1.0."""

from typing import Any


class Unnumbered:
    """Finds the figure or table of a caption that does not name it."""

    def __init__(self) -> None:
        self.latest = ""
        self.titles: dict[str, str] = {}  # of each figure or table that has a caption

    def owner(self, title: str) -> str:
        """The latest, unless it has another caption and this one is being run again."""
        if self.titles.get(self.latest, title) == title:
            return self.latest
        return next((name for name, known in self.titles.items() if known == title), self.latest)


def chapter_state(state: dict[str, Any]) -> dict[str, Any]:
    """The attributes of a pickled `Chapter`, which in those versions kept only its latest name."""
    if "_latest" not in state:
        return state
    unnumbered = Unnumbered()
    unnumbered.latest = state.pop("_latest")
    return state | {"_unnumbered": unnumbered, "_check": None}
