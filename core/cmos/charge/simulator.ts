/** Charge-holding simulation, by events: a group of stages is settled only if something that it reads has changed. */
import { findComponents } from "../../engines/explorer/components.ts";
import { circuitOf } from "../network/flooding.ts";
import { type Network, type Structure, structureOf, X } from "../network/network.ts";
import { type StageStep, type StageTable, StageTables } from "./stage-table.ts";

interface LiveStage {
  table: StageTable;
  signals: number[];
  /** Its nets that hold charge. */
  states: number[];
  group: number;
  /** Its answer to the present values, once it has settled. */
  step: StageStep;
}

const UNSETTLED: StageStep = { next: [], floats: [], fight: 0 };

export class Simulator {
  readonly structure: Structure;
  /** Of each source and state node. */
  readonly values: Uint8Array;
  readonly stateNodes: number[];
  /** Each after those that gate it. */
  readonly #groups: LiveStage[][] = [];
  readonly #readers: LiveStage[][];
  readonly #stageOf: (LiveStage | undefined)[];
  readonly #isDirty: Uint8Array;
  /** How many stages have each fight status. */
  readonly #fights: number[];

  constructor(network: Network, tables = new StageTables()) {
    const structure = (this.structure = structureOf(network));
    this.values = Uint8Array.from(network.constants, (level) => level ?? X);
    this.#readers = network.names.map(() => []);
    this.#stageOf = network.names.map(() => undefined);
    const stages = structure.stages.map((stage): LiveStage => {
      const { circuit, signals } = circuitOf(structure, stage);
      return {
        table: tables.of(circuit),
        signals,
        states: circuit.states.map(({ node }) => stage.nodes[node]),
        group: 0,
        step: UNSETTLED,
      };
    });
    const indices = new Map(stages.map((stage, index) => [stage, index]));
    for (const stage of stages) {
      for (const net of stage.signals) this.#readers[net].push(stage);
      for (const net of stage.states) this.#stageOf[net] = stage;
    }
    findComponents(
      stages.length,
      (index, visit) =>
        stages[index].signals.forEach((net) =>
          visit(indices.get(this.#stageOf[net] ?? stages[index]) as number),
        ),
      (members) =>
        this.#groups.push(
          Array.from(members, (index) => Object.assign(stages[index], { group: this.#groups.length })),
        ),
    );
    this.stateNodes = stages.flatMap(({ states }) => states);
    this.#isDirty = new Uint8Array(this.#groups.length).fill(1);
    this.#fights = [stages.length, 0, 0];
  }

  /** After a vector: 0, 1 or X. */
  get fight(): number {
    return this.#fights[1] > 0 ? 1 : this.#fights[X] > 0 ? X : 0;
  }

  floats(net: number): boolean {
    const stage = this.#stageOf[net];
    return stage !== undefined && stage.step.floats[stage.states.indexOf(net)];
  }

  /** A value for each input. */
  apply(vector: ArrayLike<number>): void {
    this.setInputs(vector);
    const isDirty = this.#isDirty;
    for (let group = isDirty.indexOf(1); group >= 0; group = isDirty.indexOf(1, group + 1))
      isDirty[group] = Number(!this.#settle(this.#groups[group]));
  }

  /** The step that robust application puts before a vector: whatever any order of its changes could disturb becomes X. */
  blur(coming: ArrayLike<number>): void {
    const { inputs } = this.structure.network;
    this.setInputs(inputs.map((net, place) => (this.values[net] === coming[place] ? coming[place] : X)));
    // Values only ever turn to X here, so the order of the stages does not matter.
    const isDirty = this.#isDirty;
    for (let group = isDirty.indexOf(1); group >= 0; group = isDirty.indexOf(1, group + 1))
      while (this.#update(this.#groups[group], true));
  }

  setInputs(vector: ArrayLike<number>): void {
    const { inputs, constants } = this.structure.network;
    for (let place = 0; place < inputs.length; place++)
      if (constants[inputs[place]] === undefined) this.#set(inputs[place], vector[place]);
  }

  /** The values of the state nodes, one character each. */
  save(): string {
    let state = "";
    for (const net of this.stateNodes) state += "01X"[this.values[net]];
    return state;
  }

  load(state: string): void {
    for (let place = 0; place < state.length; place++)
      this.#set(this.stateNodes[place], Math.min(state.charCodeAt(place) - 48, X));
  }

  #set(net: number, value: number): void {
    if (this.values[net] === value) return;
    this.values[net] = value;
    for (const { group } of this.#readers[net]) this.#isDirty[group] = 1;
  }

  /** All at once. Returns whether anything changed. */
  #update(group: LiveStage[], onlyToX: boolean): boolean {
    for (const stage of group) {
      this.#fights[stage.step.fight]--;
      stage.step = stage.table.step(stage.signals, this.values);
      this.#fights[stage.step.fight]++;
    }
    let hasChanged = false;
    for (const { states, step } of group) {
      for (let place = 0; place < states.length; place++) {
        const old = this.values[states[place]];
        if (old === step.next[place] || (onlyToX && old === X)) continue;
        this.#set(states[place], onlyToX ? X : step.next[place]);
        hasChanged = true;
      }
    }
    return hasChanged;
  }

  /** False if the group oscillated, so that it is not at rest. */
  #settle(group: LiveStage[]): boolean {
    const stateOf = (): string =>
      group.map(({ states }) => states.map((net) => this.values[net]).join("")).join("");
    // Nearly every group is at rest after one change, and needs no record of its states. A cycle is then entered a
    // little later, which gives the same: each of its states widens to the least that covers them all.
    for (let round = 0; round < 4; round++) if (!this.#update(group, false)) return true;
    const seen = new Set<string>();
    while (seen.size < seen.add(stateOf()).size) if (!this.#update(group, false)) return true;
    while (this.#update(group, true));
    return false;
  }
}
