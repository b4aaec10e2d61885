"""Reads a pickled record, and answers with the report's files, pickled too.

This is a program of its own so that matplotlib, which sets the formulas, sees no personal settings.
"""

import pickle
import sys
import warnings

from tooling.report import as_html, as_latex, contents
from tooling.report.record import BIB, HTML, MARK, TEX, Record


def files(record: Record) -> dict[str, bytes]:
    """By their paths from the rerun's folder."""
    report = contents.of(record)
    latex, pictures = as_latex.document(report, record)
    bibliography = "\n\n".join([f"% {MARK}.", *record.book.bibtex]) + "\n"
    texts = {BIB: bibliography, TEX: latex, HTML: as_html.page(report)}
    return pictures | {name: text.encode() for name, text in texts.items()}


if __name__ == "__main__":
    with warnings.catch_warnings(record=True) as caught:
        made = files(pickle.load(sys.stdin.buffer))
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        print(message, file=sys.stderr)
    pickle.dump(made, sys.stdout.buffer)
