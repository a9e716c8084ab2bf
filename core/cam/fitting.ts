/** A test names no size, but its `needs` lines may rule some out. */
import type { Source } from "../analysis/contract.ts";
import { toProblem } from "../analysis/errors.ts";
import { parseOptions } from "../analysis/options.ts";
import { NO_WARNINGS } from "../text/lines.ts";
import { type Cam, MAX_BITS, MAX_WORDS } from "./model.ts";
import { testOptions } from "./options.ts";
import { readSuite, unmetNeed } from "./test/suite.ts";
import type { Expression } from "./test/syntax.ts";

export type Size = Pick<Cam, "words" | "bits">;

const MOST_CANDIDATES = 24;

function numbersIn(expression: Expression): number[] {
  return expression.kind === "number" ? [Number(expression.value)] : expression.operands.flatMap(numbersIn);
}

/** The preferred size, unless the test needs another that is near the numbers of its `needs` lines. */
export function sizeFor(test: Source, preferred: Size): Size {
  try {
    const suite = readSuite([test], parseOptions(testOptions, preferred), NO_WARNINGS);
    const near = suite.tests[0].needs
      .flatMap(numbersIn)
      .flatMap((number) => [number, number + 1, number - 1]);
    const candidates = (first: number, most: number): number[] =>
      [...new Set([first, ...near])].filter((count) => count >= 1 && count <= most).slice(0, MOST_CANDIDATES);
    const sizes = candidates(preferred.words, MAX_WORDS).flatMap((words) =>
      candidates(preferred.bits, MAX_BITS).map((bits) => ({ words, bits })),
    );
    return sizes.find((size) => !unmetNeed({ ...suite, cam: { ...suite.cam, ...size } })) ?? preferred;
  } catch (error) {
    // Whoever runs the test at the preferred size meets the same error, and reports it.
    if (toProblem(error).kind === "internal") throw error;
    return preferred;
  }
}
