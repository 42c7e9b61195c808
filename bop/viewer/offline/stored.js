// Looks up the frames that a file holds. `tables.py` has computed them, and `course.py` the rest.

import { element } from "../browser/dom.js";

/** @typedef {Record<string, number>} Packed Each value is a place in the course's `parts`. */
/** @typedef {{ key: string, place: string, caption: string, scene: number }} Drawing */
/**
 * @typedef {object} Frames
 * @property {Record<string, Sliders & { symbol: string }>} sliders BoP's, and those of a method that has its own
 * @property {Record<string, { paint: Packed, pinned: Packed | null, rest: Packed }>} frames By method, stop and rate
 * @property {Record<string, number>} best The tuned θ, by rate
 * @property {Drawing | null} pinned
 * @property {string} answeredAt The θ that the titles of the other methods' answers name
 * @property {boolean} shadesFollowTheta
 * @property {boolean} racesBoP
 * @typedef {Frames & Drawing} Table
 */
/**
 * Where a link opens: in a table, or else as a `chart`, or not at all. `details` are by stop, and hold only for
 * the method, the rate and the selection that it opens with.
 * @typedef {Spot & { table: number, method: string, selected: number[], hasEnds: boolean }} Start
 * @typedef {{ heading: string, figure: string, said: string }} Chart
 * @typedef {Start & { details: Record<string, Packed>, remark?: string, missing?: string, chart?: Chart }} Opening
 * @typedef {{ title: string, html: string, views: number[], hasLink: boolean }} Step
 * @typedef {{ parts: any[], tables: Table[], openings: Opening[], steps: Step[], images: Record<string, string> }} Course
 */

/** @param {Course} course @param {Packed} packed @returns {any} */
export const unpack = ({ parts }, packed) =>
  Object.fromEntries(Object.entries(packed).map(([name, place]) => [name, parts[place]]));

/** @param {Table} table @param {string} method */
export const slidersOf = ({ sliders }, method) => sliders[method] ?? sliders.BoP;

/** The name under which a position of the first slider is stored. @param {Sliders} sliders @param {number} theta */
export function stopOf({ stops }, theta) {
  const place = stops.findIndex(({ value }) => value === theta);
  return place < 0 ? "tuned" : String(place);
}

/** @param {Course} course @param {Table} table @param {string} method @param {Spot} spot @returns {Frame | null} */
export function frameOf(course, table, method, { theta, rate }) {
  /** @param {string} name @param {string} stop @returns {Frame | null} */
  const stored = (name, stop) => {
    const found = table.frames[`${name}|${stop}|${rate ?? ""}`];
    if (!found) return null;
    const [paint, pinned] = [found.paint, found.pinned].map((each) => each && unpack(course, each));
    return { ...unpack(course, found.rest), theta, rate, paint, pinned };
  };
  const sliders = slidersOf(table, method);
  const stop = stopOf(sliders, theta);
  if (method in table.sliders) return stored(method, stop);
  const [own, answer] = [stored("BoP", stop), stored(method, "answer")];
  return own && answer && sizedLike(answer, own, table, method, `θ = ${sliders.stops[Number(stop)].text}`);
}

/**
 * Another method's answer, with all that depends on θ taken from BoP's own frame.
 * @param {Frame} answer @param {Frame} own @param {Table} table @param {string} method @param {string} theta
 * @returns {Frame}
 */
function sizedLike(answer, own, table, method, theta) {
  const { size, path_length, tone, scale } = own.paint;
  const lastLine = (/** @type {string} */ text) => text.lastIndexOf("<br>"); // It has the betweenness.
  const hover = answer.paint.hover.map((text, node) => {
    const theirs = own.paint.hover[node];
    return text.slice(0, lastLine(text)) + theirs.slice(lastLine(theirs));
  });
  const [title, summary] = [answer.paint.title, answer.paint.summary.split(" Among the largest")[0]].map((text) =>
    text.replace(table.answeredAt, theta).replace(answer.paint.path_length, path_length),
  );
  const shades = table.shadesFollowTheta ? { tone, scale } : {};
  const bars = Object.assign(element("div", ""), { innerHTML: table.racesBoP ? own.bars : answer.bars });
  for (const bar of bars.querySelectorAll("[data-method]"))
    bar.ariaPressed = String(bar.getAttribute("data-method") === method);
  const paint = { ...answer.paint, ...shades, size, path_length, hover, title, summary };
  return { ...answer, paint, bars: bars.innerHTML };
}
