/** Whether a network realises a behaviour: a search of the pairs of their states, in order of the signal changes so far. */
import type { Budget } from "../../engines/budget.ts";
import { type Field, setValue, valueOf } from "../../engines/explorer/fields.ts";
import { type Emit, StateGraph, type Visitor } from "../../engines/explorer/graph.ts";
import type { Probe } from "../machine/compile.ts";
import type { Machine } from "../machine/machine.ts";
import { classesOf, graphFrom, type RaceModel, Steps } from "../machine/steps.ts";
import { type Behaviour, edgeFrom, outputsEnabledIn, valueIn } from "./behaviour.ts";
import { type Bounds, NO_ZONE, Timing } from "./bounds.ts";
import { follow, type Followed } from "./following.ts";
import { cannotRestWhileDue } from "./resting.ts";

export const MODES = ["io", "fundamental"] as const;
export type Mode = (typeof MODES)[number];

export interface RealisationTask {
  machine: Machine;
  behaviour: Behaviour;
  /** The net of each signal. */
  nets: number[];
  mode: Mode;
  race: RaceModel;
  bounds?: Bounds[];
  stopsAtIllegal: boolean;
}

interface IllegalStep {
  cost: number;
  from: number;
  next: Int32Array;
  order: number[];
}

/** A pair is the network's words, the behaviour's state, and under bounds a zone. */
export class Realisation {
  readonly graph: StateGraph;
  illegal: IllegalStep | undefined;
  /** A pair in which the network is at rest although an output is due. */
  deadlock: number | undefined;
  readonly #task: RealisationTask;
  readonly #budget: Budget;
  readonly #steps: Steps;
  readonly #signals: Probe;
  readonly #inputs: (Field | undefined)[];
  readonly #timing: Timing | undefined;
  readonly #followed = new Map<string, Followed>();
  /** For each state of the behaviour, the signals whose edges have been taken. */
  readonly #taken: Set<number>[];
  #takenCount = 0;

