/** What a fault-free run exercises: the joint states and the transition writes of groups of cells, as the chip stores them. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { range } from "../../engines/combinatorics.ts";
import type { Pattern } from "../march/pattern.ts";
import { bitOf } from "../march/program.ts";
import { cellsIn } from "../schedule/blocks.ts";
import { costOf } from "../schedule/cost.ts";
import { codeOfValue, GoodMemory, valueOfCode } from "../schedule/good-memory.ts";
import type { Schedule } from "../schedule/model.ts";
import { PartialPlayer } from "../schedule/partial-player.ts";
import type { Pass } from "../schedule/passes.ts";
import { Player, Port } from "../schedule/player.ts";

const MOST_RECORDED_WRITES = 2 ** 25;
const NONE = new Set<number>();

/** Follows bit 0 of some words. An arc is `state × cells + the cell written`. */
export class GroupWalk {
  readonly states = new Set<number>();
  /** For each arc taken, the first element to take it, and how often March elements do. */
  readonly arcs = new Map<number, { element: number; marched: number }>();
  readonly #all: number;
  readonly #cellCount: number;
  #state = 0;
  #known = 0;

  /** `start` is undefined if the contents are unknown. */
  constructor(cellCount: number, start: number | undefined) {
    [this.#cellCount, this.#all] = [cellCount, 2 ** cellCount - 1];
    if (start === undefined) return;
    [this.#state, this.#known] = [start, this.#all];
    this.states.add(start);
  }

  get isEulerian(): boolean {
    return (
      this.arcs.size === this.#cellCount * (this.#all + 1) &&
      [...this.arcs.values()].every(({ marched }) => marched === 1)
    );
  }

  write(cell: number, value: number, { number, written }: Pass): void {
    const after = (this.#state & ~(1 << cell)) | (value << cell);
    if (this.#known === this.#all && after !== this.#state) {
      const key = this.#state * this.#cellCount + cell;
      const arc = this.arcs.get(key) ?? { element: number, marched: 0 };
      arc.marched += Number(written.kind === "march");
      this.arcs.set(key, arc);
    }
    this.#state = after;
    this.#known |= 1 << cell;
    if (this.#known === this.#all) this.states.add(after);
  }
}

/** The only reads that bear on what is written are those of `save`. */
class Follower extends Port {
  readonly #schedule: Schedule;
  readonly #addresses: number[];
  readonly #contents: number[];
  readonly #walk: GroupWalk;
  #pass: Pass | undefined;

  constructor(schedule: Schedule, addresses: number[], contents: number[], walk: GroupWalk) {
    super();
    [this.#schedule, this.#addresses, this.#contents, this.#walk] = [schedule, addresses, contents, walk];
  }

  valueFor(code: number): number {
    return valueOfCode(code);
  }

  override begin(pass: Pass): void {
    this.#pass = pass;
  }

  read(address: number): number {
    return -this.#contents[this.#addresses.indexOf(address)];
  }

  write(address: number, value: number): void {
    const { words, wiring } = this.#schedule;
    this.#walk.write(
      this.#addresses.indexOf(address),
      bitOf(words.all[codeOfValue(value)], 0) ^ wiring.flipInCell(address),
      this.#pass as Pass,
    );
  }
}

export class GroupWalker {
  readonly #schedule: Schedule;
  readonly #contents: Pattern | undefined;
  readonly #partial: PartialPlayer;
  /** Of a circular test: the turns at which each word flips, and the element of each turn. */
  readonly #flips: { byAddress: number[][]; passes: Pass[] } | undefined;

  constructor(schedule: Schedule, contents: Pattern | undefined, checkpoint: () => void) {
    [this.#schedule, this.#contents, this.#partial] = [schedule, contents, new PartialPlayer(schedule)];
    if (!schedule.isCircular) return;
    if (costOf(schedule).writes > MOST_RECORDED_WRITES)
      throw limitError(
        `The groups of a circular test are followed through at most ${formatCount(MOST_RECORDED_WRITES)} writes.`,
        "Give a smaller size.",
      );
    const [byAddress, passes] = [range(cellsIn(schedule.size)).map((): number[] => []), [] as Pass[]];
    let current: Pass;
    const memory = new GoodMemory(schedule, contents, (_, logical, code, before) => {
      if (code !== before) byAddress[schedule.wiring.fromLogical(logical)].push(passes.push(current) - 1);
    });
    memory.begin = (pass) => (current = pass);
    new Player(schedule, checkpoint).play(memory);
    this.#flips = { byAddress, passes };
  }

  walk(addresses: number[]): GroupWalk {
    const [{ wiring }, pattern, count] = [this.#schedule, this.#contents, addresses.length];
    const contents = addresses.map((address) => (pattern ? wiring.contentAt(pattern, address) : 0));
    const stored = contents.map((value, cell) => value ^ wiring.flipInCell(addresses[cell]));
    const walk = new GroupWalk(
      count,
      pattern && stored.reduce((state, value, cell) => state | (value << cell), 0),
    );
    if (!this.#flips) {
      this.#partial.play(new Follower(this.#schedule, addresses, contents, walk), NONE, addresses);
      return walk;
    }
    const { byAddress, passes } = this.#flips;
    const turns = Float64Array.from(
      addresses.flatMap((address, cell) => byAddress[address].map((turn) => turn * count + cell)),
    );
    for (const entry of turns.sort())
      walk.write(entry % count, (stored[entry % count] ^= 1), passes[Math.floor(entry / count)]);
    return walk;
  }
}
