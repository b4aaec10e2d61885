"""Split LaTeX into tokens, and drop what only affects the layout."""

import re
from collections.abc import Iterator
from typing import TypeAlias

from audit.calculus import Unreadable

# A {group} is a nested tuple.
Tokens: TypeAlias = tuple["str | Tokens", ...]

BREAK = r"\\"
IF = r"\text{if }"
RELATIONS = ("=", ":=", "<", ">", r"\leq", r"\geq", r"\neq")
TOKEN = re.compile(
    r"\\\\(?:\[1ex\])?|\\(?:text|mathrm|begin|end)\{[^}]*\}|\\bigg\||\\[A-Za-z]+|\\[, ]|:=|\S"
)
LAYOUT = {
    *r"& \quad \qquad \, \left \right \bigl \bigr \biggl \biggr".split(),  # noqa: SIM905
    "\\ ",
    r"\begin{aligned}",
    r"\end{aligned}",
}
SYNONYMS = {r"\dfrac": r"\frac", r"\tfrac": r"\frac", r"\\[1ex]": BREAK}
CONTINUES = (*RELATIONS, "+", "-", r"\times", IF)


def tokenize(latex: str) -> Tokens:
    """Tokens in a normal form: scripts are groups, and a subscript precedes a superscript.

    A line break survives only between statements, not next to a relation or an operator.
    """
    flat = [SYNONYMS.get(token, token) for token in TOKEN.findall(latex) if token not in LAYOUT]
    padded = ["", *flat, ""]
    kept = [
        token
        for before, token, after in zip(padded, flat, padded[2:], strict=False)
        if token != BREAK or not (before in RELATIONS or after in CONTINUES)
    ]
    return _group(iter(kept), closed=False)


def _group(stream: Iterator[str], closed: bool) -> Tokens:
    items: list[str | Tokens] = []
    for token in stream:
        if token == "}":
            if not closed:
                raise Unreadable("unmatched }")
            return tuple(items)
        item = _group(stream, closed=True) if token == "{" else token
        if items and items[-1] in ("_", "^"):
            items.append(item if isinstance(item, tuple) else (item,))
            if items[-4::2] == ["^", "_"]:
                items[-4:] = items[-2:] + items[-4:-2]
        else:
            items.append(item)
    if closed:
        raise Unreadable("unmatched {")
    return tuple(items)
