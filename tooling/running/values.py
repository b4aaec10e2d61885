"""Values for a rerun, from the command line or from YAML or JSON files."""

import codecs
import json
import keyword
import os
import re
import shlex
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import yaml

EXAMPLE = "lines such as 'lam: 20'"
CHAPTERS = "chapters"  # in a file: a chapter's name, and under it the values for it alone
MOST_VALUES = 1000  # in a list
MOST_BYTES = 1_000_000  # in a file
LONGEST_QUOTE = 200  # characters of a faulty line
# Unless they stand in quotes, these words of YAML, and Python's None, are no text.
WORDS = {
    **dict.fromkeys(["~", "null", "Null", "NULL", "None"]),
    **dict.fromkeys(["true", "True", "TRUE"], True),
    **dict.fromkeys(["false", "False", "FALSE"], False),
}
LIST = re.compile(r"\w+=\w*[(\[]")


def _text(path: Path) -> str:
    if (size := path.stat().st_size) > MOST_BYTES:
        raise ValueError(f"{path} has {size:,} bytes, and a file of values may have at most 1 MB")
    content = path.read_bytes()
    marked_as_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if marked_as_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise ValueError(
            f"{path}, line {line}: byte {error.object[error.start]:#x} belongs to another "
            "encoding; save the file as UTF-8 or UTF-16"
        ) from None
    # Text copied from a web page or a word processor has these where it shows spaces.
    return text.replace("\N{NO-BREAK SPACE}", " ")


def _place(path: Path, text: str, number: int, problem: str) -> str:
    line = "".join(text.split("\n")[number - 1 : number]).strip()
    return f"{path}, line {number}: {problem} in {line[:LONGEST_QUOTE]!r}"


def _yaml_complaint(path: Path, text: str, error: yaml.YAMLError) -> str:
    if isinstance(error, yaml.MarkedYAMLError) and error.problem_mark:
        place = _place(path, text, error.problem_mark.line + 1, str(error.problem))
        return f"{place}; write YAML {EXAMPLE}"
    return f"{path} must be YAML, saved as UTF-8 or UTF-16: {' '.join(str(error).split())}"


def _too_many(name: str) -> ValueError:
    return ValueError(f"{name} has more than {MOST_VALUES:,} values, which is the most allowed")


