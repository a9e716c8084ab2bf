/**
 * `rowcol` from a control store of 10-bit words: 4 of next address, call, return, and 4 of encoded control, which are
 * decoded together with the top two bits of the micro-PC. A control is an action and a condition. If the condition holds,
 * the word jumps or calls; if not, it returns or goes on to the next word. All counters share one decrementer.
 */
import { plural } from "../../../analysis/format.ts";
import { range } from "../../../engines/combinatorics.ts";
import type { Geometry } from "../../../memory/tile.ts";
import type { Circuit } from "../../../netlist/rtl/circuit.ts";
import {
  add,
  and,
  bit,
  bitsBelow,
  concat,
  constant,
  equal,
  mux,
  not,
  or,
  resize,
  type Signal,
  slice,
  subtract,
  xor,
} from "../../../netlist/rtl/signal.ts";
import { type Controller, PARTS } from "./controller.ts";
import { type Count, type WeightControl, WeightPath } from "./weight-path.ts";

const MEANINGS = {
  new_fill: "complement the fill; call fill",
  serve_cell: "call A, unless this is (0,0) after the second fill",
  next_cell: "next even cell; loop until it is (0,0)",
  second_half: "start again if the fill is 1",
  finish: "end of the test",
  first_sweep: "call sweep",
  second_sweep: "return if the weights are spent; else call sweep",
  flip_line: "call line",
  next_weight: "lower the weight; loop",
  sweep_read: "read and compare",
  sweep_write: "write the complement; next cell, or return",
  fill_write: "write the fill unchecked; next cell, or return",
  line_read: "read and compare, on the line",
  line_write: "write the complement; next cell, or return",
};

type Control = keyof typeof MEANINGS;

interface Instruction {
  label?: string;
  control: Control;
  next?: string;
  calls?: true;
  returns?: true;
}

const PROGRAM: Instruction[] = [
  { label: "supervisor", control: "new_fill", next: "fill", calls: true },
  { label: "cell", control: "serve_cell", next: "A", calls: true },
  { control: "next_cell", next: "cell" },
  { control: "second_half", next: "supervisor" },
  { control: "finish", next: "supervisor" },
  { label: "A", control: "first_sweep", next: "sweep", calls: true },
  { control: "second_sweep", next: "sweep", calls: true, returns: true },
  { control: "flip_line", next: "line", calls: true },
  { control: "next_weight", next: "A" },
  { label: "sweep", control: "sweep_read" },
  { control: "sweep_write", next: "sweep", returns: true },
  { label: "fill", control: "fill_write", next: "fill", returns: true },
  { label: "line", control: "line_read" },
  { control: "line_write", next: "line", returns: true },
];

const [ADDRESS_BITS, CONTROL_BITS, PAGE_WORDS] = [4, 4, 4];
/** The controls whose condition always holds. */
const ALWAYS: Control[] = ["new_fill", "finish", "first_sweep", "flip_line", "next_weight"];

function targetOf({ next }: Instruction): number {
  return next === undefined ? 0 : PROGRAM.findIndex(({ label }) => label === next);
}

/** The controls of a page are numbered from 1, so one code means another thing on each page. */
function codeAt(address: number): number {
  return (address % PAGE_WORDS) + 1;
}

function fieldsAt(address: number): Signal[] {
  const { calls = false, returns = false } = PROGRAM[address];
  return [
    constant(ADDRESS_BITS, targetOf(PROGRAM[address])),
    constant(1, calls),
    constant(1, returns),
    constant(CONTROL_BITS, codeAt(address)),
  ];
}

/** The deepest nest of calls from a routine. */
function depthFrom(entry: number): number {
  const reached = new Set([entry]);
  let depth = 0;
  for (const address of reached) {
    const instruction = PROGRAM[address];
    const { control, next, calls, returns } = instruction;
    if (calls) depth = Math.max(depth, 1 + depthFrom(targetOf(instruction)));
    else if (next !== undefined) reached.add(targetOf(instruction));
    if (calls || !(returns || ALWAYS.includes(control))) reached.add(address + 1);
  }
  return depth;
}

/** Procedure A spends four words on each weight and two more, and the supervisor two on each call of it. */
function idleClocksOf({ rows, cols }: Geometry): bigint {
  const spans = (side: number): [span: number, count: bigint][] =>
    range(bitsBelow(side)).map((power) => [2 << power, BigInt(Math.max(1, side / (4 << power)))]);
  const ofCell = (height: number, width: number): bigint => BigInt(4 * Math.min(height, width) + 4);
  // Each half has two more words, and the end one; the second half spends two on passing over (0,0).
  let idle = 7n - ofCell(rows, cols);
  for (const [height, down] of spans(rows))
    for (const [width, across] of spans(cols)) idle += 2n * down * across * ofCell(height, width);
  return idle;
}

