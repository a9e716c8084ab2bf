/** From a list of faults to the text of a test: the searches, the test that they extend, and the choice of ⇕. */
import { inputError, type Problem, untilLimit } from "../../analysis/errors.ts";
import { Random } from "../../engines/random.ts";
import { NO_WARNINGS } from "../../text/lines.ts";
import { Grader } from "../engine/grader.ts";
import type { Instance, InstanceList } from "../engine/instances.ts";
import { Budget, type Settings } from "../engine/settings.ts";
import { ESCAPES } from "../engine/tree.ts";
import { catalogue, readEntry } from "../march/catalogue.ts";
import { lengthOf } from "../march/measure.ts";
import { formatElement, type MarchTest } from "../march/model.ts";
import { compileTest, type Program } from "../march/program.ts";
import { readMarchTest } from "../march/reader.ts";
import { countingBound, isBeyondSolidTests } from "./bounds.ts";
import { Goal } from "./goal.ts";
import { Lanes } from "./lanes.ts";
import { type Part, partsOf } from "./parts.ts";
import { Search } from "./search.ts";
import { forgetSteps, type Sketch, sketchOf, spell, turned } from "./steps.ts";
import { walkBound } from "./walk-bound.ts";

export interface GenerationOptions {
  settings: Settings;
  /** Those that the user has named. */
  backgrounds?: string[];
  prefix?: MarchTest;
  fromScratch: boolean;
  longest?: number;
  /** A complete test of this length ends the search. */
  enough?: number;
  seed: number;
  maxStates: number;
}

interface Running {
  part: Part;
  search: Search;
  /** The elements that stand before it when it is judged. */
  head: string[];
}

/** So many instances may be graded, in all, to find which elements can be ⇕. */
const GRADINGS_FOR_ORDERS = 150_000;
/** With less room for each background, all of it goes to the first part. */
const LEAST_USEFUL = 4;
const FALLBACK_SAMPLE = 100;

export class Generator {
  readonly #options: GenerationOptions;
  readonly #instances: Instance[];
  readonly #backgrounds: string[];
  readonly #prefix: string[];
  readonly #countingBound: number;
  readonly #running: Running[] = [];
  #isForced = false;
  #walkBound: number | undefined;
  #checkpoint: () => void;

