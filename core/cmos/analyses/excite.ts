import * as z from "zod";
import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { option } from "../../analysis/options.ts";
import { netlistInput } from "../documents.ts";
import { excite as exciteNodes } from "../strict/excitation.ts";
import { loadStrict, strictOptions } from "./loading.ts";
import type { ExciteResult } from "./results.ts";
import { readAssignments, requireValues, stateWith } from "./states.ts";
import { exciteViews, explainState, illustrateExcitation } from "./strict-views.ts";

export const excite = defineAnalysis({
  name: "cmos excite",
  title: "Excitation in one state",
  summary:
    "What each node is pulled to in one state of the strict model: 0, 1, unreliable (2) or floating (3)",
  live: true,
  inputs: { netlist: netlistInput },
  options: strictOptions.extend({
    state: option(z.string().optional(), {
      label: "State",
      help: "a value for every input and key node",
      placeholder: "a=0,y=1",
      repeats: true,
      usual: true,
    }),
  }),
  suggestedOptions: { state: "a=1,b=0" },

  run(inputs, options, context): Findings<ExciteResult> {
    const { cell, structure } = loadStrict(inputs.netlist, options, context);
    const { network, keyNodes, storageNodes } = structure;
    const all = [...network.inputs, ...keyNodes];
    const given = readAssignments("--state", options.state, cell, all, context.warn);
    requireValues(structure, given, all);
    const { values, fighting } = exciteNodes(structure, stateWith(structure, given), options.drive);
    const result = {
      cell: cell.name,
      keyNodes: keyNodes.map((net) => network.names[net]),
      excitation: Object.fromEntries(storageNodes.map((net) => [network.names[net], values[net]])),
      fight: fighting !== undefined,
      stable: keyNodes.every((net) => values[net] === given.get(net)),
    };
    return { result };
  },

  verdict: ({ cell, stable, fight }) => ({
    status: "none",
    sentence: `This state of ${cell} is ${stable ? "stable" : "not stable"}, and has ${fight ? "a" : "no"} fight.`,
  }),
  illustrate: illustrateExcitation,
  present: exciteViews,
  explain: explainState,
});
