/**
 * Negulescu's process spaces. A process is never tabled: it only says how to step and judge a state of a few words, so a
 * product is its factors' words side by side, and costs nothing until it is searched.
 */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { BLOCKED, IDLE, Race } from "../constraints/race.ts";

/** The kinds of state, as bits, so that they also make sets. */
export const [ERROR, REJECT, GOAL] = [1, 2, 4];

export type Move = (state: Int32Array) => void;
export type Judge = (state: Int32Array) => number;

/** Each method is given the place of the process's first word in the whole state. */
export interface Process {
  actions: string[];
  start: Int32Array;
  /** None for an action that it does not have. */
  movesOf(action: string, at: number): Move[];
  kindAt(at: number): Judge;
  /** A set of kinds that has all those that can be reached. */
  outlookAt(at: number): Judge;
  /** If it was read as a table, the number that it gave a state. */
  numberOf?(state: Int32Array): number;
  /** If it is a product. */
  factors?: Process[];
  /** How many operators lie above its deepest table or gate. */
  depth?: number;
}

const [MAX_WORDS, MAX_DEPTH] = [100_000, 500];

function depthAbove(parts: Process[]): number {
  const depth = 1 + parts.reduce((most, part) => Math.max(most, part.depth ?? 0), 0);
  if (depth > MAX_DEPTH) throw limitError(`A process is built of at most ${MAX_DEPTH} levels of others.`);
  return depth;
}

export function step(process: Process, state: Int32Array, action: string): Int32Array {
  const next = state.slice();
  for (const move of process.movesOf(action, 0)) move(next);
  return next;
}

/** The first state included. */
export function statesAlong(process: Process, word: string[]): Int32Array[] {
  const states = [process.start];
  for (const action of word) states.push(step(process, states[states.length - 1], action));
  return states;
}

/** Where the words of each factor begin, and the initial state of them all. */
function placed(factors: Process[]): { starts: number[]; start: Int32Array } {
  const starts: number[] = [];
  let words = 0;
  for (const factor of factors) {
    starts.push(words);
    words += factor.start.length;
  }
  if (Math.max(words, factors.length) > MAX_WORDS)
    throw limitError(`A product has at most ${formatCount(MAX_WORDS)} factors.`);
  const start = new Int32Array(words);
  factors.forEach((factor, index) => start.set(factor.start, starts[index]));
  return { starts, start };
}

export function quotient(process: Process, word: string[]): Process {
  if (process.factors) return product(process.factors.map((factor) => quotient(factor, word)));
  return { ...process, start: statesAlong(process, word)[word.length] };
}

function swapped(judge: Judge): Judge {
  return (state) => {
    const kinds = judge(state);
    return (kinds & GOAL) | (kinds & ERROR ? REJECT : 0) | (kinds & REJECT ? ERROR : 0);
  };
}

export function reflection(process: Process): Process {
  return {
    ...process,
    factors: undefined,
    depth: depthAbove([process]),
    kindAt: (at) => swapped(process.kindAt(at)),
    outlookAt: (at) => swapped(process.outlookAt(at)),
  };
}

/** An error if any factor is, else a reject if any is, else a goal. On sets of kinds: what some choice of them gives. */
function combined(judges: Judge[]): Judge {
  return (state) => {
    let [some, mayBeGoal] = [0, GOAL];
    for (const judge of judges) {
      const kinds = judge(state);
      if (kinds === ERROR) return ERROR;
      some |= kinds;
      mayBeGoal &= kinds;
    }
    return (some & (ERROR | REJECT)) | mayBeGoal;
  };
}

export function product(parts: Process[]): Process {
  const factors = parts.flatMap((part) => part.factors ?? [part]);
  const { starts, start } = placed(factors);
  return {
    actions: [...new Set(factors.flatMap(({ actions }) => actions))],
    start,
    factors,
    depth: depthAbove(factors),
    movesOf: (action, at) => factors.flatMap((factor, index) => factor.movesOf(action, at + starts[index])),
    kindAt: (at) => combined(factors.map((factor, index) => factor.kindAt(at + starts[index]))),
    outlookAt: (at) => combined(factors.map((factor, index) => factor.outlookAt(at + starts[index]))),
  };
}

/** The base process, and after it a word for the race. Every blocked event leads to one error trap. */
export function chainConstraint(base: Process, baseWord: string[], slow: string[], quick: string[]): Process {
  const [race, { length }] = [new Race(slow, quick), base.start];
  const baseState = statesAlong(base, baseWord)[baseWord.length];
  const trapped =
    (at: number, judge: Judge, more: number): Judge =>
    (state) =>
      state[at + length] === BLOCKED ? ERROR : judge(state) | more;
  return {
    actions: base.actions,
    start: Int32Array.from([...base.start, IDLE]),
    depth: depthAbove([base]),
    movesOf(action, at) {
      const moves = base.movesOf(action, at);
      const move: Move = (state) => {
        const position = state[at + length];
        if (position === BLOCKED) return;
        const isAtBase = position === IDLE && baseState.every((bits, word) => state[at + word] === bits);
        state[at + length] = race.next(position, action, isAtBase);
        if (state[at + length] === BLOCKED) state.fill(0, at, at + length);
        else for (const own of moves) own(state);
      };
      return base.actions.includes(action) ? [move] : [];
    },
    kindAt: (at) => trapped(at, base.kindAt(at), 0),
    outlookAt: (at) => trapped(at, base.outlookAt(at), ERROR),
  };
}
