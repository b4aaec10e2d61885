"""Which of a reader's values each chapter gets, and those that are refused before any runs."""

import ast
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from difflib import get_close_matches
from typing import Any

from tooling.running.result import RefusedValues
from tooling.running.values import CHAPTERS

PAYOFFS, SHORTHAND = ("R", "S", "T"), ("alpha", "beta", "gamma")


def _assignments(source: str) -> Iterator[tuple[str, ast.expr | None]]:
    """Each name that this code sets at its top level, and what it sets it to."""
    for statement in ast.parse(source).body:
        if isinstance(statement, ast.Assign | ast.AnnAssign):
            for node in ast.walk(statement):
                if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                    yield node.id, statement.value


def _tagged(notebook: Any, *tags: str) -> dict[str, ast.expr | None]:
    cells = (cell for cell in notebook.cells if set(tags) & set(cell.metadata.get("tags", [])))
    try:
        return dict(pair for cell in cells for pair in _assignments(cell.source))
    except SyntaxError as error:
        line = (error.text or "").strip()
        raise ValueError(f"The cell of parameters must be plain Python, got {line!r}") from None


def parameters(notebook: Any) -> list[str]:
    """The names that a chapter's ``parameters`` cell sets."""
    return list(_tagged(notebook, "parameters"))


def set_again(notebook: Any) -> dict[str, ast.expr | None]:
    """What a reader's own cells set between the parameters and the setup, which then wins."""
    found: dict[str, ast.expr | None] = {}
    for cell in notebook.cells:
        tags = set(cell.metadata.get("tags", []))
        if "setup" in tags:
            return found
        if tags & {"parameters", "injected-parameters"}:
            found = {}
        elif cell.cell_type == "code":
            with suppress(SyntaxError):  # such as IPython's %pip
                found |= _assignments(cell.source)
    return {}


def own_payoffs(notebook: Any) -> dict[str, str]:
    """R, S and T as a notebook sets them, where that is not to None."""
    last = _tagged(notebook, "parameters", "injected-parameters") | set_again(notebook)
    typed = {name: ast.unparse(value) for name in PAYOFFS if (value := last.get(name))}
    return {name: text for name, text in typed.items() if text != "None"}


def _meant(name: str, known: list[str]) -> list[str]:
    if len(name) == 1 and not name.isascii():
        name = unicodedata.name(name).split()[-1].lower()  # a Greek letter, spelt out
    other_case = [each for each in known if each.lower() == name.lower()]
    return other_case[:1] or get_close_matches(name, known, 1)


def _refuse_unknown(names: Iterable[str], sources: Mapping[str, Any]) -> None:
    known = list(dict.fromkeys(name for each in sources.values() for name in parameters(each)))
    for name in names:
        if name not in known:
            place = "any of these chapters" if len(sources) > 1 else next(iter(sources))
            hint = "".join(f" Did you mean {match}?" for match in _meant(name, known))
            raise RefusedValues(
                f"{name} is not a parameter of {place}; they are {', '.join(known)}.{hint}"
            )


def _quoted(values: Mapping[str, Any]) -> str:
    return ", ".join(f"{name}={value}" for name, value in values.items())


def _one_form(given: dict[str, Any], chapter: str, source: Any) -> dict[str, Any]:
    """A whole game replaces the notebook's, in whichever form. Parts of both forms are refused.

    A chapter cannot tell α = −1 that a reader gave from its own default, and would ignore it.
    """
    payoffs, shorthand = (
        {name: given[name] for name in form if given.get(name) is not None}
        for form in (PAYOFFS, SHORTHAND)
    )
    place = ""
    if not payoffs and len(shorthand) < len(SHORTHAND):
        payoffs = {name: text for name, text in own_payoffs(source).items() if name not in given}
        place = f" in the notebook of {chapter},"
    if payoffs and shorthand:
        raise RefusedValues(
            "Give the game as R, S and T or as alpha, beta and gamma, not both: "
            f"got {_quoted(payoffs)}{place} and {_quoted(shorthand)}"
        )
    for form, other in ((PAYOFFS, SHORTHAND), (SHORTHAND, PAYOFFS)):
        if all(given.get(name) is not None for name in form):
            return given | {name: None for name in other if name in parameters(source)}
    return given


def by_chapter(values: Mapping[str, Any], sources: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """The values that each chapter takes, but for ``output_dir``, which is the whole rerun's."""
    shared = dict(values)
    own = shared.pop(CHAPTERS, {})
    _refuse_unknown(shared, sources)
    shared.pop("output_dir", None)
    given = {}
    for chapter, source in sources.items():
        _refuse_unknown(own.get(chapter, {}), {chapter: source})
        taken = {name: shared[name] for name in parameters(source) if name in shared}
        given[chapter] = _one_form(taken | own.get(chapter, {}), chapter, source)
    if others := [chapter for chapter in own if chapter not in sources]:
        print(
            f"Not in this rerun, so their values are unused: {', '.join(others)}", file=sys.stderr
        )
    return given
