"""The API reference shows each docstring as it was written."""

import re

import pytest
from bs4 import BeautifulSoup

from tooling.project import BOOK


def test_the_opening_example_prints_what_it_says(capsys):
    example = re.search(r"```python\n(.*?)```", (BOOK / "api.md").read_text("utf-8"), re.S)[1]
    exec(example, {})
    stated = float(re.search(r"as printed: (.+)", example)[1])
    assert list(map(float, capsys.readouterr().out.split())) == pytest.approx([stated] * 2)


def test_no_sentence_is_mistaken_for_a_type(site):
    # Napoleon reads whatever precedes a colon in an attribute's first line as its type.
    page = BeautifulSoup((site / "book" / "api.html").read_bytes(), "html.parser")
    fields = page.select("dl.field-list > dt")
    types = [field.find_next("dd").text for field in fields if field.text.strip(":") == "Type"]
    assert fields
    assert [text for text in types if len(text.split()) > 3] == []
