/** Reads GML, with the repeated links and labels that published topologies have. */
import type { Source } from "../../../analysis/contract.ts";
import { errorAt, type Lexicon, Scanner, type Span } from "../../../text/scanner.ts";
import { refusal, type Value } from "../../reading/values.ts";
import { type Attributes, Topology } from "../topology.ts";
import { isTrue } from "./link-table.ts";

interface List {
  key: string;
  span: Span;
  values: Attributes;
  lists: List[];
}

const LEXICON: Lexicon = { skip: /\s+|#.*/y, token: /"[^"]*"|[^\s[\]"]+|[^]/y };
const ENTITIES: Partial<Record<string, string>> = { amp: "&", quot: '"', lt: "<", gt: ">", apos: "'" };

function decoded(token: string): string {
  return token
    .replace(/^"|"$/g, "")
    .replace(/&(?:#(\d{1,6})|(\w+));/g, (whole, code?: string, name?: string) =>
      code
        ? String.fromCodePoint(Number(code))
        : Object.hasOwn(ENTITIES, name ?? "")
          ? (ENTITIES[name as string] as string)
          : whole,
    );
}

function readList(scanner: Scanner, list: List, end: string): List {
  while (!scanner.accept(end)) {
    const { span } = scanner;
    const key = scanner.expectLike(/^[\p{L}_]/u, end ? 'a key, or "]"' : "a key").toLowerCase();
    if (scanner.accept("["))
      list.lists.push(
        scanner.nested(() => readList(scanner, { key, span, values: new Map(), lists: [] }, "]")),
      );
    else
      list.values.set(key, {
        span: scanner.span,
        place: key,
        text: decoded(scanner.expectLike(/^(?!]|"$)[^]/, "a value")),
      });
  }
  return list;
}

function required({ key: kind, span, values }: List, key: string): Value {
  const value = values.get(key);
  if (!value) throw errorAt(span, `this ${kind} has no ${key}`);
  return value;
}

export function readGml(source: Source): Topology {
  const scanner = new Scanner(source, LEXICON);
  const whole = readList(scanner, { key: "", span: scanner.span, values: new Map(), lists: [] }, "");
  const graph = whole.lists.find(({ key }) => key === "graph");
  if (!graph)
    throw errorAt(
      whole.span,
      "there is no graph",
      "Expected: graph [ node [ id … ] edge [ source … target … ] ].",
    );
  const [topology, directed] = [new Topology(), graph.values.get("directed")];
  for (const node of graph.lists.filter(({ key }) => key === "node")) {
    const [id, graphics] = [required(node, "id"), node.lists.find(({ key }) => key === "graphics")];
    if (topology.find(id.text) !== undefined) throw errorAt(id.span, `two nodes have the id "${id.text}"`);
    topology.describe(topology.node(id.text, node.span, graphics?.values), node.values);
  }
  for (const edge of graph.lists.filter(({ key }) => key === "edge")) {
    const [from, to] = ["source", "target"].map((key) => {
      const node = topology.find(required(edge, key).text);
      if (node === undefined) throw refusal(required(edge, key), "the id of a node");
      return node;
    });
    topology.link({ from, to, isOneWay: directed !== undefined && isTrue(directed) }, edge.span, edge.values);
  }
  return topology;
}
