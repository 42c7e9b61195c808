// One drawing of the graph: a Plotly figure with its edges under it and its names over it. It is changed in place.

import { element, find, Memory, pixels } from "./dom.js";
import { drawEdges, drawFlows, drawHalos } from "./edges.js";
import { drawImage, drawNames, placeNames } from "./names.js";
import { markersOf, placeCosts, restyle, tracesOf } from "./traces.js";

const CONFIG = { displayModeBar: false, scrollZoom: true, doubleClick: false, showTips: false, typesetMath: false };
const [DRAG, REACH] = [8, 20]; // In pixels: the least that is a drag, and the most by which a click may miss.
const TEMPLATE = `
  <div class="bop-flows"><canvas></canvas></div>
  <canvas></canvas>
  <div class="bop-halos"><canvas></canvas></div>
  <div class="bop-plot" role="img"></div>
  <div class="bop-names" aria-hidden="true"></div>
  <div class="bop-corner">
    <output></output>
    <canvas class="bop-image" role="img" aria-label="The node's image" hidden></canvas>
  </div>`;

export class Stage {
  root = Object.assign(element("div", "bop-stage"), { innerHTML: TEMPLATE });
  plot = find(this.root, ".bop-plot");
  box = new DOMRect();
  drawn = new Memory();
  /** @type {Scene | undefined} */
  scene;
  /** The nodes' places in pixels, and how they look. @type {Area} */
  places = { x: [], y: [] };
  /** @type {Marker[]} */
  markers = [];
  /** @type {Name[]} */
  names = [];
  /** Whether the nodes were painted without Plotly, which must catch up before the pointer needs it. */
  restyled = false;
  /** What the hover box was last shown for. @type {{ node: number, text: string } | null} */
  hovered = null;

  /** @param {import("./picture.js").Picture} picture */
  constructor(picture) {
    this.picture = picture;
    for (const event of ["pointerover", "pointermove", "wheel"]) {
      this.plot.addEventListener(event, () => this.restyled && this.replot(), { capture: true, passive: true });
    }
    // Plotly's own click names the node of its last hover, which lags behind a moving pointer.
    this.plot.addEventListener("pointerdown", (/** @type {PointerEvent} */ down) => {
      if (down.isPrimary && !down.button) addEventListener("pointerup", (up) => this.click(down, up), { once: true });
    });
    new ResizeObserver(() => picture.measure()).observe(this.root);
  }

  layout() {
    const { theme, area, state } = this.picture;
    const [xaxis, yaxis] = [area.x, area.y].map((range) => ({ range: [...range], visible: false }));
    const font = { color: theme.ink, size: 14 };
    const hoverlabel = { bgcolor: theme.paper, bordercolor: theme.rim, font, align: "left" };
    const bare = { margin: { l: 0, r: 0, t: 0, b: 0 }, paper_bgcolor: "#0000", plot_bgcolor: "#0000" };
    const size = { width: this.box.width, height: this.box.height };
    return { ...bare, ...size, xaxis, yaxis, hoverlabel, dragmode: state.tool === "lasso" ? "lasso" : "pan" };
  }

