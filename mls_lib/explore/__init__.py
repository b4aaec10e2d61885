"""Explorers: ipywidgets controls linked, in the browser, to a view that draws there too.

They need no kernel, so they also work in a static page, where a link restores their settings.
Each has a ``view``, whose traits follow its ``controls``, and a ``still()`` picture.
"""

from .._released import forward
from ._race import race
from .base import BaseExplorer
from .catalogue import MECHANISMS
from .family import mechanism
from .paper import Explorer, dynamics, games, opening, regions
from .process import population
from .three_strategies import triangle

__all__ = [
    "MECHANISMS",
    "BaseExplorer",
    "Explorer",
    "dynamics",
    "games",
    "mechanism",
    "opening",
    "population",
    "race",
    "regions",
    "triangle",
]

__getattr__ = forward(__name__)
