/**
 * What a sketch must detect. Of a long list the search simulates only a sample, which grows by what the coverage engine
 * finds its results to miss. Nothing counts as complete until that engine has said so.
 */
import type { Random } from "../../engines/random.ts";
import { isBeyondSolidTests } from "./bounds.ts";
import { completed, needsPauses } from "./completion.ts";
import type { Lanes, Target } from "./lanes.ts";
import { Simulator } from "./simulator.ts";
import type { Sketch } from "./steps.ts";

/** The targets, of those given, that the coverage engine finds a sketch to miss. */
export type Judge = (sketch: Sketch, targets: Target[]) => Target[];

/** Shapes share their lanes, which a sample would undo. */
const WHOLE = { solid: 2500, tiled: 6000 };
const SAMPLE = 200;
const ADDED = { inSearch: 12, inCompletion: 200 };

export class Goal {
  readonly lanes: Lanes;
  readonly isTiled: boolean;
  readonly hasPauses: boolean;
  /** All that have not been given up. */
  wanted: Target[];
  sample: Target[];
  simulator: Simulator;
  readonly #judge: Judge;
  readonly #random: Random;
  readonly #checkpoint: () => void;
  readonly #isBeyond = new Map<number, boolean>();

  constructor(targets: Target[], lanes: Lanes, judge: Judge, random: Random, checkpoint: () => void) {
    [this.lanes, this.#judge, this.#random, this.#checkpoint, this.wanted] = [
      lanes,
      judge,
      random,
      checkpoint,
      targets,
    ];
    const onShapes = targets.filter(
      ({ placement: { region, slots } }) => region.kind === "shape" && slots.length > 1,
    );
    this.isTiled = this.some(onShapes, WHOLE.tiled).some((target) => this.isBeyondSolid(target));
    this.hasPauses = needsPauses(targets);
    this.sample =
      targets.length <= WHOLE[this.isTiled ? "tiled" : "solid"] ? targets : this.some(targets, SAMPLE);
    this.simulator = new Simulator(lanes, this.sample, this.isTiled);
  }

  isBeyondSolid(target: Target): boolean {
    const lane = this.lanes.laneOf(target);
    if (!this.#isBeyond.has(lane.id))
      this.#isBeyond.set(lane.id, isBeyondSolidTests(lane, this.lanes.siteOf(target, false)));
    return this.#isBeyond.get(lane.id) as boolean;
  }

  /** At random. */
  some(targets: Target[], most: number): Target[] {
    if (targets.length <= most) return targets;
    return [...new Set(Array.from({ length: most }, () => targets[this.#random.below(targets.length)]))];
  }

  /** What the sketch misses. Some of that joins the sample. */
  check(sketch: Sketch, added = ADDED.inSearch): Target[] {
    const escapes = this.#judge(sketch, this.wanted);
    const known = new Set(this.sample);
    const fresh = this.some(
      escapes.filter((target) => !known.has(target)),
      added,
    );
    if (fresh.length > 0) this.#use([...this.sample, ...fresh]);
    return escapes;
  }

  /** Appends until nothing wanted escapes. What no appending detects is given up. */
  complete(start: Sketch, onLonger: (sketch: Sketch) => void): Sketch {
    for (let sketch = start; ;) {
      const before = this.sample;
      const hopeless = this.simulator.missed(sketch).filter((target) => this.#isHopeless(target));
      this.#giveUp(hopeless);
      const { sketch: longer, missed } = completed(
        sketch,
        this.lanes,
        this.sample,
        this.isTiled,
        this.#random,
        this.#checkpoint,
      );
      this.#giveUp(missed);
      onLonger((sketch = longer));
      const escapes = this.check(sketch, ADDED.inCompletion);
      if (escapes.length === 0) return sketch;
      // The simulator took these for detected, which it may where a fault depends on its neighbours' data.
      if (this.sample === before) this.#giveUp(escapes);
      else if (hopeless.length > 0) this.#giveUp(escapes.filter((target) => this.#isHopeless(target)));
    }
  }

  /** Cells that may lie anywhere may also lie on one phase of any tile. */
  #isHopeless(target: Target): boolean {
    this.#checkpoint();
    return (!this.isTiled || target.placement.region.kind !== "shape") && this.isBeyondSolid(target);
  }

  #giveUp(targets: Target[]): void {
    if (targets.length === 0) return;
    const lost = new Set(targets);
    this.wanted = this.wanted.filter((target) => !lost.has(target));
    this.#use(this.sample.filter((target) => !lost.has(target)));
  }

  #use(sample: Target[]): void {
    this.sample = sample;
    this.simulator = new Simulator(this.lanes, sample, this.isTiled);
  }
}
