/** The ways to a network's reliability. Each keeps what it knows so far, for when a limit ends it. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { tooManyStates } from "../../engines/budget.ts";
import type { Random } from "../../engines/random.ts";
import { CERTAIN, type Chance, inSeries } from "../chance.ts";
import { diagramOfSets, evaluated } from "./diagrams.ts";
import type { Network } from "./network.ts";
import { DisjointProducts } from "./sets/products.ts";
import { probabilityOf, Sum, withFailingNodes } from "./sets/sums.ts";
import { Solver, UNKNOWN } from "./solver.ts";
import type { Bracket } from "./sweep/passes.ts";

export interface Estimate extends Chance {
  exact: boolean;
  /** The reliability lies between these, or for a sample does so with 95% confidence. */
  lower?: Chance;
  upper?: Chance;
  samples?: number;
  importance?: Float64Array;
}

/** Takes each better estimate, and the share of the work that is done. */
export type Report = (estimate: Estimate, done: number) => void;

const [FIRST_WIDTH, WIDENING] = [1024, 4];
const NORMAL_QUANTILE = 1.959963984540054;
const SAMPLES_BETWEEN_REPORTS = 256;

function chanceOfSum(sum: number): Chance {
  return { up: Math.min(1, sum), down: Math.max(0, 1 - sum) };
}

export function estimateOf({ up, down, unknown }: Bracket): Estimate {
  const within = (own: number, other: number): Chance => ({ up: Math.min(1, own), down: Math.min(1, other) });
  return {
    ...within(up + unknown / 2, down + unknown / 2),
    exact: unknown === 0,
    lower: within(up, down + unknown),
    upper: within(up + unknown, down),
  };
}

export const NOTHING_KNOWN = estimateOf(UNKNOWN);

/** With no tolerance, one narrow sweep gives bounds to fall back on, and the next takes all the room. */
export function bySweep(
  network: Network,
  chances: Chance[],
  { tolerance = 0, importance = false },
  report: Report,
): void {
  if (network.setFile) {
    const found = evaluated(diagramOfSets(network.setFile, network.budget), chances);
    return report(
      { ...estimateOf({ ...found, unknown: 0 }), importance: importance ? found.importance : undefined },
      1,
    );
  }
  const solver = new Solver(network.graph, chances, network.budget);
  for (let width = FIRST_WIDTH; ; width = tolerance > 0 ? width * WIDENING : solver.room) {
    solver.sweep(width);
    const { bracket } = solver;
    report(
      estimateOf(bracket),
      Math.min(1, Math.log(bracket.unknown || 1) / Math.log(tolerance || Number.EPSILON)),
    );
    if (bracket.unknown <= tolerance) break;
    if (width >= solver.room) throw tooManyStates(network.budget, solver.room);
  }
  if (importance) report({ ...estimateOf(solver.bracket), importance: solver.importance() }, 1);
}

/** Wilson's interval. */
function sampled(successes: number, samples: number): Estimate {
  const lowest = (count: number): number =>
    count === 0
      ? 0
      : (count +
          NORMAL_QUANTILE ** 2 / 2 -
          NORMAL_QUANTILE * Math.sqrt((count * (samples - count)) / samples + NORMAL_QUANTILE ** 2 / 4)) /
        (samples + NORMAL_QUANTILE ** 2);
  const [up, down] = [lowest(successes), lowest(samples - successes)];
  return {
    up: successes / samples,
    down: (samples - successes) / samples,
    exact: false,
    samples,
    lower: { up, down: 1 - up },
    upper: { up: 1 - down, down },
  };
}

export function bySampling(
  network: Network,
  chances: Chance[],
  samples: number,
  random: Random,
  report: Report,
): void {
  const works = network.test();
  const [drawnAt, states] = [new Float64Array(chances.length), new Uint8Array(chances.length)];
  const downs = Float64Array.from(chances, ({ down }) => down * 2 ** 32);
  let [sample, successes] = [0, 0];
  const isUp = (part: number): boolean => {
    if (downs[part] === 0) return true;
    if (drawnAt[part] !== sample) {
      drawnAt[part] = sample;
      states[part] = random.word() >>> 0 < downs[part] ? 0 : 1;
    }
    return states[part] === 1;
  };
  while (sample++ < samples) {
    if (works(isUp)) successes++;
    if (sample % SAMPLES_BETWEEN_REPORTS === 0 || sample === samples)
      report(sampled(successes, sample), sample / samples);
  }
}

export function tooManyTerms(most: number): Error {
  return limitError(`There are more than ${formatCount(most)} terms.`, "Raise the limit with --max-terms.");
}

export function byApproximation(
  network: Network,
  chances: Chance[],
  options: { full: boolean; maxSets: number; maxTerms: number },
  report: Report,
): void {
  const [{ pair: graph, linkCount, budget }, paths] = [network, [] as number[][]];
  network.listSets("paths", { counts: () => false, most: Infinity }, options.maxSets, paths);
  const ends = graph.terminals.map((node) => chances[linkCount + node]).reduce(inSeries);
  const [lower, linksOnly] = [new Sum(), new Sum()];
  const known = (upper: Chance, exact = false): Estimate => ({
    ...chanceOfSum(lower.value),
    exact,
    lower: chanceOfSum(lower.value),
    upper,
  });
  let terms = 0;
  new DisjointProducts(linkCount, "nmvi", () => budget.tick(0, 0)).run(paths, (product) => {
    if (++terms > options.maxTerms) throw tooManyTerms(options.maxTerms);
    lower.add(withFailingNodes(product, graph, chances, options.full));
    linksOnly.add(probabilityOf(product, chances));
    report(known(ends), lower.value);
  });
  report(known(chanceOfSum(options.full ? lower.value : linksOnly.value * ends.up), options.full), 1);
}

/** Each link takes on the failures of its inner ends. Model 2 spares the links at the target, and model 3 those at the source. */
export function byReducedModel(network: Network, chances: Chance[], model: number, report: Report): void {
  const [{ graph, linkCount, budget }, terminals] = [network, new Set(network.graph.terminals)];
  const spared = new Set([[], graph.terminals.slice(1), graph.terminals.slice(0, 1)][model - 1]);
  const changed = chances.map((own, part) => {
    if (part >= linkCount) return terminals.has(part - linkCount) ? own : CERTAIN;
    const ends = [graph.links[part].from, graph.links[part].to];
    const inner = ends.some((end) => spared.has(end)) ? [] : ends.filter((end) => !terminals.has(end));
    return inner.map((end) => chances[linkCount + end]).reduce(inSeries, own);
  });
  const solver = new Solver(graph, changed, budget);
  solver.sweep(Infinity);
  const { up, down, unknown } = solver.bracket;
  if (unknown > 0) throw tooManyStates(budget, solver.room);
  report({ up, down, exact: false }, 1);
}
