/** The test as a C99 function, for a processor that can reach the memory. */
import { inputError } from "../../analysis/errors.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { complement } from "../march/model.ts";
import type { BistDesign, MemoryShape, MicroOperation } from "./design.ts";
import { commentText, describeMemory } from "./verilog.ts";

export const WORD_SIZES = [8, 16, 32, 64];

export function literal(word: string): string {
  return `0x${BigInt(`0b${word}`).toString(16)}u`;
}

/** The types, the ways to reach the memory, and the comparison of a read. */
export function preambleC({ rows, cols, width }: Omit<MemoryShape, "arrays">, definitions: string): string {
  const size = WORD_SIZES.find((bits) => bits >= width);
  if (!size)
    throw inputError(`C has no word of ${width} bits.`, "Give --width 64 or less for the C function.");
  return `#include <stddef.h>
#include <stdint.h>

typedef uint${size}_t march_word;

struct march_failure {
  unsigned element, operation;
  size_t address;
  march_word expected, read;
};

#define MARCH_WORDS ((size_t)${rows * cols}u)
${definitions}

// Define these first to reach the memory another way, or to give a pause its length.
#ifndef MARCH_READ
#define MARCH_READ(memory, address) ((memory)[address])
#endif
#ifndef MARCH_WRITE
#define MARCH_WRITE(memory, address, word) ((memory)[address] = (march_word)(word))
#endif
#ifndef MARCH_PAUSE
#define MARCH_PAUSE() for (volatile long waited = 0; waited < 1000000; waited = waited + 1) {}
#endif

static inline void march_expect(volatile march_word *memory, size_t address, march_word expected, unsigned element,
                                unsigned operation, size_t *failures, struct march_failure *first) {
  march_word read = (march_word)(MARCH_READ(memory, address) & ${literal("1".repeat(width))});
  if (read != expected && (*failures)++ == 0 && first)
    *first = (struct march_failure){element, operation, address, expected, read};
}
`;
}

export function bistC(design: BistDesign, test: string): string {
  const { cols, tile, words, backgrounds, skips, microcode, elements } = design;
  const at = (digits: string): string => `("${digits}"[MARCH_CELL(address)] == '1')`;

  const statementOf = (
    { kind, word, background, invert, element }: MicroOperation,
    place: number,
  ): string => {
    const [plain, other] = invert
      ? [complement(words[word]), words[word]]
      : [words[word], complement(words[word])];
    const data =
      background === 0
        ? literal(plain)
        : `${at(backgrounds[background])} ? ${literal(other)} : ${literal(plain)}`;
    return kind === "write"
      ? `MARCH_WRITE(memory, address, ${data});`
      : `march_expect(memory, address, ${data}, ${element}, ${place}, &failures, first);`;
  };
  const loops = [...groupBy(microcode, ({ element }) => element)].flatMap(([element, operations]) => {
    const [{ kind, skip, isDown }] = operations;
    const heading = `// ${element}: ${commentText(elements[element]).slice(0, 100)}`;
    if (kind === "pause") return [heading, "MARCH_PAUSE();"];
    return [
      heading,
      isDown
        ? "for (size_t address = MARCH_WORDS; address-- > 0;) {"
        : "for (size_t address = 0; address < MARCH_WORDS; address++) {",
      ...[...(skip === 0 ? [] : [`if ${at(skips[skip])} continue;`]), ...operations.map(statementOf)].map(
        (line) => `  ${line}`,
      ),
      "}",
    ];
  });
  const hasReads = microcode.some(({ kind }) => kind === "read");
  return `// Test of ${describeMemory({ ...design, arrays: 1 })} with ${commentText(test)}. Written by Faultline.
// It overwrites the memory, which must not be cached, nor hold the stack or this code.
${preambleC(design, `#define MARCH_CELL(address) ((address) / ${cols}u % ${tile.rows}u * ${tile.cols}u + (address) % ${cols}u % ${tile.cols}u)`)}
// Returns how many reads fail. The first of them is put in *first, unless that is NULL.
size_t march_test(volatile march_word *memory, struct march_failure *first) {
  size_t failures = 0;${hasReads ? "" : "\n  (void)first;"}
${loops.map((line) => `  ${line}`).join("\n")}
  return failures;
}
`;
}
