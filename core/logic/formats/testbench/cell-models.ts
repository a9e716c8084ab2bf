/** Verilog models of library cells, from their functions. */
import { type CellType, flipFlopFunctions } from "../../../netlist/cells.ts";
import { type Expression, not } from "../../../netlist/expression.ts";
import { identifier, spellExpression } from "../../../netlist/verilog/spelling.ts";
import { UniqueNames } from "../../../text/names.ts";

export function cellModel(type: CellType, isExact: boolean): string[] {
  const { name, inputs, outputs, flipFlop } = type;
  const state = new UniqueNames([...inputs, ...outputs.map(({ pin }) => pin)]).claim("state");
  const spell = (expression: Expression): string =>
    spellExpression(
      expression,
      (variable) => identifier(inputs.includes(variable) ? variable : state),
      isExact,
    );
  const driven = outputs.map(({ pin }) => pin);
  const ports = [...(type.pinOrder ?? [...inputs, ...driven]), ...(type.powerPins ?? [])].map(
    (pin) => `${driven.includes(pin) ? "output" : "input"} ${identifier(pin)}`,
  );
  const functions = flipFlop && flipFlopFunctions(type, true);
  const edges = [flipFlop?.clock, flipFlop?.clear, flipFlop?.preset].flatMap((event) =>
    !event ? [] : [event.kind === "not" ? `negedge ${spell(not(event))}` : `posedge (${spell(event)})`],
  );
  return [
    `module ${identifier(name)} (${ports.join(", ")});`,
    ...(functions ? [`  reg ${state};`] : []),
    ...(functions && edges.length > 0
      ? [`  always @(${edges.join(" or ")}) ${state} <= ${spell(functions.next)};`]
      : []),
    ...outputs.map(
      (output, index) =>
        `  assign ${identifier(output.pin)} = ${spell(functions?.outputs[index] ?? output.function)};`,
    ),
    "endmodule",
  ];
}
