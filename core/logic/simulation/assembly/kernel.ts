/**
 * The algorithm of ../plain.ts in AssemblyScript, on 512 patterns at a time in WebAssembly SIMD.
 * ../simd.ts lays out the memory and says where each array is.
 */
import { Block, BLOCK_BYTES } from "./block";

const AND = 1;
const XOR = 2;
/** Of an entry that holds a block and then two numbers. */
const ENTRY_BYTES: usize = BLOCK_BYTES + 16;

let nodes: usize;
let observedAs: usize;
let readerStarts: usize;
let readers: usize;
let ruleStarts: usize;
let flipped: usize;
let conditionStarts: usize;
let conditions: usize;
let values: usize;
let needs: usize;
let valid: usize;
let neededBits: usize;
let eventBits: usize;
let eventSummary: usize;
let changes: usize;
let handovers: usize;
let excited: usize;
let hitFaults: usize;
let hitMasks: usize;
let hitTallies: usize;
let handoversEnd: usize;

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

class Memory {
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

/** The four vectors of the block in hand. As variables of a function they stay in registers. */
class Lane {
  @inline static and(first: usize, firstNegation: v128, second: usize, secondNegation: v128): v128 {
    return v128.and(v128.xor(v128.load(first), firstNegation), v128.xor(v128.load(second), secondNegation));
  }

  @inline static other(
    kind: i32,
    record: usize,
    base: usize,
    first: usize,
    firstNegation: v128,
    second: usize,
    secondNegation: v128,
  ): v128 {
    const left = v128.xor(v128.load(first), firstNegation);
    const right = v128.xor(v128.load(second), secondNegation);
    if (kind === XOR) return v128.xor(left, right);
    const third = load<i32>(record, 12);
    return v128.bitselect(
      v128.xor(v128.load(Block.at(base, third >> 1)), Block.negation(third)),
      right,
      left,
    );
  }

