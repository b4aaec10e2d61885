"""The printed book."""

import re
import subprocess
import sys
import unicodedata

import pytest
from bs4 import BeautifulSoup
from pypdf import PdfReader

from tooling import project
from tooling.site import printed

TITLE = project.read_yaml("_config.yml")["title"]
COLUMN = 627  # CSS pixels: A4 less the margins of print.css
TOO_WIDE = """() => [...document.querySelectorAll(".mls-display, table, pre, img, .math")]
  .filter((box) => box.getBoundingClientRect().right > innerWidth + 1
    || box.scrollWidth > box.clientWidth + 1)
  .map((box) => box.closest("[id]").id)"""
SQUASHED = """() => [...document.images].filter((image) => {
  const stretch = (image.width / image.height) / (image.naturalWidth / image.naturalHeight);
  return Math.abs(stretch - 1) > 0.02 && getComputedStyle(image).objectFit === "fill";
}).map((image) => image.src)"""

# For each figure: how many panels stand in its first row, and how many should.
FIRST_ROWS = """all => all.map((tiles) => {
  const tops = [...tiles.querySelectorAll("img")].map((img) => img.offsetTop);
  const columns = Number(getComputedStyle(tiles).getPropertyValue("--columns"));
  return [tops.filter((top) => top === tops[0]).length, columns];
})"""


def squeezed(text):
    """Without ligatures and spaces, which text taken from a PDF does not keep faithfully."""
    return re.sub(r"\s", "", unicodedata.normalize("NFKC", text))


@pytest.fixture(scope="module")
def reader(site, chromium):
    subprocess.run([sys.executable, "-m", "tooling.pdf"], cwd=project.ROOT, check=True)
    return PdfReader(project.BUILD / "book.pdf")


@pytest.fixture(scope="module")
def texts(reader):
    return [squeezed(page.extract_text()) for page in reader.pages]


@pytest.fixture(scope="module")
def bookmarks(reader):
    """Each bookmark's title and the index of its page."""
    groups = (item if isinstance(item, list) else [item] for item in reader.outline)
    return [
        (squeezed(item.title), reader.get_destination_page_number(item))
        for group in groups
        for item in group
    ]


@pytest.fixture(scope="module")
def document(site):
    return BeautifulSoup(printed.document(), "html.parser")


def body(texts, index):
    return texts[index].removeprefix(f"{squeezed(TITLE)}{index + 1}")


def resources(holder, kind):
    """What a page uses of one kind, in its own content and in that of its forms."""
    held = holder.get("/Resources", {})
    yield from (item.get_object() for item in held.get(kind, {}).values())
    for form in held.get("/XObject", {}).values():
        yield from resources(form.get_object(), kind)


def test_the_pdf_has_every_figure_and_typeset_mathematics(site, reader, texts):
    text = "".join(texts)
    for path in project.FIGURES.glob("figure-*.csv"):
        assert f"Figure{path.stem.removeprefix('figure-')}." in text
    assert "\\frac" not in text and "\\tag" not in text
    drawn = [item for page in reader.pages for item in resources(page, "/XObject")]
    images = {item.indirect_reference.idnum for item in drawn if item["/Subtype"] == "/Image"}
    assert len(images) >= len(list(site.glob("_images/*.png")))
    links = [
        note.get_object().get("/A", {}) for page in reader.pages for note in page.get("/Annots", [])
    ]
    assert len(links) > 100 and not any(link.get("/URI", "").startswith("file:") for link in links)


def test_the_title_stands_once_and_then_heads_each_numbered_page(texts):
    assert texts[0].count(squeezed(TITLE)) == 1
    for index in range(1, len(texts)):
        assert body(texts, index) != texts[index]
    assert squeezed(TITLE) not in body(texts, 1) + body(texts, 2)


def test_the_contents_and_bookmarks_give_the_page_of_each_heading(texts, bookmarks):
    assert len(bookmarks) > 3 * len(printed.pages())
    for title, index in bookmarks[1:]:
        assert title in texts[index]
        assert f"{title}{index + 1}" in texts[1]


