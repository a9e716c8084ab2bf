/** Pattern files as documents: plain or STIL. */
import type { DocumentKind, Source, Warn } from "../../analysis/contract.ts";
import { plural } from "../../analysis/format.ts";
import type { Layout } from "../patterns/layout.ts";
import { countPlain, readPlain } from "./plain.ts";
import { readStilProgram } from "./stil/program.ts";
import { readStil } from "./stil/reader.ts";
import { opensAsStil } from "./stil/syntax.ts";

function isStil(source: Source): boolean {
  return /\.stil$/i.test(source.name) || opensAsStil(source);
}

/** Each has 0, 1 or X for the columns of each vector in turn. Bits that the launch derives may be X. */
export function readPatterns(source: Source, layout: Layout, warn: Warn): string[] {
  return (isStil(source) ? readStil : readPlain)(source, layout, warn);
}

export const patternsKind: DocumentKind = {
  id: "patterns",
  noun: "pattern file",
  folder: "Patterns",
  extensions: [".pat", ".stil", ".patterns", ".vec"],
  template: "# A pattern a line: 0, 1 or X for each column\n000\n011\n101\n110\n",
  recognise: (text) =>
    opensAsStil({ name: "", text }) || /^[ \t]*(\d+:[ \t]*)?[01X]{2,}([ \t]+[01X]+){0,2}[ \t]*$/m.test(text),
  check(source, warn) {
    if (!isStil(source)) return plural(countPlain(source, warn), "pattern");
    const { chains, steps } = readStilProgram(source);
    const cycles = steps.filter(({ kind }) => kind === "cycle").length;
    return `${plural(cycles, "test cycle")} on ${plural(chains.length, "scan chain")}`;
  },
  isInline: (reference) => reference.includes("\n"),
  // They take the place of random ones.
  supplies: () => ({ random: undefined }),
};
