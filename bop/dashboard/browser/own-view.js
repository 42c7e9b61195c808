// The visitor's own view, to which leaving the lesson goes back.

const OWN_VIEW = "bop-own-view";

export const linkInAddress = () => Object.fromEntries(new URLSearchParams(location.search));

/**
 * Keep the address of the visitor's own view, for leaving a lesson after a reload. It stays in this tab and out of
 * the lesson's links, since it may name an upload that the visitor would not share.
 * @param {string} page
 */
export function rememberOwnView(page) {
  const link = linkInAddress();
  try {
    if (!link.step) sessionStorage.setItem(OWN_VIEW, JSON.stringify({ page, link }));
  } catch {} // A frame inside another site may have no storage. The server still knows the view until a reload.
}

export function ownView() {
  try {
    return JSON.parse(sessionStorage.getItem(OWN_VIEW) ?? "{}");
  } catch {
    return {};
  }
}
