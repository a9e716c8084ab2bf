/** The controller for `rowcol`, in either style, once for each word background of each block. */
import {
  add,
  and,
  bitsBelow,
  constant,
  equal,
  invertedIf,
  less,
  LOW,
  mux,
  resize,
} from "../../../netlist/rtl/signal.ts";
import { cellsIn, cornerCounts } from "../../schedule/blocks.ts";
import type { Schedule } from "../../schedule/model.ts";
import { ELEMENT_BITS } from "../design.ts";
import { type Choices, type Controller, PARTS } from "./controller.ts";
import { Frame } from "./frame.ts";
import { BlockBase } from "./placing.ts";
import { weightMachine } from "./weight-machine.ts";
import { weightMicrocode } from "./weight-microcode.ts";

export function weightController(schedule: Schedule, choices: Choices): Controller {
  const [{ size, width, backgrounds }, { tiling }] = [schedule, schedule.routines[0]];
  const frame = new Frame(schedule, choices);
  const { circuit, running } = frame;
  const build = choices.style === "microcode" ? weightMicrocode : weightMachine;
  const { path, reads, writes, value, ends, ...control } = build(circuit, tiling.shape, running);
  const base = new BlockBase(circuit, tiling, "");
  const place = base.place(path.place, size);

  circuit.part = PARTS.control;
  const round = circuit.register("round", bitsBelow(backgrounds.length));
  const blockEnds = circuit.wire("block_ends", and(ends, equal(round, backgrounds.length - 1)));
  circuit.update(round, [blockEnds, 0], [ends, add(round, 1)]);
  base.advanceOn(blockEnds);
  const words = backgrounds.map((word) => constant(width, BigInt(`0b${word}`)));
  frame.finish({
    reads,
    writes,
    place,
    data: circuit.wire("data", invertedIf(value, circuit.select("word", round, words))),
    compares: reads,
    element:
      round.bits > ELEMENT_BITS
        ? mux(less(round, 2 ** ELEMENT_BITS), resize(round, ELEMENT_BITS), -1)
        : round,
    ends: and(blockEnds, base.isLast),
    alarm: LOW,
  });
  return {
    ...control,
    circuit,
    idleClocks: control.idleClocks * BigInt(backgrounds.length * cellsIn(cornerCounts(tiling))),
    descriptions: {
      ...control.descriptions,
      [PARTS.data]: ["the word, XOR the value"],
      [PARTS.row]: ["i, fi and their mask"],
      [PARTS.column]: ["j, fj and their mask"],
    },
  };
}
