// The picture: the current stage, the pinned one beside it, their one zoom, the tools and the legend.

import { element, find, Memory, scaled, themeOf } from "./dom.js";
import { Editor, HINT } from "./editor.js";
import { keyOf } from "./frames.js";
import { drawColours, drawShapes } from "./legend.js";
import { save } from "./saving.js";
import { Stage } from "./stage.js";
import { Walker } from "./walker.js";

const WHOLE = { x: [-0.05, 1.05], y: [-0.06, 1.13] };
const WITH_NAMES = { x: [-0.08, 1.08], y: [-0.07, 1.2] }; // A name stands above its node, and must clear the tools too.
const [BAR, NOTE] = [40, 44]; // The pixels that the editor's bar and the note take from the stage.
const TEMPLATE = `
  <div class="bop-stages">
    <div class="bop-tools">
      <button data-tool="fit" title="Show the whole graph" hidden>Fit</button>
      <button data-tool="in" aria-label="Zoom in" title="Zoom in">+</button>
      <button data-tool="out" aria-label="Zoom out" title="Zoom out">−</button>
      <button data-tool="walk" title="Play paths that are drawn from the bag at this θ">Walk</button>
      <button data-tool="lasso" title="Drag around nodes to select them">Lasso</button>
      <button data-tool="edit">Edit</button>
      <button data-tool="pin" title="Keep this view, to compare the next with it"></button>
      <button data-tool="png" title="Save the picture as PNG">PNG</button>
      <button data-tool="svg" title="Save the picture as SVG">SVG</button>
    </div>
  </div>
  <p class="bop-note" role="status"></p>
  <p class="bop-tapped"></p>
  <div class="bop-legend bop-colours"></div><div class="bop-legend bop-shapes"></div><p class="bop-caption"></p>
  <p class="bop-loading" role="status">Loading the picture…</p>`;

export class Picture {
  root = Object.assign(element("div", "bop-view"), { innerHTML: TEMPLATE });
  tools = find(this.root, ".bop-tools");
  theme = themeOf(this.root);
  drawn = new Memory();
  whole = WHOLE;
  shownArea = WHOLE;
  /** @type {Stage | null} */
  pinned = null;
  /** The stage that Plotly is moving under the pointer. @type {Stage | null} */
  dragged = null;

  /** @param {import("./viewer.js").Viewer} viewer */
  constructor(viewer) {
    this.viewer = viewer;
    this.state = viewer.state;
    this.stage = new Stage(this);
    this.editor = new Editor(this);
    this.walker = new Walker(this);
    const [stages, play] = [find(this.root, ".bop-stages"), element("button", "")];
    play.dataset.tool = "play";
    find(this.stage.root, ".bop-corner").prepend(play, " ");
    this.stage.root.append(this.editor.surface);
    stages.append(this.stage.root);
    stages.after(this.editor.bar);
    stages.addEventListener("click", (/** @type {any} */ event) => this.useTool(event.target.dataset.tool));
    for (const type of ["pointerdown", "pointermove"]) {
      const noticed = (/** @type {PointerEvent} */ { pointerType }) => {
        this.state.byTouch = pointerType === "touch";
        this.root.classList.toggle("bop-by-touch", this.state.byTouch);
      };
      stages.addEventListener(type, noticed, { capture: true, passive: true });
    }
    viewer.host.plotly.then(
      (Plotly) => {
        this.Plotly = Plotly;
        viewer.update();
      },
      () => find(this.root, ".bop-loading").replaceChildren("The drawing library did not load. Reload the page."),
    );
  }

  get area() {
    const [{ view, zooms }, { width, height }] = [this.state, this.stage.box];
    const [asked, proportions] = [zooms.get(view?.place ?? "") ?? this.whole, view?.scene.proportions];
    if (this.drawn.changed("area", asked, proportions, width, height))
      this.shownArea = proportions && width && height ? widened(asked, width / height / proportions) : asked;
    return this.shownArea;
  }

  /** From left to right. */
  get stages() {
    return this.pinned ? [this.pinned, this.stage] : [this.stage];
  }

  /** Read the sizes and the theme. It makes the browser lay the page out, so no move of a slider does it. */
  measure() {
    this.readSizes();
    this.theme = themeOf(this.root);
    this.viewer.update();
  }

  readSizes() {
    for (const stage of this.stages) stage.box = stage.plot.getBoundingClientRect();
  }

