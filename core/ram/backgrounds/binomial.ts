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
