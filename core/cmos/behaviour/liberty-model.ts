/** What a Liberty cell promises, as a machine: its functions, and its flip-flop, latch or state table. */
import { remembered } from "../../engines/memo.ts";
import { readCellFunction } from "../../netlist/cell-function.ts";
import { type Expression, restrict, variable, variablesOf } from "../../netlist/expression.ts";
import { attributeOf, type Group } from "../../netlist/liberty-syntax.ts";
import { bitsOf, NO_VECTOR } from "../charge/automaton.ts";
import { X } from "../network/network.ts";
import type { Reference } from "./comparison.ts";
import type { Memory, Values } from "./memory.ts";
import { readStateTable } from "./state-table.ts";

/** Why a cell cannot be compared, or cannot be right. */
export interface Obstacle {
  verdict: "skipped" | "mismatch" | "unresolved";
  reason: string;
}

/** X only if the unknown variables matter. */
function evaluate(expression: Expression | undefined, values: Values): number {
  if (!expression) return 0;
  const valueOf = (name: string): number => values.get(name.toLowerCase()) ?? X;
  const names = [...variablesOf(expression)].sort((one, other) => valueOf(one) - valueOf(other));
  const from = (rest: Expression, place: number): number => {
    if (rest.kind === "constant") return Number(rest.value);
    const given = (value: number): number => from(restrict(rest, names[place], value === 1), place + 1);
    if (valueOf(names[place]) !== X) return given(valueOf(names[place]));
    const low = given(0);
    return low === given(1) ? low : X;
  };
  return from(restrict(expression, undefined, false), 0);
}

function functionOf({ attributes }: Group, name: string): Expression | undefined {
  const span = attributes.get(name);
  return span && readCellFunction(span);
}

function variablesIn(expressions: (Expression | undefined)[]): string[] {
  return expressions.flatMap((expression) => (expression ? [...variablesOf(expression)] : []));
}

function merged(condition: number, ifTrue: number[], ifFalse: number[]): number[] {
  return ifTrue.map((value, place) =>
    condition === 1 || value === ifFalse[place] ? value : condition === 0 ? ifFalse[place] : X,
  );
}

function storageOf(group: Group): Memory {
  const [clear, preset, enable, data, clock, next] = [
    "clear",
    "preset",
    "enable",
    "data_in",
    "clocked_on",
    "next_state",
  ].map((name) => functionOf(group, name));
  const names = [group.names[0] ?? "", group.names[1] ?? " inverse"].map((name) => name.toLowerCase());
  const whenBoth = [1, 2].map(
    (place) => ({ L: 0, H: 1 })[attributeOf(group, `clear_preset_var${place}`)?.toUpperCase() ?? ""] ?? X,
  );
  const withInverse = (value: number): number[] => [value, value === X ? X : 1 - value];
  return {
    names,
    reads: variablesIn([clear, preset, enable, data, clock, next]),
    next(now, before) {
      let state = names.map((name) => now.get(name) as number);
      if (enable) state = merged(evaluate(enable, now), withInverse(evaluate(data, now)), state);
      if (clock && before) {
        const [was, is] = [evaluate(clock, before), evaluate(clock, now)];
        state = merged(
          was === 1 || is === 0 ? 0 : was === 0 && is === 1 ? 1 : X,
          withInverse(evaluate(next, before)),
          state,
        );
      }
      const isPreset = evaluate(preset, now);
      return merged(
        evaluate(clear, now),
        merged(isPreset, whenBoth, [0, 1]),
        merged(isPreset, [1, 0], state),
      );
    },
  };
}

function pinsOf(cell: Group): Map<string, Group> {
  const groups = cell.groups.flatMap((group) =>
    group.kind === "bus" || group.kind === "bundle" ? group.groups : [group],
  );
  return new Map(
    groups
      .filter(({ kind }) => kind === "pin")
      .flatMap((pin) => pin.names.map((name) => [name.toLowerCase(), pin])),
  );
}

function directionOf(pin: Group): string | undefined {
  return attributeOf(pin, "direction")?.toLowerCase();
}

/** By pin in lower case, whether it is an input. */
export function directionsOf(cell: Group): Map<string, boolean> {
  const pins = [...pinsOf(cell)].filter(([, pin]) =>
    ["input", "output", "inout"].includes(directionOf(pin) ?? ""),
  );
  return new Map(pins.map(([name, pin]) => [name, directionOf(pin) === "input"]));
}

