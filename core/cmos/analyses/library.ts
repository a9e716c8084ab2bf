import * as z from "zod";
import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { formatCount, formatPercent, percentCovered, plural } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import { cellLibraryKind } from "../../netlist/documents.ts";
import { directionsOf } from "../behaviour/liberty-model.ts";
import { StageTables } from "../charge/stage-table.ts";
import { netlistInput } from "../documents.ts";
import { MOST_INPUTS_FOR_FAULTS } from "../faults/classification.ts";
import { folded, FOLDS } from "../network/folding.ts";
import { structureOf } from "../network/network.ts";
import { checkWellFormedness } from "../strict/well-formedness.ts";
import { cellFaults, gradeCell, gradingOptions, kindsOf } from "./grading.ts";
import { explainLibrary, libraryViews } from "./library-views.ts";
import { forEachCell, libraryOptions, Netlist } from "./loading.ts";
import type { LibraryCell, LibraryResult } from "./results.ts";
import { Study } from "./study.ts";
import { againstLiberty, libertyCells } from "./verification.ts";

export const library = defineAnalysis({
  name: "cmos library",
  title: "Cell library",
  summary: "A row for each cell: its kind, function, Liberty verdict, well-formedness and faults by class",
  live: true,
  inputs: {
    netlist: netlistInput,
    lib: {
      kind: cellLibraryKind,
      label: "Liberty",
      help: "a Liberty file to verify against; may repeat",
      multiple: true,
      ifAbsent: "None: the cells are not verified",
    },
  },
  options: libraryOptions.extend({
    kinds: gradingOptions.shape.kinds,
    fold: option(z.enum(FOLDS).default("inverters"), {
      label: "Fold inverters",
      help: "the inverters that well-formedness takes to have no delay",
    }),
  }),

  run(inputs, options, context): Findings<LibraryResult> {
    const [netlist, promised, tables] = [
      new Netlist(inputs.netlist, options, context),
      libertyCells(inputs.lib),
      new StageTables(),
    ];
    const [chosen, kinds] = [netlist.chosen(), kindsOf(options.kinds)];
    const { limit, ...done } = forEachCell(chosen, context, (own): LibraryCell => {
      const entry = promised.get(own.name.toLowerCase());
      const study = new Study(netlist.cellOf(own, entry && directionsOf(entry)), tables, context);
      const { kind, inputs: pins, outputs, transistors, functions, threeState } = study.describe();
      const isGraded = pins.length <= MOST_INPUTS_FOR_FAULTS;
      if (!isGraded)
        context.warn(
          `${own.name} has more than ${MOST_INPUTS_FOR_FAULTS} inputs, so its faults are not counted.`,
        );
      const graded = isGraded ? gradeCell(study, kinds, context.checkpoint) : [];
      const { total, detected, classes } = cellFaults(study, graded, {});
      const verdict =
        inputs.lib.length === 0 ? null : againstLiberty(netlist, own, entry, tables, context).verdict;
      const { wellFormed } = checkWellFormedness(
        structureOf(folded(study.network, options.fold)),
        "proper",
        study.budget,
      );
      return {
        kind,
        inputs: pins,
        outputs,
        transistors,
        functions,
        threeState,
        verdict,
        wellFormed,
        total,
        detected,
        classes,
      };
    });
    return { result: { cellCount: chosen.length, ...done }, limit };
  },

  verdict({ cells }) {
    const all = Object.values(cells);
    const sum = (field: "total" | "detected"): number => all.reduce((count, cell) => count + cell[field], 0);
    const wrong = all.filter(({ verdict }) => verdict === "mismatch").length;
    const [sound, total] = [all.filter(({ wellFormed }) => wellFormed).length, sum("total")];
    const share = formatPercent(percentCovered(sum("detected"), total));
    const faults = total === 0 ? "" : `; a logic test can detect ${share} of ${plural(total, "fault")}`;
    const sentence = `${formatCount(sound)} of ${plural(all.length, "cell")} ${sound === 1 ? "is" : "are"} well-formed${faults}.`;
    return wrong > 0
      ? { status: "fail", sentence: `${sentence} Liberty disagrees with ${plural(wrong, "cell")}.` }
      : { status: "none", sentence };
  },
  present: libraryViews,
  explain: explainLibrary,
});