  /** @param {string} remark */
  draw(remark) {
    const { root, state, Plotly, drawn } = this;
    const { view, frame, spotlight, tool } = state;
    const spots = [frame, state.wanted].map((spot) => spot && keyOf(spot));
    if (drawn.changed("walked", view?.id, ...spots, String(view?.selected), tool, spotlight)) this.walker.stop();
    const isWalking = Boolean(this.walker.turn);
    if (drawn.changed("walking", isWalking)) {
      root.classList.toggle("bop-walking", isWalking);
      find(this.tools, "[data-tool=walk]").ariaPressed = isWalking;
    }
    root.classList.toggle("bop-ready", Boolean(view && Plotly));
    root.classList.toggle("bop-waiting", state.loading || !Plotly);
    if (!view || !frame || !Plotly || !this.stage.box.width) return;
    this.arrange(view, frame);
    const { key, scene, pinned } = view;
    const picked = view.selected.map((id) => scene.ids.indexOf(id)).filter((node) => node >= 0);
    if (drawn.changed("whole", key)) this.whole = wholeOf(scene);
    if (drawn.changed("selection", view.place, String(picked)) && picked.length === 1)
      this.bringIntoView(view, picked[0]);

    find(this.tools, "[data-tool=fit]").hidden = !state.zooms.has(view.place);
    this.describeTapped(view, frame, picked);

    const [{ paint }, version] = [frame, `${view.id} ${keyOf(frame)} ${isWalking}`];
    const lines = tool === "edit" || isWalking ? [] : frame.lines;
    if (pinned && frame.pinned) {
      const same = picked.map((node) => pinned.scene.names.indexOf(scene.names[node])).filter((node) => node >= 0);
      this.pinned?.draw({
        ...pinned,
        version,
        paint: frame.pinned,
        title: frame.pinned.title,
        lines: [],
        picked: same,
      });
    }
    if (!this.stage.draw({ key, scene, version, paint, title: paint.title + remark, lines, picked })) return;
    const absent = paint.absent.filter((tone) => frame.pinned?.absent.includes(tone) ?? true);
    const legend = JSON.stringify([paint.classes, absent, paint.scale, frame.pinned?.scale, paint.choices, paint.of]);
    if (drawn.changed("legend", legend, spotlight, this.stage.box.width)) {
      const onShade = view.tools.includes("shade") ? this.shade.bind(this) : null;
      drawColours(
        find(root, ".bop-colours"),
        { ...paint, absent },
        spotlight,
        (spotlight) => this.viewer.update({ spotlight }),
        onShade,
        this.pinned && frame.pinned,
      );
    }
    drawShapes(find(root, ".bop-shapes"), paint, scene, Boolean(this.pinned));
    if (tool === "edit") this.editor.draw(view, picked);
    root.dataset.paints = String(Number(root.dataset.paints ?? 0) + 1);
  }

  /**
   * A finger cannot leave a node as a mouse does, so it gets no hover box. Unless the host has a panel for the node,
   * the box's text goes under the picture.
   * @param {View} view @param {Frame} frame @param {number[]} picked
   */
  describeTapped({ tools, scene }, { paint }, picked) {
    const { byTouch, tapped } = this.state;
    const node = picked.length === 1 ? picked[0] : scene.names.indexOf(tapped ?? "");
    const text = byTouch && !tools.includes("panel") ? (paint.hover[node] ?? "") : "";
    this.viewer.write(find(this.root, ".bop-tapped"), text.replaceAll(":<br>", ": ").replaceAll("<br>", " · ")); // Its names are escaped.
  }

