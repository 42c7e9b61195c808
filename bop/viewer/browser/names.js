// Which nodes are named, and where: the selected one and the largest first, more as the view zooms in.

import { element } from "./dom.js";

const [HEIGHT, LETTERS] = [15, 22];
const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/** @param {string} name */
function shortened(name) {
  const letters = [...name.replace(/\s+/g, " ")];
  return letters.length > LETTERS ? `${letters.slice(0, LETTERS - 1).join("")}…` : letters.join("");
}

/** @param {Box} a @param {Box} b */
const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/**
 * Boxes in the pixels of the stage, which overlap neither each other nor the elements that have `taken` a place.
 * @param {Scene} scene
 * @param {{ places: Area, area: Area, box: Box, markers: Marker[], picked: number[], onPaths: boolean, taken: HTMLElement[], font: string }} look
 */
export function placeNames(scene, { places: { x, y }, area, box, markers, picked, onPaths, taken, font }) {
  if (scene.costs) return [];
  ruler.font = `12px ${font}`;
  const inView = [...x.keys()].filter(
    (node) => x[node] > 0 && x[node] < box.width && y[node] > 0 && y[node] < box.height,
  );
  const degree = x.map(() => 0);
  for (const node of scene.from.concat(scene.to)) degree[node]++;
  const only = (/** @type {number} */ node) => Number(picked.length === 1 && picked[0] === node);
  const nodes = inView.filter((node) => markers[node].opacity === 1);
  nodes.sort((a, b) => only(b) - only(a) || markers[b].size - markers[a].size || degree[b] - degree[a]);
  const zoom = Math.max(1, 1.1 / (area.x[1] - area.x[0]));
  const most = scene.named || onPaths ? 40 : Math.min(60, Math.round((box.width / 110) * zoom ** 1.7));
  const discs = (inView.length > 400 ? [] : nodes).map((node) => {
    const { size } = markers[node];
    return { x: x[node] - size / 2, y: y[node] - size / 2, width: size, height: size };
  });
  const covered = (/** @type {Box} */ name) => discs.filter((disc) => overlap(name, disc)).length;
  const placed = taken.map((part) => {
    return { x: part.offsetLeft, y: part.offsetTop, width: part.offsetWidth, height: part.offsetHeight, text: "" };
  });
  for (const node of nodes.slice(0, most)) {
    const text = shortened(scene.names[node]);
    const width = ruler.measureText(text).width + 4;
    const gap = only(node) ? 0.65 * markers[node].size + 8 : markers[node].size / 2 + 1;
    const [centred, level] = [Math.min(Math.max(x[node] - width / 2, 0), box.width - width), y[node] - HEIGHT / 2];
    const lefts = [centred, centred, x[node] + gap, x[node] - gap - width];
    const free = [y[node] - gap - HEIGHT, y[node] + gap, level, level]
      .map((top, side) => ({ x: lefts[side], y: top, width, height: HEIGHT, text }))
      .filter((name) => name.x >= 0 && name.y >= 0 && name.x + width <= box.width && name.y + HEIGHT <= box.height)
      .filter((name) => !placed.some((other) => overlap(name, other)));
    if (only(node)) placed.push({ x: x[node] - gap, y: y[node] - gap, width: 2 * gap, height: 2 * gap, text: "" });
    if (free.length) placed.push(free.reduce((best, name) => (covered(name) < covered(best) ? name : best)));
  }
  return placed.filter((name) => name.text);
}

/** @param {HTMLElement} layer @param {(Box & { text: string })[]} names */
export function drawNames(layer, names) {
  layer.replaceChildren();
  for (const { x, y, text } of names)
    layer.appendChild(element("span", "", text)).style.cssText = `left:${x}px;top:${y}px`;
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
