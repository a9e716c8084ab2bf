/** Fault simulation of known values, 512 patterns at a time, in the WebAssembly kernel. */
import { limitError } from "../../analysis/errors.ts";
import { wordsFor } from "../../engines/bits.ts";
import { type FaultyNetwork, FIRST_INPUT, type Network } from "../network/network.ts";
import { type Patterns, placesIn, readWord } from "../patterns/patterns.ts";
// The build compiles this to WebAssembly, in base64.
import kernelBytes from "./assembly/kernel.ts?inline";
import type { FaultSimulator, Hits, Tallies } from "./simulator.ts";

interface Kernel {
  locate(table: number): void;
  randomise(firstNode: number, width: number, firstWord: number, seed: number): void;
  simulate(firstGate: number, size: number, faults: number, count: number, keepsMasks: boolean): number;
}

/** The part in use here. TypeScript declares it only along with the DOM. */
declare const WebAssembly:
  | {
      validate(bytes: Uint8Array): boolean;
      Module: new (bytes: Uint8Array) => object;
      Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer };
      Instance: new (module: object, imports: object) => { exports: Kernel };
    }
  | undefined;

export const SIMD_WORDS = 16;
/** A block and a few numbers, padded to whole vectors. */
const ENTRY_WORDS = SIMD_WORDS + 4;
const PAGE_BYTES = 65_536;
const MAX_BYTES = 2 ** 32 - PAGE_BYTES;

let kernelModule: object | false | undefined;

function compiledKernel(): object | false {
  if (kernelModule !== undefined) return kernelModule;
  const bytes = Uint8Array.from(atob(kernelBytes), (character) => character.charCodeAt(0));
  return (kernelModule =
    typeof WebAssembly === "object" && WebAssembly.validate(bytes) && new WebAssembly.Module(bytes));
}

/** False on a processor without the vector instructions. */
export function hasSimd(): boolean {
  return compiledKernel() !== false;
}

/** Each array, or its length if it starts as zeros. All but the last two are in the order that the kernel expects. */
function arraysOf({ network, rules }: FaultyNetwork): Record<string, Int32Array | number> {
  const { size, nodes, observedAs, readerStarts, readers } = network;
  const { count, ruleStarts, flipped, conditionStarts, conditions } = rules;
  return {
    ...{ nodes, observedAs, readerStarts, readers, ruleStarts, flipped, conditionStarts, conditions },
    values: SIMD_WORDS * size,
    needs: SIMD_WORDS * size,
    valid: SIMD_WORDS,
    neededBits: wordsFor(size) + 2,
    eventBits: wordsFor(size) + 2,
    eventSummary: wordsFor(size / 64) + 2,
    changes: ENTRY_WORDS * (size + 1),
    handovers: ENTRY_WORDS * size,
    excited: count,
    hitFaults: count,
    hitMasks: SIMD_WORDS * (count + 1),
    hitTallies: 2 * count,
    faults: count,
    table: 32,
  };
}

export class SimdSimulator implements FaultSimulator {
  readonly words = SIMD_WORDS;
  readonly #network: Network;
  readonly #kernel: Kernel;
  readonly #arrays: Record<string, Int32Array> = {};

  constructor(faulty: FaultyNetwork) {
    const { Memory, Instance } = WebAssembly as NonNullable<typeof WebAssembly>;
    let end = 0;
    const places = Object.entries(arraysOf(faulty)).map(([name, contents]) => {
      const [start, length] = [end, typeof contents === "number" ? contents : contents.length];
      end += 4 * SIMD_WORDS * Math.ceil(length / SIMD_WORDS);
      return { name, contents, start, length };
    });
    if (end > MAX_BYTES)
      throw limitError(
        "Simulating these faults at once needs more than 4 GB.",
        "Take them in parts with --faults.",
      );
    const memory = new Memory({ initial: Math.ceil(end / PAGE_BYTES) });
    for (const { name, contents, start, length } of places) {
      this.#arrays[name] = new Int32Array(memory.buffer, start, length);
      if (typeof contents !== "number") this.#arrays[name].set(contents);
    }
    // A page that is read before it is written costs the system two faults.
    this.#arrays.needs.fill(0);
    this.#arrays.table.set(places.map(({ start }) => start));
    this.#network = faulty.network;
    this.#kernel = new Instance(compiledKernel() as object, { env: { memory } }).exports;
    this.#kernel.locate(this.#arrays.table.byteOffset);
  }

  simulate(patterns: Patterns, block: number, faults: Int32Array): Hits {
    const { hitFaults, hitMasks } = this.#arrays;
    return { count: this.#run(patterns, block, faults, true), faults: hitFaults, masks: hitMasks };
  }

  tally(patterns: Patterns, block: number, faults: Int32Array): Tallies {
    const { hitFaults, hitTallies } = this.#arrays;
    return { count: this.#run(patterns, block, faults, false), faults: hitFaults, tallies: hitTallies };
  }

  #run(patterns: Patterns, block: number, faults: Int32Array, keepsMasks: boolean): number {
    const { values, valid, faults: live } = this.#arrays;
    const { inputs, size } = this.#network;
    for (let index = 0; index < SIMD_WORDS; index++) {
      const word = SIMD_WORDS * block + index;
      valid[index] = placesIn(patterns, word);
      if (valid[index] !== 0 && patterns.kind !== "random")
        readWord(patterns, word, values, SIMD_WORDS * FIRST_INPUT + index, SIMD_WORDS);
    }
    if (patterns.kind === "random") {
      const { width, seed, roles } = patterns;
      this.#kernel.randomise(FIRST_INPUT, width, SIMD_WORDS * block, seed);
      for (let bit = 0; bit < width; bit++) {
        if (roles[bit] >= 0)
          values.fill(-roles[bit], SIMD_WORDS * (FIRST_INPUT + bit), SIMD_WORDS * (FIRST_INPUT + bit + 1));
      }
    }
    live.set(faults);
    return this.#kernel.simulate(FIRST_INPUT + inputs, size, live.byteOffset, faults.length, keepsMasks);
  }
}
