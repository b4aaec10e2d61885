"""A rerun of the paper's six chapters for another game, with every check and every file."""

import os
import subprocess
import sys
import tempfile

from benchmarks.timing import seconds
from tooling import project

GAME = ["R=3", "S=0", "T=5", "P=1"]


def _children_cpu_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def _rerun() -> None:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "tooling.notebooks", "paper", *GAME, "--into", folder]
        subprocess.run(command, cwd=project.ROOT, stdout=subprocess.DEVNULL, check=True)


def report() -> None:
    before = _children_cpu_seconds()
    waited = seconds(_rerun, 1)
    print(f"Rerunning the paper for {' '.join(GAME)}")
    print(
        f"  {_children_cpu_seconds() - before:.1f} s of processor time, {waited:.1f} s by the clock"
    )


if __name__ == "__main__":
    report()
