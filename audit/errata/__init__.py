"""The errata, from those that change a number to slips of the pen."""

from audit.errata.figures import figure_errata
from audit.errata.formulas import formula_errata
from audit.errata.record import Erratum
from audit.errata.slips import SLIPS
from audit.errata.statements import statement_errata


def sections() -> dict[str, tuple[Erratum, ...]]:
    """The errata that have a full entry, under their headings."""
    return {
        "Formulas that give a wrong number": formula_errata(),
        "Figures": figure_errata(),
        "Tables and statements": statement_errata(),
    }


__all__ = ["SLIPS", "Erratum", "sections"]
