/** Estimates the chance of detection from independent draws of an instance, a position and the contents. */
import { inputError, untilLimit } from "../../analysis/errors.ts";
import { binomial, groupBy } from "../../engines/combinatorics.ts";
import { Random, randomWord } from "../../engines/random.ts";
import { type Instance, instanceId } from "../engine/instances.ts";
import { cellsIn } from "../schedule/blocks.ts";
import type { Bench } from "./bench.ts";
import { type Contents, IMPOSSIBLE, isListed, type Spot, type Subject, subjectOf, worse } from "./model.ts";
import { membersOf } from "./positions.ts";
import { type ArrayGrades, BlindSpots, contentsId, positionId, type Row, Score } from "./results.ts";

const BATCH = 2048;
/** Drawing ends after so many batches in a row of contents that cannot occur. */
const MOST_EMPTY_BATCHES = 200;
const NORMAL_95 = 1.959964;

/** Wilson's 95% interval, in percent. */
export function intervalOf(detected: number, total: number): [low: number, high: number] {
  if (total === 0) return [0, 100];
  const [share, spread] = [detected / total, NORMAL_95 ** 2 / total];
  const half = Math.sqrt(spread * share * (1 - share) + spread ** 2 / 4);
  const at = (sign: number): number => (100 * (share + spread / 2 + sign * half)) / (1 + spread);
  return [detected === 0 ? 0 : at(-1), detected === total ? 100 : at(1)];
}

/** Draws items in proportion to their weights. */
class Urn<Item> {
  total = 0;
  readonly #items: Item[];
  readonly #sums: number[];

  constructor(items: Item[], weightOf: (item: Item) => number) {
    this.#items = items;
    this.#sums = items.map((item) => (this.total += weightOf(item)));
  }

  draw(random: Random): Item {
    const target = (((random.word() >>> 0) + (random.word() >>> 0) / 2 ** 32) / 2 ** 32) * this.total;
    let [low, high] = [0, this.#items.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#sums[middle] > target) high = middle;
      else low = middle + 1;
    }
    return this.#items[low];
  }
}

/** The instances of one region. A draw gives the spots at all of which one of them must be detected. */
interface Source {
  instances: Instance[];
  weight: number;
  draw(random: Random): Spot[];
}

function sourceOf(bench: Bench, instances: Instance[]): Source {
  const [
    {
      schedule: { size },
      settings,
    },
    [first],
  ] = [bench, instances];
  const { region } = first.placement;
  if (!settings.isEachPosition && !first.fault.isByPosition) {
    const positions = bench.positionsOf(first);
    const choices = bench.bitChoices(
      first,
      positions.reduce((sum, { weight }) => sum + weight, 0),
    );
    if (choices.some((sets) => sets.some(({ length }) => length > 1)))
      throw inputError("On words of several bits, --samples needs --each position,content.");
    const spots = positions.flatMap((position) =>
      [...membersOf(position, size.cols)].flatMap((cells) =>
        choices.map((sets) => bench.spotAt(region, cells, sets.flat())),
      ),
    );
    return { instances, weight: Math.min(1, spots.length), draw: () => spots };
  }
  const bits = bench.bitSets(first).map((sets) => sets.flat());
  const isFree =
    region.kind === "anywhere" && (region.window?.kind ?? "array") === "array" && !settings.cells;
  // Every position of a class has the same chance of detection, so its first stands for it.
  const urn = isFree ? undefined : new Urn(bench.positionsOf(first), ({ weight }) => weight);
  const cellsFrom = (random: Random): number[] => {
    if (urn) return urn.draw(random).cells;
    const cells = new Set<number>();
    while (cells.size < bits.length) cells.add(random.below(size.rows) * size.cols + random.below(size.cols));
    return [...cells].sort((one, other) => one - other);
  };
  return {
    instances,
    weight: bits.reduce(
      (count, { length }) => count * length,
      urn?.total ?? binomial(cellsIn(size), bits.length),
    ),
    draw: (random) => [
      bench.spotAt(
        region,
        cellsFrom(random),
        bits.map((own) => own[random.below(own.length)]),
      ),
    ],
  };
}

