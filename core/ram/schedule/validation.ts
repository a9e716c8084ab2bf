/** Refuses a test that a good memory would fail, or a transparent one that would not leave the contents as it found them. */
import { inputError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { type Element, formatElement, formatOperation, isCircular } from "../march/model.ts";
import { formatPolynomial } from "../march/polynomial.ts";
import { cellsIn } from "./blocks.ts";
import { followCells } from "./cost.ts";
import type { Routine, Schedule } from "./model.ts";
import type { Pass } from "./passes.ts";
import { Player, Port } from "./player.ts";
import { shiftCount, tapsOf } from "./shifts.ts";
import { isPowerOfTwo } from "./walk.ts";

const MOST_PROVING_OPERATIONS = 2e8;
const RESTORING = "End it with xor(0), or undo each shift and inversion.";

function refusal({ number, written }: Pass, message: string, hint?: string): Error {
  return inputError(`element ${number}: ${message}`, hint, written.location);
}

function checkShapeOf(pass: Pass, { tiling: { shape }, test }: Routine): void {
  const [{ written }, cells] = [pass, cellsIn(shape)];
  const block = `a block has ${formatCount(cells)} cells`;
  if (written.kind === "rowcol") {
    if (test.elements.length > 1) throw refusal(pass, "rowcol is a whole test, and stands alone");
    if ([shape.rows, shape.cols].some((side) => side < 2 || !isPowerOfTwo(side)))
      throw inputError(
        `rowcol needs rows and columns that are powers of two, at least 2, but there are ${formatCount(shape.rows)} × ${formatCount(shape.cols)}.`,
      );
  }
  if (written.kind === "trc" && !isPowerOfTwo(cells))
    throw refusal(
      pass,
      `trc needs a power of two, but ${block}`,
      "Choose the blocks with --blocks, such as 32/16.",
    );
  if (written.kind !== "lfsr") return;
  if (cells < 2) throw refusal(pass, "lfsr needs a block of 2 cells or more");
  const { polynomial } = written;
  if (polynomial && (polynomial[0] !== cells || polynomial.at(-1) !== 0))
    throw refusal(
      pass,
      `${formatPolynomial(polynomial)} does not fit: ${block}`,
      `Expected the terms x^${cells} and 1.`,
    );
}

/** What a transparent test cannot have: an absolute operation, as written. */
function absolutePart(element: Element): string | undefined {
  if (element.kind === "pattern") return element.action === "xor" ? undefined : element.action;
  const operation =
    element.kind === "march" && element.operations.find(({ data }) => typeof data !== "string");
  return operation ? formatOperation(operation) : undefined;
}

function checkKinds({ isTransparent }: Schedule, { passes }: Routine): void {
  const hasCopy = passes[0].written.kind === "save";
  let hasSignature = false;
  for (const pass of passes) {
    const { written } = pass;
    const [name, absolute] = [formatElement(written).slice(0, 40), absolutePart(written)];
    const usesCopy = written.kind === "march" || written.kind === "pattern";
    if (written.kind === "save" && pass.number > 0) throw refusal(pass, "save can only be the first element");
    if (!isTransparent && (isCircular(written) || (written.kind === "pattern" && !absolute)))
      throw refusal(pass, `${name} belongs in a transparent test`, "Begin the test with save or sig.");
    if (isTransparent && absolute)
      throw refusal(
        pass,
        `"${absolute}" is absolute, but the test is transparent`,
        "Expected r, w, wc or xor(…), which are relative to the copy.",
      );
    if (isTransparent && usesCopy && !hasCopy)
      throw refusal(pass, `${name} needs a copy of the contents`, "Begin the test with save.");
    if (written.kind === "check" && !hasSignature)
      throw refusal(pass, "check has no signature to compare with", "Put sig before it.");
    hasSignature ||= written.kind === "sig";
  }
}

/** Whether the shifts and inversions cancel wherever the contents are compared, whatever those are. */
function cancelsOut({ passes }: Routine): boolean {
  const open: { name: string; count: number }[] = [];
  for (const { written } of passes) {
    if (written.kind === "trc" || written.kind === "delay") continue;
    if (written.kind !== "lfsr" && written.kind !== "invert") {
      if (open.length > 0) return false;
      continue;
    }
    const name = written.kind === "lfsr" ? tapsOf(written).join() : "invert";
    const earlier = open.at(-1)?.name === name ? (open.pop()?.count as number) : 0;
    const count =
      written.kind === "lfsr" ? earlier + (written.order === "up" ? 1 : -1) * written.shifts : 1 - earlier;
    if (count !== 0) open.push({ name, count });
  }
  return open.length === 0;
}

/** A good block on 32 contents at once. */
class GoodBlock extends Port {
  readonly memory: Int32Array;
  failing: Pass | undefined;
  #pass: Pass | undefined;

  constructor(contents: Int32Array) {
    super();
    this.memory = contents.slice();
  }

  valueFor(code: number): number {
    return -code;
  }

  override begin(pass: Pass): void {
    this.#pass = pass;
  }

  read(address: number, expected: number | undefined): number {
    if (expected !== undefined && expected !== this.memory[address]) this.failing ??= this.#pass;
    return this.memory[address];
  }

  write(address: number, value: number): void {
    this.memory[address] = value;
  }

  override compare(kept: Int32Array, found: Int32Array): void {
    if (kept.some((value, cell) => value !== found[cell])) this.failing ??= this.#pass;
  }
}

/** Every step is affine, so all zeros and each single one stand for all contents. */
function proveByRunning(schedule: Schedule, routine: Routine, checkpoint: () => void): void {
  const { shape } = routine.tiling;
  const [cells, last] = [cellsIn(shape), routine.passes[routine.passes.length - 1]];
  const sweeps = routine.passes.reduce(
    (sum, { written }) =>
      sum + (written.kind === "lfsr" || written.kind === "trc" ? shiftCount(written, cells) : 1),
    0,
  );
  if (2 * sweeps * cells * Math.ceil((cells + 1) / 32) > MOST_PROVING_OPERATIONS)
    throw refusal(
      last,
      "the shifts of this transparent test do not undo one another, so it may not restore the contents",
      RESTORING,
    );
  const alone = { ...routine, tiling: { frame: shape, shape, step: shape } };
  const player = new Player({ ...schedule, routines: [alone] }, checkpoint);
  for (let first = 0; first <= cells; first += 32) {
    const contents = Int32Array.from({ length: cells }, (_, cell) =>
      cell >> 5 === first >> 5 ? 1 << cell : 0,
    );
    const block = new GoodBlock(contents);
    player.play(block);
    if (block.failing)
      throw refusal(
        block.failing,
        "this fails on a good memory, since the elements before it do not restore the contents",
        RESTORING,
      );
    if (contents.some((value, cell) => value !== block.memory[cell]))
      throw refusal(last, "the test is transparent, but does not restore the contents", RESTORING);
  }
}

export function validate(schedule: Schedule, checkpoint: () => void): void {
  if (schedule.isTransparent && schedule.backgrounds.join() !== "0".repeat(schedule.width))
    throw inputError(
      "A transparent test takes no --word-backgrounds.",
      "Its data are the contents themselves.",
    );
  for (const routine of schedule.routines) {
    for (const pass of routine.passes) checkShapeOf(pass, routine);
    checkKinds(schedule, routine);
    const last = routine.passes[routine.passes.length - 1];
    followCells(schedule, routine, routine.tiling.shape, (pass, _, { after }) => {
      if (schedule.isTransparent && !schedule.isCircular && pass === last && after !== 0)
        throw refusal(last, "the test is transparent, but does not restore the contents", RESTORING);
    });
    const mixes = routine.passes.some(
      ({ written }) => written.kind === "march" || written.kind === "pattern",
    );
    if (schedule.isCircular && (mixes || !cancelsOut(routine))) proveByRunning(schedule, routine, checkpoint);
  }
}
