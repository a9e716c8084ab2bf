/** Searches given positions for power-up contents and directions under which no read fails. */
import type { Direction } from "../march/model.ts";
import type { Program } from "../march/program.ts";
import { DETECTED, type Machine } from "./machine.ts";
import { type Detail, type Position, Projector } from "./projection.ts";
import { type Budget, directionsOf, type Settings } from "./settings.ts";
import { withBackground } from "./symbols.ts";

export interface Survivor {
  /** The power-up contents of each plane. */
  contents: number[];
  /** One for each ⇕ element. */
  orders: Direction[];
}

/** How one run of a multirun test differs from the plain one. */
export interface Variant {
  /** The roles for which 0 and 1 are exchanged. */
  background: number;
  /** The order in which ⇑ meets the fault's words. */
  shuffle: number[] | undefined;
}

interface Attempt {
  /** For each plane, its undetected states and the power-up contents that lead to each. */
  planes: Map<number, number>[];
  choice: Choice | undefined;
}

/** The direction taken at the latest ⇕ element, with a pointer back to the one before. */
interface Choice {
  direction: Direction;
  earlier: Choice | undefined;
}

function ordersOf(latest: Choice | undefined): Direction[] {
  const orders: Direction[] = [];
  for (let choice = latest; choice; choice = choice.earlier) orders.push(choice.direction);
  return orders.reverse();
}

function run(machine: Machine, start: number, symbols: number[]): number {
  return symbols.reduce((state, symbol) => (state === DETECTED ? state : machine.next(state, symbol)), start);
}

function advance(states: Map<number, number>, next: (state: number) => number): Map<number, number> {
  const reached = new Map<number, number>();
  for (const [state, contents] of states) {
    const after = next(state);
    if (after !== DETECTED && !reached.has(after)) reached.set(after, contents);
  }
  return reached;
}

/**
 * A decoder fault acts on every bit of a word: each bit is a *plane*, with a copy of the machine and contents of
 * its own, but all planes share the directions. Other faults have one plane. If nothing survives, returns the
 * element by whose end a read has always failed.
 */
export function findSurvivor(
  machine: Machine,
  program: Program,
  planes: Position[],
  settings: Settings & Variant & { detail: Detail; budget: Budget },
): Survivor | number {
  const projectors = planes.map(
    (position) => new Projector(program, position, settings.detail, settings.shuffle),
  );
  const contents = new Map(machine.powerUpContents(settings.init).map((value) => [value, value]));
  let attempts: Attempt[] = [
    { planes: planes.map(() => advance(contents, (value) => machine.powerUp(value))), choice: undefined },
  ];
  for (const [index, element] of program.elements.entries()) {
    const next = new Map<string, Attempt>();
    for (const direction of directionsOf(element.order, settings.any)) {
      const runs = projectors.map((projector) =>
        projector
          .project(element, direction)
          .map(({ symbol }) => withBackground(symbol, settings.background)),
      );
      for (const attempt of attempts) {
        const alive = attempt.planes.map((states, plane) =>
          advance(states, (state) => run(machine, state, runs[plane])),
        );
        const key = alive.map((states) => [...states.keys()].sort().join()).join(" ");
        if (next.has(key) || alive.some((states) => states.size === 0)) continue;
        if (next.size > 1) settings.budget.spend();
        next.set(key, {
          planes: alive,
          choice: element.order === "any" ? { direction, earlier: attempt.choice } : attempt.choice,
        });
      }
    }
    if (next.size === 0) return index;
    attempts = [...next.values()];
  }
  const [{ planes: alive, choice }] = attempts;
  return { contents: alive.map((states) => Math.min(...states.values())), orders: ordersOf(choice) };
}
