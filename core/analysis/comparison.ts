/** What has changed from the outcomes of one run to those of another. Items are matched by name. */
import { formatCount, plural } from "./format.ts";
import { type Outcome, Outcomes } from "./outcome-rows.ts";
import { isDetection, type OutcomeKind, type OutcomeWording, packOutcomes } from "./outcomes.ts";
import type { MetricsView } from "./views.ts";

export interface Comparison {
  /** The items that differ, with the statuses "gained", "lost", "changed", "new" and "gone". */
  outcomes: Outcomes;
  unchanged: number;
}

function changeOf(before: OutcomeKind | undefined, after: OutcomeKind | undefined): OutcomeKind | undefined {
  if (!after) return { status: "gone", detail: `gone, was ${before?.status}`, bad: false, excused: true };
  const { bad, excused } = after;
  if (!before) return { status: "new", detail: `new, ${after.status}`, bad, excused };
  if (before.status === after.status) return undefined;
  if (isDetection(after)) return { status: "gained", detail: `was ${before.status}`, bad: false };
  if (isDetection(before)) return { status: "lost", detail: `now ${after.status}`, bad: true };
  return { status: "changed", detail: `now ${after.status}`, bad, excused };
}

/** Each must have one subject. */
export function compareOutcomes(baseline: Outcomes, current: Outcomes): Comparison {
  const kindAt = ({ packed }: Outcomes, item: number): OutcomeKind =>
    packed.kinds[packed.subjects[0].kinds[item]];
  const isSameList = baseline.packed.items === current.packed.items;
  const unmatched = new Map<string, number>();
  for (let item = 0; item < baseline.itemCount && !isSameList; item++)
    unmatched.set(baseline.namesOf(item)[0], item);

  const rows: Outcome[] = [];
  const kinds = new Map<string, OutcomeKind & { index: number }>();
  const indices: number[] = [];
  const add = (row: Outcome, change: OutcomeKind): void => {
    const key = `${change.status} ${change.detail}`;
    if (!kinds.has(key)) kinds.set(key, { ...change, index: kinds.size });
    indices.push(kinds.get(key)?.index as number);
    rows.push(row);
  };
  for (let item = 0; item < current.itemCount; item++) {
    const earlier = isSameList ? item : unmatched.get(current.namesOf(item)[0]);
    if (!isSameList) unmatched.delete(current.namesOf(item)[0]);
    const change = changeOf(
      earlier === undefined ? undefined : kindAt(baseline, earlier),
      kindAt(current, item),
    );
    if (change) add(current.row(0, item), change);
  }
  const unchanged = current.itemCount - rows.length;
  for (const item of unmatched.values())
    add(baseline.row(0, item), changeOf(kindAt(baseline, item), undefined) as OutcomeKind);

  const { nested, types, subjects } = current.packed;
  const packed = packOutcomes({
    items: rows.map(({ item }) => item),
    aliases: rows.map(({ aliases }) => aliases),
    groups: rows.map(({ group }) => group),
    types: types.names.length > 0 ? rows.map(({ type = "" }) => type) : undefined,
    nested,
    kinds: [...kinds.values()].map(({ status, detail, bad, excused }) => ({ status, detail, bad, excused })),
    subjects: [{ name: subjects[0].name, kinds: Int32Array.from(indices) }],
  });
  return { outcomes: new Outcomes(packed), unchanged };
}

export function describeComparison(
  { outcomes, unchanged }: Comparison,
  { item }: OutcomeWording,
  baseline: string,
): { sentence: string; metrics: MetricsView } {
  const { statuses } = outcomes.facets();
  const countOf = (wanted: string): number => statuses.find(({ status }) => status === wanted)?.count ?? 0;
  const [gained, lost] = [countOf("gained"), countOf("lost")];
  const others = [
    ["Changed", "changed", "detected by neither"],
    ["New", "new", `not in ${baseline}`],
    ["Gone", "gone", `only in ${baseline}`],
  ].flatMap(([label, status, detail]) =>
    countOf(status) > 0 ? [{ label, value: formatCount(countOf(status)), detail }] : [],
  );
  return {
    sentence:
      unchanged + gained + lost + countOf("changed") === 0
        ? `This run and ${baseline} have no ${item[0]} in common.`
        : `Against ${baseline}, ${plural(gained, ...item)} ${gained === 1 ? "is" : "are"} gained and ${formatCount(lost)} lost.`,
    metrics: {
      type: "metrics",
      metrics: [
        {
          label: "Gained",
          value: formatCount(gained),
          detail: "detected only now",
          tone: gained > 0 ? "good" : undefined,
        },
        {
          label: "Lost",
          value: formatCount(lost),
          detail: `detected only in ${baseline}`,
          tone: lost > 0 ? "bad" : undefined,
        },
        ...others,
        { label: "Unchanged", value: formatCount(unchanged) },
      ],
    },
  };
}
