/** Puts a replay into sentences. */
import { groupBy } from "../../engines/combinatorics.ts";
import type { FailingRead, Sensitisation, Step, Trace } from "../engine/replay.ts";
import type { Scenario } from "../engine/scenario.ts";
import { type EscapeReason, type Firing, tellingFiring } from "../engine/story.ts";
import { formatOperations, type Primitive } from "../faults/model.ts";
import { primitiveText } from "./witness.ts";

export const REASON_LABELS: Record<EscapeReason, string> = {
  notSensitized: "never sensitised",
  overwritten: "overwritten",
  masked: "masked",
  neverRead: "never read",
};

export class Narrator {
  readonly #scenario: Scenario;
  readonly #trace: Trace;
  readonly #firings: Firing[];
  readonly #byStart: Map<number, Firing[]>;
  readonly #byEnd: Map<number | undefined, Firing[]>;

  constructor(scenario: Scenario, trace: Trace, firings: Firing[]) {
    this.#scenario = scenario;
    this.#trace = trace;
    this.#firings = firings;
    this.#byStart = groupBy(firings, ({ step }) => step);
    this.#byEnd = groupBy(firings, ({ endStep }) => endStep);
  }

  firingsAt(step: number): { started: Firing[]; ended: Firing[] } {
    return { started: this.#byStart.get(step) ?? [], ended: this.#byEnd.get(step) ?? [] };
  }

  /** `w1`, `r0`, `del` or `on`. Of a word, the bit that the fault's cell sees. */
  label({ element, access, accessed }: Step): string {
    if (!access) return element === undefined ? "on" : "del";
    const bit = this.#trace.bits[Math.max(0, 31 - Math.clz32(accessed))];
    return `${access.write ? "w" : "r"}${access.word[access.word.length - 1 - bit]}`;
  }

  rolesIn(mask: number): string[] {
    return this.#scenario.cells.filter((_, cell) => (mask >> cell) & 1).map(({ role }) => role);
  }

  caption(index: number): string {
    const step = this.#trace.steps[index];
    const { started, ended } = this.firingsAt(index);
    const undoings = (fate: string): string[] =>
      ended.filter((firing) => firing.fate === fate).map((firing) => this.#undoing(firing));
    const sentences = [
      this.#opening(step),
      ...undoings("overwritten"),
      ...started.map((firing) => this.#firing(firing)),
      ...undoings("masked"),
      ...(step.misread === 0 ? [] : [`The read of ${this.rolesIn(step.misread).join(" and ")} fails.`]),
      ...(this.#firings.length > 0 ? [] : step.missed.map((miss) => this.#nearMiss(miss))),
    ];
    const lingering = this.rolesIn(step.good ^ step.faulty);
    if (index === this.#trace.steps.length - 1 && lingering.length > 0 && step.misread === 0) {
      sentences.push(`The test ends with ${lingering.join(" and ")} wrong.`);
    }
    return [...new Set(sentences)].join(" ");
  }

  summary(fails: FailingRead[]): string {
    if (fails.length > 0) {
      const [{ element, op, address }] = fails;
      return `Detected: the first read to fail is operation ${op} of element ${element}, at address ${address}.`;
    }
    const firing = tellingFiring(this.#firings);
    if (!firing) return `Never sensitised: ${this.#whatIsMissing()}.`;
    const victim = this.#scenario.cells[firing.victim].role;
    const fires = `the fault strikes ${victim} ${this.#time(firing.step)}`;
    if (firing.endStep === undefined) return `Never read: ${fires}, and no later read shows that cell.`;
    const end =
      this.#time(firing.endStep) === this.#time(firing.step) ? "soon after" : this.#time(firing.endStep);
    if (firing.maskedBy === undefined)
      return `Overwritten: ${fires}, but a write ${end} restores it before it is read.`;
    return `Masked: ${fires}, but ${primitiveText(this.#scenario.fault, firing.maskedBy)} hides the error ${end}.`;
  }

  #time(index: number): string {
    const { element } = this.#trace.steps[index];
    return element === undefined ? "at power-up" : `in element ${element}`;
  }

  #opening(step: Step): string {
    if (step.element === undefined) {
      const held = this.#scenario.cells.map(({ role }, cell) => `${role} = ${(step.good >> cell) & 1}`);
      return `Power-up with ${held.join(", ")}.`;
    }
    if (!step.access) return `Element ${step.element}: a pause.`;
    const { write, word, address } = step.access;
    const cells = this.rolesIn(step.accessed).join(" and ") || "another cell";
    const read = step.access.isUnchecked
      ? `read ${word} from ${cells}, unchecked`
      : `read ${cells}, expecting ${word}`;
    return `Element ${step.element}: ${write ? `write ${word} to ${cells}` : read} (address ${address}).`;
  }

  #firing({ step, primitive, victim, corrupts }: Firing): string {
    const { role } = this.#scenario.cells[victim];
    const wrong = 1 - ((this.#trace.steps[step].good >> victim) & 1);
    const effect = corrupts ? `${role} now holds ${wrong}` : `the read returns ${wrong}`;
    return `${primitiveText(this.#scenario.fault, primitive)} fires: ${effect}.`;
  }

  #undoing({ victim, maskedBy }: Firing): string {
    const { role } = this.#scenario.cells[victim];
    if (maskedBy === undefined) return `This overwrites the wrong value in ${role}.`;
    return `${primitiveText(this.#scenario.fault, maskedBy)} fires and hides the error in ${role}.`;
  }

  #primitives(): Primitive[] {
    const { mechanism } = this.#scenario.fault;
    return mechanism.kind === "primitives" ? mechanism.primitives : [];
  }

  /** The states that a primitive asks of its cells without operations, with the role of each. */
  #conditions(index: number): { cell: number; text: string; state: number }[] {
    const { cells, actor } = this.#primitives()[index];
    const { layout } = this.#scenario;
    return layout.cells[index].flatMap((cell, place) => {
      const { state } = cells[place];
      return place === actor || state === undefined
        ? []
        : [{ cell, state, text: `${layout.roles[cell]} = ${state}` }];
    });
  }

  #nearMiss({ primitive, contents }: Sensitisation): string {
    const unmet = this.#conditions(primitive).filter(({ cell, state }) => ((contents >> cell) & 1) !== state);
    return `${this.#primitives()[primitive].text} does not fire: it needs ${unmet.map(({ text }) => text).join(" and ")}.`;
  }

