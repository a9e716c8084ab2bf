/** Writes the combinational part of a circuit as `.bench`: each flip-flop becomes an input and an output. */
import { flipFlopFunctions } from "../../netlist/cells.ts";
import { constant, type Expression, restrict, substitute, variable } from "../../netlist/expression.ts";
import { UNCONNECTED } from "../../netlist/flatten.ts";
import type { Cell, Circuit } from "../circuit/model.ts";
import { oneLine, UniqueNames } from "../../text/names.ts";

const INVERTED = { and: "NAND", or: "NOR", xor: "XNOR" };

function benchName(name: string): string {
  return name.replace(/[\s(),=#]/g, "_");
}

class ScanCutWriter {
  readonly #circuit: Circuit;
  readonly #names = new UniqueNames();
  readonly #columns: string[];
  /** For each net, the variable that is its name in the file, or a constant. */
  readonly #values: (Expression | undefined)[];
  readonly #gates: string[] = [];
  readonly #unknowns: string[] = [];

  constructor(circuit: Circuit) {
    this.#circuit = circuit;
    this.#columns = [...circuit.inputs, ...circuit.flipFlops].map(({ name }) => this.#claim(name));
    this.#values = circuit.nets.map(({ constant: level }) =>
      level === "0" || level === "1" ? constant(level === "1") : undefined,
    );
    circuit.inputs.forEach(({ net }, column) => (this.#values[net] = variable(this.#columns[column])));
  }

  write(): string {
    const { name, inputs, outputs, gates, flipFlops } = this.#circuit;
    const states = this.#columns.slice(inputs.length);
    flipFlops.forEach((cell, index) => {
      const functions = flipFlopFunctions(cell.type, false).outputs;
      cell.outputs.forEach((net, output) => {
        if (net === UNCONNECTED) return;
        const value = this.#onNets(functions[output], cell, states[index]);
        this.#values[net] =
          value.kind === "variable" ? value : this.#define(this.#circuit.nets[net].name, value);
      });
    });
    for (const gate of gates) this.#addGate(gate);

    const listed = new Set<string>();
    const observe = (wanted: string, value: Expression, mayBeNet: boolean): void => {
      const isUsable =
        value.kind === "variable" &&
        !listed.has(value.name) &&
        (mayBeNet || value.name === benchName(wanted));
      listed.add(isUsable ? value.name : this.#emit(this.#claim(wanted), value));
    };
    for (const port of outputs) observe(port.name, this.#valueOf(port.net), false);
    flipFlops.forEach((cell, index) =>
      observe(
        `${cell.name}.next`,
        this.#onNets(flipFlopFunctions(cell.type, false).next, cell, states[index]),
        true,
      ),
    );
    return [
      `# ${oneLine(name)}, with each flip-flop cut into an input and an output`,
      ...this.#unknowns.map((net) => `# Nothing drives ${net}: read this file with --undriven x`),
      ...this.#columns.map((column) => `INPUT(${column})`),
      ...[...listed].map((output) => `OUTPUT(${output})`),
      "",
      ...this.#gates,
      "",
    ].join("\n");
  }

  #claim(name: string): string {
    return this.#names.claim(benchName(name));
  }

  /** Only an unknown net has no value by the time that it is read. */
  #valueOf(net: number): Expression {
    let value = this.#values[net];
    if (!value) {
      const name = this.#claim(this.#circuit.nets[net].name.replace("1'bx", "unknown"));
      this.#unknowns.push(name);
      value = this.#values[net] = variable(name);
    }
    return value;
  }

  /** The format has no constants, so they are folded into the gates that read them. */
  #onNets(expression: Expression, { type, inputs }: Cell, state?: string): Expression {
    const nets = new Map(type.inputs.map((pin, index) => [pin, inputs[index]]));
    const named = substitute(expression, (pin) =>
      nets.has(pin) ? this.#valueOf(nets.get(pin) as number) : variable(state as string),
    );
    return restrict(named, undefined, false);
  }

  #addGate(gate: Cell): void {
    gate.outputs.forEach((net, output) => {
      if (net === UNCONNECTED) return;
      const value = this.#onNets(gate.type.outputs[output].function, gate);
      this.#values[net] =
        value.kind === "constant" ? value : this.#define(this.#circuit.nets[net].name, value);
    });
  }

  #define(name: string, expression: Expression): Expression {
    return variable(this.#emit(this.#claim(name), expression));
  }

  #emit(name: string, expression: Expression): string {
    const operand = (part: Expression): string =>
      part.kind === "variable" ? part.name : this.#emit(this.#names.claim(`${name}$`), part);
    let [family, operands] = ["BUFF", [expression]];
    if (expression.kind === "constant") {
      if (this.#columns.length === 0) this.#columns.push(this.#claim("unused"));
      const any = variable(this.#columns[0]);
      [family, operands] = [expression.value ? "XNOR" : "XOR", [any, any]];
    } else if (expression.kind === "not") {
      const inner = expression.operand;
      [family, operands] = "operands" in inner ? [INVERTED[inner.kind], inner.operands] : ["NOT", [inner]];
    } else if (expression.kind !== "variable")
      [family, operands] = [expression.kind.toUpperCase(), expression.operands];
    this.#gates.push(`${name} = ${family}(${operands.map(operand).join(", ")})`);
    return name;
  }
}

/** Its inputs are the circuit's columns and its outputs the observed values, both in order. */
export function writeScanCut(circuit: Circuit): string {
  return new ScanCutWriter(circuit).write();
}
