"""Turn an executed notebook into a page of the site.

Chapters are plain Markdown, so that they read well in JupyterLab and Colab. Here their notes
become boxes or folds, their links references, and their outputs numbered figures.
"""

import base64
import copy
import html
import json
import math
import re
import struct
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

from nbformat.v4 import new_markdown_cell, new_output

from mls_lib.notebook.export import stem
from tooling.publish.launch import WIDGET
from tooling.publish.links import EQUATION_NUMBER, NOT_TEXT, equation_link
from tooling.publish.links import anchor as anchor
from tooling.site.patches import expect
from tooling.site.screen import lighten

FOLDED = {"parameters": "the parameters", "setup": "the imports", "solution": "the solution"}
END_OF_FOLD = "</details>"
NOTE = re.compile(r"^> \*\*(.+?)\.\*\*(.*\n?(?:>.*\n?)*)", re.M)
ON_THE_PAPER = ("Differs", "Note", "Numbering")
DISPLAY = re.compile(r"^\$\$\n.*?^\$\$$", re.M | re.S)
SUMMARY = re.compile(r"<summary>.*?</summary>", re.S)
MENTION = re.compile(f"{NOT_TEXT}|{SUMMARY.pattern}|{EQUATION_NUMBER}", re.M | re.S)
NUMBER = r"[\dA-Z](?:\.(?:\d+|[A-Z]))?\b"
NUMBERS = rf"{NUMBER}(?:(?:,\s|\sand\s|\sto\s|–){NUMBER})*"
NOT_THE_PAPERS = r"(?<![Ii]ts\s)(?<!paper's\s)(?<!printed\s)"
FIGURES = rf"{NOT_THE_PAPERS}\b(?P<kind>Figure|Table)(?P<gap>s?\s)(?P<numbers>{NUMBERS})"
FIGURE_MENTION = re.compile(f"{NOT_TEXT}|{SUMMARY.pattern}|{FIGURES}", re.M | re.S)
THEOREM = "[Theorem 2.2](model.md#the-theorem)"
# A name of the library in running text, perhaps with the arguments of a call.
API_NAME = re.compile(
    r"```.*?```|`(?:mls\.(?P<name>[\w.]+)|(?P<simplex>simplex\.\w+))(?:\([^`]*)?`", re.S
)
SVG_SIZE = re.compile(r'width="([\d.]+)pt" height="([\d.]+)pt" viewBox="[^"]*"')
PIXELS_PER_POINT = 4 / 3
SMALL_PANEL = 165  # points: two of these are still legible side by side on a phone


def downloads(name: str) -> str:
    suffixes = ("pdf", "svg", "png", "csv") if name.startswith("Figure") else ("csv", "tex")
    labels = {suffix: "LaTeX" if suffix == "tex" else suffix.upper() for suffix in suffixes}
    return " · ".join(
        f'<a href="../figures/{stem(name)}.{suffix}" download>{label}</a>'
        for suffix, label in labels.items()
    )


def _note(note: re.Match[str]) -> str:
    """A box, or a small fold if it concerns only those who have the paper beside them."""
    title, quoted = note.groups()
    body = re.sub(r"^> ?", "", quoted, flags=re.M).strip()
    if title.startswith(ON_THE_PAPER):
        return f'<details class="mls-aside">\n<summary>{title}</summary>\n\n{body}\n\n</details>\n'
    return f":::{{admonition}} {title}\n:class: tip\n\n{body}\n:::\n"


def _labelled(display: re.Match[str]) -> str:
    tag = re.search(r"\\tag\{(.+?)\}", display[0])
    return f"({anchor('eq ' + tag[1])})=\n{display[0]}" if tag else display[0]


def _with_formulas(summary: re.Match[str]) -> str:
    """MyST leaves the inside of an HTML element alone, dollar signs included."""
    return re.sub(r"\$(.+?)\$", r'<span class="math">\\(\1\\)</span>', summary[0])


def link_equations(text: str) -> str:
    """Link each mention of an equation's number."""
    return MENTION.sub(equation_link, text)


def _api_link(mention: re.Match[str]) -> str:
    name = mention["name"] or mention["simplex"]
    return f"{{py:obj}}`{mention[0].strip('`')} <mls_lib.{name}>`" if name else mention[0]


