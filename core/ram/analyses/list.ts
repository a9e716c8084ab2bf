import { defineAnalysis } from "../../analysis/contract.ts";
import { formatCount } from "../../analysis/format.ts";
import { memoryInput } from "../../memory/design.ts";
import { NO_WARNINGS } from "../../text/lines.ts";
import { formatLength } from "../documents.ts";
import { InstanceList } from "../engine/instances.ts";
import { libraries, libraryText } from "../faults/libraries.ts";
import { readFaults } from "../faults/reader.ts";
import { readBackgrounds } from "../march/backgrounds.ts";
import { catalogue, readEntry } from "../march/catalogue.ts";
import { lengthOf } from "../march/measure.ts";
import { compileTest } from "../march/program.ts";
import { scopeOf, scopeOptions } from "./options.ts";

export interface ListResult {
  tests: { name: string; length: number; notation: string; source: string }[];
  /** `total` counts instances. */
  libraries: { name: string; faults: number; total: number; summary: string }[];
}

export const list = defineAnalysis({
  name: "ram list",
  title: "Catalogue",
  summary: "The built-in March tests and fault libraries",
  live: true,
  inputs: { memory: memoryInput },
  options: scopeOptions.omit({ cycleNs: true }),

  run(_inputs, options, context) {
    const scope = scopeOf(options);
    const backgrounds = readBackgrounds(options.wordBackgrounds, options.width);
    const result: ListResult = {
      tests: catalogue.map((entry) => {
        const test = readEntry(entry);
        return {
          name: entry.name,
          length: lengthOf(compileTest(test, backgrounds)),
          notation: test.notation,
          source: entry.source,
        };
      }),
      libraries: libraries.map((library) => {
        context.checkpoint();
        const { name, summary } = library;
        const instances = new InstanceList(
          readFaults({ name, text: libraryText(library) }, NO_WARNINGS),
          scope,
        );
        return { name, faults: instances.entries.length, total: instances.count, summary };
      }),
    };
    return { result };
  },

  verdict: (result) => ({
    status: "none",
    sentence: `${result.tests.length} March tests and ${result.libraries.length} fault libraries are built in.`,
  }),

  present: (result) => [
    {
      type: "table",
      title: "Tests",
      columns: [
        { label: "Name" },
        { label: "Length", style: "number" },
        { label: "Notation", style: "code" },
      ],
      rows: result.tests.map(({ name, length, notation }) => [name, formatLength(length), notation]),
    },
    {
      type: "table",
      title: "Fault libraries",
      columns: [
        { label: "Name" },
        { label: "Faults", style: "number" },
        { label: "Instances", style: "number" },
        { label: "Contents" },
      ],
      rows: result.libraries.map(({ name, faults, total, summary }) => [
        name,
        formatCount(faults),
        formatCount(total),
        summary,
      ]),
    },
  ],
});
