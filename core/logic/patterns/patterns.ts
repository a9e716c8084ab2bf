/** Patterns for the simulators, 32 to a word. Those that follow from a rule are made only when they are read. */
import { limitError } from "../../analysis/errors.ts";
import { lowBits, wordsFor } from "../../engines/bits.ts";
import { randomWord } from "../../engines/random.ts";

const MAX_EXHAUSTIVE_BITS = 30;

/** For each bit of a pattern: 0 or 1 if it is held there, or else one of these. */
export type BitRoles = Int8Array;
export const FREE = -1;
export const DERIVED = -2;

/** Plain data, so that it can be sent to a thread. Word `w` of bit `b` is at `w × width + b`. */
export type Patterns = { count: number; width: number } & (
  | { kind: "listed"; ones: Int32Array; unknowns?: Int32Array }
  | { kind: "random"; seed: number; roles: BitRoles }
  | { kind: "exhaustive"; roles: BitRoles }
);

/** Bit 0 to 4 of the numbers from 0 to 31. */
const COUNTING_WORDS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
const [ONE, UNKNOWN] = ["1", "X"].map((character) => character.charCodeAt(0));

export function randomPatterns(count: number, seed: number, roles: BitRoles): Patterns {
  return { kind: "random", count, width: roles.length, seed: seed | 0, roles };
}

export function countFree(roles: BitRoles): number {
  return roles.filter((role) => role === FREE).length;
}

/** Counts upwards on the free bits, the first of which is the most significant. */
export function exhaustivePatterns(roles: BitRoles): Patterns {
  const free = countFree(roles);
  if (free > MAX_EXHAUSTIVE_BITS)
    throw limitError(
      `--exhaustive takes at most ${MAX_EXHAUSTIVE_BITS} free bits, and a pattern here has ${free}.`,
      "Use --random, or logic atpg.",
    );
  return { kind: "exhaustive", count: 2 ** free, width: roles.length, roles };
}

/** From strings of 0, 1 and X. An X in a derived bit does not count as one. */
export function listedPatterns(texts: string[], roles: BitRoles): Patterns {
  const width = roles.length;
  const ones = new Int32Array(wordsFor(texts.length) * width);
  let unknowns: Int32Array | undefined;
  texts.forEach((text, pattern) => {
    const start = (pattern >> 5) * width;
    for (let bit = 0; bit < width; bit++) {
      const code = text.charCodeAt(bit);
      ones[start + bit] |= Number(code === ONE) << pattern;
      if (code === UNKNOWN && roles[bit] !== DERIVED)
        (unknowns ??= new Int32Array(ones.length))[start + bit] |= 1 << pattern;
    }
  });
  return { kind: "listed", count: texts.length, width, ones, unknowns };
}

export function hasUnknownBits(patterns: Patterns): boolean {
  return patterns.kind === "listed" && patterns.unknowns !== undefined;
}

/** The places of a word that hold a pattern. */
export function placesIn({ count }: Patterns, word: number): number {
  return lowBits(count - 32 * word);
}

/** Writes the ones of one word of each bit to `target`, from `offset` and `stride` apart. */
export function readWord(patterns: Patterns, word: number, target: Int32Array, offset = 0, stride = 1): void {
  const { width } = patterns;
  if (patterns.kind === "listed") {
    const { ones } = patterns;
    for (let bit = 0; bit < width; bit++) target[offset + bit * stride] = ones[word * width + bit];
  } else if (patterns.kind === "random") {
    const { seed, roles } = patterns;
    const first = Math.imul(word, width);
    for (let bit = 0; bit < width; bit++)
      target[offset + bit * stride] = roles[bit] >= 0 ? -roles[bit] | 0 : randomWord(seed, (first + bit) | 0);
  } else {
    for (let bit = width - 1, weight = 0; bit >= 0; bit--) {
      const role = patterns.roles[bit];
      const counted = weight < 5 ? COUNTING_WORDS[weight] : -((word >> (weight - 5)) & 1);
      target[offset + bit * stride] = role === FREE ? counted : -Number(role === 1);
      if (role === FREE) weight++;
    }
  }
}

/** The unknown places of one word of each bit, if the patterns have any. */
export function unknownsIn(patterns: Patterns, word: number): Int32Array | undefined {
  const { width } = patterns;
  return patterns.kind === "listed"
    ? patterns.unknowns?.subarray(word * width, (word + 1) * width)
    : undefined;
}

/** Some of the patterns, by their numbers from 0, in that order. */
export function pickPatterns(patterns: Patterns, picked: ArrayLike<number>): Patterns {
  const { width } = patterns;
  const ones = new Int32Array(wordsFor(picked.length) * width);
  const unknowns = hasUnknownBits(patterns) ? new Int32Array(ones.length) : undefined;
  const source = new Int32Array(width);
  for (let index = 0, loaded = -1; index < picked.length; index++) {
    const pattern = picked[index];
    if (pattern >> 5 !== loaded) readWord(patterns, (loaded = pattern >> 5), source);
    const sourceUnknowns = unknownsIn(patterns, loaded);
    const start = (index >> 5) * width;
    for (let bit = 0; bit < width; bit++) {
      ones[start + bit] |= ((source[bit] >>> pattern) & 1) << index;
      if (unknowns && sourceUnknowns)
        unknowns[start + bit] |= ((sourceUnknowns[bit] >>> pattern) & 1) << index;
    }
  }
  return { kind: "listed", count: picked.length, width, ones, unknowns };
}
