"""What a program could import from the released audit is still there."""

import subprocess
import sys
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import pytest

from audit import MOVED

ROOT = Path(__file__).parents[2]


def released():
    """Each released module, with its public names."""
    lines = Path(__file__).with_name("released.txt").read_text("utf-8").partition("\n")[2]
    entries = lines.replace("\n  ", " ").splitlines()
    return {module: names for module, *names in map(str.split, filter(None, entries))}


@pytest.mark.parametrize(("module", "names"), released().items(), ids=released())
def test_every_released_name_can_be_imported(module, names):
    assert len(attrgetter("__name__", *names)(import_module(module))) == len(names) + 1


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_an_old_address_gives_the_same_module_as_the_new_one(old, new):
    assert import_module(old) is import_module(new)


@pytest.mark.slow
def test_a_program_written_for_the_release_runs_in_a_fresh_interpreter():
    program = (
        "import audit.equations.model;"
        "from audit import cells, rational, symbols;"
        "import audit.retired.cells; from audit.moved import forward;"
        "assert audit.retired.cells is cells;"
        "gap = rational.GENERATOR[symbols.T] - rational.GENERATOR[symbols.S];"
        "assert cells.ranked('TRPS').sign(gap) == 1;"
        "assert audit.equations.model.EQUATIONS[0] is audit.equations.EQUATIONS['2.1']"
    )
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)
