/** Reads GraphML. The nodes and edges of nested graphs join the outer one. */
import { XMLParser, XMLValidator } from "fast-xml-parser";
import type { Source } from "../../../analysis/contract.ts";
import { inputError } from "../../../analysis/errors.ts";
import { errorAt, type Span } from "../../../text/scanner.ts";
import type { Value } from "../../reading/values.ts";
import { type Attributes, Topology } from "../topology.ts";
import { isTrue } from "./link-table.ts";

/** As the parser gives it: the children under the tag's name, and the attributes under ":@". */
type Parsed = Record<string | symbol, unknown>;

interface Element {
  tag: string;
  span: Span;
  attributes: Map<string, string>;
  children: Element[];
  text: string;
}

function elementsOf(parsed: Parsed[], source: Source): Element[] {
  return parsed.flatMap((item) => {
    const tag = Object.keys(item).find((key) => key !== ":@") as string;
    if (!Array.isArray(item[tag])) return [];
    const inside = item[tag] as Parsed[];
    const offset =
      (item[XMLParser.getMetaDataSymbol() as symbol] as { startIndex?: number } | undefined)?.startIndex ?? 0;
    return {
      tag,
      span: { source, offset, length: tag.length + 1 },
      attributes: new Map(Object.entries((item[":@"] ?? {}) as Record<string, string>)),
      children: elementsOf(inside, source),
      text: inside.map((child) => (child["#text"] as string | undefined) ?? "").join(""),
    };
  });
}

function parse({ name, text: given }: Source): Element[] {
  // The parser counts its offsets in a text with these line ends.
  const source = { name, text: given.replace(/\r\n?/g, "\n") };
  const start = source.text.search(/\S|$/);
  // eslint-disable-next-line @typescript-eslint/no-deprecated
  const verdict = XMLValidator.validate(source.text.slice(start));
  if (verdict !== true) {
    const offset =
      start +
      source.text
        .slice(start)
        .split("\n", verdict.err.line - 1)
        .reduce((sum, line) => sum + line.length + 1, 0);
    throw errorAt(
      { source, offset, length: 1 },
      `this is not well-formed XML: ${verdict.err.msg.slice(0, 200)}`,
    );
  }
  const options = {
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: "",
    parseTagValue: false,
    removeNSPrefix: true,
    captureMetaData: true,
    htmlEntities: true,
  };
  try {
    return elementsOf(new XMLParser(options).parse(source.text) as Parsed[], source);
  } catch (error) {
    throw inputError(`${name} cannot be read as XML: ${(error as Error).message}`);
  }
}

function childrenOf({ children }: Element, wanted: string): Element[] {
  return children.filter(({ tag }) => tag === wanted);
}

function required({ tag, span, attributes }: Element, key: string): string {
  const text = attributes.get(key);
  if (text === undefined) throw errorAt(span, `this ${tag} has no ${key}`);
  return text;
}

export function readGraphml(source: Source): Topology {
  const root = parse(source).find(({ tag }) => tag === "graphml");
  if (!root) throw errorAt({ source, offset: 0, length: 1 }, "there is no graphml element");
  const keys = new Map(childrenOf(root, "key").map((key) => [required(key, "id"), key]));
  const entryOf = (id: string, { text, span }: Element): [string, Value][] => {
    const place = keys.get(id)?.attributes.get("attr.name") ?? id;
    return text === "" ? [] : [[place.toLowerCase(), { text, span, place }]];
  };
  const attributesOf = (element: Element): Attributes =>
    new Map([
      ...[...keys].flatMap(([id, key]) =>
        [element.tag, "all"].includes(key.attributes.get("for") ?? "all")
          ? childrenOf(key, "default").flatMap((own) => entryOf(id, own))
          : [],
      ),
      ...childrenOf(element, "data").flatMap((data) => entryOf(required(data, "key"), data)),
    ]);

  const [topology, graphs] = [new Topology(), childrenOf(root, "graph").slice(0, 1)];
  for (const graph of graphs) {
    for (const { span } of childrenOf(graph, "hyperedge"))
      throw errorAt(span, "hyperedges are not supported");
    for (const node of childrenOf(graph, "node")) {
      topology.describe(topology.node(required(node, "id"), node.span), attributesOf(node));
      graphs.push(...childrenOf(node, "graph"));
    }
  }
  for (const graph of graphs)
    for (const edge of childrenOf(graph, "edge")) {
      const [from, to] = ["source", "target"].map((key) => {
        const node = topology.find(required(edge, key));
        if (node === undefined)
          throw errorAt(edge.span, `${key}: "${required(edge, key)}" is not the id of a node`);
        return node;
      });
      const text = edge.attributes.get("directed");
      const isOneWay =
        text === undefined
          ? graph.attributes.get("edgedefault") === "directed"
          : isTrue({ text, span: edge.span, place: "directed" });
      topology.link({ from, to, isOneWay }, edge.span, attributesOf(edge));
    }
  return topology;
}
