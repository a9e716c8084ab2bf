/**
 * Judges a fault by running whole blocks, 32 contents or faults at a time. Circular tests need this, since errors
 * travel in them; and so do faults that see the accesses to other cells.
 */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { range } from "../../engines/combinatorics.ts";
import { addressIn, cellsIn } from "../schedule/blocks.ts";
import { costOf } from "../schedule/cost.ts";
import type { Schedule } from "../schedule/model.ts";
import { type Block, blocksOf, blocksTouching, checkPlayable, Player } from "../schedule/player.ts";
import { type Crew, LaneMemory } from "./lane-memory.ts";
import {
  type Bitcell,
  type Contents,
  descendingIn,
  type Directions,
  ESCAPES,
  everyChoice,
  IMPOSSIBLE,
  type Judge,
  type Spot,
  type Subject,
  worse,
} from "./model.ts";

export interface BlockWork {
  directions: Directions;
  /** Whether the faults depend on the last read of any address, so that no block can be left out. */
  seesOtherReads: boolean;
  /** The most operations, each on a word of lanes. */
  mostOperations: number;
  checkpoint: () => void;
}

const MOST_ENUMERATED_BITS = 24;
/** Bit n of lane l is bit n of l. */
const COUNTING_LANES = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
const ESTIMATE = "Give the contents with --init, estimate with --samples N, or choose smaller blocks.";

interface Scene {
  blocks: Block[];
  addresses: number[];
}

export class BlockJudge implements Judge {
  readonly #schedule: Schedule;
  readonly #work: BlockWork;
  readonly #memory: LaneMemory;
  readonly #player: Player;
  readonly #choices = new Map<Directions, Set<number>[]>();
  #waiting: { crew: Crew; verdicts: Int32Array; index: number }[] = [];
  #waitingPlanes = 1;

