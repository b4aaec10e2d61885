"""The Markdown of captions, tables and sentences."""

import re
from typing import Any

import mistune
from mistune.plugins.table import table

Token = dict[str, Any]
# As in Pandoc, and unlike in mistune's own plugin, the "$5" of "$5 buys $x$" is money.
FORMULA = r"\$\$(?P<display>[^$]+)\$\$|\$(?=\S)(?P<inline>[^$]*[^$\s\\])\$(?!\d)"
DOLLAR = r"<span>\\\$</span>"  # as a chapter's table writes money, for JupyterLab's sake


def _formula(_: Any, match: re.Match[str], state: Any) -> int:
    source = match["display"] or match["inline"]
    state.append_token({"type": "formula", "raw": " ".join(source.split())})
    return match.end()


def _dollar(_: Any, match: re.Match[str], state: Any) -> int:
    state.append_token({"type": "text", "raw": "$"})
    return match.end()


def _formulas(md: mistune.Markdown) -> None:
    md.inline.register("dollar", DOLLAR, _dollar, before="codespan")
    md.inline.register("formula", FORMULA, _formula, before="codespan")


def reader(renderer: mistune.BaseRenderer | None = None) -> Any:
    """A function of Markdown. Without a renderer, it gives the tokens."""
    return mistune.Markdown(renderer, plugins=[table, _formulas])


def literal(text: str) -> str:
    """Markdown that reads as this text."""
    return re.sub(r"[\\`*_$\[\]<>|#&]", r"\\\g<0>", text)


def unbroken(text: str) -> str:
    """So that no line ends between a name and its value."""
    return text.replace(" = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}")


def plain(tokens: list[Token]) -> str:
    """Their words without markup, and their formulas between dollar signs."""

    def words(token: Token) -> str:
        if token["type"] == "formula":
            return f"${token['raw']}$"
        return plain(token["children"]) if "children" in token else token.get("raw", " ")

    return "".join(map(words, tokens))
