/**
 * A test as the search sees it. Everything is relative to what a good memory holds, so that any edit leaves a test
 * that a good memory passes. Contents are a 2 × 2 tile: bit 2 × row + column of a number from 0 to 15.
 */
import { countBits } from "../../engines/bits.ts";
import { range } from "../../engines/combinatorics.ts";
import { ARROWS, complement } from "../march/model.ts";
import { phaseAt, type Program } from "../march/program.ts";

export const ALL_ONES = 15;

/** `r` reads, `w` rewrites, and `c` writes the complement. Before the first write the contents count as 0. */
export const OPERATIONS = "rwc";

export interface Step {
  kind: "march" | "bg" | "set" | "fill" | "del";
  isDown: boolean;
  /** Those on each cell that it visits. */
  operations: string;
  /** The cells of the tile that it leaves inverted. `bg` and `set` visit only these. */
  flips: number;
  length: number;
  /** Where a simulator keeps what this step does, and under which of its stamps. */
  blocks: Int32Array | undefined;
  stamp: number;
}

export type Sketch = Step[];

const MOST_REMEMBERED = 300_000;
const remembered = [new Map<string, Step>(), new Map<string, Step>()];

export function isOdd(operations: string): boolean {
  let odd = false;
  for (let index = 0; index < operations.length; index++) if (operations[index] === "c") odd = !odd;
  return odd;
}

function stepOf(
  kind: Step["kind"],
  isDown: boolean,
  operations: string,
  flips: number,
  length: number,
): Step {
  return { kind, isDown, operations, flips, length, blocks: undefined, stamp: 0 };
}

/** For a step that is used once. */
export function freshMarch(operations: string, isDown: boolean): Step {
  return stepOf("march", isDown, operations, isOdd(operations) ? ALL_ONES : 0, operations.length);
}

/** Equal steps are one object, so that what a simulator has worked out for one serves again. */
export function march(operations: string, isDown: boolean): Step {
  const known = remembered[Number(isDown)];
  let step = known.get(operations);
  if (step) return step;
  if (known.size >= MOST_REMEMBERED) known.clear();
  known.set(operations, (step = freshMarch(operations, isDown)));
  return step;
}

/** So that one search does the same work whatever ran before it. */
export function forgetSteps(): void {
  for (const known of remembered) known.clear();
}

const PATTERN_OPERATIONS = { bg: "rc", set: "c", fill: "w" };
const PATTERN_STEPS = Object.fromEntries(
  (["bg", "set", "fill"] as const).map((kind) => [
    kind,
    range(2 * (ALL_ONES + 1)).map((index) => {
      const [flips, operations] = [index >> 1, PATTERN_OPERATIONS[kind]];
      return stepOf(
        kind,
        index % 2 === 1,
        operations,
        flips,
        kind === "fill" ? 1 : (operations.length * countBits(flips)) / 4,
      );
    }),
  ]),
);

/** `fill` may only be the first step. */
export function patternStep(kind: "bg" | "set" | "fill", flips: number, isDown: boolean): Step {
  if (flips === ALL_ONES) return march(kind === "fill" ? "c" : PATTERN_OPERATIONS[kind], isDown);
  return PATTERN_STEPS[kind][2 * flips + Number(isDown)];
}

export const PAUSE_STEP = stepOf("del", false, "", 0, 0);

export function turned(step: Step): Step {
  if (step.kind === "del") return step;
  return step.kind === "march"
    ? march(step.operations, !step.isDown)
    : patternStep(step.kind, step.flips, !step.isDown);
}

export function lengthOfSketch(sketch: Sketch): number {
  let length = 0;
  for (const step of sketch) length += step.length;
  return length;
}

/** Whether it can run on unknown contents, or on known ones if `isContinued`. */
export function isRunnable(sketch: Sketch, isContinued: boolean): boolean {
  if (sketch.findLastIndex(({ kind }) => kind === "fill") >= Number(!isContinued)) return false;
  const first = sketch.at(0);
  return isContinued || first?.kind === "fill" || (first?.kind === "march" && first.operations[0] !== "r");
}

function patternText(tile: number): string {
  const rows = [tile & 3, tile >> 2].map((row) => `${row & 1}${row >> 1}`);
  const narrow = rows.every((row) => row[0] === row[1]) ? rows.map((row) => row[0]) : rows;
  return [...new Set(narrow)].join("/");
}

export interface Spelling {
  /** The contents before the first step. */
  tile: number;
  /** The word that stands for 0. */
  word: string;
  /** The steps that may run either way. */
  free?: Set<number>;
}

/** In March notation, one string for each step. Values are written out wherever the contents are solid. */
export function spell(sketch: Sketch, { tile: start, word, free }: Spelling): string[] {
  let tile = start;
  return sketch.map(({ kind, isDown, operations, flips }, index) => {
    const arrow = ARROWS[free?.has(index) ? "any" : isDown ? "down" : "up"];
    const before = tile;
    tile ^= flips;
    if (kind === "del") return "del";
    if (kind !== "march") return `${arrow} ${kind}(${patternText(tile)})`;
    let held = before === 0 ? word : complement(word);
    const spelt = Array.from(operations, (operation) => {
      if (before !== 0 && before !== ALL_ONES) return operation === "c" ? "wc" : operation;
      if (operation === "c") held = complement(held);
      return (operation === "r" ? "r" : "w") + held;
    });
    return `${arrow}(${spelt.join(",")})`;
  });
}

/** Of a test on words of one bit, with ⇕ ascending. Undefined if it needs more than steps can say. */
export function sketchOf(program: Program): Sketch | undefined {
  if (program.tile.rows > 2 || program.tile.cols > 2) return undefined;
  const tileOf = (words: (string | undefined)[]): number =>
    range(4).reduce(
      (tile, cell) => tile | (Number(words[phaseAt(program, cell >> 1, cell & 1)] ?? 0) << cell),
      0,
    );
  const steps = program.elements.map(({ written, order, visits, before, after }): Step | undefined => {
    if (written.kind === "delay") return PAUSE_STEP;
    if (written.kind === "pattern")
      return patternStep(written.action, tileOf(before) ^ tileOf(after), order === "down");
    const relative = visits.map((accesses, phase) =>
      accesses
        .map(({ write, word }, index) =>
          !write ? "r" : word === (accesses[index - 1]?.word ?? before[phase] ?? "0") ? "w" : "c",
        )
        .join(""),
    );
    return new Set(relative).size === 1 ? march(relative[0], order === "down") : undefined;
  });
  const sketch = steps.filter((step) => step !== undefined);
  return sketch.length === steps.length && isRunnable(sketch, false) ? sketch : undefined;
}
