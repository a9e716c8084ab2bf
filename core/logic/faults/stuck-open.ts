/** A fault for each transistor of each gate: open, so that its stage keeps the value that the first vector left. */
import { type Expression, join, not } from "../../netlist/expression.ts";
import { UNCONNECTED } from "../../netlist/flatten.ts";
import { errorAt } from "../../text/scanner.ts";
import type { Cell, Circuit } from "../circuit/model.ts";
import { AND, inputLiteral, TRUE } from "../network/network.ts";
import { Part } from "../network/parts.ts";
import { type FaultModel, memoised, perType } from "./model.ts";
import type { Sites } from "./sites.ts";
import { type Stage, stagesOf, TooManyOperands } from "./stages.ts";

/** A gate of n pins has n² conditions. */
const MAX_PINS = 1000;

interface Transistor {
  name: string;
  /** The value to which the stale stage forces the output. */
  forces: number;
  /** Functions of the pins that must hold under the first vector, and under the second. */
  before: Expression;
  when: Expression[];
}

/** For each occurrence of a signal, what the rest of the network must do for it alone to decide whether it conducts. */
function occurrences(
  network: Expression,
  rest: Expression[] = [],
): [signal: Expression, rest: Expression[]][] {
  if (!("operands" in network)) return network.kind === "variable" ? [[network, rest]] : [];
  const siblings = network.operands.map((operand) => (network.kind === "and" ? operand : not(operand)));
  return network.operands.flatMap((operand, index) =>
    occurrences(operand, [...rest, ...siblings.toSpliced(index, 1)]),
  );
}

function transistorsOf(stages: Stage[]): Transistor[] {
  const last = stages[stages.length - 1];
  /** In the pins alone, with the signal `stale` holding a value whatever its stage would give. */
  const inPins = (network: Expression, stale?: [signal: string, value: boolean]): Expression => {
    if (network.kind === "not") return not(inPins(network.operand, stale));
    if ("operands" in network)
      return join(
        network.kind,
        network.operands.map((operand) => inPins(operand, stale)),
      );
    if (network.kind === "constant") return network;
    if (network.name === stale?.[0]) return { kind: "constant", value: stale[1] };
    const driver = network.name.startsWith("!") && stages.find(({ output }) => output === network.name);
    return driver ? not(inPins(driver.pullDown)) : network;
  };
  let number = 0;
  return stages.flatMap((stage) =>
    occurrences(stage.pullDown).flatMap(([signal, rest]) => {
      number++;
      // An open n transistor leaves its stage at 1. The pull-up is the dual, so the same siblings isolate the p.
      return [true, false].map((stale): Transistor => {
        const holds = (expression: Expression): Expression => (stale ? expression : not(expression));
        const reachesOutput = stage === last ? [] : [holds(inPins(last.pullDown, [stage.output, stale]))];
        return {
          name: `${stale ? "n" : "p"}${number}`,
          forces: Number(stage === last ? stale : !stale),
          before: not(holds(inPins(stage.pullDown))),
          when: [...[holds(signal), ...rest].map((expression) => inPins(expression)), ...reachesOutput],
        };
      });
    }),
  );
}

function transistorsByOutput({ type, name, span }: Cell): Transistor[][] {
  try {
    if (type.inputs.length > MAX_PINS) throw new TooManyOperands(`more than ${MAX_PINS} pins`);
    return type.outputs.map((output) => transistorsOf(stagesOf(output.function, type.inputs)));
  } catch (error) {
    if (!(error instanceof TooManyOperands)) throw error;
    throw errorAt(
      span,
      `${name} has ${error.message}, for which the stuck-open model has no transistors`,
      "Build it from smaller gates.",
    );
  }
}

/** One vector's conditions for all transistors of a type, as a part with a list of literals for each. */
function conditionPart(
  { type }: Cell,
  lists: Expression[][],
  hasUnknowns: boolean,
): { part: Part; literals: number[][] } {
  const part = new Part(type.inputs, false);
  // A pin or its negation is true unless the pin is X.
  const known = type.inputs.map((_, pin) =>
    hasUnknowns ? part.builder.add(AND, inputLiteral(pin), inputLiteral(pin) ^ 1) ^ 1 : TRUE,
  );
  const allKnown = hasUnknowns ? [part.builder.join(AND, known)] : [];
  return {
    part,
    literals: lists.map((list) => [...list.map((expression) => part.define(expression)), ...allKnown]),
  };
}

export function stuckOpenFaults({ gates }: Circuit, sites: Sites): FaultModel {
  const transistorsIn = perType((gate) =>
    transistorsByOutput(gate).flatMap((transistors, output) =>
      transistors.map((transistor) => ({ ...transistor, output })),
    ),
  );
  const faults = gates.flatMap((gate) =>
    transistorsIn(gate).flatMap(({ output }, index) =>
      gate.outputs[output] === UNCONNECTED ? [] : [{ gate, index }],
    ),
  );
  return {
    sites,
    vectors: 2,
    names: faults.map(({ gate, index }) => {
      const { output, name } = transistorsIn(gate)[index];
      return `${gate.name}.${gate.type.outputs[output].pin}.${name}:open`;
    }),
    placeOf: (fault) => ({ cell: faults[fault].gate }),

    ruleWriter({ builder, before, frame, hasUnknowns }, rules) {
      const partsOf = perType((gate) => [
        conditionPart(
          gate,
          transistorsIn(gate).map((transistor) => [transistor.before]),
          hasUnknowns,
        ),
        conditionPart(
          gate,
          transistorsIn(gate).map((transistor) => transistor.when),
          hasUnknowns,
        ),
      ]);
      const conditionsOf = memoised(
        (gate: Cell) => gate,
        (gate) =>
          partsOf(gate).map(({ part, literals }, vector) => {
            part.place(
              builder,
              gate.inputs.map((net) => (vector === 0 ? before : frame).nets[net]),
            );
            return literals.map((list) => list.map((literal) => part.placed(literal)));
          }),
      );
      return (fault) => {
        const { gate, index } = faults[fault];
        const { output, forces } = transistorsIn(gate)[index];
        rules.beginForcing(frame.nets[gate.outputs[output]] ^ forces);
        for (const ofVector of conditionsOf(gate))
          for (const literal of ofVector[index]) rules.require(literal);
      };
    },
  };
}
