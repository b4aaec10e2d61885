"""What exists only for notebooks that were written against versions 1.0.0 to 1.2.0.

They state no parameters, so those are inferred from the cells that IPython keeps in ``In``. They
check a figure while it is drawn, and their captions do not name their figures.
"""

import ast
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from numbers import Real
from typing import Any

from . import parameters
from ._agreement import Agreement
from .check import Check
from .text import say

ALLOWED = {
    "lam": "[0, inf)",
    "lam_max": "(0, inf)",
    "theta": "(0, inf)",
    "r": "[0, 1]",
    "F": "[0, 1]",
    "q": "[0, 1]",
    "delta": "[0, 1)",
}
_ALWAYS_NUMBERS = ("alpha", "beta", "gamma", "P", *ALLOWED)
_NUMERAL = re.compile(r"[-−+\d\s.,/eE]*\d\s*")
_PAPERMILL_HEADER = "# Parameters\n"


def kind_of(name: str) -> str:
    """The kind of a parameter whose notebook states none, by the parts of its name."""
    if name.endswith("_game"):
        return "game"
    allowed = ALLOWED.get(name) or ALLOWED.get(name.split("_")[0], "(-inf, inf)")
    return f"list in {allowed}" if name.endswith("_values") else allowed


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
    """The names that papermill's cell set, but for those that its --inject-paths adds."""
    cells = [cell for cell in history if cell.startswith(_PAPERMILL_HEADER)]
    names = _assigned(cells[-1]) if cells else []
    return [name for name in names if not name.startswith("PAPERMILL_")]


def _spelled_out(name: str) -> str:
    """A Greek letter's name in Latin letters; any other name as it is."""
    return unicodedata.name(name).split()[-1].lower() if len(name) == 1 else name


def reject_unknown(given: Iterable[str], known: Collection[str]) -> None:
    for name in given:
        if name not in known:
            other_case = [each for each in known if each.lower() == name.lower()]
            matches = other_case[:1] or get_close_matches(_spelled_out(name), known, 1)
            hint = "".join(f" Did you mean {match}?" for match in matches)
            raise ValueError(f"{name} is not a parameter here; they are {', '.join(known)}.{hint}")


def _is_numeric(value: Any) -> bool:
    items = value if isinstance(value, list | tuple) else [value]
    return bool(items) and all(isinstance(item, Real) for item in items)


def _is_parameter(name: str, value: Any) -> bool:
    """Not a reader's own note or function. A number may have been typed as text."""
    if name.split("_")[0] in _ALWAYS_NUMBERS or name.endswith(("_values", "_game")):
        return True
    return isinstance(value, Real) or (isinstance(value, str) and bool(_NUMERAL.fullmatch(value)))


def declared(namespace: dict[str, Any]) -> list[str]:
    """The parameters: what is set beside ``output_dir``, or else every number defined so far."""
    history = namespace.get("In", [])
    typed = (_assigned(cell) for cell in history if not cell.startswith(_PAPERMILL_HEADER))
    if candidates := [names for names in typed if "output_dir" in names]:
        # The longest, since a reader may set output_dir again in a cell of its own.
        beside = (name for name in max(reversed(candidates), key=len) if name in namespace)
        names = [n for n in beside if n in injected(history) or _is_parameter(n, namespace[n])]
    else:
        names = [name for name, value in namespace.items() if _is_numeric(value)]
    return [name for name in dict.fromkeys(names) if name[0] != "_" and name != "output_dir"]


class Unnumbered:
    """Finds the figure or table of a caption that does not name it."""

    def __init__(self) -> None:
        self.latest = ""
        self.titles: dict[str, str] = {}  # of each figure or table that has a caption

    def owner(self, title: str) -> str:
        """The latest, unless it has another caption and this one is being run again."""
        if self.titles.get(self.latest, title) == title:
            return self.latest
        return next((name for name, known in self.titles.items() if known == title), self.latest)


class EarlierCalls:
    """The part of `Chapter` that today's chapters never need."""

    def __init__(self) -> None:
        self._unnumbered = Unnumbered()
        self._check: Check | None = None

    def __setstate__(self, state: dict[str, Any]) -> None:
        EarlierCalls.__init__(self)
        self._unnumbered.latest = state.pop("_latest", "")  # all that was kept before 1.2.0
        vars(self).update({"_made": {}} | state)

    def _kinds(self, names: str | None) -> dict[str, str]:
        return {name: kind_of(name) for name in (names or "").split()}

    def _infer(self, namespace: dict[str, Any], names: str | None) -> None:
        known = declared(namespace) if names is None else names.split()
        reject_unknown(injected(namespace.get("In", [])), [*known, "output_dir"])
        self.parameters = {name: parameters.parse(name, namespace[name]) for name in known}
        namespace.update(self.parameters)
        if {*parameters.SHORTHAND, "P"} <= set(known):
            # In those notebooks, a lone R, S or T is a reader's own name.
            unused = () if {*parameters.PAYOFFS} <= set(known) else parameters.PAYOFFS
            self.game, _ = parameters.read_game(self.parameters | dict.fromkeys(unused))

    @property
    def check(self) -> Check:
        """For earlier notebooks: the check of the figure that is being drawn."""
        if self._check is None:
            raise AttributeError("chapter.check must be used inside `with chapter.figure(...)`")
        return self._check

    @contextmanager
    def _making(self, name: str, content: Any, table_check: Any = None) -> Iterator[None]:
        """Offer `check` while a figure or table is made, and give its verdict if it was used."""
        agreement = Agreement(name)
        self._check = Check(content, agreement)
        try:
            if table_check:
                self._check.table(*table_check)
            yield
        finally:
            self._check = None
        self._unnumbered.latest = name
        if agreement.shown is not None:
            say(agreement.line(), check=name)

    def _owner(self, title: str, of: str | None) -> str:
        """The figure or table of a caption, which need not name it."""
        if of is None:
            of = self._unnumbered.owner(title)
        self._unnumbered.titles[of] = title
        return of
