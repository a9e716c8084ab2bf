/**
 * A report as JUnit XML: a suite for each run, with a case for its verdict and one for each class of outcomes.
 * A class with findings fails unless the run met its target, so that a CI server agrees with a passing gate.
 */
import { formatCount, formatDecimal } from "../analysis/format.ts";
import type { OutcomeCount } from "../analysis/outcome-rows.ts";
import { escapeMarkup } from "../text/escape.ts";
import { entryTitle, propertiesOf, type Report, type ReportEntry } from "./report.ts";

export interface Case {
  name: string;
  className: string;
  message: string;
  details: string[];
  seconds?: number;
  ending?: "failure" | "error" | "skipped";
}

export interface Suite {
  name: string;
  startedAt: string;
  properties: [name: string, value: string][];
  cases: Case[];
}

const FINDINGS_LISTED = 100;

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escapeMarkup(String(value)).replaceAll("\n", "&#10;")}"`)
    .join("");
}

function casesOf({ record, outcomes }: ReportEntry): Case[] {
  const keyOf = ({ subject, group }: Pick<OutcomeCount, "subject" | "group">): string =>
    JSON.stringify([subject, group]);
  const counts = outcomes.counts();
  const findings = new Map(counts.map((count): [string, string[]] => [keyOf(count), []]));
  for (const row of outcomes.rows()) {
    const listed = row.bad ? findings.get(keyOf(row)) : undefined;
    if (listed && listed.length < FINDINGS_LISTED) listed.push(`${row.item} ${row.status}`);
  }
  const { analysis, verdict, limit } = record;
  const ending = limit ? "error" : verdict.status === "fail" ? "failure" : undefined;
  return [
    {
      name: "verdict",
      className: analysis,
      message: verdict.sentence,
      seconds: record.seconds,
      details: limit ? [limit.message] : [],
      ending,
    },
    ...counts.map((count): Case => {
      const { subject, group, total, detected, bad } = count;
      const details = findings.get(keyOf(count)) ?? [];
      if (bad > details.length) details.push(`and ${formatCount(bad - details.length)} more`);
      const message = `${formatCount(detected)} of ${formatCount(total)} detected`;
      return {
        name: group,
        className: `${analysis}.${subject}`,
        message,
        details,
        ending: bad > 0 && verdict.status !== "pass" ? "failure" : undefined,
      };
    }),
  ];
}

function totals(cases: Case[]): Record<string, number> {
  const count = (ending: Case["ending"]): number => cases.filter((item) => item.ending === ending).length;
  return {
    tests: cases.length,
    failures: count("failure"),
    errors: count("error"),
    skipped: count("skipped"),
  };
}

function writeCase({ name, className, message, details, seconds = 0, ending }: Case): string {
  const body = ending
    ? `<${ending}${attributes({ message })}>${escapeMarkup(details.join("\n"))}</${ending}>`
    : `<system-out>${escapeMarkup([message, ...details].join("\n"))}</system-out>`;
  return `    <testcase${attributes({ name, classname: className, time: seconds })}>${body}</testcase>`;
}

function writeSuite({ name, startedAt, properties, cases }: Suite): string[] {
  const time = formatDecimal(
    cases.reduce((sum, { seconds = 0 }) => sum + seconds, 0),
    3,
  );
  return [
    `  <testsuite${attributes({ name, ...totals(cases), time, timestamp: startedAt.slice(0, 19) })}>`,
    "    <properties>",
    ...properties.map(([key, value]) => `      <property${attributes({ name: key, value })}/>`),
    "    </properties>",
    ...cases.map(writeCase),
    "  </testsuite>",
  ];
}

export function runSuites({ entries }: Report): Suite[] {
  return entries.map((entry) => ({
    name: entryTitle(entry),
    startedAt: entry.record.startedAt,
    properties: propertiesOf(entry, entry.analysis.present(entry.record.result, "terminal")).map(
      ([record, name, value]) => [`${record}.${name}`, value],
    ),
    cases: casesOf(entry),
  }));
}

export function junitReport(name: string, suites: Suite[]): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name, ...totals(suites.flatMap(({ cases }) => cases)) })}>`,
    ...suites.flatMap(writeSuite),
    "</testsuites>",
    "",
  ].join("\n");
}
