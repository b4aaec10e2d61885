"""A download saves its file from a host, and leads to it on disk."""

IN_MENU = ["notebooks/discussion.ipynb", "notebooks/discussion.zip", "_sources/book/discussion.md"]
IN_CAPTION = [f"figures/figure-6.1.{suffix}" for suffix in ("pdf", "svg", "png", "csv")]


def click(page, path):
    link = page.locator(f'a[href="../{path}"]').first
    if not link.is_visible():
        page.get_by_label("Download this page").click()
    link.click()


def test_the_menu_and_a_figures_links_save_their_files_unchanged(visit, site, served):
    page = visit(f"{served}/book/discussion.html", reduced_motion="reduce")
    for path in IN_MENU + IN_CAPTION:
        with page.expect_download() as started:
            click(page, path)
        assert started.value.suggested_filename == path.rpartition("/")[2]
        assert started.value.path().read_bytes() == (site / path).read_bytes()
    assert page.context.pages == [page] and page.url == f"{served}/book/discussion.html"


def test_on_disk_a_link_opens_its_file_or_saves_it_and_says_where_it_is(visit, site):
    page = visit(f"{site.as_uri()}/book/discussion.html", reduced_motion="reduce")
    for path in [*IN_MENU, "figures/figure-6.1.csv"]:
        click(page, path)
        assert page.locator(".mls-on-disk:popover-open code").inner_text() == str(site / path)
    click(page, "figures/figure-6.1.png")
    page.wait_for_url((site / "figures/figure-6.1.png").as_uri())
