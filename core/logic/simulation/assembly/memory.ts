/** Where each array is. ../simd.ts lays them out. */

export let nodes: usize;
export let observedAs: usize;
export let readerStarts: usize;
export let readers: usize;
export let ruleStarts: usize;
export let flipped: usize;
export let conditionStarts: usize;
export let conditions: usize;
export let values: usize;
export let needs: usize;
export let valid: usize;
export let neededBits: usize;
export let eventBits: usize;
export let eventSummary: usize;
export let changes: usize;
export let handovers: usize;
export let excited: usize;
export let hitFaults: usize;
export let hitMasks: usize;
export let hitTallies: usize;

/** `table` lists the addresses in the order of the variables above. */
export function locate(table: usize): void {
  nodes = load<u32>(table);
  observedAs = load<u32>(table, 4);
  readerStarts = load<u32>(table, 8);
  readers = load<u32>(table, 12);
  ruleStarts = load<u32>(table, 16);
  flipped = load<u32>(table, 20);
  conditionStarts = load<u32>(table, 24);
  conditions = load<u32>(table, 28);
  values = load<u32>(table, 32);
  needs = load<u32>(table, 36);
  valid = load<u32>(table, 40);
  neededBits = load<u32>(table, 44);
  eventBits = load<u32>(table, 48);
  eventSummary = load<u32>(table, 52);
  changes = load<u32>(table, 56);
  handovers = load<u32>(table, 60);
  excited = load<u32>(table, 64);
  hitFaults = load<u32>(table, 68);
  hitMasks = load<u32>(table, 72);
  hitTallies = load<u32>(table, 76);
}

export class Memory {
  @inline static item(array: usize, index: i32): i32 {
    return load<i32>(array + ((index as usize) << 2));
  }

  @inline static setItem(array: usize, index: i32, value: i32): void {
    store<i32>(array + ((index as usize) << 2), value);
  }

  /** The address of the 64-bit word that holds a bit. */
  @inline static wordOf(bits: usize, index: i32): usize {
    return bits + (((index as usize) >> 6) << 3);
  }

  @inline static setBit(bits: usize, index: i32): void {
    const word = Memory.wordOf(bits, index);
    store<u64>(word, load<u64>(word) | ((1 as u64) << (index as u64)));
  }
}
