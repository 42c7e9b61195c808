// Small tools for elements. Users' names arrive as data, and are only ever set as text.

/** @param {string} tag @param {string} className @param {(Node | string)[]} children */
export function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** @param {ParentNode} root @param {string} selector @returns {any} An element that is known to be there. */
export const find = (root, selector) => root.querySelector(selector);

/** Text that Plotly shows as it stands. @param {string} text */
export const literal = (text) => text.replace(/[&<>$]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** @param {Element} node @returns {Theme} */
export function themeOf(node) {
  const style = getComputedStyle(node);
  const [ink, paper, accent] = ["ink", "paper", "accent"].map((name) => style.getPropertyValue(`--bop-${name}`));
  return { ink, paper, accent, rim: "rgba(128,128,128,0.75)", font: style.fontFamily };
}

/** The nodes' places in pixels. @param {Scene} scene @param {Area} area @param {Box} box @returns {Area} */
export function pixels(scene, { x: [left, right], y: [bottom, top] }, { width, height }) {
  const x = scene.x.map((value) => ((value - left) / (right - left)) * width);
  return { x, y: scene.y.map((value) => ((top - value) / (top - bottom)) * height) };
}

/** The area, `factor` times as wide, around a centre that is by default its own. @param {Area} area @param {number} factor */
export function scaled({ x, y }, factor, centreX = (x[0] + x[1]) / 2, centreY = (y[0] + y[1]) / 2) {
  const [across, up] = [x, y].map(([low, high]) => (factor * (high - low)) / 2);
  return { x: [centreX - across, centreX + across], y: [centreY - up, centreY + up] };
}

/** What each layer was last drawn from, so that it is drawn again only when it must be. */
export class Memory {
  /** @type {Map<string, unknown[]>} */
  inputs = new Map();

  /** @param {string} layer @param {unknown[]} inputs */
  changed(layer, ...inputs) {
    const before = this.inputs.get(layer);
    this.inputs.set(layer, inputs);
    return inputs.some((input, place) => input !== before?.[place]);
  }
}
