// Changes of page, and their order among the messages that our parts send. Whichever part loads first sets this up.
//
// Streamlit sends each message in the name of the page on screen. One that follows a change of page calls the user
// back, and one for a fragment leaves the window blank.

window.bopNavigation ??= (() => {
  const COMMIT_MS = 350; // A slider sends its value a little after the last key.
  const PATIENCE_MS = 5000;
  const app = document.querySelector('[data-testid="stApp"]');
  const page = () => app.querySelector(".st-key-navigation strong")?.textContent;
  let [keyedAt, left, returning, path] = [-Infinity, null, false, location.pathname];

  // Streamlit adds to the history whenever the URL's settings change, and Back would then never leave a page.
  // After Back, a run that was still under way would add the page that was left.
  history.pushState = (state, title, url) => {
    const same = new URL(url, location.href).pathname === location.pathname;
    History.prototype[same || returning ? "replaceState" : "pushState"].call(history, state, title, url);
    path = location.pathname;
  };

  // Streamlit would send a trigger from a timer. Back could overtake it there, and cannot be held up, because Streamlit
  // hears of it first. So the timer's work is done at once. Sending ends a change of page that has had no answer yet.
  function send(trigger, ...message) {
    const [wait, due] = [window.setTimeout, []];
    window.setTimeout = (work, delay, ...rest) => (delay ? wait(work, delay, ...rest) : void due.push(work));
    try {
      trigger(...message);
    } finally {
      window.setTimeout = wait;
    }
    for (const work of due) work();
    left = null;
  }

  function leave(elsewhere) {
    left = elsewhere ? page() : null;
    window.dispatchEvent(new Event("bop-leaving"));
  }

  // The server has a slider's value once the address shows it. Only `used` is ever left out of the address, at 100.
  function slidersAreHeard() {
    const [waited, link] = [performance.now() - keyedAt, new URLSearchParams(location.search)];
    const heard = (name) => {
      const shown = app.querySelector(`.st-key-widget_${name} input`)?.getAttribute("aria-valuetext");
      return !shown || Math.abs(parseFloat(shown) / (link.get(name) ?? 100) - 1) < 0.006;
    };
    return waited > PATIENCE_MS || (waited > COMMIT_MS && ["theta", "rate", "used"].every(heard));
  }

  const on = (event, act) => window.addEventListener(event, act, true);
  on("keydown", (event) => {
    returning = false;
    if (event.target.closest?.(".st-key-sliders")) keyedAt = performance.now();
  });
  on("click", (event) => {
    returning = false;
    const link = event.target.closest?.('[data-testid="stPageLink-NavLink"]');
    if (!link) return;
    leave(link.textContent !== page());
    if (slidersAreHeard()) return;
    event.preventDefault();
    event.stopPropagation();
    setTimeout(() => link.click(), 50);
  });
  on("popstate", () => {
    leave(path !== location.pathname);
    [returning, path] = [true, location.pathname];
  });
  new MutationObserver(() => {
    if (left && left !== page()) left = null;
  }).observe(app, { subtree: true, childList: true, characterData: true });

  // While `leaving`, only what the user asks for may be sent.
  return { COMMIT_MS, send, get leaving() { return Boolean(left); } };
})();
