// Inside another site's frame the browser's address bar cannot follow the work, so a reload would lose it.

import { element } from "../../viewer/browser/dom.js";

const link = Object.assign(element("a", "", "Open it in its own tab"), { target: "_blank" });
const close = Object.assign(element("button", "", "Close"), { onclick: () => notice.toggleAttribute("hidden") });
const notice = element(
  "aside",
  "bop-framed",
  "Inside this site, a reload loses your work. ",
  link,
  " to keep it. ",
  close,
);

/** Offer the address as it now is, if the page is in a frame. */
export function offerOwnTab() {
  if (window.top === window.self) return;
  Object.assign(link, { href: location.href });
  if (!notice.isConnected) document.body.append(notice);
}
