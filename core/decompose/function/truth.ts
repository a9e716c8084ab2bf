/** Packed truth tables. Variable 0 is the lowest bit of a position, and a table has at least the five variables of a word. */
import { type Bdd, TRUE } from "../../engines/bdd/manager.ts";

export const WORD_VARIABLES = 5;
/** Where each of the variables of a word is 1. */
const PATTERNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000].map((pattern) => pattern | 0);

export function wordsOf(variables: number): number {
  return 2 ** Math.max(0, variables - WORD_VARIABLES);
}

export function variableTable(variable: number, words: number): Int32Array {
  return new Int32Array(words).map((_, word) =>
    variable < WORD_VARIABLES ? PATTERNS[variable] : -((word >> (variable - WORD_VARIABLES)) & 1),
  );
}

/** In place. */
export function swapVariables(table: Int32Array, one: number, other: number): void {
  const [low, high] = one < other ? [one, other] : [other, one];
  if (low === high) return;
  if (high < WORD_VARIABLES) {
    const [mask, shift] = [PATTERNS[low] & ~PATTERNS[high], (1 << high) - (1 << low)];
    for (let word = 0; word < table.length; word++) {
      const moved = ((table[word] >>> shift) ^ table[word]) & mask;
      table[word] ^= moved | (moved << shift);
    }
    return;
  }
  const step = 1 << (high - WORD_VARIABLES);
  const lowStep = low < WORD_VARIABLES ? 0 : 1 << (low - WORD_VARIABLES);
  const [mask, shift] = lowStep === 0 ? [~PATTERNS[low], 1 << low] : [-1, 0];
  for (let word = 0; word < table.length; word++) {
    if ((word & (step | lowStep)) !== lowStep) continue;
    const partner = word + step - lowStep;
    const moved = ((table[word] >>> shift) ^ table[partner]) & mask;
    table[partner] ^= moved;
    table[word] ^= moved << shift;
  }
}

/** Of diagrams over these levels, of which the last becomes variable `padding`. The table does not depend on lower ones. */
export function tableOf(bdd: Bdd, root: number, levels: number[], padding = 0): Int32Array {
  const table = new Int32Array(wordsOf(levels.length + padding));
  const variableAt = (depth: number): number => levels.length - 1 - depth + padding;
  const wordOf = (node: number, depth: number): number => {
    if (node <= TRUE) return -node;
    const [low, high] = [0, 1].map((value) => wordOf(bdd.branch(node, levels[depth], value), depth + 1));
    return (low & ~PATTERNS[variableAt(depth)]) | (high & PATTERNS[variableAt(depth)]);
  };
  const fill = (node: number, depth: number, first: number, words: number): void => {
    if (node <= TRUE || words === 1) return void table.fill(wordOf(node, depth), first, first + words);
    for (const value of [0, 1])
      fill(bdd.branch(node, levels[depth], value), depth + 1, first + (value * words) / 2, words / 2);
  };
  fill(root, 0, 0, table.length);
  return table;
}

/** Tables whose variables are moved about together, so that the columns of a set of them lie one after another. */
export class Shuffled {
  readonly tables: Int32Array[];
  /** By position, the variable that is there now. */
  readonly #order: number[];

  constructor(tables: Int32Array[], variables = Math.log2(tables[0].length) + WORD_VARIABLES) {
    this.tables = tables;
    this.#order = Array.from({ length: variables }, (_, variable) => variable);
  }

  /** Moves these variables to the top, the first highest. */
  raise(variables: number[]): void {
    const order = this.#order;
    variables.forEach((variable, index) => {
      const [from, to] = [order.indexOf(variable), order.length - 1 - index];
      for (const table of this.tables) swapVariables(table, from, to);
      [order[from], order[to]] = [order[to], order[from]];
    });
  }
}
