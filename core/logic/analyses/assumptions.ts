/** What a percentage rests on. Counts from different tools cannot be compared without it. */
import { plural } from "../../analysis/format.ts";
import { columnNames } from "../patterns/layout.ts";
import type { Setup } from "./setup.ts";

export interface Basis {
  top: string;
  model: Setup["options"]["model"];
  /** In a few words, to stand beside a percentage. */
  basis: string;
  assumptions: string[];
}

const LAUNCH_WORDS = { loc: "launch on capture", los: "launch on shift", enhanced: "enhanced scan" };
const CONSTRAINTS_NAMED = 4;

function faultNotes({ options: { model, collapse, sites, scan } }: Setup): string[] {
  if (model === "stuck-open")
    return [
      "Each output of each gate is a static CMOS network derived from its function, with a fault for each transistor. Hazards and charge sharing are ignored.",
    ];
  if (model === "table")
    return ["Each gate of a type in the defect table has a fault for each defect of that type."];
  return [
    `Faults sit on the stem of each net, and on its branch to ${sites === "pins" ? "each sink" : "each sink if it has several"}. A library cell is one gate.`,
    `The clock network has no faults${scan === "full" ? ", nor have asynchronous clear and preset pins" : ""}.`,
    collapse === "none"
      ? "Every fault counts on its own."
      : "Faults that are equivalent at a gate count as one; dominance is not used.",
  ];
}

export function basisOf(setup: Setup): Basis {
  const { options, layout, circuit, held, faults } = setup;
  const { model, collapse, sites, scan, launch, holdPi, maskPo, init } = options;
  const columns = columnNames(layout);
  const constraints = [...held].map(([column, value]) => `${columns[column]}=${value}`);
  const isChosen = faults.uncollapsed < faults.model.names.length;
  const hasState = circuit.flipFlops.length > 0;
  const isPair = layout.vectors === 2;
  const words = [
    model === "table" ? "defect table" : model,
    faults.model.collapse &&
      `${sites === "pins" ? "pin" : "line"} sites, ${collapse === "none" ? "uncollapsed" : "collapsed"}`,
    isChosen && "listed faults only",
    hasState && (scan === "full" ? "full scan" : "no scan"),
    hasState && isPair && LAUNCH_WORDS[launch],
    isPair && holdPi && "inputs held",
    maskPo && "outputs masked",
    constraints.length > CONSTRAINTS_NAMED
      ? plural(constraints.length, "constraint")
      : constraints.join(" ") || "no constraints",
  ];
  const notes = [
    isChosen &&
      `Only the listed faults count: ${plural(faults.uncollapsed, "fault")} of ${plural(faults.model.names.length, "fault")}.`,
    hasState &&
      scan === "full" &&
      "Full scan: every flip-flop is loaded and observed; clear and preset are held inactive.",
    hasState &&
      scan === "none" &&
      `No scan: a pattern is a clock cycle, every flip-flop starts at ${init.toUpperCase()}, and only output ports are observed.`,
    isPair &&
      `A pattern is two vectors, of which the first is simulated without the fault${hasState ? `, with ${LAUNCH_WORDS[launch]}` : ""}${holdPi ? "; the input ports do not change between them" : ""}.`,
    maskPo && "The output ports are not observed.",
    constraints.length > 0 &&
      `Held in every generated or random vector: ${constraints.join(", ")}${hasState && isPair && launch !== "enhanced" ? "; but not in states that the launch decides" : ""}.`,
  ];
  const present = (items: (string | false | undefined)[]): string[] =>
    items.filter((item) => typeof item === "string");
  return {
    top: circuit.name,
    model,
    basis: present(words).join(", "),
    assumptions: [...faultNotes(setup), ...present(notes)],
  };
}
