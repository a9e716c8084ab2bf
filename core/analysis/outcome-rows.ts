/** The outcomes of a run as rows to count, filter and page. There is one for each subject and item. */
import { type Labels, NO_OUTCOMES, isDetection, type OutcomeKind, type PackedOutcomes } from "./outcomes.ts";

export interface Outcome extends OutcomeKind {
  subject: string;
  item: string;
  group: string;
  type?: string;
  aliases: string[];
}

export interface OutcomeFilter {
  subject?: string;
  group?: string;
  /** Leaves out the groups below `group`. */
  isExact?: boolean;
  type?: string;
  status?: string;
  detail?: string;
  bad?: boolean;
  /** Part of the item's name or of an alias, in any letter case. */
  search?: string;
}

export interface OutcomePage {
  /** How many outcomes pass the filter. */
  matching: number;
  rows: Outcome[];
}

/** The outcomes of one group against one subject. */
export interface OutcomeCount {
  subject: string;
  group: string;
  total: number;
  detected: number;
  bad: number;
}

/** What there is to filter by. */
export interface OutcomeFacets {
  subjects: string[];
  groups: string[];
  nested: boolean;
  types: string[];
  statuses: { status: string; bad: boolean; count: number }[];
  /** The reasons for which outcomes are excused. */
  excuses: Pick<OutcomeKind, "status" | "detail">[];
}

/** Where each line starts, and then where the text ends. */
function lineStarts(text: string, count: number): Int32Array {
  const starts = new Int32Array(count + 1);
  for (let line = 0; line < count; line++) starts[line + 1] = text.indexOf("\n", starts[line]) + 1;
  return starts;
}

function flagsOf<Value>(values: Value[], passes: (value: Value) => boolean): Uint8Array {
  return Uint8Array.from(values, (value) => Number(passes(value)));
}

export class Outcomes {
  readonly packed: PackedOutcomes;
  readonly itemCount: number;
  #starts: Int32Array | undefined;
  #folded: { text: string; starts: Int32Array } | undefined;
  /** Scrolling asks for many pages under one filter. A row is numbered subject × items + item. */
  #latest: { key: string; rows: Int32Array } | undefined;

  constructor(packed = NO_OUTCOMES) {
    this.packed = packed;
    this.itemCount = packed.groups.indices.length;
  }

  /** Its own, and then its aliases. */
  namesOf(item: number): string[] {
    const starts = (this.#starts ??= lineStarts(this.packed.items, this.itemCount));
    return this.packed.items.slice(starts[item], starts[item + 1] - 1).split("\t");
  }

  /** The number of the item of this name or alias, or -1. */
  indexOf(name: string): number {
    const found = this.#find(name.toLowerCase());
    return found.findIndex((isFound, item) => isFound === 1 && this.namesOf(item).includes(name));
  }

  ofSubject(place: number): Outcomes {
    return new Outcomes({ ...this.packed, subjects: [this.packed.subjects[place]] });
  }

  row(subject: number, item: number): Outcome {
    const { subjects, kinds, groups, types } = this.packed;
    const labelOf = ({ names, indices }: Labels): string => names[indices[item]];
    const { name, kinds: own } = subjects[subject];
    const [first, ...aliases] = this.namesOf(item);
    return {
      subject: name,
      item: first,
      aliases,
      group: labelOf(groups),
      type: labelOf(types),
      ...kinds[own[item]],
    };
  }

  *rows(): Generator<Outcome> {
    for (const subject of this.packed.subjects.keys())
      for (let item = 0; item < this.itemCount; item++) yield this.row(subject, item);
  }

  counts(): OutcomeCount[] {
    const { subjects, groups, kinds } = this.packed;
    return subjects.flatMap(({ name: subject, kinds: own }) => {
      const counts = groups.names.map((group) => ({ subject, group, total: 0, detected: 0, bad: 0 }));
      own.forEach((kind, item) => {
        const count = counts[groups.indices[item]];
        count.total++;
        count.detected += Number(isDetection(kinds[kind]));
        count.bad += Number(kinds[kind].bad);
      });
      return counts;
    });
  }

  facets(): OutcomeFacets {
    const { subjects, groups, types, kinds, nested = false } = this.packed;
    const uses = new Int32Array(kinds.length);
    for (const { kinds: own } of subjects) for (let item = 0; item < own.length; item++) uses[own[item]]++;
    const statuses = new Map<string, OutcomeFacets["statuses"][number]>();
    kinds.forEach(({ status, bad }, kind) =>
      statuses.set(status, { status, bad, count: (statuses.get(status)?.count ?? 0) + uses[kind] }),
    );
    return {
      subjects: subjects.map(({ name }) => name),
      groups: groups.names,
      nested,
      types: types.names.toSorted(),
      statuses: [...statuses.values()].filter(({ count }) => count > 0),
      excuses: kinds
        .filter(({ excused }, kind) => excused && uses[kind] > 0)
        .map(({ status, detail }) => ({ status, detail })),
    };
  }

  page(filter: OutcomeFilter, offset: number, limit: number): OutcomePage {
    const key = JSON.stringify(filter);
    if (this.#latest?.key !== key) this.#latest = { key, rows: this.#matching(filter) };
    const { rows } = this.#latest;
    const shown = Array.from(rows.subarray(offset, offset + limit), (row) =>
      this.row(Math.floor(row / this.itemCount), row % this.itemCount),
    );
    return { matching: rows.length, rows: shown };
  }

  #matching({ subject, group, isExact, type, status, detail, bad, search }: OutcomeFilter): Int32Array {
    const { subjects, groups, types, kinds, nested } = this.packed;
    const { itemCount } = this;
    const inGroup = flagsOf(
      groups.names,
      (name) => (group ?? name) === name || (nested === true && !isExact && name.startsWith(`${group}/`)),
    );
    const ofKind = flagsOf(
      kinds,
      (kind) =>
        (status ?? kind.status) === kind.status &&
        (detail ?? kind.detail) === kind.detail &&
        (bad ?? kind.bad) === kind.bad,
    );
    const wantedType = type === undefined ? undefined : types.names.indexOf(type);
    const found = search ? this.#find(search.toLowerCase()) : undefined;
    const rows = new Int32Array(subjects.length * itemCount);
    let count = 0;
    subjects.forEach(({ name, kinds: own }, place) => {
      if ((subject ?? name) !== name) return;
      for (let item = 0; item < itemCount; item++) {
        if (!ofKind[own[item]] || !inGroup[groups.indices[item]] || found?.[item] === 0) continue;
        if (wantedType === undefined || types.indices[item] === wantedType)
          rows[count++] = place * itemCount + item;
      }
    });
    return rows.subarray(0, count);
  }

  /** For each item, whether its name has the text. */
  #find(wanted: string): Uint8Array {
    if (!this.#folded) {
      // Some letters change their length with their case.
      const text = this.packed.items.toLowerCase();
      this.#folded = { text, starts: lineStarts(text, this.itemCount) };
    }
    const { text, starts } = this.#folded;
    const found = new Uint8Array(this.itemCount);
    for (let item = 0, at = text.indexOf(wanted); at >= 0; at = text.indexOf(wanted, starts[item + 1])) {
      while (starts[item + 1] <= at) item++;
      found[item] = Number(at + wanted.length < starts[item + 1]);
    }
    return found;
  }
}
