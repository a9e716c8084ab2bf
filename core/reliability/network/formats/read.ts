import type { Source, Warn } from "../../../analysis/contract.ts";
import { errorAt } from "../../../text/scanner.ts";
import { keysIn } from "../../reading/sheet.ts";
import type { Topology } from "../topology.ts";
import { readDot } from "./dot.ts";
import { readEdgeList } from "./edge-list.ts";
import { readGml } from "./gml.ts";
import { readGraphml } from "./graphml.ts";
import { LINK_COLUMNS, readLinkTable } from "./link-table.ts";
import { readSetFile, type SetFile } from "./set-file.ts";

export const FORMATS = ["edges", "csv", "tsv", "graphml", "gml", "dot", "paths", "cuts"] as const;
export type Format = (typeof FORMATS)[number];

const READERS = {
  edges: readEdgeList,
  csv: readLinkTable,
  tsv: readLinkTable,
  graphml: readGraphml,
  gml: readGml,
  dot: readDot,
};

/** The format that a text plainly has. An edge list has no mark. */
export function formatByText(text: string): Format | undefined {
  const start = text.slice(0, 1 << 14);
  if (/<graphml[\s>]/.test(start)) return "graphml";
  if (/^\s*(strict\s+)?(di)?graph\b[^[{\n]*\s?\{/im.test(start)) return "dot";
  if (/^\s*graph\s*\[/im.test(start)) return "gml";
  const keys = keysIn({ name: "", text: start }, LINK_COLUMNS);
  return [/^(source|from)$/, /^(target|to)$/].every((end) => keys.some((key) => end.test(key)))
    ? "csv"
    : undefined;
}

export function readNetwork(source: Source, warn: Warn, given?: Format): Topology | SetFile {
  const format =
    given ??
    FORMATS.find((name) => source.name.toLowerCase().endsWith(`.${name}`)) ??
    formatByText(source.text) ??
    "edges";
  if (format === "paths" || format === "cuts") return readSetFile(source, format);
  const topology = READERS[format](source, warn);
  if (topology.nodes.length === 0)
    throw errorAt({ source, offset: 0, length: 0 }, "the network has no nodes");
  return topology;
}
