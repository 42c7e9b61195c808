// A chart beside the picture, which is changed in place.

import { themeOf } from "./dom.js";

/**
 * A click on a point that has a node's name as its `customdata` selects that node.
 * @param {Plotly} Plotly @param {any} plot @param {{ figure: string, config: object }} chart
 * @param {Frame | null} frame The one in the picture, if it has one yet @param {(names: string[]) => void} select
 */
export function drawChart(Plotly, plot, { figure, config }, frame, select) {
  const { data, layout } = JSON.parse(figure);
  const { ink, paper } = themeOf(plot);
  if (layout.shapes && !layout.shapes[0].label) markTheta(data, layout, frame?.value ?? layout.shapes[0].x0);
  if (data[0]?.uid === "follows" && frame?.heights?.length === data[0].y.length) {
    const [points, rings] = data;
    points.y = frame?.heights;
    rings.y = rings.meta.map((/** @type {number} */ node) => points.y[node]);
  }
  const yaxis = { gridcolor: "rgba(128,128,128,0.2)", zeroline: false, title: { standoff: 8 } };
  const colours = { font: { color: ink }, paper_bgcolor: paper, plot_bgcolor: paper };
  const template = { layout: { ...colours, xaxis: { ...yaxis, showgrid: false }, yaxis } };
  const placed = { ...layout, template, width: plot.clientWidth, uirevision: true };
  const isNew = !plot.on;
  if (!isNew) Plotly.Fx.unhover(plot); // A box that a finger left would keep the old numbers.
  Plotly.react(plot, data, placed, { ...config, typesetMath: false });
  if (isNew && data[0]?.customdata)
    plot.on("plotly_click", (/** @type {any} */ { points }) => select([points[0].customdata]));
}

/** In a chart over θ, move the first line, the first note and the trace "current". @param {any[]} data @param {any} layout @param {number} theta */
function markTheta(data, layout, theta) {
  Object.assign(layout.shapes[0], { x0: theta, x1: theta });
  layout.annotations[0].x = layout.xaxis.type === "log" ? Math.log10(theta) : theta;
  const marker = data.find((trace) => trace.uid === "current");
  const place = marker ? data[0].x.indexOf(theta) : -1;
  if (marker) Object.assign(marker, place < 0 ? { x: [], y: [] } : { x: [theta], y: [data[0].y[place]] });
}
