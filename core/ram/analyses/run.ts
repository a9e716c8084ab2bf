import * as z from "zod";
import { defineAnalysis, type Source, type Warn } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { exactInteger, plural } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import type { TableView } from "../../analysis/views.ts";
import { memoryInput } from "../../memory/design.ts";
import { faultsKind, testInput } from "../documents.ts";
import { replay } from "../engine/replay.ts";
import type { Scenario } from "../engine/scenario.ts";
import { escapeReason, type EscapeReason, firingsOf } from "../engine/story.ts";
import type { Fault, Layout, Place, Shape } from "../faults/model.ts";
import { ordersAt } from "../faults/places.ts";
import { readFaults } from "../faults/reader.ts";
import { REASON_LABELS } from "./narration.ts";
import { anyOption, backToBackOption, programOf, sizeOf, testOptions } from "./options.ts";
import { replayView } from "./replay-view.ts";
import {
  eventsOf,
  type FaultEvent,
  readScenario,
  restore,
  type ScenarioRecipe,
  scenarioRecipe,
  type TestRecipe,
  testRecipe,
} from "./witness.ts";

interface Fail {
  element: number;
  op: number;
  address: number;
  expected: number | string;
  read: number | string;
}

export interface RunResult extends TestRecipe, ScenarioRecipe {
  detected: boolean;
  fails: Fail[];
  /** Why no read fails, if none does. */
  reason?: EscapeReason;
  events: FaultEvent[];
}

const runOptions = z.object({
  place: option(z.string().default(""), {
    label: "Addresses",
    help: "the address of each cell of the fault, such as a=3,v=9; v=9.2 is bit 2",
    placeholder: "ROLE=ADDRESS,…",
    usual: true,
  }),
  ...testOptions.omit({ cycleNs: true }).shape,
  init: option(z.string().default("0"), {
    label: "Power-up",
    help: "what the cells hold at power-up: 0, 1, or a list such as a=1,v=0",
    placeholder: "VALUES",
    usual: true,
  }),
  orders: option(z.string().default(""), {
    label: "⇕ directions",
    help: "up or down for each ⇕ element in turn; without it they follow --any, or ascend",
    placeholder: "LIST",
  }),
  any: anyOption,
  backToBack: backToBackOption,
});

/** What an instance's id adds to its fault: ` @ P1:a1<a2<v` or ` @ a=b0,v=b3`. */
const INSTANCE_SUFFIX = /\s@\s(?:(?:\S+:)?\w+(?:<\w+)+|\w+=b\d+,\w+=b\d+)\s*$/;

function injectedFault({ name, text }: Source, warn: Warn): Fault {
  const faults = readFaults({ name, text: text.replace(INSTANCE_SUFFIX, "") }, warn);
  if (faults.length > 1) throw inputError(`--inject takes one fault, but ${name} lists ${faults.length}.`);
  return faults[0];
}

/** The run is made as asked, but the user may not have meant it. */
function warnOfLiberties({ fault, layout, cells, geometry }: Scenario, warn: Warn): void {
  const own = fault.layouts.find((candidate) => candidate.cells === layout.cells) as Layout;
  if (own !== layout)
    warn(`--place: ${layout.roles.join(", ")} are taken as ${own.roles.join(", ")}, in alphabetical order.`);
  const ascending = [...cells.keys()].sort((first, second) => cells[first].address - cells[second].address);
  const order = ascending.map((role) => own.roles[role]).join();
  const corners = (shape: Shape): string[] =>
    shape.cells.map(({ row, column }, index) => {
      const { address } = cells[ascending[index]];
      return `${Math.floor(address / geometry.cols) - row},${(address % geometry.cols) - column}`;
    });
  const allows = (place: Place): boolean =>
    [...ordersAt(place, own)].some((allowed) => allowed.join() === order) &&
    (place.kind !== "shape" || new Set(corners(place)).size === 1);
  const places: Place[] = fault.places.length > 0 ? fault.places : [{ kind: "anywhere" }];
  if (!places.some(allows)) warn("--place puts the cells where the fault's own order or shapes do not.");
}

function failRows({ fails, width }: RunResult): string[][] {
  const word = (value: number | string): string =>
    width === 1 ? String(value) : `0x${BigInt(value).toString(16)}`;
  return fails.map(({ element, op, address, expected, read }) => [
    ...[element, op, address].map(String),
    word(expected),
    word(read),
  ]);
}

export const run = defineAnalysis({
  name: "ram run",
  title: "Inject a fault",
  summary: "One concrete run of a March test with a fault at given cells, and every read that fails",
  live: true,
  inputs: {
    test: testInput,
    inject: {
      kind: faultsKind,
      label: "Fault",
      help: "one fault, or a file that holds one",
      suggested: [{ name: "fault", text: "<0w1;0/1/->" }],
    },
    memory: memoryInput,
  },
  options: runOptions,
  suggestedOptions: { place: "a=3,v=9", rows: 4, cols: 4 },
  outputs: {
    log: {
      help: "save the failing reads, one a line",
      files: [{ label: "Fail log", name: "fails.log" }],
      write: ({ result }: { result: RunResult }) =>
        ["# element op address expected read", ...failRows(result).map((row) => row.join(" ")), ""].join(
          "\n",
        ),
    },
  },

  run(inputs, options, context) {
    const program = programOf(inputs.test[0], options, context);
    const fault = injectedFault(inputs.inject[0], context.warn);
    const size = sizeOf(options);
    if (!size) throw inputError("ram run needs a size.", "Give --rows and --cols, or --memory.");
    const scenario = readScenario(program, fault, size, {
      ...options,
      direction: options.any === "down" ? "down" : "up",
    });
    warnOfLiberties(scenario, context.warn);
    const { trace, fails } = replay(program, scenario, options.backToBack);
    const firings = firingsOf(scenario, trace);
    const result: RunResult = {
      detected: fails.length > 0,
      fails: fails.map((fail) => ({
        ...fail,
        expected: exactInteger(fail.expected),
        read: exactInteger(fail.read),
      })),
      reason: fails.length > 0 ? undefined : escapeReason(firings),
      events: eventsOf(scenario, trace, firings),
      ...testRecipe(program, options.backToBack),
      ...scenarioRecipe(scenario, program.width),
    };
    return { result };
  },

  verdict({ test, inject, fails, reason }) {
    const sentence = reason
      ? `${test} misses ${inject} here: it is ${REASON_LABELS[reason]}.`
      : `${test} detects ${inject} here, with ${plural(fails.length, "failing read")}.`;
    return { status: "none", sentence };
  },

  present(result) {
    const { program, scenario } = restore(result, result);
    const replayed = {
      ...replayView(result.inject, program, scenario, result.backToBack),
      command: undefined,
    };
    const table: TableView = {
      type: "table",
      title: "Failing reads",
      columns: ["Element", "Operation", "Address", "Expected", "Read"].map((label) => ({
        label,
        style: "number",
      })),
      rows: failRows(result),
    };
    return result.detected ? [replayed, table] : [replayed];
  },
});
