/**
 * The projections of a test onto all positions of a region, as a prefix tree with one level for each element.
 * Positions stay together until an element tells them apart, and a branch is built only when some fault
 * survives that far. Every fault in the region walks the same tree.
 */
import { groupBy, product } from "../../engines/combinatorics.ts";
import { bitOf, phaseOfAddress, type Program, type ProgramElement } from "../march/program.ts";
import { DETECTED, type Machine } from "./machine.ts";
import type { PositionSet } from "./positions.ts";
import { type Detail, type Position, project } from "./projection.ts";
import { type Budget, directionsOf, type Settings } from "./settings.ts";

interface Branch {
  /** The symbols of the element that leads here, for each direction that it may take. */
  runs: Int32Array[];
  positions: PositionSet[];
  children: Branch[] | undefined;
}

/** What `detectingElement` returns for a fault that some position, power-up and choice of directions hides. */
export const ESCAPES = -1;

export function firstPosition({ geometry, addresses, bits }: PositionSet): Position {
  return { geometry, addresses, bits: bits.map((choices) => choices[0]) };
}

/** Where each state can be after an element with no failing read. States that meet merge. */
function survivors(machine: Machine, states: readonly number[], runs: Int32Array[]): number[] {
  const next: number[] = [];
  for (let run = 0; run < runs.length; run++) {
    for (let index = 0; index < states.length; index++) {
      const state = machine.run(states[index], runs[run]);
      if (state !== DETECTED && !next.includes(state)) next.push(state);
    }
  }
  return next;
}

export class ProjectionTree {
  /** After a walk that returned ESCAPES, a position at which the fault does. */
  escape: PositionSet | undefined = undefined;
  private readonly root: Branch;
  private readonly program: Program;
  private readonly detail: Detail;
  private readonly settings: Settings;
  private readonly budget: Budget;
  private readonly shuffle: number[] | undefined;

  constructor(
    program: Program,
    positions: PositionSet[],
    detail: Detail,
    settings: Settings,
    budget: Budget,
    shuffle?: number[],
  ) {
    this.root = { runs: [], positions, children: undefined };
    this.program = program;
    this.detail = detail;
    this.settings = settings;
    this.budget = budget;
    this.shuffle = shuffle;
  }

  /** The element by whose end a read has failed in every case, or ESCAPES. */
  detectingElement(machine: Machine): number {
    const states = machine.powerUpContents(this.settings.init).map((contents) => machine.powerUp(contents));
    return this.walk(machine, this.root, 0, states);
  }

  private walk(
    machine: Machine,
    start: Branch,
    firstElement: number,
    startStates: readonly number[],
  ): number {
    let branch = start;
    let states = startStates;
    let latest = 0;
    for (let element = firstElement; element < this.program.elements.length; element++) {
      const children = (branch.children ??= this.split(branch, this.program.elements[element]));
      // Recursing only into the other children keeps the stack as shallow as the tree is branched.
      for (let index = 0; index < children.length - 1; index++) {
        const next = survivors(machine, states, children[index].runs);
        const detected = next.length === 0 ? element : this.walk(machine, children[index], element + 1, next);
        if (detected === ESCAPES) return ESCAPES;
        latest = Math.max(latest, detected);
      }
      branch = children[children.length - 1];
      states = survivors(machine, states, branch.runs);
      if (states.length === 0) return Math.max(latest, element);
    }
    this.escape = branch.positions[0];
    return ESCAPES;
  }

  private split(branch: Branch, element: ProgramElement): Branch[] {
    const children = new Map<string, Branch>();
    const directions = directionsOf(element.order, this.settings.any);
    for (const positions of branch.positions.flatMap((set) => this.splitBits(set, element))) {
      const position = firstPosition(positions);
      const runs = directions.map((direction) =>
        project(this.program, element, direction, position, this.detail, this.shuffle).map(
          ({ symbol }) => symbol,
        ),
      );
      const keys = runs.map((symbols) => symbols.join());
      const key = keys.join(" ");
      if (!children.has(key)) {
        this.budget.spend();
        const distinct = keys[0] === keys[1] ? runs.slice(1) : runs;
        children.set(key, {
          runs: distinct.map((symbols) => Int32Array.from(symbols)),
          positions: [],
          children: undefined,
        });
      }
      children.get(key)?.positions.push(positions);
    }
    this.budget.checkpoint();
    return [...children.values()];
  }

  /** Splits the choices of bit until all those left to a cell get the same data from this element. */
  private splitBits(set: PositionSet, { visits }: ProgramElement): PositionSet[] {
    if (set.bits.every((choices) => choices.length === 1)) return [set];
    const parts = set.bits.map((choices, cell) => {
      const phase = phaseOfAddress(this.program, set.geometry, set.addresses[cell]);
      const accesses = this.detail === "other-reads" ? visits.flat() : visits[phase];
      return [...groupBy(choices, (bit) => accesses.map(({ word }) => bitOf(word, bit)).join("")).values()];
    });
    return parts.every((part) => part.length === 1)
      ? [set]
      : [...product(parts)].map((bits) => ({ ...set, bits }));
  }
}
