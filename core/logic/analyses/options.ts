/** The inputs and options that logic analyses share. */
import * as z from "zod";
import type { InputSpecs } from "../../analysis/contract.ts";
import { option } from "../../analysis/options.ts";
import { cellLibraryKind, netlistKind } from "../../netlist/documents.ts";
import { defectsKind } from "../faults/defects.ts";
import { FAULT_MODELS } from "../faults/fault-list.ts";
import { faultNamesKind } from "../formats/fault-files.ts";
import { patternsKind } from "../formats/patterns.ts";
import { LAUNCHES } from "../patterns/layout.ts";
import { INITIAL_STATES } from "../simulation/sequential.ts";

const MAX_RANDOM_PATTERNS = 1_000_000_000;

export const circuitInputs = {
  netlist: {
    kind: netlistKind,
    label: "Netlist",
    help: "structural Verilog, .bench or BLIF",
    positional: true,
    suggested: [{ name: "full adder", text: netlistKind.template }],
  },
  lib: {
    kind: cellLibraryKind,
    label: "Cell libraries",
    help: "a Liberty or genlib file; may repeat, and a later file's cell wins",
    multiple: true,
    ifAbsent: "None: primitives and Yosys's own cells need none",
  },
} satisfies InputSpecs;

export const faultInputs = {
  defects: {
    kind: defectsKind,
    label: "Defect table",
    help: "the defects of each cell type, for --model table",
    ifAbsent: "None: only the table model needs one",
    folded: true,
  },
  faults: {
    kind: faultNamesKind,
    label: "Fault list",
    help: "only the faults named in this file",
    ifAbsent: "All faults",
    folded: true,
  },
} satisfies InputSpecs;

export const patternInputs = {
  patterns: {
    kind: patternsKind,
    label: "Patterns",
    ofTest: true,
    help: "a pattern file, plain or STIL",
    ifAbsent: "None: random or exhaustive",
  },
} satisfies InputSpecs;

export const circuitOptions = z.object({
  scan: option(z.enum(["full", "none"]).default("full"), {
    label: "Scan",
    help: "whether flip-flops can be loaded and observed",
  }),
  sites: option(z.enum(["lines", "pins"]).default("lines"), {
    label: "Fault sites",
    help: "branches only where a net fans out, or at every pin",
  }),
  top: option(z.string().optional(), {
    label: "Top module",
    help: "the top module, if several are instantiated by no other",
    placeholder: "MODULE",
  }),
  flop: option(z.string().optional(), {
    label: "Flip-flop modules",
    help: "take each instance of this module as a plain flip-flop; may repeat",
    placeholder: "MODULE:CLOCK,Q,D",
    repeats: true,
  }),
  undriven: option(z.enum(["0", "1", "x"]).optional(), {
    label: "Undriven nets",
    help: "the value of nets that nothing drives",
  }),
  list: option(z.boolean().default(false), {
    label: "List the names",
    ofTest: true,
    help: "also give the lists of names",
  }),
});

export const faultOptions = z.object({
  model: option(z.enum(FAULT_MODELS).default("stuck-at"), {
    label: "Fault model",
    help: "the fault model",
    usual: true,
  }),
  collapse: option(z.enum(["equiv", "none"]).default("equiv"), {
    label: "Collapse",
    help: "count equivalent stuck-at or transition faults as one",
  }),
  launch: option(z.enum(LAUNCHES).default("loc"), {
    label: "Launch",
    help: "the states of a second vector: captured, shifted, or given",
  }),
  holdPi: option(z.boolean().default(false), {
    label: "Hold the inputs",
    help: "give a second vector the input ports of the first",
  }),
  maskPo: option(z.boolean().default(false), {
    label: "Mask the outputs",
    help: "leave the output ports unobserved",
  }),
  constrain: option(z.string().optional(), {
    label: "Held columns",
    help: "hold these columns in every generated or random vector; may repeat",
    placeholder: "COLUMN=0,COLUMN=1",
    repeats: true,
  }),
  init: option(z.enum(INITIAL_STATES).default("x"), {
    label: "Initial state",
    help: "of every flip-flop, with --scan none",
  }),
  ...circuitOptions.shape,
});

export function patternOptions(usual: boolean): {
  random: z.ZodOptional<z.ZodInt>;
  exhaustive: z.ZodDefault<z.ZodBoolean>;
} {
  return {
    random: option(z.int().min(0).max(MAX_RANDOM_PATTERNS).optional(), {
      label: "Random patterns",
      ofTest: true,
      help: "this many random patterns, which the seed fixes",
      placeholder: "N",
      usual,
    }),
    exhaustive: option(z.boolean().default(false), {
      label: "Exhaustive",
      ofTest: true,
      help: "every pattern that there is",
    }),
  };
}

export const detectionsOption = option(z.int().min(1).max(1_000_000).optional(), {
  label: "Detections",
  ofTest: true,
  help: "how many patterns should detect each fault",
  placeholder: "N",
});

export const chainsOption = option(z.int().min(1).max(1_000_000).default(1), {
  label: "Scan chains",
  ofTest: true,
  help: "the number of scan chains in a STIL file",
  placeholder: "N",
});
