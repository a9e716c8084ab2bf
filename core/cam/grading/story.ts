/** Follows a passing run beside the good memory, to see how far the fault gets. */
import { type Behaviour, wordsOf } from "../engine/behaviour.ts";
import { isSampled, print } from "../engine/checks.ts";
import { isKnown, type Logic, THREE_VALUED } from "../engine/logic.ts";
import { Machine, type Response } from "../engine/machine.ts";
import type { MatchLines } from "../engine/match-lines.ts";
import type { Output } from "../model.ts";
import type { Operation, Trace } from "../test/trace.ts";
import { HIDDEN, NEVER_SENSITISED, NOT_OBSERVABLE, OVERWRITTEN } from "./outcome.ts";

export interface Story {
  reason: number;
  /** Indices of operations: where a word first went wrong (-1 at power-up), and where the reason is seen. */
  sensitisedAt?: number;
  lostAt?: number;
  /** The word that is wrong there. */
  word?: number;
}

/** The whole trace, or the steps that matter to the words of a scope. */
export interface Course {
  length: number;
  at(index: number): Operation;
  scope?: number[];
}

const OF_MATCH_LINES: Output[] = ["hit", "multi", "address", "allhit", "error", "lines", "onehot"];

function outputsOfGate({ gate, prefix }: Behaviour): Output[] {
  if (prefix) return ["onehot", "address"];
  if (!gate) return [];
  if (gate.gate === "hit") return ["hit"];
  return gate.gate === "v" || typeof gate.gate === "number" ? ["address"] : ["error"];
}

/** Set if the fault lies in a gate none of whose outputs is observed. */
export function storyWithoutRunning({ cam }: Trace, behaviour: Behaviour): Story | undefined {
  const outputs = outputsOfGate(behaviour);
  return outputs.length > 0 && !outputs.some((output) => cam.observe.includes(output))
    ? { reason: NOT_OBSERVABLE }
    : undefined;
}

class Teller {
  story: Story = { reason: NEVER_SENSITISED };
  readonly #trace: Trace;
  readonly #behaviour: Behaviour;
  readonly #scope: number[] | undefined;
  readonly #named: number[];
  /** Good and faulty in this run, and good in three values. */
  readonly #machines: [Machine, Machine, Machine];
  /** For each word that is wrong, whether the test made it so, and not power-up. */
  readonly #wrong = new Map<number, boolean>();
  /** Whether other words can hide a wrong match line. */
  readonly #canHide: boolean;
  /** Those that the fault can change other than through a match line or a word line. */
  readonly #outputs: Output[];

