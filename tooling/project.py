"""Where things are, and which version of the project this is."""

import re
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import yaml

ROOT = Path(__file__).resolve().parent.parent
BOOK = ROOT / "book"
BUILD = ROOT / "_build"
SITE = BUILD / "html"
FIGURES = BUILD / "figures"
NOTEBOOKS = BUILD / "notebooks"
KEPT = ".executed"  # the folder of a build in which executed chapters wait for reuse
STAMP = "tooling/commit.txt"  # git archive and make archive write the commit into it


def read_yaml(name: str) -> Any:
    return yaml.safe_load((ROOT / name).read_bytes())


def pins(names: Iterable[str] | None = None) -> list[str]:
    """The lines of the requirements files for these packages, or for all, with their markers."""
    files = [ROOT / "requirements.txt", ROOT / "tests" / "requirements.txt"]
    lines = [line for file in files for line in file.read_text("utf-8").splitlines()]
    pinned = [line.partition(" #")[0] for line in lines if line[:1].isalnum()]
    if names is None:
        return pinned
    return [line for name in names for line in pinned if line.startswith(f"{name}==")]


def pages() -> list[str]:
    """The book's pages, in reading order."""
    toc = read_yaml("_toc.yml")
    files = [toc["root"]]
    for part in toc["parts"]:
        files += [page["file"] for page in part["chapters"]]
    return [file.removeprefix("book/").removesuffix(".md") for file in files]


def _is_notebook(name: str) -> bool:
    text = (BOOK / f"{name}.md").read_text("utf-8-sig")
    header = re.match(r"---\n(.*?\n)---\n", text, re.DOTALL)
    return bool(header and re.search("^(jupytext|kernelspec):", header[1], re.MULTILINE))


def chapters() -> list[str]:
    """The pages that are notebooks."""
    return [name for name in pages() if _is_notebook(name)]


def git(*arguments: str) -> str | None:
    """Git's answer about this checkout; None in a source archive, or without git."""
    if not (ROOT / ".git").exists():
        return None
    try:
        return subprocess.check_output(["git", *arguments], cwd=ROOT, encoding="utf-8").strip()
    except (OSError, subprocess.CalledProcessError):
        return None


def commit() -> str:
    """The commit's hash, followed by "+changes" if the files differ from it, or "unknown"."""
    if head := git("rev-parse", "HEAD"):
        changes = git("status", "--porcelain", "--untracked-files=normal")
        return head + ("+changes" if changes else "")
    stamp = (ROOT / STAMP).read_text("utf-8").strip()
    return "unknown" if stamp.startswith("$") else stamp


def tags() -> list[str]:
    """The tags of this commit."""
    return (git("tag", "--points-at", "HEAD") or "").split()


def repository() -> str:
    """The repository as "owner/name", or "" if _config.yml gives no address."""
    url = read_yaml("_config.yml")["repository"]["url"] or ""
    found = re.fullmatch(r"https://github\.com/([\w.-]+/[\w.-]+?)(\.git)?/?", url)
    if url and not found:
        raise ValueError(
            f"repository.url must be empty or https://github.com/OWNER/NAME, got {url!r}"
        )
    return found[1] if found else ""
