/** What the lone primitives of one and two cells ask of the operations on a cell, and an automaton that watches for it. */
import { groupBy } from "../../engines/combinatorics.ts";
import type { Instance } from "../engine/instances.ts";
import { PrimitiveMachine } from "../engine/primitive-machine.ts";
import { READ, symbolOf, WRITE } from "../engine/symbols.ts";
import { type Bit, finalValue, formatOperations, type Primitive, type Sensitiser } from "../faults/model.ts";

/** It stands for all the instances that are alike but for the side and the state of their other cell. */
export interface Demand {
  sequence: Sensitiser;
  /** Of the cell that has the operations. It is `alone` if it is the victim and no other cell matters. */
  role: "alone" | "victim" | "aggressor";
  /** The sequence flips its own cell unseen, so the demand is met by a failing read and not by the sequence itself. */
  needsRead: boolean;
  /** Summed over the two sides, in how many states of the other cell it must be met; 2 if it is alone. */
  quota: number;
}

/** An operation, the state that it leads to, and the demands that it meets. */
export interface Move {
  write: boolean;
  to: number;
  met: number[];
}

/** A state of the automaton. */
export interface Watch {
  /** `w0`, `w1` and, once the cell is written, a read. */
  moves: Move[];
  /** After the end of an element: with every flip still in place, and without those of the victims. */
  resumed: { flipped: number; restored: number };
}

/** A machine's state has a bit for each operation, and must fit a character of a key. */
const LONGEST_SEQUENCE = 16;
const BITS: Bit[] = [0, 1];

interface Need extends Omit<Demand, "quota"> {
  other: { isLower: boolean; state: Bit | undefined } | undefined;
}

const spell = ({ state, operations }: Sensitiser): string => `${state}${formatOperations(operations)}`;

function needsOf({ fault: { mechanism }, placement: { layout, slots, region } }: Instance): Need[] {
  if (mechanism.kind !== "primitives" || mechanism.primitives.length > 1 || region.kind !== "anywhere")
    return [];
  const [{ actor, cells, returns }] = mechanism.primitives;
  if (actor < 0 || cells.length > 2) return [];
  const sequence = cells[actor];
  if (sequence.state === undefined || sequence.operations.length > LONGEST_SEQUENCE) return [];
  const isVictim = actor === cells.length - 1;
  const needsRead = isVictim && (returns === undefined || returns === finalValue(sequence));
  const state = cells.length === 2 ? cells[1 - actor].state : undefined;
  if (isVictim && state === undefined) return [{ sequence, role: "alone", needsRead, other: undefined }];
  const [own, other] = [actor, 1 - actor].map((cell) => slots[layout.cells[0][cell]]);
  return [
    { sequence, role: isVictim ? "victim" : "aggressor", needsRead, other: { isLower: other < own, state } },
  ];
}

function quotaOf(alike: Need[]): number {
  if (alike[0].role === "alone") return 2;
  const sides = [...groupBy(alike, ({ other }) => other?.isLower).values()];
  const statesOf = (side: Need[]): Bit[] =>
    BITS.filter((bit) => side.some(({ other }) => other?.state === bit));
  return sides.reduce((sum, side) => sum + Math.max(1, statesOf(side).length), 0);
}

export function demandsOf(instances: Instance[]): Demand[] {
  const bySequence = groupBy(instances.flatMap(needsOf), ({ sequence }) => spell(sequence));
  return [...bySequence.values()].flatMap((needs) => {
    const demands = [...groupBy(needs, ({ role, needsRead }) => `${role} ${needsRead}`).values()].map(
      (alike): Demand => {
        const [{ sequence, role, needsRead }] = alike;
        return { sequence, role, needsRead, quota: quotaOf(alike) };
      },
    );
    // Leaving a demand out is always sound, and these would add little but states.
    const hardest = demands.find(({ role, needsRead }) => role === "victim" && needsRead);
    return demands.filter(
      (demand) => demand === hardest || demand.role === "aggressor" || demand.quota > (hardest?.quota ?? 0),
    );
  });
}

/** One cell that the sequence flips unseen. The lowest bit of a state is the cell's value. */
function flippingMachine({ sequence }: Demand): PrimitiveMachine {
  const primitive: Primitive = {
    text: spell(sequence),
    cells: [sequence],
    actor: 0,
    retention: false,
    becomes: "inverted",
    returns: undefined,
  };
  return new PrimitiveMachine([primitive], { roles: ["v"], cells: [[0]], fixedOrder: [] }, false);
}

/**
 * Runs the machines of all the demands at once, each on a cell of its own that is mended when the demand is met. State 0 is
 * power-up; from unknown contents, each cell holds the value from which its sequence does not start. Undefined if there
 * are more states than `most`.
 */
export function automatonOf(demands: Demand[], init: Bit | undefined, most: number): Watch[] | undefined {
  const machines = demands.map(flippingMachine);
  const situations: { held: Bit | undefined; states: number[] }[] = [];
  const known = new Map<string, number>();
  const numberOf = (held: Bit | undefined, states: number[]): number => {
    const key = `${held}${String.fromCharCode(...states)}`;
    const found = known.get(key);
    if (found !== undefined) return found;
    known.set(key, situations.length);
    return situations.push({ held, states }) - 1;
  };

  const move = (before: number[], write: boolean, value: Bit): Move => {
    const symbol = symbolOf(write ? WRITE : READ, 1, value);
    const met: number[] = [];
    const states = before.slice();
    for (let index = 0; index < states.length; index++) {
      const failsRead = !write && (before[index] & 1) !== value;
      // That read may also start the sequence for the instance with the other aggressor state, whose cell is good.
      const state = machines[index].step(before[index] ^ Number(failsRead), symbol);
      const isSeenAtOnce = !demands[index].needsRead && (state & 1) !== value;
      if (failsRead || isSeenAtOnce) met.push(index);
      states[index] = state ^ Number(isSeenAtOnce);
    }
    return { write, to: numberOf(value, states), met };
  };

  numberOf(
    undefined,
    demands.map(({ sequence }) => init ?? Number(sequence.state === 0)),
  );
  const automaton: Watch[] = [];
  for (const { held, states } of situations) {
    if (situations.length > most) return undefined;
    const moves = BITS.map((value) => move(states, true, value));
    if (held !== undefined) moves.push(move(states, false, held));
    const flipped = states.map((state) => state & 1);
    const restored = flipped.map((value, index) =>
      demands[index].role === "victim" ? (held ?? value) : value,
    );
    automaton.push({
      moves,
      resumed: { flipped: numberOf(held, flipped), restored: numberOf(held, restored) },
    });
  }
  return automaton;
}
