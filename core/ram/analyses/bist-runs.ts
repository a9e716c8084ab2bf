/** Builds a controller, of the plain kind or for a laid-out test, and runs its model. */
import type { Context, Findings } from "../../analysis/contract.ts";
import { limitError, type Problem, untilLimit } from "../../analysis/errors.ts";
import { exactInteger, formatCount } from "../../analysis/format.ts";
import type { Geometry } from "../../memory/tile.ts";
import { sizesOf } from "../../netlist/rtl/size.ts";
import { moduleVerilog } from "../../netlist/rtl/verilog.ts";
import type { Expectation } from "../bist/companions.ts";
import { designOf, registersOf } from "../bist/design.ts";
import type { Controller } from "../bist/laid-out/controller.ts";
import { programmedController } from "../bist/laid-out/programmed.ts";
import { failureOnStuckBit, runController, type Trial } from "../bist/laid-out/run.ts";
import { controllerDiagram, listingView } from "../bist/laid-out/views.ts";
import { weightController } from "../bist/laid-out/weights.ts";
import { cyclesOf, runModel, type Trace } from "../bist/model.ts";
import { commentText, describeMemory } from "../bist/verilog.ts";
import { countAccesses } from "../march/measure.ts";
import { bitOf, phaseOfAddress, type Program } from "../march/program.ts";
import { cellsIn } from "../schedule/blocks.ts";
import { costOf, type Counts } from "../schedule/cost.ts";
import type { Schedule } from "../schedule/model.ts";
import { MAX_PLAYED_CELLS } from "../schedule/player.ts";
import type { Bist, BistOptions, CompletedBist } from "./bist-contract.ts";
import { startingContents } from "./laying-out.ts";

type FaultyRun = Pick<Expectation, "stuckFailure" | "contents">;

/** The plain model does some tens of millions a second, and a circuit some millions unless its data are wide. */
const MOST_CLOCKS = { plain: 1e9, circuit: 2e8, wideCircuit: 2e7 };

/** Runs a model unless it is past its limit, which `bound` then names. */
function simulated<Result>(
  bound: string | undefined,
  { warn }: Context,
  run: () => Result,
): { run?: Result; limit?: Problem } {
  if (bound) {
    warn(`The model is not run for more than ${bound}, so there is no traceHash or matchesTest.`);
    return {};
  }
  let result: Result | undefined;
  const limit = untilLimit(() => void (result = run()));
  return { run: result, limit };
}

function clockBound(cycles: bigint, most: number): string | undefined {
  return cycles > most ? `${formatCount(most)} clocks` : undefined;
}

function figuresOf(
  { reads, writes }: Counts,
  elements: number,
  cycles: bigint,
  { run, limit }: { run?: Trace; limit?: Problem },
  { cycleNs }: BistOptions,
): Omit<Bist, "test" | "flipFlops" | "kept"> {
  return {
    operations: exactInteger(reads + writes),
    reads: exactInteger(reads),
    writes: exactInteger(writes),
    elements,
    cycles: run?.cycles ?? exactInteger(cycles),
    ...(run && { traceHash: run.traceHash, matchesTest: run.matchesTest }),
    seconds: cycleNs && (Number(cycles) * cycleNs) / 1e9,
    ...(limit && { limitReached: true }),
  };
}

export function plainBist(
  program: Program,
  size: Geometry,
  options: BistOptions,
  context: Context,
): Findings<Bist> {
  const design = designOf(program, { ...size, arrays: options.arrays, compare: options.compare });
  const cycles = cyclesOf(design, program);
  const outcome = simulated(clockBound(cycles, MOST_CLOCKS.plain), context, () =>
    runModel(design, program, (done) => context.progress(done, Number(cycles))),
  );
  const result: Bist = {
    test: program.test.name,
    ...figuresOf(countAccesses(program, size), program.elements.length, cycles, outcome, options),
    flipFlops: Object.values(registersOf(design)).reduce((sum, bits) => sum + bits, 0),
    kept: { design },
  };
  return { result, limit: outcome.limit };
}

export function plainExpectation(program: Program, size: Geometry): FaultyRun {
  const last = cellsIn(size) - 1;
  const phase = phaseOfAddress(program, size, last);
  const isCaught = program.elements.some(({ visits }) =>
    visits[phase].some(({ write, word }) => !write && bitOf(word, 0) === 1),
  );
  return { stuckFailure: isCaught ? last : undefined };
}

function controllerOf(schedule: Schedule, options: BistOptions): Controller {
  return (schedule.isRowCol ? weightController : programmedController)(schedule, options);
}

function trialOf(schedule: Schedule, { arrays, init }: BistOptions, cycles: number, context: Context): Trial {
  return {
    schedule,
    arrays,
    contents: startingContents(schedule, init),
    mostClocks: 2 * cycles,
    onProgress: (done) => context.progress(done, cycles),
  };
}

export function laidOutBist(schedule: Schedule, options: BistOptions, context: Context): Findings<Bist> {
  const [controller, cost] = [controllerOf(schedule, options), costOf(schedule)];
  const { circuit, controlStore, stack, residue, idleClocks } = controller;
  const { name, size, width, signature, routines } = schedule;
  // One more clock compares the last read.
  const cycles = cost.reads + cost.writes + idleClocks + 1n;
  const trial = trialOf(schedule, options, Number(cycles), context);
  const isWide = Math.max(width * options.arrays, signature?.[0] ?? 0) > 32;
  const bound =
    cellsIn(size) > MAX_PLAYED_CELLS
      ? `${formatCount(MAX_PLAYED_CELLS)} words`
      : clockBound(cycles, isWide ? MOST_CLOCKS.wideCircuit : MOST_CLOCKS.circuit);
  const outcome = simulated(bound, context, () => runController(controller, trial));

  const [memory, parts] = [{ ...size, width, arrays: options.arrays }, sizesOf(circuit)];
  const verilog = moduleVerilog(circuit, "march_bist", [
    `Self-test of ${describeMemory(memory)} with ${commentText(name)}. Written by Faultline.`,
    "Address = row x words in a row + column. start is high for one clock.",
    "mem_rdata, with array 0 lowest, is taken in the clock after the read.",
    "DELAY is the clocks of a pause, at least 1.",
  ]);
  const pictures = [
    controllerDiagram(controller, parts, schedule, options),
    listingView(controller, outcome.run?.moments),
  ];
  const elements = Math.max(...routines.map(({ passes }) => passes.length));
  const result: Bist = {
    test: name,
    ...figuresOf(cost, elements, cycles, outcome, options),
    flipFlops: parts.reduce((sum, { flipFlops }) => sum + flipFlops, 0),
    gates: parts.reduce((sum, { gates }) => sum + gates, 0),
    parts,
    controlStore,
    stackDepth: stack && (outcome.run?.deepestCall ?? stack.depth),
    residue,
    kept: { memory, verilog, pictures },
  };
  return { result, limit: outcome.limit };
}

export function laidOutExpectation(
  schedule: Schedule,
  { options, result, context }: CompletedBist,
): FaultyRun {
  if (result.matchesTest === undefined)
    throw limitError(
      "The bench of this controller takes its expected values from the model, which was not run.",
      "Write it for a smaller size.",
    );
  const trial = trialOf(schedule, options, Number(result.cycles), context);
  return {
    contents: trial.contents,
    stuckFailure: failureOnStuckBit(controllerOf(schedule, options), trial),
  };
}
