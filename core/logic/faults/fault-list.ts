/** The faults of a circuit under one model, in classes. */
import type { Source } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { indices } from "../../engines/int-list.ts";
import type { Circuit, Scan } from "../circuit/model.ts";
import { readDefects } from "./defects.ts";
import { lineFaults } from "./line-faults.ts";
import type { FaultModel } from "./model.ts";
import { type SiteRule, Sites } from "./sites.ts";
import { stuckOpenFaults } from "./stuck-open.ts";
import { tableFaults } from "./table-faults.ts";

export const FAULT_MODELS = ["stuck-at", "transition", "stuck-open", "table"] as const;

export interface FaultOptions {
  model: (typeof FAULT_MODELS)[number];
  collapse: "equiv" | "none";
  sites: SiteRule;
  scan: Scan;
}

export function faultModelOf(
  circuit: Circuit,
  options: FaultOptions,
  defects: Source | undefined,
): FaultModel {
  const { model } = options;
  if (options.scan === "none" && model !== "stuck-at")
    throw inputError("--scan none takes only stuck-at faults.");
  if ((model === "table") !== (defects !== undefined))
    throw inputError("--model table and --defects go together.");
  const sites = new Sites(circuit, options.sites);
  if (defects) return tableFaults(circuit, sites, readDefects(defects));
  return model === "stuck-at" || model === "transition"
    ? lineFaults(circuit, sites, model)
    : stuckOpenFaults(circuit, sites);
}

/** Classes are numbered in the character-code order of their names. The simulators call a class a fault. */
export class FaultList {
  readonly model: FaultModel;
  /** For each class, the member with the smallest name. */
  readonly leaders: number[];
  readonly sizes: Int32Array;
  /** For each of the model's faults, its class, or -1 if it was not chosen. */
  readonly classes: Int32Array;

  constructor(model: FaultModel, roots: Int32Array | undefined, chosen?: ReadonlySet<string>) {
    const { names } = (this.model = model);
    const rootOf = roots ?? indices(names.length);
    const leaderOf = new Int32Array(names.length).fill(-1);
    const isChosen = (fault: number): boolean => !chosen || chosen.has(names[fault]);
    for (let fault = 0; fault < names.length; fault++) {
      const leader = leaderOf[rootOf[fault]];
      if (isChosen(fault) && (leader < 0 || names[fault] < names[leader])) leaderOf[rootOf[fault]] = fault;
    }
    this.leaders = Array.from(leaderOf.filter((leader) => leader >= 0)).sort((one, other) =>
      names[one] < names[other] ? -1 : 1,
    );
    this.classes = new Int32Array(names.length).fill(-1);
    this.sizes = new Int32Array(this.leaders.length);
    this.leaders.forEach((leader, index) => (this.classes[leader] = index));
    for (let fault = 0; fault < names.length; fault++) {
      if (isChosen(fault)) this.sizes[(this.classes[fault] = this.classes[leaderOf[rootOf[fault]]])]++;
    }
  }

  get count(): number {
    return this.leaders.length;
  }

  get uncollapsed(): number {
    return this.sizes.reduce((sum, size) => sum + size, 0);
  }

  nameOf(index: number): string {
    return this.model.names[this.leaders[index]];
  }

  /** The sorted names in each class. */
  members(): string[][] {
    const members = this.leaders.map((): string[] => []);
    this.classes.forEach((index, fault) => index >= 0 && members[index].push(this.model.names[fault]));
    return members.map((names) => names.sort());
  }
}
