"""Three strategies, with the verbs of the two-strategy library.

A group's composition x is a point of the triangle x₁ + x₂ + x₃ = 1. Arrays of compositions have
shape (3, ...), as in scipy.stats.dirichlet's ``pdf``. The plots are in ``mls_lib.plots.simplex``.
"""

from .._checks import AccuracyError
from .dynamics import Path, solve
from .game import Game
from .rates import Model, Rates
from .states import Equilibrium, Race
from .steady import race, threshold

__all__ = [
    "AccuracyError",
    "Equilibrium",
    "Game",
    "Model",
    "Path",
    "Race",
    "Rates",
    "race",
    "solve",
    "threshold",
]
