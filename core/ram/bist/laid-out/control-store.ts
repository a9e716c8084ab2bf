/** The microprogram as a table with a word for each step. A field that never changes is a constant, and takes no bits. */
import type { Circuit } from "../../../netlist/rtl/circuit.ts";
import { bitsBelow, concat, constant, type Signal, slice } from "../../../netlist/rtl/signal.ts";
import { formatElement, type Shift } from "../../march/model.ts";
import { cellsIn } from "../../schedule/blocks.ts";
import { shiftCount, tapsOf } from "../../schedule/shifts.ts";
import { commentText } from "../verilog.ts";
import type { Microprogram, Stage, Step } from "./microprogram.ts";

interface Microword {
  step: Step;
  stage: Stage;
  routine: number;
  isFirst: boolean;
  isLast: boolean;
  endsBlock: boolean;
  /** The addresses of the next stage, of the start of the loop, and of the start of the routine. */
  next: number;
  loopStart: number;
  routineStart: number;
  shift?: { written: Shift; count: number; taps: number };
}

export function tapsOfShift(shift: Shift): number[] {
  return shift.kind === "lfsr" ? tapsOf(shift) : [];
}

/** The cell after whose read an upward shift writes cell 0. */
export function lastTapOf(shift: Shift): number {
  return shift.order === "up" ? (tapsOfShift(shift).at(0) ?? 0) : 0;
}

const FIELDS = {
  read: ({ step }) => ["read", "save", "sig", "check", "fetch"].includes(step.action),
  write: ({ step }) => step.action === "write" || step.action === "echo",
  compare: ({ step }) => step.action === "read",
  save: ({ step }) => step.action === "save",
  sig: ({ step }) => step.action === "sig",
  check: ({ step }) => step.action === "check",
  echo: ({ step }) => step.action === "echo",
  pause: ({ step }) => step.action === "pause",
  nothing: ({ step }) => step.action === "nothing",
  word: ({ step }) => step.word,
  invert: ({ step }) => step.invert,
  before: ({ step }) => step.source === "before",
  after: ({ step }) => step.source === "after",
  change: ({ stage }) => stage.written.kind === "pattern",
  skip: ({ stage }) => stage.skips,
  down: ({ stage }) => stage.isDown,
  order: ({ stage }) => stage.order,
  last: ({ isLast }) => isLast,
  shift: ({ shift }) => shift !== undefined,
  shifts: ({ shift }) => (shift?.count ?? 1) - 1,
  twist: ({ shift }) => shift?.written.kind === "trc",
  mirror: ({ shift }) => shift?.written.kind === "trc" && shift.written.order === "down",
  back: ({ shift }) => shift?.written.kind === "lfsr" && shift.written.order === "down",
  taps: ({ shift }) => shift?.taps ?? 0,
  lastTap: ({ shift }) => (shift ? lastTapOf(shift.written) : 0),
  loop: ({ stage }) => stage.loop !== undefined,
  loopStart: ({ loopStart }) => loopStart,
  lastChange: ({ stage }) => stage.loop?.lastChange ?? 0,
  next: ({ next }) => next,
  endsBlock: ({ endsBlock }) => endsBlock,
  routine: ({ routine }) => routine,
  routineStart: ({ routineStart }) => routineStart,
} satisfies Record<string, (word: Microword) => number | boolean>;

export type Fields = Record<keyof typeof FIELDS, Signal>;

export interface ControlStore {
  counter: Signal;
  fields: Fields;
  /** What the field `taps` numbers. */
  tapSets: number[][];
  size: { words: number; bits: number };
  listing: string[][];
}

const LONGEST_LABEL = 28;

function labelOf({ stage, isFirst }: Microword, isLooped: boolean): string {
  if (!isFirst) return "";
  const { written, number } = stage;
  const text = isLooped && written.kind === "pattern" ? `${written.action}(next)` : formatElement(written);
  return `${number} ${text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text}`;
}

