/** What "Review this design" checks of a CAM design, a test or a fault library. */
import type { DocumentKind, PlanEntry, ReviewScope } from "../analysis/contract.ts";
import { toProblem } from "../analysis/errors.ts";
import { type OptionValues, parseOptions } from "../analysis/options.ts";
import { designKind, readDesign } from "./design.ts";
import { faultsKind } from "./faults/documents.ts";
import type { Cam } from "./model.ts";
import { testOptions } from "./options.ts";
import { testKind } from "./test/documents.ts";
import { countOf, readSuite } from "./test/suite.ts";

/** Published tests for each kind of cell. Those that cannot run on a design are left out. */
const STANDARD_TESTS = { binary: ["mlt1", "tsaf"], ternary: ["tcam1", "tcam2", "tsaf"] };
/** A test or a library names no size, so it is graded on the first of these to which it applies. */
const SIZES = [8, 4, 16, 64, 1].flatMap((words) => [4, 8, 32, 1].map((bits) => ({ words, bits })));

/** The memory that a test has under these options, if it can run there. */
function memoryOf(scope: ReviewScope, test: string, options: OptionValues): Cam | undefined {
  try {
    const source = testKind.builtIns?.find(test) ?? scope.read(test);
    const suite = readSuite([source], parseOptions(testOptions, options), scope.warn);
    countOf(suite, scope.checkpoint);
    return suite.cam;
  } catch (error) {
    if (toProblem(error).kind !== "input") throw error;
    return undefined;
  }
}

/** The faults whose number grows no faster than the array, and that this memory can have and show. */
function librariesFor({ cell, valid, observe }: Cam): string[] {
  return [
    "input",
    cell === "ternary" ? "tcam" : "compare",
    "saf",
    "tf",
    "mask",
    ...(valid ? ["valid"] : []),
    ...(observe.includes("address") ? ["encoder"] : []),
  ];
}

export function review(scope: ReviewScope): PlanEntry[] {
  const { kind, name } = scope;
  if (![designKind, testKind, faultsKind].includes(kind)) return [];
  const source = scope.read(name);
  kind.check(source, scope.warn);
  const own = (wanted: DocumentKind): string[] => (kind === wanted ? [name] : scope.namesOf(wanted));
  const design = kind === designKind ? readDesign(source, scope.warn) : undefined;
  const size = (kind === testKind && SIZES.find((candidate) => memoryOf(scope, name, candidate))) || SIZES[0];
  const runnable = (tests: string[]): string[] =>
    tests.filter((test) => memoryOf(scope, test, design ?? size));
  const standard = design ? STANDARD_TESTS[design.cell ?? "binary"] : ["mlt1", "tcam1"];
  const test =
    kind === testKind
      ? [name]
      : ([runnable(own(testKind)), runnable(standard)].find(({ length }) => length > 0) ?? standard);
  const cam = memoryOf(scope, test[0], design ?? size);
  const faults = [...(kind === faultsKind ? [] : cam ? librariesFor(cam) : ["input"]), ...own(faultsKind)];
  const options: PlanEntry["options"] = design
    ? { memory: name }
    : { words: String(size.words), bits: String(size.bits) };
  const coverage = { name: "Fault coverage", analysis: "cam coverage", matrix: { test, faults }, options };
  if (kind !== testKind) return [coverage];
  return [
    { name: "A good memory passes", analysis: "cam run", files: [name], options },
    { name: "The claimed length", analysis: "cam count", files: [name], options, severity: "warning" },
    coverage,
  ];
}
