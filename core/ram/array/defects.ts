/** One fault in one run, step by step. A value has a bit for each bit plane that the fault lies in. */
import { range } from "../../engines/combinatorics.ts";
import type { Machine } from "../engine/machine.ts";
import { type BackToBack, detailFor, LATCH, machineFor } from "../engine/machines.ts";
import { PrimitiveMachine } from "../engine/primitive-machine.ts";
import type { Sensitisation } from "../engine/replay.ts";
import { BREAK, OTHER_READ, PAUSE, READ, symbolOf, WRITE } from "../engine/symbols.ts";
import type { Bit, Fault, Layout, WeightFault } from "../faults/model.ts";
import type { Schedule, Wiring } from "../schedule/model.ts";
import { type Contents, flipsAt, type Spot } from "./model.ts";

/** A concrete run, with the cells of the spot in the order of the roles. */
export interface ArrayRun {
  fault: Fault;
  layout: Layout;
  spot: Spot;
  contents: Contents;
  descending: ReadonlySet<number>;
  latch: Bit;
}

export interface Defect {
  /** All the addresses whose operations bear on it. */
  readonly addresses: number[];
  /** What its cells store, a bit for each role: now, and just before it last acted. */
  readonly stored: number;
  readonly undisturbed: number;
  /** Since they were last taken. */
  readonly fired: Sensitisation[];
  readonly missed: Sensitisation[];
  /** Returns the value as it is read. `follows` says how the operation before it was related to this one. */
  access(address: number, isWrite: boolean, value: number, follows: "visit" | "address" | "other"): number;
  pause(): void;
}

class MachineDefect implements Defect {
  readonly addresses: number[];
  undisturbed: number;
  readonly fired: Sensitisation[] = [];
  readonly missed: Sensitisation[] = [];
  readonly #machine: Machine;
  readonly #wiring: Wiring;
  readonly #planes: number[];
  readonly #flips: number;
  readonly #backToBack: BackToBack;
  readonly #seesOtherReads: boolean;
  #state: number;

