/** A scenario as results state it and as `ram run` takes it, with the account of what happened in it. */
import { commandLine } from "../../analysis/command-line.ts";
import { inputError } from "../../analysis/errors.ts";
import { exactInteger, plural } from "../../analysis/format.ts";
import { NO_WARNINGS } from "../../text/lines.ts";
import type { BackToBack } from "../engine/machines.ts";
import type { Trace } from "../engine/replay.ts";
import type { Scenario, ScenarioCell } from "../engine/scenario.ts";
import type { Fate, Firing } from "../engine/story.ts";
import { canRename, sortRoles } from "../faults/layouts.ts";
import type { Fault, Layout } from "../faults/model.ts";
import { readFaults } from "../faults/reader.ts";
import { catalogueTest } from "../march/catalogue.ts";
import { type Direction, formatTest, type Order } from "../march/model.ts";
import { compileTest, type Geometry, type Program } from "../march/program.ts";
import { readMarchTest } from "../march/reader.ts";
import { listItems, readIndex } from "./options.ts";

/** Enough to run the test again. */
export interface TestRecipe {
  test: string;
  notation: string;
  width: number;
  wordBackgrounds: string[];
  backToBack: BackToBack;
}

/** The flags of `ram run` that repeat a scenario. A place is an address, or "address.bit". */
export interface ScenarioRecipe {
  inject: string;
  rows: number;
  cols: number;
  place: Record<string, number | string>;
  init: Record<string, number | string>;
  orders: Direction[];
}

/** When something happened. All three are null at power-up; a pause has only its element. */
export interface When {
  element: number | null;
  op: number | null;
  address: number | null;
}

export interface FaultEvent extends When {
  fp: string;
  victim: string;
  outcome: Fate;
  /** The write or the primitive that undid it. */
  undoneBy: (When & { fp?: string }) | null;
}

const LATCH_ROLE = "latch";

export function testRecipe(program: Program, backToBack: BackToBack): TestRecipe {
  const { test, width, backgrounds } = program;
  return { test: test.name, notation: formatTest(test), width, wordBackgrounds: backgrounds, backToBack };
}

export function scenarioRecipe(
  { fault, geometry, cells, latch, orders }: Scenario,
  width: number,
): ScenarioRecipe {
  const hasBits = width > 1 && fault.mechanism.kind !== "decoder";
  const place = Object.fromEntries(
    cells.map(({ role, address, bit }) => [role, hasBits ? `${address}.${bit}` : address]),
  );
  const init = Object.fromEntries(cells.map(({ role, initial }) => [role, exactInteger(initial)]));
  if (fault.mechanism.kind === "stuck-open") init[LATCH_ROLE] = latch;
  return { inject: fault.text, rows: geometry.rows, cols: geometry.cols, place, init, orders };
}

export function formatAssignments(values: Record<string, number | string>): string {
  return Object.entries(values)
    .map(([role, value]) => `${role}=${value}`)
    .join();
}

export function replayCommand(test: TestRecipe, scenario: ScenarioRecipe): string {
  const isPlain = test.wordBackgrounds.join() === "0".repeat(test.width);
  const isNamed = catalogueTest(test.test)?.notation === test.notation;
  return commandLine("ram run", [
    ["test", isNamed ? test.test : test.notation],
    ["rows", scenario.rows],
    ["cols", scenario.cols],
    ["width", test.width > 1 && test.width],
    ["wordBackgrounds", !isPlain && test.wordBackgrounds.join()],
    ["backToBack", test.backToBack !== "element" && test.backToBack],
    ["inject", scenario.inject],
    ["place", formatAssignments(scenario.place)],
    ["init", formatAssignments(scenario.init)],
    ["orders", scenario.orders.join()],
  ]);
}

export function primitiveText({ mechanism, text }: Fault, index: number): string {
  return mechanism.kind === "primitives" ? mechanism.primitives[index].text : text;
}

export function eventsOf({ fault, cells }: Scenario, { steps }: Trace, firings: Firing[]): FaultEvent[] {
  const when = (index: number): When => {
    const { element, access } = steps[index];
    return { element: element ?? null, op: access?.operation ?? null, address: access?.address ?? null };
  };
  return firings.map(({ step, primitive, victim, fate, endStep, maskedBy }) => {
    const masker = maskedBy === undefined ? {} : { fp: primitiveText(fault, maskedBy) };
    const undoneBy = endStep === undefined || fate === "detected" ? null : { ...when(endStep), ...masker };
    return {
      ...when(step),
      fp: primitiveText(fault, primitive),
      victim: cells[victim].role,
      outcome: fate,
      undoneBy,
    };
  });
}

function readAssignments(flag: string, text: string, example: string): Map<string, string> {
  const values = new Map<string, string>();
  for (const item of listItems(text.toLowerCase())) {
    const [role, value, ...rest] = item.split("=");
    if (!role || !value || rest.length > 0)
      throw inputError(`${flag}: "${item}" is not role=value.`, `Expected such as ${example}.`);
    if (values.has(role)) throw inputError(`${flag} gives ${role} twice.`);
    values.set(role, value);
  }
  return values;
}

