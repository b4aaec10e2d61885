import inspect
import pickle
import re

import matplotlib as mpl
import pytest

from mls_lib import Game, assortment, paper, plots
from mls_lib.notebook import Chapter, show, solution, text, too_weak

DECLARATION = "alpha = -1\nbeta = -1\ngamma = 1.5\nP = 0\nlam = 4  # a remark\noutput_dir = ''"


@pytest.fixture(autouse=True)
def own_settings():
    with mpl.rc_context():
        yield


def notebook(*cells):
    namespace = {"In": ["", "this cell did not parse (", *cells]}
    for cell in cells:
        exec(cell, namespace)
    return namespace


def test_parameters_are_the_names_set_beside_output_dir():
    namespace = notebook(DECLARATION, "# Parameters\nlam = '1/4'", "later = 3", "output_dir = ''")
    chapter = Chapter(namespace)
    assert chapter.parameters == {"alpha": -1, "beta": -1, "gamma": 1.5, "P": 0, "lam": 0.25}
    assert namespace["lam"] == 0.25
    assert chapter.game.kind == "PD"


def test_a_list_of_names_still_declares_them():
    chapter = Chapter(notebook(DECLARATION), "alpha beta gamma P")
    assert list(chapter.parameters) == ["alpha", "beta", "gamma", "P"]


def test_a_misspelt_parameter_is_refused():
    with pytest.raises(ValueError, match=r"lamb is not a parameter.*Did you mean lam\?"):
        Chapter(notebook(DECLARATION, "# Parameters\nlamb = 3\noutput_dir = ''"))


def test_a_script_has_its_numbers_as_parameters():
    namespace = {"lam": 4, "r_values": [0, 0.5], "plots": plots, "output_dir": "", "_hidden": 1}
    assert Chapter(namespace).parameters == {"lam": 4, "r_values": [0, 0.5]}


@pytest.mark.parametrize("suffix", ["png", "svg", "pdf"])
def test_personal_matplotlib_settings_change_no_figure(tmp_path, suffix):
    personal = {
        "text.usetex": True,
        "lines.marker": "o",
        "axes.facecolor": "black",
        "savefig.bbox": "tight",
        "font.family": "serif",
        "svg.fonttype": "none",
    }
    files = []
    for name, settings in (("plain", {}), ("personal", personal)):
        mpl.rcParams.update(settings)
        with Chapter({"output_dir": tmp_path / name}).figure("1") as ax:
            plots.curves([0, 1], {"line": [0, 1]}, ("t", "mean"), ax=ax)
        files.append((tmp_path / name / f"figure-1.{suffix}").read_bytes())
    assert files[0] == files[1]


def test_three_panels_stand_in_one_row():
    with Chapter({}).figure("1", 3) as axes:
        assert len({ax.figure.bbox.y0 for ax in axes}) == 1


@pytest.fixture
def said(monkeypatch):
    lines = []
    monkeypatch.setattr(text, "display", lambda data, **_: lines.append(data["text/markdown"]))
    return lines


def test_a_caption_that_names_its_figure_needs_no_other_cell(said):
    Chapter({}).caption("Title", "Text.", of="Figure B.1")
    assert said == ["**Figure B.1. Title.** Text."]
    with pytest.raises(ValueError, match=r"of must be .* got 'B.1'"):
        Chapter({}).caption("Title", "Text.", of="B.1")


@pytest.mark.parametrize("second", ["Second", "First"])
def test_a_caption_without_a_name_follows_its_table(said, second):
    chapter = Chapter({})
    for number, title in (("1", "First"), ("2", second), ("1", "First")):
        chapter.table(number, [{"a": 1}])
        chapter.caption(title, "")
        assert said[-1] == f"**Table {number}. {title}.** "


def test_a_caption_without_a_name_keeps_its_number_when_run_again(said):
    chapter = Chapter({})
    for number in "12":
        chapter.table(number, [{"a": 1}])
        chapter.caption(f"Title {number}", "")
    chapter.caption("Title 1", "")
    chapter.caption("Edited", "")
    assert said[-2:] == ["**Table 1. Title 1.** ", "**Table 2. Edited.** "]


def test_show_folds_the_modules_own_source_under_its_equations(said):
    show(paper.r_W_s, paper.r_B)
    sources = inspect.getsource(paper.r_W_s), inspect.getsource(paper.r_B)
    (fold,) = said
    assert fold.startswith("<details>\n<summary>(3.5), (3.10) in Python</summary>")
    assert "```python\n# mls_lib/paper.py\n{}\n\n{}```".format(*sources) in fold
    for wrong in ([], ["r_B"], [paper.r_B, show]):
        with pytest.raises(TypeError, match="functions of one module"):
            show(*wrong)


