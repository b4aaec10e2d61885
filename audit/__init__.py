"""A symbolic audit of the formulas, tables and claims of arXiv:1910.06933, and of this book's own.

``paper`` and ``errata`` hold what is said, and ``chapters`` reads what the book says. ``latex``
turns that into formulas about the quantities that ``theory`` derives, and ``proving`` decides them.
``results`` runs every check, and ``pages`` writes the book's two pages about them.
"""

from audit._released import MOVED
from audit._released.forwarding import forward

VERSION = "arXiv:1910.06933v4 (2 May 2022)"

forward(MOVED)