/** The names in `--place` choose between a shared aggressor and distinct ones. */
function layoutNamed(fault: Fault, names: string[]): Layout {
  const exact = fault.layouts.find(({ roles }) => roles.join() === names.join());
  if (exact) return exact;
  // An id leaves out names such as i, j, k. A longer name says what it means, which sorting could reverse.
  const hasDefaultNames =
    fault.mechanism.kind === "primitives" &&
    !fault.text.includes("(") &&
    names.every((name) => /^[a-z]\d*$/.test(name));
  const renamed = hasDefaultNames && fault.layouts.find((layout) => canRename(layout, names));
  if (renamed) return { ...renamed, roles: names };
  const expected = fault.layouts
    .map(({ roles }) => roles.map((role) => `${role}=ADDRESS`).join())
    .join(" or ");
  throw inputError(`--place must give each cell of ${fault.text}.`, `Expected --place ${expected}.`);
}

function readCell(
  role: string,
  place: string,
  initial: string,
  fault: Fault,
  geometry: Geometry,
  width: number,
): ScenarioCell {
  const wholeWord = fault.mechanism.kind === "decoder";
  const [address, bit] = place.split(/\.(.*)/);
  if (wholeWord && bit !== undefined)
    throw inputError(`--place: a decoder fault acts on whole words, so ${role} has no bit.`);
  const largest = wholeWord ? (1n << BigInt(width)) - 1n : 1n;
  const value =
    initial === "ones" ? largest : /^(\d+|0x[\da-f]+|0b[01]+)$/.test(initial) ? BigInt(initial) : undefined;
  if (value === undefined || value > largest) {
    throw inputError(`--init: ${role} cannot hold "${initial}".`, `Expected a value from 0 to ${largest}.`);
  }
  return {
    role,
    address: readIndex("--place", address, "address", geometry.rows * geometry.cols),
    bit: readIndex("--place", bit ?? "0", "bit", width),
    initial: value,
  };
}

/** What a scenario depends on of a test. */
interface Outline {
  width: number;
  elements: { order: Order }[];
}

function readOrders(text: string, program: Outline, otherwise: Direction): Direction[] {
  const count = program.elements.filter(({ order }) => order === "any").length;
  const orders = listItems(text.toLowerCase());
  const invalid = orders.find((order) => order !== "up" && order !== "down");
  if (invalid) throw inputError(`--orders: "${invalid}" is not a direction.`, "Expected up or down.");
  if (orders.length === 0) return Array.from({ length: count }, () => otherwise);
  if (orders.length === count) return orders as Direction[];
  throw inputError(
    `--orders gives ${plural(orders.length, "direction")}, but the test has ${plural(count, "⇕ element")}.`,
  );
}

export interface ScenarioFlags {
  place: string;
  /** `0`, `1`, or `role=value,…`, where a role left out holds 0. */
  init: string;
  orders: string;
  /** The direction of every ⇕ if `orders` is empty. */
  direction: Direction;
}

export function readScenario(
  program: Outline,
  fault: Fault,
  geometry: Geometry,
  flags: ScenarioFlags,
): Scenario {
  const places = readAssignments("--place", flags.place, "a=3,v=9");
  const layout = layoutNamed(fault, sortRoles(places.keys()));
  const uniform = { 0: "0", 1: "ones" }[flags.init.trim()];
  const initial = readAssignments("--init", uniform ? "" : flags.init, "0, 1 or a=1,v=0");
  const roles = fault.mechanism.kind === "stuck-open" ? [...layout.roles, LATCH_ROLE] : layout.roles;
  const stranger = [...initial.keys()].find((role) => !roles.includes(role));
  if (stranger)
    throw inputError(`--init: the fault has no cell "${stranger}".`, `Its cells are ${roles.join(", ")}.`);

  const cellOf = (role: string): ScenarioCell =>
    readCell(
      role,
      places.get(role) ?? "0",
      initial.get(role) ?? uniform ?? "0",
      fault,
      geometry,
      program.width,
    );
  const cells = layout.roles.map(cellOf);
  if (new Set(cells.map(({ address, bit }) => `${address}.${bit}`)).size < cells.length) {
    throw inputError("--place puts two roles on one cell.");
  }
  const latch = fault.mechanism.kind === "stuck-open" && cellOf(LATCH_ROLE).initial === 1n ? 1 : 0;
  return {
    fault,
    layout,
    geometry,
    cells,
    latch,
    orders: readOrders(flags.orders, program, flags.direction),
  };
}

export function flagsOf({ place, init, orders }: ScenarioRecipe): ScenarioFlags {
  return {
    place: formatAssignments(place),
    init: formatAssignments(init),
    orders: orders.join(),
    direction: "up",
  };
}

/** Rebuilds a run from a stored result. */
export function restore(test: TestRecipe, recipe: ScenarioRecipe): { program: Program; scenario: Scenario } {
  const program = compileTest(
    readMarchTest({ name: test.test, text: test.notation }, NO_WARNINGS),
    test.wordBackgrounds,
  );
  const [fault] = readFaults({ name: "witness", text: recipe.inject }, NO_WARNINGS);
  return { program, scenario: readScenario(program, fault, recipe, flagsOf(recipe)) };
}
