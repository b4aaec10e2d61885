// A finger on a slider. ipywidgets moves the slider at the first touch, so a reader who swipes
// down the page changes the settings. Here a swipe scrolls, and a tap or a sideways drag sets.
import { nearestStep } from "./numbers.js";
import { settingOf } from "./sliders.js";

const SLOP = 8; // pixels that a finger travels before its direction is known
const GRIP = 24; // a finger that lands within so many pixels of the handle carries it from there

export function followFingers(page, box) {
  let finger = null;

  const listen = (type, listener) =>
    box.addEventListener(type, listener, { capture: true, passive: true, signal: page.closed });
  const trackOf = ({ target }) => target.closest(".mls-controls .slider-container");

  function moveTo(x) {
    const { name, left, width, offset } = finger;
    const rule = page.rule(name);
    const value = rule.low + ((x - offset - left) / width) * (rule.high - rule.low);
    page.move({ [name]: nearestStep(value, rule) });
  }

  listen("touchstart", (event) => trackOf(event) && event.stopPropagation());
  listen("pointerdown", (event) => {
    finger = null;
    const track = trackOf(event);
    if (!track || event.pointerType === "mouse") return;
    const name = settingOf(track);
    const { low, high } = page.rule(name);
    const { left, width } = track.firstElementChild.getBoundingClientRect();
    const { clientX: x, clientY: y } = event;
    const fromHandle = x - left - (width * (page.read()[name] - low)) / (high - low);
    const hasHandle = Math.abs(fromHandle) <= GRIP;
    finger = { name, left, width, x, y, hasHandle, offset: hasHandle ? fromHandle : 0 };
  });
  listen("pointermove", ({ clientX, clientY, buttons }) => {
    if (!finger || !buttons) return;
    const [across, down] = [clientX - finger.x, clientY - finger.y].map(Math.abs);
    finger.isDragging ||= across > SLOP && across > 1.5 * down;
    if (finger.isDragging) moveTo(clientX);
  });
  // The browser has taken the touch for a scroll: see touch-action in controls.css.
  listen("pointercancel", () => {
    finger = null;
  });
  // A touch that only stops the page from gliding gives no click.
  listen("click", (event) => {
    if (finger && trackOf(event) && !finger.hasHandle) moveTo(finger.x);
    finger = null;
  });
}