def test_a_chapter_pickled_by_an_earlier_release_goes_on_from_its_latest_figure(said):
    chapter = Chapter.__new__(Chapter)
    chapter.__setstate__({"parameters": {}, "_folder": "", "_latest": "Figure 1"})
    chapter.caption("Title", "Text.")
    assert said == ["**Figure 1. Title.** Text."]


def stated(*cells):
    first = f"{DECLARATION}\nR = S = T = None\nshares = [0.5]\nother = [-1, -1, 2]"
    namespace = notebook(first, *cells)
    return Chapter(namespace, lam="[0, inf)", shares="list in [0, 1]", other="dilemma")


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("R = 3", "got R=3 without S and T$"),
        ("R, S, T, P = 3, 0, 5, None", "got R=3, S=0, T=5 without P$"),
        ("alpha = None", "got beta=-1, gamma=1.5 without alpha$"),
        ("R, S, T, P, gamma = 3, 0, 5, 1, 2", "not both: got R=3, S=0, T=5 and gamma=2$"),
        ("R, S, T = 3, 0, 5", "R=3, S=0, T=5, P=0 is no Prisoner's Dilemma.*your-game"),
        ("beta = 0.5", "beta=0.5, .* no Prisoner's Dilemma.*your-game"),
        ("other = [1, 1, 1]", r"other must be .* Prisoner's Dilemma, got \[1, 1, 1\]"),
        ("shares = [2]", r"shares must be in \[0, 1\], got 2"),
        ("shares = range(10**12)", "shares must be 1 to 1,000 numbers, got range"),
    ],
)
def test_a_stated_contract_refuses_in_one_sentence(cell, message):
    with pytest.raises(ValueError, match=message):
        stated(cell)


def test_a_readers_own_names_are_left_alone_even_when_passed(said):
    chapter = stated("note, n_values = 'mine', 'x'", "# Parameters\nnote = 'passed'")
    assert {"note", "n_values"}.isdisjoint(chapter.parameters)
    assert pickle.loads(pickle.dumps(chapter)).parameters == chapter.parameters


def test_a_chapter_that_states_its_parameters_never_reads_the_history(said):
    class NoHistory(dict):
        def get(self, name, default=None):
            assert name != "In"
            return super().get(name, default)

    cells = f"# Parameters\n{DECLARATION}\nR, S, T, P = 3, 0, 5, 1", "# Parameters\nmy_grid = 50"
    assert Chapter(NoHistory(notebook(*cells)), lam="[0, inf)").game == Game(3, 0, 5, 1)


def test_a_game_is_described_in_the_form_in_which_it_was_given(said):
    other = Game(2, -1, 3, 0)
    assert stated().describe(other) == "α = 0, β = −1, γ = 2, P = 0"
    assert stated("R, S, T, P = 3, 0, 5, 1").describe(other) == "R = 2, S = −1, T = 3, P = 0"


def test_a_chapter_for_any_game_takes_four_payoffs_with_r_above_p(said):
    namespace = {"R": "3", "S": 2, "T": 4, "P": 0, "alpha": "the reader's own"}
    chapter = Chapter(namespace, any_game=True)
    assert chapter.game == Game(3, 2, 4, 0) and namespace["alpha"] == "the reader's own"
    namespace["S"] = 1
    with pytest.raises(RuntimeError, match="You have changed S"):
        chapter.table("1", [{"a": 1}])
    for R, P in [(1, 1), (0, 1), (0.1 + 0.2, 0.3)]:
        with pytest.raises(ValueError, match=r"^R must be greater than P, .* got R="):
            Chapter({"R": R, "S": 2, "T": 4, "P": P}, any_game=True)


def test_a_solution_prints_into_a_closed_fold(said, capsys):
    with solution():
        print("forty-two")
    assert capsys.readouterr().out == ""
    assert re.fullmatch(r"<details>\n<summary>.*\nforty-two\n```\s+</details>", said[0], re.S)


def test_a_figure_with_next_to_nothing_to_show_points_to_the_readers_own_chapter():
    def remark(game, lam, theta):
        games = {f"r = {r}": assortment(game, r) for r in (0, 0.15, 0.3, 0.45)}
        return too_weak(games, lam, theta)

    assert remark(Game(0.5, -1, 2.5, 0), 10, 2) == ""
    assert re.search("λ = 1 is too weak.*your-game", remark(Game(0.5, -1, 2.5, 0), 1, 2))
    assert re.search("only one state is a density.*your-game", remark(Game(4, -2, 4.5, 0), 10, 1))


def test_an_earlier_notebook_takes_payoffs_and_a_note_in_its_first_cell():
    chapter = Chapter(notebook(f"{DECLARATION}\nR, S, T, P = 3, 0, 5, 1\nnote = 'mine'"))
    assert chapter.game == Game(3, 0, 5, 1)
    assert Chapter(notebook(f"{DECLARATION}\nT = 50")).game == Game(0.5, -1, 2.5, 0)
