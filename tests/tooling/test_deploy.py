"""Publication to a git remote in a folder, and the check of a host on this machine."""

import json
import os
import re
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tooling import deploy, project, served


def git(*arguments):
    return subprocess.check_output(["git", *map(str, arguments)], text=True)


class Host:
    """A bare remote, and a checkout that publishes to it."""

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


def test_a_full_site_is_refused_and_the_manual_makes_room(host, monkeypatch):
    def edition(version, commit):
        folder = host.edition(version, commit)
        (folder / f"mls-companion-{version}.zip").write_bytes(bytes(10_000))
        return folder

    monkeypatch.setattr(deploy, "MOST_BYTES", 25_000)
    deploy.publish(edition("1.2.0", "a1"), "origin", "v1.2.0")
    before = host.digest("")
    with pytest.raises(ValueError, match="nothing was published") as refusal:
        deploy.publish(edition("1.3.0", "b2"), "origin", "v1.3.0")
    assert host.digest("") == before

    heading = re.search('"(.+)" in docs/publishing.md', str(refusal.value))[1]
    manual = (project.ROOT / "docs/publishing.md").read_text("utf-8")
    commands = re.search(rf"# {heading}\n[^#]*?```sh\n(.*?)```", manual, re.S)[1]
    (host.folder / "settings").write_text("[user]\nname = Owner\nemail = owner@example.invalid\n")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(host.folder / "settings"))
    subprocess.run(["sh", "-ec", commands.replace("X.Y.Z", "1.2.0")], check=True)
    deploy.publish(edition("1.3.0", "b2"), "origin", "v1.3.0")
    assert host.files() == ["book/a1.ipynb", "v1.2.0/book/a1.ipynb", "v1.3.0/book/b2.ipynb"]


def test_a_file_that_github_would_reject_is_refused_in_one_sentence(host):
    with open(host.edition("1.2.0", "a1") / "book" / "large.zip", "wb") as file:
        file.truncate(101 * 2**20)
    (sentence,) = host.publish("1.2.0", "a1").splitlines()
    assert sentence.startswith("book/large.zip takes 101.0 MiB") and "over 100 MiB" in sentence
    assert git("-C", host.remote, "branch") == ""


@pytest.fixture
def pages(tmp_path, monkeypatch):
    """The address of a host that serves the folder "live", under a sub-path."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/live/"
        server.shutdown()


def write_manifests(folder, commits):
    for name, commit in commits.items():
        (folder / name).mkdir(parents=True, exist_ok=True)
        (folder / name / "manifest.json").write_text(json.dumps({"commit": commit}))


@pytest.mark.parametrize(
    ("live", "complaint"),
    [
        ({".": "b2"}, "live/v1.3.0/manifest.json: HTTP Error 404"),
        ({".": "a1", "v1.3.0": "b2"}, "live/manifest.json is not the one that was deployed"),
    ],
)
def test_a_host_fails_the_check_until_it_serves_every_new_manifest(
    pages, tmp_path, monkeypatch, live, complaint
):
    new = {".": "b2", "v1.3.0": "b2"}
    write_manifests(tmp_path / "branch", new)
    write_manifests(tmp_path / "live", live)
    with pytest.raises(OSError, match=f"(?s){complaint}.*push a new commit"):
        served.check(tmp_path / "branch", pages, patience=0)

    monkeypatch.setattr(served.time, "sleep", lambda _: write_manifests(tmp_path / "live", new))
    assert served.check(tmp_path / "branch", pages) == 2
    # As the workflow does: in a Python that has no packages.
    command = [sys.executable, "-S", "-m", "tooling.served", tmp_path / "branch", pages]
    subprocess.run(command, cwd=project.ROOT, check=True)


def test_a_check_with_nothing_to_compare_is_refused(pages, tmp_path):
    with pytest.raises(ValueError, match=r"must hold a manifest\.json"):
        served.check(tmp_path, pages)
    with pytest.raises(ValueError, match=r"must start with https://.*got ''"):
        served.check(tmp_path, "")
