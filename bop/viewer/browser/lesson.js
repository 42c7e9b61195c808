// The lesson's strip. It reports the visitor's moves, and its host answers with the step and its view.

import { element, find } from "./dom.js";
import { liven } from "./prose.js";

/** A presenter's clicker sends the page keys. @type {Record<string, number>} */
const KEYS = { ArrowLeft: -1, PageUp: -1, ArrowRight: 1, PageDown: 1 };
const HAS_ITS_OWN_KEYS = "input, select, textarea, canvas, [role=slider], [role=dialog], .bop-surface, .bop-map";
/** The page keys go on even from a slider or the picture, which a step has just asked the visitor to use. */
const HAS_ITS_OWN_PAGE_KEYS =
  "select, textarea, canvas, [role=slider], [role=dialog], [role=combobox][aria-expanded=true]";
const DOUBLE_CLICK_MS = 800;
const TEMPLATE = `
  <header>
    <h2><span></span> <b></b></h2>
    <button name="back" title="Left arrow">Back</button>
    <button name="next" title="Right arrow">Next</button>
    <button name="leave" title="Go back to your own view">Leave</button>
  </header>
  <div class="bop-prose" aria-live="polite"></div>`;

/** @typedef {{ number: number, count: number, title: string, html: string }} Step */
/** @typedef {{ move?: number, view?: number, leave?: object }} Asked */

export class Lesson {
  root = Object.assign(element("section", "bop-lesson"), { innerHTML: TEMPLATE, ariaLabel: "Lesson" });
  /** @type {Step | null} */
  step = null;
  /** The button that is to have the focus, which it loses when another page takes the strip. @type {string | null} */
  focused = null;
  /** Whether the view is still the step's, since the visitor has used nothing else. */
  hasSetTheView = false;
  /** The nodes that the step has selected, as JSON. */
  selection = "";
  /** A new step's words can arrive before their place on the page. */
  awaitsScrolling = false;
  /** The zooms that the visitor had before the lesson. @type {State["zooms"]} */
  ownZooms = new Map();

  /**
   * @param {import("./viewer.js").Viewer} viewer
   * @param {{ report(asked: Asked): void, image(name: string): string, ownView?(): object }} host Without a view of
   *   the visitor's own, there is nothing to leave the lesson for.
   */
  constructor(viewer, host) {
    this.viewer = viewer;
    this.host = host;
    find(this.root, "[name=leave]").hidden = !host.ownView;
    this.report = (/** @type {Asked} */ asked) => {
      viewer.picture.walker.stop();
      Object.assign(viewer.state, { zooms: new Map(), tool: null, spotlight: null });
      host.report(asked);
    };
    this.root.onclick = (event) => {
      const control = /** @type {HTMLElement} */ (event.target).closest("header > button, [data-view]");
      if (!(control instanceof HTMLElement)) return;
      event.preventDefault();
      this.focused = control.getAttribute("name");
      if (control.dataset.view) this.report({ view: Number(control.dataset.view) });
      else if (this.focused === "leave") this.leave(event);
      else this.move(this.focused === "next" ? 1 : -1);
    };
    addEventListener("keydown", (event) => {
      const isModified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
      if (!this.step || !KEYS[event.key] || isModified) return;
      const busy = event.key.startsWith("Page") ? HAS_ITS_OWN_PAGE_KEYS : HAS_ITS_OWN_KEYS;
      if (event.target instanceof Element && event.target.closest(busy)) return;
      if (event.key === "PageDown" && this.step.number === this.step.count) return; // It scrolls the last step.
      event.preventDefault();
      this.move(KEYS[event.key]);
    });
    addEventListener(
      "pointerdown",
      ({ target }) => {
        if (target instanceof Node && !this.root.contains(target))
          Object.assign(this, { hasSetTheView: false, focused: null });
      },
      true,
    );
    // The picture gives up as much height as the strip takes.
    new ResizeObserver(() => {
      document.body.style.setProperty("--bop-above", `${this.root.offsetHeight && this.root.offsetHeight + 9}px`);
    }).observe(this.root);
  }

  /** The move is counted from the host's step, so that two quick presses make two steps. @param {number} by */
  move(by) {
    this.report({ move: by });
  }

  /** The button that starts the lesson takes the place of Leave, so a second click there is ignored. @param {MouseEvent} first */
  leave(first) {
    this.report({ leave: this.host.ownView?.() });
    const ignore = (/** @type {MouseEvent} */ event) => {
      if (Math.hypot(event.x - first.x, event.y - first.y) < 10) event.stopPropagation();
    };
    addEventListener("click", ignore, { capture: true, signal: AbortSignal.timeout(DOUBLE_CLICK_MS) });
  }

  /** @param {Step | null} step */
  show(step) {
    const [before, { state }] = [this.step, this.viewer];
    this.step = step;
    if (step && !before) {
      [this.ownZooms, state.zooms] = [state.zooms, new Map()];
      this.focused = "next";
    }
    if (before && !step) [state.zooms, this.hasSetTheView] = [this.ownZooms, false];
    if (!step || (step.number === before?.number && step.html === before.html)) return;
    find(this.root, "h2 span").textContent = `${step.number} of ${step.count}`;
    find(this.root, "h2 b").textContent = step.title;
    find(this.root, ".bop-prose").innerHTML = step.html; // The host has made the teacher's own HTML text.
    liven(find(this.root, ".bop-prose"), this.host.image);
    find(this.root, "[name=back]").ariaDisabled = step.number === 1;
    find(this.root, "[name=next]").ariaDisabled = step.number === step.count;
    this.hasSetTheView = this.awaitsScrolling = true;
    this.placed();
    this.viewer.update();
  }

  /** Whether it was the step, and not the visitor, that selected these nodes. @param {number[]} nodes */
  hasSelected(nodes) {
    if (this.hasSetTheView) this.selection = JSON.stringify(nodes);
    return Boolean(this.step) && this.selection === JSON.stringify(nodes);
  }

  placed() {
    if (this.awaitsScrolling && this.root.isConnected) {
      this.awaitsScrolling = false;
      this.root.scrollIntoView({ block: "end" });
    }
    if (this.focused && document.activeElement === document.body)
      find(this.root, `[name=${this.focused}]`).focus({ preventScroll: true });
  }
}
