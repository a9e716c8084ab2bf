/** The inputs and options that `verify` and `suggest` share, and the model that they make. */
import * as z from "zod";
import type { ConstraintsView } from "../../analysis/constraints-view.ts";
import type { Context, Inputs, InputSpecs } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { option } from "../../analysis/options.ts";
import { type Budget, budgetOf } from "../../engines/budget.ts";
import { behaviourKind, cellLibraryKind, netlistKind } from "../../netlist/documents.ts";
import { stemOf } from "../../text/names.ts";
import { type Chain, readChains } from "../constraints/chains.ts";
import { type Monitor, monitorMaker } from "../constraints/monitor.ts";
import { commandKind, constraintsKind } from "../documents.ts";
import { CompiledGates } from "../engine/gates.ts";
import { Stepper } from "../engine/stepper.ts";
import { type Check, CHECKS } from "../engine/survey.ts";
import { loadModel } from "../model/load.ts";
import type { Model } from "../model/model.ts";
import { drawConstraints } from "../pictures/constraints.ts";
import { C_ELEMENT, checksIn } from "./common.ts";

const MAJORITY = {
  name: "majority.v",
  text: `// A C-element from a majority function, which works only under timing assumptions
module majority (input a, b, output c);
  and (d, a, b);
  and (e, a, c);
  and (f, b, c);
  or (c, d, e, f);
endmodule
`,
};

export const modelInputs = {
  implementation: {
    kind: netlistKind,
    otherKinds: [behaviourKind, commandKind],
    label: "Implementation",
    help: "any mix of Verilog, .g and .tc files, joined by signal name",
    positional: true,
    multiple: true,
    suggested: [MAJORITY],
  },
  spec: {
    kind: behaviourKind,
    otherKinds: [commandKind],
    label: "Specification",
    help: "a .g or .tc file",
    ifAbsent: "None: an input changes whenever all that read it allow it",
    suggested: [C_ELEMENT],
  },
  constraints: {
    kind: constraintsKind,
    label: "Timing constraints",
    help: "a .rt file of chain constraints to assume; may repeat",
    multiple: true,
    ifAbsent: "None: any delays",
  },
  lib: {
    kind: cellLibraryKind,
    label: "Cell libraries",
    help: "a genlib or Liberty file; may repeat, and a later file's cell wins",
    multiple: true,
    ifAbsent: "None: primitives and MUTEX need none",
    folded: true,
  },
} satisfies InputSpecs;

export const modelOptions = z.object({
  check: option(z.string().default(CHECKS.slice(0, 3).join()), {
    label: "Required",
    help: `the checks that decide the verdict, of ${CHECKS.join(", ")}`,
    placeholder: "CHECKS",
    someOf: CHECKS,
    usual: true,
  }),
  complete: option(z.boolean().default(false), {
    label: "Require every trace",
    help: "also require that the implementation has every trace of the specification",
    usual: true,
  }),
  noZeroDelay: option(z.boolean().default(false), {
    label: "No zero delays",
    help: "give a delay also to the gates that the netlist marks as having none",
    usual: true,
  }),
  inertial: option(z.string().optional(), {
    label: "Inertial gates",
    help: "the outputs of the gates whose hazards are not reported, or all",
    placeholder: "NETS",
  }),
  init: option(z.string().optional(), {
    label: "Initial values",
    help: "initial values, such as a=1,b=0",
    placeholder: "LIST",
  }),
  top: option(z.string().optional(), {
    label: "Top module",
    help: "the top module, if it is not the one that no other instantiates",
    placeholder: "M",
  }),
});

export type ModelInputs = Inputs<typeof modelInputs>;

export class Setup {
  readonly budget: Budget;
  readonly model: Model;
  readonly gates: CompiledGates;
  readonly given: Monitor[];
  readonly checks: Check[];
  readonly wantsComplete: boolean;
  readonly #inputs: ModelInputs;

  constructor(inputs: ModelInputs, options: z.output<typeof modelOptions>, context: Context) {
    [this.#inputs, this.checks, this.wantsComplete] = [
      inputs,
      checksIn(options.check, CHECKS),
      options.complete,
    ];
    if (inputs.spec.length === 0 && (options.complete || this.checks.includes("livelock")))
      throw inputError(`${options.complete ? "--complete" : "--check livelock"} needs --spec.`);
    this.budget = budgetOf(context);
    this.model = loadModel(inputs, options, context, this.budget);
    this.gates = new CompiledGates(this.model);
    this.given = inputs.constraints
      .flatMap((source) => readChains(source, context.warn))
      .map(monitorMaker(this.model));
  }

  /** Under the given constraints and these. */
  stepper(added: Chain[] = []): Stepper {
    return new Stepper(this.gates, [...this.given, ...added.map(monitorMaker(this.model))]);
  }

  /** The given constraints, and then the suggested ones. */
  constraintsView(
    suggested: Chain[],
    more: Pick<ConstraintsView, "suggesting" | "rejecting" | "note">,
  ): ConstraintsView {
    const { constraints, implementation } = this.#inputs;
    return {
      type: "constraints",
      title: "Timing constraints",
      ...drawConstraints(
        this.model,
        this.stepper(suggested.map((chain) => ({ ...chain, span: undefined }))).monitors,
      ),
      input: {
        role: "constraints",
        kind: constraintsKind.id,
        documents: constraints.map(({ name, text }) => ({ name, text })),
        newName: `${stemOf(implementation[0].name)}.rt`,
      },
      ...more,
    };
  }
}
