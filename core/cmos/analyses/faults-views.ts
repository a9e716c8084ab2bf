/** What `cmos faults` and `cmos testable` show. */
import type { Context, OutcomeKey } from "../../analysis/contract.ts";
import { formatCount, formatPercent, listSome, plural } from "../../analysis/format.ts";
import { code, listed } from "../../analysis/listing.ts";
import { type DefectMatrixView, itemOf, type Probe } from "../../analysis/transistors.ts";
import type { Medium, MetricsView, View } from "../../analysis/views.ts";
import { type Cell, namesOf } from "../cell.ts";
import { StageTables } from "../charge/stage-table.ts";
import { readVectors } from "../documents.ts";
import { defectTable, FAULT_CLASSES } from "../faults/classification.ts";
import { faultsOf } from "../network/faults.ts";
import { CLASS_TONES, defectMatrix, MOST_ROWS } from "../pictures/defect-matrix.ts";
import { kindsOf } from "./grading.ts";
import { type CellOptions, Netlist } from "./loading.ts";
import { modificationOf, type TestableOptions } from "./modifying.ts";
import { probed, probeIn, type Shown, subcircuitOf } from "./probing.ts";
import type { CellFaults, FaultRow, FaultsResult, TestableResult } from "./results.ts";
import { Study } from "./study.ts";
import { CLASS_COLUMNS, classCells } from "./tables.ts";

type ShownFaults = Shown<CellOptions & { kinds: string; robust: boolean }, FaultsResult, "vectors">;

const AFTER = "after";

function matrixOf(
  title: string,
  cell: Cell,
  version: string | undefined,
  kinds: string,
  context: Context,
): DefectMatrixView[] {
  const [study, all] = [new Study(cell, new StageTables(), context), faultsOf(cell, kindsOf(kinds))];
  const faults = all
    .slice(0, MOST_ROWS)
    .map((fault) => ({ id: fault.id, table: defectTable(study.bench, study.faulty(fault)) }));
  return all.length === 0
    ? []
    : [defectMatrix(title, { cell: cell.name, version }, study.inputs, faults, all.length)];
}

function testsOf({
  class: own,
  witness,
  staticTests,
  iddqTests,
  pairTests,
  robustTests = [],
}: FaultRow): string {
  if (own === "static") return listSome(staticTests, 4);
  if (own === "iddq" && iddqTests.length > 0) return listSome(iddqTests, 4);
  return pairTests?.length
    ? pairTests.map((pair) => (robustTests.includes(pair) ? `${pair}*` : pair)).join(" ")
    : witness.join(">");
}

function faultTable({ faults, inputs }: CellFaults, medium: Medium): View[] {
  const all = Object.entries(faults);
  const isGraded = all.some(([, row]) => "detectedAt" in row);
  const numbers = ["Pairs", "Robust", ...(isGraded ? ["Detected at"] : [])].map((label) => ({
    label,
    style: "number" as const,
  }));
  return listed(
    {
      title: "Faults",
      columns: [code("Fault"), { label: "Class", isToned: true }, ...numbers, code("Shown by")],
      rows: all.map(([id, row]) => [
        id,
        row.class,
        ...[row.pairs, row.robustPairs].map((count) => (row.pairs > 0 ? formatCount(count) : "")),
        ...(isGraded ? [String(row.detectedAt ?? "never")] : []),
        testsOf(row),
      ]),
      tones: all.map(([, row]) => CLASS_TONES[row.class]),
      footnote: `The digits are ${inputs.join(" ")}.${all.some(([, row]) => row.robustTests?.length) ? " A * marks a robust pair." : ""}`,
    },
    medium,
  );
}

function sequenceViews({ sequence, shortest, unreached = [], noRobustTest }: CellFaults): View[] {
  const notes = [
    ...(noRobustTest.length > 0 ? [`No two-pattern test is robust for ${listSome(noRobustTest, 12)}.`] : []),
    ...(unreached.length > 0 ? [`The sequence does not reach ${listSome(unreached, 12)}.`] : []),
  ];
  return [
    ...(sequence
      ? [
          {
            type: "source",
            title: `A ${shortest ? "shortest" : "greedy"} sequence, of ${plural(sequence.length, "vector")}`,
            text: sequence.join(","),
            leads: true,
          } as const,
        ]
      : []),
    ...(notes.length > 0 ? [{ type: "notes", title: "Gaps", notes } as const] : []),
  ];
}

export function faultsViews(result: FaultsResult, medium: Medium): View[] {
  const { total, detected, coverage, classes, kept } = result;
  const metrics: MetricsView = {
    type: "metrics",
    metrics: [
      {
        label: "Coverage",
        value: formatPercent(coverage),
        detail: `${formatCount(detected)} of ${formatCount(total)}`,
      },
      ...FAULT_CLASSES.map((name, place) => ({
        label: CLASS_COLUMNS[place + 2].label,
        value: formatCount(classes[name]),
      })),
    ],
  };
  if (!("cells" in result))
    return [
      metrics,
      ...sequenceViews(result),
      ...(kept?.views ?? []),
      ...(medium === "terminal" || (medium === "report" && !kept) ? faultTable(result, medium) : []),
    ];
  const cells = Object.values(result.cells);
  const table = {
    title: "Cells",
    columns: [code("Cell"), ...CLASS_COLUMNS, { label: "No robust test", style: "number" } as const],
    rows: cells.map((own) => [own.cell, ...classCells(own), formatCount(own.noRobustTest.length)]),
    items: cells.map(({ cell }) => itemOf({ cell })),
    itemColumn: 0,
    isSortable: true,
  };
  return [metrics, ...listed(table, medium)];
}

