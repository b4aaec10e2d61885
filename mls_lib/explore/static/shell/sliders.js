// What ipywidgets' sliders lack: accessible names, and readouts that never misread a number.
import { isOnStep, parseNumber } from "./numbers.js";
import { quote, show } from "./text.js";

const LONGEST = 7; // characters that fit in a readout

// The name of the setting whose control holds this element. base.py puts it in a class.
export const settingOf = (element) =>
  element.closest(".widget-slider").className.match(/mls-sets-(\S+)/)[1];

const wordsOf = (element) => element.closest(".widget-slider").querySelector("label").textContent;

const selectWhole = (readout) => getSelection().selectAllChildren(readout);

function readoutText(value, rule) {
  const usual = value.toFixed(rule.decimals);
  const isFair = isOnStep(value, rule) && (Number(usual) !== 0 || value === 0);
  return isFair && usual.length <= LONGEST ? usual.replace("-", "−") : show(value, 5);
}

export function mendSliders(page, box) {
  let edited = null;

  // A handle rests on a step, but its readout shows the number that the view uses.
  function refresh() {
    const values = page.read();
    for (const readout of box.querySelectorAll(".mls-controls .widget-readout")) {
      const name = settingOf(readout);
      const text = readoutText(values[name], page.rule(name));
      if (readout !== edited && readout.textContent !== text) readout.textContent = text;
      const handle = readout.parentElement.querySelector("[role=slider]");
      handle?.setAttribute("aria-label", wordsOf(readout));
      handle?.setAttribute("aria-valuetext", text.replace("−", "-"));
      readout.setAttribute("aria-label", `${wordsOf(readout)}, as a number`);
      readout.setAttribute("role", "textbox");
      readout.setAttribute("enterkeyhint", "done");
      readout.spellcheck = false;
    }
  }

  function accept(readout) {
    if (readout !== edited) return;
    edited = null;
    const name = settingOf(readout);
    const text = readout.textContent.trim();
    const { value, complaint } = parseNumber(text, page.rule(name));
    page.showNotices(complaint ? [`${wordsOf(readout)} = ${quote(text)} ${complaint}.`] : []);
    if (value !== undefined) page.assign({ [name]: value });
    refresh();
  }

  // These listen on the way down, before ipywidgets can read "2/3" as 2.
  const listen = (type, listener) =>
    box.addEventListener(
      type,
      (event) => event.target.matches(".mls-controls .widget-readout") && listener(event),
      { capture: true, signal: page.closed },
    );
  listen("input", ({ target }) => {
    edited = target;
  });
  // Until the reader has begun to edit a number, whatever they type replaces it whole. A click
  // would put a caret among its digits, so that 3, typed after 1.00, could give 1.3.
  listen("focus", ({ target }) => selectWhole(target));
  listen("mousedown", (event) => {
    if (event.target === edited) return;
    event.preventDefault();
    event.target.focus();
    selectWhole(event.target);
  });
  listen("click", ({ target }) => target === edited || selectWhole(target));
  listen("keydown", (event) => {
    // The site takes "/" for its search, which would turn 2/3 into 23.
    if (!event.ctrlKey && !event.metaKey) event.stopPropagation();
    if (event.key === "Escape") {
      edited = null;
      refresh();
      selectWhole(event.target);
    } else if (event.key === "Enter") {
      event.preventDefault();
      event.stopPropagation();
      accept(event.target);
      // A phone's keyboard would go on hiding the answer.
      if (matchMedia("(pointer: coarse)").matches) event.target.blur();
      else selectWhole(event.target);
    }
  });
  listen("blur", (event) => {
    event.stopPropagation();
    accept(event.target);
    if (event.target.contains(getSelection().anchorNode)) getSelection().removeAllRanges();
  });

  const rewriting = new MutationObserver((changes) => {
    refresh();
    const focused = changes.find(({ target }) => target.matches(".widget-readout:focus"))?.target;
    if (focused && focused !== edited) selectWhole(focused);
  });
  rewriting.observe(box, { childList: true, subtree: true });
  page.onClose(() => rewriting.disconnect());
  page.onChange(refresh);
  refresh();
}
