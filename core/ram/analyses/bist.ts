import { type Context, defineAnalysis, type Findings, type OutputSpec } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { bistC } from "../bist/c-function.ts";
import { benchVerilog, wrapperVerilog } from "../bist/companions.ts";
import { ELEMENT_BITS, type MemoryShape } from "../bist/design.ts";
import { blockwiseC } from "../bist/laid-out/c-function.ts";
import { isPlain as isPlainElement, type MarchTest } from "../march/model.ts";
import { type Bist, bistInputs, type BistOptions, bistOptions, type CompletedBist } from "./bist-contract.ts";
import { laidOutBist, laidOutExpectation, plainBist, plainExpectation } from "./bist-runs.ts";
import { presentBist, verilogOf } from "./bist-views.ts";
import { readContents, TestSetup } from "./laying-out.ts";

/** The least that Verilog requires a simulator to allow in an array. */
const MOST_BENCH_WORDS = 2 ** 24;

function output(
  help: string,
  label: string,
  name: string,
  write: (done: CompletedBist) => string,
): OutputSpec<typeof bistInputs, BistOptions, Bist> {
  return { help, files: [{ label, name }], write };
}

function memoryOf({ kept }: Bist): MemoryShape {
  return "design" in kept ? kept.design : kept.memory;
}

/** The run has given the warnings. */
function setupOf({ inputs, options, context }: CompletedBist): TestSetup {
  return new TestSetup(inputs.test[0], inputs, options, { ...context, warn: () => {} });
}

function benchOf(done: CompletedBist): string {
  const [{ result }, memory] = [done, memoryOf(done.result)];
  if (memory.rows * memory.cols > MOST_BENCH_WORDS)
    throw inputError(
      `A bench models at most ${formatCount(MOST_BENCH_WORDS)} words.`,
      "Write it for a smaller size.",
    );
  const setup = setupOf(done);
  return benchVerilog(memory, {
    operations: BigInt(result.operations),
    cycles: BigInt(result.cycles),
    traceHash: result.traceHash,
    ...("design" in result.kept
      ? plainExpectation(setup.program(), memory)
      : laidOutExpectation(setup.schedule(), done)),
  });
}

/** Whether it is written with `over`, whose changes of background all stand at one place in the text. */
function isMultirun({ elements }: MarchTest): boolean {
  const places = elements.flatMap(({ kind, location }) => (kind === "pattern" ? [location] : []));
  return new Set(places).size < places.length;
}

function checkOptions(
  { macro, compare, arrays, style, init }: BistOptions,
  test: MarchTest,
  { warn }: Context,
): void {
  if (/^march_bist(_wrapper|_tb)?$/.test(macro))
    throw inputError(`--macro: ${macro} is the name of a module of the self-test.`);
  if (compare === "mutual" && arrays < 2) throw inputError("--compare mutual needs --arrays 2 or more.");
  if (compare === "mutual")
    warn("Arrays that are compared with each other hide a fault that is common to all.");
  if (init !== undefined) readContents(init);
  if (style === "microcode" && test.elements[0].kind !== "rowcol")
    warn("--style has no effect unless the test is rowcol.");
}

export const bist = defineAnalysis({
  name: "ram bist",
  title: "Self-test hardware",
  summary: "A March test as synthesisable Verilog, checked against the test by a model of its clocks",
  live: true,
  inputs: bistInputs,
  options: bistOptions,
  suggestedOptions: { rows: 64, cols: 16 },

  run(inputs, options, context): Findings<Bist> {
    const setup = new TestSetup(inputs.test[0], inputs, options, context);
    const { test, size } = setup;
    if (!size) throw inputError("ram bist needs a size.", "Give --rows and --cols, --memory or --topology.");
    checkOptions(options, test, context);
    // A test that is blind to a scrambling makes the same operations as without it.
    const isPlain =
      setup.isPlain ||
      (test.elements.every(isPlainElement) && options.blocks === undefined && !options.descramble);
    const findings =
      isPlain && !isMultirun(test) && !options.residue
        ? plainBist(setup.program(), size, options, context)
        : laidOutBist(setup.schedule(), options, context);
    if (findings.result.elements > 2 ** ELEMENT_BITS)
      context.warn(
        `fail_element has ${ELEMENT_BITS} bits, and gives ${2 ** ELEMENT_BITS - 1} for every later element.`,
      );
    return findings;
  },

  outputs: {
    out: output("write the module march_bist to this file", "Verilog", "march_bist.v", ({ result }) =>
      verilogOf(result),
    ),
    bench: output("write a Verilog bench that checks itself", "Test bench", "march_bist_tb.v", benchOf),
    wrapper: output(
      "write a wrapper for a single-port macro with OpenRAM's ports",
      "Macro wrapper",
      "march_bist_wrapper.v",
      ({ result, options }) =>
        wrapperVerilog(memoryOf(result), { name: options.macro, maskBits: options.maskBits }),
    ),
    cFunction: output("write the test as a C function", "C function", "march_test.c", (done) => {
      const { kept, test } = done.result;
      return "design" in kept ? bistC(kept.design, test) : blockwiseC(setupOf(done).schedule());
    }),
  },

  verdict({ test, operations, cycles, matchesTest }) {
    if (matchesTest === false) return { status: "fail", sentence: `The hardware does not perform ${test}.` };
    const work = `the ${formatCount(operations)} operations of ${test} in ${formatCount(cycles)} clocks`;
    return matchesTest
      ? { status: "pass", sentence: `The hardware performs ${work}.` }
      : { status: "none", sentence: `The hardware is built for ${work}, and was not simulated.` };
  },

  present: presentBist,
});
