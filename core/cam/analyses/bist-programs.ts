/** What `cam bist --programmable` reports of each program. */
import type { Warn } from "../../analysis/contract.ts";
import { formatCount } from "../../analysis/format.ts";
import type { TableView } from "../../analysis/views.ts";
import type { Design } from "../bist/design.ts";
import { acceptedText } from "../bist/programs.ts";
import type { Cam, Output } from "../model.ts";
import type { Suite } from "../test/suite.ts";

export interface ProgramResult {
  name: string;
  /** Of its first word in the ROM. */
  address: number;
  /** With its own params. */
  cycles: number;
  observe: Output[];
  /** The values of its params with which it starts, in words; empty if it has none. */
  accepts: string;
  /** One for each setting of its params that it accepts; 0 if the hardware differs from the tests in any. */
  runsVerified: number;
}

export function warnOfOtherMemories(cam: Cam, alone: Suite[], warn: Warn): void {
  const textOf = (own: Cam): string => JSON.stringify({ ...own, observe: [] });
  for (const { cam: own, tests } of alone)
    if (textOf(own) !== textOf(cam))
      warn(
        `${tests[0].name} is written for another kind of memory, and runs here on that of ${alone[0].tests[0].name}.`,
      );
}

export function programResultsOf({ programmable, matchesTest }: Design): ProgramResult[] | undefined {
  return programmable?.programs.map((program, place) => ({
    name: program.name,
    address: programmable.addresses[place],
    cycles: program.own.trace.cycles,
    observe: program.suite.cam.observe,
    accepts: acceptedText(program),
    runsVerified: matchesTest ? program.runs.length : 0,
  }));
}

export function programsTable(programs: ProgramResult[]): TableView {
  return {
    type: "table",
    title: "Programs",
    columns: [
      { label: "Number", style: "number" },
      { label: "Program", style: "code" },
      ...["Address", "Cycles", "Runs verified"].map((label) => ({ label, style: "number" as const })),
      { label: "Checks" },
      { label: "Accepts" },
    ],
    rows: programs.map(({ name, address, cycles, runsVerified, observe, accepts }, place) => [
      String(place),
      name,
      ...[address, cycles, runsVerified].map(formatCount),
      observe.join(", "),
      accepts,
    ]),
    footnote:
      "Cycles are with the program's own params. The controller refuses any value that is not listed.",
  };
}
