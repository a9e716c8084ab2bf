import * as z from "zod";
import {
  type Completed,
  type Context,
  defineAnalysis,
  type Findings,
  type Inputs,
  type Verdict,
} from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { formatCount, formatPercent, percentCovered, plural } from "../../analysis/format.ts";
import { option, requireOption } from "../../analysis/options.ts";
import type { OutcomeTable } from "../../analysis/outcomes.ts";
import { countBits } from "../../engines/bits.ts";
import { StageTables } from "../charge/stage-table.ts";
import { netlistInput, readVectors, vectorsInput } from "../documents.ts";
import { FAULT_CLASSES, type FaultClass } from "../faults/classification.ts";
import { defectFile, type GradedCell, matrixCsv } from "./defect-files.ts";
import { explainFault, faultsViews, illustrateFaults } from "./faults-views.ts";
import { cellFaults, gradeCell, gradingOptions, kindsOf } from "./grading.ts";
import { cellOptions, forEachCell, Netlist, robustOption } from "./loading.ts";
import type { CellFaults, FaultsResult } from "./results.ts";
import { libraryGrader } from "./shared-grading.ts";
import { countsBy, Study } from "./study.ts";

const faultsInputs = {
  netlist: netlistInput,
  vectors: { ...vectorsInput, ifAbsent: "None: grade against every possible sequence" },
};

const faultsOptions = cellOptions.extend({
  ...gradingOptions.shape,
  all: option(z.boolean().default(false), {
    label: "Every cell",
    help: "grade every cell, or those of a --cell list",
    usual: true,
  }),
  generate: option(z.boolean().default(false), {
    label: "Generate a sequence",
    help: "also find one sequence that detects every clean fault",
    usual: true,
    ofTest: true,
  }),
  robust: robustOption,
  require: requireOption,
});

type Options = z.output<typeof faultsOptions>;
type Given = Inputs<typeof faultsInputs>;

function cellsOf(result: FaultsResult): CellFaults[] {
  return "cells" in result ? Object.values(result.cells) : [result];
}

/** The tables are too large to keep, so a file is written from a second grading, cell by cell. */
function* regraded({
  inputs,
  options,
  context,
  result,
}: Completed<typeof faultsInputs, Options, FaultsResult>): Generator<GradedCell> {
  const [netlist, tables, done] = [
    new Netlist(inputs.netlist, options, context),
    new StageTables(),
    new Set(cellsOf(result).map(({ cell }) => cell)),
  ];
  for (const subcircuit of netlist.chosen().filter(({ name }) => done.has(name))) {
    const study = new Study(netlist.cellOf(subcircuit), tables, context);
    yield [study, () => gradeCell(study, kindsOf(options.kinds), context.checkpoint)];
  }
}

function sequenceFor(study: Study, { vectors }: Given, { warn }: Context): number[] | undefined {
  if (vectors.length === 0) return undefined;
  const sequence = readVectors(vectors[0], warn, study.inputs).map((vector) => parseInt(vector, 2));
  const jump = sequence.findIndex((vector, step) => step > 0 && countBits(vector ^ sequence[step - 1]) > 1);
  if (jump > 0 && study.bench.isSequential)
    warn(
      `${study.cell.name} is sequential, and vector ${jump + 1} changes several inputs at once, which may race.`,
    );
  return sequence;
}

const DETAILS: Record<FaultClass, string> = {
  static: "one vector detects it",
  dynamic: "a sequence detects it",
  iddq: "iddq, seen only in the supply current",
  potential: "potential, makes an output unknown",
  undetectable: "undetectable in this model",
};

function outcomesOf(result: FaultsResult, test: string | undefined): OutcomeTable {
  const rows = cellsOf(result).flatMap(({ cell, faults, undetected }) => {
    const missed = new Set(undetected);
    return Object.entries(faults).map(([id, row]) => ({
      cell,
      id,
      kind: 2 * FAULT_CLASSES.indexOf(row.class) + Number(missed.has(id)),
    }));
  });
  const kindOf = ({ id }: { id: string }): string => id.slice(0, id.indexOf(":"));
  const isMany = "cells" in result;
  return {
    items: rows.map(({ cell, id }) => (isMany ? `${cell} ${id}` : id)),
    groups: rows.map(({ cell }) => cell),
    types: rows.map(kindOf),
    kinds: FAULT_CLASSES.flatMap((status, place) => [
      { status, detail: DETAILS[status], bad: false },
      place < 2
        ? { status: "missed", detail: `${DETAILS[status]}, but these vectors do not`, bad: true }
        : { status, detail: DETAILS[status], bad: true },
    ]),
    subjects: [{ name: test ?? "any sequence", kinds: Int32Array.from(rows, ({ kind }) => kind) }],
  };
}

