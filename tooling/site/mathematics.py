"""Typesets a page's formulas as the site is built, so that no reader waits for MathJax."""

import hashlib
import json
import math
import re
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from bs4 import BeautifulSoup, NavigableString, Tag

from tooling.site import toolchain

TAG = re.compile(r"\\tag\{([^{}]+)\}")
FONTS = "node_modules/@mathjax/mathjax-newcm-font"
SHORT = 12  # ems: a formula in running text is broken across lines only if it is longer
SPACED = {*"=<>≤≥≈≠→⇒⟹⟺∈+−±×", ":="}


class TeXError(ValueError):
    """MathJax could not read a formula."""


def _typeset(name: str, formulas: list[dict[str, Any]]) -> dict[str, Any]:
    """MathJax's answer for a page, which is kept until one of its formulas changes."""
    if not formulas:
        return {"formulas": [], "css": ""}
    request = json.dumps(formulas)
    key = hashlib.sha256((toolchain.fingerprint() + request).encode()).hexdigest()[:16]
    folder = toolchain.folder() / "formulas" / name
    kept = folder / f"{key}.json"
    if not kept.exists():
        answer = toolchain.run("typeset.js", given=request)
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        (folder / "partial").write_text(answer, "utf-8")
        (folder / "partial").rename(kept)
    return json.loads(kept.read_bytes())


def _operand(element: ElementTree.Element) -> str:
    text = _linear(element).strip()
    return text if re.fullmatch(r"[\w.∗′]*", text) else f"({text})"


def _linear(element: ElementTree.Element) -> str:
    kind = element.tag.rpartition("}")[2]
    parts = [_linear(child) for child in element]
    match kind:
        case "mo" if element.text in SPACED:
            return f" {element.text} "
        case "mo" if element.text == ",":
            return ", "
        case "mspace":
            return " "
        case "mphantom":
            return ""
        case "mfrac":
            return "/".join(map(_operand, element))
        case "msqrt":
            return f"√({''.join(parts)})"
        case "msub" | "msup" | "msubsup":
            base, *scripts = element
            marks = {"msub": "_", "msup": "^", "msubsup": "_^"}[kind]
            pairs = zip(marks, map(_operand, scripts), strict=True)
            return _linear(base) + "".join(mark + script for mark, script in pairs)
        case "munder" | "mover" | "munderover" | "mtr":
            return " ".join(parts)
        case "mtable":
            return "; ".join(parts)
    return (element.text or "") + "".join(parts)


def plain(mathml: str) -> str:
    """A formula as a line of text, for search results and descriptions."""
    text = " ".join(_linear(ElementTree.fromstring(mathml)).split())
    text = re.sub("[\u2061-\u2064]", " ", text)  # MathML's invisible operators
    text = re.sub(r"\^([∗′]+)", r"\1", text).replace("∗", "*")
    return re.sub(r"(^|[(=<>,] ?)− ", r"\1−", re.sub(r"\( ", "(", text))


def _layouts(layouts: list[dict[str, Any]]) -> str:
    """A display's layouts, widest first. The style sheet shows the first one that fits."""
    widths = [math.ceil(layout["width"]) for layout in layouts]
    markup = []
    for index, layout in enumerate(layouts):
        limits = ""
        if index > 0:
            limits += f' data-below="{widths[index - 1]}"'
        if index < len(layouts) - 1:
            limits += f' data-from="{widths[index]}"'
        markup.append(f'<span class="mls-layout"{limits}>{layout["html"]}</span>')
    return "".join(markup)


def _keep_punctuation(page: BeautifulSoup, formula: Tag) -> None:
    """Browsers would break the line between a formula and the bracket or comma that touches it."""
    before, after = formula.previous_sibling, formula.next_sibling
    unit = formula.wrap(page.new_tag("span", attrs={"class": "mls-unbroken"}))
    if isinstance(before, NavigableString):
        rest = before.rstrip("([“‘")
        unit.insert(0, before.removeprefix(rest))
        before.replace_with(rest)
    if isinstance(after, NavigableString):
        rest = after.lstrip(".,;:?!)]”’")
        unit.append(after.removesuffix(rest))
        after.replace_with(rest)