  constructor(
    schedule: Schedule,
    { fault, layout, spot, contents, latch }: ArrayRun,
    backToBack: BackToBack,
  ) {
    const machine = (this.#machine = machineFor(fault, layout, backToBack));
    [this.addresses, this.#backToBack, this.#wiring] = [spot.addresses, backToBack, schedule.wiring];
    this.#planes = spot.bits.map((bit) => [...new Set(spot.bits)].indexOf(bit));
    this.#flips = flipsAt(schedule, spot.addresses);
    this.#seesOtherReads = detailFor(fault, backToBack) === "other-reads";
    if (machine instanceof PrimitiveMachine)
      machine.observer = {
        fired: (primitive, after) => this.fired.push({ primitive, contents: after }),
        missed: (primitive, held) => this.missed.push({ primitive, contents: held }),
      };
    this.undisturbed = spot.addresses.reduce(
      (mask, address, role) => mask ^ (contents(address, spot.bits[role]) << role),
      this.#flips,
    );
    this.#state = machine.powerUp(this.undisturbed | (this.#seesOtherReads ? latch * LATCH : 0));
  }

  get stored(): number {
    return this.#state & this.#machine.contentMask;
  }

  access(address: number, isWrite: boolean, value: number, follows: "visit" | "address" | "other"): number {
    const roles = range(this.addresses.length).filter((role) => this.addresses[role] === address);
    this.undisturbed = this.stored;
    if (roles.length === 0) {
      if (this.#seesOtherReads && !isWrite)
        this.#step(symbolOf(OTHER_READ, 0, (value & 1) ^ this.#wiring.flipInCell(address)));
      return value;
    }
    if (
      follows !== "visit" &&
      this.#backToBack !== "cell" &&
      (follows === "other" || this.#backToBack === "element")
    )
      this.#step(symbolOf(BREAK));
    const cells = roles.reduce((mask, role) => mask | (1 << role), 0);
    const data = roles.reduce(
      (mask, role) => mask ^ (((value >> this.#planes[role]) & 1) << role),
      this.#flips & cells,
    );
    if (isWrite) this.undisturbed = (this.stored & ~cells) | data;
    this.#step(symbolOf(isWrite ? WRITE : READ, cells, data));
    return roles.reduce(
      (read, role) => read ^ (((this.#machine.misread >> role) & 1) << this.#planes[role]),
      value,
    );
  }

  pause(): void {
    this.undisturbed = this.stored;
    this.#step(symbolOf(PAUSE));
  }

  #step(symbol: number): void {
    this.#state = this.#machine.step(this.#state, symbol);
  }
}

class WeightDefect implements Defect {
  readonly addresses: number[];
  stored: number;
  undisturbed: number;
  readonly fired = [];
  readonly missed = [];
  readonly #fault: WeightFault;
  readonly #schedule: Schedule;
  /** By address: what each other cell of the row and the column stores, and the index of its count. */
  readonly #others = new Map<number, { value: number; line: number }>();
  readonly #ones = [0, 0];

  constructor(
    schedule: Schedule,
    fault: WeightFault,
    {
      spot: {
        addresses: [victim],
      },
      contents,
    }: ArrayRun,
  ) {
    const {
      wiring,
      size: { rows, cols },
    } = (this.#schedule = schedule);
    const cell = wiring.cellOf(victim);
    const lines = [
      range(cols).map((column) => cell - (cell % cols) + column),
      range(rows).map((row) => row * cols + (cell % cols)),
    ];
    const storedAt = (address: number): number => contents(address, 0) ^ wiring.flipInCell(address);
    lines.forEach((cells, line) => {
      for (const address of cells.filter((other) => other !== cell).map((other) => wiring.addressOf(other))) {
        this.#others.set(address, { value: storedAt(address), line });
        this.#ones[line] += storedAt(address);
      }
    });
    [this.#fault, this.addresses] = [fault, [victim, ...this.#others.keys()]];
    this.stored = this.undisturbed = storedAt(victim);
    this.pause();
  }

  access(address: number, isWrite: boolean, value: number): number {
    const [other, flip] = [this.#others.get(address), this.#schedule.wiring.flipInCell(address)];
    const isOwn = address === this.addresses[0];
    const read = isOwn ? (value & ~1) | (this.stored ^ flip) : value;
    if (isWrite && isOwn) this.stored = (value & 1) ^ flip;
    if (isWrite && other) {
      this.#ones[other.line] += ((value & 1) ^ flip) - other.value;
      other.value = (value & 1) ^ flip;
    }
    this.pause();
    return read;
  }

  pause(): void {
    const { value, inRow, inColumn } = this.#fault;
    this.undisturbed = this.stored;
    if (this.stored === value && this.#ones[0] === inRow && this.#ones[1] === inColumn) this.stored ^= 1;
  }
}

export function defectFor(schedule: Schedule, run: ArrayRun, backToBack: BackToBack): Defect {
  const { mechanism } = run.fault;
  return mechanism.kind === "weight"
    ? new WeightDefect(schedule, mechanism, run)
    : new MachineDefect(schedule, run, backToBack);
}

/** The same cells without the fault. */
export class SoundCells implements Defect {
  readonly addresses: number[];
  stored: number;
  readonly fired = [];
  readonly missed = [];
  readonly #spot: Spot;
  readonly #flips: number;

  constructor({ spot, contents }: ArrayRun, addresses: number[], flips: number) {
    [this.addresses, this.#spot, this.#flips] = [addresses, spot, flips];
    this.stored = spot.addresses.reduce(
      (mask, address, role) => mask ^ (contents(address, spot.bits[role]) << role),
      flips,
    );
  }

  get undisturbed(): number {
    return this.stored;
  }

  access(address: number, isWrite: boolean, value: number): number {
    const { addresses, bits } = this.#spot;
    for (const [role, own] of addresses.entries()) {
      const stored = ((value >> [...new Set(bits)].indexOf(bits[role])) ^ (this.#flips >> role)) & 1;
      if (isWrite && own === address) this.stored = (this.stored & ~(1 << role)) | (stored << role);
    }
    return value;
  }

  pause(): void {
    // A good cell keeps its value.
  }
}
