/** Who is at fault at the end of a failing run, and that in words. */
import { locate, type Span } from "../../text/scanner.ts";
import { spellChain } from "../constraints/chains.ts";
import type { Stepper } from "../engine/stepper.ts";
import type { Check } from "../engine/survey.ts";
import { driverOf, type Party, spellEvents } from "../model/model.ts";
import { some } from "../pictures/frame.ts";
import type { ModelWitness } from "../pictures/model-run.ts";

export interface Blame {
  kind: "gate" | "component" | "constraint" | "environment";
  /** A gate goes by its output net. */
  name: string;
  file: string;
  line: number;
  /** What the specification allowed there; where a component has refused the event, what that allowed. */
  allowed: string[];
}

interface Culprit extends Pick<Blame, "kind" | "name"> {
  span: Span;
}

/** The ending of one kind of failure. */
interface Finding {
  culprit: Culprit;
  net?: number;
  judge?: Party;
  title: string;
  summary: string;
}

class Inquest {
  readonly #stepper: Stepper;
  readonly #trace: number[];
  /** The run up to the offending event, if one offends, and the state there. */
  readonly #before: number[];
  readonly #state: Int32Array;
  readonly #next: Int32Array;

  constructor(stepper: Stepper, check: Check, trace: number[]) {
    [this.#stepper, this.#trace] = [stepper, trace];
    this.#before = check === "conformance" || check === "hazard" ? trace.slice(0, -1) : trace;
    this.#state = stepper.follow(this.#before)[this.#before.length];
    this.#next = new Int32Array(stepper.words);
  }

  allowedBy(party: Party | undefined): string[] {
    return (party ? this.#stepper.allowedBy(party, this.#state) : []).map((net) => this.#spell(net)).sort();
  }

  conformance(): Finding {
    const [stepper, event] = [this.#stepper, this.#trace[this.#before.length]];
    stepper.take(this.#state, event, this.#next);
    const judge = stepper.refuser as Party;
    const [who, allowed] = [
      judge === stepper.model.specification ? "the specification" : judge.name,
      this.allowedBy(judge),
    ];
    const culprit = this.#makerOf(event);
    return {
      culprit,
      net: event,
      judge,
      title: `${this.#spell(event)} comes where ${who} does not allow it`,
      summary: `${this.#describe(culprit)} makes it, while ${who} allows ${allowed.length > 0 ? `only ${some(allowed)}` : "nothing"}.`,
    };
  }

  hazard(): Finding {
    const [stepper, event] = [this.#stepper, this.#trace[this.#before.length]];
    stepper.take(this.#state, event, this.#next);
    const [net] = stepper.withdrawnBy(this.#state, event, this.#next);
    const culprit = this.#makerOf(net);
    return {
      culprit,
      net,
      title: `${this.#spell(event)} disables the gate ${culprit.name}`,
      summary: `${this.#describe(culprit)} was about to make ${this.#spell(net)} when ${this.#spell(event)} came, so it may glitch.`,
    };
  }

  deadlock(): Finding {
    const stepper = this.#stepper;
    const held = stepper.dueIn(this.#state).at(0);
    if (held === undefined) return { ...this.stall(), title: "It comes to a standstill" };
    stepper.take(this.#state, held, this.#next);
    const { chain } = stepper.blocker as NonNullable<Stepper["blocker"]>;
    const culprit: Culprit = {
      kind: "constraint",
      name: spellChain(chain),
      span: chain.span ?? this.#makerOf(held).span,
    };
    const summary = `${this.#describe(culprit)} holds back ${this.#spell(held)} for an event that cannot come.`;
    return { culprit, net: held, title: "The constraints freeze it", summary };
  }

  stall(): Finding {
    const { specification, components, elements, nets } = this.#stepper.model;
    // Without a specification, the signal that some component waits for.
    const waiting = specification ? [specification] : components;
    const awaited = waiting.flatMap((party) => this.#stepper.allowedBy(party, this.#state));
    const net =
      awaited.find((own) => driverOf(this.#stepper.model, own)) ??
      this.#trace.at(-1) ??
      elements.at(0)?.outputs.at(0) ??
      nets.length - 1;
    const culprit = this.#makerOf(net);
    const summary = awaited.includes(net)
      ? `${this.#describe(culprit)} never makes ${this.#spell(net)}.`
      : "No gate is excited, and no input may change.";
    return { culprit, net, title: `It stops while ${this.#spell(net)} is due`, summary };
  }

  livelock(loop: number): Finding {
    const cycle = [...new Set(this.#trace.slice(loop))];
    const names = cycle.map((net) => this.#stepper.model.nets[net]);
    const culprit = this.#makerOf(cycle[0]);
    return {
      culprit,
      net: cycle[0],
      title: `${some(names)} can change for ever`,
      summary: `${this.#describe(culprit)} is on a cycle of internal events.`,
    };
  }

  #spell(net: number): string {
    return spellEvents(this.#stepper.model, [...this.#before, net])[this.#before.length];
  }

  #makerOf(net: number): Culprit {
    const { model } = this.#stepper;
    const driver = driverOf(model, net);
    if (driver)
      return { kind: driver.kind === "gate" ? "gate" : "component", name: driver.name, span: driver.span };
    const { name, span } = model.specification ?? model.elements[0];
    return { kind: "environment", name, span };
  }

  #describe({ kind, name, span }: Culprit): string {
    const { source, line } = locate(span);
    const place = `${source.replace(/^.*[\\/]/, "")}:${line}`;
    return kind === "environment"
      ? "The environment"
      : `The ${kind} ${kind === "constraint" ? "at" : `${name} at`} ${place}`;
  }
}

export function inquire(
  stepper: Stepper,
  check: Check,
  trace: number[],
  loop = 0,
): { blame: Blame; witness: ModelWitness } {
  const { model } = stepper;
  const inquest = new Inquest(stepper, check, trace);
  const { culprit, net, judge = model.specification, title, summary } = inquest[check](loop);
  const { source: file, line } = locate(culprit.span);
  return {
    blame: { kind: culprit.kind, name: culprit.name, file, line, allowed: inquest.allowedBy(judge) },
    witness: {
      check,
      title,
      summary,
      steps: spellEvents(model, trace),
      ...(check === "livelock" && { loop }),
      ending: summary,
      blamed: net === undefined ? undefined : model.nets[net],
      isFailure: true,
    },
  };
}

/** A run that shows all of a missing trace but its last event, which cannot follow. */
export function missingWitness(stepper: Stepper, missing: number[], way: number[]): ModelWitness {
  const names = missing.map((net) => stepper.model.nets[net]);
  const [last, seen] = [names[names.length - 1], names.slice(0, -1).join(" ")];
  const summary = `The specification allows ${last} ${seen ? `after ${seen}` : "at the start"}, but no run of the implementation has it.`;
  return {
    title: `${last} can never come here`,
    summary,
    steps: spellEvents(stepper.model, way),
    ending: summary,
    isFailure: true,
  };
}
