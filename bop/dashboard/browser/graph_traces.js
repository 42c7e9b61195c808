// A scene and its paint as Plotly traces and as a legend. Names arrive as data and are only ever set as text.

const SYMBOLS = ["circle", "square", "x", "circle-open"];
const GLYPHS = ["●", "■", "✖", "○"];

const literal = (text) => text.replace(/[&<>$]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function graphTraces({ scene, paint, data, theme, spotlight }) {
  const shape = (node) => paint.shape[node] || 0;
  const each = (value) => scene.x.map((_, node) => value(node));
  const base = { type: "scatter", hoverinfo: "skip", showlegend: false };
  const least = scene.x.length > 1200 ? 6 : 8;
  const size = each((node) => Math.max(paint.size[node], shape(node) % 3 ? least : 0));
  const classOf = (node) => literal(paint.classes[paint.tone[node]] ?? "");
  const nodes = {
    ...base, uid: "nodes", x: scene.x, y: scene.y, customdata: scene.ids,
    mode: scene.named ? "markers+text" : "markers",
    text: scene.named ? scene.names.map(literal) : undefined,
    textposition: scene.costs ? "middle center" : "top center",
    textfont: scene.costs ? { color: "#fff", size: 17, weight: 700 } : { color: theme.ink, size: 12 },
    hoverinfo: "text",
    hovertext: paint.hover.length ? paint.hover : each((node) => `<b>${literal(scene.names[node])}</b><br>${classOf(node)}`),
    marker: {
      color: each((node) => paint.palette[paint.tone[node]]),
      symbol: each((node) => SYMBOLS[shape(node)]),
      size,
      opacity: spotlight === null ? 1 : each((node) => (paint.tone[node] === spotlight ? 1 : 0.12)),
      line: {
        color: each((node) => (shape(node) ? theme.ink : theme.rim)),
        width: each((node) => (scene.x.length > 1200 ? [0.4, 1.2, 0.5, 0.9] : [0.7, 2, 1, 1.5])[shape(node)]),
      },
    },
  };
  const picked = data.selected.map((id) => scene.ids.indexOf(id)).filter((node) => node >= 0);
  const rings = {
    ...base, uid: "rings", mode: "markers", x: picked.map((node) => scene.x[node]), y: picked.map((node) => scene.y[node]),
    marker: { symbol: "circle-open", size: picked.map((node) => size[node] * 1.3 + 11), color: theme.accent, opacity: 1, line: { width: 3.5 } },
  };
  const paths = data.lines.map((line, index) => ({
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

// Saved pictures carry their legend inside the figure.
function legendTraces(paint, theme) {
  const entry = (name, marker) => ({ type: "scatter", mode: "markers", x: [null], y: [null], name: literal(name), marker: { size: 11, ...marker } });
  const entries = [
    ...paint.classes.map((name, tone) => entry(name, { color: paint.palette[tone] })),
    ...paint.shapes.map(([shape, name]) => entry(name, { color: theme.ink, symbol: SYMBOLS[shape] })),
  ];
  if (!paint.scale) return entries;
  const shades = paint.palette.slice(0, -1);
  const colorbar = { title: { text: literal(paint.scale.title) }, tickvals: [0, 1], ticktext: [paint.scale.low, paint.scale.high], len: 0.5, y: 0.3 };
  const colorscale = shades.map((shade, index) => [index / (shades.length - 1), shade]);
  return [...entries, { ...entry("", { color: [0], cmin: 0, cmax: 1, colorscale, colorbar }), showlegend: false }];
}

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function colourLegend(paint, spotlight, onPick) {
  if (paint.scale) {
    const ramp = element("span", "bop-ramp");
    ramp.style.background = `linear-gradient(to right, ${paint.palette.slice(0, -1).join(",")})`;
    return [element("span", "", `${paint.scale.title}: ${paint.scale.low}`, ramp, paint.scale.high)];
  }
  return paint.classes.map((name, tone) => {
    const dot = element("span", "bop-dot");
    dot.style.background = paint.palette[tone];
    const button = element("button", "", dot, name);
    button.title = "Pick out this class";
    button.setAttribute("aria-pressed", tone === spotlight);
    button.onclick = () => onPick(tone);
    return button;
  });
}

function shapeLegend(paint) {
  const entries = paint.shapes.map(([shape, name]) => `${GLYPHS[shape]} ${name}`);
  if (paint.sized_by) entries.push(`Size: ${paint.sized_by}`);
  return entries.map((text) => element("span", "", text));
}
