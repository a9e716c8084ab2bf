/** A laid-out test as C99: a function for one block and one for all, so that a transparent test can run in the field. */
import { inputError } from "../../../analysis/errors.ts";
import { complement, formatElement, type Shift } from "../../march/model.ts";
import { cellsIn, cornerCounts } from "../../schedule/blocks.ts";
import type { Schedule } from "../../schedule/model.ts";
import { shiftCount } from "../../schedule/shifts.ts";
import { literal, preambleC, WORD_SIZES } from "../c-function.ts";
import { commentText, describeMemory } from "../verilog.ts";
import { addressC, backgroundsC, orderC, signatureC } from "./c-helpers.ts";
import { lastTapOf, tapsOfShift } from "./control-store.ts";
import { microprogramOf, type RoutineProgram, type Stage, type Step } from "./microprogram.ts";

const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
const braced = (head: string, lines: string[]): string[] => [`${head} {`, ...indented(lines), "}"];
const hasKind = ({ stages }: RoutineProgram, kind: string, from = 0): boolean =>
  stages.slice(from).some(({ written }) => written.kind === kind);

class RoutineWriter {
  readonly #schedule: Schedule;
  readonly #program: RoutineProgram;
  readonly #words: string[];
  readonly #prefix: string;
  readonly #cells: number;
  /** The first element fills the copy, if it keeps the contents at all. A later `sig` needs an array of its own. */
  readonly hasCopy: boolean;
  readonly keptArray: string;

  constructor(schedule: Schedule, program: RoutineProgram, words: string[], prefix: string) {
    [this.#schedule, this.#program, this.#words, this.#prefix] = [schedule, program, words, prefix];
    this.#cells = cellsIn(program.routine.tiling.shape);
    this.hasCopy = hasKind(program, "save") || (schedule.isTransparent && !schedule.signature);
    this.keptArray = !schedule.signature && hasKind(program, "sig", 1) ? "march_kept" : "march_copy";
  }

  #addressOf(cell: string | number): string {
    return `${this.#prefix}address(block, ${cell})`;
  }

