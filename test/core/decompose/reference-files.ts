/** Little readers of the files that are written: BLIF, BLIF-MV, and the tables of the blocks. */
import { readEntry } from "./reference-function.ts";

const wordsOf = (text) =>
  text
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([first]) => first);

/** A gate has `value` where one of its rows matches, and else `otherwise`. */
export function readNetwork(text) {
  const network = { inputs: [], outputs: [], gates: new Map() };
  let gate;
  for (const [first, ...words] of wordsOf(text)) {
    if (first === ".inputs" || first === ".outputs") network[first.slice(1)].push(...words);
    else if (first === ".names" || first === ".table") {
      if (network.gates.has(words.at(-1))) throw new Error(`${words.at(-1)} is driven twice`);
      gate = {
        inputs: words.slice(0, first === ".table" ? -2 : -1),
        rows: [],
        otherwise: 0,
        isTable: first === ".table",
      };
      network.gates.set(words.at(-1), gate);
    } else if (first === ".default") gate.otherwise = Number(words[0]);
    else if (!first.startsWith(".")) {
      const [cells, value] = [[first, ...words].slice(0, -1), Number(words.at(-1) ?? first)];
      gate.rows.push({ cells: gate.isTable ? cells : [...cells.join("")], value });
      if (!gate.isTable) gate.otherwise = 1 - value;
    }
  }
  return network;
}

/** The values of the outputs. */
export function evaluate({ inputs, outputs, gates }, minterm) {
  const values = new Map(inputs.map((name, input) => [name, minterm[input]]));
  const matches = (cell, value) => cell === "-" || cell.match(/\d+/g).includes(String(value));
  const valueOf = (name) => {
    if (!values.has(name)) {
      const gate = gates.get(name);
      const own = gate.inputs.map(valueOf);
      const row = gate.rows.find(({ cells }) => cells.every((cell, pin) => matches(cell, own[pin])));
      values.set(name, row?.value ?? gate.otherwise);
    }
    return values.get(name);
  };
  return outputs.map(valueOf);
}

/** Constants and plain buffers are no lookup tables. */
export function figuresOf({ outputs, gates }) {
  const isLut = ({ inputs, rows }) =>
    inputs.length > 1 ||
    (inputs.length === 1 && !(rows.length === 1 && Number(rows[0].cells[0]) === rows[0].value));
  const depths = new Map();
  const depthOf = (name) => {
    const gate = gates.get(name);
    if (gate && !depths.has(name))
      depths.set(name, Math.max(0, ...gate.inputs.map(depthOf)) + Number(isLut(gate)));
    return depths.get(name) ?? 0;
  };
  const luts = [...gates.values()].filter(isLut);
  return {
    luts: luts.length,
    depth: Math.max(...outputs.map(depthOf)),
    maxFanin: Math.max(0, ...luts.map(({ inputs }) => inputs.length)),
  };
}

/** A PLA of type `fr`, or a set matrix, as a matrix. */
export function readTable(text) {
  const lines = wordsOf(text);
  const [inputs, outputs] = [/^\.(ilb|inputs)$/, /^\.(ob|outputs)$/].map((pattern) =>
    lines
      .find(([first]) => pattern.test(first))
      .slice(1)
      .map((word) => ({ name: word.split(":")[0], domain: Number(word.split(":")[1] ?? 2) })),
  );
  const rows = lines
    .filter(([first]) => !first.startsWith("."))
    .map((words) => {
      const parts = text.includes(".type fr")
        ? words.map((word) => [...word].join(" "))
        : words.join(" ").split(" | ");
      return { inputs: readEntry(inputs, parts[0]), outputs: readEntry(outputs, parts[1]) };
    });
  return { inputs, outputs, rows };
}
