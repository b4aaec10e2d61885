"""The chapter for a reader's own game: its form, and its sentences for every order of payoffs."""

import ast
import math
import re
from functools import cache, partial
from itertools import permutations

import numpy as np
import pytest
from cells import captured, code_cells, run
from scipy.integrate import trapezoid

import mls_lib as mls
from mls_lib import paper

approx = pytest.approx
CELLS = code_cells("your-game")
ORDERINGS = [order for order in permutations([0, 1.3, 2, 4.5]) if order[0] > order[3]]
TIES = [(1, 0, 1.5, 0), (1, 0, 1, 0), (1, 1, 2, 0), (2, 0, 2, 1), (1, 2, 1, 0), (1, 2, 2, 0)]
NAMES = {
    "TRPS": "Prisoner's Dilemma",
    "TRSP": "snowdrift",
    "RTPS": "stag hunt",
    "RTSP": "Prisoner's Delight",
    **dict.fromkeys(["RPST", "RPTS"], "a coordination"),
    **dict.fromkeys(["TSRP", "STRP"], "anti-coordination"),
}
MECHANISMS = {
    "Assortment": mls.assortment,
    "Regard for others": mls.other_regarding,
    "Indirect reciprocity": mls.indirect_reciprocity,
    "Direct reciprocity": partial(mls.direct_reciprocity, discounted=True),
}
NUMBER = r"(-?\d+(?:\.\d+)?(?:e-?\d+)?)"
X = np.linspace(0, 1, 20_001)


@cache
def ran(payoffs, **values):
    """The chapter's namespace, and its computed sentences as lines."""
    sources = [cell.source for cell in CELLS if "explore." not in cell.source]
    with captured() as shown:
        namespace = run(sources, **dict(zip("RSTP", payoffs, strict=True)), **values)
    assert shown.complaints == []
    assert not re.search(r"\b(nan|inf)\b", " ".join(words for words, _ in shown.outputs))
    namespace["captioned"] = [note["of"] for _, note in shown.outputs if "of" in note]
    return namespace, [" ".join(words.split()) for words, note in shown.outputs if not note]


def numbers(sentence):
    """Those of a sentence, but for an equation's."""
    return [float(each) for each in re.findall(NUMBER, re.sub(r"\(\d\.\d+\)", "", sentence))]


def ending(game):
    """The words for where a group ends, from what each type gains when it is rare."""
    cooperator, defector = np.sign(np.round([game.S - game.P, game.T - game.R], 12))
    if cooperator == defector:
        both = "a stable mix" + (" that no λ moves" if game.S >= game.R else "")
        neither = "full cooperation or full defection, by its side of an unstable mix"
        return {1: both, 0: "the composition with which it began", -1: neither}[cooperator]
    return "full cooperation" if cooperator > defector else "full defection"


def mix(game):
    has_one = (game.S - game.P) * (game.T - game.R) > 0
    return paper.equilibrium(game) if has_one else None


def threshold(game):
    """The leak of the best groups, over what they earn beyond those at rest, at θ = 2."""
    if game.R >= game.T:
        return 0
    rest = paper.group_payoff(game, mix(game) or 0)
    return 2 * (game.T - game.R) / (game.R - rest) if game.R > game.S else math.inf


def cooperators(game, lam):
    """Their long-time share by the paper's formulas or, where S = P and it has none, in time."""
    if (place := paper.point_mass(game, lam, 2)) is not None:
        return place
    if game.S == game.P:
        return mls.solve(game, lam, 2, [1e3]).mean()[0]
    low = mix(game) or 0  # where the density may diverge
    x = np.linspace(low, 1, 20_001)[1:]
    return low + trapezoid((x - low) * paper.density(game, x, lam, 2), x)


def test_it_is_short_hides_nothing_and_calls_nothing_private():
    assert len(CELLS) <= 15
    for cell in CELLS:
        assert set(cell.metadata.get("tags", [])) <= {"parameters", "setup"}
        assert "jupyter" not in cell.metadata
        names = [getattr(node, "attr", "") for node in ast.walk(ast.parse(cell.source))]
        assert not any(name.startswith("_") for name in names)


