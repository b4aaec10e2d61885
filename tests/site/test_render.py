"""From a chapter's Markdown to MyST, and from TeX to markup."""

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from tooling.site import mathematics, render


def test_an_equation_number_in_text_becomes_a_link():
    assert render.upgrade("By (2.15) and (E.1),") == "By [(2.15)](#eq-2-15) and [(E.1)](#eq-e-1),"


@pytest.mark.parametrize(
    "text", ["$1 + (2.5)$", "`f = (2.5)`", "G(2.5)", "## On (2.5)", "[see (2.5)](model.md)"]
)
def test_a_number_in_code_a_formula_a_heading_or_a_link_stays_as_it_is(text):
    assert render.upgrade(text) == text


@pytest.mark.parametrize("title", ["Differs from the paper", "Note on the paper", "Numbering"])
def test_a_note_on_the_printed_paper_is_a_closed_fold(title):
    assert render.upgrade(f"> **{title}.** By\n> (2.5).") == (
        f'<details class="mls-aside">\n<summary>{title}</summary>\n\n'
        "By\n[(2.5)](#eq-2-5).\n\n</details>\n"
    )


def test_any_other_note_is_a_box():
    assert ":class: tip\n" in render.upgrade("> **Things to try.** Text.")


def said(text, **note):
    return new_output("display_data", {"text/markdown": text}, metadata={"mls": note})


def test_a_functions_source_is_shown_as_it_stands(tmp_path):
    source = "```python\nx = f(2.5)  # (2.15)\n```"
    cell = new_code_cell("show(f)", outputs=[said(source, source="paper.py")])
    assert source in render.page("chapter", new_notebook(cells=[cell]), tmp_path).cells[-1].source


def test_a_caption_under_another_table_is_refused():
    outputs = [said("", name="Table 1"), said("", title="Ranges", of="Table 2")]
    with pytest.raises(ValueError, match="the caption of Table 2 follows Table 1"):
        list(render.captioned(new_notebook(cells=[new_code_cell(outputs=outputs)])))


def test_a_figure_is_linked_only_if_the_book_has_it():
    text = "Figures 3.1 and 6.A, Figure 9.9, [Figure 3.1](a.md) and Table 1. Its Table 1."
    assert render.link_figures(text, {"Figure 3.1", "Figure 6.A", "Table 1"}) == (
        "Figures [3.1](#figure-3-1) and [6.A](#figure-6-a), Figure 9.9, [Figure 3.1](a.md) "
        "and Table [1](#table-1). Its Table 1."
    )


def test_a_solution_and_its_code_share_one_fold(tmp_path):
    reasoning = new_markdown_cell("<details>\n<summary>Solution</summary>\n\nWhy.\n\n</details>\n")
    code = new_code_cell("check()", metadata={"tags": ["solution"]})
    cells = render.page("chapter", new_notebook(cells=[reasoning, code]), tmp_path).cells
    assert [cell.source.split()[-1] for cell in cells] == ["Why.", "check()", "</details>"]
    assert "hide-cell" not in cells[1].metadata.tags


def test_punctuation_stays_with_its_formula(site):
    page = BeautifulSoup(r'<p>so (<span class="math">\(x\)</span>), then</p>', "html.parser")
    mathematics.Formulas("trial", page)
    assert page.select_one(".mls-unbroken").get_text() == "(x),"
    assert page.get_text() == "so (x), then"


def test_a_mistake_in_tex_stops_the_build_and_names_the_formula(site):
    page = BeautifulSoup(r'<span class="math">\(\lamda > 0\)</span>', "html.parser")
    with pytest.raises(mathematics.TeXError, match=r"trial: Undefined .*, in \\lamda > 0"):
        mathematics.Formulas("trial", page)
