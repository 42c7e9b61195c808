// Buttons that the first Tab reaches, and that take the keyboard straight to the page's main controls.

import { element } from "../../viewer/browser/dom.js";

/** The first of these elements that can be seen, and has this text. @param {string} selector */
const first = (selector, text = "") =>
  /** @type {HTMLElement[]} */ ([...document.querySelectorAll(selector)]).find(
    (each) => each.checkVisibility() && each.textContent.startsWith(text),
  );

const TARGETS = {
  suggestions: () => first("button", "Suggest a node"),
  "the lesson": () => first(".bop-lesson [name=next]") ?? first("button", "New to this?"),
  "the sliders": () => first(".bop-sliders input"),
  "the picture's tools": () => first(".bop-tools button"),
  "the methods": () => first(".bop-bars button"),
};

export function skipLinks() {
  const buttons = Object.entries(TARGETS).map(([name, target]) =>
    Object.assign(element("button", "", `Skip to ${name}`), { onclick: () => target()?.focus() }),
  );
  // Only those that this page has are offered.
  addEventListener("keydown", ({ key }) => {
    if (key !== "Tab") return;
    for (const [place, target] of Object.values(TARGETS).entries()) buttons[place].hidden = !target();
  });
  return Object.assign(element("nav", "bop-skip", ...buttons), { ariaLabel: "Shortcuts" });
}
