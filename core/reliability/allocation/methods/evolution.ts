/** The standard evolutionary algorithm, and RELIVE, whose individuals live for some generations and climb in each. */
import { Breeder, type Individual } from "./breeding.ts";
import type { Search, Workings } from "./ladders.ts";

export const GENERATIONS = { sea: 1000, relive: 100 };
const LIFE_OF_THE_BEST = 4;

export function sea(search: Search): Workings {
  const breeder = new Breeder(search);
  let population = breeder.firstGeneration();
  for (let generation = 0; generation < (search.tuning.generations ?? GENERATIONS.sea); generation++) {
    const parents = population;
    population = parents.map((_, index) =>
      index === 0 ? breeder.fittestOf(parents) : breeder.childOf(parents),
    );
    search.report(breeder.fittestOf(population).steps);
  }
  return {};
}

export function relive(search: Search): Workings {
  const { random, tuning, report } = search;
  const breeder = new Breeder(search);
  const asChild = (individual: Individual): Individual =>
    Object.assign(individual, { life: 4 + random.below(4) });
  const newcomer = (): Individual => Object.assign(breeder.newcomer(), { life: 3 + random.below(3) });
  let population = breeder.firstGeneration().map(asChild);
  for (let generation = 0; generation < (tuning.generations ?? GENERATIONS.relive); generation++) {
    const children = Array.from({ length: tuning.population }, () => asChild(breeder.childOf(population)));
    population = [...population, ...children, ...Array.from({ length: tuning.population >> 2 }, newcomer)];
    for (const individual of population) breeder.climb(individual);
    const best = breeder.fittestOf(population);
    best.life = Math.max(best.life, LIFE_OF_THE_BEST);
    population = population.filter((individual) => --individual.life > 0);
    report(best.steps);
  }
  return {};
}
