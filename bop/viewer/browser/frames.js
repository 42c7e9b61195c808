// The frames of one view that are at hand, and the fetching of those that are not.

const MOST_FRAMES = 100;
const BUSY_MS = 400;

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
  unreachable = false;

  /** @param {Host} host @param {string} view @param {() => void} onChange */
  constructor(host, view, onChange) {
    this.load = (/** @type {Spot} */ spot, /** @type {boolean} */ ahead) => host.fetch("frame", view, spot, ahead);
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

  /** Ask for the first of these spots that is missing. @param {Spot[]} spots @param {boolean} ahead */
  async ask(spots, ahead) {
    const spot = spots.find((each) => !this.ready.has(keyOf(each)) && this.asked.get(!ahead) !== keyOf(each));
    if (!spot || this.unreachable || this.asked.has(ahead)) return;
    this.asked.set(ahead, keyOf(spot));
    try {
      const frame = await this.load(spot, ahead);
      if (frame === undefined) {
        this.asked.set(ahead, "");
        this.onChange();
        await new Promise((resume) => setTimeout(resume, BUSY_MS));
      } else this.keep(spot, frame);
    } catch {
      this.unreachable = true;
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
