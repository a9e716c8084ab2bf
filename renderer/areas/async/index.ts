import type { Reference, Request } from "../../../core/analysis/contract.ts";
import { highlighter } from "../../editor/language.ts";
import { namesOf } from "../documents.ts";
import type { AreaSupport } from "../support.ts";

function stemOf(reference: Reference): string {
  return (typeof reference === "string" ? reference : reference.name).replace(/\.\w+$/, "");
}

/** The document with the same name as a given one, else the latest. */
function partnerOf([given]: Reference[], candidates: string[]): string[] {
  const alike = candidates.filter((name) => stemOf(name) === stemOf(given));
  return (alike.length > 0 ? alike : candidates).slice(-1);
}

/** The input changes of the sample fit no other network, and a realisation needs both of its documents. */
function complete(request: Request, given: Request["inputs"]): Request {
  const { analysis, inputs, options } = request;
  if (Object.keys(given).length === 0) return request;
  if (options.set !== undefined && given.network) return { ...request, options: { all: true } };
  if (!("spec" in inputs && "network" in inputs)) return request;
  const network =
    given.network ?? (given.spec ? partnerOf(given.spec, namesOf("network", "netlist")) : inputs.network);
  const spec = given.spec ?? (analysis === "async realise" ? partnerOf(network, namesOf("behaviour")) : []);
  return { ...request, inputs: { ...inputs, network, spec } };
}

export const asynchronous: AreaSupport = {
  kinds: {
    network: {
      overview: { analysis: "async export", role: "network" },
      language: highlighter([
        [/^#.*/, "comment"],
        [/^\s*(?:input|output|gate|instant|type|state|end|module|init)\b/i, "keyword", "line-start"],
        [/^(?:->|[!~&^|?:])/, "operator"],
        [/^(?:self|MUTEX)\b/, "atom"],
        [/^[01-]+(?![\w>])/, "number"],
        [/^[\w.@']+/, null],
      ]),
      guide: [
        ["gate z = …", "Of ! & ^ | ?: on nets, and self for inner state"],
        ["instant", "A gate that takes no time"],
        ["type T a : z", "A module's table, up to end"],
        ["state s0 1", "A state and its outputs"],
        ["s0 1 -> s1", "On these inputs, these may follow"],
        ["module", "Name, type or MUTEX, inputs : outputs"],
        ["init z=0", "Initial values and states"],
      ],
    },
    behaviour: {
      overview: { analysis: "protocol stg", role: "stg" },
      language: highlighter([
        [/^#.*/, "comment"],
        [/^\s*\.(?:state\s+graph|initial\s+state|\w+)/, "keyword", "line-start"],
        [/^[\w.@[\]]+[+~-](?:\/\d+)?/, "atom"],
        [/^[\w.@[\]]+/, null],
      ]),
      guide: [
        [".inputs a", "The signals, with .outputs"],
        ["s0 a+ s1", "Edges, after .state graph"],
        ["a+ z+", "Arcs of a net, after .graph"],
        [".marking", "Where it starts: {s0}"],
      ],
    },
  },
  complete,
};
