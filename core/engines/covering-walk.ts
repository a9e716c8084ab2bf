/**
 * A lower bound on the length of a walk that collects a quota of each mark on a graph's arcs. It also holds for several
 * walks of one length that meet the quotas on average.
 *
 * Give each mark any price. Some walk then earns the price of all the quotas, so it is no shorter than the shortest walk
 * that earns as much. That length is found exactly, in integers. The prices only decide how good the bound is: they
 * approximate the dual of the linear program in which the walk is a flow.
 */

export interface MarkedArc {
  from: number;
  to: number;
  /** A mark that is listed twice counts twice. */
  marks: number[];
}

/** Walks start at node 0, which nothing enters. */
export interface MarkedGraph {
  /** For each node, whether a walk may end with an arc into it. */
  isEnd: boolean[];
  /** For each mark, a whole number. */
  quotas: number[];
  /** Of length 1. */
  arcs: MarkedArc[];
  /** Of length 0, without marks. None starts where another ends. */
  links: [from: number, to: number][];
}

/** The arcs and then the links, and the marks as pairs of an arc and a mark. */
interface Columns {
  tails: Int32Array;
  heads: Int32Array;
  markedArcs: Int32Array;
  marks: Int32Array;
}

/** Iterations times arcs, so a large graph gets rougher prices. */
const WORK = 2e7;
const ITERATIONS = { most: 1500, untilRestart: 150 };
/** Most arcs carry no flow, so the flows take shorter steps than the prices. */
const STEP_RATIO = 0.3;
const PRICE_UNIT = 2 ** 16;

function columnsOf({ arcs, links }: MarkedGraph): Columns {
  return {
    tails: Int32Array.from([...arcs.map(({ from }) => from), ...links.map(([from]) => from)]),
    heads: Int32Array.from([...arcs.map(({ to }) => to), ...links.map(([, to]) => to)]),
    markedArcs: Int32Array.from(arcs.flatMap(({ marks }, arc) => marks.map(() => arc))),
    marks: Int32Array.from(arcs.flatMap(({ marks }) => marks)),
  };
}

/** `scale` over the number of times that each index occurs, counted from `least`. */
function stepSizes(size: number, lists: Int32Array[], least: number, scale: number): Float64Array {
  const counts = new Float64Array(size).fill(least);
  for (const list of lists) for (const index of list) counts[index]++;
  return counts.map((count) => scale / Math.max(1, count));
}

/**
 * A primal-dual iteration with diagonal step sizes. Each step is reflected and drawn towards an anchor, which moves now
 * and then. One unit of flow leaves node 0, only an end may give less than it gets, and each mark gets its quota.
 */
function pricesOf(
  { isEnd, quotas, arcs }: MarkedGraph,
  { tails, heads, markedArcs, marks }: Columns,
): Float64Array {
  const flowSteps = stepSizes(tails.length, [markedArcs], 2, STEP_RATIO);
  const potentialSteps = stepSizes(isEnd.length, [tails, heads], 0, 1 / STEP_RATIO);
  const priceSteps = stepSizes(quotas.length, [marks], 0, 1 / STEP_RATIO);
  const lengths = new Float64Array(tails.length).fill(1, 0, arcs.length);
  const vectors = (size: number): Float64Array[] => [0, 1, 2].map(() => new Float64Array(size));
  const [flows, flowAnchors, forecasts] = vectors(tails.length);
  const [potentials, potentialAnchors, surpluses] = vectors(isEnd.length);
  const [prices, priceAnchors, shortfalls] = vectors(quotas.length);
  const costs = new Float64Array(tails.length);
  const settled = new Float64Array(quotas.length);

  const step = (weight: number): void => {
    costs.set(lengths);
    for (let pair = 0; pair < marks.length; pair++) costs[markedArcs[pair]] -= prices[marks[pair]];
    surpluses.fill(0);
    surpluses[0] = -1;
    for (let arc = 0; arc < tails.length; arc++) {
      const tail = tails[arc];
      const head = heads[arc];
      const moved = flows[arc] - flowSteps[arc] * (costs[arc] + potentials[tail] - potentials[head]);
      // The first two terms are twice the positive part.
      const forecast = moved + Math.abs(moved) - flows[arc];
      forecasts[arc] = forecast;
      flows[arc] = weight * forecast + (1 - weight) * flowAnchors[arc];
      surpluses[tail] += forecast;
      surpluses[head] -= forecast;
    }
    for (let node = 0; node < isEnd.length; node++) {
      const moved = potentials[node] + potentialSteps[node] * surpluses[node];
      const potential = isEnd[node] && moved < 0 ? 0 : moved;
      potentials[node] = weight * (2 * potential - potentials[node]) + (1 - weight) * potentialAnchors[node];
    }
    shortfalls.set(quotas);
    for (let pair = 0; pair < marks.length; pair++) shortfalls[marks[pair]] -= forecasts[markedArcs[pair]];
    for (let mark = 0; mark < quotas.length; mark++) {
      settled[mark] = Math.max(0, prices[mark] + priceSteps[mark] * shortfalls[mark]);
      prices[mark] = weight * (2 * settled[mark] - prices[mark]) + (1 - weight) * priceAnchors[mark];
    }
  };

  const iterations = Math.min(ITERATIONS.most, WORK / tails.length);
  for (let done = 0; done < iterations; done += ITERATIONS.untilRestart) {
    flowAnchors.set(flows);
    potentialAnchors.set(potentials);
    priceAnchors.set(prices);
    for (let count = 1; count <= ITERATIONS.untilRestart; count++) step(count / (count + 1));
  }
  return settled.map((price) => Math.round(PRICE_UNIT * price));
}

/** If no walk meets the quotas, any number is a bound. */
export function coveringWalkBound(graph: MarkedGraph): number {
  const { isEnd, quotas, arcs } = graph;
  const columns = columnsOf(graph);
  const { tails, heads } = columns;
  const prices = pricesOf(graph, columns);
  const total = prices.reduce((sum, price, mark) => sum + price * quotas[mark], 0);
  const pays = Float64Array.from(arcs, ({ marks }) => marks.reduce((sum, mark) => sum + prices[mark], 0));
  const longest = isEnd.length * quotas.reduce((sum, quota) => sum + quota, 1);
  // The most that a walk of this length earns on its way to each node. Doubles hold these integers exactly.
  let [earned, next] = [0, 1].map(() => new Float64Array(isEnd.length).fill(-Infinity));
  earned[0] = 0;
  let length = 0;
  while (length < longest && !isEnd.some((mayEnd, node) => mayEnd && earned[node] >= total)) {
    for (let link = arcs.length; link < tails.length; link++)
      if (earned[tails[link]] > earned[heads[link]]) earned[heads[link]] = earned[tails[link]];
    next.fill(-Infinity);
    for (let arc = 0; arc < arcs.length; arc++) {
      const sum = earned[tails[arc]] + pays[arc];
      if (sum > next[heads[arc]]) next[heads[arc]] = sum;
    }
    [earned, next] = [next, earned];
    length++;
  }
  return length;
}
