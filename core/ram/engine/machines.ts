/** The machine for each kind of fault, and what it needs to see of the test. */
import type { Bit, DecoderFault, Fault, Layout } from "../faults/model.ts";
import { Machine } from "./machine.ts";
import { PrimitiveMachine } from "./primitive-machine.ts";
import type { Detail } from "./projection.ts";
import { cellsOf, dataOf, kindOf, OTHER_READ, READ, WRITE } from "./symbols.ts";

/** Which operations on a cell count as consecutive: those of one visit, those adjacent in time, or all. */
export type BackToBack = "element" | "time" | "cell";

/** One bit of the words that a faulty decoder confuses. */
class DecoderMachine extends Machine {
  private readonly fault: DecoderFault;
  /** For the address of each role, the cells that it reaches. */
  private readonly reached: number[];

  constructor(fault: DecoderFault) {
    super(fault.reaches.length);
    this.fault = fault;
    this.reached = fault.reaches.map((roles) => roles.reduce((mask, role) => mask | (1 << role), 0));
  }

  step(state: number, symbol: number): number {
    const kind = kindOf(symbol);
    this.misread = 0;
    if (kind !== READ && kind !== WRITE) return state;
    const address = cellsOf(symbol);
    const reached = this.reached[31 - Math.clz32(address)];
    const isOne = dataOf(symbol) !== 0;
    if (kind === WRITE) return isOne ? state | reached : state & ~reached;
    if (this.readsOne(state, reached) !== isOne) this.misread = address;
    return state;
  }

  private readsOne(contents: number, reached: number): boolean {
    const { open, multi } = this.fault;
    if (reached === 0) return open === 1;
    const isSingle = (reached & (reached - 1)) === 0;
    if (isSingle || multi === "and") return (contents & reached) === reached;
    return (contents & (multi === "or" ? reached : 1 << multi)) !== 0;
  }
}

/** The bit of a stuck-open machine's state that holds the sense amplifier's last value. */
export const LATCH = 2;

/** A cell that no longer drives the bit line, so that a read returns whatever was read last. */
class StuckOpenMachine extends Machine {
  constructor() {
    super(1);
  }

  override powerUpContents(uniform: Bit | undefined): readonly number[] {
    return super.powerUpContents(uniform).flatMap((contents) => [contents, contents | LATCH]);
  }

  step(state: number, symbol: number): number {
    const kind = kindOf(symbol);
    this.misread = kind === READ ? (state & LATCH ? 1 : 0) ^ dataOf(symbol) : 0;
    if (kind === WRITE) return (state & LATCH) | dataOf(symbol);
    return kind === OTHER_READ ? (state & ~LATCH) | (dataOf(symbol) * LATCH) : state;
  }
}

export function machineFor({ mechanism }: Fault, layout: Layout, backToBack: BackToBack): Machine {
  if (mechanism.kind === "primitives") {
    return new PrimitiveMachine(mechanism.primitives, layout, backToBack === "cell");
  }
  if (mechanism.kind === "weight")
    throw new Error("A weight fault spans a row and a column, and has no machine.");
  return mechanism.kind === "decoder" ? new DecoderMachine(mechanism) : new StuckOpenMachine();
}

export function detailFor({ mechanism }: Fault, backToBack: BackToBack): Detail {
  if (mechanism.kind !== "primitives") return mechanism.kind === "stuck-open" ? "other-reads" : "own";
  const hasSequence = mechanism.primitives.some(
    ({ cells, actor }) => actor >= 0 && cells[actor].operations.length > 1,
  );
  if (!hasSequence || backToBack === "cell") return "own";
  return backToBack === "element" ? "element-ends" : "other-accesses";
}
