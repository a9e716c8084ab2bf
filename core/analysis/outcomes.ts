/** Per-fault outcomes: compact columns while a job runs, rows in the store, the window and reports. */

export interface OutcomeKind {
  /** One word to filter by, such as "detected". */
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
  /** The heading over the bad outcomes: "Escapes". */
  findings: string;
  /** What a click on a row does. */
  hint: string;
}

export interface OutcomeTable {
  /** No name has a line break. */
  items: string[];
  /** The class of each item, or the path of its module from the name of the top: "cpu/alu". */
  groups: string[];
  /** Whether groups are paths, so that each includes those below it. */
  nested?: boolean;
  /** A second way to sort the items, such as the type of each one's cell. */
  types?: string[];
  kinds: OutcomeKind[];
  /** What the items were graded against, such as each test, with an index into `kinds` for each item. */
  subjects: { name: string; kinds: Int32Array }[];
}

export interface Outcome extends OutcomeKind {
  subject: string;
  item: string;
  group: string;
}

export interface OutcomeFilter {
  subject?: string;
  group?: string;
  bad?: boolean;
  /** Part of the item's name, in any letter case. */
  search?: string;
}

export interface OutcomePage {
  /** How many outcomes pass the filter. */
  matching: number;
  rows: Outcome[];
}

function* outcomeRows(table: OutcomeTable): Generator<Outcome> {
  for (const subject of table.subjects) {
    for (let index = 0; index < subject.kinds.length; index++) {
      const { status, detail, bad } = table.kinds[subject.kinds[index]];
      yield {
        subject: subject.name,
        item: table.items[index],
        group: table.groups[index],
        status,
        detail,
        bad,
      };
    }
  }
}

function pageOutcomes(
  table: OutcomeTable,
  filter: OutcomeFilter,
  offset: number,
  limit: number,
): OutcomePage {
  const search = filter.search?.toLowerCase();
  const subjects = table.subjects.filter(({ name }) => (filter.subject ?? name) === name);
  const page: OutcomePage = { matching: 0, rows: [] };
  for (const row of outcomeRows({ ...table, subjects })) {
    if ((filter.group ?? row.group) !== row.group || (filter.bad ?? row.bad) !== row.bad) continue;
    if (search && !row.item.toLowerCase().includes(search)) continue;
    if (page.matching >= offset && page.rows.length < limit) page.rows.push(row);
    page.matching++;
  }
  return page;
}

/** The outcomes of one class against one subject. */
export interface OutcomeCount {
  subject: string;
  group: string;
  total: number;
  bad: number;
}

/** The outcomes of a run, whether it is in memory or in a project. */
export interface Outcomes {
  counts(): OutcomeCount[];
  page(filter: OutcomeFilter, offset: number, limit: number): OutcomePage;
  rows(): Iterable<Outcome>;
}

function countOutcomes({ subjects, groups, kinds }: OutcomeTable): OutcomeCount[] {
  return subjects.flatMap((subject) => {
    const counts = new Map<string, OutcomeCount>();
    subject.kinds.forEach((kind, index) => {
      const count = counts.get(groups[index]) ?? {
        subject: subject.name,
        group: groups[index],
        total: 0,
        bad: 0,
      };
      if (count.total++ === 0) counts.set(count.group, count);
      if (kinds[kind].bad) count.bad++;
    });
    return [...counts.values()];
  });
}

export function outcomesOf(
  table: OutcomeTable = { items: [], groups: [], kinds: [], subjects: [] },
): Outcomes {
  return {
    counts: () => countOutcomes(table),
    page: (filter, offset, limit) => pageOutcomes(table, filter, offset, limit),
    rows: () => outcomeRows(table),
  };
}
