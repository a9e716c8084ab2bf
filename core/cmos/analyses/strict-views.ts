/** What the verbs of the strict model show. */
import type { OutcomeKey } from "../../analysis/contract.ts";
import { formatCount, listSome } from "../../analysis/format.ts";
import { code, listed } from "../../analysis/listing.ts";
import { itemOf, type Probe, type TransistorView } from "../../analysis/transistors.ts";
import type { Medium, MetricsView, View } from "../../analysis/views.ts";
import { budgetOf } from "../../engines/budget.ts";
import { type StrictCell, strictView } from "../pictures/cell-view.ts";
import { drawnRace } from "../pictures/race-graph.ts";
import { type Drive, FLOATING } from "../strict/excitation.ts";
import { race } from "../strict/race.ts";
import type { Violation } from "../strict/well-formedness.ts";
import { loadStrict, type StrictOptions } from "./loading.ts";
import { probeIn, type Shown } from "./probing.ts";
import { type RaceOptions, transitionOf } from "./race-setup.ts";
import type { CheckResult, ExciteResult, RaceResult } from "./results.ts";
import { readAssignments } from "./states.ts";

const MOST_STATES_LISTED = 64;
const MEANINGS = ["pulled to 0", "pulled to 1", "unreliable", "floating"];

function stateItem(cell: string, vectors: string[], focus?: string): string {
  return itemOf({ cell, strict: true, vectors, focus });
}

function describe({ rule, node, excitation, path }: Violation): string {
  const through = path.length > 0 ? ` through ${listSome(path, 8)}` : "";
  if (rule === "c2") return `a stable state has a fight${through}`;
  return `the ${rule === "c1" ? "key node" : "output"} ${node} ${excitation === FLOATING ? "floats" : `is unreliable${through}`}`;
}

/** Without vectors it shows the first violation. */
export function strictProbed(
  loaded: StrictCell,
  drive: Drive,
  probe: Probe,
  violations: Violation[] = [],
): TransistorView {
  const { network, keyNodes } = loaded.structure;
  const found = violations.filter(({ input, key }) => !probe.vectors || probe.vectors.at(-1) === input + key);
  const first = found.at(0);
  const vectors = probe.vectors ?? [
    first ? first.input + first.key : "0".repeat(network.inputs.length + keyNodes.length),
  ];
  const summary = found.map((own) => `${own.rule.toUpperCase()} is broken: ${describe(own)}.`).join(" ");
  return strictView(loaded, drive, { focus: first?.node, ...probe, strict: true, vectors }, summary);
}

export function explainState<Result extends { cell: string; violations?: Violation[] }>(
  { inputs, options, context, result }: Shown<StrictOptions, Result>,
  { item }: OutcomeKey,
): View[] {
  const probe = probeIn(item);
  return probe
    ? [strictProbed(loadStrict(inputs.netlist, options, context), options.drive, probe, result.violations)]
    : [];
}

export function exciteViews({ excitation, keyNodes, kept }: ExciteResult, medium: Medium): View[] {
  const keys = new Set(keyNodes);
  const rows = Object.entries(excitation).map(([node, value]) => [
    node,
    String(value),
    MEANINGS[value],
    keys.has(node) ? "yes" : "",
  ]);
  const columns = [code("Node"), code("Excitation"), { label: "Meaning" }, { label: "Key node" }];
  return [...(kept?.views ?? []), ...listed({ title: "Storage nodes", columns, rows }, medium)];
}

export function illustrateExcitation({
  inputs,
  options,
  context,
  result,
}: Shown<StrictOptions & { state?: string }, ExciteResult>): void {
  const loaded = loadStrict(inputs.netlist, options, context);
  const signals = [...loaded.structure.network.inputs, ...loaded.structure.keyNodes];
  const given = readAssignments("--state", options.state, loaded.cell, signals, () => undefined);
  const vector = signals.map((net) => given.get(net) ?? 0).join("");
  result.kept = { views: [strictProbed(loaded, options.drive, { cell: result.cell, vectors: [vector] })] };
}

