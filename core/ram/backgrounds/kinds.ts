/** The kinds of document that a test refers to with `@`. */
import type { DocumentKind } from "../../analysis/contract.ts";
import { plural } from "../../analysis/format.ts";
import { readAddressList, readPatternList } from "./reader.ts";
import { backgroundSets, findBackgroundSet } from "./sets.ts";

export const patternsKind: DocumentKind = {
  id: "ram-backgrounds",
  noun: "background list",
  folder: "Backgrounds",
  extensions: [".bg", ".ca"],
  template: "# One pattern a line\n00/00\n01/01\n00/11\n01/10\n",
  recognise: (text) => /^\s*(=[rc]\d|[01]+(\/[01]+)+\s*$)/im.test(text),
  check: (source, warn) => plural(readPatternList(source, warn).length, "pattern"),
  builtIns: {
    list: () => backgroundSets.map(({ name, summary }) => ({ name, summary })),
    find: findBackgroundSet,
  },
  isInline: (reference) => reference.includes("\n"),
};

export const addressesKind: DocumentKind = {
  id: "ram-order",
  noun: "address order",
  folder: "Backgrounds",
  extensions: [".order"],
  template: "# Each address once, in the order in which ⇑ meets them\n0 2 1 3\n",
  recognise: () => false,
  check: (source, warn) => plural(readAddressList(source, warn).length, "address", "addresses"),
};
