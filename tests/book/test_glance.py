"""The discussion's table of results, read from the page and held to the library."""

import math
import re

import numpy as np
import pytest
from maths import Maths

import mls_lib as mls
from tooling.project import BOOK

approx = pytest.approx
PAGE = (BOOK / "discussion.md").read_text("utf-8")
ROWS = [line.split(" | ")[1:] for line in PAGE.splitlines() if line.startswith("| [")]
LETTERS = ["r", "F", "q", r"\delta"]


def formulas(cell):
    return re.findall(r"\$(.+?)\$", cell)


@pytest.mark.claim(
    "discussion",
    r"""The table gives its threshold while the game remains a dilemma, and the best mean payoff at
    any strength and any $\lambda$.""",
    "The other three exist only if a mix $x^*$ is the best group",
)
@pytest.mark.parametrize("row", range(4))
def test_each_row_gives_the_librarys_numbers(dilemmas, mechanisms, row):
    (matrix, threshold, critical, best), mechanism = ROWS[row], mechanisms[row]
    for game in dilemmas[:12]:
        printed = dict(each.split(" = ") for each in formulas(critical))
        values = {name: Maths(game)(formula) for name, formula in printed.items()}
        inside = {re.sub(r"[\\{}]", "", n): value for n, value in values.items() if 0 < value < 1}
        if game.optimum == 1:
            inside = {name: value for name, value in inside.items() if not re.search("B|AC", name)}
        found = mls.critical_values(mechanism, game)
        found.pop("delta_B", None)  # which the paper does not name
        assert inside == approx(found)

        strength = min(inside.values()) / 2
        names = {LETTERS[row]: strength, r"\lambda^*": mls.threshold(game, 3), "x^*": game.optimum}
        maths, new = Maths(game, values, names), mechanism(game, strength)
        assert [maths(each) for each in formulas(matrix)] == approx([new.S, new.T])
        assert maths(*formulas(threshold)) == approx(mls.threshold(new, 3))
        models = [mechanism(game, each) for each in np.linspace(0, 1 - 1e-9, 6)]
        payoffs = [
            mls.steady_state(m, lam, 3).mean_payoff() for m in models for lam in (3, math.inf)
        ]
        assert maths(*formulas(best)) == approx(max(payoffs))


def test_the_two_displayed_thresholds_are_the_librarys(dilemmas):
    plain, assorted = re.findall(r"^\\lambda\^\*.*$", PAGE, re.M)
    for game in dilemmas:
        least = [mls.threshold(mls.assortment(game, r), 3) for r in (0, 0.01)]
        names = dict(zip([r"\lambda^*", r"\lambda^*_r"], least, strict=True))
        maths = Maths(game, names, theta=3, r=0.01)
        assert maths(plain) and maths(assorted)
