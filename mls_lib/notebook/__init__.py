"""What a chapter needs around its science: checked parameters, numbered figures and tables."""

from .._released import forward
from .chapter import Chapter, dilemma
from .tables import classify
from .text import describe, listing, say, show, solution, too_weak

__all__ = [
    "Chapter",
    "classify",
    "describe",
    "dilemma",
    "listing",
    "say",
    "show",
    "solution",
    "too_weak",
]

__getattr__ = forward(__name__)