def upgrade(text: str) -> str:
    """Plain Markdown with the book's conventions, as MyST."""
    text = NOTE.sub(_note, text)
    text = link_equations(text)
    text = API_NAME.sub(_api_link, text)
    text = DISPLAY.sub(_labelled, text)
    text = SUMMARY.sub(_with_formulas, text)
    text = re.sub(r"\[[^\]]+\]\(references\.md#(\w+)\)", r"{cite:t}`\1`", text)
    return re.sub(r"\]\([\w-]+\.md#((?:erratum|eq|figure|table)-[\w-]+)\)", r"](#\1)", text)


def link_figures(text: str, names: Collection[str]) -> str:
    """Link each mention of a figure or table, as in "Figures 3.1 and 3.2", if the book has it."""

    def linked(mention: re.Match[str]) -> str:
        if not mention["kind"]:
            return mention[0]

        def link(number: re.Match[str]) -> str:
            name = f"{mention['kind']} {number[0]}"
            return f"[{number[0]}](#{anchor(name)})" if name in names else number[0]

        return mention["kind"] + mention["gap"] + re.sub(NUMBER, link, mention["numbers"])

    return FIGURE_MENTION.sub(linked, text)


def computed(text: str) -> str:
    """Computed text, in which no line may break between a name and its value."""
    text = re.sub(r"Theorem\s2\.2", THEOREM, upgrade(text))
    return text.replace(" = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}")


def captioned(notebook: Any) -> Iterator[dict[str, Any]]:
    """Each figure and table of a notebook: its name, caption and the notebook's parameters."""
    notes: list[dict[str, Any]] = []
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            note = output.get("metadata", {}).get("mls", {})
            if "name" in note or "title" in note:
                notes.append({**note, "data": output.data})
    # Items and captions alternate. The empty note pairs with a last item that has no caption.
    notes.append({})
    for item, caption in zip(notes[::2], notes[1::2], strict=False):
        if "name" not in item or "title" not in caption:
            raise ValueError(f"{item.get('name') or item['title']} needs exactly one caption")
        if caption.get("of", item["name"]) != item["name"]:
            raise ValueError(f"the caption of {caption['of']} follows {item['name']}")
        yield {**caption, **item}


def caption_text(item: dict[str, Any]) -> str:
    """A figure's or table's caption, led by its stable link."""
    name = item["name"]
    return f"[**{name}.**](#{anchor(name)}) **{item['title']}.** {computed(item['text'])}"


def _tiles(item: dict[str, Any], images: Path) -> str:
    """One image for each panel, so that a narrow screen stacks them at a readable size."""
    file_stem = stem(item["name"])
    svg = lighten((images.parent / "figures" / f"{file_stem}.svg").read_text("utf-8"))
    size = expect(SVG_SIZE.search(svg), "the size in the header of matplotlib's SVG")
    count, columns = item["panels"], item["columns"]
    rows = math.ceil(count / columns)
    width = float(size[1]) / columns
    height = float(size[2]) / rows
    tags = []
    for panel in range(count):
        row, column = divmod(panel, columns)
        box = f"{column * width:g} {row * height:g} {width:g} {height:g}"
        header = f'width="{width:g}pt" height="{height:g}pt" viewBox="{box}"'
        name = f"{file_stem}-{panel + 1}.svg"
        (images / name).write_text(svg.replace(size[0], header, 1), "utf-8")
        alt = item["title"]
        if count > 1:
            alt += f" (panel {panel + 1} of {count})"
        tags.append(
            f'<img src="../_images/{name}" alt="{html.escape(alt)}" '
            f'width="{width * PIXELS_PER_POINT:.0f}" height="{height * PIXELS_PER_POINT:.0f}">'
        )
    paired = count % 2 == 0 and columns > 1 and width <= SMALL_PANEL
    style = f"--tile: {width:g}pt; --columns: {columns}; --phone-columns: {2 if paired else 1}"
    return f'<div class="mls-tiles" style="{style}">{"".join(tags)}</div>'


def _figure(item: dict[str, Any], images: Path) -> str:
    name = item["name"]
    body = _tiles(item, images) if "panels" in item else item["data"]["text/markdown"]
    return (
        f'({anchor(name)})=\n\n<figure class="mls-figure" id="{anchor(name)}">\n\n'
        f"{body}\n\n<figcaption>\n\n{caption_text(item)}\n"
        f'<span class="mls-downloads">{downloads(name)}</span>\n\n</figcaption>\n</figure>'
    )


