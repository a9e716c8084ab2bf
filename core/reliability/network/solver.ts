/** The reliability of a graph: reductions, and then a sweep of each piece that is left. */
import type { Budget } from "../../engines/budget.ts";
import { CERTAIN, type Chance, inSeries } from "../chance.ts";
import type { Graph } from "./graph.ts";
import { type Group, passDown, type Piece, reduced } from "./reductions.ts";
import { roomFor } from "./sweep/levels.ts";
import { connectionMachine } from "./sweep/machines.ts";
import { type Bracket, importancePass, probabilityPass } from "./sweep/passes.ts";
import { type Plan, planOf } from "./sweep/plan.ts";

export const UNKNOWN: Bracket = { up: 0, down: 0, unknown: 1 };

function bracketsInSeries(one: Bracket, other: Bracket): Bracket {
  return {
    up: one.up * other.up,
    down: one.down + (one.up + one.unknown) * other.down,
    unknown: one.unknown * (other.up + other.unknown) + one.up * other.unknown,
  };
}

export class Solver {
  /** The most states of a level that fit. */
  readonly room: number;
  readonly #partCount: number;
  readonly #budget: Budget;
  /** None if the terminals are not connected. */
  readonly #required: Group[] | undefined;
  readonly #pieces: { piece: Piece; plan: Plan; bracket: Bracket }[];

  constructor(graph: Graph, chances: Chance[], budget: Budget) {
    const { required, pieces = [] } = reduced(graph, chances) ?? {};
    [this.#required, this.#partCount, this.#budget] = [required, chances.length, budget];
    this.#pieces = pieces.map((piece) => ({
      piece,
      plan: planOf(
        piece,
        (node) => piece.groups[piece.links.length + node].down > 0,
        () => budget.tick(0, 0),
      ),
      bracket: UNKNOWN,
    }));
    this.room = this.#pieces.reduce(
      (room, { plan }) => Math.min(room, roomFor(connectionMachine(plan), budget)),
      Infinity,
    );
  }

  get bracket(): Bracket {
    if (!this.#required) return { up: 0, down: 1, unknown: 0 };
    const nodes = { ...this.#required.reduce(inSeries, CERTAIN), unknown: 0 };
    return this.#pieces.map(({ bracket }) => bracket).reduce(bracketsInSeries, nodes);
  }

  /** Sweeps the pieces that are not exact yet, with up to so many states on a level. */
  sweep(most: number): void {
    for (const own of this.#pieces) {
      if (own.bracket.unknown === 0) continue;
      const found = probabilityPass(own.plan, own.piece.groups, this.#budget, Math.min(most, this.room));
      if (found.unknown <= own.bracket.unknown) own.bracket = found;
    }
  }

  /** Birnbaum's measure for each part, once every piece is exact. It is 0 for a perfect node within a piece. */
  importance(): Float64Array {
    const [into, required] = [new Float64Array(this.#partCount), this.#required ?? []];
    const factors = [...required, ...this.#pieces.map(({ bracket }) => bracket)].map(({ up }) => up);
    // The product of all the others, with no division by what may be 0.
    const others = factors.map(() => 1);
    for (const order of [[...factors.keys()], [...factors.keys()].reverse()])
      order.reduce((product, index) => {
        others[index] *= product;
        return product * factors[index];
      }, 1);
    required.forEach((group, index) => passDown(group, others[index], into));
    this.#pieces.forEach(({ piece: { groups }, plan }, index) =>
      importancePass(plan, groups, this.#budget).forEach((own, step) =>
        passDown(groups[plan.steps[step].part], own * others[required.length + index], into),
      ),
    );
    return into;
  }
}
