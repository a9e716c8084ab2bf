/** The six events of each cell that an operation reaches. Cells that behave alike share one table. */
import type { TableView } from "../../analysis/views.ts";
import { type CellOperation, formatEvent, LINE_FAULTS, type LineFault, runCell } from "../cell/lines.ts";
import { describeOperation, EVENT_NAMES } from "../cell/views.ts";
import { capitalised } from "../../analysis/format.ts";
import { digitOf, X } from "../test/patterns.ts";
import { isAddressed, type Operation } from "../test/trace.ts";
import { placesIn, typeOf } from "./places.ts";

/** `other` is a fault that is not a stuck line. */
type CellFault = LineFault | "other" | undefined;

function tableOf(operation: CellOperation, stored: string, fault: CellFault): TableView {
  const stuck = fault === "other" ? undefined : fault;
  const states = stored === "?" ? ([0, 1] as const) : ([stored === "0" ? 0 : 1] as const);
  const [runs, good] = [stuck, undefined].map((own) =>
    states.map((state) => runCell(operation, state, own).events.map(formatEvent)),
  );
  const notes = [
    "Lines: w b·bn c·cn m s.",
    stuck && "! differs from a good cell.",
    fault === "other" && "Its fault is no stuck line, so these are a good cell's.",
  ];
  return {
    type: "table",
    title: capitalised(describeOperation(operation)) + (stuck ? `, with ${stuck}` : ""),
    columns: [
      { label: "Event" },
      ...states.map((state) => ({ label: `Holding ${state}`, style: "code" as const, isToned: true })),
    ],
    rows: EVENT_NAMES[operation[0]].map((name, step) => [
      name,
      ...runs.map((events, state) => events[step] + (events[step] === good[state][step] ? "" : "!")),
    ]),
    tones: runs[0].map((_, step) =>
      runs.some((events, state) => events[step] !== good[state][step]) ? "bad" : undefined,
    ),
    footnote: notes.filter(Boolean).join(" "),
  };
}

export function faultAt(ids: string[], word: number, bit: number): CellFault {
  const id = ids.find((own) =>
    placesIn(own).some((place) => (place.word ?? word) === word && (place.bit ?? bit) === bit),
  );
  return id === undefined ? undefined : (LINE_FAULTS.find((type) => type === typeOf(id)) ?? "other");
}

export class CellEvents {
  readonly tables: TableView[] = [];
  readonly #known = new Map<string, number>();

  /** The index of its table, or -1: the model has no x, no erase, and no cell that is not selected. */
  indexOf(operation: Operation, word: number, bit: number, storedBefore: string, fault: CellFault): number {
    const { kind, pattern } = operation;
    const digit = digitOf(pattern, bit);
    const isWritten =
      (kind === "w" && isAddressed(operation, word)) ||
      (fault === "w-sa1" && (kind === "w" || kind === "drive"));
    const isReached =
      kind === "c" || (isWritten && digit !== X) || (kind === "r" && isAddressed(operation, word));
    if (!isReached || storedBefore === "x") return -1;
    const name = (kind === "r" ? kind : `${isWritten ? "w" : "c"}${"01xx"[digit]}`) as CellOperation;
    const key = `${name} ${storedBefore} ${fault}`;
    if (!this.#known.has(key)) this.#known.set(key, this.tables.push(tableOf(name, storedBefore, fault)) - 1);
    return this.#known.get(key) as number;
  }
}
