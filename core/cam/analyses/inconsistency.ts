import { formatCount } from "../../analysis/format.ts";
import type { Inconsistency } from "../engine/run.ts";

export function describeInconsistency(
  test: string,
  { cycle, source, line, output, stated, actual }: Inconsistency,
): string {
  const place = `line ${line}${source === test ? "" : ` of ${source}`}`;
  const truth = /^\?+$/.test(actual)
    ? "in a fault-free memory that depends on power-up"
    : `a fault-free memory gives ${actual}`;
  return `${test} is inconsistent: in cycle ${formatCount(cycle)}, ${place} states ${output}=${stated}, but ${truth}.`;
}
