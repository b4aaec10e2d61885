"""Multilevel selection in two-strategy games: an independent companion to arXiv:1910.06933.

Equation numbers are the paper's. The submodules ``plots``, ``explore`` and ``notebook`` load
matplotlib and ipywidgets, so they are imported only by name.
"""

from ._checks import AccuracyError
from .critical import critical_values, regimes
from .dynamics import Path, solve
from .finite import Run, replicates, simulate
from .game import EXAMPLES, Game
from .mechanisms import assortment, direct_reciprocity, indirect_reciprocity, other_regarding
from .rates import Equilibrium, Model, Rates
from .steady import SteadyState, settles, steady_state, threshold

__version__ = "1.0.0"
__all__ = [
    "EXAMPLES", "AccuracyError", "Equilibrium", "Game", "Model", "Path", "Rates", "Run",
    "SteadyState", "assortment", "critical_values", "direct_reciprocity", "indirect_reciprocity",
    "other_regarding", "regimes", "replicates", "settles", "simulate", "solve", "steady_state",
    "threshold",
]  # fmt: skip
