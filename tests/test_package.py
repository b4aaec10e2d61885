"""The package as a whole: what it offers, and what it loads."""

import re
import subprocess
import sys
from collections import Counter
from importlib import import_module
from pathlib import Path

import pytest

import mls_lib as mls

RELEASED = {
    "mls_lib": (
        "AccuracyError EXAMPLES Equilibrium Game Model Path Rates Run SteadyState assortment "
        "critical_values direct_reciprocity indirect_reciprocity other_regarding regimes "
        "replicates settles simulate solve steady_state threshold"
    ),
    "mls_lib.critical": (
        "Array EVENTS Mechanism Model PAPER_NAMES Regime Span check_model critical_values "
        "number parameter_name regimes strengths"
    ),
    "mls_lib.dynamics": (
        "AccuracyError Array Model Path array check_model number solve sorted_times"
    ),
    "mls_lib.explore": (
        "EXAMPLES Explorer Game MECHANISMS Mechanism ORANGE STYLE assortment "
        "direct_reciprocity dynamics games image indirect_reciprocity mechanism number "
        "opening other_regarding panels regions settles solve steady_state threshold"
    ),
    "mls_lib.finite": (
        "Array CHUNK Model Run check_model integer number replicates simulate sorted_times"
    ),
    "mls_lib.game": ("EPS EXAMPLES Game Model RANKINGS Series array number"),
    "mls_lib.mechanisms": (
        "Game assortment direct_reciprocity indirect_reciprocity number other_regarding"
    ),
    "mls_lib.notebook": (
        "Chapter Game Mechanism STYLE classify describe dilemma listing panels parameter_name "
        "regimes say steady_state tex threshold"
    ),
    "mls_lib.plots": (
        "Array BLUE GREEN GREY Mechanism Model ORANGE Path Span SteadyState bifurcation "
        "critical_values curves densities evolution flow mark modes named_axes number "
        "parameter_name payoff_map regions settles steady_state strengths tex threshold"
    ),
    "mls_lib.rates": ("Equilibrium FLOWS Model Rates array check_model"),
    "mls_lib.steady": (
        "AccuracyError Array Game Model SteadyState array check_model number settles "
        "steady_state threshold"
    ),
}


@pytest.mark.parametrize("module", RELEASED)
def test_every_name_of_the_first_release_is_where_it_was(module):
    missing = [
        name for name in RELEASED[module].split() if not hasattr(import_module(module), name)
    ]
    assert missing == []


def test_an_unknown_name_is_an_attribute_error():
    for module in (mls, mls.plots):
        with pytest.raises(AttributeError, match="no attribute 'plot'"):
            _ = module.plot


LOADING = """
import sys, mls_lib as mls

def report():
    heavy = {"matplotlib", "ipywidgets", "numba", "scipy.stats", "mls_lib.simplex"}
    print("loaded:", *sorted(heavy & set(sys.modules)))

report()
mls.plots.flow
report()
from mls_lib import explore, notebook, plots

with notebook.Chapter({"output_dir": sys.argv[1]}).figure("1") as ax:
    plots.flow(mls.EXAMPLES["PD"], ax=ax)
explore.games(mls.EXAMPLES["PD"], 10, 2)
report()
plots.simplex.flow, explore.triangle
report()
"""


@pytest.mark.slow
def test_three_strategies_load_no_plotting_library():
    code = "import sys, mls_lib.simplex; print({'matplotlib', 'ipywidgets'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.slow
def test_plots_explorers_and_three_strategies_load_on_first_use(tmp_path):
    printed = subprocess.check_output([sys.executable, "-c", LOADING, tmp_path], text=True)
    loaded = [line.split()[1:] for line in printed.splitlines() if line.startswith("loaded:")]
    assert loaded[:3] == [[], ["matplotlib"], ["ipywidgets", "matplotlib"]]
    assert "mls_lib.simplex" in loaded[3]
    assert (tmp_path / "figure-1.csv").exists()


def test_the_readmes_picture_is_light():
    root = Path(mls.__file__).parent.parent
    (picture,) = re.findall(r"!\[.+\]\((.+)\)", (root / "README.md").read_text("utf-8"))
    assert (root / picture).stat().st_size <= 200_000


def test_the_readme_counts_the_lines_of_each_part():
    package = Path(mls.__file__).parent
    parts = dict.fromkeys(["game.py", "mechanisms.py", "paper.py"], "the paper")
    parts |= dict.fromkeys(["plots", "explore", "notebook"], "the views")
    parts["simplex"] = "three strategies"
    checks = {"check", "_agreement", "_printed", "tables"}
    counted = Counter()
    for file in package.rglob("*.py"):
        part = parts.get(file.relative_to(package).parts[0], "the engine")
        if file.parent.name == "notebook" and file.stem in checks:
            part = "the checks"
        counted[part] += file.read_text("utf-8").count("\n")
    readme = (package.parent / "README.md").read_text("utf-8")
    rows = re.findall(r"^\| ([a-z ]+) \|.*\| ([\d,]+) \|", readme, re.MULTILINE)
    stated = {part: int(lines.replace(",", "")) for part, lines in rows}
    assert stated == pytest.approx(counted, rel=0.05)
