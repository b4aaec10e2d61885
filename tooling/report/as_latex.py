"""The report for pdflatex, with no commands of its own."""

import re
from pathlib import Path
from string import Template
from urllib.parse import quote

from mls_lib.notebook import export
from tooling.publish.links import anchor
from tooling.report import formulas, markdown
from tooling.report.contents import Block, Heading, Item, Report
from tooling.report.markdown import Token
from tooling.report.record import BIB, MARK, Record

TEMPLATE = Path(__file__).with_name("template.tex")
LINE = 7.5  # inches: a figure this wide fills the line, with its words at about the text's size
# A way to a picture that TeX can read, and that stays inside the rerun's folder.
PLAIN_PATH = re.compile(r"(\w[\w.-]*/)*\w[\w.-]*|\./\w[\w.-]*", re.ASCII)
COPIES = "report-figures"  # for the pictures to which there is no such way
NO_FILE = r"\fbox{This figure has no file, since \texttt{output\_dir} was empty.}"
AROUND = {
    "paragraph": "{}\n\n",
    "block_text": "{}",
    "heading": "\\paragraph*{{{}}}\n",
    "block_quote": "\\begin{{quote}}\n{}\\end{{quote}}\n\n",
    "list_item": "\\item {}\n",
    "emphasis": r"\emph{{{}}}",
    "strong": r"\textbf{{{}}}",
}
INSTEAD = {"softbreak": "\n", "linebreak": "\n", "blank_line": "", "thematic_break": "\\medskip\n"}
KINDS = {
    "text": "{}",
    "check": "{{\\footnotesize {}\\par}}",
    "caution": "\\begin{{quote}}\n\\textbf{{Caution.}} {}\n\\end{{quote}}",
}


def _words(text: str) -> str:
    printable = re.sub(r"[\x00-\x1f\x7f]", " ", markdown.unbroken(text))
    return export.text_as_latex(re.sub(r"[#$%&_*|]", r"\\\g<0>", printable))


def _code(text: str) -> str:
    return r"\texttt{" + _words(text).replace("--", "-{}-") + "}"


def _table(token: Token) -> str:
    head, body = token["children"]

    def cells(row: Token) -> list[str]:
        texts = (markdown.plain(cell["children"]) for cell in row["children"])
        return [re.sub(r"^−(?=[\d.]+$)", "-", text) for text in texts]  # as a number is typed

    # The spaces, which LaTeX ignores, keep equal headings apart.
    names = cells(head)
    header = [name + " " * names[:column].count(name) for column, name in enumerate(names)]
    rows = [dict(zip(header, cells(row), strict=True)) for row in body["children"]]
    return export.as_latex(rows or [dict.fromkeys(header, "")]).decode()


def _link(words: str, url: str) -> str:
    """One within the report stays words, since its target would not be lifted out with it."""
    if not url.startswith(("https://", "http://")):
        return words
    address = re.sub("[#%&]", r"\\\g<0>", quote(url, safe="/:?=#%&+@,;"))
    return rf"\href{{{address}}}{{{words}}}"


def _token(token: Token) -> str:
    kind, raw = token["type"], token.get("raw", "")
    if kind == "table":
        return _table(token) + "\n"
    inside = "".join(map(_token, token.get("children", [])))
    match kind:
        case "formula":  # one that matplotlib cannot read might stop pdflatex too
            return export.text_as_latex(f"${raw}$") if formulas.drawing(raw) else _code(f"${raw}$")
        case "codespan":
            return _code(raw)
        case "block_code":
            lines = "\\\\\n".join(map(_code, raw.splitlines()))
            return f"\\begin{{flushleft}}\n{lines}\n\\end{{flushleft}}\n\n"
        case "link" | "image":
            return _link(inside, token["attrs"]["url"])
        case "list":
            name = "enumerate" if token["attrs"]["ordered"] else "itemize"
            return f"\\begin{{{name}}}\\setlength{{\\parskip}}{{0pt}}\n{inside}\\end{{{name}}}\n\n"
    return AROUND[kind].format(inside) if kind in AROUND else INSTEAD.get(kind, _words(raw))


def _blocks(text: str) -> str:
    return "".join(map(_token, markdown.reader()(text))).strip()


def _line(text: str) -> str:
    tokens = markdown.reader().inline(" ".join(text.split()), {"ref_links": {}})
    return "".join(map(_token, tokens))


def _item(item: Item, picture: str) -> str:
    kind, number = item.name.split()
    kind = kind.lower()
    if item.table:
        body = item.files["tex"].decode().strip() if "tex" in item.files else _blocks(item.table)
    elif picture:
        share = min(item.inches / LINE, 1)
        size = rf"width={share:.2f}\linewidth,height=0.75\textheight,keepaspectratio"
        body = rf"\includegraphics[{size}]{{{picture}}}"
    else:
        body = NO_FILE
    title = _line(item.title)
    text = rf"\textbf{{{title}.}} {_line(item.text)}" if title else ""
    label = anchor(item.name).encode("ascii", "xmlcharrefreplace").decode().replace("&#", "")
    lines = [
        *([r"% Its links need \usepackage{hyperref}"] if r"\href" in text + body else []),
        rf"\caption[{{{title}}}]{{{text}}}",
        rf"\label{{{label}}}",
    ]
    lines = [*lines, body] if item.table else [body, *lines]
    # The number stands outside, so that a manuscript gives its own.
    return "\n".join(
        [
            rf"\renewcommand{{\the{kind}}}{{{_words(number)}}}",
            rf"\begin{{{kind}}}",
            r"\centering",
            *lines,
            rf"\end{{{kind}}}",
        ]
    )


def _block(block: Block, pictures: dict[str, str]) -> str:
    if isinstance(block, Item):
        return _item(block, pictures.get(block.name, ""))
    if isinstance(block, Heading):
        return rf"\{'sub' * (block.level - 1)}section*{{{_line(block.text)}}}"
    return KINDS[block.kind].format(_blocks(block.text))


def document(report: Report, record: Record) -> tuple[str, dict[str, bytes]]:
    """The text, and the copies of pictures that it needs beside it."""
    pictures, copies = {}, {}
    for item in report.blocks:
        if isinstance(item, Item) and "pdf" in item.files:
            path = f"{record.figures}/{item.stem}.pdf"
            if not PLAIN_PATH.fullmatch(path):
                path = f"{COPIES}/{quote(item.stem).replace('%', '_').replace('~', '_')}.pdf"
                copies[path] = item.files["pdf"]
            pictures[item.name] = path
    text = Template(TEMPLATE.read_text("utf-8")).substitute(
        mark=MARK,
        title=_words(report.title),
        body="\n\n".join(_block(block, pictures) for block in report.blocks),
        bibliography=BIB.removesuffix(".bib"),
    )
    return text, copies
