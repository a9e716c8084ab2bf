/** The positions of each region and their projection trees, made once for a test and shared by all faults. */
import type { Program } from "../march/program.ts";
import type { Region } from "./instances.ts";
import { lanesOf, type PositionSet, positionsOf } from "./positions.ts";
import type { Detail } from "./projection.ts";
import type { Budget, Settings } from "./settings.ts";
import { ProjectionTree } from "./tree.ts";

export interface Site {
  positions: PositionSet[];
  /** `shuffle` is the order in which ⇑ meets the words, if not that of address. */
  tree(shuffle?: number[]): ProjectionTree;
}

export class Sites {
  /** One bit of each set of bits that see the same data. */
  readonly anyBit: number[];
  readonly #program: Program;
  readonly #settings: Settings;
  readonly #budget: Budget;
  readonly #lanes: number[];
  readonly #byKey = new Map<string, Site>();
  readonly #byRegion = new Map<Region, Partial<Record<Detail, Site>>>();

  constructor(program: Program, settings: Settings, budget: Budget) {
    this.#program = program;
    this.#settings = settings;
    this.#budget = budget;
    this.#lanes = lanesOf(program);
    this.anyBit = [...new Set(this.#lanes)];
  }

  of(region: Region, detail: Detail): Site {
    let sites = this.#byRegion.get(region);
    if (!sites) this.#byRegion.set(region, (sites = {}));
    return (sites[detail] ??= this.#shared(region, detail));
  }

  /** Equal regions share a site, and so do pairs of bits in a word that see the same data. */
  #shared(given: Region, detail: Detail): Site {
    const region =
      given.kind === "word" ? { ...given, bits: given.bits.map((bit) => this.#lanes[bit]) } : given;
    const key = `${detail} ${region.kind === "shape" ? region.name : JSON.stringify(region)}`;
    const site = this.#byKey.get(key) ?? this.#create(region, detail);
    this.#byKey.set(key, site);
    return site;
  }

  #create(region: Region, detail: Detail): Site {
    const positions = positionsOf(this.#program, region, detail, this.#settings, this.anyBit, this.#budget);
    const plant = (shuffle?: number[]): ProjectionTree =>
      new ProjectionTree(this.#program, positions, detail, this.#settings, this.#budget, shuffle);
    const plain = plant();
    const shuffled = new Map<string, ProjectionTree>();
    return {
      positions,
      tree(shuffle) {
        if (!shuffle) return plain;
        const tree = shuffled.get(shuffle.join()) ?? plant(shuffle);
        shuffled.set(shuffle.join(), tree);
        return tree;
      },
    };
  }
}
