/** Grades the faults that depend on the ones in a cell's row and column, at every cell. */
import { inputError, limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { range } from "../../engines/combinatorics.ts";
import type { Instance } from "../engine/instances.ts";
import type { WeightFault } from "../faults/model.ts";
import { cellsIn } from "../schedule/blocks.ts";
import { costOf } from "../schedule/cost.ts";
import { UNKNOWN } from "../schedule/passes.ts";
import { Player } from "../schedule/player.ts";
import type { Bench } from "./bench.ts";
import {
  ALIASED,
  type Contents,
  descendingIn,
  type Directions,
  ESCAPES,
  everyChoice,
  IMPOSSIBLE,
  isEscape,
  isListed,
  worse,
} from "./model.ts";
import { Replayer } from "./replay.ts";
import {
  type BlindSpots,
  type Case,
  contentsId,
  type Grade,
  positionId,
  type Row,
  Score,
} from "./results.ts";
import { Lookahead, type Marks, marksFor, stateIndex, storedBy, WeightPass } from "./weight-pass.ts";

const MOST_STATES = 2 ** 29;
const MOST_OPERATIONS = 2 ** 27;
const MOST_ENUMERATED_CELLS = 16;
const MOST_REPLAYED_OPERATIONS = 2e8;

/** The verdict on a fault at a physical cell. */
type Verdicts = (instance: Instance, cell: number) => number;

function weightOf({ fault }: Instance): WeightFault {
  return fault.mechanism as WeightFault;
}

export class WeightGrader {
  readonly #bench: Bench;
  readonly #operations: number;
  /** Whether a flip can reach the copy or other cells, so that each fault must be run on its own. */
  readonly #travels: boolean;
  readonly #player: Player;
  readonly #lookaheads = new Map<string, Lookahead>();

  constructor(bench: Bench) {
    const { schedule } = (this.#bench = bench);
    const { reads, writes, blocks } = costOf(schedule);
    if (schedule.width > 1)
      throw inputError("The faults of rowcol need --width 1.", "Give the columns of the chip as --cols.");
    if (2 * cellsIn(schedule.size) ** 2 > MOST_STATES || reads + writes > MOST_OPERATIONS)
      throw limitError(
        `The faults of rowcol are graded on at most 16,384 cells, and ${formatCount(MOST_OPERATIONS)} operations.`,
      );
    this.#operations = Number(reads + writes);
    this.#travels = schedule.isCircular || schedule.isParity || (schedule.isTransparent && blocks > 1);
    this.#player = new Player(schedule, bench.limits.checkpoint);
  }

  grades(
    instances: Instance[],
    byElement: number[],
    blindSpots: BlindSpots,
    onProgress: (share: number) => void,
  ): Grade[] {
    const { schedule, settings, directions } = this.#bench;
    const { rows, cols } = schedule.size;
    const cells =
      settings.cells?.map((address) => schedule.wiring.topology.physicalOf(address)) ?? range(rows * cols);
    const fitting = instances.filter(
      (instance) => weightOf(instance).inRow < cols && weightOf(instance).inColumn < rows,
    );
    const everyContent = this.#everyContent();
    if (
      this.#travels &&
      everyContent.length * fitting.length * cells.length * this.#operations > MOST_REPLAYED_OPERATIONS
    )
      throw limitError(
        "Under this test each fault of rowcol is run on its own, and there are too many.",
        "Give a smaller size, or the contents with --init.",
      );

    const scores = fitting.map(() => new Score());
    const count = (verdicts: Verdicts): void => {
      // Cell by cell, as the marks lie.
      for (const cell of cells) {
        const onMap = blindSpots.at(cell);
        for (let index = 0; index < fitting.length; index++) {
          const verdict = verdicts(fitting[index], cell);
          scores[index].add(verdict, 1);
          onMap?.add(verdict, 1);
          if (verdict >= 0) byElement[verdict]++;
        }
      }
    };
    const tables = settings.isEachContent ? everyContent.map((contents) => [contents]) : [everyContent];
    const made = tables.map((some, done) => {
      onProgress(done / tables.length);
      const verdicts = this.#worstOver(some, directions, fitting, cells);
      count(verdicts);
      return verdicts;
    });
    return fitting.map((instance, index) => ({
      instance,
      score: scores[index],
      *rows(onlyEscapes): Generator<Row> {
        for (const cell of cells)
          for (const [table, verdicts] of made.entries()) {
            const [verdict, spot] = [
              verdicts(instance, cell),
              { addresses: [schedule.wiring.addressOf(cell)], bits: [0] },
            ];
            const contents = tables[table].length === 1 ? tables[table][0] : undefined;
            const from = (): string =>
              contents && settings.isEachContent ? contentsId(schedule, contents) : "";
            if (isListed(verdict, onlyEscapes))
              yield {
                instance,
                spot,
                verdict,
                contents,
                id: () => positionId(schedule, instance, spot) + from(),
              };
          }
      },
    }));
  }

  /** Contents and directions under which the fault escapes, if it can. */
  search({ instance, spot, contents: given }: Case): { contents: Contents; directions: Directions } {
    const { schedule } = this.#bench;
    const [choices, everyContent] = [
      everyChoice(schedule, this.#bench.directions),
      given ? [given] : this.#everyContent(),
    ];
    const isOnly = choices.length * everyContent.length === 1;
    for (const contents of everyContent)
      for (const directions of choices)
        if (
          isOnly ||
          isEscape(this.#replayed(instance, schedule.wiring.cellOf(spot.addresses[0]), contents, directions))
        )
          return { contents, directions };
    return { contents: everyContent[0], directions: choices[0] };
  }

  /** A test that begins with one write to each cell sees least if the cells already hold what it writes. */
  #everyContent(): Contents[] {
    const { schedule, contents, settings } = this.#bench;
    const [
      {
        passes: [first],
      },
    ] = schedule.routines;
    if (contents) return [contents];
    if (!settings.isEachContent && !schedule.isTransparent && !schedule.hasBlocks) {
      if (schedule.isRowCol) return [() => Number(first.background === "0")];
      if (first.visit(UNKNOWN, 0).accesses.length === 1)
        return [(address) => first.visit(UNKNOWN, first.digitAt(address)).after];
    }
    const count = cellsIn(schedule.size);
    if (count > MOST_ENUMERATED_CELLS)
      throw limitError(
        `Under this test the faults of rowcol depend on the contents of all ${formatCount(count)} cells, which cannot be enumerated.`,
        "Give the contents with --init.",
      );
    return range(2 ** count).map((all) => (address) => (all >> address) & 1);
  }

  #worstOver(everyContent: Contents[], fixed: Directions, instances: Instance[], cells: number[]): Verdicts {
    const { schedule } = this.#bench;
    const runs = everyContent.flatMap((contents) =>
      everyChoice(schedule, fixed).map((directions) => ({ contents, directions })),
    );
    if (runs.length === 1 && !this.#travels) return this.#onePass(runs[0].contents, runs[0].directions);
    const indexOf = (instance: Instance, cell: number): number => {
      const { value, inRow, inColumn } = weightOf(instance);
      return stateIndex(schedule, cell, value, inRow, inColumn);
    };
    const length = 2 * cellsIn(schedule.size) ** 2;
    const worst = (
      schedule.routines.every(({ passes }) => passes.length < 128)
        ? new Int8Array(length)
        : new Int32Array(length)
    ).fill(IMPOSSIBLE);
    for (const { contents, directions } of runs) {
      this.#bench.limits.checkpoint();
      const own: Verdicts = this.#travels
        ? (instance, cell) => this.#replayed(instance, cell, contents, directions)
        : this.#onePass(contents, directions);
      for (const cell of cells)
        for (const instance of instances) {
          const index = indexOf(instance, cell);
          worst[index] = worse(worst[index], own(instance, cell));
        }
    }
    return (instance, cell) => worst[indexOf(instance, cell)];
  }

  #onePass(contents: Contents, directions: Directions): Verdicts {
    const { schedule } = this.#bench;
    const { rows, cols } = schedule.size;
    const descending = descendingIn(directions);
    let lookahead = this.#lookaheads.get([...descending].join());
    if (!lookahead) {
      this.#player.play((lookahead = new Lookahead(schedule, this.#operations)), descending);
      this.#lookaheads.set([...descending].join(), lookahead);
    }
    const stored = storedBy(schedule, contents);
    const marks: Marks = marksFor(schedule, 2 * stored.length ** 2);
    this.#player.play(new WeightPass(schedule, lookahead.marks, stored, marks), descending);
    const [rowOnes, columnOnes] = [new Int32Array(rows), new Int32Array(cols)];
    stored.forEach((value, cell) => {
      rowOnes[Math.floor(cell / cols)] += value;
      columnOnes[cell % cols] += value;
    });
    const starts = Array.from(stored, (value, cell) =>
      schedule.isTransparent
        ? stateIndex(
            schedule,
            cell,
            value,
            rowOnes[Math.floor(cell / cols)] - value,
            columnOnes[cell % cols] - value,
          )
        : -1,
    );
    return (instance, cell) => {
      const { value, inRow, inColumn } = weightOf(instance);
      const index = stateIndex(schedule, cell, value, inRow, inColumn);
      return index === starts[cell] ? IMPOSSIBLE : marks[index] - 1;
    };
  }

  #replayed(
    { fault, placement: { layout } }: Instance,
    cell: number,
    contents: Contents,
    directions: Directions,
  ): number {
    const { schedule, settings, limits } = this.#bench;
    const spot = { addresses: [schedule.wiring.addressOf(cell)], bits: [0] };
    const run = { fault, layout, spot, contents, descending: descendingIn(directions), latch: 0 as const };
    const { fails, isAliased, isImpossible } = new Replayer(
      schedule,
      settings.backToBack,
      limits.checkpoint,
    ).outcome(run);
    return isImpossible ? IMPOSSIBLE : (fails.at(0)?.element ?? (isAliased ? ALIASED : ESCAPES));
  }
}
