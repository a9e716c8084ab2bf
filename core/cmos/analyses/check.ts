import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { formatCount } from "../../analysis/format.ts";
import { budgetOf, ifItFits } from "../../engines/budget.ts";
import { namesOf, portsOf } from "../cell.ts";
import { netlistInput } from "../documents.ts";
import { folded } from "../network/folding.ts";
import { structureOf } from "../network/network.ts";
import { FLOATING } from "../strict/excitation.ts";
import { checkWellFormedness, type Violation } from "../strict/well-formedness.ts";
import { isComplementaryDesign } from "../testable/parts.ts";
import { loadStrict, strictOptions } from "./loading.ts";
import type { CheckResult } from "./results.ts";
import { checkViews, explainState, illustrateCheck } from "./strict-views.ts";

function describe({ rule, node, excitation }: Violation): string {
  if (rule === "c2") return "a stable state has a fight";
  if (rule === "c3") return `its output ${node} is unreliable in a stable state`;
  return `its key node ${node} can ${excitation === FLOATING ? "float" : "be unreliable"}`;
}

export const check = defineAnalysis({
  name: "cmos check",
  title: "Well-formedness",
  summary:
    "Whether a cell is soundly built in the strict model, with its stable states and a witness for each broken rule",
  live: true,
  inputs: { netlist: netlistInput },
  options: strictOptions,

  run(inputs, options, context): Findings<CheckResult> {
    const { cell, network, structure } = loadStrict(inputs.netlist, options, context);
    const budget = budgetOf(context);
    const result = {
      cell: cell.name,
      inputs: namesOf(cell, "input"),
      outputs: namesOf(cell, "output"),
      keyNodes: structure.keyNodes.map((net) => network.names[net]),
      ...checkWellFormedness(structure, options.drive, budget),
      complementaryDesign: isComplementaryDesign(structureOf(network), budget),
      shorted: Object.fromEntries(
        portsOf(cell, "output")
          .filter(({ name, net }) => cell.nets[net] !== name)
          .map(({ name, net }) => [name, cell.nets[net]]),
      ),
    };
    const isFoldable = (): boolean =>
      checkWellFormedness(structureOf(folded(network, "inverters")), options.drive, budget).wellFormed;
    if (!result.c1 && options.fold !== "inverters" && ifItFits(isFoldable))
      context.warn("With --fold inverters, which takes plain inverters to have no delay, it is well-formed.");
    return { result };
  },

  verdict: ({ cell, wellFormed, stableCount, violations }) =>
    wellFormed
      ? {
          status: "pass",
          sentence: `${cell} is well-formed, with ${formatCount(stableCount)} stable state${stableCount === 1 ? "" : "s"}.`,
        }
      : { status: "fail", sentence: `${cell} is not well-formed: ${violations.map(describe).join("; ")}.` },
  illustrate: illustrateCheck,
  present: checkViews,
  explain: explainState,
});
