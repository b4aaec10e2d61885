"""The Sphinx extension that runs the notebooks and assembles the site around them."""

import html
import json
import re
import shutil
import sys
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

from docutils import nodes
from nbformat.v4 import new_markdown_cell, new_notebook
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

import mls_lib
from audit.pages import audit_page, errata_page
from tooling import _released, console, lock, notebooks, project
from tooling.publish import downloads, launch, links, works
from tooling.site import mathematics, pages, patches, permalinks, render, supplement, vendor

__getattr__ = _released.names_of(__name__)

MARKER = re.compile(r"<!-- generated: (\w+) -->")
# What Sphinx itself fills in has no Markdown that a reader could download.
FILLED_BY_SPHINX = re.compile(r"^```\{(eval-rst|bibliography)\}", re.MULTILINE)
BESIDE_THE_CHAPTERS = ["notation", "errata"]  # the pages of text in the zip of all the chapters
REDIRECT = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>{title}</title>
<meta http-equiv="refresh" content="0; url=book/index.html">
<link rel="icon" href="data:,">
<a href="book/index.html">{title}</a></html>
"""


def _written(name: str) -> str:
    return (project.BOOK / f"{name}.md").read_text("utf-8")


class Build:
    """One build's state. Its methods answer Sphinx's events."""

    def __init__(self) -> None:
        self.generated: dict[tuple[str, str], str] = {}  # by page and marker

    def start(self, app: Sphinx) -> None:
        if app.builder.name != "html":
            sys.exit(
                f"The builder must be html, got {app.builder.name}: "
                "make book builds the site, and make pdf prints it as a PDF."
            )
        self.site = Path(app.outdir)
        with console.brief_errors(ValueError):  # before the chapters have taken their time
            self.repository = project.repository()
            supplement.bibtex()
        self.commit = commit = project.commit()
        branch = project.read_yaml("_config.yml")["repository"]["branch"]
        self.revision = commit if re.fullmatch("[0-9a-f]{40}", commit) else branch
        self.footer = f"Version {mls_lib.__version__}, commit {commit[:12]}{commit[40:]}"
        vendor.install(self.site / "_static" / "vendor")
        # viewcode would keep these pages, which an earlier build has finished already.
        shutil.rmtree(self.site / "_modules", ignore_errors=True)
        self.executed = notebooks.refresh(self.site.parent)
        self.figures = {
            item["name"] for chapter in self.executed.values() for item in render.captioned(chapter)
        }
        self._write_downloads()

    def _write_downloads(self) -> None:
        for name in ("figures", "notebooks", "_images"):
            shutil.rmtree(self.site / name, ignore_errors=True)
            (self.site / name).mkdir()
        shutil.copytree(self.site.parent / "figures", self.site / "figures", dirs_exist_ok=True)
        folder, origin = self.site / "notebooks", (self.repository, self.revision)
        downloads.write(folder, self.executed, *origin)
        texts = {name: self._filled(_written(name), name) for name in BESIDE_THE_CHAPTERS}
        downloads.write_all(folder, self.executed, texts, notebooks.paper_chapters(), *origin)

    def _report(self, page: str, anchor: str = "") -> str:
        place = f"{page}.html#{anchor}" if anchor else f"{page}.html"
        return links.report_address(self.repository, place, self.commit)

    def _filled(self, text: str, name: str) -> str:
        """A page's text, with its generated parts in place of their markers."""
        proofs = self.site.parent / project.KEPT / "audit"
        report = partial(self._report, f"book/{name}") if self.repository else None
        parts: dict[str, Callable[[], str]] = {
            "audit": lambda: audit_page(cache=proofs),
            "errata": lambda: render.link_equations(errata_page(proofs, report=report)),
            "outputs": lambda: supplement.outputs(self.executed),
            "build": supplement.build_table,
            "licences": supplement.licences,
            "bibtex": supplement.bibtex,
            "edition": lambda: supplement.EDITION_PLACE,  # for make edition to fill
        }

        def part(marker: re.Match[str]) -> str:
            if (name, marker[1]) not in self.generated:
                self.generated[name, marker[1]] = parts[marker[1]]()
            return self.generated[name, marker[1]]

        return MARKER.sub(part, text)

    def _page(self, name: str) -> Any:
        """Every page reaches Sphinx as a notebook, even one of text alone."""
        if name in self.executed:
            return render.page(name, self.executed[name], self.site / "_images", self.figures)
        text = self._filled(render.upgrade(_written(name)), name)
        return new_notebook(cells=[new_markdown_cell(text, id="text")])

    def _write_sources(self) -> None:
        """Sphinx has copied each page's file, which for a generated page is only a marker."""
        for name in set(project.pages()) - set(self.executed):
            text = self._filled(_written(name), name)
            (self.site / "_sources" / "book" / f"{name}.md").write_text(text, "utf-8")

    def outdated(self, app: Sphinx, env: BuildEnvironment, *changes: set[str]) -> list[str]:
        """Every page: Sphinx goes by the source files, and would miss a changed output."""
        return sorted(env.found_docs)

    def read(self, app: Sphinx, docname: str, source: list[str]) -> None:
        source[0] = json.dumps(self._page(docname.removeprefix("book/")))

    def decorate(self, app: Sphinx, page: str, template: str, context: Any, tree: Any) -> None:
        link = context["content_root"] + "book/cite.html"
        footer = (
            "An independent companion: not written or endorsed by the paper's author. "
            f'<a href="{link}#this-build">{self.footer}</a>.'
        )
        if self.repository:
            footer += f' <a href="{html.escape(self._report(page))}">Report a mistake</a>.'
        context["theme_extra_footer"] = f"<p>{footer}</p>"
        context["author"] = html.escape(works.book().byline)

    def add_menus(self, app: Sphinx, page: str, template: str, context: Any, tree: Any) -> None:
        name = page.removeprefix("book/")
        if not page.startswith("book/"):
            return
        menus = context.get("header_buttons", [])
        found = [menu for menu in menus if menu.get("label") == "download-buttons"]
        (menu,) = patches.expect(found, "the theme's download menu")
        if FILLED_BY_SPHINX.search(_written(name)):
            source = "download-source-button"
            menu["buttons"] = [each for each in menu["buttons"] if each.get("label") != source]
        menu["buttons"][:0] = downloads.menu(name if name in self.executed else None)
        if name in self.executed:
            menus[:0] = launch.buttons(name, self.repository, self.revision)

    def finish(self, app: Sphinx, error: Exception | None) -> None:
        if error is not None:
            return
        self._write_sources()
        try:
            pages.finish(self.site, [f"book/{name}" for name in project.pages()])
        except mathematics.TeXError as mistake:
            sys.exit(str(mistake))  # an author's slip needs no traceback
        manifest = json.dumps(supplement.manifest(self.site), indent=1)
        (self.site / "manifest.json").write_text(manifest + "\n")
        (self.site / "index.html").write_text(REDIRECT.format(title=app.config.html_title), "utf-8")
        (self.site / ".nojekyll").touch()  # GitHub Pages would drop folders that start with _


def unwrap_displays(app: Sphinx, tree: nodes.document) -> None:
    """Sphinx would put a display of several lines in "split", where MathJax forbids a tag."""
    for display in tree.findall(nodes.math_block):
        display["nowrap"] = True
        display[:] = [nodes.Text(rf"\[{display.astext()}\]")]


def setup(app: Sphinx) -> None:
    # Taken before Sphinx reads what an earlier build has left.
    turn = ExitStack()
    turn.enter_context(lock.held(project.BUILD))
    build = Build()
    app.connect("builder-inited", build.start)
    app.connect("env-get-outdated", build.outdated)
    app.connect("source-read", build.read)
    app.connect("doctree-read", permalinks.prefer_labels, priority=400)  # before the contents
    app.connect("doctree-read", unwrap_displays)
    app.connect("html-page-context", build.decorate, priority=900)
    app.connect("html-page-context", build.add_menus, priority=900)
    app.connect("build-finished", build.finish)
    app.connect("build-finished", lambda *_: turn.close(), priority=999)
