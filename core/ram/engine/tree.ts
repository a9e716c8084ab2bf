/**
 * The projections of a test onto all positions of a region, as a prefix tree with one level for each element.
 * Positions stay together until an element tells them apart, and a branch is built only when some fault
 * survives that far. Every fault in the region walks the same tree.
 */
import { groupBy, product } from "../../engines/combinatorics.ts";
import { bitOf, phaseOfAddress, type Program, type ProgramElement } from "../march/program.ts";
import type { PositionSet } from "./positions.ts";
import { type Detail, Projector } from "./projection.ts";
import { type Budget, directionsOf, type Settings } from "./settings.ts";
import { letterOf, type TransitionTable } from "./transition-table.ts";

/** A set of positions, and the projections onto the first, which so far stands for them all. */
interface Member {
  set: PositionSet;
  projector: Projector;
}

interface Branch {
  /** The letters of the element that leads here, for each direction that it may take. */
  runs: Uint8Array[];
  members: Member[];
  children: Branch[] | undefined;
}

/** What `detectingElement` returns for a fault that some position, power-up and choice of directions hides. */
export const ESCAPES = -1;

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
    this.program = program;
    this.detail = detail;
    this.settings = settings;
    this.budget = budget;
    this.shuffle = shuffle;
    this.root = { runs: [], members: positions.map((set) => this.memberFor(set)), children: undefined };
  }

  /** The element by whose end a read has failed in every case, or ESCAPES. */
  detectingElement(table: TransitionTable, translation: Uint8Array): number {
    return this.walk(table, translation, this.root, 0, table.initialStates);
  }

  private walk(
    table: TransitionTable,
    translation: Uint8Array,
    start: Branch,
    firstElement: number,
    startStates: number[],
  ): number {
    let branch = start;
    let states = startStates;
    let latest = 0;
    for (let element = firstElement; element < this.program.elements.length; element++) {
      const children = (branch.children ??= this.split(branch, this.program.elements[element]));
      // Recursing only into the other children keeps the stack as shallow as the tree is branched.
      for (let index = 0; index < children.length - 1; index++) {
        const next = table.survivors(states, children[index].runs, translation);
        const detected =
          next.length === 0 ? element : this.walk(table, translation, children[index], element + 1, next);
        if (detected === ESCAPES) return ESCAPES;
        latest = Math.max(latest, detected);
      }
      branch = children[children.length - 1];
      states = table.survivors(states, branch.runs, translation);
      if (states.length === 0) return Math.max(latest, element);
    }
    this.escape = branch.members[0].set;
    return ESCAPES;
  }

  private split(branch: Branch, element: ProgramElement): Branch[] {
    this.budget.checkpoint();
    const children = new Map<string, Branch>();
    const directions = directionsOf(element.order, this.settings.any);
    for (const member of branch.members.flatMap((whole) => this.splitBits(whole, element))) {
      const runs = directions.map((direction) =>
        member.projector.project(element, direction).map(({ symbol }) => letterOf(symbol)),
      );
      const key = runs.join(" ");
      let child = children.get(key);
      if (!child) {
        this.budget.spend();
        const distinct = runs.length > 1 && runs[0].join() === runs[1].join() ? runs.slice(1) : runs;
        child = {
          runs: distinct.map((letters) => new Uint8Array(letters)),
          members: [],
          children: undefined,
        };
        children.set(key, child);
      }
      child.members.push(member);
    }
    // Only a leaf is asked for its positions again.
    branch.members = [];
    return [...children.values()];
  }

  /** Splits the choices of bit until all those left to a cell get the same data from this element. */
  private splitBits(member: Member, { visits }: ProgramElement): Member[] {
    const { set } = member;
    if (set.bits.every((choices) => choices.length === 1)) return [member];
    const parts = set.bits.map((choices, cell) => {
      const phase = phaseOfAddress(this.program, set.geometry, set.addresses[cell]);
      const accesses = this.detail === "other-reads" ? visits.flat() : visits[phase];
      return [...groupBy(choices, (bit) => accesses.map(({ word }) => bitOf(word, bit)).join("")).values()];
    });
    if (parts.every((part) => part.length === 1)) return [member];
    return [...product(parts)].map((bits) => this.memberFor({ ...set, bits }));
  }

  private memberFor(set: PositionSet): Member {
    const position = { ...set, bits: set.bits.map((choices) => choices[0]) };
    return { set, projector: new Projector(this.program, position, this.detail, this.shuffle) };
  }
}
