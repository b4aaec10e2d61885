// The fraction of cooperators over time, beside the equation's, its limit and the optimum.
import { chart } from "../shell/chart.js";

const POINTS = 300; // across the chart

function backdrop(end) {
  const plot = chart({
    name: "trace",
    xLabel: "Time, t",
    yLabel: "Cooperators",
    xRange: [0, end],
    yRange: [-0.05, 1],
    height: 155,
  });
  plot.line([], "optimum dashed best");
  plot.line([], "thin dotted limit");
  plot.line([], "equation");
  plot.line([], "main mean");
  plot.key({
    "— simulated": "main",
    "— equation": "",
    "··· its limit": "",
    "- - best": "optimum",
  });
  return plot;
}

export function traceView(holder) {
  let drawn = {};
  let samples = [];
  return (run) => {
    const { time, end, mean, expected, experiment } = run;
    if (run !== drawn.run) samples = [];
    if (run !== drawn.run || end !== drawn.end) {
      drawn = { run, end, plot: backdrop(end) };
      holder.innerHTML = drawn.plot.svg(
        "The fraction of cooperators over time, and the equation's",
      );
    }
    const levels = { limit: experiment.state.mean, best: experiment.game.optimum };
    const now = { time, mean, equation: expected.mean, ...levels };
    if (!samples.length || time - samples.at(-1).time >= end / POINTS) samples.push(now);
    const all = [...samples, now, { time: end, ...levels }];
    for (const name of ["mean", "equation", "limit", "best"]) {
      const points = all.map((each) => (each[name] === undefined ? null : [each.time, each[name]]));
      holder.querySelector(`path.${name}`).setAttribute("d", drawn.plot.outline(points));
    }
  };
}