def _explorer(output: Any, image: Path) -> str:
    png = base64.b64decode(output.data["image/png"])
    image.write_bytes(png)
    if svg := output.metadata.mls.get("svg"):  # from which the dark theme's picture is made
        image.with_suffix(".svg").write_text(svg, "utf-8")
    width, height = struct.unpack(">II", png[16:24])  # as PNG's header gives them
    text = html.escape(output.metadata.mls.explorer)
    return (
        f'<div class="mls-live"><script type="{WIDGET}">{json.dumps(output.data[WIDGET])}</script>'
        f'<figure class="mls-still"><img src="../_images/{image.name}" alt="{text}" '
        f'width="{width}" height="{height}"></figure></div>'
    )


def _fold(cell: Any) -> None:
    """Hide the parameters, the imports or a solution behind a line that names them."""
    tags = cell.metadata.get("tags", [])
    for tag in FOLDED.keys() & tags:
        tags.append("hide-cell")
        cell.metadata["mystnb"] = {
            "code_prompt_show": f"Show {FOLDED[tag]}",
            "code_prompt_hide": f"Hide {FOLDED[tag]}",
        }


def _code(cell: Any, items: dict[str, Any], still: Path) -> list[Any]:
    """A code cell, with its figures, explorer and computed text taken out into cells of text."""
    tags = cell.metadata.get("tags", [])
    labels, results, kept = [], [], []
    for output in cell.outputs:
        note = output.get("metadata", {}).get("mls")
        if note is None:
            kept.append(output)
        elif "answer" in note:  # here the whole solution is in one fold already
            kept.append(new_output("stream", text=note["answer"]))
        elif "name" in note:
            labels.append(f"(cell-{anchor(note['name'])})=")
            results.append(_figure(items[note["name"]], still.parent))
        elif "explorer" in note:
            results.append(_explorer(output, still))
        elif "source" in note:
            fold = output.data["text/markdown"]
            results.append(fold.replace("<details>", '<details class="mls-aside mls-source">', 1))
        elif "check" in note:
            line = computed(output.data["text/markdown"])
            results.append(f'<div class="mls-check">\n\n{line}\n\n</div>')
        elif "game" in note:
            if "remove-input" not in tags:  # a page that hides its parameters hides this too
                line = computed(output.data["text/markdown"])
                results.append(f'<div class="mls-game">\n\n{line}\n\n</div>')
        elif "title" not in note:
            results.append(computed(output.data["text/markdown"]))
    cell.outputs = kept
    shown = [cell] if kept or "remove-input" not in tags else []
    return [*map(new_markdown_cell, labels), *shown, *map(new_markdown_cell, results)]


def page(name: str, executed: Any, images: Path, figures: Collection[str] = ()) -> Any:
    """The notebook as Sphinx should read it. Its pictures go to the site's ``images`` folder.

    ``figures`` names the book's figures and tables, which the text may mention.
    """
    notebook = copy.deepcopy(executed)
    items = {item["name"]: item for item in captioned(notebook)}
    # A chapter that hides no cell in JupyterLab is meant to be read whole.
    folds = any("jupyter" in cell.metadata for cell in notebook.cells)
    cells: list[Any] = []
    for index, cell in enumerate(notebook.cells):
        tags = cell.metadata.get("tags", [])
        still = images / f"{name}-{index}.png"
        if cell.cell_type == "markdown":
            text = link_figures(upgrade(cell.source), figures)
            cells.append(new_markdown_cell(text.rstrip()))
        elif "solution" in tags and cells[-1].source.endswith(END_OF_FOLD):
            # The code that confirms a solution joins its reasoning, in one fold.
            cells[-1].source = cells[-1].source.removesuffix(END_OF_FOLD)
            cells += [*_code(cell, items, still), new_markdown_cell(END_OF_FOLD)]
        elif "injected-parameters" not in tags:
            if folds:
                _fold(cell)
            cells += _code(cell, items, still)
    for index, cell in enumerate(cells):
        cell.id = f"cell-{index}"  # in place of a random one, which would make each build differ
    notebook.cells = cells
    keep = ("kernelspec", "language_info", "widgets")
    notebook.metadata = {key: value for key, value in notebook.metadata.items() if key in keep}
    return notebook
