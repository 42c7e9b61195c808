// Follows Streamlit's own sliders, which tell the server nothing until they are let go. `live.py` is the other half.
// A spot is a θ, as the slider spells it, and a labelling rate.

const THETA = ".st-key-widget_theta input";
const RATE = ".st-key-widget_rate input, .st-key-widget_used input";
// Containers that wait for the rate slider to be let go, and for θ too if their key says so.
const SETTLED = '[class*="st-key-settled_"]';
const MOST_FRAMES = 200;
const CLICK_MS = 120;
const PLAY_MS = 550;

const keyOf = ({ theta, rate }) => `${theta}|${rate ?? ""}`;
const isIdle = () => {
  const app = document.querySelector('[data-testid="stApp"]').dataset;
  return app.testScriptState === "notRunning" && app.testConnectionState === "CONNECTED";
};

class Follower {
  // `show(frame, remark)` paints, and `hold(on)` asks for a run of the page without its slow work, or with it.
  constructor(show, hold) {
    Object.assign(this, { show, hold, frames: new Map(), quietUntil: 0, dragging: false, stopped: new AbortController() });
    const on = (event, act) => window.addEventListener(event, act, { capture: true, signal: this.stopped.signal });
    on("pointerdown", (event) => {
      this.dragging = Boolean(event.target.closest?.(".st-key-sliders"));
      Object.assign(this, { heldOnce: false, downAt: performance.now(), quietUntil: performance.now() + (this.dragging ? 0 : 1000) });
      if (!event.target.closest?.(".bop-view")) this.play(false);
    });
    on("bop-leaving", () => this.play(false));
    for (const event of ["pointerup", "pointercancel", "keydown"]) on(event, () => this.rest(event === "keydown"));
    on("bop-frames", (event) => this.receive(event.detail));
    this.observer = new MutationObserver(() => this.follow());
    this.observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ["aria-valuetext"] });
    this.timer = setInterval(() => this.ask(), 60);
  }

  stop() {
    this.stopped.abort();
    this.observer.disconnect();
    this.play(false);
    clearInterval(this.timer);
    document.body.classList.remove("bop-preparing");
    for (const part of document.querySelectorAll(SETTLED)) part.removeAttribute("data-behind");
  }

  // What the user just did may be on its way to the server, and goes first.
  rest(typing) {
    this.dragging &&= typing;
    this.quietUntil = performance.now() + bopNavigation.COMMIT_MS;
  }

  update(live, frame) {
    if (live?.context !== this.live?.context) this.frames.clear();
    if (keyOf(live ?? {}) !== keyOf(this.live ?? {}) || !live?.held) this.heldOnce = Boolean(live?.held);
    Object.assign(this, { live, own: { ...frame, theta: live?.theta, rate: live?.rate }, shown: null, resumed: false });
    this.follow();
  }

  get wanted() {
    const theta = document.querySelector(THETA)?.getAttribute("aria-valuetext");
    const rate = this.live.rate && Number(document.querySelector(RATE)?.value ?? this.live.rate);
    return { theta: this.live.stops.includes(theta) ? theta : this.live.theta, rate };
  }

  nearest(spot) {
    const { stops } = this.live;
    const gap = (frame) => 100 * Math.abs(frame.rate - spot.rate) + Math.abs(stops.indexOf(frame.theta) - stops.indexOf(spot.theta));
    const ready = [...this.frames.values()].filter((frame) => frame && stops.includes(frame.theta));
    return ready.reduce((best, frame) => (gap(frame) < gap(best) ? frame : best), this.own);
  }

  follow() {
    if (!this.own) return;
    const spot = this.live ? this.wanted : this.own;
    const frame = this.live ? this.nearest(spot) : this.own;
    const lacking = this.frames.get(keyOf(spot)) === null ? "the nearest with a result" : "the nearest that is ready";
    const remark = (frame.rate === spot.rate ? "" : ` · ${frame.rate}% labelled`) + (keyOf(frame) === keyOf(spot) ? "" : `, ${lacking}`);
    if (frame !== this.shown || remark !== this.remark) {
      Object.assign(this, { shown: frame, remark });
      this.show(frame, remark);
      shared.shownTheta = Number(frame.theta);
      window.dispatchEvent(new Event("bop-shown"));
      if (remark) this.ask();
    }
    if (this.live) this.markPage(spot, frame);
  }

  // Each part of the page shows the same spot as the picture, or else looks out of date.
  markPage(spot, frame) {
    const parts = this.frames.get(keyOf(frame))?.html ?? {};
    for (const part of document.querySelectorAll("[data-live]")) {
      const current = part.dataset.at === keyOf(frame);
      const html = current ? part.own : parts[part.dataset.live];
      if (html !== undefined && html !== part.taken) {
        part.own ??= part.innerHTML;
        part.innerHTML = part.taken = html;
      }
      part.classList.toggle("bop-behind", !current && html === undefined);
    }
    for (const part of document.querySelectorAll("[data-rate]")) part.classList.toggle("bop-behind", part.dataset.rate !== `${spot.rate ?? ""}`);
    for (const part of document.querySelectorAll(SETTLED)) {
      const behind = spot.rate !== this.live.rate || (spot.theta !== this.live.theta && part.className.includes("_theta"));
      part.toggleAttribute("data-behind", behind);
    }
  }

  // The spots to prepare: a step of either slider first, then θ further out.
  get ahead() {
    const { theta, rate } = this.wanted;
    const { stops, reach } = this.live;
    const spots = reach ? [{ theta, rate }] : [];
    for (let gap = 1; gap <= Math.min(reach, stops.length); gap++) {
      for (const side of [gap, -gap]) {
        spots.push({ theta: stops[stops.indexOf(theta) + side], rate });
        if (rate && !this.dragging && gap <= 2 && rate + side >= 1 && rate + side <= 100) spots.push({ theta, rate: rate + side });
      }
    }
    return spots.filter((spot) => spot.theta && !this.frames.has(keyOf(spot)));
  }

  ask() {
    if (!this.live) return;
    const [spot, now] = [this.wanted, performance.now()];
    const urgent = this.dragging && keyOf(spot) !== keyOf(this.own) && !this.frames.has(keyOf(spot));
    if (now - this.downAt < CLICK_MS) return; // Streamlit would send a click's value as part of the request.
    if (this.asked && isIdle() && now - this.asked > 2000) this.asked = null; // The request or its answer was lost.
    if (this.asked) return;
    document.body.classList.remove("bop-preparing");
    if (!isIdle() || bopNavigation.leaving) {
      if (urgent && !this.heldOnce && !this.justAnswered(now)) this.hold((this.heldOnce = true));
      return;
    }
    if (!urgent && (now < this.quietUntil || document.hidden)) return;
    if (this.live.held && !this.dragging) {
      if (!this.resumed) this.hold(!(this.resumed = true));
      return;
    }
    const wanted = urgent ? [spot] : this.ahead;
    if (!wanted.length || shared.feeder?.context !== this.live.context) return;
    this.asked = now;
    document.body.classList.add("bop-preparing");
    shared.feeder.ask({ context: this.live.context, urgent, wanted: wanted.map(({ theta, rate }) => [theta, rate]), at: now });
  }

  // An answer arrives a moment before the run that gave it ends.
  justAnswered(now) { return now - this.answered < 250; }

  receive({ context, frames }) {
    if (this.asked && !frames.length) this.quietUntil = performance.now() + 600; // The server is busy.
    Object.assign(this, { asked: null, answered: performance.now() });
    if (context !== this.live?.context) return;
    for (const [theta, rate, text] of frames) {
      const frame = JSON.parse(text);
      this.frames.set(keyOf({ theta, rate }), frame && { ...frame, theta, rate });
      if (this.frames.size > MOST_FRAMES) this.frames.delete(this.frames.keys().next().value);
    }
    this.follow();
  }

  // Playing presses the slider's own keys, so that the sidebar, the link and the charts all have one θ.
  play(on, onEnd) {
    clearInterval(this.player);
    this.onEnd?.();
    Object.assign(this, { player: null, onEnd: on ? onEnd : null });
    if (!on) return;
    const press = (key) => {
      for (const type of ["keydown", "keyup"]) document.querySelector(THETA).dispatchEvent(new KeyboardEvent(type, { key, bubbles: true }));
    };
    const isLast = () => this.wanted.theta === this.live.stops.at(-1);
    if (isLast() || this.wanted.theta !== this.pausedAt) press("Home");
    this.player = setInterval(() => {
      if (this.remark && this.frames.get(keyOf(this.wanted)) !== null) return;
      if (isLast()) return this.play(false);
      this.pausedAt = this.live.stops[this.live.stops.indexOf(this.wanted.theta) + 1];
      press("ArrowRight");
    }, PLAY_MS);
  }
}
