/** A circuit as a module of synthesisable Verilog-2005. */
import { groupBy, range } from "../../engines/combinatorics.ts";
import { type Circuit, clockedInputs, coneOf, memoriesIn, romsIn } from "./circuit.ts";
import { type Memory, type Named, type Rom, type Signal, valueOf } from "./signal.ts";

/** Some readers limit the length of a token. */
const LITERAL_BITS = 256;
const ASSOCIATIVE = ["&", "|", "^"];

function spanOf(bits: number): string {
  return bits > 1 ? `[${bits - 1}:0] ` : "";
}

/** `digits` are binary, lowest first. */
export function longLiteral(digits: string): string {
  const pieces = range(Math.ceil(digits.length / LITERAL_BITS)).map((index) => {
    const own = [...digits.slice(index * LITERAL_BITS, (index + 1) * LITERAL_BITS)].reverse().join("");
    return `${own.length}'h${BigInt(`0b${own}`).toString(16)}`;
  });
  return pieces.length === 1 ? pieces[0] : `{${pieces.reverse().join(",\n    ")}}`;
}

function literal(bits: number, value: bigint): string {
  if (bits === 1) return `1'b${value}`;
  if (value < 1024n) return `${bits}'d${value}`;
  return longLiteral([...value.toString(2).padStart(bits, "0")].reverse().join(""));
}

class Writer {
  readonly lines: string[] = [];
  readonly #uses = new Map<Signal, number>();
  readonly #helpers = new Map<Signal, string>();

  constructor(cone: Set<Signal>) {
    for (const signal of cone)
      for (const operand of [...signal.operands, ...clockedInputs(signal)])
        this.#uses.set(operand, (this.#uses.get(operand) ?? 0) + 1);
  }

  /** Gives it a wire of its own if it has none. */
  #nameOf(signal: Signal): string {
    if ("name" in signal) return signal.name;
    if (!this.#helpers.has(signal)) {
      const text = this.#spell(signal);
      this.#helpers.set(signal, `net_${this.#helpers.size}`);
      this.lines.push(`wire ${spanOf(signal.bits)}${this.#helpers.get(signal)} = ${text};`);
    }
    return this.#helpers.get(signal) as string;
  }

  /** Logic with several readers is written once. */
  #isShared(signal: Signal): boolean {
    return !["constant", "slice", "not"].includes(signal.kind) && (this.#uses.get(signal) ?? 0) > 1;
  }

  expression(signal: Signal): string {
    return this.#isShared(signal) ? this.#nameOf(signal) : this.#spell(signal);
  }

  #term(signal: Signal, within?: string): string {
    const isChain = signal.kind === "binary" && signal.operator === within && ASSOCIATIVE.includes(within);
    const isLoose = ["binary", "mux", "parity"].includes(signal.kind) && !this.#isShared(signal) && !isChain;
    return isLoose ? `(${this.expression(signal)})` : this.expression(signal);
  }

  #spell(signal: Signal): string {
    const { bits, operands } = signal;
    const [first, second, third] = operands;
    switch (signal.kind) {
      case "constant":
        return literal(Math.max(1, bits), signal.value);
      case "memory":
        return `${signal.memory.name}[${this.expression(first)}]`;
      case "rom":
        return `${signal.rom.name}[${this.expression(first)}]`;
      case "slice":
        return `${this.#nameOf(first)}[${bits > 1 ? `${signal.low + bits - 1}:` : ""}${signal.low}]`;
      case "binary":
        return operands.map((operand) => this.#term(operand, signal.operator)).join(` ${signal.operator} `);
      case "not":
        return `~${this.#term(first)}`;
      case "parity":
        return `^(${this.expression(first)})`;
      case "mux":
        return `${this.#term(first)} ? ${this.#term(second)} : ${this.#term(third)}`;
      case "concat":
        return `{${operands.map((operand) => this.expression(operand)).join(", ")}}`;
      case "repeat":
        return `{${bits / first.bits}{${this.expression(first)}}}`;
      default:
        return signal.name;
    }
  }

  logic(signal: Signal & Named): void {
    const { name, bits, operands } = signal;
    const [selector, ...choices] = operands.map((operand) => this.expression(operand));
    if (signal.kind !== "select") return void this.lines.push(`wire ${spanOf(bits)}${name} = ${selector};`);
    this.lines.push(`reg ${spanOf(bits)}${name};`, "always @* begin", `  case (${selector})`);
    choices.forEach((choice, index) => {
      const [label, note] = [literal(operands[0].bits, BigInt(index)), signal.notes.at(index)];
      this.lines.push(
        `    ${index === 0 ? "default" : label}: ${name} = ${choice};${note ? `  // ${note}` : ""}`,
      );
    });
    this.lines.push("  endcase", "end");
  }

  registers(registers: (Signal & { kind: "register" })[]): void {
    const changes = registers.flatMap(({ name, changes: own }) =>
      own.map(([condition, value], index) => {
        const guard = valueOf(condition) === 1n ? "" : `if (${this.expression(condition)}) `;
        return `    ${index > 0 ? "else " : ""}${guard}${name} <= ${this.expression(value)};`;
      }),
    );
    this.lines.push(
      "always @(posedge clk or negedge rst_n) begin",
      "  if (!rst_n) begin",
      ...registers.map(({ name, bits, initial }) => `    ${name} <= ${literal(bits, initial)};`),
      "  end else begin",
      ...changes,
      "  end",
      "end",
    );
  }

  memory({ name, write }: Memory): void {
    if (!write) return;
    const [enable, address, data] = write.map((signal) => this.expression(signal));
    this.lines.push(`always @(posedge clk) if (${enable}) ${name}[${address}] <= ${data};`);
  }
}

