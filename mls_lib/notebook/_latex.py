"""Rows of text as a LaTeX table that pdflatex sets within the width of the line."""

import re
import unicodedata
import warnings
from collections.abc import Sequence

import numpy as np

_LINE = 345  # points: the text width of a plain article
_SIZES = {"": 10, r"\small": 9, r"\footnotesize": 8, r"\scriptsize": 7}
_GAP = 8  # points between two columns
_ROOMY = 8  # the ems that a column of sentences should have before the type stops shrinking

# As in Pandoc's Markdown, so that "$5 or $6" is money.
_FORMULA = r"(?<!\\)\$(?=\S)[^$]*[^$\s\\]\$(?!\d)"
_NUMBER = re.compile(r"(-?(?:[\d.]+|inf))(?:e\+?(-?)0*(\d+))?")
_IN_TEXT = {mark: "\\" + mark for mark in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"$\sim$",
    "^": r"\^{}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    "[": "{[}",  # either would be read as part of the command that ends the row before
    "*": "{*}",
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "…": r"\dots{}",
    "\N{NO-BREAK SPACE}": "~",
    **{letter: letter for letter in "ßæÆœŒøØłŁ§£†‡"},
}
_SYMBOLS = {
    "−": "-",
    "±": r"\pm",
    "×": r"\times",
    "÷": r"\div",
    "·": r"\cdot",
    "∗": "*",
    "≤": r"\le",
    "≥": r"\ge",
    "≠": r"\ne",
    "≈": r"\approx",
    "≪": r"\ll",
    "≫": r"\gg",
    "∝": r"\propto",
    "∈": r"\in",
    "→": r"\to",
    "←": r"\gets",
    "↔": r"\leftrightarrow",
    "↑": r"\uparrow",
    "↓": r"\downarrow",
    "⇒": r"\Rightarrow",
    "∞": r"\infty",
    "∂": r"\partial",
    "∑": r"\sum",
    "√": r"\surd",
    "✓": r"\surd",
    "⟨": r"\langle",
    "⟩": r"\rangle",
    "′": "{}'",
    "°": r"{}^\circ",
    "λ": r"\lambda",  # which Unicode spells "lamda"
    "Λ": r"\Lambda",
    "ς": r"\varsigma",
    # TeX has no commands for the Greek letters that look like Latin ones.
    **{g: rf"\mathrm{{{a}}}" for g, a in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)},
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def _symbol(character: str) -> str:
    """A character beyond ASCII, in mathematics."""
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    name = unicodedata.name(character, "")
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", name):
        return "\\" + (greek[2].lower() if greek[1] == "SMALL" else greek[2].capitalize())
    usual = unicodedata.normalize("NFKC", character)
    if usual != character:
        script = {"<super>": "{}^", "<sub>": "{}_"}.get(unicodedata.decomposition(character)[:-5])
        return f"{script or ''}{{{_formula(usual)}}}"
    code = f"U+{ord(character):04X}"
    warnings.warn(f"pdflatex has no {character!r}, so the .tex file has {code}", stacklevel=2)
    return rf"\mbox{{{code}}}"


def _formula(source: str) -> str:
    source = re.sub(r"(?<!\\)[%#&]", r"\\\g<0>", source)
    return "".join(c if c.isascii() else f"{_symbol(c)} " for c in source)


def _character(character: str) -> str:
    if character in _IN_TEXT or character.isascii():
        return _IN_TEXT.get(character, character)
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"${_symbol(character)}$"


def cell(text: str) -> str:
    """Formulas between dollar signs stay formulas, and all else prints as it reads."""
    if number := _NUMBER.fullmatch(text):
        digits, sign, power = number.groups()
        scale = rf" \times 10^{{{sign}{power}}}" if power else ""
        return "$" + digits.replace("inf", r"\infty") + scale + "$"
    pieces = re.split(f"({_FORMULA})", " ".join(unicodedata.normalize("NFC", text).splitlines()))
    pieces[1::2] = map(_formula, pieces[1::2])
    unescaped = (re.sub(r"\\([#$%&_*|])", r"\1", piece) for piece in pieces[::2])
    pieces[::2] = ("".join(map(_character, piece)) for piece in unescaped)
    return "".join(pieces)


def _ems(word: str) -> float:
    """The width of a word of LaTeX in Computer Modern, a little overestimated."""
    word = re.sub(r"\\(times|to|le|ge|leq|geq|ne|approx|pm|in|infty)(?![a-z])", "=", word)
    word = re.sub(r"\\(mathrm|text|mbox)|[${}^_ ]", "", word)
    word = re.sub(r"\\[A-Za-z]+", "A", word)
    widths = {"<>=+": 1.4, "MW@—": 1.1, "mw%&#-": 0.9, "iljt.,:;'()[]!": 0.4}
    usual = (0.8 if c.isupper() else 0.56 for c in word)
    return sum(
        next((width for marks, width in widths.items() if c in marks), otherwise)
        for c, otherwise in zip(word, usual, strict=True)
    )


def _extent(column: Sequence[str]) -> tuple[float, float]:
    """The ems that a column needs if it breaks at every space, and if it breaks at none."""
    cells = [[_ems(w) for w in re.findall(r"(?:\\.|\$[^$]*\$|\S)+", cell)] for cell in column]
    widest_word = max((word for words in cells for word in words), default=0)
    return widest_word, max(sum(words) + 0.35 * len(words[1:]) for words in cells)


def _layout(lines: list[list[str]]) -> tuple[str, list[float]]:
    """The largest type that fits, and each column's share of the wrapped text, or 0 for none."""
    least, most = np.array([_extent(column) for column in zip(*lines, strict=True)]).T
    wanted = np.maximum(least, np.minimum(most / 3, _ROOMY))
    rooms = {size: (_LINE - _GAP * (len(most) - 1)) / points for size, points in _SIZES.items()}
    size = next((size for size, room in rooms.items() if wanted.sum() <= room), r"\scriptsize")
    spare = rooms[size] - least.sum()
    if spare < 0:
        warnings.warn(f"a table of {len(most)} such columns may not fit a page", stacklevel=2)
    wraps = most > least
    if most.sum() <= rooms[size] or not wraps.any():
        return size, [0] * len(most)
    widths = wraps * (least + max(spare, 0) * (most - least) / (most - least).sum())
    shares = (widths / widths[wraps].mean()).round(2)
    shares[shares.argmax()] += wraps.sum() - shares.sum()  # tabularx needs their exact sum
    return size, shares.tolist()


def table(cells: list[list[str]]) -> str:
    """A header and its rows. If they are too wide, their text wraps and then their type shrinks."""
    lines = [[cell(text) for text in line] for line in cells]
    size, shares = _layout(lines)
    wrapped = r">{{\hsize={:.2f}\hsize\raggedright\arraybackslash}}X"
    columns = "".join(wrapped.format(share) if share else "l" for share in shares)
    kind, width = ("tabularx", r"{\linewidth}") if any(shares) else ("tabular", "")
    header, *body = (" & ".join(line) + r" \\" for line in lines)
    return "\n".join(
        [
            r"% Needs \usepackage{booktabs,tabularx}",
            rf"\noindent{{{size}\setlength{{\tabcolsep}}{{{_GAP / 2:g}pt}}%",
            rf"\begin{{{kind}}}{width}{{@{{}}{columns}@{{}}}}",
            r"\toprule",
            header,
            r"\midrule",
            *body,
            r"\bottomrule",
            rf"\end{{{kind}}}}}",
            "",
        ]
    )
