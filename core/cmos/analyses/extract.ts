import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { CELL_KINDS } from "../behaviour/extraction.ts";
import { StageTables } from "../charge/stage-table.ts";
import { netlistInput } from "../documents.ts";
import { explainCell, extractViews, illustrateOnlyCell } from "./library-views.ts";
import { forEachCell, libraryOptions, Netlist } from "./loading.ts";
import { blifOf, verilogOf } from "./models.ts";
import type { ExtractResult } from "./results.ts";
import { countsBy, Study } from "./study.ts";

export const extract = defineAnalysis({
  name: "cmos extract",
  title: "Functions of cells",
  summary: "What each cell computes, from its transistors alone: its kind, truth tables and expressions",
  live: true,
  inputs: { netlist: netlistInput },
  options: libraryOptions,
  outputs: {
    verilog: {
      help: "write the combinational and three-state cells as Verilog",
      files: [{ label: "Verilog", name: "cells.v" }],
      write: ({ result, context }) => verilogOf(result, context.warn),
    },
    blif: {
      help: "write the combinational cells as BLIF",
      files: [{ label: "BLIF", name: "cells.blif" }],
      write: ({ result, context }) => blifOf(result, context.warn),
    },
  },

  run(inputs, options, context): Findings<ExtractResult> {
    const [netlist, tables] = [new Netlist(inputs.netlist, options, context), new StageTables()];
    const chosen = netlist.chosen();
    const { limit, ...done } = forEachCell(chosen, context, (own) =>
      new Study(netlist.cellOf(own), tables, context).describe(),
    );
    const kinds = countsBy(
      CELL_KINDS,
      Object.values(done.cells).map(({ kind }) => kind),
    );
    return { result: { cellCount: chosen.length, kinds, ...done }, limit };
  },

  verdict({ cells, kinds }) {
    const all = Object.entries(cells);
    const counts = CELL_KINDS.filter((kind) => kinds[kind] > 0).map(
      (kind) => `${formatCount(kinds[kind])} ${kind}`,
    );
    return {
      status: "none",
      sentence:
        all.length === 1
          ? `${all[0][0]} is ${all[0][1].kind}.`
          : `${plural(all.length, "cell")}: ${counts.join(", ")}.`,
    };
  },
  illustrate: illustrateOnlyCell,
  present: extractViews,
  explain: explainCell,
});
