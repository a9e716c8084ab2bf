/** Every bound set of one size. Sets that differ only in inputs in which the function is symmetric are solved once. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { binomial, combinations, product, range } from "../../engines/combinatorics.ts";
import { remembered } from "../../engines/memo.ts";
import type { Relation } from "../function/relation.ts";
import { type Split, splitAround } from "../function/split.ts";

const MOST_CANDIDATES = 5_000_000;

/** For each input, the first with which it can be exchanged. */
function symmetriesOf(relation: Relation): number[] {
  const { bdd, inputs, planes } = relation;
  // Inputs that can be exchanged split the minterms alike, which rules out most pairs of a wide function.
  const weights = inputs.map(({ domain }, input) =>
    range(domain)
      .flatMap((value) => planes.map((plane) => bdd.count(relation.fixed(plane, input, value))))
      .join(),
  );
  const areSymmetric = (one: number, other: number): boolean => {
    const values = range(inputs[one].domain);
    const at = (plane: number, first: number, second: number): number =>
      relation.fixed(relation.fixed(plane, one, first), other, second);
    return (
      weights[one] === weights[other] &&
      [...product([values, values])].every(
        ([first, second]) =>
          first >= second || planes.every((plane) => at(plane, first, second) === at(plane, second, first)),
      )
    );
  };
  const leaders: number[] = [];
  return inputs.map(
    (_, input) => leaders.find((leader) => areSymmetric(leader, input)) ?? leaders[leaders.push(input) - 1],
  );
}

export function countCandidates({ inputs }: Relation, size: number, shared: number): number {
  const count = binomial(inputs.length, size) * binomial(size, shared);
  if (count > MOST_CANDIDATES)
    throw limitError(
      `There are more than ${formatCount(MOST_CANDIDATES)} such bound sets.`,
      "Lower --size or --shared.",
    );
  return count;
}

export function* solvedSplits<Answer>(
  relation: Relation,
  size: number,
  sharing: number,
  solve: (split: Split) => Answer,
): Generator<[Split, Answer]> {
  const [leaders, known] = [
    size > 1 ? symmetriesOf(relation) : range(relation.inputs.length),
    new Map<string, Answer>(),
  ];
  const isSymmetric = leaders.some((leader, input) => leader !== input);
  const keyOf = (inputs: number[]): string =>
    Int32Array.from(inputs, (input) => leaders[input])
      .sort()
      .join();
  for (const v of combinations(range(relation.inputs.length), size)) {
    for (const shared of combinations(v, sharing)) {
      const split = splitAround(relation, v, shared);
      yield [
        split,
        isSymmetric ? remembered(known, `${keyOf(v)} ${keyOf(shared)}`, () => solve(split)) : solve(split),
      ];
    }
  }
}
