// A chart over θ. Its first line, its first note and its trace "current" stand at the θ that the picture shows.

import { themeOf } from "./dom.js";

/** @param {Plotly} Plotly @param {HTMLElement} plot @param {{ figure: string, config: object }} chart @param {number} [shown] */
export function drawChart(Plotly, plot, { figure, config }, shown) {
  const { data, layout } = JSON.parse(figure);
  const { ink, paper, font } = themeOf(plot);
  const theta = shown ?? layout.shapes[0].x0;
  Object.assign(layout.shapes[0], { x0: theta, x1: theta });
  layout.annotations[0].x = Math.log10(theta);
  const marker = data.find((/** @type {any} */ trace) => trace.uid === "current");
  const place = marker ? data[0].x.indexOf(theta) : -1;
  if (marker) Object.assign(marker, place < 0 ? { x: [], y: [] } : { x: [theta], y: [data[0].y[place]] });
  const yaxis = { gridcolor: "rgba(128,128,128,0.2)", zeroline: false, title: { standoff: 8 } };
  const colours = { font: { color: ink, family: font }, paper_bgcolor: paper, plot_bgcolor: paper };
  const template = { layout: { ...colours, xaxis: { ...yaxis, showgrid: false }, yaxis } };
  const placed = { ...layout, template, width: plot.clientWidth, uirevision: true };
  Plotly.react(plot, data, placed, { ...config, typesetMath: false });
}
