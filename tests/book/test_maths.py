"""The evaluator of the book's formulas tells right from wrong."""

import numpy as np
import pytest
from maths import Maths

import mls_lib as mls

MATHS = Maths(mls.Game(0.5, -1, 2.5, 0), x=np.array([0.2, 0.7]), lam=4, x_eq=0.25, k=3)


@pytest.mark.parametrize(
    ("right", "part", "wrong"),
    [
        (r"a = \pi_C - \pi_D = \beta + \alpha x", r"\beta +", r"\beta -"),
        (r"G' = \gamma + 2\alpha x", "2", "3"),
        (r"(R, S, T, P) = (0.5, -1, 2.5, 0)", "-1", "1"),
        (r"-\alpha, \gamma > 0", "-", ""),
        (r"1/(k - 1)\, k = 3/2, \qquad \lambda x_{eq} = 1", "= 1", "= 2"),
        (r"(\ln 20)/2 = 1.5", "1.5", "1.4"),
        (r"\ln 4 / 2 = \ln 2", "4", "8"),
        (r"3 \times 0.1 \le 0.3", r"\le", "<"),
        (r"|\beta - x|^{k - 1} = (1 + x)^2", "^2", "^3"),
        (r"x^2 \propto \frac{k x}{1/x}", "1/x", "x"),
        (r"\int_0^1 y^k\,dy = 1/4", "4", "3"),
        (r"\max\left\{ R,\; T \right\} = \sqrt{25} e^{-\ln 2}", "max", "min"),
    ],
)
def test_a_formula_holds_and_its_misprint_does_not(right, part, wrong):
    assert MATHS(right) is True
    assert MATHS(right.replace(part, wrong)) is False


def test_a_payoff_table_is_a_matrix():
    table = r"\begin{array}{c|cc} & C & D \\ \hline C & R - k & S \\[1ex] D & T & P \end{array}"
    assert MATHS(table).tolist() == [[-2.5, -1], [2.5, 0]]


@pytest.mark.parametrize("latex", ["R + q", "x_{min}", "(R", r"\partial x"])
def test_what_has_no_value_is_refused(latex):
    with pytest.raises(ValueError, match="no value or meaning"):
        MATHS(latex)