  /** All that decides where the stages are, and the texts around them. @param {View} view @param {Frame} frame */
  arrange({ tools, reserve, caption, bench, pinned, scene }, frame) {
    const { root, drawn } = this;
    const { tool, player } = this.state;
    const [editing, beside] = [tool === "edit", Boolean(pinned && frame.pinned)];
    const note = frame.paint.note || (editing ? HINT : "");
    if (drawn.changed("note", note)) find(root, ".bop-note").textContent = note;
    const noted = Boolean(note); // Room is kept from the start of editing, so that no edit moves the nodes.
    if (!drawn.changed("all", tools.join(), reserve, caption, bench?.obstacle, !pinned, beside, noted, tool, player))
      return;
    root.dataset.tools = tools.join(" ");
    root.classList.toggle("bop-smooth", Boolean(player) && scene.x.length <= 1000);
    root.classList.toggle("bop-editing", editing);
    root.classList.toggle("bop-noted", noted);
    root.classList.toggle("bop-beside", beside);
    root.style.setProperty("--reserve", `${reserve + BAR * Number(editing) + NOTE * Number(noted)}px`);
    find(root, ".bop-caption").textContent = caption;
    const button = (/** @type {string} */ name) => find(root, `[data-tool=${name}]`);
    button("play").textContent = player ? "❚❚ Pause" : "▶ Play";
    button("pin").textContent = pinned ? "Unpin" : "Pin";
    button("lasso").ariaPressed = tool === "lasso";
    const title = bench?.obstacle || HINT;
    Object.assign(button("edit"), { ariaPressed: editing, ariaDisabled: Boolean(bench?.obstacle), title });
    if (beside && !this.pinned) {
      this.pinned = new Stage(this);
      this.stage.root.before(this.pinned.root);
    } else if (!beside && this.pinned) {
      this.Plotly?.purge(this.pinned.plot);
      this.pinned.root.remove();
      this.pinned = null;
    }
    this.readSizes();
  }

  /** @param {View} view @param {number} node */
  bringIntoView({ scene, place }, node) {
    const [x, y, { area }] = [scene.x[node], scene.y[node], this];
    if (x < area.x[0] || x > area.x[1] || y < area.y[0] || y > area.y[1])
      this.state.zooms.set(place, scaled(area, 1, x, y));
  }

  /** @param {Area} area */
  zoomTo(area) {
    this.walker.stop();
    this.state.zooms.set(this.state.view?.place ?? "", area);
    requestAnimationFrame(() => this.viewer.update());
  }

  /** Shade the nodes by this class's score, or go back to their classes. @param {string | null} name */
  shade(name) {
    this.state.spotlight = null;
    this.viewer.host.report({ settings: name === null ? { colour: "predicted" } : { colour: "score", of: name } });
  }

  /** A node that only the pinned graph has cannot be selected. @param {string[]} names */
  select(names) {
    const { view } = this.state;
    const present = new Set(view?.scene.names);
    if (view?.tools.includes("select"))
      this.viewer.host.report({ selected: names.filter((name) => present.has(name)) });
    else this.viewer.update({ tapped: names[0] });
  }

  /** @param {string | undefined} tool */
  useTool(tool) {
    const { viewer, state } = this;
    const obstacle = state.view?.bench?.obstacle;
    if (tool === "png" || tool === "svg") save(viewer, "graph", tool);
    if (tool === "play") state.player ? viewer.pause() : viewer.play();
    if (tool === "edit" && obstacle)
      viewer.act({ edit: {} }); // The host answers with the reason.
    else if (tool === "lasso" || tool === "edit") viewer.update({ tool: state.tool === tool ? null : tool });
    if (tool === "walk" && !this.walker.turn) this.walker.start();
    else if (tool) {
      this.walker.stop();
      viewer.update();
    }
    if (tool === "pin") viewer.act({ pin: !state.view?.pinned });
    if (tool === "in" || tool === "out") this.zoomTo(scaled(this.area, tool === "in" ? 2 / 3 : 3 / 2));
    if (tool === "fit") {
      state.zooms.delete(state.view?.place ?? "");
      find(this.tools, "[data-tool=in]").focus(); // Fit itself goes, until the next zoom.
      viewer.update();
    }
  }
}

/** The least area around this one whose width is `ratio` times its height. @param {Area} area @param {number} ratio @returns {Area} */
function widened(area, ratio) {
  const excess = (area.x[1] - area.x[0]) / (area.y[1] - area.y[0]) / ratio;
  return excess > 1 ? { x: area.x, y: scaled(area, excess).y } : { x: scaled(area, 1 / excess).x, y: area.y };
}

/** The usual area, widened only if a node was put outside it. @param {Scene} scene @returns {Area} */
function wholeOf(scene) {
  const usual = scene.named ? WITH_NAMES : WHOLE;
  const [x, y] = /** @type {const} */ (["x", "y"]).map((axis) => {
    const [[low, high], least, most] = [usual[axis], Math.min(...scene[axis]), Math.max(...scene[axis])];
    return [least < low ? least + low : low, most > high ? most + high - 1 : high];
  });
  return String([x, y]) === String([usual.x, usual.y]) ? usual : { x, y };
}
