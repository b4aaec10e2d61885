"""Run chapters with a reader's values, into one folder: for make rerun, and for a zip's run.py."""

from collections.abc import Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from tooling.publish.about import Book
from tooling.running import account, execute, folder, giving

PAPER = "paper"  # in place of a chapter's name: all the chapters of the paper


def chosen(choice: str, chapters: list[str], paper: list[str]) -> list[str]:
    """The chapters that a reader means by this name."""
    groups = ({PAPER: paper} if paper else {}) | {name: [name] for name in chapters}
    if choice not in groups:
        raise ValueError(f"The chapter must be one of {', '.join(groups)}, got {choice!r}")
    return groups[choice]


def run(sources: Mapping[str, Any], given: account.Given, into: folder.Folder) -> None:
    """Add each chapter to the folder as it finishes.

    If one refuses its values, the others stop. If one fails later on, they go on.
    """
    setting = {"output_dir": execute.FIGURES if into.figures else into.output_dir}
    jobs = [
        execute.Job(name, source, {**given[name], **setting}) for name, source in sources.items()
    ]
    # A chapter with values of its own goes first, so that it can refuse them early.
    jobs.sort(key=lambda job: -len(job.values))
    for _ in execute.in_parallel(jobs, into.add_unfinished, into.add):
        pass


def with_report(
    choice: str,
    sources: Mapping[str, Any],
    values: Mapping[str, Any],
    book: Book,
    home: Path,
    into: Path | None = None,
) -> None:
    """The whole command. Without ``into``, it writes to a new folder in ``home``."""
    given = giving.by_chapter(values, sources)
    with nullcontext(into) if into else folder.new(home, choice) as path:
        target = folder.Folder(path, values.get("output_dir"), book.site, book.equations)
        with account.explained(target, given, book, choice):
            run(sources, given, target)
