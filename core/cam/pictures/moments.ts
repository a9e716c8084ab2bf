/**
 * The key steps of a replay: where the memory parts from a fault-free twin with the same power-up, and which outputs,
 * observed or not, show it.
 */
import { range } from "../../engines/combinatorics.ts";
import { type Behaviour, wordsOf } from "../engine/behaviour.ts";
import { isSampled, passes, print } from "../engine/checks.ts";
import { type Logic, TRUE } from "../engine/logic.ts";
import { Machine, printCell, type Response } from "../engine/machine.ts";
import { followGood } from "../engine/run.ts";
import { type Output, OUTPUTS } from "../model.ts";
import type { Operation, Trace } from "../test/trace.ts";

/** One run of a test on a memory with faults. */
export interface Scenario {
  trace: Trace;
  faults: { id: string; behaviour: Behaviour }[];
  run: Logic;
}

export interface Moment {
  /**
   * A word's contents go wrong, or right again. A match line is wrong. An output fails its check, would fail one if it
   * were observed, or is wrong where there is no check.
   */
  kind: "corrupted" | "restored" | "line" | "failed" | "unobserved" | "unchecked";
  /** Of the operation; -1 for power-up. */
  index: number;
  word?: number;
  bit?: number;
  output?: Output;
}

/** Of each kind, and each output. */
const MOST_MOMENTS = 4;
/** Beside the fault's own words, a few of those that an operation selects or matches are compared. */
const WORDS_WATCHED = 4;

class Watcher {
  readonly moments: Moment[] = [];
  readonly #scenario: Scenario;
  readonly #faulty: Machine;
  readonly #twin: Machine;
  readonly #ownWords: number[];
  readonly #corrupt = new Set<number>();
  readonly #counts = new Map<string, number>();

  constructor(scenario: Scenario) {
    const { trace, faults, run } = (this.#scenario = scenario);
    const behaviours = faults.map(({ behaviour }) => behaviour);
    [this.#faulty, this.#twin] = [new Machine(trace, behaviours, run), new Machine(trace, [], run)];
    this.#ownWords = wordsOf(behaviours);
    this.#compareWords(this.#ownWords, -1);
  }

  /** Returns whether there is more to find: a run that has failed often has shown enough. */
  step(operation: Operation, good: Response, index: number): boolean {
    const [response, twin] = [this.#faulty.apply(operation), this.#twin.apply(operation)];
    if (operation.kind !== "c") {
      const selected = [this.#faulty, this.#twin].flatMap((machine) =>
        machine.selectedBy(operation).slice(0, WORDS_WATCHED),
      );
      this.#compareWords([...this.#ownWords, ...selected], index);
    }
    const word = this.#wrongLine(response, twin);
    if (word !== undefined) this.#note({ kind: "line", index, word });
    const { trace, faults, run } = this.#scenario;
    const isQuiet = word === undefined && !faults.some(({ behaviour }) => behaviour.prefix);
    for (const output of OUTPUTS) {
      const isObserved = trace.cam.observe.includes(output);
      const kind = isObserved ? "failed" : "unobserved";
      // These two take time for each word, and follow from the match lines.
      const isCostly = output === "lines" || output === "onehot";
      if (
        !isSampled(output, operation.kind) ||
        (isCostly && isQuiet && !isObserved) ||
        this.#isFull({ kind, output })
      )
        continue;
      if (passes(trace.cam, run, output, response, good) !== TRUE) this.#note({ kind, index, output });
      else if (isObserved && print(trace.cam, output, response) !== print(trace.cam, output, twin))
        this.#note({ kind: "unchecked", index, output });
    }
    return !trace.cam.observe.some((output) => this.#isFull({ kind: "failed", output }));
  }

  #isFull({ kind, output }: Pick<Moment, "kind" | "output">): boolean {
    return this.#counts.get(`${kind} ${output}`) === MOST_MOMENTS;
  }

  #note(moment: Moment): void {
    if (this.#isFull(moment)) return;
    const key = `${moment.kind} ${moment.output}`;
    this.#counts.set(key, (this.#counts.get(key) ?? 0) + 1);
    this.moments.push(moment);
  }

  #compareWords(words: number[], index: number): void {
    for (const word of new Set(words)) {
      if (this.#faulty.agreesWith(this.#twin, word)) {
        if (this.#corrupt.delete(word)) this.#note({ kind: "restored", index, word });
      } else if (!this.#corrupt.has(word)) {
        this.#corrupt.add(word);
        const bit = range(this.#scenario.trace.cam.bits).find(
          (column) =>
            printCell(this.#faulty.cellAt(word, column)) !== printCell(this.#twin.cellAt(word, column)),
        );
        this.#note({ kind: "corrupted", index, word, bit });
      }
    }
  }

  #wrongLine({ lines }: Response, { lines: expected }: Response): number | undefined {
    if (!lines || !expected) return undefined;
    const matching = [lines, expected].flatMap(({ matches }) =>
      matches.slice(0, WORDS_WATCHED).flatMap(({ words }) => words.leading(WORDS_WATCHED)),
    );
    return [...this.#ownWords, ...matching].find((word) => lines.lineOf(word) !== expected.lineOf(word));
  }
}

/** The first few moments of each kind, in order. */
export function momentsOf(scenario: Scenario, checkpoint: () => void): Moment[] {
  if (scenario.faults.length === 0) return [];
  const watcher = new Watcher(scenario);
  followGood(scenario.trace, checkpoint, (operation, good, index) => watcher.step(operation, good, index));
  return watcher.moments;
}
