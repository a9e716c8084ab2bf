/** The signals that are enabled in a state: those with a transition that can fire after zero or more dummies. */
import { wordsFor } from "../../engines/bits.ts";
import type { Budget } from "../../engines/budget.ts";
import { StateGraph } from "../../engines/explorer/graph.ts";
import { remembered } from "../../engines/memo.ts";
import type { TokenGame } from "../../netlist/token-game.ts";

export class Enabling {
  /** Of a set of signals. */
  readonly words: number;
  readonly #game: TokenGame;
  readonly #signalOf: Int32Array;
  readonly #isDummy: boolean[];
  /** The states that enable a dummy, with what lies behind those. */
  readonly #silent: StateGraph;
  readonly #closures = new Map<number, Int32Array>();

  constructor(game: TokenGame, budget: Budget) {
    const { signals, transitions } = game.stg;
    this.words = wordsFor(signals.length);
    this.#game = game;
    this.#signalOf = Int32Array.from(transitions, ({ signal }) => signal);
    this.#isDummy = transitions.map(({ signal }) => signals[signal].kind === "dummy");
    const expand = (state: Int32Array, emit: (next: Int32Array) => void): void => {
      for (const transition of game.enabledIn(state))
        if (this.#isDummy[transition]) emit(game.fire(state, transition));
    };
    this.#silent = new StateGraph({ words: game.words, expand }, [], { ...budget, states: Infinity });
  }

  /** It overwrites the game's list of enabled transitions. */
  signalsIn(state: Int32Array, into: Int32Array = new Int32Array(this.words)): Int32Array {
    for (let word = 0; word < this.words; word++) into[word] = 0;
    if (!this.#addDirect(state, into)) return into;
    const root = this.#silent.states.add(state);
    into.set(remembered(this.#closures, root, () => this.#closureOf(root)));
    return into;
  }

  /** Returns whether a dummy is enabled. */
  #addDirect(state: Int32Array, into: Int32Array): boolean {
    const count = this.#game.enable(state);
    let hasDummy = false;
    for (let index = 0; index < count; index++) {
      const transition = this.#game.enabled[index];
      const signal = this.#signalOf[transition];
      if (this.#isDummy[transition]) hasDummy = true;
      else into[signal >>> 5] |= 1 << signal;
    }
    return hasDummy;
  }

  #closureOf(root: number): Int32Array {
    const signals = new Int32Array(this.words);
    const members = new Set([root]);
    for (const member of members) {
      const known = this.#closures.get(member);
      if (known) known.forEach((bits, word) => (signals[word] |= bits));
      else if (this.#addDirect(this.#silent.states.read(member), signals))
        this.#silent.successors(member, (successor) => members.add(successor));
    }
    return signals;
  }
}
