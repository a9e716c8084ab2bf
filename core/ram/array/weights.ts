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
import { DetectionPass, Lookahead, type Marks, marksFor, stateIndex, storedBy } from "./weight-pass.ts";

const MOST_STATES = 2 ** 29;
const MOST_OPERATIONS = 2 ** 27;
const MOST_ENUMERATED_CELLS = 16;
const MOST_REPLAYED_OPERATIONS = 2e8;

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
    const { schedule, settings } = this.#bench;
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

    const [scores, offsets] = [
      fitting.map(() => new Score()),
      fitting.map((instance) => this.#indexOf(instance, 0)),
    ];
    const statesOfCell = 2 * rows * cols;
    const count = (verdicts: Marks): void => {
      // Cell by cell, as the verdicts lie.
      for (const cell of cells) {
        const onMap = blindSpots.at(cell);
        for (let index = 0; index < offsets.length; index++) {
          const verdict = verdicts[cell * statesOfCell + offsets[index]];
          scores[index].add(verdict, 1);
          onMap?.add(verdict, 1);
          if (verdict >= 0) byElement[verdict]++;
        }
      }
    };
    const tables = settings.isEachContent ? everyContent.map((contents) => [contents]) : [everyContent];
    const made = tables.map((some, done) => {
      onProgress(done / tables.length);
      const verdicts = this.#worstOver(some, fitting, cells);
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
              verdicts[cell * statesOfCell + offsets[index]],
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
    const [choices, everyContent] = [this.#choices(), given ? [given] : this.#everyContent()];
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

  #indexOf(instance: Instance, cell: number): number {
    const { value, inRow, inColumn } = weightOf(instance);
    return stateIndex(this.#bench.schedule, cell, value, inRow, inColumn);
  }

  /** The verdicts by `stateIndex`. */
  #worstOver(everyContent: Contents[], instances: Instance[], cells: number[]): Marks {
    let worst: Marks | undefined;
    for (const contents of everyContent)
      for (const directions of this.#choices()) {
        this.#bench.limits.checkpoint();
        const own = this.#travels
          ? this.#oneByOne(contents, directions, instances, cells)
          : this.#onePass(contents, directions);
        for (let index = 0; worst && index < own.length; index++)
          if (own[index] !== worst[index]) own[index] = worse(own[index], worst[index]);
        worst = own;
      }
    return worst as Marks;
  }

  /** The direction of an element that only reads makes no difference. */
  #choices(): Directions[] {
    const { schedule, directions } = this.#bench;
    const reading = schedule.routines[0].passes.filter(
      ({ written, order }) =>
        order === "any" && written.kind === "march" && !written.operations.some(({ write }) => write),
    );
    return everyChoice(
      schedule,
      new Map([...reading.map(({ number }) => [number, "up"] as const), ...directions]),
    );
  }

  #oneByOne(contents: Contents, directions: Directions, instances: Instance[], cells: number[]): Marks {
    const verdicts = marksFor(this.#bench.schedule, 2 * cellsIn(this.#bench.schedule.size) ** 2);
    for (const cell of cells)
      for (const instance of instances)
        verdicts[this.#indexOf(instance, cell)] = this.#replayed(instance, cell, contents, directions);
    return verdicts;
  }

  #onePass(contents: Contents, directions: Directions): Marks {
    const { schedule } = this.#bench;
    const descending = descendingIn(directions);
    let lookahead = this.#lookaheads.get([...descending].join());
    if (!lookahead) {
      this.#player.play((lookahead = new Lookahead(schedule, this.#operations)), descending);
      this.#lookaheads.set([...descending].join(), lookahead);
    }
    const stored = storedBy(schedule, contents);
    const marks: Marks = marksFor(schedule, 2 * stored.length ** 2);
    const pass = new DetectionPass(schedule, lookahead, stored, marks);
    const starts = pass.currentStates();
    this.#player.play(pass, descending);
    for (let index = 0; index < marks.length; index++) marks[index] += ESCAPES;
    for (const index of schedule.isTransparent ? starts : []) marks[index] = IMPOSSIBLE;
    return marks;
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
