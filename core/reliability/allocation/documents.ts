import type { DocumentKind } from "../../analysis/contract.ts";
import { plural } from "../../analysis/format.ts";
import { keysIn } from "../reading/sheet.ts";
import { COLUMNS, KNOWN_KEYS, readParts } from "./parts.ts";

const ENDS_OF_LINKS = ["source", "from", "target", "to"];

export const partsKind: DocumentKind = {
  id: "parts",
  noun: "parts table",
  folder: "Parts tables",
  extensions: [".csv", ".tsv"],
  template: `name,kind,reliability,cost,alpha,beta
supply,active,0.92,14,,
computer,tmr,0.985,30,,400
radio,warm,0.9,22,0.3,
pump,cold,0.85,18,,
sensor,hot,0.95,4,,
`,
  recognise(text) {
    const keys = keysIn({ name: "", text }, KNOWN_KEYS);
    const has = (...names: string[]): boolean => keys.some((key) => names.includes(key));
    return has(...COLUMNS.reliability, ...COLUMNS.rate) && !has(...ENDS_OF_LINKS);
  },
  check(source, warn) {
    // The mission is not known yet, and any length of it shows the same errors.
    const { sheet, subsystems } = readParts(source, 1, warn);
    const rows = sheet.rows.length > subsystems.length ? ` in ${plural(sheet.rows.length, "row")}` : "";
    return plural(subsystems.length, "subsystem") + rows;
  },
  isInline: (reference) => reference.includes("\n"),
};
