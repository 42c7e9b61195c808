// The Edit tool: a surface over the stage for the pointer and the keys, and a bar that does the same with controls.
// It only reports what the user asks for. The picture changes when the host answers.

import { element, find, Memory } from "./dom.js";
import { followGestures } from "./gestures.js";

export const HINT =
  "Tap an empty spot to add a node. Drag a node to move it, or onto another to join them. Tap an edge to weigh or cut it.";
const STEP = 12; // Pixels for an arrow key
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const SURFACE = `<svg aria-hidden="true"><line/><circle r="13"/><circle r="13"/></svg>`;
const BAR = `
  <select name="from" aria-label="Node"></select>
  <button name="delete">Delete node</button>
  <select name="to" aria-label="The other end of the edge"></select>
  <input name="weight" type="number" min="0" step="any" aria-label="Weight" title="Weight: the larger, the closer">
  <button name="draw">Draw</button>
  <button name="cut">Cut</button>
  <button name="add">Add node</button>`;

export class Editor {
  surface = Object.assign(element("div", "bop-surface"), { innerHTML: SURFACE, tabIndex: 0, role: "application" });
  bar = Object.assign(element("div", "bop-editor"), { innerHTML: BAR, role: "group", ariaLabel: "Edit the graph" });
  drawn = new Memory();
  /** The names of the node in hand, and of the other end of the edge in hand. */
  from = "";
  to = "";
  /** Where the node in hand is being taken, in pixels. @type {Point | null} */
  carried = null;
  /** The names that there were when a node was asked for. @type {Set<string> | null} */
  beforeAdding = null;
  /** Whether the box holds a weight that was typed and is not yet reported. */
  typed = false;

  /** @param {import("./picture.js").Picture} picture */
  constructor(picture) {
    this.picture = picture;
    this.stage = picture.stage;
    this.surface.ariaLabel = "The graph. Arrow keys move the chosen node, and Delete removes the chosen edge or node.";
    followGestures(this);
    this.surface.addEventListener("keydown", (event) => this.press(event));
    this.surface.addEventListener("keyup", ({ key }) => key in ARROWS && this.carried && this.move(this.carried));
    const { from, to, weight, draw, cut, add } = this.controls;
    from.onchange = () => this.choose(from.value);
    to.onchange = () => this.hold(this.from, to.value);
    weight.oninput = () => {
      this.typed = true;
    };
    weight.onchange = () => this.keepTyped();
    weight.onkeydown = (/** @type {KeyboardEvent} */ { key }) => {
      if (key === "Enter" && !this.weight) this.weigh();
    };
    draw.onclick = () => this.to && !this.weight && this.weigh();
    cut.onclick = () => this.weight && this.setEdge(0);
    add.onclick = () => this.add(this.freeSpot());
    this.controls.delete.onclick = () => this.report({ do: "delete", node: this.from });
  }

  /** @returns {Record<string, any>} */
  get controls() {
    return Object.fromEntries([...this.bar.children].map((control) => [control.getAttribute("name"), control]));
  }

  get names() {
    return this.stage.scene?.names ?? [];
  }

  /** The weight of the edge in hand, or 0 if there is none. */
  get weight() {
    const [{ scene }, { view }] = [this.stage, this.picture.state];
    const [a, b] = [this.from, this.to].map((name) => this.names.indexOf(name));
    if (!scene || !view || a < 0 || b < 0) return 0;
    if (String(view.selected) === String(a)) return view.bench?.weights?.[b] ?? 0;
    const joins = (/** @type {number} */ start, /** @type {number} */ edge) =>
      (start === a && scene.to[edge] === b) || (!scene.directed && start === b && scene.to[edge] === a);
    return scene.weights[scene.from.findIndex(joins)] ?? 0;
  }

  get usualWeight() {
    return this.picture.state.view?.bench?.usual ?? 1;
  }

  /** @param {View} view @param {number[]} picked */
  draw(view, picked) {
    const { names } = this;
    if (this.drawn.changed("scene", view.key)) {
      const fresh = this.beforeAdding && names.findLast((name) => !this.beforeAdding?.has(name));
      if (fresh) Object.assign(this, { from: fresh, to: "", beforeAdding: null });
      this.carried = null;
    }
    if (this.drawn.changed("names", JSON.stringify(names))) {
      const sorted = names.toSorted(new Intl.Collator("en", { numeric: true }).compare);
      const options = (/** @type {string} */ blank) => [new Option(blank, ""), ...sorted.map((n) => new Option(n, n))];
      this.controls.from.replaceChildren(...options("Node…"));
      this.controls.to.replaceChildren(...options("Edge to…"));
    }
    const only = picked.length === 1 ? names[picked[0]] : "";
    const isNew = this.drawn.changed("selection", only) && only && only !== this.from;
    this.hold(isNew ? only : this.from, isNew ? "" : this.to);
  }

  /** Take a node in hand, and select it. @param {string} name */
  choose(name) {
    this.hold(name, "");
    this.picture.select([name]);
  }

