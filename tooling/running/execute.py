"""Execute chapters under papermill, each in an empty folder of its own."""

import logging
import os
import tempfile
import time
from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import papermill
from nbclient.exceptions import DeadKernelError

from tooling import console, project
from tooling.running.kernels import Kernels, isolated
from tooling.running.result import ChapterError, Executed, RefusedValues

MOST_KERNELS = 4
FIGURES = "figures"  # where a chapter writes, within its own folder
QUIET = ["--log-level=CRITICAL"]  # or each kernel warns that its connection is not encrypted
DEAD_KERNEL = "the kernel died, perhaps for lack of memory"

# Papermill logs an unknown parameter or a dead kernel, both of which get a better message here.
logging.getLogger("papermill").addHandler(logging.NullHandler())


@dataclass(frozen=True)
class Job:
    name: str
    source: Any  #: The notebook.
    values: dict[str, Any]


class _Failure(Exception):
    """Why a chapter stopped, and the notebook with its traceback, if there is one."""

    def __init__(self, name: str, cause: str, notebook: Path | None = None) -> None:
        self.name, self.cause, self.notebook = name, cause, notebook


def read(name: str) -> Any:
    """A chapter of this checkout."""
    import jupytext  # which a downloaded zip, where this module runs too, does not install

    return jupytext.read(project.BOOK / f"{name}.md")


def is_refusal(error: Any, stopped: Any) -> bool:
    """Whether papermill's error is the setup cell's verdict on the values."""
    tags = (cell.metadata.get("tags", []) for cell in stopped.cells if cell.source == error.source)
    return error.ename in ("ValueError", "TypeError") and "setup" in next(tags, [])


def files_in(folder: Path) -> dict[str, bytes]:
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def _execute(job: Job, kernels: Kernels, keep_traceback: Callable[[Executed], Path]) -> Executed:
    with tempfile.TemporaryDirectory() as scratch:
        saved, working = Path(scratch, "saved.ipynb"), Path(scratch, "working")
        working.mkdir()
        try:
            notebook = papermill.execute_notebook(
                job.source,
                saved,
                parameters={"output_dir": FIGURES, **job.values},
                progress_bar=False,
                request_save_on_cell_execute=False,
                kernel_manager_class=kernels.manager_class(),
                # Papermill's own cwd would move every thread of this process.
                resources={"metadata": {"path": str(working)}},
                extra_arguments=QUIET,
            )
        except papermill.PapermillExecutionError as error:
            stopped = nbformat.read(saved, 4)
            if job.values and is_refusal(error, stopped):
                kernels.stop()  # the others would say the same, or run for nothing
                raise RefusedValues(error.evalue) from None
            target = keep_traceback(Executed(job.name, stopped, files={}))
            raise _Failure(job.name, f"{error.ename}: {error.evalue}", target) from None
        except DeadKernelError:
            raise _Failure(job.name, DEAD_KERNEL) from None
        return Executed(job.name, notebook, files_in(working))


def _report(failures: list[_Failure]) -> str:
    """Each cause once, with the chapters that it stopped."""
    lines = []
    for cause in dict.fromkeys(failure.cause for failure in failures):
        alike = [failure for failure in failures if failure.cause == cause]
        lines.append(f"{', '.join(failure.name for failure in alike)}: {cause}")
        if alike[0].notebook:
            lines.append(f"See {alike[0].notebook}")
    return "\n".join(lines)


def in_parallel(
    jobs: list[Job],
    keep_traceback: Callable[[Executed], Path],
    keep: Callable[[Executed], None] = lambda executed: None,
) -> Generator[Executed, None, None]:
    """Each chapter as it finishes, with a line of progress.

    ``keep`` gets it first, in its own thread, which Ctrl-C does not interrupt.
    A refusal of the values stops them all. Other failures are raised at the end.
    """
    failures = []

    def timed(job: Job, kernels: Kernels) -> Executed | None:
        if kernels.stopped:
            return None
        start, outcome = time.monotonic(), "FAILED"
        try:
            executed = _execute(job, kernels, keep_traceback)
            keep(executed)
            outcome = "executed"
            return executed
        except RefusedValues:
            raise
        except Exception:
            if kernels.stopped:
                return None  # we ended its kernel, so this is no fault of the chapter
            raise
        finally:
            if outcome == "executed" or not kernels.stopped:
                console.progress(job.name, f"{outcome} in {time.monotonic() - start:.0f} s")

    workers = min(os.cpu_count() or 1, MOST_KERNELS)
    with isolated() as kernels:
        pool = ThreadPoolExecutor(workers)
        try:
            for future in as_completed([pool.submit(timed, job, kernels) for job in jobs]):
                try:
                    if executed := future.result():
                        yield executed
                except _Failure as failure:
                    failures.append(failure)
        finally:
            kernels.stop()
            pool.shutdown(cancel_futures=True)
    if failures:
        raise ChapterError(_report(sorted(failures, key=lambda failure: failure.name)))


def chapters(
    names: list[str], folder: Path, values: dict[str, Any] | None = None
) -> Generator[Executed, None, None]:
    """``in_parallel`` for chapters of this checkout, all with the same values."""
    jobs = [Job(name, read(name), values or {}) for name in names]
    return in_parallel(jobs, lambda stopped: stopped.write(folder))
