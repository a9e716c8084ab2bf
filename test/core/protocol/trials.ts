/** Seeded trials that count what kinds of case they have met. */
import { expect } from "vitest";
import { pick, trials } from "../async/networks.ts";

export { pick };
export const chance = (random, percent) => random.below(100) < percent;
export const several = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const someOf = (random, items, percent = 50) => items.filter(() => chance(random, percent));
export const shuffled = (random, items) =>
  random.shuffle(items.map((_, index) => index)).map((index) => items[index]);
export const both = (...names) => names.flatMap((name) => [`${name} true`, `${name} false`]);

/** `check` gets a generator and a function that notes facts. Each of `wanted`, such as "csc false", must come up. */
export function covering(count, wanted, check) {
  const met = new Set();
  trials(count, (random) => {
    let shown = "";
    const note = (facts) => Object.entries(facts).forEach(([name, value]) => met.add(`${name} ${value}`));
    try {
      check(random, note, (...texts) => (shown = texts.join("\n")));
    } catch (error) {
      error.message += `\n${shown}`;
      throw error;
    }
  });
  expect(wanted.filter((fact) => !met.has(fact))).toEqual([]);
}

export const lengthsOf = (traces) =>
  Object.fromEntries(Object.entries(traces).map(([name, trace]) => [name, trace.length]));
