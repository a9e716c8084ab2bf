/** What can be said of every test without searching: how long it must be, and what it cannot detect. */
import { groupBy, range } from "../../engines/combinatorics.ts";
import type { Instance } from "../engine/instances.ts";
import { DETECTED } from "../engine/machine.ts";
import type { Settings } from "../engine/settings.ts";
import { BREAK, PAUSE, READ, symbolOf, WRITE } from "../engine/symbols.ts";
import type { Lane, Site } from "./lanes.ts";

/**
 * Until a lone primitive first fires, the memory is a good one. So a good run must hold its sequence, on its cell and
 * with its other cells in their states, and no operation ends two such sequences of one length.
 */
export function countingBound(instances: Iterable<Instance>, { init, size, at, cells }: Settings): number {
  const needs: [place: string, need: string][] = [];
  let isEmpty = true;
  for (const { fault, placement } of instances) {
    const { layout, slots, region } = placement;
    isEmpty = false;
    if (
      fault.mechanism.kind !== "primitives" ||
      fault.mechanism.primitives.length > 1 ||
      region.kind === "word"
    )
      continue;
    const [{ actor, cells: own }] = fault.mechanism.primitives;
    if (actor < 0 || own.some(({ state }) => state === undefined)) continue;
    const slotOf = (cell: number): number => slots[layout.cells[0][cell]];
    const inOrder = range(own.length).sort((one, other) => slotOf(one) - slotOf(other));
    const place = [
      region.kind === "shape" && region.name,
      own.length,
      slotOf(actor),
      own[actor].operations.length,
    ];
    needs.push([place.join(), JSON.stringify(inOrder.map((cell) => own[cell]))]);
  }
  // Where only some positions count, patterns may spare the other cells, and the mean length with them.
  if (isEmpty || (at ?? cells) || (size && Math.min(size.rows, size.cols) < 8)) return isEmpty ? 0 : 1;
  const most = [...groupBy(needs, ([place]) => place).values()].reduce(
    (found, alike) => Math.max(found, new Set(alike.map(([, need]) => need)).size),
    0,
  );
  // The first write finds either value in the cell, so it is sure to end no sequence.
  return Math.max(2, most + Number(init === undefined));
}

/**
 * True only if no test of ⇑ and ⇓ elements and pauses on solid data detects the lane. It tries more than a test can do:
 * each cell may get other operations, as long as all end an element on one value.
 */
export function isBeyondSolidTests(
  { machine, table, slots, inverted }: Lane,
  { detail, isWord }: Site,
): boolean {
  if (detail === "other-reads") return false;
  const all = (1 << slots.length) - 1;
  const upwards = isWord ? [all] : range(slots.length).map((slot) => 1 << slots.indexOf(slot));
  const UNKNOWN = 2;

  // A situation is 3 × the machine's state + the good value. Undefined once a read can fail.
  const visit = (situations: number[], cells: number): Set<number> | undefined => {
    const reached = new Set(situations);
    for (const situation of reached) {
      const [state, held] = [Math.floor(situation / 3), situation % 3];
      if (detail === "other-accesses") reached.add(3 * machine.next(state, symbolOf(BREAK)) + held);
      for (const [kind, value] of [[WRITE, 0], [WRITE, 1], ...(held === UNKNOWN ? [] : [[READ, held]])]) {
        const next = machine.next(state, symbolOf(kind, cells, (-value ^ inverted) & cells));
        if (next === DETECTED) return undefined;
        reached.add(3 * next + value);
      }
    }
    return reached;
  };

  const staysHidden = (start: number): boolean => {
    const between = new Set([3 * start + UNKNOWN]);
    for (const situation of between) {
      const [state, before] = [Math.floor(situation / 3), situation % 3];
      between.add(3 * machine.next(state, symbolOf(PAUSE)) + before);
      for (const order of [upwards, upwards.toReversed()]) {
        for (const after of [0, 1]) {
          let states = [state];
          for (const cells of order) {
            const reached = visit(
              states.map((own) => 3 * own + before),
              cells,
            );
            if (!reached) return false;
            states = [...reached].filter((end) => end % 3 === after).map((end) => Math.floor(end / 3));
          }
          for (const end of states)
            between.add(3 * (detail === "element-ends" ? machine.next(end, symbolOf(BREAK)) : end) + after);
        }
      }
    }
    return true;
  };
  return table.initialStates.some(staysHidden);
}
