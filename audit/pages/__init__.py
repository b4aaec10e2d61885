"""Writes the audit page and the errata page, as MyST Markdown below their titles."""

import hashlib
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

from audit.chapters import BOOK
from audit.chapters.text import audited_text
from audit.pages import errata, findings
from audit.pages.errata import PREFACE
from audit.pages.findings import METHOD, SECTIONS, STATUS, TABLES
from audit.results import Report, run

__all__ = ["METHOD", "PREFACE", "SECTIONS", "STATUS", "TABLES", "audit_page", "errata_page"]


def audit_page(cache: Path | None = None) -> str:
    """Every equation, table row and claim, with its status.

    With a `cache` folder, the page is reused for as long as nothing that it rests on changes.

    Raises:
        RuntimeError: If any check fails.
    """
    return _page("audit", findings.write, cache)


def errata_page(cache: Path | None = None, *, report: Callable[[str], str] | None = None) -> str:
    """The errata, after a table of them all. `cache` and errors are as for `audit_page`.

    With `report`, each erratum, note and slip has a link "Report a mistake", to the address that
    `report` returns for the entry's anchor.
    """
    return errata.with_report_links(_page("errata", lambda _: errata.write(), cache), report)


def _page(name: str, write: Callable[[Report], str], cache: Path | None) -> str:
    if cache is None:
        return write(_passing_report())
    kept = cache / f"{name}.txt"
    stamp = _fingerprint()
    stored = kept.read_text(encoding="utf-8") if kept.is_file() else ""
    # The stamp comes last, so that a file cut short is not trusted.
    if stored.endswith(stamp):
        return stored.removesuffix(stamp)
    page = write(_passing_report())
    cache.mkdir(parents=True, exist_ok=True)
    kept.write_text(page + stamp, encoding="utf-8")
    return page


def _fingerprint() -> str:
    """A digest of the audit, of what it reads in the chapters, and of the two libraries."""
    digest = hashlib.sha256(audited_text(BOOK).encode())
    digest.update(f"{version('sympy')} {version('z3-solver')}".encode())
    for path in sorted(Path(__file__).parents[1].rglob("*")):
        if path.suffix in (".py", ".json"):
            digest.update(path.read_bytes())
    return digest.hexdigest()


def _passing_report() -> Report:
    report = run()
    if report.failures:
        details = "; ".join(f"{result.where}: {result.problem}" for result in report.failures)
        raise RuntimeError(f"the audit fails at {details}")
    return report
