"""The book's public addresses, and links to them from a notebook that has left its folder."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import quote, urlencode

import mls_lib
from tooling import project

EDITION = f"v{mls_lib.__version__}"  # this version's tag, and its folder on the site
# [text](page.md#anchor), where the text may hold one level of brackets, as in $[0, 1]$.
LINK = re.compile(
    r"\[(?P<text>(?:[^\[\]]|\[[^\[\]]*\])+)\]"
    r"\((?=[\w#])(?:(?P<page>[\w-]+)\.md)?(?P<anchor>#[^)\s]+)?\)"
)
EQUATION_NUMBER = r"(?<![\[\w\]])\((?P<number>[2-5]\.\d+|U\d|[A-Z]\.\d+)\)"
# An equation's number is linked only in running text: not in code, a formula, a link or a heading.
NOT_TEXT = r"```.*?```|`[^`]*`|\$\$.*?\$\$|\$[^$]*\$|\[[^\[\]]*\]\([^)]*\)|^#[^\n]*"
MENTION = re.compile(f"{NOT_TEXT}|{EQUATION_NUMBER}", re.MULTILINE | re.DOTALL)
# The end of a link between the notebooks of a zip. A cell that has no anchor has a number.
TO_A_CELL = re.compile(
    r"\]\((?P<page>[\w-]+)\.ipynb(?:#cell-id=(?:cell-\d+|(?P<anchor>[\w-]+)))?\)"
)
# The text of a link that says nothing without it, and what then stands in its place.
WITHOUT_LINK = {("details", "errata"): "see the errata"}

Address = Callable[[str, str], str]  #: Where a page's anchor is; "" if it is out of reach.


def site_address(repository: str) -> str:
    """Where GitHub Pages serves "owner/name"; "" while the book has no repository."""
    if not repository:
        return ""
    owner, name = repository.split("/")
    host = f"{owner.lower()}.github.io"
    return f"https://{host}/" if name.lower() == host else f"https://{host}/{name}/"


def edition_address(repository: str) -> str:
    """Where this version stays for good, once it is tagged."""
    return repository and f"{site_address(repository)}{EDITION}/"


def own_folder() -> str:
    """This build's place on the site: a tagged commit links to its own edition."""
    return f"{EDITION}/" if EDITION in project.tags() else ""


def own_address(repository: str) -> str:
    return repository and site_address(repository) + own_folder()


def report_address(repository: str, place: str, commit: str) -> str:
    """A new issue about a place such as "errata.html#e1", begun in plain text."""
    body = (
        f"Where: {place}\nVersion: {mls_lib.__version__}, commit {commit}\n\n"
        "What is wrong, and what should it say?\n"
    )
    query = urlencode({"title": f"Mistake in {place}", "body": body}, quote_via=quote)
    return f"https://github.com/{repository}/issues/new?{query}"


def anchor(name: str) -> str:
    """The stable link of a figure, table or equation: "Figure 3.1" gives "figure-3-1"."""
    return re.sub(r"\W", "-", name.lower())


def equation_link(mention: re.Match[str]) -> str:
    """A link in place of a match of EQUATION_NUMBER. A match without a number stays as it is."""
    number = mention["number"]
    return f"[({number})](#{anchor('eq ' + number)})" if number else mention[0]


def with_equations(text: str) -> str:
    """The text with a link for each mention of an equation's number."""
    return MENTION.sub(equation_link, text)


def on_site(site: str, page: str, anchor: str) -> str:
    if not (site and page):
        return ""
    # The bibliography's anchors are Sphinx's own, not the keys that the chapters cite.
    return f"{site}book/{page}.html" + (f"#{anchor}" if anchor and page != "references" else "")


def _in_all_text(change: Callable[[str], str], value: Any) -> Any:
    if isinstance(value, str):
        return change(value)
    if isinstance(value, list):
        return [_in_all_text(change, item) for item in value]
    if isinstance(value, dict):
        return type(value)({key: _in_all_text(change, item) for key, item in value.items()})
    return value


def as_written(value: Any) -> Any:
    """A copy of nested text in which the links of a zip's notebooks are the chapters' again."""

    def replacement(link: re.Match[str]) -> str:
        return f"]({link['page']}.md" + (f"#{link['anchor']})" if link["anchor"] else ")")

    return _in_all_text(partial(TO_A_CELL.sub, replacement), value)


def rewritten(value: Any, address: Address) -> Any:
    """A copy of nested text in which each link leads to its ``address``, or is plain words."""

    def replacement(link: re.Match[str]) -> str:
        text, page = link["text"], link["page"] or ""
        target = address(page, (link["anchor"] or "").removeprefix("#"))
        return f"[{text}]({target})" if target else WITHOUT_LINK.get((text, page), text)

    return _in_all_text(partial(LINK.sub, replacement), value)


def published(value: Any, site: str) -> Any:
    """A copy of nested text in which links lead to ``site``, or without one are plain words."""
    return rewritten(value, partial(on_site, site))
