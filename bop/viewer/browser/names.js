// Which nodes are named, and where: the selected one and the largest first, more as the view zooms in.

import { element, literal } from "./dom.js";

const [HEIGHT, LETTERS, LEADING, SIDES] = [15, 48, 3, 8];
const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/** @param {string} name */
function shortened(name) {
  const letters = [...name.replace(/\s+/g, " ")];
  return letters.length > LETTERS ? `${letters.slice(0, LETTERS - 1).join("")}…` : letters.join("");
}

/** @param {Box} a @param {Box} b */
const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/**
 * Boxes in the pixels of the stage, which cover no node, no other name and no place that is `taken`.
 * @param {Scene} scene
 * @param {{ places: Area, area: Area, box: Box, markers: Marker[], picked: number[], onPaths: boolean, taken: Box[], font: string }} look
 */
export function placeNames(scene, { places: { x, y }, area, box, markers, picked, onPaths, taken, font }) {
  if (scene.lettered) return [];
  ruler.font = `12px ${font}`;
  const inView = [...x.keys()].filter(
    (node) => x[node] > 0 && x[node] < box.width && y[node] > 0 && y[node] < box.height,
  );
  const degree = x.map(() => 0);
  for (const node of scene.from.concat(scene.to)) degree[node]++;
  const only = (/** @type {number} */ node) => Number(picked.length === 1 && picked[0] === node);
  const nodes = inView.filter((node) => markers[node].opacity === 1 || (scene.named && !onPaths));
  nodes.sort((a, b) => only(b) - only(a) || markers[b].size - markers[a].size || degree[b] - degree[a]);
  const zoom = Math.max(1, 1.1 / Math.min(area.x[1] - area.x[0], area.y[1] - area.y[0]));
  const most = scene.named || onPaths ? 40 : Math.min(60, Math.round((box.width / 110) * zoom ** 1.7));
  const discs = inView.map((node) => {
    const side = markers[node].size * (markers[node].symbol === "diamond" ? 1.3 : 1);
    return { x: x[node] - side / 2, y: y[node] - side / 2, width: side, height: side };
  });
  const placed = [...taken];
  const discsNear = banded(discs);
  const isFree = (/** @type {Box} */ name) =>
    name.x >= 0 &&
    name.y >= 0 &&
    name.x + name.width <= box.width &&
    name.y + HEIGHT <= box.height &&
    !placed.some((other) => overlap(name, other)) &&
    !discsNear(name).some((band) => band.some((disc) => overlap(name, disc)));
  /** @type {Name[]} */
  const names = [];
  /** @type {Box[]} */
  const lines = [];
  for (const [rank, node] of nodes.slice(0, 3 * most).entries()) {
    if (names.length >= most) break;
    const [text, at] = [shortened(scene.names[node]), { x: x[node], y: y[node] }];
    const [width, gap] = [ruler.measureText(text).width + 4, 0.65 * markers[node].size + (only(node) ? 8 : 1)];
    // The first few matter most, so in a crowd their names stand farther off, with a line to the node.
    const reaches = rank < LEADING ? Array.from({ length: 16 }, (_, step) => 14 * step) : [0];
    const boxes = reaches.flatMap((reach) => around(at, gap + reach, width, box));
    const crosses = (/** @type {Box} */ name) => lines.some((other) => overlap(lineBox(at, name), other));
    const free = boxes.find((name, place) => isFree(name) && (place < SIDES || !crosses(name)));
    if (only(node)) placed.push({ x: at.x - gap, y: at.y - gap, width: 2 * gap, height: 2 * gap });
    if (!free) continue;
    const far = boxes.indexOf(free) >= SIDES;
    const line = far ? [lineBox(at, free)] : [];
    lines.push(...line);
    placed.push(free, ...line);
    names.push({ ...free, text, node, at, line: far ? [at, nearestOf(free, at)] : null });
  }
  return names;
}

