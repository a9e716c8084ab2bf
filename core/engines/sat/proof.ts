import type { ProofLog } from "./solver.ts";

function lineOf(literals: ArrayLike<number>): string {
  return [...Array.from(literals, (literal) => ((literal >> 1) + 1) * (literal & 1 ? -1 : 1)), "0\n"].join(
    " ",
  );
}

/** A formula in DIMACS and its refutation in DRAT, for an independent checker. */
export class ProofText implements ProofLog {
  readonly #given: string[] = [];
  readonly #derived: string[] = [];

  given(literals: ArrayLike<number>): void {
    this.#given.push(lineOf(literals));
  }

  derived(literals: ArrayLike<number>): void {
    this.#derived.push(lineOf(literals));
  }

  dimacs(variableCount: number, comments: string[]): string {
    const head = comments.map((comment) => `c ${comment.replace(/\s/g, " ")}\n`);
    return [...head, `p cnf ${variableCount} ${this.#given.length}\n`, ...this.#given].join("");
  }

  drat(): string {
    return this.#derived.join("");
  }
}
