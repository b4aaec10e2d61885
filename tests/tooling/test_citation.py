"""CITATION.cff, and the cite page's entries under BibTeX and biblatex."""

import re
import shutil
import subprocess

import pytest
from bs4 import BeautifulSoup
from pybtex.database import parse_string
from pypdf import PdfReader

import mls_lib
from tooling import project
from tooling.publish import citation, works
from tooling.site import metadata, printed, supplement

# For each program, the preamble and the end of a document that cites everything.
DOCUMENTS = {
    "bibtex": ("", r"\bibliographystyle{plain}\bibliography{cited}"),
    "biber": (
        r"\usepackage[maxnames=9]{biblatex}\addbibresource{cited.bib}",
        r"\printbibliography",
    ),
}

DOI = "10.5072/an_example.1"  # 10.5072 is the prefix that is set aside for tests
LEAST = "cff-version: 1.2.0\nmessage: Cite it.\ntitle: A book\nauthors: [{name: A body}]\n"
RICH = f"""\
cff-version: 1.2.0
message: Cite it.
title: 'A "book" <b> & 100% of {{x^2}}'
date-released: "2027-01-05"
doi: {DOI}
authors:
  - name: The mls_lib contributors
  - {{given-names: Zoë, name-particle: van, family-names: Dyke, name-suffix: Jr.}}
  - name: Example and Sons, Ltd
  - family-names: No
  - alias: example
"""


@pytest.fixture
def cff(tmp_path, monkeypatch):
    """Puts this text in the place of CITATION.cff."""

    def use(text):
        (tmp_path / "CITATION.cff").write_text(text, "utf-8")
        monkeypatch.setattr(works, "FILE", tmp_path / "CITATION.cff")

    return use


def companion():
    return parse_string("\n".join(citation.entries()), "bibtex").entries["mls_companion"]


def test_the_citation_file_and_bibtex_agree_with_the_library():
    assert project.read_yaml("CITATION.cff")["version"] == mls_lib.__version__
    entries = parse_string(citation.bibtex().replace("```", "%"), "bibtex").entries
    assert entries["cooney2022assortment"].fields["eprint"] == "1910.06933v4"
    assert entries["mls_companion"].fields["title"] == project.read_yaml("_config.yml")["title"]


def test_the_version_and_commit_are_in_a_field_that_pandocs_styles_print(monkeypatch):
    monkeypatch.setattr(project, "commit", lambda: "0123456789abcdef")
    expected = f"Version {mls_lib.__version__}, commit 0123456789ab"
    assert companion().fields["howpublished"].startswith(expected)


def test_the_citation_file_gives_the_paper_as_a_preprint():
    paper = project.read_yaml("CITATION.cff")["preferred-citation"]
    assert paper["type"] != "article" or paper.get("journal")
    assert "arXiv:1910.06933v4" in paper["notes"]


@pytest.mark.slow
@pytest.mark.parametrize("program", DOCUMENTS)
def test_the_entries_compile_and_say_each_thing_once(program, cff, tmp_path, monkeypatch):
    if not (shutil.which("pdflatex") and shutil.which(program)):
        pytest.skip(f"needs pdflatex and {program}")
    monkeypatch.setattr(project, "repository", lambda: "some/my_book")
    monkeypatch.setattr(project, "commit", lambda: "0123456789abcdef+changes")
    cff(RICH)
    preamble, end = DOCUMENTS[program]
    (tmp_path / "cited.bib").write_text("\n".join(citation.entries()), "utf-8")
    (tmp_path / "paper.tex").write_text(
        rf"\documentclass{{article}}\hyphenpenalty=10000 {preamble}"
        rf"\begin{{document}}\nocite{{*}}{end}\end{{document}}"
    )
    latex = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper"]
    for command in (latex, [program, "paper"], latex):
        subprocess.run(command, cwd=tmp_path, check=True)
    assert "warn" not in (tmp_path / "paper.blg").read_text().lower().replace("warning$", "")
    # TeX's default fonts draw an underscore as a rule, which leaves no text.
    words = PdfReader(tmp_path / "paper.pdf").pages[0].extract_text().replace("_", " ").split()
    text = "".join(words)
    for fact in (
        "Daniel B. Cooney",
        "arXiv:1910.06933v4",
        "The mls lib contributors",
        "Dyke",
        "Example and Sons, Ltd",
        DOI.replace("_", " "),
        f"https://some.github.io/my book/v{mls_lib.__version__}/",
        f"Version {mls_lib.__version__}, commit 0123456789ab+changes",
    ):
        assert text.count(fact.replace(" ", "")) == 1, fact


