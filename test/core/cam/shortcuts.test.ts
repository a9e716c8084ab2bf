/** Each shortcut of the grader against the plain way: every fault alone, on the whole array, over all runs. */
import { describe, expect, it } from "vitest";
import { gradingOf, gradingOptions } from "../../../core/cam/analyses/grading.ts";
import { classesOf } from "../../../core/cam/diagnosis/dictionary.ts";
import { formatLog, readLog } from "../../../core/cam/diagnosis/log.ts";
import { wordsOf } from "../../../core/cam/engine/behaviour.ts";
import { passes, samplesOf, shows } from "../../../core/cam/engine/checks.ts";
import { Formula } from "../../../core/cam/engine/formula.ts";
import { FALSE, uniformRun } from "../../../core/cam/engine/logic.ts";
import { Machine } from "../../../core/cam/engine/machine.ts";
import { followGood, runTrace } from "../../../core/cam/engine/run.ts";
import { faultsKind } from "../../../core/cam/faults/documents.ts";
import { countOfType, faultNamed, faultsOf } from "../../../core/cam/faults/sites.ts";
import { gradeWhole } from "../../../core/cam/grading/grader.ts";
import { DETECTED, isPotential, reasonOf, REASONS } from "../../../core/cam/grading/outcome.ts";
import { Shrinking } from "../../../core/cam/grading/shrinking.ts";
import { witnessOf } from "../../../core/cam/grading/whole-array.ts";
import { OUTPUTS } from "../../../core/cam/model.ts";
import { readSuite } from "../../../core/cam/test/suite.ts";
import { Random } from "../../../core/engines/random.ts";

const SOAK = Number(process.env.FAULTLINE_SOAK ?? 1);
const seeds = (count) => Array.from({ length: count * SOAK }, (_, seed) => seed + 1);
const nothing = () => {};
const context = { warn: nothing, checkpoint: nothing };

const OWN = {
  name: "own.camf",
  text: `fault far cell\n when 2 0 = 1\n when -1 1 = 0\n write 0 1 -> ?\n compare 1 0 -> match
fault flaky row\n compare 1 1 -> ?\n read 0 -> 1 0
fault turning column\n write 0 m -> 1\n write 1 m -> 0\n compare 0 m -> ?`,
};

function randomCase(random, words, bits) {
  const pick = (items) => items[random.below(items.length)];
  const valid = pick(["yes", "no"]);
  const data = () => pick(["0", "1", "0", "1", "0", "1", "x", '"01"', '"x1"']);
  const pattern = () => data() + pick(["", "", "", "", " only 0", ' mask "10"']);
  const operation = () =>
    pick([
      `w ${pattern()}`,
      `w ${data()}`,
      `c ${pattern()}`,
      `c ${data()}`,
      pick(["r", "r & c 0", "drive 1", "w {i % 2 ? 0 : -1}"]),
      valid === "yes" ? "e" : "c x",
    ]);
  const body = () => Array.from({ length: 1 + random.below(3) }, operation).join(", ");
  const element = () =>
    pick([
      `up(${body()})`,
      `down(${body()})`,
      `${pick(["up", "down"])}(${body()})`,
      `for i = ${random.below(2)} to {N-1} step 2 (${body()})`,
      `for i = {N-${1 + random.below(2)}} downto ${pick([0, 1, "{N/2}"])} (${body()})`,
      `bits(c ${data()} only j)`,
      `w ${pattern()} ${pick(["@all", "@even", "@odd", "@0", "@{N-1}"])}, c ${data()}`,
    ]);
  const start = pick(["any(w 0)", "any(w 1)", "w 0 @all", "any(w 0)", valid === "yes" ? "any(e)" : "", ""]);
  const text = [start, ...Array.from({ length: 2 + random.below(3) }, element)].join("\n");
  const observe = [...new Set([pick(OUTPUTS), pick(["hit", "address", "multi", "error", "read"])])]
    .slice(random.below(2) - 2)
    .join();
  const settings = {
    words,
    bits,
    valid,
    observe,
    cell: pick(["binary", "ternary"]),
    priority: pick(["low", "high"]),
  };
  const options = gradingOptions.parse({
    ...settings,
    init: pick(["any", "any", "any", "0", "1"]),
    pcl: pick(["ripple", "lookahead"]),
  });
  const suite = readSuite([{ name: "random", text }], options, nothing);
  const grading = gradingOf(suite, [faultsKind.builtIns.find("all"), OWN], options, context);
  return { ...grading, label: `${JSON.stringify(options)}\n${text}\n` };
}

function plainVerdict({ trace, init, logged }, behaviour) {
  const formula = new Formula(wordsOf([behaviour]), nothing);
  // Without `uniform`, no two words are simulated as one.
  const logic = init === "any" ? formula : { ...uniformRun(init), uniform: undefined };
  const [machine, samples] = [new Machine(trace, [behaviour], logic), samplesOf(trace.cam)];
  let hasFailed = false;
  followGood(trace, nothing, (operation, good, index) => {
    const response = machine.apply(operation);
    for (const output of samples[operation.kind]) {
      const value = logged.get(index)?.[output];
      const check = value
        ? shows(trace.cam, logic, output, response, value)
        : passes(trace.cam, logic, output, response, good);
      formula.require(check);
      hasFailed ||= check === FALSE;
    }
    return !hasFailed;
  });
  if (hasFailed || !formula.passingRun()) return "detected";
  return formula.canFail() ? "potential" : "undetected";
}

