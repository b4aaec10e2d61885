"""Rerun every notebook, and compare its numbers with the committed baseline."""

import argparse
import csv
import io
import json
import math
import shutil
import sys
import tempfile
from collections import defaultdict
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

from tooling import console, notebooks
from tooling.project import ROOT, chapters
from tooling.publish import without_numba
from tooling.running import execute

BASELINE = ROOT / "tooling" / "baseline.json"
TOLERANCE = 1e-6


Columns = dict[str, list[Any]]  # a figure's or table's columns by name, each as its summary


def _number(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return math.nan


def _summary(cells: list[str]) -> list[Any]:
    """A column of a series: its length, its text and infinities, and two weighted sums.

    The inverse hyperbolic sine keeps a diverging density from drowning the other points.
    """
    numbers, others = [], []
    for cell in cells:
        value = _number(cell)
        if math.isfinite(value):
            numbers.append(math.asinh(value))
        else:
            numbers.append(0.0)
            others.append(cell)
    plain_sum = math.fsum(numbers)
    weighted_sum = math.fsum(value * math.cos(i) for i, value in enumerate(numbers))
    return [len(cells), "|".join(others), round(plain_sum, 8), round(weighted_sum, 8)]


def _columns(path: Path) -> Columns:
    columns = defaultdict(list)
    for row in csv.DictReader(path.read_text("utf-8").splitlines()):
        series = f"{row.pop('panel', '')} {row.pop('series', '')}".strip()
        for name, cell in row.items():
            if cell:
                columns[f"{series}: {name}" if series else name].append(cell)
    return {name: _summary(cells) for name, cells in columns.items()}


def fingerprints(folder: Path) -> dict[str, Columns]:
    return {path.stem: _columns(path) for path in sorted(folder.glob("*.csv"))}


def _same_summary(old: list[Any], new: list[Any]) -> bool:
    old_length, old_text, *old_sums = old
    new_length, new_text, *new_sums = new
    if (old_length, old_text) != (new_length, new_text):
        return False
    return math.dist(old_sums, new_sums) <= TOLERANCE


def _same(old: Columns, new: Columns) -> bool:
    return old.keys() == new.keys() and all(_same_summary(old[key], new[key]) for key in old)


def differing(folder: Path) -> list[str]:
    """The figures and tables in ``folder`` that are missing, new or outside the tolerance."""
    old = json.loads(BASELINE.read_text("utf-8"))
    new = fingerprints(folder)
    return [name for name in sorted(old | new) if not _same(old.get(name, {}), new.get(name, {}))]


def _write_baseline(found: dict[str, Columns]) -> None:
    """One line for each figure or table, so that a diff names those that changed."""
    lines = [
        f"{json.dumps(name)}: {json.dumps(columns, ensure_ascii=False)}"
        for name, columns in found.items()
    ]
    BASELINE.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8", newline="\n")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tooling.verify", description=__doc__)
    parser.add_argument("--update", action="store_true", help="make this run the baseline")
    update = parser.parse_args().update
    left_out = [name for name in chapters() if not without_numba.can_run(execute.read(name))]
    if update and left_out:
        sys.exit(f"The baseline must cover every chapter, and {', '.join(left_out)} needs Numba.")
    # The folder outlives a failure, so that the traceback or the differing numbers can be read.
    folder = Path(tempfile.mkdtemp(prefix="mls-verify-"))
    figures = folder / "figures"
    # A script that reads the output gets the verdict alone.
    progress = sys.stderr if sys.stderr.isatty() else io.StringIO()
    with console.brief_errors(notebooks.ChapterError), redirect_stdout(progress):
        for executed in execute.chapters([n for n in chapters() if n not in left_out], folder):
            executed.write(folder)
    found = fingerprints(figures)
    if update:
        _write_baseline(found)
    if names := [name for name in differing(figures) if name in found or not left_out]:
        sys.exit(f"NOT reproduced: {', '.join(names)} (tolerance {TOLERANCE:g}); see {figures}")
    shutil.rmtree(folder)
    match = f"{len(found)} figures and tables match the baseline within {TOLERANCE:g}"
    if left_out:
        console.say(f"Reproduced but for {', '.join(left_out)}, which needs Numba: {match}.")
    else:
        console.say(f"Reproduced: all {match}.")


if __name__ == "__main__":
    main()
