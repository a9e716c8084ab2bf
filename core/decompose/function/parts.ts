/** Parts of a binary function, each on diagrams of its own and with only the inputs that it needs. */
import { copying } from "../../engines/bdd/copying.ts";
import { FALSE } from "../../engines/bdd/manager.ts";
import { forgetting } from "../../engines/bdd/quantify.ts";
import type { Budget } from "../../engines/budget.ts";
import type { Signal } from "./model.ts";
import { type Planes, Relation } from "./relation.ts";

export function inputsOf({ bdd, order }: Relation, planes: Planes): number[] {
  const levels = new Set(planes.flatMap((plane) => bdd.support(plane)));
  return [...levels].map((level) => order[level]).sort((one, other) => one - other);
}

/** The on-set and the off-set of each output, grown over each input in turn that its don't cares make needless. */
export function withFewInputs(relation: Relation): Planes {
  const { bdd, planes, planesOf } = relation;
  return planesOf.flatMap((own) => {
    const sets = own.map((plane) => planes[plane]);
    if (bdd.not(sets[0]) === sets[1]) return sets;
    return inputsOf(relation, sets).reduce((kept, input) => {
      const grown = kept.map(forgetting(bdd, relation.levels[input]));
      return bdd.and(grown[0], grown[1]) === FALSE ? grown : kept;
    }, sets);
  });
}

export function partOf(relation: Relation, outputs: Signal[], planes: Planes, budget: Budget): Relation {
  const inputs = inputsOf(relation, planes);
  const order = relation.order
    .filter((input) => inputs.includes(input))
    .map((input) => inputs.indexOf(input));
  const part = new Relation(
    { name: relation.name, inputs: inputs.map((input) => relation.inputs[input]), outputs },
    budget,
    order,
  );
  part.planes = planes.map(
    copying(relation.bdd, part.bdd, (level) => part.levels[inputs.indexOf(relation.order[level])][0]),
  );
  return part;
}
