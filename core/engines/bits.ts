/** 32-bit words as sets. */

export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The lowest `count` bits: none if it is not positive, and all from 32. */
export function lowBits(count: number): number {
  return count >= 32 ? -1 : count <= 0 ? 0 : ~(-1 << count);
}

/** Of a set that spans several words: 0 or 1. */
export function bitAt(set: Int32Array, place: number): number {
  return (set[place >>> 5] >>> place) & 1;
}

export function wordsFor(bits: number): number {
  return Math.ceil(bits / 32);
}
