"""Build the site with Jupyter Book, unless the one that is there is up to date."""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tooling import console, lock, project
from tooling.running import environment, fingerprint

SOURCE_FOLDERS = ["book", "mls_lib", "audit", "tooling"]
SOURCE_FILES = ["_config.yml", "_toc.yml", "CITATION.cff", "LICENSE", "pyproject.toml", "README.md"]
JUPYTER_BOOK = "from jupyter_book.cli.main import main; main()"
OPTIONS = ["build", ".", "--warningiserror", "--keep-going", "--quiet"]


def _inputs() -> str:
    sources = fingerprint.of_files(project.ROOT / name for name in SOURCE_FOLDERS + SOURCE_FILES)
    # A version's tag changes where the downloads link.
    return fingerprint.of_texts(
        sources, project.commit(), *project.tags(), fingerprint.of_environment()
    )


def _outputs() -> str:
    return fingerprint.of_files([project.SITE, project.FIGURES, project.NOTEBOOKS])


def _jupyter_book() -> int:
    # myst-nb writes this last. If it were there already, every page would link it differently.
    for sheet in (project.SITE / "_static").glob("mystnb.*.css"):
        sheet.unlink()
    with tempfile.TemporaryDirectory() as settings:
        variables = environment.for_tool(Path(settings))
        command = [sys.executable, "-c", JUPYTER_BOOK, *OPTIONS]
        with subprocess.Popen(command, cwd=project.ROOT, env=variables) as process:
            try:
                return process.wait()
            finally:
                process.wait()  # after Ctrl-C, which it saw too, let it end its kernels


def build(fresh: bool = False) -> None:
    """Bring _build/html up to date. With ``fresh``, and in CI, execute every chapter."""
    with lock.held(project.BUILD):
        _build(fresh)


def _build(fresh: bool) -> None:
    kept = project.BUILD / project.KEPT
    if fresh or environment.in_ci():
        # The site goes too: Sphinx never removes a page or a script that the book no longer has.
        for folder in (kept, project.SITE, project.BUILD / ".doctrees"):
            shutil.rmtree(folder, ignore_errors=True)
    # The record covers the outputs too, so an interrupted or altered site never matches it.
    record = kept / "site.txt"
    inputs = _inputs()
    if record.exists() and record.read_bytes() == f"{inputs} {_outputs()}".encode():
        for name in project.chapters():
            console.progress(name, "reused")
        console.say(f"Nothing has changed: open {project.SITE / 'index.html'}")
        return
    record.unlink(missing_ok=True)
    if status := _jupyter_book():
        sys.exit(status)
    if _inputs() == inputs:
        kept.mkdir(parents=True, exist_ok=True)
        record.write_bytes(f"{inputs} {_outputs()}".encode())


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tooling.book", description=__doc__)
    parser.add_argument("--fresh", action="store_true", help="execute every chapter")
    with console.brief_errors():
        build(parser.parse_args().fresh)


if __name__ == "__main__":
    main()
