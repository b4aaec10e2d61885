// The regions of Figure 6.1: what keeps cooperation alive at each strength and λ.
import { isAbove, threshold } from "../maths/steady.js";
import { sweep } from "../maths/sweep.js";
import { chart } from "../shell/chart.js";
import { sentence } from "../shell/text.js";

const isDilemma = (game) => game.flow === "defection";
const hasRegions = (base) => base.kind === "PD";

function region({ base, game, lam, theta }) {
  if (!hasRegions(base)) return "–";
  if (game.flow === "bistability") {
    return "IV: the mechanism alone is enough for groups that start well";
  }
  if (!isDilemma(game)) return "IV: the mechanism alone keeps cooperation alive";
  if (!isAbove(game, lam, theta)) return "III: defection wins";
  if (isAbove(base, lam, theta)) return "I: group selection would be enough alone";
  return "II: cooperation needs both";
}

function draw(scene) {
  const { base, family, mechanism, strength, lam, theta } = scene;
  if (!hasRegions(base)) return sentence("These regions are for a Prisoner's Dilemma.");
  const alone = threshold(base, theta);
  const top = Math.max(1.5 * alone, 1.1 * lam);
  const yLabel = "Strength of group selection, λ";
  const plot = chart({ name: "regions", xLabel: mechanism.label, yLabel, yRange: [0, top] });
  const edge = sweep(family)
    .filter((entry) => isDilemma(entry.game))
    .map((entry) => [entry.strength, threshold(entry.game, theta)]);
  const [end] = edge.at(-1);
  plot.box(0, alone, end, top, "main faint");
  plot.line([...edge, [end, alone]], "optimum area");
  plot.box(end, 0, 1, top, "accent faint");
  plot.line(edge, "optimum threshold");

  const [middle, least] = edge[edge.length >> 1];
  plot.text(middle, (alone + top) / 2, "I", "large");
  plot.text(1.4 * middle, (alone + least) / 2, "II", "large");
  plot.text(0.7 * middle, least / 2.5, "III", "large");
  plot.text((end + 1) / 2, top / 2, "IV", "large");
  plot.dot(strength, lam, "accent");
  return plot.svg(`Regions of synergy. The point is in region ${region(scene)}`);
}

export default {
  draw,
  facts: (scene) => [["region", region(scene)]],
  headline: (scene) => [["region", region(scene).split(":")[0]]],
};
