/** What `cmos verify` and `cmos compare` share: a verdict for each cell, and their sum. */
import type { Context, Findings, Source, Verdict } from "../../analysis/contract.ts";
import { inputError, type Problem } from "../../analysis/errors.ts";
import { formatCount, listSome, plural } from "../../analysis/format.ts";
import type { OutcomeTable, OutcomeWording } from "../../analysis/outcomes.ts";
import { type Group, isLiberty, readLibertyGroups } from "../../netlist/liberty-syntax.ts";
import { compare } from "../behaviour/comparison.ts";
import { directionsOf, libertyModel } from "../behaviour/liberty-model.ts";
import { namesOf } from "../cell.ts";
import type { StageTables } from "../charge/stage-table.ts";
import type { Subcircuit } from "../spice/reader.ts";
import { forEachCell, type Netlist } from "./loading.ts";
import type { CellVerdict, VerifyResult } from "./results.ts";
import { Study } from "./study.ts";

/** By name in lower case. A later file's cell wins. */
export function libertyCells(sources: Source[]): Map<string, Group> {
  const groups = sources.flatMap((source) => {
    if (!isLiberty(source))
      throw inputError(`${source.name} is not a Liberty file.`, "Expected it to begin with library (…).");
    return readLibertyGroups(source).flatMap((library) => library.groups);
  });
  return new Map(
    groups
      .filter(({ kind, names }) => kind === "cell" && names.length > 0)
      .map((cell) => [cell.names[0].toLowerCase(), cell]),
  );
}

export function againstLiberty(
  netlist: Netlist,
  subcircuit: Subcircuit,
  promised: Group | undefined,
  tables: StageTables,
  context: Context,
): CellVerdict {
  const cell = netlist.cellOf(subcircuit, promised && directionsOf(promised));
  const inputs = namesOf(cell, "input");
  if (!promised) return { verdict: "skipped", reason: "it is not in the Liberty file", inputs };
  const model = libertyModel(promised, inputs, namesOf(cell, "output"));
  if ("verdict" in model) return { ...model, inputs };
  const { good, outputs, budget } = new Study(cell, tables, context);
  return { ...compare(good, outputs, model, budget), inputs };
}

export function describeVerdict(own: CellVerdict): string {
  if (own.verdict === "match") return "it matches";
  if ("reason" in own) return own.reason;
  const after = own.inputs.length === 0 ? "" : ` after ${own.vectors.join(", ")}`;
  return `${own.pin} is ${own.actual}${after}, and should be ${own.expected}`;
}

export const CELL_WORDING: OutcomeWording = {
  item: ["cell", "cells"],
  group: ["file", "files"],
  findings: "Cells in doubt",
  hint: "Click a cell to see it, with its witness if it has one.",
};

function outcomesOf(cells: VerifyResult["cells"], chosen: Subcircuit[]): OutcomeTable {
  const all = Object.entries(cells);
  const files = new Map(chosen.map(({ name, card }) => [name, card.line.source]));
  return {
    items: all.map(([name]) => name),
    groups: all.map(([name]) => files.get(name) as string),
    kinds: all.map(([, own]) => ({
      status: own.verdict,
      detail: own.verdict === "match" ? "" : describeVerdict(own),
      bad: own.verdict === "mismatch" || own.verdict === "unresolved",
      excused: own.verdict === "skipped",
    })),
    subjects: [{ name: "cells", kinds: Int32Array.from(all.keys()) }],
  };
}

export function verifyEach(
  chosen: Subcircuit[],
  context: Context,
  judge: (subcircuit: Subcircuit) => CellVerdict,
): Findings<VerifyResult> {
  const { limit, ...done } = forEachCell(chosen, context, judge);
  const namesWith = (verdict: CellVerdict["verdict"]): string[] =>
    Object.keys(done.cells).filter((name) => done.cells[name].verdict === verdict);
  const [mismatched, unresolved] = [namesWith("mismatch"), namesWith("unresolved")];
  if (namesWith("skipped").length === chosen.length)
    context.warn("Every cell was skipped, so nothing was compared.");
  if (done.unfinished && mismatched.length > 0)
    context.warn(`${limit?.message} It left out ${listSome(done.unfinished, 5)}.`);
  const open: Problem = {
    kind: "limit",
    message: `${plural(unresolved.length, "cell")} cannot be resolved at switch level: ${listSome(unresolved, 3)}.`,
    hint: "Such a cell depends on the sizes of its transistors, or on charge that it was not given.",
  };
  return {
    result: {
      cellCount: chosen.length,
      matched: namesWith("match").length,
      mismatched,
      unresolved,
      skipped: namesWith("skipped"),
      ...done,
    },
    limit: mismatched.length > 0 ? undefined : (limit ?? (unresolved.length > 0 ? open : undefined)),
    outcomes: () => outcomesOf(done.cells, chosen),
  };
}

export function verificationVerdict({
  cellCount,
  cells,
  matched,
  mismatched,
  unresolved,
  skipped,
  unfinished = [],
}: VerifyResult): Verdict {
  const others = Object.entries({ unresolved, skipped, unfinished }).filter(([, names]) => names.length > 0);
  const sum = `${formatCount(matched)} of ${plural(cellCount, "cell")} ${matched === 1 ? "matches" : "match"}${others.map(([word, names]) => `, ${formatCount(names.length)} ${word}`).join("")}.`;
  if (mismatched.length === 1)
    return {
      status: "fail",
      sentence: `${mismatched[0]} does not match: ${describeVerdict(cells[mismatched[0]])}. ${sum}`,
    };
  if (mismatched.length > 0)
    return {
      status: "fail",
      sentence: `${formatCount(mismatched.length)} cells do not match: ${listSome(mismatched, 3)}. ${sum}`,
    };
  return {
    status: matched > 0 && unresolved.length + unfinished.length === 0 ? "pass" : "none",
    sentence: sum,
  };
}
