// The view of process.py: the population runs, and the reader changes its world meanwhile.
import { MECHANISMS } from "../maths/mechanisms.js";
import { percent } from "../rounding.js";
import { explorer } from "../shell/explorer.js";
import { isPhone } from "../shell/stage.js";
import { followMechanism } from "../shell/traits.js";
import { makeClock } from "./clock.js";
import { makeExperiment } from "./experiment.js";
import { groupsView } from "./groups.js";
import { histogramView } from "./histogram.js";
import { clockTime, facts, narrate } from "./narration.js";
import { Run } from "./run.js";
import { traceView } from "./trace.js";

const MOST_CANDIDATES = 150_000; // in a frame: a costly population slows down, and drops no frames
const SEQUEL_SPEED = 3; // the two part more slowly than a story is told
const SKIPPING_FRAMES = 40; // at least: each gives the trace a point
const FULL_HEIGHT = 250; // of a chart that has the stage to itself
const LONGEST_GAME = 0.95;
const WORDS_SECONDS = 0.25; // between updates of the text, so that it can be read

const LAYOUT = `<div class="mls-groups" data-title="Groups">
    <p class="mls-legend">
      <span class="cooperators">cooperator</span> <span class="defectors">defector</span>
      <span class="copies">a copy replaces a group</span>
    </p>
    <div class="mls-dish"><canvas role="img"></canvas></div>
    <p class="mls-legend mls-count"></p>
  </div>
  <div class="mls-histogram" data-title="Histogram"></div>
  <div class="mls-trace" data-title="Over time"></div>`;

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

// The equation's limit answers a slider at once, where the population takes its time.
function headline(run) {
  const { limit, mean, expected } = run;
  return [
    ["time", clockTime(run)],
    ["cooperators", percent(mean)],
    ["equation", percent(expected.mean)],
    ["its limit", limit.problem ? "–" : percent(limit.mean)],
  ];
}

function mount(page) {
  page.panels.classList.add("mls-population");
  page.showPanels(LAYOUT);
  const part = (selector) => page.panels.querySelector(selector);
  const canvas = part("canvas");
  const groups = groupsView(canvas);
  const height = isPhone() ? FULL_HEIGHT : undefined;
  const drawHistogram = histogramView(part(".mls-histogram"), height);
  const drawTrace = traceView(part(".mls-trace"), height);
  const storyBar = element("div", { className: "mls-stories" });
  const narration = element("p", { className: "mls-narration" });
  narration.setAttribute("role", "status");
  const offer = page.addButton("Go on, and compare the two", () => {
    carryOn();
    clock.play();
    clock.button.focus({ preventScroll: true }); // this button is about to go
  });
  const telling = element("div", { className: "mls-telling" });
  telling.append(narration, offer);
  page.panels.parentElement.before(storyBar, telling);

  let settings;
  let run;
  let sinceWords = 0;
  let isSkipping = false; // to a story's end, for a reader who has asked for no motion

  function drawWords() {
    const text = narrate(run);
    if (narration.textContent !== text) narration.textContent = text;
    offer.hidden = !run.isOver || run.isTakenOver;
    page.showFacts(facts(run), headline(run));
    sinceWords = 0;
  }

  // Without `seconds`, it draws the population just as it is.
  function draw(seconds = Infinity) {
    groups.draw(run.population, seconds);
    drawHistogram(run);
    drawTrace(run);
    sinceWords += seconds;
    if (sinceWords >= WORDS_SECONDS) drawWords();
  }

  function fit() {
    const shown = groups.fit(run.population);
    const total = settings.groups;
    const some = shown < total ? `${shown} of the ${total.toLocaleString("en")}` : `all ${total}`;
    const text = `Showing ${some} groups of ${settings.size}`;
    part(".mls-count").textContent = text;
    canvas.setAttribute("aria-label", `${text}, each a disc of cooperators and defectors`);
    draw();
  }

  // Only the line of the trace grows meanwhile, and the groups are drawn once, at the end.
  function skip() {
    const span = run.experiment.duration / SKIPPING_FRAMES;
    run.advance(Math.min(span, MOST_CANDIDATES / run.population.cost));
    drawTrace(run);
    isSkipping = !run.isOver;
    return isSkipping;
  }

  function step(seconds) {
    if (isSkipping) return skip();
    const pace = run.experiment.pace * (run.isSequel ? SEQUEL_SPEED : 1);
    run.advance(Math.min(seconds * pace, MOST_CANDIDATES / run.population.cost), groups.noteCopy);
    draw(seconds);
    return !run.isOver;
  }

  function carryOn() {
    isSkipping = false;
    if (run.isTakenOver) restart();
    else if (run.isOver) run.goOn();
    draw();
  }
  const clock = makeClock(page, page.panels, { step, onPlay: carryOn, onRest: () => draw() });

  // A new λ or mechanism acts on a living population. New sizes or a new seed need a new one, and
  // so does any change once the story is told.
  function follow(next, afresh = false) {
    if (MECHANISMS[next.mechanism].symbol === "δ" && next.strength >= 1) {
      page.showNotices([`δ was lowered to ${LONGEST_GAME}: at 1, the rounds never end.`]);
      return restart({ strength: LONGEST_GAME });
    }
    if (same(next, settings) && !afresh) return;
    if (isSkipping) clock.pause();
    isSkipping = false;
    settings = next;
    const experiment = makeExperiment(page.setup, settings);
    const isSameStart = !afresh && same(experiment.start, run?.experiment.start);
    const wasOver = run?.isOver;
    if (isSameStart && same(experiment.rates, run.experiment.rates)) {
      run.experiment = experiment; // only the speed, or the name of a mechanism that is not at work
      draw();
    } else if (isSameStart && !wasOver && run.time > 0) {
      run.alter(experiment);
      draw(0);
      drawWords();
    } else {
      run = new Run(experiment);
      fit();
      if (wasOver) clock.invite();
    }
    page.showPython(
      experiment.python + (run.isAltered ? "  # with these settings from t = 0" : ""),
    );
    page.setup.stories.forEach((story, i) => {
      storyBar.children[i].setAttribute("aria-pressed", story === run.story);
    });
  }

  function restart(values = {}) {
    page.assign(values);
    follow(page.read(), true);
  }

  for (const story of page.setup.stories) {
    const tell = () => {
      restart(story.settings);
      isSkipping = !clock.invite();
      if (isSkipping) narration.textContent = "Skipping to the end of the story…";
      clock.play();
    };
    storyBar.append(page.addButton(story.title, tell));
  }
  const nextSeed = () => (settings.seed + 1) % (page.setup.controls.seed.high + 1);
  page.addButton("Restart", () => restart());
  page.addButton("New seed", () => restart({ seed: nextSeed() }));
  if (page.setup.isFolded) page.fold("Mechanisms, numbers and code");
  page.onReset(restart);
  page.linkCaveat = () =>
    run.isAltered
      ? "The link starts again, with these settings from t = 0, so its run will differ from this one."
      : "The link starts this run again from t = 0.";

  const resizing = new ResizeObserver(fit);
  resizing.observe(canvas);
  page.onClose(() => resizing.disconnect());
  return follow;
}

export default {
  initialize: ({ model }) => followMechanism(model),
  render: explorer(mount),
};
