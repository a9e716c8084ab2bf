/** The three conditions of a well-formed cell, its stable states and its forcing vectors. */
import { exactInteger } from "../../analysis/format.ts";
import { FALSE, TRUE } from "../../engines/bdd/manager.ts";
import { type Budget, tooManyStates } from "../../engines/budget.ts";
import type { Stage, Structure, Switch } from "../network/network.ts";
import { type Drive, excite, fightingPath, pathFrom, UNRELIABLE } from "./excitation.ts";
import { StrictFunctions } from "./functions.ts";

/** The counts are exact, and the lists end here. */
export const MOST_LISTED = 65_536;

export interface Violation {
  rule: "c1" | "c2" | "c3";
  input: string;
  key: string;
  /** Not of a fight. */
  node?: string;
  excitation?: number;
  /** The transistors of the fight; or those from the node to a source at 1, and then those to a source at 0. */
  path: string[];
}

export interface StableState {
  input: string;
  key: string;
  nodes: Record<string, number>;
}

export interface WellFormedness {
  c1: boolean;
  c2: boolean;
  c3: boolean;
  wellFormed: boolean;
  c1Violations: number | string;
  violations: Violation[];
  stableCount: number | string;
  stableStates: StableState[];
  forcingInputs: string[];
  keyCombinational: boolean;
  /** Set if one of the two lists was cut short. */
  truncated?: true;
}

function first<Item>(
  items: Iterable<Uint8Array>,
  convert: (assignment: Uint8Array) => Item,
  most: number,
): Item[] {
  const taken: Item[] = [];
  for (const item of items) if (taken.push(convert(item)) === most) break;
  return taken;
}

export function checkWellFormedness(structure: Structure, drive: Drive, budget: Budget): WellFormedness {
  const { network, keyNodes, storageNodes, isSource } = structure;
  const functions = new StrictFunctions(structure, drive, budget);
  const { bdd } = functions;
  const all = [...network.inputs, ...keyNodes];
  const digits = (assignment: Uint8Array, nets: number[]): string =>
    nets.map((net) => assignment[functions.levelOf(net)]).join("");
  const named = (assignment: Uint8Array): { input: string; key: string } => ({
    input: digits(assignment, network.inputs),
    key: digits(assignment, keyNodes),
  });
  const isBinary = (net: number): number => bdd.any(functions.of(net).is);
  const outputs = network.outputs.filter((net) => !isSource[net]);
  const stable = functions.stable();
  if (Number(bdd.count(stable)) > budget.states) throw tooManyStates(budget, budget.states);
  const broken = {
    c1: bdd.not(bdd.all(keyNodes.map(isBinary))),
    c2: bdd.and(stable, bdd.any(functions.fights)),
    c3: bdd.without(stable, bdd.all(outputs.map((net) => bdd.or(isBinary(net), functions.of(net).floats)))),
  };

  const witness = (rule: Violation["rule"], assignment: Uint8Array): Violation => {
    const state = functions.stateOf(assignment);
    const { values, fighting } = excite(structure, state, drive);
    const namesOf = (path: Switch[] = []): string[] => path.map(({ name }) => name);
    if (rule === "c2")
      return { rule, ...named(assignment), path: namesOf(fightingPath(structure, state, fighting as Stage)) };
    const net = (
      rule === "c1"
        ? keyNodes.find((own) => values[own] >= UNRELIABLE)
        : outputs.find((own) => values[own] === UNRELIABLE)
    ) as number;
    const path = [1, 0].flatMap((level) => namesOf(pathFrom(structure, state, net, level)));
    return { rule, ...named(assignment), node: network.names[net], excitation: values[net], path };
  };
  const stableState = (assignment: Uint8Array): StableState => {
    budget.tick(0, 0);
    const { values } = excite(structure, functions.stateOf(assignment), drive);
    return {
      ...named(assignment),
      nodes: Object.fromEntries(storageNodes.map((net) => [network.names[net], values[net]])),
    };
  };

  const forcing = bdd.all(
    keyNodes.map((net) => bdd.any(functions.of(net).is.map((root) => functions.forAll(root, keyNodes)))),
  );
  const stableStates = first(
    functions.solutions(stable, all),
    stableState,
    Math.min(MOST_LISTED, Math.ceil(2 ** 22 / (storageNodes.length + 1))),
  );
  const forcingInputs = first(
    functions.solutions(forcing, network.inputs),
    (assignment) => digits(assignment, network.inputs),
    MOST_LISTED,
  );
  const isCut =
    bdd.count(stable) > stableStates.length ||
    bdd.count(forcing) >> BigInt(keyNodes.length) > forcingInputs.length;
  const rules = ["c1", "c2", "c3"] as const;
  return {
    c1: broken.c1 === FALSE,
    c2: broken.c2 === FALSE,
    c3: broken.c3 === FALSE,
    wellFormed: rules.every((rule) => broken[rule] === FALSE),
    c1Violations: exactInteger(bdd.count(broken.c1)),
    violations: rules.flatMap((rule) =>
      first(functions.solutions(broken[rule], all), (assignment) => witness(rule, assignment), 1),
    ),
    stableCount: exactInteger(bdd.count(stable)),
    stableStates,
    forcingInputs,
    keyCombinational: forcing === TRUE,
    ...(isCut && { truncated: true }),
  };
}
