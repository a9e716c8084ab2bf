/** One concrete run on an array, beside a good one: every read that fails, and all that happens to the fault's cells. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { range } from "../../engines/combinatorics.ts";
import { type BackToBack, detailFor } from "../engine/machines.ts";
import { seesEdges } from "../engine/projection.ts";
import type { FailingRead, Step, Trace } from "../engine/replay.ts";
import { complement, type Direction } from "../march/model.ts";
import { bitOf } from "../march/program.ts";
import { codeOfValue, valueOfCode } from "../schedule/good-memory.ts";
import type { Schedule } from "../schedule/model.ts";
import { PartialPlayer } from "../schedule/partial-player.ts";
import type { Pass } from "../schedule/passes.ts";
import { type Block, blocksOf, blocksTouching, Player, Port } from "../schedule/player.ts";
import { addressIn } from "../schedule/blocks.ts";
import { type ArrayRun, type Defect, defectFor, SoundCells } from "./defects.ts";
import { type Bitcell, flipsAt } from "./model.ts";
import { Signature } from "./signature.ts";

export interface Outcome {
  /** By logical address and data. */
  fails: FailingRead[];
  /** Some contents differed at a `check`, and their signature did not. */
  isAliased: boolean;
  /** The test is transparent, and the fault changes these contents at once. */
  isImpossible: boolean;
}

export interface ArrayReplay extends Outcome {
  /** Contents and words are as the cells store them. */
  trace: Trace;
  /** For each step, what each watched bit stores: 0, 1 or x. */
  frames: string[];
  /** Whether a read that is not checked returned something else than on a good memory. */
  spreads: boolean;
}

const MOST_STEPS = 500_000;
/** Below it a value has the planes of the fault, and from it on the word of the other bits. */
const WORD_SHIFT = 16;

