/**
 * A laid-out test as a program of steps, which a controller and a C function both follow. A word is a constant, XOR an
 * Invert bit, XOR the background at the cell, XOR the copy. A counter picks the background, so the rounds of a
 * multirun test have the same steps and fold into a loop.
 */
import { limitError } from "../../../analysis/errors.ts";
import { formatCount } from "../../../analysis/format.ts";
import { complement, type Element, type Sequence } from "../../march/model.ts";
import { isTile, type Pattern } from "../../march/pattern.ts";
import type { Routine, Schedule } from "../../schedule/model.ts";
import type { Pass } from "../../schedule/passes.ts";
import { indexIn } from "../design.ts";

export interface Datum {
  /** An index into the program's words. */
  word: number;
  invert: boolean;
  /** Which side of the current change of background goes in. */
  source: "none" | "before" | "after";
}

export interface Step extends Datum {
  /** `fetch` is a read that is not checked, and `echo` writes the complement of what it got. */
  action: "read" | "write" | "save" | "sig" | "check" | "fetch" | "echo" | "shift" | "pause" | "nothing";
}

/** One element, or in a loop that element of every round. */
export interface Stage {
  written: Element;
  /** Of its first round. */
  number: number;
  /** For each cell; or a single one that stands for the whole element. */
  steps: Step[];
  isDown: boolean;
  /** An index into the routine's sequences. */
  order: number;
  /** Whether it passes over the cells on which the two sides of the change agree. */
  skips: boolean;
  /** On the last stage of a loop: the index of its first, and the change that its last round makes. */
  loop?: { first: number; rounds: number; lastChange: number };
}

export interface RoutineProgram {
  routine: Routine;
  stages: Stage[];
  /** The first is all zeros. */
  patterns: Pattern[];
  /** Indices into the patterns, for each pattern element in turn. Change 0 stands for the time before any. */
  changes: { before: number; after: number; wasInverted: boolean }[];
  /** The first is row by row. */
  sequences: (Sequence | undefined)[];
}

export interface Microprogram {
  /** Each ends in 0, and the first is all zeros. */
  words: string[];
  routines: RoutineProgram[];
}

const MOST_STEPS = 16_384;
const ZERO: Datum = { word: 0, invert: false, source: "none" };

class RoutineCompiler {
  readonly patterns: Pattern[] = [["0"]];
  readonly changes: RoutineProgram["changes"] = [{ before: 0, after: 0, wasInverted: false }];
  readonly sequences: RoutineProgram["sequences"] = [undefined];
  readonly #patternNumbers = new Map<unknown, number>([["0", 0]]);
  readonly #words: string[];
  readonly #isParity: boolean;
  #held = ZERO;

  constructor(words: string[], isParity: boolean) {
    [this.#words, this.#isParity] = [words, isParity];
  }

  #datum(word: string): Datum {
    const invert = word.endsWith("1");
    return { word: indexIn(this.#words, invert ? complement(word) : word), invert, source: "none" };
  }

  #orderOf(sequence: Sequence | undefined): number {
    const found = this.sequences.findIndex((other) => other?.text === sequence?.text);
    return found < 0 ? this.sequences.push(sequence) - 1 : found;
  }

  #marchSteps({ operations }: Element & { kind: "march" }, background: string): Step[] {
    return operations.map(({ write, data }) => {
      let datum = { ...this.#held, invert: this.#held.invert !== (data === "complement") };
      if (typeof data !== "string")
        datum = this.#datum({ "0": background, "1": complement(background) }[data.digits] ?? data.digits);
      if (write) this.#held = datum;
      return { ...datum, action: write ? "write" : "read" };
    });
  }

  #change(written: Element & { kind: "pattern" }, background: string): Pick<Stage, "steps" | "skips"> {
    const [{ action, pattern }, held] = [written, this.#held];
    const target: Datum = { ...this.#datum(background), source: "after" };
    const key = isTile(pattern) ? pattern.join("/") : pattern;
    if (!this.#patternNumbers.has(key)) this.#patternNumbers.set(key, this.patterns.push(pattern) - 1);
    this.changes.push({
      before: held.source === "none" ? 0 : this.changes[this.changes.length - 1].after,
      after: this.#patternNumbers.get(key) as number,
      wasInverted: held.invert !== target.invert,
    });
    this.#held = target;
    const read: Step = { word: held.word, invert: target.invert, source: "before", action: "read" };
    return {
      steps: [...(action === "bg" || action === "xor" ? [read] : []), { ...target, action: "write" }],
      skips: (action === "bg" || action === "set") && held.word === target.word,
    };
  }

  #actionsOf({ kind }: Element): Step["action"][] {
    if (kind === "sig" || kind === "check") return [this.#isParity ? "nothing" : kind];
    if (kind !== "invert") return [kind === "save" ? kind : kind === "delay" ? "pause" : "shift"];
    this.#held = { ...this.#held, invert: !this.#held.invert };
    return ["fetch", "echo"];
  }

  stageOf({ written, number, order, background }: Pass): Stage {
    const plain = { written, number, isDown: false, order: 0, skips: false };
    if (written.kind !== "march" && written.kind !== "pattern")
      return { ...plain, steps: this.#actionsOf(written).map((action) => ({ ...ZERO, action })) };
    const walking = { ...plain, isDown: order === "down", order: this.#orderOf(written.sequence) };
    return written.kind === "march"
      ? { ...walking, steps: this.#marchSteps(written, background) }
      : { ...walking, ...this.#change(written, background) };
  }
}

/** A round is a pattern element and what follows it, up to the next. */
function folded(stages: Stage[]): Stage[] {
  const keys = stages.map(({ written, steps, isDown, order, skips }) =>
    JSON.stringify([
      written.kind,
      steps,
      isDown,
      order,
      skips,
      steps[0].action === "shift" && { ...written, location: 0 },
    ]),
  );
  const kept: Stage[] = [];
  for (let [start, change] = [0, 0]; start < stages.length;) {
    if (stages[start].written.kind !== "pattern") {
      kept.push(stages[start++]);
      continue;
    }
    let [length, rounds] = [1, 1];
    while (start + length < stages.length && stages[start + length].written.kind !== "pattern") length++;
    const body = keys.slice(start, start + length);
    while (body.every((key, place) => keys[start + rounds * length + place] === key)) rounds++;
    change += rounds;
    const loop = rounds > 1 ? { first: kept.length, rounds, lastChange: change } : undefined;
    for (let place = 0; place < length; place++)
      kept.push(place === length - 1 ? { ...stages[start + place], loop } : stages[start + place]);
    start += rounds * length;
  }
  return kept;
}

export function microprogramOf({ routines, width, isParity }: Schedule): Microprogram {
  const words = ["0".repeat(width)];
  const programs = routines.map((routine): RoutineProgram => {
    const compiler = new RoutineCompiler(words, isParity);
    const stages = folded(routine.passes.map((pass) => compiler.stageOf(pass)));
    const { patterns, changes, sequences } = compiler;
    if (Math.max(changes.length, stages.flatMap(({ steps }) => steps).length) > MOST_STEPS)
      throw limitError(
        `This test needs more than ${formatCount(MOST_STEPS)} microwords or backgrounds.`,
        "Split it into shorter tests.",
      );
    return { routine, stages, patterns, changes, sequences };
  });
  return { words, routines: programs };
}
