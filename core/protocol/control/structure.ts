/** The control structure that a net stands for, in pulse signalling: a wire for each place, and a module for each node. */
import type { Warn } from "../../analysis/contract.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { identifier, legalName } from "../../netlist/verilog/spelling.ts";
import { oneLine, UniqueNames } from "../../text/names.ts";
import type { ControlNet, ControlNode } from "./net.ts";

/** Both remember by inverting a bit, so that they are ready again while their own pulse still lasts. */
const MODULES = {
  join: `#(parameter N = 2, parameter PULSE = 1) (input [N-1:0] in, output out);
  // Stores a pulse on each input, and emits one when it has them all.
  wire [N-1:0] arrived;
  reg taken = 1'b0;
  genvar i;
  generate for (i = 0; i < N; i = i + 1) begin : port
    reg phase = 1'b0;
    always @(posedge in[i]) phase <= ~phase;
    assign arrived[i] = phase ^ taken;
  end endgenerate
  assign out = &arrived;
  always @(posedge out) taken <= #PULSE ~taken;`,
  call: `#(parameter N = 2, parameter PULSE = 1) (input [N-1:0] go, output [N-1:0] done, output device_go, input device_done);
  // Passes on the pulse of one caller at a time, and returns the device's answer to that caller.
  assign device_go = |go;
  genvar i;
  generate for (i = 0; i < N; i = i + 1) begin : port
    reg called = 1'b0, answered = 1'b0, ended = 1'b0;
    always @(posedge go[i]) called <= ~called;
    always @(posedge device_done) answered <= called;
    assign done[i] = answered ^ ended;
    always @(posedge done[i]) ended <= #PULSE ~ended;
  end endgenerate`,
};

class StructureWriter {
  readonly #net: ControlNet;
  readonly #warn: Warn;
  readonly #names = new UniqueNames(["PULSE"]);
  readonly #wires: string[];
  readonly #ports: string[] = [];
  readonly #body: string[] = [];
  readonly #modules = new Map<string, string>();

  constructor(net: ControlNet, warn: Warn) {
    [this.#net, this.#warn] = [net, warn];
    const [start, halt] = [this.#port("input", "start"), this.#port("output", "halt")];
    this.#wires = net.places.map((place) => this.#claim(place));
    // A node may lead back to the start, so each wire is the OR of all that drives it.
    const fed = net.nodes.some(({ outputs }) => outputs.includes(net.start))
      ? this.#claim("again")
      : undefined;
    const driven = new Set([net.start, ...net.nodes.flatMap(({ outputs }) => outputs)]);
    this.#body.push(
      ...[...this.#wires, ...(fed ? [fed] : [])].map((wire) => `wire ${wire};`),
      `assign ${this.#wires[net.start]} = ${fed ? `${start} | ${fed}` : start};`,
      `assign ${halt} = ${this.#wires[net.halt]};`,
      ...this.#wires.flatMap((wire, place) => (driven.has(place) ? [] : [`assign ${wire} = 1'b0;`])),
    );
    this.#targetOf = (place) => (place === net.start ? (fed as string) : this.#wires[place]);
  }

  /** The wire that a node drives to mark a place. */
  readonly #targetOf: (place: number) => string;

  write(): string {
    const { name, nodes, places } = this.#net;
    for (const node of nodes) if (node.kind !== "op") this.#node(node);
    const operations = nodes.filter(({ kind }) => kind === "op");
    for (const [device, callers] of groupBy(operations, (node) => node.device ?? node))
      this.#device(typeof device === "string" ? device : `op_${places[device.inputs[0]]}`, callers);
    const top = [
      "// A pulse on start begins a run, and one on halt ends it. Each device answers a pulse on its go with one on its done.",
      "// A condition must be steady while the pulse passes its decider. PULSE is the length of the pulses that are made here.",
      `module ${identifier(legalName(name))} #(parameter PULSE = 1) (`,
      this.#ports.map((port) => `  ${port}`).join(",\n"),
      ");",
      ...this.#body.map((line) => line && `  ${line}`),
      "endmodule",
    ];
    return `${[top.join("\n"), ...this.#modules.values()].join("\n\n")}\n`;
  }

  #claim(name: string): string {
    return identifier(this.#names.claim(legalName(name)));
  }

  #port(direction: string, name: string): string {
    const port = this.#claim(name);
    this.#ports.push(`${direction} ${port}`);
    return port;
  }

  #instance(
    kind: string,
    text: string,
    parameters: string,
    label: string,
    pins: Record<string, string | string[]>,
  ): void {
    const type = identifier(legalName(`${this.#net.name}_${kind}`));
    const connections = Object.entries(pins).map(
      ([pin, wires]) => `.${pin}(${Array.isArray(wires) ? `{${wires.toReversed().join(", ")}}` : wires})`,
    );
    this.#modules.set(type, `module ${type} ${text}\nendmodule`);
    this.#body.push(`${type} ${parameters}${this.#claim(label)} (${connections.join(", ")});`);
  }

  #describe({ name, assignments, condition }: ControlNode): void {
    const details = [
      condition?.text ?? [],
      assignments.map(({ register, value }) => `${this.#net.registers[register].name} = ${value.text}`),
    ].flat();
    this.#body.push("", `// ${oneLine(name + (details.length > 0 ? ` : ${details.join(", ")}` : ""))}`);
  }

  #node(node: ControlNode): void {
    const { kind, name, condition } = node;
    const [inputs, outputs] = [
      node.inputs.map((place) => this.#wires[place]),
      node.outputs.map(this.#targetOf),
    ];
    const first = this.#net.places[node.inputs[0]];
    this.#describe(node);
    if (kind === "fork") this.#body.push(...outputs.map((output) => `assign ${output} = ${inputs[0]};`));
    else if (kind === "union") this.#body.push(`or (${[...outputs, ...inputs].join(", ")});`);
    else if (kind === "join")
      this.#instance(kind, MODULES.join, `#(.N(${inputs.length}), .PULSE(PULSE)) `, `join_${first}`, {
        in: inputs,
        out: outputs[0],
      });
    else if (condition) {
      const holds = this.#port("input", `${first}_condition`);
      this.#body.push(
        `and (${outputs[0]}, ${inputs[0]}, ${holds});`,
        `and (${outputs[1]}, ${inputs[0]}, ~${holds});`,
      );
    } else {
      this.#warn(`"${name}" has no race-free circuit, so its module is left empty.`);
      const text = `(input [${inputs.length - 1}:0] in, output [${outputs.length - 1}:0] out);\n  // It needs arbitration, which is not a matter of gates.`;
      this.#instance(`${kind}_${first}`, text, "", `${kind}_${first}`, { in: inputs, out: outputs });
    }
  }

  #device(name: string, callers: ControlNode[]): void {
    const [go, done] = [this.#port("output", `${name}_go`), this.#port("input", `${name}_done`)];
    const [calls, answers] = [
      callers.map(({ inputs }) => this.#wires[inputs[0]]),
      callers.map(({ outputs }) => this.#targetOf(outputs[0])),
    ];
    for (const caller of callers) this.#describe(caller);
    if (callers.length === 1)
      this.#body.push(`assign ${go} = ${calls[0]};`, `assign ${answers[0]} = ${done};`);
    else
      this.#instance("call", MODULES.call, `#(.N(${callers.length}), .PULSE(PULSE)) `, `call_${name}`, {
        go: calls,
        done: answers,
        device_go: go,
        device_done: done,
      });
  }
}

export function writeStructure(net: ControlNet, warn: Warn): string {
  return new StructureWriter(net, warn).write();
}
