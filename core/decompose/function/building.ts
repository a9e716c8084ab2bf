/** Makes the diagrams of a function from its rows, or from a table of entries. */
import { limitError } from "../../analysis/errors.ts";
import { listSome } from "../../analysis/format.ts";
import { nodesOf } from "../../engines/bdd/copying.ts";
import { type Bdd, FALSE, TRUE } from "../../engines/bdd/manager.ts";
import { orderByEvents } from "../../engines/bdd/ordering.ts";
import { type Budget, ifItFits } from "../../engines/budget.ts";
import { range } from "../../engines/combinatorics.ts";
import { errorAt, locate, type Span } from "../../text/scanner.ts";
import { type Ports, type Row, type SetFunction, spellAssignment, wholeSet } from "./model.ts";
import { Relation } from "./relation.ts";

/** Up to so many inputs, any order of them will do. */
const FEW_INPUTS = 16;
const TRIAL_STEPS = [2 ** 19, 2 ** 22];
/** The last trial's steps follow the memory, since diagrams that explode would take minutes to fill it. */
const BYTES_FOR_A_STEP = 32;
const ROWS_LISTED = 8;

/** In pairs, since rows that stand together tend to be alike. */
function unionOf(bdd: Bdd, sets: number[]): number {
  const middle = sets.length >> 1;
  return middle === 0
    ? (sets.at(0) ?? FALSE)
    : bdd.or(unionOf(bdd, sets.slice(0, middle)), unionOf(bdd, sets.slice(middle)));
}

/** It does not check that the rows agree. */
export function inOrder(read: SetFunction, budget: Budget, order?: number[]): Relation {
  const relation = new Relation(read, budget, order);
  const { bdd, planes } = relation;
  const cubes = read.rows.map(({ inputs }) => relation.cube(inputs));
  const where = (isMeant: (row: Row) => unknown): number =>
    unionOf(
      bdd,
      cubes.filter((_, row) => isMeant(read.rows[row])),
    );
  relation.planesOf.forEach((own, output) => {
    own.forEach(
      (plane, value) => (planes[plane] = where(({ outputs }) => ((outputs[output] >> value) & 1) === 0)),
    );
    if (!read.type.includes("r")) planes[own[1]] = bdd.without(relation.universe(), planes[own[0]]);
    const free = where(({ frees }) => frees?.includes(output));
    for (const plane of own) planes[plane] = bdd.without(planes[plane], free);
  });
  return relation;
}

/** For each output, the minterms at which it has no value left. */
export function impossibleSets({ bdd, planes, planesOf }: Relation): number[] {
  return planesOf.map((own) => bdd.all(own.map((plane) => planes[plane])));
}

function checkConsistency({ rows, inputs, outputs }: SetFunction, relation: Relation): void {
  impossibleSets(relation).forEach((impossible, output) => {
    if (impossible === FALSE) return;
    const minterm = relation.firstOf(impossible);
    const allows = (among: Row[]): boolean => among.reduce((set, row) => set & row.outputs[output], -1) !== 0;
    const covering = rows.filter((row) => minterm.every((value, input) => (row.inputs[input] >> value) & 1));
    const distinct = covering.filter(
      (row, index) => covering.findIndex((other) => other.outputs[output] === row.outputs[output]) === index,
    );
    const culprits = distinct.reduceRight(
      (kept, row) =>
        allows(kept.filter((other) => other !== row)) ? kept : kept.filter((other) => other !== row),
      distinct,
    );
    const spans = culprits.map(({ cells }) => cells?.[inputs.length + output] as Span);
    const [numbers, lines] = [
      culprits.map(({ number }) => number),
      spans.map((span) => locate(span).line),
    ].map((list) => listSome(list.map(String), ROWS_LISTED).replace(/, (\d+)$/, " and $1"));
    throw errorAt(
      spans[spans.length - 1],
      `the function is inconsistent: rows ${numbers}, on lines ${lines}, leave ${outputs[output].name} no value at ${spellAssignment(minterm, inputs)}`,
    );
  });
}

/** For a wide function it tries the order of the file, and one that keeps the inputs of each row together. */
function inGoodOrder(read: SetFunction, budget: Budget): Relation {
  if (read.inputs.length <= FEW_INPUTS) return inOrder(read, budget);
  const supports = read.rows.map(({ inputs }) =>
    range(inputs.length).filter((input) => inputs[input] !== wholeSet(read.inputs[input])),
  );
  const distinct = [...new Map(supports.map((support) => [support.join(), support])).values()];
  const orders = [undefined, orderByEvents(read.inputs.length, distinct.slice(0, 2000))];
  const within = (steps: number, order?: number[]): Relation | undefined => {
    const trial = { ...budget, steps };
    const relation = ifItFits(() => inOrder(read, trial, order));
    trial.steps = budget.steps;
    return relation;
  };
  const sizeOf = ({ bdd, planes }: Relation): number => nodesOf(bdd, planes).size;
  for (const steps of TRIAL_STEPS) {
    const made = orders.flatMap((order) => within(steps, order) ?? []);
    if (made.length > 0) return made.sort((one, other) => sizeOf(one) - sizeOf(other))[0];
  }
  const relation = within(budget.bytes / BYTES_FOR_A_STEP, orders[1]);
  if (relation) return relation;
  throw limitError(
    `The decision diagrams of ${read.name} are too large for the memory allowed.`,
    "Raise the limit with --max-memory. Many short cubes over many inputs make them so.",
  );
}

export function relationOf(read: SetFunction, budget: Budget): Relation {
  const relation = inGoodOrder(read, budget);
  checkConsistency(read, relation);
  return relation;
}

/** `setAt` is asked of each assignment of the inputs, by its number in counting order. */
export function relationOfTable(
  ports: Ports,
  setAt: (assignment: number, output: number) => number,
  budget: Budget,
): Relation {
  const relation = new Relation(ports, budget);
  relation.planesOf.forEach((own, output) =>
    own.forEach((plane, value) => {
      const from = (input: number, prefix: number): number => {
        if (input === ports.inputs.length) return (setAt(prefix, output) >> value) & 1 ? FALSE : TRUE;
        const { domain } = ports.inputs[input];
        return relation.select(
          input,
          range(domain).map((digit) => from(input + 1, prefix * domain + digit)),
        );
      };
      relation.planes[plane] = from(0, 0);
    }),
  );
  return relation;
}
