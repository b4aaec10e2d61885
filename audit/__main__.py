"""The command line: `python -m audit [list | sync]`."""

import argparse
import sys
from pathlib import Path

from audit import chapters
from audit.equations import EQUATIONS


def main(arguments: list[str] | None = None) -> int:
    """Run one command and return its exit status."""
    parser = argparse.ArgumentParser(prog="python -m audit", description="Audit the paper.")
    commands = parser.add_subparsers(dest="command")
    commands.add_parser("list", help="print each equation's id and displayed LaTeX")
    sync = commands.add_parser("sync", help="rewrite the chapters' displays from the audit")
    sync.add_argument("book", nargs="?", type=Path, default=chapters.BOOK)
    options = parser.parse_args(arguments)

    if options.command == "list":
        for equation in EQUATIONS.values():
            print(f"({equation.id}) {equation.title}\n{equation.shown}\n")
        return 0
    if options.command == "sync":
        if not options.book.is_dir():
            parser.error(f"{options.book} is not a directory")
        for path in chapters.sync(options.book):
            print(f"rewrote {path.name}")
        for problem in chapters.problems(options.book):
            print(f"warning: {problem}", file=sys.stderr)
        return 0
    from audit.results import run  # SymPy is slow to load, and only this command needs it

    report = run()
    print("\n".join(report.counts()))
    for failure in report.failures:
        print(f"FAILED {failure.where}: {failure.problem}", file=sys.stderr)
    return 1 if report.failures else 0


if __name__ == "__main__":
    sys.exit(main())
