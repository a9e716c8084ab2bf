/**
 * The controller for multirun, ordered, blockwise and transparent tests. Each element takes one idle clock to preset the
 * counters, in which the last read of the element before is also stored or compared.
 */
import { inputError } from "../../../analysis/errors.ts";
import { plural } from "../../../analysis/format.ts";
import type { Circuit } from "../../../netlist/rtl/circuit.ts";
import {
  add,
  and,
  bitsBelow,
  constant,
  equal,
  invertedIf,
  LOW,
  mux,
  not,
  or,
  resize,
  type Signal,
  subtract,
  xor,
} from "../../../netlist/rtl/signal.ts";
import { cellsIn, cornerCounts } from "../../schedule/blocks.ts";
import { followCells } from "../../schedule/cost.ts";
import type { Routine, Schedule } from "../../schedule/model.ts";
import { shiftCount } from "../../schedule/shifts.ts";
import { DEFAULT_DELAY, ELEMENT_BITS } from "../design.ts";
import { backgroundLogic } from "./address-functions.ts";
import { type ControlStore, controlStoreOf, lastTapOf } from "./control-store.ts";
import { type Choices, type Controller, PARTS } from "./controller.ts";
import { Frame } from "./frame.ts";
import { type Microprogram, microprogramOf } from "./microprogram.ts";
import { BlockBase } from "./placing.ts";
import type { TreeCount } from "./residue-tree.ts";
import { Shifter, type Shifting } from "./shifter.ts";
import { BlockStorage } from "./storage.ts";
import { Walker } from "./walker.ts";

const NO_SHIFTING: Omit<Shifting, "data"> = { reads: LOW, writes: LOW, steps: LOW, closes: LOW, ends: LOW };

function idleClocksOf(schedule: Schedule, routine: Routine): bigint {
  const { tiling, passes } = routine;
  let idle = BigInt(passes.length);
  for (const { written } of passes) {
    if (written.kind === "delay") idle += BigInt(DEFAULT_DELAY);
    if (written.kind === "lfsr" && lastTapOf(written) > 0)
      idle += BigInt(shiftCount(written, cellsIn(tiling.shape)));
  }
  followCells(schedule, routine, tiling.shape, ({ pattern }, _, { accesses }, alike) => {
    if (pattern && accesses.length === 0) idle += BigInt(alike);
  });
  return idle * BigInt(cellsIn(cornerCounts(tiling)));
}

interface Events {
  presets: Signal;
  /** High while the steps of a cell are performed, and in the last of them. */
  visiting: Signal;
  visitEnds: Signal;
  elementEnds: Signal;
  isLastBlock: Signal;
}

/** Moves through the microprogram, and counts its elements and backgrounds. */
function sequence(
  circuit: Circuit,
  { counter, fields }: ControlStore,
  background: Signal,
  elements: number,
  { presets, visiting, visitEnds, elementEnds, isLastBlock }: Events,
): { element: Signal; blockEnds: Signal } {
  const repeats = and(fields.loop, not(equal(background, resize(fields.lastChange, background.bits))));
  const loops = circuit.wire("loops", and(elementEnds, repeats));
  const blockEnds = circuit.wire("block_ends", and(elementEnds, fields.endsBlock, not(loops)));
  const elementStart = circuit.register("element_start", counter.bits);
  circuit.update(elementStart, [presets, counter]);
  circuit.update(
    counter,
    [loops, resize(fields.loopStart, counter.bits)],
    [and(blockEnds, not(isLastBlock)), resize(fields.routineStart, counter.bits)],
    [elementEnds, resize(fields.next, counter.bits)],
    [visitEnds, elementStart],
    [visiting, add(counter, 1)],
  );
  circuit.update(background, [blockEnds, 0], [and(presets, fields.change), add(background, 1)]);
  const element = circuit.register("element", Math.min(bitsBelow(elements), ELEMENT_BITS));
  const isFull = elements > 2 ** ELEMENT_BITS ? equal(element, -1) : LOW;
  circuit.update(element, [blockEnds, 0], [and(elementEnds, not(isFull)), add(element, 1)]);
  return { element, blockEnds };
}

