/** The tests of a programmable self-test, each written out for all the values that its params may take. */
import { FaultlineError, inputError, limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { groupBy, product, range } from "../../engines/combinatorics.ts";
import { stemOf, UniqueNames } from "../../text/names.ts";
import type { Cam } from "../model.ts";
import { scopeOf, type Suite, traceOf } from "../test/suite.ts";
import type { Trace } from "../test/trace.ts";

/** A program with one value for each of its params. */
export interface Run {
  values: bigint[];
  trace: Trace;
}

/** Consecutive values of one param, all of which go with the same values of the later params. */
export interface Stretch {
  least: bigint;
  greatest: bigint;
  later: Stretch[];
}

export interface Program {
  /** Fit for a command line and for a string in Verilog. */
  name: string;
  /** Its one test, on the common memory but with its own outputs. */
  suite: Suite;
  /** In lower case. */
  params: string[];
  /** With the values that the test or `--param` gives. */
  own: Run;
  runs: Run[];
  /** The values of all the runs, and no others. */
  accepted: Stretch[];
}

const [MOST_SETTINGS, MOST_OPERATIONS] = [20_000, 5_000_000];
const LONGEST_NAME = 40;
const BENCH_ARGUMENTS = ["program", "runs", "log"];
const SMALLER = "Choose a smaller memory, or make a param a let.";

/** The rows are in ascending order. */
function stretchesOf(rows: bigint[][]): Stretch[] {
  if (rows[0].length === 0) return [];
  const stretches: Stretch[] = [];
  let before = "";
  for (const [value, own] of groupBy(rows, ([first]) => first)) {
    const [rests, last] = [own.map((row) => row.slice(1)), stretches.at(-1)];
    const text = rests.join(";");
    if (last?.greatest === value - 1n && text === before) last.greatest = value;
    else stretches.push({ least: value, greatest: value, later: stretchesOf(rests) });
    before = text;
  }
  return stretches;
}

function stretchesText([param, ...others]: string[], stretches: Stretch[]): string {
  const texts = stretches.map(({ least, greatest, later }) => {
    const own = `${param} ${least}${greatest > least ? ` to ${greatest}` : ""}`;
    const rest = stretchesText(others, later);
    return later.length === 0 ? own : `${own} with ${later.length > 1 ? `(${rest})` : rest}`;
  });
  return texts.join(", or ");
}

/** Such as `row 0 to 7`; empty if it has no params. */
export function acceptedText({ params, accepted }: Program): string {
  return stretchesText(params, accepted);
}

function ownValuesOf(suite: Suite, params: string[]): bigint[] {
  const [test] = suite.tests;
  const scope = scopeOf(suite, test);
  return test.params.map(({ variable }, place) => {
    const value = scope.variable(variable).value as bigint;
    const cause = [
      value < 0n && "is negative, and a port holds only 0 or more",
      params.indexOf(params[place]) < place && "is there twice, and would have one port",
      BENCH_ARGUMENTS.includes(params[place]) && "has the name of an argument of the testbench",
    ].find(Boolean);
    if (cause) throw inputError(`--programmable: the param ${variable} of ${test.name} ${cause}.`);
    return value;
  });
}

/** For each param: every number that could be a word or a column, and its own value. */
function settingsOf({ cam, tests }: Suite, own: bigint[]): Iterable<bigint[]> {
  const places = own.length > 0 ? range(Math.max(cam.words, cam.bits)).map(BigInt) : [];
  const lists = own.map((value) => (value < places.length ? places : [...places, value]));
  if (lists.reduce((count, { length }) => count * length, 1) <= MOST_SETTINGS) return product(lists);
  throw limitError(
    `--programmable tries at most ${formatCount(MOST_SETTINGS)} settings of a test's params, and ${tests[0].name} has more.`,
    SMALLER,
  );
}

/** Undefined if the test refuses these values, as it does a word that the memory lacks. */
function traceWith(suite: Suite, params: Suite["params"], checkpoint: () => void): Trace | undefined {
  try {
    return traceOf({ ...suite, params }, checkpoint);
  } catch (error) {
    if (error instanceof FaultlineError && error.problem.kind === "input") return undefined;
    throw error;
  }
}

/** `alone` has a suite for each test. */
export function programsOf(cam: Cam, alone: Suite[], checkpoint: () => void): Program[] {
  const names = new UniqueNames();
  let operations = 0;
  return alone.map((given) => {
    const suite = { ...given, cam: { ...cam, observe: given.cam.observe } };
    const [test] = suite.tests;
    const params = test.params.map(({ variable }) => variable.toLowerCase());
    const own = { values: ownValuesOf(suite, params), trace: traceOf(suite, checkpoint) };
    const runs: Run[] = [];
    for (const values of settingsOf(suite, own.values)) {
      checkpoint();
      const trace = values.every((value, place) => value === own.values[place])
        ? own.trace
        : traceWith(suite, new Map(params.map((param, place) => [param, values[place]])), checkpoint);
      if (trace) runs.push({ values, trace });
      operations += trace?.length ?? 0;
      if (operations > MOST_OPERATIONS)
        throw limitError(
          `--programmable verifies every value of every param, in at most ${formatCount(MOST_OPERATIONS)} operations, and these tests take more.`,
          SMALLER,
        );
    }
    const stem = stemOf(test.name).replace(/[^\w-]+/g, "_");
    const name = names.claim(stem.slice(0, LONGEST_NAME) || "test");
    return { name, suite, params, own, runs, accepted: stretchesOf(runs.map(({ values }) => values)) };
  });
}
