/** Tests that run one after another on one memory. */
import { itemsOf } from "../../analysis/options.ts";
import type { Source, Warn } from "../../analysis/contract.ts";
import { type FaultlineError, inputError } from "../../analysis/errors.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { errorAt, locate } from "../../text/scanner.ts";
import { type Cam, OUTPUTS } from "../model.ts";
import { camOf, type TestOptions } from "../options.ts";
import { builtInTests, isAllTests } from "./catalogue.ts";
import { CITED_COSTS } from "./costs.ts";
import { Counter, type Counts, noCounts, sumOf } from "./counting.ts";
import { Expander } from "./expansion.ts";
import { readTest } from "./reader.ts";
import { Scope } from "./scope.ts";
import type { CamTest, Direction, Item } from "./syntax.ts";
import { MAX_OPERATIONS, tooLong, Trace } from "./trace.ts";

export interface Suite {
  cam: Cam;
  tests: CamTest[];
  any: Direction;
  /** The values of `--param`, by name in lower case. */
  params: Map<string, bigint>;
}

export interface ElementCount extends Counts {
  /** From 1, through all the tests. */
  element: number;
  /** The name of its test. */
  test: string;
  item: Item;
}

export interface SuiteCount extends Counts {
  /** The sum of the `length` lines; null if a test has none. */
  claimed: number | null;
  /** A test that is only cited has none. */
  elements: ElementCount[];
}

/** Replaces the built-in name `all` by every built-in test that has steps. */
export function withAllTests(sources: Source[]): Source[] {
  const withSteps = builtInTests.filter(({ hasSteps }) => hasSteps).map(({ name, text }) => ({ name, text }));
  const listed = sources.flatMap((source) => (isAllTests(source) ? withSteps : [source]));
  return listed.filter(
    ({ name, text }, index) =>
      listed.findIndex((other) => other.name === name && other.text === text) === index,
  );
}

function readParams(list: string | undefined, tests: CamTest[]): Map<string, bigint> {
  const known = tests.flatMap(({ params }) => params.map(({ variable }) => variable));
  const params = new Map<string, bigint>();
  for (const item of itemsOf(list?.replace(/\s*=\s*/g, "="))) {
    const match = /^(\w+)=(-?\d+|0x[\da-f]+|0b[01]+)$/i.exec(item);
    if (!match) throw inputError(`--param must be a name and a whole number, such as row=5, not "${item}".`);
    const [, name, value] = match;
    if (!known.some((own) => own.toLowerCase() === name.toLowerCase())) {
      const offered = known.length > 0 ? `Expected ${[...new Set(known)].join(" or ")}.` : undefined;
      throw inputError(`--param: no test here has a param "${name}".`, didYouMean(name, known) ?? offered);
    }
    params.set(name.toLowerCase(), BigInt(value));
  }
  return params;
}

function readTests(sources: Source[], warn: Warn): CamTest[] {
  if (sources.some(isAllTests))
    throw inputError(
      '"all" stands for every built-in test only where each is taken alone, as with --matrix.',
    );
  if (sources.length === 0) throw inputError("Name a CAM test.");
  return sources.map((source) => readTest(source, warn));
}

function suiteOf(tests: CamTest[], options: TestOptions, params: Suite["params"]): Suite {
  const observed = tests.flatMap(({ settings }) => camOf(options, settings).observe);
  const observe = OUTPUTS.filter((output) => observed.includes(output));
  return { cam: { ...camOf(options, tests[0].settings), observe }, tests, any: options.any, params };
}

/** Settings come from the first test, except that the `observe` lists are united. */
export function readSuite(sources: Source[], options: TestOptions, warn: Warn): Suite {
  const tests = readTests(sources, warn);
  return suiteOf(tests, options, readParams(options.param, tests));
}

/** Each test alone under its own settings, `all` included. A `--param` need belong to only one of them. */
export function readEachAlone(sources: Source[], options: TestOptions, warn: Warn): Suite[] {
  const tests = readTests(withAllTests(sources), warn);
  const params = readParams(options.param, tests);
  return tests.map((test) => suiteOf([test], options, params));
}

/** The variables with which a test begins. */
export function scopeOf({ cam, params }: Suite, test: CamTest): Scope {
  const scope = new Scope(cam);
  for (const { variable, value } of test.params)
    scope.variable(variable).value = params.get(variable.toLowerCase()) ?? scope.evaluate(value);
  return scope;
}

/** The error for the first `needs` line that is false, if any is. */
export function unmetNeed(suite: Suite): FaultlineError | undefined {
  for (const test of suite.tests) {
    const scope = scopeOf(suite, test);
    const unmet = test.needs.find((need) => scope.evaluate(need) === 0n);
    if (!unmet) continue;
    const line = locate(unmet.span).lineText.replace(/#.*/, "").trim();
    const size = `N = ${suite.cam.words} and B = ${suite.cam.bits}`;
    return errorAt(
      unmet.span,
      `"${line}" does not hold for ${size}`,
      "Choose another size with --words and --bits.",
    );
  }
  return undefined;
}

function citedCounts(name: string, scope: Scope): Counts {
  const param = (variable: string): number => Number(scope.variable(variable).value ?? 0n);
  const cost = Object.entries(CITED_COSTS.get(name)?.(scope.cam.words, scope.cam.bits, param) ?? {});
  const figures = cost.map(([field, figure]): [string, number] => [field, Math.ceil(figure as number)]);
  const operations = figures.reduce((sum, [, figure]) => sum + figure, 0);
  return { ...noCounts(), ...Object.fromEntries(figures), operations, cycles: operations };
}

/** Throws an unmet need. */
export function countOf(suite: Suite, checkpoint: () => void): SuiteCount {
  const unmet = unmetNeed(suite);
  if (unmet) throw unmet;
  const elements: ElementCount[] = [];
  const cited: Counts[] = [];
  let claimed: number | null = 0;
  for (const test of suite.tests) {
    const scope = scopeOf(suite, test);
    claimed = claimed === null || !test.length ? null : claimed + Number(scope.evaluate(test.length));
    if (test.cited) cited.push(citedCounts(test.cited, scope));
    const counter = new Counter(test.items, scope, suite.any, checkpoint);
    for (const item of test.items) {
      const counts = counter.count(item);
      if (item.kind !== "let")
        elements.push({ ...counts, element: elements.length + 1, test: test.name, item });
    }
  }
  return { ...sumOf([...elements, ...cited]), claimed, elements };
}

/** Throws an unmet need, and refuses a test that is only cited. */
export function traceOf(suite: Suite, checkpoint: () => void): Trace {
  const cited = suite.tests.find((test) => test.cited);
  if (cited)
    throw inputError(
      `${cited.name} is known only by its cost, so it has no steps to run.`,
      "cam count gives that cost.",
    );
  if (countOf(suite, checkpoint).operations > MAX_OPERATIONS) throw tooLong();
  const trace = new Trace(suite.cam);
  let elements = 0;
  for (const test of suite.tests)
    elements = new Expander(trace, scopeOf(suite, test), suite.any, checkpoint).expand(test.items, elements);
  return trace;
}
