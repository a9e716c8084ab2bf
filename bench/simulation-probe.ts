/** Loads a netlist in this fresh process, grades 10,000 random patterns once on one thread, and prints the times. */
import { readFileSync } from "node:fs";
import type { Context } from "../core/analysis/contract.ts";
import { faultOptions } from "../core/logic/analyses/options.ts";
import { Setup } from "../core/logic/analyses/setup.ts";
import { randomPatterns } from "../core/logic/patterns/patterns.ts";
import { fastestEngine, grade } from "../core/logic/simulation/grading.ts";

const [name, engine] = process.argv.slice(2);
const context = { warn: () => undefined, checkpoint: () => undefined } as unknown as Context;
const inputs = { netlist: [{ name, text: readFileSync(name, "utf8") }], lib: [], defects: [], faults: [] };

const started = performance.now();
const setup = new Setup(inputs, faultOptions.parse({}), context);
const task = setup.gradingTask(
  randomPatterns(10_000, 1, setup.roles),
  1,
  engine === "plain" ? engine : fastestEngine(false),
);
const loaded = performance.now();
const { firsts } = grade(task);
const [loading, simulating] = [loaded - started, performance.now() - loaded].map(
  (milliseconds) => milliseconds / 1000,
);
console.log(JSON.stringify({ loading, simulating, detected: firsts.filter((first) => first > 0).length }));
