"""What a report says, in Markdown."""

import base64
import platform
import re
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.metadata import distributions
from typing import Any

from mls_lib.notebook import export
from tooling.publish import links
from tooling.report.markdown import literal
from tooling.report.record import Chapter, Record

PACKAGES = ["numpy", "scipy", "matplotlib", "numba", "ipywidgets", "anywidget", "papermill"]
LEFT_OUT = {"game", "source", "explorer", "answer"}  # kinds of output; the game has its own table
GREEK = {"alpha": "α", "beta": "β", "gamma": "γ"}
HEADING = re.compile(r"^```.*?^```|^(#{1,2}) ([^\n]+)", re.MULTILINE | re.DOTALL)
COMMENT = re.compile(r"^(\w+) *[:=][^#\n]*# *(.+)$", re.MULTILINE)
ORIGIN = """\
These results come from *{title}*, an independent companion to {authors}'s paper
[{paper}]({url}). Language models wrote the companion, and the paper's author has not reviewed or
endorsed it. Equations such as (2.15), figures and tables keep the paper's numbers, and a number
with a letter is the companion's own."""
PAYOFFS = """\
In the model, individuals play this game within groups, and groups compete by their mean payoff.
A cooperator earns R against a cooperator and S against a defector; a defector earns T and P. In the
paper's shorthand, α = R − S − T + P, β = S − P and γ = S + T − 2P."""
NOTATION = """\
The strength of selection between groups is λ, or `lam`, and θ is `theta`. Unless a caption says
otherwise, x is a group's fraction of cooperators."""
CHECKS = "A line that names `paper.py` compares the computed numbers with the paper's formulas."
REPEAT = """\
Give the path of its `parameters.yml` to the first of these in a checkout of the
companion, or to the second in one of its zips (`python` is `python3` on macOS and `py` on Windows):

```
make rerun CHAPTER={choice} WITH=parameters.yml
python run.py --run {choice} parameters.yml
```"""


@dataclass
class Heading:
    text: str
    level: int
    anchor: str = ""


@dataclass
class Text:
    text: str
    kind: str = "text"  #: Or "caution", or "check" for a line of agreement.


@dataclass
class Item:
    """A numbered figure or table."""

    name: str
    files: dict[str, bytes]  #: By their suffixes. A figure has at least the notebook's PNG.
    table: str = ""
    panels: int = 1
    columns: int = 1
    inches: float = 0  #: A figure's width.
    title: str = ""
    text: str = ""

    @property
    def stem(self) -> str:
        return export.stem(self.name)


Block = Heading | Text | Item


@dataclass(frozen=True)
class Report:
    title: str
    blocks: list[Block]


def _title(chapter: Chapter) -> str:
    texts = (cell.source for cell in chapter.notebook.cells if cell.cell_type == "markdown")
    titles = (title for text in texts for marks, title in HEADING.findall(text) if marks == "#")
    return next(titles, literal(chapter.name))


def _game(chapters: list[Chapter]) -> Iterator[Block]:
    users: dict[tuple[tuple[str, str], ...], list[str]] = {}
    for chapter in (chapter for chapter in chapters if chapter.game):
        users.setdefault(tuple(chapter.game.items()), []).append(chapter.name)
    if not users:
        return
    yield Heading("The games" if len(users) > 1 else "The game", 1)
    header = [GREEK.get(name, name) for name, _ in next(iter(users))]
    rows = [[number.replace("-", "−") for _, number in game] for game in users]
    if len(users) > 1:
        header.append("Chapters")
        rows = [[*row, ", ".join(names)] for row, names in zip(rows, users.values(), strict=True)]
    lines = [header, ["---"] * len(header), *rows]
    yield Text("\n".join(f"| {' | '.join(line)} |" for line in lines))
    yield Text(f"{PAYOFFS} {NOTATION}")


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return rf"\[{', '.join(map(_shown, value))}\]"
    return f"{value:.10g}".replace("-", "−") if isinstance(value, float) else literal(str(value))


def _explained(values: dict[str, Any], chapter: Chapter) -> Iterator[str]:
    """Each value with what the chapter's cell of parameters says of it."""
    cells = (c for c in chapter.notebook.cells if "parameters" in c.metadata.get("tags", []))
    comments = dict(pair for cell in cells for pair in COMMENT.findall(cell.source))
    for name, value in values.items():
        comment = f" ({literal(comments[name])})" if name in comments else ""
        yield f"`{name}` = {_shown(value)}{comment}"


