/** Decides, for one test, whether an instance is detected at every position, power-up and choice of directions. */
import { permutations, range } from "../../engines/combinatorics.ts";
import type { Fault, Layout } from "../faults/model.ts";
import type { Program } from "../march/program.ts";
import type { Instance, Placement, Region } from "./instances.ts";
import type { Machine } from "./machine.ts";
import { detailFor, machineFor } from "./machines.ts";
import type { PositionSet } from "./positions.ts";
import type { Detail, Position } from "./projection.ts";
import { type Scenario, scenarioOf } from "./scenario.ts";
import type { Budget, Settings } from "./settings.ts";
import { Sites } from "./sites.ts";
import { findSurvivor, type Survivor, type Variant } from "./survivor.ts";
import { TransitionTable, translationFor } from "./transition-table.ts";
import { ESCAPES } from "./tree.ts";

/** What changes from one run of a multirun test to the next. */
export type Variation = "order" | "background" | "both";

/** The fault whose machine is in the table. */
interface Loaded {
  fault: Fault;
  layout: Layout;
  machine: Machine;
  detail: Detail;
  /** A decoder fault on words of several bits is one machine for each bit, which the trees cannot follow. */
  actsOnWords: boolean;
  probabilities?: Map<Region, number>;
}

const PLAIN: Variant = { background: 0, shuffle: undefined };

/** The first position of a set, with its cells in the order of the roles. */
function positionOf({ geometry, addresses, bits }: PositionSet, { slots, region }: Placement): Position {
  // Pairs of bits that see the same data share their positions, so the region has the true bits.
  const bitAt = (slot: number): number => (region.kind === "word" ? region.bits[slot] : bits[slot][0]);
  return { geometry, addresses: slots.map((slot) => addresses[slot]), bits: slots.map(bitAt) };
}

function planesOf(position: Position, bits: number[]): Position[] {
  return bits.map((bit) => ({ ...position, bits: position.addresses.map(() => bit) }));
}

export class Grader {
  readonly program: Program;
  readonly settings: Settings;
  readonly #budget: Budget;
  readonly #sites: Sites;
  readonly #table = new TransitionTable();
  /** By the slots of a placement, then by background. */
  readonly #translations = new Map<number[], Uint8Array[]>();
  #loaded: Loaded | undefined;

  constructor(program: Program, settings: Settings, budget: Budget) {
    this.program = program;
    this.settings = settings;
    this.#budget = budget;
    this.#sites = new Sites(program, settings, budget);
  }

  /** The element by whose end the instance is certain to be detected, or ESCAPES. */
  detectingElement(fault: Fault, placement: Placement, variant = PLAIN): number {
    const loaded = this.#load(fault, placement.layout);
    const site = this.#sites.of(placement.region, loaded.detail);
    if (!loaded.actsOnWords) {
      return site
        .tree(variant.shuffle)
        .detectingElement(this.#table, this.#translation(placement.slots, variant.background));
    }
    let latest = 0;
    for (const set of site.positions) {
      const found = this.#search(loaded, planesOf(positionOf(set, placement), this.#sites.anyBit), variant);
      if (typeof found !== "number") return ESCAPES;
      latest = Math.max(latest, found);
    }
    return latest;
  }

  /** The share of all address orders and/or backgrounds of the instance's cells under which it is detected. */
  detectionProbability(fault: Fault, placement: Placement, vary: Variation): number {
    // Where all addresses get the same data, shuffling makes the instances of a region alike.
    if (vary === "background" || this.program.phaseCount > 1)
      return this.#countDetections(fault, placement, vary);
    const known = (this.#load(fault, placement.layout).probabilities ??= new Map<Region, number>());
    const probability = known.get(placement.region) ?? this.#countDetections(fault, placement, vary);
    known.set(placement.region, probability);
    return probability;
  }

  #countDetections(fault: Fault, placement: Placement, vary: Variation): number {
    const cellCount = placement.slots.length;
    const wordCount = placement.region.kind === "word" ? 1 : cellCount;
    const shuffles = vary === "background" ? [undefined] : [...permutations(range(wordCount))];
    const backgroundCount = vary === "order" ? 1 : 1 << cellCount;
    let detected = 0;
    for (const shuffle of shuffles) {
      this.#budget.checkpoint();
      for (let background = 0; background < backgroundCount; background++) {
        if (this.detectingElement(fault, placement, { background, shuffle }) !== ESCAPES) detected++;
      }
    }
    return detected / (shuffles.length * backgroundCount);
  }

  /** A concrete run of the instance: one in which no read fails, if there is one. */
  scenario({ fault, placement }: Instance): Scenario {
    this.#budget.checkpoint();
    const escapes = this.detectingElement(fault, placement) === ESCAPES;
    const loaded = this.#load(fault, placement.layout);
    const site = this.#sites.of(placement.region, loaded.detail);
    const everyBit = range(loaded.actsOnWords ? this.program.width : 1);
    const suspects = loaded.actsOnWords ? site.positions : [site.tree().escape as PositionSet];
    for (const set of escapes ? suspects : []) {
      const position = positionOf(set, placement);
      const found = this.#search(
        loaded,
        loaded.actsOnWords ? planesOf(position, everyBit) : [position],
        PLAIN,
      );
      if (typeof found !== "number") return scenarioOf(fault, placement.layout, position, found);
    }
    const { init, any } = this.settings;
    const contents = everyBit.map(() => loaded.machine.powerUpContents(init)[0]);
    const orders = this.program.elements
      .filter(({ order }) => order === "any")
      .map(() => (any === "down" ? any : "up"));
    return scenarioOf(fault, placement.layout, positionOf(site.positions[0], placement), {
      contents,
      orders,
    });
  }

  /** The instances of a fault come one after another, so the table is filled once for them all. */
  #load(fault: Fault, layout: Layout): Loaded {
    if (this.#loaded?.fault === fault && this.#loaded.layout === layout) return this.#loaded;
    const { backToBack, init } = this.settings;
    const machine = machineFor(fault, layout, backToBack);
    const actsOnWords = this.program.width > 1 && fault.mechanism.kind === "decoder";
    this.#table.load(machine, init);
    return (this.#loaded = {
      fault,
      layout,
      machine,
      detail: detailFor(fault, backToBack),
      actsOnWords,
      probabilities: undefined,
    });
  }

  #translation(slots: number[], background: number): Uint8Array {
    let byBackground = this.#translations.get(slots);
    if (!byBackground) this.#translations.set(slots, (byBackground = []));
    return (byBackground[background] ??= translationFor(slots, background));
  }

  #search({ machine, detail }: Loaded, planes: Position[], variant: Variant): Survivor | number {
    return findSurvivor(machine, this.program, planes, {
      ...this.settings,
      ...variant,
      detail,
      budget: this.#budget,
    });
  }
}