/** The memory of one run. */
class Stage extends Port {
  readonly steps: Step[] = [];
  readonly frames: string[] = [];
  /** The reads that are judged: all at the fault's words, and those elsewhere that fail. */
  readonly reads: (FailingRead & { fails: boolean })[] = [];
  readonly unchecked: number[] = [];
  isAliased = false;
  readonly #schedule: Schedule;
  readonly #run: ArrayRun;
  readonly #defect: Defect;
  readonly #planes: number[];
  readonly #watched: Bitcell[] | undefined;
  readonly #words = new Map<number, number>();
  #now = {
    element: undefined as number | undefined,
    direction: "up" as Direction,
    block: undefined as Block | undefined,
  };
  #last = { address: -1, operation: -1 };

  /** Without `watched` no steps are kept. */
  constructor(schedule: Schedule, run: ArrayRun, defect: Defect, watched: Bitcell[] | undefined) {
    super();
    [this.#schedule, this.#run, this.#defect, this.#watched] = [schedule, run, defect, watched];
    this.#planes = [...new Set(run.spot.bits)];
    this.#record(undefined, 0);
  }

  valueFor(code: number): number {
    const word = this.#schedule.words.all[code];
    return this.#planes.reduce(
      (value, bit, plane) => value | (bitOf(word, bit) << plane),
      valueOfCode(code) << WORD_SHIFT,
    );
  }

  override begin({ number, written }: Pass, block: Block, direction: Direction): void {
    this.#now = { element: number, direction, block };
    this.#last.operation = -1;
    if (written.kind === "delay") this.skip(true);
  }

  override skip(hasPause: boolean): void {
    this.#last.address = -1;
    if (!hasPause) return;
    this.#defect.pause();
    this.#now.element ??= 0;
    this.#record(undefined, 0);
  }

  read(address: number, given: number | undefined): number {
    const written = this.#wordAt(address);
    const value = this.#access(address, false, written);
    const expected = given ?? (this.#schedule.isParity ? written : value);
    const isOwn = this.#run.spot.addresses.includes(address);
    const wrong =
      this.#wrongPlanes(value, expected) | (this.#schedule.isParity ? this.#wrongPlanes(value, written) : 0);
    if (given === undefined && isOwn) this.unchecked.push(value & 0xffff);
    if (isOwn || wrong !== 0) this.#judge(address, this.#last.operation, value ^ wrong, value, wrong !== 0);
    if (isOwn)
      this.#record(
        {
          address,
          write: false,
          value: expected,
          isUnchecked: given === undefined && !this.#schedule.isParity,
        },
        wrong,
      );
    return value;
  }

  write(address: number, value: number): void {
    this.#words.set(address, value);
    this.#access(address, true, value);
    if (this.#run.spot.addresses.includes(address) || this.#defect.stored !== this.#defect.undisturbed)
      this.#record({ address, write: true, value }, 0);
  }

  override compare(kept: Int32Array, found: Int32Array): void {
    const { signature: polynomial } = this.#schedule;
    const differing = range(kept.length).filter((cell) => this.#wrongPlanes(kept[cell], found[cell]) !== 0);
    if (polynomial && differing.length > 0) {
      const [signature, register] = [new Signature(polynomial), new Int32Array(polynomial[0])];
      for (const cell of differing)
        this.#planes.forEach((bit, plane) =>
          signature.add(register, ((kept[cell] ^ found[cell]) >> plane) & 1, kept.length - 1 - cell, bit),
        );
      if (!register.includes(1)) return void (this.isAliased = true);
    }
    const { routine, corner } = this.#now.block as Block;
    for (const cell of differing)
      this.#judge(addressIn(routine.tiling, corner, cell), 0, kept[cell], found[cell], true);
  }

  #wrongPlanes(one: number, other: number): number {
    return (one ^ other) & ((1 << this.#planes.length) - 1);
  }

  #wordAt(address: number): number {
    const { contents } = this.#run;
    const otherBit = range(this.#planes.length + 1).find((bit) => !this.#planes.includes(bit)) as number;
    return (
      this.#words.get(address) ??
      this.#planes.reduce(
        (value, bit, plane) => value | (contents(address, bit) << plane),
        otherBit < this.#schedule.width ? -contents(address, otherBit) << WORD_SHIFT : 0,
      )
    );
  }

  #access(address: number, isWrite: boolean, value: number): number {
    const last = this.#last;
    const follows = last.address !== address ? "other" : last.operation < 0 ? "address" : "visit";
    this.#last = { address, operation: follows === "visit" ? last.operation + 1 : 0 };
    return this.#defect.access(address, isWrite, value, follows);
  }

  #spell(value: number, flip: number): string {
    const digits = [...this.#schedule.words.all[codeOfValue(value >> WORD_SHIFT)]];
    this.#planes.forEach((bit, plane) => (digits[digits.length - 1 - bit] = String((value >> plane) & 1)));
    return flip ? complement(digits.join("")) : digits.join("");
  }

  #judge(address: number, op: number, expected: number, read: number, fails: boolean): void {
    if (!fails && !this.#watched) return;
    const { wiring } = this.#schedule;
    const word = (value: number): bigint => BigInt(`0b${this.#spell(value, wiring.flipOnPins(address))}`);
    this.reads.push({
      element: this.#now.element as number,
      op,
      address: wiring.logicalOf(address),
      expected: word(expected),
      read: word(read),
      fails,
    });
    this.isOver = !this.#watched;
  }

  #record(
    made: { address: number; write: boolean; value: number; isUnchecked?: boolean } | undefined,
    wrongPlanes: number,
  ): void {
    if (!this.#watched) return;
    if (this.steps.length === MOST_STEPS)
      throw limitError(
        `A replay follows at most ${formatCount(MOST_STEPS)} operations on the fault's cells.`,
        "Give smaller blocks or a smaller size.",
      );
    const [{ wiring, isTransparent }, { spot }, defect] = [this.#schedule, this.#run, this.#defect];
    const rolesWhere = (holds: (role: number) => boolean): number =>
      spot.addresses.reduce(
        (mask, address, role) => (address === made?.address && holds(role) ? mask | (1 << role) : mask),
        0,
      );
    const { element, direction } = this.#now;
    this.steps.push({
      element,
      direction,
      access: made && {
        write: made.write,
        word: this.#spell(made.value, wiring.flipInCell(made.address)),
        address: wiring.logicalOf(made.address),
        operation: this.#last.operation,
        isUnchecked: made.isUnchecked,
      },
      accessed: rolesWhere(() => true),
      good: defect.undisturbed,
      undisturbed: defect.undisturbed,
      faulty: defect.stored,
      misread: rolesWhere((role) => ((wrongPlanes >> this.#planes.indexOf(spot.bits[role])) & 1) === 1),
      fired: defect.fired.splice(0),
      missed: defect.missed.splice(0),
    });
    const digits = this.#watched.map(({ address, bit }) =>
      isTransparent || this.#words.has(address) || defect.addresses.length > spot.addresses.length
        ? bitOf(this.#spell(this.#wordAt(address), wiring.flipInCell(address)), bit)
        : "x",
    );
    this.frames.push(digits.join(""));
  }
}

export class Replayer {
  readonly #schedule: Schedule;
  readonly #backToBack: BackToBack;
  readonly #checkpoint: () => void;
  readonly #partial: PartialPlayer;

  constructor(schedule: Schedule, backToBack: BackToBack, checkpoint: () => void) {
    [this.#schedule, this.#backToBack, this.#checkpoint] = [schedule, backToBack, checkpoint];
    this.#partial = new PartialPlayer(schedule);
  }

  /** Only up to the first read that fails. */
  outcome(run: ArrayRun): Outcome {
    const defect = defectFor(this.#schedule, run, this.#backToBack);
    const isImpossible = this.#schedule.isTransparent && defect.stored !== defect.undisturbed;
    const { reads, isAliased } = this.#play(run, defect, undefined);
    return { fails: reads, isAliased, isImpossible };
  }

  /** A decoder fault acts on each bit of its words; the trace is that of the first in which a read fails, if any does. */
  replay(run: ArrayRun, watched: Bitcell[] = []): ArrayReplay {
    const { width, isCircular } = this.#schedule;
    if (run.fault.mechanism.kind !== "decoder" || width === 1) return this.#replayPlanes(run, watched).replay;
    if (isCircular)
      throw limitError(
        "A decoder fault on words of several bits is not run under a circular test.",
        "Give --width 1.",
      );
    const planes = range(width).map((bit) =>
      this.#replayPlanes({ ...run, spot: { ...run.spot, bits: run.spot.bits.map(() => bit) } }, watched),
    );
    const fails = planes[0].reads.flatMap(({ element, op, address }, index) => {
      const word = (side: "expected" | "read"): bigint =>
        planes.reduce((sum, { reads }, bit) => sum | (reads[index][side] & (1n << BigInt(bit))), 0n);
      return planes.some(({ reads }) => reads[index].fails)
        ? [{ element, op, address, expected: word("expected"), read: word("read") }]
        : [];
    });
    return { ...(planes.find(({ replay }) => replay.fails.length > 0) ?? planes[0]).replay, fails };
  }

  #replayPlanes(run: ArrayRun, watched: Bitcell[]): { replay: ArrayReplay; reads: Stage["reads"] } {
    const schedule = this.#schedule;
    const defect = defectFor(schedule, run, this.#backToBack);
    const isImpossible = schedule.isTransparent && defect.stored !== defect.undisturbed;
    const flips = flipsAt(schedule, run.spot.addresses);
    const faulty = this.#play(run, defect, watched);
    const good = this.#play(run, new SoundCells(run, defect.addresses, flips), watched);
    // A write elsewhere is a step of the faulty run only.
    let next = 0;
    const steps = faulty.steps.map((step) => {
      if (!step.access || step.accessed !== 0) next++;
      return { ...step, good: good.steps[next - 1].faulty };
    });
    const fails = faulty.reads.flatMap(({ fails: isFailing, ...read }) => (isFailing ? [read] : []));
    const spreads = faulty.unchecked.some(
      (value, index) => ((value ^ good.unchecked[index]) & ((1 << new Set(run.spot.bits).size) - 1)) !== 0,
    );
    const { frames, isAliased, reads } = faulty;
    return {
      replay: { trace: { bits: run.spot.bits, steps }, frames, fails, isAliased, isImpossible, spreads },
      reads,
    };
  }

  #play(run: ArrayRun, defect: Defect, watched: Bitcell[] | undefined): Stage {
    const schedule = this.#schedule;
    const [stage, detail] = [
      new Stage(schedule, run, defect, watched),
      detailFor(run.fault, this.#backToBack),
    ];
    const addresses = [...new Set([...defect.addresses, ...(watched ?? []).map(({ address }) => address)])];
    if (!schedule.isCircular && !seesEdges(detail)) this.#partial.play(stage, run.descending, addresses);
    else
      new Player(schedule, this.#checkpoint).play(
        stage,
        run.descending,
        detail === "other-reads"
          ? blocksOf(schedule)
          : blocksTouching(schedule, [...new Set(defect.addresses)]),
      );
    return stage;
  }
}
