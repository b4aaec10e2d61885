"""Where things are, and which version of the project this is."""

import re
import subprocess
from pathlib import Path
from typing import Any

import yaml

ROOT = Path(__file__).resolve().parent.parent
BOOK, BUILD = ROOT / "book", ROOT / "_build"
SITE, FIGURES, NOTEBOOKS = BUILD / "html", BUILD / "figures", BUILD / "notebooks"
STAMP = "tooling/commit.txt"  # git archive and make archive write the commit into it


def read_yaml(name: str) -> Any:
    return yaml.safe_load((ROOT / name).read_bytes())


def pages() -> list[str]:
    """The book's pages, in reading order."""
    toc = read_yaml("_toc.yml")
    files = [toc["root"], *(page["file"] for part in toc["parts"] for page in part["chapters"])]
    return [file.removeprefix("book/") for file in files]


def chapters() -> list[str]:
    """The pages that are notebooks."""
    return [name for name in pages() if "\njupytext:" in (BOOK / f"{name}.md").read_text("utf-8")]


def git(*arguments: str) -> str | None:
    """Git's answer about this checkout; None in a source archive, or without git."""
    if not (ROOT / ".git").exists():
        return None
    try:
        return subprocess.check_output(["git", *arguments], cwd=ROOT, text=True).strip()
    except (OSError, subprocess.CalledProcessError):
        return None


def commit() -> str:
    """The commit's hash, followed by "+changes" if the files differ from it, or "unknown"."""
    if head := git("rev-parse", "HEAD"):
        return head + ("+changes" if git("status", "--porcelain") else "")
    stamp = (ROOT / STAMP).read_text().strip()
    return "unknown" if stamp.startswith("$") else stamp


def repository() -> str:
    """The repository as "owner/name", or "" if _config.yml gives no address."""
    url = read_yaml("_config.yml")["repository"]["url"] or ""
    found = re.fullmatch(r"https://github\.com/([\w.-]+/[\w.-]+?)(\.git)?/?", url)
    if url and not found:
        raise ValueError(
            f"repository.url must be empty or https://github.com/OWNER/NAME, got {url!r}"
        )
    return found[1] if found else ""
