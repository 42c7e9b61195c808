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
 * Boxes in the pixels of the stage, which cover no node, no other name and no place that is `taken`.
 * @param {Scene} scene
 * @param {{ places: Area, area: Area, box: Box, markers: Marker[], picked: number[], onPaths: boolean, taken: Box[], font: string }} look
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
  const discs = inView.map((node) => {
    const side = markers[node].size * (markers[node].symbol === "diamond" ? 1.3 : 1);
    return { x: x[node] - side / 2, y: y[node] - side / 2, width: side, height: side };
  });
  const placed = taken.map((part) => ({ ...part, text: "" }));
  const isFree = (/** @type {Box} */ name) =>
    name.x >= 0 &&
    name.y >= 0 &&
    name.x + name.width <= box.width &&
    name.y + HEIGHT <= box.height &&
    !placed.some((other) => overlap(name, other)) &&
    !discs.some((disc) => overlap(name, disc));
  for (const node of nodes.slice(0, 3 * most)) {
    if (placed.filter((name) => name.text).length >= most) break;
    const text = shortened(scene.names[node]);
    const width = ruler.measureText(text).width + 4;
    const gap = only(node) ? 0.65 * markers[node].size + 8 : 0.65 * markers[node].size + 1;
    const [centred, left, right] = [
      Math.min(Math.max(x[node] - width / 2, 0), box.width - width),
      x[node] - width,
      x[node],
    ];
    const [above, level, below] = [y[node] - gap - HEIGHT, y[node] - HEIGHT / 2, y[node] + gap];
    const lefts = [centred, centred, right + gap, left - gap, right, left, right, left];
    const free = [above, below, level, level, above, above, below, below]
      .map((top, side) => ({ x: lefts[side], y: top, width, height: HEIGHT, text }))
      .find(isFree);
    if (only(node)) placed.push({ x: x[node] - gap, y: y[node] - gap, width: 2 * gap, height: 2 * gap, text: "" });
    if (free) placed.push(free);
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