def _each_once(path: Path, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    counts = Counter(name for name, _ in pairs)
    if repeated := sorted(name for name, count in counts.items() if count > 1):
        raise ValueError(f"{path} gives {', '.join(repeated)} more than once")
    return dict(pairs)


class _Loader(yaml.BaseLoader):
    """Reads every number as text. It is slow, so it stops within a list that is too long."""

    def __init__(self, path: Path, text: str) -> None:
        super().__init__(text)
        self._path, self._latest_name = path, str(path)

    def compose_node(self, parent: Any, index: Any) -> Any:
        if isinstance(index, yaml.ScalarNode):
            self._latest_name = index.value
        if parent and len(parent.value) >= MOST_VALUES:
            is_list = isinstance(parent, yaml.SequenceNode)
            raise _too_many(self._latest_name if is_list else str(self._path))
        return super().compose_node(parent, index)

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        values = super().construct_mapping(node, deep)
        pairs = []
        for key, member in node.value:
            value = values[key.value]
            is_bare_word = isinstance(member, yaml.ScalarNode) and not member.style
            pairs.append((key.value, WORDS.get(value, value) if is_bare_word else value))
        return _each_once(self._path, pairs)


def _from_yaml(path: Path, text: str) -> dict[str, Any]:
    values = _Loader(path, text).get_single_data()
    if not isinstance(values, dict):
        raise ValueError(f"{path} must hold {EXAMPLE}")
    return values


def _from_json(path: Path, text: str) -> dict[str, Any]:
    """JSON allows tabs where YAML does not. What is not quite JSON may still be YAML."""
    try:
        once = partial(_each_once, path)
        return json.loads(text, object_pairs_hook=once, parse_int=str, parse_float=str)
    except json.JSONDecodeError as error:
        # YAML would take a comment for a part of the next name or of the last value.
        if text.startswith(("//", "/*"), error.pos):
            problem = _place(path, text, error.lineno, "a comment")
            raise ValueError(f"{problem}; JSON allows none, so remove it") from None
        try:
            return _from_yaml(path, text)
        except yaml.YAMLError:
            raise ValueError(_place(path, text, error.lineno, f"bad JSON ({error.msg})")) from None


def read_file(path: Path) -> dict[str, Any]:
    """Values from a file, with numbers as typed: YAML itself would read 010 as 8 and 1:5 as 65."""
    text = _text(path)
    read = _from_json if text.lstrip().startswith(("{", "//", "/*")) else _from_yaml
    try:
        values = read(path, text)
    except yaml.YAMLError as error:
        raise ValueError(_yaml_complaint(path, text, error)) from None
    except RecursionError:
        raise ValueError(f"{path} is nested too deeply; it must hold {EXAMPLE}") from None
    return values


def _check_names(names: Iterable[str]) -> None:
    """Refuse names that papermill could not even assign. The chapter judges the others."""
    for name in names:
        if not name.isidentifier() or keyword.iskeyword(name):
            meant = re.sub(r"^lambda(?![a-z])", "lam", name.strip("-").replace("-", "_"))
            is_a_name = meant.isidentifier() and not keyword.iskeyword(meant)
            hint = f" Did you mean {meant}?" if is_a_name else ""
            raise ValueError(f"{name!r} is not the name of a parameter.{hint}")


def _members(value: Any) -> Iterator[Any]:
    """One at a time and at any depth, since YAML's aliases can pack millions into a few lines."""
    if isinstance(value, str):
        yield from value.strip(" ,[]()").split(",")
    elif isinstance(value, list | tuple | dict) and value:
        for member in value.values() if isinstance(value, dict) else value:
            yield from _members(member)
    else:
        yield value


def _sections(values: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    sections = values.get(CHAPTERS, {})
    if not isinstance(sections, dict) or not all(isinstance(s, dict) for s in sections.values()):
        raise ValueError(
            f"{CHAPTERS} belongs in a file, where it holds names of chapters, "
            f"and under each {EXAMPLE}"
        )
    return sections


def check(values: Mapping[str, Any]) -> None:
    """Refuse what no chapter could take."""
    shared = {name: value for name, value in values.items() if name != CHAPTERS}
    for chapter, section in _sections(values).items():
        if "output_dir" in section:
            raise ValueError(f"output_dir is the same for all chapters, got one for {chapter}")
    for section in (shared, *_sections(values).values()):
        _check_names(section)
        for name, value in section.items():
            if list(islice(_members(value), MOST_VALUES, MOST_VALUES + 1)):
                raise _too_many(name)


def split(line: str) -> list[str]:
    """The settings in one line, such as make's WITH. Quotes work as they do in a shell."""
    try:
        return shlex.split(line)
    except ValueError as error:
        raise ValueError(f"Cannot read the values in {line!r}: {str(error).lower()}") from None


def _rejoined(words: list[str]) -> list[str]:
    """A list typed with spaces, as in r_values=[0, 0.3], arrives as several words."""
    settings: list[list[str]] = []
    is_open = False
    for word in words:
        if is_open and "=" not in word:
            settings[-1].append(word)
        else:
            settings.append([word])
            is_open = bool(LIST.match(word))
        is_open = is_open and not set(word) & set(")]")
    return [" ".join(setting) for setting in settings]


def overridden(earlier: Mapping[str, Any], later: Mapping[str, Any]) -> dict[str, Any]:
    """A later value for all chapters also replaces an earlier one for a single chapter."""
    sections = {
        chapter: {name: value for name, value in section.items() if name not in later}
        for chapter, section in _sections(earlier).items()
    }
    for chapter, section in _sections(later).items():
        sections[chapter] = sections.get(chapter, {}) | section
    return {**earlier, **later, **({CHAPTERS: sections} if sections else {})}


def read_values(settings: list[str]) -> dict[str, Any]:
    """Each setting is name=value or a file. A later one overrides an earlier one."""
    values: dict[str, Any] = {}
    for setting in _rejoined(settings):
        name, equals, value = setting.partition("=")
        # A sweep's files are often named for their values: lam=20.yml.
        names_a_file = not equals or setting.endswith((".yml", ".yaml", ".json"))
        file = Path(os.path.expanduser(setting))
        if names_a_file and file.is_file():
            values = overridden(values, read_file(file))
        elif equals:
            value = value.removesuffix(",")  # as in R=3, S=0
            values = overridden(values, {name: None if value == "None" else value})
        else:
            raise ValueError(f"{setting!r} is neither name=value, without spaces, nor a YAML file")
    check(values)
    return values
