/** Fail logs: a line `CYCLE OUTPUT=VALUE …` for each cycle that failed. */
import type { DocumentKind, Source, Warn } from "../../analysis/contract.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { blankCellMarks, type Complain, type Line, linesOf } from "../../text/lines.ts";
import { asChecked, isSampled, print } from "../engine/checks.ts";
import { type Failure, followGood } from "../engine/run.ts";
import { addressBits, type Cam, type Output, OUTPUTS } from "../model.ts";
import type { Responses, Trace } from "../test/trace.ts";

interface Entry {
  cycle: number;
  output: Output;
  value: string;
  complain: Complain;
}

function entriesOn(line: Line, content: string): Entry[] {
  const [first, ...fields] = content.matchAll(/[^\s,;:=]+(?:\s*=\s*[^\s,;:=]*)?|=/g);
  const about = (field: RegExpExecArray): Complain => line.complaint(field.index, field[0].length);
  if (!/^\d+$/.test(first[0]))
    about(first)(`"${first[0]}" is not a cycle`, 'Expected a line such as "33 hit=0".');
  if (fields.length === 0) about(first)("this cycle has no value", 'Expected a line such as "33 hit=0".');
  return fields.map((field) => {
    const [name, value = ""] = field[0].toLowerCase().split(/\s*=\s*/);
    const complain = about(field);
    if (!OUTPUTS.includes(name as Output))
      complain(
        `unknown output "${name}"`,
        didYouMean(name, OUTPUTS) ?? "Expected OUTPUT=VALUE, such as hit=0.",
      );
    if (value === "") complain(`${name} has no value`, `Expected ${name}=VALUE.`);
    return { cycle: Number(first[0]), output: name as Output, value, complain };
  });
}

/** A title may begin with a date, but not with a number by itself. */
const LIKE_AN_ENTRY = new RegExp(`^\\s*\\d+([\\s,;:]|$)|^\\s*\\d.*=|\\b(${OUTPUTS.join("|")})\\s*=`, "i");
/** What the exported testbench and its simulator print at the end. */
const CLOSING = /^\s*(PASS|FAIL)\s*$|\$finish called/;

function entriesOf(source: Source, warn: Warn): Entry[] {
  const lines = linesOf(source)
    .map((line) => ({ line, content: blankCellMarks(line.text.split("#")[0]) }))
    .filter(({ content }) => /[^\s,;:]/.test(content) && !CLOSING.test(content));
  // A title, and then the heading of a table.
  const isTitle = ({ content }: { content: string }): boolean => !LIKE_AN_ENTRY.test(content);
  for (let skipped = 0; skipped < 2 && lines.length > 1 && isTitle(lines[0]); skipped++)
    lines.shift()?.line.skipAsTitle(warn);
  return lines.flatMap(({ line, content }) => entriesOn(line, content));
}

/** As the simulator would print it, with the expected digit where the log has `?`. */
function valueOf(cam: Cam, { output, value, complain }: Entry, expected: string): string {
  if (output === "address") {
    const most = 2 ** addressBits(cam.words) - 1;
    if (value !== "none" && !(/^\d+$/.test(value) && Number(value) <= most))
      complain(`"${value}" is not an address`, `Expected 0 to ${most}, or none.`);
    return value === "none" ? value : String(Number(value));
  }
  const digits = output === "read" ? /^[01x?]+$/ : /^[01?]+$/;
  if (!digits.test(value) || value.length !== expected.length)
    complain(
      `"${value}" is not a value of ${output}`,
      `Expected ${plural(expected.length, "digit")}, such as ${expected.slice(0, 64)}.`,
    );
  return asChecked(
    output,
    expected,
    value.replace(/\?/g, (_, place: number) => expected[place]),
  );
}

export interface Log {
  /** By the index of the operation. */
  logged: Map<number, Responses>;
  failures: Failure[];
}

/** Where a cycle checks one output twice, its entries go in order to the checks that they fail. */
export function readLog(
  source: Source,
  trace: Trace,
  { warn, checkpoint }: { warn: Warn; checkpoint: () => void },
): Log {
  const { cam } = trace;
  const entries = entriesOf(source, warn);
  if (entries.length === 0) warn(`${source.name} has no entries, so every check is taken to have passed.`);
  const waiting = groupBy(entries, ({ cycle }) => cycle);
  const [log, checked] = [
    { logged: new Map<number, Responses>(), failures: new Array<Failure>() },
    new Set<Entry>(),
  ];
  followGood(trace, checkpoint, ({ kind, cycle, element }, good, index) => {
    const own = waiting.get(cycle);
    for (const output of own ? cam.observe.filter((observed) => isSampled(observed, kind)) : []) {
      const expected = print(cam, output, good);
      const alike = /[^?]/.test(expected) ? (own as Entry[]).filter((entry) => entry.output === output) : [];
      alike.forEach((entry) => checked.add(entry));
      const entry = alike.find((candidate) => valueOf(cam, candidate, expected) !== expected);
      if (!entry) continue;
      own?.splice(own.indexOf(entry), 1);
      const actual = valueOf(cam, entry, expected);
      log.logged.set(index, { ...log.logged.get(index), [output]: actual });
      log.failures.push({ cycle, element, output, expected, actual });
    }
  });
  for (const entry of [...waiting.values()].flat())
    explainLeftOver(entry, checked.has(entry), log, trace, warn);
  return log;
}

function explainLeftOver(
  { cycle, output, value, complain }: Entry,
  isChecked: boolean,
  { failures }: Log,
  trace: Trace,
  warn: Warn,
): void {
  if (cycle < 1 || cycle > trace.cycles)
    complain(
      `there is no cycle ${cycle}`,
      `On this memory the test has cycles 1 to ${formatCount(trace.cycles)}.`,
    );
  if (!trace.cam.observe.includes(output))
    complain(`${output} is not observed, so nothing is checked there`, `Add it to --observe.`);
  if (!isChecked)
    complain(
      `${output} is not checked in cycle ${cycle}`,
      "Is this the test that was run, with its --words and --bits?",
    );
  const taken = failures.filter((failure) => failure.cycle === cycle && failure.output === output);
  if (taken.length === 0)
    warn(
      `${output}=${value} in cycle ${cycle} is the fault-free value, so that check is taken to have passed.`,
    );
  else if (!taken.some(({ actual }) => actual === value))
    complain(`cycle ${cycle} already has ${output}=${taken[0].actual}`);
}

export function formatLog(failures: Failure[]): string {
  const lines = [...groupBy(failures, ({ cycle }) => cycle)].map(([cycle, own]) =>
    [cycle, ...own.map(({ output, actual }) => `${output}=${actual}`)].join(" "),
  );
  return ["# cycle, then what the tester saw", ...lines, ""].join("\n");
}

export const logKind: DocumentKind = {
  id: "cam-log",
  noun: "CAM fail log",
  folder: "Memories",
  extensions: [".camlog", ".log"],
  template: "# cycle, then what the tester saw\n33 hit=0\n",
  recognise: (text) => new RegExp(`^\\s*\\d+[\\s,;]+(${OUTPUTS.join("|")})\\s*=`, "im").test(text),
  check: (source, warn) => plural(entriesOf(source, warn).length, "failed check"),
  isInline: (reference) => reference.includes("\n") || /^\d+\s+\w+=/.test(reference),
};
