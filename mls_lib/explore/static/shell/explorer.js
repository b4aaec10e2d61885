// What surrounds every view: its panels, facts, buttons, notices and line of Python.
import { isStaticPage, share } from "./sharing.js";
import { mendSliders } from "./sliders.js";
import { makeStage } from "./stage.js";
import { escaped, showDistinct } from "./text.js";
import { followFingers } from "./touch.js";
import { assign, move, read, ruleOf } from "./traits.js";

const FRAME = `<div class="mls-notices" role="alert"></div>
  <div class="mls-stage">
    <div class="mls-tabs" role="group" aria-label="Picture"></div>
    <div class="mls-panels"></div>
    <dl class="mls-headline"></dl>
  </div>
  <dl class="mls-facts"></dl>
  <div class="mls-buttons"></div>
  <button class="mls-fold" type="button" aria-expanded="false">Numbers and code</button>
  <code class="mls-code"></code>`;
const HEADLINE = 4; // so many numbers fit across a phone

// A fact is text, or a 2 × 2 matrix of numbers.
function factMarkup([name, value], attribute) {
  const cells = (matrix) => showDistinct(matrix.flat()).map((entry) => `<span>${entry}</span>`);
  const body = Array.isArray(value)
    ? `<span class="mls-matrix">${cells(value).join("")}</span>`
    : escaped(value);
  return `<div><dt>${escaped(name)}</dt><dd ${attribute}="${escaped(name)}">${body}</dd></div>`;
}

function makePage(model, el, listeners, closed) {
  const part = (name) => el.querySelector(`.mls-${name}`);
  const restage = makeStage(part("tabs"), part("panels"));
  const page = {
    el,
    closed,
    panels: part("panels"),
    setup: model.get("setup"),
    read: () => read(model),
    rule: (name) => ruleOf(model, name),
    assign: (values) => assign(model, values),
    move: (values) => move(model, values),
    onChange: (listener) => listeners.change.push(listener),
    onReset: (listener) => listeners.reset.push(listener),
    onClose: (listener) => closed.addEventListener("abort", listener),
    linkCaveat: () => "", // a view may replace this, if a link does not hold all that it shows
    show({ markup, facts, headline, python }) {
      page.showPanels(markup);
      page.showFacts(facts, headline);
      page.showPython(python);
    },
    showPanels(markup) {
      page.panels.innerHTML = markup;
      restage();
    },
    // The headline holds the few numbers that stay in view on a phone.
    showFacts(rows, headline = rows.slice(-HEADLINE)) {
      part("facts").innerHTML = rows.map((row) => factMarkup(row, "data-fact")).join("");
      part("headline").innerHTML = headline.map((row) => factMarkup(row, "data-key")).join("");
    },
    showPython(line) {
      part("code").textContent = line;
    },
    showNotices(sentences) {
      part("notices").innerHTML = sentences.map((text) => `<p>${escaped(text)}</p>`).join("");
    },
    // On a phone, the facts, the code and the lesser controls always fold. This folds them anywhere.
    fold(summary) {
      part("fold").textContent = summary;
      part("fold").classList.add("mls-always");
    },
    addButton(text, onclick) {
      const button = document.createElement("button");
      Object.assign(button, { type: "button", textContent: text, onclick });
      part("buttons").append(button);
      return button;
    },
  };
  return page;
}

function wireFold(fold, box) {
  fold.onclick = () => {
    fold.setAttribute("aria-expanded", fold.getAttribute("aria-expanded") !== "true");
  };
  if (fold.matches(".mls-always")) return;
  const lesser = box.querySelector(".mls-lesser");
  if (!lesser) return;
  const what = lesser.matches(".mls-sets-R") ? "Payoffs" : "More controls";
  fold.textContent = `${what}, numbers and code`;
}

// Makes anywidget's `render`. mount(page) runs once, and returns draw(settings), which runs at
// once and after each change.
export function explorer(mount) {
  return ({ model, el }) => {
    el.classList.add("mls-view");
    el.innerHTML = FRAME;
    const listeners = { change: [], reset: [] };
    const tell = (event) => {
      for (const listener of listeners[event]) listener();
    };
    const life = new AbortController();
    const page = makePage(model, el, listeners, life.signal);
    const draw = mount(page);
    page.addButton("Reset", () => {
      page.showNotices([]);
      page.assign(page.setup.initial);
      tell("reset");
    });

    const attachment = new ResizeObserver(() => {
      if (!el.isConnected) return;
      attachment.disconnect();
      const box = el.closest(".mls-explorer") ?? el; // a notebook can show the view by itself
      wireFold(el.querySelector(".mls-fold"), box);
      mendSliders(page, box);
      followFingers(page, box);
      // A notice has been read, or passed over, once the reader takes hold of a control again.
      const dismiss = ({ target }) => target.closest(".mls-controls") && page.showNotices([]);
      box.addEventListener("pointerdown", dismiss, { signal: life.signal });
      if (isStaticPage()) share(page, box);
    });
    attachment.observe(page.panels);
    page.onClose(() => attachment.disconnect());

    // Several traits often change together; draw once, after the last of them.
    let pending = false;
    const redraw = () => {
      if (pending) return;
      pending = true;
      queueMicrotask(() => {
        pending = false;
        draw(page.read());
        tell("change");
      });
    };
    for (const name of Object.keys(page.setup.initial)) model.on(`change:${name}`, redraw);
    draw(page.read());

    return () => life.abort();
  };
}
