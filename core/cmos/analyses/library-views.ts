/** What the verbs over many cells show. */
import type { OutcomeKey } from "../../analysis/contract.ts";
import { formatCount, formatPercent, listSome, percentCovered, plural } from "../../analysis/format.ts";
import { code, listed } from "../../analysis/listing.ts";
import { itemOf, type Probe } from "../../analysis/transistors.ts";
import type { Medium, MetricsView, TableView, Tone, View } from "../../analysis/views.ts";
import { budgetOf } from "../../engines/budget.ts";
import { directionsOf } from "../behaviour/liberty-model.ts";
import type { Cell } from "../cell.ts";
import { formatVector } from "../charge/automaton.ts";
import { StageTables } from "../charge/stage-table.ts";
import { type Fold, folded } from "../network/folding.ts";
import { networkOf, structureOf } from "../network/network.ts";
import { checkWellFormedness } from "../strict/well-formedness.ts";
import { type CellOptions, Netlist } from "./loading.ts";
import { probed, probeIn, type Shown, subcircuitOf } from "./probing.ts";
import type { CellVerdict, ExtractedCell, ExtractResult, LibraryResult, VerifyResult } from "./results.ts";
import { strictProbed } from "./strict-views.ts";
import { CLASS_COLUMNS, classCells } from "./tables.ts";
import { againstLiberty, describeVerdict, libertyCells } from "./verification.ts";

const TONES: Record<CellVerdict["verdict"], Tone | undefined> = {
  match: "good",
  mismatch: "bad",
  unresolved: "neutral",
  skipped: undefined,
};
const [LONGEST_FUNCTION, MOST_TRUTH_INPUTS] = [100, 6];
/** The version of a cell whose pins have the directions of its Liberty entry. */
const AS_PROMISED = "liberty";

function functionsOf({
  functions,
  threeState = {},
}: Pick<ExtractedCell, "functions"> & Partial<ExtractedCell>): string {
  const all = Object.entries(functions)
    .filter(([, expression]) => expression !== null)
    .map(
      ([pin, expression]) =>
        `${pin} = ${expression}${Object.hasOwn(threeState, pin) ? `, floating if ${threeState[pin]}` : ""}`,
    )
    .join("; ");
  return all.length > LONGEST_FUNCTION ? `${all.slice(0, LONGEST_FUNCTION)}…` : all;
}

function opening(names: string[]): Pick<TableView, "items" | "itemColumn" | "isSortable"> {
  return { items: names.map((cell) => itemOf({ cell })), itemColumn: 0, isSortable: true };
}

function truthTable({ inputs, truth }: ExtractedCell, medium: Medium): View[] {
  const columns = Object.values(truth);
  if (inputs.length > MOST_TRUTH_INPUTS || columns.length === 0) return [];
  const rows = Array.from(columns[0], (_, vector) => [
    ...formatVector(vector, inputs.length),
    ...columns.map((column) => column[vector]),
  ]);
  return listed(
    { title: "Truth table, from power-up", columns: [...inputs, ...Object.keys(truth)].map(code), rows },
    medium,
  );
}

export function extractViews({ cells, kept }: ExtractResult, medium: Medium): View[] {
  const all = Object.entries(cells);
  const table = {
    title: "Cells",
    columns: [
      code("Cell"),
      { label: "Kind" },
      { label: "Transistors", style: "number" } as const,
      code("Inputs"),
      code("Function"),
    ],
    rows: all.map(([name, cell]) => [
      name,
      cell.kind,
      formatCount(cell.transistors),
      cell.inputs.join(" "),
      functionsOf(cell),
    ]),
    ...(all.length > 1 && opening(Object.keys(cells))),
  };
  return [
    ...listed(table, medium),
    ...(kept?.views ?? []),
    ...(all.length === 1 ? truthTable(all[0][1], medium) : []),
  ];
}

