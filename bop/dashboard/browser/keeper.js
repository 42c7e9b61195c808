// Keeps this browser's secret, and asks for a run when a lost connection comes back. The server may have forgotten the
// session by then, and it would ignore the first click on widgets that it has not drawn itself.

export default function ({ data, setTriggerValue }) {
  const kept = () => document.cookie.match(new RegExp(`(?:^|; )${data.cookie}=([\\w-]{32})(?:;|$)`))?.[1];
  const browser = kept() ?? data.browser;
  document.cookie = `${data.cookie}=${browser}; max-age=34560000; path=/; SameSite=Lax`;
  const hello = () => bopNavigation.send(setTriggerValue, "hello", { browser, at: Date.now() });
  if (browser !== data.browser) hello();

  const app = document.querySelector('[data-testid="stApp"]');
  window.bopKeeper?.disconnect();
  window.bopKeeper = new MutationObserver(() => app.dataset.testConnectionState === "CONNECTED" && setTimeout(hello, 50));
  window.bopKeeper.observe(app, { attributeFilter: ["data-test-connection-state"] });
}
