"""Decides what a page loads, and in which order, so that its explorer answers soon."""

import re
from pathlib import Path

from bs4 import BeautifulSoup, Tag

from tooling import _released
from tooling.site.patches import expect, targets

__getattr__ = _released.names_of(__name__)

WIDGET_STATE = 'script[type="application/vnd.jupyter.widget-state+json"]'
# The build does the work of these itself.
REPLACED = ["fontawesome", "mathjax", "sphinx_highlight"]
# Extensions put these on every page. Each stays only where its selector matches something.
OPTIONAL = {
    "sphinx-design": "[class*=sd-]",
    "design-tabs": ".sd-tab-set",
    "togglebutton": ".toggle, .admonition.dropdown",
}
# These must run before the page is drawn, so they are written into it.
EARLY = ["theme.js", "landing.js"]
STORAGE = "storage.js"  # and this even before the theme's own first script


def _drop_unused(page: BeautifulSoup) -> None:
    unused = [name for name, selector in OPTIONAL.items() if not page.select_one(selector)]
    for name in REPLACED + unused:
        tags = page.select(f"link[href*={name}], script[src*={name}]")
        if name != "mathjax" or page.select_one(".math"):  # the others are on every page
            expect(tags, f"a script or sheet named {name}")
        for tag in tags:
            tag.decompose()


def _unblock(page: BeautifulSoup, head: Tag, static: Path, address: str) -> None:
    """Let the browser read the page through without waiting for a script or an imported sheet."""
    (options,) = targets(head, "script[src*=documentation_options]")
    del options["src"]  # inline scripts read it, so it cannot be deferred
    options.string = (static / "documentation_options.js").read_text("utf-8")
    for script in page.select("script[src]"):
        script["defer"] = ""
    (importer,) = targets(head, 'link[href*="styles/theme.css"]')
    sheet = re.sub(r"/\*.*?\*/", "", (static / "styles" / "theme.css").read_text("utf-8"))
    expect(sheet.strip() == '@import "../basic.css";', "a theme.css that only imports basic.css")
    importer["href"] = f"{address}/basic.css"


def arrange(page: BeautifulSoup, static: Path, address: str) -> None:
    """``static`` is the site's _static folder, and ``address`` leads there from this page."""
    assert page.head and page.body
    targets(page, 'link[href*="/mystnb."]')  # the sheet that tooling/book.py deletes by this name
    _drop_unused(page)
    _unblock(page, page.head, static, address)
    first = page.head.select("script")[0]
    expect(
        "dataset.mode" in first.text and "dataset.theme" in first.text, "the theme's first script"
    )
    first.insert_before(page.new_tag("script", string=(static / STORAGE).read_text("utf-8")))
    early = [page.new_tag("script", string=(static / name).read_text("utf-8")) for name in EARLY]
    sheets = ["icons.css", "math.css"]
    if state := page.select_one(WIDGET_STATE):
        page.body.append(state)
        sheets.append("vendor/widgets.css")
        widgets = {"src": f"{address}/vendor/widgets.js", "defer": "", "fetchpriority": "high"}
        early.append(page.new_tag("script", attrs=widgets))
    early += [page.new_tag("link", rel="stylesheet", href=f"{address}/{name}") for name in sheets]
    # Before the theme's own sheets, which hide the icons that it does not want.
    page.head.select("link[rel=stylesheet]")[0].insert_before(*early)
    for name in ("found.js", "downloads.js"):
        page.head.append(page.new_tag("script", src=f"{address}/{name}", defer=""))
    # Without a declared icon, browsers ask the root of the host for one.
    page.head.append(page.new_tag("link", rel="icon", href="data:,"))
