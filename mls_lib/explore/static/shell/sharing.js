// Keeps the page's address and an explorer's settings in step, and offers "Copy link".
import { readAddress, writeAddress } from "./address.js";
import { tidy } from "./text.js";

const QUIET_MS = 250; // browsers limit how often a page may rewrite its address
const COPIED_MS = 2000;
const FLUSH = "mls-record-settings"; // asks every explorer on the page not to wait

// In JupyterLab, Colab or VS Code the address is the application's, and would restore nothing.
export const isStaticPage = () =>
  Boolean(document.querySelector('.mls-live, script[type$=".widget-state+json"]'));

// A page's second "population" is "population-2". base.py puts the name in a class.
function nameOnPage(box, name) {
  const mark = [...box.classList].find((each) => each.startsWith("mls-named-"));
  const earlier = [...document.getElementsByClassName(mark)].indexOf(box);
  return earlier > 0 ? `${name}-${earlier + 1}` : name;
}

export function share(page, box) {
  const setup = { ...page.setup, name: nameOnPage(box, page.setup.name) };
  const anchor = `explorer-${setup.name}`;
  box.id = anchor;

  const { values, notices } = readAddress(location.href, setup);
  // Settings act on one another: a named game's payoffs turn the menu from "custom" to that name.
  // So the link speaks twice.
  page.assign(values);
  page.assign(values);
  page.showNotices(notices);

  let confirmation;
  const button = page.addButton("Copy link", async () => {
    document.dispatchEvent(new Event(FLUSH));
    const link = writeAddress(location.href, setup, page.read());
    link.hash = anchor;
    caveat.textContent = page.linkCaveat();
    try {
      await navigator.clipboard.writeText(link.href);
      button.textContent = "Copied";
      clearTimeout(confirmation);
      confirmation = setTimeout(() => button.replaceChildren("Copy link"), COPIED_MS);
    } catch {
      page.showNotices(["This browser would not copy the link. Here it is:", link.href]);
    }
  });
  button.setAttribute("aria-live", "polite");
  const caveat = Object.assign(document.createElement("span"), { className: "mls-caveat" });
  caveat.setAttribute("aria-live", "polite");
  button.after(caveat);
  page.onChange(() => caveat.replaceChildren());

  let timer;
  const record = () => {
    const now = page.read();
    const moved = Object.keys(setup.controls).some(
      (name) => now[name] !== tidy(setup.initial[name]),
    );
    history.replaceState(history.state, "", writeAddress(location.href, setup, moved ? now : null));
  };
  page.onChange(() => {
    clearTimeout(timer);
    timer = setTimeout(record, QUIET_MS);
  });
  document.addEventListener(FLUSH, record, { signal: page.closed });
  page.onClose(() => clearTimeout(timer));
}
