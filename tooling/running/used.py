"""The values with which a chapter really ran, and the file that gives them to it again."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import yaml

import mls_lib
from tooling.report.record import MARK
from tooling.running import giving
from tooling.running.giving import PAYOFFS, SHORTHAND
from tooling.running.values import CHAPTERS

GAME = (*PAYOFFS, "P", *SHORTHAND)
FILE = "parameters.yml"
HEADER = f"""\
# {MARK}. To repeat it, give this file's path to one of these:
#     make rerun CHAPTER={{choice}} WITH={FILE}
#     python run.py --run {{choice}} {FILE}
# (python is python3 on macOS and py on Windows.)
"""


def _parsed(notebook: Any) -> dict[str, Any]:
    """As the setup cell read them. In a notebook of an early release, only captions say."""
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    notes = (output.get("metadata", {}).get("mls", {}) for output in outputs)
    return next((dict(note["parameters"]) for note in notes if "parameters" in note), {})


def values(notebook: Any, given: Mapping[str, Any]) -> dict[str, Any]:
    """Its parameters, with the game only in the form in which it was given."""
    known = {**given, **_parsed(notebook)}
    unused = SHORTHAND if giving.own_payoffs(notebook) else PAYOFFS
    taken = set(giving.parameters(notebook)) - set(unused)
    in_order = [*PAYOFFS, *SHORTHAND, *giving.parameters(notebook)]
    return {name: known[name] for name in in_order if name in taken and name in known}


def game(notebook: Any) -> dict[str, str]:
    """Its game in both forms, to be shown; nothing if it has none."""
    parsed = _parsed(notebook)
    if all(parsed.get(name) is not None for name in (*PAYOFFS, "P")):
        found = mls_lib.Game(*(parsed[name] for name in (*PAYOFFS, "P")))
    elif all(parsed.get(name) is not None for name in (*SHORTHAND, "P")):
        found = mls_lib.Game.from_shorthand(*(parsed[name] for name in (*SHORTHAND, "P")))
    else:
        return {}
    numbers = {name: getattr(found, name) for name in GAME}
    noise = 1e-14 * max(map(abs, numbers.values()))  # from the change of form
    return {name: f"{x:.10g}" if abs(x) > noise else "0" for name, x in numbers.items()}


def _plain(value: Any) -> Any:
    """As a person would write it: 3 for 3.0, and for the text "3"."""
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, str):
        with suppress(ValueError):
            number = _plain(float(value))
            return number if str(number) == value and value[-1].isdigit() else value
    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e15
    return int(value) if is_whole else value


class _Dumper(yaml.SafeDumper):
    """Writes a list in brackets, as the chapters do."""

    def represent_sequence(self, tag: str, sequence: Any, flow_style: Any = None) -> Any:
        return super().represent_sequence(tag, sequence, flow_style=True)


def file(chapters: Mapping[str, Mapping[str, Any]], output_dir: Any, choice: str) -> str:
    """What all the chapters share comes first, and then what each has of its own."""
    plain = {
        chapter: {name: _plain(value) for name, value in values.items()}
        for chapter, values in chapters.items()
    }
    first, *others = plain.values()
    shared = {n: v for n, v in first.items() if all((n, v) in other.items() for other in others)}
    own = {
        chapter: rest
        for chapter, values in plain.items()
        if (rest := {name: value for name, value in values.items() if name not in shared})
    }
    if output_dir is not None:
        shared["output_dir"] = output_dir if output_dir is False else str(output_dir)
    content = shared | ({CHAPTERS: own} if own else {})
    text = yaml.dump(content, Dumper=_Dumper, sort_keys=False, allow_unicode=True)
    return HEADER.format(choice=choice) + text