function descriptionsOf(
  { isParity, signature, routines: [{ tiling, passes }] }: Schedule,
  { routines }: Microprogram,
  { size }: ControlStore,
  trees: TreeCount,
): Controller["descriptions"] {
  const [{ changes, sequences }] = routines;
  const has = (kind: string): boolean => passes.some(({ written }) => written.kind === kind);
  const judge = isParity ? "check bits" : signature ? `${signature[0]}-bit signature` : "full signature";
  return {
    [PARTS.control]: [
      plural(size.words, "microword"),
      `of ${plural(size.bits, "bit")}`,
      plural(passes.length, "element"),
    ],
    [PARTS.address]: [
      `${plural(cellsIn(tiling.shape), "cell")}${sequences.length > 1 ? `, ${sequences.length} orders` : ""}`,
      ...(trees.clc1 > 0 ? [`${trees.clc1} CLC1, ${trees.clc2} CLC2`] : []),
    ],
    [PARTS.data]: [
      changes.length > 1 ? `${plural(changes.length - 1, "background")}, XOR Invert` : "XOR Invert",
    ],
    [PARTS.shifter]: ["two flip-flops a bit plane"],
    [PARTS.storage]: [
      ...(has("save") ? ["copy of the block"] : []),
      ...(has("check") || isParity ? [judge] : []),
    ],
  };
}

