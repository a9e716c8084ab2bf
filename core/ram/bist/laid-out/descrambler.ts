/** Turns the physical addresses and data of a descrambled test into those on the memory's pins. */
import { limitError } from "../../../analysis/errors.ts";
import { formatCount } from "../../../analysis/format.ts";
import { lowestBit } from "../../../engines/bits.ts";
import { range } from "../../../engines/combinatorics.ts";
import { type Geometry, sizeOfTile } from "../../../memory/tile.ts";
import type { Stage, Topology } from "../../../memory/topology.ts";
import { type Circuit, digitOf } from "../../../netlist/rtl/circuit.ts";
import {
  add,
  bit,
  bitsBelow,
  concat,
  constant,
  divide,
  gather,
  resize,
  type Signal,
  slice,
  subtract,
  xor,
} from "../../../netlist/rtl/signal.ts";
import { isPowerOfTwo } from "../../schedule/walk.ts";
import { formulaLogic, tileDigits } from "./address-functions.ts";
import { type Place, placeOfLines } from "./placing.ts";

const MOST_TABLE_ENTRIES = 65_536;

function phaseOf(line: Signal, period: number, side: number): Signal {
  return period >= side ? resize(line, bitsBelow(period)) : divide(line, period).remainder;
}

/** The map as XORs of the bits of `index`, if it is affine. */
function xorNetwork({ period, backward }: Stage, index: Signal): Signal | undefined {
  if (!isPowerOfTwo(period.rows) || !isPowerOfTwo(period.cols)) return undefined;
  const images = range(index.bits).map((place) => backward[1 << place] ^ backward[0]);
  const isAffine = backward.every(
    (target, cell) => cell === 0 || target === (backward[cell & (cell - 1)] ^ images[lowestBit(cell)]),
  );
  if (!isAffine) return undefined;
  return gather(index.bits, (place) =>
    xor(
      ...images.flatMap((image, source) => ((image >> place) & 1 ? [bit(index, source)] : [])),
      constant(1, backward[0] >> place),
    ),
  );
}

function tableOf(circuit: Circuit, name: string, { period, backward }: Stage, index: Signal): Signal {
  if (backward.length > MOST_TABLE_ENTRIES)
    throw limitError(
      `--descramble: the map is not made of XORs, and its table would have more than ${formatCount(MOST_TABLE_ENTRIES)} entries.`,
      "Describe one bank, or a map that repeats sooner.",
    );
  const pitch = 2 ** bitsBelow(period.cols);
  const entries = range(period.rows * pitch).map((entry) => {
    const [row, column] = [Math.floor(entry / pitch), entry % pitch];
    const target = column < period.cols ? backward[row * period.cols + column] : 0;
    return constant(index.bits, Math.floor(target / period.cols) * pitch + (target % period.cols));
  });
  return circuit.select(name, index, entries);
}

function throughStage(circuit: Circuit, name: string, stage: Stage, size: Geometry, place: Place): Place {
  const { period } = stage;
  const rowPhase = phaseOf(place.row, period.rows, size.rows);
  const columnPhase = phaseOf(place.column, period.cols, size.cols);
  const index = circuit.wire(`${name}_index`, concat(rowPhase, columnPhase));
  const target = circuit.wire(name, xorNetwork(stage, index) ?? tableOf(circuit, name, stage, index));
  const moved = (axis: keyof Geometry, line: Signal, phase: Signal, to: Signal): Signal =>
    isPowerOfTwo(period[axis]) || period[axis] === size[axis]
      ? concat(slice(line, to.bits), to)
      : add(subtract(line, resize(phase, line.bits)), resize(to, line.bits));
  return placeOfLines(
    moved("rows", place.row, rowPhase, slice(target, columnPhase.bits)),
    moved("cols", place.column, columnPhase, resize(target, columnPhase.bits)),
    size,
  );
}

export function logicalAddress(circuit: Circuit, { stages, size }: Topology, physical: Place): Signal {
  const logical = stages.reduce(
    (place, stage, number) => throughStage(circuit, `map_${number}`, stage, size, place),
    physical,
  );
  return circuit.wire("logical_address", logical.address);
}

export function flipOnPins(circuit: Circuit, { invert, size }: Topology, { row, column }: Place): Signal {
  const { rows, cols } = sizeOfTile(invert);
  const index = concat(phaseOf(row, rows, size.rows), phaseOf(column, cols, size.cols));
  return circuit.wire(
    "flipped",
    formulaLogic(invert, row, column) ?? digitOf(circuit.rom("INVERTED_CELLS", tileDigits(invert)), index),
  );
}
