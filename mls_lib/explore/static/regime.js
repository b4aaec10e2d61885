// Words for a game's regime: what happens inside its groups, and what group selection makes of
// that. A mechanism can turn one kind of game into another, so every word is chosen from the game
// after the mechanism and from its long-time state.
import { isCovered, threshold } from "./maths/steady.js";
import { composition, percent, showApart } from "./rounding.js";
import { show } from "./shell/text.js";

const FAR_ABOVE = 6; // times the threshold: from there, the news is how far short the groups fall

// The long-time state, in a few words.
export function describe(state) {
  if (state.parts) return `a split, with ${percent(state.mean)} of groups at x = 1`;
  if (!state.point) return `a density on [${showApart(state.low, 1)}, 1]`;
  if (state.mean === 0) return "all defect";
  if (state.mean === 1) return "all cooperate";
  return `every group at ${composition(state.mean)}`;
}

// λ* is the threshold for cooperation, (2.15), and λ** that for rising above a stable mix, (2.17).
const thresholdName = (game) => `threshold ${game.flow === "coexistence" ? "λ**" : "λ*"}`;

// The row of facts for the threshold. The theorem gives none unless R > P.
export const thresholdFact = (game, theta, digits) => [
  thresholdName(game),
  isCovered(game) ? show(threshold(game, theta), digits) : "–",
];

function withinGroups({ flow, points }) {
  const mix = percent(points[1]);
  return {
    defection: "Defectors spread inside groups.",
    cooperation: "Cooperators spread inside groups.",
    coexistence: `Selection inside groups pulls towards ${mix} cooperators.`,
    bistability: `Inside groups, cooperators spread only from above ${mix}.`,
    neutral: "Inside groups, neither type gains.",
  }[flow];
}

function withoutGroupSelection({ flow }, state) {
  if (state.parts) return `${percent(state.mean)} of groups are all cooperators`;
  return {
    defection: "nothing stops them",
    coexistence: "every group is at that mix",
    neutral: "every group is as it began",
  }[flow];
}

function inTheLongRun(game, state, lam, theta) {
  if (game.flow === "cooperation") return "they need no group selection to take over";
  if (lam === 0) return `with λ = 0, ${withoutGroupSelection(game, state)}`;
  const least = threshold(game, theta);
  if (least === 0)
    return "cooperators take over at any λ above 0, as a lone defector gains nothing";
  if (least === Infinity) return "no λ moves that mix, as pure cooperators earn no more";
  const isMixed = game.flow === "coexistence";
  const bar = `the ${thresholdName(game)} = ${showApart(least, lam)}`;
  if (state.point)
    return `${isMixed ? "that mix stays" : "cooperation dies"}: λ is not above ${bar}`;
  if (lam >= FAR_ABOVE * least && state.mean < game.optimum && game.optimum < 1) {
    return `groups fall short of the ${percent(game.optimum)} cooperators that would earn most`;
  }
  return `${isMixed ? "groups rise above that" : "cooperation lasts"}: λ is above ${bar}`;
}

// What the two levels of selection do, in two sentences. The second is about the equation's limit,
// which a finite population at a finite time need not be near.
export function explain(game, state, lam, theta) {
  if (lam > 0 && state.problem) return `${withinGroups(game)} ${state.problem}`;
  const outcome = inTheLongRun(game, state, lam, theta);
  return `${withinGroups(game)} In the equation's long run, ${outcome}.`;
}