class Formulas:
    """A page's formulas.

    Their markup is many times the size of the page. So the parsed page holds each one as plain
    text, and `expand` swaps the markup in when the page, or a part of it, is written.
    """

    def __init__(self, name: str, page: BeautifulSoup) -> None:
        elements = page.select("span.math, div.math")
        numbers = [self._number(element) for element in elements]
        formulas = list(map(self._source, elements, numbers))
        answer = _typeset(name, formulas)
        self.rules: list[str] = [rule.strip() for rule in answer["css"].split("\n\n")]
        self._markup: list[str] = []
        results = zip(elements, numbers, formulas, answer["formulas"], strict=True)
        for element, number, formula, result in results:
            if "error" in result:
                raise TeXError(f"{name}: {result['error']}, in {formula['tex']}")
            element.clear()
            element.append(self._placeholder(page, result, formula["display"]))
            if number:
                element.append(self._label(page, element, number))
            if not formula["display"]:
                _keep_punctuation(page, element)

    @staticmethod
    def _number(element: Tag) -> str:
        """An equation's number. The page sets it, so that it stays in view beside a long line."""
        tags = TAG.findall(element.get_text())
        return tags[0] if len(tags) == 1 else ""

    @staticmethod
    def _source(element: Tag, number: str) -> dict[str, Any]:
        tex = element.get_text().strip()[2:-2]  # without \( \) or \[ \]
        return {"tex": TAG.sub("", tex) if number else tex, "display": element.name == "div"}

    @staticmethod
    def _label(page: BeautifulSoup, element: Tag, number: str) -> Tag:
        label = page.new_tag("span", attrs={"class": "mls-number"}, string=f" ({number})")
        if element.has_attr("id"):
            label.name = "a"
            label["href"] = f"#{element['id']}"
        return label

    def _placeholder(self, page: BeautifulSoup, result: dict[str, Any], display: bool) -> Tag:
        spoken = f'<span class="mls-spoken">{result["mathml"]}</span>'
        if display:
            shown = _layouts(result["layouts"])
            # A reader view takes a div that holds a block and a link for a menu, and drops it.
            self._markup.append(f'<span class="mls-display">{shown}{spoken}</span>')
        else:
            (layout,) = result["layouts"]
            length = "mls-short" if layout["width"] < SHORT else "mls-long"
            self._markup.append(f'<span class="{length}">{layout["html"]}</span>{spoken}')
        index = str(len(self._markup) - 1)
        return page.new_tag("mls-formula", attrs={"n": index}, string=plain(result["mathml"]))

    def expand(self, markup: str) -> str:
        placeholder = r'<mls-formula n="(\d+)">.*?</mls-formula>'
        return re.sub(placeholder, lambda found: self._markup[int(found[1])], markup)

    def fitting_rules(self) -> list[str]:
        """The rules that choose among the layouts of this page's displays."""
        widths = sorted(set(re.findall(r'data-from="(\d+)"', "".join(self._markup))))
        hidden = "{ display: none; }"
        return [
            f'@container (width < {width}em) {{ .mls-layout[data-from="{width}"] {hidden} }}\n'
            f'@container (width >= {width}em) {{ .mls-layout[data-below="{width}"] {hidden} }}'
            for width in widths
        ]


def write_styles(static: Path, rules: Iterable[str]) -> None:
    """One style sheet for every page's formulas, and the fonts that it names."""
    sheet = "\n".join(dict.fromkeys(rules))
    (static / "math.css").write_text(sheet, "utf-8")
    package = toolchain.folder() / FONTS
    target = static / "vendor" / "mathjax"
    target.mkdir(parents=True, exist_ok=True)
    for font in re.findall(r"vendor/mathjax/([\w-]+\.woff2)", sheet):
        shutil.copyfile(package / "chtml" / "woff2" / font, target / font)
    shutil.copyfile(toolchain.folder() / "node_modules/mathjax/LICENSE", target / "LICENSE")
