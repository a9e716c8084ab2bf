/** What an earlier simulation of the first patterns found, from its table of faults. */
import type { Source } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { plural } from "../../analysis/format.ts";
import { readFaultTable } from "../formats/fault-files.ts";
import { type Patterns, pickPatterns } from "../patterns/patterns.ts";
import { grade, type Grading } from "../simulation/grading.ts";
import type { Setup } from "./setup.ts";

const SAME_RUN = "It must come from the same circuit, patterns and options.";

/** `after` is how many patterns the table covers. Each detection that it claims is simulated again. */
export function readEarlier(
  setup: Setup,
  source: Source,
  after: number | undefined,
  patterns: Patterns,
): Grading {
  const { faults, context } = setup;
  const rows = new Map(readFaultTable(source).map((row) => [row.name, row]));
  const own = faults.leaders.map((_, fault) => {
    const row = rows.get(faults.nameOf(fault));
    if (!row) throw inputError(`--resume: ${source.name} has no row for ${faults.nameOf(fault)}.`, SAME_RUN);
    return row;
  });
  const firsts = Int32Array.from(own, ({ firstPattern }) => firstPattern ?? 0);
  const effective = Int32Array.from(new Set(firsts.filter((first) => first > 0))).sort();
  const last = effective.at(-1) ?? 0;
  const simulated = after ?? last;
  if (simulated > patterns.count || last > simulated)
    throw inputError(
      `--resume: ${source.name} covers more than ${plural(Math.min(simulated, patterns.count), "pattern")}.`,
    );

  const again = grade(
    setup.gradingTask(
      pickPatterns(
        patterns,
        effective.map((first) => first - 1),
      ),
    ),
    { recruit: context.recruit },
  );
  const wrong = firsts.findIndex((first, fault) => first !== (effective[again.firsts[fault] - 1] ?? 0));
  if (wrong >= 0)
    throw inputError(
      `--resume: ${source.name} is wrong about ${faults.nameOf(wrong)} under these patterns.`,
      SAME_RUN,
    );
  const blurs = Int32Array.from(own, ({ status }) => Number(status === "possibly detected"));
  return { firsts, counts: firsts.map((first) => Math.min(first, 1)), blurs, simulated };
}
