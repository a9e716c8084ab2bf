/** What each operation of a test is for: the instances that escape without it. */
import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { untilLimit } from "../../analysis/errors.ts";
import { formatCount, listSome, plural } from "../../analysis/format.ts";
import type { View } from "../../analysis/views.ts";
import { range } from "../../engines/combinatorics.ts";
import { memoryInput } from "../../memory/design.ts";
import { faultsInput, testInput } from "../documents.ts";
import { type Instance, instanceId } from "../engine/instances.ts";
import { ESCAPES } from "../engine/tree.ts";
import { formatElement, formatOperation } from "../march/model.ts";
import type { Program } from "../march/program.ts";
import { graderOf, instancesOf } from "./grading.ts";
import { gradingOptions, programOf, settingsOf, warnIfScrambled } from "./options.ts";

interface OperationUse {
  element: number;
  op: number;
  operation: string;
  /** How many of the detected instances escape without it; null if a good memory would fail without it. */
  only: number | null;
  /** The first of those. */
  instances: string[];
}

export interface OperationUses {
  test: string;
  total: number;
  detected: number;
  operations: OperationUse[];
  limitReached?: true;
  kept: { elements: string[] };
}

const INSTANCES_NAMED = 100;

/** Undefined if the operation writes a value that the test goes on to expect. */
function without(program: Program, index: number, op: number): Program | undefined {
  const element = program.elements[index];
  const isNeeded = element.visits.some((accesses, phase) => {
    const held = op > 0 ? accesses.at(op - 1)?.word : element.before[phase];
    const later = [
      ...accesses.slice(op + 1),
      ...program.elements.slice(index + 1).flatMap(({ visits }) => visits[phase].slice(0, 1)),
    ];
    return accesses.at(op)?.write === true && accesses[op].word !== held && later.at(0)?.write === false;
  });
  return isNeeded
    ? undefined
    : {
        ...program,
        elements: program.elements.with(index, {
          ...element,
          visits: element.visits.map((accesses) => accesses.toSpliced(op, 1)),
        }),
      };
}

export const operations = defineAnalysis({
  name: "ram operations",
  title: "Use of each operation",
  summary: "For each operation of a test, the faults that only it detects",
  live: true,
  inputs: { test: testInput, faults: faultsInput, memory: memoryInput },
  options: gradingOptions.omit({ cycleNs: true }),

  run(inputs, options, context): Findings<OperationUses> {
    const settings = settingsOf(options);
    warnIfScrambled(inputs.memory, context);
    const [program, instances] = [
      programOf(inputs.test[0], options, context),
      instancesOf(inputs.faults, settings, context),
    ];
    const escapesOf = (graded: Program, some: Instance[]): Set<Instance> => {
      const grader = graderOf(graded, settings, context);
      return new Set(
        some.filter(({ fault, placement }) => grader.detectingElement(fault, placement) === ESCAPES),
      );
    };
    const all = [...instances];
    const escapes = escapesOf(program, all);
    const detected = all.filter((instance) => !escapes.has(instance));
    const places = program.elements.flatMap(({ visits }, element) =>
      range(Math.max(...visits.map(({ length }) => length))).map((op) => ({ element, op })),
    );
    const uses: OperationUse[] = [];
    const limit = untilLimit(() => {
      for (const { element, op } of places) {
        context.progress(uses.length, places.length);
        const [{ written, visits }, shorter] = [program.elements[element], without(program, element, op)];
        const lost = shorter && [...escapesOf(shorter, detected)];
        const operation =
          written.kind === "march"
            ? formatOperation(written.operations[op])
            : visits.some((accesses) => accesses.at(op)?.write)
              ? "write"
              : "read";
        uses.push({
          element,
          op,
          operation,
          only: lost?.length ?? null,
          instances: lost?.slice(0, INSTANCES_NAMED).map(instanceId) ?? [],
        });
      }
    });
    const kept = { elements: program.elements.map(({ written }) => formatElement(written)) };
    return {
      result: {
        test: program.test.name,
        total: all.length,
        detected: detected.length,
        operations: uses,
        ...(limit && { limitReached: true }),
        kept,
      },
      limit,
    };
  },

  verdict({ test, detected, operations: uses, limitReached }) {
    const spare = uses.filter(({ only }) => only === 0).length;
    const finding = spare === 0 ? "each is needed" : `${formatCount(spare)} could each be dropped`;
    return {
      status: "none",
      sentence: `Of the ${plural(uses.length, "operation")} of ${test}${limitReached ? " tried so far" : ""}, ${finding} for the ${plural(detected, "instance")} that it detects.`,
    };
  },

  present: ({ operations: uses, kept }): View[] => [
    {
      type: "table",
      title: "Without each operation",
      columns: [
        { label: "Element", style: "code" },
        { label: "Operation", style: "code" },
        { label: "Escapes", style: "number" },
        { label: "Which", style: "code" },
      ],
      rows: uses.map(({ element, op, operation, only, instances }) => [
        op === 0 ? `${element} ${kept.elements[element]}` : "",
        `${op} ${operation}`,
        only === null ? "–" : formatCount(only),
        only === null
          ? "a good memory would fail"
          : listSome(instances.slice(0, 3), 3) + (only > 3 ? ", …" : ""),
      ]),
      footnote: "Each is left out alone. Two that can each be dropped may stand in for one another.",
    },
  ],
});
