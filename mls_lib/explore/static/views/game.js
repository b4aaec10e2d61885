// The view of paper.py. It is made from panels, each with draw(scene) and perhaps mount(page),
// extend(scene), facts(scene) and headline(scene).
import { makeGame } from "../maths/game.js";
import { gameInPython, MECHANISMS } from "../maths/mechanisms.js";
import { steadyState } from "../maths/steady.js";
import { describe, thresholdFact } from "../regime.js";
import { explorer } from "../shell/explorer.js";
import { sentence, show } from "../shell/text.js";
import { assign, followMechanism, read } from "../shell/traits.js";

const PAYOFFS = ["R", "S", "T", "P"];

function makeScene(settings, panels) {
  const base = makeGame(settings.R, settings.S, settings.T, settings.P);
  const mechanism = MECHANISMS[settings.mechanism];
  const family = (strength) => mechanism.apply(base, strength, settings.discounted);
  const game = family(settings.strength);
  const state = steadyState(game, settings.lam, settings.theta);
  const scene = { ...settings, base, mechanism, family, game, state };
  return Object.assign(scene, ...panels.map((panel) => panel.extend?.(scene)));
}

// A time by which the groups have reached the ends of a bistable flow, whatever the payoffs' scale.
function lateTime({ rare, common }) {
  const slowest = Math.min(Math.abs(rare), Math.abs(common)) || 1;
  return Number((100 / slowest).toPrecision(1));
}

function python(scene, transformed) {
  const { base, mechanism, strength, discounted, lam, theta, t, path, state } = scene;
  const game = gameInPython(base, transformed && mechanism, strength, discounted);
  const call = `${game}, lam=${lam}, theta=${theta}`;
  if (path) return `mls.solve(${call}, times=[${t}])`;
  const dependsOnStart = lam === 0 && !state.point;
  if (!dependsOnStart) return `mls.steady_state(${call})`;
  return `mls.solve(${call}, times=[${lateTime(scene.game)}])`;
}

function facts(scene, panels) {
  const { game, state, path, theta } = scene;
  const isDetailed = panels.length > 1;
  const rows = panels.flatMap((panel) => panel.facts?.(scene) ?? []);
  if (isDetailed) {
    const cooperator = [game.R, game.S].map(game.snap);
    const defector = [game.T, game.P].map(game.snap);
    rows.push(["payoffs", [cooperator, defector]]);
    rows.push(["game", game.kind ?? "unnamed"], ["within groups", game.flow]);
  }
  if (!state.problem) rows.push(["long run", describe(state)]);
  rows.push(thresholdFact(game, theta, 4));
  const now = path ?? state;
  if (!now.problem) {
    rows.push(["mean x", show(now.mean, 4)], ["mean payoff", show(now.meanPayoff, 4)]);
  }
  if (isDetailed && !path && "mode" in state) rows.push(["mode", show(state.mode, 4)]);
  return rows;
}

// The few facts that stay in sight on a phone.
function headline(scene, panels) {
  const { game, theta } = scene;
  const now = scene.path ?? scene.state;
  return [
    ...panels.flatMap((panel) => panel.headline?.(scene) ?? []),
    thresholdFact(game, theta),
    ["mean x", now.problem ? "–" : show(now.mean)],
    ["mean payoff", now.problem ? "–" : show(now.meanPayoff)],
  ];
}

// Everything on show at these settings: the panels' markup, the facts and the line of Python.
export function picture(settings, panels, transformed) {
  if (MECHANISMS[settings.mechanism].symbol === "δ" && settings.strength >= 1) {
    const markup = sentence("δ must be below 1: otherwise the rounds never end.");
    return { markup, facts: [], headline: [], python: "" };
  }
  const scene = makeScene(settings, panels);
  return {
    markup: panels.map((panel) => panel.draw(scene)).join(""),
    facts: facts(scene, panels),
    headline: headline(scene, panels),
    python: python(scene, transformed),
  };
}

// The menu of games sets the four payoffs, and falls back to "custom" when one is moved.
function followPresets(model) {
  const { presets } = model.get("setup");
  let choosing = false;
  model.on("change:preset", () => {
    const chosen = presets[model.get("preset") - 1];
    if (!chosen) return;
    choosing = true;
    assign(model, Object.fromEntries(PAYOFFS.map((name, i) => [name, chosen[i]])));
    choosing = false;
  });
  const recognise = () => {
    if (choosing) return;
    const settings = read(model);
    const matches = (preset) => PAYOFFS.every((name, i) => settings[name] === preset[i]);
    assign(model, { preset: presets.findIndex(matches) + 1 });
  };
  for (const name of PAYOFFS) model.on(`change:${name}`, recognise);
}

export default (panels) => ({
  initialize({ model }) {
    followPresets(model);
    followMechanism(model);
  },
  render: explorer((page) => {
    for (const panel of panels) panel.mount?.(page);
    return (settings) => page.show(picture(settings, panels, page.setup.transformed));
  }),
});
