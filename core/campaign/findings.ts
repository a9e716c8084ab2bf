/** What a reviewer must look at: failed jobs, missed targets, faults that no test detects, and warnings. */
import { SEVERITIES } from "../analysis/contract.ts";
import { capitalised, formatCount, formatPercent, plural } from "../analysis/format.ts";
import type { Outcomes } from "../analysis/outcome-rows.ts";
import { isDetection, type OutcomeKind, type OutcomeWording } from "../analysis/outcomes.ts";
import { groupBy } from "../engines/combinatorics.ts";
import type { DesignStanding, Finding, Waivable } from "./model.ts";
import { LAPSED, type ScopedNotes, WAIVED } from "./waivers.ts";

/** For each design and status. The smaller classes beyond these are one finding. */
const CLASSES_LISTED = 30;
const STATE_ORDER: Waivable[] = ["lapsed", "open", "waived"];

interface Cluster {
  kind: OutcomeKind;
  group?: string;
  count: number;
  first: number;
  notes: Set<number>;
}

/** The faults that are not detected, by status and then by group. */
function clustersOf(outcomes: Outcomes, notes: ScopedNotes): Cluster[][] {
  const { kinds, groups, subjects } = outcomes.packed;
  const isMissed = kinds.map((kind) => !isDetection(kind));
  const byStatus = new Map<string, Map<number, Cluster>>();
  subjects[0].kinds.forEach((index, item) => {
    if (!isMissed[index]) return;
    const [kind, group] = [kinds[index], groups.indices[item]];
    const byGroup = byStatus.get(kind.status) ?? new Map<number, Cluster>();
    const cluster = byGroup.get(group) ?? {
      kind,
      group: groups.names[group],
      count: 0,
      first: item,
      notes: new Set(),
    };
    if (cluster.count++ === 0) byStatus.set(kind.status, byGroup.set(group, cluster));
    if (notes.all.length > 0) for (const { id } of notes.on(outcomes.namesOf(item)[0])) cluster.notes.add(id);
  });
  return [...byStatus.values()].map((byGroup) =>
    [...byGroup.values()].sort((one, other) => other.count - one.count),
  );
}

export function faultFindings(
  { title: where, runs }: DesignStanding,
  outcomes: Outcomes,
  wording: OutcomeWording,
  notes: ScopedNotes,
): Finding[] {
  const findingOf = ({ kind, group, count, first, notes: ids }: Cluster, place: string): Finding => {
    const [name] = outcomes.namesOf(first);
    const status = kind === WAIVED || kind === LAPSED ? "not detected" : kind.status;
    return {
      severity: kind.excused && kind !== WAIVED ? "note" : "warning",
      state: kind === WAIVED ? "waived" : kind === LAPSED ? "lapsed" : "open",
      where,
      title: `${capitalised(status)}: ${count === 1 ? name : plural(count, ...wording.item)} in ${place}`,
      runs,
      faults: { group, status: kind.status, count, first: name },
      notes: [...ids],
    };
  };
  return clustersOf(outcomes, notes).flatMap((clusters) => {
    const listed = clusters
      .slice(0, CLASSES_LISTED)
      .map((cluster) => findingOf(cluster, `${wording.group[0]} ${cluster.group}`));
    const rest = clusters.slice(CLASSES_LISTED);
    if (rest.length === 0) return listed;
    const others: Cluster = {
      ...rest[0],
      group: undefined,
      count: rest.reduce((sum, { count }) => sum + count, 0),
      notes: new Set(rest.flatMap((cluster) => [...cluster.notes])),
    };
    return [
      ...listed,
      findingOf(others, `${formatCount(rest.length)} more ${wording.group[Number(rest.length > 1)]}`),
    ];
  });
}

export function mergedTargetFinding({ title, runs, tests, coverage, target = 0 }: DesignStanding): Finding {
  return {
    severity: "error",
    state: "open",
    where: title,
    title: `The merged coverage of ${plural(tests, "test")} is ${formatPercent(coverage.raw)}, and ${formatPercent(coverage.afterWaivers)} after waivers, which misses the target of ${formatPercent(target)}.`,
    runs,
    notes: [],
  };
}

/** The gravest first, and the waived last. */
export function inOrder(findings: Finding[]): Finding[] {
  const rank = ({ severity, state }: Finding): number[] => [
    Number(state === "waived"),
    SEVERITIES.indexOf(severity),
    STATE_ORDER.indexOf(state),
  ];
  return findings.toSorted((one, other) => {
    const [first, second] = [rank(one), rank(other)];
    return first.map((value, place) => value - second[place]).find(Boolean) ?? 0;
  });
}

/** "1 error, 4 warnings". */
export function describeOpen(findings: Finding[]): string {
  const open = findings.filter(({ state }) => state !== "waived");
  return [...groupBy(open, ({ severity }) => severity)]
    .map(([severity, some]) => plural(some.length, severity))
    .join(", ");
}