export function explainFault(
  { inputs, options, context, result }: ShownFaults,
  { item }: OutcomeKey,
): View[] {
  const words = item.split(" ");
  const given = probeIn(item);
  const probe: Probe = given ?? {
    cell: "cell" in result ? result.cell : words[0],
    fault: words.at(-1),
    robust: options.robust,
  };
  const netlist = new Netlist(inputs.netlist, options, context);
  const cell = netlist.cellOf(subcircuitOf(netlist, probe));
  if (given || inputs.vectors.length === 0 || "cells" in result) return [probed(cell, probe, context)];
  // The sequence that was graded, as far as the step that detects.
  const vectors = readVectors(inputs.vectors[0], () => undefined, namesOf(cell, "input"));
  const step = result.faults[item]?.detectedAt ?? undefined;
  const view = probed(cell, { ...probe, vectors: vectors.slice(0, step) }, context);
  return [
    {
      ...view,
      summary: `${step === undefined ? "These vectors miss it." : `Vector ${step} detects it.`} ${view.summary}`,
    },
  ];
}

export function illustrateFaults({ inputs, options, context, result }: ShownFaults): void {
  if ("cells" in result) return;
  const netlist = new Netlist(inputs.netlist, options, context);
  const cell = netlist.cellOf(netlist.one());
  const example = Object.keys(result.faults).find((id) => result.faults[id].class === "dynamic");
  result.kept = {
    views: [
      ...matrixOf("Defect matrix", cell, undefined, options.kinds, context),
      probed(cell, { cell: cell.name, fault: example, robust: options.robust }, context),
    ],
  };
}

export function testableViews(result: TestableResult, medium: Medium): View[] {
  const { cell, before, after, complementary, kept } = result;
  const flaws = Object.entries({
    "Useless inputs": result.uselessInputs,
    "Transistors on no essential tie-set": result.inessentialTransistors,
    "Useless nodes": result.uselessNodes,
  }).flatMap(([words, names]) => (names.length > 0 ? `${words}: ${listSome(names, 12)}.` : []));
  const notes = [...(complementary ? [] : ["A stage is not complementary."]), ...flaws];
  const sum = {
    title: "Before and after",
    columns: [{ label: "Cell" }, ...CLASS_COLUMNS],
    rows: [
      ["As given", ...classCells(before)],
      ["With control", ...classCells(after)],
    ],
  };
  const changed = Object.keys(after.faults).filter(
    (id) => after.faults[id].class !== before.faults[id]?.class || after.faults[id].length === null,
  );
  const changes = {
    title: "Faults that are new, change class or stay undetected",
    columns: [code("Fault"), { label: "Before" }, { label: "After", isToned: true }, code("Shown by")],
    rows: changed.map((id) => [
      id,
      before.faults[id]?.class ?? "",
      after.faults[id].class,
      testsOf(after.faults[id]),
    ]),
    tones: changed.map((id) => CLASS_TONES[after.faults[id].class]),
    items: changed.map((fault) => itemOf({ cell, version: AFTER, fault })),
    itemColumn: 0,
    footnote: `The digits are ${after.inputs.join(" ")}.`,
  };
  return [
    ...listed(sum, medium),
    ...(notes.length > 0 ? [{ type: "notes", title: "Why it is not proper", notes } as const] : []),
    ...(kept?.views ?? []),
    ...listed(changes, medium),
  ];
}

export function explainTestable(
  { inputs, options, context }: Shown<TestableOptions, TestableResult>,
  { item }: OutcomeKey,
): View[] {
  const probe = probeIn(item);
  if (!probe) return [];
  const { cell, modified } = modificationOf(inputs.netlist, options, context);
  const isAfter = probe.version === AFTER;
  return [
    {
      ...probed(isAfter ? modified : cell, probe, context),
      title: `${cell.name}, ${isAfter ? "after" : "before"}`,
    },
  ];
}

export function illustrateTestable(shown: Shown<TestableOptions, TestableResult>): void {
  const { inputs, options, context, result } = shown;
  const { cell, modified } = modificationOf(inputs.netlist, options, context);
  // In normal use every control transistor conducts.
  const normal = "0"
    .repeat(result.before.inputs.length)
    .padEnd(result.after.inputs.length, options.control === "n" ? "1" : "0");
  const cells = [{ cell: cell.name }, { cell: cell.name, version: AFTER, vectors: [normal] }].flatMap(
    (probe) => explainTestable(shown, { item: itemOf(probe) }),
  );
  const matrices = [
    ...matrixOf("Defects before", cell, undefined, options.kinds, context),
    ...matrixOf("Defects after", modified, AFTER, options.kinds, context),
  ];
  result.kept = {
    views: [
      { type: "beside", views: cells },
      { type: "beside", views: matrices },
    ],
  };
}
