/** Which waivers hold for a run, and what they do to its coverage. */
import { formatCount, formatPercent, percentOf } from "../analysis/format.ts";
import { Outcomes } from "../analysis/outcome-rows.ts";
import { isDetection, type OutcomeKind } from "../analysis/outcomes.ts";
import type { MetricsView } from "../analysis/views.ts";
import { groupBy } from "../engines/combinatorics.ts";
import type { Coverage, Note, Waivable } from "./model.ts";
import type { Scope } from "./scopes.ts";

export interface StoredNote extends Note {
  scope: string;
  basis: string;
  /** The names of faults, `VERDICT`, or what `aboutWarning` gives. */
  items: string[];
}

/** A fault's name holds no line break, so these are no fault's. */
export const VERDICT = "\nverdict";

export function aboutWarning(warning: string): string {
  return `\nwarning ${warning}`;
}

export function publicNote({
  id,
  type,
  where,
  title,
  author,
  writtenAt,
  text,
  state,
  cause,
}: StoredNote): Note {
  return { id, type, where, title, author, writtenAt, text, state, cause };
}

export const WAIVED: OutcomeKind = { status: "waived", detail: "", bad: false, excused: true };
export const LAPSED: OutcomeKind = { status: "waiver lapsed", detail: "", bad: true };

export function coverageOf(total: number, detected: number, waived = 0): Coverage {
  const afterWaivers = waived > 0 && waived === total ? 100 : percentOf(detected, total - waived);
  return { total, detected, waived, raw: percentOf(detected, total), afterWaivers };
}

/** Of the subject that is worst after waivers. */
export function worstCoverage({ packed: { kinds, subjects }, itemCount }: Outcomes): Coverage {
  const coverages = subjects.map(({ kinds: own }) => {
    const uses = new Int32Array(kinds.length);
    for (let item = 0; item < itemCount; item++) uses[own[item]]++;
    const count = (isWanted: (kind: OutcomeKind) => boolean): number =>
      kinds.reduce((sum, kind, index) => (isWanted(kind) ? sum + uses[index] : sum), 0);
    return coverageOf(
      itemCount,
      count(isDetection),
      count((kind) => kind === WAIVED),
    );
  });
  return coverages.reduce((worst, next) => (next.afterWaivers < worst.afterWaivers ? next : worst));
}

export function coverageMetrics({
  total,
  detected,
  waived,
  raw,
  afterWaivers,
}: Coverage): MetricsView["metrics"] {
  return [
    {
      label: "Raw coverage",
      value: formatPercent(raw),
      detail: `${formatCount(detected)} of ${formatCount(total)}`,
    },
    {
      label: "After waivers",
      value: formatPercent(afterWaivers),
      detail:
        waived > 0 ? `of ${formatCount(total - waived)}, with ${formatCount(waived)} waived` : "none waived",
    },
  ];
}

/** The notes of one scope, against the texts that one run had. */
export class ScopedNotes {
  readonly all: StoredNote[];
  readonly #basis: string;
  readonly #byItem = new Map<string, StoredNote[]>();

  constructor(notes: StoredNote[], basis: string) {
    this.all = notes;
    this.#basis = basis;
    for (const note of notes)
      for (const item of note.items) if (!this.#byItem.get(item)?.push(note)) this.#byItem.set(item, [note]);
  }

  on(item: string): StoredNote[] {
    return this.#byItem.get(item) ?? [];
  }

  stateOf(item: string): Waivable {
    const waivers = this.on(item).filter(({ type, state }) => type === "waiver" && state !== "withdrawn");
    if (waivers.length === 0) return "open";
    return waivers.some(({ basis }) => basis === this.#basis) ? "waived" : "lapsed";
  }

  /** With `WAIVED` or `LAPSED` in place of each outcome that has a waiver and is no detection. */
  apply(outcomes: Outcomes): Outcomes {
    if (!this.all.some(({ type }) => type === "waiver")) return outcomes;
    const { kinds } = outcomes.packed;
    const subjects = outcomes.packed.subjects.map((subject) => ({
      ...subject,
      kinds: subject.kinds.slice(),
    }));
    const isMissed = kinds.map((kind) => !isDetection(kind));
    for (let item = 0; item < outcomes.itemCount; item++) {
      const missing = subjects.filter(({ kinds: own }) => isMissed[own[item]]);
      const state = missing.length > 0 ? this.stateOf(outcomes.namesOf(item)[0]) : "open";
      if (state !== "open")
        for (const subject of missing) subject.kinds[item] = kinds.length + Number(state === "lapsed");
    }
    return new Outcomes({ ...outcomes.packed, kinds: [...kinds, WAIVED, LAPSED], subjects });
  }

  /** As people see them. */
  listed(): Note[] {
    return this.all.map((stored): Note => {
      const [note, isForThese] = [publicNote(stored), stored.basis === this.#basis];
      if (note.type === "comment" || note.state === "withdrawn" || isForThese) return note;
      const isRenewed = stored.items.every((item) => this.stateOf(item) === "waived");
      return {
        ...note,
        state: isRenewed ? "renewed" : "lapsed",
        cause: note.cause ?? "It was given for other texts, or another verdict.",
      };
    });
  }
}

export class NoteIndex {
  readonly #byScope: Map<string, StoredNote[]>;
  readonly #asked = new Map<string, ScopedNotes>();

  constructor(notes: StoredNote[]) {
    this.#byScope = groupBy(notes, ({ scope }) => scope);
  }

  of({ key, basis }: Scope): ScopedNotes {
    const name = key + basis;
    if (!this.#asked.has(name)) this.#asked.set(name, new ScopedNotes(this.#byScope.get(key) ?? [], basis));
    return this.#asked.get(name) as ScopedNotes;
  }

  /** The waivers of scopes that a campaign once had, and that nothing has asked for now. */
  leftBehind(former: Scope[]): Note[] {
    const current = [...this.#asked.values()];
    const kept = new Set(current.flatMap(({ all }) => all));
    return [...new Set(former.flatMap(({ key }) => this.#byScope.get(key) ?? []))]
      .filter((note) => !kept.has(note) && note.type === "waiver" && note.state !== "withdrawn")
      .map((note) => ({
        ...publicNote(note),
        state: current.some((notes) => note.items.every((item) => notes.stateOf(item) === "waived"))
          ? "renewed"
          : "lapsed",
        cause: "The plan now gives its design other options or documents.",
      }));
  }

  /** Those of every scope that was asked for. One that holds for any of them counts as active. */
  listed(): Note[] {
    const byId = groupBy(
      [...this.#asked.values()].flatMap((notes) => notes.listed()),
      ({ id }) => id,
    );
    return [...byId.values()]
      .map((views) => views.find(({ state }) => state === "active") ?? views[0])
      .sort((one, other) => one.id - other.id);
  }
}
