"""A cold build of the book against rebuilds, in a scratch copy of the checkout."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.timing import seconds
from tooling import archive, project


def _copy_checkout(target: Path) -> None:
    for path in archive.sources():
        (target / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(project.ROOT / path, target / path)
    downloads = project.ROOT / ".cache"
    if downloads.exists():  # so that the cold build does not time the network
        shutil.copytree(downloads, target / ".cache", symlinks=True)


def _build_time(checkout: Path) -> float:
    command = [sys.executable, "-m", "tooling.book"]
    variables = os.environ | {"CI": ""}  # CI never reuses a chapter

    def build() -> None:
        subprocess.run(command, cwd=checkout, env=variables, stdout=subprocess.DEVNULL, check=True)

    return seconds(build, 1)


def report() -> None:
    with tempfile.TemporaryDirectory() as folder:
        checkout = Path(folder)
        _copy_checkout(checkout)
        cold = _build_time(checkout)
        unchanged = _build_time(checkout)
        with (checkout / "book" / "assortment.md").open("a", encoding="utf-8") as chapter:
            chapter.write("\nOne more sentence.\n")
        edited = _build_time(checkout)
    print("Building the book")
    print(f"  cold: {cold:.1f} s")
    print(f"  unchanged: {unchanged:.1f} s, {unchanged / cold:.3f} of cold")
    print(f"  after an edit to one chapter: {edited:.1f} s, {edited / cold:.2f} of cold")


if __name__ == "__main__":
    report()
