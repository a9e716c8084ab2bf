/** Judges a fault by the operations on its own cells alone, which is all that it sees unless the test is circular. */
import { limitError } from "../../analysis/errors.ts";
import { range } from "../../engines/combinatorics.ts";
import type { Routine, Schedule } from "../schedule/model.ts";
import { PartialPlayer } from "../schedule/partial-player.ts";
import { blocksTouching } from "../schedule/player.ts";
import type { Walk } from "../schedule/walk.ts";
import {
  type Bitcell,
  type Contents,
  type Directions,
  ESCAPES,
  everyChoice,
  flipsAt,
  IMPOSSIBLE,
  type Judge,
  type Spot,
  type Subject,
  worse,
} from "./model.ts";
import { project, type Stretch } from "./projection.ts";
import { Runner, situationOf } from "./runner.ts";

const MOST_KEPT_CELLS = 1 << 16;

interface Projection {
  stretches: Stretch[];
  /** Numbers the first stretch, which many spots share. */
  opening: number;
}

interface Prepared {
  runner: Runner;
  /** For any contents: the situations at the start of a transparent test, and after each opening of another. */
  starts: number[] | undefined;
  openings: (ReturnType<Runner["opening"]> | undefined)[];
}

/** What tells the cells of a block apart. */
interface Traits {
  walks: Walk[];
  kindOf(index: number): number;
}

function traitsOf({ passes }: Routine): Traits {
  const patterned = [...new Map(passes.map((pass) => [pass.pattern, pass])).values()];
  const [kinds, byIndex] = [new Map<string, number>(), new Map<number, number>()];
  return {
    walks: [...new Set(passes.map(({ walk }) => walk))],
    kindOf(index) {
      const known = byIndex.get(index);
      if (known !== undefined) return known;
      let digits = "";
      for (const pass of patterned) digits += pass.digitAt(index);
      const kind = kinds.get(digits) ?? kinds.size;
      kinds.set(digits, kind);
      if (byIndex.size === MOST_KEPT_CELLS) byIndex.clear();
      byIndex.set(index, kind);
      return kind;
    },
  };
}

