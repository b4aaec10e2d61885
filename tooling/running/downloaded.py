"""What a zip's ``run.py --run`` does once the packages are installed. It runs in the zip's folder.

The zip of all the chapters reruns them as ``make rerun`` does, by the same code. The zip of one
chapter runs it in place, under papermill's own command, whose every option it takes.
"""

import base64
import json
import re
import sys
from pathlib import Path
from typing import Any

import nbformat
import papermill.cli
import yaml
from click import ClickException
from papermill.iorw import NoDatesSafeLoader

from tooling import console
from tooling.publish.about import Book
from tooling.running import in_place, rerun
from tooling.running.result import ChapterError
from tooling.running.values import EXAMPLE, LONGEST_QUOTE, check, overridden, read_values

CONTENTS = Path("tooling", "contents.json")  # the zip's chapters, and those that are the paper's
ABOUT = Path("tooling", "about.json")
CHAPTER = re.compile(r"\w[\w-]*(\.ipynb)?")  # and neither a value nor a file of them
# Papermill's ways to give values. They pass through our checks, like any other.
PAIR = ("-p", "--parameters", "-r", "--parameters_raw")
FILE = ("-f", "--parameters_file")
YAML = ("-y", "--parameters_yaml")
BASE64 = ("-b", "--parameters_base64")
JOINED = re.compile(r"(--\w[\w-]*)=(.*)|(-[prfyb])(.+)", re.DOTALL)  # an option and its operand


def _inline(flag: str, text: str) -> dict[str, Any]:
    """The values that follow -y or -b."""
    try:
        values = yaml.load(base64.b64decode(text) if flag in BASE64 else text, NoDatesSafeLoader)
    except (yaml.YAMLError, ValueError):
        values = None
    if not isinstance(values, dict):
        raise ValueError(f"{flag} must hold {EXAMPLE}, got {text[:LONGEST_QUOTE]!r}")
    return {str(name): value for name, value in values.items()}


def _sorted_out(arguments: list[str]) -> tuple[dict[str, Any], list[str]]:
    """The values, also where they are given in papermill's ways, and papermill's other options."""
    takes = {
        flag: 0 if option.is_flag else option.nargs
        for option in papermill.cli.papermill.params
        for flag in option.opts
        if flag.startswith("-")
    }
    settings, options = [], []
    inline: dict[str, Any] = {}
    waiting = arguments[::-1]
    while waiting:
        word = waiting.pop()
        if joined := JOINED.fullmatch(word):
            word, operand = (part for part in joined.groups() if part is not None)
            waiting.append(operand)
        count = takes.get(word, 0)
        if len(waiting) < count:
            raise ValueError(f"{word} must be followed by {'a name and ' * (count - 1)}a value")
        operands = [waiting.pop() for _ in range(count)]
        if word in PAIR + FILE:
            settings.append("=".join(operands))
        elif word in YAML + BASE64:
            inline |= _inline(word, *operands)
        elif re.match(r"-(?![\d.])", word):  # and not a negative number in a list
            options += [word, *operands]
        else:
            settings.append(word)
    check(inline)
    return overridden(read_values(settings), inline), options


def run(arguments: list[str]) -> None:
    contents = json.loads(CONTENTS.read_text("utf-8"))
    book = Book(**json.loads(ABOUT.read_text("utf-8")))
    chapters, paper = contents["chapters"], contents["paper"]
    choice = rerun.PAPER if paper else chapters[0]
    if arguments and CHAPTER.fullmatch(arguments[0]):
        choice, arguments = arguments[0].removesuffix(".ipynb"), arguments[1:]
    names = rerun.chosen(choice, chapters, paper)
    sources = {name: nbformat.read(f"{name}.ipynb", 4) for name in names}
    values, options = _sorted_out(arguments)
    if not paper:
        in_place.run(choice, sources[choice], values, book, options)
    elif options:
        raise ValueError(
            f"Give values as NAME=VALUE, as -p NAME VALUE or in a file, got {options[0]}"
        )
    else:
        rerun.with_report(choice, sources, values, book, Path("reruns").resolve())


if __name__ == "__main__":
    with console.brief_errors(ChapterError, ValueError, OSError, ClickException):
        run(sys.argv[1:])
