/** What every way of counting needs of one test on one array: the judges, the positions of a region, and their spots. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { groupBy, product, range } from "../../engines/combinatorics.ts";
import type { Instance, Region } from "../engine/instances.ts";
import { detailFor } from "../engine/machines.ts";
import { seesEdges } from "../engine/projection.ts";
import { bitOf } from "../march/program.ts";
import { cellsIn } from "../schedule/blocks.ts";
import type { Schedule } from "../schedule/model.ts";
import { BlockJudge } from "./block-judge.ts";
import {
  type ArraySettings,
  type Contents,
  type Directions,
  directionsFor,
  type Judge,
  type Spot,
} from "./model.ts";
import { axesOf, MOST_LISTED_POSITIONS, type PositionClass, positionClasses } from "./positions.ts";
import { ProjectionJudge } from "./projection-judge.ts";

export interface Limits {
  /** The most classes of positions. */
  states: number;
  checkpoint: () => void;
  /** Tests lower it, so that small arrays are sorted into classes too. */
  mostListed?: number;
}

/** Of whole blocks, some four minutes at the usual limit. */
const OPERATIONS_FOR_A_STATE = 15_000;
/** Beyond this, a count of contents is no longer a number. */
const MOST_COUNTED_BITS = 900;

export class Bench {
  readonly schedule: Schedule;
  readonly settings: ArraySettings;
  readonly limits: Limits;
  readonly directions: Directions;
  /** Those of `--init`, if it gives any. */
  readonly contents: Contents | undefined;
  /** The bits of a word, in sets that see the same data. */
  readonly lanes: number[][];
  readonly #judges = new Map<string, Judge>();

  constructor(schedule: Schedule, settings: ArraySettings, limits: Limits) {
    [this.schedule, this.settings, this.limits] = [schedule, settings, limits];
    const { contents } = settings;
    this.directions = directionsFor(schedule, settings);
    this.contents = contents && ((address) => schedule.wiring.contentAt(contents, address));
    this.lanes = [
      ...groupBy(range(schedule.width), (bit) =>
        schedule.words.all.map((word) => bitOf(word, bit)).join(""),
      ).values(),
    ];
  }

  /** A zero for each element. */
  elementCounts(): number[] {
    return range(Math.max(...this.schedule.routines.map(({ passes }) => passes.length))).map(() => 0);
  }

  /** How many contents the whole array has. */
  contentCount(): number {
    const bits = cellsIn(this.schedule.size) * this.schedule.width;
    if (bits <= MOST_COUNTED_BITS) return 2 ** bits;
    throw limitError(
      `The contents of ${formatCount(bits)} cells are too many to count; those of ${MOST_COUNTED_BITS} are the most.`,
      "Estimate with --samples N, or give a smaller size.",
    );
  }

  /** Instances with one key share their spots and their judge. */
  keyOf({ fault, placement: { region } }: Instance): string {
    const place = region.kind === "shape" ? `${region.name} ${region.cells.length}` : JSON.stringify(region);
    return `${this.#judgeKind(fault)} ${fault.isByPosition} ${this.schedule.width > 1 && fault.mechanism.kind === "decoder"} ${place}`;
  }

  judgeFor({ fault }: Instance): Judge {
    const kind = this.#judgeKind(fault);
    const [{ schedule, directions }, { states, checkpoint }] = [this, this.limits];
    const judge =
      this.#judges.get(kind) ??
      (kind === "projection"
        ? new ProjectionJudge(
            schedule,
            directions,
            this.lanes.map(([bit]) => bit),
          )
        : new BlockJudge(schedule, {
            directions,
            checkpoint,
            seesOtherReads: kind === "other-reads",
            mostOperations: states * OPERATIONS_FOR_A_STATE,
          }));
    this.#judges.set(kind, judge);
    return judge;
  }

  positionsOf({ fault, placement: { region, slots } }: Instance): PositionClass[] {
    const [{ schedule, settings }, { states, checkpoint, mostListed = MOST_LISTED_POSITIONS }] = [
      this,
      this.limits,
    ];
    return positionClasses(region, {
      size: schedule.size,
      axes: axesOf(
        schedule,
        settings.contents,
        !seesEdges(detailFor(fault, settings.backToBack)),
        slots.length === 1 || region.kind === "word",
      ),
      mostListed,
      limit: states,
      checkpoint,
      at: settings.at,
      cells: settings.cells
        ?.map((address) => schedule.wiring.topology.physicalOf(address))
        .sort((one, other) => one - other),
    });
  }

  /** For each cell of the region, the sets of bits that it may take alike. */
  bitSets({ fault, placement: { region, slots } }: Instance): number[][][] {
    if (region.kind === "word") return region.bits.map((bit) => [[bit]]);
    // Errors travel within a bit plane, so a circular test tells all bits apart.
    const own = this.schedule.isCircular ? range(this.schedule.width).map((bit) => [bit]) : this.lanes;
    return slots.map(() => (fault.mechanism.kind === "decoder" ? [[0]] : own));
  }

  /** Every way for the cells to take one set each. */
  bitChoices(instance: Instance, positions: number): number[][][] {
    const sets = this.bitSets(instance);
    if (sets.reduce((count, { length }) => count * length, positions) <= this.limits.states)
      return [...product(sets)];
    throw limitError(
      `The cells of a fault can lie on more than ${formatCount(this.limits.states)} different words and bits.`,
      "Give narrower words, estimate with --samples N, or raise --max-states.",
    );
  }

  /** Cells that may lie anywhere are numbered in the order of the test's addresses, and others in that of the chip. */
  spotAt(region: Region, cells: number[], bits: number[]): Spot {
    const addresses = cells.map((cell) => this.schedule.wiring.addressOf(cell));
    if (region.kind === "anywhere" && !region.window) addresses.sort((one, other) => one - other);
    return { addresses: region.kind === "word" ? bits.map(() => addresses[0]) : addresses, bits };
  }

  #judgeKind(fault: Instance["fault"]): string {
    const detail = detailFor(fault, this.settings.backToBack);
    if (seesEdges(detail)) return detail;
    return this.schedule.isCircular || this.schedule.isParity ? "blocks" : "projection";
  }
}
