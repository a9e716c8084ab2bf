/** The inputs and options that async analyses share. */
import * as z from "zod";
import type { InputSpec, InputSpecs, Source } from "../../analysis/contract.ts";
import { option } from "../../analysis/options.ts";
import { behaviourKind, cellLibraryKind, netlistKind } from "../../netlist/documents.ts";
import { networkKind } from "../documents.ts";
import { RACE_MODELS, type RaceModel } from "../machine/steps.ts";
import { DELAY_MODELS } from "../network/delays.ts";

export const LATCH: Source = { name: "NOR latch", text: networkKind.template };

export const HANDSHAKE: Source = {
  name: "D-element",
  text: `# A D-element between its two partners
output ai ro
gate s = self ? !ao | !ri : !ao & !ri
gate ro = ri & s
gate ai = !(ao | s)
gate ri = !ai
gate ao = ro
init s=1 ri=0 ai=0 ro=0 ao=0
`,
};

export function networkInputs(
  suggested: Source,
): Record<"network" | "lib", InputSpec> & { lib: { ifAbsent: string } } {
  return {
    network: {
      kind: networkKind,
      otherKinds: [netlistKind],
      label: "Network",
      help: "one or more .mnet, Verilog or .bench files, joined by net name",
      positional: true,
      multiple: true,
      suggested: [suggested],
    },
    lib: {
      kind: cellLibraryKind,
      label: "Cell libraries",
      help: "a genlib or Liberty file; may repeat, and a later file's cell wins",
      multiple: true,
      ifAbsent: "None: primitives and Workcraft's cells need none",
      folded: true,
    },
  } satisfies InputSpecs;
}

export const behaviourInput = {
  kind: behaviourKind,
  label: "Behaviour",
  help: "a state graph (.sg) or a signal transition graph (.g)",
  positional: true,
  suggested: [{ name: "C-element", text: behaviourKind.template }],
} satisfies InputSpec;

/** Those of every analysis that reads a network. */
export const circuitOptions = z.object({
  init: option(z.string().optional(), {
    label: "Initial values",
    help: "initial values of nets and states of modules, in place of those in the files",
    placeholder: "NAME=VALUE,...",
    usual: true,
    repeats: true,
  }),
  insert: option(z.string().optional(), {
    label: "Inserted delays",
    help: "put a buffer in each of these connections, and two if it is named twice",
    placeholder: "NET@READER,...",
    usual: true,
    repeats: true,
  }),
  top: option(z.string().optional(), {
    label: "Top module",
    help: "the top module of a Verilog file, if several are instantiated by no other",
    placeholder: "MODULE",
  }),
});

export const networkOptions = z.object({
  delay: option(z.enum(DELAY_MODELS).default("gate"), {
    label: "Delay model",
    help: "what holds state: the feedback lines, the gates, or the gates and the wires",
    usual: true,
  }),
  ...circuitOptions.shape,
  cut: option(z.string().optional(), {
    label: "Feedback lines",
    help: "the nets that hold state under --delay feedback; by default a small set that cuts every loop",
    placeholder: "NET,...",
    repeats: true,
  }),
  noZeroDelay: option(z.boolean().default(false), {
    label: "Delay every gate",
    help: "take the gates that are marked as instantaneous for ordinary ones",
  }),
  show: option(z.string().optional(), {
    label: "Shown variables",
    help: "the variables or nets that a state's string lists, in this order",
    placeholder: "NAME,...",
    repeats: true,
  }),
});

export function raceOption(usual: RaceModel): z.ZodDefault<z.ZodEnum<{ gsw: "gsw"; gmw: "gmw" }>> {
  return option(z.enum(RACE_MODELS).default(usual), {
    label: "Race model",
    help: "whether one excited variable moves at a time (gsw), or any set of them (gmw)",
    usual: true,
  });
}

export const changeOptions = z.object({
  set: option(z.string().optional(), {
    label: "Input changes",
    help: "the new values of the inputs, which change together",
    placeholder: "NAME=VALUE,...",
    usual: true,
    repeats: true,
    excludes: "all",
  }),
  all: option(z.boolean().default(false), {
    label: "Every single change",
    help: "in place of --set, try each single input change from each stable state reached",
    usual: true,
    excludes: "set",
  }),
});

export const mapOption = option(z.string().optional(), {
  label: "Signal names",
  ofTest: true,
  help: "the net of each signal of the behaviour that has another name in the circuit",
  placeholder: "SIGNAL=NET,...",
  repeats: true,
});