def _values(chapters: list[Chapter]) -> Iterator[Block]:
    shared = {
        name: value
        for name, value in chapters[0].values.items()
        if all((name, value) in chapter.values.items() for chapter in chapters)
    }
    lines = list(_explained(shared, chapters[0]))
    for chapter in chapters:
        if own := {name: value for name, value in chapter.values.items() if name not in shared}:
            title = f"[“{_title(chapter)}”](#chapter-{chapter.name})"
            lines.append(f"In {title}: {'; '.join(_explained(own, chapter))}")
    if lines:
        yield Heading("The values", 1)
        yield Text("\n".join(f"- {line}" for line in lines))


def _versions(record: Record, has_checks: bool) -> Iterator[Block]:
    book = record.book
    commit = re.sub(r"^([0-9a-f]{12})[0-9a-f]+", r"\1", book.commit)
    packages = [f"Python {platform.python_version()}"]
    for name in PACKAGES:  # not every zip installs them all
        packages += [f"{name} {package.version}" for package in distributions(name=name)][:1]
    yield Heading("The software", 1)
    yield Text(literal(f"mls_lib {book.version}, commit {commit}, with {', '.join(packages)}."))
    if has_checks:
        yield Text(CHECKS)


def _item(output: Any, chapter: Chapter) -> Item:
    note = output.metadata.mls
    item = Item(note.name, files={})
    for name, content in chapter.files.items():
        stem, _, suffix = name.rpartition(".")
        if stem == item.stem:
            item.files[suffix] = content
    if "image/png" in output.data:
        item.files.setdefault("png", base64.b64decode(output.data["image/png"]))
        item.panels, item.columns = note.panels, note.columns
        item.inches = output.metadata["image/png"]["width"] / 96
    else:
        item.table = output.data["text/markdown"]
    return item


def _results(chapter: Chapter) -> Iterator[Block]:
    """What a chapter computed, under the questions that head its sections.

    Other headings are left out, as the prose is: they may hold only for the paper's values.
    """
    items: dict[str, Item] = {}
    waiting: list[Block] = []
    for cell in chapter.notebook.cells:
        if cell.cell_type == "markdown":
            for marks, text in HEADING.findall(cell.source):
                if marks == "##":
                    waiting = [Heading(text, 2)] if text.endswith("?") else []
        if "solution" in cell.metadata.get("tags", []):
            continue
        for output in cell.get("outputs", []):
            note = output.get("metadata", {}).get("mls")
            if note is None or note.keys() & LEFT_OUT:
                continue
            if note.get("of") in items:
                items[note.of].title, items[note.of].text = note.title, note.text
                continue
            yield from waiting
            waiting = []
            if "name" in note:
                items[note.name] = _item(output, chapter)
                yield items[note.name]
            else:
                yield Text(output.data["text/markdown"], "check" if "check" in note else "text")


def _link(blocks: list[Block], record: Record) -> list[Block]:
    """Links lead to a figure or table of the report, or else to the site, if there is one."""
    book = record.book
    here = {links.anchor(block.name) for block in blocks if isinstance(block, Item)}

    def address(page: str, anchor: str) -> str:
        if anchor in here:
            return f"#{anchor}"
        return links.on_site(book.site, page or book.equations.get(anchor, ""), anchor)

    def linked(text: str) -> str:
        return links.rewritten(links.with_equations(links.as_written(text)), address)

    for block in blocks:
        block.text = linked(block.text)
        if isinstance(block, Item):
            block.title, block.table = linked(block.title), linked(block.table)
    return blocks


def of(record: Record) -> Report:
    book, chapters = record.book, record.chapters
    origin = ORIGIN.format(
        title=f"[{literal(book.title)}]({book.site})" if book.site else literal(book.title),
        authors=literal(book.paper["authors"]),
        paper=literal(book.paper["title"]),
        url=book.paper["url"],
    )
    results: list[Block] = []
    for chapter in chapters:
        results += [Heading(_title(chapter), 1, f"chapter-{chapter.name}"), *_results(chapter)]
    # A figure that was made twice has only the files of the second.
    last = {block.name: block for block in results if isinstance(block, Item)}
    results = [each for each in results if not isinstance(each, Item) or last[each.name] is each]
    blocks: list[Block] = [
        Text(origin),
        *(Text(literal(caution), "caution") for caution in record.cautions),
        *_game(chapters),
        *_values(chapters),
        *_versions(record, any(isinstance(b, Text) and b.kind == "check" for b in results)),
        *_link(results, record),
        Heading("To repeat this run", 1),
        Text(REPEAT.format(choice=record.choice)),
    ]
    games = {", ".join(f"{n} = {c.game[n]}" for n in "RSTP") for c in chapters if c.game}
    ending = f" for {games.pop().replace('-', '−')}" if len(games) == 1 else ""
    return Report(f"Multilevel selection{ending}", blocks)
