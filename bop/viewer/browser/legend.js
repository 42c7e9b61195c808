// The legend under the picture.

import { element } from "./dom.js";

const GLYPHS = ["●", "■", "✖", "○", "◆"];
const LINES = 2;

/**
 * Classes that do not fit wait behind a button that counts them.
 * @param {HTMLElement} box @param {Paint} paint @param {number | null} spotlight @param {(tone: number | null) => void} onPick
 */
export function drawColours(box, paint, spotlight, onPick) {
  if (paint.scale) return box.replaceChildren(rampOf(paint.scale, paint.palette));
  const buttons = paint.classes.map((name, tone) => {
    const button = element("button", "", element("span", "bop-dot"), element("span", "", name));
    button.style.setProperty("--tint", paint.palette[tone]);
    button.onclick = () => onPick(tone === spotlight ? null : tone);
    return Object.assign(button, { title: "Pick out this class", ariaPressed: String(tone === spotlight) });
  });
  const focused = [...box.children].findIndex((child) => child.matches(":focus"));
  box.replaceChildren(...buttons);
  buttons[focused]?.focus();
  const isBelow = (/** @type {HTMLElement} */ button) =>
    button.offsetTop - buttons[0].offsetTop > (LINES - 0.5) * button.offsetHeight;
  let fitting = buttons.findIndex(isBelow);
  if (fitting < 0) return;
  const more = box.appendChild(element("button", "bop-more", "Show fewer"));
  more.onclick = () => {
    box.classList.toggle("bop-open");
    drawColours(box, paint, spotlight, onPick);
    /** @type {HTMLElement} */ (box.lastChild).focus();
  };
  if (box.classList.contains("bop-open")) return;
  do {
    for (const button of buttons.slice(fitting)) button.remove();
    more.textContent = `+ ${buttons.length - fitting} more`;
  } while (--fitting > 0 && isBelow(more));
}

/** @param {NonNullable<Paint["scale"]>} scale @param {string[]} palette */
function rampOf({ title, ticks }, palette) {
  const ramp = element("span", "bop-ramp");
  ramp.style.background = `linear-gradient(to right, ${palette.slice(0, -1).join()})`;
  for (const [at, text] of ticks.slice(1, -1))
    ramp.appendChild(element("span", at > 0.5 ? "bop-before" : "", text)).style.left = `${100 * at}%`;
  return element(
    "span",
    "bop-scale",
    `${title}: ${ticks[0][1]}`,
    ramp,
    ticks.length > 1 ? ticks[ticks.length - 1][1] : "",
  );
}

/** The counts are those of the current view, which must be said if it is `beside` a pinned one. @param {HTMLElement} box @param {Paint} paint @param {Scene} scene @param {boolean} beside */
export function drawShapes(box, paint, scene, beside) {
  const entries = paint.shapes.map(([shape, name]) => `${GLYPHS[shape]} ${name}`);
  if (beside && entries.length) entries.unshift("Now:");
  if (paint.sized_by) entries.push(`Size: ${paint.sized_by}`);
  const key = (/** @type {string} */ look, /** @type {string} */ text, /** @type {unknown} */ shown) =>
    shown ? [element("span", "", element("span", look), text)] : [];
  box.replaceChildren(
    ...key("bop-halo", paint.marked, paint.marked),
    ...entries.map((text) => element("span", "", text)),
    ...(paint.flows_mean ? [element("span", "bop-flows-key", paint.flows_mean)] : []),
    ...key("bop-set", "set by hand", scene.set.length),
    ...key("bop-cut", "cut", scene.cut.length),
  );
}