def test_people_bodies_and_aliases_are_each_one_author(cff):
    cff(RICH)
    _, person, body, *_ = authors = companion().persons["author"]
    assert len(authors) == 5
    assert (person.first_names, person.prelast_names) == (["Zoë"], ["van"])
    assert (person.last_names, person.lineage_names) == (["Dyke"], ["Jr."])
    assert body.last_names == ["{Example and Sons, Ltd}"]
    tags = [name for key, name in metadata.citation("A page") if key == "citation_author"]
    # Zotero splits a name at its first comma or, if it has none, at its last space.
    assert tags == [
        "The mls_lib contributors,",
        "van Dyke, Zoë Jr.;",
        "Example and Sons Ltd,",
        "No,",
        "example,",
    ]


def test_a_pages_tags_say_what_the_citation_file_says():
    book = project.read_yaml("CITATION.cff")
    tags = metadata.citation("A page")
    names = [name for key, name in tags if key == "citation_author"]
    for name, author in zip(names, book["authors"], strict=True):
        parts = [author.get(key, "") for key in ("name", "family-names", "given-names")]
        assert set(re.findall(r"\w+", " ".join(parts))) <= set(re.findall(r"\w+", name))
    dois = [item["value"] for item in book.get("identifiers", []) if item["type"] == "doi"]
    found = dict(tags)
    assert found.get("citation_doi") == book.get("doi", next(iter(dois), None))
    date = str(book.get("date-released", "")).replace("-", "/")
    assert found.get("citation_publication_date", "") == date


@pytest.mark.parametrize("date", ["2027-01-05", "'2027-01-05'"])
def test_a_date_may_be_quoted(cff, date):
    cff(f"{LEAST}date-released: {date}")
    assert companion().fields["year"] == "2027"
    assert ("citation_publication_date", "2027/01/05") in metadata.citation("A page")


def test_the_least_that_the_format_asks_is_enough(cff):
    cff(LEAST)
    assert not {"year", "doi"} & set(companion().fields)
    assert "1910.06933v4" in citation.entries()[0]
    assert all(content for _, content in metadata.citation("A page"))
    assert "doi" not in supplement.provenance()


@pytest.mark.parametrize("line", [f"doi: {DOI}", f"identifiers: [{{type: doi, value: {DOI}}}]"])
def test_a_doi_reaches_the_entry_the_tags_and_the_manifest(cff, line):
    cff(LEAST + line)
    assert companion().fields["doi"] == supplement.provenance()["doi"] == DOI
    assert ("citation_doi", DOI) in metadata.citation("A page")
    assert "doi" not in citation.entries()[0]


def test_the_papers_doi_and_journal_stay_the_papers(cff):
    paper = "type: article, title: T, authors: [{name: A}, {name: B}], journal: J, start: 1, end: 9"
    cff(f"{LEAST}preferred-citation: {{{paper}, doi: {DOI}}}")
    (entry,) = parse_string(citation.entries()[0], "bibtex").entries.values()
    assert (entry.type, entry.fields["pages"], entry.fields["doi"]) == ("article", "1--9", DOI)
    assert DOI not in citation.entries()[1] + str(metadata.citation("A page"))


def test_the_pdf_gives_the_doi_and_leads_to_the_site(site, cff, monkeypatch):
    cff(RICH)
    monkeypatch.setattr(project, "repository", lambda: "a/b")
    monkeypatch.setattr(project, "git", lambda *_: f"v{mls_lib.__version__}")
    monkeypatch.setattr(project, "pages", lambda: ["index", "outputs", "cite"])
    document = BeautifulSoup(printed.document(), "html.parser")
    edition = f"https://a.github.io/b/v{mls_lib.__version__}/"
    assert document.select_one("header .title").get_text() == works.book().title
    addresses = [link["href"] for link in document.select("header .version a")]
    assert addresses == [f"https://doi.org/{DOI}", edition]
    assert document.select_one(".mls-still a")["href"].startswith(f"{edition}book/index.html#")
    assert document.select(f'a[href="{edition}manifest.json"]')


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{LEAST}doi: https://doi.org/{DOI}", "a DOI must be bare"),
        (f"{LEAST}date-released: 5 May", "YYYY-MM-DD, got '5 May'"),
        ("title: A book", "lacks 'authors'"),
    ],
)
def test_an_invalid_file_is_refused_by_name(cff, text, message):
    cff(text)
    with pytest.raises(ValueError, match=f"CITATION.cff: .*{message}"):
        citation.entries()
