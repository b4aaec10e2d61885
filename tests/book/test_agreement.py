"""The chapters hold the paper's figures to its formulas, and fail if either route is wrong."""

import inspect
import re
from functools import cache

import numpy as np
import pytest
from cells import captured, code_cells, execute, run

import mls_lib as mls
from mls_lib import paper, plots

pytestmark = pytest.mark.slow
CHAPTERS = {"3": "assortment", "4": "other-regarding", "5": "reciprocity", "6": "discussion"}
FIGURES = "3.1 3.2 3.3 4.1 4.2 4.3 5.1 5.2 5.3 6.1 6.A"
# The formulas that each figure would expose.
EXPOSES = {
    "3.1": "shorthand equilibrium_r r_W_s r_W_a r_B optimum_r",
    "3.2": "density density_pd density_hd equilibrium",
    "3.3": "mode mode_pd mode_hd mode_limit peak point_mass",
    "4.1": "optimum F_W_s F_W_a F_W_AC equilibrium_F",
    "4.3": "threshold_hd",
    "5.1": "q_WG q_BG equilibrium_q optimum_q",
    "5.3": "delta_W threshold_delta payoff_delta",
    "6.1": "threshold_pd threshold_r",
    "6.A": (
        "threshold_F threshold_q payoff_r payoff_F payoff_q group_payoff steady_payoff mean_payoff"
    ),
}


def sources(name):
    """The code of a chapter, but for its explorers and solutions."""
    return [
        cell.source
        for cell in code_cells(name)
        if "explore." not in cell.source and "solution" not in cell.metadata.get("tags", [])
    ]


def run_chapter(name, **values):
    """Its namespace, and what it showed. It takes those of the values that it knows."""
    exec(sources(name)[0], known := {})
    with captured() as shown:
        namespace = run(sources(name), **{n: value for n, value in values.items() if n in known})
    return namespace, shown


ran = cache(run_chapter)


def lines_of(runner, **values):
    shown = (runner(name, **values)[1] for name in CHAPTERS.values())
    return {line.partition(" against")[0]: line for each in shown for line in each.texts("check")}


def redraw(figure, monkeypatch, owner, name, wrong):
    """Make one route wrong, and run again what that route computes."""
    chapter = CHAPTERS[figure[0]]
    namespace, _ = ran(chapter)
    (drawing,) = (cell for cell in sources(chapter) if f'chapter.figure("{figure}"' in cell)
    (checking,) = (cell for cell in sources(chapter) if f'checking("Figure {figure}")' in cell)
    if owner is not paper:  # which spoils the figure, so not in the shared namespace
        namespace = dict(namespace)
        with captured():
            execute(sources(chapter)[1], namespace)
        checking = f"{drawing}\n{checking}"
    monkeypatch.setattr(owner, name, wrong)
    with captured(), pytest.raises(AssertionError, match=f"{figure} disagrees with paper.py"):
        exec(checking, namespace)


def skewed(function, share):
    def wrong(*arguments):
        value = function(*arguments)
        return value if value is None else np.multiply(value, 1 - share)

    return wrong


def test_with_the_papers_values_every_number_is_compared():
    verdict = re.compile(r"(.+) against `paper.py`: all [\d,]+ values agree to 1\d digits\.")
    names = {verdict.fullmatch(line)[1] for line in lines_of(ran).values()}
    assert names == {*(f"Figure {n}" for n in FIGURES.split()), "Table 1", "Table 2", "Table 3"}


@pytest.mark.parametrize("name", ["introduction", "model", *CHAPTERS.values()])
def test_no_visible_cell_holds_a_check(name):
    checks = [cell for cell in code_cells(name) if re.search(r"\bcheck", cell.source)]
    assert checks and all("remove-input" in cell.metadata.tags for cell in checks)


def test_captions_say_what_is_too_weak_or_off_the_axes():
    def captions(name, **values):
        return " ".join(run_chapter(name, **values)[1].texts("title"))

    weak = "λ = 0.5 is too weak to spread the groups out: the lowest threshold, for"
    assert f"{weak} r = 0.6, is 2." in captions("assortment", lam=0.5, r_values=[0, 0.6, 0.9])
    assert "too weak" not in " ".join(ran("assortment")[1].texts("title"))
    assert "which is 20 (beyond these axes)" in captions("discussion", theta=5, lam_max=12)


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
        # A sweep sees this threshold only where it moves a kink past one of its points.
        wrong = skewed(right, 0.3 if name == "threshold_hd" else 1e-5)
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
        ({"R": 2, "S": -1, "T": 3, **STRONG}, "values agree"),
        ({"R": 0.2, "S": -0.1, "T": 0.3, "lam": 1, "lam_mode": 1}, "values agree"),
        ({"theta": 0.5, "alpha": 0.5, "beta": -2}, "(2.22) needs θ ≥ 1"),
        ({"theta": 1, "P": -3.3, **ENDS}, "values agree"),
        ({"alpha": 2, "beta": -3, "gamma": -1, "lam": 0, "lam_mode": 0}, "λ > 0 if R > T"),
        ({"alpha": -1e-6, "beta": -1e-12, "gamma": 1.5e-6}, "plain floating point cannot"),
    ],
)
def test_a_readers_values_are_checked_too_and_the_line_says_what_is_not(values, reason):
    lines = lines_of(run_chapter, **values).values()
    assert all(any(f"Figure {n} " in line for line in lines) for n in FIGURES.split())
    assert sum("values agree" in line for line in lines) >= 12
    assert any(reason in line for line in lines)
