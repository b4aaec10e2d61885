// What is at work while a population runs, and what was seen when it pauses.
import { Equation } from "../maths/equation.js";
import { show } from "../shell/text.js";
import { TOLERANCE } from "./run.js";

export function percent(share) {
  if (share > 0 && share < 0.005) return "under 1%";
  if (share < 1 && share >= 0.995) return "over 99%";
  return `${Math.round(100 * share)}%`;
}

const NOTICEABLE = 0.03; // a gap in the share of cooperators that calls for a word

const AT_WORK = {
  assortment: "Assortment pairs like with like",
  other_regarding: "Regard for others makes a partner's payoff count",
  indirect_reciprocity: "Indirect reciprocity lets cooperators spot defectors",
  direct_reciprocity: "Direct reciprocity lets cooperators retaliate",
};

// The equation's share of cooperators at the end of a run, had there been no mechanism.
function unaided({ experiment, time }, lam) {
  const equation = new Equation(experiment.start.theta);
  equation.advanceTo(time, experiment.base, lam);
  return equation.solution().mean;
}

// For each story: what has to be seen at its end, and what that shows.
const LESSONS = {
  defection: {
    isSeen: ({ mean }) => mean < 0.05,
    moral: () =>
      "Defectors have won: they spread inside groups faster than good groups were copied.",
  },
  selection: {
    isSeen: (run) => run.mean > 3 * unaided(run, 0),
    moral: (run) => `Group selection has rescued them so far: without it, the equation leaves
      ${percent(unaided(run, 0))}.`,
  },
  assortment: {
    isSeen: (run) => run.mean > 3 * unaided(run, run.experiment.lam),
    moral: (run) => `Assortment has rescued them so far: without it, at the same λ, the equation
      leaves ${percent(unaided(run, run.experiment.lam))}.`,
  },
  shadow: {
    isSeen: ({ mean, experiment }) => mean < experiment.game.optimum - 0.1,
    moral: (run) => `At half this λ it says ${percent(unaided(run, run.experiment.lam / 2))}. No λ
      holds groups at their best, ${percent(run.experiment.game.optimum)}: this is the shadow of
      selection within groups.`,
  },
};

// Whether a run that has paused followed the equation, and showed what its story promised.
export const cameTrue = (run) =>
  run.hasFollowed && (!run.story || LESSONS[run.story.lesson].isSeen(run));

function mechanismAtWork({ mechanism, strength, threshold, baseThreshold }) {
  if (!strength) return "";
  const what = `${AT_WORK[mechanism.name]} (${mechanism.symbol} = ${strength})`;
  if (threshold === null || !(threshold < baseThreshold)) return `${what}. `;
  return `${what}, which lowers the threshold from ${show(baseThreshold)}. `;
}

function selectionAtWork({ game, lam, state, threshold }) {
  if (state.problem) return state.problem;
  if (state.point && state.mean === 1) {
    return "A defector gains nothing among cooperators, so the equation ends in full cooperation.";
  }
  if (state.point && state.mean > 0) {
    return `Inside each group, cooperators hold their own at ${percent(state.mean)}. Group
      selection is too weak to move that mix.`;
  }
  if (state.point) {
    return `λ = ${show(lam)} is not above the threshold, ${show(threshold)}, that cooperation needs.
      Defectors spread inside groups, and group selection is too weak to make up for it.`;
  }
  if (game.optimum < 1 && lam >= 6 * threshold) {
    return `A group does best with ${percent(game.optimum)} cooperators, and such groups are copied
      most. But defectors spread inside every copy, and drag the population below that.`;
  }
  return `λ = ${show(lam)} is above the threshold, ${show(threshold)}, that cooperation needs.
    Defectors spread inside groups, but group selection copies the groups that earn more.`;
}

// How the population differs from the equation just now, if it does.
function luckAtWork({ experiment: { state, start }, population, mean, expected }) {
  const perfect = population.counts().at(-1) / start.groups;
  if (mean > expected.mean + TOLERANCE) {
    if (perfect < 0.02) return "By luck, good groups have done better than the equation expects.";
    return `By luck, some groups have no defector left, so nothing can spoil their copies. The
      equation's groups are infinite, and never have such luck.`;
  }
  const hasCollapsed = state.pdf && mean < expected.mean / 3;
  if (mean < expected.mean - TOLERANCE || hasCollapsed) {
    if (!state.pdf) return "By luck, cooperators have done worse than the equation expects.";
    return `A finite population has only so many nearly pure groups, and these have slid or been
      replaced. The equation never runs out of them.`;
  }
  return "";
}

function takeover({ time, mean, expected, experiment }) {
  const [winners, losers] = mean ? ["Cooperators", "defectors"] : ["Defectors", "cooperators"];
  const seen = `${winners} have taken over by t = ${show(time, 2)}, and nothing brings ${losers}
    back. The equation says ${percent(expected.mean)} cooperators`;
  if (experiment.state.mean === mean) return `${seen}, and is heading the same way.`;
  return `${seen}. A finite population follows it only for a while; then luck decides.`;
}

function verdict(run) {
  const { time, mean, expected, experiment, story } = run;
  const isOff = run.hasFollowed && Math.abs(mean - expected.mean) > NOTICEABLE;
  const seen = `At t = ${show(time)}, cooperators are ${percent(mean)} of the population; the
    equation says ${percent(expected.mean)}${isOff ? " (the gap is luck)" : ""}.`;
  const luck = luckAtWork(run);
  if (run.isSequel && luck) return `${seen} ${luck}`;
  if (!run.hasFollowed) {
    const opening = story ? "This run went otherwise. " : "";
    const gap = `On the way, luck put the two ${Math.round(100 * run.widestGap)} points apart.`;
    return `${opening}${seen} ${luck || gap}`;
  }
  if (run.isSequel) return `${seen} Luck has not parted them yet.`;
  if (story && cameTrue(run)) return `${seen} ${LESSONS[story.lesson].moral(run)}`;
  if (story) return `${seen} That is not yet what this story set out to show.`;
  if (experiment.state.problem) return seen;
  return `${seen} In the long run, the equation tends to ${percent(experiment.state.mean)}.`;
}

export function narrate(run) {
  if (run.isTakenOver) return takeover(run);
  if (run.isOver) return verdict(run);
  const luck = luckAtWork(run);
  if (luck) return luck;
  if (run.isSequel) {
    return `The equation has infinitely many groups of infinite size, and this population has not.
      Watch whether the two lines stay together.`;
  }
  return mechanismAtWork(run.experiment) + selectionAtWork(run.experiment);
}
