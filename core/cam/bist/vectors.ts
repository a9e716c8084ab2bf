/** A test as a tester applies it. No field can hold a comma or a quote. */
import { range } from "../../engines/combinatorics.ts";
import { checksOf } from "../engine/run.ts";
import { isAddressed, type Trace } from "../test/trace.ts";

export const VECTOR_COLUMNS = ["cycle", "operation", "addresses", "data", "checks"];

const ROWS_A_CHECKPOINT = 1024;

/** One CSV row for each operation, up to `most`. */
export function vectorsOf(trace: Trace, checkpoint: () => void, most = Infinity): string[] {
  const rows: string[] = [];
  const [bulks, data] = [new Map<number, string>(), new Map<number, string>()];
  for (const { operation, checks } of checksOf(trace)) {
    if (rows.length === most) break;
    if (rows.length % ROWS_A_CHECKPOINT === 0) checkpoint();
    const { cycle, kind, address, pattern } = operation;
    if (address < 0 && !bulks.has(address))
      bulks.set(
        address,
        range(trace.cam.words)
          .filter((word) => isAddressed(operation, word))
          .join("+"),
      );
    if (!data.has(pattern.id)) data.set(pattern.id, trace.patterns.format(pattern));
    const digits = kind === "r" || kind === "e" ? "" : data.get(pattern.id);
    rows.push(
      [
        cycle,
        kind,
        bulks.get(address) ?? address,
        digits,
        checks.map((check) => check.join("=")).join(" "),
      ].join(),
    );
  }
  return rows;
}
