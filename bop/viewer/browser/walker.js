// A dot that walks the paths which the host has drawn from the bag. While it is off, nothing here runs.

import { element } from "./dom.js";
import { penOf } from "./edges.js";

const COLOUR = "#e0457b";
const TRAIL_SECONDS = 1.6;
const REST_SECONDS = 0.9; // At the end of a path. One that was cut short rests longer, for its words to be read.
const stillness = matchMedia("(prefers-reduced-motion: reduce)");

export class Walker {
  canvas = Object.assign(document.createElement("canvas"), { className: "bop-walker", hidden: true });
  words = Object.assign(element("p", "bop-walked"), { hidden: true });
  /** Set while it is on. An answer or a frame that was meant for an earlier start finds another. @type {object | null} */
  turn = null;
  /** The number of the next path, which a new start goes on with. */
  next = 0;

  /** @param {import("./picture.js").Picture} picture */
  constructor(picture) {
    this.picture = picture;
    picture.stage.root.append(this.canvas, this.words);
  }

  async start() {
    const { viewer, state } = this.picture;
    if (!state.view || !state.frame) return;
    const turn = {};
    this.turn = turn;
    this.say("Drawing paths from the bag…");
    viewer.update();
    /** @type {Walks | null} */
    const walks = await viewer.host.fetch("walk", state.view.id, state.frame).catch(() => null);
    if (this.turn !== turn) return;
    if (!walks?.paths.length)
      this.say(walks ? "There is no such path to walk." : "No paths are at hand for this view.");
    else this.walk(walks, turn, 1);
  }

  stop() {
    this.turn = null;
    this.canvas.hidden = this.words.hidden = true;
  }

  /** With reduced motion, the whole path stands still until the next press. @param {Walks} walks @param {object} turn @param {number} count */
  walk(walks, turn, count) {
    const place = this.next++ % walks.paths.length;
    const [path, whole, started] = [walks.paths[place], walks.whole[place], performance.now()];
    const steps = path.length - 1;
    const rest = whole ? REST_SECONDS : 4 * REST_SECONDS;
    const tick = () => {
      if (this.turn !== turn) return;
      const seconds = (performance.now() - started) / 1000;
      const done = stillness.matches ? steps : Math.min(seconds * walks.pace, steps);
      this.draw(path, done, stillness.matches ? Infinity : Math.max(TRAIL_SECONDS * walks.pace, 6));
      const counted = `${Math.floor(done)} step${Math.floor(done) === 1 ? "" : "s"}`;
      const more = whole ? "" : `. This is only its start: such paths take ${walks.mean} steps on average`;
      this.say(`Path ${place + 1}: ${counted}${more}`);
      if (stillness.matches) return;
      if (seconds < steps / walks.pace + rest) requestAnimationFrame(tick);
      else if (count < walks.paths.length) this.walk(walks, turn, count + 1);
      else {
        this.stop();
        this.picture.viewer.update();
      }
    };
    tick();
  }

  /** @param {number[]} path @param {number} done Steps so far, the last in part @param {number} trail Its length in steps */
  draw(path, done, trail) {
    const { places, box } = this.picture.stage;
    this.canvas.hidden = false;
    const pen = Object.assign(penOf(this.canvas, box), { strokeStyle: COLOUR, lineWidth: 5, lineCap: "round" });
    /** @param {number} at @returns {[number, number]} */
    const point = (at) => {
      const [from, to, share] = [path[Math.floor(at)], path[Math.ceil(at)], at % 1];
      const [x, y] = [places.x, places.y].map((values) => values[from] + share * (values[to] - values[from]));
      return [x, y];
    };
    for (let step = Math.max(0, Math.floor(done - trail)); step < done; step++) {
      pen.globalAlpha = 0.85 * Math.max(0, Math.min(1, 1 - (done - step - 1) / trail));
      pen.beginPath();
      pen.moveTo(...point(step));
      pen.lineTo(...point(Math.min(step + 1, done)));
      pen.stroke();
    }
    Object.assign(pen, { globalAlpha: 1, fillStyle: COLOUR, strokeStyle: this.picture.theme.paper, lineWidth: 2.5 });
    pen.beginPath();
    pen.arc(...point(done), 9, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
  }

  /** @param {string} text */
  say(text) {
    if (this.words.textContent !== text) this.words.textContent = text;
    this.words.hidden = false;
  }
}
