"""What the first page costs on a slow phone: bytes moved, and time until its explorer answers.

``python -m benchmarks.loading SITE ...`` measures any built sites, taking turns between them.
"""

import argparse
import gzip
import mimetypes
import statistics
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from playwright.sync_api import Browser

from tooling import browser, project

CPU_SLOWDOWN = 4
BYTES_PER_SECOND = 10e6 / 8
LATENCY_MS = 40
ROUNDS = 5
SETTLING_MS = 1500  # a new window keeps the browser busy for a moment, whatever the page

# Runs in the page from its first moment. Once the explorer has drawn, it presses an arrow key on
# the first slider until the value changes, and waits for the frame that shows it.
ANSWER = """window.answered = (async () => {
  const frame = () => new Promise(requestAnimationFrame);
  const find = (selector) => document.querySelector(`.mls-explorer ${selector}`);
  while (!(find(".mls-panels > *") && find("[role=slider]"))) await frame();
  const before = find(".widget-readout").textContent;
  while (find(".widget-readout").textContent === before) {
    find("[role=slider]").dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
    await frame();
  }
  await frame();
  return performance.now() / 1000;
})()"""


class Visit(NamedTuple):
    megabytes: float
    seconds: float


class Host(NamedTuple):
    address: str
    sent: list[int]  # the size of each response so far


@cache
def _gzipped(file: Path) -> bytes:
    return gzip.compress(file.read_bytes(), compresslevel=6)


@contextmanager
def hosted(site: Path) -> Iterator[Host]:
    """Serve a site from this machine, with gzip, as a static host does."""
    sent: list[int] = []

    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"
        disable_nagle_algorithm = True

        def handle(self) -> None:
            with suppress(ConnectionError):  # the browser hangs up when a visit ends
                super().handle()

        def do_GET(self) -> None:
            file = (site / unquote(urlsplit(self.path).path).lstrip("/")).resolve()
            if not (file.is_relative_to(site.resolve()) and file.is_file()):
                self.send_error(404)
                return
            body = _gzipped(file)
            sent.append(len(body))
            self.send_response(200)
            self.send_header("Content-Type", mimetypes.guess_type(file)[0] or "text/plain")
            self.send_header("Content-Encoding", "gzip")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_: object) -> None:
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield Host(f"http://127.0.0.1:{server.server_port}", sent)
        server.shutdown()


def visit(chromium: Browser, host: Host) -> Visit:
    """A first visit, with an empty cache."""
    host.sent.clear()
    with chromium.new_context(viewport={"width": 390, "height": 844}) as context:
        page = context.new_page()
        devtools = context.new_cdp_session(page)
        devtools.send("Emulation.setCPUThrottlingRate", {"rate": CPU_SLOWDOWN})
        devtools.send("Network.enable")
        network = {
            "offline": False,
            "latency": LATENCY_MS,
            "downloadThroughput": BYTES_PER_SECOND,
            "uploadThroughput": BYTES_PER_SECOND,
        }
        devtools.send("Network.emulateNetworkConditions", network)
        page.add_init_script(ANSWER)
        page.wait_for_timeout(SETTLING_MS)
        page.goto(f"{host.address}/book/index.html", wait_until="commit")
        seconds = page.wait_for_function("window.answered", timeout=120_000).json_value()
        page.wait_for_load_state("networkidle")
    return Visit(sum(host.sent) / 1e6, seconds)


def report(sites: list[Path] | None = None) -> None:
    print("First page on a slow phone")
    sites = sites or [project.SITE]
    with browser.chromium() as chromium, ExitStack() as stack:
        hosts = [stack.enter_context(hosted(site)) for site in sites]
        rounds = [[visit(chromium, host) for host in hosts] for _ in range(1 + ROUNDS)]
    # The first round has the server compress the files, so it does not count.
    visits = list(zip(*rounds[1:], strict=True))
    medians = [statistics.median(each.seconds for each in series) for series in visits]
    for index, site in enumerate(sites):
        line = f"  {site}: {visits[index][-1].megabytes:.2f} MB, answers at {medians[index]:.2f} s"
        if index > 0:
            line += f", {medians[0] / medians[index]:.1f} times sooner than the first"
        print(line)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.loading", description=__doc__)
    parser.add_argument("sites", nargs="*", type=Path, help="default: _build/html")
    sites = parser.parse_args().sites
    for site in sites or [project.SITE]:
        if not (site / "book" / "index.html").is_file():
            parser.error(f"{site} must be a built site, with book/index.html; run make book")
    report(sites)


if __name__ == "__main__":
    main()
