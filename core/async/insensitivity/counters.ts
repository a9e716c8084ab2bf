/**
 * Searches all delay extensions at once. A chain of buffers is a queue of changes that alternate, and so just a count of
 * them; its reader sees the stale value while the count is odd. A change can always be left undelivered, so this is a
 * vector addition system, and Karp and Miller's search decides it. A change is delivered only just before a move that
 * needs it, since a higher count can do all that a lower one can.
 */
import { type Budget, OutOfRoom, tooManyStates } from "../../engines/budget.ts";
import { forEachSelection, groupBy } from "../../engines/combinatorics.ts";
import { valueOf } from "../../engines/explorer/fields.ts";
import { StateSet } from "../../engines/explorer/state-set.ts";
import type { Probe } from "../machine/compile.ts";
import { hasMove, type Machine, type Move } from "../machine/machine.ts";
import { checkRacing, type RaceModel } from "../machine/steps.ts";
import type { Connection } from "../network/model.ts";

/** A move, with the connections whose stale value it rests on. */
export interface StaleMove extends Move {
  stale: Connection[];
}

const BROKEN = -1;

/** Follows the steps of an extension from its own state 0, and gives -1 at one that is not allowed. `due` are the network's own moves. */
export type Monitor = (own: number, moves: Move[], due: Move[]) => number;

export const SAFETY: Monitor = (own, moves, due) =>
  moves.every((move) => hasMove(due, move)) ? own : BROKEN;

interface Option extends StaleMove {
  /** The counters that it lowers by one. */
  delivered: number[];
}

interface Node {
  /** Its network's state and its monitor's, by number. */
  finite: number;
  counters: Int32Array;
  parent?: Node;
  moves: StaleMove[];
  isCovered: boolean;
}

const OMEGA = 2 ** 30;
const BYTES_OF_A_NODE = 700;
const WORK_BETWEEN_TICKS = 4096;
const COMPARISONS_IN_A_STEP = 8;

function covers(larger: Int32Array, smaller: Int32Array): boolean {
  for (let counter = 0; counter < larger.length; counter++)
    if (larger[counter] < smaller[counter]) return false;
  return true;
}

/** What a variable may move to if it sees these connections stale. The network has no instantaneous gates. */
export function targetsSeeing(
  machine: Machine,
  state: Int32Array,
  nets: Uint8Array,
  variable: number,
  stale: Connection[],
): number[] {
  const field = machine.variables[variable];
  const [{ element }, value] = [field, valueOf(state, field)];
  const seen = Uint8Array.from(element.inputs, (net) => nets[net]);
  for (const { pin } of stale) seen[pin] ^= 1;
  if (element.kind === "module") {
    const inputs = seen.reduce((word, bit, pin) => word | (bit << pin), 0);
    return element.type.excitations[element.type.excitationOf(value, inputs)];
  }
  return machine.network.evaluatorOf(element.type)(seen, [...seen.keys()], value) === value
    ? []
    : [1 - value];
}

export class CounterSearch {
  readonly #machine: Machine;
  readonly #delayed: Connection[];
  readonly #race: RaceModel;
  readonly #monitor: Monitor;
  readonly #budget: Budget;
  readonly #nets: Probe;
  readonly #countersOf: Map<number, number[]>;
  #work = 0;
  #nextTick = 0;
  #queue: Node[] = [];
  #expanded = 0;

  /** Only the `delayed` connections may have buffers. */
  constructor(machine: Machine, delayed: Connection[], race: RaceModel, monitor: Monitor, budget: Budget) {
    this.#machine = machine;
    this.#delayed = delayed;
    this.#race = race;
    this.#monitor = monitor;
    this.#budget = budget;
    this.#nets = machine.probe([...machine.network.nets.keys()]);
    this.#countersOf = groupBy(delayed.keys(), (counter) => delayed[counter].element);
  }

  /** The fewest steps that break the monitor in some extension; undefined if none can. */
  breakingRun(): StaleMove[][] | undefined {
    // A path through ω is no run. The plain search finds one, and ends since there is one.
    return this.#search(true) && this.#search(false);
  }

