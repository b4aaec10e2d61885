"""All that exists only for the programs and pickles of earlier versions.

Nothing here is needed to read the rest of the library.
"""

from collections.abc import Callable
from importlib import import_module
from typing import Any

# Names that a module once offered only because it imported them, by where they are now.
_HOMES = {
    "mls_lib": (
        "EXAMPLES AccuracyError Game Model Path SteadyState assortment critical_values "
        "direct_reciprocity indirect_reciprocity other_regarding regimes settles solve "
        "steady_state threshold"
    ),
    "mls_lib.critical": "Mechanism Span parameter_name strengths",
    "mls_lib.notebook._released": "ALLOWED declared injected kind_of reject_unknown",
    "mls_lib.rates": "Side check_arrivals check_model",
    "mls_lib.plots.style": "BLUE GREEN GREY ORANGE STYLE image mark named_axes panels tex",
    "mls_lib._checks": "Array array number",
}


def forward(module: str) -> Callable[[str], Any]:
    """A ``__getattr__`` with which the module still offers its old names."""

    def find(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(home), name)
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return find
