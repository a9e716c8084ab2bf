/** What `ram bist` takes and gives. */
import * as z from "zod";
import type { Completed } from "../../analysis/contract.ts";
import { option } from "../../analysis/options.ts";
import type { View } from "../../analysis/views.ts";
import type { PartSize } from "../../netlist/rtl/size.ts";
import type { BistDesign, MemoryShape } from "../bist/design.ts";
import type { Controller } from "../bist/laid-out/controller.ts";
import type { Trace } from "../bist/model.ts";
import { testInput } from "../documents.ts";
import { arrayInputs, layoutOptions, startOption } from "./laying-out.ts";

/** Counts above 2^53 are decimal strings. */
export interface Bist extends Partial<Omit<Trace, "cycles">>, Pick<Controller, "controlStore" | "residue"> {
  test: string;
  operations: number | string;
  reads: number | string;
  writes: number | string;
  elements: number;
  cycles: number | string;
  seconds?: number;
  flipFlops: number;
  gates?: number;
  parts?: PartSize[];
  stackDepth?: number;
  limitReached?: true;
  /** For a plain test, and for any other. */
  kept: { design: BistDesign } | { memory: MemoryShape; verilog: string; pictures: View[] };
}

export const bistInputs = { test: testInput, ...arrayInputs };
export const bistOptions = z.object({
  ...layoutOptions.shape,
  init: startOption,
  style: option(z.enum(["fsm", "microcode"]).default("fsm"), {
    label: "Style",
    help: "the control of rowcol: nested state machines, or a microprogram",
  }),
  residue: option(z.enum(["tree", "counter"]).optional(), {
    label: "Residue",
    help: "how an address is taken modulo the side of a tile; unless given, by a tree for 3 and a counter for others",
  }),
  arrays: option(z.int().min(1).max(4096).default(1), {
    label: "Arrays",
    help: "how many arrays share the address and the data",
    placeholder: "M",
    usual: true,
  }),
  compare: option(z.enum(["expected", "mutual"]).default("expected"), {
    label: "Compare with",
    help: "compare each array with the expected data, or the arrays with each other",
    usual: true,
  }),
  macro: option(
    z
      .string()
      .regex(/^[!-~]+$/)
      .default("sram"),
    { label: "Macro", help: "the module of the memory macro, for --wrapper", placeholder: "NAME" },
  ),
  maskBits: option(z.int().min(1).max(1024).optional(), {
    label: "Write mask bits",
    help: "the width of the macro's wmask0, if it has one",
    placeholder: "N",
  }),
});

export type BistOptions = z.output<typeof bistOptions>;
export type CompletedBist = Completed<typeof bistInputs, BistOptions, Bist>;
