/** Loads the adder of async.ts in this fresh process, simulates a change of its carry once, and prints both times. */
import { readFileSync } from "node:fs";
import type { Context } from "../core/analysis/contract.ts";
import { Setup } from "../core/async/analyses/setup.ts";
import { ternarySimulation } from "../core/async/races/ternary.ts";

const [name] = process.argv.slice(2);
const context = { settings: {}, warn: () => undefined, checkpoint: () => undefined } as unknown as Context;
const inputs = { network: [{ name, text: readFileSync(name, "utf8") }], lib: [] };

const started = performance.now();
const setup = new Setup(inputs, { init: "high=1" }, context);
const changes = setup.changes({ set: "c0=1", all: false });
const loaded = performance.now();
ternarySimulation(setup.network)(setup.network.start, changes);
console.log(
  JSON.stringify([loaded - started, performance.now() - loaded].map((milliseconds) => milliseconds / 1000)),
);
