// What is at work while a population runs, and what was seen when it pauses. One run cannot tell
// luck from a lasting effect of finite groups, so no sentence calls a gap luck.
import { Equation } from "../maths/equation.js";
import { spread } from "../maths/numbers.js";
import { isCovered, threshold } from "../maths/steady.js";
import { explain, thresholdFact } from "../regime.js";
import { percent } from "../rounding.js";
import { show } from "../shell/text.js";
import { TOLERANCE } from "./run.js";

const NOTICEABLE = 0.03; // a gap in the share of cooperators that shows between the two lines
const NEARLY_PURE = 0.95; // the least share of cooperators in a group that is called so

const AT_WORK = {
  assortment: "Assortment pairs like with like",
  other_regarding: "Regard for others counts a partner's payoff",
  indirect_reciprocity: "Indirect reciprocity exposes defectors",
  direct_reciprocity: "Direct reciprocity allows retaliation",
};

// The equation's share of cooperators at the end of a run, had there been no mechanism.
function unaided({ experiment, time }, lam) {
  const equation = new Equation(experiment.start.theta);
  equation.advanceTo(time, experiment.base, lam);
  return equation.solution().mean;
}

// A rescue triples the share of cooperators or, where many would last unaided, adds plainly to it.
const isRescued = ({ mean }, without) => mean > Math.min(3 * without, without + TOLERANCE);

// For each story: what has to be seen at its end, and what that shows.
const LESSONS = {
  defection: {
    isSeen: ({ mean }) => mean < 0.05,
    moral: () =>
      "Defectors have won: they spread inside groups faster than good groups were copied.",
  },
  selection: {
    isSeen: (run) => isRescued(run, unaided(run, 0)),
    moral: (run) => `Group selection has rescued them so far: without it, the equation leaves
      ${percent(unaided(run, 0))}.`,
  },
  assortment: {
    isSeen: (run) => isRescued(run, unaided(run, run.experiment.lam)),
    moral: (run) => `Assortment has rescued them so far: without it, at the same λ, the equation
      leaves ${percent(unaided(run, run.experiment.lam))}.`,
  },
  shadow: {
    isSeen: ({ mean, experiment }) => mean < experiment.game.optimum - 0.1,
    moral: (run) => `A group does best with ${percent(run.experiment.game.optimum)} cooperators,
      but defectors spread inside it, and no λ can hold it there. This shortfall is the shadow.`,
  },
};

// Whether a run that has paused followed the equation, and showed what its story promised.
export const cameTrue = (run) =>
  run.hasFollowed && (!run.story || LESSONS[run.story.lesson].isSeen(run));

// Two thresholds can be compared only if they are for the same thing: the same flow within groups.
function mechanismAtWork({ mechanism, strength, base, game, start }) {
  if (!strength) return "";
  const what = `${AT_WORK[mechanism.name]} (${mechanism.symbol} = ${show(strength)})`;
  if (game.flow !== base.flow || !isCovered(base)) return `${what}. `;
  const [before, after] = [base, game].map((each) => threshold(each, start.theta));
  if (after > before || show(after) === show(before)) return `${what}. `;
  return `${what}, lowering the threshold from ${show(before)}. `;
}

// Why the population is far from the equation just now, if it is and the groups show a reason.
function reasonForGap({ experiment: { game, lam, start }, limit, population, mean, expected }) {
  const counts = population.counts();
  // Losing the last defector matters only where it would have gained, and pays only in copies.
  const perfectGroupsSpread = game.common < 0 && lam > 0 && counts.at(-1) >= 0.02 * start.groups;
  if (mean > expected.mean + TOLERANCE && perfectGroupsSpread) {
    return `Some groups have no defector left, so nothing spoils their copies. The equation has
      no such groups.`;
  }
  const isFarBehind = mean < expected.mean - TOLERANCE || mean < expected.mean / 3;
  const hasBestGroups = counts.some((count, k) => count && k >= NEARLY_PURE * start.size);
  if (limit.pdf && isFarBehind && !hasBestGroups) {
    return `A finite population has only so many nearly pure groups, and these are gone. The
      equation never runs out.`;
  }
  return "";
}

