/** The built-in faults of single cells and of the lines that they share. */
import { type Behaviour, type CellTable, CHOSEN, entryOf, type Level } from "../engine/behaviour.ts";
import { MASKED, ONE, X, ZERO } from "../test/patterns.ts";
import { type Axis, type Design, EACH, type FaultType, type SiteFamily, WHOLE } from "./model.ts";

export const LEVELS: Level[] = [0, 1];
export const STORED_DIGITS = [ZERO, ONE, X];
export const WITH_NEXT: Axis = { kind: "window", offsets: [0, 1] };

export function opposite(level: Level): Level {
  return level === 0 ? 1 : 0;
}

export function siteType(
  name: string,
  words: Axis,
  columns: Axis,
  behaviour: SiteFamily["behaviour"],
): FaultType {
  return { name, families: [{ words, columns, behaviour }] };
}

export function cellType(name: string, table: CellTable): FaultType {
  return siteType(name, EACH, EACH, ([word], [column]) => ({ rules: [{ word, column, table }] }));
}

export function entries(rows: [stored: number, digit: number, outcome: number][]): (number | undefined)[] {
  const table: (number | undefined)[] = [];
  for (const [stored, digit, outcome] of rows) table[entryOf(stored, digit)] = outcome;
  return table;
}

const KEY_DIGITS = [ZERO, ONE, MASKED];

/** For stored 0, 1 and x: the answers to key 0, key 1 and a masked column. */
function answers(groups: string): CellTable {
  const rows = groups
    .split(" ")
    .flatMap((group, stored) =>
      KEY_DIGITS.map((key, place): [number, number, number] => [stored, key, Number(group[place] === "M")]),
    );
  return { compare: entries(rows) };
}

/** A cell that stores this gives one answer to every key. */
function alwaysAnswering(stored: number, matches: Level): CellTable {
  return { compare: entries(KEY_DIGITS.map((key) => [stored, key, matches])) };
}

function comparisonTypes(tables: Record<string, string>): FaultType[] {
  return Object.entries(tables).map(([name, groups]) => cellType(name, answers(groups)));
}

export function binaryComparisonFaults(): FaultType[] {
  return comparisonTypes({
    SMF: "MMM MMM",
    SMMF: "--M --M",
    CM1F: "-MM -MM",
    CM0F: "M-M M-M",
    PM1F: "--M MMM",
    PM0F: "MMM --M",
    EMM1F: "M-M --M",
    EMM0F: "--M -MM",
    IM1F: "M-M MMM",
    IM0F: "MMM -MM",
  });
}

export function ternaryComparisonFaults(): FaultType[] {
  return comparisonTypes({
    TSMF: "MMM MMM MMM",
    TSMMF: "--- --- ---",
    PMC1F: "-M- -M- -M-",
    PMC0F: "M-- M-- M--",
    CMM1F: "M-M M-- MMM",
    CMM0F: "-M- -MM MMM",
    CSM1F: "M-M MMM MMM",
    CSM0F: "MMM -MM MMM",
    CSMM1F: "M-M --- MMM",
    CSMM0F: "--- -MM MMM",
    SC1SMMF: "M-M --M M-M",
    SC0SMMF: "--M -MM -MM",
    SDCMMF: "--M --M MMM",
    D1UMF: "M-M -M- MMM",
    D0UMF: "M-- -MM MMM",
  });
}

/** `pulled` is the data that pulls this bit line low: 0 for b, and 1 for bn. */
function bitLineTable(pulled: Level, level: Level): CellTable {
  if (level === 1) {
    const read: CellTable["read"] = [];
    read[pulled] = [pulled, CHOSEN];
    return { write: entries(STORED_DIGITS.map((stored) => [stored, pulled, stored])), read };
  }
  return {
    write: entries(
      STORED_DIGITS.flatMap((stored): [number, number, number][] => [
        [stored, opposite(pulled), CHOSEN],
        [stored, MASKED, pulled],
      ]),
    ),
    read: STORED_DIGITS.map(() => [pulled, pulled]),
  };
}

