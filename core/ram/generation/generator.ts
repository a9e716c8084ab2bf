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

export class Generator {
  readonly #options: GenerationOptions;
  readonly #instances: Instance[];
  readonly #backgrounds: string[];
  readonly #prefix: string[];
  readonly #countingBound: number;
  readonly #running: Running[] = [];
  #isForced = false;
  #checkpoint: () => void;

  constructor(instances: InstanceList, options: GenerationOptions, checkpoint: () => void) {
    [this.#options, this.#instances, this.#checkpoint] = [options, [...instances], checkpoint];
    this.#backgrounds = options.backgrounds ?? ["0".repeat(options.settings.width)];
    this.#prefix = options.prefix?.elements.map(formatElement) ?? [];
    this.#countingBound = countingBound(instances, options.settings);
    if (this.#lengthOf(this.#prefix) > (options.longest ?? Infinity))
      throw inputError("--extend is already longer than --max-length.");
    forgetSteps();
  }

  /** No complete test is shorter, of those on solid data if there are such. */
  get lowerBound(): number {
    const [{ search } = {}] = this.#running;
    return Math.max(
      this.#countingBound,
      search && this.#isForced && !search.goal.isTiled && !this.#options.prefix ? search.lowerBound : 0,
    );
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
    const { enough = 0 } = this.#options;
    let [seen, hasEnough] = ["", false];
    const hasReached = (): boolean => {
      const lengths = this.#running.map(({ search }) => search.length).join();
      if (lengths !== seen && enough > 0)
        hasEnough = this.soFar !== undefined && lengthOf(this.soFar) <= enough;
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
        if (this.#escapes(elements, goal.wanted).length > 0) free[place].delete(index);
      }
    });
    const elements = this.#elementsOf(sketches, free);
    return this.#compile(elements.length > 0 ? elements : ["⇕(w0)"]);
  }

  /** Whether it is shown that no test on solid data detects this. */
  undetectability(): (instance: Instance) => boolean {
    const lanes = new Lanes(this.#options.settings, this.#budget());
    return (instance) => {
      this.#checkpoint();
      const target = { ...instance, inverted: 0 };
      return isBeyondSolidTests(lanes.laneOf(target), lanes.siteOf(target, false));
    };
  }

  #begin(): void {
    const { settings, backgrounds, fromScratch, seed, longest = Infinity } = this.#options;
    const prefix = this.#prefix.length > 0 ? this.#compile(this.#prefix) : undefined;
    const missed = prefix ? this.#escapes(this.#prefix, this.#instances) : this.#instances;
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
    const { parts, isForced } = partsOf(missed, lanes, settings.width, backgrounds);
    const seeds =
      fromScratch || isContinued
        ? []
        : catalogue
            .flatMap((entry) => [sketchOf(compileTest(readEntry(entry), ["0"]))])
            .filter((sketch) => sketch !== undefined);
    const repeats = this.#backgrounds.length * parts.reduce((sum, { words }) => sum + words.length, 0);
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
        (sketch, targets) => this.#escapes([...head, ...this.#spell(part, goal, sketch)], targets),
        random,
        checkpoint,
      );
      const options = {
        seeds: seeds.filter(
          (sketch) => goal.isTiled || sketch.every(({ kind }) => kind === "march" || kind === "del"),
        ),
        longest: (longest - this.#lengthOf(this.#prefix)) / repeats,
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

  #escapes<Some extends Instance>(elements: string[], instances: Some[]): Some[] {
    const grader = new Grader(this.#compile(elements), this.#options.settings, this.#budget());
    return instances.filter(({ fault, placement }) => grader.detectingElement(fault, placement) === ESCAPES);
  }
}

/** Thrown through the searches once they have reached the length that was asked for. */
const ENOUGH = new Error("The test is short enough.");
