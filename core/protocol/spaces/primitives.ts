/** The processes that are not made of others: tables, hypercubes and gates. */
import { bitAt, wordsFor } from "../../engines/bits.ts";
import { findComponents } from "../../engines/explorer/components.ts";
import { type Expression, variablesOf } from "../../netlist/expression.ts";
import { ERROR, GOAL, type Judge, type Process, REJECT } from "./process.ts";

/** Complete and deterministic. State 0 is the initial one. */
export interface Table {
  actions: string[];
  /** By state, then by action. */
  next: number[][];
  kinds: number[];
  numbers: number[];
}

export function tableProcess({ actions, next, kinds, numbers }: Table): Process {
  const outlooks = new Int32Array(next.length);
  findComponents(
    next.length,
    (state, visit) => next[state].forEach((target) => visit(target)),
    (members) => {
      let outlook = 0;
      for (const member of members)
        outlook |= next[member].reduce((all, target) => all | outlooks[target], kinds[member]);
      for (const member of members) outlooks[member] = outlook;
    },
  );
  return {
    actions,
    start: Int32Array.of(0),
    movesOf(action, at) {
      const place = actions.indexOf(action);
      return place < 0 ? [] : [(state) => void (state[at] = next[state[at]][place])];
    },
    kindAt: (at) => (state) => kinds[state[at]],
    outlookAt: (at) => (state) => outlooks[state[at]],
    numberOf: ([state]) => numbers[state],
  };
}

export function hypercube(listed: string[]): Process {
  const actions = [...new Set(listed)];
  return {
    actions,
    start: new Int32Array(wordsFor(actions.length)),
    movesOf(action, at) {
      const bit = actions.indexOf(action);
      return bit < 0 ? [] : [(state) => void (state[at + (bit >>> 5)] ^= 1 << bit)];
    },
    kindAt: () => () => GOAL,
    outlookAt: () => () => GOAL,
  };
}

function judgeOf(expression: Expression, bitOf: (name: string) => number): Judge {
  if (expression.kind === "constant") return () => Number(expression.value);
  if (expression.kind === "variable") {
    const bit = bitOf(expression.name);
    return (state) => bitAt(state, bit);
  }
  if (expression.kind === "not") {
    const operand = judgeOf(expression.operand, bitOf);
    return (state) => 1 - operand(state);
  }
  const [one, other] = expression.operands.map((operand) => judgeOf(operand, bitOf));
  if (expression.kind === "and") return (state) => one(state) && other(state);
  return expression.kind === "or"
    ? (state) => one(state) || other(state)
    : (state) => one(state) ^ other(state);
}

/** Its first word is the kind of the trap that it is in, if any; then come its signals. The formula's junctions are binary. */
export function gateProcess(instability: Expression, output: string, isInertial: boolean): Process {
  const actions = [...variablesOf(instability).add(output)];
  const words = 1 + wordsFor(actions.length);
  const isUnstableAt = (at: number): Judge =>
    judgeOf(instability, (name) => 32 * (at + 1) + actions.indexOf(name));
  return {
    actions,
    start: new Int32Array(words),
    movesOf(action, at) {
      const bit = actions.indexOf(action);
      if (bit < 0) return [];
      const isUnstable = isUnstableAt(at);
      const trap = (state: Int32Array, kind: number): void => void (state.fill(0, at, at + words)[at] = kind);
      return [
        (state) => {
          if (state[at] !== 0) return;
          const wasUnstable = isUnstable(state);
          if (action === output && !wasUnstable) return trap(state, ERROR);
          state[at + 1 + (bit >>> 5)] ^= 1 << bit;
          if (action !== output && !isInertial && wasUnstable && !isUnstable(state)) trap(state, REJECT);
        },
      ];
    },
    kindAt(at) {
      const isUnstable = isUnstableAt(at);
      return (state) => state[at] || (isUnstable(state) ? ERROR : GOAL);
    },
    outlookAt: (at) => (state) => state[at] || GOAL | ERROR | (isInertial ? 0 : REJECT),
  };
}
