"""The API reference shows each docstring as it was written."""

import doctest
import re

import pytest
from bs4 import BeautifulSoup

from tooling import project
from tooling.project import BOOK


@pytest.fixture(scope="module")
def page(site):
    return BeautifulSoup((site / "book" / "api.html").read_bytes(), "html.parser")


def test_the_opening_example_prints_what_it_says(capsys):
    example = re.search(r"```python\n(.*?)```", (BOOK / "api.md").read_text("utf-8"), re.S)[1]
    exec(example, {})
    stated = float(re.search(r"as printed: (.+)", example)[1])
    assert list(map(float, capsys.readouterr().out.split())) == pytest.approx([stated] * 2)


def test_no_sentence_is_mistaken_for_a_type(page):
    # Napoleon reads whatever precedes a colon in an attribute's first line as its type.
    fields = page.select("dl.field-list > dt")
    types = [field.find_next("dd").text for field in fields if field.text.strip(":") == "Type"]
    assert fields
    assert [text for text in types if len(text.split()) > 3] == []


def test_what_only_an_author_needs_comes_last(page):
    names = [term["id"] for term in page.select("dl.py > dt[id]")]
    for_authors = [name for name in names if re.search(r"\.notebook\.|Explorer", name)]
    assert names[0] == "mls_lib.Game"
    assert names.index(for_authors[0]) > names.index("mls_lib.explore.triangle")


def test_the_copy_button_gives_an_example_that_can_be_run(visit, served):
    page = visit(f"{served}/book/api.html", permissions=["clipboard-read", "clipboard-write"])
    example = page.locator("div.highlight").filter(has=page.locator(".go")).first
    example.locator(".copybtn").click(force=True)
    typed = doctest.DocTestParser().get_examples(example.locator("pre").text_content())
    copied = page.evaluate("navigator.clipboard.readText()")
    assert typed and copied.strip() == "".join(line.source for line in typed).strip()


@pytest.mark.parametrize("name", project.chapters())
def test_a_function_that_a_chapter_names_leads_to_its_entry(site, page, name):
    chapter = BeautifulSoup((site / "book" / f"{name}.html").read_bytes(), "html.parser")
    for code in chapter.select("article code"):
        if re.match(r"(mls|simplex)\.\w", code.text):
            address, _, entry = code.parent.get("href", "").partition("#")
            assert address == "api.html" and page.find(id=entry), code.text


@pytest.mark.parametrize("entry", ["solve", "Rates", "simplex.race", "paper.threshold_pd"])
def test_an_entry_leads_to_its_source(site, page, entry):
    link = page.find(id=f"mls_lib.{entry}").select_one("a:has(.viewcode-link)")
    file, anchor = link["href"].split("#")
    source = BeautifulSoup((site / "book" / file).read_bytes(), "html.parser").find(id=anchor)
    assert re.search(rf"(def|class) {entry.rpartition('.')[2]}\(", source.text)
