/**
 * What the search must detect. A lane is a fault's machine with its cells in one order; a spot is one kind of position
 * that it can take. Between two elements only a few bits of a machine can differ from a good memory, so a lane is then
 * in one of a few planes: the values of those bits.
 */
import { limitError } from "../../analysis/errors.ts";
import { countBits } from "../../engines/bits.ts";
import { range } from "../../engines/combinatorics.ts";
import { NO_WARNINGS } from "../../text/lines.ts";
import type { Instance, Region } from "../engine/instances.ts";
import { DETECTED, type Machine } from "../engine/machine.ts";
import { detailFor, LATCH, machineFor } from "../engine/machines.ts";
import { positionsOf } from "../engine/positions.ts";
import { type Detail, Projector, seesEdges } from "../engine/projection.ts";
import { type Budget, directionsOf, type Settings } from "../engine/settings.ts";
import { TransitionTable, translationFor } from "../engine/transition-table.ts";
import type { Fault, Layout } from "../faults/model.ts";
import { compileTest, type Program } from "../march/program.ts";
import { readMarchTest } from "../march/reader.ts";

/** An instance, with the cells for which 0 and 1 are exchanged by a word background. */
export interface Target extends Instance {
  inverted: number;
}

export interface Lane {
  id: number;
  machine: Machine;
  table: TransitionTable;
  translation: Uint8Array;
  slots: number[];
  /** By role. */
  inverted: number;
  /** For each plane, the bits in which the machine's state differs from the good contents. */
  differences: number[];
  /** The states in which the search's first step finds it. */
  starts: number[];
}

export interface Spot {
  /** The cell of the tile that each of the lane's cells lies on. */
  phases: number[];
  /** Whether its first cell has the first address, and its last the last; only if the fault can tell. */
  isFirst: boolean;
  isLast: boolean;
}

export interface Site {
  cellCount: number;
  isWord: boolean;
  detail: Detail;
  spots: Spot[];
}

const MOST_DIFFERING_BITS = 8;
const MOST_TABLED_BITS = 10;

function probeOf(text: string): Program {
  return compileTest(readMarchTest({ name: "probe", text }, NO_WARNINGS), ["0"]);
}

function sequenceBits({ mechanism }: Fault): number {
  if (mechanism.kind !== "primitives") return Number(mechanism.kind === "stuck-open");
  return mechanism.primitives.reduce(
    (sum, { cells, actor }) => sum + (actor < 0 ? 0 : cells[actor].operations.length - 1),
    0,
  );
}

function differingBits(fault: Fault, { roles, cells }: Layout, detail: Detail): number {
  if (fault.mechanism.kind === "stuck-open") return 1 | LATCH;
  if (fault.mechanism.kind === "decoder") return (1 << roles.length) - 1;
  const victims = cells.reduce((mask, own) => mask | (1 << own[own.length - 1]), 0);
  return detail === "element-ends" ? victims : victims | (((1 << sequenceBits(fault)) - 1) << roles.length);
}

/** Every number made of some of these bits, ascending. */
function subsetsOf(mask: number): number[] {
  const subsets = [0];
  for (let subset = -mask & mask; subset !== 0; subset = (subset - mask) & mask) subsets.push(subset);
  return subsets;
}

export class Lanes {
  /** Whether the search goes on from the end of a given test, and the tile that it then starts with. */
  readonly isContinued: boolean;
  readonly startTile: number;
  readonly #settings: Settings;
  readonly #budget: Budget;
  readonly #prefix: Program | undefined;
  readonly #probes = { solid: probeOf("up(w0)"), tiled: probeOf("fill(01) fill(0/1)") };
  readonly #machines = new Map<Fault, Map<Layout, Pick<Lane, "machine" | "table">>>();
  readonly #lanes = new Map<Machine, Map<string, Lane>>();
  readonly #translations = new Map<string, Uint8Array>();
  readonly #sites = new Map<string, Site>();
  #count = 0;

