/** The state graph as Graphviz DOT and in the Aldebaran format. */
import type { StateGraph } from "../../engines/explorer/graph.ts";
import type { Display } from "../machine/display.ts";
import { stepBetween } from "../machine/events.ts";
import type { Machine } from "../machine/machine.ts";
import { classesOf } from "../machine/steps.ts";

const NODE_STYLES = {
  passing: "",
  stable: ", peripheries=2",
  transient: ", style=dashed",
  oscillating: ", shape=hexagon",
};

function edgeLines(
  machine: Machine,
  graph: StateGraph,
  lineOf: (from: number, label: string, to: number) => string,
): string {
  const lines: string[] = [];
  for (let from = 0; from < graph.size; from++) {
    const state = graph.states.read(from);
    graph.successors(from, (to) =>
      lines.push(lineOf(from, stepBetween(machine, state, graph.states.read(to)), to)),
    );
  }
  return lines.join("");
}

function dotString(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}"`;
}

export function writeDot(machine: Machine, display: Display, graph: StateGraph): string {
  const classes = classesOf(machine, graph);
  const nodes = Array.from({ length: graph.size }, (_, index) => {
    const label = dotString(display.textOf(graph.states.read(index)));
    return `  s${index} [label=${label}${NODE_STYLES[classes.kindOf(index)]}${index === 0 ? ", penwidth=2" : ""}];\n`;
  });
  const edges = edgeLines(
    machine,
    graph,
    (from, label, to) => `  s${from} -> s${to} [label=${dotString(label)}];\n`,
  );
  const heading = `  label=${dotString(display.names.join(" "))};\n  node [shape=box, fontname=monospace];\n`;
  return `digraph ${dotString(machine.network.name)} {\n${heading}${nodes.join("")}${edges}}\n`;
}

/** The format has no way to escape a quote. */
export function writeAldebaran(machine: Machine, graph: StateGraph): string {
  const edges = edgeLines(
    machine,
    graph,
    (from, label, to) => `(${from}, "${label.replaceAll('"', "'")}", ${to})\n`,
  );
  return `des (0, ${graph.transitions}, ${graph.size})\n${edges}`;
}
