"""Execute chapters under papermill, each in an empty folder of its own."""

import logging
import os
import tempfile
import time
from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

import jupytext
import nbformat
import papermill
from nbclient.exceptions import DeadKernelError

from tooling import console, project
from tooling.running.kernels import Kernels, isolated
from tooling.running.result import ChapterError, Executed

MOST_KERNELS = 4
FIGURES = "figures"  # where a chapter writes, within its own folder

# Papermill logs an unknown parameter or a dead kernel, both of which get a better message here.
logging.getLogger("papermill").addHandler(logging.NullHandler())


def _files_in(folder: Path) -> dict[str, bytes]:
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def _execute(name: str, values: dict[str, Any], kernels: Kernels, folder: Path) -> Executed:
    """One chapter. Only if it fails is anything written to ``folder``: its traceback."""
    source = jupytext.read(project.BOOK / f"{name}.md")
    with tempfile.TemporaryDirectory() as scratch:
        saved, working = Path(scratch, "saved.ipynb"), Path(scratch, "working")
        working.mkdir()
        try:
            notebook = papermill.execute_notebook(
                source,
                saved,
                parameters={"output_dir": FIGURES, **values},
                progress_bar=False,
                request_save_on_cell_execute=False,
                kernel_manager_class=kernels.manager_class(),
                # Papermill's own cwd would move every thread of this process.
                resources={"metadata": {"path": str(working)}},
                extra_arguments=["--log-level=CRITICAL"],
            )
        except papermill.PapermillExecutionError as error:
            target = Executed(name, nbformat.read(saved, 4), files={}).write(folder)
            raise ChapterError(f"{name}: {error.ename}: {error.evalue}\nSee {target}") from None
        except DeadKernelError:
            raise ChapterError(f"{name}: the kernel died, perhaps for lack of memory") from None
        return Executed(name, notebook, _files_in(working))


def chapters(
    names: list[str], folder: Path, values: dict[str, Any] | None = None
) -> Generator[Executed, None, None]:
    """Each chapter as it finishes, with a line of progress. Failures are raised at the end."""
    failures = []

    def timed(name: str, kernels: Kernels) -> Executed:
        start, outcome = time.monotonic(), "FAILED"
        try:
            executed = _execute(name, values or {}, kernels, folder)
            outcome = "executed"
            return executed
        finally:
            if not kernels.stopped:
                console.progress(name, f"{outcome} in {time.monotonic() - start:.0f} s")

    workers = min(os.cpu_count() or 1, MOST_KERNELS)
    with isolated() as kernels:
        pool = ThreadPoolExecutor(workers)
        try:
            for future in as_completed([pool.submit(timed, name, kernels) for name in names]):
                try:
                    yield future.result()
                except ChapterError as error:
                    failures.append(str(error))
        finally:
            kernels.stop()
            pool.shutdown(cancel_futures=True)
    if failures:
        raise ChapterError("\n".join(sorted(failures)))
