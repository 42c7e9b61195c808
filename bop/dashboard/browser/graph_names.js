// Which nodes are named, and where: the selected ones and the largest first, more as the view zooms in, none overlapping.

const [NAME_SIZE, NAME_HEIGHT, NAME_LETTERS] = [12, 15, 22];
const ruler = document.createElement("canvas").getContext("2d");

function shortened(name) {
  const letters = [...name.replace(/\s+/g, " ")];
  return letters.length > NAME_LETTERS ? `${letters.slice(0, NAME_LETTERS - 1).join("").trimEnd()}…` : letters.join("");
}

const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

// Boxes, in the pixels of the stage, with the text of each. `taken` are boxes to keep clear of.
function placeNames({ scene, marker, picked, onPaths, range, theme }, { width, height }, taken) {
  if (scene.costs) return [];
  ruler.font = `${NAME_SIZE}px ${theme.font}`;
  const x = scene.x.map((v) => ((v - range.x[0]) / (range.x[1] - range.x[0])) * width);
  const y = scene.y.map((v) => ((range.y[1] - v) / (range.y[1] - range.y[0])) * height);
  const inView = x.map((_, node) => node).filter((node) => x[node] > 0 && x[node] < width && y[node] > 0 && y[node] < height);
  const rank = (node) => (picked.length === 1 && picked[0] === node ? 2 : onPaths?.has(node) ? 1 : 0);
  const nodes = inView.filter((node) => marker.opacity[node] === 1);
  nodes.sort((a, b) => rank(b) - rank(a) || marker.size[b] - marker.size[a] || scene.degree[b] - scene.degree[a]);
  const zoom = Math.max(1, 1.1 / (range.x[1] - range.x[0]));
  const most = scene.named || onPaths ? 40 : Math.min(60, Math.round((width / 110) * zoom ** 1.7));
  const discs = inView.length > 400 ? [] : nodes.map((node) => {
    const size = marker.size[node];
    return { x: x[node] - size / 2, y: y[node] - size / 2, width: size, height: size };
  });
  const placed = [];
  for (const node of nodes.slice(0, most)) {
    const text = shortened(scene.names[node]);
    const [w, h, gap] = [ruler.measureText(text).width + 4, NAME_HEIGHT, (marker.size[node] / 2) * (rank(node) === 2 ? 1.3 : 1) + (rank(node) === 2 ? 8 : 1)];
    const centred = Math.min(Math.max(x[node] - w / 2, 0), width - w);
    const free = [[centred, y[node] - gap - h], [centred, y[node] + gap], [x[node] + gap, y[node] - h / 2], [x[node] - gap - w, y[node] - h / 2]]
      .map(([left, top]) => ({ x: left, y: top, width: w, height: h, text }))
      .filter((box) => box.x >= 0 && box.y >= 0 && box.x + w <= width && box.y + h <= height)
      .filter((box) => ![...taken, ...placed].some((other) => overlap(box, other)));
    const covered = (box) => discs.filter((disc) => overlap(box, disc)).length;
    if (free.length) placed.push(free.reduce((best, box) => (covered(box) < covered(best) ? box : best)));
  }
  return placed;
}

function drawNames(layer, boxes) {
  layer.replaceChildren(...boxes.map(({ x, y, text }) => {
    const name = element("span", "", text);
    name.style.cssText = `left:${x}px;top:${y}px;font-size:${NAME_SIZE}px;line-height:${NAME_HEIGHT}px`;
    return name;
  }));
}

// The same names for saved pictures.
function nameNotes(boxes, { width, height }, theme) {
  return boxes.map((box) => ({
    x: (box.x + box.width / 2) / width, y: 1 - (box.y + box.height / 2) / height, xref: "paper", yref: "paper", xanchor: "center",
    yanchor: "middle", showarrow: false, text: literal(box.text), font: { size: NAME_SIZE, family: theme.font, color: theme.ink },
  }));
}

// A node's image, given as a digit for the darkness of each pixel.
function drawImage(canvas, pixels) {
  canvas.hidden = !pixels;
  if (!pixels) return;
  canvas.width = canvas.height = Math.sqrt(pixels.length);
  const bytes = [...pixels].flatMap((digit) => [...Array(3).fill(255 - (255 * digit) / 9), 255]);
  canvas.getContext("2d").putImageData(new ImageData(Uint8ClampedArray.from(bytes), canvas.width), 0, 0);
}
