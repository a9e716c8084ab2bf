import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import type { TableView, View } from "../../analysis/views.ts";
import { designInput } from "../design.ts";
import { BUILT_IN_LIBRARIES } from "../faults/built-in.ts";
import { DEFECTS } from "../faults/defects.ts";
import { faultsInput } from "../faults/documents.ts";
import { FaultSource, pclOption, typesOption } from "../faults/selection.ts";
import { countOfType, faultsOf } from "../faults/sites.ts";
import type { Cam } from "../model.ts";
import { camOf, camOptions } from "../options.ts";
import { builtInTests, isAllTests } from "../test/catalogue.ts";

const MOST_LISTED = 1_000_000;

export interface Catalogue {
  tests: string[];
  libraries: string[];
}

export interface FaultList {
  memory: Cam;
  total: number;
  types: number;
  byType: Record<string, { total: number; defectCount: number; defects: string[] }>;
  faults: string[];
  truncated: boolean;
}

function summaries(title: string, names: string[], known: { name: string; summary: string }[]): TableView {
  const rows = names.map((name) => [name, known.find((own) => own.name === name)?.summary ?? ""]);
  return { type: "table", title, columns: [{ label: "Name", style: "code" }, { label: "What it is" }], rows };
}

function faultViews({ byType, faults }: FaultList): View[] {
  const types = Object.entries(byType);
  const firsts = new Map(faults.toReversed().map((id) => [id.split("@")[0], id]));
  const defects = types.flatMap(([name, own]) => own.defects.map((defect) => [name, defect]));
  const tables: TableView[] = [
    {
      type: "table",
      title: "Fault types",
      columns: [
        { label: "Type", style: "code" },
        { label: "Faults", style: "number" },
        { label: "The first", style: "code" },
      ],
      rows: types.map(([name, { total }]) => [name, formatCount(total), firsts.get(name) ?? ""]),
    },
    {
      type: "table",
      title: "Electrical defects",
      columns: [{ label: "Type", style: "code" }, { label: "Defect" }],
      rows: defects,
    },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

export const list = defineAnalysis({
  name: "cam list",
  title: "CAM tests and faults",
  summary: "The built-in tests and fault libraries, or the faults of some libraries on a memory",
  live: true,
  inputs: {
    faults: { ...faultsInput, suggested: [], ifAbsent: "None: list the built-in tests and libraries" },
    memory: designInput,
  },
  options: camOptions.extend({ pcl: pclOption, types: typesOption }),

  run(inputs, options, context): Findings<Catalogue | FaultList> {
    const cam = camOf(options);
    if (inputs.faults.length === 0) {
      const tests = builtInTests.filter((test) => !isAllTests(test)).map(({ name }) => name);
      return { result: { tests, libraries: BUILT_IN_LIBRARIES.map(({ name }) => name) } };
    }
    const { types } = new FaultSource(cam, inputs.faults, options.pcl, context).select(options.types);
    const byType = types.map((type): [string, FaultList["byType"][string]] => {
      const defects = (Object.hasOwn(DEFECTS, type.name) && DEFECTS[type.name]) || [];
      return [type.name, { total: countOfType(type, cam), defectCount: defects.length, defects }];
    });
    const faults: string[] = [];
    for (const { id } of faultsOf(types, cam)) if (faults.push(id) === MOST_LISTED) break;
    const total = byType.reduce((sum, [, own]) => sum + own.total, 0);
    return {
      result: {
        memory: cam,
        total,
        types: types.length,
        byType: Object.fromEntries(byType),
        faults,
        truncated: faults.length < total,
      },
    };
  },

  verdict: (result) => ({
    status: "none",
    sentence:
      "tests" in result
        ? `${plural(result.tests.length, "test")} and ${plural(result.libraries.length, "fault library", "fault libraries")} are built in.`
        : `${plural(result.total, "fault")} of ${plural(result.types, "type")} in ${plural(result.memory.words, "word")} of ${plural(result.memory.bits, "bit")}.`,
  }),

  present: (result) =>
    "tests" in result
      ? [
          summaries("Tests", result.tests, builtInTests),
          summaries("Fault libraries", result.libraries, BUILT_IN_LIBRARIES),
        ]
      : faultViews(result),
});
