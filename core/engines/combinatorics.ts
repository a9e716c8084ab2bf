/** Small enumerations, each in lexicographic order. */

export function range(count: number): number[] {
  // Several times as fast as Array.from with a function.
  const all: number[] = [];
  for (let index = 0; index + 1 <= count; index++) all.push(index);
  return all;
}

export function* permutations<Item>(items: readonly Item[]): Generator<Item[]> {
  if (items.length <= 1) {
    yield [...items];
    return;
  }
  for (const [index, first] of items.entries()) {
    for (const rest of permutations(items.toSpliced(index, 1))) yield [first, ...rest];
  }
}

/** Every way to take one item from each list. */
export function* product<Item>(lists: readonly (readonly Item[])[]): Generator<Item[]> {
  if (lists.length === 0) {
    yield [];
    return;
  }
  for (const first of lists[0]) {
    for (const rest of product(lists.slice(1))) yield [first, ...rest];
  }
}

/** Every choice of `count` items, which keep their order. */
export function* combinations<Item>(items: readonly Item[], count: number): Generator<Item[]> {
  if (count === 0) {
    yield [];
    return;
  }
  for (let index = 0; index + count <= items.length; index++) {
    for (const rest of combinations(items.slice(index + 1), count - 1)) yield [items[index], ...rest];
  }
}

/** Splits items by key. Groups, and the items in each, keep the order of first appearance. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function greatestCommonDivisor(first: number, second: number): number {
  let [divisor, remainder] = [first, second];
  while (remainder !== 0) [divisor, remainder] = [remainder, divisor % remainder];
  return divisor;
}

export function leastCommonMultiple(first: number, second: number): number {
  return (first / greatestCommonDivisor(first, second)) * second;
}

/**
 * Visits every way for some positions, at least one, to take one of their `counts` alternatives. `choose` hears of each
 * change, with -1 for a position that goes back to taking none, as all have done by the end.
 */
export function forEachSelection(
  counts: number[],
  choose: (position: number, alternative: number) => void,
  visit: () => void,
): void {
  const chosen = counts.map(() => -1);
  for (let position = 0; position < counts.length;) {
    const hasMore = chosen[position] + 1 < counts[position];
    chosen[position] = hasMore ? chosen[position] + 1 : -1;
    choose(position, chosen[position]);
    if (hasMore) visit();
    position = hasMore ? 0 : position + 1;
  }
}

/** Exact while the result is below 2^53, and Infinity once it is past the range of a number. */
export function binomial(items: number, chosen: number): number {
  if (chosen < 0 || chosen > items) return 0;
  let ways = 1n;
  for (let step = 0; step < Math.min(chosen, items - chosen) && Number(ways) < Infinity; step++) {
    ways = (ways * BigInt(items - step)) / BigInt(step + 1);
  }
  return Number(ways);
}

/** `table[chosen][items]`, for inner loops. */
export function binomialTable(mostItems: number, mostChosen: number): Float64Array[] {
  const table = [new Float64Array(mostItems + 1).fill(1)];
  for (let chosen = 1; chosen <= mostChosen; chosen++) {
    const line = new Float64Array(mostItems + 1);
    for (let items = 1; items <= mostItems; items++)
      line[items] = line[items - 1] + table[chosen - 1][items - 1];
    table.push(line);
  }
  return table;
}
