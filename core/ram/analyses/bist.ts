import * as z from "zod";
import { type Completed, defineAnalysis, type Findings, type OutputSpec } from "../../analysis/contract.ts";
import { inputError, untilLimit } from "../../analysis/errors.ts";
import { exactInteger, formatCount, formatSeconds, plural } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import type { View } from "../../analysis/views.ts";
import { memoryInput } from "../../memory/design.ts";
import { bistC } from "../bist/c-function.ts";
import { benchVerilog, wrapperVerilog } from "../bist/companions.ts";
import { type BistDesign, designOf, ELEMENT_BITS, registersOf } from "../bist/design.ts";
import { cyclesOf, runModel, type Trace } from "../bist/model.ts";
import { bistVerilog } from "../bist/verilog.ts";
import { blockDiagram, microcodeTable } from "../bist/views.ts";
import { testInput } from "../documents.ts";
import { countAccesses } from "../march/measure.ts";
import { bitOf, phaseOfAddress } from "../march/program.ts";
import { programOf, sizeOf, testOptions } from "./options.ts";

/** Counts above 2^53 are decimal strings. */
export interface Bist extends Partial<Omit<Trace, "cycles">> {
  test: string;
  operations: number | string;
  reads: number | string;
  writes: number | string;
  elements: number;
  cycles: number | string;
  seconds?: number;
  flipFlops: number;
  limitReached?: true;
  kept: { design: BistDesign };
}

/** The model does some tens of millions a second. */
const MOST_CLOCKS = 1e9;
/** The least that Verilog requires a simulator to allow in an array. */
const MOST_BENCH_WORDS = 2 ** 24;
const LINES_SHOWN = 400;

const inputs = { test: testInput, memory: memoryInput };
const options = z.object({
  ...testOptions.shape,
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

type Done = Completed<typeof inputs, z.output<typeof options>, Bist>;

function output(
  help: string,
  label: string,
  name: string,
  write: (done: Done) => string,
): OutputSpec<typeof inputs, z.output<typeof options>, Bist> {
  return { help, files: [{ label, name }], write };
}

function benchOf({ inputs: given, options: chosen, result, context }: Done): string {
  const { design } = result.kept;
  if (design.rows * design.cols > MOST_BENCH_WORDS)
    throw inputError(
      `A bench models at most ${formatCount(MOST_BENCH_WORDS)} words.`,
      "Write it for a smaller size.",
    );
  const program = programOf(given.test[0], chosen, context);
  const phase = phaseOfAddress(program, design, design.rows * design.cols - 1);
  const catchesStuckBit = program.elements.some(({ visits }) =>
    visits[phase].some(({ write, word }) => !write && bitOf(word, 0) === 1),
  );
  return benchVerilog(design, {
    operations: BigInt(result.operations),
    cycles: BigInt(result.cycles),
    traceHash: result.traceHash,
    catchesStuckBit,
  });
}

export const bist = defineAnalysis({
  name: "ram bist",
  title: "Self-test hardware",
  summary: "A March test as synthesisable Verilog, checked against the test by a model of its clocks",
  live: true,
  inputs,
  options,
  suggestedOptions: { rows: 64, cols: 16 },

  run(given, chosen, context): Findings<Bist> {
    const program = programOf(given.test[0], chosen, context);
    const size = sizeOf(chosen);
    if (!size) throw inputError("ram bist needs a size.", "Give --rows and --cols, or --memory.");
    const { arrays, compare, cycleNs } = chosen;
    if (/^march_bist(_wrapper|_tb)?$/.test(chosen.macro))
      throw inputError(`--macro: ${chosen.macro} is the name of a module of the self-test.`);
    if (compare === "mutual" && arrays < 2) throw inputError("--compare mutual needs --arrays 2 or more.");
    if (compare === "mutual")
      context.warn("Arrays that are compared with each other hide a fault that is common to all.");
    if (program.elements.length > 2 ** ELEMENT_BITS)
      context.warn(
        `fail_element has ${ELEMENT_BITS} bits, and gives ${2 ** ELEMENT_BITS - 1} for every later element.`,
      );
    const design = designOf(program, { ...size, arrays, compare });
    const [{ reads, writes }, cycles] = [countAccesses(program, size), cyclesOf(design, program)];

    let trace: Trace | undefined;
    if (cycles > MOST_CLOCKS)
      context.warn(
        `The model is not run for more than ${formatCount(MOST_CLOCKS)} clocks, so there is no traceHash or matchesTest.`,
      );
    const limit = untilLimit(() => {
      if (cycles <= MOST_CLOCKS)
        trace = runModel(design, program, (done) => context.progress(done, Number(cycles)));
    });
    const result: Bist = {
      test: program.test.name,
      operations: exactInteger(reads + writes),
      reads: exactInteger(reads),
      writes: exactInteger(writes),
      elements: program.elements.length,
      cycles: exactInteger(cycles),
      ...trace,
      seconds: cycleNs && (Number(cycles) * cycleNs) / 1e9,
      flipFlops: Object.values(registersOf(design)).reduce((sum, bits) => sum + bits, 0),
      ...(limit && { limitReached: true }),
      kept: { design },
    };
    return { result, limit };
  },

  outputs: {
    out: output("write the module march_bist to this file", "Verilog", "march_bist.v", ({ result }) =>
      bistVerilog(result.kept.design, result.test),
    ),
    bench: output("write a Verilog bench that checks itself", "Test bench", "march_bist_tb.v", benchOf),
    wrapper: output(
      "write a wrapper for a single-port macro with OpenRAM's ports",
      "Macro wrapper",
      "march_bist_wrapper.v",
      ({ result, options: chosen }) =>
        wrapperVerilog(result.kept.design, { name: chosen.macro, maskBits: chosen.maskBits }),
    ),
    cFunction: output("write the test as a C function", "C function", "march_test.c", ({ result }) =>
      bistC(result.kept.design, result.test),
    ),
  },

  verdict({ test, operations, cycles, matchesTest }) {
    if (matchesTest === false) return { status: "fail", sentence: `The hardware does not perform ${test}.` };
    const work = `the ${formatCount(operations)} operations of ${test} in ${formatCount(cycles)} clocks`;
    return matchesTest
      ? { status: "pass", sentence: `The hardware performs ${work}.` }
      : { status: "none", sentence: `The hardware is built for ${work}, and was not simulated.` };
  },

  present(
    { test, operations, reads, writes, cycles, seconds, flipFlops, traceHash, kept: { design } },
    medium,
  ): View[] {
    const metrics: View = {
      type: "metrics",
      metrics: [
        {
          label: "Operations",
          value: formatCount(operations),
          detail: `${formatCount(reads)} reads, ${formatCount(writes)} writes`,
        },
        {
          label: "Clocks",
          value: formatCount(cycles),
          detail: seconds === undefined ? undefined : formatSeconds(seconds),
        },
        {
          label: "Flip-flops",
          value: formatCount(flipFlops),
          detail: plural(design.microcode.length, "microword"),
        },
        ...(traceHash === undefined ? [] : [{ label: "Trace hash", value: String(traceHash) }]),
      ],
    };
    if (medium === "terminal") return [metrics];
    const lines = bistVerilog(design, test).trimEnd().split("\n");
    const text = (
      lines.length > LINES_SHOWN ? [...lines.slice(0, LINES_SHOWN), "// Export gives the rest."] : lines
    ).join("\n");
    return [
      metrics,
      blockDiagram(design),
      microcodeTable(design),
      { type: "source", title: "march_bist.v", text },
    ];
  },
});
