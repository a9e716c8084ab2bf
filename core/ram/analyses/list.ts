import { defineAnalysis, type Source } from "../../analysis/contract.ts";
import { untilLimit } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { memoryInput } from "../../memory/design.ts";
import { NO_WARNINGS } from "../../text/lines.ts";
import { formatLength } from "../documents.ts";
import { InstanceList } from "../engine/instances.ts";
import { familyLibraries, libraries, librarySource } from "../faults/libraries.ts";
import { readFaults } from "../faults/reader.ts";
import { readBackgrounds } from "../march/backgrounds.ts";
import { catalogue, catalogueTest, readEntry, sizedTests } from "../march/catalogue.ts";
import { lengthOf } from "../march/measure.ts";
import { compileTest } from "../march/program.ts";
import { scopeOf, scopeOptions } from "./options.ts";

export interface ListResult {
  tests: { name: string; length: number | null; notation: string; source: string }[];
  /** `total` counts instances. A figure that needs a size or a parameter is null. */
  libraries: { name: string; faults: number | null; total: number | null; summary: string }[];
}

const LONGEST_SHOWN = 400;

export const list = defineAnalysis({
  name: "ram list",
  title: "Catalogue",
  summary: "The built-in tests and fault libraries",
  live: true,
  inputs: { memory: memoryInput },
  options: scopeOptions.omit({ cycleNs: true }),

  run(_inputs, options, context) {
    const scope = scopeOf(options);
    const backgrounds = readBackgrounds(options.wordBackgrounds, options.width);
    const countOf = (name: string): Pick<ListResult["libraries"][number], "faults" | "total"> => {
      context.checkpoint();
      const figures = { faults: null, total: null };
      // The linked faults of a large neighbourhood are too many to list.
      untilLimit(() => {
        const { entries, count } = new InstanceList(
          readFaults(librarySource(name) as Source, NO_WARNINGS, scope),
          scope,
        );
        Object.assign(figures, { faults: entries.length, total: count });
      });
      return figures;
    };
    const result: ListResult = {
      tests: [
        ...catalogue.map((entry) => {
          const test = readEntry(entry);
          return {
            name: entry.name,
            length: lengthOf(compileTest(test, backgrounds)),
            notation: test.notation,
            source: entry.source,
          };
        }),
        ...sizedTests.map(({ name, text, source }) => ({
          name,
          length: null,
          notation: catalogueTest(name)?.notation ?? text,
          source,
        })),
      ],
      libraries: [
        ...libraries.map(({ name, summary }) => ({ name, ...countOf(name), summary })),
        ...familyLibraries.map(({ name, summary, needsSize }) => ({
          name,
          ...(needsSize ? { faults: null, total: null } : countOf(name)),
          summary,
        })),
      ],
    };
    return { result };
  },

  verdict: (result) => ({
    status: "none",
    sentence: `${result.tests.length} tests and ${result.libraries.length} fault libraries are built in.`,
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
      rows: result.tests.map(({ name, length, notation }) => [
        name,
        length === null ? "–" : formatLength(length),
        notation.length > LONGEST_SHOWN ? `${notation.slice(0, LONGEST_SHOWN)}…` : notation,
      ]),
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
        ...[faults, total].map((count) => (count === null ? "–" : formatCount(count))),
        summary,
      ]),
    },
  ],
});
