import * as z from "zod";
import {
  type Context,
  defineAnalysis,
  type Findings,
  type Inputs,
  type InputSpecs,
} from "../../analysis/contract.ts";
import { exactInteger, formatCount, listSome } from "../../analysis/format.ts";
import { code, listed } from "../../analysis/listing.ts";
import { amount, metricsOf, property } from "../../analysis/metrics.ts";
import { schematicAt } from "../../analysis/run-view.ts";
import type { SchematicView } from "../../analysis/schematic.ts";
import type { View } from "../../analysis/views.ts";
import { elementId } from "../../netlist/atomic/drawing.ts";
import { netlistKind } from "../../netlist/documents.ts";
import { sharedEvaluators } from "../../netlist/ternary.ts";
import { compareImplementation, type Implementation, readImplementation } from "../blocks/checking.ts";
import { spellAssignment, spellSet } from "../function/model.ts";
import { circuitDrawing } from "../pictures/blocks.ts";
import { functionInputs, Setup } from "./setup.ts";

export interface Realization {
  realizes: boolean;
  /** Above 2^53, a decimal string. */
  wrongMinterms: number | string;
  wrongOutputs: string[];
  /** The first wrong minterm in counting order. */
  counterexample: string | null;
  kept: {
    names: [implementation: string, specification: string];
    inputs: string[];
    /** At the counterexample: each output that is wrong, with what it is and what it must be. */
    wrong: string[][];
    schematic?: SchematicView;
  };
}

const NAMES_LISTED = 6;

const inputs = {
  ...functionInputs,
  implementation: {
    kind: netlistKind,
    label: "Implementation",
    help: "a combinational BLIF model",
    positional: true,
    suggested: [
      {
        name: "comparator.blif",
        text: `.model comparator
.inputs a1 a0 b1 b0 enable
.outputs less equal
.names a1 a0 b1 b0 enable less
0-1-1 1
00-11 1
-0111 1
.names a1 a0 b1 b0 enable equal
00001 1
01011 1
1-101 1
.end
`,
      },
    ],
  },
} satisfies InputSpecs;

function load(given: Inputs<typeof inputs>, context: Context): Setup & { implementation: Implementation } {
  const setup = new Setup(given, context);
  return Object.assign(setup, {
    implementation: readImplementation(
      given.implementation[0],
      setup.relation,
      setup.read.isNamed,
      context.warn,
    ),
  });
}

function valuesAt(
  { nets, inputs: ports, elements }: Implementation,
  minterm: number[],
  { checkpoint }: Context,
): Uint8Array {
  const [values, evaluatorOf] = [new Uint8Array(nets.length), sharedEvaluators(checkpoint)];
  ports.forEach((net, input) => (values[net] = minterm[input]));
  for (const { type, inputs: pins, outputs } of elements)
    values[outputs[0]] = evaluatorOf(type)(values, pins, 0);
  return values;
}

export const verify = defineAnalysis({
  name: "decompose verify",
  title: "Verification against a PLA",
  summary: "Whether a BLIF model realizes a function, with the first minterm at which it does not",
  live: true,
  inputs,
  options: z.object({}),

  run(given, _, context): Findings<Realization> {
    const { relation, implementation } = load(given, context);
    const { wrongMinterms, wrongOutputs, counterexample } = compareImplementation(relation, implementation);
    const [values, wanted] = counterexample
      ? [valuesAt(implementation, counterexample, context), relation.entryAt(counterexample)]
      : [];
    const wrong = relation.outputs.flatMap((signal, output) => {
      const value = values?.[implementation.outputs[output]] ?? 0;
      return wanted && ((wanted[output] >> value) & 1) === 0
        ? [[signal.name, String(value), spellSet(wanted[output], signal)]]
        : [];
    });
    const result: Realization = {
      realizes: wrongMinterms === 0n,
      wrongMinterms: exactInteger(wrongMinterms),
      wrongOutputs: wrongOutputs.map((output) => relation.outputs[output].name),
      counterexample: counterexample ? spellAssignment(counterexample, relation.inputs) : null,
      kept: {
        names: [given.implementation[0].name, given.function[0].name],
        inputs: relation.inputs.map(({ name }) => name),
        wrong,
      },
    };
    return { result };
  },

  illustrate({ inputs: given, context, result: { counterexample, kept } }) {
    const { relation, implementation } = load(given, context);
    if (counterexample === null) return void (kept.schematic = circuitDrawing(implementation).view);
    const net = implementation.outputs[relation.outputs.findIndex(({ name }) => name === kept.wrong[0][0])];
    const [{ view, nets }, values] = [
      circuitDrawing(implementation, [net]),
      valuesAt(implementation, [...counterexample].map(Number), context),
    ];
    const driver = implementation.elements.find(({ outputs }) => outputs[0] === net);
    const step = {
      events: "",
      caption: "",
      values: nets.map((own) => values[own]).join(""),
      states: [],
      moves: [],
      blamed: driver && elementId(driver),
    };
    kept.schematic = { ...schematicAt(view, step), title: `${implementation.name} at ${counterexample}` };
  },

  verdict({ realizes, wrongMinterms, wrongOutputs, counterexample, kept: { names } }) {
    const [implementation, specification] = names.map((name) => name.replace(/^.*[\\/]/, ""));
    if (realizes) return { status: "pass", sentence: `${implementation} realizes ${specification}.` };
    const where =
      wrongMinterms === 1
        ? `the minterm ${counterexample}`
        : `${formatCount(wrongMinterms)} minterms, first at ${counterexample}`;
    return {
      status: "fail",
      sentence: `${implementation} gets ${listSome(wrongOutputs, NAMES_LISTED)} wrong at ${where}.`,
    };
  },

  present: ({ realizes, wrongMinterms, counterexample, kept }, medium): View[] => [
    ...metricsOf(property("Realizes", realizes), amount("Wrong minterms", wrongMinterms)),
    ...(kept.schematic ? [kept.schematic] : []),
    ...listed(
      {
        title: `At ${counterexample}`,
        columns: [code("Output"), code("Is"), code("Must be")],
        rows: kept.wrong,
        footnote: `The inputs in order: ${kept.inputs.join(" ")}.`,
      },
      medium,
    ),
  ],
});