  #eachCell(lines: string[], { isDown = false, order = 0 } = {}): string[] {
    const counter = order === 0 ? "cell" : "step";
    const head = isDown
      ? `for (size_t ${counter} = ${this.#cells}u; ${counter}-- > 0;)`
      : `for (size_t ${counter} = 0; ${counter} < ${this.#cells}u; ${counter}++)`;
    return braced(head, [
      ...(order === 0 ? [] : [`size_t cell = ${this.#prefix}order_${order}(step);`]),
      `size_t address = ${this.#addressOf("cell")};`,
      ...lines,
    ]);
  }

  /** Bits above the width are carried along in the copy, but not compared. */
  #masked(data: string): string {
    return this.hasCopy && !WORD_SIZES.includes(this.#schedule.width) ? `(${data}) & MARCH_ONES` : data;
  }

  #statement({ action, word, invert, source }: Step, place: number): string {
    const digits = invert ? complement(this.#words[word]) : this.#words[word];
    const terms = [
      ...(this.#schedule.isTransparent ? ["march_copy[cell]"] : []),
      ...(source === "none" ? [] : [`${this.#prefix}${source}(change, cell)`]),
      ...(digits.includes("1") ? [literal(digits)] : []),
    ];
    const data = terms.join(" ^ ") || "0";
    return action === "write"
      ? `MARCH_WRITE(memory, address, ${data});`
      : `march_expect(memory, address, ${this.#masked(data)}, element, ${place}, &failures, first);`;
  }

  #shift(shift: Shift): string[] {
    const [last, isBack] = [this.#cells - 1, shift.kind === "lfsr" && shift.order === "down"];
    const isMirrored = shift.kind === "trc" && shift.order === "down";
    const at = (cell: string | number): string => this.#addressOf(isMirrored ? `${last}u - ${cell}` : cell);
    const taps = tapsOfShift(shift).map((cell) => `cell == ${cell}u`);
    const moves = [
      `march_word read = (march_word)MARCH_READ(memory, ${at(isBack ? "cell + 1" : "cell")});`,
      ...(taps.length > 0 ? [`if (${taps.join(" || ")}) feedback ^= read;`] : []),
      ...(isBack
        ? ["if (cell == 0) carried = read;", `MARCH_WRITE(memory, ${at("cell")}, read);`]
        : [
            `if (cell > 0) MARCH_WRITE(memory, ${at("cell")}, carried);`,
            `if (cell == ${lastTapOf(shift)}u) MARCH_WRITE(memory, ${at(0)}, feedback);`,
            "carried = read;",
          ]),
    ];
    const guard = this.#schedule.feedback === "reread" ? "" : "if (shift == 0) ";
    return braced(`for (size_t shift = 0; shift < ${shiftCount(shift, this.#cells)}u; shift++)`, [
      `${guard}carried = (march_word)MARCH_READ(memory, ${at(isBack ? 0 : last)});`,
      ...(last > 0
        ? [
            `march_word feedback = carried${shift.kind === "trc" ? " ^ MARCH_ONES" : ""};`,
            ...braced(`for (size_t cell = 0; cell < ${last}u; cell++)`, moves),
          ]
        : []),
      `MARCH_WRITE(memory, ${at(last)}, ${isBack ? "feedback" : "carried"});`,
    ]);
  }

  #signature({ written, number }: Stage): string[] {
    const read = "(march_word)MARCH_READ(memory, address)";
    if (this.#schedule.signature)
      return [
        "signature = 0;",
        ...this.#eachCell([`signature = march_fold(signature, ${read});`]),
        ...(written.kind === "sig"
          ? ["kept = signature;"]
          : [
              "if (signature != kept && failures++ == 0 && first)",
              `  *first = (struct march_failure){element, 0, ${this.#addressOf(0)}, (march_word)kept, (march_word)signature};`,
            ]),
      ];
    const kept = `${this.keptArray}[cell]`;
    if (written.kind === "check")
      return this.#eachCell([
        `march_expect(memory, address, ${this.#masked(kept)}, element, 0, &failures, first);`,
      ]);
    return this.#eachCell([
      `${number === 0 && this.keptArray !== "march_copy" ? "march_copy[cell] = " : ""}${kept} = ${read};`,
    ]);
  }

  #element(stage: Stage): string[] {
    const [{ written, steps, skips }, prefix] = [stage, this.#prefix];
    switch (written.kind) {
      case "delay":
        return ["MARCH_PAUSE();"];
      case "save":
        return this.#eachCell(["march_copy[cell] = (march_word)MARCH_READ(memory, address);"]);
      case "sig":
      case "check":
        return this.#signature(stage);
      case "invert":
        return this.#eachCell([
          "march_word read = (march_word)MARCH_READ(memory, address);",
          "MARCH_WRITE(memory, address, read ^ MARCH_ONES);",
        ]);
      case "trc":
      case "lfsr":
        return this.#shift(written);
      default: {
        const skip = skips
          ? [`if (${prefix}before(change, cell) == ${prefix}after(change, cell)) continue;`]
          : [];
        const loop = this.#eachCell(
          [...skip, ...steps.map((step, place) => this.#statement(step, place))],
          stage,
        );
        return written.kind === "pattern" ? ["change++;", ...loop] : loop;
      }
    }
  }

  #body(): string[] {
    const pieces: string[][] = [];
    for (const stage of this.#program.stages) {
      const { written, loop } = stage;
      const name =
        written.kind === "pattern" ? `${written.action} of the next background` : formatElement(written);
      pieces.push([`// ${commentText(name).slice(0, 100)}`, ...this.#element(stage), "element++;"]);
      if (!loop) continue;
      const round = pieces.splice(loop.first).flat();
      // Empty pieces keep the later stages at their indices.
      while (pieces.length < this.#program.stages.indexOf(stage)) pieces.push([]);
      pieces.push(braced(`for (unsigned round = 0; round < ${loop.rounds}; round++)`, round));
    }
    return pieces.flat();
  }

  text(): string {
    const [program, prefix] = [this.#program, this.#prefix];
    const { tiling } = program.routine;
    const hasPatterns = hasKind(program, "pattern");
    const hasSignature = this.#schedule.signature && hasKind(program, "sig");
    const restoring = braced(
      "if (failures > 0)",
      this.#eachCell(["MARCH_WRITE(memory, address, march_copy[cell]);"]),
    );
    const lines = [
      "size_t failures = 0;",
      "unsigned element = 0;",
      ...(hasPatterns ? ["size_t change = 0;"] : []),
      ...(hasKind(program, "trc") || hasKind(program, "lfsr") ? ["march_word carried = 0;"] : []),
      ...(hasSignature ? ["uint64_t signature, kept = 0;", "(void)kept;"] : []),
      "(void)first;",
      ...this.#body(),
      ...(this.hasCopy ? restoring : []),
      "(void)element;",
      "return failures;",
    ];
    return [
      addressC(`${prefix}address`, tiling),
      ...program.sequences.flatMap((sequence, order) =>
        sequence ? [orderC(`${prefix}order_${order}`, sequence, tiling.shape)] : [],
      ),
      ...(hasPatterns ? [backgroundsC(prefix, program)] : []),
      braced(
        `static size_t ${prefix}run(volatile march_word *memory, size_t block, struct march_failure *first)`,
        lines,
      ).join("\n"),
    ].join("\n\n");
  }
}

function checkExportable({ isRowCol, isParity, wiring }: Schedule): void {
  const refuse = (what: string, hint: string): never => {
    throw inputError(`--c-function: there is no C for ${what}.`, hint);
  };
  if (isRowCol) refuse("rowcol", "Write its controller with --out.");
  if (isParity) refuse("--observe parity", "Software cannot see the memory's checker; use a signature.");
  if (wiring.isDescrambled && !wiring.topology.isPlain)
    refuse("a descrambled test", "Leave out --descramble, or write its controller with --out.");
}

export function blockwiseC(schedule: Schedule): string {
  checkExportable(schedule);
  const [{ name, size, width, signature, isTransparent }, { words, routines }] = [
    schedule,
    microprogramOf(schedule),
  ];
  const prefixes = routines.length === 1 ? ["march_"] : ["march_row_", "march_column_"];
  const writers = routines.map(
    (routine, number) => new RoutineWriter(schedule, routine, words, prefixes[number]),
  );
  const counts = routines.map(({ routine }) => cellsIn(cornerCounts(routine.tiling)));
  const definitions = [
    `#define MARCH_BLOCKS ((size_t)${counts.reduce((sum, count) => sum + count)}u)`,
    `#define MARCH_BLOCK_WORDS ((size_t)${Math.max(...routines.map(({ routine }) => cellsIn(routine.tiling.shape)))}u)`,
    `#define MARCH_ONES ((march_word)${literal("1".repeat(width))})`,
  ];
  const arrays = new Set(
    writers.flatMap(({ hasCopy, keptArray }) => (hasCopy ? ["march_copy", keptArray] : [])),
  );
  const helpers = [
    ...[...arrays].map((array) => `static march_word ${array}[MARCH_BLOCK_WORDS];`),
    ...(signature && hasKind(routines[0], "sig") ? [signatureC(signature, width)] : []),
    ...writers.map((writer) => writer.text()),
  ];
  const run =
    routines.length === 1
      ? "march_run(memory, block, first)"
      : `block < ${counts[0]}u ? march_row_run(memory, block, first) : march_column_run(memory, block - ${counts[0]}u, first)`;
  return `// Test of ${describeMemory({ ...size, width, arrays: 1 })} with ${commentText(name)}. Written by Faultline.
// It ${isTransparent ? "leaves a good memory as it found it" : "overwrites the memory"}. The memory must not be cached, nor hold the stack, this code or its variables.
${preambleC({ ...size, width }, definitions.join("\n"))}
// Define these to keep interrupts and other bus masters away while a block is under test.
#ifndef MARCH_LOCK
#define MARCH_LOCK() ((void)0)
#endif
#ifndef MARCH_UNLOCK
#define MARCH_UNLOCK() ((void)0)
#endif

${helpers.join("\n\n")}

// Tests one block, taken modulo MARCH_BLOCKS, and returns how many comparisons fail. The first of them is put in *first,
// unless that is NULL.
size_t march_test_block(volatile march_word *memory, size_t block, struct march_failure *first) {
  block %= MARCH_BLOCKS;
  MARCH_LOCK();
  size_t failures = ${run};
  MARCH_UNLOCK();
  return failures;
}

// The same for every block in turn.
size_t march_test(volatile march_word *memory, struct march_failure *first) {
  size_t failures = 0;
  for (size_t block = 0; block < MARCH_BLOCKS; block++)
    failures += march_test_block(memory, block, failures == 0 ? first : NULL);
  return failures;
}
`;
}
