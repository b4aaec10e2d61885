"""The chapters hold the paper's figures to its formulas, and fail if either route is wrong."""

import inspect
import re
from functools import cache

import jupytext
import matplotlib as mpl
import numpy as np
import pytest

import mls_lib as mls
from mls_lib import paper, plots
from mls_lib.notebook import chapter as chapter_module
from mls_lib.notebook import text as text_module
from tooling.project import BOOK

pytestmark = pytest.mark.slow
CHAPTERS = {"3": "assortment", "4": "other-regarding", "5": "reciprocity", "6": "discussion"}
FIGURES = "3.1 3.2 3.3 4.1 4.2 4.3 5.1 5.2 5.3 6.1 6.A"
# The formulas that each figure would expose.
EXPOSES = {
    "3.1": "shorthand equilibrium_r r_W_s r_W_a r_B optimum_r",
    "3.2": "density density_pd density_hd equilibrium",
    "3.3": "mode mode_pd mode_hd mode_limit peak threshold_pd point_mass",
    "4.1": "optimum F_W_s F_W_a F_W_AC equilibrium_F",
    "4.3": "threshold_hd",
    "5.1": "q_WG q_BG equilibrium_q optimum_q",
    "5.3": "delta_W threshold_delta payoff_delta",
    "6.1": "threshold_r",
    "6.A": (
        "threshold_F threshold_q payoff_r payoff_F payoff_q group_payoff steady_payoff mean_payoff"
    ),
}


@pytest.fixture(autouse=True)
def lines(monkeypatch):
    """The lines that report agreement. Nothing is rendered, which saves most of the time."""
    found = []

    def display(data, metadata, raw):
        if "check" in metadata["mls"]:
            found.append(data["text/plain"])

    monkeypatch.setattr(text_module, "display", display)
    monkeypatch.setattr(chapter_module, "display", display)
    monkeypatch.setattr(chapter_module, "image", lambda *_: b"")
    monkeypatch.setattr(chapter_module, "keep_clear", lambda _: None)
    with mpl.rc_context():
        yield found


def cells(name):
    """The code of a chapter, but for its explorers and solutions."""
    return [
        cell.source
        for cell in jupytext.read(BOOK / f"{name}.md").cells
        if cell.cell_type == "code"
        and "explore." not in cell.source
        and "solution" not in cell.metadata.get("tags", [])
    ]


def run(name, **values):
    parameters, *rest = cells(name)
    exec(parameters, namespace := {})
    namespace |= {key: value for key, value in values.items() if key in namespace}
    for source in rest:
        exec(source, namespace)
    return namespace


def run_all(**values):
    for name in CHAPTERS.values():
        run(name, **values)


ran = cache(run)


def redraw(figure, monkeypatch, owner, name, wrong):
    chapter = CHAPTERS[figure[0]]
    namespace = dict(ran(chapter))
    (source,) = (cell for cell in cells(chapter) if f'chapter.figure("{figure}"' in cell)
    monkeypatch.setattr(owner, name, wrong)
    with pytest.raises(AssertionError, match=f"Figure {figure} disagrees with paper.py"):
        exec(source, namespace)


def skewed(function, share):
    def wrong(*arguments):
        value = function(*arguments)
        return value if value is None else np.multiply(value, 1 - share)

    return wrong


def test_with_the_papers_values_every_number_is_compared(lines):
    run_all()
    verdict = re.compile(r"(.+) against `paper.py`: all [\d,]+ values agree to 1\d digits\.")
    names = {verdict.fullmatch(line)[1] for line in lines}
    assert names == {*(f"Figure {n}" for n in FIGURES.split()), "Table 1", "Table 2", "Table 3"}


def test_every_formula_is_exposed_by_some_figure():
    functions = inspect.getmembers(paper, inspect.isfunction)
    public = {n for n, f in functions if f.__module__ == paper.__name__ and n[0] != "_"}
    assert public == set(" ".join(EXPOSES.values()).split())


@pytest.mark.parametrize(
    ("figure", "name"), [(figure, n) for figure, names in EXPOSES.items() for n in names.split()]
)
def test_a_wrong_formula_fails_the_chapter(figure, name, monkeypatch):
    right = getattr(paper, name)
    if name == "shorthand":  # scaling all three would only change the unit of payoff
        wrong = lambda game: np.add(right(game), [0, 0, 1e-5])  # noqa: E731
    else:
        # A sweep sees these two thresholds only where they move a kink past one of its points.
        wrong = skewed(right, 0.3 if name in ("threshold_pd", "threshold_hd") else 1e-5)
    redraw(figure, monkeypatch, paper, name, wrong)


DENSITY = type(mls.steady_state(mls.EXAMPLES["PD"], 10, 2))


@pytest.mark.parametrize(
    ("figure", "owner", "name"),
    [
        *[(figure, mls.SteadyState, "pdf") for figure in ("3.2", "4.2", "5.2")],
        *[(figure, DENSITY, "mode") for figure in ("3.3", "4.3")],
        *[(figure, mls.SteadyState, "mean_payoff") for figure in ("5.3", "6.A")],
        ("6.1", plots.maps, "threshold"),
    ],
)
def test_a_wrong_library_fails_the_chapter(figure, owner, name, monkeypatch):
    redraw(figure, monkeypatch, owner, name, skewed(getattr(owner, name), 1e-5))


@pytest.mark.parametrize("figure", ["3.1", "4.1", "5.1"])
@pytest.mark.parametrize(
    "spoil",
    [
        lambda rests: [rest._replace(stable=not rest.stable) for rest in rests],
        lambda rests: [rest for rest in rests if rest.x in (0, 1)],
        lambda rests: [rest._replace(x=rest.x**1.0001) for rest in rests],
    ],
    ids=["stability", "no mix", "place"],
)
def test_wrong_equilibria_fail_the_chapter(figure, spoil, monkeypatch):
    right = inspect.getattr_static(mls.Game, "equilibria")
    compute = getattr(right, "func", None) or right.fget
    redraw(figure, monkeypatch, mls.Game, "equilibria", property(lambda g: spoil(compute(g))))


STRONG = {"lam": 1e4, "lam_mode": 1e4, "lam_drawn": 1e4, "lam_max": 1e4}
ENDS = {"r_values": [0, 2 / 3, 0.8, 1], "F_values": [0, 0.4, 0.75, 1], "q_values": [0, 0.8, 1]}


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ({"alpha": 0, "gamma": 2, **STRONG}, "(2.21) needs α ≠ 0"),
        ({"theta": 0.5, "alpha": 0.5, "beta": -2}, "(2.22) needs θ ≥ 1"),
        ({"theta": 1, "P": -3.3, **ENDS}, "plain floating point cannot"),
        ({"alpha": 2, "beta": -3, "gamma": -1, "lam": 0, "lam_mode": 0}, "λ > 0 if R > T"),
        ({"alpha": -1e-6, "beta": -1e-12, "gamma": 1.5e-6}, "plain floating point cannot"),
    ],
)
def test_a_readers_values_are_checked_too_and_the_line_says_what_is_not(values, reason, lines):
    run_all(**values)
    assert all(any(f"Figure {n} " in line for line in lines) for n in FIGURES.split())
    assert sum("values agree" in line for line in lines) >= 12
    assert any(reason in line for line in lines)
