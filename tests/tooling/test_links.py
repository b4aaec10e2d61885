"""Links in downloaded notebooks."""

import re

import nbformat
import pytest

from tooling import project
from tooling.publish import launch, links

SITE = "https://a.github.io/b/"


@pytest.mark.parametrize(
    ("source", "linked", "plain"),
    [
        ("[the model](model.md)", f"[the model]({SITE}book/model.html)", "the model"),
        ("[(2.6)](model.md#eq-2-6)", f"[(2.6)]({SITE}book/model.html#eq-2-6)", "(2.6)"),
        ("[on\n$[0, 1]$](a-b.md)", f"[on\n$[0, 1]$]({SITE}book/a-b.html)", "on\n$[0, 1]$"),
        ("$[0, 1)$ [Luo](references.md#luo)", f"$[0, 1)$ [Luo]({SITE}book/references.html)", None),
        ("[above](#figure-3-1)", "above", "above"),
    ],
)
def test_a_link_leads_to_the_site_or_becomes_plain_words(source, linked, plain):
    assert links.published(source, SITE) == linked
    assert links.published(source, "") == (plain or "$[0, 1)$ Luo")


@pytest.mark.parametrize("text", ["[it](https://a.org/b.md)", "$[1 - x](T - S)$", "rates[0](x)"])
def test_other_brackets_are_left_alone(text):
    assert links.published(text, SITE) == text


def test_the_sites_address_follows_from_the_repository():
    assert links.site_address("A/b") == SITE
    assert links.site_address("A/a.github.io") == "https://a.github.io/"


@pytest.mark.parametrize("name", project.chapters())
def test_a_download_has_no_dead_link(site, name, monkeypatch):
    monkeypatch.setattr(project, "git", lambda *_: None)  # no tag, whatever this commit has
    relative = r"\]\((?:#|[\w./-]+\.(?:md|html|ipynb)\b)[^)]*\)|href=\\\"(?!https?:)"
    assert re.findall(relative, (site / "notebooks" / f"{name}.ipynb").read_text("utf-8")) == []
    executed = nbformat.read(project.NOTEBOOKS / f"{name}.ipynb", 4)
    download = nbformat.writes(launch.portable(executed, "a/b", "main"))
    for page, anchor in re.findall(rf"\({SITE}([^)#]+)#?([^){{]*)\)", download):
        html = (site / page).read_text("utf-8")
        assert not anchor or f'id="{anchor}"' in html, f"{page}#{anchor}"
