/** Blocks of 512 patterns: four vectors, and one cache line, for each node. */

const BLOCK_SHIFT: usize = 6;
export const BLOCK_BYTES: usize = 64;

/** AssemblyScript has no tuples, so each operation is spelt out on the four vectors, and inlined. */
export class Block {
  /** All ones if the literal is negated. */
  @inline static negation(literal: i32): v128 {
    return i32x4.splat(-(literal & 1));
  }

  @inline static at(base: usize, index: i32): usize {
    return base + ((index as usize) << BLOCK_SHIFT);
  }

  @inline static store(target: usize, first: v128, second: v128, third: v128, fourth: v128): void {
    v128.store(target, first);
    v128.store(target, second, 16);
    v128.store(target, third, 32);
    v128.store(target, fourth, 48);
  }

  @inline static any(first: v128, second: v128, third: v128, fourth: v128): bool {
    return v128.any_true(v128.or(v128.or(first, second), v128.or(third, fourth)));
  }

  @inline static include(target: usize, first: v128, second: v128, third: v128, fourth: v128): void {
    Block.store(
      target,
      v128.or(v128.load(target), first),
      v128.or(v128.load(target, 16), second),
      v128.or(v128.load(target, 32), third),
      v128.or(v128.load(target, 48), fourth),
    );
  }

  @inline static invert(target: usize, first: v128, second: v128, third: v128, fourth: v128): void {
    Block.store(
      target,
      v128.xor(v128.load(target), first),
      v128.xor(v128.load(target, 16), second),
      v128.xor(v128.load(target, 32), third),
      v128.xor(v128.load(target, 48), fourth),
    );
  }

  @inline static clear(target: usize): void {
    const none = i32x4.splat(0);
    Block.store(target, none, none, none, none);
  }
}
