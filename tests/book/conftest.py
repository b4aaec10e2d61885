"""What the tests of the book's sentences share.

A test marked ``claim(chapter, sentence, ...)`` establishes those sentences. It fails once one of
them is reworded, so that the sentence and its test are changed together. ``maths.Maths`` evaluates
a formula as the book prints it.
"""

import ast

import jupytext
import numpy as np
import pytest
from prose import one_line

import mls_lib as mls
from tooling.project import BOOK


def pytest_configure(config):
    config.addinivalue_line("markers", "claim(chapter, *sentences): what the test establishes")


@pytest.fixture(autouse=True)
def claims_are_still_in_the_book(request):
    for mark in request.node.iter_markers("claim"):
        chapter, *sentences = mark.args
        text = one_line((BOOK / f"{chapter}.md").read_text("utf-8"))
        for sentence in sentences:
            if one_line(sentence) not in text:
                pytest.fail(f"{chapter}.md no longer says: {sentence}")


@pytest.fixture(scope="session")
def dilemmas():
    """Prisoner's Dilemmas of every class, with payoffs of both signs and gaps from 0.2 to 4.5."""
    rng = np.random.default_rng(0)
    games = [mls.EXAMPLES["PD"]]
    for _ in range(39):
        S, P, R, T = np.cumsum(np.exp(rng.uniform(-1.5, 1.5, 4))) - rng.uniform(0, 6)
        games.append(mls.Game(R, S, T, P))
    classes = {(game.alpha > 0, game.gamma > 0, game.optimum < 1) for game in games}
    assert len(classes) == 4
    return games


@pytest.fixture(scope="session")
def shadowed(dilemmas):
    """Those whose best group is a mix."""
    return [game for game in dilemmas if game.optimum < 1]


@pytest.fixture(scope="session")
def mechanisms():
    """The paper's four, with direct reciprocity counted per round."""

    def per_round(game, delta):
        return mls.direct_reciprocity(game, delta, discounted=True)

    return [mls.assortment, mls.other_regarding, mls.indirect_reciprocity, per_round]


@pytest.fixture(scope="session")
def defined_in():
    """A function as a chapter defines it, seeing the given values as its globals."""

    def load(chapter, name, **values):
        cells = jupytext.read(BOOK / f"{chapter}.md").cells
        code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
        (definition,) = (node for node in ast.parse(code).body if getattr(node, "name", "") == name)
        namespace = {"np": np, "mls": mls, **values}
        exec(ast.unparse(definition), namespace)
        return namespace[name]

    return load
