/** What every analysis of a network starts from. The machine is compiled only if it is needed. */
import type { Context, Source } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { listSome } from "../../analysis/format.ts";
import { assignmentsOf, entriesOf, lookUp } from "../../analysis/lists.ts";
import { type Budget, budgetOf } from "../../engines/budget.ts";
import { UNKNOWN } from "../../netlist/design.ts";
import { Display, type Shown, shownIn } from "../machine/display.ts";
import { Machine } from "../machine/machine.ts";
import type { RaceModel } from "../machine/steps.ts";
import { type Loaded, loadNetwork, type NetworkOptions } from "../network/load.ts";
import { holdsState, type Network } from "../network/model.ts";
import type { Stage } from "../pictures/space.ts";
import type { InputChange } from "../races/ternary.ts";

export type NetworkInputs = Record<"network" | "lib", Source[]>;
export type SetupOptions = NetworkOptions & { show?: string };

/** What the results of several verbs say of their network. */
export interface NetworkFacts {
  name: string;
  variables: string[];
  stateVariables: number;
  connections: number;
  /** Under the feedback model. */
  cut?: string[];
}

const NAMES_LISTED = 6;

export class Setup {
  readonly loaded: Loaded;
  readonly network: Network;
  readonly shown: Shown[];
  readonly budget: Budget;
  /** `--max-states` asks for states to be stored one by one. */
  readonly isExplicit: boolean;
  readonly #inputs: NetworkInputs;
  readonly #options: SetupOptions;
  #machine: Machine | undefined;
  #display: Display | undefined;

  constructor(inputs: NetworkInputs, options: SetupOptions, context: Context) {
    this.loaded = loadNetwork(inputs.network, inputs.lib, options, context);
    this.network = this.loaded.network;
    this.shown = shownIn(this.network, entriesOf(options.show));
    this.budget = budgetOf(context);
    this.isExplicit = context.settings.maxStates !== undefined;
    this.#inputs = inputs;
    this.#options = options;
  }

  get machine(): Machine {
    return (this.#machine ??= new Machine(this.network));
  }

  get display(): Display {
    return (this.#display ??= new Display(this.machine, entriesOf(this.#options.show)));
  }

  get delays(): NonNullable<Stage["delays"]> {
    return { original: this.loaded.original, names: entriesOf(this.#options.insert) };
  }

  get facts(): NetworkFacts {
    let connections = 0;
    for (const { inputs } of this.loaded.original.elements)
      for (const net of inputs) connections += Number(net > UNKNOWN);
    return {
      name: this.network.name,
      variables: this.shown.map(({ name }) => name),
      stateVariables: this.network.elements.filter(holdsState).length,
      connections,
      cut: this.loaded.cut,
    };
  }

  stage(race: RaceModel): Stage {
    const { machine, display, budget, delays } = this;
    const key = JSON.stringify([this.#inputs.network, this.#inputs.lib, this.#options]);
    return { machine, display, race, budget, key, delays };
  }

  /** The inputs that `--set` gives another value. */
  changes({ set, all }: { set?: string; all: boolean }): InputChange[] {
    const { nets, inputs, start } = this.network;
    if (all && set !== undefined) throw inputError("--all takes the place of --set. Give one of them.");
    if (!all && set === undefined && inputs.length > 0)
      throw inputError(
        "No input changes. Name some with --set, or try each in turn with --all.",
        `The inputs start as ${listSome(
          inputs.map((net) => `${nets[net]}=${start[net]}`),
          NAMES_LISTED,
        )}.`,
      );
    const known = new Map(inputs.map((net) => [nets[net], net]));
    return assignmentsOf("--set", set).flatMap(({ name, value }): InputChange[] => {
      const net = lookUp("--set", "input", name, known);
      if (value !== "0" && value !== "1") throw inputError(`--set: ${name} must be 0 or 1, not "${value}".`);
      return start[net] === Number(value) ? [] : [[net, Number(value)]];
    });
  }
}
