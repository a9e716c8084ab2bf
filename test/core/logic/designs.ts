/** Small random designs as plain data, with the Verilog, Liberty and defect files that say the same. */
import fc from "fast-check";

const and = (...operands) => ({ op: "&", operands });
const or = (...operands) => ({ op: "|", operands });
const xor = (...operands) => ({ op: "^", operands });
const not = (operand) => ({ op: "!", operands: [operand] });
const mux = (select, low, high) => or(and(low, not(select)), and(high, select));

export const CELLS = {
  INV: { pins: ["A"], outputs: { Y: not("A") } },
  BUF: { pins: ["A"], outputs: { Y: "A" } },
  NAND2: { pins: ["A", "B"], outputs: { Y: not(and("A", "B")) } },
  NOR2: { pins: ["A", "B"], outputs: { Y: not(or("A", "B")) } },
  AND3: { pins: ["A", "B", "C"], outputs: { Y: and("A", "B", "C") } },
  OR2B: { pins: ["A", "B"], outputs: { Y: or("A", not("B")) } },
  XOR2: { pins: ["A", "B"], outputs: { Y: xor("A", "B") } },
  AOI21: { pins: ["A", "B", "C"], outputs: { Y: not(or(and("A", "B"), "C")) } },
  MUX2: { pins: ["A", "B", "S"], outputs: { Y: mux("S", "A", "B") } },
  ADD: {
    pins: ["A", "B", "C"],
    outputs: { S: xor("A", "B", "C"), K: or(and("A", "B"), and("C", or("A", "B"))) },
  },
  FF: { pins: ["D"], outputs: { Q: "IQ" }, next: "D" },
  FFE: { pins: ["D", "E"], outputs: { Q: "IQ", QN: not("IQ") }, next: mux("E", "IQ", "D") },
  FFRS: { pins: ["D", "R", "S"], outputs: { Q: "IQ" }, next: "D", clear: not("R"), preset: "S" },
};
const GATES = Object.keys(CELLS).filter((name) => !CELLS[name].next);
const FLIP_FLOPS = Object.keys(CELLS).filter((name) => CELLS[name].next);

/** Each rule is the outputs that it forces, the pins under the vector that is observed, and perhaps those before. */
export const DEFECTS = {
  NAND2: {
    bridge: [
      { force: { Y: 0 }, when: { A: 1, B: 0 } },
      { force: { Y: 0 }, when: { A: 0, B: 1 } },
    ],
  },
  MUX2: { leak: [{ force: { Y: 1 }, when: { S: 1 } }], idle: [{ force: { Y: 1 }, when: { A: 1, S: 0 } }] },
  ADD: { both: [{ force: { S: 0, K: 1 }, when: { A: 1 } }] },
  INV: { weak: [{ force: { Y: 1 }, when: { A: 1 } }] },
};
export const SLOW_DEFECTS = {
  ...DEFECTS,
  XOR2: { slow: [{ force: { Y: 0 }, before: { A: 0 }, when: { A: 1, B: 0 } }] },
};

function spell(tree) {
  if (typeof tree === "string") return tree;
  return tree.op === "!"
    ? `!${spell(tree.operands[0])}`
    : `(${tree.operands.map(spell).join(` ${tree.op} `)})`;
}

