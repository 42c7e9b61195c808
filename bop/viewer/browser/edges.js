// Edges go on a canvas under the Plotly figure, so that recolouring the nodes never redraws them.

/** @param {HTMLCanvasElement} canvas @param {Scene} scene @param {Area} places @param {Area} area @param {string} ink */
export function drawEdges(canvas, { from, to, arrows }, { x, y }, area, ink) {
  const [ratio, many] = [window.devicePixelRatio || 1, from.length > 3000];
  Object.assign(canvas, { width: canvas.clientWidth * ratio, height: canvas.clientHeight * ratio });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const zoom = Math.max(1, 1 / (area.x[1] - area.x[0]));
  const opacity = Math.min(0.5, Math.max(0.05, (many ? 4 : 5) / Math.sqrt(from.length + 1)) * Math.sqrt(zoom));
  pen.scale(ratio, ratio);
  Object.assign(pen, { strokeStyle: ink, fillStyle: ink, lineWidth: many ? 1 / ratio : 1 });
  from.forEach((start, edge) => {
    const [dx, dy] = [x[to[edge]] - x[start], y[to[edge]] - y[start]];
    pen.globalAlpha = opacity;
    pen.beginPath();
    pen.moveTo(x[start], y[start]);
    pen.lineTo(x[start] + dx, y[start] + dy);
    pen.stroke();
    if (!arrows) return;
    const [angle, tipX, tipY] = [Math.atan2(dy, dx), x[start] + 0.68 * dx, y[start] + 0.68 * dy];
    pen.globalAlpha = Math.min(0.7, (from.length > 300 ? 1.2 : 2) * opacity);
    pen.beginPath();
    pen.moveTo(tipX, tipY);
    for (const side of [-0.4, 0.4]) pen.lineTo(tipX - 8 * Math.cos(angle + side), tipY - 8 * Math.sin(angle + side));
    pen.fill();
  });
  canvas.dataset.draws = String(Number(canvas.dataset.draws ?? 0) + 1);
}
