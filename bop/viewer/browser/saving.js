// Saving the picture and the bars as images. The host makes the figure, and Plotly turns it into a file.

import { element, pixels } from "./dom.js";
import { noteOf, placeNames } from "./names.js";

const SUBJECTS = { graph: "The picture", accuracy: "The bars" };
const NAME_SCALE = 14 / 12; // Names are larger in print than on screen, so fewer of them fit.

/** The rows that a host puts in its Save menu. @param {import("./viewer.js").Viewer} viewer */
export function saveButtons(viewer) {
  const rows = Object.entries(SUBJECTS).map(([what, subject]) => {
    const buttons = ["png", "svg"].map((format) =>
      Object.assign(element("button", "", format.toUpperCase()), {
        ariaLabel: `${subject} as ${format.toUpperCase()}`,
        onclick: () => save(viewer, what, format),
      }),
    );
    return element("div", `bop-save-${what}`, element("span", "", subject), ...buttons);
  });
  return element("div", "bop-save", ...rows);
}

/** Save the graph, as it is zoomed, or the bars. @param {import("./viewer.js").Viewer} viewer @param {string} what @param {string} format */
export async function save({ state, host, picture }, what, format) {
  const { view, frame } = state;
  if (!view || !frame) return;
  const figure = await host.fetch(what, view.id, frame).catch(() => null);
  if (!figure) return alert("The picture was not saved, because the server gave no figure. Reload the page.");
  if (what === "graph") matchTheScreen(figure, picture);
  const { width, height } = figure.layout;
  const options = { format, width, height, scale: format === "png" ? 3 : 1 };
  const href = await (await host.plotly).toImage({ ...figure, config: { typesetMath: false } }, options);
  Object.assign(element("a", ""), { href, download: `${what === "graph" ? view.name : what}.${format}` }).click();
}

/** Give a figure the zoom, the shape and the picked class that are on screen, and names. @param {any} figure @param {import("./picture.js").Picture} picture */
function matchTheScreen({ data, layout }, { stages, stage, area, theme, state }) {
  const { l, r, t, b } = layout.margin;
  const [left, right] = layout.xaxis.domain;
  const width = (right - left) * (layout.width - l - r);
  const height = (width * stage.box.height) / stage.box.width;
  Object.assign(layout, { height: Math.round(height + t + b), annotations: layout.annotations ?? [] });
  stages.forEach(({ scene, markers, only }, place) => {
    const suffix = place ? String(place + 1) : "";
    layout[`xaxis${suffix}`].range = [...area.x];
    layout[`yaxis${suffix}`].range = [...area.y];
    if (!scene) return;
    const box = new DOMRect(0, 0, width / NAME_SCALE, height / NAME_SCALE);
    const shrunk = markers.map((marker) => ({ ...marker, size: (0.8 * marker.size) / NAME_SCALE }));
    const look = { places: pixels(scene, area, box), area, box, markers: shrunk, font: theme.font };
    const names = placeNames(scene, { ...look, picked: only === undefined ? [] : [only], onPaths: false, taken: [] });
    layout.annotations.push(...names.map((name) => noteOf(name, scene, suffix, NAME_SCALE)));
  });
  if (state.spotlight === null || state.spotlight >= Number(state.frame?.paint.classes.length)) return;
  for (const trace of data) if ((trace.meta ?? state.spotlight) !== state.spotlight) trace.opacity = 0.12;
}
