// The viewer: sliders, picture, bars and explanation, all drawn from one state. Its host gives them their places.

import { element, find } from "./dom.js";
import { Frames, keyOf, spotsAround, withLateBars } from "./frames.js";
import { AccuracyMap } from "./map.js";
import { Picture } from "./picture.js";
import { saveButtons } from "./saving.js";
import { createSliders, drawSliders } from "./sliders.js";

const PLAY_MS = 550;

/** What goes when the host turns to another page. */
const blank = () => ({
  view: null,
  sliders: null,
  wanted: null,
  frame: null,
  lateBars: {},
  map: "",
  held: null,
  tool: null,
});

/** Whether Ctrl+Z belongs to some text that is being typed. @param {EventTarget | null} target */
const isTyping = (target) =>
  target instanceof HTMLInputElement && target.type === "text" && target.role !== "combobox" && target.value !== "";

export class Viewer {
  /** @type {State} */
  state = { ...blank(), player: null, loading: true, spotlight: null, byTouch: false, tapped: null, zooms: new Map() };
  /** The HTML that each part was last given. @type {Map<HTMLElement, string>} */
  written = new Map();
  pausedAt = 0;

  /** @param {Host} host */
  constructor(host) {
    this.host = host;
    this.frames = new Frames(host, "", () => {});
    this.picture = new Picture(this);
    const sliders = createSliders(this.move.bind(this), this.release.bind(this));
    this.map = new AccuracyMap(this.jump.bind(this));
    const [bars, aside] = [element("div", ""), element("div", "bop-aside")];
    this.parts = { sliders, picture: this.picture.root, bars, aside, map: this.map.root, save: saveButtons(this) };
    this.parts.bars.addEventListener("click", ({ target }) => {
      const { method } = /** @type {HTMLElement} */ (target).closest("button")?.dataset ?? {};
      if (method) host.report({ settings: { by: method } });
    });
    document.addEventListener("visibilitychange", () => this.update());
    document.addEventListener("keydown", (event) => {
      const isUndo = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.key.toLowerCase() === "z";
      if (!isUndo || !this.state.view?.bench || isTyping(event.target)) return;
      event.preventDefault();
      this.act({ undo: true });
    });
  }

  /** Report something that changes the user's work on the graph in view. @param {Action} action */
  act(action) {
    this.host.report({ ...action, on: this.state.view?.bench?.token });
  }

  clear() {
    this.pause();
    this.update(blank());
  }

  /** @param {Sliders} sliders @param {boolean} current False if the host has yet to hear of a move. */
  setSliders(sliders, current) {
    const { wanted, held } = this.state;
    const isAnother = sliders.name !== this.state.sliders?.name;
    this.update({ sliders, wanted: !wanted || isAnother || (current && !held) ? sliders : wanted });
  }

  /** @param {View | null} view */
  setView(view) {
    if (view?.key !== this.state.view?.key) Object.assign(this.state, { spotlight: null, tapped: null });
    if (!view?.bench || view.bench.obstacle) this.state.tool = this.state.tool === "edit" ? null : this.state.tool;
    else if (!view.scene.x.length) this.state.tool = "edit"; // Nothing else can be done on a blank canvas.
    if (this.state.tool === "lasso" && !view?.tools.includes("lasso")) this.state.tool = null;
    if (view && view.id !== this.state.view?.id) {
      this.frames.close();
      this.frames = new Frames(this.host, view.id, () => this.update());
    }
    if (view) this.frames.keep(view.frame, view.frame);
    this.frames.unreachable = false;
    this.update({ view, loading: false });
  }

  /** @param {"theta" | "rate"} held @param {number} position */
  move(held, position) {
    const { sliders, wanted } = this.state;
    if (!sliders || !wanted) return;
    const value = held === "theta" ? sliders.stops[position].value : (sliders.rates?.[position] ?? position);
    this.update({ held, wanted: { ...wanted, [held]: value } });
  }

  release() {
    const { held, wanted, sliders, player } = this.state;
    if (!held || !wanted || player) return;
    this.update({ held: null });
    const settings = held === "rate" ? { [sliders?.share ?? held]: String(wanted.rate) } : this.settingAt(wanted.theta);
    this.host.report({ settings, decades: held === "theta" ? sliders?.decades : 0 });
  }

