/** A run as a replay. A large array is cut down to the words and bits that matter, and a long test to the cycles. */
import { formatCount } from "../../analysis/format.ts";
import type { MatchArrayView, MatchFrame, Place } from "../../analysis/match-array.ts";
import type { ListingView, ReplayView } from "../../analysis/views.ts";
import { THREE_VALUED } from "../engine/logic.ts";
import { Machine, type Response } from "../engine/machine.ts";
import { digitOf, MASKED, X } from "../test/patterns.ts";
import { ALL, EVEN, isAddressed, ODD, type Operation, type Trace } from "../test/trace.ts";
import { CellEvents, faultAt } from "./cell-events.ts";
import { cellsOf, cutWord, type Excerpt, samplesOf, stateOf } from "./frames.ts";
import { placesIn } from "./places.ts";
import type { Moment, Scenario } from "./moments.ts";

const MOST = { words: 8, bits: 8, steps: 240, listed: 11 };
const STEPS_BETWEEN_CHECKPOINTS = 256;
const BULK = new Map([
  [ALL, "all"],
  [EVEN, "even"],
  [ODD, "odd"],
]);

export interface Telling extends Pick<ReplayView, "title" | "summary" | "command"> {
  moments: Moment[];
  /** The operation on which it opens. */
  opening?: number;
  /** For a report, which shows one step and tells the key steps. */
  isStill?: boolean;
}

/** At most `most` of 0 … count - 1, ascending: those wanted, and then those nearest to them. */
function around(wanted: number[], count: number, most: number): number[] {
  const chosen = new Set<number>();
  for (let distance = 0; chosen.size < Math.min(count, most); distance++) {
    for (const item of wanted.flatMap((centre) => [centre - distance, centre + distance]))
      if (item >= 0 && item < count && chosen.size < most) chosen.add(item);
  }
  return [...chosen].sort((one, other) => one - other);
}

function excerptOf({ cam }: Trace, places: Place[]): Excerpt {
  return {
    words: around([...places.flatMap(({ word }) => word ?? []), 0, cam.words - 1], cam.words, MOST.words),
    bits: around([...places.flatMap(({ bit }) => bit ?? []), 0, cam.bits - 1], cam.bits, MOST.bits).reverse(),
  };
}

function inNotation({ kind, address, pattern }: Operation, { patterns }: Trace, excerpt: Excerpt): string {
  const data = kind === "r" || kind === "e" ? "" : cutWord(patterns.format(pattern), excerpt);
  const place = kind === "c" || kind === "drive" ? "" : `@${BULK.get(address) ?? address}`;
  return [kind, data, place].filter(Boolean).join(" ");
}

function inWords({ kind, address, pattern }: Operation, { patterns }: Trace, excerpt: Excerpt): string {
  const data = cutWord(patterns.format(pattern), excerpt);
  const target = BULK.has(address)
    ? `${address === ALL ? "all" : `the ${BULK.get(address)}`} words`
    : `w${address}`;
  const phrases = {
    w: `write ${data} to ${target}`,
    r: `read ${target}`,
    c: `compare with ${data}`,
    e: `erase ${target}`,
    drive: `drive ${data} on the bit lines`,
  };
  return phrases[kind];
}

/** What the faulty memory shows that the good one does not. */
function remarksOn(
  { memories: [good, ...others] }: MatchFrame,
  { words }: Excerpt,
  moments: Moment[],
): string[] {
  const faulty = others.at(0);
  if (!faulty)
    return good.outputs.flatMap(({ name, value, check }) =>
      check === "passed" ? [`Checks ${name} = ${value}.`] : [],
    );
  const stored = moments.flatMap(({ kind, word, bit }) => {
    if (kind === "restored") return [`w${word} is right again.`];
    if (kind !== "corrupted") return [];
    return [
      bit === undefined
        ? `The valid bit of w${word} is now wrong.`
        : `w${word}b${bit} now holds a wrong value.`,
    ];
  });
  const lines = ["0", "1"].flatMap((level) => {
    const wrong = words.filter(
      (_, row) => faulty.lines?.[row] === level && good.lines?.[row] === String(1 - Number(level)),
    );
    const verb =
      level === "1"
        ? ["matches but should not", "match but should not"]
        : ["fails to match", "fail to match"];
    return wrong.length === 0
      ? []
      : [`${wrong.map((word) => `w${word}`).join(", ")} ${verb[Number(wrong.length > 1)]}.`];
  });
  const failures = faulty.outputs.flatMap(({ name, value, check }, place) =>
    check === "failed" || check === "first-failed"
      ? [`The check fails: ${name} = ${value}, not ${good.outputs[place].value}.`]
      : [],
  );
  const hidden = faulty.outputs.filter(({ check }) => check === "hidden").map(({ name }) => name);
  const passed = faulty.outputs
    .filter(({ check }) => check === "passed")
    .map(({ name, value }) => `${name} = ${value}`);
  return [
    ...stored,
    ...lines,
    ...failures,
    ...(failures.length === 0 && passed.length > 0
      ? [`${lines.length > 0 ? "Yet the" : "The"} tester sees ${passed.join(", ")}, as expected.`]
      : []),
    ...(failures.length === 0 && hidden.length > 0 ? [`Wrong but not observed: ${hidden.join(", ")}.`] : []),
  ];
}

function appliedBy(operation: Operation, { bits }: Excerpt): MatchFrame["applied"] {
  const { kind, pattern } = operation;
  if (kind === "r" || kind === "e") return undefined;
  const digits = bits.map((bit) =>
    digitOf(pattern, bit) === X ? "x" : String((pattern.data >> BigInt(bit)) & 1n),
  );
  const mask = bits.map((bit) => Number(digitOf(pattern, bit) === MASKED));
  return { label: kind === "c" ? "key" : "data", digits: digits.join(""), mask: mask.join("") };
}