export function programmedController(schedule: Schedule, choices: Choices): Controller {
  if (schedule.isTransparent && choices.arrays > 1)
    throw inputError(
      "--arrays: a transparent test cannot serve several arrays, since each has its own contents and all share the write data.",
      "Give each array a controller, or take them as one memory of a greater --width.",
    );
  const [{ size, width, isParity, signature }, program] = [schedule, microprogramOf(schedule)];
  const frame = new Frame(schedule, choices);
  const { circuit, running, received } = frame;
  circuit.part = PARTS.control;
  const store = controlStoreOf(circuit, program);
  const { fields } = store;
  const isUsed = (field: Signal): boolean => field.kind !== "constant" || field.value > 0n;
  const settingUp = circuit.register("setting_up", 1, 1);
  const presets = circuit.wire("presets", and(running, settingUp));
  const working = circuit.wire("working", and(running, not(settingUp)));
  const changes = Math.max(...program.routines.map((routine) => routine.changes.length));
  const background = circuit.register("background", bitsBelow(changes));
  const shifter = isUsed(fields.shift) ? new Shifter(circuit, store) : undefined;

  // The rows and the columns of `--blocks lines` each have their own counters, and the microword picks between them.
  const trees = { clc1: 0, clc2: 0 };
  const steering = {
    isDown: fields.down,
    order: fields.order,
    redirect: shifter?.redirect,
    residue: choices.residue,
    trees,
  };
  const units = program.routines.map((routine, number) => {
    const prefix = program.routines.length === 1 ? "" : ["rows_", "columns_"][number];
    const walker = new Walker(circuit, routine, prefix, steering);
    const base = new BlockBase(circuit, routine.routine.tiling, prefix);
    const place = base.place(walker.place, size);
    return { walker, base, place, ...backgroundLogic(circuit, routine, walker, background, prefix) };
  });
  const current = (name: string, signalOf: (unit: (typeof units)[number]) => Signal): Signal => {
    const signals = units.map(signalOf);
    const bits = Math.max(...signals.map((signal) => signal.bits));
    return circuit.select(
      `current_${name}`,
      fields.routine,
      signals.map((signal) => resize(signal, bits)),
    );
  };
  const [before, after] = [current("before", (unit) => unit.before), current("after", (unit) => unit.after)];
  const skipped = circuit.wire("skipped", and(fields.skip, equal(before, after)));
  circuit.part = PARTS.address;
  const [address, row, column] = (["address", "row", "column"] as const).map((axis) =>
    current(axis, ({ place }) => place[axis]),
  );
  const isAtEnd = current("at_end", ({ walker }) => walker.isAtEnd);
  const position = current("position", ({ walker }) => walker.position);
  const cell = current("index", ({ walker }) => walker.place.address);
  const rereads = schedule.feedback === "reread";
  const shifting = shifter?.drive({ presets, working, position, isAtEnd, received, rereads }) ?? {
    ...NO_SHIFTING,
    data: received,
  };

  circuit.part = PARTS.control;
  const visiting = circuit.wire("visiting", and(working, or(fields.read, fields.write)));
  const acting = circuit.wire("acting", and(working, not(skipped)));
  const visitEnds = circuit.wire("visit_ends", and(visiting, or(fields.last, skipped)));
  const waiting = circuit.register("waiting", frame.delay.bits, 0, "$clog2(DELAY + 1)");
  circuit.update(waiting, [presets, frame.delay], [working, subtract(waiting, 1)]);
  const pauseEnds = and(working, fields.pause, equal(waiting, 1));
  const elementEnds = circuit.wire(
    "element_ends",
    or(and(visitEnds, isAtEnd), shifting.ends, pauseEnds, and(presets, fields.nothing)),
  );
  circuit.update(settingUp, [running, elementEnds]);
  const isLastBlock = current("is_last_block", ({ base }) => base.isLast);
  const elements = Math.max(...schedule.routines.map(({ passes }) => passes.length));
  const events = { presets, visiting, visitEnds, elementEnds, isLastBlock };
  const { element, blockEnds } = sequence(circuit, store, background, elements, events);
  const steps = circuit.wire("steps", or(visitEnds, shifting.steps));
  units.forEach(({ walker, base }, number) => {
    walker.drive(presets, steps);
    base.advanceOn(and(blockEnds, equal(fields.routine, number)));
  });
  const reads = circuit.wire("reads", or(and(acting, fields.read), shifting.reads));
  const writes = circuit.wire("writes", or(and(acting, fields.write), shifting.writes));

  circuit.part = PARTS.storage;
  const cells = Math.max(...schedule.routines.map(({ tiling }) => cellsIn(tiling.shape)));
  const storage = new BlockStorage(circuit, cells, cell, received);
  const [signs, checks] = [and(working, fields.sig), and(working, fields.check)];
  const copy = isUsed(fields.save) ? storage.copy("copy", and(working, fields.save)) : constant(width, 0);
  const kept = isUsed(fields.check) && !signature ? storage.copy("kept", signs) : undefined;

  circuit.part = PARTS.data;
  const words = program.words.map((word) => constant(width, BigInt(`0b${word}`)));
  const invert = circuit.wire(
    "invert",
    xor(fields.invert, or(and(fields.before, before), and(fields.after, after))),
  );
  const computed = invertedIf(invert, xor(circuit.select("word", fields.word, words), copy));
  const steady = kept ? mux(fields.check, kept, computed) : computed;
  const data = circuit.wire(
    "data",
    mux(fields.shift, shifting.data, mux(fields.echo, not(received), steady)),
  );

  circuit.part = PARTS.storage;
  const covered = or(shifting.closes, and(elementEnds, fields.echo));
  const alarm = or(
    signature && isUsed(fields.check) ? storage.signature(signature, signs, checks, isAtEnd) : LOW,
    isParity && isUsed(covered) ? storage.checkBits({ reads, writes, data }, covered, blockEnds) : LOW,
  );
  const compares = or(and(acting, fields.compare), kept ? checks : LOW);
  const ends = and(blockEnds, isLastBlock, equal(fields.routine, units.length - 1));
  frame.finish({ reads, writes, place: { address, row, column }, data, compares, element, ends, alarm });
  return {
    circuit,
    idleClocks: schedule.routines.reduce((sum, routine) => sum + idleClocksOf(schedule, routine), 0n),
    listing: { title: "Microprogram", rows: store.listing, current: store.counter },
    descriptions: descriptionsOf(schedule, program, store, trees),
    controlStore: store.size,
    residue: trees.clc1 > 0 ? trees : undefined,
  };
}
