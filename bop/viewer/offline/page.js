// Hosts the viewer, and the lesson's strip if there are steps, in a file of its own.

import { drawChart } from "../browser/chart.js";
import { element, find } from "../browser/dom.js";
import { Lesson } from "../browser/lesson.js";
import { liven } from "../browser/prose.js";
import { Viewer } from "../browser/viewer.js";
import { frameOf, slidersOf, stopOf, unpack } from "./stored.js";

const TUNED = 0.5; // The position of a baseline's slider until it is moved, as in `dial.py`

/** @param {string} id */
function unpacked(id) {
  const bytes = Uint8Array.from(atob(find(document, `#${id}`).textContent), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
}

const plotly = unpacked("plotly").then((code) => {
  document.head.append(element("script", "", code));
  return Reflect.get(window, "Plotly");
});
/** @type {import("./stored.js").Course} */
const course = JSON.parse(await unpacked("tables"));
const [finder, panel, best, instead] = ["select", "#node", "#best", "#instead"].map((each) => find(document, each));

/** The view that is open, and what the visitor has made of it. Each method's slider keeps its own position. */
let opening = course.openings[0];
let { method, rate, selected } = opening;
/** @type {Record<string, number>} */
let positions = {};
let step = 0;

const table = () => course.tables[opening.table];
const dial = (name = method) => (name in table().sliders ? name : "BoP");
/** The reasons and walks that are stored for this spot, if any. @param {Spot} spot */
function detailsAt(spot) {
  const isAsOpened = method === opening.method && spot.rate === opening.rate && selected === opening.selected;
  return unpack(course, (isAsOpened && opening.details[stopOf(slidersOf(table(), method), spot.theta)]) || {});
}

/** @param {Spot} spot @returns {Frame | null} */
function frameAt(spot) {
  const [frame, { walk: _, ...details }] = [frameOf(course, table(), method, spot), detailsAt(spot)];
  return frame && { ...frame, ...details };
}

export const viewer = new Viewer({
  plotly,
  fetch: async (what, _, spot) => (what === "walk" ? detailsAt(spot).walk : frameAt(spot)),
  report({ settings = {}, selected: names }) {
    const [next, { name = "theta", stops }] = [settings.by ?? method, slidersOf(table(), method)];
    const theta = stops.find(({ exact }) => exact === settings[name])?.value ?? positions[dial(next)];
    const spot = { theta, rate: Number(settings.rate) || rate };
    if (frameOf(course, table(), next, spot)) [method, positions[dial(next)], rate] = [next, spot.theta, spot.rate];
    if (names) select(names.map((name) => course.parts[table().scene].names.indexOf(name)));
    show();
  },
  shown({ frame, view }) {
    const node = opening.hasEnds ? undefined : selected?.[0];
    const name = element("b", "bop-node", view?.scene.names[node ?? -1] ?? "").outerHTML;
    // The names in a hover text were escaped for its box.
    viewer.write(panel, node === undefined ? "" : frame?.aside ? name : (frame?.paint.hover[node] ?? ""));
  },
});

/** @param {number[]} nodes */
function select(nodes) {
  selected = String(nodes) === String(opening.selected) ? opening.selected : nodes;
}

/** @param {number} place Among the course's openings */
function open(place) {
  opening = course.openings[place];
  ({ method, rate, selected } = opening);
  viewer.clear();
  const isLive = opening.table !== undefined;
  find(document, "main").classList.toggle("bop-instead", !isLive);
  find(document, "#remark").textContent = opening.remark ?? "";
  instead.hidden = isLive;
  if (!isLive) return showInstead();
  const { sliders, scene } = table();
  positions = { BoP: sliders.BoP.theta, [dial()]: opening.theta };
  const byName = new Intl.Collator("en", { numeric: true });
  const options = /** @type {Scene} */ (course.parts[scene]).names.map((name, node) => new Option(name, String(node)));
  finder.replaceChildren(new Option("Find a node", ""), ...options.sort((a, b) => byName.compare(a.text, b.text)));
  finder.hidden = opening.hasEnds;
  show();
  viewer.picture.measure();
}

/** A chart as it stands, or why the view is missing. */
async function showInstead() {
  const [Plotly, { chart, missing }, plot] = [await plotly, opening, find(instead, "div")];
  if (instead.hidden) return;
  find(instead, "h3").textContent = chart?.heading ?? "";
  find(instead, "p").textContent = chart?.said ?? missing;
  Plotly.purge(plot);
  if (chart) drawChart(Plotly, plot, { figure: chart.figure, config: { displayModeBar: false } }, null, () => {});
}

function show() {
  const { key, place, caption, scene, pinned, sliders: dials } = table();
  const [sliders, spot] = [slidersOf(table(), method), { theta: positions[dial()], rate }];
  const frame = /** @type {Frame} */ (frameAt(spot));
  const tools = [...(opening.hasEnds ? [] : ["select", "panel"]), "play", ...(detailsAt(spot).walk ? ["walk"] : [])];
  const tuned = dial() === "BoP" ? undefined : sliders.stops.findIndex(({ exact }) => Number(exact) === frame.value);
  finder.value = selected[0] ?? "";
  best.textContent = `Best ${sliders.symbol}`;
  best.hidden = !Object.keys(table().best).length;
  best.disabled = !(method in dials) || spot.theta === bestPosition();
  viewer.setSliders({ ...sliders, ...spot, tuned }, true);
  viewer.setView({
    ...{ name: "graph", key, place, caption, tools, frame, selected, reach: 0, reserve: caption ? 152 : 127 },
    id: JSON.stringify([course.openings.indexOf(opening), method, selected]),
    dial: sliders.name,
    scene: course.parts[scene],
    pinned: pinned && { key: pinned.key, scene: course.parts[pinned.scene] },
  });
}

const bestPosition = () => (dial() === "BoP" ? table().best[rate ?? ""] : TUNED);
best.onclick = () => {
  positions[dial()] = bestPosition() ?? positions[dial()];
  show();
};
finder.onchange = () => {
  select(finder.value ? [Number(finder.value)] : []);
  show();
};

/** A step without a link goes on with the view as it is. @param {number} number @param {Lesson} strip */
function turnTo(number, strip) {
  const [from, to] = [course.steps[step - 1], course.steps[number - 1]];
  if (!to || number === step) return;
  step = number;
  if (to.hasLink || to.views[0] !== from?.views[0]) open(to.views[0]);
  strip.show({ number, count: course.steps.length, title: to.title, html: to.html });
}

function startLesson() {
  const strip = new Lesson(viewer, {
    image: (name) => course.images[name],
    report({ move, view }) {
      if (view !== undefined) return open(course.steps[step - 1].views[view]);
      const before = step;
      turnTo(step + Number(move), strip);
      try {
        if (step !== before) history.pushState(null, "", `#step=${step}`);
      } catch {} // A sandboxed frame may not change its address.
    },
  });
  const follow = () => {
    const named = Number.parseInt(new URLSearchParams(location.hash.slice(1)).get("step") ?? "", 10) || 1;
    turnTo(Math.max(1, Math.min(named, course.steps.length)), strip);
  };
  addEventListener("hashchange", follow);
  find(document, "#words").append(strip.root);
  follow();
}

for (const part of /** @type {const} */ (["picture", "sliders", "bars", "aside"]))
  find(document, `#${part}`).replaceChildren(viewer.parts[part]);
const redraw = () => (instead.hidden ? viewer.picture.measure() : showInstead());
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
addEventListener("resize", redraw);
if (course.steps.length) startLesson();
else {
  // The picture gives up as much height as the notes take.
  const notes = find(document, ".bop-prose");
  liven(notes, (name) => course.images[name]);
  new ResizeObserver(() => document.body.style.setProperty("--bop-above", `${notes.offsetHeight}px`)).observe(notes);
  open(0);
}
