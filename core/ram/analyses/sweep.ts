/** The chance of detection of a transparent test as one parameter grows, after Karpovsky and Yarmolik. */
import * as z from "zod";
import { defineAnalysis, type Findings, type Source } from "../../analysis/contract.ts";
import { inputError, type Problem, untilLimit } from "../../analysis/errors.ts";
import { formatCount, formatPercent } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import type { View } from "../../analysis/views.ts";
import { faultsInput, formatLength, testInput } from "../documents.ts";
import { librarySource } from "../faults/libraries.ts";
import { formatTest, type MarchTest } from "../march/model.ts";
import { formatPolynomial, MOST_PRIMITIVE_DEGREE, primitivePolynomial } from "../march/polynomial.ts";
import { ArrayCoverage } from "./array-coverage.ts";
import { arraySettingsOf, countingOptions } from "./counting.ts";
import type { TestCoverage } from "./coverage-result.ts";
import { allInstancesOf } from "./grading.ts";
import { arrayInputs, TestSetup } from "./laying-out.ts";
import { listItems } from "./options.ts";

const PARAMETERS = {
  shifts: { label: "Shifts Q", values: "1,2,4,8,16,32" },
  signature: { label: "Signature bits", values: "1,2,3,4,5,6" },
  multiplicity: { label: "Cells stuck", values: "1,2,3,4" },
};
type Parameter = keyof typeof PARAMETERS;

interface Point extends Pick<
  TestCoverage,
  "length" | "total" | "detected" | "coverage" | "aliased" | "interval"
> {
  value: number;
  polynomial?: string;
}

export interface SweepResult {
  test: string;
  over: Parameter;
  points: Point[];
  limitReached?: true;
}

function readValues(text: string, over: Parameter): number[] {
  const most = over === "signature" ? MOST_PRIMITIVE_DEGREE : 2 ** 31 - 1;
  const values = listItems(text).map((item) => (/^\d+$/.test(item) ? Number(item) : 0));
  if (values.length > 0 && values.every((value) => value >= 1 && value <= most))
    return [...new Set(values)].sort((one, other) => one - other);
  throw inputError(
    `--values: "${text}" is not a list of numbers from 1 to ${formatCount(most)}.`,
    `Expected such as ${PARAMETERS[over].values}.`,
  );
}

function withShifts(test: MarchTest, shifts: number): Source {
  const elements = test.elements.map((element) =>
    element.kind === "lfsr" ? { ...element, shifts } : element,
  );
  return { name: test.name, text: formatTest({ ...test, elements }) };
}

export const sweep = defineAnalysis({
  name: "ram sweep",
  title: "Chance of detection",
  summary:
    "How the chance of detection from random contents depends on the shifts, the signature's width or the number of stuck cells",
  live: true,
  seeded: true,
  inputs: {
    test: { ...testInput, suggested: ["psr:8"] },
    faults: { ...faultsInput, ifAbsent: "None: only for the multiplicity", suggested: ["cfid"] },
    ...arrayInputs,
  },
  options: z.object({
    over: option(z.enum(["shifts", "signature", "multiplicity"]).default("shifts"), {
      label: "Against",
      help: "what to vary: the shifts of each lfsr, the degree of a primitive signature, or the L of msaf:L",
      usual: true,
    }),
    values: option(z.string().optional(), {
      label: "Values",
      help: "the values to try, separated by commas",
      placeholder: "LIST",
      usual: true,
    }),
    ...countingOptions.omit({ each: true, init: true, cycleNs: true }).shape,
  }),
  suggestedOptions: { rows: 1, cols: 7 },

  run(inputs, options, context): Findings<SweepResult> {
    const { over } = options;
    const values = readValues(options.values ?? PARAMETERS[over].values, over);
    const settings = arraySettingsOf({ ...options, each: "position,content", init: "any" });
    const { test } = new TestSetup(inputs.test[0], inputs, options, context);
    const needed = { shifts: "lfsr", signature: "check", multiplicity: undefined }[over];
    if (needed && !test.elements.some(({ kind }) => kind === needed))
      throw inputError(
        `--over ${over} needs a test with ${needed}, and ${test.name} has none.`,
        "Expected such as psr:8.",
      );
    if (needed && inputs.faults.length === 0) throw inputError(`--over ${over} needs --faults.`);
    if (!needed && inputs.faults.length > 0)
      context.warn("--faults has no effect on the multiplicity, whose faults are msaf:L.");

    const points: Point[] = [];
    let inner: Problem | undefined;
    const outer = untilLimit(() => {
      for (const value of values) {
        const polynomial = over === "signature" ? formatPolynomial(primitivePolynomial(value)) : undefined;
        const source = over === "shifts" ? withShifts(test, value) : inputs.test[0];
        const setup = new TestSetup(
          source,
          inputs,
          { ...options, signature: polynomial ?? options.signature },
          context,
        );
        const instances = allInstancesOf(
          needed ? inputs.faults : [librarySource(`msaf:${value}`) as Source],
          settings,
          context,
        );
        const own = new ArrayCoverage(setup, settings, instances, options.samples, context);
        const grades = own.grade((share) => context.progress(points.length + share, values.length));
        if ((inner = grades.limit)) return;
        points.push({ value, polynomial, ...own.figures(grades) });
      }
    });
    const limit = outer ?? inner;
    return { result: { test: test.name, over, points, ...(limit && { limitReached: true }) }, limit };
  },

  verdict({ test, over, points }) {
    const [first, last] = [points.at(0), points.at(-1)];
    if (!first || !last) return { status: "none", sentence: "No value was graded." };
    const at = ({ coverage, value }: Point): string => `${formatPercent(coverage)} at ${formatCount(value)}`;
    const name = {
      shifts: "its shifts",
      signature: "the bits of its signature",
      multiplicity: "the number of stuck cells",
    }[over];
    return {
      status: "none",
      sentence: `Against ${name}, the chance that ${test} detects ${first === last ? `is ${at(first)}` : `goes from ${at(first)} to ${at(last)}`}.`,
    };
  },

  present({ over, points }): View[] {
    if (points.length === 0) return [];
    const [{ label }, [{ polynomial, aliased, interval }]] = [PARAMETERS[over], points];
    const numbers = [
      "Length",
      "Instances",
      ...(aliased === undefined ? [] : ["Aliased"]),
      "Chance",
      ...(interval ? ["95% interval"] : []),
    ];
    return [
      {
        type: "plot",
        title: "Chance of detection",
        xLabel: label,
        yLabel: "Chance of detection",
        series: [
          {
            name: label,
            style: "line",
            points: points.map(({ value, coverage }) => ({
              x: value,
              y: coverage,
              label: `${label} = ${value}`,
            })),
          },
        ],
      },
      {
        type: "table",
        title: "Over all positions and contents",
        columns: [
          { label, style: "number" },
          ...(polynomial ? [{ label: "Polynomial", style: "code" as const }] : []),
          ...numbers.map((own) => ({ label: own, style: "number" as const })),
        ],
        rows: points.map((point) =>
          [
            formatCount(point.value),
            point.polynomial,
            formatLength(point.length),
            formatCount(point.total),
            point.aliased === undefined ? undefined : formatCount(point.aliased),
            formatPercent(point.coverage),
            point.interval?.map(formatPercent).join(" to "),
          ].filter((cell) => cell !== undefined),
        ),
      },
    ];
  },
});
