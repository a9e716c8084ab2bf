/** The self-test of one suite on one memory: its generator, checked against the test, and its comparator. */
import { type FaultlineError, inputError, limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import type { Circuit } from "../../netlist/rtl/circuit.ts";
import type { Cam } from "../model.ts";
import type { Suite } from "../test/suite.ts";
import type { Origin, Trace } from "../test/trace.ts";
import { comparatorOf } from "./comparator.ts";
import { portOf, PROGRAM_PORT } from "./dispatch.ts";
import { hardwiredGenerator, type TourName, TOURS } from "./hardwired.ts";
import { listingOf } from "./listing.ts";
import { type ControlStore, microcodedGenerator } from "./microcoded.ts";
import { type Generator, widthsOf } from "./ports.ts";
import { Profile } from "./profile.ts";
import { assemble, assemblePrograms, type Microword } from "./program.ts";
import type { Program } from "./programs.ts";
import { clocksToIssue, replayOf } from "./replay.ts";
import { predictResponses } from "./responses.ts";

export interface Design {
  cam: Cam;
  cycles: number;
  /** From `start` to the last operation. */
  clocks: number;
  generator: Generator;
  comparator: Circuit;
  /** Whether a simulation of the generator gave the vectors of the test. */
  matchesTest: boolean;
  /** Of a microcoded generator. */
  microcode?: { controlStore: ControlStore; listing: string[][]; unexplained?: Origin };
  /** Of a hardwired one. */
  tour?: TourName;
  /** Of a programmable one, whose `cycles` and `clocks` are those of its first program with its own params. */
  programmable?: { programs: Program[]; addresses: number[]; mostClocks: number };
}

const MOST_OPERATIONS = 2_000_000;
const MOST_DIGITS = 400_000_000;
const MOST_PORTS = 64;

/** The limit that vectors and hardware for this many operations would pass, if any. */
export function sizeLimit(cam: Cam, operations: number): FaultlineError | undefined {
  const digits = cam.observe.reduce((sum, output) => sum + widthsOf(cam, output).checked, cam.bits);
  const most = Math.min(MOST_OPERATIONS, Math.floor(MOST_DIGITS / digits));
  if (operations <= most) return undefined;
  return limitError(
    `With these widths, vectors and hardware are made for at most ${formatCount(most)} operations, and the test has ${formatCount(operations)}.`,
    "Choose a smaller memory.",
  );
}

function checkPorts(words: Microword[]): void {
  if (words.some(({ steps }) => steps.length > MOST_PORTS))
    throw limitError(
      `A cycle of a self-test has at most ${MOST_PORTS} operations, each of which takes a port.`,
    );
}

export function microcodedDesign(suite: Suite, trace: Trace, checkpoint: () => void): Design {
  const [{ cam, cycles }, program] = [trace, assemble(suite)];
  checkPorts(program);
  const profile = new Profile(cam);
  const start = { entry: 0, values: new Map<string, bigint>(), trace };
  const {
    clocks: [clocks],
    predictions,
    unexplained,
  } = predictResponses(program, [start], profile, checkpoint);
  const generator = microcodedGenerator(program, profile, predictions);
  return {
    cam,
    cycles,
    clocks,
    generator,
    comparator: comparatorOf(cam, generator, cycles),
    matchesTest: clocksToIssue(generator, trace, clocks, checkpoint) === clocks,
    microcode: {
      controlStore: generator.controlStore,
      listing: listingOf(cam, program, predictions),
      unexplained: unexplained?.origin,
    },
  };
}

/** One controller for all the programs. It is held to every run of each, one after another with no reset between. */
export function programmableDesign(cam: Cam, programs: Program[], checkpoint: () => void): Design {
  const tests = programs.flatMap(({ suite }) => suite.tests);
  const { words, layout } = assemblePrograms({ ...programs[0].suite, tests });
  checkPorts(words);
  const starts = programs.flatMap(({ params, runs }, number) =>
    runs.map(({ values, trace }) => {
      const named = (nameOf: (param: string) => string): Map<string, bigint> =>
        new Map(params.map((param, place) => [nameOf(param), values[place]]));
      return {
        trace,
        entry: layout.entries[number],
        values: named((param) => layout.registers.get(param) as string),
        inputs: named(portOf).set(PROGRAM_PORT, BigInt(number)),
      };
    }),
  );
  const profile = new Profile(cam);
  const { clocks, predictions, unexplained } = predictResponses(words, starts, profile, checkpoint);
  const generator = microcodedGenerator(words, profile, predictions, { programs, layout });
  const [replay, first] = [replayOf(generator, cam, checkpoint), programs[0].own.trace];
  const most = (counts: number[]): number => counts.reduce((all, count) => Math.max(all, count));
  return {
    cam,
    cycles: first.cycles,
    clocks: clocks[starts.findIndex(({ trace }) => trace === first)],
    generator,
    comparator: comparatorOf(cam, generator, most(starts.map(({ trace }) => trace.cycles))),
    matchesTest: starts.every(
      ({ trace, inputs }, place) => replay(trace, clocks[place], inputs) === clocks[place],
    ),
    microcode: {
      controlStore: generator.controlStore,
      listing: listingOf(cam, words, predictions),
      unexplained: unexplained?.origin,
    },
    programmable: { programs, addresses: layout.entries.map((entry) => entry + 1), mostClocks: most(clocks) },
  };
}

/** The fixed generator that issues the vectors of the trace, whatever the test is called. */
export function hardwiredDesign(trace: Trace, checkpoint: () => void): Design {
  const { cam, cycles } = trace;
  for (const tour of cam.words % 2 === 0 ? TOURS : []) {
    for (const any of ["up", "down"] as const) {
      const generator = hardwiredGenerator(cam, tour, any);
      const clocks = clocksToIssue(generator, trace, cycles, checkpoint);
      if (clocks !== undefined)
        return {
          cam,
          cycles,
          clocks,
          generator,
          comparator: comparatorOf(cam, generator, cycles),
          matchesTest: true,
          tour,
        };
    }
  }
  throw inputError(
    "--hardwired: no fixed generator issues the vectors of this test.",
    "There is one for psf-euler and one for psf-hamilton. Without --hardwired, a ROM holds any test.",
  );
}
