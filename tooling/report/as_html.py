"""The report as one file of HTML, which holds its pictures."""

import base64
import html
import math
import struct
from pathlib import Path
from string import Template

import mistune

from tooling.publish.links import anchor
from tooling.report import formulas, markdown
from tooling.report.contents import Block, Heading, Item, Report
from tooling.report.record import MARK

TEMPLATE = Path(__file__).with_name("template.html")
PIXELS_PER_INCH = 120  # a little larger than in print, to match the text


class _Renderer(mistune.HTMLRenderer):
    def text(self, text: str) -> str:
        return super().text(markdown.unbroken(text))

    def formula(self, text: str) -> str:
        return formulas.drawing(text) or self.codespan(f"${text}$")

    def image(self, text: str, url: str, title: str | None = None) -> str:
        """A picture elsewhere would be missing from a report that is sent on."""
        return self.link(text or html.escape(url), url, title)


def _blocks(text: str) -> str:
    rendered = markdown.reader(_Renderer())(text)
    scrolling = '<div class="wide" tabindex="0"><table>'
    return rendered.replace("<table>", scrolling).replace("</table>", "</table></div>")


def _line(text: str) -> str:
    """Without a paragraph around it, and with no list made of a leading number."""
    reader = markdown.reader(_Renderer())
    return reader.renderer(reader.inline(text, {"ref_links": {}}), mistune.BlockState())


def _picture(item: Item) -> str:
    """The whole figure, and for a narrow screen its panels one by one."""
    suffix, kind = ("svg", "svg+xml") if "svg" in item.files else ("png", "png")
    source = f"data:image/{kind};base64,{base64.b64encode(item.files[suffix]).decode()}"
    across, down = struct.unpack(">II", item.files["png"][16:24])  # as PNG's header gives them
    width = item.inches * PIXELS_PER_INCH
    height = width * down / across
    alt = html.escape(markdown.plain(markdown.reader()(item.title or item.name)))
    size = f'width="{width:.0f}" height="{height:.0f}"'
    whole = f'<img src="{source}" alt="{alt}" {size}>'
    if item.columns == 1:
        return whole
    name = f"{anchor(item.name)}-picture"
    width, height = width / item.columns, height / math.ceil(item.panels / item.columns)
    tiles = []
    for panel in range(item.panels):
        row, column = divmod(panel, item.columns)
        box = f"{column * width:.1f} {row * height:.1f} {width:.1f} {height:.1f}"
        image = (
            f'<use href="#{name}"/>' if panel else f'<image id="{name}" href="{source}" {size}/>'
        )
        tiles.append(f'<svg viewBox="{box}" width="{width:.0f}">{image}</svg>')
    kind = "panels paired" if item.columns > 3 else "panels"
    return f'{whole}<div class="{kind}" role="img" aria-label="{alt}">{"".join(tiles)}</div>'


def _item(item: Item) -> str:
    title = f" {_line(item.title)}." if item.title else ""
    caption = f"<b>{html.escape(item.name)}.{title}</b> {_line(item.text)}"
    body = _blocks(item.table) if item.table else _picture(item)
    return f'<figure id="{anchor(item.name)}">\n{body}\n<figcaption>{caption}</figcaption></figure>'


def _block(block: Block) -> str:
    if isinstance(block, Item):
        return _item(block)
    if isinstance(block, Heading):
        tag, name = f"h{block.level + 1}", f' id="{block.anchor}"' if block.anchor else ""
        return f"<{tag}{name}>{_line(block.text)}</{tag}>"
    return f'<div class="{block.kind}">{_blocks(block.text)}</div>'


def page(report: Report) -> str:
    body = "\n".join(map(_block, report.blocks))
    title = html.escape(markdown.unbroken(report.title))
    return Template(TEMPLATE.read_text("utf-8")).substitute(mark=MARK, title=title, body=body)
