import { expect, it } from "vitest";
import * as faultline from "../../core/index.ts";

it("exports little", () => {
  expect(Object.keys(faultline).sort()).toEqual(["FaultlineError", "run"]);
});

it("runs an analysis on names and on texts", async () => {
  const test = { name: "mine", text: "u(w0) u(r0,w1) d(r1)" };
  expect(
    await faultline.run("ram coverage", { test, faults: ["saf", "tf"] }, { require: 100 }),
  ).toMatchObject({ test: "mine", total: 4, detected: 3 });
});

it("rejects bad input with its place", async () => {
  const error = await faultline.run("ram info", { test: "u(w0) u(r1)" }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(faultline.FaultlineError);
  expect(error.problem).toMatchObject({ kind: "input", location: { line: 1, column: 9 } });
});
