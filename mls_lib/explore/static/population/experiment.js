// From an explorer's settings to the process that it runs, and the theory beside it.
import { makeGame } from "../maths/game.js";
import { gameInPython, MECHANISMS } from "../maths/mechanisms.js";
import { range, spread } from "../maths/numbers.js";
import { birthRates } from "../maths/process.js";
import { steadyState } from "../maths/steady.js";

const MOST_WITHIN = 4; // wI times the spread of payoffs, for a game with hardly any advantage
const BETWEEN = 12; // wG times the spread of G: most copies are then earned, not lucky
const STORY_SECONDS = 12; // from the start to the pause, at the usual speed

const greatestAdvantage = ({ rare, common }) => Math.max(Math.abs(rare), Math.abs(common));

// A weight w near `wanted`, of so many figures, that keeps every 1 + w × payoff at or above zero.
function weight(wanted, payoffs, figures) {
  const lowest = Math.min(...payoffs);
  const allowed = Math.min(wanted, lowest < 0 ? -1 / lowest : Infinity);
  if (allowed === Infinity) return 1;
  const unit = 10 ** (Math.floor(Math.log10(allowed)) + 1 - figures);
  return Number((unit * Math.floor(allowed / unit + 1e-13)).toPrecision(figures));
}

// The weights of selection, scaled to the game after the mechanism, and the rate of group events
// that gives the λ on the slider, Λ = λ wI/wG. process.py gives the reason for `selection`.
function weights(game, { lam, size, selection }) {
  const payoffs = [game.R, game.S, game.T, game.P];
  const groupPayoffs = range(size + 1, (k) => game.payoff(k / size));
  const wanted = Math.min(selection / greatestAdvantage(game), MOST_WITHIN / spread(payoffs));
  const wI = weight(wanted, payoffs, 2);
  const scale = Math.max(spread(groupPayoffs), 1e-6 * Math.max(...groupPayoffs.map(Math.abs)));
  const wG = weight(BETWEEN / scale, groupPayoffs, 1);
  return { wI, wG, groupRate: Number(((lam * wI) / wG).toPrecision(10)) };
}

// For how long a population follows the equation: min(ln n, (ln m)/θ)/(T − R), the estimate in
// "Finite populations". Only a steady density lives off the few best groups, and so depends on m.
// If full cooperation earns most, then their copies spread faster, and the parting comes sooner.
function timeTogether(base, game, state, { groups, size, theta }) {
  const reach = Math.min(Math.log(size), state.pdf ? Math.log(groups) / theta : Infinity);
  const sooner = state.pdf && game.optimum === 1 ? 1 : 0;
  const rate = Math.max(greatestAdvantage(game), greatestAdvantage(base) / 4);
  return (
    Math.max(2, Math.floor(reach) - sooner) /
    (rate || spread([base.R, base.S, base.T, base.P]) || 1)
  );
}

// At half the threshold, cooperators dwindle at the slower of two rates: P − S in groups that have
// nearly lost them, and θ(T − R)/2 as the best groups leak. This is the time for a fall by e^6.
const timeToDwindle = ({ rare, common }, theta) => 6 / Math.min(-rare, (-theta * common) / 2);

export function makeExperiment({ game: { R, S, T, P }, theta, stories }, settings) {
  const { lam, strength, groups, size, seed, speed } = settings;
  const base = makeGame(R, S, T, P);
  const mechanism = MECHANISMS[settings.mechanism];
  const game = mechanism.apply(base, strength, false);
  const state = steadyState(game, lam, theta);
  const start = { groups, size, theta, seed };
  const { wI, wG, groupRate } = weights(game, settings);
  const story = stories.find((each) =>
    Object.entries(each.settings).every(([name, value]) => settings[name] === value),
  );
  const together = timeTogether(base, game, state, start);
  const dwindled = timeToDwindle(base, theta);
  // Assortment's story has the λ of the defectors' story, and need last no longer.
  const ends = { defection: dwindled, assortment: Math.min(dwindled, together) };
  const duration = Number((ends[story?.lesson] ?? together).toPrecision(2));
  const times = range(5, (i) => Number(((i * duration) / 4).toPrecision(6)));
  const call = [
    gameInPython(base, mechanism, strength),
    `groups=${groups}, size=${size}`,
    `w_i=${wI}, w_g=${wG}, group_rate=${groupRate}`,
    `theta=${theta}, times=[${times.join(", ")}]`,
  ];
  return {
    base,
    mechanism,
    strength,
    game,
    lam,
    state,
    story,
    start,
    rates: birthRates(game, size, { wI, wG, groupRate }),
    duration,
    pace: (speed * duration) / STORY_SECONDS,
    python: `mls.simulate(${call.join(", ")})`,
  };
}
