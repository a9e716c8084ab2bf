/** The genes, operators and repair of the two evolutionary methods. A real gene is read as the nearest valid count. */
import type { Random } from "../../../engines/random.ts";
import { type Search, type Steps, uniform } from "./ladders.ts";

export interface Individual {
  genes: Float64Array;
  steps: Steps;
  cost: number;
  loss: number;
  /** In generations. */
  life: number;
}

const [CROSSOVER, MUTATION] = [0.9, 0.2];
const MOST_STEPS_UP = 10;
const [CLIMBS, NEIGHBOURS, SIGMA] = [20, 20, 2];

export class Breeder {
  readonly #search: Search;
  readonly #random: Random;
  readonly #size: number;
  /** For each subsystem, the step of each whole gene. */
  readonly #stepOfGene: number[][];
  readonly #costs: Float64Array[];
  readonly #losses: Float64Array[];
  readonly #dearestFirst: number[];
  /** The genes that a neighbour has changed, and what they were. */
  readonly #changed: number[] = [];
  readonly #former: number[] = [];
  #changes = 0;

  constructor(search: Search) {
    const { options } = search.problem;
    this.#search = search;
    this.#random = search.random;
    this.#size = options.length;
    this.#stepOfGene = options.map((own) =>
      Array.from({ length: Math.max(search.tuning.maxCount, own[own.length - 1].count) + 1 }, (_, gene) =>
        own.reduce(
          (nearest, { count }, step) =>
            Math.abs(count - gene) <= Math.abs(own[nearest].count - gene) ? step : nearest,
          0,
        ),
      ),
    );
    this.#costs = options.map((own) => Float64Array.from(own, ({ uses }) => uses[0]));
    this.#losses = options.map((own) => Float64Array.from(own, ({ loss }) => loss));
    const unitCost = (subsystem: number): number =>
      options[subsystem][0].uses[0] / options[subsystem][0].count;
    this.#dearestFirst = [...options.keys()].sort((one, other) => unitCost(other) - unitCost(one));
  }

  /** The loss stands for the reliability, since it keeps its digits. What repair could not mend is the least fit. */
  fitnessOf({ cost, loss }: Individual): number {
    const { lossCap } = this.#search.problem;
    if (lossCap === undefined) return -loss;
    return loss <= lossCap ? -cost : -Infinity;
  }

  fittestOf(individuals: Individual[]): Individual {
    return individuals.reduce((best, other) => (this.fitnessOf(other) > this.fitnessOf(best) ? other : best));
  }

  firstGeneration(): Individual[] {
    const { start, problem, tuning } = this.#search;
    const population = Array.from({ length: tuning.population }, () => this.newcomer());
    if (start)
      population[0] = this.#born(
        Float64Array.from(start, (step, subsystem) => problem.options[subsystem][step].count),
      );
    return population;
  }

  newcomer(): Individual {
    return this.#born(new Float64Array(this.#size).map((_, subsystem) => this.#anyGene(subsystem)));
  }

  childOf(population: Individual[]): Individual {
    const random = this.#random;
    const tournament = (): Individual =>
      this.fittestOf([0, 1].map(() => population[random.below(population.length)]));
    const [one, other] = [tournament(), tournament()];
    const weight = uniform(random) < CROSSOVER ? uniform(random) : 1;
    const genes = one.genes.map((gene, subsystem) => weight * gene + (1 - weight) * other.genes[subsystem]);
    if (uniform(random) < MUTATION) {
      const subsystem = random.below(this.#size);
      genes[subsystem] = this.#anyGene(subsystem);
    }
    return this.#born(genes);
  }

  /** Moves it to the best of some neighbours, again and again. Each is scored by differences, and then undone. */
  climb(individual: Individual): void {
    for (let climb = 0; climb < CLIMBS; climb++) {
      const { cost, loss } = individual;
      let fittest = this.fitnessOf(individual);
      let move: number[][] | undefined;
      for (let neighbour = 0; neighbour < NEIGHBOURS; neighbour++) {
        this.#changes = 0;
        this.#vary(individual);
        this.#repair(individual);
        if (this.fitnessOf(individual) > fittest) {
          fittest = this.fitnessOf(individual);
          move = this.#changed
            .slice(0, this.#changes)
            .map((subsystem) => [subsystem, individual.genes[subsystem]]);
        }
        for (let change = this.#changes - 1; change >= 0; change--)
          this.#write(individual, this.#changed[change], this.#former[change]);
        individual.cost = cost;
        individual.loss = loss;
      }
      if (!move) continue;
      for (const [subsystem, gene] of move) this.#write(individual, subsystem, gene);
      this.#total(individual);
    }
  }

  #anyGene(subsystem: number): number {
    return 1 + uniform(this.#random) * (this.#stepOfGene[subsystem].length - 2);
  }

  #born(genes: Float64Array): Individual {
    const steps = this.#stepOfGene.map((own, subsystem) => own[Math.round(genes[subsystem])]);
    const individual = { genes, steps, cost: 0, loss: 0, life: 0 };
    this.#changes = 0;
    this.#total(individual);
    this.#repair(individual);
    this.#total(individual);
    return individual;
  }

  /** Differences would lose a tiny loss in the long run. */
  #total(individual: Individual): void {
    individual.cost = individual.loss = 0;
    for (let subsystem = 0; subsystem < this.#size; subsystem++) {
      individual.cost += this.#costs[subsystem][individual.steps[subsystem]];
      individual.loss += this.#losses[subsystem][individual.steps[subsystem]];
    }
  }

  #write({ genes, steps }: Individual, subsystem: number, gene: number): void {
    genes[subsystem] = gene;
    steps[subsystem] = this.#stepOfGene[subsystem][Math.floor(gene + 0.5)];
  }

  #change(individual: Individual, subsystem: number, gene: number): void {
    const before = individual.steps[subsystem];
    this.#changed[this.#changes] = subsystem;
    this.#former[this.#changes++] = individual.genes[subsystem];
    this.#write(individual, subsystem, Math.max(1, Math.min(gene, this.#stepOfGene[subsystem].length - 1)));
    const after = individual.steps[subsystem];
    individual.cost += this.#costs[subsystem][after] - this.#costs[subsystem][before];
    individual.loss += this.#losses[subsystem][after] - this.#losses[subsystem][before];
  }

  #vary(individual: Individual): void {
    const random = this.#random;
    const subsystem = random.below(this.#size);
    const way = random.below(4);
    if (way === 0) {
      const normal = Math.sqrt(-2 * Math.log(1 - uniform(random))) * Math.cos(2 * Math.PI * uniform(random));
      this.#change(individual, subsystem, individual.genes[subsystem] + SIGMA * normal);
    } else if (way === 1) this.#change(individual, subsystem, this.#anyGene(subsystem));
    else {
      const other = (subsystem + 1 + random.below(this.#size - 1)) % this.#size;
      this.#change(individual, subsystem, individual.genes[subsystem] - 1);
      this.#change(individual, other, individual.genes[other] + 1);
    }
  }

  /** False at the end of the ladder. */
  #step(individual: Individual, subsystem: number, change: number): boolean {
    const own = this.#search.problem.options[subsystem];
    const step = individual.steps[subsystem] + change;
    if (step < 0 || step >= own.length) return false;
    this.#change(individual, subsystem, own[step].count);
    return true;
  }

  /** The smallest design fits the budget, so stepping down ends. */
  #repair(individual: Individual): void {
    const { problem, tuning } = this.#search;
    if (problem.lossCap !== undefined) {
      for (let tries = 0; tries < MOST_STEPS_UP && individual.loss > problem.lossCap; tries++)
        this.#step(individual, this.#random.below(this.#size), 1);
      return;
    }
    for (let dearest = 0; individual.cost > problem.caps[0];) {
      if (tuning.repair === "random") this.#step(individual, this.#random.below(this.#size), -1);
      else if (!this.#step(individual, this.#dearestFirst[dearest], -1)) dearest++;
    }
  }
}
