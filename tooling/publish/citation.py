"""BibTeX entries for the paper and this book.

One entry serves BibTeX and biblatex alike. BibTeX's classic styles print no ``eprint``, ``url`` or
``doi``, so ``howpublished`` repeats them, and ``options`` keeps biblatex from printing them twice.
The book's version is there too, since most styles of pandoc and Quarto drop a ``note``.
"""

import re

import mls_lib
from tooling import project
from tooling.publish import links, works

SPECIAL = {
    **{mark: f"\\{mark}" for mark in "_&%$#"},
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
}


def _escaped(text: str) -> str:
    return text.translate(str.maketrans(SPECIAL))


def _name(author: works.Author) -> str:
    if not author.given:
        return f"{{{_escaped(str(author))}}}"  # the braces keep it whole
    parts = [_escaped(part) for part in (author.family, author.suffix, author.given) if part]
    # A comma or an "and" within a part would end it.
    return ", ".join(f"{{{part}}}" if re.search(",| and ", part) else part for part in parts)


def _entry(key: str, work: works.Work, url: str, version: str = "") -> str:
    arxiv = re.fullmatch(r"https?://arxiv\.org/abs/(.+)", url)
    fields = {
        "author": " and ".join(map(_name, work.authors)),
        "title": _escaped(work.title),
        **{name: _escaped(value) for name, value in work.journal.items()},
        "year": work.year,
        "doi": work.doi,
        "url": url,
    }
    places = {"url": url, "doi": work.doi and f"doi:{work.doi}"}
    if arxiv:
        fields |= {"eprint": arxiv[1], "archivePrefix": "arXiv"}
        places = {"eprint": f"Preprint arXiv:{arxiv[1]}", "doi": places["doi"]}
    if version or not work.journal:
        fields["howpublished"] = _escaped(", ".join(filter(None, [version, *places.values()])))
        fields["options"] = ", ".join(f"{name}=false" for name in places if places[name])
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    return f"@{'article' if work.journal else 'misc'}{{{key},\n{lines}}}"


def entries() -> list[str]:
    """The paper's entry and this book's."""
    paper, book = works.paper(), works.book()
    commit = re.sub(r"^([0-9a-f]{12})[0-9a-f]+", r"\1", project.commit())
    address = links.edition_address(project.repository()) or book.url
    return [
        _entry("cooney2022assortment", paper, paper.url),
        _entry("mls_companion", book, address, f"Version {mls_lib.__version__}, commit {commit}"),
    ]


def bibtex() -> str:
    """The entries as Markdown."""
    return "\n\n".join(f"```bibtex\n{entry}\n```" for entry in entries())
