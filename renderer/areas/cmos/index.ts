import type { Request } from "../../../core/analysis/contract.ts";
import { highlighter } from "../../editor/language.ts";
import { namesOf } from "../documents.ts";
import type { AreaSupport } from "../support.ts";

function latestNetlist(): Request["inputs"] {
  const netlist = namesOf("spice").slice(-1);
  return netlist.length > 0 ? { netlist } : {};
}

/** The states of the samples fit no other cell. */
function complete(request: Request, given: Request["inputs"]): Request {
  if (!("netlist" in given)) return request;
  const inputs = { ...request.inputs };
  if (request.analysis === "cmos verify") inputs.lib = given.lib ?? namesOf("cell-library").slice(-1);
  if (request.analysis === "cmos compare") inputs.against = given.against ?? [];
  return { ...request, inputs, options: {} };
}

export const cmos: AreaSupport = {
  kinds: {
    spice: {
      overview: { analysis: "cmos extract", role: "netlist" },
      language: highlighter([
        [/^\s*\*\.pininfo\b/i, "keyword", "line-start"],
        [/^\s*\*.*/, "comment", "line-start"],
        [/^\s[$;].*/, "comment"],
        [/^\s*\.\w+/, "keyword", "line-start"],
        [/^\s*\+/, "operator", "line-start"],
        [/^\s*[a-z]\S*/i, "heading", "line-start"],
        [/^\w+\s*=\s*\S+/, "number"],
        [/^\S*(?:[np]mos|[np]fet|[np]ch)\S*/i, "atom"],
        [/^(?:vdd|vcc|vpwr|vss|gnd|vgnd|vpb|vnb)\S*/i, "operator"],
        [/^\S+/, null],
      ]),
      guide: [
        [".subckt inv", "A cell, then its ports, up to .ends"],
        ["M1 d g s b", "Drain, gate, source and bulk, then the model"],
        ["X1 a y inv", "An instance, by position"],
        ["*.PININFO", "Directions of ports: a:I y:O"],
        ["VDD VSS", "Rails are known by their names"],
        [".model", "A model's name, then nmos or pmos"],
      ],
    },
    "cell-vectors": {
      language: highlighter([
        [/^(?:#|\/\/).*/, "comment"],
        [/^[01]+\b/, "number"],
        [/^\w+/, null],
      ]),
      guide: [["011", "A vector, with a digit for each input in port order"]],
    },
  },
  complete,
  presets: [
    {
      analysis: "cmos faults",
      title: "Defect tables of a cell library",
      summary: "The transistor faults of every cell, to export for cell-aware test generation",
      inputs: latestNetlist,
      options: { all: true },
    },
    {
      analysis: "cmos faults",
      title: "Test a cell for stuck-open faults",
      summary: "One sequence that detects a cell's open transistors under any input skew",
      inputs: latestNetlist,
      options: { kinds: "open", generate: true, robust: true },
    },
  ],
};