function listingOf(microwords: Microword[], words: string[], hasCopy: boolean): string[][] {
  const loopStarts = new Set(microwords.flatMap(({ stage, loopStart }) => (stage.loop ? [loopStart] : [])));
  const rows = microwords.map((microword, address) => {
    const { step, stage, isLast, endsBlock, loopStart, shift } = microword;
    const terms = [
      ...(hasCopy ? ["copy"] : []),
      ...(step.word > 0 ? [`word ${words[step.word].length > 16 ? step.word : words[step.word]}`] : []),
      ...{ none: [], before: ["old background"], after: ["background"] }[step.source],
      ...(step.invert ? ["1"] : []),
    ];
    const data = step.action === "read" || step.action === "write" ? terms.join(" ^ ") || "0" : "";
    const then = [
      ...(stage.skips && microword.isFirst ? ["skip if unchanged"] : []),
      ...(isLast && stage.loop ? [`${stage.loop.rounds} rounds from ${loopStart}`] : []),
      ...(isLast && endsBlock ? ["end of block"] : []),
    ];
    const names: Partial<Record<string, string>> = { fetch: "read", echo: "write complement" };
    const action = shift ? `shift × ${shift.count}` : (names[step.action] ?? step.action);
    return [String(address), labelOf(microword, loopStarts.has(address)), action, data, then.join(", ")];
  });
  return [["Word", "Element", "Operation", "Data", "Control"], ...rows];
}

export function controlStoreOf(circuit: Circuit, { routines, words }: Microprogram): ControlStore {
  const microwords: Microword[] = [];
  const tapSets = new Map<string, number[]>();
  const shiftOf = (written: Shift, cells: number): Microword["shift"] => {
    const taps = tapsOfShift(written);
    tapSets.set(taps.join(), taps);
    return { written, count: shiftCount(written, cells), taps: [...tapSets.keys()].indexOf(taps.join()) };
  };
  routines.forEach(({ stages, routine: { tiling } }, routine) => {
    const starts: number[] = [];
    for (const stage of stages) {
      const { written, steps, loop } = stage;
      starts.push(microwords.length);
      const common = {
        stage,
        routine,
        endsBlock: starts.length === stages.length,
        next: microwords.length + steps.length,
        loopStart: loop ? starts[loop.first] : 0,
        routineStart: starts[0],
        shift:
          written.kind === "trc" || written.kind === "lfsr"
            ? shiftOf(written, cellsIn(tiling.shape))
            : undefined,
      };
      steps.forEach((step, place) =>
        microwords.push({ ...common, step, isFirst: place === 0, isLast: place === steps.length - 1 }),
      );
    }
  });
  for (const microword of microwords) microword.next %= microwords.length;

  const columns = Object.entries(FIELDS).map(([name, valueOf]) => {
    const values = microwords.map((microword) => Number(valueOf(microword)));
    const bits = Math.max(1, bitsBelow(Math.max(...values) + 1));
    return { name, values, bits, varies: values.some((value) => value !== values[0]) };
  });
  const stored = columns.filter(({ varies }) => varies);
  const listing = listingOf(microwords, words, microwords[0].step.action === "save");
  const counter = circuit.register("pc", bitsBelow(microwords.length));
  const word = circuit.select(
    "microword",
    counter,
    microwords.map((_, address) =>
      concat(...stored.map(({ bits, values }) => constant(bits, values[address]))),
    ),
    listing.slice(1).map((row) => commentText(row.slice(1).filter(Boolean).join("; "))),
  );
  let low = word.bits;
  const fields = columns.map(({ name, values, bits, varies }): [string, Signal] => {
    const wireName = `op_${name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)}`;
    return [
      name,
      varies ? circuit.wire(wireName, slice(word, (low -= bits), bits)) : constant(bits, values[0]),
    ];
  });
  return {
    counter,
    fields: Object.fromEntries(fields) as Fields,
    tapSets: [...tapSets.values()],
    size: { words: microwords.length, bits: word.bits },
    listing,
  };
}