@pytest.mark.parametrize("payoffs", ORDERINGS + TIES, ids=str)
def test_the_sentences_about_the_game_are_true(payoffs):
    namespace, (name, alone, best, needs, end, *others) = ran(payoffs)
    game, lam = mls.Game(*payoffs), namespace["chosen_lam"]

    ranking = re.match("Here (.*), which", name)[1]
    assert eval(ranking.replace("=", "=="), dict(zip("RSTP", payoffs, strict=True)))
    assert NAMES.get(ranking.replace(" > ", ""), "does not name") in name

    assert f"ends in {ending(game).removesuffix(' that no λ moves')}." in alone
    assert numbers(alone) == approx([mix(game)] if mix(game) else [], rel=5e-3)

    heights = paper.group_payoff(game, X)
    peak = [X[heights.argmax()], heights.max()] if heights.argmax() < len(X) - 1 else []
    assert numbers(best) == approx([*peak, game.R], rel=5e-3)

    least = threshold(game)
    if 0 < least < math.inf:
        assert numbers(needs) == approx([least], rel=1e-5)
        assert ("(2.17)" in needs) == (mix(game) is not None)
        assert 1.9 * least < lam < 2.1 * least
    else:
        assert needs.startswith("No λ" if least else "Any λ > 0")
    assert ("Figure Y.2" in namespace["captioned"]) == (0 < least < math.inf)
    assert ("none is drawn" in others[0]) != (0 < least < math.inf)

    late = mls.solve(game, lam, 2, [1e4])  # where the approach is slowest, it goes as 1/t
    assert numbers(end) == approx([lam, late.mean()[0], late.mean_payoff()[0]], abs=1e-3)
    assert ("alike" in end) == (paper.point_mass(game, lam, 2) is not None)

    (shadow,) = (line for line in others if "shadow" in line)
    ceiling = paper.mean_payoff(game, math.inf, 2)
    expected = [ceiling, heights.max()] if heights.max() > ceiling + 1e-9 else [ceiling]
    assert numbers(shadow) == approx(expected, rel=1e-5)
    assert ("no shadow" in shadow) == (len(expected) == 1)


@pytest.mark.parametrize("payoffs", ORDERINGS + TIES, ids=str)
def test_the_sentences_about_each_mechanism_are_true(payoffs):
    namespace, lines = ran(payoffs)
    game, lam, strength = mls.Game(*payoffs), namespace["chosen_lam"], namespace["chosen"]
    measures = {
        "mix": mix,
        "threshold": threshold,
        "share of cooperators": lambda each: cooperators(each, lam),
        "mean payoff": lambda each: paper.mean_payoff(each, lam, 2),
    }
    plain = {key: measure(game) for key, measure in measures.items()}
    for name, mechanism in MECHANISMS.items():
        (line,) = (each for each in lines if each.startswith(f"**{name}** at {strength:g} "))
        for key, measure in measures.items():
            before, after = plain[key], measure(mechanism(game, strength))
            moves = None not in (before, after) and after != approx(before, abs=1e-4)
            expected = ["raises" if after > before else "lowers"] if moves else []
            assert re.findall(rf"(\w+) the {key}", line) == expected, line

        turns = re.findall(rf"Beyond {NUMBER}, a group on its own ends in (.+?)\.", line)
        pure = [float(each) for each in re.findall(rf"From {NUMBER}, the best", line)]
        for s in np.arange(0.0171, 1, 0.02):  # none is within the rounding of a stated strength
            said = [ending(game), *(words for start, words in turns if float(start) < s)][-1]
            assert said == ending(mechanism(game, s)), (line, s)
            is_pure = paper.optimum(game) == 1 or any(start < s for start in pure)
            assert is_pure == (paper.optimum(mechanism(game, s)) == 1), (line, s)
    assert ("Figure Y.3" in namespace["captioned"]) != ("nothing to draw" in lines[-1])


def column(payoffs, name):
    return [row[name] for row in ran(payoffs, strength=0.3)[0]["rows"]]


def test_the_snowdrift_without_a_shadow():
    lines = " ".join(ran((3, 2, 4, 0), strength=0.3)[1])
    for words in ("(2.17) is 6.", "At λ = 12,", "0.771355", "2.833333", "There is no shadow"):
        assert words in lines
    assert column((3, 2, 4, 0), "Threshold")[2] == approx(11.142857)
    assert "**Regard for others** at 0.3 raises the mix, raises the threshold" in lines


def test_a_threshold_that_diverges_does_not_flatten_the_others():
    namespace, lines = ran((3, 2, 5, 0))
    assert "(2.17) is 8." in lines[3] and "is 3, against 3.0625" in lines[5]
    assert np.nanmax(namespace["panels"]["Threshold"]["Regard for others"]) == math.inf
    assert namespace["axes"][1].get_ylim()[1] == approx(24)


def test_a_stag_hunt_shows_the_unstable_mix_and_no_threshold():
    assert column((4, 0, 3, 2), "Mix") == approx([0.667, 0.381, 0.436, 0.519, 0.519], abs=5e-4)
    assert list(ran((4, 0, 3, 2), strength=0.3)[0]["panels"]) == ["Mix"]


def test_a_mechanism_can_do_harm():
    lowering = [line for line in ran((1, 1.5, 3, 0))[1] if "lowers the mean payoff" in line]
    assert [line.split()[0].strip("*") for line in lowering] == ["Assortment", "Indirect", "Direct"]
    (line,) = (each for each in ran((3, 6, 2, 1))[1] if "lowers the share of cooperators" in each)
    assert line.startswith("**Regard")


def test_without_group_selection_a_stag_hunt_depends_on_its_start():
    namespace, lines = ran((4, 0, 3, 2), lam=0)
    assert "At λ = 0, where the population ends depends on where it starts." in lines
    assert namespace["rows"][0]["Mean payoff"] is None
