"""What a page tells search engines and reference managers about itself."""

import re
import textwrap

from bs4 import BeautifulSoup, Tag

from tooling.publish import works
from tooling.site.text import words

LENGTH = 300
# The pages that Sphinx adds have no opening paragraph.
GENERATED = {
    "search": "Search the book's text, equations, figures and code.",
    "genindex": "Every function and class of mls_lib, in alphabetical order.",
    "py-modindex": "The modules of mls_lib.",
}


def description(article: Tag) -> str:
    """As many whole sentences of the page's opening paragraph as fit."""
    paragraphs = article.select("section > p") or article.select("p")
    opening = next(filter(None, map(words, paragraphs)), "")
    sentences = re.split(r"(?<=[.?!])(?<! [A-Z]\.) (?=[A-Z])", opening)
    kept = sentences[0]
    for sentence in sentences[1:]:
        if len(kept) + len(sentence) >= LENGTH or not sentence.endswith((".", "?", "!")):
            break
        kept += " " + sentence
    return textwrap.shorten(kept, LENGTH, placeholder="…")


def _author(author: works.Author) -> str:
    """A name, ended so that Zotero's translator for embedded metadata leaves it whole."""
    family, _, given = (name := author.inverted()).partition(", ")
    if not given:
        return f"{name},"  # without a comma, its last word would become a family name
    # A sole author with two words on each side of the comma would become two authors.
    return f"{name};" if " " in family and " " in given else name


def citation(title: str) -> list[tuple[str, str]]:
    """Tags that name this book and its makers. The paper and its author are no part of them."""
    book = works.book()
    tags = [("citation_title", title)]
    tags += [("citation_author", _author(author)) for author in book.authors]
    tags += [
        ("citation_publication_date", f"{book.released:%Y/%m/%d}" if book.released else ""),
        ("citation_doi", book.doi),
        ("citation_language", "en"),
        ("citation_abstract", book.abstract),
        # Without one of these, a reference manager takes the page for a journal article.
        ("DC.type", "book") if title == book.title else ("citation_inbook_title", book.title),
    ]
    return [(key, content) for key, content in tags if content]


def add(name: str, page: BeautifulSoup) -> None:
    assert page.head and page.article
    if name in GENERATED:
        summary = GENERATED[name]
        title = works.book().title
    elif name.startswith("_modules/"):
        summary = words(page.article.select("h1")[0])
        title = works.book().title
    else:
        summary = description(page.article)
        title = words(page.article.select("h1")[0])
    for key, content in [("description", summary), *citation(title)]:
        page.head.append(page.new_tag("meta", attrs={"name": key, "content": content}))
