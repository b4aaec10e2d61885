"""The explorers as Python objects: their controls, scripts, stills and refusals."""

import base64
import json
import os
import re
import subprocess
import sys
from functools import cache

import ipywidgets
import matplotlib as mpl
import pytest
from references import PD

import mls_lib as mls
from mls_lib import explore
from mls_lib.explore.modules import script


def fine(game, p):
    return mls.Game(game.R, game.S, game.T - p, game.P)


MAKERS = {
    "opening": lambda: explore.opening(PD, 0.3, 10, 2),
    "games": lambda: explore.games(PD, 10, 2),
    "mechanism": lambda: explore.mechanism(mls.direct_reciprocity, PD, 0.3, 10, 2),
    "regions": lambda: explore.regions(PD, 0.3, 10, 2),
    "dynamics": lambda: explore.dynamics(PD, 10, 2),
    "population": lambda: explore.population(PD, 10, 2, sizes=True),
    "family": lambda: explore.mechanism(fine, PD, 0.5, 10, 2, steps=2),
}


@cache
def made(name):
    """One explorer of each kind, for the tests that change nothing in it."""
    return MAKERS[name]()


def shipped(source):
    packed, _ = json.JSONDecoder().raw_decode(source.split("export default await link(")[1])
    return [module["name"] for module in packed]


@pytest.mark.parametrize("name", MAKERS)
def test_every_slider_is_named_in_words(name):
    for control in made(name).controls.values():
        if isinstance(control, ipywidgets.FloatSlider):
            assert re.match(r"[A-Z][a-z]{3}", control.description)


def test_an_explorer_ships_only_the_modules_that_it_needs():
    names = {name: shipped(made(name).view.get_state()["_esm"]) for name in MAKERS}
    assert [name for name in names if "dynamics.js" in names[name]] == ["dynamics"]
    assert [name for name in names if "process.js" in names[name]] == ["population"]
    assert [name for name in names if "steady.js" not in names[name]] == ["family"]


def test_modules_are_packed_once_each_after_their_imports_and_a_circle_is_refused(tmp_path):
    sources = {
        "a.js": 'import {\n  b,\n} from "./b.js";\nexport { c } from "./c.js";',
        "b.js": 'import { c } from "./c.js";',
        "c.js": '// import { d } from "./d.js";',
        "d.js": 'import { d } from "./d.js";',
    }
    for name, source in sources.items():
        (tmp_path / name).write_text(source)
    assert shipped(script(tmp_path / "a.js")) == ["c.js", "b.js", "a.js"]
    with pytest.raises(ValueError, match="circle"):
        script(tmp_path / "d.js")


# What a notebook stores for each of these cells, in a kernel's own shell.
CELLS = """
import json, sys
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

shell, shown = InteractiveShell.instance(), []
shell.run_cell("import mls_lib as mls; game = mls.EXAMPLES['PD']", store_history=True)
for cell in sys.argv[1:]:
    with capture_output() as captured:
        shell.run_cell(f"explorer = {cell}; display(explorer)", store_history=True).raise_error()
    (output,) = captured.outputs
    shown.append([shell.user_ns["explorer"].view.setup, output.data, output.metadata])
print(json.dumps(shown))
"""


def test_a_cell_shows_the_widget_and_its_still_and_the_same_again_when_rerun(tmp_path):
    one, other = (f"mls.explore.games(game, {lam}, 2)" for lam in (10, 20))
    command = [sys.executable, "-c", CELLS, one, other, one]
    printed = subprocess.check_output(command, env=os.environ | {"IPYTHONDIR": str(tmp_path)})
    first, second, again = json.loads(printed)
    for _, data, _ in (first, second, again):
        assert data.pop("application/vnd.jupyter.widget-view+json")["model_id"]
        assert base64.b64decode(data["image/png"]).startswith(b"\x89PNG")
    assert first[0]["name"] == second[0]["name"] == "games"  # the page tells them apart
    assert again == first


def test_the_constructor_takes_any_panels_and_controls():
    explorer = explore.Explorer(["flow"], "strength T", PD, lam=3, theta=2, strength=0.5)
    assert list(explorer.controls) == ["strength", "T"]
    explorer.view.T = 4
    assert "T = 4" in explorer.still().get_suptitle()


@pytest.mark.slow
@pytest.mark.parametrize("name", MAKERS)
def test_a_still_ignores_the_users_matplotlib_settings(name):
    explorer = made(name)
    plain, metadata = explorer._repr_mimebundle_()
    personal = {"text.usetex": True, "lines.marker": "x", "axes.facecolor": "k", "font.size": 30}
    with mpl.rc_context(personal | {"savefig.bbox": "tight"}):
        assert explorer._repr_mimebundle_()[0] == plain
    assert "λ = 10" in metadata["mls"]["explorer"]


@pytest.mark.parametrize("game", [*mls.EXAMPLES.values(), mls.Game(0, -1, 2, 1)])
def test_the_population_has_a_still_in_any_game(game):
    explorer = explore.population(game, 5, 2, groups=7, size=3)
    assert any(ax.collections or ax.texts for ax in explorer.still().axes)
    assert bool(explorer.view.setup["stories"]) == (game.kind == "PD")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: explore.opening(PD, 1.5, 10, 2), "r must"),
        (lambda: explore.games(PD, -1, 2), "lam must"),
        (lambda: explore.games("PD", 1, 2), "game must"),
        (lambda: explore.mechanism(print, PD, 0.5, 1, 2), "mechanism must"),
        (lambda: explore.regions(mls.EXAMPLES["SH"], 0.5, 1, 2), "Prisoner's Dilemma"),
        (lambda: explore.Explorer(["pie"], "lam", PD, theta=2), "shown must"),
        (lambda: explore.population(PD, 1, 0), "theta must"),
        (lambda: explore.population(PD, 1, 2, mechanism=fine), "paper's four"),
        (lambda: explore.population(PD, 1, 2, strength=1.5), "strength must"),
        (lambda: explore.population(PD, 1, 2, groups=10**6), "groups must.* to 10000"),
        (lambda: explore.population(PD, 1, 2, size=2.5), "size must"),
        (lambda: explore.population(PD, 1, 2, seed=-1), "seed must"),
        (lambda: explore.population(mls.Rates(abs, abs), 1, 2), "game must be a Game"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
