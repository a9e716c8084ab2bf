/** Follows each firing of a fault through a trace, to the step that detected or undid it. */
import type { Step, Trace } from "./replay.ts";
import type { Scenario } from "./scenario.ts";

export type Fate = "detected" | "overwritten" | "masked" | "neverRead";
export type EscapeReason = "notSensitized" | Exclude<Fate, "detected">;

export interface Firing {
  step: number;
  /** The primitive's index; 0 for a fault of another kind. */
  primitive: number;
  /** The role whose cell or read went wrong. */
  victim: number;
  /** Whether the cell took a wrong value, and not only the read. */
  corrupts: boolean;
  fate: Fate;
  /** The step that sealed its fate, and the primitive that masked it. */
  endStep?: number;
  maskedBy?: number;
}

class Storyteller {
  readonly firings: Firing[] = [];
  readonly #scenario: Scenario;
  #open: Firing[] = [];
  #step = 0;

  constructor(scenario: Scenario) {
    this.#scenario = scenario;
  }

  follow(step: Step, index: number): void {
    this.#step = index;
    if (step.access?.write) this.#close(step.accessed, "overwritten");
    if (this.#scenario.fault.mechanism.kind === "primitives") this.#followPrimitives(step);
    else this.#followAccess(step);
  }

  #followPrimitives(step: Step): void {
    const { fault, layout } = this.#scenario;
    const primitives = fault.mechanism.kind === "primitives" ? fault.mechanism.primitives : [];
    const isRead = step.access?.write === false;
    let before = step.undisturbed;
    let judgedRead = !isRead;
    let lastReader: number | undefined;
    // The read has its value before the primitives without operations act.
    const judgeRead = (): void => {
      if (!judgedRead) this.#close(step.misread, "detected");
      if (!judgedRead && lastReader !== undefined) {
        const hidden = (firing: Firing): boolean => firing.step < this.#step || !firing.corrupts;
        this.#close(step.accessed & ~step.misread, "masked", lastReader, hidden);
      }
      judgedRead = true;
    };
    for (const { primitive, contents } of step.fired) {
      const { actor, returns } = primitives[primitive];
      if (actor < 0) judgeRead();
      const victim = layout.cells[primitive].at(-1) as number;
      const mask = 1 << victim;
      const changed = ((contents ^ before) & mask) !== 0;
      const corrupts = changed && ((contents ^ step.good) & mask) !== 0;
      const misleads = returns !== undefined && returns * mask !== (step.good & mask);
      if (returns !== undefined) lastReader = primitive;
      if (corrupts || misleads) this.#fire(primitive, victim, corrupts);
      else if (changed && (step.misread & mask) === 0) this.#close(mask, "masked", primitive);
      before = contents;
    }
    judgeRead();
  }

  /** A decoder or stuck-open fault has no primitives: it fires whenever an access goes wrong. */
  #followAccess({ undisturbed, faulty, good, misread }: Step): void {
    for (const victim of this.#scenario.cells.keys()) {
      const mask = 1 << victim;
      if (((faulty ^ undisturbed) & mask) !== 0) {
        if (((faulty ^ good) & mask) !== 0) this.#fire(0, victim, true);
        else this.#close(mask, "overwritten");
      }
      if ((misread & mask) !== 0 && !this.#open.some((firing) => firing.victim === victim))
        this.#fire(0, victim, false);
    }
    this.#close(misread, "detected");
  }

  #fire(primitive: number, victim: number, corrupts: boolean): void {
    const firing: Firing = { step: this.#step, primitive, victim, corrupts, fate: "neverRead" };
    this.firings.push(firing);
    this.#open.push(firing);
  }

  #close(victims: number, fate: Fate, maskedBy?: number, applies?: (firing: Firing) => boolean): void {
    this.#open = this.#open.filter((firing) => {
      if ((victims & (1 << firing.victim)) === 0 || applies?.(firing) === false) return true;
      Object.assign(firing, { fate, endStep: this.#step, maskedBy });
      return false;
    });
  }
}

/** The firings that made a cell or a read wrong, in time order. */
export function firingsOf(scenario: Scenario, trace: Trace): Firing[] {
  const storyteller = new Storyteller(scenario);
  trace.steps.forEach((step, index) => storyteller.follow(step, index));
  return storyteller.firings;
}

/** The firing that best tells why a run has no failing read: the first to be masked, else the last. */
export function tellingFiring(firings: Firing[]): Firing | undefined {
  return firings.find(({ fate }) => fate === "masked") ?? firings.at(-1);
}

export function escapeReason(firings: Firing[]): EscapeReason {
  return (tellingFiring(firings)?.fate as EscapeReason | undefined) ?? "notSensitized";
}
