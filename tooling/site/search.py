"""The records that the search page looks through: one for each thing that has an address."""

import json
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from bs4 import Tag

from tooling.site.patches import expect, targets
from tooling.site.text import words

# Each of these has a record of its own, so its section leaves it out.
SLIP = "p[id^=erratum-]"
OWN_RECORD = f"section, .mls-figure, dl.py, .citation[id], .mls-output, {SLIP}"
CODE = ".cell, .highlight"
HEADINGS = ["h1", "h2", "h3", "h4", "h5", "h6"]

Record = dict[str, str]


def _own(section: Tag, selector: str) -> list[str]:
    """The text of what matches in a section, and not in its subsections."""
    found = section.select(selector)
    return [words(element) for element in found if element.find_parent("section") is section]


def _sections(article: Tag) -> Iterator[Record]:
    for section in article.select("section[id]"):
        heading = section.find(HEADINGS)
        assert heading
        code = _own(section, ".highlight")
        stressed = _own(section, ":scope > :is(p, ul) strong")  # where a term is defined
        yield {
            "anchor": "" if heading.name == "h1" else str(section["id"]),
            "title": words(heading),
            "text": words(section, without=", ".join([OWN_RECORD, CODE, *HEADINGS])),
            "code": " ".join(code),
            "stressed": " ".join(stressed),
        }


def _lead_in(equation: Tag) -> tuple[str, str]:
    """The words that say what an equation is, and the term that they define, if any.

    They are the sentence before it, or all from the last sentence that stresses a term.
    """
    paragraph = equation.find_previous_sibling()
    if not paragraph or paragraph.name != "p":
        return "", ""
    sentences = re.split(r"(?<=[.?!]) (?=[A-Z])", words(paragraph))
    stressed = paragraph.select("strong")
    term = words(stressed[-1]) if stressed else ""
    first = max((i for i, sentence in enumerate(sentences) if term in sentence), default=0)
    return " ".join(sentences[first:]), term


def _equations(article: Tag) -> Iterator[Record]:
    for equation in article.select("div.math[id]:has(> .mls-number)"):
        number = words(equation.select(".mls-number")[0]).strip("()")
        lead_in, stressed = _lead_in(equation)
        yield {
            "anchor": str(equation["id"]),
            "number": number,
            "title": f"Equation ({number})",
            "text": f"{lead_in} {words(equation, without='.mls-number')}".strip(),
            "stressed": stressed,
        }


def _figures(article: Tag) -> Iterator[Record]:
    for figure in article.select(".mls-figure[id]"):
        name, title = figure.select("figcaption strong")[:2]
        heading = f"{words(name)} {words(title)}"
        caption = words(figure.select("figcaption")[0]).removeprefix(heading)
        yield {
            "anchor": str(figure["id"]),
            "number": words(name).split()[1].rstrip("."),
            "title": heading.rstrip("."),
            "text": f"{caption} {words(figure, without='figcaption')}".strip(),
        }


def _definitions(article: Tag) -> Iterator[Record]:
    for term in article.select("dl.py > dt[id]"):
        meaning = term.find_next_sibling("dd")
        assert meaning
        name = str(term["id"])
        examples = [
            code for code in meaning.select(".highlight") if code.find_parent("dd") is meaning
        ]
        yield {
            "anchor": name,
            "title": name,
            "text": words(meaning, without="dl.py, .highlight"),
            "code": " ".join(map(words, examples)),
        }


def _sources(article: Tag) -> Iterator[Record]:
    for source in article.select(".citation[id]"):
        text = words(source)
        authors = re.split(r"(?<!\b[A-Z])\. ", text)[0]
        yield {"anchor": str(source["id"]), "title": "", "authors": authors, "text": text}


def _slips(article: Tag) -> Iterator[Record]:
    for slip in article.select(SLIP):
        place = words(slip.select("strong")[0])
        text = words(slip).removeprefix(place).strip()
        yield {"anchor": str(slip["id"]), "title": place.rstrip("."), "text": text}


def _corrected(title: str) -> str:
    """What an erratum's title names, as a reader would ask for it: "Erratum, Equation 4.13"."""
    for chapter, first, last in re.findall(r"\((\d+)\.(\d+)\) to \(\1\.(\d+)\)", title):
        title += "".join(f" ({chapter}.{n})" for n in range(int(first) + 1, int(last)))
    names = [f"Equation {number}" for number in re.findall(r"\((\d+\.\d+|U\d+)[a-z]?\)", title)]
    for kind, numbers in re.findall(r"(Figure|Table)s? ((?:[\d.]+(?:, | and )?)+)", title):
        names += [f"{kind} {number}" for number in re.findall(r"[\d.]+", numbers)]
    return ", ".join(["Erratum", *names])


def records(name: str, article: Tag) -> list[Record]:
    page = {"path": f"{name}.html", "page": words(article.select("h1")[0])}
    kinds = (_sections, _equations, _figures, _definitions, _sources, _slips)
    found = [page | record for kind in kinds for record in kind(article)]
    if name == "book/errata":
        return [record | {"corrects": _corrected(record["title"])} for record in found]
    return found


def check_page(page: Tag, static: Path) -> None:
    """search.js takes its field from the theme, and its stemmer and stop words from Sphinx."""
    targets(page, ".bd-search-container input")
    targets(page, "script[src*=search-records]")
    language = (static / "language_data.js").read_text("utf-8")
    for name in ("stopwords = [", "Stemmer", "stemWord"):
        expect(name in language, f"{name} in Sphinx's language_data.js")


def write(static: Path, found: Iterable[Record]) -> None:
    """As a script, because a page that is opened from disk may not fetch data."""
    data = json.dumps(list(found), ensure_ascii=False)
    (static / "search-records.js").write_text(f"window.searchRecords = {data};\n", "utf-8")
