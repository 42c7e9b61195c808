// The legend under the picture.

import { element, find } from "./dom.js";

const GLYPHS = ["●", "■", "✖", "○", "◆"];
const LINES = 2;

/**
 * @param {HTMLElement} box @param {Paint} paint @param {number | null} spotlight @param {(tone: number | null) => void} onPick
 * @param {((name: string | null) => void) | null} onShade If the host can shade the graph by a class's score
 * @param {Paint | null} pinned Its shades fit its own values, so it gets a bar of its own
 */
export function drawColours(box, paint, spotlight, onPick, onShade, pinned) {
  const ramp = paint.scale ? [rampOf(paint.scale, paint.palette, pinned ? "Now · " : "")] : [];
  if (pinned?.scale) ramp.unshift(rampOf(pinned.scale, pinned.palette, "Pinned · "));
  const entries = paint.scale ? paint.choices : paint.classes.map((name, tone) => [name, paint.palette[tone]]);
  if (!entries.length) return box.replaceChildren(...ramp);
  const buttons = entries.flatMap(([name, tint], tone) => {
    if (paint.absent.includes(tone)) return [];
    const button = element("button", "", element("span", "bop-dot"), element("span", "", name));
    button.style.setProperty("--tint", tint);
    const pressed = paint.scale ? name === paint.of : tone === spotlight;
    button.onclick = () => (paint.scale ? onShade?.(pressed ? null : name) : onPick(pressed ? null : tone));
    const title = paint.scale ? "Shade the graph by this class's score" : "Pick out this class";
    return Object.assign(button, { title, ariaPressed: String(pressed) });
  });
  const focused = [...box.children].findIndex((child) => child.matches(":focus"));
  box.replaceChildren(...buttons);
  buttons[focused]?.focus();
  const picked = paint.classes[spotlight ?? -1];
  if (onShade && picked !== undefined) {
    const shade = element("button", "bop-more", "Shade by its score");
    ramp.push(Object.assign(shade, { onclick: () => onShade(picked) }));
  }
  foldAway(box, buttons, () => drawColours(box, paint, spotlight, onPick, onShade, pinned));
  box.append(...ramp);
}

/** Classes that do not fit wait behind a button that counts them. @param {HTMLElement} box @param {HTMLElement[]} buttons @param {() => void} redraw */
function foldAway(box, buttons, redraw) {
  const isBelow = (/** @type {HTMLElement} */ button) =>
    button.offsetTop - buttons[0].offsetTop > (LINES - 0.5) * button.offsetHeight;
  let fitting = buttons.findIndex(isBelow);
  if (fitting < 0) return;
  const more = box.appendChild(element("button", "bop-more", "Show fewer"));
  more.onclick = () => {
    box.classList.toggle("bop-open");
    redraw();
    find(box, ".bop-more").focus();
  };
  if (box.classList.contains("bop-open")) return;
  do {
    for (const button of buttons.slice(fitting)) button.remove();
    more.textContent = `+ ${buttons.length - fitting} more`;
  } while (--fitting > 0 && isBelow(more));
}

/** @param {NonNullable<Paint["scale"]>} scale @param {string[]} palette @param {string} whose */
function rampOf({ title, note, ticks }, palette, whose) {
  const ramp = element("span", "bop-ramp");
  ramp.style.background = `linear-gradient(to right, ${palette.slice(0, -1).join()})`;
  for (const [at, text] of ticks.slice(1, -1))
    ramp.appendChild(element("span", at > 0.5 ? "bop-before" : "", text)).style.left = `${100 * at}%`;
  return element(
    "span",
    "bop-scale",
    `${whose}${title}: ${ticks[0][1]}`,
    ramp,
    ticks.length > 1 ? ticks[ticks.length - 1][1] : "",
    element("i", "", note && `(${note})`),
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
