/** Writes a run as a value change dump (IEEE 1364), for any waveform viewer. */
import { oneLine, UniqueNames } from "../text/names.ts";
import { legalName } from "./verilog/spelling.ts";

export interface DumpedSignal {
  name: string;
  width: number;
  /** Its bits, of 0, 1 and X, by rising time in picoseconds from 0. A value may repeat. */
  changes: Map<number, string>;
}

/** The time of a step, and for which the last values are held so that a viewer shows them. */
export const NANOSECOND = 1000;

function codeOf(index: number): string {
  // The printable characters after `$`, which would look like a keyword.
  const [first, count] = [37, 90];
  return (
    String.fromCharCode(first + (index % count)) +
    (index < count ? "" : codeOf(Math.floor(index / count) - 1))
  );
}

export function writeVcd(scope: string, comment: string, signals: DumpedSignal[]): string {
  const names = new UniqueNames();
  const spell = (name: string): string => legalName(name).replace(/^\$/, "_");
  const linesAt = new Map<number, string[]>([[0, []]]);
  signals.forEach(({ width, changes }, index) => {
    let previous: string | undefined;
    for (const [time, value] of changes) {
      const line = (width === 1 ? value : `b${value} `) + codeOf(index);
      if (value === previous) continue;
      if (!linesAt.has(time)) linesAt.set(time, []);
      linesAt.get(time)?.push(line);
      previous = value;
    }
  });
  const moments = [...linesAt].sort(([one], [other]) => one - other);
  return [
    `$comment ${oneLine(comment).replaceAll("$", "_")} $end`,
    "$timescale 1 ps $end",
    `$scope module ${spell(scope)} $end`,
    ...signals.map(
      ({ name, width }, index) => `$var wire ${width} ${codeOf(index)} ${names.claim(spell(name))} $end`,
    ),
    "$upscope $end",
    "$enddefinitions $end",
    ...moments.flatMap(([time, lines]) => [
      `#${time}`,
      ...(time === 0 ? ["$dumpvars", ...lines, "$end"] : lines),
    ]),
    `#${moments[moments.length - 1][0] + NANOSECOND}`,
    "",
  ].join("\n");
}
