/** The analysis of one change of the inputs, on binary states. */
import type { Budget } from "../../engines/budget.ts";
import { widen } from "../../netlist/ternary.ts";
import type { Probe } from "../machine/compile.ts";
import { type Display, Listing } from "../machine/display.ts";
import { stepsOf } from "../machine/events.ts";
import type { Machine } from "../machine/machine.ts";
import type { RaceModel } from "../machine/steps.ts";
import type { Witness } from "../machine/witness.ts";
import { type Hazard, HazardWatch, runWithChanges } from "./hazards.ts";
import { Outcome } from "./outcome.ts";

export interface RaceSetting {
  machine: Machine;
  display: Display;
  race: RaceModel;
  /** Gives the declared outputs. */
  outputs: Probe;
  budget: Budget;
}

export class Race {
  readonly outcome: Outcome;
  hazards: Hazard[] = [];
  readonly #setting: RaceSetting;
  readonly #watch: HazardWatch;
  /** The states up to the start: just one if no input changes. */
  readonly #lead: Int32Array[];

  /** `start` is `before` with the new inputs. */
  constructor(setting: RaceSetting, before: Int32Array, start: Int32Array) {
    this.#setting = setting;
    this.#lead = before.every((word, index) => word === start[index]) ? [start] : [before, start];
    this.#watch = new HazardWatch(setting.outputs, before);
    this.outcome = new Outcome(setting.machine, setting.race, start, setting.budget);
  }

  run(): this {
    this.hazards = this.#watch.hazards(this.outcome.find(this.#watch.watch).classes);
    return this;
  }

  /** The states by kind, and the least upper bounds of the shown nets. */
  describe(): Record<"outcome" | "stable" | "transient", Listing> & {
    hasRace: boolean;
    reachLub: Uint8Array;
    outcomeLub: Uint8Array;
  } {
    const { machine, display } = this.#setting;
    const { graph, classes } = this.outcome;
    const [outcome, stable, transient] = [new Listing(display), new Listing(display), new Listing(display)];
    const state = new Int32Array(machine.words);
    const [reachLub, outcomeLub] = [0, classes.terminal[0]].map((index) =>
      display.probe(graph.states.read(index)).slice(),
    );
    let hasRace = false;
    for (let index = 0; index < graph.size; index++) {
      const kind = classes.kindOf(index);
      const values = display.probe(graph.states.read(index, state));
      widen(reachLub, values);
      hasRace ||= machine.excitedIn(state).length > 1;
      if (kind === "transient") transient.add(state);
      if (!classes.isTerminal(index)) continue;
      widen(outcomeLub, values);
      outcome.add(state);
      if (kind === "stable") stable.add(state);
    }
    return {
      outcome,
      stable,
      transient,
      hasRace,
      reachLub,
      outcomeLub,
    };
  }

  endings(): Witness[] {
    return this.outcome.endings(this.#setting.display, this.#lead);
  }

  /** For an indefinite output, a shortest run on which it ends changed; another delay would have left it as it was. */
  hazardWitness(output: number): Witness {
    const { machine, budget } = this.#setting;
    const { graph, classes, race } = this.outcome;
    const [net, hazard, lead] = [machine.network.outputs[output], this.hazards[output], this.#lead];
    const name = machine.network.nets[net];
    const witness = (run: Int32Array[], summary: string, ending: string): Witness => ({
      title:
        hazard === "indefinite"
          ? `${name} is indefinite`
          : `${hazard === "static" ? "Static" : "Dynamic"} hazard on ${name}`,
      summary,
      steps: stepsOf(machine, [...lead, ...run.slice(1)]),
      ending,
      isFailure: true,
    });
    if (hazard === "indefinite") {
      const end = classes.componentOf.findIndex(
        (_, index) => classes.isTerminal(index) && this.#watch.hasChanged(index, output),
      );
      return witness(
        graph.runTo(end),
        `The outcome holds both values of ${name}.`,
        `Here ${name} has changed; it need not.`,
      );
    }
    const changes = hazard === "static" ? 2 : 3;
    return witness(
      runWithChanges(machine, race, { net, before: lead[0], start: lead[lead.length - 1], changes }, budget),
      hazard === "static"
        ? `${name} should keep its value, but can glitch.`
        : `${name} should change once, but can change three times.`,
      `${name} has now changed ${hazard === "static" ? "twice" : "three times"}.`,
    );
  }
}
