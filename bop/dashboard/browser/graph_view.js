// The graph view. It outlives reruns and updates in place, which is what keeps its zoom.

const WHOLE = { x: [-0.05, 1.05], y: [-0.06, 1.13] };
const WITH_NAMES = { x: [-0.08, 1.08], y: [-0.07, 1.2] }; // A name stands above its node, and must clear the tools too.
shared.zooms ??= new Map();

class GraphView {
  constructor(root, Plotly) {
    const find = (selector) => root.querySelector(selector);
    Object.assign(this, { root, Plotly, find, plot: find(".bop-plot"), canvas: find(".bop-stage > canvas"), spotlight: null, lasso: false });
    this.follower = new Follower((frame, remark) => this.show(frame, remark), (on) => this.trigger("hold", { on, at: Date.now() }));
    find(".bop-tools").onclick = (event) => this.useTool(event.target);
    find(".bop-play").onclick = () => this.play(!this.follower.player);
    for (const event of ["pointerover", "pointermove", "wheel"]) {
      find(".bop-stage").addEventListener(event, () => this.restyled && this.draw(), { capture: true, passive: true });
    }
    new ResizeObserver(() => this.plot.layout && root.isConnected && this.draw()).observe(find(".bop-stage"));
    const saveBars = (event) => event.target.matches(".bop-save") && this.saveBars(event.target.parentElement);
    document.addEventListener("click", saveBars);
    watch(root, () => this.draw(), () => {
      this.follower.stop();
      document.removeEventListener("click", saveBars);
      Plotly.purge(this.plot);
    });
  }

  get range() { return shared.zooms.get(this.data.place) ?? (this.scene.named ? WITH_NAMES : WHOLE); }
  get size() { return { width: this.canvas.clientWidth, height: this.canvas.clientHeight }; }

  update(data, trigger) {
    const before = this.data;
    Object.assign(this, { data, trigger: (...message) => bopNavigation.send(trigger, ...message) });
    if (before?.key !== data.key) {
      Object.assign(this, { scene: JSON.parse(data.scene), spotlight: null });
      this.scene.degree = this.scene.x.map(() => 0);
      for (const node of [...this.scene.from, ...this.scene.to]) this.scene.degree[node]++;
    }
    this.picked = data.selected.map((id) => this.scene.ids.indexOf(id)).filter((node) => node >= 0);
    if (String(before?.selected) !== String(data.selected)) this.bringIntoView();
    this.find(".bop-stage").style.height = `clamp(320px, 100vh - ${data.reserve}px, max(60vw, 380px))`;
    this.find(".bop-play").hidden = !data.player;
    this.find('[data-tool="lasso"]').hidden = !data.lasso;
    this.showImage();
    this.follower.update(data.live, { paint: data.paint, lines: data.lines });
  }

  send(nodes) { this.trigger("picked", { key: this.data.key, nodes }); }

  show({ paint, lines }, remark) {
    Object.assign(this, { paint, lines });
    this.find("output").textContent = paint.title + remark;
    this.draw(true);
  }

  layout() {
    const axis = (range) => ({ range: [...range], visible: false });
    return {
      ...this.size, xaxis: axis(this.range.x), yaxis: axis(this.range.y), margin: { l: 0, r: 0, t: 0, b: 0 },
      paper_bgcolor: "rgba(0,0,0,0)", plot_bgcolor: "rgba(0,0,0,0)", hovermode: "closest",
      dragmode: this.lasso && this.data.lasso ? "lasso" : "pan",
      hoverlabel: { bgcolor: this.theme.paper, bordercolor: this.theme.rim, font: { color: this.theme.ink, size: 14 }, align: "left" },
    };
  }

  // With `quickly`, Plotly hears of a change of paint only when the pointer next needs it.
  draw(quickly = false) {
    const { paint, plot, lines } = this;
    this.theme = themeOf(this.root);
    if (this.spotlight >= paint.classes.length) this.spotlight = null;
    this.onPaths = lines.length && !this.scene.costs ? new Set(lines.flatMap((line) => line.nodes)) : null;
    this.marker = nodeMarkers(this);
    const state = JSON.stringify([this.data.key, lines, this.picked, this.range, this.theme.ink, this.size, this.data.lasso]);
    this.restyled = quickly && state === this.plotState;
    if (this.restyled) {
      restyle(plot.querySelectorAll(".tracenodes .point"), this.marker);
      plot.data.find((trace) => trace.uid === "nodes").marker = this.marker;
    } else {
      const first = !plot.layout;
      const config = { displayModeBar: false, scrollZoom: true, doubleClick: false, showTips: false, typesetMath: false };
      this.Plotly.react(plot, graphTraces(this), this.layout(), config);
      if (first) this.listen();
    }
    this.plotState = state;
    this.drawLegend();
    this.drawLayers();
    if (quickly || !this.root.dataset.paints) this.root.dataset.paints = Number(this.root.dataset.paints || 0) + 1;
  }

  drawLegend() {
    const { paint } = this;
    const pick = (tone) => {
      this.spotlight = tone === this.spotlight ? null : tone;
      this.draw(true);
      this.find(".bop-colours").children[tone].focus();
    };
    const state = JSON.stringify([paint.classes, paint.palette, paint.scale, this.spotlight, this.size.width]);
    if (state !== this.legendState) drawColourLegend(this.find(".bop-colours"), paint, this.spotlight, pick);
    this.legendState = state;
    this.find(".bop-shapes").replaceChildren(...shapeLegend(paint));
  }