const verdictOf = (outcome) =>
  outcome === DETECTED ? "detected" : isPotential(outcome) ? "potential" : "undetected";

/** Checks the counts of each type, and a few of its instances for each outcome that it has. */
function checkGrades(random, question, types, label, each) {
  const { cam } = question.trace;
  for (const [type, grades] of gradeWhole(question, types)) {
    const byOutcome = new Map();
    grades.forEach(
      () => true,
      (id, outcome) => void (byOutcome.get(outcome) ?? byOutcome.set(outcome, []).get(outcome)).push(id),
    );
    expect(new Set([...byOutcome.values()].flat()).size, label + type.name).toBe(countOfType(type, cam));
    for (const [outcome, ids] of byOutcome) {
      expect(grades.counts[outcome], label + type.name).toBe(ids.length);
      for (const id of random
        .shuffle([...ids.keys()])
        .slice(0, each)
        .map((index) => ids[index])) {
        const { behaviour } = faultNamed(types, cam, id);
        expect(verdictOf(outcome), label + id).toBe(plainVerdict(question, behaviour));
        if (outcome === DETECTED || !question.explains) continue;
        const { run, story } = witnessOf(question, behaviour);
        runTrace(question.trace, [behaviour], run, {
          checkpoint: nothing,
          onFailure: () => expect.fail(`${label}${id}: the witness fails`),
        });
        // Where only a lucky run passes, two searches may find different ones.
        if (run.uniform !== undefined) expect(reasonOf(outcome), label + id).toBe(REASONS[story.reason]);
      }
    }
  }
}

/** Some of the many neighbourhood and coupling types, and a share of the others. */
const someOf = (random, types, oneIn) =>
  types.filter(({ name }) => random.below(/PSF|^CF/.test(name) ? 3 * oneIn : oneIn) === 0);

function failuresOf(trace, behaviour, run) {
  const failures = [];
  runTrace(trace, [behaviour], run, {
    checkpoint: nothing,
    onFailure: (failure, index) => failures.push({ ...failure, index }),
  });
  return failures;
}

describe("grading by classes", () => {
  it.each(seeds(12))("agrees with each fault alone on a small array, seed %i", (seed) => {
    const random = new Random(seed);
    const { question, types, label } = randomCase(random, 2 + random.below(5), 1 + random.below(5));
    checkGrades(random, question, someOf(random, types, 2), label, 4);
  });

  it.each(seeds(6))("agrees with each fault alone on an array that it shrinks, seed %i", (seed) => {
    const random = new Random(1000 + seed);
    const { question, types, label } = randomCase(random, 75 + random.below(60), 2);
    const many = new Shrinking(question, 2);
    expect(many.isShrunk || many.marks.length > 4).toBe(true);
    checkGrades(random, question, someOf(random, types, 8), label, 3);
  });

  it.each(seeds(8))("finds the candidates of a log, seed %i", (seed) => {
    const random = new Random(2000 + seed);
    const { question, types, label } = randomCase(random, seed % 4 === 0 ? 70 : 3 + random.below(4), 3);
    const { trace, init } = question;
    const run = uniformRun(init === "any" ? 0 : init);
    const logs = random.shuffle([...types.keys()]).map((index) => {
      const faults = [];
      for (const fault of faultsOf([types[index]], trace.cam)) if (faults.push(fault) === 200) break;
      const fault = faults[random.below(faults.length)];
      return { type: types[index], fault, failures: failuresOf(trace, fault.behaviour, run) };
    });
    const { type, fault, failures } = logs.find((log) => log.failures.length > 0) ?? logs[0];
    const { logged } = readLog({ name: "log", text: formatLog(failures) }, trace, context);
    const asked = { ...question, logged, explains: false };
    expect(plainVerdict(asked, fault.behaviour), label + fault.id).not.toBe("detected");
    checkGrades(
      random,
      asked,
      [...new Set([type, ...someOf(random, types, 4)])],
      `${label}${fault.id} as `,
      3,
    );
  });
});

it.each(seeds(6))("a dictionary groups faults as their whole runs do, seed %i", (seed) => {
  const random = new Random(3000 + seed);
  const { question, types, label } = randomCase(random, 2 + random.below(4), 2);
  const [{ trace }, some, run] = [question, someOf(random, types, 2), uniformRun(random.below(2))];
  const plain = new Map();
  for (const { id, behaviour } of faultsOf(some, trace.cam)) {
    const key = JSON.stringify(failuresOf(trace, behaviour, run));
    if (key !== "[]") plain.set(key, [...(plain.get(key) ?? []), id]);
  }
  expect(
    classesOf(trace, some, run, nothing).map(({ faults }) => faults),
    label,
  ).toEqual([...plain.values()]);
});