  /**
   * Returns whether anything had to be drawn. `key` names the scene, and `version` the look.
   * @param {Look & { key: string, version: string, title: string, picked: number[] }} look
   */
  draw({ key, version, title, picked, ...look }) {
    const { root, box, drawn } = this;
    const { theme, area, state } = this.picture;
    const { scene, paint, lines } = look;
    if (drawn.changed("title", title)) find(root, "output").textContent = title;
    const stage = [key, area, theme.ink, box.width, box.height];
    if (!box.width || !drawn.changed("all", ...stage, version, state.spotlight, state.tool, String(picked)))
      return false;
    const scale = this.picture.pinned ? 0.75 : 1;
    const markers = markersOf(look, theme, state.spotlight, scale);
    const places = pixels(scene, area, box);
    Object.assign(this, { scene, markers, places, only: picked.length === 1 ? picked[0] : undefined });
    this.plot.ariaLabel = paint.summary;
    this.showImage(this.only);
    const onPaths = lines.length > 0 && !scene.costs;
    const taken = [this.picture.tools, find(root, ".bop-corner")].map((part) => this.within(part));
    const costs = placeCosts(scene, places);
    taken.push(...costs);
    this.names = placeNames(scene, { places, area, box, markers, picked, onPaths, taken, ...theme });
    drawNames(find(root, ".bop-names"), this.names);
    const [edges, flows] = [find(root, ":scope > canvas"), find(root, ".bop-flows > canvas")];
    const hasFlows = paint.flows.length > 0 || Boolean(state.frame?.sketch && paint.flows_mean);
    if (drawn.changed("edges", ...stage, hasFlows)) drawEdges(edges, scene, places, area, theme, hasFlows);
    drawFlows(flows, paint, places, box, state.spotlight, scale);
    edges.style.opacity = onPaths ? 0.35 : 1;
    flows.style.opacity = onPaths ? 0.3 : paint.dims && state.spotlight === null ? 0.7 : 1;
    drawHalos(find(root, ".bop-halos > canvas"), paint.marks, places, markers, theme.ink);

    // Plotly changes its hover box only when the pointer moves, so the box would keep an earlier frame's text.
    const [{ hovered }, hasMoved] = [this, drawn.changed("places", ...stage)];
    if (hovered && (hasMoved || hovered.text !== paint.hover[hovered.node])) {
      this.picture.Plotly?.Fx.unhover(this.plot);
      this.hovered = null;
    }
    const along = costs.map((cost) => cost.along);
    this.traces = () => tracesOf(look, theme, markers, picked, along);
    const paintAlone = !drawn.changed("figure", ...stage, state.tool, JSON.stringify([lines, picked]));
    this.restyled = this.picture.dragged === this || (paintAlone && restyle(this.plot, markers));
    if (!this.restyled) this.replot();
    return true;
  }

  /** An element's box, in the pixels of this stage. @param {HTMLElement} part @returns {Box} */
  within(part) {
    const [own, { x, y, width, height }] = [this.plot, part].map((each) => each.getBoundingClientRect());
    return { x: x - own.x, y: y - own.y, width, height };
  }

  replot() {
    this.picture.Plotly?.react(this.plot, this.traces?.(), this.layout(), CONFIG);
    this.restyled = false;
    if (this.drawn.changed("listeners", true)) this.listen();
  }

  listen() {
    const { plot, picture } = this;
    /** @param {Record<string, number>} change @param {boolean} dragged Whether Plotly is still moving the figure */
    const moved = (change, dragged) => {
      const range = (/** @type {"x" | "y"} */ axis) =>
        picture.area[axis].map((was, end) => change[`${axis}axis.range[${end}]`] ?? was);
      picture.dragged = dragged ? this : null;
      picture.zoomTo({ x: range("x"), y: range("y") });
    };
    plot.on("plotly_relayouting", (/** @type {any} */ change) => moved(change, true));
    plot.on("plotly_relayout", (/** @type {any} */ change) => moved(change, false));
    plot.on("plotly_hover", (/** @type {any} */ { points: [point] }) => {
      this.hovered = { node: point.pointNumber, text: point.hovertext };
      this.showImage(point.pointNumber);
    });
    plot.on("plotly_unhover", () => this.showImage(this.only));
    plot.on("plotly_selected", (/** @type {{ lassoPoints?: object, points: any[] } | undefined} */ event) => {
      if (!event?.lassoPoints) return;
      this.select(event.points.filter((point) => point.data.uid === "nodes").map((point) => point.pointNumber));
      setTimeout(() => this.replot()); // Takes the lasso's outline off; rings mark the selection.
    });
  }

  /** Select the node that hovering names: the nearest, or the smallest of those under the pointer. @param {PointerEvent} down @param {PointerEvent} up */
  click(down, up) {
    if (Math.hypot(up.x - down.x, up.y - down.y) >= DRAG) return;
    const [{ x, y }, { places }] = [this.plot.getBoundingClientRect(), this];
    const gaps = this.markers.map(({ size }, node) => {
      const radius = Math.max(size / 2, 3);
      return Math.max(Math.hypot(x + places.x[node] - down.x, y + places.y[node] - down.y) - radius, 1 - 3 / radius);
    });
    const node = gaps.lastIndexOf(gaps.reduce((a, b) => Math.min(a, b), REACH));
    if (node >= 0) this.select([node]);
  }

  /** @param {number[]} nodes */
  select(nodes) {
    this.picture.select(nodes.map((node) => String(this.scene?.names[node])));
  }

  /** The one node that is selected. @type {number | undefined} */
  only;

  /** @param {number | undefined} node */
  showImage(node) {
    drawImage(find(this.root, ".bop-image"), this.scene?.images?.[node ?? -1]);
  }
}
