"""A slider step in the browser, against redrawing the same panels with matplotlib."""

import io
import statistics

import mls_lib as mls
from benchmarks.timing import seconds
from mls_lib import explore
from tooling import browser

# Sets a trait, as a slider does, and waits for the view's markup and the page's layout.
STEPS = """async ([source, css, values]) => {
  const view = await import(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
  document.body.innerHTML = `<style>${css}</style><div class="mls-explorer"><div></div></div>`;
  const [el, handlers, times] = [document.querySelector(".mls-explorer div"), {}, []];
  view.default.render({ el, model: { get: (k) => values[k], on: (k, f) => { handlers[k] = f; } } });
  for (let step = 0; step < 100; step++) {
    await new Promise(requestAnimationFrame);
    const began = performance.now();
    values.lam += 0.1;
    handlers["change:lam"]();
    await new Promise((done) => { // a message arrives once this frame has been painted
      const channel = new MessageChannel();
      channel.port1.onmessage = done;
      channel.port2.postMessage(0);
    });
    times.push(performance.now() - began);
  }
  return times;
}"""


def report() -> None:
    print("Explorers (target: a step within 16 ms, and 10 times faster than matplotlib)")
    game = mls.EXAMPLES["PD"]
    explorers = {
        "opening": explore.opening(game, 0.3, 10, 2),
        "games": explore.games(game, 10, 2),
        "mechanism": explore.mechanism(mls.assortment, game, 0.3, 10, 2),
        "regions": explore.regions(game, 0.4, 6, 2),
        "dynamics": explore.dynamics(mls.EXAMPLES["HD"], 10, 2, t=3),
    }
    with browser.chromium() as chromium:
        for name, explorer in explorers.items():
            state = explorer.view.get_state()
            times = chromium.new_page().evaluate(STEPS, [state["_esm"], state["_css"], state])
            ours = statistics.median(times)
            theirs = 1e3 * seconds(lambda e=explorer: e.still().savefig(io.BytesIO()), 5)  # type: ignore[misc]
            print(
                f"  {name}: {ours:.1f} ms; matplotlib {theirs:.0f} ms, {theirs / ours:.0f}× as long"
            )
