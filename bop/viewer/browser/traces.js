// A scene and its frame as Plotly traces.

import { literal } from "./dom.js";

const SYMBOLS = ["circle", "square", "x", "circle-open", "diamond"];
const UNREACHED = 3;
const FEW_NODES = 1200;
const COST_PIXELS = 14;

/** @param {Look} look @param {Theme} theme @param {number | null} spotlight @param {number} scale @returns {Marker[]} */
export function markersOf({ scene, paint, lines }, theme, spotlight, scale) {
  const few = scene.x.length <= FEW_NODES;
  const onPaths = scene.costs ? [] : lines.flatMap((line) => line.nodes);
  const lit = new Set(onPaths.length || !paint.dims ? onPaths : paint.marks);
  const pickedOut = spotlight !== null && spotlight < paint.classes.length;
  const rim = paint.flows.length ? theme.ink : theme.rim; // It parts a node from the flows of its own colour.
  return paint.tone.map((tone, node) => {
    const shape = paint.shape[node] ?? 0;
    const faded = pickedOut ? tone !== spotlight : lit.size > 0 && !lit.has(node);
    return {
      color: paint.palette[tone],
      symbol: SYMBOLS[shape],
      size: Math.max(scale * paint.size[node], shape % UNREACHED ? (few ? 8 : 6) : 0),
      opacity: faded ? (pickedOut ? 0.12 : 0.3) : 1,
      rim: shape ? theme.ink : rim,
      rimWidth: (few ? [0.7, 2, 1, 1.5, 2] : [0.4, 1.2, 0.5, 0.9, 1.2])[shape],
    };
  });
}

/** @param {Look} look @param {Theme} theme @param {Marker[]} markers @param {number[]} picked @param {number[]} along Where each cost stands on its edge */
export function tracesOf({ scene, paint, lines }, theme, markers, picked, along) {
  const each = (/** @type {keyof Marker} */ key) => markers.map((marker) => marker[key]);
  const line = { color: each("rim"), width: each("rimWidth") };
  const marker = { color: each("color"), symbol: each("symbol"), size: each("size"), opacity: each("opacity"), line };
  const nodes = { uid: "nodes", x: scene.x, y: scene.y, marker, hoverinfo: "text", hovertext: paint.hover };
  const [x, y] = [scene.x, scene.y].map((values) => picked.map((node) => values[node]));
  const size = picked.map((node) => markers[node].size * 1.3 + 11);
  const rings = {
    x,
    y,
    marker: { symbol: "circle-open", size, color: theme.accent, opacity: 1, line: { width: 3.5 } },
  };
  const paths = lines.map(({ x, y, colour, width }) => {
    return { x, y, mode: "lines", opacity: 0.85, line: { color: colour, width, shape: "spline", smoothing: 0.6 } };
  });
  const traces = [...paths, nodes, rings, ...(scene.costs ? textsOf(scene, paint, theme, along) : [])];
  const shared = { type: "scatter", mode: "markers", hoverinfo: "skip", showlegend: false };
  return traces.map((trace, place) => ({ ...shared, uid: `other${place}`, ...trace }));
}

/**
 * A box in pixels for each edge's cost, at the first place `along` its edge that is clear of the nodes and of the
 * costs before it. An arc's cost stays on the half with its head, so that the two arcs of a pair can be told apart.
 * @param {Scene} scene @param {Area} places @returns {(Box & { along: number })[]}
 */
export function placeCosts({ from, to, costs, directed }, { x, y }) {
  if (!costs) return [];
  const tried = directed ? [0.74, 0.62, 0.82, 0.56, 0.88] : [0.5, 0.4, 0.6, 0.3, 0.7];
  const taken = x.map((_, node) => ({ x: x[node] - 17, y: y[node] - 17, width: 34, height: 34 }));
  /** @param {Box} a */
  const covered = (a) =>
    taken.reduce((sum, b) => {
      const across = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
      return sum + Math.max(across, 0) * Math.max(Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y), 0);
    }, 0);
  return costs.map((cost, edge) => {
    const [width, height] = [0.66 * COST_PIXELS * cost.length, COST_PIXELS];
    const boxes = tried.map((along) => {
      const [across, down] = [x, y].map((each) => each[from[edge]] + along * (each[to[edge]] - each[from[edge]]));
      return { x: across - width / 2, y: down - height / 2, width, height, along };
    });
    const box = boxes.reduce((best, each) => (covered(each) < covered(best) ? each : best));
    taken.push(box);
    return box;
  });
}

/** Each edge's cost, and short names inside their nodes. @param {Scene} scene @param {Paint} paint @param {Theme} theme @param {number[]} along */
function textsOf({ x, y, from, to, costs, names, lettered }, { shape }, { ink, paper }, along) {
  const [midX, midY] = [x, y].map((values) =>
    from.map((start, edge) => values[start] + along[edge] * (values[to[edge]] - values[start])),
  );
  const inks = names.map((_, node) => (shape[node] === UNREACHED ? ink : "#fff")); // An unreached node is hollow.
  const shadow = Array(3).fill(`0 0 3px ${paper}`).join();
  return [
    { mode: "text", x: midX, y: midY, text: costs, textfont: { color: ink, size: COST_PIXELS, weight: 700, shadow } },
    {
      mode: "text",
      x,
      y,
      text: lettered ? names.map(literal) : [],
      textfont: { color: inks, size: 17, weight: 700 },
    },
  ];
}

/** @param {string} symbol @param {number} r */
function outline(symbol, r) {
  if (symbol === "square") return `M${r},${r}H-${r}V-${r}H${r}Z`;
  if (symbol === "diamond") return `M${1.3 * r},0L0,${1.3 * r}L-${1.3 * r},0L0,-${1.3 * r}Z`;
  if (symbol !== "x") return `M${r},0A${r},${r} 0 1,1 0,-${r}A${r},${r} 0 0,1 ${r},0Z`;
  const s = (0.566 * r).toFixed(2);
  const [ne, se, sw, nw] = [`l${s},${s}`, `l${s},-${s}`, `l-${s},-${s}`, `l-${s},${s}`];
  return `M0,${s}${ne}${se}${sw}${se}${sw}${nw}${sw}${nw}${ne}${nw}${ne}Z`;
}

/**
 * Change the shapes that Plotly drew, as it would: it takes a quarter of a second over a few thousand nodes.
 * Their class names are Plotly's own business, so this returns false if it does not find them.
 * @param {HTMLElement} plot @param {Marker[]} markers
 */
export function restyle(plot, markers) {
  const points = plot.querySelectorAll(".tracenodes .point");
  if (points.length !== markers.length) return false;
  markers.forEach(({ color, symbol, size, opacity, rim, rimWidth }, node) => {
    const [fill, stroke] = symbol === SYMBOLS[UNREACHED] ? ["none", color] : [color, rim];
    points[node].setAttribute("d", outline(symbol, size / 2));
    points[node].setAttribute("style", `opacity:${opacity};stroke-width:${rimWidth}px;fill:${fill};stroke:${stroke}`);
  });
  return true;
}