  constructor(instances: InstanceList, options: GenerationOptions, checkpoint: () => void) {
    [this.#options, this.#instances, this.#checkpoint] = [options, [...instances], checkpoint];
    this.#backgrounds = options.backgrounds ?? ["0".repeat(options.settings.width)];
    this.#prefix = options.prefix?.elements.map(formatElement) ?? [];
    this.#countingBound = countingBound(instances, options.settings);
    if (this.#lengthOf(this.#prefix) > (options.longest ?? Infinity))
      throw inputError("--extend is already longer than --max-length.");
    if (this.#backgrounds.length > (options.longest ?? Infinity))
      throw inputError("--max-length leaves no operation for each of the word backgrounds.");
    forgetSteps();
  }

  /** No complete test is shorter, of those on solid data if there are such. */
  get lowerBound(): number {
    return Math.max(this.#countingBound, this.#solidSearch?.lowerBound ?? 0, this.#boundOfWalks());
  }

  /** The search, if the whole test is its own and on solid data. */
  get #solidSearch(): Search | undefined {
    const [{ search } = {}] = this.#running;
    return search && this.#isForced && !search.goal.isTiled && !this.#options.prefix ? search : undefined;
  }

  /** The search is not told of it, since a bound changes how it shares its work. */
  #boundOfWalks(): number {
    return this.#solidSearch ? (this.#walkBound ??= walkBound(this.#instances, this.#options.settings)) : 0;
  }

  /** The best complete test so far, if there is one. */
  get soFar(): Program | undefined {
    const sketches = this.#running.flatMap(({ search }) => (search.best ? [search.best] : []));
    return sketches.length === 0 || sketches.length < this.#running.length
      ? undefined
      : this.#compile(this.#elementsOf(sketches));
  }

  /** Until it is settled, or the checkpoint throws at a limit, which is then returned. */
  run(): Problem | undefined {
    const outer = this.#checkpoint;
    const { enough = 0, longest = Infinity } = this.#options;
    const isShortEnough = (program: Program | undefined): boolean =>
      program !== undefined && lengthOf(program) <= Math.max(enough, Math.min(longest, this.#boundOfWalks()));
    let [seen, hasEnough] = ["", false];
    const hasReached = (): boolean => {
      const lengths = this.#running.map(({ search }) => search.length).join();
      if (lengths !== seen) hasEnough = isShortEnough(this.soFar);
      seen = lengths;
      return hasEnough;
    };
    this.#checkpoint = () => {
      outer();
      if (hasReached()) throw ENOUGH;
    };
    try {
      return untilLimit(() => {
        this.#begin();
        for (let open = this.#running; open.length > 0; open = open.filter(({ search }) => !search.isSettled))
          for (const { search } of open) search.round();
      });
    } catch (error) {
      if (error !== ENOUGH) throw error;
      return undefined;
    } finally {
      this.#checkpoint = () => void untilLimit(outer);
    }
  }

  /** The test, with ⇕ wherever both directions detect as much. */
  finish(): Program {
    const sketches = this.#running.map(({ search }) => search.finish());
    const free = sketches.map(() => new Set<number>());
    let gradings = GRADINGS_FOR_ORDERS;
    this.#running.forEach(({ part, head, search: { goal } }, place) => {
      const sketch = sketches[place];
      for (const index of this.#options.settings.any === "both" ? sketch.keys() : []) {
        if (
          sketch[index].kind === "del" ||
          goal.simulator.misses(sketch.with(index, turned(sketch[index])), 0) > 0
        )
          continue;
        if ((gradings -= goal.wanted.length) < 0) return;
        const elements = [...head, ...this.#spell(part, goal, sketch, free[place].add(index))];
        if (this.#escapes(this.#compile(elements), goal.wanted).length > 0) free[place].delete(index);
      }
    });
    const elements = this.#elementsOf(sketches, free);
    const own = elements.length > 0 ? elements : ["⇕(w0)"];
    const [{ soFar }, { fromScratch, prefix, longest = Infinity }] = [this, this.#options];
    const isDone = soFar !== undefined && lengthOf(soFar) <= longest;
    return this.#compile(isDone || fromScratch || prefix ? own : this.#bestKnown(own));
  }

  /** For a search that ended without a complete test that fits: its own, or a better one of the catalogue. */
  #bestKnown(own: string[]): string[] {
    const { longest = Infinity } = this.#options;
    const stride = Math.ceil(this.#instances.length / FALLBACK_SAMPLE);
    const sample = this.#instances.filter((_, index) => index % stride === 0);
    const areOnShapes = this.#instances.every(({ placement }) => placement.region.kind === "shape");
    const candidates = [own, ...catalogue.map((entry) => readEntry(entry).elements.map(formatElement))]
      .map((elements) => ({ elements, program: this.#compile(elements) }))
      .map((test) => ({ ...test, length: lengthOf(test.program) }))
      .filter(
        ({ elements, program, length }) =>
          elements === own || (length <= longest && (program.phaseCount === 1 || areOnShapes)),
      )
      .map((test) => ({ ...test, misses: this.#escapes(test.program, sample).length }));
    const [best] = candidates.toSorted(
      (one, other) => one.misses - other.misses || one.length - other.length,
    );
    const missesOf = (program: Program): number => this.#escapes(program, this.#instances).length;
    return best.elements === own || missesOf(candidates[0].program) < missesOf(best.program)
      ? own
      : best.elements;
  }

  /** Whether it is shown that no test on solid data detects this, and the search has no other data that might. */
  undetectability(): (instance: Instance) => boolean {
    const lanes = new Lanes(this.#options.settings, this.#budget());
    const isTiled = this.#running.some(({ search }) => search.goal.isTiled);
    return (instance) => {
      this.#checkpoint();
      const { kind } = instance.placement.region;
      if (kind === "shape" && isTiled) return false;
      return (kind === "word" ? [0, 1] : [0])
        .map((inverted) => ({ ...instance, inverted }))
        .every((target) => isBeyondSolidTests(lanes.laneOf(target), lanes.siteOf(target, false)));
    };
  }

  #begin(): void {
    const { settings, backgrounds, fromScratch, seed, longest = Infinity } = this.#options;
    const prefix = this.#prefix.length > 0 ? this.#compile(this.#prefix) : undefined;
    const missed = prefix ? this.#escapes(prefix, this.#instances) : this.#instances;
    // After anything else, the search starts with a write of its own and counts on nothing.
    const isContinued =
      prefix?.width === 1 &&
      !backgrounds &&
      new Set(prefix.elements.at(-1)?.after).size === 1 &&
      prefix.elements.at(-1)?.after[0] !== undefined;
    const afterOthers = { ...settings, init: undefined };
    const lanes = new Lanes(
      prefix && !isContinued ? afterOthers : settings,
      this.#budget(),
      isContinued ? prefix : undefined,
    );
    const room = (longest - this.#lengthOf(this.#prefix)) / this.#backgrounds.length;
    const repeatsOf = (some: Part[]): number => some.reduce((sum, { words }) => sum + words.length, 0);
    const { parts: all, isForced } = partsOf(missed, lanes, settings.width, backgrounds);
    const parts =
      room / repeatsOf(all) < LEAST_USEFUL ? all.slice(0, Number(room >= repeatsOf(all.slice(0, 1)))) : all;
    const seeds =
      fromScratch || isContinued
        ? []
        : catalogue
            .flatMap((entry) => [sketchOf(compileTest(readEntry(entry), ["0"]))])
            .filter((sketch) => sketch !== undefined);
    // An even share, or all that the other part leaves.
    const roomFor = (own: Part): number => {
      const others = this.#running.filter(({ part }) => part !== own);
      const used = others.reduce((sum, { part, search }) => sum + part.words.length * search.length, 0);
      const left = others.length === parts.length - 1 && used < room ? (room - used) / own.words.length : 0;
      return Math.max(room / repeatsOf(parts), left);
    };
    const random = new Random(seed);
    this.#isForced = isForced;
    for (const part of parts) {
      const isFirst = part.words[0] === "0";
      const head = isFirst ? this.#prefix : [];
      const checkpoint = (): void => this.#checkpoint();
      const own = isFirst ? lanes : new Lanes(afterOthers, this.#budget());
      const goal: Goal = new Goal(
        part.targets,
        own,
        (sketch, targets) =>
          this.#escapes(this.#compile([...head, ...this.#spell(part, goal, sketch)]), targets),
        random,
        checkpoint,
      );
      const options = {
        seeds: seeds.filter(
          (sketch) => goal.isTiled || sketch.every(({ kind }) => kind === "march" || kind === "del"),
        ),
        get longest(): number {
          return room === Infinity ? room : roomFor(part);
        },
        lowerBound: prefix ? 0 : countingBound(part.targets, settings),
      };
      this.#running.push({ part, head, search: new Search(goal, options, random, checkpoint) });
    }
  }

  #spell({ words }: Part, { lanes }: Goal, sketch: Sketch, free?: Set<number>): string[] {
    return words.flatMap((word) => spell(sketch, { tile: lanes.startTile, word, free }));
  }

  #elementsOf(sketches: Sketch[], free: Set<number>[] = []): string[] {
    return [
      ...this.#prefix,
      ...this.#running.flatMap(({ part, search }, place) =>
        this.#spell(part, search.goal, sketches[place], free[place]),
      ),
    ];
  }

  #compile(elements: string[]): Program {
    return compileTest(
      readMarchTest({ name: "generated", text: elements.join("; ") }, NO_WARNINGS),
      this.#backgrounds,
    );
  }

  #lengthOf(elements: string[]): number {
    return elements.length === 0 ? 0 : lengthOf(this.#compile(elements));
  }

  #budget(): Budget {
    return new Budget(this.#options.maxStates, () => this.#checkpoint());
  }

  #escapes<Some extends Instance>(program: Program, instances: Some[]): Some[] {
    const grader = new Grader(program, this.#options.settings, this.#budget());
    return instances.filter(({ fault, placement }) => grader.detectingElement(fault, placement) === ESCAPES);
  }
}

/** Thrown through the searches once they have reached the length that was asked for, or the bound. */
const ENOUGH = new Error("The test is short enough.");
