// Mounts the viewer in Streamlit, through the documented calls of a component. `mount.py` is the other half.

import { drawChart } from "../../viewer/browser/chart.js";
import { find, Memory, themeOf } from "../../viewer/browser/dom.js";
import { keyOf } from "../../viewer/browser/frames.js";
import { Lesson } from "../../viewer/browser/lesson.js";
import { Viewer } from "../../viewer/browser/viewer.js";
import { Exchange } from "./exchange.js";
import { linkInAddress, ownView, rememberOwnView } from "./own-view.js";
import { skipLinks } from "./skip.js";

const phone = matchMedia("(max-width: 768px)");
/** @type {Map<string, HTMLElement>} */
const slots = new Map();
/** @type {Map<HTMLElement, any>} */
const charts = new Map();
const resizes = new ResizeObserver(drawCharts);
const drawn = new Memory();
let chartsTimer = 0;
/** The first slider's value, as the charts mark it. @type {number | undefined} */
let chartsValue;

/** @type {Promise<Plotly>} */
const plotly = import(new URL("../../plotly.js", import.meta.url).href).then(() => Reflect.get(window, "Plotly"));

export const exchange = new Exchange(() => viewer.pause());
export const viewer = new Viewer({
  plotly,
  report: (action) => exchange.report(action),
  async fetch(what, view, { theta, rate }, ahead, signal) {
    const query = `theta=${encodeURIComponent(theta)}${rate ? `&rate=${rate}` : ""}${ahead ? "&ahead" : ""}`;
    const response = await fetch(`bop/${what}/${view}?${query}`, { signal });
    if (!response.ok) throw new Error(response.statusText);
    return response.status === 204 ? undefined : response.json();
  },
  // What Streamlit drew for other values of the sliders looks out of date.
  shown({ view, wanted, frame, tool }) {
    const behind = view && wanted && keyOf(wanted) !== keyOf(view.frame);
    document.body.dataset.bopBehind = !behind ? "" : wanted.rate === view.frame.rate ? "theta" : "rate";
    if (frame && frame.value !== chartsValue) drawCharts();
    // On a phone the picture moves up: clear of the node's panel, or to let a pinned view and the editor fit.
    const { root, stage, Plotly } = viewer.picture;
    // A node that a step of the lesson has selected leaves the step's words in sight, with its panel further down.
    const isSteps = lesson.hasSelected(view?.selected ?? []);
    document.body.classList.toggle("bop-selected-by-step", isSteps);
    const crowded = view?.bench && (tool === "edit" ? view.pinned : view.selected.length && !isSteps);
    const moves = Boolean(phone.matches && crowded && Plotly && stage.box.width);
    if (drawn.changed("moves", moves) && moves) root.scrollIntoView();
  },
});
const lesson = new Lesson(viewer, {
  report: (asked) => exchange.report({ lesson: asked }),
  image: (name) => `bop/image/${name}`,
  ownView,
});
// The browser's Back and Forward go to the step that the address names, or else out of the lesson.
addEventListener("popstate", () => {
  const link = linkInAddress();
  if (link.step) exchange.report({ link });
  else if (lesson.step) lesson.report({ leave: ownView() });
});
// When one tab deletes some work, the others report nothing in particular. The server then closes it there too.
const deletions = new BroadcastChannel("bop-deletions");
deletions.onmessage = () => linkInAddress().work && exchange.report({});
phone.addEventListener("change", placeParts);
document.body.prepend(skipLinks());

/** On a phone the sidebar is closed, so the sliders go to a dock at the foot of the screen. */
function placeParts() {
  for (const [name, part] of Object.entries({ ...viewer.parts, lesson: lesson.root })) {
    const slot = slots.get(name === "sliders" && phone.matches ? "dock" : name);
    if (slot && part.parentElement !== slot) slot.replaceChildren(part);
  }
  lesson.placed();
  // Streamlit gives its theme's colours only to components. Every page has the dock, and page.css needs the paper.
  const dock = slots.get("dock");
  if (dock?.isConnected) document.body.style.setProperty("--bop-page", themeOf(dock).paper);
  viewer.picture.measure();
}

/** After the picture has been painted. */
function drawCharts() {
  clearTimeout(chartsTimer);
  chartsTimer = setTimeout(async () => {
    const Plotly = await plotly;
    chartsValue = viewer.state.frame?.value;
    for (const [plot, chart] of charts) {
      if (plot.isConnected)
        drawChart(Plotly, plot, chart, viewer.state.frame, (selected) => exchange.report({ selected }));
      else if (charts.delete(plot)) Plotly.purge(plot);
    }
  }, 30);
}

/** Streamlit calls this for each component, and again when its data or the theme changes. @param {any} component */
export function receive({ data, parentElement, setStateValue }) {
  const slot = find(parentElement, ".bop-slot");
  if (data.slot === "inbox") exchange.post = (reports) => setStateValue("reports", reports);
  else if (data.slot && slot?.isConnected) {
    slots.set(data.slot, slot);
    placeParts();
  } else if (data.kind === "chart" && slot) {
    charts.set(slot, data.content);
    resizes.observe(slot);
    drawCharts();
  } else if (data.kind) {
    const { page, run } = exchange;
    if (!exchange.accept(data)) return;
    if (data.page !== page) viewer.clear();
    if (data.run !== run) viewer.update({ loading: true });
    if (data.kind === "link") rememberOwnView(data.page);
    if (data.kind === "deleted") deletions.postMessage(null);
    if (data.kind === "lesson") lesson.show(data.content);
    if (data.kind === "sliders") viewer.setSliders(data.content, exchange.allHeard);
    if (data.kind === "bars") viewer.update({ lateBars: data.content });
    if (data.kind === "map") viewer.update({ map: data.content });
    if (data.kind === "view") viewer.setView(data.content && parsed(data.content));
  }
}

/** The server keeps scenes and frames as text. @param {any} view @returns {View} */
function parsed(view) {
  const last = viewer.state.view;
  /** @param {{ key: string, scene: string }} sent @param {{ key: string, scene: Scene } | null} [kept] */
  const sceneOf = (sent, kept) => (sent.key === kept?.key ? kept.scene : JSON.parse(sent.scene));
  const pinned = view.pinned && { key: view.pinned.key, scene: sceneOf(view.pinned, last?.pinned) };
  return { ...view, scene: sceneOf(view, last), pinned, frame: JSON.parse(view.frame) };
}
