/** Per-fault outcomes: as an analysis lists them, and as the columns in which they cross threads and are stored. */

export interface OutcomeKind {
  /** A word or two to filter by, such as "detected". */
  status: string;
  detail: string;
  /** Whether this is a finding that someone should look at. */
  bad: boolean;
  /** Neither a finding nor a detection, as a fault that is proved untestable. */
  excused?: boolean;
}

/** Nouns in lower case, each with its plural. */
export interface OutcomeWording {
  item: [one: string, many: string];
  group: [one: string, many: string];
  type?: [one: string, many: string];
  subject?: [one: string, many: string];
  /** What the bad outcomes are called together: "Escapes". */
  findings: string;
  /** What stands after the cost of a subject: "n", " patterns". */
  costUnit?: string;
  /** Whether the detail of a finding says why it is one, so that it is always shown. */
  hasReasons?: boolean;
  /** What a click on a row does. */
  hint: string;
}

export interface OutcomeTable {
  items: string[];
  /** For each item, the other names by which a search finds it. */
  aliases?: string[][];
  /** The class of each item, or the path of its module from the name of the top: "cpu/alu". */
  groups: string[];
  /** Whether groups are paths, so that each includes those below it. */
  nested?: boolean;
  /** A second way to sort the items, such as the type of each one's cell. */
  types?: string[];
  /** What a share of these items rests on, in a few words. */
  basis?: string;
  kinds: OutcomeKind[];
  /** What the items were graded against, such as each test, with an index into `kinds` for each item. */
  subjects: { name: string; kinds: Int32Array; cost?: number }[];
}

/** A few names, and for each item the index of one. */
export interface Labels {
  names: string[];
  indices: Int32Array;
}

export interface PackedOutcomes extends Omit<OutcomeTable, "items" | "aliases" | "groups" | "types"> {
  /** A line for each: its name, and each alias after a tab. */
  items: string;
  groups: Labels;
  types: Labels;
}

export function isDetection({ bad, excused }: OutcomeKind): boolean {
  return !bad && !excused;
}

function labelled(values: string[], count: number): Labels {
  const known = new Map<string, number>();
  const indices = new Int32Array(count);
  values.forEach((value, item) => {
    if (!known.has(value)) known.set(value, known.size);
    indices[item] = known.get(value) as number;
  });
  return { names: [...known.keys()], indices };
}

export function packOutcomes({ items, aliases, groups, types = [], ...rest }: OutcomeTable): PackedOutcomes {
  const lines = items.map((item, index) =>
    [item.replace(/[\t\n]/g, " "), ...(aliases?.[index] ?? [])].join("\t"),
  );
  return {
    ...rest,
    items: [...lines, ""].join("\n"),
    groups: labelled(groups, items.length),
    types: labelled(types, items.length),
  };
}

export const NO_OUTCOMES = packOutcomes({ items: [], groups: [], kinds: [], subjects: [] });
