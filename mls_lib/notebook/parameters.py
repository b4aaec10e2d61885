"""A notebook's parameters, as people type them."""

import ast
import os
import unicodedata
from contextlib import suppress
from difflib import get_close_matches
from fractions import Fraction
from numbers import Real
from typing import Any

from .._checks import brief, number

ALLOWED = {
    "lam": "[0, inf)",
    "lam_max": "(0, inf)",
    "theta": "(0, inf)",
    "r": "[0, 1]",
    "F": "[0, 1]",
    "q": "[0, 1]",
    "delta": "[0, 1)",
}
_PAPERMILL_HEADER = "# Parameters\n"
_PAPERMILL_OWN = "PAPERMILL_"  # as in the names that --inject-paths adds


def _scalar(name: str, value: Any) -> float:
    if isinstance(value, str):
        with suppress(ValueError, ZeroDivisionError, OverflowError):
            value = float(Fraction(value.strip().replace("−", "-")))
    if isinstance(value, str):
        raise ValueError(
            f"{name} must be a number such as 1.5, 1e3 or 2/3, got {brief(value)}"
            + ("; write decimals with a point and lists in brackets" if "," in value else "")
        )
    allowed = ALLOWED.get(name) or ALLOWED.get(name.split("_")[0], "(-inf, inf)")
    return number(name, value, allowed)


def parse(name: str, value: Any) -> Any:
    """A float, or a list of floats for a name that ends in "_values" or "_game"."""
    if not name.endswith(("_values", "_game")):
        return _scalar(name, value)
    if isinstance(value, str):
        text = value.strip()
        if text.startswith("[") and text.endswith("]"):
            value = text[1:-1].split(",")
    items = value if isinstance(value, list | tuple) else [value]
    values = [_scalar(name, item) for item in items]
    if not values or (name.endswith("_game") and len(values) != 3):
        wanted = "[alpha, beta, gamma]" if name.endswith("_game") else "one or more numbers"
        raise ValueError(f"{name} must be {wanted}, got {brief(value)}")
    return values


def folder(output_dir: Any) -> str:
    """The folder for a chapter's files, or "" if it is to write none."""
    if output_dir is None or output_dir is False:
        return ""
    # Papermill makes a number of a name such as 2026.
    if output_dir is True or not isinstance(output_dir, str | os.PathLike | Real):
        raise TypeError(f"output_dir must be a folder's path, or empty, got {brief(output_dir)}")
    return str(output_dir)


def _spelled_out(name: str) -> str:
    """A Greek letter's name in Latin letters; any other name as it is."""
    return unicodedata.name(name).split()[-1].lower() if len(name) == 1 else name


def reject_unknown(given: list[str], known: list[str]) -> None:
    for name in given:
        if name not in known:
            matches = get_close_matches(_spelled_out(name), known, 1)
            hint = "".join(f" Did you mean {match}?" for match in matches)
            raise ValueError(f"{name} is not a parameter here; they are {', '.join(known)}.{hint}")


def _assigned(cell: str) -> list[str]:
    """The names that a cell sets at its top level; none if it did not parse."""
    try:
        statements = ast.parse(cell).body
    except SyntaxError:
        return []
    targets = []
    for statement in statements:
        if isinstance(statement, ast.Assign):
            targets += statement.targets
        elif isinstance(statement, ast.AnnAssign):
            targets.append(statement.target)
    nodes = (node for target in targets for node in ast.walk(target))
    names = (node for node in nodes if isinstance(node, ast.Name))
    return [name.id for name in names if isinstance(name.ctx, ast.Store)]


def injected(history: list[str]) -> list[str]:
    """The names that papermill's cell set. Papermill itself only warns about unknown ones."""
    cells = [cell for cell in history if cell.startswith(_PAPERMILL_HEADER)]
    names = _assigned(cells[-1]) if cells else []
    return [name for name in names if not name.startswith(_PAPERMILL_OWN)]


def _is_numeric(value: Any) -> bool:
    items = value if isinstance(value, list | tuple) else [value]
    return bool(items) and all(isinstance(item, Real) for item in items)


def declared(namespace: dict[str, Any]) -> list[str]:
    """The parameters: what is set beside ``output_dir``, or else every number defined so far.

    A kernel does not know a cell's tags, but IPython keeps each cell's source in ``In``.
    """
    own_cells = [cell for cell in namespace.get("In", []) if not cell.startswith(_PAPERMILL_HEADER)]
    candidates = [names for names in map(_assigned, own_cells) if "output_dir" in names]
    if candidates:
        # The longest, since a reader may set output_dir again in a cell of its own.
        names = max(reversed(candidates), key=len)
    else:
        names = [name for name, value in namespace.items() if _is_numeric(value)]
    public = (name for name in dict.fromkeys(names) if not name.startswith("_"))
    return [name for name in public if name != "output_dir" and name in namespace]
