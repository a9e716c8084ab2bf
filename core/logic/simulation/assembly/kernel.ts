/** The algorithm of ../plain.ts in AssemblyScript, on 512 patterns at a time in WebAssembly SIMD. */
import { Block } from "./block";
import { evaluateAll } from "./evaluation";
import {
  conditions,
  conditionStarts,
  excited,
  flipped,
  hitFaults,
  hitMasks,
  hitTallies,
  Memory,
  neededBits,
  needs,
  ruleStarts,
  valid,
  values,
} from "./memory";
import { findObservability } from "./observability";

export { locate } from "./memory";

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

/** Fills the blocks of `width` nodes with `randomWord` of ../../../engines/random.ts, four words at a time. */
export function randomise(firstNode: i32, width: i32, firstWord: i32, seed: i32): void {
  const step = i32x4.splat(0x9e3779b9);
  for (let bit = 0; bit < width; bit++) {
    for (let quarter = 0; quarter < 4; quarter++) {
      const words = i32x4.add(i32x4.splat(firstWord + 4 * quarter), i32x4(0, 1, 2, 3));
      const counts = i32x4.add(i32x4.mul(words, i32x4.splat(width)), i32x4.splat(bit + 1));
      let mixed = i32x4.add(i32x4.splat(seed), i32x4.mul(counts, step));
      mixed = i32x4.mul(v128.xor(mixed, i32x4.shr_u(mixed, 16)), i32x4.splat(0x85ebca6b));
      mixed = i32x4.mul(v128.xor(mixed, i32x4.shr_u(mixed, 13)), i32x4.splat(0xc2b2ae35));
      v128.store(Block.at(values, firstNode + bit) + 16 * quarter, v128.xor(mixed, i32x4.shr_u(mixed, 16)));
    }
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
