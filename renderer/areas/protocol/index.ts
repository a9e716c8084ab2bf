import type { Reference, Request } from "../../../core/analysis/contract.ts";
import { specificationFor } from "../../../core/protocol/partners.ts";
import { stemOf } from "../../../core/text/names.ts";
import { highlighter } from "../../editor/language.ts";
import { namesOf } from "../documents.ts";
import type { AreaSupport } from "../support.ts";

function nameOf(reference: Reference): string {
  return typeof reference === "string" ? reference : reference.name;
}

/** The samples fit only each other, so a given document gets its partners from the project. */
function complete(request: Request, given: Request["inputs"]): Request {
  const { inputs } = request;
  const main = ["implementation", "network"].find((role) => role in inputs);
  const [first] = Object.values(given).flat().map(nameOf);
  if (main === undefined || Object.keys(given).length === 0) return request;
  const circuits = namesOf("netlist");
  const alike = circuits.filter((name) => stemOf(name) === stemOf(first));
  const chosen = given[main] ?? (alike.length > 0 ? alike : circuits).slice(-1);
  if (chosen.length === 0) return request;
  const name = nameOf(chosen[0]);
  const spec = specificationFor(name, namesOf("behaviour", "command"));
  const partners = {
    spec: spec === undefined ? [] : [spec],
    ...(main === "implementation" && {
      constraints: namesOf("constraints").filter((own) => stemOf(own) === stemOf(name)),
      lib: namesOf("cell-library").slice(-1),
    }),
  };
  return { ...request, inputs: { ...inputs, ...partners, [main]: chosen, ...given } };
}

export const protocol: AreaSupport = {
  kinds: {
    command: {
      overview: { analysis: "protocol traces", role: "command" },
      language: highlighter([
        [/^#.*/, "comment"],
        [/^(?:def|component|pref|reflect|proj|eps)\b(?![?!])/i, "keyword"],
        [/^!?[\w.@']+(?:\[\d+\])*[?!]/, "atom"],
        [/^[\w.@']+/, null],
        [/^[;|[\]]/, "operator"],
      ]),
      guide: [
        ["a? b! !x?", "An input, an output, an internal symbol"],
        ["A; B", "One after the other"],
        ["A || B", "Woven: shared symbols occur together"],
        ["A | B", "Either"],
        ["pref[A]", "Repeated, with all prefixes"],
        ["A proj {a,b}", "Only these symbols"],
        ["C(a,b,c)", "Also WIRE, FORK, MERGE, TOGGLE, CALL…"],
      ],
    },
    constraints: {
      language: highlighter([
        [/^#.*/, "comment"],
        [/^(?:chain|when)(?!\S)/i, "keyword"],
        [/^[^\s>]+[+-](?![^\s>])/, "atom"],
        [/^>/, "operator"],
        [/^[^\s>]+/, null],
      ]),
      guide: [
        ["chain a+ b- > a+ c+", "After a+, c+ comes before b-"],
        ["when x !y", "Only if these hold at its first event"],
      ],
    },
    "process-script": {
      language: highlighter([
        [/^#.*/, "comment"],
        [/^"[^"]*"/, "atom"],
        [/^(?:\((?:w\w|=\w|in|q|pdis|trace)\)|=(?!\S))/, "keyword"],
        [/^(?:\([^\s()]*\)|(?:\[=|<?->|[-*!&|^])(?!\S))/, "operator"],
        [/^\d+\b/, "number"],
        [/^[^\s;:,.#"(]+/, null],
      ]),
      guide: [
        ["= p …", "Names a process; (wb) and (wa) print"],
        ["* p q   - p", "Product and reflection"],
        ["[= p q", "Whether q refines p"],
        ["(R) p   (aR) p", "Robustness, and a shortest reject"],
        ["(inertial) F out", "A gate; also (hazard-intolerant)"],
        ["(ar) 2: a b", "A list of actions"],
      ],
    },
    "control-net": {
      overview: { analysis: "protocol net", role: "net" },
      language: highlighter([
        [/^#.*/, "comment"],
        [
          /^\s*(?:reg|start|halt|op|fork|union|choice|join|decide|transform|assume|ensure|observe)\b/i,
          "keyword",
          "line-start",
        ],
        [/^(?:on|old)\b/, "atom"],
        [/^->/, "operator"],
        [/^\d\w*/, "number"],
        [/^[\w.']+/, null],
      ]),
      guide: [
        ["reg A B : 4", "Registers and their bits"],
        ["op p -> q : A = B", "An operation, perhaps on a device"],
        ["fork p -> q r", "Also join, union and choice"],
        ["decide p -> y n : A", "The first output if it is true"],
        ["ensure A == old(B)", "What each run must compute"],
      ],
    },
  },
  complete,
};
