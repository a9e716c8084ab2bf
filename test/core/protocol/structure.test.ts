/** The control structure of a net, simulated with devices that take random times, against the net's own outcome. */
import { describe, expect, it } from "vitest";
import { assignments, executeHere } from "../../support/analyse.ts";
import { has, simulate } from "../ram/bist/tools.ts";
import { randomControlNet } from "./random-control.ts";
import { both, covering } from "./trials.ts";

const RUNS = 3;
/** The structure passes on no more than the pulses, so the bench does the arithmetic. Verilog has its own `||` and sizes. */
const inVerilog = (text) => text.replace(/^(.*) \|\| (.*)$/, "($1) != 0 ? ($1) : $2");

/** A device finds out from the marked place which of its operations is meant. It answers well after the pulse. */
function deviceOf(name, callers, size) {
  const work = callers.map(({ inputs, assignments: own }, index) => {
    const stores = own.map(({ target, text }) => `${target} <= (${inVerilog(text)}) & ${size - 1};`);
    return `if (${name}_caller == ${index}) begin ${stores.join(" ")} end // ${inputs}`;
  });
  return `wire ${name}_go; reg ${name}_done = 0; integer ${name}_caller;
    always @(posedge ${name}_go) begin
      #1 ${callers.map(({ inputs }, index) => `if (control.${inputs}) ${name}_caller = ${index};`).join(" ")}
      #(4 + {$random} % 30) ${work.join("\n")}
      #1 ${name}_done <= 1; ${name}_done <= #3 0;
    end`;
}

function benchOf({ nodes, registers, width }, first) {
  const deviceName = ({ device, inputs }) => device ?? `op_${inputs}`;
  const operations = nodes.filter(({ kind }) => kind === "op");
  const devices = [...new Set(operations.map(deviceName))];
  const pins = [
    ...["start", "halt", ...devices.flatMap((name) => [`${name}_go`, `${name}_done`])].map(
      (pin) => `.${pin}(${pin})`,
    ),
    ...nodes
      .filter(({ condition }) => condition)
      .map(({ inputs, condition }) => `.${inputs}_condition((${inVerilog(condition.text)}) != 0)`),
  ];
  return `module bench;
    integer ${registers}; reg start = 0; wire halt;
    ${devices
      .map((name) =>
        deviceOf(
          name,
          operations.filter((node) => deviceName(node) === name),
          2 ** width,
        ),
      )
      .join("\n")}
    test #(.PULSE(3)) control (${pins.join(", ")});
    always @(posedge halt) $display("${registers.map((name) => `${name}=%0d`)}", ${registers});
    initial begin
      repeat (${RUNS}) begin
        ${registers.map((name) => `${name} = ${first[name]};`).join(" ")}
        #10 start = 1; #3 start = 0; #20000;
      end
      $finish;
    end
  endmodule`;
}

describe.skipIf(!has("iverilog", "-V"))("in Icarus Verilog", () => {
  it("each of several runs halts once, with the outcome of the net", () => {
    covering(250, both("joins", "sharesDevice", "decides", "loops"), (random, note, show) => {
      const net = randomControlNet(random, true);
      const first = Object.fromEntries(net.registers.map((name) => [name, random.below(2 ** net.width)]));
      const files = { "test.cnet": net.text };
      const { result, outputs } = executeHere(
        "protocol net",
        { net: "test.cnet" },
        { set: assignments(first) },
        files,
        { structure: "test.v" },
      );
      if (!result.holds || result.dataRaces.length > 0 || net.nodes.length < 4) return;
      show(net.text, assignments(first));
      const printed = simulate({ "test.v": outputs.structure, "bench.v": benchOf(net, first) });
      expect(printed.split("\n").filter((line) => line.includes("="))).toEqual(
        Array(RUNS).fill(assignments(result.outcomes[0])),
      );
      const devices = net.nodes.flatMap(({ device }) => device ?? []);
      const unionInputs = net.nodes.flatMap(({ kind, inputs }) => (kind === "union" ? inputs : []));
      note({
        joins: result.modules.includes("join"),
        decides: result.modules.includes("decide"),
        sharesDevice: new Set(devices).size < devices.length,
        loops: net.nodes.some(
          ({ kind, outputs: places }) => kind === "decide" && unionInputs.includes(places[0]),
        ),
      });
    });
  });
});
