import { fileURLToPath } from "node:url";
import { afterAll, describe, expect, it } from "vitest";
import { runJob } from "../../../core/project/jobs.ts";
import { Pool } from "../../../core/project/pool.ts";
import { memoryShelf } from "../../../core/project/shelf.ts";

const LONG = {
  analysis: "ram coverage",
  inputs: { test: ["march-lsd"], faults: ["linked-dynamic"] },
  options: { vary: "both" },
};
const failure = (promise) =>
  promise.then(
    () => expect.unreachable(),
    ({ problem }) => problem,
  );

describe("with the real worker", () => {
  const pool = new Pool();
  const control = {
    shelf: memoryShelf(new Map([["a.march", Buffer.from("u(w0) u(r0)")]])),
    isShown: true,
  };
  afterAll(() => pool.close());

  it("reads from the shelf and records the hash of what it read", async () => {
    const { record, outcomes } = await runJob(
      pool,
      { ...LONG, inputs: { test: ["a.march"], faults: ["saf"] }, options: {} },
      control,
    );
    expect(record.inputs[0]).toMatchObject({
      origin: "document",
      hash: "06e56f02e878abdb34ddfec5a7db5c6d2adcaedb061e3edc033d6dff2681d183",
    });
    expect([...outcomes.rows()].map(({ status }) => status)).toEqual(["escapes", "detected"]);
  });

  it("reports progress, and stops when cancelled", async () => {
    const controller = new AbortController();
    const fractions = [];
    const onProgress = (fraction) => fractions.push(fraction) === 2 && controller.abort();
    expect(
      (await failure(runJob(pool, LONG, { ...control, signal: controller.signal, onProgress }))).kind,
    ).toBe("cancelled");
    expect(fractions[1]).toBeGreaterThan(fractions[0]);
  });

  it("returns what is known at the time limit", async () => {
    const { record } = await runJob(pool, { ...LONG, options: { ...LONG.options, timeLimit: 0.5 } }, control);
    expect(record).toMatchObject({ status: "limit", result: { limitReached: true, listed: 73_584 } });
    expect(record.result.total).toBeLessThan(73_584);
  });
});

describe("a job that misbehaves ends with its reason, and the next one runs", () => {
  const pool = new Pool({
    threads: 1,
    maxMemory: 64,
    workerFile: fileURLToPath(new URL("misbehaving-worker.mjs", import.meta.url)),
  });
  const perform = (analysis, options = {}, control) =>
    pool.perform({ type: "run", request: { analysis, inputs: {}, options } }, control);
  afterAll(() => pool.close());

  it.each([
    [
      "crash",
      () => perform("exit"),
      { kind: "internal", message: expect.stringContaining("thread stopped") },
    ],
    ["memory", () => perform("hoard"), { kind: "limit", hint: expect.stringContaining("--max-memory") }],
    [
      "deaf to the clock",
      () => perform("spin", { timeLimit: 0.1 }),
      { kind: "limit", hint: expect.stringContaining("--time-limit") },
    ],
    [
      "deaf to a cancel",
      () => perform("spin", {}, { signal: AbortSignal.timeout(200) }),
      { kind: "cancelled" },
    ],
  ])("%s", async (_name, misbehave, problem) => {
    expect(await failure(misbehave())).toMatchObject(problem);
    expect(await perform("behave")).toBe("fine");
  });
});
