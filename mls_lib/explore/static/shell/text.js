// Numbers and words, made fit to show.

// To so many significant digits, but 1234 is never 1230.
export function show(value, digits = 3) {
  if (value === Infinity) return "∞";
  const rounded = Math.abs(value) < 10 ** digits ? value.toPrecision(digits) : Math.round(value);
  return String(Number(rounded)).replace("-", "−");
}

// Numbers, with enough digits that no two of them look equal unless they are.
export function showDistinct(values) {
  const shown = (digits) => values.map((value) => show(value, digits));
  const count = (digits) => new Set(shown(digits)).size;
  return shown([3, 4, 5, 6, 7, 8, 9, 10].find((digits) => count(digits) === count(10)));
}

// Any text that goes into markup passes through here: a label may be a reader's own.
export const escaped = (text) => String(text).replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`);

const LONGEST_QUOTE = 24;
export const quote = (text) => `“${text.slice(0, LONGEST_QUOTE)}${text[LONGEST_QUOTE] ? "…" : ""}”`;

// A panel of words, in place of a plot.
export const sentence = (text) => `<p class="mls-sentence" role="status">${escaped(text)}</p>`;

// A slider leaves rounding error in its value, as in 2.0000000000000004.
export function tidy(value) {
  if (typeof value !== "number") return value;
  return Number(value.toFixed(12));
}
