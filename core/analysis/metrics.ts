/** The figures at the head of a result that a search has found. */
import { formatCount } from "./format.ts";
import type { MetricsView } from "./views.ts";

type Metric = MetricsView["metrics"][number];

/** Left out if it is not known. A "no" is bad only if it `matters` to the verdict. */
export function property(
  label: string,
  holds: boolean | null | undefined,
  matters = true,
  detail?: string,
): Metric[] {
  if (holds === undefined || holds === null) return [];
  return [{ label, value: holds ? "Yes" : "No", tone: holds ? "good" : matters ? "bad" : "neutral", detail }];
}

/** From a billion up, "2.76 × 10¹¹". */
export function briefCount(count: number | string): string {
  if (Number(count) < 1e9) return formatCount(count);
  const [digits, exponent] = Number(String(count).slice(0, 10)).toExponential(2).split("e+");
  const power = String(Number(exponent) + String(count).length - 10);
  return `${digits} × 10${power.replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)])}`;
}

export function amount(label: string, count: number | string | undefined, detail?: string): Metric[] {
  return count === undefined ? [] : [{ label, value: briefCount(count), detail }];
}

export function metricsOf(...metrics: Metric[][]): MetricsView[] {
  return metrics.flat().length > 0 ? [{ type: "metrics", metrics: metrics.flat() }] : [];
}

/** For an analysis whose verdict a limit may leave open. */
export const OPEN_VERDICT = {
  status: "none",
  sentence: "The search ended at a limit, before it had an answer.",
} as const;
