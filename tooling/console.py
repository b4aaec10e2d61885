"""Lines for the terminal, whatever its encoding."""

from __future__ import annotations  # run.py uses this to tell an old Python that it is too old

import sys
from collections.abc import Iterator
from contextlib import contextmanager


def say(line: str) -> None:
    """Print a line. What the console cannot show, such as λ under cp1252, comes out escaped."""
    encoding = sys.stdout.encoding or "utf-8"
    printable = line.encode(encoding, "backslashreplace").decode(encoding)
    sys.stdout.write(printable + "\n")  # one write, so that threads do not mix their lines
    sys.stdout.flush()


def progress(chapter: str, outcome: str) -> None:
    say(f"{chapter:<22} {outcome}")


@contextmanager
def brief_errors(*expected: type[Exception]) -> Iterator[None]:
    """End a command on these errors, or on Ctrl-C, with a message and no traceback."""
    try:
        yield
    except expected as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        print("Interrupted", file=sys.stderr)
        sys.exit(130)
