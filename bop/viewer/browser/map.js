// The map of accuracy over θ and the labelling rate. The host sends its table; a cell moves both sliders.

import { element, find } from "./dom.js";
import { placeOf } from "./frames.js";

/** @type {Record<string, number[]>} How many rows down and cells to the right each key goes. */
const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

/** @param {HTMLElement} cell @returns {Spot} */
const spotOf = ({ dataset }) => ({ theta: Number(dataset.theta), rate: Number(dataset.rate) });

export class AccuracyMap {
  root = element("div", "bop-map");
  html = "";

  /** @param {(spot: Spot) => void} onChoose */
  constructor(onChoose) {
    this.root.addEventListener("click", ({ target }) => {
      if (target instanceof HTMLButtonElement) onChoose(spotOf(target));
    });
    new ResizeObserver(() => {
      const current = find(this.root, "[aria-current]");
      if (current) this.scrollTo(current);
    }).observe(this.root);
    this.root.addEventListener("keydown", (event) => {
      const cell = /** @type {HTMLElement} */ (event.target).closest("td");
      if (!cell || !MOVES[event.key]) return;
      event.preventDefault();
      const [down, across] = MOVES[event.key];
      const row = find(this.root, "tbody").rows[/** @type {any} */ (cell.parentElement).sectionRowIndex + down];
      row?.cells[cell.cellIndex + across]?.querySelector("button")?.focus();
    });
  }

  /** @returns {HTMLElement[]} */
  get cells() {
    return [...this.root.querySelectorAll("button")];
  }

  /** @param {Spot | null} spot */
  cellAt(spot) {
    return this.cells.find((cell) => spotOf(cell).theta === spot?.theta && spotOf(cell).rate === spot.rate);
  }

  /** On a narrow screen the map scrolls sideways. The page itself must not move. @param {HTMLElement} cell */
  scrollTo(cell) {
    const [own, its] = [this.root, cell].map((each) => each.getBoundingClientRect());
    if (its.left < own.left + its.width * 2 || its.right > own.right)
      this.root.scrollLeft += its.left - own.left - own.width / 2;
  }

  /** The cell of the sliders' spot is marked, and is the one that Tab stops at. @param {State} state */
  draw({ map, wanted, sliders }) {
    if (map !== this.html) {
      const [focused, scrolled] = [find(this.root, ":focus"), this.root.scrollLeft];
      this.html = map;
      Object.assign(this.root, { innerHTML: map, scrollLeft: scrolled });
      if (focused) this.cellAt(spotOf(focused))?.focus({ preventScroll: true });
    }
    const theta = wanted && sliders?.stops[placeOf(sliders, wanted.theta)]?.value;
    const [{ cells }, current] = [this, this.cellAt(wanted && theta ? { ...wanted, theta } : null)];
    if (current && !current.ariaCurrent) this.scrollTo(current);
    for (const cell of cells) {
      cell.ariaCurrent = cell === current ? "true" : null;
      cell.tabIndex = cell === (current ?? cells[0]) ? 0 : -1;
    }
  }
}
