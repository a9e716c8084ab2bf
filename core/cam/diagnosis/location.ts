/** Finds faulty cells as Li, Tzeng and Wu do: MLT-1, and then a short test for each word or column that it suspects. */
import type { Behaviour, CellAt } from "../engine/behaviour.ts";
import type { Logic } from "../engine/logic.ts";
import { type Failure, runTrace } from "../engine/run.ts";
import { formatSite } from "../faults/sites.ts";
import { digitOf, MASKED } from "../test/patterns.ts";
import type { Trace } from "../test/trace.ts";

/** What a failed compare in each element of MLT-1 asks for. */
const REQUESTS: Partial<Record<number, { test: string; param: "row" | "col" }>> = {
  2: { test: "flr0", param: "row" },
  4: { test: "flc0", param: "col" },
  5: { test: "flr1", param: "row" },
  7: { test: "flc1", param: "col" },
};

export interface LocationStep {
  /** "mlt1", "flr0 row=2". */
  name: string;
  cycles: number;
  failures: number;
  /** Those that it names. */
  cells: string[];
}

export interface Location {
  failingElements: number[];
  /** MLT-1 first. */
  steps: LocationStep[];
  /** By word, and then by bit. */
  cells: CellAt[];
}

interface Observation extends Failure {
  /** The word that was read, or last written. */
  word: number;
  /** Of a compare, its first unmasked column. */
  column: number;
}

function observe(trace: Trace, behaviours: Behaviour[], run: Logic, checkpoint: () => void): Observation[] {
  const observations: Observation[] = [];
  let written = 0;
  runTrace(trace, behaviours, run, {
    checkpoint,
    onStep: ({ kind, address }) => void (kind === "w" && (written = address)),
    onFailure(failure, index) {
      const { kind, address, pattern } = trace.at(index);
      let column = 0;
      while (kind === "c" && digitOf(pattern, column) === MASKED) column++;
      if (kind === "c" || failure.output === "read")
        observations.push({ ...failure, word: kind === "r" ? address : written, column });
    },
  });
  return observations;
}

function misreadCells({ output, expected, actual, word }: Observation): CellAt[] {
  if (output !== "read") return [];
  return [...expected].flatMap((digit, place) =>
    digit === actual[place] ? [] : [{ word, column: expected.length - 1 - place }],
  );
}

/** `traceOfTest` writes out a built-in test, with a value of --param. */
export function locate(
  traceOfTest: (name: string, param?: string) => Trace,
  behaviours: Behaviour[],
  run: Logic,
  checkpoint: () => void,
): Location {
  const [steps, cells] = [new Array<LocationStep>(), new Map<string, CellAt>()];
  const perform = (
    test: string,
    param: string | undefined,
    cellsOf: (failure: Observation) => CellAt[],
  ): Observation[] => {
    const trace = traceOfTest(test, param);
    const failures = observe(trace, behaviours, run, checkpoint);
    const named = new Map(failures.flatMap(cellsOf).map((cell) => [formatSite(cell), cell]));
    for (const [name, cell] of named) cells.set(name, cell);
    steps.push({
      name: param ? `${test} ${param}` : test,
      cycles: trace.cycles,
      failures: failures.length,
      cells: [...named.keys()],
    });
    return failures;
  };
  const failures = perform("mlt1", undefined, misreadCells);
  const asked = new Set<string>();
  for (const { output, element, word, column } of failures) {
    const request = output === "read" ? undefined : REQUESTS[element];
    const param = request?.param === "row" ? `row=${word}` : `col=${column}`;
    if (!request || asked.has(request.test + param)) continue;
    asked.add(request.test + param);
    perform(request.test, param, (own) => [{ word: own.word, column: own.column }]);
  }
  return {
    failingElements: [...new Set(failures.map(({ element }) => element))],
    steps,
    cells: [...cells.values()].sort((one, other) => one.word - other.word || one.column - other.column),
  };
}
