// A chart over θ. Its first line, its first note and its trace "current" stand at the θ that the picture shows.

class ThetaChart {
  constructor(plot, Plotly) {
    Object.assign(this, { plot, Plotly });
    const move = () => {
      cancelAnimationFrame(this.pending);
      this.pending = requestAnimationFrame(() => setTimeout(() => plot.isConnected && this.draw())); // After the picture.
    };
    window.addEventListener("bop-shown", move);
    new ResizeObserver(move).observe(plot);
    watch(plot, move, () => {
      window.removeEventListener("bop-shown", move);
      Plotly.purge(plot);
    });
  }

  draw() {
    const { data, layout } = JSON.parse(this.data.figure);
    const { ink, paper, font } = themeOf(this.plot);
    const theta = shared.shownTheta || layout.shapes[0].x0;
    Object.assign(layout.shapes[0], { x0: theta, x1: theta });
    layout.annotations[0].x = Math.log10(theta);
    const marker = data.find((trace) => trace.uid === "current");
    if (marker) {
      const at = data[0].x.findIndex((x) => Math.abs(x / theta - 1) < 1e-5);
      Object.assign(marker, at < 0 ? { x: [], y: [] } : { x: [theta], y: [data[0].y[at]] });
    }
    const axis = { gridcolor: "rgba(128,128,128,0.2)", zeroline: false, title: { standoff: 8 } };
    const own = { font: { color: ink, family: font }, paper_bgcolor: paper, plot_bgcolor: paper, xaxis: { ...axis, showgrid: false }, yaxis: axis };
    Object.assign(layout, { template: { layout: own }, width: this.plot.clientWidth, uirevision: true });
    this.Plotly.react(this.plot, data, layout, { ...this.data.config, typesetMath: false });
  }
}

export default function ({ parentElement, data }) {
  const plot = parentElement.querySelector("div");
  plot.classList.add("bop-theta-chart");
  loadPlotly(data.plotly).then((Plotly) => plot.isConnected && Object.assign((plot.chart ??= new ThetaChart(plot, Plotly)), { data }).draw());
}
