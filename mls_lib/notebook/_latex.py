"""Rows of text as a LaTeX table that pdflatex sets within the width of the line."""

import re
import unicodedata
import warnings
from collections.abc import Callable

# TeX measures, so a table fits any line and font. The registers 1 to 8 are free for such work.
_FITTED = r"""% Needs \usepackage{array,booktabs}
\noindent{\setlength{\tabcolsep}{4pt}%
\def\rows{\begin{tabular}{@{}*{COLUMNS}{>{\setbox2\hbox\bgroup}l<{\egroup\wrap}}@{}}
ROWS
\end{tabular}}%
% The rest fits the table to the line. \wrap breaks a cell at the width \dimen8, and then makes it
% as wide as its longest line. \narrow lowers that width in one size of type, as far as is needed.
\def\wrap{\global\dimen1=0pt
  \setbox4\vbox{\hsize\dimen8 \hfuzz\maxdimen \everypar{}\raggedright \noindent\unhcopy2\endgraf
    \loop \unskip\unpenalty \setbox6\lastbox \ifhbox6 \setbox6\hbox{\unhbox6}%
      \ifdim\wd6>\dimen1 \global\dimen1\wd6 \fi \repeat}%
  \parbox[t]{\dimen1}{\raggedright\strut\unhbox2\strut}}%
\def\narrow#1#2{#1\dimen8\linewidth
  \loop \ifdim\dimen8>#2 \ifdim\wd8>\linewidth \sbox8{\rows}\fi \dimen8=0.95\dimen8 \repeat}%
\hyphenpenalty10000 \dimen8\linewidth \sbox8{\rows}%
\narrow{}{11em}\narrow\small{7em}\narrow\footnotesize{5em}\narrow\scriptsize{1em}\usebox8}
"""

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
    "\N{NO-BREAK SPACE}": "~",
    **{known: known for known in "–—‘’“”…ßæÆœŒøØłŁ§£†‡"},  # which LaTeX reads by itself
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
    return rf"{{\mbox{{{code}}}}}"  # in braces, since it may be a subscript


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


def rewritten(text: str, words: Callable[[str], str], formula: Callable[[str], str]) -> str:
    """A cell on one line, with its words and its formulas each rewritten in their own way."""
    pieces = re.split(f"({_FORMULA})", " ".join(unicodedata.normalize("NFC", text).splitlines()))
    pieces[1::2] = map(formula, pieces[1::2])
    pieces[::2] = (words(re.sub(r"\\([#$%&_*|])", r"\1", piece)) for piece in pieces[::2])
    return "".join(pieces)


def cell(text: str) -> str:
    """Formulas between dollar signs stay formulas, and all else prints as it reads."""
    if number := _NUMBER.fullmatch(text):
        digits, sign, power = number.groups()
        scale = rf" \times 10^{{{sign}{power}}}" if power else ""
        return "$" + digits.replace("inf", r"\infty") + scale + "$"
    return rewritten(text, lambda words: "".join(map(_character, words)), _formula)


def table(cells: list[list[str]]) -> str:
    """A header and its rows. If they are too wide, their text wraps and then their type shrinks."""
    header, *body = (" & ".join(map(cell, line)) + r" \\" for line in cells)
    rows = "\n".join([r"\toprule", header, r"\midrule", *body, r"\bottomrule"])
    return _FITTED.replace("COLUMNS", str(len(cells[0]))).replace("ROWS", rows)
