// A two-strategy game, as in game.py.

const RANKINGS = {
  PD: "TRPS",
  HD: "TRSP",
  SH: "RTPS",
  PDel: "RTSP",
  CG1: "RPST",
  CG2: "RPTS",
  AC1: "TSRP",
  AC2: "STRP",
};

// By the signs of the flow within groups, from x = 0 upwards, as in rates.py.
const FLOWS = {
  "-1": "defection",
  1: "cooperation",
  "1,-1": "coexistence",
  "-1,1": "bistability",
  0: "neutral",
};

export function makeGame(R, S, T, P) {
  const payoffs = { R, S, T, P };
  const rounding = 16 * Number.EPSILON * Math.max(...[R, S, T, P].map(Math.abs));
  const snap = (value) => (Math.abs(value) > rounding ? value : 0);
  const gap = (high, low) => snap(payoffs[high] - payoffs[low]);
  const [rare, common] = [gap("S", "P"), gap("R", "T")];
  const [alpha, gamma] = [R - T - (S - P), S - P + (T - P)];
  const mixed = Math.sign(rare) * Math.sign(common) < 0;
  const points = mixed ? [0, rare / (rare - common), 1] : [0, 1];
  const signs = (mixed ? [rare, common] : [rare + common]).map(Math.sign);
  const inner = snap(gamma) > 0 && snap(gamma + 2 * alpha) < 0;
  const ranked = (order) => [0, 1, 2].every((i) => gap(order[i], order[i + 1]) > 0);
  return {
    ...payoffs,
    snap,
    gap,
    rare,
    common,
    alpha,
    points,
    signs,
    flow: FLOWS[signs],
    kind: Object.keys(RANKINGS).find((kind) => ranked(RANKINGS[kind])) ?? null,
    optimum: inner ? gamma / (-2 * alpha) : Number(gap("R", "P") >= 0),
    equilibria: points.map((x, i) => ({
      x,
      stable: (signs[i - 1] ?? 1) > 0 && (signs[i] ?? -1) < 0,
    })),
    payoff: (x) => R * x * x + (S + T) * x * (1 - x) + P * (1 - x) ** 2,
  };
}