/** Sorts boxes into bands of one line's height. Returns a function that gives the bands that a box reaches. @param {Box[]} boxes */
function banded(boxes) {
  /** @type {Box[][]} */
  const bands = [];
  const span = (/** @type {Box} */ { y, height }) => [Math.max(Math.floor(y / HEIGHT), 0), (y + height) / HEIGHT];
  for (const box of boxes) {
    for (let [band, last] = span(box); band <= last; band++) {
      bands[band] ??= [];
      bands[band].push(box);
    }
  }
  return (/** @type {Box} */ box) => bands.slice(span(box)[0], span(box)[1] + 1);
}

/** @param {number} value @param {number} low @param {number} high */
const within = (value, low, high) => Math.min(Math.max(value, low), high);

/** @param {Box} box @param {Point} at @returns {Point} */
const nearestOf = ({ x, y, width, height }, at) => ({ x: within(at.x, x, x + width), y: within(at.y, y, y + height) });

/** The room that the line from a node to its name takes. @param {Point} at @param {Box} name @returns {Box} */
function lineBox(at, name) {
  const { x, y } = nearestOf(name, at);
  return {
    x: Math.min(x, at.x) - 2,
    y: Math.min(y, at.y) - 2,
    width: Math.abs(x - at.x) + 4,
    height: Math.abs(y - at.y) + 4,
  };
}

/** Eight places for a name, at this distance from a point. @param {Point} at @param {number} gap @param {number} width @param {Box} box @returns {Box[]} */
function around({ x, y }, gap, width, box) {
  const [centred, left] = [within(x - width / 2, 0, box.width - width), x - width];
  const [above, level, below] = [y - gap - HEIGHT, y - HEIGHT / 2, y + gap];
  const lefts = [centred, centred, x + gap, left - gap, x, left, x, left];
  const tops = [above, below, level, level, above, above, below, below];
  return tops.map((top, side) => ({ x: lefts[side], y: top, width, height: HEIGHT }));
}

/** @param {HTMLElement} layer @param {Name[]} names */
export function drawNames(layer, names) {
  layer.replaceChildren();
  for (const { x, y, text, line } of names) {
    layer.appendChild(element("span", "", text)).style.cssText = `left:${x}px;top:${y}px`;
    if (!line) continue;
    const [dx, dy] = [line[1].x - line[0].x, line[1].y - line[0].y];
    const shape = `width:${Math.hypot(dx, dy)}px;rotate:${Math.atan2(dy, dx)}rad`;
    layer.appendChild(element("i", "")).style.cssText = `left:${line[0].x}px;top:${line[0].y}px;${shape}`;
  }
}

/**
 * A name as a note of a saved figure. It hangs on its node, so it stays there whatever the figure's margins.
 * @param {Name} name @param {Scene} scene @param {string} suffix Of its axes @param {number} grown The figure's size over that of the box in which the name was placed
 */
export function noteOf({ x, y, width, height, text, node, at, line }, scene, suffix, grown) {
  const [across, down] = [grown * (x + width / 2 - at.x), grown * (y + height / 2 - at.y)];
  const anchor = { x: scene.x[node], y: scene.y[node], xref: `x${suffix}`, yref: `y${suffix}` };
  const look = {
    text: literal(text),
    font: { size: 12 * grown },
    bgcolor: "#fffb",
    borderpad: 0,
    xanchor: "center",
    yanchor: "middle",
  };
  const arrow = { ax: across, ay: down, arrowhead: 0, arrowwidth: 0.7, arrowcolor: "#333" };
  return { ...anchor, ...look, ...(line ? arrow : { showarrow: false, xshift: across, yshift: -down }) };
}

/** A node's image, given as a digit for the darkness of each pixel. @param {HTMLCanvasElement} canvas @param {string} [digits] */
export function drawImage(canvas, digits) {
  canvas.hidden = !digits;
  if (!digits) return;
  const side = Math.sqrt(digits.length);
  const bytes = [...digits].flatMap((digit) => [...Array(3).fill(255 - (255 * Number(digit)) / 9), 255]);
  Object.assign(canvas, { width: side, height: side });
  canvas.getContext("2d")?.putImageData(new ImageData(Uint8ClampedArray.from(bytes), side), 0, 0);
}
