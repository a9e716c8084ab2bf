/** What the search for a shortest test reports. */
import type { Verdict } from "../../analysis/contract.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import type { Medium, MetricsView, TableView, View } from "../../analysis/views.ts";
import type { Cam, Init } from "../model.ts";
import { describeCam } from "./wording.ts";

export interface SynthesisResult {
  /** The minimum. Null at a limit, or if no one test detects them all. */
  length: number | null;
  test: string | null;
  /** No test is shorter. */
  lowerBound: number;
  total: number;
  /** After a limit, this and `perFault` may hold fewer than `total` together. */
  undetectable: string[];
  perFault: Record<string, number>;
  /** Whether the coverage engine finds that just the undetectable faults escape. Null if it was not asked. */
  verified: boolean | null;
  limitReached?: true;
  kept: { cam: Cam; init: Init; alone: [id: string, test: string][] };
}

const MOST_ROWS_IN_A_TERMINAL = 40;

export function synthesisVerdict({
  length,
  lowerBound,
  total,
  undetectable,
  verified,
  limitReached,
}: SynthesisResult): Verdict {
  if (limitReached) {
    const bound = lowerBound > 0 ? `; one needs at least ${plural(lowerBound, "operation")}` : "";
    return { status: "none", sentence: `No test was found before the limit${bound}.` };
  }
  if (length === null)
    return {
      status: "fail",
      sentence: "From this power-up, no one test detects all the faults that can be detected alone.",
    };
  if (length === 0)
    return {
      status: "none",
      sentence:
        total === 0
          ? "This memory has none of these faults."
          : "No test detects any of these faults through these outputs.",
    };
  if (verified === false)
    return {
      status: "fail",
      sentence:
        "The coverage engine does not confirm the test that was found. This is a defect of Faultline.",
    };
  const detected = `${formatCount(total - undetectable.length)} of ${plural(total, "fault")}`;
  const rest = undetectable.length > 0 ? ", and no test detects more" : "";
  return {
    status: "none",
    sentence: `The shortest test has ${plural(length, "operation")}. It detects ${detected}${rest}.`,
  };
}

function metricsOf(result: SynthesisResult): MetricsView {
  const { length, lowerBound, total, undetectable, verified, limitReached, kept } = result;
  const metrics: MetricsView["metrics"] = [
    length === null
      ? { label: "Length", value: limitReached && lowerBound > 0 ? `at least ${lowerBound}` : "none" }
      : { label: "Length", value: String(length), detail: "the minimum" },
    {
      label: "Detectable",
      value: formatCount(kept.alone.length),
      detail: verified ? "confirmed by grading" : undefined,
    },
    { label: "Undetectable", value: formatCount(undetectable.length) },
  ];
  const open = total - kept.alone.length - undetectable.length;
  if (open > 0) metrics.push({ label: "Not decided", value: formatCount(open), tone: "neutral" });
  const runs = kept.init === "any" ? "every power-up" : `power-up at ${kept.init}`;
  return { type: "metrics", metrics, basis: `${describeCam(kept.cam)}; ${runs}` };
}

function faultTable({ undetectable, perFault, kept }: SynthesisResult, medium: Medium): TableView {
  const all = [
    ...undetectable.map((id) => [id, "none", "undetectable"]),
    ...kept.alone.map(([id, test]) => [id, String(perFault[id]), test]),
  ];
  const rows = medium === "terminal" ? all.slice(0, MOST_ROWS_IN_A_TERMINAL) : all;
  return {
    type: "table",
    title: "Each fault alone",
    columns: [
      { label: "Fault", style: "code" },
      { label: "Length", style: "number" },
      { label: "A shortest test", style: "code", isToned: true },
    ],
    rows,
    tones: rows.map((_, row) => (row < undetectable.length ? "neutral" : undefined)),
    footnote:
      rows.length < all.length
        ? `The first ${rows.length} of ${formatCount(all.length)}; --json has every length.`
        : undefined,
  };
}

export function synthesisViews(result: SynthesisResult, medium: Medium): View[] {
  const [views, table] = [[metricsOf(result)] as View[], faultTable(result, medium)];
  if (result.length && result.test)
    views.push({ type: "source", title: "Test", text: result.test.trimEnd(), leads: true });
  return table.rows.length > 0 ? [...views, table] : views;
}
