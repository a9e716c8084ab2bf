/** Reads tables of links, and of the attributes of nodes. */
import type { Source, Warn } from "../../../analysis/contract.ts";
import { errorAt } from "../../../text/scanner.ts";
import { fieldOf, readSheet, type SheetRow } from "../../reading/sheet.ts";
import { refusal, type Value } from "../../reading/values.ts";
import { Topology } from "../topology.ts";

const CHANCE_COLUMNS = ["p", "reliability", "availability", "mtbf", "mttr", "lambda", "fit"];
export const LINK_COLUMNS = ["source", "target", "from", "to", "name", "directed", ...CHANCE_COLUMNS];
export const NODE_COLUMNS = ["name", "node", "id", ...CHANCE_COLUMNS];

export function isTrue(value: Value): boolean {
  if (/^(1|true|yes|y|x|wahr|vrai)$/i.test(value.text)) return true;
  if (/^(0|false|no|n|falsch|faux)$/i.test(value.text)) return false;
  throw refusal(value, "yes or no");
}

function required({ fields, number, cells }: SheetRow, ...keys: string[]): Value {
  const value = fieldOf(fields, ...keys);
  if (!value) throw errorAt(cells[0].span, `row ${number} has nothing in a column "${keys.join('" or "')}"`);
  return value;
}

export function readLinkTable(source: Source, warn: Warn): Topology {
  const topology = new Topology();
  for (const row of readSheet(source, LINK_COLUMNS, warn).rows) {
    const ends = [required(row, "source", "from"), required(row, "target", "to")];
    const [from, to] = ends.map(({ text, span }) => topology.node(text, span));
    const directed = row.fields.get("directed");
    topology.link(
      { from, to, isOneWay: directed !== undefined && isTrue(directed) },
      ends[0].span,
      row.fields,
    );
  }
  return topology;
}

/** `nodesNamed` gives the nodes that a name may mean. */
export function addNodeTable(
  topology: Topology,
  source: Source,
  nodesNamed: (name: string) => number[],
  warn: Warn,
): void {
  for (const row of readSheet(source, NODE_COLUMNS, warn).rows) {
    const name = required(row, "name", "node", "id");
    const nodes = nodesNamed(name.text);
    if (nodes.length !== 1)
      throw refusal(name, nodes.length > 1 ? "the name of just one node" : "a node of the network");
    // The table's way to a probability takes the place of the graph's.
    if (CHANCE_COLUMNS.some((key) => key !== "mttr" && row.fields.has(key)))
      for (const key of ["p", "reliability", "availability"]) topology.nodes[nodes[0]].attributes.delete(key);
    topology.describe(nodes[0], row.fields);
  }
}
