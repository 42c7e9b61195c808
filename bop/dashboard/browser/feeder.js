// Carries requests for frames to the server, and its answers to whoever follows the sliders.

export default function ({ data, setTriggerValue }) {
  const shared = (window.bopShared ??= {});
  shared.feeder = { context: data.context, ask: (request) => bopNavigation.send(setTriggerValue, "ask", request) };
  if (shared.turn !== (shared.turn = data.turn)) window.dispatchEvent(new CustomEvent("bop-frames", { detail: data }));
}
