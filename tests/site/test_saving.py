"""A download saves its file, from a host and from disk."""

import pytest


@pytest.mark.parametrize("where", ["http", "disk"])
def test_the_menu_and_a_figures_links_save_their_files_unchanged(visit, site, served, where):
    root = served if where == "http" else site.as_uri()
    page = visit(f"{root}/book/discussion.html", reduced_motion="reduce")
    in_menu = [
        "notebooks/discussion.ipynb",
        "notebooks/discussion.zip",
        "_sources/book/discussion.md",
    ]
    in_caption = [f"figures/figure-6.1.{suffix}" for suffix in ("pdf", "svg", "png", "csv")]
    for path in in_menu + in_caption:
        link = page.locator(f'a[href="../{path}"]').first
        if not link.is_visible():
            page.get_by_label("Download this page").click()
        with page.expect_download() as started:
            link.click()
        assert started.value.suggested_filename == path.rpartition("/")[2]
        assert started.value.path().read_bytes() == (site / path).read_bytes()
    assert page.context.pages == [page] and page.url == f"{root}/book/discussion.html"
