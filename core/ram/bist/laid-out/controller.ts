/** What the builders of controllers for laid-out tests take and give. */
import type { Circuit } from "../../../netlist/rtl/circuit.ts";
import type { Signal } from "../../../netlist/rtl/signal.ts";

export interface Choices {
  arrays: number;
  compare: "expected" | "mutual";
  style?: "fsm" | "microcode";
  residue?: "tree" | "counter";
}

export interface Controller {
  circuit: Circuit;
  /** The clocks of a run in which the memory is left alone. */
  idleClocks: bigint;
  /** Its microprogram or its states. The first row is the heading, and `current` numbers the others. */
  listing: { title: string; rows: string[][]; current: Signal };
  /** For each part, a few words on what it holds. */
  descriptions: Record<string, string[]>;
  controlStore?: { words: number; bits: number };
  /** `depth` is what the program can reach. */
  stack?: { depth: number; pushes: Signal; pops: Signal };
  residue?: { clc1: number; clc2: number };
}

export const PARTS = {
  control: "control",
  row: "row",
  column: "column",
  address: "address",
  blocks: "blocks",
  data: "data",
  shifter: "shifter",
  storage: "storage",
  descrambler: "descrambler",
  comparator: "comparator",
};