  #spend(work = 1): void {
    this.#work += work;
    if (this.#work < this.#nextTick) return;
    this.#nextTick = this.#work + WORK_BETWEEN_TICKS;
    if (this.#work > this.#budget.steps) throw new OutOfRoom("The search takes too many steps.");
    this.#budget.tick(this.#expanded, this.#queue.length);
  }

  #search(accelerates: boolean): StaleMove[][] | undefined {
    const { words, initial } = this.#machine;
    const finites = new StateSet(words + 1, this.#budget);
    const most = Math.min(
      this.#budget.states,
      this.#budget.bytes / (BYTES_OF_A_NODE + 4 * this.#delayed.length),
    );
    const root: Node = {
      finite: finites.add(Int32Array.of(...initial, 0)),
      counters: new Int32Array(this.#delayed.length),
      moves: [],
      isCovered: false,
    };
    const queue = (this.#queue = [root]);
    /** For each finite part, the nodes that no other covers. */
    const maximal = [[root]];

    const offer = (node: Node): void => {
      const rivals = maximal[node.finite] ?? [];
      this.#spend(rivals.length / COMPARISONS_IN_A_STEP);
      if (rivals.some(({ counters }) => covers(counters, node.counters))) return;
      if (accelerates && rivals.length > 0) accelerate(node);
      for (const rival of rivals) rival.isCovered = covers(node.counters, rival.counters);
      maximal[node.finite] = [...rivals.filter(({ isCovered }) => !isCovered), node];
      if (queue.length >= most) throw tooManyStates(this.#budget, queue.length);
      queue.push(node);
    };
    for (this.#expanded = 0; this.#expanded < queue.length; this.#expanded++) {
      const node = queue[this.#expanded];
      if (accelerates && node.isCovered) continue;
      const breaking = this.#expand(node, finites, offer);
      if (!breaking) continue;
      const run = [breaking];
      for (let at = node; at.parent; at = at.parent) run.push(at.moves);
      return run.reverse();
    }
    return undefined;
  }

  /** Returns a step that breaks the monitor, if there is one. */
  #expand(node: Node, finites: StateSet, offer: (child: Node) => void): StaleMove[] | undefined {
    const { words } = this.#machine;
    const state = finites.read(node.finite);
    const nets = this.#nets(state).slice();
    const due = this.#machine.movesIn(state);
    const byVariable = groupBy(
      due.map(({ variable, target }): Option => ({ variable, target, stale: [], delivered: [] })),
      ({ variable }) => variable,
    );
    for (const [variable, own] of this.#countersOf) {
      const pending = own.filter((counter) => node.counters[counter] > 0);
      if (pending.length > 0)
        byVariable.set(variable, this.#optionsOf(variable, state, nets, node.counters, pending));
    }
    const options = [...byVariable]
      .sort(([one], [other]) => one - other)
      .flatMap(([, own]) => (own.length > 0 ? [own] : []));
    let breaking: StaleMove[] | undefined;
    const take = (moves: Option[]): void => {
      this.#spend();
      const next = this.#machine.stateAfter(state, moves);
      next[words] = this.#monitor(state[words], moves, due);
      if (next[words] === BROKEN) return void (breaking ??= moves);
      const counters = node.counters.slice();
      for (const { delivered } of moves) for (const counter of delivered) counters[counter]--;
      const after = this.#nets(next);
      this.#delayed.forEach(
        ({ net }, counter) =>
          (counters[counter] += Number(after[net] !== nets[net] && counters[counter] < OMEGA)),
      );
      offer({ finite: finites.add(next), counters, parent: node, moves, isCovered: false });
    };

    if (this.#race === "gsw") for (const option of options.flat()) take([option]);
    else {
      checkRacing(options.length);
      const chosen = options.map((): Option | undefined => undefined);
      forEachSelection(
        options.map(({ length }) => length),
        (position, choice) => (chosen[position] = options[position][choice]),
        () => take(chosen.filter((option) => option !== undefined)),
      );
    }
    return breaking;
  }

  /** For each target, the least sets of deliveries after which the variable can move to it. */
  #optionsOf(
    variable: number,
    state: Int32Array,
    nets: Uint8Array,
    counters: Int32Array,
    pending: number[],
  ): Option[] {
    const isDelivered = pending.map(() => false);
    const options: Option[] = [];
    const consider = (): void => {
      this.#spend();
      const isOdd = (counter: number, position: number): boolean =>
        (counters[counter] % 2 === 1) !== isDelivered[position];
      const stale = pending.filter(isOdd).map((counter) => this.#delayed[counter]);
      const delivered = pending.filter(
        (counter, position) => isDelivered[position] && counters[counter] < OMEGA,
      );
      for (const target of targetsSeeing(this.#machine, state, nets, variable, stale)) {
        const isNeedless = options.some(
          (other) =>
            other.target === target && other.delivered.every((counter) => delivered.includes(counter)),
        );
        if (!isNeedless) options.push({ variable, target, stale, delivered });
      }
    };
    consider();
    forEachSelection(
      pending.map(() => 1),
      (position, choice) => (isDelivered[position] = choice === 0),
      consider,
    );
    return options;
  }
}

/** The path from an ancestor that this node covers can be repeated, after one delivery on each count that grew oddly. */
function accelerate({ finite, counters, parent }: Node): void {
  for (let ancestor = parent; ancestor; ancestor = ancestor.parent) {
    if (ancestor.finite !== finite || !covers(counters, ancestor.counters)) continue;
    ancestor.counters.forEach(
      (earlier, counter) => counters[counter] >= earlier + 2 && (counters[counter] = OMEGA),
    );
  }
}
