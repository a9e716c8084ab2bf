/** The values of nodes. */
import { Block, BLOCK_BYTES } from "./block";
import { nodes, values } from "./memory";

const AND = 1;
const XOR = 2;

/** The four vectors of the block in hand. As variables of a function they stay in registers. */
export class Lane {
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

export function evaluateAll(firstGate: i32, size: i32): void {
  const records = nodes;
  const base = values;
  for (let node = firstGate; node < size; node++)
    Lane.evaluate(records + ((node as usize) << 4), base, Block.at(base, node));
}
