// Plotly, loaded once for all parts. `shared` is kept on the window, so that it survives a switch of page too.

const shared = (window.bopShared ??= {});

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

function themeOf(node) {
  const style = getComputedStyle(node);
  const [ink, paper, accent] = ["text", "background", "primary"].map((name) => style.getPropertyValue(`--st-${name}-color`).trim());
  return { ink, paper, accent, rim: "rgba(128,128,128,0.75)", font: style.fontFamily };
}

// Streamlit reruns nothing when the theme changes, and says nothing when a part leaves, so each part looks for itself.
function watch(node, onTheme, onLeave) {
  let ink = themeOf(node).ink;
  const timer = setInterval(() => {
    if (!node.isConnected) {
      clearInterval(timer);
      onLeave();
    } else if (ink !== (ink = themeOf(node).ink)) onTheme();
  }, 500);
}
