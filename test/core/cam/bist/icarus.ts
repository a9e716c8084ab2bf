/** Builds self-tests, and holds what Icarus Verilog prints to the engine. */
import { expect } from "vitest";
import { hardwiredDesign, microcodedDesign } from "../../../../core/cam/bist/design.ts";
import { folderOf } from "../../../../core/cam/bist/folder.ts";
import { vectorsOf } from "../../../../core/cam/bist/vectors.ts";
import { uniformRun } from "../../../../core/cam/engine/logic.ts";
import { runTrace } from "../../../../core/cam/engine/run.ts";
import { findTest } from "../../../../core/cam/test/catalogue.ts";
import { readSuite, traceOf } from "../../../../core/cam/test/suite.ts";
import { groupBy } from "../../../../core/engines/combinatorics.ts";
import { has, runOn } from "../../ram/bist/tools.ts";

export const hasIcarus = has("iverilog", "-V");
const nothing = () => undefined;

/** `tests` are sources, built-in names or notation. */
export function sourcesOf(tests) {
  return [tests]
    .flat()
    .map((test) => (typeof test === "string" ? (findTest(test) ?? { name: "test", text: test }) : test));
}

export function build(tests, { hardwired = false, ...options } = {}) {
  const suite = readSuite(sourcesOf(tests), { words: 4, bits: 4, any: "up", ...options }, nothing);
  const trace = traceOf(suite, nothing);
  return {
    trace,
    design: hardwired ? hardwiredDesign(trace, nothing) : microcodedDesign(suite, trace, nothing),
  };
}

export function filesOf({ trace, design }, behaviours = [], init = 0) {
  return Object.fromEntries(
    folderOf(design, "test", vectorsOf(trace, nothing), { names: [], behaviours, init }),
  );
}

export function printedBy(files, ...flags) {
  const verilog = Object.keys(files).filter((name) => name.endsWith(".v"));
  return runOn(files, ["iverilog", "-g2001", "-o", "sim", ...verilog], ["vvp", "-n", "sim", ...flags])
    .trimEnd()
    .split("\n");
}

/** What a testbench should print, by the engine. */
export function logOf(trace, behaviours, init) {
  const failures = [];
  runTrace(trace, behaviours, uniformRun(init), {
    checkpoint: nothing,
    onFailure: (failure) => failures.push(failure),
  });
  const log = [...groupBy(failures, ({ cycle }) => cycle)].map(([cycle, own]) =>
    [cycle, ...own.map(({ output, actual }) => `${output}=${actual}`)].join(" "),
  );
  return [...log, log.length > 0 ? "FAIL" : "PASS"];
}

/** Returns whether it failed. */
export function expectAsEngine(built, behaviours, init, label) {
  const log = logOf(built.trace, behaviours, init);
  const printed = printedBy(filesOf(built, behaviours, init), "+vectors");
  const vectors = vectorsOf(built.trace, nothing).map((row) => row.replace(/,[^,]*$/, ""));
  expect(
    printed.filter((line) => line.includes(",")),
    label,
  ).toEqual(vectors);
  expect(
    printed.filter((line) => !line.includes(",")),
    label,
  ).toEqual(log);
  return log.length > 1;
}
