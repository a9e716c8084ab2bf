/** The built-in faults between cells: couplings, bridges and pattern-sensitive faults. */
import { product, range } from "../../engines/combinatorics.ts";
import type { CellAt, Condition, Coupling, Level } from "../engine/behaviour.ts";
import { failingTransition, LEVELS, opposite, siteType, TRANSITIONS, WITH_NEXT } from "./cell-faults.ts";
import { type Axis, type Design, EACH, type FaultType, OUTSIDE, type SiteFamily } from "./model.ts";

const TWO_DIFFERENT: Axis = { kind: "pair", mayCoincide: false };
const ANY_TWO: Axis = { kind: "pair", mayCoincide: true };
const WITH_NEIGHBOURS: Axis = { kind: "window", offsets: [0, -1, 1], isClipped: true };

function pairType(
  name: string,
  axes: [words: Axis, columns: Axis][],
  couple: (first: CellAt, second: CellAt) => Coupling[],
): FaultType {
  const behaviour: SiteFamily["behaviour"] = (words, columns) => ({
    couplings: couple(
      { word: words[0], column: columns[0] },
      { word: words[words.length - 1], column: columns[columns.length - 1] },
    ),
  });
  return {
    name,
    families: axes.map(([words, columns]) => ({ words, columns, isOfTwoCells: true, behaviour })),
  };
}

const ANY_TWO_CELLS: [Axis, Axis][] = [
  [EACH, TWO_DIFFERENT],
  [TWO_DIFFERENT, ANY_TWO],
];

export function stateCouplingFaults(): FaultType[] {
  return [...product([LEVELS, LEVELS])].map(([held, value]) =>
    pairType(`CFst-${held}-${value}`, ANY_TWO_CELLS, (aggressor, victim) => [
      { when: [{ ...aggressor, value: held }], victims: [victim], value },
    ]),
  );
}

export function idempotentCouplingFaults(): FaultType[] {
  return TRANSITIONS.flatMap(([direction, from]) =>
    LEVELS.map((value) =>
      pairType(`CFid-${direction}-${value}`, ANY_TWO_CELLS, (aggressor, victim) => [
        {
          change: { all: [], some: [{ ...aggressor, value: from }] },
          when: [{ ...aggressor, value: opposite(from) }],
          victims: [victim],
          value,
        },
      ]),
    ),
  );
}

export function bridgeFaults(): FaultType[] {
  const adjacent: [Axis, Axis][] = [
    [EACH, WITH_NEXT],
    [WITH_NEXT, EACH],
  ];
  return LEVELS.map((value) =>
    pairType(["BRand", "BRor"][value], adjacent, (first, second) =>
      LEVELS.map((held) => ({
        when: [
          { ...first, value: held },
          { ...second, value: opposite(held) },
        ],
        victims: [first, second],
        value,
      })),
    ),
  );
}

/** The neighbours on the bit line, on the word line and on the diagonals, holding these values. */
function groupsHolding(
  [word, ...otherWords]: number[],
  [column, ...otherColumns]: number[],
  values: Level[],
): Condition[][] {
  const [beside, across] = [otherWords, otherColumns].map((lines) =>
    lines.filter((line) => line !== OUTSIDE),
  );
  const groups = [
    [beside, [column]],
    [[word], across],
    [beside, across],
  ];
  return groups.map(([words, columns], group) =>
    words.flatMap((own) => columns.map((place) => ({ word: own, column: place, value: values[group] }))),
  );
}

function neighbourhoodType({ cam }: Design, name: string, behaviour: SiteFamily["behaviour"]): FaultType {
  return cam.words < 2 || cam.bits < 2
    ? { name, families: [] }
    : siteType(name, WITH_NEIGHBOURS, WITH_NEIGHBOURS, behaviour);
}

const BACKGROUNDS = [...product([LEVELS, LEVELS, LEVELS])];

export function staticPatternFaults(design: Design): FaultType[] {
  return TRANSITIONS.flatMap(([direction, from]) => {
    const table = failingTransition(from);
    return BACKGROUNDS.map((values) =>
      neighbourhoodType(design, `SPSF-${direction}-${values.join("")}`, (words, columns) => ({
        rules: [
          { word: words[0], column: columns[0], table, when: groupsHolding(words, columns, values).flat() },
        ],
      })),
    );
  });
}

/** `values` are those after the write, in which group `changing` made its transition. */
function dynamicPatternType(design: Design, held: Level, changing: number, values: Level[]): FaultType {
  const digits = values.map((value, group) => (group === changing ? "du"[value] : value)).join("");
  return neighbourhoodType(design, `DPSF-${held}-${digits}`, (words, columns) => {
    const base = { word: words[0], column: columns[0], value: held };
    const groups = groupsHolding(words, columns, values);
    const all = [base, ...groups.toSpliced(changing, 1).flat()];
    const some = groups[changing].map((cell) => ({ ...cell, value: opposite(values[changing]) }));
    return {
      couplings: [
        {
          change: { all, some },
          when: [...all, ...groups[changing]],
          victims: [base],
          value: opposite(held),
        },
      ],
    };
  });
}

export function dynamicPatternFaults(design: Design): FaultType[] {
  return LEVELS.flatMap((held) =>
    range(3).flatMap((changing) =>
      BACKGROUNDS.map((values) => dynamicPatternType(design, held, changing, values)),
    ),
  );
}