  /** Take a node in hand, or an edge that may not exist yet. @param {string} from @param {string} to */
  hold(from, to) {
    if (from !== this.from || to !== this.to) this.keepTyped();
    this.from = this.names.includes(from) ? from : "";
    this.to = this.from && to !== from && this.names.includes(to) ? to : "";
    const { controls, weight } = this;
    controls.from.value = this.from;
    controls.to.value = this.to;
    if (this.drawn.changed("weight", this.from, this.to, weight))
      controls.weight.value = this.to ? Number((weight || this.usualWeight).toPrecision(6)) : "";
    controls.to.disabled = !this.from;
    controls.delete.disabled = !this.from || Boolean(weight);
    controls.weight.disabled = !this.to;
    // These two are only marked as off, so that the one that was pressed keeps the keyboard's focus.
    for (const [name, off] of Object.entries({ draw: !this.to || Boolean(weight), cut: !weight }))
      Object.assign(controls[name], { ariaDisabled: off, tabIndex: off ? -1 : 0 });
    this.outline();
  }

  /** Ring what is in hand, and show where it is going. */
  outline() {
    const [start, end] = [this.placeOf(this.from), this.carried ?? this.placeOf(this.to)];
    const [line, ...rings] = find(this.surface, "svg").children;
    [start, end].forEach((point, place) => {
      rings[place].setAttribute("transform", point ? `translate(${point.x} ${point.y})` : "scale(0)");
    });
    const joined = start && end && (this.carried || this.weight);
    const ends = joined ? { x1: start.x, y1: start.y, x2: end.x, y2: end.y } : { x1: 0, y1: 0, x2: 0, y2: 0 };
    for (const [name, value] of Object.entries(ends)) line.setAttribute(name, value);
    line.setAttribute("stroke-dasharray", this.carried ? "5 5" : "none");
  }

  /** @param {string} name @returns {Point | null} */
  placeOf(name) {
    const [node, { x, y }] = [this.names.indexOf(name), this.stage.places];
    return node < 0 ? null : { x: x[node], y: y[node] };
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const [step, at] = [Reflect.get(ARROWS, event.key), this.carried ?? this.placeOf(this.from)];
    if (step && at) this.carried = { x: at.x + STEP * step[0], y: at.y + STEP * step[1] };
    else if (event.key === "Escape") this.hold("", "");
    else if (event.key !== "Delete" && event.key !== "Backspace") return;
    else if (this.weight) this.setEdge(0);
    else if (this.from && !this.to) this.report({ do: "delete", node: this.from });
    event.preventDefault();
    this.outline();
  }

  /** Of a few spots around the middle, the farthest from every node. */
  freeSpot() {
    const { box, places } = this.stage;
    const spots = Array.from({ length: 60 }, (_, turn) => {
      const [reach, angle] = [0.36 * Math.sqrt(turn / 60), 2.4 * turn];
      return { x: box.width * (0.5 + reach * Math.cos(angle)), y: box.height * (0.52 + reach * Math.sin(angle)) };
    });
    const room = (/** @type {Point} */ { x, y }) =>
      Math.min(90, ...places.x.map((other, node) => Math.hypot(other - x, places.y[node] - y)));
    return spots.reduce((best, spot) => (room(spot) > room(best) ? spot : best));
  }

  /** From pixels to the scene's own units. @param {Point} point @returns {Point} */
  inScene({ x, y }) {
    const [{ x: across, y: up }, { width, height }] = [this.picture.area, this.stage.box];
    return { x: across[0] + (x / width) * (across[1] - across[0]), y: up[1] - (y / height) * (up[1] - up[0]) };
  }

  /** @param {Point} point */
  add(point) {
    this.beforeAdding = new Set(this.names);
    this.report({ do: "add", ...this.inScene(point) });
  }

  /** A node that is let go outside the stage stays at its rim. @param {Point} point */
  move({ x, y }) {
    const { width, height } = this.stage.box;
    const inside = { x: Math.min(Math.max(x, 8), width - 8), y: Math.min(Math.max(y, 8), height - 8) };
    this.report({ do: "move", node: this.from, ...this.inScene(inside) });
  }

  /** Draw an edge between these nodes, or take the one that they have. @param {string} from @param {string} to */
  join(from, to) {
    this.hold(from, to);
    if (!this.weight) this.report({ do: "edge", from, to, weight: this.usualWeight, keep: true });
  }

  /** A finger takes the next edge before the box loses the focus, so its `change` would come too late. */
  keepTyped() {
    if (this.typed && this.weight) this.weigh();
    this.typed = false;
  }

  weigh() {
    const { weight } = this.controls;
    this.typed = false;
    if (weight.reportValidity() && weight.value) this.setEdge(weight.valueAsNumber);
  }

  /** @param {number} weight */
  setEdge(weight) {
    this.report({ do: "edge", from: this.from, to: this.to, weight });
  }

  /** @param {Edit} edit */
  report(edit) {
    if (edit.do !== "edge") this.keepTyped();
    this.picture.viewer.act({ edit });
  }
}
