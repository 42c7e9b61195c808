// What the viewer is given, and its state. `Scene`, `Paint` and `Frame` are the Python classes of those names.

type Plotly = Record<"react" | "purge" | "toImage", (...values: any[]) => any> & {
  Fx: { unhover(plot: HTMLElement): void };
};
type Theme = Record<"ink" | "paper" | "accent" | "rim" | "font", string>;
type Box = Record<"x" | "y" | "width" | "height", number>;
type Point = Record<"x" | "y", number>;
type Name = Box & { text: string; node: number; at: Point; line: Point[] | null };
type Area = Record<"x" | "y", number[]>;
type Spot = { theta: number; rate: number | null };
type Line = Area & { nodes: number[]; colour: string; width: number };
type Frame = Spot &
  Record<"bars" | "aside", string> & {
    paint: Paint;
    lines: Line[];
    pinned: Paint | null;
    value?: number;
    heights?: number[];
    /** It lacks its flows, which come with the whole frame. */
    sketch?: boolean;
  };
/** Paths as places in the scene. One that is not `whole` is a start. `pace` is in steps a second, and `mean` in steps. */
type Walks = { paths: number[][]; whole: boolean[]; pace: number; mean: string };
type Look = { scene: Scene; paint: Paint; lines: Line[] };
/**
 * `Dial` in Python describes the first slider: `name` is its setting, and `tuned` the stop at which it stands
 * until it is moved. `setting` names the rate in reports, and `share` does so while it has a slider. Without
 * `rates`, the rate can be any whole percentage.
 */
type Sliders = Spot &
  Partial<Record<"name" | "label" | "hint" | "aside" | "setting", string>> & {
    stops: { value: number; text: string; exact?: string }[];
    share: string | null;
    tuned?: number;
    locked?: boolean;
    /** By how many decades the host's θ lies above the slider's. */
    decades?: number;
    rates?: number[];
  };
type Marker = { color: string; symbol: string; size: number; opacity: number; rim: string; rimWidth: number };

/** `set` has the edges that were set by hand, and `cut` the ends of those that were cut. */
interface Scene extends Area, Record<"ids" | "from" | "to" | "weights" | "set", number[]> {
  names: string[];
  cut: number[][];
  directed: boolean;
  arrows: boolean;
  named: boolean;
  costs: string[] | null;
  /** Whether the names stand inside the nodes. */
  lettered: boolean;
  images: string[] | null;
  /** The width over the height at which to draw the unit square, or null if it may take any shape. */
  proportions: number | null;
}

interface Paint
  extends Record<"tone" | "shape" | "size" | "marks" | "absent", number[]>,
    Record<"palette" | "classes" | "hover", string[]>,
    Record<"sized_by" | "title" | "marked" | "note" | "summary" | "flows_mean" | "path_length", string> {
  flows: { ends: number[]; width: number; colour: string; tone: number }[];
  scale: { title: string; note: string; ticks: [number, string][] } | null;
  /** If the scale is one class's score: every class with its colour, and that class. */
  choices: [string, string][];
  of: string;
  shapes: [number, string][];
  dims: boolean;
}

/** `key` changes with the edges, and `place` only when nodes move. `frame` is the one that the host has sent. */
interface View
  extends Record<"id" | "key" | "place" | "caption" | "name", string>,
    Record<"reach" | "reserve", number> {
  /** Whether flows take so long that a new rate should come as a sketch first. */
  sketches?: boolean;
  scene: Scene;
  frame: Frame;
  selected: number[];
  tools: string[];
  /** The setting whose values its frames go through, if not θ. */
  dial?: string;
  pinned?: { key: string; scene: Scene } | null;
  /** For editing: the graph's name in reports, why it cannot be edited, the selected node's weights and a new edge's. */
  bench?: { token: string; obstacle: string; weights?: Record<number, number>; usual?: number };
}

/** A weight of 0 cuts an edge. With `keep`, an edge that exists keeps its own. */
type Edit =
  | ({ do: "add" } & Point)
  | ({ do: "move"; node: string } & Point)
  | { do: "delete"; node: string }
  | { do: "edge"; from: string; to: string; weight: number; keep?: boolean };
type Action = { edit?: Edit | Record<string, never>; undo?: boolean; pin?: boolean };

/** Whatever the viewer runs in. `fetch` gives null where there is no result, and undefined if it is busy. */
interface Host {
  plotly: Promise<Plotly>;
  fetch(what: string, view: string, spot: Spot, ahead?: boolean, signal?: AbortSignal): Promise<any>;
  report(
    action: Action & { settings?: Record<string, string>; decades?: number; selected?: string[]; on?: string },
  ): void;
  shown(state: State): void;
}

interface State {
  view: View | null;
  sliders: Sliders | null;
  /** Where the sliders are, and the frame that is painted: that of this spot, or else the nearest at hand. */
  wanted: Spot | null;
  frame: Frame | null;
  /** The bars that took longer than their frame, by the names of their places. */
  lateBars: Record<string, string>;
  /** The HTML of the map of accuracy. */
  map: string;
  /** The slider that has moved and is not yet let go, and the timer of Play. */
  held: "theta" | "rate" | null;
  player: number | null;
  loading: boolean;
  tool: "lasso" | "edit" | null;
  /** The class that is picked out, and the area on show for each `place`. */
  spotlight: number | null;
  zooms: Map<string, Area>;
  /** Whether a finger was the last to use the picture, and the node that it tapped where none can be selected. */
  byTouch: boolean;
  tapped: string | null;
}