/** Each with the key bit that raises it. */
const KEY_LINES: [name: string, bit: Level][] = [
  ["c", 1],
  ["cn", 0],
];

function stuckKeyLine(name: string, bit: Level, level: Level): FaultType {
  const table = alwaysAnswering(opposite(bit), opposite(level));
  return siteType(name, WHOLE, EACH, (_, [column]) => ({
    rules: [{ column, table }],
    keyLine: { column, bit, level },
  }));
}

function rowType(name: string, line: NonNullable<Behaviour["row"]>["line"], level: Level): FaultType {
  return siteType(name, EACH, WHOLE, ([word]) => ({ row: { word, line, level } }));
}

export function inputFaults(): FaultType[] {
  const bitLines = LEVELS.flatMap((pulled) =>
    LEVELS.map((level) => {
      const table = bitLineTable(pulled, level);
      return siteType(`${["b", "bn"][pulled]}-sa${level}`, WHOLE, EACH, (_, [column]) => ({
        rules: [{ column, table }],
      }));
    }),
  );
  return [
    ...bitLines,
    ...KEY_LINES.flatMap(([line, bit]) =>
      LEVELS.map((level) => stuckKeyLine(`${line}-sa${level}`, bit, level)),
    ),
    ...LEVELS.map((level) => rowType(`w-sa${level}`, "word", level)),
    ...LEVELS.map((level) => rowType(`m-sa${level}`, "match", level)),
  ];
}

export function crossFaults(): FaultType[] {
  return Object.entries({ XMF: answers("MMM MMM MMM"), XMMF: answers("--- --- ---") }).map(([name, table]) =>
    siteType(name, EACH, WITH_NEXT, ([word], [first, second]) => ({
      rules: [first, second].map((column) => ({
        word,
        column,
        table,
        key: { kind: "equal", columns: [first, second] },
      })),
    })),
  );
}

export function validBitFaults({ cam }: Design): FaultType[] {
  const types = [rowType("SVF", "valid", 1), rowType("SIVF", "valid", 0)];
  return cam.valid ? types : types.map(({ name }) => ({ name, families: [] }));
}

export function maskFaults(): FaultType[] {
  return LEVELS.map((level) =>
    siteType(`MSAF${level}`, WHOLE, EACH, (_, [column]) => ({ mask: { column, level } })),
  );
}

export function stuckCellFaults(): FaultType[] {
  return LEVELS.map((value) => {
    // With the coupling alone, a write would change the cell for a moment, which a second fault could notice.
    const table = { write: entries(STORED_DIGITS.map((digit) => [value, digit, value])) };
    return siteType(`SAF${value}`, EACH, EACH, ([word], [column]) => ({
      rules: [{ word, column, table }],
      couplings: [{ when: [], victims: [{ word, column }], value }],
    }));
  });
}

/** Each with the value that it starts from. */
export const TRANSITIONS: [name: string, from: Level][] = [
  ["up", 0],
  ["down", 1],
];

export function failingTransition(from: Level): CellTable {
  return { write: entries([[from, opposite(from), from]]) };
}

export function transitionFaults(): FaultType[] {
  return TRANSITIONS.map(([name, from]) => cellType(`TF${name}`, failingTransition(from)));
}

export function delayFaults(): FaultType[] {
  const paths = LEVELS.map((stored) => {
    const table = alwaysAnswering(stored, 1);
    return siteType(`slow-path${stored}`, EACH, EACH, ([word], [column]) => ({
      rules: [{ word, column, table, key: { kind: "alone", column } }],
    }));
  });
  const lines = KEY_LINES.flatMap(([line, bit]): FaultType[] => {
    const table = alwaysAnswering(opposite(bit), 0);
    const behaviour: SiteFamily["behaviour"] = (_, [column]) => ({
      rules: [{ column, table, key: { kind: "before", column, bit } }],
    });
    return [
      stuckKeyLine(`${line}-slow-rise`, bit, 0),
      {
        name: `${line}-slow-fall`,
        families: [{ words: WHOLE, columns: EACH, remembersKeys: true, behaviour }],
      },
    ];
  });
  return [...paths, ...lines];
}
