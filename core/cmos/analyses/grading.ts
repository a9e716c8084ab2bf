/** The defect tables of one cell, as a result. */
import { percentCovered } from "../../analysis/format.ts";
import * as z from "zod";
import { inputError } from "../../analysis/errors.ts";
import { itemsOf, option } from "../../analysis/options.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { type Automaton, checkInputCount, formatVector } from "../charge/automaton.ts";
import {
  type DefectTable,
  defectTable,
  FAULT_CLASSES,
  isClean,
  MOST_INPUTS_FOR_FAULTS,
  type Pair,
} from "../faults/classification.ts";
import { detectedAt, generate } from "../faults/generation.ts";
import { type Fault, FAULT_KINDS, type FaultKind, faultsOf } from "../network/faults.ts";
import type { CellFaults, FaultRow } from "./results.ts";
import { countsBy, type Study } from "./study.ts";

export const gradingOptions = z.object({
  kinds: option(z.string().default("input,node,open,on"), {
    label: "Fault kinds",
    help: `the kinds of fault, of ${FAULT_KINDS.join(", ")}`,
    placeholder: "K,…",
    usual: true,
  }),
  list: option(z.boolean().default(false), {
    label: "List the pairs",
    help: "also list every two-pattern test",
    ofTest: true,
  }),
});

export interface Graded {
  fault: Fault;
  automaton: Automaton;
  table: DefectTable;
}

export interface Asked {
  list?: boolean;
  robust?: boolean;
  generate?: boolean;
  /** The one sequence to grade. */
  sequence?: number[];
}

export function kindsOf(list: string): FaultKind[] {
  const [names, expected] = [itemsOf(list.toLowerCase()), `Expected some of ${FAULT_KINDS.join(", ")}.`];
  const unknown = names.find((name) => !FAULT_KINDS.includes(name as FaultKind));
  if (unknown !== undefined)
    throw inputError(
      `--kinds: there is no kind of fault "${unknown}".`,
      didYouMean(unknown, FAULT_KINDS) ?? expected,
    );
  if (names.length === 0) throw inputError("--kinds names no kind of fault.", expected);
  return names as FaultKind[];
}

export function gradeCell(
  study: Study,
  kinds: FaultKind[],
  onProgress: (done: number, total: number) => void,
): Graded[] {
  checkInputCount(study.cell.name, study.inputs.length, MOST_INPUTS_FOR_FAULTS);
  const [{ bench }, faults] = [study, faultsOf(study.cell, kinds)];
  return faults.map((fault, index) => {
    onProgress(index, faults.length);
    const automaton = study.faulty(fault);
    return { fault, automaton, table: defectTable(bench, automaton) };
  });
}

export function cellFaults(study: Study, graded: Graded[], asked: Asked): CellFaults {
  const { good, inputs } = study;
  const { list, sequence, robust = false } = asked;
  const format = (vector: number): string => formatVector(vector, inputs.length);
  const formatPair = (pair: Pair): string => pair.map(format).join(">");
  const rows = graded.map(({ fault, automaton, table }): [string, FaultRow] => [
    fault.id,
    {
      class: table.class,
      length: isClean(table) ? table.witness.length : null,
      witness: table.witness.map(format),
      staticTests: table.staticTests.map(format),
      iddqTests: table.iddqTests.map(format),
      pairs: table.pairTests.length,
      robustPairs: table.robustTests.length,
      ...(list && {
        pairTests: table.pairTests.map(formatPair),
        robustTests: table.robustTests.map(formatPair),
      }),
      ...(sequence && { detectedAt: detectedAt(good, automaton, sequence, robust) }),
    },
  ]);
  const idsWhere = (passes: (row: FaultRow) => boolean): string[] =>
    rows.filter(([, row]) => passes(row)).map(([id]) => id);
  const undetected = idsWhere((row) => (sequence ? row.detectedAt : row.length) === null);
  const result: CellFaults = {
    cell: study.cell.name,
    kind: study.extraction.kind,
    inputs,
    total: rows.length,
    detected: rows.length - undetected.length,
    coverage: percentCovered(rows.length - undetected.length, rows.length),
    undetected,
    classes: countsBy(
      FAULT_CLASSES,
      rows.map(([, row]) => row.class),
    ),
    noRobustTest: idsWhere((row) => row.length === 2 && row.robustPairs === 0),
    faults: Object.fromEntries(rows),
  };
  if (!asked.generate) return result;
  const clean = graded.filter(({ table }) => isClean(table));
  const found = generate(
    study.bench,
    clean.map(({ automaton }) => automaton),
    robust,
  );
  const unreached = clean
    .filter(({ automaton }) => detectedAt(good, automaton, found.sequence, robust) === null)
    .map(({ fault }) => fault.id);
  return {
    ...result,
    sequence: found.sequence.map(format),
    sequenceLength: found.sequence.length,
    shortest: found.isShortest,
    unreached,
  };
}