  constructor(trace: Trace, behaviour: Behaviour, run: Logic, scope: number[] | undefined) {
    [this.#trace, this.#behaviour, this.#scope, this.#named] = [
      trace,
      behaviour,
      scope,
      wordsOf([behaviour]),
    ];
    this.#machines = [
      new Machine(trace, [], run, scope),
      new Machine(trace, [behaviour], run, scope),
      new Machine(trace, [], THREE_VALUED, scope),
    ];
    this.#canHide = trace.cam.observe.some(
      (output) => OF_MATCH_LINES.includes(output) && trace.cam.words > (output === "error" ? 2 : 1),
    );
    this.#outputs = outputsOfGate(behaviour).concat(
      "read",
      (behaviour.keyLine ?? behaviour.mask) ? "keylines" : [],
    );
    this.#compareStates(this.#named, -1);
  }

  get isOver(): boolean {
    return this.story.reason === (this.#canHide ? HIDDEN : NOT_OBSERVABLE);
  }

  step(operation: Operation, index: number): void {
    if (operation.kind === "c" && this.#scope) {
      const [good, faulty, bounds] = this.#machines.map((machine) => machine.linesOfScope(operation));
      return this.#scope.forEach((word, place) =>
        this.#compareLines(word, good[place], faulty[place], bounds[place], index),
      );
    }
    const [good, faulty, bounds] = this.#machines.map((machine) => machine.apply(operation));
    const { cam } = this.#trace;
    // A fault behind the winner counts as sensitised only where there is a winner to check.
    const isTelling = (output: Output): boolean =>
      (output !== "address" && output !== "onehot") || bounds.lines?.address() !== undefined;
    const differs = (output: Output): boolean =>
      isSampled(output, operation.kind) &&
      isTelling(output) &&
      print(cam, output, good) !== print(cam, output, faulty);
    if (good.wordline !== faulty.wordline || this.#outputs.some(differs))
      this.#note(NOT_OBSERVABLE, index, operation.address >= 0 ? operation.address : undefined);
    else if (good.lines) this.#compareGateInput(good.lines, bounds.lines as MatchLines, index);
    if (good.lines) return this.#compareAllLines([good, faulty, bounds], index);
    this.#compareStates(this.#machines[0].selectedBy(operation), index);
    if (this.#behaviour.decoder) this.#compareStates(this.#machines[1].selectedBy(operation), index);
    this.#compareStates(this.#named, index);
  }

  /** A word that is still wrong at the end was never looked at. */
  finish(): Story {
    const [word] = this.#wrong.keys();
    if (word !== undefined && this.story.reason === NEVER_SENSITISED)
      this.story = { ...this.story, reason: NOT_OBSERVABLE, word };
    return this.story;
  }

  #note(reason: number, lostAt: number, word?: number): void {
    if (reason > this.story.reason)
      this.story = { reason, sensitisedAt: this.story.sensitisedAt ?? lostAt, lostAt, word };
  }

  #compareStates(words: Iterable<number>, index: number): void {
    const [good, faulty] = this.#machines;
    for (const word of words) {
      if (!faulty.agreesWith(good, word)) {
        if (!this.#wrong.has(word)) this.#wrong.set(word, index >= 0);
        this.story.sensitisedAt ??= index;
      } else {
        if (this.#wrong.get(word)) this.#note(OVERWRITTEN, index, word);
        this.#wrong.delete(word);
      }
    }
  }

  #compareLines(word: number, good: number, faulty: number, bound: number, index: number): void {
    if (good !== faulty) this.#note(this.#canHide && isKnown(bound) ? HIDDEN : NOT_OBSERVABLE, index, word);
  }

  #compareAllLines(responses: Response[], index: number): void {
    const all = responses.map(({ lines }) => lines as MatchLines);
    const { rules = [], mask } = this.#behaviour;
    if (mask || rules.some(({ word }) => word === undefined)) {
      const [good, faulty, bounds] = all.map((lines) => lines.lines());
      for (let word = 0; word < good.length; word++)
        this.#compareLines(word, good[word], faulty[word], bounds[word], index);
      return;
    }
    for (const word of [...this.#named, ...this.#wrong.keys()]) {
      this.#compareLines(word, all[0].lineOf(word), all[1].lineOf(word), all[2].lineOf(word), index);
      if (this.isOver) return;
    }
  }

  #compareGateInput(lines: MatchLines, bounds: MatchLines, index: number): void {
    const { word, level, gate } = this.#behaviour.gate ?? {};
    const isOnMatchLine = gate === "hit" || gate === "any" || gate === "all";
    if (isOnMatchLine && word !== undefined)
      this.#compareLines(word, lines.lineOf(word), level as number, bounds.lineOf(word), index);
  }
}

export function tell(
  trace: Trace,
  course: Course,
  behaviour: Behaviour,
  run: Logic,
  checkpoint: () => void,
): Story {
  const teller = new Teller(trace, behaviour, run, course.scope);
  for (let index = 0; index < course.length && !teller.isOver; index++) {
    if (index % 1024 === 1023) checkpoint();
    teller.step(course.at(index), index);
  }
  return teller.finish();
}

/** Of some passing runs, the one in which the fault gets furthest. */
export function mostTelling(
  trace: Trace,
  course: Course,
  behaviour: Behaviour,
  runs: Logic[],
  checkpoint: () => void,
): { run: Logic; story: Story } {
  let best = { run: runs[0], story: tell(trace, course, behaviour, runs[0], checkpoint) };
  for (const run of runs.slice(1)) {
    if (best.story.reason === HIDDEN) break;
    const story = tell(trace, course, behaviour, run, checkpoint);
    if (story.reason > best.story.reason) best = { run, story };
  }
  return best;
}
