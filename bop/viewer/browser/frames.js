// The frames of one view that are at hand, and the fetching of those that are not.

const MOST_FRAMES = 100;
const BUSY_MS = 400;
const STALE_MS = 250; // A quicker frame is still shown when the slider has moved on, so that the picture follows a drag.

/** @param {Spot} spot */
export const keyOf = ({ theta, rate }) => `${theta}|${rate}`;

/** The stop at which the first slider stands for this position, or −1. @param {Sliders} sliders @param {number} theta */
export function placeOf({ stops, tuned }, theta) {
  const place = stops.findIndex((stop) => stop.value === theta);
  return place < 0 ? (tuned ?? -1) : place;
}

export class Frames {
  /** Null where there is no result. @type {Map<string, Frame | null>} */
  ready = new Map();
  /** One request that is waited for, and one ahead of need, at most. @type {Map<boolean, string>} */
  asked = new Map();
  /** What aborts each of those. @type {Map<boolean, AbortController>} */
  aborts = new Map();
  /** The key of the frame that the sliders want. */
  wanted = "";
  unreachable = false;
  closed = false;

  /** @param {Host} host @param {string} view @param {() => void} onChange */
  constructor(host, view, onChange) {
    this.host = host;
    this.view = view;
    this.onChange = onChange;
  }

  /** @param {Spot} spot @param {Frame | null} frame */
  keep(spot, frame) {
    this.ready.delete(keyOf(spot));
    this.ready.set(keyOf(spot), frame);
    if (this.ready.size > MOST_FRAMES) this.ready.delete([...this.ready.keys()][0]);
  }

  /** @param {Spot} spot @param {Frame} fallback */
  nearest(spot, fallback) {
    /** @param {Spot} other */
    const gap = (other) =>
      100 * Math.abs(Number(other.rate) - Number(spot.rate)) + Math.abs(Math.log(other.theta / spot.theta));
    const frames = [...this.ready.values()].filter((frame) => frame !== null);
    return frames.reduce((best, frame) => (gap(frame) < gap(best) ? frame : best), fallback);
  }

  /** Say which frame the sliders want, so that a slow request for another is aborted. @param {Spot} spot */
  want(spot) {
    if (this.wanted === keyOf(spot)) return;
    this.wanted = keyOf(spot);
    const [key, abort] = [this.asked.get(false), this.aborts.get(false)];
    if (key) setTimeout(() => this.wanted === key || abort?.abort(), STALE_MS);
  }

  /** The view has gone, and with it the need for any of its frames. */
  close() {
    this.closed = true;
    for (const abort of this.aborts.values()) abort.abort();
  }

  /**
   * Ask for the first of these spots that is missing, or that only has a sketch.
   * @param {Spot[]} spots @param {boolean} ahead @param {boolean} sketch Whether a missing one comes as a sketch first
   */
  async ask(spots, ahead, sketch = false) {
    const isWhole = (/** @type {string} */ key) => this.ready.has(key) && !this.ready.get(key)?.sketch;
    const spot = spots.find((each) => !isWhole(keyOf(each)) && this.asked.get(!ahead) !== keyOf(each));
    if (!spot || this.unreachable || this.closed || this.asked.has(ahead)) return;
    const [abort, what] = [new AbortController(), sketch && !this.ready.has(keyOf(spot)) ? "sketch" : "frame"];
    this.asked.set(ahead, keyOf(spot));
    this.aborts.set(ahead, abort);
    try {
      const frame = await this.host.fetch(what, this.view, spot, ahead, abort.signal);
      if (frame === undefined) {
        this.asked.set(ahead, "");
        this.onChange();
        await new Promise((resume) => setTimeout(resume, BUSY_MS));
      } else if (!(frame?.sketch && isWhole(keyOf(spot)))) this.keep(spot, frame);
    } catch {
      this.unreachable = !abort.signal.aborted;
    }
    this.asked.delete(ahead);
    this.onChange();
  }
}

/** Where the sliders may go next, the likeliest first. @param {Spot} spot @param {Sliders} sliders @param {number} reach */
export function spotsAround({ theta, rate }, sliders, reach) {
  const [{ stops, share }, place] = [sliders, placeOf(sliders, theta)];
  if (sliders.locked) return [];
  const spots = [];
  for (let gap = 1; gap <= Math.min(reach, stops.length); gap++) {
    for (const step of [gap, -gap]) {
      if (stops[place + step]) spots.push({ theta: stops[place + step].value, rate });
      if (share && rate && gap <= 2 && rate + step >= 1 && rate + step <= 100) spots.push({ theta, rate: rate + step });
    }
  }
  return spots;
}

/** A frame's bars, with those that came later put in the places that await them. @param {string} bars @param {Record<string, string>} late */
export const withLateBars = (bars, late) =>
  bars.replace(/<!--(\S+?)-->.*?<!--\/-->/g, (awaited, place) => late[place] ?? awaited);
