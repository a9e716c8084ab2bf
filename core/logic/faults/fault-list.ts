/** The faults of a circuit under one model, in classes. */
import type { Source } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import type { Circuit, Scan } from "../circuit/model.ts";
import { defectFaultNames, stuckOpenFaultNames } from "./cell-faults.ts";
import { readDefects } from "./defects.ts";
import { collapse, lineFaultNames } from "./line-faults.ts";
import { type SiteRule, Sites } from "./sites.ts";

export const FAULT_MODELS = ["stuck-at", "transition", "stuck-open", "table"] as const;

export interface FaultOptions {
  model: (typeof FAULT_MODELS)[number];
  collapse: "equiv" | "none";
  sites: SiteRule;
  scan: Scan;
}

function unsortedClasses(
  circuit: Circuit,
  options: FaultOptions,
  defects: Source | undefined,
  checkpoint: () => void,
): string[][] {
  const { model } = options;
  const singly = (names: string[]): string[][] => names.map((name) => [name]);
  if (options.scan === "none" && model !== "stuck-at")
    throw inputError("--scan none takes only stuck-at faults.");
  if ((model === "table") !== (defects !== undefined))
    throw inputError("--model table and --defects go together.");
  if (defects) return singly(defectFaultNames(circuit.gates, readDefects(defects)));
  if (model !== "stuck-at" && model !== "transition") return singly(stuckOpenFaultNames(circuit.gates));
  const sites = new Sites(circuit, options.sites);
  const names = lineFaultNames(sites, model);
  if (options.collapse === "none") return singly(names);
  return collapse(circuit, sites, model, checkpoint).map((members) => members.map((fault) => names[fault]));
}

/** The names in each class, and the classes by their first names, in character-code order. */
export function faultClasses(
  circuit: Circuit,
  options: FaultOptions,
  defects: Source | undefined,
  checkpoint: () => void,
): string[][] {
  const classes = unsortedClasses(circuit, options, defects, checkpoint).map((names) => names.sort());
  return classes.sort(([first], [second]) => (first < second ? -1 : 1));
}
