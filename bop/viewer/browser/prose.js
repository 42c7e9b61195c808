// Brings a teacher's text to life: its images get their addresses, and its questions take an answer.

import { element } from "./dom.js";

/** For a frame inside another site, which may have no storage. @type {Map<string, string>} */
const answers = new Map();

/** Nothing is sent anywhere: an answer stays in this tab. @param {string} question @param {string} [answer] */
function answerTo(question, answer) {
  const key = `bop-answer-${question}`;
  if (answer !== undefined) answers.set(key, answer);
  try {
    if (answer !== undefined) sessionStorage.setItem(key, answer);
    return sessionStorage.getItem(key) ?? "";
  } catch {
    return answers.get(key) ?? "";
  }
}

/** @param {HTMLElement} root It holds the HTML of `prose.py`. @param {(name: string) => string} addressOf */
export function liven(root, addressOf) {
  for (const image of root.querySelectorAll("img")) image.src = addressOf(String(image.dataset.image));
  for (const list of root.querySelectorAll(".bop-question")) ask(/** @type {HTMLElement} */ (list));
}

/** @param {HTMLElement} list */
function ask(list) {
  const question = String(list.dataset.question);
  const why = list.nextElementSibling?.matches(".bop-why") ? list.nextElementSibling : null;
  const items = /** @type {HTMLElement[]} */ ([...list.children]);
  const buttons = items.map((item) => item.appendChild(element("button", "", ...item.childNodes)));
  const [verdict, again] = [element("b", ""), element("button", "bop-again", "Ask again")];
  list.append(element("li", "", Object.assign(verdict, { role: "status" }), " ", again));

  /** @param {string} answer The place of the option, or nothing */
  const show = (answer) => {
    list.classList.toggle("bop-answered", Boolean(answer));
    why?.toggleAttribute("hidden", !answer);
    again.hidden = !answer;
    verdict.textContent = !answer ? "" : items[Number(answer)]?.dataset.right === "1" ? "Right." : "Not quite.";
    for (const [place, button] of buttons.entries())
      Object.assign(button, { ariaPressed: answer === String(place), ariaDisabled: Boolean(answer) });
  };
  for (const [place, button] of buttons.entries()) {
    button.onclick = () => {
      show(answerTo(question) || answerTo(question, String(place)));
      why?.scrollIntoView({ block: "nearest" });
    };
  }
  again.onclick = () => {
    show(answerTo(question, ""));
    buttons[0].focus();
  };
  show(answerTo(question));
}
