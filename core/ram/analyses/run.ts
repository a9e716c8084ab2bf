import * as z from "zod";
import {
  type Context,
  defineAnalysis,
  type Findings,
  type Source,
  type Warn,
} from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { exactInteger, plural } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import type { ReplayView, TableView } from "../../analysis/views.ts";
import { faultsKind, testInput } from "../documents.ts";
import type { BackToBack } from "../engine/machines.ts";
import { type FailingRead, replay } from "../engine/replay.ts";
import type { Scenario } from "../engine/scenario.ts";
import { escapeReason, type EscapeReason, firingsOf } from "../engine/story.ts";
import type { Fault, Layout, Place, Shape } from "../faults/model.ts";
import { readNeighbourhood } from "../faults/neighbourhood.ts";
import { ordersAt } from "../faults/places.ts";
import { type FaultContext, readFaults } from "../faults/reader.ts";
import { formatTest } from "../march/model.ts";
import { Chronicler, hasBackground, readRun } from "./array-witness.ts";
import { arrayInputs, layoutOptions, TestSetup } from "./laying-out.ts";
import { REASON_LABELS } from "./narration.ts";
import { anyOption, backToBackOption } from "./options.ts";
import { replayView } from "./replay-view.ts";
import {
  eventsOf,
  type FaultEvent,
  readScenario,
  restore,
  type ScenarioFlags,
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
  /** Set if the signature hid it. */
  aliased?: true;
  events: FaultEvent[];
  /** Set if the test was laid out on the array. */
  kept?: { replay: ReplayView };
}

const runOptions = z.object({
  place: option(z.string().default(""), {
    label: "Addresses",
    help: "the address of each cell of the fault, such as a=3,v=9; v=9.2 is bit 2",
    placeholder: "ROLE=ADDRESS,…",
    usual: true,
  }),
  ...layoutOptions.omit({ cycleNs: true }).shape,
  init: option(z.string().default("0"), {
    label: "Power-up",
    help: "what the cells hold at the start: a pattern such as 0 or 01/10, or a list such as a=1,v=0,contents=01/10",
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

/** And what counting adds to that. */
const COUNTING_SUFFIX = /(?:\sat\s[\d.,]+)?(?:\sfrom\s[01,]+)?\s*$/;

function injectedFault({ name, text }: Source, warn: Warn, context: FaultContext): Fault {
  const faults = readFaults(
    { name, text: text.replace(COUNTING_SUFFIX, "").replace(INSTANCE_SUFFIX, "") },
    warn,
    context,
  );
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

function outcomeOf(
  fails: FailingRead[],
  reason: EscapeReason,
): Pick<RunResult, "detected" | "fails" | "reason"> {
  return {
    detected: fails.length > 0,
    fails: fails.map((fail) => ({
      ...fail,
      expected: exactInteger(fail.expected),
      read: exactInteger(fail.read),
    })),
    reason: fails.length > 0 ? undefined : reason,
  };
}

function runOnArray(
  setup: TestSetup,
  fault: Fault,
  flags: ScenarioFlags,
  backToBack: BackToBack,
  { warn, checkpoint }: Context,
): RunResult {
  const schedule = setup.schedule();
  const { run: own, background, scenario } = readRun(schedule, fault, flags);
  warnOfLiberties(scenario, warn);
  const account = new Chronicler(schedule, setup.flags(schedule.size), backToBack, checkpoint).account(
    own,
    background,
  );
  if (account.isImpossible)
    warn(
      "The fault changes these contents at once, so a faulty memory cannot hold them, and ram coverage does not count them.",
    );
  return {
    ...outcomeOf(account.fails, account.reason),
    ...(account.isAliased && account.fails.length === 0 && { aliased: true }),
    events: account.events,
    test: schedule.name,
    notation: formatTest(setup.test),
    width: schedule.width,
    wordBackgrounds: schedule.backgrounds,
    backToBack,
    ...account.recipe,
    kept: { replay: account.view(account.recipe.inject) },
  };
}

function replayOf(result: RunResult): ReplayView {
  if (result.kept) return result.kept.replay;
  const { program, scenario } = restore(result, result);
  return replayView(result.inject, program, scenario, result.backToBack);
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
    ...arrayInputs,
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

  run(inputs, options, context): Findings<RunResult> {
    const setup = new TestSetup(inputs.test[0], inputs, options, context);
    const { size } = setup;
    if (!size) throw inputError("ram run needs a size.", "Give --rows and --cols, or --memory.");
    const fault = injectedFault(inputs.inject[0], context.warn, {
      size,
      neighbourhood: readNeighbourhood(options.neighbourhood),
    });
    const flags: ScenarioFlags = { ...options, direction: options.any === "down" ? "down" : "up" };
    if (!setup.isPlain || hasBackground(options.init) || fault.mechanism.kind === "weight")
      return { result: runOnArray(setup, fault, flags, options.backToBack, context) };
    const program = setup.program();
    const scenario = readScenario(program, fault, size, flags);
    warnOfLiberties(scenario, context.warn);
    const { trace, fails } = replay(program, scenario, options.backToBack);
    const firings = firingsOf(scenario, trace);
    const result: RunResult = {
      ...outcomeOf(fails, escapeReason(firings)),
      events: eventsOf(scenario, trace, firings),
      ...testRecipe(program, options.backToBack),
      ...scenarioRecipe(scenario, program.width),
    };
    return { result };
  },

  verdict({ test, inject, fails, reason, aliased }) {
    const sentence = reason
      ? `${test} misses ${inject} here: it is ${aliased ? "aliased" : REASON_LABELS[reason]}.`
      : `${test} detects ${inject} here, with ${plural(fails.length, "failing read")}.`;
    return { status: "none", sentence };
  },

  present(result) {
    const replayed = { ...replayOf(result), command: undefined };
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
