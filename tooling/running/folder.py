"""A rerun's folder, into which each chapter's files come together, or not at all."""

import os
import sys
import tempfile
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath
from typing import Any

import nbformat

from tooling.publish import links, together
from tooling.running.execute import FIGURES
from tooling.running.result import Executed


def check_writable(place: Path) -> None:
    """Try it, and leave nothing behind."""
    absent = [each for each in (place, *place.parents) if not os.path.lexists(each)]
    try:
        place.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=place).close()
    except OSError as error:
        reason = "it is no folder" if isinstance(error, FileExistsError) else error.strerror
        raise OSError(f"Cannot write to {place}: {reason}. No chapter was run.") from None
    finally:
        for each in absent:
            with suppress(OSError):
                each.rmdir()


def write_together(files: Mapping[Path, bytes]) -> None:
    """None takes its name until all are on the disk, so a full disk leaves the old ones."""
    drafts = {path: path.with_name(f".{path.name}.{os.getpid()}") for path in files}
    try:
        for path, draft in drafts.items():
            if path.is_dir():
                raise OSError(f"Cannot write {path}: a folder has that name.")
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(files[path])
        for path, draft in drafts.items():
            draft.replace(path)
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _pass_on_warnings(executed: Executed) -> None:
    """Print what the cells wrote to stderr, which would otherwise be seen only in the notebook."""
    for output in (
        output for cell in executed.notebook.cells for output in cell.get("outputs", [])
    ):
        if output.get("name") == "stderr":
            print(f"{executed.name}: {output.text.rstrip()}", file=sys.stderr)


class Folder:
    """Chapters write their figures elsewhere, into ``FIGURES``, and those that finish are added.

    ``output_dir`` is as the reader gave it. ``site`` and ``equations`` are as in `Book`.
    """

    def __init__(
        self, path: Path, output_dir: Any, site: str, equations: Mapping[str, str]
    ) -> None:
        self.path, self.output_dir, self._site, self._equations = path, output_dir, site, equations
        self.figures: Path | None = None
        if output_dir is None:
            self.figures = path / FIGURES
        # A chapter takes any other value for a wish to write nothing, or refuses it.
        elif output_dir != "" and not isinstance(output_dir, bool | list | dict):
            self.figures = path.resolve() / os.path.expanduser(str(output_dir))
        self.finished: dict[str, Executed] = {}
        self._lock = threading.Lock()
        for place in filter(None, [path, self.notebooks, self.figures]):
            check_writable(place)

    @property
    def notebooks(self) -> Path:
        return self.path / "notebooks"

    def _with_links(self, chapters: Mapping[str, Executed]) -> dict[Path, bytes]:
        """Notebooks that link to each other, and to no file that is not there."""
        notebooks = {name: links.as_written(each.notebook) for name, each in chapters.items()}
        linked = together.linked(notebooks, self._site, self._equations)
        return {
            self.notebooks / f"{name}.ipynb": f"{nbformat.writes(notebook)}\n".encode()
            for name, notebook in linked.items()
        }

    def _place(self, file: str) -> Path:
        first, *rest = PurePosixPath(file).parts
        return (
            self.figures.joinpath(*rest) if self.figures and first == FIGURES else self.path / file
        )

    def add(self, executed: Executed) -> None:
        with self._lock:
            files = {self._place(file): content for file, content in executed.files.items()}
            write_together(files | self._with_links(self.finished | {executed.name: executed}))
            self.finished[executed.name] = executed
            _pass_on_warnings(executed)

    def add_unfinished(self, stopped: Executed) -> Path:
        """Keep only the notebook, for its traceback, and return its path."""
        notebook = self._with_links({stopped.name: stopped})
        write_together(notebook)
        return next(iter(notebook))

    def strays(self) -> list[str]:
        """The figures and tables in the figures' folder that this rerun did not write."""
        if not self.figures:
            return []
        own = {self._place(file) for executed in self.finished.values() for file in executed.files}
        found = (file for kind in ("figure", "table") for file in self.figures.glob(f"{kind}-*.*"))
        return sorted({file.stem for file in found if file not in own})

    def summary(self) -> str:
        return f"Wrote {self.notebooks}" + (f" and {self.figures}" if self.figures else "")


def _next_folder(home: Path, name: str) -> Path:
    endings = [folder.name.removeprefix(f"{name}-") for folder in home.glob(f"{name}-[0-9]*")]
    last = max((int(ending) for ending in endings if ending.isdigit()), default=0)
    folder = home / f"{name}-{last + 1}"
    try:
        folder.mkdir(parents=True)
    except FileExistsError:
        return _next_folder(home, name)
    return folder


@contextmanager
def new(home: Path, name: str) -> Iterator[Path]:
    """The next of NAME-1, NAME-2 and so on, which is removed again if it stays empty.

    It is made at once, so that reruns which start together each get their own.
    """
    check_writable(home)
    folder = _next_folder(home, name)
    try:
        yield folder
    finally:
        with suppress(OSError):
            folder.rmdir()
            home.rmdir()
