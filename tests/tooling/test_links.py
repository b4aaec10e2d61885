"""Links in downloaded notebooks."""

import json
import re
import zipfile

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_output

from tooling import project
from tooling.publish import downloads, launch, links, together
from tooling.running.folder import Folder
from tooling.running.result import Executed

SITE = "https://a.github.io/b/"


@pytest.mark.parametrize(
    ("source", "linked", "plain"),
    [
        ("[the model](model.md)", f"[the model]({SITE}book/model.html)", "the model"),
        ("[(2.6)](model.md#eq-2-6)", f"[(2.6)]({SITE}book/model.html#eq-2-6)", "(2.6)"),
        ("[on\n$[0, 1]$](a-b.md)", f"[on\n$[0, 1]$]({SITE}book/a-b.html)", "on\n$[0, 1]$"),
        ("$[0, 1)$ [Luo](references.md#luo)", f"$[0, 1)$ [Luo]({SITE}book/references.html)", None),
        ("[above](#figure-3-1)", "above", "above"),
        ("([details](errata.md#e))", f"([details]({SITE}book/errata.html#e))", "(see the errata)"),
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


def test_a_link_within_one_folder_names_the_cell_that_its_target_begins():
    model = "Intro\n\n## A race, won\n\nSo\n\n$$\nx \\tag{2.6}\n$$\n\n(e-1)=\n**One**"
    text = "[a](model.md#a-race-won) [b](#eq-2-6) [c](model.md#e-1) [d](model.md) [e](cite.md)"
    pages = {"model": together.of_text(model), "other": together.of_text(text)}
    linked = together.linked(pages, SITE)
    cells = {cell.id: cell.source for cell in linked["model"].cells}
    *inside, page, outside = re.findall(r"\((.+?)\)", linked["other"].cells[0].source)
    found = [cells[address.removeprefix("model.ipynb#cell-id=")] for address in inside]
    assert found == ["## A race, won\n\nSo", "$$\nx \\tag{2.6}\n$$", "**One**"]
    assert (page, outside) == ("model.ipynb", f"{SITE}book/cite.html")


@pytest.mark.parametrize("home", [SITE, ""], ids=["with a site", "without"])
@pytest.mark.parametrize("from_a_zip", [False, True])
def test_a_reruns_notebooks_link_only_to_what_is_there(home, from_a_zip, tmp_path):
    pages = {
        "model": together.of_text("So\n\n$$\nx \\tag{2.6}\n$$"),
        "errata": together.of_text("So\n\n(e-1)=\n**One**"),
        "other": together.of_text("[a](model.md#eq-2-6) [b](errata.md#e-1)"),
    }
    caption = {"data": {"text/markdown": "By (2.6), not $f(2.6)$."}, "metadata": {"mls": {}}}
    pages = together.linked(pages, home) if from_a_zip else pages
    pages["other"].cells.append(new_code_cell(outputs=[new_output("display_data", **caption)]))
    folder = Folder(tmp_path, None, home, {"eq-2-6": "model"})

    def after(name):
        folder.add(Executed(name, pages[name], {}))
        text, code = nbformat.read(tmp_path / "notebooks" / "other.ipynb", 4).cells
        return text.source, code.outputs[0].data["text/markdown"]

    def link(words, address):
        return f"[{words}]({home}book/{address})" if home else words

    erratum, there = link("b", "errata.html#e-1"), "model.html#eq-2-6"
    alone = f"{link('a', there)} {erratum}", f"By {link('(2.6)', there)}, not $f(2.6)$."
    assert after("other") == alone
    here = "model.ipynb#cell-id=eq-2-6"
    assert after("model") == (f"[a]({here}) {erratum}", f"By [(2.6)]({here}), not $f(2.6)$.")
    assert nbformat.read(tmp_path / "notebooks" / "model.ipynb", 4).cells[1].id == "eq-2-6"


def test_in_the_zip_of_all_the_chapters_every_link_between_them_keeps_its_target(site):
    with zipfile.ZipFile(site / "notebooks" / f"{downloads.ALL}.zip") as packed:
        files = [name for name in packed.namelist() if name.endswith(".ipynb")]
        texts = {name.partition("/")[2]: packed.read(name).decode() for name in files}
    assert set(texts) == {f"{name}.ipynb" for name in [*project.chapters(), "notation", "errata"]}
    assert all("kernelspec" in json.loads(text)["metadata"] for text in texts.values())
    pages = "|".join(name.removesuffix(".ipynb") for name in texts)
    for name in project.chapters():
        text = texts[f"{name}.ipynb"]
        assert not re.findall(r"\]\((?:#|[\w-]+\.md)", text)
        source = (project.BOOK / f"{name}.md").read_text("utf-8")
        cells = "\n".join(cell.source for cell in nbformat.reads(text, 4).cells)
        assert cells.count("#cell-id=") == len(re.findall(rf"\]\((?:(?:{pages})\.md)?#", source))
        targets = re.findall(r"\]\(([\w-]+\.ipynb)#cell-id=([\w-]+)\)", text)
        assert all(f'"id": "{cell}"' in texts[file] for file, cell in targets)
    cells = nbformat.reads(texts["assortment.ipynb"], 4).cells
    shown = (output for cell in cells for output in cell.get("outputs", []) if "data" in output)
    (caption,) = (each for each in shown if each.metadata.get("mls", {}).get("of") == "Figure 3.2")
    assert "[(2.14)](model.ipynb#cell-id=eq-2-14)" in caption.data["text/markdown"]