def test_a_link_gives_the_page_of_its_subject_or_its_address(reader, texts, document):
    def page_of(anchor):
        return reader.get_destination_page_number(reader.named_destinations[f"/{anchor}"]) + 1

    text = "".join(body(texts, index) for index in range(len(texts)))
    details = [link["href"][1:] for link in document.find_all("a", string="details")]
    pages = [int(page) for page in re.findall(r"\(details,p\.(\d+)\)", text)]
    assert len(details) > 10 and sorted(pages) == sorted(map(page_of, details))
    assert "(details)" not in text and "p.00" not in text
    erratum = page_of("errata--erratum-5-17")
    assert "(5.17):thesignandafactor" in texts[erratum - 1]
    assert f"(5.17),p.{erratum}Thesignandafactor" in text  # in the table of all errata
    assert f"(2.15),p.{page_of('model--eq-2-15')}Threshold,PD" in text  # in the audit's table
    assert "(https://github.com/dbcooney/Protocell_Paper_Code)" in text


def test_no_page_is_nearly_empty_or_ends_in_a_heading(texts, bookmarks):
    for index in range(len(texts) - 1):
        assert len(body(texts, index)) > 300, index + 1
    for title, index in bookmarks:
        assert not body(texts, index).endswith(title)


def test_every_solution_is_printed(texts):
    sources = [(project.BOOK / f"{name}.md").read_text("utf-8") for name in project.chapters()]
    solutions = "".join(sources).count("<summary>Solution")
    assert "".join(texts).count("Solution") >= solutions > 10


def test_nothing_is_wider_than_the_page_and_panels_keep_their_columns(document, visit, tmp_path):
    source = tmp_path / "book.html"
    source.write_text(str(document), "utf-8")
    page = visit(source.as_uri(), viewport={"width": COLUMN, "height": 900})
    page.evaluate("document.fonts.ready.then(() => 0)")
    assert page.evaluate(TOO_WIDE) == []
    assert page.evaluate(SQUASHED) == []
    first_rows = page.locator(".mls-tiles").evaluate_all(FIRST_ROWS)
    assert first_rows and all(found == wanted for found, wanted in first_rows)


def test_every_font_is_embedded_and_none_is_of_type_3(reader):
    found = [font for page in reader.pages for font in resources(page, "/Font")]
    assert {font["/Subtype"] for font in found} == {"/Type0"}
    assert any("mjx" in font["/BaseFont"] for font in found)
    for font in found:
        assert "/FontFile2" in font["/DescendantFonts"][0].get_object()["/FontDescriptor"]


def test_no_code_is_split_between_pages(document, texts):
    blocks = [squeezed(block.get_text()) for block in document.select(".cell_input pre")]
    assert len(blocks) > 50
    # What a block begins and ends with; in between, a wrapped line may come out in another order.
    for block in blocks:
        assert any(block[:25] in text and block[-15:] in text for text in texts), block


def test_print_asks_no_reader_to_press_anything(document):
    prose = " ".join(paragraph.get_text() for paragraph in document.select("p:not(.citation p)"))
    on_screen = "press|drag|click|hover|restart|things to try|download|menu|this (?:page|site)"
    assert re.findall(rf"(?i).{{0,30}}\b(?:{on_screen})\b", " ".join(prose.split())) == []
    for caption in document.select(".mls-still figcaption"):
        assert re.search(r"book/[\w-]+\.html", caption.get_text())


def test_the_references_are_not_numbered_and_the_api_is_left_to_the_site(document):
    assert all(entry.get_text().strip()[0].isalpha() for entry in document.select(".citation"))
    assert document.select(".citation") and not document.select(".sig")
    anchors = {element["id"] for element in document.select("[id]")}
    assert {link["href"][1:] for link in document.select('a[href^="#"]')} <= anchors
