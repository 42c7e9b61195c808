// The sliders for θ and the labelling rate. They are the browser's own, so keys, touch and screen readers work.

import { element, find } from "./dom.js";
import { keyOf, placeOf } from "./frames.js";

const TEMPLATE = `
  <label title="Each path weighs exp(−θ · cost). Near 0 all paths count; when θ is large, only the cheapest.">
    <span>θ: wandering to shortest paths</span><b aria-hidden="true"></b><input type="range" name="theta" min="0">
    <small></small>
  </label>
  <label title="The share of each class's known labels that the methods may see; at least one of each.">
    <span>Labelling rate</span><b aria-hidden="true"></b><input type="range" name="rate" min="1" max="100">
  </label>`;

/** @param {(name: "theta" | "rate", position: number) => void} onMove @param {() => void} onRelease */
export function createSliders(onMove, onRelease) {
  const root = element("div", "bop-sliders");
  root.innerHTML = TEMPLATE;
  for (const name of /** @type {const} */ (["theta", "rate"])) {
    const input = find(root, `[name=${name}]`);
    input.addEventListener("input", () => onMove(name, input.valueAsNumber));
    // A slider that is dragged back to where it was gets no `change`.
    for (const event of ["change", "pointerup", "touchend", "blur"]) input.addEventListener(event, onRelease);
  }
  return root;
}

/** @param {HTMLElement} root @param {State} state */
export function drawSliders(root, { sliders, wanted, frame }) {
  root.hidden = !sliders;
  if (!sliders || !wanted) return;
  const [theta, rate] = root.querySelectorAll("label");
  const place = placeOf(sliders, wanted.theta);
  const isTuned = place >= 0 && sliders.stops[place].value !== wanted.theta;
  Object.assign(find(theta, "input"), { max: sliders.stops.length - 1, disabled: Boolean(sliders.locked) });
  if (sliders.label && find(theta, "span").textContent !== sliders.label) {
    find(theta, "span").textContent = sliders.label;
    theta.title = sliders.hint ?? "";
  }
  if (place >= 0) show(theta, place, sliders.locked ? "" : sliders.stops[place].text + (isTuned ? ", tuned" : ""));
  // Until the frame for this spot has come, the length is that of the picture on screen, and looks out of date.
  const [meaning, said] = [find(theta, "small"), sliders.aside ?? frame?.paint.path_length ?? ""];
  if (meaning.textContent !== said) meaning.textContent = said;
  meaning.title = sliders.aside
    ? ""
    : "The mean length of the paths that join labelled nodes. Each class counts alike.";
  meaning.classList.toggle("bop-stale", Boolean(frame && !sliders.aside && keyOf(frame) !== keyOf(wanted)));
  const { rates } = sliders;
  if (rates) Object.assign(find(rate, "input"), { min: 0, max: rates.length - 1 });
  show(rate, rates?.indexOf(Number(wanted.rate)) ?? wanted.rate ?? 1, `${wanted.rate}%`);
  rate.hidden = !sliders.share;
}

/** @param {HTMLElement} label @param {number} position @param {string} text */
function show(label, position, text) {
  if (find(label, "b").textContent === text && find(label, "input").valueAsNumber === position) return;
  Object.assign(find(label, "input"), { value: position, ariaValueText: text });
  find(label, "b").textContent = text;
}
