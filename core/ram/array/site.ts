/** Grades the instances that share a region: each class of positions once for them all, and equal projections only once. */
import { limitError } from "../../analysis/errors.ts";
import { product, range } from "../../engines/combinatorics.ts";
import { type Instance, instanceId, type Region } from "../engine/instances.ts";
import { cellsIn } from "../schedule/blocks.ts";
import type { Bench } from "./bench.ts";
import {
  type Bitcell,
  type Contents,
  IMPOSSIBLE,
  isListed,
  type Judge,
  type Spot,
  type Subject,
  subjectOf,
  worse,
} from "./model.ts";
import { membersOf, type PositionClass } from "./positions.ts";
import { type BlindSpots, contentsId, type Grade, positionId, type Row, Score } from "./results.ts";

const MOST_JOINT_BITS = 20;

/** What the test does to each subject at the spots of one key. */
interface Finding {
  spot: Spot;
  verdicts: Int32Array;
  /** When contents are counted: for each subject the shares of them, and for each element the shares that it detects. */
  shares?: { scores: Score[]; byElement: number[] };
  /** How many positions have it. */
  weight: number;
}

interface Entry {
  position: PositionClass;
  bitSets: number[][];
  finding: Finding;
}

/** Verdicts for each content of some bits. */
interface ContentTable {
  bitcells: Bitcell[];
  verdicts: Int32Array;
}

export class Site {
  readonly #bench: Bench;
  readonly #subjects: Subject[];
  readonly #judge: Judge;
  readonly #region: Region;
  readonly #entries: Entry[] = [];
  readonly #findings: Finding[] = [];

  constructor(bench: Bench, instances: Instance[]) {
    this.#bench = bench;
    this.#subjects = instances.map((instance) => subjectOf(instance, bench.settings));
    this.#judge = bench.judgeFor(instances[0]);
    this.#region = instances[0].placement.region;
  }

