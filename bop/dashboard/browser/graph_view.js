// The graph view. It outlives reruns and updates in place, which is what keeps its zoom.

const WHOLE = { x: [-0.05, 1.05], y: [-0.06, 1.13] };
const WITH_NAMES = { ...WHOLE, y: [-0.06, 1.2] }; // A name stands above its node, and must clear the tools too.
const FRAME_MS = 450;

// Kept on the window, so that they survive a switch of page too.
const shared = (window.bopShared ??= { zooms: new Map(), plotly: null });

function loadPlotly(path) {
  return (shared.plotly ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = new URL(path, window.location.href);
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      shared.plotly = null;
      reject(new Error("The drawing library could not be loaded. Reload the page."));
    };
    document.head.append(script);
  }));
}

class GraphView {
  constructor(root, Plotly) {
    const find = (selector) => root.querySelector(selector);
    Object.assign(this, { root, Plotly, find, plot: find(".bop-plot"), canvas: find("canvas"), scrubber: find("input") });
    Object.assign(this, { spotlight: null, lasso: false, timer: null, frame: 0 });
    find(".bop-tools").onclick = (event) => this.useTool(event.target);
    find(".bop-play").onclick = () => this.play(this.timer === null);
    this.scrubber.oninput = () => {
      this.play(false);
      this.showFrame(Number(this.scrubber.value));
    };
    new ResizeObserver(() => this.plot.layout && root.isConnected && this.draw()).observe(find(".bop-stage"));
    // Streamlit reruns nothing when the theme changes, so the view looks for itself.
    const watch = setInterval(() => {
      if (!root.isConnected) {
        clearInterval(watch);
        this.play(false);
        Plotly.purge(this.plot);
      } else if (this.theme && this.readTheme().ink !== this.theme.ink) this.draw();
    }, 500);
  }

  get paint() { return this.data.frames[this.frame]; }
  get range() { return shared.zooms.get(this.data.place) ?? (this.scene.named && !this.scene.costs ? WITH_NAMES : WHOLE); }

  update(data, send) {
    const before = this.data;
    Object.assign(this, { data, send });
    if (before?.key !== data.key) Object.assign(this, { scene: JSON.parse(data.scene), spotlight: null });
    if (before?.start !== data.start || this.frame >= data.frames.length) this.frame = data.start;
    if (String(before?.selected) !== String(data.selected)) this.bringIntoView(data.selected);
    this.find(".bop-stage").style.height = `clamp(320px, 100vh - ${data.reserve}px, 50vw)`;
    this.find(".bop-stage").classList.toggle("bop-smooth", data.frames.length > 1 && this.scene.x.length <= 1000);
    this.find(".bop-player").hidden = data.frames.length < 2;
    this.find('[data-tool="lasso"]').hidden = !data.lasso;
    this.scrubber.max = data.frames.length - 1;
    this.draw();
  }

  readTheme() {
    const style = getComputedStyle(this.root);
    const [ink, paper, accent] = ["text", "background", "primary"].map((name) => style.getPropertyValue(`--st-${name}-color`).trim());
    return { ink, paper, accent, rim: "rgba(128,128,128,0.75)" };
  }

  layout() {
    const axis = (range) => ({ range: [...range], visible: false });
    const { clientWidth: width, clientHeight: height } = this.canvas;
    return {
      width, height, xaxis: axis(this.range.x), yaxis: axis(this.range.y), margin: { l: 0, r: 0, t: 0, b: 0 },
      paper_bgcolor: "rgba(0,0,0,0)", plot_bgcolor: "rgba(0,0,0,0)", hovermode: "closest",
      dragmode: this.lasso && this.data.lasso ? "lasso" : "pan",
      hoverlabel: { bgcolor: this.theme.paper, bordercolor: this.theme.rim, font: { color: this.theme.ink, size: 14 }, align: "left" },
    };
  }

