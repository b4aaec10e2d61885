"""What a rerun says of itself: in the console, in parameters.yml and in its report."""

import itertools
import os
import pickle
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tooling import console
from tooling.publish.about import Book
from tooling.report.record import BIB, HTML, MARK, TEX, Chapter, Record
from tooling.running import environment, giving, used
from tooling.running.execute import FIGURES
from tooling.running.folder import Folder, write_together
from tooling.running.result import ChapterError, Executed

Given = Mapping[str, Mapping[str, Any]]  #: Each chapter of the rerun, and the values for it.
WHY_MIXED = (
    "A notebook keeps its own values where the command gives none, and JupyterLab saves an edit "
    "by itself. To use the same in all, give it in the command."
)


def _chapter(executed: Executed, given: Mapping[str, Any]) -> Chapter:
    values = used.values(executed.notebook, given)
    return Chapter(
        executed.name,
        executed.notebook,
        used.game(executed.notebook),
        {name: value for name, value in values.items() if name not in used.GAME},
        {path.removeprefix(f"{FIGURES}/"): content for path, content in executed.files.items()},
    )


def _typed(game: Mapping[str, str], names: str = "R S T P") -> str:
    return " ".join(f"{name}={game[name]}" for name in names.split())


def _mixed(what: str, settings: Mapping[str, str]) -> list[str]:
    """A caution if the chapters differ in something that they should share."""
    users: dict[str, list[str]] = {}
    for chapter, setting in settings.items():
        users.setdefault(setting, []).append(chapter)
    if len(users) < 2:
        return []
    each = "; ".join(f"{setting} in {', '.join(names)}" for setting, names in users.items())
    return [f"This rerun mixes {len(users)} {what}: {each}."]


def _cautions(chapters: list[Chapter], given: Given, folder: Folder) -> list[str]:
    games = {chapter.name: _typed(chapter.game) for chapter in chapters if chapter.game}
    thetas = {c.name: f"theta={c.values['theta']}" for c in chapters if "theta" in c.values}
    mixed = _mixed("games", games) + _mixed("values of theta", thetas)
    cautions = [" ".join([*mixed, WHY_MIXED])] if mixed else []
    for chapter in chapters:
        if lost := [n for n in giving.set_again(chapter.notebook) if n in given[chapter.name]]:
            cautions.append(
                f"A cell of {chapter.name} sets {', '.join(lost)} again below the parameters, and "
                "so overrides what the command gave."
            )
    if missing := [name for name in given if name not in folder.finished]:
        cautions.append(f"This rerun is incomplete: {', '.join(missing)} did not finish.")
    if strays := folder.strays():
        cautions.append(
            "The figures' folder also holds files that this rerun did not write, which may be of "
            f"another game: {', '.join(strays)}."
        )
    return cautions


def _way(start: Path, end: Path | None) -> str:
    """From a folder to one inside it; "" to any other."""
    if end and end.resolve().is_relative_to(start.resolve()):
        return end.resolve().relative_to(start.resolve()).as_posix()
    return ""


def _report(record: Record) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as settings:
        done = subprocess.run(
            [sys.executable, "-m", "tooling.report"],
            input=pickle.dumps(record),
            env=environment.for_kernel(Path(settings)),
            cwd=settings,
            capture_output=True,
        )
    said = done.stderr.decode(errors="replace").rstrip()
    if done.returncode:
        raise ChapterError(f"{said}\nThe chapters' files are written, but the report is not.")
    for line in said.splitlines():
        if not line.startswith("Matplotlib is building the font cache"):
            print(f"report: {line}", file=sys.stderr)
    return pickle.loads(done.stdout)


def _make_way(path: Path) -> None:
    """Remove an earlier rerun's file, and keep a reader's own of this name under another."""
    if path.is_file():
        with path.open("rb") as file:
            is_ours = MARK.encode() in file.read(100)
        if is_ours:
            path.unlink()
            return
    if path.exists():
        names = (path.with_stem(f"{path.stem}-{number}") for number in itertools.count(1))
        kept = path.rename(next(name for name in names if not os.path.lexists(name)))
        print(f"Your own {path.name} is now {kept}", file=sys.stderr)


def _explain(folder: Folder, given: Given, book: Book, choice: str) -> None:
    finished = {name: folder.finished[name] for name in given if name in folder.finished}
    for name in (used.FILE, HTML, TEX, BIB):
        _make_way(folder.path / name)
    values = {name: {n: v for n, v in given[name].items() if v is not None} for name in given}
    values |= {name: used.values(each.notebook, given[name]) for name, each in finished.items()}
    write_together({folder.path / used.FILE: used.file(values, folder.output_dir, choice).encode()})

    chapters = [_chapter(executed, given[name]) for name, executed in finished.items()]
    cautions = _cautions(chapters, given, folder)
    record = Record(book, choice, chapters, cautions, _way(folder.path, folder.figures))
    try:
        write_together({folder.path / name: content for name, content in _report(record).items()})
    finally:
        games = {_typed(chapter.game): chapter.game for chapter in chapters if chapter.game}
        for payoffs, game in games.items():
            console.say(f"Game: {payoffs} ({_typed(game, 'alpha beta gamma')})")
        for caution in cautions:
            console.say(f"Caution: {caution}")
        console.say(folder.summary())
    console.say(f"Report: {(folder.path / HTML).resolve()}")


@contextmanager
def explained(folder: Folder, given: Given, book: Book, choice: str) -> Iterator[None]:
    """However the rerun ends, give an account of the chapters that finished."""
    # A scheduler's time limit, or kill, then ends it as Ctrl-C does.
    usual = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, usual)
        if folder.finished:
            _explain(folder, given, book, choice)