/** A frame for power-up, and one for each of these operations. */
function record(
  { trace, faults, run }: Scenario,
  indices: number[],
  excerpt: Excerpt,
  checkpoint: () => void,
): Pick<MatchArrayView, "frames" | "details"> {
  const machines = [new Machine(trace, [], THREE_VALUED)];
  if (faults.length > 0)
    machines.push(
      new Machine(
        trace,
        faults.map(({ behaviour }) => behaviour),
        run,
      ),
    );
  const ids = faults.map(({ id }) => id);
  const cells = excerpt.words.flatMap((word) =>
    excerpt.bits.map((bit) => ({ word, bit, fault: faultAt(ids, word, bit) })),
  );
  const events = new CellEvents();
  const atRest = machines.map((machine) => ({
    ...stateOf(trace.cam, machine, excerpt),
    outputs: [],
    details: [],
  }));
  const frames: MatchFrame[] = [{ selected: [], memories: atRest }];
  const apply = (operation: Operation): Response[] => machines.map((machine) => machine.apply(operation));
  let next = 0;
  for (const index of indices) {
    for (; next < index; next++) {
      if (next % STEPS_BETWEEN_CHECKPOINTS === 0) checkpoint();
      apply(trace.at(next));
    }
    const operation = trace.at(next++);
    const before = machines.map((machine) => cellsOf(machine, excerpt));
    const responses = apply(operation);
    const outputs = samplesOf(trace.cam, operation.kind, responses, excerpt);
    const memories = machines.map((machine, memory) => ({
      ...stateOf(trace.cam, machine, excerpt, responses[memory]),
      outputs: outputs[memory],
      details: cells.map(({ word, bit, fault }, cell) =>
        events.indexOf(operation, word, bit, before[memory][cell], memory === 0 ? undefined : fault),
      ),
    }));
    frames.push({
      applied: appliedBy(operation, excerpt),
      selected: excerpt.words.filter((word) => isAddressed(operation, word)),
      memories,
    });
  }
  return { frames, details: events.tables };
}

function listingOf(trace: Trace, indices: number[], excerpt: Excerpt): ListingView {
  const rows = [["0", "", "power-up"]];
  const current = [0];
  indices.forEach((index, step) => {
    const operation = trace.at(index);
    if (index !== (indices[step - 1] ?? -1) + 1) rows.push(["…", "", ""]);
    current.push(
      rows.push([
        formatCount(operation.cycle),
        String(operation.element),
        inNotation(operation, trace, excerpt),
      ]) - 1,
    );
  });
  if ((indices.at(-1) ?? -1) < trace.length - 1) rows.push(["…", "", ""]);
  return {
    type: "listing",
    title: "Operations",
    rows: [["Cycle", "El.", "Operation"], ...rows],
    current,
    mostRows: MOST.listed,
  };
}

export function replayOf(
  scenario: Scenario,
  { moments, opening, isStill, ...words }: Telling,
  checkpoint: () => void,
): ReplayView {
  const { trace, faults } = scenario;
  const firstFailure = moments.find(({ kind }) => kind === "failed")?.index;
  const start = opening ?? firstFailure ?? moments.at(0)?.index ?? -1;
  const keys = [start, ...moments.map(({ index }) => index)];
  const indices = around(
    [...keys.map((index) => Math.max(index, 0)), 0],
    trace.length,
    isStill ? MOST.listed + keys.length : MOST.steps,
  );
  const sites = faults.flatMap(({ id }) => placesIn(id));
  const addressed = keys.flatMap((index) =>
    index < 0 || trace.at(index).address < 0 ? [] : [{ word: trace.at(index).address }],
  );
  const excerpt = excerptOf(trace, [
    ...sites,
    ...moments.filter(({ index }) => index === start),
    ...addressed.slice(0, 1),
    ...moments,
  ]);
  const { frames, details } = record(scenario, indices, excerpt, checkpoint);
  const stepOf = (index: number): number => indices.indexOf(index) + 1;
  const failed = frames[stepOf(firstFailure ?? -1)].memories
    .at(1)
    ?.outputs.find(({ check }) => check === "failed");
  if (failed) failed.check = "first-failed";

  const captions = [-1, ...indices].map((index, step) => {
    const operation = index < 0 ? undefined : trace.at(index);
    const action = operation
      ? `Cycle ${formatCount(operation.cycle)}, element ${operation.element}: ${inWords(operation, trace, excerpt)}.`
      : `At power-up a good memory may hold anything${faults.length > 0 ? "; the faulty one shows this run's contents" : ""}.`;
    return [
      action,
      ...remarksOn(
        frames[step],
        excerpt,
        moments.filter((moment) => moment.index === index),
      ),
    ].join(" ");
  });
  const array: MatchArrayView = {
    type: "match-array",
    title: "The array: click a cell for its six events",
    ...excerpt,
    size: [trace.cam.words, trace.cam.bits],
    memories: faults.length > 0 ? ["Good", "Faulty"] : ["Good"],
    sites,
    frames,
    details,
  };
  return {
    type: "replay",
    ...words,
    captions,
    keySteps: [...new Set((moments.length > 0 || opening !== undefined ? keys : []).map(stepOf))].sort(
      (one, other) => one - other,
    ),
    start: stepOf(start),
    pictures: [listingOf(trace, indices, excerpt), array],
  };
}
