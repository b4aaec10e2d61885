"""Run the notebooks under papermill: all with the paper's values, or some with others."""

import argparse
import sys
from contextlib import closing
from pathlib import Path
from typing import Any

from tooling import console, lock
from tooling.project import BOOK as BOOK
from tooling.project import BUILD, chapters, read_yaml, repository
from tooling.publish import carried, links, without_numba
from tooling.running import cache, environment, execute, fingerprint, giving, rerun
from tooling.running.folder import Folder
from tooling.running.result import ChapterError as ChapterError
from tooling.running.result import Executed
from tooling.running.values import check, split
from tooling.running.values import read_file as read_file
from tooling.running.values import read_values as read_values


def run(name: str, folder: Path, values: dict[str, Any] | None = None) -> Any:
    """Execute a chapter into ``folder``/notebooks and ``folder``/figures, and return it."""
    values = values or {}
    check(values)
    sources = {name: execute.read(name)}
    given = giving.by_chapter(values, sources)
    into = Folder(folder.resolve(), values.get("output_dir"), links.own_address(repository()), {})
    rerun.run(sources, given, into)
    return into.finished[name].notebook


def _replace_outputs(folder: Path, results: list[Executed]) -> dict[str, Any]:
    """Write every chapter in place of any earlier outputs; return them in reading order."""
    authors: dict[str, str] = {}
    for executed in results:
        for file in executed.files:
            if authors.setdefault(file, executed.name) != executed.name:
                raise ChapterError(f"{authors[file]} and {executed.name} both write {file}")
    for pattern in ("figure-*", "table-*"):
        for stale in (folder / "figures").glob(pattern):
            stale.unlink()
    for executed in results:
        executed.write(folder)
    notebooks = {executed.name: executed.notebook for executed in results}
    return {name: notebooks[name] for name in chapters()}


def _left_out(name: str) -> Executed | None:
    """What stands in for a chapter that cannot run here; None if it can."""
    source = execute.read(name)
    if without_numba.can_run(source):
        return None
    console.progress(name, "not run: it simulates, which needs Numba")
    return Executed(name, without_numba.noted(source), files={})


def run_all(folder: Path = BUILD) -> dict[str, Any]:
    """Execute every chapter with the paper's values, in place of any earlier outputs."""
    left_out = {name: found for name in chapters() if (found := _left_out(name))}
    executed = execute.chapters([name for name in chapters() if name not in left_out], folder)
    return _replace_outputs(folder, [*left_out.values(), *executed])


def run_changed(folder: Path = BUILD) -> dict[str, Any]:
    """Like ``run_all``, but reuse each chapter whose fingerprint is unchanged, except in CI."""
    before = fingerprint.of_chapters(chapters())
    results, changed = [], []
    for name, digest in before.items():
        kept = None if environment.in_ci() else cache.load(folder, name, digest)
        if kept:
            console.progress(name, "reused")
            results.append(kept)
        elif left_out := _left_out(name):
            results.append(left_out)
        else:
            changed.append(name)
    if changed:
        with closing(execute.chapters(changed, folder)) as running:
            for executed in running:
                results.append(executed)
                name = executed.name
                # After an edit during the run, nobody knows which version the kernel saw.
                if fingerprint.of_chapters([name])[name] == before[name]:
                    cache.store(folder, executed, before[name])
    return _replace_outputs(folder, results)


def refresh(folder: Path = BUILD) -> dict[str, Any]:
    """``run_changed`` for a build, which a failed chapter ends without Sphinx's traceback."""
    try:
        executed = run_changed(folder)
    except ChapterError as error:
        sys.exit(str(error))
    console.say("Writing the pages")
    return executed


def paper_chapters() -> list[str]:
    """The chapters in the part of the book that follows the paper."""
    parts = [part for part in read_yaml("_toc.yml")["parts"] if part.get("caption") == "The paper"]
    return [Path(page["file"]).stem for part in parts for page in part["chapters"]]


def _rerun(options: argparse.Namespace) -> None:
    names = rerun.chosen(options.chapter, chapters(), paper_chapters())
    sources = {name: execute.read(name) for name in names}
    for name in options.beside.split():
        if any(name in giving.parameters(source) for source in sources.values()):
            raise ValueError(f'{name} must stand inside the quotes of WITH="..."')
    values = read_values(options.values)
    home = BUILD / "reruns"
    rerun.with_report(options.chapter, sources, values, carried.book(), home, options.into)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tooling.notebooks", description=__doc__)
    parser.add_argument("chapter", nargs="?", help=f"a chapter's name, or {rerun.PAPER}")
    parser.add_argument("values", nargs="*", help="name=value, or a YAML or JSON file of them")
    parser.add_argument("--into", type=Path, help="default: a new folder in _build/reruns")
    # For make: WITH as it was typed, and the other variables that its command line set.
    parser.add_argument("--with", dest="line", default="", help=argparse.SUPPRESS)
    parser.add_argument("--beside", default="", help=argparse.SUPPRESS)
    with console.brief_errors(ChapterError, ValueError, OSError):
        line = parser.parse_intermixed_args().line
        options = parser.parse_intermixed_args([*sys.argv[1:], *split(line)])
        if options.chapter:
            _rerun(options)
        else:
            folder = options.into or BUILD
            with lock.held(folder):
                run_all(folder)
            console.say(f"Wrote {folder / 'notebooks'} and {folder / execute.FIGURES}")


if __name__ == "__main__":
    main()
