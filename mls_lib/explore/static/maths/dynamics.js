// The PDE in time, by characteristics, as in dynamics.py.
import { expit, logSlope, range, softplus } from "./numbers.js";
import { fan, gauss, normalise, sample } from "./quadrature.js";

const [DEPTH, CELLS] = [40, 1280];
const STEP = DEPTH / CELLS;

// Cubic interpolation through values and slopes, continued as a straight line at each end.
function hermite(xs, ys, slopes, x) {
  let [low, high] = [0, xs.length - 1];
  if (x <= xs[low]) return ys[low] + slopes[low] * (x - xs[low]);
  if (x >= xs[high]) return ys[high] + slopes[high] * (x - xs[high]);
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (xs[middle] > x) high = middle;
    else low = middle;
  }
  const width = xs[high] - xs[low];
  const [u, rise] = [(x - xs[low]) / width, ys[high] - ys[low]];
  const bend = (1 - u) * (width * slopes[low] - rise) - u * (width * slopes[high] - rise);
  return ys[low] + u * rise + u * (1 - u) * bend;
}

// One stretch between equilibria; v is the logit of the way from its source to its sink.
function makeLeg(game, index) {
  const [sign, low, high] = [game.signs[index], game.points[index], game.points[index + 1]];
  const [source, sink] = sign < 0 ? [high, low] : [low, high];
  const position = (v) => source + (sink - source) * expit(v);
  const leg = { low, high, source, sink, position };
  if (!sign)
    return {
      ...leg,
      speed: () => 1,
      advance: (v) => v,
      earned: (v, _, t) => t * game.payoff(position(v)),
    };

  // x(1 − x)(β + αx) over the distances to both ends, with the common factors cancelled.
  const speed = (depth) => {
    const v = Math.max(-DEPTH, Math.min(DEPTH, depth));
    const [up, down] = [expit(sign * v), expit(-sign * v)];
    if (high - low === 1) return Math.abs(game.rare * down + game.common * up);
    const rest = low ? low + (1 - low) * up : 1 - high + high * down;
    return Math.abs(game.alpha) * (high - low) * rest;
  };
  const ends = [source, sink].map(game.payoff);
  const extraPayoff = (v) => {
    const [end, d] =
      v < 0 ? [source, (sink - source) * expit(v)] : [sink, (source - sink) * expit(-v)];
    return d * (game.S + game.T - 2 * game.P + game.alpha * (2 * end + d));
  };
  // Tables for each half, outwards from v = 0: the time taken and the payoff beyond the end's.
  const halves = [-1, 1].map((side) => {
    const depths = range(CELLS + 1, (i) => i * STEP);
    const at = (depth) => side * Math.max(depth, 1e-300);
    const speeds = depths.map((depth) => speed(at(depth)));
    const paces = speeds.map((value) => 1 / value);
    const gains = depths.map((depth, i) => extraPayoff(at(depth)) * paces[i]);
    const [times, extras] = [[0], [0]];
    for (let i = 0; i < CELLS; i++) {
      const middle = at((i + 0.5) * STEP);
      const pace = 1 / speed(middle);
      times.push(times[i] + (STEP * (paces[i] + 4 * pace + paces[i + 1])) / 6);
      extras.push(
        extras[i] + (STEP * (gains[i] + 4 * pace * extraPayoff(middle) + gains[i + 1])) / 6,
      );
    }
    return {
      time: [depths, times, paces],
      extra: [depths, extras, gains],
      depth: [times, depths, speeds],
    };
  });
  const lookUp = (table, value) => {
    const [xs, ys, slopes] = halves[Number(value >= 0)][table];
    return Math.sign(value) * hermite(xs, ys, slopes, Math.abs(value));
  };
  const earned = (start, end, t) => {
    if (end - start < 0.5) {
      let [total, time] = [0, 0];
      gauss(0, 1, (share, weight) => {
        const v = start + share * (end - start);
        total += (weight * game.payoff(position(v))) / speed(v);
        time += weight / speed(v);
      });
      return (t * total) / time;
    }
    const early = Math.min(t, Math.max(0, -lookUp("time", start)));
    return ends[0] * early + ends[1] * (t - early) + lookUp("extra", end) - lookUp("extra", start);
  };
  return { ...leg, speed, earned, advance: (v, t) => lookUp("depth", lookUp("time", v) + t) };
}

// The solution at time t, from θ(1 − x)^(θ − 1).
export function solve(game, lam, theta, t) {
  const legs = game.signs.map((_, index) => makeLeg(game, index));
  const logWeight = (leg, start, end) => {
    const towardsOne = leg.sink > leg.source ? start : -start;
    const logRest =
      leg.high === 1
        ? Math.log(1 - leg.low) - softplus(towardsOne)
        : Math.log(1 - leg.position(start));
    const logStart = (theta - 1) * logRest + Math.log(leg.high - leg.low) + logSlope(start);
    return logStart + lam * leg.earned(start, end, t);
  };
  const core = [...range(65, (i) => (i - 32) / 4), ...fan(0, 9, 18)];
  const { logMass, average, particles } = normalise(
    legs.flatMap((leg) =>
      sample([...core, ...core.map((v) => leg.advance(v, -t))], (start) => {
        const end = leg.advance(start, t);
        return [logWeight(leg, start, end), leg.position(end)];
      }),
    ),
  );
  const pdf = (x) => {
    const leg = legs.find(({ low, high }) => low < x && x < high);
    if (!leg) return x > 0 && x < 1 ? pdf(x + 1e-12) : 0;
    const end = Math.log((x - leg.source) / (leg.sink - x));
    const start = leg.advance(end, -t);
    const squeeze = leg.speed(start) / leg.speed(end) / (leg.high - leg.low);
    return squeeze * Math.exp(logWeight(leg, start, end) - logMass - logSlope(end));
  };
  return {
    low: 0,
    particles,
    pdf,
    poles: theta < 1 ? [1] : [], // the start's divergence lasts, and none appears in a finite time
    divide: game.flow === "bistability" ? game.points[1] : null,
    mean: average((x) => x),
    meanPayoff: game.snap(average(game.payoff)),
  };
}
