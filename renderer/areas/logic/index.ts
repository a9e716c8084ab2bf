import type { Request } from "../../../core/analysis/contract.ts";
import { highlighter } from "../../editor/language.ts";
import { namesOf } from "../documents.ts";
import type { AreaSupport, KindSupport } from "../support.ts";

/** A netlist gets the project's libraries, and any other document the project's latest netlist. */
function complete(request: Request, given: Request["inputs"]): Request {
  const netlist = given.netlist ?? (Object.keys(given).length > 0 ? namesOf("netlist").slice(-1) : []);
  if (netlist.length === 0) return request;
  const [name] = netlist.map((reference) => (typeof reference === "string" ? reference : reference.name));
  const lib = /\.bench$/i.test(name) ? [] : namesOf("cell-library");
  return {
    ...request,
    inputs: { netlist, lib, ...given },
    options: { ...request.options, ...(given.defects && { model: "table" }) },
  };
}

const netlist: KindSupport = {
  overview: {
    analysis: "logic info",
    role: "netlist",
    fallback: { analysis: "async export", role: "network", meantBy: /combinational loop/ },
  },
  language: highlighter([
    [/^(?:\/\/.*|#(?![\d(]).*|\/\*.*?(?:\*\/|$)|\(\*.*?\*\))/, "comment"],
    [
      /^(?:module|endmodule|input|output|inout|wire|reg|assign|always|posedge|negedge|begin|end|INPUT|OUTPUT)\b/,
      "keyword",
    ],
    [/^\.(?:model|inputs|outputs|names|latch|subckt|gate|conn|end)\b(?!\s*\()/, "keyword"],
    [/^(?:n?and|x?n?or|not|inv|buff?|dff)\b/i, "operator"],
    [/^\.[\w$]+/, "atom"],
    [/^\d*'[bodh][\da-fxz_]+/i, "number"],
    [/^(?:\\\S+|[\w$]+)/, null],
  ]),
  guide: [
    [".v", "Structural Verilog, with primitives, library cells and hierarchy"],
    [".bench", "INPUT(a), OUTPUT(y), y = NAND(a, b)"],
    [".blif", ".names, .latch, .subckt and .gate"],
  ],
};

const cellLibrary: KindSupport = {
  language: highlighter([
    [/^(?:\/\*.*?(?:\*\/|$)|#.*)/, "comment"],
    [/^(?:library|cell|pin|ff|latch|GATE|PIN)\b/, "keyword"],
    [/^(?:function|direction|next_state|clocked_on|clear|preset)\b/, "operator"],
    [/^"[^"]*"/, "atom"],
    [/^\w+/, null],
  ]),
};

const defects: KindSupport = {
  language: highlighter([
    [/^#.*/, "comment", "line-start"],
    [/^\s#.*/, "comment"],
    [/^(?:cell|defect|when)\b(?=\s)/i, "keyword"],
    [/^->/, "operator"],
    [/^=[01]/, "number"],
    [/^[^\s=,]+/, null],
  ]),
  guide: [
    ["cell NAND2", "The type that the next lines are about"],
    ["defect d Y=0 when A=1", "Forces outputs under these pin values"],
    ["… when A=0 -> A=1", "Needs two vectors"],
  ],
};

const commented = highlighter([
  [/^(?:#|\/\/).*/, "comment"],
  [/^(?:inputs|outputs)\b/, "keyword", "line-start"],
  [/^\s*\d+(?::|\b(?=\s+[^\s01X]))/, "number", "line-start"],
  [/^[^\s]+/, null],
]);

export const logic: AreaSupport = {
  kinds: {
    netlist,
    "cell-library": cellLibrary,
    "defect-table": defects,
    patterns: {
      language: commented,
      guide: [
        ["01X10", "A vector: the input ports, then the states"],
        ["3: 010 110 1", "A number, two vectors and a response"],
        ["inputs b a", "The order of the columns below"],
      ],
    },
    "fail-log": {
      language: commented,
      guide: [
        ["12 sum[3]", "Pattern 12 gave a wrong value there"],
        ["12 r0.next", "…or in this flip-flop"],
      ],
    },
    "fault-names": {
      language: commented,
      guide: [
        ["n1:sa0", "On the stem of a net"],
        ["n1->g2.A:str", "On its branch to one pin"],
      ],
    },
  },
  complete,
};
