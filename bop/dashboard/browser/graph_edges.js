// Edges go on a canvas under the Plotly figure, so that recolouring the nodes never redraws them.

function edgeOpacity(scene) {
  return Math.min(0.5, Math.max(0.05, (scene.from.length > 3000 ? 4 : 5) / Math.sqrt(scene.from.length + 1)));
}

function drawEdges(canvas, scene, range, ink) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const ratio = window.devicePixelRatio || 1;
  canvas.width = width * ratio;
  canvas.height = height * ratio;
  const pen = canvas.getContext("2d");
  const x = scene.x.map((v) => ((v - range.x[0]) / (range.x[1] - range.x[0])) * width);
  const y = scene.y.map((v) => ((range.y[1] - v) / (range.y[1] - range.y[0])) * height);
  const zoom = Math.max(1, 1 / (range.x[1] - range.x[0]));
  pen.scale(ratio, ratio);
  pen.strokeStyle = pen.fillStyle = ink;
  pen.globalAlpha = Math.min(0.5, edgeOpacity(scene) * Math.sqrt(zoom));
  pen.lineWidth = 1 / (scene.from.length > 3000 ? ratio : 1);
  scene.from.forEach((u, edge) => {
    const v = scene.to[edge];
    pen.beginPath();
    pen.moveTo(x[u], y[u]);
    pen.lineTo(x[v], y[v]);
    pen.stroke();
  });
  if (scene.arrows) {
    pen.globalAlpha = Math.min(0.7, (scene.from.length > 300 ? 1.2 : 2) * pen.globalAlpha);
    scene.from.forEach((u, edge) => {
      const v = scene.to[edge];
      const angle = Math.atan2(y[v] - y[u], x[v] - x[u]);
      const [tipX, tipY] = [x[u] + 0.68 * (x[v] - x[u]), y[u] + 0.68 * (y[v] - y[u])];
      pen.beginPath();
      pen.moveTo(tipX, tipY);
      for (const side of [-0.4, 0.4]) pen.lineTo(tipX - 8 * Math.cos(angle + side), tipY - 8 * Math.sin(angle + side));
      pen.fill();
    });
  }
  canvas.dataset.draws = Number(canvas.dataset.draws || 0) + 1;
}

// The same edges as Plotly traces, for saved pictures.
function edgeTraces(scene, ink) {
  const along = (values, share) =>
    scene.from.flatMap((u, edge) => [values[u], values[u] + share * (values[scene.to[edge]] - values[u]), null]);
  const style = { type: "scatter", opacity: edgeOpacity(scene), showlegend: false };
  const lines = { ...style, x: along(scene.x, 1), y: along(scene.y, 1), mode: "lines", line: { color: ink, width: 1 } };
  if (!scene.arrows) return [lines];
  const size = scene.from.flatMap(() => [0, 8, 0]);
  const marker = { symbol: "arrow", angleref: "previous", size, color: ink, opacity: 1, line: { width: 0 } };
  return [lines, { ...style, x: along(scene.x, 0.68), y: along(scene.y, 0.68), mode: "markers", marker }];
}