function memoryOf(cell: Group): Memory | Obstacle | undefined {
  const groups = cell.groups.filter(({ kind }) => /^(ff|latch)(_bank)?$|^statetable$/.test(kind));
  const [group] = groups;
  if (groups.length === 0) return undefined;
  if (
    groups.length > 1 ||
    group.kind.endsWith("_bank") ||
    group.attributes.has("clocked_on_also") ||
    group.attributes.has("enable_also")
  )
    return { verdict: "skipped", reason: "it has more than one flip-flop, latch or clock" };
  if (group.kind !== "statetable") return storageOf(group);
  const maps = new Set([...pinsOf(cell).values()].flatMap((pin) => attributeOf(pin, "input_map") ?? []));
  if (maps.size > 1)
    return { verdict: "skipped", reason: "its pins use the state table with different inputs" };
  return readStateTable(group, [...maps].at(0));
}

function drivenBy(pin: Group | undefined): Expression | undefined {
  const node = pin && attributeOf(pin, "internal_node");
  return (
    pin &&
    (functionOf(pin, "function") ?? functionOf(pin, "state_function") ?? (node ? variable(node) : undefined))
  );
}

/** `inputs` and `outputs` are the netlist's, in its order. */
export function libertyModel(cell: Group, inputs: string[], outputs: string[]): Reference | Obstacle {
  const [pins, memory] = [pinsOf(cell), memoryOf(cell)];
  if (memory && "verdict" in memory) return memory;
  const own = new Set([...inputs, ...outputs].map((name) => name.toLowerCase()));
  const missing = [...directionsOf(cell)].find(
    ([name, isInput]) => !own.has(name) && (isInput || drivenBy(pins.get(name))),
  );
  const functions = outputs.map((name) => drivenBy(pins.get(name.toLowerCase())));
  // A pin of Liberty that the netlist lacks, beside an output that Liberty lacks, has been renamed.
  const isRenamed = missing && outputs.some((name) => !pins.has(name.toLowerCase()));
  if (functions.includes(undefined) && !isRenamed)
    return {
      verdict: "skipped",
      reason: `its output ${outputs[functions.indexOf(undefined)]} has no function`,
    };
  if (missing)
    return {
      verdict: "mismatch",
      reason: `the netlist has no pin ${pins.get(missing[0])?.names.find((name) => name.toLowerCase() === missing[0])}`,
    };
  if (outputs.length === 0) return { verdict: "skipped", reason: "it has no outputs" };
  const disables = outputs.map((name) => functionOf(pins.get(name.toLowerCase()) as Group, "three_state"));
  const inner = [...pins].flatMap(([name, pin]) =>
    directionOf(pin) === "input" || memory?.names.includes(name) ? [] : [{ name, driver: drivenBy(pin) }],
  );
  const known = new Set([...own, ...pins.keys(), ...(memory?.names ?? [])]);
  const read = [...variablesIn([...functions, ...disables]), ...(memory?.reads ?? [])];
  const stray = read.find((name) => !known.has(name.toLowerCase()));
  if (stray)
    return {
      verdict: "unresolved",
      reason: `its Liberty entry reads ${stray}, which is neither a pin nor a state`,
    };

  const states = [memory?.names.map(() => X) ?? []];
  const numbers = new Map([[states[0].join(""), 0]]);
  const valuesAt = (state: number[], vector: number): Values => {
    const values: Values = new Map(
      bitsOf(vector, inputs.length).map((bit, place) => [inputs[place].toLowerCase(), bit]),
    );
    memory?.names.forEach((name, place) => values.set(name, state[place]));
    for (const { name, driver } of inner) if (driver) values.set(name, evaluate(driver, values));
    return values;
  };
  const steps = new Map<string, { state: number; shown: string }>();
  const step: Reference["step"] = (state, vector, last) =>
    remembered(steps, `${state} ${vector} ${last}`, () => {
      const next =
        memory?.next(
          valuesAt(states[state], vector),
          last === NO_VECTOR ? undefined : valuesAt(states[state], last),
        ) ?? [];
      const values = valuesAt(next, vector);
      const shown = functions.map(
        (driver, place) => ["01X"[evaluate(driver, values)], "Z", "X"][evaluate(disables[place], values)],
      );
      return {
        state: remembered(numbers, next.join(""), () => states.push(next) - 1),
        shown: shown.join(""),
      };
    });
  return { isSequential: memory !== undefined, step };
}
