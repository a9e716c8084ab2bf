/** Random logic in the simulator and in Icarus Verilog, against plain arithmetic. */
import fc from "fast-check";
import { expect, it } from "vitest";
import { Circuit } from "../../../core/netlist/rtl/circuit.ts";
import * as logic from "../../../core/netlist/rtl/signal.ts";
import { simulatorOf, valueIn } from "../../../core/netlist/rtl/simulator.ts";
import { sizesOf } from "../../../core/netlist/rtl/size.ts";
import { moduleVerilog } from "../../../core/netlist/rtl/verilog.ts";
import { has, PATIENCE, simulate } from "../ram/bist/tools.ts";

const WIDTHS = [1, 3, 8, 31, 32, 33, 70];
const cut = (bits, value) => BigInt.asUintN(bits, BigInt(value));

/** Each gives a signal and its value from two of one width. */
const OPERATIONS = [
  (one, other, a, b) => [logic.and(one, other), a & b],
  (one, other, a, b) => [logic.or(one, logic.not(other)), a | ~b],
  (one, other, a, b) => [logic.xor(one, other), a ^ b],
  (one, other, a, b) => [logic.add(one, other), a + b],
  (one, other, a, b) => [logic.subtract(one, other), a - b],
  (one, other, a, b) => [logic.equal(one, other), a === b],
  (one, other, a, b) => [logic.mux(logic.less(one, other), other, one), a < b ? b : a],
  (one, other, a, b) => [logic.concat(one, other), (a << BigInt(one.bits)) | b],
  (one, _, a) => [logic.slice(one, 2, 34), a >> 2n],
  (one, _, a) => [logic.repeat(one, 2), (a << BigInt(one.bits)) | a],
  (one, _, a) => [logic.parity(one), a.toString(2).split("1").length % 2 === 0],
  (one, _, a) => [logic.resize(logic.divide(one, 5).quotient, one.bits), a / 5n],
  (one, _, a) => [logic.divide(one, 6).remainder, a % 6n],
  (one, other, a, b) => [logic.combine(one, 3, logic.bit(other, 0), one.bits), 3n * a + (b & 1n)],
];

const recipes = fc.tuple(
  fc.array(fc.noBias(fc.bigInt(0n, 2n ** 70n)), { minLength: WIDTHS.length, maxLength: WIDTHS.length }),
  fc.array(fc.noBias(fc.tuple(fc.constantFrom(...OPERATIONS), fc.nat(), fc.nat())), {
    minLength: 60,
    maxLength: 60,
  }),
);

function buildFrom([numbers, steps]) {
  const circuit = new Circuit();
  const given = WIDTHS.map((bits, index) => [circuit.input(`in${index}`, bits), cut(bits, numbers[index])]);
  const nodes = [...given, ...[0, 1, -1].map((value) => [logic.constant(8, value), cut(8, value)])];
  for (const [operation, first, second] of steps) {
    const [[one, a], [other, b]] = [nodes[first % nodes.length], nodes[second % nodes.length]];
    const [signal, value] = operation(one, logic.resize(other, one.bits), a, cut(one.bits, b));
    if (signal.bits <= 200) nodes.push([signal, cut(signal.bits, value)]);
  }
  nodes.forEach(([signal], index) => circuit.output(`out${index}`, signal));
  return { circuit, given, nodes };
}

it("the simulator computes what plain arithmetic does, at any width", () => {
  fc.assert(
    fc.property(recipes, (recipe) => {
      const { circuit, given, nodes } = buildFrom(recipe);
      const { inputs, values, clock } = simulatorOf(circuit, [...circuit.outputs.values()]);
      given.forEach(([{ bits }, value], index) => (inputs[index] = valueIn(bits, value)));
      clock();
      expect(values).toEqual(nodes.map(([{ bits }, value]) => valueIn(bits, value)));
    }),
    { seed: 2005, numRuns: 200 },
  );
});

it.skipIf(!has("iverilog", "-V"))("so does the Verilog", { timeout: PATIENCE }, () => {
  fc.assert(
    fc.property(recipes, (recipe) => {
      const { circuit, given, nodes } = buildFrom(recipe);
      const ports = given.map(([{ bits }, value], index) => `.in${index}(${bits}'d${value})`);
      const displays = nodes.map((_, index) => `$display("%0d", unit.out${index});`);
      const bench = `module bench; random unit (${ports}); initial begin #1; ${displays.join("\n")} end endmodule`;
      const printed = simulate({ "bench.v": bench, "unit.v": moduleVerilog(circuit, "random", []) });
      expect(printed.trim().split("\n")).toEqual(nodes.map(([, value]) => String(value)));
    }),
    { seed: 2005, numRuns: 20 },
  );
});

it("the size leaves out what no output depends on", () => {
  const circuit = new Circuit();
  const enable = circuit.input("enable", 1);
  const [used] = ["used", "unused"].map((name) => {
    circuit.part = name;
    const counter = circuit.register(name, 4);
    circuit.update(counter, [enable, logic.add(counter, 1)]);
    return counter;
  });
  circuit.output("count", used);
  // Four half adders and four multiplexers.
  expect(sizesOf(circuit)).toEqual([{ name: "used", flipFlops: 4, gates: 12, romBits: 0 }]);
});
