// Saving the picture and the bars as images. The host makes the figure, and Plotly turns it into a file.

import { element } from "./dom.js";
import { noteOf } from "./names.js";

const SUBJECTS = { graph: "The picture", accuracy: "The bars" };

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
  if (what === "graph") matchTheScreen(figure.layout, picture);
  const { width, height } = figure.layout;
  const options = { format, width, height, scale: format === "png" ? 2 : 1 };
  const href = await (await host.plotly).toImage({ ...figure, config: { typesetMath: false } }, options);
  Object.assign(element("a", ""), { href, download: `${what === "graph" ? view.name : what}.${format}` }).click();
}

/** Give a figure the zoom, the shape and the names that are on screen. @param {any} layout @param {import("./picture.js").Picture} picture */
function matchTheScreen(layout, { stages, stage }) {
  const { xaxis, yaxis, width, height } = stage.layout();
  layout.annotations ??= [];
  const grown = Math.max(1, 600 / (stages.length * width)); // A narrow screen still saves room for the title.
  stages.toReversed().forEach(({ names, scene }, place) => {
    const suffix = place ? "2" : ""; // The pinned picture has the second pair of axes.
    Object.assign(layout[`xaxis${suffix}`], xaxis);
    Object.assign(layout[`yaxis${suffix}`], yaxis);
    if (scene) layout.annotations.push(...names.map((name) => noteOf(name, scene, suffix, grown)));
  });
  Object.assign(layout, { width: grown * stages.length * width + 180, height: grown * height + layout.margin.t });
}