function verdictOf(result: FaultsResult): Verdict {
  const { total, detected, coverage, required } = result;
  const isOfSequence = "faults" in result && Object.values(result.faults).some((row) => "detectedAt" in row);
  const subject = "cells" in result ? plural(Object.keys(result.cells).length, "cell") : result.cell;
  const share = `${formatCount(detected)} of the ${plural(total, "fault")} of ${subject} (${formatPercent(coverage)})`;
  const sentence =
    total === 0
      ? `There are no faults of these kinds in ${subject}`
      : `${isOfSequence ? "These vectors detect" : "A logic test can detect"} ${share}`;
  if (required === undefined || "unfinished" in result) return { status: "none", sentence: `${sentence}.` };
  const isMet = coverage >= required;
  return {
    status: isMet ? "pass" : "fail",
    sentence: `${sentence}, which ${isMet ? "meets" : "misses"} the target of ${formatPercent(required)}.`,
  };
}

function grade(inputs: Given, options: Options, context: Context): Findings<FaultsResult> {
  const [netlist, kinds] = [new Netlist(inputs.netlist, options, context), kindsOf(options.kinds)];
  if (!options.all) {
    const study = new Study(netlist.cellOf(netlist.one()), new StageTables(), context);
    const sequence = sequenceFor(study, inputs, context);
    return { result: cellFaults(study, gradeCell(study, kinds, context.progress), { ...options, sequence }) };
  }
  if (inputs.vectors.length > 0)
    throw inputError("--vectors are for one cell, so they cannot stand with --all.");
  const chosen = netlist.chosen();
  const gradeAt = libraryGrader(
    chosen.length,
    (index) => netlist.cellOf(chosen[index]),
    kinds,
    options,
    context,
  );
  const { limit, ...done } = forEachCell(chosen, context, (_, index) => gradeAt(index));
  const rows = Object.values(done.cells).flatMap(({ faults }) => Object.values(faults));
  const classes = countsBy(
    FAULT_CLASSES,
    rows.map((row) => row.class),
  );
  const detected = classes.static + classes.dynamic;
  return {
    result: {
      cellCount: chosen.length,
      total: rows.length,
      detected,
      coverage: percentCovered(detected, rows.length),
      classes,
      ...done,
    },
    limit,
  };
}

export const faults = defineAnalysis({
  name: "cmos faults",
  title: "Transistor faults",
  summary:
    "Which defects of a cell a logic test can see, with their one- and two-pattern tests and whether those are robust",
  live: true,
  inputs: faultsInputs,
  options: faultsOptions,
  outcomeWording: {
    item: ["fault", "faults"],
    group: ["cell", "cells"],
    type: ["kind", "kinds"],
    subject: ["sequence", "sequences"],
    findings: "Undetected",
    hint: "Click a fault to step through its test, with the good and the faulty cell side by side.",
  },
  outputs: {
    csv: {
      help: "write the matrix of faults and tests",
      files: [{ label: "Faults and tests (CSV)", name: "tests.csv" }],
      write: (run) => matrixCsv(regraded(run), !run.options.all),
    },
    defectsOut: {
      help: "write the defect file that logic --model table reads",
      files: [{ label: "Defect table", name: "cells.defects" }],
      write: (run) =>
        defectFile(
          regraded(run),
          ("cells" in run.result && run.result.unfinished) || [],
          run.options.robust,
          run.context.warn,
        ),
    },
  },

  run(inputs, options, context): Findings<FaultsResult> {
    const { result, limit } = grade(inputs, options, context);
    return {
      result: { ...result, required: options.require },
      limit,
      outcomes: () => outcomesOf(result, inputs.vectors.at(0)?.name),
    };
  },

  verdict: verdictOf,
  illustrate: illustrateFaults,
  present: faultsViews,
  explain: explainFault,
});
