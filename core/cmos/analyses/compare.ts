import * as z from "zod";
import { type Context, defineAnalysis } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { option } from "../../analysis/options.ts";
import { compare as compareBehaviour, type Reference } from "../behaviour/comparison.ts";
import { type Cell, namesOf, type Port } from "../cell.ts";
import { StageTables } from "../charge/stage-table.ts";
import { netlistInput, spiceKind } from "../documents.ts";
import { explainVerdict, illustrateMismatch, verifyViews } from "./library-views.ts";
import { libraryOptions, Netlist } from "./loading.ts";
import type { CellVerdict } from "./results.ts";
import { Study } from "./study.ts";
import { CELL_WORDING, verificationVerdict, verifyEach } from "./verification.ts";

const keyOf = ({ name }: Pick<Port, "name">): string => name.toLowerCase();
const signalsOf = ({ ports }: Cell): Port[] => ports.filter(({ role }) => role !== "rail");

function againstCell(cell: Cell, other: Cell, tables: StageTables, context: Context): CellVerdict {
  const inputs = namesOf(cell, "input");
  const lacking = (one: Cell, two: Cell): Port | undefined =>
    signalsOf(one).find((port) => !signalsOf(two).some((own) => keyOf(own) === keyOf(port)));
  const odd = lacking(cell, other) ?? lacking(other, cell);
  if (odd) return { verdict: "mismatch", reason: `only one of the two has a pin ${odd.name}`, inputs };
  if (namesOf(cell, "output").length === 0)
    return { verdict: "skipped", reason: "it has no outputs", inputs };
  const ports = signalsOf(cell).map((port) => other.ports.find((own) => keyOf(own) === keyOf(port)) as Port);
  const studies = [cell, { ...other, ports }].map((own) => new Study(own, tables, context));
  const reference: Reference = {
    isSequential: studies.some(({ extraction }) => extraction.kind === "sequential"),
    mustBeKnown: true,
    step: (state, vector) => studies[1].good.step(state, vector),
  };
  const comparison = compareBehaviour(studies[0].good, studies[0].outputs, reference, studies[0].budget);
  // Two cells that are unknown in the same places have not been shown to be the same.
  if (comparison.verdict === "match" && studies[0].extraction.kind === "unresolved")
    return { verdict: "unresolved", reason: "both depend on the sizes of their transistors", inputs };
  return { ...comparison, inputs };
}

export const compare = defineAnalysis({
  name: "cmos compare",
  title: "Cell against cell",
  summary:
    "Proves that cells behave as those of another netlist do, whatever their fingers and the order of their stacks",
  live: true,
  inputs: {
    netlist: netlistInput,
    against: {
      kind: spiceKind,
      label: "Against",
      help: "the netlist to compare with, such as the schematic of a layout; may repeat",
      multiple: true,
      suggested: netlistInput.suggested,
    },
  },
  options: libraryOptions.extend({
    againstCell: option(z.string().optional(), {
      label: "Against cell",
      help: "the cell to compare with (default: that of the same name)",
      placeholder: "NAME",
    }),
  }),
  outcomeWording: CELL_WORDING,

  run(inputs, options, context) {
    const [netlist, other] = [inputs.netlist, inputs.against].map(
      (sources) => new Netlist(sources, options, context),
    );
    const tables = new StageTables();
    if (options.againstCell && !other.find(options.againstCell))
      throw inputError(`--against-cell: there is no subcircuit "${options.againstCell}".`);
    return verifyEach(options.againstCell ? [netlist.one()] : netlist.chosen(), context, (own) => {
      const twin = other.find(options.againstCell ?? own.name);
      // A schematic's PININFO also serves an extracted layout, which has none.
      const cell = netlist.cellOf(own, own.isInput.size > 0 ? undefined : twin?.isInput);
      if (!twin)
        return {
          verdict: "skipped",
          reason: "the other netlist has no such cell",
          inputs: namesOf(cell, "input"),
        };
      return againstCell(
        cell,
        other.cellOf(twin, new Map(signalsOf(cell).map((port) => [keyOf(port), port.role === "input"]))),
        tables,
        context,
      );
    });
  },

  verdict: verificationVerdict,
  illustrate: illustrateMismatch,
  present: verifyViews,
  explain: explainVerdict,
});