  draw() {
    const { paint, plot } = this;
    this.theme = this.readTheme();
    if (this.spotlight >= paint.classes.length) this.spotlight = null;
    const pick = (tone) => {
      this.spotlight = tone === this.spotlight ? null : tone;
      this.draw();
      this.find(".bop-colours").children[tone].focus();
    };
    this.find(".bop-colours").replaceChildren(...colourLegend(paint, this.spotlight, pick));
    this.find(".bop-shapes").replaceChildren(...shapeLegend(paint));
    this.find("output").textContent = paint.title;
    this.scrubber.value = this.frame;
    this.scrubber.setAttribute("aria-valuetext", paint.title);
    const first = !plot.layout;
    const config = { displayModeBar: false, scrollZoom: true, doubleClick: false, showTips: false, typesetMath: false };
    this.Plotly.react(plot, graphTraces(this), this.layout(), config);
    if (first) this.listen();
    this.drawEdges(this.range);
    this.root.dataset.paints = Number(this.root.dataset.paints || 0) + 1;
  }

  drawEdges(range) {
    const state = JSON.stringify([this.data.key, range, this.theme.ink, this.canvas.clientWidth, this.canvas.clientHeight]);
    if (state !== this.edgeState) drawEdges(this.canvas, this.scene, range, this.theme.ink);
    this.edgeState = state;
  }

  listen() {
    const moved = (change) => {
      const of = (axis) => [0, 1].map((end) => change[`${axis}axis.range[${end}]`] ?? this.range[axis][end]);
      shared.zooms.set(this.data.place, { x: of("x"), y: of("y") });
      cancelAnimationFrame(this.pending);
      this.pending = requestAnimationFrame(() => this.drawEdges(this.range));
    };
    const ids = (event) => event.points.filter((point) => point.data.uid === "nodes").map((point) => point.customdata);
    this.plot.on("plotly_relayouting", moved);
    this.plot.on("plotly_relayout", moved);
    this.plot.on("plotly_click", (event) => this.send(ids(event).slice(0, 1)));
    this.plot.on("plotly_selected", (event) => {
      if (!event?.lassoPoints) return;
      this.send(ids(event));
      setTimeout(() => this.draw()); // Takes the lasso's outline off; rings mark the selection.
    });
  }

  bringIntoView(selected) {
    const node = selected.length === 1 ? this.scene.ids.indexOf(selected[0]) : -1;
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

  async save(format) {
    const { ink, paper } = this.theme;
    const data = [...edgeTraces(this.scene, ink), ...graphTraces(this), ...legendTraces(this.paint, this.theme)];
    const layout = { ...this.layout(), paper_bgcolor: paper, font: { color: ink }, showlegend: true, margin: { l: 10, r: 10, t: 10, b: 10 } };
    const size = { width: layout.width + 180, height: layout.height, scale: format === "png" ? 2 : 1 };
    const link = element("a", "");
    link.href = await this.Plotly.toImage({ data, layout, config: { typesetMath: false } }, { format, ...size });
    link.download = `graph.${format}`;
    link.click();
  }

  showFrame(frame) {
    this.frame = frame;
    this.draw();
  }

  play(on) {
    clearInterval(this.timer);
    this.timer = null;
    this.find(".bop-play").textContent = on ? "❚❚ Pause" : "▶ Play";
    if (!on) return;
    const last = () => this.frame >= this.data.frames.length - 1;
    // A first play starts from the smallest θ; after a pause it goes on.
    if (last() || this.frame === this.data.start) this.showFrame(0);
    this.timer = setInterval(() => (last() ? this.play(false) : this.showFrame(this.frame + 1)), FRAME_MS);
  }
}

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".bop-view");
  loadPlotly(data.plotly).then(
    (Plotly) => (root.view ??= new GraphView(root, Plotly)).update(data, (nodes) => setTriggerValue("picked", { key: data.key, nodes })),
    (error) => root.querySelector(".bop-colours").replaceChildren(error.message),
  );
}
