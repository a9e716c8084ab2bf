/** Narrows the patterns that each node is needed in to those in which it is observable. */
import { Block, BLOCK_BYTES } from "./block";
import { Lane } from "./evaluation";
import {
  changes,
  eventBits,
  eventSummary,
  handovers,
  Memory,
  neededBits,
  needs,
  nodes,
  observedAs,
  readers,
  readerStarts,
  values,
} from "./memory";

/** An entry is a block and then a tail of a few numbers. A handover may have only the tail. */
const TAIL_BYTES: usize = 16;
const ENTRY_BYTES: usize = BLOCK_BYTES + TAIL_BYTES;

let handoversEnd: usize;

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
  let heir = -1;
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
    heir = node;
    break;
  }

  for (let entry = changes; entry < changesEnd; entry += ENTRY_BYTES) {
    const value = Block.at(base, load<i32>(entry + BLOCK_BYTES));
    Block.invert(value, v128.load(entry), v128.load(entry, 16), v128.load(entry, 32), v128.load(entry, 48));
  }
  Block.invert(need, openFirst, openSecond, openThird, openFourth);
  if (heir < 0) return;
  // Most nodes are not observed before their heir, and can keep what they hand over in their own block.
  const isInPlace = !Block.any(
    v128.load(need),
    v128.load(need, 16),
    v128.load(need, 32),
    v128.load(need, 48),
  );
  Block.store(isInPlace ? need : handoversEnd, first, second, third, fourth);
  if (!isInPlace) handoversEnd += BLOCK_BYTES;
  store<i32>(handoversEnd, origin);
  store<i32>(handoversEnd, heir, 4);
  store<bool>(handoversEnd, isInPlace, 8);
  handoversEnd += TAIL_BYTES;
}

export function findObservability(size: i32): void {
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
    entry -= TAIL_BYTES;
    const need = Block.at(needs, load<i32>(entry));
    const observable = Block.at(needs, load<i32>(entry, 4));
    const isInPlace = load<bool>(entry, 8);
    if (!isInPlace) entry -= BLOCK_BYTES;
    for (let offset: usize = 0; offset < BLOCK_BYTES; offset += 16) {
      const own = v128.load(need + offset);
      const passed = v128.load(observable + offset);
      v128.store(
        need + offset,
        isInPlace ? v128.and(own, passed) : v128.or(own, v128.and(v128.load(entry + offset), passed)),
      );
    }
  }
}
