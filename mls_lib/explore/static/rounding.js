// Numbers in sentences, rounded so that nearly all never reads as all, nor a few as none.
import { showDistinct } from "./shell/text.js";

export function percent(share) {
  if (share > 0 && share < 0.005) return "under 1%";
  if (share < 1 && share >= 0.995) return "over 99%";
  return `${Math.round(100 * share)}%`;
}

// A number, with enough digits to tell it from a neighbour that it does not equal.
export const showApart = (value, neighbour) => showDistinct([value, neighbour])[0];

export const composition = (x) => `x = ${showApart(x, 1)}`;