  /** Writes the value that a node's inputs give it. */
  @inline static evaluate(record: usize, base: usize, target: usize): void {
    const kind = load<i32>(record);
    const first = Block.at(base, load<i32>(record, 4) >> 1);
    const second = Block.at(base, load<i32>(record, 8) >> 1);
    const firstNegation = Block.negation(load<i32>(record, 4));
    const secondNegation = Block.negation(load<i32>(record, 8));
    if (kind === AND) {
      Block.store(
        target,
        Lane.and(first, firstNegation, second, secondNegation),
        Lane.and(first + 16, firstNegation, second + 16, secondNegation),
        Lane.and(first + 32, firstNegation, second + 32, secondNegation),
        Lane.and(first + 48, firstNegation, second + 48, secondNegation),
      );
      return;
    }
    for (let offset: usize = 0; offset < BLOCK_BYTES; offset += 16)
      v128.store(
        target + offset,
        Lane.other(
          kind,
          record,
          base + offset,
          first + offset,
          firstNegation,
          second + offset,
          secondNegation,
        ),
      );
  }
}

function evaluateAll(firstGate: i32, size: i32): void {
  const records = nodes;
  const base = values;
  for (let node = firstGate; node < size; node++)
    Lane.evaluate(records + ((node as usize) << 4), base, Block.at(base, node));
}

class Rule {
  /** Adds to `target` those of some patterns in which the rule inverts its node, and returns whether there are any. */
  @inline static include(rule: i32, patterns: usize, target: usize): bool {
    let first = v128.load(patterns);
    let second = v128.load(patterns, 16);
    let third = v128.load(patterns, 32);
    let fourth = v128.load(patterns, 48);
    const end = Memory.item(conditionStarts, rule + 1);
    for (let at = Memory.item(conditionStarts, rule); at < end; at++) {
      const literal = Memory.item(conditions, at);
      const value = Block.at(values, literal >> 1);
      const negation = Block.negation(literal);
      first = v128.and(first, v128.xor(v128.load(value), negation));
      second = v128.and(second, v128.xor(v128.load(value, 16), negation));
      third = v128.and(third, v128.xor(v128.load(value, 32), negation));
      fourth = v128.and(fourth, v128.xor(v128.load(value, 48), negation));
    }
    if (!Block.any(first, second, third, fourth)) return false;
    Block.include(target, first, second, third, fourth);
    return true;
  }
}

function propagate(origin: i32): void {
  const records = nodes;
  const base = values;
  const bits = eventBits;
  const summary = eventSummary;
  const need = Block.at(needs, origin);
  let openFirst = v128.load(need);
  let openSecond = v128.load(need, 16);
  let openThird = v128.load(need, 32);
  let openFourth = v128.load(need, 48);
  let first = openFirst;
  let second = openSecond;
  let third = openThird;
  let fourth = openFourth;
  let changesEnd = changes;
  let pending = 0;
  let isOpen: bool = true;
  let node = origin;
  let top = Memory.wordOf(summary, origin >> 6);

  while (true) {
    // Here the four vectors hold the patterns in which `node` is inverted, and there are some.
    if (Memory.item(observedAs, node) >= 0) {
      openFirst = v128.andnot(openFirst, first);
      openSecond = v128.andnot(openSecond, second);
      openThird = v128.andnot(openThird, third);
      openFourth = v128.andnot(openFourth, fourth);
      isOpen = Block.any(openFirst, openSecond, openThird, openFourth);
    } else {
      Block.invert(Block.at(base, node), first, second, third, fourth);
      Block.store(changesEnd, first, second, third, fourth);
      store<i32>(changesEnd + BLOCK_BYTES, node);
      changesEnd += ENTRY_BYTES;
      for (
        let at = Memory.item(readerStarts, node), end = Memory.item(readerStarts, node + 1);
        at < end;
        at++
      ) {
        const reader = Memory.item(readers, at);
        const word = Memory.wordOf(bits, reader);
        const before = load<u64>(word);
        pending += (~(before >> (reader as u64)) & 1) as i32;
        store<u64>(word, before | ((1 as u64) << (reader as u64)));
        Memory.setBit(summary, reader >> 6);
      }
    }

    let isInverted: bool = false;
    while (pending > 0 && !isInverted) {
      while (load<u64>(top) === 0) top += 8;
      const words = load<u64>(top);
      const index = (((top - summary) as i32) << 3) + (ctz(words) as i32);
      const word = bits + ((index as usize) << 3);
      const members = load<u64>(word);
      const rest = members & (members - 1);
      store<u64>(word, rest);
      store<u64>(top, select<u64>(words & (words - 1), words, rest === 0));
      node = (index << 6) + (ctz(members) as i32);
      pending--;
      if (!isOpen) continue;
      const value = Block.at(base, node);
      Lane.evaluate(records + ((node as usize) << 4), base, changesEnd);
      first = v128.and(v128.xor(v128.load(changesEnd), v128.load(value)), openFirst);
      second = v128.and(v128.xor(v128.load(changesEnd, 16), v128.load(value, 16)), openSecond);
      third = v128.and(v128.xor(v128.load(changesEnd, 32), v128.load(value, 32)), openThird);
      fourth = v128.and(v128.xor(v128.load(changesEnd, 48), v128.load(value, 48)), openFourth);
      isInverted = Block.any(first, second, third, fourth);
    }
    if (!isInverted) break;
    if (pending > 0) continue;
    Block.include(Block.at(needs, node), first, second, third, fourth);
    Memory.setBit(neededBits, node);
    Block.store(handoversEnd, first, second, third, fourth);
    store<i32>(handoversEnd + BLOCK_BYTES, origin);
    store<i32>(handoversEnd + BLOCK_BYTES, node, 4);
    handoversEnd += ENTRY_BYTES;
    break;
  }

  for (let entry = changes; entry < changesEnd; entry += ENTRY_BYTES) {
    const value = Block.at(base, load<i32>(entry + BLOCK_BYTES));
    Block.invert(value, v128.load(entry), v128.load(entry, 16), v128.load(entry, 32), v128.load(entry, 48));
  }
  Block.invert(need, openFirst, openSecond, openThird, openFourth);
}

/** Returns how many of the faults it has listed in `excited`. */
function exciteAll(faults: usize, count: i32): i32 {
  let listed = 0;
  for (let index = 0; index < count; index++) {
    const fault = Memory.item(faults, index);
    let isExcited: bool = false;
    for (let rule = Memory.item(ruleStarts, fault); rule < Memory.item(ruleStarts, fault + 1); rule++) {
      const node = Memory.item(flipped, rule);
      if (!Rule.include(rule, valid, Block.at(needs, node))) continue;
      Memory.setBit(neededBits, node);
      isExcited = true;
    }
    if (isExcited) Memory.setItem(excited, listed++, fault);
  }
  return listed;
}

function findObservability(size: i32): void {
  handoversEnd = handovers;
  for (let first = 0; first < size; first += 64) {
    const word = Memory.wordOf(neededBits, first);
    // A node may hand its patterns over to a later one in the same word.
    for (let done: u64 = 0; load<u64>(word) !== done;) {
      const place = ctz(load<u64>(word) & ~done);
      done |= (1 as u64) << place;
      if (Memory.item(observedAs, first + (place as i32)) < 0) propagate(first + (place as i32));
    }
  }
  for (let entry = handoversEnd; entry > handovers;) {
    entry -= ENTRY_BYTES;
    const observable = Block.at(needs, load<i32>(entry + BLOCK_BYTES, 4));
    Block.include(
      Block.at(needs, load<i32>(entry + BLOCK_BYTES)),
      v128.and(v128.load(entry), v128.load(observable)),
      v128.and(v128.load(entry, 16), v128.load(observable, 16)),
      v128.and(v128.load(entry, 32), v128.load(observable, 32)),
      v128.and(v128.load(entry, 48), v128.load(observable, 48)),
    );
  }
}

/** Notes the place of the first pattern of a block, and how many it has. */
function tally(hit: i32, block: usize): void {
  let first = 0;
  let count = 0;
  for (let word = 7; word >= 0; word--) {
    const places = load<u64>(block + ((word as usize) << 3));
    if (places !== 0) first = (word << 6) + (ctz(places) as i32);
    count += popcnt(places) as i32;
  }
  Memory.setItem(hitTallies, 2 * hit, first);
  Memory.setItem(hitTallies, 2 * hit + 1, count);
}

/** The rules are worked out again, since that is quicker than the first touch of memory in which to keep them. */
function collect(excitedCount: i32, keepsMasks: bool): i32 {
  let hits = 0;
  for (let index = 0; index < excitedCount; index++) {
    const fault = Memory.item(excited, index);
    const mask = Block.at(hitMasks, keepsMasks ? hits : 0);
    let isHit: bool = false;
    Block.clear(mask);
    for (let rule = Memory.item(ruleStarts, fault); rule < Memory.item(ruleStarts, fault + 1); rule++)
      if (Rule.include(rule, Block.at(needs, Memory.item(flipped, rule)), mask)) isHit = true;
    if (!isHit) continue;
    if (!keepsMasks) tally(hits, mask);
    Memory.setItem(hitFaults, hits++, fault);
  }
  return hits;
}

function forgetNeeds(size: i32): void {
  for (let first = 0; first < size; first += 64) {
    const word = Memory.wordOf(neededBits, first);
    for (let members = load<u64>(word); members !== 0; members &= members - 1)
      Block.clear(Block.at(needs, first + (ctz(members) as i32)));
    store<u64>(word, 0);
  }
}

/** The inputs are in `values`. Returns the number of hits, each with its mask or else its tally. */
export function simulate(firstGate: i32, size: i32, faults: usize, count: i32, keepsMasks: bool): i32 {
  evaluateAll(firstGate, size);
  const excitedCount = exciteAll(faults, count);
  findObservability(size);
  const hits = collect(excitedCount, keepsMasks);
  forgetNeeds(size);
  return hits;
}
