/** Memory faults as they are written: what goes wrong, on which named cells, and where those may lie. */

/** As many as a symbol of the engine has room for. */
export const MAX_CELLS = 13;
/** Eight cells that may lie in any order have 40,320 of them. */
export const MAX_FREE_CELLS = 8;

export type Bit = 0 | 1;

export interface CellOperation {
  write: boolean;
  value: Bit;
}

/** What one cell must hold or undergo. An undefined state is any state. */
export interface Sensitiser {
  state: Bit | undefined;
  operations: CellOperation[];
}

/** `<S1;…;Sv/F/R>`, after van de Goor and Al-Ars. The victim is the last cell. */
export interface Primitive {
  /** The canonical spelling. */
  text: string;
  cells: Sensitiser[];
  /** The one cell that has operations, or -1. */
  actor: number;
  /** It acts only during a pause. */
  retention: boolean;
  becomes: Bit | "inverted";
  /** What the sensitising read returns, if the victim's operations end in one. */
  returns: Bit | undefined;
}

export interface DecoderFault {
  kind: "decoder";
  /** For the address of each role, the roles whose cells it reaches. */
  reaches: number[][];
  /** What a read of no cell returns. */
  open: Bit;
  /** What a read of several cells returns: their AND, their OR, or the value of one role. */
  multi: "and" | "or" | number;
}

/** The cell flips whenever it holds the value, and the other cells of its row and of its column hold so many ones. */
export interface WeightFault {
  kind: "weight";
  value: Bit;
  inRow: number;
  inColumn: number;
}

export type Mechanism =
  { kind: "primitives"; primitives: Primitive[] } | DecoderFault | { kind: "stuck-open" } | WeightFault;

/** One way in which a fault's primitives share cells. Faults of the same build share the object. */
export interface Layout {
  /** In alphabetical order. */
  roles: string[];
  /** For each primitive, the role of each of its cells, as an index into `roles`. */
  cells: number[][];
  /** Roles whose address order is fixed by the vector form. */
  fixedOrder: string[];
  /** Set on the two readings of linked two-cell primitives without names. */
  aggressors?: "shared" | "distinct";
}

export interface ShapeCell {
  row: number;
  column: number;
  /** Undefined if any role may take it. */
  role?: string;
}

export interface Shape {
  kind: "shape";
  name: string;
  height: number;
  width: number;
  /** In address order. */
  cells: ShapeCell[];
  /** A fault on a neighbourhood is one instance, with the fault's own id. */
  isNeighbourhood?: boolean;
}

/** Bounds how far apart the cells of a fault may lie on the chip. Their order is then that on the chip, too. */
export type Window =
  | { kind: "array" }
  | { kind: "addresses"; count: number }
  | { kind: "rectangle"; rows: number; cols: number }
  | { kind: "lines" };

export type Place = Shape | { kind: "anywhere"; order?: string[]; window?: Window };

export interface Fault {
  id: string;
  /** The class under which it is counted. */
  group: string;
  /** The fault without its name and places, as `ram run --inject` takes it. */
  text: string;
  mechanism: Mechanism;
  layouts: Layout[];
  /** Empty if the cells may lie anywhere, also within one word. */
  places: Place[];
  /** Each position is an instance of its own, with the fault's id and the addresses. */
  isByPosition?: boolean;
}

/** What a cell holds after its operations, if all goes well. */
export function finalValue({ state, operations }: Sensitiser): Bit | undefined {
  return operations.at(-1)?.value ?? state;
}

export function formatOperations(operations: CellOperation[]): string {
  return operations.map(({ write, value }) => `${write ? "w" : "r"}${value}`).join("");
}
