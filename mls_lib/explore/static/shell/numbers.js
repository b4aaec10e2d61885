// A number for a slider, as a reader types it or a link gives it. Nothing here touches the page.
import { show, tidy } from "./text.js";

// What a notebook's parameters take, which is what Python's Fraction does.
const DIGITS = String.raw`\d+(_\d+)*`;
const FRACTION = String.raw`${DIGITS}\s*/\s*${DIGITS}`;
const DECIMAL = String.raw`(${DIGITS}(\.(${DIGITS})?)?|\.${DIGITS})(e[-+]?${DIGITS})?`;
const NUMBER = new RegExp(`^[-+]?(${FRACTION}|${DECIMAL})$`, "i");

// NaN, if the text is no number.
export function toNumber(text) {
  const plain = text.trim().replaceAll("−", "-");
  if (!NUMBER.test(plain)) return Number.NaN;
  const [above, below = 1] = plain.replaceAll("_", "").split("/").map(Number);
  return above / below;
}

export function nearestStep(value, { low, high, step }) {
  const within = Math.max(low, Math.min(value, high));
  return tidy(Math.min(high, low + Math.round((within - low) / step) * step));
}

// The slider rounds its own positions a little.
export const isOnStep = (value, rule) =>
  Math.abs(nearestStep(value, rule) - value) < 1e-4 * rule.step || value === tidy(rule.high);

// A slider's range, with whole steps added so that it reaches half as far again as a value beyond it.
export function stretched(value, { low, high, step }) {
  const room = (end) => step * Math.ceil(Math.abs(1.5 * value - end) / step);
  return {
    low: value < low ? tidy(low - room(low)) : low,
    high: value > high ? tidy(high + room(high)) : high,
  };
}

// Returns a value, a complaint, or both. Any value but the one asked for comes with a complaint.
export function parseNumber(text, rule) {
  const value = toNumber(text);
  if (!Number.isFinite(value)) {
    const hint = text.includes(",") ? "; write decimals with a point" : "";
    return { complaint: `was ignored: it must be a number such as 1.5, 1e3 or 2/3${hint}` };
  }
  const ends = [rule.low, rule.high, ...(rule.farthest ?? [])];
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  if (tidy(value) < tidy(least) || tidy(value) > tidy(most)) {
    const [low, high] = [least, most].map((end) => show(end, 10));
    return { complaint: `was ignored: it must be a number from ${low} to ${high}` };
  }
  const isLost = value !== 0 && tidy(value) === 0; // too small to tell from rounding error
  if (!isLost && (rule.between || isOnStep(value, rule))) return { value };
  const step = nearestStep(value, rule);
  return { value: step, complaint: `was moved to ${show(step, 10)}, the slider's nearest step` };
}
