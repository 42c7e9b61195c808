// What a mouse or a finger means on the editor's surface.

const SLIP = 5; // A pointer that has moved fewer pixels than this has only tapped.

/** @param {import("./editor.js").Editor} editor */
export function followGestures(editor) {
  const { surface, stage, picture } = editor;
  /** @type {{ at: Point, node: string, area: Area, moved: boolean } | null} */
  let grip = null;
  /** @param {MouseEvent} event @returns {Point} */
  const pointOf = ({ clientX, clientY }) => {
    const { x, y } = surface.getBoundingClientRect();
    return { x: clientX - x, y: clientY - y };
  };
  const slack = (/** @type {PointerEvent} */ event) => (event.pointerType === "touch" ? 10 : 4);
  const nodeUnder = (/** @type {PointerEvent} */ event) =>
    editor.names[nodeAt(stage, pointOf(event), slack(event))] ?? "";

  surface.onpointerdown = (event) => {
    grip =
      event.isPrimary && !event.button
        ? { at: pointOf(event), node: nodeUnder(event), area: picture.area, moved: false }
        : null;
    if (grip) surface.setPointerCapture(event.pointerId);
  };
  surface.onpointermove = (event) => {
    const [at, node] = [pointOf(event), nodeUnder(event)];
    surface.title = node;
    surface.style.cursor = node ? "grab" : edgeAt(stage, at, slack(event)) >= 0 ? "pointer" : "";
    if (!grip || (!grip.moved && Math.hypot(at.x - grip.at.x, at.y - grip.at.y) < SLIP)) return;
    grip.moved = true;
    if (grip.node) {
      editor.carried = (node !== grip.node && editor.placeOf(node)) || at;
      editor.hold(grip.node, "");
      return;
    }
    const { x, y } = grip.area;
    const across = ((grip.at.x - at.x) / stage.box.width) * (x[1] - x[0]);
    const up = ((at.y - grip.at.y) / stage.box.height) * (y[1] - y[0]);
    picture.zoomTo({ x: x.map((end) => end + across), y: y.map((end) => end + up) });
  };
  surface.onpointerup = (event) => {
    if (!grip) return;
    const [{ node, moved }, at, target] = [grip, pointOf(event), nodeUnder(event)];
    const [edge, { scene }] = [edgeAt(stage, at, slack(event)), stage];
    grip = null;
    editor.carried = null;
    if (node && !moved) editor.choose(node);
    else if (node && target && target !== node) editor.join(node, target);
    else if (node) editor.move(at);
    else if (moved) return;
    else if (scene && edge >= 0) editor.hold(scene.names[scene.from[edge]], scene.names[scene.to[edge]]);
    else editor.add(at);
  };
  surface.onpointercancel = () => {
    grip = null;
    editor.carried = null;
    editor.outline();
  };
  surface.onwheel = (event) => {
    event.preventDefault();
    const [{ x, y }, fixed] = [picture.area, editor.inScene(pointOf(event))];
    const factor = event.deltaY > 0 ? 1.1 : 1 / 1.1;
    const around = (/** @type {number[]} */ ends, /** @type {number} */ at) =>
      ends.map((end) => at + factor * (end - at));
    picture.zoomTo({ x: around(x, fixed.x), y: around(y, fixed.y) });
  };
}

/** The place of the least of these distances if it is at most `reach`, or else −1. @param {number[]} gaps @param {number} reach */
function nearest(gaps, reach) {
  const least = gaps.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  return least <= reach ? gaps.indexOf(least) : -1;
}

/** @param {import("./stage.js").Stage} stage @param {Point} point @param {number} slack */
function nodeAt({ places, markers }, { x, y }, slack) {
  const gaps = markers.map(({ size }, node) => Math.hypot(places.x[node] - x, places.y[node] - y) - size / 2);
  return nearest(gaps, slack);
}

/** Of two arcs that join one pair, it is the one whose head is nearer. @param {import("./stage.js").Stage} stage @param {Point} point @param {number} slack */
function edgeAt({ scene, places }, { x, y }, slack) {
  const gaps = (scene?.from ?? []).map((start, edge) => {
    const end = Number(scene?.to[edge]);
    const [dx, dy] = [places.x[end] - places.x[start], places.y[end] - places.y[start]];
    const [px, py] = [x - places.x[start], y - places.y[start]];
    const along = Math.min(Math.max((px * dx + py * dy) / (dx * dx + dy * dy || 1), 0), 1);
    return Math.hypot(px - along * dx, py - along * dy) - along / 1000;
  });
  return nearest(gaps, slack);
}
