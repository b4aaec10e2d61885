// A population and the equation's solution, side by side, up to the time of the next pause.
import { Equation } from "../maths/equation.js";
import { Population } from "../maths/process.js";
import { split } from "../maths/steady.js";

// The gap in the share of cooperators at which a story has gone astray. At the stories' sizes, so
// wide a gap opens before the pause in only a few runs in a hundred.
export const TOLERANCE = 0.15;
const SEQUEL = 10; // going on lasts so many times as long as the story

export class Run {
  widestGap = 0; // since the last change of the settings
  isSequel = false; // whether the reader has gone on after the story
  isAltered = false; // whether the settings have changed since the start

  constructor(experiment) {
    this.experiment = experiment;
    this.population = new Population(experiment.start, experiment.rates);
    this.equation = new Equation(experiment.start.theta);
    this.limit = experiment.state; // where the equation is heading
    this.end = experiment.duration;
    this.#look();
  }

  #look() {
    this.mean = this.population.average((x) => x);
    this.expected = this.equation.solution();
    this.widestGap = Math.max(this.widestGap, Math.abs(this.mean - this.expected.mean));
  }

  get time() {
    return this.population.time;
  }

  get isTakenOver() {
    return this.mean === 0 || this.mean === 1;
  }

  get isOver() {
    return this.time >= this.end || this.isTakenOver;
  }

  get hasFollowed() {
    return this.widestGap <= TOLERANCE;
  }

  // The story that it tells, if its settings have been that story's all along, until that is told.
  get story() {
    return this.isAltered || this.isSequel ? undefined : this.experiment.story;
  }

  // onCopy is as for Population.
  advance(span, onCopy) {
    const time = Math.min(this.time + span, this.end);
    this.population.advanceTo(time, onCopy);
    this.equation.advanceTo(time, this.experiment.game, this.experiment.lam);
    this.#look();
  }

  // Another λ or mechanism acts on the living population, and on the equation's solution.
  alter(experiment) {
    this.experiment = experiment;
    this.population.setRates(experiment.rates);
    // The shares of a split depend on where the groups are now, and no longer on the start.
    const { game, state } = experiment;
    this.limit = state.parts ? split(game, this.equation.shareAbove(game.points[1])) : state;
    this.end = this.time + experiment.duration;
    this.isAltered = true;
    this.isSequel = false;
    this.widestGap = 0;
    this.#look();
  }

  goOn() {
    this.end = this.time + SEQUEL * this.experiment.duration;
    this.isSequel = true;
  }
}