export class ProjectionJudge implements Judge {
  readonly #schedule: Schedule;
  readonly #directions: Directions;
  /** One bit of each set of bits that see the same data. */
  readonly #planes: number[];
  readonly #player: PartialPlayer;
  readonly #traits: Map<Routine, Traits>;
  readonly #openings = new Map<string, number>();
  readonly #prepared = new WeakMap<Subject, Prepared>();
  /** The subjects of a spot come one after another, so its projections are kept until the next. */
  #kept = {
    spot: undefined as Spot | undefined,
    directions: undefined as Directions | undefined,
    flips: 0,
    byNeeds: [] as (Projection[][] | undefined)[],
  };

  constructor(schedule: Schedule, directions: Directions, planes: number[]) {
    [this.#schedule, this.#directions, this.#planes] = [schedule, directions, planes];
    this.#player = new PartialPlayer(schedule);
    this.#traits = new Map(schedule.routines.map((routine) => [routine, traitsOf(routine)]));
  }

  keyOf({ addresses, bits }: Spot): string | undefined {
    const { wiring, isRowCol } = this.#schedule;
    if (isRowCol) return undefined;
    let key = bits.join();
    for (const address of addresses) key += wiring.flipInCell(address);
    for (const { routine, indices, followsGap } of blocksTouching(this.#schedule, addresses)) {
      const traits = this.#traits.get(routine) as Traits;
      key += `${followsGap ? "|" : "/"}${this.#schedule.routines.indexOf(routine)}`;
      for (const index of indices) key += index < 0 ? "," : `,${traits.kindOf(index)}`;
      for (const walk of traits.walks) {
        const steps = indices.map((index) => (index < 0 ? -1 : walk.stepOf(index)));
        for (const step of steps) key += ` ${steps.reduce((rank, other) => rank + Number(other < step), 0)}`;
      }
    }
    return key;
  }

  bitcellsOf({ addresses, bits }: Spot): Bitcell[] {
    return addresses.map((address, slot) => ({ address, bit: bits[slot] }));
  }

  byContent(spot: Spot, subject: Subject, directions = this.#directions): Int32Array {
    if (subject.actsOnWords)
      throw limitError(
        "The contents of whole words are not counted, and a decoder fault acts on those.",
        "Give --width 1.",
      );
    const choices = this.#projections(spot, subject, directions);
    const flips = this.#kept.flips;
    return Int32Array.from(range(1 << spot.addresses.length), (contents) =>
      choices.reduce(
        (verdict, [projection]) => worse(verdict, this.#verdictOn(projection, subject, contents ^ flips)),
        IMPOSSIBLE,
      ),
    );
  }

  decide(
    spot: Spot,
    subject: Subject,
    contents: Contents | undefined,
    verdicts: Int32Array,
    index: number,
    directions = this.#directions,
  ): void {
    const choices = this.#projections(spot, subject, directions);
    const held =
      contents &&
      spot.addresses.reduce(
        (mask, address, slot) => mask ^ (contents(address, spot.bits[slot]) << slot),
        this.#kept.flips,
      );
    let verdict = IMPOSSIBLE;
    for (const planes of choices) {
      // A read fails as soon as it does in any bit.
      let soonest = this.#verdictOn(planes[0], subject, held);
      for (let plane = 1; plane < planes.length; plane++) {
        const own = this.#verdictOn(planes[plane], subject, held);
        if (own >= 0 && (soonest === ESCAPES || own < soonest)) soonest = own;
      }
      verdict = worse(verdict, soonest);
    }
    verdicts[index] = verdict;
  }

  finish(): void {
    // Every verdict is given at once.
  }

  checkWork(): void {
    // The limit on the classes of positions is enough.
  }

  /** For each choice of directions that must be run apart, one for each plane. */
  #projections(spot: Spot, subject: Subject, directions: Directions): Projection[][] {
    if (this.#kept.spot !== spot || this.#kept.directions !== directions)
      this.#kept = { spot, directions, flips: flipsAt(this.#schedule, spot.addresses), byNeeds: [] };
    const needs = subject.actsOnWords ? 0 : subject.detail === "own" ? 1 : 2;
    return (this.#kept.byNeeds[needs] ??= this.#project(spot, subject, directions));
  }

  #project(spot: Spot, { detail, actsOnWords }: Subject, directions: Directions): Projection[][] {
    const schedule = this.#schedule;
    const { flips } = this.#kept;
    const spots = actsOnWords
      ? this.#planes.map((bit) => ({ ...spot, bits: spot.bits.map(() => bit) }))
      : [spot];
    const isApart =
      spots.length > 1 || (schedule.hasBlocks && blocksTouching(schedule, spot.addresses).length > 1);
    const choices = isApart && spot.addresses.length > 1 ? everyChoice(schedule, directions) : [directions];
    return choices.map((choice) =>
      spots.map((plane) => {
        const stretches = project(schedule, this.#player, {
          spot: plane,
          flips,
          breaks: detail !== "own",
          directions: choice,
        });
        const first = schedule.isTransparent ? [] : (stretches.at(0) ?? []);
        const text = first.map((run) => `${run.symbols.join()} ${run.elements.join()}`).join(" ");
        if (!this.#openings.has(text)) this.#openings.set(text, this.#openings.size);
        return { stretches, opening: this.#openings.get(text) as number };
      }),
    );
  }

  #verdictOn({ stretches, opening }: Projection, subject: Subject, held: number | undefined): number {
    let prepared = this.#prepared.get(subject);
    if (!prepared)
      this.#prepared.set(
        subject,
        (prepared = { runner: new Runner(subject), starts: undefined, openings: [] }),
      );
    const { machine } = subject;
    const { runner } = prepared;
    if (this.#schedule.isTransparent) {
      const startsFrom = (all: readonly number[]): number[] =>
        all
          .filter((contents) => machine.powerUp(contents) === contents)
          .map((contents) => situationOf(contents, contents));
      const starts =
        held === undefined
          ? (prepared.starts ??= startsFrom(machine.powerUpContents(undefined)))
          : startsFrom([held]);
      return starts.length === 0 ? IMPOSSIBLE : runner.verdict(stretches, starts);
    }
    if (stretches.length === 0) return ESCAPES;
    if (held !== undefined) return runner.verdict(stretches, [situationOf(machine.powerUp(held), 0)]);
    const opened = (prepared.openings[opening] ??= runner.opening(stretches[0]));
    return runner.verdict(stretches, opened.alive, 1, opened.latest);
  }
}
