/** Tours of the directed edges of a cube, as in Mazumder, Patel and Fuchs, "Methodologies for Testing Embedded Content Addressable Memories". */
import { countBits } from "../../engines/bits.ts";

export const MAX_TOUR_BITS = 16;

export interface Step {
  from: number;
  to: number;
}

/** It starts at all zeros. After a restart, a step does not begin where the one before ended. */
export interface Tour {
  bits: number;
  steps: Step[];
}

export interface TourCheck {
  steps: number;
  edges: number;
  /** Distinct edges. */
  covered: number;
  /** Those, counted from 1, that do not flip exactly one bit. */
  badSteps: number[];
  complete: boolean;
}

export function spellState(state: number, bits: number): string {
  return state.toString(2).padStart(bits, "0");
}

/** The state after each step, as a tour file lists them. */
export function statesOf({ bits, steps }: Tour): string[] {
  return steps.map(({ to }) => spellState(to, bits));
}

/** From all zeros through these states. */
export function tourThrough(states: number[], bits: number): Tour {
  return { bits, steps: states.map((to, index) => ({ from: index === 0 ? 0 : states[index - 1], to })) };
}

/** Edges are numbered by their state and then their bit. A bad step has none. */
export function edgeOf({ from, to }: Step, bits: number): number | undefined {
  return countBits(from ^ to) === 1 ? from * bits + 31 - Math.clz32(from ^ to) : undefined;
}

export function stepAlong(edge: number, bits: number): Step {
  const from = Math.floor(edge / bits);
  return { from, to: from ^ (1 << (edge % bits)) };
}

export function missingEdges({ bits, steps }: Tour): number[] {
  const isTaken = new Uint8Array(bits << bits);
  for (const step of steps) {
    const edge = edgeOf(step, bits);
    if (edge !== undefined) isTaken[edge] = 1;
  }
  return [...isTaken.keys()].filter((edge) => !isTaken[edge]);
}

export function checkTour(tour: Tour): TourCheck {
  const { bits, steps } = tour;
  const [edges, missing] = [bits << bits, missingEdges(tour).length];
  return {
    steps: steps.length,
    edges,
    covered: edges - missing,
    badSteps: steps.flatMap((step, index) => (edgeOf(step, bits) === undefined ? [index + 1] : [])),
    complete: missing === 0,
  };
}
