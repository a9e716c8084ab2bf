/** The nodes that must be connected, as flags name them. */
import * as z from "zod";
import { inputError } from "../../analysis/errors.ts";
import { listSome } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { range } from "../../engines/combinatorics.ts";
import { arcsOf, distancesFrom, type Graph } from "./graph.ts";
import { labelOf, type Topology } from "./topology.ts";

export const AUTOMATIC = "auto";
const CANDIDATES_NAMED = 12;

export const pairOptions = z.object({
  source: option(z.string().optional(), {
    label: "Source",
    help: `a node's id or label, or ${AUTOMATIC} for the first`,
    placeholder: "NODE",
    usual: true,
  }),
  target: option(z.string().optional(), {
    label: "Target",
    help: `a node's id or label, or ${AUTOMATIC} for the farthest`,
    placeholder: "NODE",
    usual: true,
  }),
});

export const terminalOptions = pairOptions.extend({
  terminals: option(z.string().optional(), {
    label: "Terminals",
    help: "nodes that must all be reached from the first of them",
    placeholder: "A,B,C",
    excludes: "allTerminal",
  }),
  allTerminal: option(z.boolean().default(false), {
    label: "All nodes are terminals",
    help: "every node must be reached from the first, or from the source",
    excludes: "terminals",
  }),
});

export type TerminalOptions = Partial<z.output<typeof terminalOptions>>;

/** The one with that id; else those with that label. */
export function nodesNamed(topology: Topology, name: string): number[] {
  const node = topology.find(name);
  return node === undefined
    ? range(topology.nodes.length).filter((own) => labelOf(topology.nodes[own]) === name)
    : [node];
}

export function nodeNamed(topology: Topology, name: string): number {
  const found = nodesNamed(topology, name);
  if (found.length === 1) return found[0];
  if (found.length > 1)
    throw inputError(
      `Several nodes are labelled "${name}".`,
      `Name one by its id: ${listSome(
        found.map((node) => topology.nodes[node].name),
        CANDIDATES_NAMED,
      )}.`,
    );
  const labels = topology.nodes.map(labelOf);
  throw inputError(
    `There is no node "${name}".`,
    didYouMean(name, labels) ?? `The nodes are ${listSome(labels, CANDIDATES_NAMED)}.`,
  );
}

/** The names in a list with commas between. A known name may itself hold commas. */
export function namesIn(list: string, isKnown: (name: string) => boolean): string[] {
  const [pieces, names] = [list.split(","), [] as string[]];
  while (pieces.length > 0) {
    const length =
      pieces.findIndex((_, last) =>
        isKnown(
          pieces
            .slice(0, last + 1)
            .join()
            .trim(),
        ),
      ) + 1;
    names.push(
      pieces
        .splice(0, length || 1)
        .join()
        .trim(),
    );
  }
  return names.filter((name) => name !== "");
}

export function graphOf(topology: Topology, options: TerminalOptions): Graph {
  const graph: Graph = { nodeCount: topology.nodes.length, links: topology.links, terminals: [] };
  const [source, target] = [options.source, options.target].map((name) =>
    name === undefined || (name === AUTOMATIC && topology.find(name) === undefined)
      ? undefined
      : nodeNamed(topology, name),
  );
  const ways = [options.terminals !== undefined, options.allTerminal, target !== undefined].filter(Boolean);
  if (ways.length > 1) throw inputError("Give only one of --target, --terminals and --all-terminal.");
  const farthest = (): number => {
    const distances = distancesFrom([source ?? 0], arcsOf(graph, "out"));
    return distances.reduce((best, distance, node) => (distance >= distances[best] ? node : best), 0);
  };
  let terminals: number[];
  if (options.allTerminal) terminals = [source ?? 0, ...range(graph.nodeCount)];
  else if (options.terminals !== undefined) {
    const names = namesIn(options.terminals, (name) => nodesNamed(topology, name).length > 0);
    terminals = [
      ...(source === undefined ? [] : [source]),
      ...names.map((name) => nodeNamed(topology, name)),
    ];
  } else
    terminals =
      options.source === undefined || options.target === undefined ? [] : [source ?? 0, target ?? farthest()];
  if (terminals.length === 0)
    throw inputError("The terminals are not given.", "Name them with --source and --target.");
  return { ...graph, terminals: [...new Set(terminals)] };
}
