// Theorem 2.2 for a game, as in steady.py.
import { expit, logSlope, range, softplus } from "./numbers.js";
import { fan, normalise, sample } from "./quadrature.js";

// Whether the theorem applies.
export const isCovered = (game) => game.gap("R", "P") > 0;

export function threshold(game, theta) {
  if (game.common >= 0) return 0;
  if (game.gap("R", "S") <= 0) return Infinity;
  const lift = Math.max(game.rare, 0);
  return (theta * (lift - game.common)) / (game.R - game.P - lift);
}

// Whether the best groups outgrow their leak by more than the rounding in the payoffs.
export function isAbove(game, lam, theta) {
  const least = threshold(game, theta);
  if (least === 0 || least === Infinity) return lam > least;
  const gain = game.R - game.P - Math.max(game.rare, 0);
  return game.snap(((lam - least) * gain) / (lam + theta)) > 0;
}

function positiveRoots(a, b, c) {
  const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - 4 * a * c)) / 2;
  return [q / a, c / q].filter((w) => w > 0 && w < Infinity);
}

// (2.14) and (2.16) in one form, over v, the logit of the way from the last stable point to 1.
function density(game, lam, theta, least) {
  const [lift, low] = [Math.max(game.rare, 0), game.points.at(-2)];
  const unit = lift - game.common;
  const kappa = ((lam - least) * (game.R - game.P - lift)) / unit;
  const c = Math.abs(game.rare) / unit;
  const logDensity = (v) => {
    const excess = softplus(Math.log(c) - v);
    const first = c ? (kappa / c) * excess : kappa * Math.exp(Math.min(-v, 600));
    return -first + (lam + 1) * (softplus(-v) - excess) - theta * (v + excess);
  };
  const position = (v) => low + (1 - low) * expit(v);
  const logHeight = (v) => logDensity(v) - logSlope(v) - Math.log(1 - low);
  const peak = Math.log(positiveRoots(-theta, kappa - (lam + 1) * (1 - c) - theta, kappa)[0]);
  const edges = [peak, ...fan(peak, 2e-4, 115), ...range(81, (i) => i - 40)];
  const { logMass, average, particles } = normalise(
    sample(edges, (v) => [logDensity(v), position(v)]),
  );
  const powers = [kappa / c, theta].map((power) => (Math.abs(power - 1) < 1e-12 ? 1 : power));
  const flat = positiveRoots(1 - theta, kappa - (lam + 2) * (1 - c) - theta, kappa - c).map(
    Math.log,
  );
  const highest = [-800, 800, ...flat].reduce((a, b) =>
    logHeight(b) > logHeight(a) + 1e-10 ? b : a,
  );
  const diverging = powers[0] <= powers[1] + 1e-12 ? low : 1; // the lower one in a tie
  return {
    low,
    particles,
    poles: [low, 1].filter((_, end) => powers[end] < 1),
    mean: average((x) => x),
    mode: Math.min(...powers) < 1 ? diverging : position(highest),
    meanPayoff: game.snap(game.R + (theta * game.common) / lam),
    pdf: (x) =>
      x <= low || x >= 1 ? 0 : Math.exp(logHeight(Math.log((x - low) / (1 - x))) - logMass),
  };
}

// Where a bistable flow ends at λ = 0, if this share of the groups is above its unstable point.
export const split = (game, share) => ({
  parts: [
    [0, 1 - share],
    [1, share],
  ],
  mean: share,
  meanPayoff: game.snap(game.P + share * (game.R - game.P)),
});

// The long-time state: a `point`, a density with a `pdf` or, from the start θ(1 − x)^(θ − 1), two
// `parts`. Otherwise, an object whose `problem` says why there is none.
export function steadyState(game, lam, theta) {
  const pointMass = (x) => {
    const meanPayoff = game.snap(game.payoff(x));
    return { point: true, low: x, mean: x, mode: x, meanPayoff };
  };
  if (lam > 0) {
    if (!isCovered(game)) {
      return {
        problem: "The paper's theorem needs R > P: full cooperation must beat full defection.",
      };
    }
    const least = threshold(game, theta);
    if (isAbove(game, lam, theta)) return least ? density(game, lam, theta, least) : pointMass(1);
  }
  if (game.flow === "bistability") return split(game, (1 - game.points[1]) ** theta);
  if (game.flow === "neutral") {
    return { problem: "Nothing selects at either level, so every group stays as it began." };
  }
  return pointMass(game.equilibria.find(({ stable }) => stable).x);
}
