/** Runs a controller's circuit against a memory, clock by clock, beside the test that it must perform. */
import { LOW, type Signal } from "../../../netlist/rtl/signal.ts";
import { type Simulator, simulatorOf, storeOf, type Value, valueIn } from "../../../netlist/rtl/simulator.ts";
import { type Pattern, patternAt } from "../../march/pattern.ts";
import { cellsIn } from "../../schedule/blocks.ts";
import { GoodMemory, hashed } from "../../schedule/good-memory.ts";
import type { Schedule } from "../../schedule/model.ts";
import { Player } from "../../schedule/player.ts";
import type { Trace } from "../model.ts";
import type { Controller } from "./controller.ts";

/** A clock in which the controller came to another row of its listing. */
export interface Moment {
  clock: number;
  row: number;
  access?: { isWrite: boolean; address: number };
}

export interface Run extends Trace {
  moments: Moment[];
  deepestCall: number;
}

export interface Trial {
  schedule: Schedule;
  arrays: number;
  contents: Pattern | undefined;
  /** The run is given up after so many clocks. */
  mostClocks: number;
  onProgress: (clocks: number) => void;
}

const PORTS = ["mem_en", "mem_we", "mem_addr", "mem_wdata", "done", "fail", "fail_addr"];
const [ENABLE, WRITE, ADDRESS, DATA, DONE, FAIL, FAIL_ADDRESS, ROW, PUSH, POP] = Array(10).keys();
const [START, READ_DATA] = [0, 1];
const MOMENTS_KEPT = 300;
const CLOCKS_BETWEEN_CHECKS = 1 << 12;

/** The controller with its arrays. They hold the same words, so one is stored. */
class Rig {
  clocks = 0;
  hash = 0;
  deepestCall = 0;
  /** The last operation. */
  isWrite = false;
  address = 0;
  data: Value = 0;
  /** An address whose bit 0 is stuck at 0 in the last array. */
  stuckAddress = -1;
  readonly moments: Moment[] = [];
  readonly #simulator: Simulator;
  readonly #memory: Record<number, Value>;
  readonly #trial: Trial;
  /** A word times this is that word from every array. */
  readonly #spread: bigint;
  #depth = 0;

  constructor({ circuit, listing, stack }: Controller, trial: Trial) {
    const [{ size, width }, { contents, arrays }] = [trial.schedule, trial];
    const ports = PORTS.map((name) => circuit.outputs.get(name) as Signal);
    this.#trial = trial;
    this.#simulator = simulatorOf(circuit, [
      ...ports,
      listing.current,
      stack?.pushes ?? LOW,
      stack?.pops ?? LOW,
    ]);
    this.#memory = storeOf(cellsIn(size), width);
    this.#spread = BigInt(`0b${"1".padStart(width, "0").repeat(arrays)}`);
    const ones = valueIn(width, BigInt(`0b${"1".repeat(width)}`));
    for (let address = 0; contents && address < cellsIn(size); address++)
      if (patternAt(contents, Math.floor(address / size.cols), address % size.cols, size.cols))
        this.#memory[address] = ones;
    this.#simulator.inputs[START] = 1;
    this.#simulator.clock();
    this.#simulator.inputs[START] = 0;
  }

  get isDone(): boolean {
    return this.#simulator.values[DONE] === 1;
  }

  get failingAddress(): number | undefined {
    const { values } = this.#simulator;
    return values[FAIL] === 1 ? Number(values[FAIL_ADDRESS]) : undefined;
  }

  /** Runs up to the next operation. False if there is none. */
  advance(): boolean {
    const simulator = this.#simulator;
    const { values } = simulator;
    while (this.clocks <= this.#trial.mostClocks) {
      simulator.clock();
      if (values[DONE] === 1) return false;
      if (++this.clocks % CLOCKS_BETWEEN_CHECKS === 0) this.#trial.onProgress(this.clocks);
      this.#depth += (values[PUSH] as number) - (values[POP] as number);
      if (this.#depth > this.deepestCall) this.deepestCall = this.#depth;
      if (this.moments.length < MOMENTS_KEPT) this.#note(values);
      if (values[ENABLE] === 0) continue;
      this.#access(values[WRITE] === 1, values[ADDRESS] as number, values[DATA]);
      return true;
    }
    return false;
  }

  #note(values: Value[]): void {
    if (this.moments.at(-1)?.row === values[ROW]) return;
    const access = { isWrite: values[WRITE] === 1, address: Number(values[ADDRESS]) };
    this.moments.push({
      clock: this.clocks,
      row: Number(values[ROW]),
      access: values[ENABLE] ? access : undefined,
    });
  }

  #access(isWrite: boolean, address: number, written: Value): void {
    const { arrays, schedule } = this.#trial;
    if (isWrite) this.#memory[address] = written;
    const data = this.#memory[address] ?? written;
    this.isWrite = isWrite;
    this.address = address;
    this.data = data;
    this.hash = hashed(
      this.hash,
      isWrite,
      address,
      typeof data === "number" ? data | 0 : Number(BigInt.asIntN(32, data)),
    );
    if (isWrite) return;
    const { inputs } = this.#simulator;
    if (arrays === 1 && address !== this.stuckAddress) return void (inputs[READ_DATA] = data);
    const stuck = address === this.stuckAddress ? 1n << BigInt((arrays - 1) * schedule.width) : 0n;
    inputs[READ_DATA] = valueIn(arrays * schedule.width, (BigInt(data) * this.#spread) & ~stuck);
  }
}

/** It matches if it makes the player's operations and no others, ends, and finds no fault. */
export function runController(controller: Controller, trial: Trial): Run {
  const [{ schedule, contents }, rig] = [trial, new Rig(controller, trial)];
  const words = schedule.words.all.map((word) => valueIn(schedule.width, BigInt(`0b${word}`)));
  let matches = true;
  const reference = new GoodMemory(schedule, contents, (isWrite, address, code) => {
    matches &&=
      rig.advance() && rig.isWrite === isWrite && rig.address === address && rig.data === words[code];
  });
  new Player(schedule, () => trial.onProgress(rig.clocks)).play(reference);
  while (rig.advance()) matches = false;
  return {
    traceHash: rig.hash >>> 0,
    matchesTest: matches && rig.isDone && rig.failingAddress === undefined,
    cycles: rig.clocks,
    moments: rig.moments,
    deepestCall: rig.deepestCall,
  };
}

/** The `fail_addr` with bit 0 of the last word stuck at 0, or undefined if the test misses that. */
export function failureOnStuckBit(controller: Controller, trial: Trial): number | undefined {
  const rig = new Rig(controller, trial);
  rig.stuckAddress = cellsIn(trial.schedule.size) - 1;
  while (rig.advance() && rig.failingAddress === undefined);
  return rig.failingAddress;
}
