/**
 * A report as JUnit XML: a suite for each run, with a case for its verdict and one for each class of outcomes.
 * A class with findings fails unless the run met its target, so that a CI server agrees with a passing gate.
 */
import { formatCount } from "../analysis/format.ts";
import type { OutcomeCount } from "../analysis/outcome-rows.ts";
import { escapeMarkup } from "../text/escape.ts";
import { entryTitle, propertiesOf, type Report, type ReportEntry } from "./report.ts";

interface Case {
  name: string;
  className: string;
  message: string;
  details: string[];
  ending?: "failure" | "error";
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
  return { tests: cases.length, failures: count("failure"), errors: count("error") };
}

function writeCase({ name, className, message, details, ending }: Case): string {
  const body = ending
    ? `<${ending}${attributes({ message })}>${escapeMarkup(details.join("\n"))}</${ending}>`
    : `<system-out>${escapeMarkup([message, ...details].join("\n"))}</system-out>`;
  return `    <testcase${attributes({ name, classname: className, time: 0 })}>${body}</testcase>`;
}

function writeSuite(entry: ReportEntry, cases: Case[]): string[] {
  const { seconds, startedAt, result } = entry.record;
  const properties = propertiesOf(entry, entry.analysis.present(result, "terminal"));
  return [
    `  <testsuite${attributes({ name: entryTitle(entry), ...totals(cases), time: seconds, timestamp: startedAt.slice(0, 19) })}>`,
    "    <properties>",
    ...properties.map(
      ([record, name, value]) => `      <property${attributes({ name: `${record}.${name}`, value })}/>`,
    ),
    "    </properties>",
    ...cases.map(writeCase),
    "  </testsuite>",
  ];
}

export function junitReport({ entries, project = "Faultline" }: Report): string {
  const cases = entries.map(casesOf);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: project, ...totals(cases.flat()) })}>`,
    ...entries.flatMap((entry, index) => writeSuite(entry, cases[index])),
    "</testsuites>",
    "",
  ].join("\n");
}
