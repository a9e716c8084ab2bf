/** A network as the analyses take it: its parts, their probabilities, its terminals and its minimal sets. */
import * as z from "zod";
import type { Context, Inputs, InputSpecs } from "../../analysis/contract.ts";
import { inputError, limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import { type Budget, budgetOf } from "../../engines/budget.ts";
import { range } from "../../engines/combinatorics.ts";
import { stemOf } from "../../text/names.ts";
import { CERTAIN, type Chance, IMPOSSIBLE } from "../chance.ts";
import { diagramOfSets, forEachMinimalSet } from "./diagrams.ts";
import { nodeTableKind, topologyKind } from "./documents.ts";
import { addNodeTable } from "./formats/link-table.ts";
import { FORMATS, readNetwork } from "./formats/read.ts";
import type { SetFile, SetKind } from "./formats/set-file.ts";
import { connectionTest, type Graph } from "./graph.ts";
import { chanceOfPart, type ChanceOptions } from "./probabilities.ts";
import { forEachCut } from "./sets/cuts.ts";
import { forEachPath, type SetSearch } from "./sets/paths.ts";
import { AUTOMATIC, graphOf, namesIn, nodeNamed, nodesNamed, type TerminalOptions } from "./terminals.ts";
import { labelOf, type Part, type Topology } from "./topology.ts";

export const networkInputs = {
  network: {
    kind: topologyKind,
    label: "Topology",
    help: "an edge list, a table of links, GraphML, GML or DOT; or a file of paths or cuts",
    positional: true,
    suggested: [{ name: "plant.edges", text: topologyKind.template }],
  },
  nodes: {
    kind: nodeTableKind,
    label: "Table of nodes",
    help: "a table with the name and the attributes of nodes",
    ifAbsent: "none",
    folded: true,
  },
} satisfies InputSpecs;

export const formatOption = option(z.enum(FORMATS).optional(), {
  label: "Format",
  help: "the format of the file; by default its extension tells",
  ifUnset: "by extension",
});

export const maxSetsOption = option(z.int().min(1).default(200_000), {
  label: "Most sets",
  help: "the most minimal sets to list",
  placeholder: "N",
});

export const SUGGESTED_TERMINALS = { source: AUTOMATIC, target: AUTOMATIC };

type Options = TerminalOptions &
  Partial<ChanceOptions> & { format?: (typeof FORMATS)[number]; fail?: string };

/** Tells a node from a link of the same name. */
export const NODE_PREFIX = "node:";

export class Network {
  readonly name: string;
  /** Links first. All the parts of a set file count as links. */
  readonly parts: Part[];
  readonly linkCount: number;
  readonly budget: Budget;
  readonly setFile: SetFile | undefined;
  readonly topology: Topology | undefined;
  readonly #graph: Graph | undefined;
  readonly #options: Options;

  constructor(
    { network: [source], nodes }: Inputs<typeof networkInputs>,
    options: Options,
    context: Context,
  ) {
    const read = readNetwork(source, context.warn, options.format);
    [this.name, this.budget, this.#options] = [stemOf(source.name), budgetOf(context), options];
    if ("sets" in read) {
      const named = [options.source, options.target, options.terminals].some(
        (name) => name !== undefined && name !== AUTOMATIC,
      );
      if (named || options.allTerminal || nodes.length > 0)
        context.warn(`A file of ${read.kind} has no nodes, so what was given for those is not used.`);
      [this.setFile, this.parts, this.linkCount] = [read, read.parts, read.parts.length];
      return;
    }
    for (const table of nodes) addNodeTable(read, table, (name) => nodesNamed(read, name), context.warn);
    [this.topology, this.parts, this.linkCount] = [read, [...read.links, ...read.nodes], read.links.length];
    this.#graph = graphOf(read, options);
  }

  get graph(): Graph {
    if (!this.#graph) throw inputError(`This method needs a graph, and ${this.name} is a file of sets.`);
    return this.#graph;
  }

  /** For what is defined between two terminals only. */
  get pair(): Graph {
    if (this.graph.terminals.length !== 2)
      throw inputError("This needs two different terminals.", "Name them with --source and --target.");
    return this.graph;
  }

  /** The parts that the user has taken out. */
  failed(): number[] {
    const { topology, parts, linkCount } = this;
    const linksNamed = (name: string): number[] =>
      range(linkCount).filter((link) => parts[link].name === name);
    const bare = (name: string): string =>
      name.startsWith(NODE_PREFIX) ? name.slice(NODE_PREFIX.length) : name;
    const isNode = (name: string): boolean =>
      topology !== undefined && nodesNamed(topology, bare(name)).length > 0;
    return namesIn(this.#options.fail ?? "", (name) => linksNamed(name).length > 0 || isNode(name)).flatMap(
      (name) => {
        if (linksNamed(name).length > 0) return linksNamed(name);
        if (topology && isNode(name)) return linkCount + nodeNamed(topology, bare(name));
        throw inputError(`--fail: there is no part "${name}".`);
      },
    );
  }

  /** By part. */
  chances(): Chance[] {
    const [options, failed] = [this.#options, new Set(this.failed())];
    const perfect = new Set(options.perfectTerminals ? this.#graph?.terminals : []);
    return this.parts.map((part, index) => {
      const own = chanceOfPart(part, index < this.linkCount, options);
      return failed.has(index) ? IMPOSSIBLE : perfect.has(index - this.linkCount) ? CERTAIN : own;
    });
  }

  /** Gives what tells whether the system works. */
  test(): (isUp: (part: number) => boolean) => boolean {
    if (!this.setFile) return connectionTest(this.graph);
    const { kind, sets } = this.setFile;
    return (isUp) =>
      kind === "paths" ? sets.some((set) => set.every(isUp)) : sets.every((set) => set.some(isUp));
  }

  forEachSet(kind: SetKind, search: Omit<SetSearch, "checkpoint">): void {
    const { setFile, budget } = this;
    if (!setFile)
      return (kind === "paths" ? forEachPath : forEachCut)(this.pair, {
        ...search,
        checkpoint: () => budget.tick(0, 0),
      });
    if (kind !== setFile.kind)
      return forEachMinimalSet(diagramOfSets(setFile, budget), kind, search.most, search.visit);
    for (const set of setFile.sets) if (set.length <= search.most) search.visit(set);
  }

  /** Fills `into`, which is in order also after a limit: by size, and then as in the file or by part order. */
  listSets(
    kind: SetKind,
    search: Pick<SetSearch, "counts" | "most">,
    mostSets: number,
    into: number[][],
  ): void {
    const visit = (set: number[]): void => {
      if (into.length === mostSets)
        throw limitError(
          `There are more than ${formatCount(mostSets)} minimal ${kind}.`,
          "Raise the limit with --max-sets.",
        );
      into.push(set);
    };
    const byParts = (one: number[], other: number[]): number => {
      const place = kind === this.setFile?.kind ? -1 : one.findIndex((part, index) => part !== other[index]);
      return place < 0 ? 0 : one[place] - other[place];
    };
    try {
      this.forEachSet(kind, { ...search, visit });
    } finally {
      into.sort((one, other) => one.length - other.length || byParts(one, other));
    }
  }

  /** A node by its label, and a link that has no name with its ends. */
  describe(part: number): string {
    const [own, link] = [this.parts[part], this.topology?.links.at(part)];
    if (!link) return labelOf(own);
    const [from, to] = [link.from, link.to].map((node) => labelOf(this.parts[this.linkCount + node]));
    return own.attributes.has("name") ? own.name : `${own.name} (${from}${link.isOneWay ? "→" : "–"}${to})`;
  }

  namesOf(set: number[]): string[] {
    return set.map((part) => this.parts[part].name);
  }
}