  constructor(schedule: Schedule, work: BlockWork) {
    checkPlayable(schedule);
    [this.#schedule, this.#work] = [schedule, work];
    [this.#memory, this.#player] = [new LaneMemory(schedule), new Player(schedule, work.checkpoint)];
  }

  /** Without a polynomial, all that matters of the bits of a transparent test is which are the same. */
  keyOf({ addresses, bits }: Spot): string | undefined {
    const { width, signature, isTransparent } = this.#schedule;
    return width > 1 && isTransparent && !signature
      ? `${addresses.join()} ${bits.map((bit) => bits.indexOf(bit)).join()}`
      : undefined;
  }

  bitcellsOf(spot: Spot): Bitcell[] {
    const { isCircular, isTransparent } = this.#schedule;
    if (!isCircular && !(isTransparent && this.#work.seesOtherReads))
      return spot.addresses.map((address, slot) => ({ address, bit: spot.bits[slot] }));
    const { addresses } = this.#sceneOf([spot]);
    return [...new Set(spot.bits)].flatMap((bit) => addresses.map((address) => ({ address, bit })));
  }

  byContent(spot: Spot, subject: Subject, directions = this.#work.directions): Int32Array {
    return this.#enumerate(spot, subject, directions, false);
  }

  decide(
    spot: Spot,
    subject: Subject,
    contents: Contents | undefined,
    verdicts: Int32Array,
    index: number,
    directions?: Directions,
  ): void {
    const crew = contents && { subject, spot, laneCount: 1, contents };
    const planes = new Set(spot.bits).size;
    if (!crew)
      verdicts[index] = this.#enumerate(spot, subject, directions ?? this.#work.directions, true).reduce(
        worse,
      );
    else if (directions) [verdicts[index]] = this.#run([crew], planes, this.#sceneOf([spot]), directions);
    else {
      if ((this.#waiting.length + 1) * Math.max(planes, this.#waitingPlanes) > 32) this.finish();
      this.#waitingPlanes = Math.max(planes, this.#waitingPlanes);
      this.#waiting.push({ crew, verdicts, index });
    }
  }

  finish(): void {
    const [waiting, planes] = [this.#waiting, this.#waitingPlanes];
    [this.#waiting, this.#waitingPlanes] = [[], 1];
    if (waiting.length === 0) return;
    const crews = waiting.map(({ crew }) => crew);
    const found = this.#run(
      crews,
      planes,
      this.#sceneOf(crews.map(({ spot }) => spot)),
      this.#work.directions,
    );
    waiting.forEach(({ verdicts, index }, lane) => (verdicts[index] = found[lane]));
  }

  checkWork(spot: Spot, count: number, isEveryContent: boolean): void {
    const { reads, writes, blocks } = costOf(this.#schedule);
    const contents = isEveryContent ? 2 ** this.#enumerable(spot).length : 1;
    const runs = isEveryContent ? count * Math.ceil(contents / 32) : count / 32;
    const operations =
      (runs *
        this.#choicesFor(this.#work.directions).length *
        this.#sceneOf([spot]).blocks.length *
        Number(reads + writes)) /
      blocks;
    if (operations > this.#work.mostOperations)
      throw limitError(
        `This takes ${formatCount(count * contents)} runs of whole blocks, which is too many.`,
        isEveryContent && this.#schedule.isTransparent
          ? ESTIMATE
          : "Give a smaller size, estimate with --samples N, or raise --max-states.",
      );
  }

  #enumerable(spot: Spot): Bitcell[] {
    const bitcells = this.bitcellsOf(spot);
    if (bitcells.length <= MOST_ENUMERATED_BITS) return bitcells;
    throw limitError(
      `The verdict depends on the contents of ${formatCount(bitcells.length)} cells, which cannot be enumerated.`,
      ESTIMATE,
    );
  }

  /** With `stops`, the contents after the first escape are left as impossible. */
  #enumerate(spot: Spot, subject: Subject, directions: Directions, stops: boolean): Int32Array {
    const { width } = this.#schedule;
    const places = new Map(
      this.#enumerable(spot).map(({ address, bit }, place) => [address * width + bit, place]),
    );
    const verdicts = new Int32Array(2 ** places.size).fill(IMPOSSIBLE);
    const [planes, scene] = [new Set(spot.bits).size, this.#sceneOf([spot])];
    const laneBits = Math.min(places.size, Math.floor(Math.log2(32 / planes)));
    for (let first = 0; first < verdicts.length; first += 1 << laneBits) {
      const contents = (address: number, bit: number): number => {
        const place = places.get(address * width + bit);
        return place === undefined ? 0 : place < laneBits ? COUNTING_LANES[place] : -((first >> place) & 1);
      };
      const found = this.#run(
        [{ subject, spot, laneCount: 1 << laneBits, contents }],
        planes,
        scene,
        directions,
      ).subarray(0, 1 << laneBits);
      verdicts.set(found, first);
      if (stops && found.includes(ESCAPES)) break;
    }
    return verdicts;
  }

  /** A block that holds none of the cells leaves its contents as they are, and shows nothing. */
  #sceneOf(spots: Spot[]): Scene {
    const own = spots.flatMap(({ addresses }) => addresses);
    const blocks = this.#work.seesOtherReads
      ? [...blocksOf(this.#schedule)]
      : blocksTouching(this.#schedule, [...new Set(own)]);
    const addresses = new Set(own);
    for (const {
      routine: { tiling },
      corner,
    } of blocks)
      for (const index of range(cellsIn(tiling.shape))) addresses.add(addressIn(tiling, corner, index));
    return { blocks, addresses: [...addresses].sort((one, other) => one - other) };
  }

  #choicesFor(directions: Directions): Set<number>[] {
    if (!this.#choices.has(directions))
      this.#choices.set(directions, everyChoice(this.#schedule, directions).map(descendingIn));
    return this.#choices.get(directions) as Set<number>[];
  }

  #run(crews: Crew[], planes: number, { blocks, addresses }: Scene, directions: Directions): Int32Array {
    if (crews.some(({ subject }) => subject.actsOnWords))
      throw limitError(
        "A decoder fault on words of several bits is not graded under a circular test.",
        "Give --width 1.",
      );
    const verdicts = new Int32Array(32).fill(IMPOSSIBLE);
    for (const descending of this.#choicesFor(directions))
      for (const latch of this.#work.seesOtherReads ? [0, 1] : [0]) {
        this.#memory.load(crews, planes, addresses, latch);
        this.#player.play(this.#memory, descending, blocks);
        for (let lane = 0; lane < 32; lane++)
          verdicts[lane] = worse(verdicts[lane], this.#memory.verdicts[lane]);
      }
    return verdicts;
  }
}
