// The legend, on the page and in saved pictures.

const GLYPHS = ["●", "■", "✖", "○", "◆"];
const LEGEND_LINES = 2;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function legendTraces(paint, theme) {
  const entry = (name, marker) => ({ type: "scatter", mode: "markers", x: [null], y: [null], name: literal(name), marker: { size: 11, ...marker } });
  const entries = [
    ...paint.classes.map((name, tone) => entry(name, { color: paint.palette[tone] })),
    ...paint.shapes.map(([shape, name]) => entry(name, { color: theme.ink, symbol: SYMBOLS[shape] })),
  ];
  if (!paint.scale) return entries;
  const { title, ticks } = paint.scale;
  const shades = paint.palette.slice(0, -1);
  const colorbar = { title: { text: literal(title) }, tickvals: ticks.map(([at]) => at), ticktext: ticks.map(([, text]) => text), len: 0.5, y: 0.3 };
  const colorscale = shades.map((shade, index) => [index / (shades.length - 1), shade]);
  return [...entries, { ...entry("", { color: [0], cmin: 0, cmax: 1, colorscale, colorbar }), showlegend: false }];
}

function scaleLegend({ scale: { title, ticks }, palette }) {
  const ramp = element("span", "bop-ramp");
  ramp.style.background = `linear-gradient(to right, ${palette.slice(0, -1).join(",")})`;
  for (const [at, text] of ticks.slice(1, -1)) ramp.appendChild(element("span", "", text)).style.left = `${100 * at}%`;
  return element("span", "", `${title}: ${ticks[0][1]}`, ramp, ticks.length > 1 ? ticks.at(-1)[1] : "");
}

// Classes that do not fit wait behind a button that counts them.
function drawColourLegend(box, paint, spotlight, onPick) {
  if (paint.scale) return box.replaceChildren(scaleLegend(paint));
  const buttons = paint.classes.map((name, tone) => {
    const dot = element("span", "bop-dot");
    dot.style.background = paint.palette[tone];
    const button = element("button", "", dot, element("span", "", name));
    button.title = "Pick out this class";
    button.setAttribute("aria-pressed", tone === spotlight);
    button.onclick = () => onPick(tone);
    return button;
  });
  box.replaceChildren(...buttons);
  const isBelow = (button) => button.offsetTop - buttons[0].offsetTop > (LEGEND_LINES - 0.5) * buttons[0].offsetHeight;
  let fitting = buttons.findIndex(isBelow);
  if (fitting < 0) return;
  const more = box.appendChild(element("button", "bop-more", "Show fewer"));
  more.onclick = () => {
    box.open = !box.open;
    drawColourLegend(box, paint, spotlight, onPick);
    box.lastChild.focus();
  };
  if (box.open) return;
  do {
    buttons.slice(fitting).forEach((button) => button.remove());
    more.textContent = `+ ${buttons.length - fitting} more`;
  } while (--fitting > 0 && isBelow(more));
}

function shapeLegend(paint) {
  const entries = paint.shapes.map(([shape, name]) => `${GLYPHS[shape]} ${name}`);
  if (paint.sized_by) entries.push(`Size: ${paint.sized_by}`);
  return entries.map((text) => element("span", "", text));
}
