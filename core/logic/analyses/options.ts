/** The inputs and options that every logic analysis takes, and the circuit that they describe. */
import * as z from "zod";
import type { Inputs, InputSpecs, Warn } from "../../analysis/contract.ts";
import { option } from "../../analysis/options.ts";
import { cellLibraryKind, netlistKind } from "../../netlist/documents.ts";
import { elaborate } from "../circuit/elaborate.ts";
import { loadNetlist } from "../circuit/load.ts";
import type { Circuit } from "../circuit/model.ts";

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

export const circuitOptions = z.object({
  scan: option(z.enum(["full", "none"]).default("full"), {
    label: "Scan",
    help: "whether flip-flops can be loaded and observed",
    usual: true,
  }),
  sites: option(z.enum(["lines", "pins"]).default("lines"), {
    label: "Fault sites",
    help: "branches only where a net fans out, or at every pin",
    usual: true,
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
  list: option(z.boolean().default(false), { label: "List the names", help: "also give the lists of names" }),
});

export function circuitOf(
  inputs: Inputs<typeof circuitInputs>,
  options: z.output<typeof circuitOptions>,
  warn: Warn,
): Circuit {
  return elaborate(loadNetlist(inputs.netlist[0], inputs.lib, options), options, warn);
}
