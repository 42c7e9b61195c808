// Hosts the viewer in a file of its own. It only looks frames up; `tables.py` has computed them.

import { element, find } from "../browser/dom.js";
import { withLateBars } from "../browser/frames.js";
import { Viewer } from "../browser/viewer.js";

/**
 * @typedef {object} Tables
 * @property {Record<string, { paint: Paint, bars: string }>} frames BoP's, by the stop of θ and the rate
 * @property {Record<string, Paint>} answers The other methods', by name and rate
 * @property {Record<number, string[]>} between The last line of each node's hover text, by the stop of θ
 * @property {Record<string, string>} lateBars
 * @property {Sliders} sliders
 * @property {Scene} scene
 * @property {string} caption
 * @property {string} method
 */

/** @param {string} id */
function unpacked(id) {
  const bytes = Uint8Array.from(atob(find(document, `#${id}`).textContent), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
}

const plotly = unpacked("plotly").then((code) => {
  document.head.append(element("script", "", code));
  return Reflect.get(window, "Plotly");
});
/** @type {Tables} */
const tables = JSON.parse(await unpacked("tables"));
const { scene, caption, lateBars } = tables;
const [finder, panel] = [find(document, "select"), find(document, "#node")];
let { method, sliders } = tables;
/** @type {number[]} */
let selected = [];

/** @param {string} name @param {Spot} spot @returns {Frame | null} */
function frameOf(name, { theta, rate }) {
  const stop = sliders.stops.findIndex(({ value }) => value === theta);
  const [own, answer] = [tables.frames[`${stop}|${rate ?? "None"}`], tables.answers[`${name}|${rate ?? "None"}`]];
  if (!own || (name !== "BoP" && !answer)) return null;
  const { size, sized_by, title, path_length } = own.paint;
  const hover = answer?.hover.map((text, node) => `${text}<br>${tables.between[stop][node]}`);
  const paint = answer ? { ...answer, size, sized_by, path_length, hover, title: answer.title + title } : own.paint;
  const holder = Object.assign(element("div", ""), { innerHTML: withLateBars(own.bars, lateBars) });
  for (const bar of holder.querySelectorAll("[data-method]"))
    bar.ariaPressed = String(bar.getAttribute("data-method") === name);
  const bars = holder.innerHTML;
  return { theta, rate, paint, bars, lines: [], aside: "", pinned: null };
}

export const viewer = new Viewer({
  plotly,
  fetch: async (_, name, spot) => frameOf(name, spot),
  report({ settings = {}, selected: names }) {
    const spot = { theta: Number(settings.theta ?? sliders.theta), rate: Number(settings.rate) || sliders.rate };
    if (frameOf(settings.by ?? method, spot)) [method, sliders] = [settings.by ?? method, { ...sliders, ...spot }];
    if (names) selected = names.map((name) => scene.names.indexOf(name));
    show();
  },
  shown({ frame }) {
    viewer.write(panel, frame?.paint.hover[selected[0]] ?? ""); // Its names were escaped for the hover box.
  },
});

function show() {
  const frame = /** @type {Frame} */ (frameOf(method, sliders));
  const look = {
    name: "graph",
    key: "",
    place: "",
    reach: 0,
    reserve: caption ? 152 : 127,
    tools: ["select", "panel", "play"],
  };
  finder.value = selected[0] ?? "";
  viewer.setSliders(sliders, true);
  viewer.setView({ ...look, id: method, scene, caption, frame, selected });
}

const byName = new Intl.Collator("en", { numeric: true });
const options = scene.names.map((name, node) => new Option(name, String(node)));
finder.append(new Option("Find a node", ""), ...options.sort((a, b) => byName.compare(a.text, b.text)));
finder.onchange = () => {
  selected = finder.value ? [Number(finder.value)] : [];
  show();
};
for (const part of /** @type {const} */ (["picture", "sliders", "bars"]))
  find(document, `#${part}`).replaceChildren(viewer.parts[part]);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => viewer.picture.measure());
// The picture gives up as much height as the notes take.
const notes = find(document, ".bop-prose");
new ResizeObserver(() => document.body.style.setProperty("--bop-above", `${notes.offsetHeight}px`)).observe(notes);
show();
viewer.picture.measure();
