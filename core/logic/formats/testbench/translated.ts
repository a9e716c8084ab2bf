/** A circuit that was not read from Verilog, as a module of the test bench's own with its flip-flops cut into ports. */
import { flipFlopFunctions } from "../../../netlist/cells.ts";
import type { Expression } from "../../../netlist/expression.ts";
import { UNCONNECTED } from "../../../netlist/flatten.ts";
import { identifier, legalName, spellExpression } from "../../../netlist/verilog/spelling.ts";
import type { Cell } from "../../circuit/model.ts";
import type { Layout } from "../../patterns/layout.ts";
import { UniqueNames } from "../../../text/names.ts";
import { commaLines, type Device, instantiation } from "./device.ts";

export function translatedDevice({ circuit, scan }: Layout, isExact: boolean): Device {
  const { nets, inputs, outputs, gates, flipFlops } = circuit;
  const names = new UniqueNames();
  const claim = (name: string): string => identifier(names.claim(legalName(name)));
  const wires = nets.map(({ name, constant, hasStem }) => (hasStem ? claim(name) : `1'b${constant ?? "0"}`));
  const declared = new Set(inputs.map(({ net }) => wires[net]));
  const assignments: string[] = [];
  const assign = (wire: string, value: string): string => (
    assignments.push(`  assign ${wire} = ${value};`),
    wire
  );
  const spell = (expression: Expression, { type, inputs: read }: Cell, state = ""): string =>
    spellExpression(expression, (pin) => wires[read[type.inputs.indexOf(pin)]] ?? state, isExact);
  const drive = (cell: Cell, functions: Expression[], state?: string): void =>
    cell.outputs.forEach(
      (net, pin) => net !== UNCONNECTED && assign(wires[net], spell(functions[pin], cell, state)),
    );

  const states = flipFlops.map(({ name }) => claim(`${name}.state`));
  const nexts = flipFlops.map((cell, index) => {
    const { outputs: shown, next } = flipFlopFunctions(cell.type, scan === "none");
    drive(cell, shown, states[index]);
    return assign(claim(`${cell.name}.next`), spell(next, cell, states[index]));
  });
  for (const gate of gates)
    drive(
      gate,
      gate.type.outputs.map((output) => output.function),
    );
  const ports = outputs.map(({ name, net }) => {
    const port =
      nets[net].hasStem && nets[net].name === name && !declared.has(wires[net])
        ? wires[net]
        : assign(claim(name), wires[net]);
    declared.add(port);
    return port;
  });

  const [columns, observed] = [
    [...inputs.map(({ net }) => wires[net]), ...states],
    [...ports, ...nexts],
  ];
  const module = identifier(legalName(circuit.name));
  return {
    usage: ["It holds the circuit too, so it needs no other file."],
    wiring: instantiation(module, [
      ...columns.map((port, index) => `.${port}(columns[${index}])`),
      ...observed.map((port, index) => `.${port}(observed[${index}])`),
    ]),
    modules: [
      `module ${module} (`,
      ...commaLines([...columns.map((port) => `input ${port}`), ...observed.map((port) => `output ${port}`)]),
      ");",
      ...wires.flatMap((wire, net) => (nets[net].hasStem && !declared.has(wire) ? [`  wire ${wire};`] : [])),
      ...assignments,
      "endmodule",
    ],
  };
}