  /** The setting that a position of the first slider stands for. @param {number} theta */
  settingAt(theta) {
    const { name = "theta", stops } = this.state.sliders ?? { stops: [] };
    return { [name]: stops.find((stop) => stop.value === theta)?.exact ?? String(theta) };
  }

  /** Take both sliders to this spot at once. @param {Spot} spot */
  jump(spot) {
    const { sliders } = this.state;
    if (!sliders?.setting) return;
    this.update({ wanted: spot });
    this.host.report({ settings: { ...this.settingAt(spot.theta), [sliders.setting]: String(spot.rate) } });
  }

  /** Go through the stops of θ: from the first, or on from a pause. Each waits for its picture. */
  play() {
    const { state } = this;
    const next = () => state.sliders?.stops.findIndex((stop) => stop.value > Number(state.wanted?.theta)) ?? -1;
    const player = setInterval(() => {
      if (state.wanted && !this.frames.ready.has(keyOf(state.wanted))) {
        if (this.frames.unreachable && !state.loading)
          this.host.report({ settings: this.settingAt(state.wanted.theta) });
      } else if (next() < 0) this.pause();
      else this.move("theta", next());
    }, PLAY_MS);
    this.update({ player });
    if (next() < 0 || state.wanted?.theta !== this.pausedAt) this.move("theta", 0);
  }

  pause() {
    if (!this.state.player) return;
    clearInterval(this.state.player);
    this.pausedAt = Number(this.state.wanted?.theta);
    this.update({ player: null });
    this.release();
  }

  /** Change the state, draw it, and ask for the frames that it lacks. @param {Partial<State>} changes */
  update(changes = {}) {
    const state = Object.assign(this.state, changes);
    const { view, sliders, wanted, lateBars } = state;
    state.frame = view && this.frames.nearest(wanted ?? view.frame, view.frame);
    if (state.frame?.paint.absent.includes(state.spotlight ?? -1) && !state.frame.pinned) state.spotlight = null;
    drawSliders(this.parts.sliders, state);
    this.picture.draw(this.remark());
    this.write(this.parts.bars, withLateBars(state.frame?.bars ?? "", lateBars));
    this.write(this.parts.aside, state.frame?.aside ?? "");
    find(this.parts.save, ".bop-save-accuracy").hidden = !state.frame?.bars.includes("bop-track");
    this.map.draw(state);
    this.host.shown(state);
    // A page sends its sliders before its view. Until that comes, a position may be of another method's slider.
    if (!view || !sliders || !wanted || (view.dial ?? "theta") !== (sliders.name ?? "theta")) return;
    this.frames.want(wanted);
    const sketch = view.sketches && wanted.rate !== state.frame?.rate;
    if (keyOf(wanted) !== keyOf(sliders)) this.frames.ask([wanted], false, sketch); // Else the host is sending it.
    const idle = this.picture.Plotly && !state.loading && !document.hidden;
    if (idle) this.frames.ask(spotsAround(wanted, sliders, view.reach), true);
  }

  /** What the picture must add to its title while it is not the one that the sliders ask for. */
  remark() {
    const { frame, wanted, held } = this.state;
    if (!frame || !wanted || keyOf(frame) === keyOf(wanted)) return "";
    const rate = frame.rate && frame.rate !== wanted.rate ? ` · ${frame.rate}% labelled` : "";
    if (this.frames.ready.has(keyOf(wanted))) return `${rate}, the nearest with a result`;
    return rate + (this.frames.unreachable && held ? ", until you let go" : ", while the next is loading");
  }

  /** The host has escaped every name in `html`. @param {HTMLElement} part @param {string} html */
  write(part, html) {
    if (this.written.get(part) === html) return;
    const focused = find(part, ":focus")?.dataset.method;
    this.written.set(part, html);
    const unfolded = find(part, "details[open]");
    part.innerHTML = html;
    if (unfolded) find(part, "details")?.toggleAttribute("open");
    if (focused) find(part, `[data-method="${CSS.escape(focused)}"]`)?.focus();
  }
}
