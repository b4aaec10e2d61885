// The four mechanisms, as in mechanisms.py.
import { makeGame } from "./game.js";

export const MECHANISMS = [
  {
    name: "assortment",
    symbol: "r",
    label: "Assortment, r",
    apply: ({ R, S, T, P }, r) => makeGame(R, (1 - r) * S + r * R, (1 - r) * T + r * P, P),
  },
  {
    name: "other_regarding",
    symbol: "F",
    label: "Weight on the opponent, F",
    apply: ({ R, S, T, P }, F) => makeGame(R, (S + F * T) / (1 + F), (T + F * S) / (1 + F), P),
  },
  {
    name: "indirect_reciprocity",
    symbol: "q",
    label: "Detection probability, q",
    apply: ({ R, S, T, P }, q) => makeGame(R, (1 - q) * S + q * P, (1 - q) * T + q * P, P),
  },
  {
    name: "direct_reciprocity",
    symbol: "δ",
    label: "Continuation probability, δ",
    apply: ({ R, S, T, P }, delta, discounted) => {
      const later = delta / (1 - delta);
      const summed = [R + later * R, S + later * P, T + later * P, P + later * P];
      return makeGame(...summed.map((payoff) => (discounted ? 1 - delta : 1) * payoff));
    },
  },
];

// The Python for a game, under a mechanism if one is given.
export function gameInPython({ R, S, T, P }, mechanism, strength, discounted) {
  const game = `mls.Game(R=${R}, S=${S}, T=${T}, P=${P})`;
  if (!mechanism) return game;
  const perRound = discounted && mechanism.symbol === "δ" ? ", discounted=True" : "";
  return `mls.${mechanism.name}(${game}, ${strength}${perRound})`;
}
