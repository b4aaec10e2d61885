"""Run the notebooks under papermill: all with the paper's values, or one with others."""

import argparse
import sys
from contextlib import closing
from pathlib import Path
from typing import Any

from tooling import console, lock
from tooling.project import BOOK as BOOK
from tooling.project import BUILD, chapters
from tooling.running import cache, environment, execute, fingerprint
from tooling.running.result import ChapterError as ChapterError
from tooling.running.result import Executed
from tooling.running.values import check_names
from tooling.running.values import read_file as read_file
from tooling.running.values import read_values as read_values


def _output_dir(given: Any, folder: Path) -> Any:
    """``output_dir`` for a kernel, which works elsewhere. Null leaves it unset."""
    if given is None:
        return execute.FIGURES
    if given == "" or isinstance(given, bool | list | dict):
        return given  # for the chapter, to write nothing or to refuse
    return str(folder / Path(str(given)).expanduser())


def run(name: str, folder: Path, values: dict[str, Any] | None = None) -> Any:
    """Execute a chapter into ``folder``/notebooks and ``folder``/figures, and return it."""
    folder, values = folder.resolve(), dict(values or {})
    check_names(values)
    values["output_dir"] = _output_dir(values.get("output_dir"), folder)
    (executed,) = execute.chapters([name], folder, values)
    executed.write(folder)
    return executed.notebook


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


def run_all(folder: Path = BUILD) -> dict[str, Any]:
    """Execute every chapter with the paper's values, in place of any earlier outputs."""
    return _replace_outputs(folder, list(execute.chapters(chapters(), folder)))


def run_changed(folder: Path = BUILD) -> dict[str, Any]:
    """Like ``run_all``, but reuse each chapter whose fingerprint is unchanged, except in CI."""
    before = fingerprint.of_chapters(chapters())
    results, changed = [], []
    for name, digest in before.items():
        kept = None if environment.in_ci() else cache.load(folder, name, digest)
        if kept:
            console.progress(name, "reused")
            results.append(kept)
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


def _next_rerun(chapter: str) -> Path:
    """A new folder. It is made at once, so that reruns which start together each get their own."""
    earlier = (BUILD / "reruns").glob(f"{chapter}-[0-9]*")
    endings = [folder.name.removeprefix(f"{chapter}-") for folder in earlier]
    last = max((int(ending) for ending in endings if ending.isdigit()), default=0)
    folder = BUILD / "reruns" / f"{chapter}-{last + 1}"
    try:
        folder.mkdir(parents=True)
    except FileExistsError:
        return _next_rerun(chapter)
    return folder


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tooling.notebooks", description=__doc__)
    parser.add_argument("chapter", nargs="?", choices=chapters())
    parser.add_argument("values", nargs="*", help="name=value, or a YAML or JSON file of them")
    parser.add_argument("--into", type=Path, help="default: a new folder in _build/reruns")
    options = parser.parse_args()
    with console.brief_errors(ChapterError, ValueError, OSError):
        if options.chapter:
            values = read_values(options.values)
            folder = options.into or _next_rerun(options.chapter)
            run(options.chapter, folder, values)
        else:
            values, folder = {}, options.into or BUILD
            with lock.held(folder):
                run_all(folder)
    figures = _output_dir(values.get("output_dir"), folder.resolve())
    console.say(f"Wrote {folder / 'notebooks'}" + (f" and {folder / figures}" if figures else ""))


if __name__ == "__main__":
    main()
