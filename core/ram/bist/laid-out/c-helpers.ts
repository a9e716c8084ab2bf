/** The small functions that the C of a laid-out test calls: addresses, orders, backgrounds, shifts and signatures. */
import { inputError } from "../../../analysis/errors.ts";
import { range } from "../../../engines/combinatorics.ts";
import type { Geometry } from "../../../memory/tile.ts";
import type { Sequence } from "../../march/model.ts";
import { isTile } from "../../march/pattern.ts";
import { type Polynomial, powersOf } from "../../march/polynomial.ts";
import { cellsIn, cornerCounts, type Tiling } from "../../schedule/blocks.ts";
import { checkPatternBits, rowsOf } from "./address-functions.ts";
import type { RoutineProgram } from "./microprogram.ts";

const ITEMS_IN_LINE = 16;
const SIGNATURE_BITS = 64;

export function arrayC(type: string, name: string, items: (string | number)[]): string {
  const lines = range(Math.ceil(items.length / ITEMS_IN_LINE)).map(
    (line) => `  ${items.slice(line * ITEMS_IN_LINE, (line + 1) * ITEMS_IN_LINE).join(", ")},`,
  );
  return `static const ${type} ${name}[] = {\n${lines.join("\n")}\n};`;
}

export function addressC(name: string, tiling: Tiling): string {
  const [{ frame, shape, step }, across] = [tiling, cornerCounts(tiling).cols];
  const body =
    frame.rows === 1
      ? `return (block * ${step.cols}u + cell) % ${frame.cols}u;`
      : `size_t row = (block / ${across}u * ${step.rows}u + cell / ${shape.cols}u) % ${frame.rows}u;
  return row * ${frame.cols}u + (block % ${across}u * ${step.cols}u + cell % ${shape.cols}u) % ${frame.cols}u;`;
  return `static size_t ${name}(size_t block, size_t cell) {\n  ${body}\n}`;
}

/** The cell that ⇑ meets at a step. */
export function orderC(name: string, sequence: Sequence, shape: Geometry): string {
  const cells = cellsIn(shape);
  const returning = (value: string): string => `static size_t ${name}(size_t step) {\n  return ${value};\n}`;
  if (sequence.kind === "gray") return returning("step ^ step >> 1");
  if (sequence.kind === "complement") return returning(`step % 2 ? ${cells - 1}u - step / 2 : step / 2`);
  if (sequence.kind === "list")
    return `${arrayC("uint32_t", `${name}_cells`, sequence.addresses)}\n${returning(`${name}_cells[step]`)}`;
  const stride = Math.min(sequence.kind === "stride" ? sequence.step : shape.cols, cells);
  // The first lanes have one cell more than the others.
  const [least, longer] = [Math.floor(cells / stride), cells % stride];
  const inLanes = (step: string, length: number): string =>
    `${step} / ${length}u + ${step} % ${length}u * ${stride}u`;
  if (longer === 0) return returning(inLanes("step", least));
  const boundary = longer * (least + 1);
  return returning(
    `step < ${boundary}u ? ${inLanes("step", least + 1)} : ${longer}u + ${inLanes(`(step - ${boundary}u)`, least)}`,
  );
}

/** Defines `before` and `after`, the masks of a cell on the two sides of a change of background. */
export function backgroundsC(prefix: string, program: RoutineProgram): string {
  checkPatternBits(program);
  const [{ patterns, changes }, { shape }] = [program, program.routine.tiling];
  let digits = "";
  const entries = patterns.map((pattern) => {
    const rows = rowsOf(pattern, cellsIn(shape));
    const entry = `{${digits.length}, ${isTile(pattern) ? shape.cols : cellsIn(shape)}, ${rows.length}, ${rows[0].length}}`;
    digits += rows.join("");
    return entry;
  });
  const bytes = range(Math.ceil(digits.length / 8)).map((byte) =>
    parseInt(digits.slice(8 * byte, 8 * byte + 8).padEnd(8, "0"), 2),
  );
  const sides = changes.map(
    ({ before, after, wasInverted }) => `{${before}, ${after}, ${Number(wasInverted)}}`,
  );
  return `${arrayC("uint8_t", `${prefix}bits`, bytes)}
${arrayC("struct { size_t start, pitch, rows, columns; }", `${prefix}patterns`, entries)}
${arrayC("struct { uint16_t before, after, was_inverted; }", `${prefix}changes`, sides)}

static march_word ${prefix}mask(size_t number, size_t cell) {
  size_t pitch = ${prefix}patterns[number].pitch, columns = ${prefix}patterns[number].columns;
  size_t bit = ${prefix}patterns[number].start + cell / pitch % ${prefix}patterns[number].rows * columns + cell % pitch % columns;
  return ${prefix}bits[bit / 8] >> (7 - bit % 8) & 1 ? MARCH_ONES : 0;
}

static inline march_word ${prefix}before(size_t change, size_t cell) {
  return ${prefix}mask(${prefix}changes[change].before, cell) ^ (${prefix}changes[change].was_inverted ? MARCH_ONES : 0);
}

static inline march_word ${prefix}after(size_t change, size_t cell) {
  return ${prefix}mask(${prefix}changes[change].after, cell);
}`;
}

export function signatureC(polynomial: Polynomial, width: number): string {
  const [degree] = polynomial;
  if (degree > SIGNATURE_BITS)
    throw inputError(
      `C has no word for a signature of ${degree} bits.`,
      "Give a degree of 64 or less, or full.",
    );
  const powers = powersOf(polynomial, Math.max(width, degree + 1)).map((power) => `0x${power.toString(16)}u`);
  return `// x^n modulo the polynomial.
${arrayC("uint64_t", "march_powers", powers)}

static uint64_t march_fold(uint64_t signature, march_word word) {
  uint64_t top = signature >> ${degree - 1};
  signature = (signature ^ top << ${degree - 1}) << 1 ^ (top ? march_powers[${degree}] : 0);
  for (unsigned plane = 0; plane < ${width}; plane++)
    if (word >> plane & 1) signature ^= march_powers[plane];
  return signature;
}`;
}
