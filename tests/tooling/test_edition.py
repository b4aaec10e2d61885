"""An edition, and its publication to a git remote in a folder."""

import hashlib
import json
import os
import subprocess
import sys
from types import SimpleNamespace
from urllib.parse import parse_qs, urlsplit

import pytest
from bs4 import BeautifulSoup

import mls_lib
from tooling import deploy, edition, pdf, project
from tooling.site.extension import Build


def offered(site, name):
    page = BeautifulSoup((site / "book" / f"{name}.html").read_bytes(), "html.parser")
    return [link["href"].removeprefix("../") for link in page.select("article .mls-edition a")]


def test_an_edition_offers_its_files_and_a_plain_build_does_not(site, tmp_path, monkeypatch):
    monkeypatch.setattr(pdf, "write", lambda target: target.write_bytes(b"%PDF"))  # see test_pdf
    folder = tmp_path / "edition"
    edition.write(folder)
    for name in ("index", "cite"):
        assert offered(folder, name) == [edition.PDF, edition.ARCHIVE, edition.CHECKSUMS]
        assert offered(site, name) == []
    sums = [line.split("  ") for line in (folder / edition.CHECKSUMS).read_text().splitlines()]
    assert [name for _, name in sums] == [edition.PDF, edition.ARCHIVE]
    for digest, name in sums:
        assert hashlib.sha256((folder / name).read_bytes()).hexdigest() == digest


@pytest.fixture
def build(site):
    made = Build()
    made.site, made.executed, made.commit, made.footer = site, {}, "0123abc+changes", ""
    return made


def reports(markup):
    links = BeautifulSoup(markup, "html.parser").find_all("a", string="Report a mistake")
    assert all(link["href"].startswith("https://github.com/a/b/issues/new?") for link in links)
    return [parse_qs(urlsplit(link["href"]).query)["body"][0].splitlines() for link in links]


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


def git(*arguments):
    return subprocess.check_output(["git", *map(str, arguments)], text=True)


class Host:
    """A bare repository, and a checkout that publishes to it."""

    def __init__(self, folder):
        self.folder, self.remote, self.checkout = folder, folder / "remote.git", folder / "checkout"
        git("init", "--quiet", "--bare", self.remote)
        git("init", "--quiet", self.checkout)
        git("-C", self.checkout, "remote", "add", "origin", self.remote)
        (self.checkout / ".git/info/exclude").write_text("*.ipynb")

    def edition(self, version, commit):
        folder = self.folder / commit
        (folder / "book").mkdir(parents=True, exist_ok=True)
        (folder / "manifest.json").write_text(json.dumps({"version": version, "commit": commit}))
        for name in ("SHA256SUMS.txt", ".nojekyll", f"book/{commit}.ipynb"):
            (folder / name).write_text(commit)
        return folder

    def publish(self, version, commit, tag=""):
        """As the workflow does: in a Python that has no packages."""
        command = [sys.executable, "-S", "-m", "tooling.deploy", "--tag", tag]
        command += ["--edition", self.edition(version, commit)]
        variables = {"PYTHONPATH": project.ROOT, "PATH": os.environ["PATH"]}
        return subprocess.run(
            command, cwd=self.checkout, env=variables, capture_output=True, text=True
        ).stderr

    def files(self, ending=".ipynb"):
        names = git("-C", self.remote, "ls-tree", "-r", "--name-only", "gh-pages").split()
        return [name for name in names if name.endswith(ending)]

    def digest(self, folder):
        return git("-C", self.remote, "rev-parse", f"gh-pages:{folder}")


@pytest.fixture
def host(tmp_path, monkeypatch):
    made = Host(tmp_path)
    monkeypatch.chdir(made.checkout)
    return made


def test_two_versions_outlast_a_later_push(host):
    assert host.publish("1.2.0", "a1") == host.publish("1.2.0", "a1", "v1.2.0") == ""
    first = host.digest("v1.2.0")
    assert host.publish("1.3.0", "b2", "v1.3.0") == ""
    assert host.files() == ["book/a1.ipynb", "v1.2.0/book/a1.ipynb", "v1.3.0/book/b2.ipynb"]
    second = host.digest("v1.3.0")
    assert host.publish("1.3.0", "c3") == ""
    assert host.files() == ["book/c3.ipynb", "v1.2.0/book/a1.ipynb", "v1.3.0/book/b2.ipynb"]
    assert (host.digest("v1.2.0"), host.digest("v1.3.0")) == (first, second)
    assert ".nojekyll" in host.files("")
    assert git("-C", host.remote, "rev-list", "--count", "gh-pages") == "1\n"
    assert git("status", "--porcelain") == ""


def test_a_first_tag_is_the_current_site_too(host):
    assert host.publish("1.2.0", "a1", "v1.2.0") == ""
    assert host.files() == ["book/a1.ipynb", "v1.2.0/book/a1.ipynb"]


@pytest.mark.parametrize(
    ("version", "commit", "tag", "message"),
    [
        ("1.2.0", "a1", "v1.2.0", ""),
        ("1.2.0", "b2", "v1.2.0", "v1.2.0 is published from commit a1"),
        ("1.2.0", "b2", "v1.3.0", "the tag must be v1.2.0"),
        ("1.3.0", "b2+changes", "v1.3.0", "must be built from a commit"),
    ],
)
def test_a_repeated_moved_or_wrong_tag_changes_nothing(host, version, commit, tag, message):
    host.publish("1.2.0", "a1", "v1.2.0")
    before = host.digest("")
    complaint = host.publish(version, commit, tag)
    assert message in complaint and complaint.count("\n") == bool(message)
    assert host.digest("") == before


def test_a_tag_that_is_published_during_a_push_is_not_lost(host, monkeypatch):
    host.publish("1.2.0", "a1")
    push, overtakers = deploy.Branch.push, ["v1.2.0"]

    def overtaken(branch, message):
        if overtakers:
            host.publish("1.2.0", "a1", overtakers.pop())
        return push(branch, message)

    monkeypatch.setattr(deploy.Branch, "push", overtaken)
    deploy.publish(host.edition("1.2.0", "b2"), "origin")
    assert host.files() == ["book/b2.ipynb", "v1.2.0/book/a1.ipynb"]


def test_a_remote_that_cannot_be_read_is_not_taken_for_an_empty_one(host):
    with pytest.raises(OSError, match="ls-remote failed"):
        deploy.publish(host.edition("1.2.0", "a1"), str(host.folder / "absent.git"))
