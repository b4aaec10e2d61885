"""Put an edition on the branch gh-pages: as the current site, or for good under vX.Y.Z/.

The branch is always one commit, so that old copies of the current site do not pile up in it.
This needs only git and the standard library.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

BRANCH = "refs/heads/gh-pages"
KEPT = re.compile(r"v\d+\.\d+\.\d+")
ATTEMPTS = 5  # a tag and its commit are often pushed together, and then deploy at once
MOST_BYTES = 10**9  # GitHub Pages serves a site of at most 1 GB
LARGEST_FILE = 100 * 2**20  # GitHub rejects a push that holds a larger one
SETTINGS = [
    *("-c", "user.name=deploy", "-c", "user.email=deploy@example.invalid"),
    *("-c", "core.autocrlf=false", "-c", "commit.gpgsign=false"),
]


class Branch:
    """The remote's branch, unpacked into ``tree``.

    It borrows the checkout's repository, which knows the remote and its credentials, but has an
    index and a work tree of its own.
    """

    def __init__(self, remote: str, scratch: Path) -> None:
        self.remote = remote
        self.tree = scratch / "tree"
        self.tree.mkdir()
        self._variables = os.environ | {"GIT_INDEX_FILE": str(scratch / "index")}
        self.head = self._remote_head()
        if self.head:
            self._git("fetch", "--quiet", "--no-tags", remote, BRANCH)
            self.head = self._git("rev-parse", "FETCH_HEAD")
            self._git("read-tree", "-u", "--reset", self.head)

    def _git(self, *arguments: str) -> str:
        command = ["git", *SETTINGS, f"--work-tree={self.tree}", *arguments]
        done = subprocess.run(command, env=self._variables, capture_output=True, text=True)
        if done.returncode:
            raise OSError(f"git {arguments[0]} failed: {done.stderr.strip()}")
        return done.stdout.strip()

    def _remote_head(self) -> str:
        return self._git("ls-remote", self.remote, BRANCH).partition("\t")[0]

    def push(self, message: str) -> bool:
        """Replace the branch by the tree, unless someone else has changed it meanwhile."""
        self._git("add", "--all", "--force")
        commit = self._git("commit-tree", "-m", message, self._git("write-tree"))
        lease = f"--force-with-lease={BRANCH}:{self.head}"
        try:
            self._git("push", "--quiet", lease, self.remote, f"{commit}:{BRANCH}")
        except OSError:
            if self._remote_head() == self.head:
                raise
            return False
        return True


def _manifest(edition: Path) -> dict[str, str]:
    return json.loads((edition / "manifest.json").read_bytes())


def _replace_current(tree: Path, edition: Path) -> None:
    for entry in tree.iterdir():
        if entry.is_dir() and not KEPT.fullmatch(entry.name):
            shutil.rmtree(entry)
        elif entry.is_file():
            entry.unlink()
    shutil.copytree(edition, tree, dirs_exist_ok=True)


def _keep(tree: Path, edition: Path, tag: str) -> None:
    if (tree / tag).exists():
        if (published := _manifest(tree / tag)["commit"]) != _manifest(edition)["commit"]:
            raise ValueError(f"{tag} is published from commit {published}; tag a new version")
        return
    if not (tree / "manifest.json").exists():  # a tag never rolls the current site back
        _replace_current(tree, edition)
    shutil.copytree(edition, tree / tag)


def _check_size(tree: Path) -> None:
    size = sum(path.stat().st_size for path in tree.rglob("*") if path.is_file())
    if size > MOST_BYTES:
        raise ValueError(
            f"the site would take {size / 1e6:.0f} MB, and GitHub Pages serves at most "
            f"{MOST_BYTES / 1e6:.0f} MB, so nothing was published: remove the archives of "
            'deposited editions from gh-pages, as "When the site is full" in docs/publishing.md '
            "shows, and try again"
        )


def _check_files(edition: Path) -> None:
    for path in sorted(edition.rglob("*")):
        if (size := path.stat().st_size) > LARGEST_FILE:
            raise ValueError(
                f"{path.relative_to(edition)} takes {size / 2**20:.1f} MiB, and GitHub rejects a "
                f"file over {LARGEST_FILE / 2**20:.0f} MiB, so nothing was published"
            )


def publish(edition: Path, remote: str, tag: str = "") -> None:
    if not (edition / "SHA256SUMS.txt").exists():
        raise ValueError(f"{edition} is no edition: run make edition")
    facts = _manifest(edition)
    if tag and not (KEPT.fullmatch(tag) and tag == f"v{facts['version']}"):
        raise ValueError(f"the tag must be v{facts['version']}, the edition's version, got {tag!r}")
    if tag and not re.fullmatch("[0-9a-f]+", facts["commit"]):
        raise ValueError(f"a tag's edition must be built from a commit, got {facts['commit']!r}")
    _check_files(edition)
    for _ in range(ATTEMPTS):
        with tempfile.TemporaryDirectory() as scratch:
            branch = Branch(remote, Path(scratch))
            if tag:
                _keep(branch.tree, edition, tag)
            else:
                _replace_current(branch.tree, edition)
            _check_size(branch.tree)
            if branch.push(f"Publish {tag or facts['commit']}"):
                return
    raise OSError(f"{BRANCH} changed during each of {ATTEMPTS} attempts; try again")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tooling.deploy", description=__doc__)
    parser.add_argument("--edition", type=Path, default=Path("_build/edition"))
    parser.add_argument("--remote", default="origin", help="a remote's name or address")
    parser.add_argument("--tag", default="", help="vX.Y.Z; default: the current site")
    options = parser.parse_args()
    try:
        publish(options.edition, options.remote, options.tag)
    except (ValueError, OSError) as error:
        sys.exit(str(error))
    print(f"Published {options.tag or 'the current site'} on gh-pages")


if __name__ == "__main__":
    main()