  run(onProgress: (share: number) => void): void {
    const [bench, judge, subjects] = [this.#bench, this.#judge, this.#subjects];
    const positions = bench.positionsOf(subjects[0]);
    const choices = bench.bitChoices(subjects[0], positions.length);
    const known = new Map<string | undefined, Finding>();
    for (const position of positions) {
      if (this.#entries.length % 1024 === 0) bench.limits.checkpoint();
      for (const bitSets of choices) {
        const spot = bench.spotAt(
          this.#region,
          position.cells,
          bitSets.map(([bit]) => bit),
        );
        const key = this.#keyOf(spot);
        const finding = known.get(key) ?? { spot, verdicts: new Int32Array(), weight: 0 };
        if (finding.weight === 0) this.#findings.push(finding);
        if (key !== undefined) known.set(key, finding);
        finding.weight += bitSets.reduce((weight, { length }) => weight * length, position.weight);
        this.#entries.push({ position, bitSets, finding });
      }
    }
    if (this.#findings.length * subjects.length > 100 * bench.limits.states)
      throw limitError(
        "These faults have too many positions that the test tells apart.",
        "Grade fewer at a time, give a smaller size, or raise --max-states.",
      );
    if (this.#findings.length > 0)
      judge.checkWork(this.#findings[0].spot, this.#findings.length * subjects.length, !bench.contents);
    this.#findings.forEach((finding, done) => {
      onProgress(done / this.#findings.length);
      finding.verdicts = new Int32Array(subjects.length);
      if (bench.settings.isEachContent) this.#countContents(finding);
      else
        for (let index = 0; index < subjects.length; index++)
          judge.decide(finding.spot, subjects[index], bench.contents, finding.verdicts, index);
    });
    judge.finish();
  }

  /** Adds to `byElement` how many of its instances each element detects. */
  grades(byElement: number[]): Grade[] {
    const { settings } = this.#bench;
    const scale = settings.isEachContent ? this.#bench.contentCount() : 1;
    const count = (score: Score, verdict: number, weight: number): void => {
      score.add(verdict, weight);
      if (verdict >= 0) byElement[verdict] += weight;
    };
    const isByPosition = ({ fault }: Subject): boolean =>
      settings.isEachPosition || fault.isByPosition === true;
    if (isByPosition(this.#subjects[0]))
      for (const { shares, weight } of this.#findings)
        shares?.byElement.forEach((share, element) => (byElement[element] += share * weight * scale));
    return this.#subjects.map((subject, index): Grade => {
      const [score, instance] = [new Score(), { fault: subject.fault, placement: subject.placement }];
      if (isByPosition(subject)) {
        for (const { verdicts, shares, weight } of this.#findings)
          if (shares) score.addAll(shares.scores[index], weight * scale);
          else count(score, verdicts[index], weight);
        return { instance, score, rows: (onlyEscapes) => this.#positionRows(index, onlyEscapes) };
      }
      if (settings.isEachContent) {
        const { verdicts } = this.#jointTable(subject);
        for (const verdict of verdicts) count(score, verdict, scale / verdicts.length);
        return { instance, score, rows: (onlyEscapes) => this.#jointRows(subject, onlyEscapes) };
      }
      const verdict = this.#findings.reduce(
        (worst, { verdicts }) => worse(worst, verdicts[index]),
        IMPOSSIBLE,
      );
      count(score, verdict, 1);
      const spot = this.#findings.find(({ verdicts }) => verdicts[index] === verdict)?.spot as Spot;
      const row: Row = {
        instance,
        spot,
        verdict,
        contents: this.#bench.contents,
        id: () => instanceId(instance),
      };
      return { instance, score, rows: (onlyEscapes) => (isListed(verdict, onlyEscapes) ? [row] : []) };
    });
  }

  /** Counts each fault at each position on the cell of its victim. */
  addTo(blindSpots: BlindSpots): void {
    const { wiring, size } = this.#bench.schedule;
    const isRigid = ({ axes }: PositionClass): boolean =>
      !axes || axes.every(({ starts }) => starts.length === 1);
    if (!this.#entries.every(({ position }) => isRigid(position))) return void (blindSpots.isPartial = true);
    const sums = new Map<Finding, Score[]>();
    for (const finding of this.#findings) {
      const bySlot = finding.spot.addresses.map(() => new Score());
      this.#subjects.forEach(({ victim }, index) =>
        finding.shares
          ? bySlot[victim].addAll(finding.shares.scores[index])
          : bySlot[victim].add(finding.verdicts[index], 1),
      );
      sums.set(finding, bySlot);
    }
    for (const { position, bitSets, finding } of this.#entries) {
      const weight = bitSets.reduce((all, { length }) => all * length, 1);
      for (const cells of membersOf(position, size.cols, blindSpots.shown))
        this.#bench
          .spotAt(this.#region, cells, finding.spot.bits)
          .addresses.forEach((address, slot) =>
            blindSpots.at(wiring.cellOf(address))?.addAll((sums.get(finding) as Score[])[slot], weight),
          );
    }
  }

  #keyOf(spot: Spot): string | undefined {
    const [key, { contents }] = [this.#judge.keyOf(spot), this.#bench];
    return key !== undefined && contents
      ? `${key} ${spot.addresses.map((address) => contents(address, 0)).join("")}`
      : key;
  }

  #countContents(finding: Finding): void {
    const byElement: number[] = [];
    const scores = this.#subjects.map((subject, index) => {
      const [verdicts, score] = [this.#judge.byContent(finding.spot, subject), new Score()];
      for (const verdict of verdicts) {
        score.add(verdict, 1 / verdicts.length);
        if (verdict >= 0) byElement[verdict] = (byElement.at(verdict) ?? 0) + 1 / verdicts.length;
      }
      finding.verdicts[index] = verdicts.reduce(worse);
      return score;
    });
    finding.shares = { scores, byElement };
  }

  *#spotsOf({ position, bitSets }: Entry): Generator<Spot> {
    const isOneBit = bitSets.every(({ length }) => length === 1);
    const only = [bitSets.flat()];
    for (const cells of membersOf(position, this.#bench.schedule.size.cols))
      for (const bits of isOneBit ? only : product(bitSets))
        yield this.#bench.spotAt(this.#region, cells, bits);
  }

  *#positionRows(index: number, onlyEscapes: boolean): Generator<Row> {
    const [subject, { schedule, contents, settings }] = [this.#subjects[index], this.#bench];
    for (const entry of this.#entries) {
      const verdict = entry.finding.verdicts[index];
      if (!isListed(verdict, onlyEscapes)) continue;
      for (const spot of this.#spotsOf(entry)) {
        const id = (): string => positionId(schedule, subject, spot);
        if (!settings.isEachContent) yield { instance: subject, spot, verdict, contents, id };
        else yield* this.#contentRows(subject, this.#tableAt(spot, subject), () => spot, id, onlyEscapes);
      }
    }
  }

  #tableAt(spot: Spot, subject: Subject): ContentTable {
    return { bitcells: this.#judge.bitcellsOf(spot), verdicts: this.#judge.byContent(spot, subject) };
  }

  /** The worst verdict over all positions, for each content of the bits that any of them depends on. */
  #jointTable(subject: Subject): ContentTable & { spots: Spot[] } {
    const { width } = this.#bench.schedule;
    const places = new Map<number, number>();
    const all: Spot[] = [];
    for (const entry of this.#entries)
      for (const spot of this.#spotsOf(entry)) {
        all.push(spot);
        for (const { address, bit } of this.#judge.bitcellsOf(spot))
          if (!places.has(address * width + bit)) places.set(address * width + bit, places.size);
        if (places.size > MOST_JOINT_BITS)
          throw limitError(
            `The contents of more than ${MOST_JOINT_BITS} cells cannot be enumerated for all positions at once.`,
            "Count with --each position,content, or estimate with --samples N.",
          );
      }
    const [verdicts, spots] = [
      new Int32Array(2 ** places.size).fill(IMPOSSIBLE),
      new Array<Spot>(2 ** places.size),
    ];
    for (const spot of all) {
      this.#bench.limits.checkpoint();
      const own = this.#tableAt(spot, subject);
      const shifts = own.bitcells.map(({ address, bit }) => places.get(address * width + bit) as number);
      for (let contents = 0; contents < verdicts.length; contents++) {
        let local = 0;
        for (let place = 0; place < shifts.length; place++)
          local |= ((contents >> shifts[place]) & 1) << place;
        if (worse(verdicts[contents], own.verdicts[local]) === verdicts[contents]) continue;
        verdicts[contents] = own.verdicts[local];
        spots[contents] = spot;
      }
    }
    const bitcells = [...places.keys()].map((place) => ({
      address: Math.floor(place / width),
      bit: place % width,
    }));
    return { bitcells, verdicts, spots };
  }

  *#jointRows(subject: Subject, onlyEscapes: boolean): Generator<Row> {
    const table = this.#jointTable(subject);
    yield* this.#contentRows(
      subject,
      table,
      (contents) => table.spots[contents],
      () => instanceId(subject),
      onlyEscapes,
    );
  }

  /** The other bits of the array count up, which no list follows to the end unless they are few. */
  *#contentRows(
    instance: Instance,
    { bitcells, verdicts }: ContentTable,
    spotFor: (contents: number) => Spot,
    id: () => string,
    onlyEscapes: boolean,
  ): Generator<Row> {
    const { schedule } = this.#bench;
    const own = bitcells.map(({ address, bit }) => address * schedule.width + bit);
    const others = range(cellsIn(schedule.size) * schedule.width).filter((place) => !own.includes(place));
    const places = new Map([...own, ...others].map((place, index) => [place, index]));
    for (const [local, verdict] of verdicts.entries()) {
      for (let rest = 0; isListed(verdict, onlyEscapes) && rest < 2 ** others.length; rest++) {
        const all = local + rest * verdicts.length;
        const contents: Contents = (address, bit) =>
          Math.floor(all / 2 ** (places.get(address * schedule.width + bit) as number)) % 2;
        yield {
          instance,
          spot: spotFor(local),
          verdict,
          contents,
          id: () => id() + contentsId(schedule, contents),
        };
      }
    }
  }
}
