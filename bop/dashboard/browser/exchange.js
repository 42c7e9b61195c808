// The order of what passes between the viewer and the server, and the address in the browser's bar.
//
// Reports are numbered, and are sent until a message says that they were heard. Streamlit sends each in the name
// of the page on screen, so one that followed a change of page would call the user back.

import { offerOwnTab } from "./framed.js";
import { linkInAddress } from "./own-view.js";

const SETTLE_MS = 100; // A slider's picture is painted first, and its next key may be on the way.

/** @typedef {{ kind: string, content: any, session: string, page: string, run: number, number: number, heard: number }} Message */

export class Exchange {
  /** @type {{ number: number }[]} */
  unheard = [];
  /** @type {(reports: object[]) => void} */
  post = () => {};
  /** A link whose click waits for the reports. @type {HTMLElement | null} */
  waitingLink = null;
  /** The number of the last message of each kind. @type {Map<string, number>} */
  latest = new Map();
  session = "";
  page = "";
  run = 0;
  reported = 0;
  posted = 0;
  /** From Back or Forward until that page has answered. */
  returning = false;

  /** @param {() => void} interrupt Is called when the user turns to something outside the picture. */
  constructor(interrupt) {
    for (const type of ["pointerdown", "keydown", "click"]) {
      const turned = (/** @type {Event} */ { target }) => {
        if (target instanceof Element && target.closest(".bop-view")) return;
        interrupt();
        if (type !== "keydown") this.flush();
      };
      addEventListener(type, turned, true);
    }
    addEventListener("click", (event) => this.holdLink(event), true);
    addEventListener("popstate", () => {
      this.returning = true;
      interrupt();
    });
    // A run that was under way at Back would add the page that was left to the history, and lose Forward.
    Reflect.get(window, "navigation")?.addEventListener("navigate", (/** @type {any} */ event) => {
      const needless = this.returning || new URL(event.destination.url).pathname === location.pathname;
      if (needless && event.navigationType === "push" && event.destination.sameDocument) event.preventDefault();
    });
  }

  get allHeard() {
    return this.unheard.length === 0;
  }

  /** @param {object} action */
  report(action) {
    this.unheard.push({ ...action, number: ++this.reported });
    setTimeout(() => this.flush(), "settings" in action ? SETTLE_MS : 0);
  }

  flush() {
    if (this.returning || this.posted === this.reported) return;
    this.posted = this.reported;
    this.post(this.unheard.map((report) => ({ ...report, session: this.session })));
  }

  /** @param {MouseEvent} event */
  holdLink(event) {
    const link = event.target instanceof Element && event.target.closest("a:not([download], [target=_blank])");
    if (!(link instanceof HTMLElement)) return;
    this.returning = false;
    if (this.allHeard) return;
    event.preventDefault();
    event.stopPropagation();
    this.waitingLink = link;
    this.flush();
  }

  /** Returns whether the message is news. They come in any order, and again when the theme changes. @param {Message} message */
  accept({ kind, content, session, page, run, number, heard }) {
    if (session !== this.session) {
      const again = this.session ? [{ link: linkInAddress() }, ...this.unheard] : []; // The server has forgotten this tab.
      Object.assign(this, { session, run: 0, latest: new Map(), unheard: [] });
      for (const action of again) this.report(action);
    }
    if (run < this.run || number <= (this.latest.get(kind) ?? 0)) return false;
    this.latest.set(kind, number);
    Object.assign(this, { page, run });
    this.unheard = this.unheard.filter((report) => report.number > heard);
    if (this.returning && new URL(page || ".", location.href).pathname === location.pathname) {
      this.returning = false;
      this.flush();
    }
    if (kind === "link" && this.allHeard) this.writeAddress(content);
    return true;
  }

  /** Settings replace the history's entry, so that Back leaves the page. @param {Record<string, string | null>} link */
  writeAddress(link) {
    const url = new URL(location.href);
    for (const [name, text] of Object.entries(link)) {
      url.searchParams.delete(name);
      if (text !== null) url.searchParams.append(name, text);
    }
    if (url.href !== location.href) history.replaceState(history.state, "", url);
    offerOwnTab();
    this.waitingLink?.click();
    this.waitingLink = null;
  }
}