  /** The prefix must be for words of one bit, and leave solid contents. */
  constructor(settings: Settings, budget: Budget, prefix?: Program) {
    [this.#settings, this.#budget, this.#prefix] = [settings, budget, prefix];
    this.isContinued = prefix !== undefined;
    this.startTile = prefix?.elements.at(-1)?.after[0] === "1" ? 15 : 0;
  }

  siteOf({ fault, placement: { region, slots } }: Target, isTiled: boolean): Site {
    const detail = detailFor(fault, this.#settings.backToBack);
    const key = `${isTiled} ${detail} ${region.kind === "shape" ? region.name : region.kind} ${slots.length}`;
    let site = this.#sites.get(key);
    if (!site) this.#sites.set(key, (site = this.#site(region, detail, slots.length, isTiled)));
    return site;
  }

  laneOf(target: Target): Lane {
    const { fault, placement, inverted } = target;
    const { layout, slots, region } = placement;
    const shared = this.#machineOf(fault, layout);
    const known = this.#lanes.get(shared.machine) ?? new Map<string, Lane>();
    // A prefix may leave a fault in different states on different shapes.
    const key = `${slots.join()} ${inverted} ${this.#prefix && region.kind === "shape" ? region.name : ""}`;
    let lane = known.get(key);
    if (lane) return lane;
    const detail = detailFor(fault, this.#settings.backToBack);
    const mask = differingBits(fault, layout, detail);
    if (countBits(mask) > MOST_DIFFERING_BITS)
      throw limitError(
        `The sequences of ${fault.id} are too long to search for under this --back-to-back.`,
        "Use --back-to-back element.",
      );
    const order = `${slots.join()} ${inverted}`;
    if (!this.#translations.has(order)) this.#translations.set(order, translationFor(slots, inverted));
    lane = {
      ...shared,
      id: this.#count++,
      translation: this.#translations.get(order) as Uint8Array,
      slots,
      inverted,
      differences: subsetsOf(mask),
      starts: this.#prefix
        ? this.#survivors(this.#prefix, target, shared, detail)
        : shared.table.initialStates,
    };
    this.#lanes.set(shared.machine, known.set(key, lane));
    return lane;
  }

  #machineOf(fault: Fault, layout: Layout): Pick<Lane, "machine" | "table"> {
    const byLayout = this.#machines.get(fault) ?? new Map<Layout, Pick<Lane, "machine" | "table">>();
    if (!byLayout.has(layout)) {
      const machine = machineFor(fault, layout, this.#settings.backToBack);
      const table = new TransitionTable(
        1 << Math.min(MOST_TABLED_BITS, layout.roles.length + sequenceBits(fault)),
      );
      table.load(machine, this.#settings.init);
      this.#machines.set(fault, byLayout.set(layout, { machine, table }));
    }
    return byLayout.get(layout) as Pick<Lane, "machine" | "table">;
  }

  #site(region: Region, detail: Detail, cellCount: number, isTiled: boolean): Site {
    const positions = positionsOf(
      this.#probes[isTiled ? "tiled" : "solid"],
      region,
      detail,
      this.#settings,
      [0],
      this.#budget,
    );
    const spots = positions.map(({ geometry: { rows, cols }, addresses }): Spot => ({
      phases: addresses.map((address) =>
        isTiled ? 2 * (Math.floor(address / cols) % 2) + ((address % cols) % 2) : 0,
      ),
      isFirst: seesEdges(detail) && addresses[0] === 0,
      isLast: seesEdges(detail) && addresses.at(-1) === rows * cols - 1,
    }));
    const distinct = new Map(spots.map((spot) => [JSON.stringify(spot), spot]));
    return { cellCount, isWord: region.kind === "word", detail, spots: [...distinct.values()] };
  }

  /** Over all its positions. */
  #survivors(
    prefix: Program,
    { placement }: Target,
    { machine, table }: Pick<Lane, "machine" | "table">,
    detail: Detail,
  ): number[] {
    const survivors = new Set<number>();
    for (const { geometry, addresses } of positionsOf(
      prefix,
      placement.region,
      detail,
      this.#settings,
      [0],
      this.#budget,
    )) {
      const position = {
        geometry,
        addresses: placement.slots.map((slot) => addresses[slot]),
        bits: range(addresses.length).fill(0),
      };
      const projector = new Projector(prefix, position, detail);
      let states = table.initialStates;
      for (const element of prefix.elements) {
        const runs = directionsOf(element.order, this.#settings.any).map((direction) =>
          projector.project(element, direction),
        );
        const after = runs.flatMap((moments) =>
          states.map((start) =>
            moments.reduce(
              (state, { symbol }) => (state === DETECTED ? state : machine.next(state, symbol)),
              start,
            ),
          ),
        );
        states = [...new Set(after)].filter((state) => state !== DETECTED);
      }
      for (const state of states) survivors.add(state);
    }
    return [...survivors];
  }
}