export function explainCell(
  { inputs, options, context }: Shown<CellOptions, ExtractResult>,
  { item }: OutcomeKey,
): View[] {
  const [netlist, probe] = [new Netlist(inputs.netlist, options, context), probeIn(item) ?? { cell: item }];
  return [probed(netlist.cellOf(subcircuitOf(netlist, probe)), probe, context)];
}

/** A result of one cell comes with its picture. */
export function illustrateOnlyCell(shown: Shown<CellOptions, ExtractResult>): void {
  const names = Object.keys(shown.result.cells);
  if (names.length === 1)
    shown.result.kept = { views: explainCell(shown, { item: itemOf({ cell: names[0] }) }) };
}

export function verifyViews(
  { cells, matched, mismatched, unresolved, skipped, kept }: VerifyResult,
  medium: Medium,
): View[] {
  const metrics: MetricsView["metrics"] = [
    { label: "Match", value: formatCount(matched) },
    {
      label: "Mismatch",
      value: formatCount(mismatched.length),
      tone: mismatched.length > 0 ? "bad" : undefined,
    },
    { label: "Unresolved", value: formatCount(unresolved.length) },
    { label: "Skipped", value: formatCount(skipped.length) },
  ];
  const names = [...mismatched, ...unresolved, ...skipped];
  const table = {
    title: "Cells that were not shown to match",
    columns: [code("Cell"), { label: "Verdict", isToned: true }, { label: "Why" }],
    rows: names.map((name) => [name, cells[name].verdict, describeVerdict(cells[name])]),
    tones: names.map((name) => TONES[cells[name].verdict]),
  };
  // A window lists the cells as outcomes.
  return [
    { type: "metrics", metrics },
    ...(medium === "window" ? [] : listed(table, medium)),
    ...(kept?.views ?? []),
  ];
}

function witnessOf(
  cell: Cell,
  probe: Probe,
  verdict: CellVerdict | undefined,
  { context }: Shown<unknown, unknown>,
): View[] {
  if (!verdict || verdict.verdict === "match" || probe.vectors || probe.fault)
    return [probed(cell, probe, context)];
  const witness = "vectors" in verdict ? { vectors: verdict.vectors, focus: verdict.pin } : {};
  const word = { mismatch: "Mismatch", unresolved: "Unresolved", skipped: "Skipped" }[verdict.verdict];
  return [probed(cell, { ...probe, ...witness }, context, `${word}: ${describeVerdict(verdict)}.`)];
}

/** For `verify` and `compare`. The pins have the directions that the verdict was reached with. */
export function explainVerdict(shown: Shown<CellOptions, VerifyResult>, { item }: OutcomeKey): View[] {
  const { inputs, options, context, result } = shown;
  const [netlist, probe] = [new Netlist(inputs.netlist, options, context), probeIn(item) ?? { cell: item }];
  const subcircuit = subcircuitOf(netlist, probe);
  const verdict = Object.hasOwn(result.cells, subcircuit.name) ? result.cells[subcircuit.name] : undefined;
  const pins = verdict?.inputs.map((name) => name.toLowerCase());
  const declared =
    pins && new Map(subcircuit.ports.map((port) => [port.toLowerCase(), pins.includes(port.toLowerCase())]));
  return witnessOf(netlist.cellOf(subcircuit, declared), probe, verdict, shown);
}

export function illustrateMismatch(shown: Shown<CellOptions, VerifyResult>): void {
  shown.result.kept = {
    views: shown.result.mismatched
      .slice(0, 1)
      .flatMap((cell) => explainVerdict(shown, { item: itemOf({ cell }) })),
  };
}