function randomContents(seed: number, width: number): Contents {
  return (address, bit) => {
    const place = address * width + bit;
    return (randomWord(seed, Math.floor(place / 32)) >>> (place % 32)) & 1;
  };
}

export function sample(
  bench: Bench,
  instances: Instance[],
  samples: number,
  seed: number,
  onProgress: (share: number) => void,
): ArrayGrades {
  const { schedule, settings } = bench;
  if (instances.some(({ fault }) => fault.mechanism.kind === "weight"))
    throw inputError("--samples does not take the faults of rowcol.", "Give their contents with --init.");
  const sources = [...groupBy(instances, (instance) => bench.keyOf(instance)).values()].map((own) =>
    sourceOf(bench, own),
  );
  const urn = new Urn(sources, (source) => source.weight * source.instances.length);
  const [random, subjects] = [new Random(seed), new Map<Instance, Subject>()];
  const rows = new Map<Instance, Row[]>();
  let [drawn, emptyBatches] = [0, 0];

  const drawBatch = (count: number): void => {
    const draws = Array.from({ length: count }, () => {
      const source = urn.draw(random);
      const [instance, spots] = [
        source.instances[random.below(source.instances.length)],
        source.draw(random),
      ];
      return {
        instance,
        spots,
        contents: randomContents(random.word(), schedule.width),
        verdicts: new Int32Array(spots.length),
      };
    });
    // Neighbours share their blocks, and with them a run.
    for (const { instance, spots, contents, verdicts } of draws.toSorted(
      (one, other) => one.spots[0].addresses[0] - other.spots[0].addresses[0],
    )) {
      if (!subjects.has(instance)) subjects.set(instance, subjectOf(instance, settings));
      spots.forEach((spot, index) =>
        bench.judgeFor(instance).decide(spot, subjects.get(instance) as Subject, contents, verdicts, index),
      );
    }
    for (const source of sources) bench.judgeFor(source.instances[0]).finish();
    for (const { instance, spots, contents, verdicts } of draws) {
      const verdict = verdicts.reduce(worse);
      if (verdict === IMPOSSIBLE || drawn === samples) continue;
      const spot = spots[verdicts.indexOf(verdict)];
      const isByPosition = settings.isEachPosition || instance.fault.isByPosition;
      const id = (): string =>
        (isByPosition ? positionId(schedule, instance, spot) : instanceId(instance)) +
        contentsId(schedule, contents);
      if (!rows.has(instance)) rows.set(instance, []);
      rows.get(instance)?.push({ instance, spot, contents, verdict, id });
      [drawn, emptyBatches] = [drawn + 1, 0];
    }
  };
  const limit = untilLimit(() => {
    while (urn.total > 0 && drawn < samples && emptyBatches++ < MOST_EMPTY_BATCHES) {
      onProgress(drawn / samples);
      drawBatch(Math.min(BATCH, Math.max(32, samples - drawn)));
    }
  });

  const [byElement, blindSpots] = [bench.elementCounts(), new BlindSpots(schedule.size)];
  const grades = instances.flatMap((instance) => {
    const [own, score] = [rows.get(instance) ?? [], new Score()];
    for (const { verdict, spot } of own) {
      score.add(verdict, 1);
      if (verdict >= 0) byElement[verdict]++;
      blindSpots
        .at(schedule.wiring.cellOf(spot.addresses[(subjects.get(instance) as Subject).victim]))
        ?.add(verdict, 1);
    }
    return [
      {
        instance,
        score,
        rows: (onlyEscapes: boolean) => own.filter(({ verdict }) => isListed(verdict, onlyEscapes)),
      },
    ];
  });
  return { grades, byElement, blindSpots, limit };
}