export function checkViews(result: CheckResult, medium: Medium): View[] {
  const { cell, inputs, outputs, keyNodes, violations, stableStates, stableCount, forcingInputs } = result;
  const rule = (label: string, holds: boolean, detail: string): MetricsView["metrics"][number] => ({
    label,
    value: holds ? "holds" : "broken",
    detail,
    tone: holds ? "good" : "bad",
  });
  const metrics = [
    rule(
      "C1",
      result.c1,
      result.c1 ? "every key node is always driven" : `in ${formatCount(result.c1Violations)} of all states`,
    ),
    rule("C2", result.c2, "no fight in a stable state"),
    rule("C3", result.c3, "no unreliable output in one"),
    { label: "Stable states", value: formatCount(stableCount) },
    { label: "Key-combinational", value: result.keyCombinational ? "yes" : "no" },
    { label: "Complementary", value: result.complementaryDesign ? "yes" : "no" },
  ];
  const stateColumns = [
    code(listSome(inputs, 6) || "Inputs"),
    ...(keyNodes.length > 0 ? [code(listSome(keyNodes, 6))] : []),
  ];
  const stateCells = ({ input, key }: { input: string; key: string }): string[] => [
    input || "-",
    ...(keyNodes.length > 0 ? [key] : []),
  ];
  const witnesses = violations.map(({ input, key, node }) => stateItem(cell, [input + key], node));
  const [forcing, shown] = [
    new Set(forcingInputs),
    outputs.filter((name) => stableStates.at(0)?.nodes[name] !== undefined).slice(0, 8),
  ];
  const broken = {
    title: "Violations",
    columns: [{ label: "Rule" }, ...stateColumns, { label: "Witness" }],
    rows: violations.map((own) => [own.rule.toUpperCase(), ...stateCells(own), describe(own)]),
    items: witnesses,
    lead: witnesses.at(0),
    itemColumn: stateColumns.length + 1,
  };
  const stable = {
    title: "Stable states",
    columns: [...stateColumns, ...shown.map((name) => code(`Output ${name}`)), { label: "Forcing" }],
    rows: stableStates.map((own) => [
      ...stateCells(own),
      ...shown.map((name) => ["0", "1", "unreliable", "floating"][own.nodes[name]]),
      forcing.has(own.input) ? "yes" : result.truncated ? "" : "no",
    ]),
    items: stableStates.slice(0, MOST_STATES_LISTED).map(({ input, key }) => stateItem(cell, [input + key])),
    itemColumn: 0,
    footnote: Object.entries(result.shorted)
      .map(([output, net]) => `The output ${output} is shorted to ${net}.`)
      .join(" "),
  };
  return [
    { type: "metrics", metrics },
    ...listed(broken, medium),
    ...(result.kept?.views ?? []),
    ...listed(stable, medium, MOST_STATES_LISTED),
  ];
}

export function illustrateCheck(shown: Shown<StrictOptions, CheckResult>): void {
  const { cell, violations, stableStates } = shown.result;
  const state = violations.at(0) ?? stableStates.at(0);
  shown.result.kept = {
    views: explainState(shown, { item: itemOf({ cell, vectors: state && [state.input + state.key] }) }),
  };
}

export function raceViews(result: RaceResult, medium: Medium): View[] {
  const { keyNodes, start, reachable, transient, outcome, stable, ternaryB, rounds, kept } = result;
  const changes = Object.entries(result.changes).map(([name, value]) => `${name}${value ? "↑" : "↓"}`);
  const metrics = [
    { label: "Change", value: listSome(changes, 4) || "none" },
    { label: "Start", value: start || "-", detail: listSome(keyNodes, 8) },
    { label: "Reachable states", value: reachable === null ? "unknown" : formatCount(reachable) },
    { label: "Outcome states", value: result.defined ? formatCount(outcome.length) : "unknown" },
    {
      label: "Ternary result",
      value: ternaryB ?? "none",
      detail: ternaryB === null ? "the start is not stable" : undefined,
    },
  ];
  const settled = new Set(stable);
  const states = {
    title: "States on cycles",
    columns: [code("Key state"), { label: "Kind" }],
    rows: [
      ...stable.map((state) => [state, "stable"]),
      ...outcome.filter((state) => !settled.has(state)).map((state) => [state, "oscillating"]),
      ...transient.map((state) => [state, "transient"]),
    ],
  };
  const ternary = {
    title: "Ternary simulation",
    columns: [{ label: "Algorithm" }, { ...code("Rounds"), isTernary: true }],
    rows: (rounds ?? []).map((own, place) => ["AB"[place], own.join(" → ")]),
  };
  const isDrawn = medium !== "terminal" && kept !== undefined;
  return [
    { type: "metrics", metrics },
    ...(kept?.views ?? []),
    ...listed(states, medium, MOST_STATES_LISTED),
    ...(isDrawn ? [] : listed(ternary, medium)),
  ];
}

export function illustrateRace({ inputs, options, context, result }: Shown<RaceOptions, RaceResult>): void {
  const { cell, keyNodes, start, rounds, undefinedAt, stable } = result;
  if (result.defined === null) return;
  const transition = transitionOf(inputs.netlist, options, context);
  const { structure, functions, before, after } = transition;
  const { graph, runs } = drawnRace(race(structure, functions, after, budgetOf(context)), keyNodes);
  const [old, applied] = [before, after].map((state) =>
    structure.network.inputs.map((net) => state[net]).join(""),
  );
  const vectorsOf = (run: string[]): string[] => [
    ...(old === applied ? [] : [old + start]),
    ...run.map((key) => applied + key),
  ];
  const ending = undefinedAt?.run ?? runs.find((run) => run.at(-1) === stable.at(0)) ?? runs[runs.length - 1];
  result.kept = {
    views: [
      {
        type: "race-graph",
        title: "The race, and its ternary simulation",
        graph,
        items: runs.map((run) => stateItem(cell, vectorsOf(run))),
        rounds: (rounds ?? []).map((states, place) => ({ title: ["Ternary A", "Ternary B"][place], states })),
        footnote: graph.footnote,
      },
      strictView(
        transition,
        options.drive,
        { cell, strict: true, vectors: vectorsOf(ending), focus: undefinedAt?.node },
        `A shortest run to ${ending.at(-1) || "its only key state"}.`,
      ),
    ],
  };
}