function shareDecrementer(circuit: Circuit, counts: Count[]): void {
  const bits = Math.max(...counts.map(({ register }) => register.bits));
  const operand = counts.reduce(
    (others, { register, moves, isSpent }) => mux(and(moves, not(isSpent)), resize(register, bits), others),
    constant(bits, 0),
  );
  const decremented = circuit.wire("decremented", subtract(operand, 1));
  for (const { register, moves, isSpent } of counts)
    circuit.update(register, [and(moves, isSpent), -1], [moves, resize(decremented, register.bits)]);
}

function listingRows(): string[][] {
  const digitsOf = (field: Signal): string =>
    field.kind === "constant" ? field.value.toString(2).padStart(field.bits, "0") : "";
  return [
    ["Word", "Label", "Next", "Call", "Return", "Control", "Meaning"],
    ...PROGRAM.map(({ label = "", control }, address) => [
      String(address),
      label,
      ...fieldsAt(address).map(digitsOf),
      MEANINGS[control],
    ]),
  ];
}

export function weightMicrocode(
  circuit: Circuit,
  shape: Geometry,
  running: Signal,
): WeightControl & Omit<Controller, "circuit"> {
  circuit.part = PARTS.control;
  const counter = circuit.register("pc", ADDRESS_BITS);
  const word = circuit.select(
    "microword",
    counter,
    PROGRAM.map((_, address) => concat(...fieldsAt(address))),
    PROGRAM.map(({ label, control }) => `${label ? `${label}: ` : ""}${MEANINGS[control]}`),
  );
  const key = circuit.wire(
    "page_and_control",
    concat(slice(counter, ADDRESS_BITS - 2), resize(word, CONTROL_BITS)),
  );
  const decoded = PROGRAM.map(({ control }, address): [Control, Signal] => {
    const matches = equal(key, (Math.floor(address / PAGE_WORDS) << CONTROL_BITS) + codeAt(address));
    // The micro-PC rests on word 0.
    return [control, circuit.wire(`do_${control}`, address === 0 ? and(running, matches) : matches)];
  });
  const does = Object.fromEntries(decoded) as Record<Control, Signal>;
  const isOnLine = circuit.wire("on_line", or(does.line_read, does.line_write));
  const path = new WeightPath(circuit, shape, { isFilling: does.fill_write, isOnLine });

  circuit.part = PARTS.control;
  const [fill, isSecond, isSpent] = ["fill", "in_second_sweep", "weights_spent"].map((name) =>
    circuit.register(name, 1),
  );
  const flips = circuit.wire("flips", or(does.sweep_write, does.line_write));
  const writes = circuit.wire("writes", or(flips, does.fill_write));
  circuit.update(fill, [does.new_fill, not(fill)]);
  circuit.update(isSecond, [does.first_sweep, 0], [does.second_sweep, 1]);
  circuit.update(isSpent, [does.next_weight, path.weightIsZero], [does.second_sweep, 0]);
  shareDecrementer(circuit, path.counts({ index: writes, weight: does.next_weight, cell: does.next_cell }));

  const condition = or(
    ...ALWAYS.map((control) => does[control]),
    and(does.serve_cell, or(fill, not(path.isOrigin))),
    and(does.next_cell, not(path.isLastCell)),
    and(does.second_half, fill),
    and(does.second_sweep, not(isSpent)),
    and(writes, not(path.isLastIndex)),
  );
  const taken = circuit.wire("taken", condition);
  const pushes = circuit.wire("pushes", and(taken, bit(word, CONTROL_BITS + 1)));
  const pops = circuit.wire("pops", and(not(taken), bit(word, CONTROL_BITS)));
  const following = circuit.wire("following", add(counter, 1));
  const stack = range(depthFrom(0)).map((level) => circuit.register(`return_${level}`, ADDRESS_BITS));
  stack.forEach((register, level) => {
    circuit.update(register, [pushes, level === 0 ? following : stack[level - 1]]);
    if (level + 1 < stack.length) circuit.update(register, [pops, stack[level + 1]]);
  });
  circuit.update(counter, [taken, slice(word, CONTROL_BITS + 2)], [pops, stack[0]], [running, following]);

  const isChanged = and(
    or(does.sweep_read, does.sweep_write),
    equal(and(path.isWithinWeight, not(isSpent)), isSecond),
  );
  return {
    path,
    reads: or(does.sweep_read, does.line_read),
    writes,
    value: circuit.wire("value", xor(fill, isChanged, flips)),
    ends: does.finish,
    idleClocks: idleClocksOf(shape),
    listing: { title: "Microprogram", rows: listingRows(), current: counter },
    descriptions: {
      [PARTS.control]: [
        `${plural(PROGRAM.length, "word")} of ${word.bits} bits`,
        `stack of ${stack.length}`,
        "weight register",
        "one decrementer",
      ],
    },
    controlStore: { words: PROGRAM.length, bits: word.bits },
    stack: { depth: stack.length, pushes, pops },
  };
}