export const LIBRARY = `library (test) {\n${Object.entries(CELLS)
  .map(([name, { pins, outputs, next, clear, preset }]) => {
    const controls = clear ? `clear : "${spell(clear)}"; preset : "${spell(preset)}";` : "";
    return [
      `cell (${name}) {`,
      next ? `ff (IQ, IQN) { next_state : "${spell(next)}"; clocked_on : "CK"; ${controls} }` : "",
      `pin (${[...pins, ...(next ? ["CK"] : [])]}) { direction : input; }`,
      ...Object.entries(outputs).map(
        ([pin, tree]) => `pin (${pin}) { direction : output; function : "${spell(tree)}"; }`,
      ),
      "}",
    ].join("\n");
  })
  .join("\n")}\n}\n`;

export function defectFile(defects) {
  const list = (values) =>
    Object.entries(values)
      .map(([pin, value]) => `${pin}=${value}`)
      .join();
  return Object.entries(defects)
    .flatMap(([cell, named]) => [
      `cell ${cell}`,
      ...Object.entries(named).flatMap(([name, rules]) =>
        rules.map(
          ({ force, before, when }) =>
            `defect ${name} ${list(force)} when ${before ? `${list(before)} -> ` : ""}${list(when)}`,
        ),
      ),
    ])
    .join("\n");
}

/** Clear and preset hang on inputs that are also output ports, so that no net but `ck` is a clock. */
function build({ inputCount, flipFlopTypes, gateTypes, constants, picks }) {
  let next = 0;
  const pick = (items) => items[picks[next++ % picks.length] % items.length];
  const inputs = Array.from({ length: inputCount }, (_, index) => `i${index}`);
  const nets = [...inputs];
  const instance = (type, name) => {
    const connected = Object.keys(CELLS[type].outputs).filter(
      (_, index) => index === 0 || pick([true, true, false]),
    );
    return {
      name,
      type,
      pins: {},
      outputs: Object.fromEntries(connected.map((pin) => [pin, `${name}_${pin}`])),
    };
  };
  const source = () => pick([...nets, ...nets.slice(-3), ...nets.slice(-3), ...constants]);
  const flipFlops = flipFlopTypes.map((type, index) => instance(type, `f${index}`));
  nets.push(...flipFlops.flatMap(({ outputs }) => Object.values(outputs)));
  const gates = gateTypes.map((type, index) => {
    const gate = instance(type, `g${index}`);
    for (const pin of CELLS[type].pins) gate.pins[pin] = source();
    nets.push(...Object.values(gate.outputs));
    return gate;
  });
  const observed = new Set([nets.at(-1), pick(nets), pick(nets)]);
  for (const { type, pins } of flipFlops) {
    for (const pin of CELLS[type].pins) pins[pin] = /[RS]/.test(pin) ? pick(inputs) : source();
    if (type === "FFRS") observed.add(pins.R).add(pins.S);
  }
  const outputs = [...observed].map((net) => ({ name: inputs.includes(net) ? `copy_${net}` : net, net }));
  return { inputs, outputs, flipFlops, gates };
}

export function designs({ constants = ["1'b0", "1'b1", "1'bx"], flipFlops = 2, gates = 8 } = {}) {
  return fc
    .record({
      inputCount: fc.integer({ min: 1, max: 3 }),
      flipFlopTypes: fc.array(fc.constantFrom(...FLIP_FLOPS), { maxLength: flipFlops }),
      gateTypes: fc
        .array(fc.constantFrom(...GATES), { maxLength: gates, size: "max" })
        .map((types) => ["NAND2", ...types]),
      constants: fc.oneof(fc.constant([]), fc.subarray(constants)),
      picks: fc.noBias(fc.array(fc.nat(1000), { minLength: 50, maxLength: 50 })),
    })
    .map(build);
}

export function verilogOf({ inputs, outputs, flipFlops, gates }) {
  const connect = ({ name, type, pins, outputs: driven }) =>
    `${type} ${name} (${Object.entries({ ...pins, ...driven, ...(CELLS[type].next && { CK: "ck" }) }).map(([pin, net]) => `.${pin}(${net})`)});`;
  return [
    `module top (input ${[...(flipFlops.length > 0 ? ["ck"] : []), ...inputs]}, output ${outputs.map(({ name }) => name)});`,
    ...outputs.filter(({ name, net }) => name !== net).map(({ name, net }) => `assign ${name} = ${net};`),
    ...[...flipFlops, ...gates].map(connect),
    "endmodule\n",
  ].join("\n");
}
