/** A part of a circuit as plain data, with no positions: core/pictures/schematic lays it out and draws it. */

/** What the user has done to a schematic. The analysis makes the view anew from it. */
export interface Exploration {
  /** The nets whose driver, or whose readers, were asked for. A net's name repeats to ask for more of its readers. */
  drivers?: string[];
  readers?: string[];
  /** The paths of the modules that the user has closed to one box, or opened if they began as one. */
  collapsed?: string[];
  /** The inputs and states whose value is inverted. */
  flipped?: string[];
  /** All or part of the name of a net or a cell to show, anywhere in the circuit. */
  find?: string;
}

/**
 * What a click does: it adds the name to that list of the exploration, or takes it out. In a run it may also fire the
 * event of that name, or delay the connection.
 */
export interface SchematicAction {
  list: "drivers" | "readers" | "collapsed" | "flipped" | "fired" | "delayed";
  name: string;
}

export interface SchematicPin {
  name: string;
  /** An index into the view's nets. */
  net: number;
  /** Drawn with a bubble. */
  inverted?: boolean;
  /** "1", "1/0" for good and faulty, "0→1". An input pin has one only if it differs from its net's. */
  value?: string;
  /** Whether a fault's effect is here. The wire to a lit input pin is lit. */
  lit?: boolean;
  /** A few letters beside a cross on the pin: "sa0". */
  mark?: string;
  /** How many readers, or for an input pin whether a driver, lie outside the view. */
  beyond?: { count: number; action: SchematicAction };
  /** What a click on the wire to this input pin does. */
  action?: SchematicAction;
}

/**
 * A `mux` has the inputs 0, 1 and select, in that order. A `module` is a collapsed one, and a `stub` stands for the
 * driver that a net has outside the view.
 */
export type SchematicSymbol =
  | "and"
  | "or"
  | "xor"
  | "buffer"
  | "mux"
  | "c-element"
  | "flip-flop"
  | "box"
  | "module"
  | "input"
  | "output"
  | "constant"
  | "stub";

export interface SchematicNode {
  /** Unique in the view, and the same in each view of one circuit. */
  id: string;
  symbol: SchematicSymbol;
  name: string;
  /** The cell type, if the symbol does not say it all. */
  type?: string;
  /** The path of the module in whose frame it lies, joined with `/`. */
  module?: string;
  inputs: SchematicPin[];
  outputs: SchematicPin[];
  /** A few letters on a marked node: "core", "#2". */
  mark?: string;
  /** What a flip-flop will store. */
  next?: Pick<SchematicPin, "value" | "lit">;
  /** Set on a gate that takes no time. */
  isInstant?: boolean;
  isBlamed?: boolean;
  /** The state of a module. */
  state?: string;
  /** Set if it is about to change: "↑", "→ busy". */
  excited?: string;
  /** Whether the user has inverted its value, or picked it to fire with others. */
  flipped?: boolean;
  action?: SchematicAction;
}

/** One of the two paths of a race. */
export interface SchematicRoute {
  pace: "slow" | "quick";
  /** The wires to these input pins. */
  pins: [node: string, pin: number][];
  /** The events on it, at the nodes that make them. */
  labels: [node: string, text: string][];
}

export interface SchematicView {
  type: "schematic";
  title: string;
  /** What the picture shows, in a sentence or two. */
  summary?: string;
  nodes: SchematicNode[];
  /** Each has at most one output pin among the nodes. */
  nets: string[];
  /** The item under which `explain` makes this view again. Without it, the view cannot be explored. */
  item?: string;
  routes?: SchematicRoute[];
  /** The node to keep in sight if the whole is too large to read. */
  focus?: string;
  /** The answer to `find`: the node and the net that it led to, if any, and a few other names that match. */
  found?: { node?: string; net?: number; others: string[] };
  /** Says what was left out, and what the marks mean. */
  footnote?: string;
}
