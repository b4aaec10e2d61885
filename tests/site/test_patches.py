"""Each patch of other people's work stops the build when its target changes."""

import shutil
from importlib.resources import files

import pytest
from bs4 import BeautifulSoup

from tooling.site import accessibility, assets, dark, icons, patches, search, toolchain

# What Sphinx, the theme and their extensions write, cut down to what the site changes or relies on.
PAGE = """<html><head>
<script>document.documentElement.dataset.mode = document.documentElement.dataset.theme;</script>
<link rel="stylesheet" href="styles/theme.css"><link href="fontawesome.css">
<link href="/mystnb.0.css"><link href="sphinx-design.css"><script src="design-tabs.js"></script>
<script src="togglebutton.js"></script><script src="mathjax.js"></script>
<script src="documentation_options.js"></script><script src="sphinx_highlight.js"></script>
<script src="search-records.js"></script></head><body>
<div class="bd-sidebar-primary"><div class="sidebar-primary-item">
<script>write(`<button aria-label="Search">`)</script></div></div>
<div class="cell"><details><summary aria-label="Toggle"></summary></details></div>
<div class="citation" role="doc-biblioentry"></div><span class="math"></span>
<span class="bibtex-citation"><a title="Luo"></a></span>
<div class="bd-search-container"><input></div></body></html>"""
FILES = ["book.css", "documentation_options.js", "language_data.js", assets.STORAGE, *assets.EARLY]


def patch(markup, static):
    page = BeautifulSoup(markup, "html.parser")
    patches.check_styles(static)
    search.check_page(page, static)
    assets.arrange(page, static, "_static")
    accessibility.mend(page)
    return str(page)


def test_a_page_that_has_every_target_is_patched(site):
    patched = patch(PAGE, site / "_static")
    for gone in ("fontawesome", "mathjax", "togglebutton", "theme.css", "Toggle", "Luo", "Search"):
        assert gone not in patched


def test_a_page_without_formulas_loses_mathjax_too(site):
    assert "mathjax" not in patch(PAGE.replace('class="math"', ""), site / "_static")


@pytest.mark.parametrize(
    "target",
    [
        "dataset.mode",
        "theme.css",
        "fontawesome",
        "mystnb",
        "sphinx-design",
        "design-tabs",
        "togglebutton",
        "mathjax",
        "documentation_options",
        "sphinx_highlight",
        "search-records",
        "bd-sidebar-primary",
        "sidebar-primary-item",
        "Search",
        'aria-label="Toggle"',
        "doc-biblioentry",
        "title",
        "input",
    ],
)
def test_a_change_in_the_pages_markup_stops_the_build(site, target):
    with pytest.raises(patches.PatchError, match=r"docs/site\.md"):
        patch(PAGE.replace(target, "renamed"), site / "_static")


@pytest.mark.parametrize(
    ("file", "target"),
    [
        ("styles/theme.css", "basic"),
        ("styles/pydata-sphinx-theme.css", "--pst-color-target"),
        ("styles/pydata-sphinx-theme.css", "dark-light"),
        ("language_data.js", "stemWord"),
    ],
)
def test_a_change_in_the_themes_files_stops_the_build(site, tmp_path, file, target):
    shutil.copytree(site / "_static/styles", tmp_path / "styles")
    for name in FILES:
        shutil.copy(site / "_static" / name, tmp_path)
    changed = tmp_path / file
    changed.write_text(changed.read_text("utf-8").replace(target, "renamed"), "utf-8")
    with pytest.raises(patches.PatchError, match=target):
        patch(PAGE, tmp_path)


def test_an_icon_that_font_awesome_lacks_stops_the_build(tmp_path):
    with pytest.raises(patches.PatchError, match="fa-no-such-icon"):
        icons.write(tmp_path, ["fa-no-such-icon"])


def test_svg_with_its_colours_written_another_way_stops_the_build():
    with pytest.raises(patches.PatchError, match="colours in SVG"):
        dark.recolour('<svg ><path fill="white"/></svg>')


@pytest.mark.parametrize("target", ["AbortSignal.timeout", "define("])
def test_a_change_in_anywidget_stops_the_build(site, tmp_path, target):
    source = files("anywidget").joinpath("nbextension/index.js").read_text("utf-8")
    (tmp_path / "index.js").write_text(source.replace(target, "renamed"), "utf-8")
    with pytest.raises(RuntimeError, match="Error: anywidget no longer has"):
        toolchain.run("bundle.js", str(tmp_path / "index.js"), str(tmp_path))
