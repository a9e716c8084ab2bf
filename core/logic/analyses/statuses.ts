/** What became of each class of faults: as a run keeps it, and as rows, counts and a curve. */
import type { OutcomeKind, OutcomeTable, OutcomeWording } from "../../analysis/outcomes.ts";
import type { TreeView } from "../../analysis/views.ts";
import { type Cell, moduleOf } from "../circuit/model.ts";
import { writeFaultTable } from "../formats/fault-files.ts";
import type { Reason } from "../generation/reasons.ts";
import type { Grades } from "../simulation/grading.ts";
import { basisOf } from "./assumptions.ts";
import type { Setup } from "./setup.ts";

/** Classes are in the order of their names, which no later release can change. */
export interface Statuses {
  /** For each class, the first pattern that detects it, from 1; or 0. */
  firsts: number[];
  /** What is known of some that are not detected, by class. */
  notes: Record<number, Reason | "possibly detected" | "aborted">;
}

/** How many classes are detected up to each pattern that is the first for some. */
export type Curve = { pattern: number; detected: number }[];

export const FAULT_WORDING: OutcomeWording = {
  item: ["fault", "faults"],
  group: ["module", "modules"],
  type: ["cell type", "cell types"],
  findings: "Not detected",
  costUnit: " patterns",
  hint: "Click a fault to see it on the schematic.",
};

export function statusesOf({ firsts, blurs }: Grades): Statuses {
  const notes: Statuses["notes"] = {};
  blurs.forEach(
    (isBlurred, fault) => isBlurred && firsts[fault] === 0 && (notes[fault] = "possibly detected"),
  );
  return { firsts: Array.from(firsts), notes };
}

function outcomeOf({ firsts, notes }: Statuses, fault: number): OutcomeKind {
  if (firsts[fault] > 0) return { status: "detected", detail: `pattern ${firsts[fault]}`, bad: false };
  const note = notes[fault] as Statuses["notes"][number] | undefined;
  if (note === undefined || note === "aborted" || note === "possibly detected")
    return { status: note ?? "undetected", detail: "", bad: true };
  return { status: "untestable", detail: note, bad: false, excused: true };
}

/** With the reason, if it is untestable. */
export function statusOf(statuses: Statuses, fault: number): string {
  const { status, detail, excused } = outcomeOf(statuses, fault);
  return excused ? `${status} (${detail})` : status;
}

export function countDetected({ firsts }: Statuses, sizes?: Int32Array): number {
  return firsts.reduce((sum, first, fault) => (first > 0 ? sum + (sizes?.[fault] ?? 1) : sum), 0);
}

export function curveOf(firsts: ArrayLike<number>): Curve {
  const gains = new Map<number, number>();
  for (let fault = 0; fault < firsts.length; fault++)
    if (firsts[fault] > 0) gains.set(firsts[fault], (gains.get(firsts[fault]) ?? 0) + 1);
  let detected = 0;
  return [...gains]
    .sort(([one], [other]) => one - other)
    .map(([pattern, gain]) => ({ pattern, detected: (detected += gain) }));
}

/** A branch belongs to the cell that it feeds, and a stem to the one that drives it. */
function homeFinder({ circuit, faults }: Setup): (fault: number) => { module: string; type: string } {
  const drivers = Array<Cell | undefined>(circuit.nets.length).fill(undefined);
  for (const cell of [...circuit.gates, ...circuit.flipFlops])
    for (const net of cell.outputs) if (net >= 0) drivers[net] = cell;
  const top = circuit.name.replaceAll("/", "_");
  return (fault) => {
    const place = faults.model.placeOf(faults.leaders[fault]);
    const cell =
      "cell" in place
        ? place.cell
        : place.sink
          ? "cell" in place.sink
            ? place.sink.cell
            : undefined
          : drivers[place.net];
    const path = cell && moduleOf(cell);
    return {
      module: path ? `${top}/${path}` : top,
      type: cell?.type.name ?? "port",
    };
  };
}

export function coverageByModule(setup: Setup, { firsts }: Statuses): TreeView["rows"] {
  const homeOf = homeFinder(setup);
  const rows = new Map<string, TreeView["rows"][number]>();
  firsts.forEach((first, fault) => {
    const { module: path } = homeOf(fault);
    const row = rows.get(path) ?? { path, part: 0, whole: 0 };
    if (row.whole++ === 0) rows.set(path, row);
    if (first > 0) row.part++;
  });
  return [...rows.values()];
}

export function outcomeTableOf(setup: Setup, statuses: Statuses, patterns: number): OutcomeTable {
  const { faults, circuit } = setup;
  const homeOf = homeFinder(setup);
  const homes = faults.leaders.map((_, fault) => homeOf(fault));
  const kinds: OutcomeKind[] = [];
  const known = new Map<number | string | undefined, number>();
  const kindOf = (first: number, fault: number): number => {
    const key = first || statuses.notes[fault];
    if (!known.has(key)) known.set(key, kinds.push(outcomeOf(statuses, fault)) - 1);
    return known.get(key) as number;
  };
  return {
    items: faults.leaders.map((_, fault) => faults.nameOf(fault)),
    aliases: faults.members().map((names) => names.slice(1)),
    groups: homes.map(({ module }) => module),
    nested: true,
    basis: basisOf(setup).basis,
    types: homes.map(({ type }) => type),
    subjects: [{ name: circuit.name, kinds: Int32Array.from(statuses.firsts, kindOf), cost: patterns }],
    kinds,
  };
}

/** A row for every fault, with its class. Without statuses, the faults are only listed. */
export function faultTableOf({ faults }: Setup, statuses?: Statuses): string {
  return writeFaultTable(
    faults.members().flatMap((names, fault) => {
      const row = {
        class: names[0],
        status: statuses ? statusOf(statuses, fault) : "listed",
        firstPattern: statuses?.firsts[fault] || undefined,
      };
      return names.map((name) => ({ name, ...row }));
    }),
  );
}
