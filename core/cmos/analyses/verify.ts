import { defineAnalysis } from "../../analysis/contract.ts";
import { cellLibraryKind } from "../../netlist/documents.ts";
import { StageTables } from "../charge/stage-table.ts";
import { netlistInput } from "../documents.ts";
import { explainVerdict, illustrateMismatch, verifyViews } from "./library-views.ts";
import { libraryOptions, Netlist } from "./loading.ts";
import {
  againstLiberty,
  CELL_WORDING,
  libertyCells,
  verificationVerdict,
  verifyEach,
} from "./verification.ts";

/** What the netlist that a new form starts with should do. */
const NAND2 = `library (cells) {
  cell (nand2) {
    pin (a, b) { direction : input; }
    pin (y) { direction : output; function : "!(a & b)"; }
  }
}
`;

export const verify = defineAnalysis({
  name: "cmos verify",
  title: "Cells against Liberty",
  summary:
    "Proves that each cell does what its Liberty entry promises, flip-flops, latches and state tables included",
  live: true,
  inputs: {
    netlist: netlistInput,
    lib: {
      kind: cellLibraryKind,
      label: "Liberty",
      help: "a Liberty file; may repeat",
      multiple: true,
      suggested: [{ name: "liberty", text: NAND2 }],
    },
  },
  options: libraryOptions,
  outcomeWording: CELL_WORDING,

  run(inputs, options, context) {
    const [netlist, promised, tables] = [
      new Netlist(inputs.netlist, options, context),
      libertyCells(inputs.lib),
      new StageTables(),
    ];
    return verifyEach(netlist.chosen(), context, (own) =>
      againstLiberty(netlist, own, promised.get(own.name.toLowerCase()), tables, context),
    );
  },

  verdict: verificationVerdict,
  illustrate: illustrateMismatch,
  present: verifyViews,
  explain: explainVerdict,
});