  #whatIsMissing(): string {
    const { fault, layout } = this.#scenario;
    if (fault.mechanism.kind === "stuck-open")
      return "every read of the cell expects just what the read before it returned";
    if (fault.mechanism.kind === "weight") {
      const { value, inRow, inColumn } = fault.mechanism;
      return `the cell never holds ${value} with ${inRow} other ones in its row and ${inColumn} in its column`;
    }
    if (fault.mechanism.kind === "decoder")
      return "no access leaves or returns anything that a good memory would not";
    const needs = this.#primitives().map(({ cells, actor, retention }, index) => {
      const states = this.#conditions(index)
        .map(({ text }) => text)
        .join(" and ");
      if (actor < 0) return `${retention ? "pauses with" : "reaches"} ${states}`;
      const { state, operations } = cells[actor];
      const sequence = `${state ?? ""}${formatOperations(operations)}${operations.length > 1 ? " back to back" : ""}`;
      return `does ${sequence} on ${layout.roles[layout.cells[index][actor]]}${states && ` while ${states}`}`;
    });
    const firesHarmlessly = this.#trace.steps.some(({ fired }) => fired.length > 0);
    return firesHarmlessly
      ? "whenever the fault acts, the victim is to hold that value anyway"
      : `the test never ${needs.join(", and never ")}`;
  }
}
