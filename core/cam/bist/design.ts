/** The self-test of one suite on one memory: its generator, checked against the test, and its comparator. */
import { type FaultlineError, inputError, limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import type { Circuit } from "../../netlist/rtl/circuit.ts";
import type { Cam } from "../model.ts";
import type { Suite } from "../test/suite.ts";
import type { Origin, Trace } from "../test/trace.ts";
import { comparatorOf } from "./comparator.ts";
import { hardwiredGenerator, type TourName, TOURS } from "./hardwired.ts";
import { listingOf } from "./listing.ts";
import { type ControlStore, microcodedGenerator } from "./microcoded.ts";
import { type Generator, widthsOf } from "./ports.ts";
import { Profile } from "./profile.ts";
import { assemble } from "./program.ts";
import { clocksToIssue } from "./replay.ts";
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

export function microcodedDesign(suite: Suite, trace: Trace, checkpoint: () => void): Design {
  const [{ cam, cycles }, program] = [trace, assemble(suite)];
  if (program.some(({ steps }) => steps.length > MOST_PORTS))
    throw limitError(
      `A cycle of a self-test has at most ${MOST_PORTS} operations, each of which takes a port.`,
    );
  const profile = new Profile(cam);
  const { clocks, predictions, unexplained } = predictResponses(program, trace, profile, checkpoint);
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
