"""One build at a time in a folder: a second waits for the first.

The lock is a transaction of SQLite, which works alike on every system and ends with its process.
It is used before anything is installed, so this file imports the standard library alone. The
Makefile also runs it, as ``lock.py FOLDER COMMAND...``.
"""

import os
import sqlite3
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

HOLDER = "MLS_LOCKED_FOLDER"  # tells the holder, and the programs that it starts, not to wait


def _taken(database: sqlite3.Connection) -> bool:
    try:
        database.execute("BEGIN IMMEDIATE")
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise
        return False
    return True


@contextmanager
def held(folder: Path) -> Iterator[None]:
    folder = folder.resolve()
    outer = os.environ.get(HOLDER, "")
    if outer == str(folder):
        yield
        return
    folder.mkdir(parents=True, exist_ok=True)
    with closing(sqlite3.connect(folder / ".lock", timeout=0)) as database:
        if not _taken(database):
            print(f"Another build is using {folder}: waiting for it", file=sys.stderr, flush=True)
            while not _taken(database):
                time.sleep(0.2)
        os.environ[HOLDER] = str(folder)
        try:
            yield
        finally:
            os.environ[HOLDER] = outer


if __name__ == "__main__":
    with held(Path(sys.argv[1])):
        sys.exit(subprocess.call(sys.argv[2:]))