export function libraryViews({ cells, unfinished = [] }: LibraryResult, medium: Medium): View[] {
  const [all, own] = [Object.entries(cells), Object.values(cells)];
  const sum = (field: "total" | "detected"): number => own.reduce((count, cell) => count + cell[field], 0);
  const isVerified = own.some(({ verdict }) => verdict !== null);
  const share = (count: number): string => `${formatCount(count)} of ${formatCount(all.length)}`;
  const metrics: MetricsView["metrics"] = [
    { label: "Cells", value: formatCount(all.length) },
    ...(isVerified
      ? [{ label: "Match Liberty", value: share(own.filter(({ verdict }) => verdict === "match").length) }]
      : []),
    { label: "Well-formed", value: share(own.filter(({ wellFormed }) => wellFormed).length) },
    {
      label: "Coverage",
      value: formatPercent(percentCovered(sum("detected"), sum("total"))),
      detail: `of ${plural(sum("total"), "fault")}`,
    },
  ];
  const table = {
    title: "Cells",
    columns: [
      code("Cell"),
      { label: "Kind" },
      ...(isVerified ? [{ label: "Liberty", isToned: true }] : []),
      { label: "Well-formed" },
      ...CLASS_COLUMNS,
      code("Function"),
    ],
    rows: all.map(([name, cell]) => [
      name,
      cell.kind,
      ...(isVerified ? [cell.verdict ?? ""] : []),
      cell.wellFormed ? "yes" : "no",
      ...classCells(cell),
      functionsOf(cell),
    ]),
    tones: isVerified ? own.map(({ verdict }) => TONES[verdict ?? "skipped"]) : undefined,
    ...opening(Object.keys(cells)),
    footnote: unfinished.length > 0 ? `A limit left out ${listSome(unfinished, 5)}.` : undefined,
  };
  const findings = all.flatMap(([cell, { verdict, wellFormed }]) => [
    ...(verdict === "mismatch" || verdict === "unresolved"
      ? [{ row: [cell, `${verdict} against Liberty`], item: itemOf({ cell, version: AS_PROMISED }) }]
      : []),
    ...(wellFormed ? [] : [{ row: [cell, "not well-formed"], item: itemOf({ cell, strict: true }) }]),
  ]);
  const witnesses = {
    title: "Witnesses",
    columns: [code("Cell"), { label: "Finding" }],
    rows: findings.map(({ row }) => row),
    items: findings.map(({ item }) => item),
    itemColumn: 1,
  };
  if (medium === "window")
    return [{ type: "metrics", metrics }, ...listed(table, medium), ...listed(witnesses, medium)];
  // One table would be too wide for a page or a terminal.
  const part = (title: string, isOfFaults: boolean): View[] => {
    const isKept = (_: unknown, place: number): boolean =>
      place === 0 || CLASS_COLUMNS.includes(table.columns[place]) === isOfFaults;
    return listed(
      {
        ...table,
        title,
        columns: table.columns.filter(isKept),
        rows: table.rows.map((row) => row.filter(isKept)),
      },
      medium,
    );
  };
  return [{ type: "metrics", metrics }, ...part("Cells", false), ...part("Faults by class", true)];
}

export function explainLibrary(
  shown: Shown<CellOptions & { fold: Fold }, LibraryResult, "lib">,
  { item }: OutcomeKey,
): View[] {
  const { inputs, options, context, result } = shown;
  const [netlist, probe] = [new Netlist(inputs.netlist, options, context), probeIn(item) ?? { cell: item }];
  const subcircuit = subcircuitOf(netlist, probe);
  const isFresh = !probe.vectors && !probe.fault && !probe.strict;
  if (probe.version === AS_PROMISED || (isFresh && result.cells[subcircuit.name]?.verdict === "mismatch")) {
    const promised = libertyCells(inputs.lib).get(subcircuit.name.toLowerCase());
    const verdict = againstLiberty(netlist, subcircuit, promised, new StageTables(), context);
    return witnessOf(
      netlist.cellOf(subcircuit, promised && directionsOf(promised)),
      { ...probe, version: AS_PROMISED },
      verdict,
      shown,
    );
  }
  const cell = netlist.cellOf(subcircuit);
  if (!probe.strict) return [probed(cell, probe, context)];
  const structure = structureOf(folded(networkOf(cell), options.fold));
  return [
    strictProbed(
      { cell, faults: [], structure },
      "proper",
      probe,
      checkWellFormedness(structure, "proper", budgetOf(context)).violations,
    ),
  ];
}
