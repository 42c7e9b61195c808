// The graph as a Plotly figure, with its edges under it and its names over it. It is changed in place.

import { element, find, pixels, themeOf } from "./dom.js";
import { drawEdges } from "./edges.js";
import { keyOf } from "./frames.js";
import { drawColours, drawShapes } from "./legend.js";
import { drawImage, drawNames, placeNames } from "./names.js";
import { markersOf, restyle, tracesOf } from "./traces.js";

const WHOLE = { x: [-0.05, 1.05], y: [-0.06, 1.13] };
const WITH_NAMES = { x: [-0.08, 1.08], y: [-0.07, 1.2] }; // A name stands above its node, and must clear the tools too.
const CONFIG = { displayModeBar: false, scrollZoom: true, doubleClick: false, showTips: false, typesetMath: false };
const TEMPLATE = `
  <div class="bop-stage">
    <canvas></canvas>
    <div class="bop-plot" role="img" aria-label="The graph"></div>
    <div class="bop-names" aria-hidden="true"></div>
    <div class="bop-corner">
      <button data-tool="play"></button> <output></output>
      <canvas class="bop-image" role="img" aria-label="The node's image" hidden></canvas>
    </div>
    <div class="bop-tools">
      <button data-tool="lasso" title="Drag around nodes to select them">Lasso</button>
      <button data-tool="in" aria-label="Zoom in" title="Zoom in">+</button>
      <button data-tool="out" aria-label="Zoom out" title="Zoom out">−</button>
      <button data-tool="fit" title="Show the whole graph">Fit</button>
      <button data-tool="png" title="Save the picture as PNG">PNG</button>
      <button data-tool="svg" title="Save the picture as SVG">SVG</button>
    </div>
  </div>
  <div class="bop-legend bop-colours"></div><div class="bop-legend bop-shapes"></div><p class="bop-caption"></p>
  <p class="bop-loading" role="status">Loading the picture…</p>`;

export class Picture {
  root = Object.assign(element("div", "bop-view"), { innerHTML: TEMPLATE });
  plot = find(this.root, ".bop-plot");
  box = new DOMRect();
  theme = themeOf(this.root);
  /** What each layer was last drawn from. @type {Map<string, unknown[]>} */
  drawn = new Map();
  /** @type {(Box & { text: string })[]} */
  names = [];
  /** Whether the nodes were painted without Plotly, which must catch up before the pointer needs it. */
  restyled = false;

  /** @param {import("./viewer.js").Viewer} viewer */
  constructor(viewer) {
    this.viewer = viewer;
    this.state = viewer.state;
    const stage = find(this.root, ".bop-stage");
    stage.addEventListener("click", (/** @type {any} */ event) => this.useTool(event.target.dataset.tool));
    for (const event of ["pointerover", "pointermove", "wheel"]) {
      stage.addEventListener(event, () => this.restyled && this.replot(), { capture: true, passive: true });
    }
    new ResizeObserver(() => this.measure()).observe(stage);
    viewer.host.plotly.then(
      (Plotly) => {
        this.Plotly = Plotly;
        viewer.update();
      },
      () => find(this.root, ".bop-loading").replaceChildren("The drawing library did not load. Reload the page."),
    );
  }

  get area() {
    const { view, zooms } = this.state;
    return zooms.get(view?.place ?? "") ?? (view?.scene.named ? WITH_NAMES : WHOLE);
  }

  /** Whether a layer's inputs are other than those it was last drawn from. @param {string} layer @param {unknown[]} inputs */
  changed(layer, ...inputs) {
    const before = this.drawn.get(layer);
    this.drawn.set(layer, inputs);
    return inputs.some((input, place) => input !== before?.[place]);
  }

  layout() {
    const { ink, paper, rim } = this.theme;
    const [xaxis, yaxis] = [this.area.x, this.area.y].map((range) => ({ range: [...range], visible: false }));
    const hoverlabel = { bgcolor: paper, bordercolor: rim, font: { color: ink, size: 14 }, align: "left" };
    const bare = { margin: { l: 0, r: 0, t: 0, b: 0 }, paper_bgcolor: "#0000", plot_bgcolor: "#0000" };
    const size = { width: this.box.width, height: this.box.height };
    return { ...bare, ...size, xaxis, yaxis, hoverlabel, dragmode: this.state.lasso ? "lasso" : "pan" };
  }

  /** Read the size and the theme. It makes the browser lay the page out, so no move of a slider does it. */
  measure() {
    this.box = this.plot.getBoundingClientRect();
    this.theme = themeOf(this.root);
    this.viewer.update();
  }

