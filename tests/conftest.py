import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest
from hypothesis import settings

from tooling import browser, project
from tooling.running.environment import in_ci

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

SLOW_FIXTURES = {"site", "chromium"}
SLOW_FOLDERS = {"book", "site"}


@pytest.hookimpl(tryfirst=True)  # before -m chooses among the tests
def pytest_collection_modifyitems(items):
    for item in items:
        needs_the_book = item.path.parent.name in SLOW_FOLDERS
        if needs_the_book or SLOW_FIXTURES.intersection(getattr(item, "fixturenames", [])):
            item.add_marker(pytest.mark.slow)
        # A file's tests go to one worker, which then sets up their shared fixtures once.
        if not item.get_closest_marker("spread"):
            item.add_marker(pytest.mark.xdist_group(f"{item.path.parent.name}-{item.path.stem}"))


def refuse_a_skip_in_ci(report):
    if report.skipped and in_ci():
        report.outcome = "failed"
        report.longrepr = f"nothing may skip under CI: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return refuse_a_skip_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return refuse_a_skip_in_ci((yield))


@pytest.fixture
def strict_floats():
    """Turn every floating-point warning, underflow included, into an error."""
    with np.errstate(all="raise"):
        yield


@pytest.fixture(scope="session")
def site():
    if not (project.SITE / "manifest.json").exists():
        pytest.fail("the site is not built: run make book")
    return project.SITE


@pytest.fixture(scope="session")
def chromium():
    if not browser.find():
        pytest.skip(browser.MISSING)
    with browser.chromium() as running:
        yield running


@pytest.fixture(scope="session")
def served(site):
    """The site's address on this machine, under a sub-path."""

    class Handler(SimpleHTTPRequestHandler):
        def translate_path(self, path):
            if not path.startswith("/a/b/"):
                return super().translate_path("/no-such-file")
            return super().translate_path(path.removeprefix("/a/b"))

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=site)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/a/b"
        server.shutdown()


@pytest.fixture
def visit(chromium):
    """Open a page. The test fails on any script error, failed request or request to elsewhere."""
    problems, contexts = [], []

    def open_page(url, **options):
        home = "file:" if url.startswith("file:") else "/".join(url.split("/")[:3]) + "/"

        def block(route):
            problems.append(f"request to {route.request.url}")
            route.abort()

        contexts.append(chromium.new_context(**options))
        page = contexts[-1].new_page()
        page.route(lambda address: not address.startswith((home, "blob:")), block)
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("console", lambda line: line.type == "error" and problems.append(line.text))
        page.goto(url)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert problems == []
