"""Make an edition: the site from a fresh run, with the PDF, the archive and their checksums."""

import hashlib
import html
import shutil
from importlib.metadata import distributions
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tooling import archive, book, console, lock, pdf, project
from tooling.publish import links
from tooling.site import printed
from tooling.site.supplement import EDITION_PLACE

FOLDER = project.BUILD / "edition"
PDF, ARCHIVE, CHECKSUMS = f"{archive.NAME}.pdf", f"{archive.NAME}.zip", "SHA256SUMS.txt"
PAGES = ["index", "cite"]  # those that offer the downloads
OFFER = (
    '<p class="mls-edition">Download this edition as <a href="../{pdf}">one PDF</a> ({pdf_size}), '
    'or as <a href="../{zip}">an archive</a> ({zip_size}) of the site, the notebooks, the data '
    'and the source. Here are <a href="../{sums}">their SHA-256 checksums</a>.</p>'
)


def _megabytes(file: Path) -> str:
    return f"{file.stat().st_size / 1e6:.1f}&nbsp;MB"


def _offer_downloads(folder: Path) -> None:
    sizes = {"pdf_size": _megabytes(folder / PDF), "zip_size": _megabytes(folder / ARCHIVE)}
    offer = OFFER.format(pdf=PDF, zip=ARCHIVE, sums=CHECKSUMS, **sizes)
    for name in PAGES:
        page = folder / "book" / f"{name}.html"
        markup = page.read_text("utf-8")
        if EDITION_PLACE not in markup:
            raise ValueError(f"book/{name}.md must have the line {EDITION_PLACE}")
        page.write_text(markup.replace(EDITION_PLACE, offer), "utf-8")


def _name_the_pdf(folder: Path) -> None:
    """Tell reference managers where each page is in print. Only an edition has that file."""
    address = (links.own_address(project.repository()) or "../") + PDF
    tag = f'<meta content="{html.escape(address)}" name="citation_pdf_url"/>'
    for name in printed.pages():
        page = folder / "book" / f"{name}.html"
        page.write_text(page.read_text("utf-8").replace("</head>", f"{tag}</head>", 1), "utf-8")


def write(folder: Path) -> None:
    """Make a new folder into an edition of the site as it was last built."""
    shutil.copytree(project.SITE, folder, ignore=archive.unused)
    pdf.write(folder / PDF)
    archive.write(folder / ARCHIVE)
    sums = {name: hashlib.sha256((folder / name).read_bytes()) for name in (PDF, ARCHIVE)}
    lines = [f"{digest.hexdigest()}  {name}\n" for name, digest in sums.items()]
    (folder / CHECKSUMS).write_text("".join(lines), "utf-8", newline="\n")
    _offer_downloads(folder)
    _name_the_pdf(folder)


def check_pins() -> None:
    """An edition is the record of what made our numbers, so it is made with the pins alone."""
    found = reversed(list(distributions()))  # of two of one name, Python imports the first
    installed = {canonicalize_name(each.name): each.version for each in found}
    for pin in map(Requirement, project.pins()):
        version = installed.get(canonicalize_name(pin.name))
        if (not pin.marker or pin.marker.evaluate()) and not (version and version in pin.specifier):
            raise ValueError(
                f"An edition needs {pin.name}{pin.specifier}, got {version or 'none'}: "
                "delete .venv and run make edition again."
            )


def main() -> None:
    pdf.check_chromium()  # before the chapters have taken their time
    draft = FOLDER.with_suffix(".part")
    with console.brief_errors(ValueError), lock.held(project.BUILD):
        check_pins()
        book.build(fresh=True)
        shutil.rmtree(draft, ignore_errors=True)
        write(draft)
        shutil.rmtree(FOLDER, ignore_errors=True)
        draft.rename(FOLDER)
    console.say(f"Wrote {FOLDER}: open index.html there")


if __name__ == "__main__":
    main()
