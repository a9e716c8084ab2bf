/**
 * Dynamic programming over the non-dominated pairs of cost and loss, for a series system with one resource. With
 * whole costs a list is never longer than a table by cost, and the relaxation's bound keeps it far shorter.
 */
import { type Budget, tooManyStates } from "../../../engines/budget.ts";
import {
  type Design,
  isFeasible,
  type Option,
  type Problem,
  ROUNDING,
  scoreOf,
  TIE,
  undominated,
} from "../problem.ts";
import { relaxed } from "./relaxation.ts";

export interface Front {
  /** By rising cost and falling loss. */
  size: number;
  designAt(point: number): Design;
}

const BYTES_OF_A_STATE = 8;
/** Three lists, each with room to grow. */
const BYTES_OF_A_LIVE_STATE = 3 * 2 * 24;

class States {
  size = 0;
  costs = new Float64Array(1);
  losses = new Float64Array(1);
  parents = new Int32Array(1);
  choices = new Int32Array(1);

  /** Empties it. */
  reserve(room: number): void {
    this.size = 0;
    if (room <= this.costs.length) return;
    [this.costs, this.losses] = [new Float64Array(2 * room), new Float64Array(2 * room)];
    [this.parents, this.choices] = [new Int32Array(2 * room), new Int32Array(2 * room)];
  }
}

/** What a partial design may have at most: its cost, and its loss plus its priced cost. */
interface Room {
  cost: number;
  priced: number;
  price: number;
}

/** Merges `kept` with the states of `before`, each extended by one option. */
function merge(into: States, kept: States, before: States, option: Option, choice: number, room: Room): void {
  into.reserve(kept.size + before.size);
  const { costs, losses, parents, choices } = into;
  const [addedCost, addedLoss] = [option.uses[0], option.loss];
  let size = 0;
  let least = Infinity;
  for (let old = 0, next = 0; old < kept.size || next < before.size;) {
    let cost = next < before.size ? before.costs[next] + addedCost : Infinity;
    let loss = next < before.size ? before.losses[next] + addedLoss : Infinity;
    if (
      old < kept.size &&
      (kept.costs[old] < cost || (kept.costs[old] === cost && kept.losses[old] <= loss))
    ) {
      cost = kept.costs[old];
      loss = kept.losses[old];
      parents[size] = kept.parents[old];
      choices[size] = kept.choices[old++];
    } else {
      if (cost > room.cost) break;
      parents[size] = next++;
      choices[size] = choice;
    }
    if (loss >= least || loss + room.price * cost > room.priced || (size > 0 && costs[size - 1] === cost))
      continue;
    least = loss * (1 - TIE);
    costs[size] = cost;
    losses[size++] = loss;
  }
  into.size = size;
}

/** The non-dominated designs within `costCap`. Those above `lossCap` may be left out, and `price` helps to see that early. */
export function frontOf(
  all: Option[][],
  costCap: number,
  budget: Budget,
  lossCap = Infinity,
  price = 0,
): Front {
  const pricedOf = ({ loss, uses }: Option): number => loss + price * uses[0];
  const floors = all.map((own) => own.reduce((least, option) => Math.min(least, pricedOf(option)), Infinity));
  const ceiling = (lossCap + (price && price * costCap)) * (1 + ROUNDING);
  const gap = ceiling - floors.reduce((sum, floor) => sum + floor, 0);
  if (gap < 0) return { size: 0, designAt: () => [] };
  const options = all.map((own, index) =>
    undominated(own)
      .filter((option) => pricedOf(option) - floors[index] <= gap)
      .reverse(),
  );
  const room = { cost: options.reduce((left, [{ uses }]) => left - uses[0], costCap), priced: gap, price };
  let [before, kept, spare] = [new States(), new States(), new States()];
  before.size = 1;
  let stored = 0;
  const layers = options.map((own, subsystem) => {
    room.cost += own[0].uses[0];
    room.priced += floors[subsystem];
    kept.size = 0;
    own.forEach((option, choice) => {
      merge(spare, kept, before, option, choice, room);
      [kept, spare] = [spare, kept];
      const states = stored + kept.size;
      if (
        states > budget.states ||
        states * BYTES_OF_A_STATE + kept.size * BYTES_OF_A_LIVE_STATE > budget.bytes
      )
        throw tooManyStates(budget, states);
    });
    [before, kept] = [kept, before];
    stored += before.size;
    budget.tick(subsystem, 0);
    return { parents: before.parents.slice(0, before.size), choices: before.choices.slice(0, before.size) };
  });
  return {
    size: before.size,
    designAt(point) {
      const design: Design = Array<Option>(layers.length);
      for (let [subsystem, state] = [layers.length - 1, point]; subsystem >= 0; subsystem--) {
        design[subsystem] = options[subsystem][layers[subsystem].choices[state]];
        state = layers[subsystem].parents[state];
      }
      return design;
    },
  };
}

/** Offers the relaxation's design, and then the best. */
export function searchFront(problem: Problem, budget: Budget, offer: (design: Design) => void): void {
  const { options, caps, lossCap } = problem;
  const { design, price } = relaxed(problem);
  const { cost, loss } = scoreOf(problem, design);
  if (lossCap === undefined ? cost > caps[0] : loss > lossCap) return;
  offer(design);
  const front = frontOf(
    options,
    lossCap === undefined ? caps[0] : Math.min(cost, caps[0]),
    budget,
    lossCap ?? loss,
    price,
  );
  for (let point = lossCap === undefined ? Math.max(0, front.size - 1) : 0; point < front.size; point++)
    if (isFeasible(problem, front.designAt(point))) return offer(front.designAt(point));
}
