"""Each chapter states its parameters, takes a game in either form, and ignores no change."""

import ast
from pathlib import Path

import numpy as np
import pytest
from cells import captured, code_cells, execute, names_in, run
from references import PD

import mls_lib as mls
from mls_lib.notebook.parameters import GAME
from tooling import project

AXELROD = mls.Game(3, 0, 5, 1)


def opening(name):
    """The cell of parameters, and the setup cell."""
    return [cell.source for cell in code_cells(name)[:2]]


def cell_with(name, words):
    (source,) = (cell.source for cell in code_cells(name) if words in cell.source)
    return source


@pytest.mark.parametrize("name", project.chapters())
def test_a_chapter_states_the_names_of_its_first_cell_and_defaults_to_the_papers_game(name):
    exec(opening(name)[0], first := {})
    with captured():
        chapter = run(opening(name))["chapter"]
    assert chapter.game == PD
    assert {*chapter.parameters, "output_dir"} == first.keys() - {"__builtins__"}


@pytest.mark.parametrize("name", project.chapters())
def test_a_game_may_be_passed_or_typed_as_its_payoffs_and_is_shown_in_both_forms(name):
    first, setup = opening(name)
    with captured() as shown:
        passed = run([first, setup], R="3", S=0, T=5, P=1)
        typed = run([f"{first}\nR, S, T, P = 3, 0, 5, 1\nnote = 'Axelrod'", setup])
    assert passed["game"] == typed["game"] == AXELROD
    assert typed["note"] == "Axelrod"
    for line in shown.texts("game"):
        assert "R = 3, S = 0, T = 5, P = 1" in line and "α = −1, β = −1, γ = 3, P = 1" in line
    assert len(shown.texts("game")) == 2


@pytest.mark.parametrize("name", project.chapters())
def test_a_readers_cell_may_begin_as_papermills_does(name):
    first, setup = opening(name)
    with captured():
        typed = run([f"# Parameters\n{first}\nR, S, T, P = 3, 0, 5, 1", setup], my_grid=50)
    assert typed["game"] == AXELROD


def test_a_figure_follows_a_new_strength_and_folder_and_stops_for_a_new_game(tmp_path):
    figure = cell_with("assortment", 'chapter.figure("3.2")')
    check = cell_with("assortment", 'checking("Figure 3.2")')
    with captured() as shown:
        namespace = run([*opening("assortment"), figure], output_dir=str(tmp_path / "old"))
        execute(f"lam = 20\noutput_dir = {str(tmp_path / 'new')!r}", namespace)
        with pytest.raises(RuntimeError, match=r"run the cell that makes Figure 3\.2 again"):
            execute(check, namespace)
        execute(f"{figure}\n{check}", namespace)
        old, new = (Path(tmp_path, each, "figure-3.2.csv").read_bytes() for each in ("old", "new"))
        assert old != new and "values agree" in shown.texts("check")[0]

        for change, names in [("gamma = 2", "gamma"), ("gamma = 1.5; R, S, T = 2, -1, 3", "R, S")]:
            execute(change, namespace)
            with pytest.raises(RuntimeError, match=f"changed {names}.*: run the setup cell"):
                execute(figure, namespace)
        execute(f"{opening('assortment')[1]}\n{figure}\n{check}", namespace)
    assert namespace["games"][0] == mls.Game(2, -1, 3, 0)


def read_now(node):
    """The names that a statement reads as it runs. A function's body reads its names later."""
    if isinstance(node, ast.FunctionDef):
        return set().union(*map(read_now, node.args.defaults))
    own = names_in(node, ast.Store) if isinstance(node, ast.With | ast.For) else set()
    return names_in(node, ast.Load) - own


def carried_between_cells(sources, parameters):
    """The parameters on which something depends that one cell computes and a later figure uses."""
    built_on, home, bodies, carried = {}, {}, {}, set()

    def with_bodies(names):
        more = names.union(*(bodies.get(name, ()) for name in names))
        return names if more == names else with_bodies(more)

    for number, source in enumerate(sources):
        for statement in ast.parse(source).body:
            read = with_bodies(read_now(statement))
            if "chapter.figure(" in source or "chapter.table(" in source:
                carried.update(*(built_on[n] for n in read if home.get(n, number) != number))
            needs = (read & parameters).union(*(built_on.get(name, ()) for name in read))
            if isinstance(statement, ast.FunctionDef):
                own = {each.arg for each in statement.args.args} | names_in(statement, ast.Store)
                bodies[statement.name] = set().union(*map(read_now, statement.body)) - own
                stored = [statement.name]
            else:
                stored = names_in(statement, ast.Store)
            for name in stored:
                built_on[name], home[name] = needs, number
    return carried


@pytest.mark.parametrize("name", project.chapters())
def test_no_figure_is_drawn_from_what_another_cell_made_of_an_old_value(name):
    sources = [cell.source for cell in code_cells(name)]
    with captured():
        namespace = run(sources[:2])
        chapter = namespace["chapter"]
        for parameter in carried_between_cells(sources[2:], set(chapter.parameters) - set(GAME)):
            before = namespace[parameter]
            namespace[parameter] = np.add(before, 0.01).tolist()
            with pytest.raises(RuntimeError, match=f"changed {parameter}: run the setup cell"):
                chapter.table("1", [{"a": 1}])
            namespace[parameter] = before


def test_the_search_for_carried_values_sees_through_functions():
    sources = ["def f(a=p):\n    return q\nx = [r]", "with chapter.figure('1'):\n    f(x, s)"]
    assert carried_between_cells(sources, set("pqrs")) == {"p", "r"}
