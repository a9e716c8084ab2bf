import type { DocumentKind } from "../../analysis/contract.ts";
import { plural } from "../../analysis/format.ts";
import { keysIn, readSheet } from "../reading/sheet.ts";
import { NODE_COLUMNS } from "./formats/link-table.ts";
import { formatByText, readNetwork } from "./formats/read.ts";

export const topologyKind: DocumentKind = {
  id: "topology",
  noun: "topology",
  folder: "Topologies",
  extensions: [".edges", ".graphml", ".gml", ".dot", ".gv", ".paths", ".cuts", ".csv", ".tsv"],
  template: `# Each link: its ends, the chance that it is up, and its name
office north 0.999 fibre1
office south 0.995 fibre2
north south 0.99 tie
north plant 0.98 radio
south plant 0.995 copper
plant pump 0.9999 spur
node north 0.9995
node south 0.9995
`,
  recognise: (text) => formatByText(text) !== undefined,
  check(source, warn) {
    const read = readNetwork(source, warn);
    return "sets" in read
      ? `${plural(read.sets.length, read.kind.slice(0, -1))} of ${plural(read.parts.length, "part")}`
      : `${plural(read.nodes.length, "node")} and ${plural(read.links.length, "link")}`;
  },
  isInline: (reference) => reference.includes("\n"),
};

export const nodeTableKind: DocumentKind = {
  id: "node-table",
  noun: "table of nodes",
  folder: "Topologies",
  extensions: [".nodes", ".csv", ".tsv"],
  template: "name,availability\nnorth,99.95%\n",
  recognise(text) {
    const keys = keysIn({ name: "", text }, NODE_COLUMNS);
    return (
      formatByText(text) === undefined &&
      !keys.includes("cost") &&
      ["node", "availability", "mttr"].some((key) => keys.includes(key))
    );
  },
  check: (source, warn) => plural(readSheet(source, NODE_COLUMNS, warn).rows.length, "node"),
  isInline: (reference) => reference.includes("\n"),
};
