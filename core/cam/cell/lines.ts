/**
 * One binary cell at the level of its lines, after Sidorowicz and Brzozowski, "Testing for Input Stuck-at Faults in
 * Content-Addressable Memories". An operation is six events, the first and the last at rest.
 */

export const CELL_OPERATIONS = ["r", "w0", "w1", "wx", "c0", "c1", "cx"] as const;
export type CellOperation = (typeof CELL_OPERATIONS)[number];

export const LINES = ["w", "b", "bn", "c", "cn", "m"] as const;
type LineName = (typeof LINES)[number];

export const LINE_FAULTS = LINES.flatMap((line) => [`${line}-sa0`, `${line}-sa1`] as const);
export type LineFault = (typeof LINE_FAULTS)[number];

/** `h` and `l` float high and low, `I` is intermediate, and `?` has settled at 0 or 1. */
export type Level = "0" | "1" | "h" | "l" | "I" | "?";
export type CellEvent = Record<LineName | "s", Level>;
export type Settled = "0" | "1" | "?";

export interface CellRun {
  events: CellEvent[];
  next: Settled;
  /** Null for a write. */
  response: Settled | null;
}

const AT_REST = { w: "0", b: "1", bn: "1", c: "0", cn: "0" } as const;
const BIT_LINES = { 0: { b: "0", bn: "1" }, 1: { b: "1", bn: "0" }, x: { b: "1", bn: "1" } } as const;
const COMPARE_LINES = { 0: { c: "0", cn: "1" }, 1: { c: "1", cn: "0" }, x: { c: "0", cn: "0" } } as const;
type Digit = keyof typeof BIT_LINES;

function isLow(level: Level): boolean {
  return level === "0" || level === "l";
}

class Cell {
  readonly events: CellEvent[] = [];
  now: CellEvent;
  readonly #stuck: Partial<CellEvent>;

  constructor(state: Level, fault: LineFault | undefined) {
    const [line, level] = fault?.split("-sa") ?? [];
    this.#stuck = fault ? { [line]: level } : {};
    this.now = { ...AT_REST, m: "1", s: state };
    this.rest();
  }

  get conducts(): boolean {
    const { c, cn, s } = this.now;
    return (c === "1" && s === "0") || (cn === "1" && s === "1");
  }

  /** What the cell stores once the word line has joined it to the bit lines. Only a line driven low writes. */
  get written(): Level {
    const { w, b, bn, s } = this.now;
    if (w !== "1") return s;
    if (b === "0") return bn === "0" ? "I" : "0";
    return bn === "0" ? "1" : s;
  }

  /** An event during which the match line is driven high. */
  driven(changes: Partial<CellEvent>): void {
    this.#set(changes);
    this.record({ m: this.conducts ? "I" : "1" });
  }

  /** An event during which it floats. */
  floating(changes: Partial<CellEvent> = {}): void {
    const hasConducted = isLow(this.now.m);
    this.#set(changes);
    const held = hasConducted ? "l" : "h";
    this.record({ m: this.conducts ? "0" : held });
  }

  rest(): void {
    this.driven({ ...AT_REST, s: this.now.s === "I" ? "?" : this.now.s });
  }

  record(changes: Partial<CellEvent>): void {
    this.#set(changes);
    this.events.push(this.now);
  }

  #set(changes: Partial<CellEvent>): void {
    this.now = { ...this.now, ...changes, ...this.#stuck };
  }
}

function write(cell: Cell, data: Digit): null {
  cell.driven(BIT_LINES[data]);
  cell.driven({ w: "1" });
  cell.driven({ s: cell.written });
  cell.driven({ w: "0" });
  return null;
}

function read(cell: Cell): Settled {
  cell.driven({ b: "h", bn: "h" });
  cell.driven({ w: "1" });
  const s = cell.written;
  cell.driven(cell.now.w === "1" ? { s, [s === "0" ? "b" : "bn"]: "l" } : {});
  cell.driven({ w: "0" });
  const { b, bn } = cell.now;
  if (isLow(b) === isLow(bn)) return "?";
  return isLow(b) ? "0" : "1";
}

function compare(cell: Cell, key: Digit): Settled {
  cell.floating();
  cell.record(COMPARE_LINES[key]);
  cell.floating();
  cell.floating(COMPARE_LINES.x);
  return isLow(cell.now.m) ? "0" : "1";
}

export function runCell(operation: CellOperation, state: 0 | 1, fault?: LineFault): CellRun {
  const cell = new Cell(state === 0 ? "0" : "1", fault);
  const response = { r: read, w: write, c: compare }[operation[0] as "r" | "w" | "c"](
    cell,
    operation[1] as Digit,
  );
  cell.rest();
  return { events: cell.events, next: cell.now.s as Settled, response };
}

export function formatEvent({ w, b, bn, c, cn, m, s }: CellEvent): string {
  return `${w} ${b}${bn} ${c}${cn} ${m} ${s}`;
}
