import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { budgetOf } from "../../engines/budget.ts";
import { type Cell, portsOf } from "../cell.ts";
import { StageTables } from "../charge/stage-table.ts";
import { netlistInput } from "../documents.ts";
import { writeSubcircuit } from "../spice/writer.ts";
import { StageFunctions } from "../testable/parts.ts";
import { explainTestable, illustrateTestable, testableViews } from "./faults-views.ts";
import { cellFaults, gradeCell, kindsOf } from "./grading.ts";
import { modificationOf, testableOptions } from "./modifying.ts";
import type { CellFaults, TestableResult } from "./results.ts";
import { Study } from "./study.ts";

export const testable = defineAnalysis({
  name: "cmos testable",
  title: "Make a cell testable",
  summary: "Whether a cell is proper, and what a control transistor in each stage does for its coverage",
  live: true,
  inputs: { netlist: netlistInput },
  options: testableOptions,
  outputs: {
    out: {
      help: "write the modified subcircuit",
      files: [{ label: "Modified cell (SPICE)", name: "testable.sp" }],
      write({ inputs, options, context }) {
        const { modified } = modificationOf(inputs.netlist, options, context);
        return writeSubcircuit(
          modified,
          `${modified.name} with control transistors, which conduct in normal use: control inputs at ${Number(options.control === "n")}`,
        );
      },
    },
  },

  run(inputs, options, context): Findings<TestableResult> {
    const { cell, modified, structure, stages } = modificationOf(inputs.netlist, options, context);
    const [kinds, tables] = [kindsOf(options.kinds), new StageTables()];
    const grade = (own: Cell): CellFaults => {
      const study = new Study(own, tables, context);
      return cellFaults(study, gradeCell(study, kinds, context.progress), options);
    };
    const [before, after] = [grade(cell), grade(modified)];
    const functions = stages.map((stage) => new StageFunctions(structure, stage, budgetOf(context)));
    const gates = new Set(cell.transistors.map(({ gate }) => gate));
    const idle = portsOf(cell, "input").filter(({ net }) => !gates.has(net));
    const lists = {
      uselessInputs: [
        ...new Set([
          ...functions.flatMap((own) => own.uselessSignals()).map((net) => cell.nets[net]),
          ...idle.map(({ name }) => name),
        ]),
      ],
      inessentialTransistors: functions.flatMap((own) => own.inessentialSwitches()).map(({ name }) => name),
      uselessNodes: functions.flatMap((own) => own.uselessNodes()).map((net) => cell.nets[net]),
    };
    const complementary = functions.every(({ isComplementary }) => isComplementary);
    const proper = complementary && Object.values(lists).every(({ length }) => length === 0);
    return {
      result: { cell: cell.name, stages: stages.length, complementary, proper, ...lists, before, after },
    };
  },

  verdict: ({ cell, proper, stages, before, after }) => ({
    status: "none",
    sentence:
      `${cell} is ${proper ? "" : "not "}proper. A logic test can detect ${formatCount(before.detected)} of its ${plural(before.total, "fault")}, ` +
      `and with ${plural(stages, "control transistor")} ${formatCount(after.detected)} of ${formatCount(after.total)}.`,
  }),
  illustrate: illustrateTestable,
  present: testableViews,
  explain: explainTestable,
});
