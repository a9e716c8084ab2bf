/** A Petri net or an automaton as plain data, with no positions: core/pictures/net lays it out and draws it. */

export interface NetNode {
  /** A `state` belongs to an automaton, and a token on it says that it is a present one. */
  kind: "place" | "transition" | "state";
  label: string;
  /** Further words under the label: a condition, an assignment. */
  detail?: string;
  /** Who makes a transition. */
  role?: "input" | "output" | "internal" | "dummy";
  /** A place that stands for an arc between two transitions, and is drawn only as its tokens. */
  isImplicit?: boolean;
}

export interface NetView {
  title: string;
  /** One that is marked at the start comes first. */
  nodes: NetNode[];
  arcs: { from: number; to: number; label?: string }[];
  footnote?: string;
}

/** A net at one step of a run. Nodes and arcs are indices into those of its view. */
export interface NetState {
  tokens: [node: number, count: number][];
  /** What can fire next, each with the step that a click on it adds to the run. */
  enabled: { node?: number; arc?: number; event: string }[];
  /** The nodes that the step is about: what has just fired, or what is to blame. */
  lit?: number[];
}
