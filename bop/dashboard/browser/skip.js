// Buttons that the first Tab reaches, and that take the keyboard straight to the page's main controls.

import { element } from "../../viewer/browser/dom.js";

const TARGETS = {
  "Suggest a node to label": ".st-key-suggest button",
  "the sliders": ".bop-sliders input",
  "the picture's tools": ".bop-tools button",
  "the methods": ".bop-bars button",
};

/** @param {string} selector */
const visible = (selector) =>
  /** @type {HTMLElement[]} */ ([...document.querySelectorAll(selector)]).find((each) => each.checkVisibility());

export function skipLinks() {
  const buttons = Object.entries(TARGETS).map(([name, selector]) =>
    Object.assign(element("button", "", `Skip to ${name}`), { onclick: () => visible(selector)?.focus() }),
  );
  // Only those that this page has are offered.
  addEventListener("keydown", ({ key }) => {
    if (key !== "Tab") return;
    for (const [place, selector] of Object.values(TARGETS).entries()) buttons[place].hidden = !visible(selector);
  });
  return Object.assign(element("nav", "bop-skip", ...buttons), { ariaLabel: "Shortcuts" });
}
