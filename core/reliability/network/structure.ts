/** The structure of a system whose parts are subsystems, for allocation. */
import type { Context, InputSpec, Source } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { Bdd } from "../../engines/bdd/manager.ts";
import { budgetOf } from "../../engines/budget.ts";
import { remembered } from "../../engines/memo.ts";
import { errorAt } from "../../text/scanner.ts";
import { diagramOfGraph, diagramOfSets } from "./diagrams.ts";
import { topologyKind } from "./documents.ts";
import { readNetwork } from "./formats/read.ts";
import { graphOf, type TerminalOptions } from "./terminals.ts";
import { labelOf, type Part } from "./topology.ts";

export { terminalOptions } from "./terminals.ts";

export const structureInput = {
  kind: topologyKind,
  label: "Structure",
  help: "paths, cuts or a graph whose parts are the subsystems",
  ifAbsent: "all in series",
  folded: true,
} satisfies InputSpec;

export interface Structure {
  bdd: Bdd;
  /** True where the system works. */
  root: number;
  /** By level. No subsystem has two. */
  subsystemAt: number[];
}

/** A node that is no subsystem is perfect, and so is a link with no name. Parts of one name fail together. */
export function structureOf(
  source: Source,
  subsystems: string[],
  terminals: TerminalOptions,
  context: Context,
): Structure {
  const [read, budget] = [readNetwork(source, context.warn), budgetOf(context)];
  const numbers = new Map(subsystems.map((name, index) => [name, index]));
  const parts = "sets" in read ? read.parts : [...read.links, ...read.nodes];
  for (const { name, span } of "sets" in read
    ? read.parts
    : read.links.filter(({ attributes }) => attributes.has("name")))
    if (!numbers.has(name)) throw errorAt(span, `"${name}" is not a subsystem`, didYouMean(name, subsystems));
  const ownerOf = (part: Part): number | undefined => numbers.get(part.name) ?? numbers.get(labelOf(part));
  const used = new Set(parts.map(ownerOf));
  for (const name of subsystems.filter((_, index) => !used.has(index)))
    context.warn(`"${name}" is not in the structure, so its failure does not count.`);
  const graph = "sets" in read ? undefined : graphOf(read, terminals);
  if (graph && graph.terminals.length < 2) throw inputError("A structure needs two terminals or more.");
  const given =
    "sets" in read
      ? diagramOfSets(read, budget)
      : diagramOfGraph(
          graph as NonNullable<typeof graph>,
          (node) => ownerOf(read.nodes[node]) !== undefined,
          budget,
        );

  const owners = given.parts.map((part) => ownerOf(parts[part]));
  const subsystemAt = [...new Set(owners)].filter((owner) => owner !== undefined);
  const [bdd, copies] = [new Bdd(subsystemAt.length, budget), new Map<number, number>()];
  const copy = (node: number): number => {
    const level = given.bdd.levelOf(node);
    if (level === given.bdd.levels) return node;
    return remembered(copies, node, () => {
      const [owner, high] = [owners[level], copy(given.bdd.branch(node, level, 1))];
      if (owner === undefined) return high;
      // What works with a part down also works with it up.
      return bdd.or(
        copy(given.bdd.branch(node, level, 0)),
        bdd.and(bdd.literal(subsystemAt.indexOf(owner)), high),
      );
    });
  };
  return { bdd, root: copy(given.root), subsystemAt };
}
