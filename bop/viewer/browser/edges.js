// Edges, flows and halos each have a canvas under the Plotly figure, so that no slider redraws the plain edges.

const CUT = "#d55e00";
const UNDER_FLOWS = 0.45; // How much of their opacity the plain edges keep when flows are drawn.

/**
 * A cleared canvas's pen, in the pixels of the page. Giving the canvas's size saves the browser a layout.
 * @param {HTMLCanvasElement} canvas
 */
export function penOf(canvas, { width, height } = { width: canvas.clientWidth, height: canvas.clientHeight }) {
  const ratio = window.devicePixelRatio || 1;
  Object.assign(canvas, { width: width * ratio, height: height * ratio });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(ratio, ratio);
  return pen;
}

/**
 * @param {HTMLCanvasElement} canvas @param {Scene} scene @param {Area} places @param {Area} area @param {Theme} theme
 * @param {boolean} faint Whether flows are drawn too
 */
export function drawEdges(canvas, { from, to, arrows, set, cut }, { x, y }, area, { ink, paper, accent }, faint) {
  const [pen, many] = [penOf(canvas), from.length > 3000];
  const zoom = Math.max(1, 1 / (area.x[1] - area.x[0]));
  const opacity = Math.min(0.5, Math.max(0.05, (many ? 4 : 5) / Math.sqrt(from.length + 1)) * Math.sqrt(zoom));
  /** @param {number} start @param {number} end @param {number} alpha */
  const draw = (start, end, alpha, lineAlpha = alpha) => {
    const [dx, dy] = [x[end] - x[start], y[end] - y[start]];
    pen.globalAlpha = lineAlpha;
    pen.beginPath();
    pen.moveTo(x[start], y[start]);
    pen.lineTo(x[end], y[end]);
    pen.stroke();
    if (!arrows) return;
    const [angle, tipX, tipY] = [Math.atan2(dy, dx), x[start] + 0.68 * dx, y[start] + 0.68 * dy];
    pen.globalAlpha = Math.min(0.7, (from.length > 300 ? 1.2 : 2) * alpha);
    pen.beginPath();
    pen.moveTo(tipX, tipY);
    for (const side of [-0.4, 0.4]) pen.lineTo(tipX - 8 * Math.cos(angle + side), tipY - 8 * Math.sin(angle + side));
    pen.fill();
  };
  Object.assign(pen, { strokeStyle: ink, fillStyle: ink, lineWidth: many ? 1 / (window.devicePixelRatio || 1) : 1 });
  for (const edge of from.keys()) draw(from[edge], to[edge], opacity, faint ? UNDER_FLOWS * opacity : opacity);
  // A line over an edge that was set by hand would hide its flow, so it gets a dot.
  Object.assign(pen, { strokeStyle: paper, fillStyle: accent, globalAlpha: 1 });
  for (const edge of set) {
    pen.beginPath();
    pen.arc((x[from[edge]] + x[to[edge]]) / 2, (y[from[edge]] + y[to[edge]]) / 2, 3.5, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
  }
  Object.assign(pen, { strokeStyle: CUT, fillStyle: CUT, lineWidth: 2 }).setLineDash([2, 5]);
  for (const [start, end] of cut) draw(start, end, 0.9);
  canvas.dataset.draws = String(Number(canvas.dataset.draws ?? 0) + 1);
}

/**
 * A class that is picked out keeps its flows, and the others fade.
 * @param {HTMLCanvasElement} canvas @param {Paint} paint @param {Area} places @param {Box} box
 * @param {number | null} spotlight @param {number} scale
 */
export function drawFlows(canvas, { flows, classes }, { x, y }, box, spotlight, scale) {
  canvas.hidden = !flows.length;
  if (!flows.length) return;
  const [pen, pickedOut] = [penOf(canvas, box), spotlight !== null && spotlight < classes.length];
  const opacity = x.length > 300 ? 0.5 : 0.75; // Small nodes would be lost among strokes of their own colour.
  for (const { ends, width, colour, tone } of flows) {
    const globalAlpha = pickedOut && tone !== spotlight ? 0.1 : opacity;
    Object.assign(pen, { strokeStyle: colour, lineWidth: scale * width, globalAlpha });
    for (let end = 0; end < ends.length; end += 2) {
      pen.beginPath();
      pen.moveTo(x[ends[end]], y[ends[end]]);
      pen.lineTo(x[ends[end + 1]], y[ends[end + 1]]);
      pen.stroke();
    }
  }
}

/** @param {HTMLCanvasElement} canvas @param {number[]} nodes @param {Area} places @param {Marker[]} markers @param {string} ink */
export function drawHalos(canvas, nodes, { x, y }, markers, ink) {
  canvas.hidden = !nodes.length;
  if (!nodes.length) return;
  const pen = Object.assign(penOf(canvas), { strokeStyle: ink, fillStyle: "#ffd21f66", lineWidth: 1.2 });
  for (const node of nodes) {
    pen.beginPath();
    pen.arc(x[node], y[node], 0.7 * markers[node].size + (markers.length > 500 ? 2 : 5), 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
  }
}
