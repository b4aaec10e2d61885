"""Each chapter states its parameters, takes a game in either form, and ignores no change."""

import ast
from itertools import groupby
from pathlib import Path

import jupytext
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
def test_a_chapter_states_the_names_of_its_first_cell_and_has_its_released_game(name):
    exec(opening(name)[0], first := {})
    with captured():
        chapter = run(opening(name))["chapter"]
    assert chapter.game == (mls.Game(3, 2, 4, 0) if name == "your-game" else PD)
    assert {*chapter.parameters, "output_dir"} == first.keys() - {"__builtins__"} | {*GAME}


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
    own = names_in(node, ast.Store) if isinstance(node, ast.With | ast.For | ast.If) else set()
    return names_in(node, ast.Load) - own


def carried(blocks, parameters):
    """The names that one block of code computes from the parameters, and a later figure's uses.

    A reader who changes a parameter, and reruns the setup and that figure, would get old values.
    """
    computed, bodies, found = set(), {}, set()

    def with_bodies(names):
        more = names.union(*(bodies.get(name, ()) for name in names))
        return names if more == names else with_bodies(more)

    for block in blocks:
        earlier = set(computed)
        for statement in ast.parse(block).body:
            read = with_bodies(read_now(statement))
            if "chapter." in block or "solution()" in block:
                found |= read & earlier
            if isinstance(statement, ast.FunctionDef):
                own = {each.arg for each in statement.args.args} | names_in(statement, ast.Store)
                bodies[statement.name] = set().union(*map(read_now, statement.body)) - own
                stored = {statement.name}
            else:
                stored = names_in(statement, ast.Store)
            computed = computed | stored if read & (parameters | computed) else computed - stored
            earlier -= stored
    return found


@pytest.mark.parametrize("name", project.chapters())
def test_no_figure_or_sentence_uses_what_another_figure_made_of_the_parameters(name):
    cells = jupytext.read(project.BOOK / f"{name}.md").cells
    runs = groupby(cells, key=lambda cell: cell.cell_type == "code")
    blocks = ["\n".join(cell.source for cell in run) for is_code, run in runs if is_code]
    parameters = set().union(*(names_in(ast.parse(cell), ast.Store) for cell in opening(name)))
    assert carried(blocks[1:], parameters) == set()


def test_the_search_for_carried_values_sees_through_functions():
    first = "def f(a=p):\n    return y\ndef g():\n    return q\nx, y = r, r\nz = 1"
    assert carried([first, "chapter.table('1', f(x, z, g()))"], set("pqr")) == set("fxy")


def test_what_the_setup_computes_from_a_parameter_is_not_used_after_a_change():
    with captured():
        namespace = run(opening("your-game"))
        namespace["theta"] = 1
        with pytest.raises(RuntimeError, match="changed theta: run the setup cell"):
            namespace["chapter"].table("1", [{"a": 1}])


def test_the_sentence_under_a_figure_follows_a_new_game():
    def figure(number):
        drawing = cell_with("assortment", f'chapter.figure("{number}"')
        return [drawing, cell_with("assortment", f'of="Figure {number}"')]

    first, setup = opening("assortment")
    with captured() as shown:
        run([first, setup, *figure("3.1"), "gamma = 1.2", setup, *figure("3.3")])
    assert "$r_B$ = 0.8." in shown.outputs[-1][0]