  /** @param {string} remark */
  draw(remark) {
    const { root, state, Plotly, box, theme } = this;
    const { view, frame, lasso, spotlight, player } = state;
    root.classList.toggle("bop-ready", Boolean(view && Plotly));
    root.classList.toggle("bop-waiting", state.loading || !Plotly);
    if (!view || !frame || !Plotly || !box.width) return;
    if (
      this.changed("texts", frame.paint.title + remark, view.caption, view.tools.join(), view.reserve, player, lasso)
    ) {
      root.dataset.tools = view.tools.join(" ");
      root.classList.toggle("bop-smooth", Boolean(player) && view.scene.x.length <= 1000);
      find(root, ".bop-stage").style.height = `clamp(320px, 100vh - ${view.reserve}px, max(60vw, 380px))`;
      find(root, "output").textContent = frame.paint.title + remark;
      find(root, ".bop-caption").textContent = view.caption;
      find(root, "[data-tool=play]").textContent = player ? "❚❚ Pause" : "▶ Play";
      find(root, "[data-tool=lasso]").ariaPressed = lasso;
    }
    const picked = view.selected.map((id) => view.scene.ids.indexOf(id)).filter((node) => node >= 0);
    if (this.changed("selection", view.key, String(picked))) this.bringIntoView(view, picked);

    const stage = [view.key, this.area, theme.ink, box.width, box.height];
    if (!this.changed("all", ...stage, view.id, keyOf(frame), spotlight, lasso, String(picked))) return;
    const [markers, places] = [markersOf(view.scene, frame, theme, spotlight), pixels(view.scene, this.area, box)];
    const onPaths = frame.lines.length > 0 && !view.scene.costs;
    const taken = [find(root, ".bop-tools"), find(root, ".bop-corner")];
    this.names = placeNames(view.scene, { places, area: this.area, box, markers, picked, onPaths, taken, ...theme });
    drawNames(find(root, ".bop-names"), this.names);
    const { classes, scale } = frame.paint;
    if (this.changed("legend", JSON.stringify([classes, scale]), spotlight, box.width)) {
      drawColours(find(root, ".bop-colours"), frame.paint, spotlight, (spotlight) => this.viewer.update({ spotlight }));
    }
    drawShapes(find(root, ".bop-shapes"), frame.paint);
    if (this.changed("edges", ...stage)) drawEdges(find(root, "canvas"), view.scene, places, this.area, theme.ink);
    find(root, "canvas").style.opacity = onPaths ? 0.35 : 1;

    this.traces = () => tracesOf(view.scene, frame, theme, markers, picked);
    const paintAlone = !this.changed("figure", ...stage, lasso, JSON.stringify([frame.lines, picked]));
    this.restyled = this.dragged || (paintAlone && restyle(this.plot, markers));
    if (!this.restyled) this.replot();
    root.dataset.paints = String(Number(root.dataset.paints ?? 0) + 1);
  }

  replot() {
    this.Plotly?.react(this.plot, this.traces?.(), this.layout(), CONFIG);
    this.restyled = false;
    if (this.changed("listeners", true)) this.listen();
  }

  listen() {
    const { plot, state } = this;
    /** @param {Record<string, number>} change @param {boolean} dragged Whether Plotly is still moving the figure */
    const moved = (change, dragged) => {
      const range = (/** @type {"x" | "y"} */ axis) =>
        this.area[axis].map((was, end) => change[`${axis}axis.range[${end}]`] ?? was);
      this.dragged = dragged;
      this.zoomTo({ x: range("x"), y: range("y") });
    };
    /** @param {{ points: any[] }} event */
    const select = ({ points }) => {
      const nodes = points.filter((point) => point.data.uid === "nodes").map((point) => point.pointNumber);
      const selected = nodes.map((node) => String(state.view?.scene.names[node]));
      if (state.view?.tools.includes("select")) this.viewer.host.report({ selected });
    };
    plot.on("plotly_relayouting", (/** @type {any} */ change) => moved(change, true));
    plot.on("plotly_relayout", (/** @type {any} */ change) => moved(change, false));
    plot.on("plotly_hover", (/** @type {any} */ event) => this.showImage(event.points[0].pointNumber));
    plot.on("plotly_unhover", () => this.showImage(this.only));
    plot.on("plotly_click", (/** @type {any} */ event) => select({ points: event.points.slice(0, 1) }));
    plot.on("plotly_selected", (/** @type {any} */ event) => {
      if (!event?.lassoPoints) return;
      select(event);
      setTimeout(() => this.replot()); // Takes the lasso's outline off; rings mark the selection.
    });
  }

  /** @param {number | undefined} node */
  showImage(node) {
    drawImage(find(this.root, ".bop-image"), this.state.view?.scene.images?.[node ?? -1]);
  }

  /** @param {View} view @param {number[]} picked */
  bringIntoView({ scene, place }, picked) {
    this.only = picked.length === 1 ? picked[0] : undefined;
    this.showImage(this.only);
    if (this.only === undefined) return;
    const [x, y, { area }] = [scene.x[this.only], scene.y[this.only], this];
    if (x < area.x[0] || x > area.x[1] || y < area.y[0] || y > area.y[1])
      this.state.zooms.set(place, scaled(area, 1, x, y));
  }

  /** @param {Area} area */
  zoomTo(area) {
    this.state.zooms.set(this.state.view?.place ?? "", area);
    requestAnimationFrame(() => this.viewer.update());
  }

  /** @param {string | undefined} tool */
  useTool(tool) {
    const { viewer, state } = this;
    if (tool === "png" || tool === "svg") viewer.save("graph", tool);
    if (tool === "play") state.player ? viewer.pause() : viewer.play();
    if (tool === "lasso") viewer.update({ lasso: !state.lasso });
    if (tool === "in" || tool === "out") this.zoomTo(scaled(this.area, tool === "in" ? 2 / 3 : 3 / 2));
    if (tool === "fit") this.zoomTo(state.view?.scene.named ? WITH_NAMES : WHOLE);
  }
}

/** The area, `factor` times as wide, around a centre that is by default its own. @param {Area} area @param {number} factor */
function scaled({ x, y }, factor, centreX = (x[0] + x[1]) / 2, centreY = (y[0] + y[1]) / 2) {
  const [across, up] = [x, y].map(([low, high]) => (factor * (high - low)) / 2);
  return { x: [centreX - across, centreX + across], y: [centreY - up, centreY + up] };
}
