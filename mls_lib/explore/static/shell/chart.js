// A small SVG chart: labelled axes, lines, dots, arrowheads and text.
import { escaped, show } from "./text.js";

const WIDTH = 340;
const [LEFT, RIGHT, TOP] = [50, 328, 24];
const UNDER_AXIS = 44;

export const X_LABEL = "Fraction of cooperators, x";

function ticks(low, high, most = 6) {
  const power = 10 ** Math.floor(Math.log10((high - low) / (most - 1)));
  const step = power * [1, 2, 5, 10].find((factor) => (high - low) / (power * factor) <= most);
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, i) => (first + i) * step);
}

const label = (x, y, text, more = "") => `<text x="${x}" y="${y}" ${more}>${escaped(text)}</text>`;

// A `style` is a list of the classes in explorer.css, such as "main dashed".
export function chart({ name, xLabel, yLabel, xRange = [0, 1], yRange, height = 260 }) {
  const bottom = height - UNDER_AXIS;
  const [left, right] = xRange;
  const [low, high] = yRange;
  const px = (x) => (LEFT + 8 + ((x - left) / (right - left)) * (RIGHT - LEFT - 12)).toFixed(2);
  const py = (y) => (bottom - ((y - low) / (high - low)) * (bottom - TOP)).toFixed(2);
  const inside = (y) => py(Math.max(low, Math.min(y, high)));
  const parts = [
    `<path class="axis" d="M${LEFT},${TOP}V${bottom}H${RIGHT}"/>`,
    ...ticks(left, right).map((x) => label(px(x), bottom + 16, show(x, 10))),
    ...ticks(low, high, height < 200 ? 3 : 6).map((y) =>
      label(LEFT - 5, Number(py(y)) + 4, show(y, 10), 'class="end"'),
    ),
    label((LEFT + RIGHT) / 2, height - 8, xLabel),
    label(-(TOP + bottom) / 2, 12, yLabel, 'transform="rotate(-90)"'),
  ];
  const plot = {
    // A null among the points breaks the line.
    outline(points) {
      const step = (point, i) =>
        point ? `${points[i - 1] ? "L" : "M"}${px(point[0])},${inside(point[1])}` : "";
      return points.map(step).join("");
    },
    boxOutline: (x0, y0, x1, y1) => `M${px(x0)},${inside(y0)}H${px(x1)}V${inside(y1)}H${px(x0)}Z`,
    line(points, style) {
      parts.push(`<path class="${style}" d="${plot.outline(points)}"/>`);
    },
    segment(x0, y0, x1, y1, style) {
      const from = [x0, y0];
      const to = [x1, y1];
      plot.line([from, to], style);
    },
    box(x0, y0, x1, y1, style) {
      parts.push(`<path class="area ${style}" d="${plot.boxOutline(x0, y0, x1, y1)}"/>`);
    },
    dot(x, y, style) {
      const radius = style.includes("small") ? 1.5 : 4.5;
      parts.push(`<circle class="${style}" cx="${px(x)}" cy="${py(y)}" r="${radius}"/>`);
    },
    // An arrowhead at (x, y), turned clockwise from pointing up.
    head(x, y, angle, style) {
      const place = `translate(${px(x)} ${py(y)}) rotate(${angle})`;
      parts.push(`<path class="head ${style}" d="M0,-6L5,4H-5Z" transform="${place}"/>`);
    },
    // An upright arrow, which stands for a point mass.
    stem(x, text, style) {
      plot.segment(x, 0, x, 0.93 * high, `${style} stem`);
      plot.head(x, 0.93 * high, 0, style);
      if (x > 0.5) plot.text(x - 0.03, 0.8 * high, text, "end");
      else plot.text(x + 0.03, 0.8 * high, text, "start");
    },
    text(x, y, text, style = "") {
      parts.push(label(px(x), py(y), text, `class="${style}"`));
    },
    // A legend above the plot, from a mapping of each entry's text to its style.
    key(entries) {
      const spans = Object.entries(entries).map(
        ([text, style]) => `<tspan class="${style}" dx="9">${escaped(text)}</tspan>`,
      );
      parts.push(`<text x="${(LEFT + RIGHT) / 2 - 9}" y="13">${spans.join("")}</text>`);
    },
    svg: (summary) =>
      `<svg data-panel="${name}" viewBox="0 0 ${WIDTH} ${height}" role="img"
        aria-label="${escaped(summary)}">${parts.join("")}</svg>`,
  };
  return plot;
}
