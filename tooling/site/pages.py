"""Finishes the pages that Sphinx has written, and writes the files that they share."""

from pathlib import Path

from bs4 import BeautifulSoup

from tooling import _released
from tooling.console import brief_errors
from tooling.site import (
    accessibility,
    assets,
    dark,
    icons,
    mathematics,
    metadata,
    patches,
    previews,
    search,
    tables,
)

__getattr__ = _released.names_of(__name__)


@brief_errors(patches.PatchError, dark.ColourError)
def finish(site: Path, names: list[str]) -> None:
    """Rewrite the book's pages, and those that Sphinx adds, in place."""
    static = site / "_static"
    patches.check_styles(static)
    rules, icon_names, records = [], [], []
    sources = sorted(file.relative_to(site) for file in site.glob("_modules/**/*.html"))
    listings = [file.with_suffix("").as_posix() for file in sources]
    for name in [*names, *metadata.GENERATED, *listings]:
        file = site / f"{name}.html"
        markup = file.read_text("utf-8")
        page = BeautifulSoup(markup, "html.parser")
        if name == "search":
            search.check_page(page, static)
        formulas = mathematics.Formulas(name, page)
        assets.arrange(page, static, address="../" * name.count("/") + "_static")
        tables.label_cells(page)
        dark.add_sources(page, site)
        accessibility.mend(page)
        metadata.add(name, page)
        file.write_text(formulas.expand(str(page)), "utf-8")

        rules += formulas.rules + formulas.fitting_rules()
        icon_names += icons.named(markup)
        if name in names:
            assert page.article
            records += search.records(name, page.article)
            previews.write(static, name, page.article, formulas)
    mathematics.write_styles(static, rules)
    icons.write(static, icon_names)
    search.write(static, records)