function romDeclaration({ name, digits }: Rom): string {
  return `localparam [${digits.length - 1}:0] ${name} = ${longLiteral(digits)};`;
}

/** `heading` has the lines of the opening comment. They and all notes must be fit for a comment. */
export function moduleVerilog(circuit: Circuit, moduleName: string, heading: string[]): string {
  const cone = coneOf(circuit.outputs.values());
  const named = circuit.named.filter((signal) => cone.has(signal));
  const registers = named.filter((signal) => signal.kind === "register");
  const [writer, memories] = [new Writer(cone), memoriesIn(cone)];
  const { lines } = writer;
  for (const { name, bits, declaredBits } of registers)
    lines.push(`reg ${declaredBits ? `[${declaredBits} - 1:0] ` : spanOf(bits)}${name};`);
  for (const { name, bits, words } of memories) lines.push(`reg ${spanOf(bits)}${name} [0:${words - 1}];`);
  lines.push(...romsIn(cone).map(romDeclaration));
  let part: string | undefined;
  for (const signal of named) {
    if (signal.kind === "register") continue;
    if (signal.part !== part) lines.push("", `// Logic: ${(part = signal.part)}`);
    writer.logic(signal);
  }
  for (const [own, group] of groupBy(registers, (register) => register.part)) {
    lines.push("", `// Registers: ${own}`);
    writer.registers(group);
  }
  lines.push("");
  for (const memory of memories) writer.memory(memory);
  for (const [name, signal] of circuit.outputs) {
    const text = writer.expression(signal);
    lines.push(`assign ${name} = ${text};`);
  }
  const parameters = circuit.parameters.flatMap((signal) =>
    signal.kind === "parameter" ? [`parameter ${signal.name} = ${signal.value}`] : [],
  );
  const ports = [
    "input clk",
    "input rst_n",
    ...circuit.inputs.map((signal) => `input ${spanOf(signal.bits)}${writer.expression(signal)}`),
    ...[...circuit.outputs].map(([name, { bits }]) => `output ${spanOf(bits)}${name}`),
  ];
  return [
    ...heading.map((line) => `// ${line}`),
    `module ${moduleName} ${parameters.length > 0 ? `#(${parameters.join(", ")}) ` : ""}(`,
    ports.map((port) => `  ${port}`).join(",\n"),
    ");",
    ...lines.map((line) => line && `  ${line}`),
    "endmodule",
    "",
  ].join("\n");
}
