/** What a sign-off report is made from. What takes time or memory is fetched only by the formats that show it. */
import type { View } from "../../analysis/views.ts";
import type { Difference } from "../../campaign/difference.ts";
import type { MergedDesign } from "../../campaign/merge-views.ts";
import type { DesignStanding, Finding, RunFacts, Standing, TrendPoint } from "../../campaign/model.ts";

export interface SignOff {
  project: string;
  version: string;
  createdAt: string;
  plan: { name: string; revision: number; hash: string; text: string };
  standing: Standing;
  trend: TrendPoint[];
  /** Between the last two rounds. */
  difference?: Difference;
  runs: (RunFacts & { command: string })[];
  detailsOf(design: DesignStanding): MergedDesign;
  assumptionsOf(run: number): string[];
  premisesOf(run: number): string[];
  /** For the gravest of the open findings. */
  witnesses(): Promise<Map<Finding, View[]>>;
}
