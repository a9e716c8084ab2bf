/** What "Review this design" checks of a CAM design, a test or a fault library. */
import type { PlanEntry, ReviewScope } from "../analysis/contract.ts";
import { toProblem } from "../analysis/errors.ts";
import { parseOptions } from "../analysis/options.ts";
import { type CamDesign, designKind, readDesign } from "./design.ts";
import { firstInconsistency } from "./engine/run.ts";
import { faultsKind } from "./faults/documents.ts";
import { sizeFor } from "./fitting.ts";
import type { Cam } from "./model.ts";
import { testOptions } from "./options.ts";
import { testKind } from "./test/documents.ts";
import { countOf, readSuite, type Suite, traceOf } from "./test/suite.ts";

/** Published tests for each kind of cell, and for a library, which has none. */
const STANDARD_TESTS = {
  binary: ["mlt1", "tsaf"],
  ternary: ["tcam1", "tcam2", "mlt1"],
  any: ["mlt1", "tcam1"],
};
const SMALL = { words: 8, bits: 4 };

/** Undefined if the test cannot run on this memory. */
function suiteOn(scope: ReviewScope, test: string, design: CamDesign): Suite | undefined {
  try {
    const source = testKind.builtIns?.find(test) ?? scope.read(test);
    const suite = readSuite([source], parseOptions(testOptions, design), scope.warn);
    countOf(suite, scope.checkpoint);
    return suite;
  } catch (error) {
    if (toProblem(error).kind !== "input") throw error;
    return undefined;
  }
}

/** The project's own tests that can run, or else the published ones that a good memory of this kind passes. */
function testsFor(scope: ReviewScope, design: CamDesign): string[] {
  const own = scope.namesOf(testKind).filter((test) => suiteOn(scope, test, design));
  const standard = STANDARD_TESTS[scope.kind === designKind ? (design.cell ?? "binary") : "any"].filter(
    (test) => {
      const small = suiteOn(scope, test, design) && suiteOn(scope, test, { ...design, ...SMALL });
      return small && !firstInconsistency(traceOf(small, scope.checkpoint), scope.checkpoint);
    },
  );
  return own.length > 0 ? own : standard;
}

/** The faults whose number grows no faster than the array, and that this memory can have. */
function librariesFor({ cell, valid, observe }: Cam): string[] {
  const optional = [...(valid ? ["valid"] : []), ...(observe.includes("address") ? ["encoder"] : [])];
  return ["input", cell === "ternary" ? "tcam" : "compare", "saf", "tf", "mask", ...optional];
}

export function review(scope: ReviewScope): PlanEntry[] {
  const { kind, name } = scope;
  if (![designKind, testKind, faultsKind].includes(kind)) return [];
  const source = scope.read(name);
  kind.check(source, scope.warn);
  const design =
    kind === designKind ? readDesign(source, scope.warn) : kind === testKind ? sizeFor(source, SMALL) : SMALL;
  const test = kind === testKind ? [name] : testsFor(scope, design);
  const cam = suiteOn(scope, test[0], design)?.cam;
  const faults =
    kind === faultsKind ? [name] : [...(cam ? librariesFor(cam) : ["input"]), ...scope.namesOf(faultsKind)];
  const options: PlanEntry["options"] =
    kind === designKind ? { memory: name } : { words: String(design.words), bits: String(design.bits) };
  const coverage = { name: "Fault coverage", analysis: "cam coverage", matrix: { test, faults }, options };
  if (kind !== testKind) return [coverage];
  return [
    { name: "The claimed length", analysis: "cam count", files: [name], options, severity: "warning" },
    coverage,
  ];
}