const gapOf = ({ mean, expected }) => Math.abs(mean - expected.mean);

function parting(run) {
  const side = run.mean > run.expected.mean ? "ahead of" : "behind";
  return `The two have parted: cooperators are ${side} the equation. A new seed will show
    whether that is chance.`;
}

function takeover({ time, mean, expected, limit }) {
  const [winners, losers] = mean ? ["Cooperators", "defectors"] : ["Defectors", "cooperators"];
  const seen = `${winners} have taken over by t = ${show(time, 2)}, and nothing brings ${losers}
    back. The equation says ${percent(expected.mean)} cooperators`;
  if (limit.problem) return `${seen}.`;
  if (limit.mean === mean) return `${seen}, and is heading the same way.`;
  return `${seen}. A finite population follows it only for a while.`;
}

// How the two lines stand, if they are apart or have been.
function comparison(run) {
  const reason = reasonForGap(run);
  if (reason) return reason;
  if (gapOf(run) > NOTICEABLE) return parting(run);
  if (run.widestGap <= NOTICEABLE) return "";
  return `On the way, the two were up to ${Math.round(100 * run.widestGap)} points apart.`;
}

// A story is judged by how it ends, however far it strayed from the equation on the way.
function verdict(run) {
  const { time, mean, expected, limit, story } = run;
  const seen = `At t = ${show(time)}, cooperators are ${percent(mean)} of the population; the
    equation says ${percent(expected.mean)}.`;
  if (story) {
    const lesson = LESSONS[story.lesson];
    if (lesson.isSeen(run)) return `${seen} ${lesson.moral(run)}`;
    const wentOtherwise = reasonForGap(run) || !run.hasFollowed;
    if (wentOtherwise) return `This run went otherwise. ${seen} ${comparison(run)}`;
    return `${seen} That is not yet what this story set out to show.`;
  }
  const compared = comparison(run);
  if (run.isSequel) return `${seen} ${compared || "The two have not parted yet."}`;
  const heading = limit.problem ? "" : ` It tends to ${percent(limit.mean)} in the long run.`;
  return `${seen}${heading} ${compared}`.trim();
}

export function narrate(run) {
  if (run.isTakenOver) return takeover(run);
  if (run.isOver) return verdict(run);
  // Until the first pause, a small gap does not interrupt the account of what is at work.
  const isApart = gapOf(run) > (run.isSequel ? NOTICEABLE : TOLERANCE);
  if (isApart || reasonForGap(run)) return comparison(run);
  if (run.isSequel) {
    return `The equation has infinitely many groups of infinite size, and this population has not.
      Watch the two lines.`;
  }
  const { game, lam, start } = run.experiment;
  return mechanismAtWork(run.experiment) + explain(game, run.limit, lam, start.theta);
}

// With decimals that stay put as the number runs: two, or more for a number on a small scale.
function steady(value, scale) {
  const decimals = scale > 0 ? Math.min(Math.max(2, 2 - Math.floor(Math.log10(scale))), 15) : 2;
  return Number(value.toFixed(decimals)).toFixed(decimals).replace("-", "−");
}

export const clockTime = ({ time, experiment }) => steady(time, experiment.duration);

export function facts(run) {
  const { experiment, limit, population, mean, expected } = run;
  const { game, start } = experiment;
  const payoff = (value) => steady(value, spread([game.R, game.S, game.T, game.P]));
  return [
    ["time", clockTime(run)],
    ["cooperators", percent(mean)],
    ["in the equation", percent(expected.mean)],
    ["mean payoff", payoff(population.average(game.payoff))],
    ["best payoff", payoff(game.payoff(game.optimum))],
    ...(limit.problem ? [] : [["equation's final payoff", payoff(limit.meanPayoff)]]),
    thresholdFact(game, start.theta),
    ["seed", start.seed],
  ];
}
