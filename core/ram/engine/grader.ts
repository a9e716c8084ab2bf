/** Decides, for one test, whether an instance is detected at every position, power-up and choice of directions. */
import { permutations, range } from "../../engines/combinatorics.ts";
import type { Fault } from "../faults/model.ts";
import type { Program } from "../march/program.ts";
import type { Instance, Placement, Region } from "./instances.ts";
import type { Machine } from "./machine.ts";
import { detailFor, machineFor } from "./machines.ts";
import { lanesOf, type PositionSet, positionsOf } from "./positions.ts";
import type { Detail, Position } from "./projection.ts";
import { type Scenario, scenarioOf } from "./scenario.ts";
import type { Budget, Settings } from "./settings.ts";
import { findSurvivor, type Survivor } from "./survivor.ts";
import { ESCAPES, firstPosition, ProjectionTree } from "./tree.ts";

/** What changes from one run of a multirun test to the next. */
export type Variation = "order" | "background" | "both";

/** The positions of a region, and their tree for each order in which the words may be visited. */
interface Site {
  positions: PositionSet[];
  plain: ProjectionTree;
  shuffled: Map<string, ProjectionTree>;
}

export class Grader {
  readonly program: Program;
  readonly settings: Settings;
  private readonly budget: Budget;
  private readonly lanes: number[];
  private readonly anyBit: number[];
  private readonly sitesByKey = new Map<string, Site>();
  private readonly sitesByRegion = new Map<Region, Partial<Record<Detail, Site>>>();

  constructor(program: Program, settings: Settings, budget: Budget) {
    this.program = program;
    this.settings = settings;
    this.budget = budget;
    this.lanes = lanesOf(program);
    this.anyBit = [...new Set(this.lanes)];
  }

  /** The element by whose end the instance is certain to be detected, or ESCAPES. */
  detectingElement(fault: Fault, placement: Placement): number {
    return this.decide(fault, this.machineOf(fault, placement), placement.region);
  }

  /** The share of all address orders and/or backgrounds of the instance's cells under which it is detected. */
  detectionProbability(fault: Fault, placement: Placement, vary: Variation): number {
    const machine = this.machineOf(fault, placement);
    const wordCount = placement.region.kind === "word" ? 1 : machine.cellCount;
    const shuffles = vary === "background" ? [undefined] : [...permutations(range(wordCount))];
    const backgroundCount = vary === "order" ? 1 : 1 << machine.cellCount;
    let detected = 0;
    for (const shuffle of shuffles) {
      this.budget.checkpoint();
      for (machine.background = 0; machine.background < backgroundCount; machine.background++) {
        if (this.decide(fault, machine, placement.region, shuffle) !== ESCAPES) detected++;
      }
    }
    return detected / (shuffles.length * backgroundCount);
  }

  /** A concrete run of the instance: one in which no read fails, if there is one. */
  scenario({ fault, placement }: Instance): Scenario {
    const { region } = placement;
    const machine = this.machineOf(fault, placement);
    const detail = detailFor(fault, this.settings.backToBack);
    const site = this.siteOf(region, detail);
    const wholeWords = this.actsOnWords(fault);
    const escapes = !wholeWords && site.plain.detectingElement(machine) === ESCAPES;
    const positionOf = (set: PositionSet): Position =>
      region.kind === "word" ? { ...firstPosition(set), bits: region.bits } : firstPosition(set);
    for (const set of wholeWords ? site.positions : escapes ? [site.plain.escape as PositionSet] : []) {
      const position = positionOf(set);
      const planes = wholeWords ? this.planesOf(set, range(this.program.width)) : [position];
      const survivor = this.search(machine, planes, detail);
      if (typeof survivor !== "number") return scenarioOf(fault, placement, position, survivor);
    }
    const { init, any } = this.settings;
    const contents = range(wholeWords ? this.program.width : 1).map(() => machine.powerUpContents(init)[0]);
    const orders = this.program.elements
      .filter(({ order }) => order === "any")
      .map(() => (any === "down" ? any : "up"));
    return scenarioOf(fault, placement, positionOf(site.positions[0]), { contents, orders });
  }

  private machineOf(fault: Fault, { layout, slots }: Placement): Machine {
    return machineFor(fault, layout, slots, this.settings.backToBack);
  }

  private actsOnWords(fault: Fault): boolean {
    return this.program.width > 1 && fault.mechanism.kind === "decoder";
  }

  private planesOf({ geometry, addresses }: PositionSet, bits: number[]): Position[] {
    return bits.map((bit) => ({ geometry, addresses, bits: addresses.map(() => bit) }));
  }

  private search(
    machine: Machine,
    planes: Position[],
    detail: Detail,
    shuffle?: number[],
  ): Survivor | number {
    return findSurvivor(machine, this.program, planes, detail, {
      ...this.settings,
      budget: this.budget,
      shuffle,
    });
  }

  private decide(fault: Fault, machine: Machine, region: Region, shuffle?: number[]): number {
    const detail = detailFor(fault, this.settings.backToBack);
    const site = this.siteOf(region, detail);
    if (!this.actsOnWords(fault)) return this.treeOf(site, detail, shuffle).detectingElement(machine);
    let latest = 0;
    for (const set of site.positions) {
      const found = this.search(machine, this.planesOf(set, this.anyBit), detail, shuffle);
      if (typeof found !== "number") return ESCAPES;
      latest = Math.max(latest, found);
    }
    return latest;
  }

  private treeOf(site: Site, detail: Detail, shuffle?: number[]): ProjectionTree {
    if (!shuffle) return site.plain;
    const key = shuffle.join();
    const tree =
      site.shuffled.get(key) ??
      new ProjectionTree(this.program, site.positions, detail, this.settings, this.budget, shuffle);
    site.shuffled.set(key, tree);
    return tree;
  }

  private siteOf(region: Region, detail: Detail): Site {
    let sites = this.sitesByRegion.get(region);
    if (!sites) this.sitesByRegion.set(region, (sites = {}));
    return (sites[detail] ??= this.sharedSite(region, detail));
  }

  /** Equal regions share a site, and so do pairs of bits in a word that see the same data. */
  private sharedSite(given: Region, detail: Detail): Site {
    const region =
      given.kind === "word" ? { ...given, bits: given.bits.map((bit) => this.lanes[bit]) } : given;
    const key = `${detail} ${region.kind === "shape" ? region.name : JSON.stringify(region)}`;
    let site = this.sitesByKey.get(key);
    if (!site) {
      const positions = positionsOf(this.program, region, detail, this.settings, this.anyBit, this.budget);
      const plain = new ProjectionTree(this.program, positions, detail, this.settings, this.budget);
      site = { positions, plain, shuffled: new Map() };
      this.sitesByKey.set(key, site);
    }
    return site;
  }
}
