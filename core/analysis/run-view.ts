/** A run of a network as plain data: a schematic, a state graph and a waveform that share one cursor. */
import type { NetState, NetView } from "./net-view.ts";
import type { SchematicNode, SchematicPin, SchematicView } from "./schematic.ts";
import type { WaveformView } from "./waveform.ts";

/** What the user has done to a run. The analysis makes the view anew from it. */
export interface Walk {
  /** In place of the witness's steps. Each is its events with spaces between. */
  steps?: string[];
  /** The state to reach by a shortest path: from the end of the steps if it `goesOn`, else from as early as can be. */
  target?: string;
  goesOn?: boolean;
  /** The states whose successors were asked for, and the nets whose drivers were. */
  expanded?: string[];
  drivers?: string[];
  /** The values of a state to find, or a condition on it. */
  find?: string;
  /** Whether each strongly connected component is one node. */
  isCollapsed?: boolean;
}

/** A `passing` state lies on no cycle, and an `unstable` one has not been classed, since the graph is large. */
export type StateKind = "stable" | "passing" | "unstable" | "transient" | "oscillating";

export interface StateNode {
  /** The same in each view of one network. */
  id: string;
  label: string;
  /** The places in the label of the digits that are excited. */
  excited: number[];
  kind: StateKind;
  violates: boolean;
  /** How many of its successors are not shown. */
  hidden: number;
  /** What the label leaves out, in a sentence. */
  detail: string;
}

export interface StateEdge {
  /** Indices into the nodes. */
  from: number;
  to: number;
  label: string;
  violates?: boolean;
}

export interface StateGraphView {
  title: string;
  /** The first is where the run starts. */
  nodes: StateNode[];
  edges: StateEdge[];
  /** Says how to read a label, and what was left out. */
  footnote: string;
  /** The answer to `find`. */
  found?: { id?: string; text: string };
}

export interface RunStep {
  /** With spaces between. The first step has none. */
  events: string;
  caption: string;
  /** An index into the graph's nodes. */
  state?: number;
  /** One character for each net of the schematic. */
  values: string;
  /** By the id of a node of the schematic, the state of each module. */
  states: [node: string, state: string][];
  /** What can happen next, with the node that a click on does it. */
  moves: { event: string; node: string; sign?: string }[];
  /** The id of the node that is at fault. */
  blamed?: string;
  /** One for each of the view's `nets`. */
  nets?: NetState[];
  /** Values that no picture shows, such as those of registers. */
  readings?: [name: string, value: string][];
}

export interface RunView {
  type: "run";
  title: string;
  summary: string;
  /** The item under which `explain` makes this view again, and those of the other runs that the result has. */
  item: string;
  choices: { item: string; title: string }[];
  steps: RunStep[];
  /** The steps worth stopping at, in order. */
  keySteps: number[];
  /** The step on which it opens, and which a report shows. */
  start: number;
  /** With no values: `schematicAt` adds those of a step. */
  schematic?: SchematicView;
  graph?: StateGraphView;
  /** Specifications and control nets, with their tokens. */
  nets?: NetView[];
  waveform: WaveformView;
  /** Whether several events may make one step. */
  allowsSets: boolean;
  /** The connections that have a delay, and the option of the analysis that lists them. */
  delays?: { option: string; names: string[] };
}

/** `picked` are the events that the user has gathered for one step. */
export function schematicAt(
  schematic: SchematicView,
  { values, states, moves, blamed }: RunStep,
  picked: string[] = [],
): SchematicView {
  const stateOf = new Map(states);
  const valued = (pin: SchematicPin): SchematicPin => ({ ...pin, value: values[pin.net] });
  const nodes = schematic.nodes.map((node): SchematicNode => {
    const own = moves.filter((move) => move.node === node.id);
    return {
      ...node,
      inputs: node.symbol === "output" ? node.inputs.map(valued) : node.inputs,
      outputs: node.outputs.map(valued),
      state: stateOf.get(node.id),
      ...(node.id === blamed && { isBlamed: true }),
      excited: own.flatMap(({ sign }) => sign ?? []).join(" ") || undefined,
      flipped: own.some(({ event }) => picked.includes(event)),
      action:
        own.length > 0
          ? { list: node.symbol === "input" ? "flipped" : "fired", name: own[0].event }
          : node.action,
    };
  });
  return { ...schematic, nodes };
}
