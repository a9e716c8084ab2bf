import type { Request } from "../../../core/analysis/contract.ts";
import { highlighter } from "../../editor/language.ts";
import { namesOf } from "../documents.ts";
import type { AreaSupport } from "../support.ts";
import MatrixForm from "./MatrixForm.svelte";
import "./matrix.css";

/** The samples of a verification fit only each other, so a given document gets its partner from the project. */
function complete(request: Request, given: Request["inputs"]): Request {
  if (!("implementation" in request.inputs) || Object.keys(given).length === 0) return request;
  const implementation = namesOf("netlist").filter((name) => /\.(blif|mv)$/i.test(name));
  const partners = { function: namesOf("function").slice(-1), implementation: implementation.slice(-1) };
  return { ...request, inputs: { ...partners, ...given } };
}

export const decompose: AreaSupport = {
  kinds: {
    function: {
      form: MatrixForm,
      language: highlighter([
        [/^#.*/, "comment"],
        [/^\.\w+/, "keyword", "line-start"],
        [/^[^\s#]+/, null],
      ]),
      guide: [
        [".i 3  .o 1", "The numbers of inputs and outputs"],
        [".ilb a b c", "The names of the inputs; .ob, of the outputs"],
        [".type fr", "What no row speaks of is free"],
        ["01- 1", "A row; - is either value"],
        [".inputs a:3 b", "A set matrix, with domains"],
        ["0,2 - | 1", "A row of a set matrix"],
      ],
    },
  },
  complete,
};