  constructor(task: RealisationTask, budget: Budget) {
    const { machine, behaviour, nets, bounds } = task;
    this.#task = task;
    this.#budget = budget;
    this.#steps = new Steps(machine, task.race);
    this.#signals = machine.probe(nets);
    this.#inputs = nets.map((net) => machine.inputs[machine.network.inputs.indexOf(net)]);
    this.#taken = behaviour.states.map(() => new Set());
    const untimed = Int32Array.of(...machine.initial, 0);
    this.#timing = bounds && new Timing(machine, bounds, untimed, budget);
    const initial = bounds ? Int32Array.of(...untimed, 0) : untimed;
    this.graph = new StateGraph(
      { words: initial.length, expand: (state, emit) => this.#expand(state, emit, 0, 0) },
      [initial],
      budget,
    );
  }

  run(): this {
    const { machine, behaviour, nets, bounds, stopsAtIllegal } = this.#task;
    const edges = behaviour.states.reduce((sum, state) => sum + state.edges.size, 0);
    let isNeverStuck: boolean | undefined;
    // Under bounds the pairs are not counted, and those beyond a failure are by far the most.
    const isAllKnown = (): boolean =>
      bounds !== undefined &&
      this.#takenCount === edges &&
      (this.deadlock !== undefined ||
        (isNeverStuck ??= cannotRestWhileDue(machine, behaviour, nets, this.#budget)));
    const visit: Visitor = (state, emit, index, cost) => {
      // An illegal step changes at least one signal.
      if (this.illegal && this.illegal.cost <= cost + 1 && (stopsAtIllegal || isAllKnown())) return true;
      this.#expand(state, emit, index, cost);
      return false;
    };
    this.graph.exploreByCost(visit);
    return this;
  }

  /** The edges of the behaviour that no legal step takes. */
  untaken(): [state: number, signal: number][] {
    return this.#task.behaviour.states.flatMap(({ edges }, state) =>
      [...edges.keys()]
        .filter((signal) => !this.#taken[state].has(signal))
        .map((signal): [number, number] => [state, signal]),
    );
  }

  /** The first pair from which, with the inputs held, the network need not settle in one state. One graph serves for all. */
  indeterminate(): number | undefined {
    const { machine, race } = this.#task;
    const pairs = this.graph;
    function* states(): Generator<Int32Array> {
      for (let pair = 0; pair < pairs.size; pair++) yield pairs.states.read(pair);
    }
    const held = graphFrom(machine, race, states(), this.#budget);
    held.explore();
    const classes = classesOf(machine, held);
    const { componentOf } = classes;
    const [unknown, many] = [-1, -2];
    const ends = new Int32Array(classes.count).fill(unknown);
    for (const index of classes.terminal)
      ends[componentOf[index]] = classes.kindOf(index) === "stable" ? index : many;
    for (const index of componentOf
      .map((_, state) => state)
      .sort((one, other) => componentOf[one] - componentOf[other])) {
      const own = componentOf[index];
      held.successors(index, (successor) => {
        const end = ends[componentOf[successor]];
        if (componentOf[successor] !== own)
          ends[own] = ends[own] === unknown || ends[own] === end ? end : many;
      });
    }
    for (let pair = 0; pair < pairs.size; pair++)
      if (ends[componentOf[held.states.find(pairs.states.read(pair))]] === many) return pair;
    return undefined;
  }

  /** The behaviour's events along a run of pairs, and then those of an illegal step. */
  traceOf(run: Int32Array[], last: number[] = []): string[] {
    const { behaviour, machine } = this.#task;
    const states = run.map((pair) => pair[machine.words]);
    const legal = states.slice(1).flatMap((end, step) => {
      const changes = this.#inputFirst(
        [...behaviour.signals.keys()].filter(
          (signal) => valueIn(behaviour, end, signal) !== valueIn(behaviour, states[step], signal),
        ),
      );
      return changes.map((signal) => edgeFrom(behaviour, states[step], signal));
    });
    return [...legal, ...last.map((signal) => edgeFrom(behaviour, states[states.length - 1], signal))];
  }

  #inputFirst(changes: number[]): number[] {
    const { signals } = this.#task.behaviour;
    return changes.length < 2
      ? changes
      : changes.sort((one, other) => Number(signals[other].isInput) - Number(signals[one].isInput));
  }

  #follow(at: number, changes: number[], caused: number[]): Followed {
    const key = `${at} ${changes.join()} ${caused.join()}`;
    if (!this.#followed.has(key)) this.#followed.set(key, follow(this.#task.behaviour, at, changes, caused));
    return this.#followed.get(key) as Followed;
  }

  #expand(pair: Int32Array, emit: Emit, index: number, cost: number): void {
    const { machine, behaviour, mode, race } = this.#task;
    const { words } = machine;
    const at = pair[words];
    const timed = this.#timing?.from(pair[words + 1], pair);
    if (this.#timing && !timed) return;
    const before = this.#signals(pair).slice();
    const [successor, flipped] = [pair.slice(), new Int32Array(words)];

    /** `unflipped` has the signals as they would be without the step's change of an input. */
    const attempt = (next: Int32Array, unflipped?: Uint8Array): void => {
      const zone = timed?.(next);
      if (timed && !zone) return;
      const after = this.#signals(next);
      const changes: number[] = [];
      for (let signal = 0; signal < after.length; signal++)
        if (after[signal] !== before[signal]) changes.push(signal);
      successor.set(next);
      successor[words] = at;
      if (changes.length > 0) {
        const caused = this.#inputFirst(changes).filter(
          (signal, place) => place > 0 && unflipped?.[signal] === before[signal],
        );
        const { end, order, edges } = this.#follow(at, changes, caused);
        if (end === undefined) {
          if (cost + changes.length < (this.illegal?.cost ?? Infinity))
            this.illegal = { cost: cost + changes.length, from: index, next: next.slice(), order };
          return;
        }
        for (const [state, signal] of edges) {
          this.#takenCount += Number(!this.#taken[state].has(signal));
          this.#taken[state].add(signal);
        }
        successor[words] = end;
      }
      if (zone) successor[words + 1] = this.#timing?.admit(successor, zone, cost + changes.length) as number;
      if (successor[words + 1] !== NO_ZONE) emit(successor, changes.length);
    };
    const enabled = [...behaviour.states[at].edges.keys()].flatMap((signal) => this.#inputs[signal] ?? []);
    const flipEach = (state: Int32Array): void => {
      const unflipped = this.#signals(state).slice();
      for (const field of enabled) {
        flipped.set(state.subarray(0, words));
        setValue(flipped, field, 1 - valueOf(state, field));
        attempt(flipped, unflipped);
      }
    };

    const { excitations } = this.#steps;
    machine.excite(pair, excitations);
    if (excitations.count === 0 && outputsEnabledIn(behaviour, at).length > 0) this.deadlock ??= index;
    if (mode === "io" || excitations.count === 0) flipEach(pair);
    this.#steps.follow(pair, (next) => {
      attempt(next);
      if (mode === "io" && race === "gmw" && enabled.length > 0) flipEach(next);
    });
  }
}
