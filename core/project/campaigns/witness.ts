import type { OutcomeKey } from "../../analysis/contract.ts";
import type { Run } from "../../analysis/record.ts";
import type { View } from "../../analysis/views.ts";
import type { Merged } from "../../campaign/merge.ts";
import { askAbout } from "../jobs.ts";
import type { Pool } from "../pool.ts";

/** Explains a fault of merged runs under the test that tells most about it, and says which that is. */
export async function explainMerged(
  pool: Pool,
  open: (run: number) => Run | Promise<Run>,
  { outcomes, tests, witnesses }: Merged,
  outcome: OutcomeKey,
): Promise<View[]> {
  // An analysis may add to a fault's name after a line break.
  const item = outcomes.indexOf(outcome.item.split("\n")[0]);
  const { run, subject, label } = tests[item < 0 ? 0 : witnesses[item]];
  const views = await askAbout(pool, await open(run), { type: "explain", outcome: { ...outcome, subject } });
  const isUnnamed = tests.length > 1 && subject === undefined;
  return views.map((view, place) =>
    place === 0 && isUnnamed && "title" in view ? { ...view, title: `${view.title} under ${label}` } : view,
  );
}
