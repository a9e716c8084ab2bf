/** The files that several logic analyses write. */
import type { Completed, OutputSpec } from "../../analysis/contract.ts";
import { inputError, limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { isVerilog } from "../../netlist/documents.ts";
import { loadNetlist } from "../circuit/load.ts";
import { writePlain } from "../formats/plain.ts";
import { writeScanCut } from "../formats/scan-cut.ts";
import { writeStil } from "../formats/stil/writer.ts";
import { writeTestbench } from "../formats/testbench/writer.ts";
import { observedNames, type TestProgram } from "../patterns/layout.ts";
import type { Patterns } from "../patterns/patterns.ts";
import { goodResponses } from "../simulation/responses.ts";

import { Setup, type SetupOptions, type SetupSpecs } from "./setup.ts";
import { faultTableOf, type Statuses } from "./statuses.ts";

/** Well within the longest string that there can be. */
const MAX_PROGRAM_BITS = 200_000_000;

export function programOf(
  setup: Setup,
  patterns: Patterns,
  checkpoint = setup.context.checkpoint,
): TestProgram {
  if (patterns.count * (patterns.width + observedNames(setup.layout).length + 16) > MAX_PROGRAM_BITS)
    throw limitError(
      `Patterns and responses are written out only up to ${formatCount(MAX_PROGRAM_BITS)} bits.`,
      "Take fewer patterns, or let logic compact choose among them.",
    );
  return { ...setup.layout, ...goodResponses(setup.trial(patterns, []), checkpoint) };
}

export function faultsOutput<Own extends SetupSpecs, Options extends SetupOptions, Result>(
  statusesOf: (completed: Completed<Own, Options, Result>, setup: Setup) => Statuses | undefined,
): OutputSpec<Own, Options, Result> {
  return {
    help: "write each fault with its class, status and first pattern, as CSV",
    files: [{ label: "Fault table (CSV)", name: "faults.csv" }],
    write(completed) {
      const setup = new Setup(completed.inputs, completed.options, completed.context);
      return faultTableOf(setup, statusesOf(completed, setup));
    },
  };
}

export function patternsOutput<
  Own extends SetupSpecs,
  Options extends SetupOptions & { chains: number },
  Result,
>(
  patternsOf: (completed: Completed<Own, Options, Result>, setup: Setup) => Patterns,
  withScanCut = false,
): OutputSpec<Own, Options, Result> {
  return {
    help: `write the patterns and responses: .stil, a .v test bench, or else plain${withScanCut ? "; .bench is the scan-cut netlist" : ""}`,
    files: [
      { label: "Patterns (plain)", name: "patterns.pat" },
      { label: "Patterns (STIL)", name: "patterns.stil" },
      { label: "Verilog test bench", name: "testbench.v" },
      ...(withScanCut ? [{ label: "Scan-cut netlist", name: "scan-cut.bench" }] : []),
    ],
    checkName(name) {
      if (/\.(blif|wgl|vcd|vhdl?)$/i.test(name) || (/\.bench$/i.test(name) && !withScanCut))
        throw inputError(
          `--out: patterns cannot be written as ${name}.`,
          "Use .pat, .stil or .v; logic export writes the scan-cut netlist as .bench.",
        );
      if (/\.(html?|pdf|md|xml|json)$/i.test(name))
        throw inputError(
          `--out: ${name} is not a name for patterns.`,
          "--report writes a report, and --json prints the result.",
        );
    },
    write(completed, name) {
      const { inputs, options, context } = completed;
      const setup = new Setup(inputs, options, context);
      if (/\.bench$/i.test(name)) return writeScanCut(setup.circuit);
      const program = programOf(setup, patternsOf(completed, setup));
      if (/\.stil$/i.test(name)) return writeStil(program, options.chains);
      if (!/\.s?v$/i.test(name)) return writePlain(program);
      const [netlist] = inputs.netlist;
      return writeTestbench(
        program,
        isVerilog(netlist) ? loadNetlist(netlist, inputs.lib, options) : undefined,
        options.init,
      );
    },
  };
}
