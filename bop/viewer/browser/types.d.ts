// What the viewer is given, and its state. `Scene`, `Paint` and `Frame` are the Python classes of those names.

type Plotly = Record<"react" | "purge" | "toImage", (...values: any[]) => any>;
type Theme = Record<"ink" | "paper" | "accent" | "rim" | "font", string>;
type Box = Record<"x" | "y" | "width" | "height", number>;
type Area = Record<"x" | "y", number[]>;
type Spot = { theta: number; rate: number | null };
type Line = Area & { nodes: number[]; colour: string; width: number };
type Frame = Spot & { paint: Paint; lines: Line[]; bars: string; aside: string };
type Sliders = Spot & { stops: { value: number; text: string }[]; share: string | null };
type Marker = { color: string; symbol: string; size: number; opacity: number; rim: string; rimWidth: number };

interface Scene extends Area, Record<"ids" | "from" | "to", number[]> {
  names: string[];
  arrows: boolean;
  named: boolean;
  costs: string[] | null;
  images: string[] | null;
}

interface Paint extends Record<"tone" | "shape" | "size", number[]>, Record<"palette" | "classes" | "hover", string[]> {
  scale: { title: string; ticks: [number, string][] } | null;
  shapes: [number, string][];
  sized_by: string;
  title: string;
}

/** `key` changes with the edges, and `place` only when nodes move. `frame` is the one that the host has sent. */
interface View
  extends Record<"id" | "key" | "place" | "caption" | "name", string>,
    Record<"reach" | "reserve", number> {
  scene: Scene;
  frame: Frame;
  selected: number[];
  tools: string[];
}

/** Whatever the viewer runs in. `fetch` gives null where there is no result, and undefined if it is busy. */
interface Host {
  plotly: Promise<Plotly>;
  fetch(what: string, view: string, spot: Spot, ahead?: boolean): Promise<any>;
  report(action: { settings?: Record<string, string>; selected?: string[] }): void;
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
  /** The slider that has moved and is not yet let go, and the timer of Play. */
  held: "theta" | "rate" | null;
  player: number | null;
  loading: boolean;
  lasso: boolean;
  /** The class that is picked out, and the area on show for each `place`. */
  spotlight: number | null;
  zooms: Map<string, Area>;
}
