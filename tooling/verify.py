"""Rerun every notebook, and compare its numbers with the committed baseline."""

import argparse
import csv
import json
import math
import sys
import tempfile
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import Any

from tooling import notebooks
from tooling.project import ROOT

BASELINE = ROOT / "tooling" / "baseline.json"
TOLERANCE = 1e-6


def _summary(cells: list[str]) -> list[Any]:
    """A column of a series: its length, its text and infinities, and two weighted sums.

    The inverse hyperbolic sine keeps a diverging density from drowning the other points.
    """
    numbers, others = [], []
    for cell in cells:
        value = math.nan
        with suppress(ValueError):
            value = float(cell)
        numbers.append(math.asinh(value) if math.isfinite(value) else 0)
        others += [] if math.isfinite(value) else [cell]
    sums = (
        math.fsum(v * weight(i) for i, v in enumerate(numbers))
        for weight in (lambda i: 1, math.cos)
    )
    return [len(cells), "|".join(others), *(round(total, 8) for total in sums)]


def fingerprints(folder: Path) -> dict[str, dict[str, list[Any]]]:
    found = {}
    for path in sorted(folder.glob("*.csv")):
        columns = defaultdict(list)
        for row in csv.DictReader(path.read_text("utf-8").splitlines()):
            series = f"{row.pop('panel', '')} {row.pop('series', '')}".strip()
            for name, cell in row.items():
                if cell:
                    columns[f"{series}: {name}" if series else name].append(cell)
        found[path.stem] = {name: _summary(cells) for name, cells in columns.items()}
    return found


def differing(folder: Path) -> list[str]:
    """The figures and tables in ``folder`` that are missing, new or outside the tolerance."""

    def same(old: dict[str, list[Any]], new: dict[str, list[Any]]) -> bool:
        return old.keys() == new.keys() and all(
            old[key][:2] == new[key][:2] and math.dist(old[key][2:], new[key][2:]) <= TOLERANCE
            for key in old
        )

    old, new = json.loads(BASELINE.read_text("utf-8")), fingerprints(folder)
    return [name for name in sorted(old | new) if not same(old.get(name, {}), new.get(name, {}))]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tooling.verify", description=__doc__)
    parser.add_argument("--update", action="store_true", help="make this run the baseline")
    update = parser.parse_args().update
    with tempfile.TemporaryDirectory() as folder:
        notebooks.run_all(Path(folder))
        figures = Path(folder, "figures")
        found = fingerprints(figures)
        if update:
            lines = (
                f"{json.dumps(k)}: {json.dumps(v, ensure_ascii=False)}" for k, v in found.items()
            )
            BASELINE.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
        if names := differing(figures):
            sys.exit(f"NOT reproduced: {', '.join(names)} (tolerance {TOLERANCE:g})")
    print(
        f"Reproduced: all {len(found)} figures and tables match the baseline within {TOLERANCE:g}."
    )


if __name__ == "__main__":
    main()
