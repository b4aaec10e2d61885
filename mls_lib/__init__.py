"""Selection within and between groups: an independent companion to arXiv:1910.06933.

The paper is in three modules: ``game``, ``mechanisms`` and ``paper``, which holds its formulas as
printed. The rest goes beyond it, and reaches the same results by another route. Equation numbers
are the paper's. Importing the package loads neither matplotlib nor ipywidgets.
"""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from ._checks import AccuracyError
from ._released import pickles as _old_pickles  # noqa: F401 (so that they open)
from .critical import critical_values, regimes
from .dynamics import Path, solve
from .finite import Run, replicates, simulate
from .game import EXAMPLES, Game
from .mechanisms import assortment, direct_reciprocity, indirect_reciprocity, other_regarding
from .rates import Equilibrium, Model, Rates
from .states import SteadyState
from .steady import settles, steady_state, threshold

if TYPE_CHECKING:
    from . import explore as explore
    from . import notebook as notebook
    from . import paper as paper
    from . import plots as plots
    from . import simplex as simplex

__version__ = "1.4.0"
__all__ = [
    "EXAMPLES",
    "AccuracyError",
    "Equilibrium",
    "Game",
    "Model",
    "Path",
    "Rates",
    "Run",
    "SteadyState",
    "assortment",
    "critical_values",
    "direct_reciprocity",
    "indirect_reciprocity",
    "other_regarding",
    "regimes",
    "replicates",
    "settles",
    "simulate",
    "solve",
    "steady_state",
    "threshold",
]
_LOADED_ON_USE = ("explore", "notebook", "paper", "plots", "simplex")


def __getattr__(name: str) -> ModuleType:
    if name in _LOADED_ON_USE:
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *_LOADED_ON_USE})
