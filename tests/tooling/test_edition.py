"""An edition, and the links by which a reader reports a mistake."""

import hashlib
import json
import os
import re
from types import SimpleNamespace
from urllib.parse import parse_qs, urlsplit

import pytest
from bs4 import BeautifulSoup

import mls_lib
from tooling import archive, edition, pdf, project
from tooling.publish import links
from tooling.site.extension import Build


def offered(site, name):
    """The files that a page links, and those that it names to a reference manager."""
    page = BeautifulSoup((site / "book" / f"{name}.html").read_bytes(), "html.parser")
    linked = [link["href"].removeprefix("../") for link in page.select("article .mls-edition a")]
    return linked, [tag["content"] for tag in page.select("head meta[name=citation_pdf_url]")]


@pytest.mark.parametrize(
    ("repository", "place"), [("", "../"), ("a/b", f"https://a.github.io/b/{links.EDITION}/")]
)
def test_an_edition_offers_its_files_and_a_plain_build_does_not(
    site, tmp_path, monkeypatch, repository, place
):
    monkeypatch.setattr(project, "repository", lambda: repository)
    monkeypatch.setattr(project, "tags", lambda: [links.EDITION])
    # test_pdf and test_publishing make the real ones.
    monkeypatch.setattr(pdf, "write", lambda target: target.write_bytes(b"%PDF"))
    monkeypatch.setattr(archive, "write", lambda target: target.write_bytes(b"PK"))
    folder = tmp_path / "edition"
    edition.write(folder)
    for name in ("index", "cite"):
        files = [edition.PDF, edition.ARCHIVE, edition.CHECKSUMS]
        assert offered(folder, name) == (files, [place + edition.PDF])
        assert offered(site, name) == ([], [])
    assert offered(folder, "references") == ([], [place + edition.PDF])
    assert "citation_pdf_url" not in (folder / "book/api.html").read_text("utf-8")  # not printed
    sums = [line.split("  ") for line in (folder / edition.CHECKSUMS).read_text().splitlines()]
    assert [name for _, name in sums] == [edition.PDF, edition.ARCHIVE]
    for digest, name in sums:
        assert hashlib.sha256((folder / name).read_bytes()).hexdigest() == digest


def test_no_page_names_a_file_that_an_edition_leaves_out(site):
    left_out = {name for home, _, names in os.walk(site) for name in archive.unused(home, names)}
    pages = [*site.glob("book/*.html"), *site.glob("_static/previews/*")]
    named = {name for page in pages for name in re.findall(r"/([\w.-]+)", page.read_text("utf-8"))}
    assert {name.rpartition(".")[2] for name in left_out} == {"map", "svg"}
    assert not left_out & named


@pytest.mark.parametrize(("pin", "got"), [("NumPy==1.0", r"\d"), ("no-such-package==1", "none")])
def test_an_edition_is_refused_where_a_package_is_not_the_pinned_one(monkeypatch, pin, got):
    pins = [f"pytest=={pytest.__version__}", "numpy==0 ; python_version < '3'"]
    monkeypatch.setattr(project, "pins", lambda: pins)
    edition.check_pins()
    pins.append(pin)
    with pytest.raises(ValueError, match=f"An edition needs {pin}, got {got}"):
        edition.check_pins()


@pytest.fixture
def build(site):
    made = Build()
    made.site, made.executed, made.commit, made.footer = site, {}, "0123abc+changes", ""
    return made


def reports(markup):
    found = BeautifulSoup(markup, "html.parser").find_all("a", string="Report a mistake")
    assert all(link["href"].startswith("https://github.com/a/b/issues/new?") for link in found)
    return [parse_qs(urlsplit(link["href"]).query)["body"][0].splitlines() for link in found]


def test_with_an_address_a_page_and_each_erratum_can_be_reported(build, site):
    build.repository = "a/b"
    context = {"content_root": "../"}
    build.decorate(SimpleNamespace(), "book/cite", "", context, None)
    ((where, version, *_),) = reports(context["theme_extra_footer"])
    assert where == "Where: book/cite.html"
    assert version == f"Version: {mls_lib.__version__}, commit 0123abc+changes"

    source = [""]
    build.read(SimpleNamespace(), "book/errata", source)
    text = json.loads(source[0])["cells"][0]["source"]
    page = BeautifulSoup((site / "book/errata.html").read_bytes(), "html.parser")
    errata = {f"Where: book/errata.html#{found['id']}" for found in page.select("[id^=erratum-]")}
    errata.remove(
        "Where: book/errata.html#erratum-positive-reward"
    )  # a second anchor of one of them
    assert len(errata) > 30 and {lines[0] for lines in reports(text)} == errata


def test_without_an_address_nothing_offers_a_report(build):
    build.repository = ""
    context, source = {"content_root": "../"}, [""]
    build.decorate(SimpleNamespace(), "book/errata", "", context, None)
    build.read(SimpleNamespace(), "book/errata", source)
    assert "Report a mistake" not in context["theme_extra_footer"] + source[0]
