/** One fault on the schematic: under a pattern that detects it, or with the gates that make it untestable. */
import type { OutcomeKey } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { formatCount, listSome, plural } from "../../analysis/format.ts";
import type { SchematicView } from "../../analysis/schematic.ts";
import type { View } from "../../analysis/views.ts";
import { columnsOf } from "../circuit/model.ts";
import type { Reason } from "../generation/reasons.ts";
import { columnNames } from "../patterns/layout.ts";
import { DERIVED, type Patterns } from "../patterns/patterns.ts";
import type { Annotation } from "../pictures/annotation.ts";
import { schematicOf, withFlips } from "../pictures/schematic.ts";
import { type Probe, probe, type Reading } from "../simulation/probe.ts";
import type { Setup } from "./setup.ts";
import type { Statuses } from "./statuses.ts";
import { evidenceFor, type Stimulus, stimulusAt } from "./witness.ts";

/** What to show of a fault. Its sentence is given the observed values that differ. */
export interface Story {
  stimulus: Stimulus;
  sentence(failing: string): string;
  marks?: Annotation["marks"];
}

const NAMES_LISTED = 3;

const UNTESTABLE: Record<Reason, string> = {
  unobservable: "no path leads from it to an observed value",
  tied: "constants keep it from being excited or observed",
  constrained: "the constraints, the masks or the launch rule out each of its tests",
  redundant: "the logic is redundant",
};

function failingNames({ circuit, layout }: Setup, values: Probe): string[] {
  const fails = ({ good, faulty }: Reading): boolean => good !== faulty && good !== "X" && faulty !== "X";
  const ports = layout.maskPo
    ? []
    : circuit.outputs.filter(({ name, net }) => fails(values.at(net, { port: name })));
  const states =
    layout.scan === "none" ? [] : circuit.flipFlops.filter((_, index) => fails(values.nextState(index)));
  return [...ports.map(({ name }) => name), ...states.map(({ name }) => `${name}.next`)];
}

/** A column is flipped in the last vector, or in the first if the launch decides it in the second. */
function flippable({ circuit, layout, roles }: Setup): string[] {
  const columns = columnsOf(circuit, "full");
  if (layout.vectors === 1) return columns;
  const isDerived = (column: number): boolean => roles[columns.length + column] === DERIVED;
  return [...columns.map((name, column) => (isDerived(column) ? name : "")), ...columns];
}

export function labelOf(name: string): string {
  return /[^.:]+:(?:open|defect)$|[^:]+$/.exec(name)?.[0].replace(":defect", "").replace(":", " ") ?? name;
}

/** `fault` is one of the model's. */
export function faultSchematic(
  setup: Setup,
  fault: number,
  story: Story,
  { item, exploration }: OutcomeKey,
): SchematicView {
  const { layout, circuit, faults } = setup;
  const { model } = faults;
  const { pattern, faultyPattern } = story.stimulus;
  const unflipped = probe(layout, model, fault, pattern, faultyPattern);
  const flipped = exploration?.flipped ?? [];
  const [good, faulty] = [pattern, faultyPattern].map((bits) =>
    withFlips(bits, flippable(setup), exploration),
  );
  const values = flipped.length > 0 ? probe(layout, model, fault, good, faulty) : unflipped;
  const annotation: Annotation = {
    probe: values,
    unflipped,
    flips: true,
    fault: { place: model.placeOf(fault), label: labelOf(model.names[fault]) },
    marks: story.marks,
    unobserved: layout.maskPo ? "ports" : layout.scan === "none" ? "flip-flops" : undefined,
  };
  const view = schematicOf(circuit, exploration, annotation, { title: model.names[fault], item });
  // Those in the picture come first.
  const drawn = new Set(view.nodes.map(({ symbol, name }) => (symbol === "output" ? name : `${name}.next`)));
  const failing = listSome(
    failingNames(setup, values).sort((one, other) => Number(drawn.has(other)) - Number(drawn.has(one))),
    NAMES_LISTED,
  );
  const summary =
    flipped.length === 0
      ? story.sentence(failing)
      : `With ${listSome(flipped, NAMES_LISTED)} flipped, ${failing ? `it shows at ${failing}` : "it does not show"}.`;
  return { ...view, summary };
}

function storyOf(
  setup: Setup,
  patterns: Patterns,
  { firsts, notes }: Statuses,
  fault: number,
): Story & { isNew?: boolean } {
  const faultClass = setup.faults.classes[fault];
  const first = firsts[faultClass];
  if (first > 0)
    return {
      stimulus: stimulusAt(setup, patterns, first, fault),
      sentence: (failing) => `Pattern ${formatCount(first)} detects it at ${failing}.`,
    };
  const missed =
    notes[faultClass] === "possibly detected"
      ? "The patterns turn an observed value to X with it, but none detects it."
      : "None of the patterns detects it.";
  const evidence = evidenceFor(setup, faultClass);
  if (evidence.kind === "test")
    return {
      stimulus: evidence.stimulus,
      sentence: (failing) => `${missed} This one would, at ${failing}.`,
      isNew: true,
    };
  if (evidence.kind === "undecided" && patterns.count > 0)
    return {
      stimulus: stimulusAt(setup, patterns, patterns.count, fault),
      sentence: () => `${missed} These are the values under the last.`,
    };
  const bits = Array.from(setup.roles, (role) => Math.max(role, 0))
    .join("")
    .padEnd(columnsOf(setup.circuit, "full").length, "0");
  const stimulus = { pattern: bits, faultyPattern: bits };
  if (evidence.kind === "undecided") return { stimulus, sentence: () => missed };
  const { reason, core } = evidence;
  const proof =
    core.length > 0
      ? ` The proof needs only the ${core.length === 1 ? "marked cell" : plural(core.length, "marked cell")}.`
      : "";
  return {
    stimulus,
    sentence: () => `No pattern can detect it: ${UNTESTABLE[reason]}.${proof}`,
    marks: core.map((cell) => ({ place: { cell }, label: "core" })),
  };
}

export function explainFault(
  setup: Setup,
  patterns: Patterns,
  statuses: Statuses,
  outcome: OutcomeKey,
): [SchematicView, ...View[]] {
  const { faults, layout } = setup;
  const fault = setup.faultNamed(outcome.item, "The result");
  if (faults.classes[fault] < 0) throw inputError(`${outcome.item} is not among the listed faults.`);
  const story = storyOf(setup, patterns, statuses, fault);
  const schematic = faultSchematic(setup, fault, story, outcome);
  const others = faults.model.names.filter(
    (_, other) => other !== fault && faults.classes[other] === faults.classes[fault],
  );
  if (others.length > 0)
    schematic.footnote = [`It also stands for ${listSome(others.sort(), NAMES_LISTED)}.`, schematic.footnote]
      .join(" ")
      .trim();
  if (!story.isNew) return [schematic];
  const { pattern } = story.stimulus;
  const width = columnNames(layout).length;
  return [
    schematic,
    {
      type: "source",
      title: "A pattern that detects it",
      text: `${pattern.slice(0, width)} ${pattern.slice(width)}`.trim(),
    },
  ];
}