  // What lies under and over the Plotly figure: the edges and the names.
  drawLayers() {
    const state = JSON.stringify([this.data.key, this.range, this.theme.ink, this.size]);
    if (state !== this.edgeState) drawEdges(this.canvas, this.scene, this.range, this.theme.ink);
    this.edgeState = state;
    this.canvas.style.opacity = this.onPaths ? 0.35 : 1;
    const box = (part) => ({ x: part.offsetLeft, y: part.offsetTop, width: part.offsetWidth, height: part.offsetHeight });
    this.names = placeNames(this, this.size, [".bop-tools", ".bop-corner"].map(this.find).map(box));
    drawNames(this.find(".bop-names"), this.names);
  }

  showImage(node = this.picked.length === 1 ? this.picked[0] : -1) {
    drawImage(this.find(".bop-image"), this.scene.images?.[node]);
  }

  listen() {
    const moved = (change) => {
      const of = (axis) => [0, 1].map((end) => change[`${axis}axis.range[${end}]`] ?? this.range[axis][end]);
      shared.zooms.set(this.data.place, { x: of("x"), y: of("y") });
      cancelAnimationFrame(this.pending);
      this.pending = requestAnimationFrame(() => this.drawLayers());
    };
    const ids = (event) => event.points.filter((point) => point.data.uid === "nodes").map((point) => point.customdata);
    this.plot.on("plotly_relayouting", moved);
    this.plot.on("plotly_relayout", moved);
    this.plot.on("plotly_hover", (event) => this.showImage(event.points[0].pointNumber));
    this.plot.on("plotly_unhover", () => this.showImage());
    this.plot.on("plotly_click", (event) => this.send(ids(event).slice(0, 1)));
    this.plot.on("plotly_selected", (event) => {
      if (!event?.lassoPoints) return;
      this.send(ids(event));
      setTimeout(() => this.draw()); // Takes the lasso's outline off; rings mark the selection.
    });
  }

  bringIntoView() {
    const node = this.picked.length === 1 ? this.picked[0] : -1;
    const outside = (axis) => this.scene[axis][node] < this.range[axis][0] || this.scene[axis][node] > this.range[axis][1];
    if (node >= 0 && (outside("x") || outside("y"))) this.zoom(1, { x: this.scene.x[node], y: this.scene.y[node] });
  }

  zoom(factor, centre) {
    const of = (axis) => {
      const [low, high] = this.range[axis];
      const middle = centre?.[axis] ?? (low + high) / 2;
      return [middle - (factor * (high - low)) / 2, middle + (factor * (high - low)) / 2];
    };
    shared.zooms.set(this.data.place, { x: of("x"), y: of("y") });
  }

  useTool(button) {
    const tool = button.dataset.tool;
    if (tool === "png" || tool === "svg") return this.save(tool);
    if (tool === "lasso") button.setAttribute("aria-pressed", (this.lasso = !this.lasso));
    if (tool === "in" || tool === "out") this.zoom(tool === "in" ? 2 / 3 : 3 / 2);
    if (tool === "fit") shared.zooms.delete(this.data.place);
    this.draw();
  }

  async download(figure, name, format, size) {
    const link = element("a", "");
    link.href = await this.Plotly.toImage({ ...figure, config: { typesetMath: false } }, { format, ...size, scale: format === "png" ? 2 : 1 });
    link.download = `${name}.${format}`;
    link.click();
  }

  save(format) {
    const { ink, paper } = this.theme;
    const data = [...edgeTraces(this.scene, ink), ...graphTraces(this), ...legendTraces(this.paint, this.theme)];
    const layout = {
      ...this.layout(), paper_bgcolor: paper, font: { color: ink }, showlegend: true, margin: { l: 10, r: 10, t: 10, b: 10 },
      title: { text: literal(this.paint.title), x: 0.01, font: { size: 14 }, y: 0.98 }, annotations: nameNotes(this.names, this.size, this.theme),
    };
    this.download({ data, layout }, "graph", format, { width: layout.width + 180, height: layout.height });
  }

  saveBars(chart) {
    const { ink, paper, accent } = this.theme;
    const bars = [...chart.querySelectorAll("[data-numbers]")].filter((bar) => !bar.closest(".bop-behind"));
    const numbers = bars.map((bar) => bar.dataset.numbers.split(",").map(Number));
    const trace = {
      type: "bar", orientation: "h", x: numbers.map(([value]) => value),
      y: bars.map((bar) => `${bar.dataset.method}${bar.closest(".bop-ours") ? " (ours)" : ""}  ${bar.querySelector(".bop-score").textContent} `),
      marker: { color: bars.map((bar) => (bar.dataset.method === "BoP" ? accent : "#8C9096")) },
      error_x: { array: numbers.map(([value, , high]) => high - value), arrayminus: numbers.map(([value, low]) => value - low), color: ink },
    };
    const layout = {
      title: { text: `${chart.querySelector("h3").textContent}, with 95% intervals` }, paper_bgcolor: paper, plot_bgcolor: paper, font: { color: ink, size: 14 },
      xaxis: { range: [0, 1], tickformat: ".0%" }, yaxis: { autorange: "reversed", automargin: true },
    };
    this.download({ data: [trace], layout }, "accuracy", chart.dataset.format, { width: 640, height: 460 });
  }

  play(on) {
    const mark = (playing) => {
      this.find(".bop-play").textContent = playing ? "❚❚ Pause" : "▶ Play";
      this.find(".bop-stage").classList.toggle("bop-smooth", playing && this.scene.x.length <= 1000);
    };
    this.follower.play(on, () => mark(false));
    mark(on);
  }
}

// Streamlit may call this late, for a view whose page has gone.
export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".bop-view");
  loadPlotly(data.plotly).then(
    (Plotly) => root?.isConnected && (root.view ??= new GraphView(root, Plotly)).update(data, setTriggerValue),
    (error) => root.querySelector(".bop-colours").replaceChildren(error.message),
  );
}
