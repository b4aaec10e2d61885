"""The zip of one chapter runs it in its own folder, under papermill's own command."""

import base64
import json
import tempfile
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
import papermill
import papermill.cli
from click import Abort
from nbclient.exceptions import DeadKernelError
from papermill.engines import NBClientEngine, papermill_engines
from papermill.translators import PythonTranslator

from tooling import console
from tooling.publish.about import Book
from tooling.running import account, execute, giving
from tooling.running.folder import Folder
from tooling.running.result import ChapterError, Executed, RefusedValues

EXECUTED = "executed.ipynb"


class _Quiet(NBClientEngine):
    """Papermill's usual engine. Its command has no way to give a kernel options."""

    @classmethod
    def execute_managed_notebook(cls, *arguments: Any, **options: Any) -> Any:
        return super().execute_managed_notebook(
            *arguments, **options, extra_arguments=execute.QUIET
        )


class _ZipFolder(Folder):
    """Its one notebook has a name of its own, and its links stay as they are."""

    def __init__(self, output_dir: Any) -> None:
        super().__init__(Path(), output_dir, site="", equations={})

    @property
    def notebooks(self) -> Path:
        return self.path

    def _with_links(self, chapters: Mapping[str, Executed]) -> dict[Path, bytes]:
        (executed,) = chapters.values()
        return {self.path / EXECUTED: f"{nbformat.writes(executed.notebook)}\n".encode()}

    def summary(self) -> str:
        figures = self.output_dir or execute.FIGURES
        return f"Wrote {EXECUTED}" + (f" and {figures}" if self.figures else "")


def _papermill(name: str, target: Path, values: dict[str, Any], options: list[str]) -> None:
    packed = base64.b64encode(json.dumps(values, ensure_ascii=False).encode()).decode()
    papermill_engines.register("quiet", _Quiet)
    quietly = ["--engine=quiet", "--log-level=ERROR", "--no-progress-bar"]
    if "--log-output" in options:
        quietly.remove("--log-level=ERROR")  # which would hide what the reader asked for
    arguments = [f"{name}.ipynb", str(target), "--parameters_base64", packed, *quietly, *options]
    try:
        papermill.cli.papermill(arguments, standalone_mode=False)
    except Abort:
        raise KeyboardInterrupt from None
    except DeadKernelError:
        raise ChapterError(execute.DEAD_KERNEL) from None


def _read(draft: Path, output_dir: Any) -> Any:
    """The notebook, naming the reader's folder for figures in place of the passing one."""
    notebook = nbformat.read(draft, 4)
    values = notebook.metadata.papermill.parameters
    values["output_dir"] = execute.FIGURES if output_dir is None else output_dir
    for cell in notebook.cells:
        if "injected-parameters" in cell.metadata.get("tags", []):
            cell.source = PythonTranslator.codify(values)
    return notebook


def run(name: str, source: Any, values: dict[str, Any], book: Book, options: list[str]) -> None:
    given = giving.by_chapter(values, {name: source})
    output_dir = values.get("output_dir")
    folder = _ZipFolder(output_dir)
    if "--cwd" in options and folder.figures:  # to which papermill makes the figures relative
        home = Path(options[options.index("--cwd") + 1])
        folder = _ZipFolder(str(home / str(output_dir or execute.FIGURES)))
    console.say(f"Running {name}.ipynb")
    with tempfile.TemporaryDirectory() as scratch, account.explained(folder, given, book, name):
        draft, made = Path(scratch, EXECUTED), Path(scratch, "made")
        figures = str(made / execute.FIGURES) if folder.figures else output_dir
        try:
            _papermill(name, draft, given[name] | {"output_dir": figures}, options)
        except papermill.PapermillExecutionError as error:
            stopped = _read(draft, output_dir)
            if execute.is_refusal(error, stopped):
                raise RefusedValues(error.evalue) from None
            folder.add_unfinished(Executed(name, stopped, files={}))
            raise ChapterError(f"{error.ename}: {error.evalue}\nSee {EXECUTED}") from None
        if not draft.exists():  # as after --version
            return
        executed = Executed(name, _read(draft, output_dir), execute.files_in(made))
        if "--prepare-only" in options:
            console.say(f"Wrote {folder.add_unfinished(executed)}")
            return
        with ThreadPoolExecutor() as thread:  # which Ctrl-C does not interrupt
            thread.submit(folder.add, executed).result()
