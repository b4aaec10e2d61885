// What surrounds every view: its panels, facts, buttons, notices and line of Python.
import { isStaticPage, share } from "./sharing.js";
import { escaped, show } from "./text.js";
import { assign, read } from "./traits.js";

const FRAME = `<div class="mls-notices" role="alert"></div>
  <div class="mls-panels"></div>
  <dl class="mls-facts"></dl>
  <div class="mls-footer"><code class="mls-code"></code></div>`;

// A fact is text, or a 2 × 2 matrix of numbers.
function factMarkup([name, value]) {
  const cells = (matrix) => matrix.flat().map((entry) => `<span>${show(entry)}</span>`);
  const body = Array.isArray(value)
    ? `<span class="mls-matrix">${cells(value).join("")}</span>`
    : escaped(value);
  return `<div><dt>${escaped(name)}</dt><dd data-fact="${escaped(name)}">${body}</dd></div>`;
}

// ipywidgets gives a slider's handle no accessible name.
function nameSliders(box) {
  for (const slider of box.querySelectorAll(".widget-slider")) {
    const label = slider.querySelector("label");
    slider.querySelector("[role=slider]")?.setAttribute("aria-label", label.textContent);
  }
}

function makePage(model, el, listeners) {
  const part = (name) => el.querySelector(`.mls-${name}`);
  const page = {
    el,
    panels: part("panels"),
    setup: model.get("setup"),
    read: () => read(model),
    assign: (values) => assign(model, values),
    onChange: (listener) => listeners.change.push(listener),
    onReset: (listener) => listeners.reset.push(listener),
    onClose: (listener) => listeners.close.push(listener),
    whenAttached: (listener) => listeners.attached.push(listener),
    show({ markup, facts, python }) {
      page.panels.innerHTML = markup;
      page.showFacts(facts);
      page.showPython(python);
    },
    showFacts(rows) {
      part("facts").innerHTML = rows.map(factMarkup).join("");
    },
    showPython(line) {
      part("code").textContent = line;
    },
    showNotices(sentences) {
      part("notices").innerHTML = sentences.map((text) => `<p>${escaped(text)}</p>`).join("");
    },
    // Folds away the facts, the footer and, by explorer.css, the controls that stand below them.
    fold(summary) {
      const details = document.createElement("details");
      details.className = "mls-fold";
      details.innerHTML = `<summary>${escaped(summary)}</summary>`;
      details.append(part("facts"), part("footer"));
      el.append(details);
    },
    addButton(text, onclick) {
      const button = document.createElement("button");
      Object.assign(button, { type: "button", textContent: text, onclick });
      part("code").before(button);
      return button;
    },
  };
  return page;
}

// Makes anywidget's `render`. mount(page) runs once, and returns draw(settings), which runs at
// once and after each change.
export function explorer(mount) {
  return ({ model, el }) => {
    el.classList.add("mls-view");
    el.innerHTML = FRAME;
    const listeners = { change: [], reset: [], close: [], attached: [] };
    const tell = (event, ...details) => {
      for (const listener of listeners[event]) listener(...details);
    };
    const page = makePage(model, el, listeners);
    const draw = mount(page);
    page.addButton("Reset", () => {
      page.showNotices([]);
      page.assign(page.setup.initial);
      tell("reset");
    });
    if (isStaticPage()) share(page);

    const attachment = new ResizeObserver(() => {
      const box = el.closest(".mls-explorer");
      if (!box || !el.isConnected) return;
      nameSliders(box);
      tell("attached", box);
      listeners.attached = [];
    });
    attachment.observe(el);
    model.on("change:strength_label", () =>
      queueMicrotask(() => nameSliders(el.closest(".mls-explorer") ?? el)),
    );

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

    return () => {
      attachment.disconnect();
      tell("close");
    };
  };
}
