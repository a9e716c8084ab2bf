/** Bounded inertial delays. A variable's clock starts when it becomes excited, and again when it moves. */
import { inputError } from "../../analysis/errors.ts";
import { assignmentsOf, lookUp } from "../../analysis/lists.ts";
import { type Budget, tooManyStates } from "../../engines/budget.ts";
import { valueOf } from "../../engines/explorer/fields.ts";
import { StateSet } from "../../engines/explorer/state-set.ts";
import { Zone } from "../../engines/zone.ts";
import type { Machine } from "../machine/machine.ts";

export interface Bounds {
  lower: number;
  upper: number;
}

const UNBOUNDED: Bounds = { lower: 0, upper: Infinity };
const BYTES_BESIDE_A_ZONE = 300;

/** For each variable. `known` also has the names that another delay model would make variables. */
export function readBounds({ variables }: Machine, text: string, known: string[]): Bounds[] {
  const names = new Map([...known, ...variables.map(({ name }) => name)].map((name) => [name, name]));
  const given = new Map(
    assignmentsOf("--bounds", text, "name=LOW:HIGH").map(({ name, value }) => {
      const [, lower, upper = lower] = /^(\d{1,12})(?::(\d{1,12}|inf))?$/i.exec(value) ?? [];
      const bounds = { lower: Number(lower), upper: /inf/i.test(upper) ? Infinity : Number(upper) };
      if (!(bounds.lower <= bounds.upper))
        throw inputError(
          `--bounds: "${value}" is not an interval.`,
          "Expected whole numbers LOW:HIGH in that order; HIGH may be inf.",
        );
      return [
        name === "gate" || name === "wire" ? name : lookUp("--bounds", "variable", name, names),
        bounds,
      ];
    }),
  );
  return variables.map(({ name, element }) => {
    const kind = element.kind === "gate" && element.delays !== undefined ? "wire" : "gate";
    return given.get(name) ?? given.get(kind) ?? UNBOUNDED;
  });
}

export const NO_ZONE = -1;

interface TimedZone {
  zone: Zone;
  /** The variable of each clock. */
  clocks: number[];
  cost: number;
}

/** Numbers the zones of a timed search. A zone has a clock for each excited variable that has bounds. */
export class Timing {
  readonly #machine: Machine;
  readonly #bounds: Bounds[];
  readonly #budget: Budget;
  /** Zone 0 is that of a stable state. A zone is dropped once another includes it. */
  readonly #zones: (TimedZone | undefined)[] = [{ zone: new Zone(1), clocks: [], cost: 0 }];
  readonly #untimed: StateSet;
  /** For each untimed state, the zones that it still has. */
  readonly #zonesOf = [[0]];
  #bytes = 0;

  /** `initial` is the first state without its zone. */
  constructor(machine: Machine, bounds: Bounds[], initial: Int32Array, budget: Budget) {
    this.#machine = machine;
    this.#bounds = bounds;
    this.#budget = budget;
    this.#untimed = new StateSet(initial.length, budget);
    this.#untimed.add(initial);
  }

  /** Returns what takes a step from a state in a zone, or nothing if a larger zone has taken its place. */
  from(
    number: number,
    state: Int32Array,
  ): ((next: Int32Array) => { zone: Zone; clocks: number[] } | undefined) | undefined {
    const known = this.#zones[number];
    if (!known) return undefined;
    const [machine, bounds] = [this.#machine, this.#bounds];
    return (next) => {
      const moved = known.clocks.filter(
        (variable) =>
          valueOf(state, machine.variables[variable]) !== valueOf(next, machine.variables[variable]),
      );
      const guarded = known.zone.rearranged(known.clocks.map((_, index) => index + 1));
      if (
        !moved.every((variable) =>
          guarded.atLeast(known.clocks.indexOf(variable) + 1, bounds[variable].lower),
        )
      )
        return undefined;
      const clocks = [...machine.excitedIn(next)].filter(
        (variable) => bounds[variable].lower > 0 || bounds[variable].upper < Infinity,
      );
      const zone = guarded.rearranged(
        clocks.map((variable) => (moved.includes(variable) ? 0 : known.clocks.indexOf(variable) + 1)),
      );
      zone.elapse(clocks.map((variable) => bounds[variable]));
      return { zone, clocks };
    };
  }

  /** The number for a zone of a state; `NO_ZONE` if one that was reached at no higher cost includes it. */
  admit(state: Int32Array, { zone, clocks }: { zone: Zone; clocks: number[] }, cost: number): number {
    const index = this.#untimed.add(state);
    const rivals = this.#zonesOf[index] ?? [];
    const zones = this.#zones as TimedZone[];
    if (rivals.some((rival) => zones[rival].cost <= cost && zones[rival].zone.includes(zone))) return NO_ZONE;
    for (const rival of rivals)
      if (cost <= zones[rival].cost && zone.includes(zones[rival].zone)) this.#zones[rival] = undefined;
    this.#bytes += 8 * zone.size ** 2 + BYTES_BESIDE_A_ZONE;
    if (this.#bytes > this.#budget.bytes) throw tooManyStates(this.#budget, this.#zones.length);
    const number = this.#zones.push({ zone, clocks, cost }) - 1;
    this.#zonesOf[index] = [...rivals.filter((rival) => this.#zones[rival]), number];
    return number;
  }
}

/** The earliest time of each step of a run that keeps to the bounds. */
export function timesOf(machine: Machine, bounds: Bounds[], run: Int32Array[]): number[] {
  /** Each says that `later` comes at least `gap` after `earlier`. */
  const constraints: [earlier: number, later: number, gap: number][] = [];
  let started = new Map<number, number>();
  run.forEach((state, step) => {
    const moved = new Set(
      step === 0 ? [] : machine.movesBetween(run[step - 1], state).map(({ variable }) => variable),
    );
    if (step > 0) constraints.push([step - 1, step, 0]);
    for (const [variable, start] of started) {
      constraints.push([step, start, -bounds[variable].upper]);
      if (moved.has(variable)) constraints.push([start, step, bounds[variable].lower]);
    }
    const running = started;
    started = new Map(
      Array.from(machine.excitedIn(state), (variable) => [
        variable,
        moved.has(variable) ? step : (running.get(variable) ?? step),
      ]),
    );
  });
  const times = run.map(() => 0);
  for (let round = 0; round <= run.length; round++) {
    const broken = constraints.filter(([earlier, later, gap]) => times[later] < times[earlier] + gap);
    if (broken.length === 0) return times.slice(1);
    for (const [earlier, later, gap] of constraints)
      times[later] = Math.max(times[later], times[earlier] + gap);
  }
  throw new Error("The run found cannot be timed within the bounds.");
}
