// A scene and its paint as Plotly traces. Names arrive as data and are only ever set as text.

const SYMBOLS = ["circle", "square", "x", "circle-open", "diamond"];
const [UNREACHED, FEW_NODES] = [3, 1200];

const literal = (text) => text.replace(/[&<>$]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function nodeMarkers({ scene, paint, theme, spotlight, onPaths }) {
  const shape = (node) => paint.shape[node] || 0;
  const each = (value) => scene.x.map((_, node) => value(node));
  const few = scene.x.length <= FEW_NODES;
  const faded = (node) => (spotlight !== null ? paint.tone[node] !== spotlight : onPaths && !onPaths.has(node));
  return {
    color: each((node) => paint.palette[paint.tone[node]]),
    symbol: each((node) => SYMBOLS[shape(node)]),
    size: each((node) => Math.max(paint.size[node], shape(node) % UNREACHED ? (few ? 8 : 6) : 0)),
    opacity: each((node) => (faded(node) ? (spotlight === null ? 0.3 : 0.12) : 1)),
    line: {
      color: each((node) => (shape(node) ? theme.ink : theme.rim)),
      width: each((node) => (few ? [0.7, 2, 1, 1.5, 2] : [0.4, 1.2, 0.5, 0.9, 1.2])[shape(node)]),
    },
  };
}

// Plotly takes a quarter of a second over a few thousand nodes. This changes the shapes that it drew, as it would.
function restyle(points, marker) {
  const circle = (r) => `M${r},0A${r},${r} 0 1,1 0,-${r}A${r},${r} 0 0,1 ${r},0Z`;
  const outlines = {
    circle, "circle-open": circle,
    square: (r) => `M${r},${r}H-${r}V-${r}H${r}Z`,
    diamond: (r) => `M${1.3 * r},0L0,${1.3 * r}L-${1.3 * r},0L0,-${1.3 * r}Z`,
    x: (r) => {
      const s = (0.566 * r).toFixed(2);
      const [ne, se, sw, nw] = [`l${s},${s}`, `l${s},-${s}`, `l-${s},-${s}`, `l-${s},${s}`];
      return `M0,${s}${ne}${se}${sw}${se}${sw}${nw}${sw}${nw}${ne}${nw}${ne}Z`;
    },
  };
  points.forEach((point, node) => {
    const open = marker.symbol[node] === SYMBOLS[UNREACHED];
    const [fill, stroke] = open ? ["none", marker.color[node]] : [marker.color[node], marker.line.color[node]];
    point.setAttribute("d", outlines[marker.symbol[node]](marker.size[node] / 2));
    point.style.cssText = `opacity:${marker.opacity[node]};stroke-width:${marker.line.width[node]}px;fill:${fill};stroke:${stroke}`;
  });
}

function graphTraces({ scene, paint, lines, picked, theme, marker }) {
  const base = { type: "scatter", hoverinfo: "skip", showlegend: false };
  const brief = (name, node) => `<b>${literal(name)}</b><br>${literal(paint.classes[paint.tone[node]] ?? "")}`;
  const nodes = {
    ...base, uid: "nodes", x: scene.x, y: scene.y, customdata: scene.ids, marker, mode: scene.costs ? "markers+text" : "markers",
    text: scene.costs ? scene.names.map(literal) : undefined, textfont: { color: "#fff", size: 17, weight: 700 },
    hoverinfo: "text", hovertext: paint.hover.length ? paint.hover : scene.names.map(brief),
  };
  const rings = {
    ...base, uid: "rings", mode: "markers", x: picked.map((node) => scene.x[node]), y: picked.map((node) => scene.y[node]),
    marker: { symbol: "circle-open", size: picked.map((node) => marker.size[node] * 1.3 + 11), color: theme.accent, opacity: 1, line: { width: 3.5 } },
  };
  const paths = lines.map((line, index) => ({
    ...base, uid: `path${index}`, x: line.x, y: line.y, mode: "lines", opacity: 0.85,
    line: { color: line.colour, width: line.width, shape: "spline", smoothing: 0.6 },
  }));
  const middle = (values) => scene.from.map((u, edge) => (values[u] + values[scene.to[edge]]) / 2);
  const costs = scene.costs
    ? [{ ...base, uid: "costs", mode: "text", x: middle(scene.x), y: middle(scene.y), text: scene.costs,
         textfont: { color: theme.ink, size: 16, weight: 700, shadow: `0 0 3px ${theme.paper}, 0 0 3px ${theme.paper}, 0 0 3px ${theme.paper}` } }]
    : [];
  return [...paths, ...costs, nodes, rings];
}
