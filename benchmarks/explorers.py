"""A slider step against matplotlib's redrawing, and the running population's frame rate."""

import io
import statistics
from functools import partial

from playwright.sync_api import Browser, Page

import mls_lib as mls
from benchmarks.timing import seconds
from mls_lib import explore
from tooling import browser

GAME = mls.EXAMPLES["PD"]
RUN_SECONDS = 5

# Shows a view without its controls, and leaves window.change(name, value) in their place.
MOUNT = """async (state) => {
  const source = new Blob([state._esm], { type: "text/javascript" });
  const view = await import(URL.createObjectURL(source));
  document.body.innerHTML = `<style>${state._css}</style>
    <div class="mls-explorer"><div></div></div>`;
  const handlers = {};
  const model = { get: (name) => state[name], on: (event, handler) => (handlers[event] = handler) };
  view.default.render({ el: document.querySelector(".mls-explorer div"), model });
  window.change = (name, value) => {
    state[name] = value;
    handlers[`change:${name}`]();
  };
}"""
# Sets a trait, as a slider does, and waits for the view's markup and the page's layout.
STEPS = """async (lam) => {
  const times = [];
  for (let step = 1; step <= 100; step++) {
    await new Promise(requestAnimationFrame);
    const began = performance.now();
    change("lam", lam + 0.1 * step);
    await new Promise((done) => { // a message arrives once this frame has been painted
      const channel = new MessageChannel();
      channel.port1.onmessage = done;
      channel.port2.postMessage(0);
    });
    times.push(performance.now() - began);
  }
  return times;
}"""
FRAMES = """async (seconds) => {
  const stamps = [await new Promise(requestAnimationFrame)];
  while (stamps.at(-1) - stamps[0] < 1000 * seconds) {
    stamps.push(await new Promise(requestAnimationFrame));
  }
  return stamps;
}"""


def _show(chromium: Browser, explorer: explore.BaseExplorer, phone: bool = False) -> Page:
    page = chromium.new_page(
        viewport={"width": 375 if phone else 800, "height": 900},
        device_scale_factor=2 if phone else 1,
    )
    page.evaluate(MOUNT, explorer.view.get_state())
    return page


def _redraw(explorer: explore.BaseExplorer) -> None:
    explorer.still().savefig(io.BytesIO())


def _slider_steps(chromium: Browser) -> None:
    print("Explorers")
    explorers = {
        "opening": explore.opening(GAME, 0.3, 10, 2),
        "games": explore.games(GAME, 10, 2),
        "mechanism": explore.mechanism(mls.assortment, GAME, 0.3, 10, 2),
        "mechanism, from frames": explore.mechanism(mls.assortment, GAME, 0.3, 10, 2, label="r"),
        "regions": explore.regions(GAME, 0.4, 6, 2),
        "dynamics": explore.dynamics(mls.EXAMPLES["HD"], 10, 2, t=3),
    }
    for name, explorer in explorers.items():
        page = _show(chromium, explorer)
        ours = statistics.median(page.evaluate(STEPS, explorer.view.lam))
        page.close()
        theirs = 1e3 * seconds(partial(_redraw, explorer), 5)
        print(f"  {name}: {ours:.1f} ms; matplotlib {theirs:.0f} ms, {theirs / ours:.0f}× as long")


def _frame_rate(page: Page, slowdown: int) -> str:
    session = page.context.new_cdp_session(page)
    session.send("Emulation.setCPUThrottlingRate", {"rate": slowdown})
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def busy_seconds() -> float:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return next(each["value"] for each in metrics if each["name"] == "TaskDuration")

    before = busy_seconds()
    stamps = page.evaluate(FRAMES, RUN_SECONDS)
    frames = len(stamps) - 1
    work = 1e3 * (busy_seconds() - before) / frames
    rate = 1e3 * frames / (stamps[-1] - stamps[0])
    reached = page.locator('[data-fact="time"]').text_content()
    return f"{rate:.1f} frames a second, {work:.1f} ms of CPU in each; t reached {reached}"


def _population(chromium: Browser) -> None:
    print("The running population")
    usual = explore.population(GAME, 80, 2)
    largest = explore.population(GAME, 80, 2, groups=4000, size=500)
    for name, explorer, phone in (
        ("4,000 groups of 250", usual, False),
        ("the same on a phone's screen, at a quarter of the CPU's speed", usual, True),
        ("4,000 groups of 500", largest, False),
    ):
        page = _show(chromium, explorer, phone)
        print(f"  {name}: {_frame_rate(page, slowdown=4 if phone else 1)}")
        page.close()


def report() -> None:
    with browser.chromium() as chromium:
        _slider_steps(chromium)
        _population(chromium)


if __name__ == "__main__":
    report()
