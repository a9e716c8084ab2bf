/** Charge-holding simulation and function extraction, one node and one search at a time. */
import { assign, conduction, descendants, hasFight, reach, stagesOf, unique, words } from "./network.ts";

/** The strongly connected groups of stages, each as its nodes, in topological order. */
function groupsOf(network) {
  const stages = stagesOf(network);
  const gatedBy = (stage) =>
    stages.filter((other) =>
      network.edges.some((edge) => stage.includes(edge.gate) && edge.ends.some((end) => other.includes(end))),
    );
  const below = new Map(stages.map((stage) => [stage, descendants(stage, gatedBy).add(stage)]));
  return stages
    .toSorted((one, other) => below.get(other).size - below.get(one).size)
    .map((stage) => stages.filter((other) => below.get(stage).has(other) && below.get(other).has(stage)))
    .filter((group, index, groups) => groups.findIndex((other) => other[0] === group[0]) === index)
    .map((group) => group.flat());
}

/** A step is `{ vector, held, outputs, floating, fight }`; `id` tells steps apart. */
export class Simulator {
  steps = new Map();

  constructor(network) {
    this.network = network;
    this.stateNodes = network.nodes.filter(
      (node) => network.keys.includes(node) || network.outputs.includes(node),
    );
    this.groups = groupsOf(network).map((group) => group.filter((node) => this.stateNodes.includes(node)));
    this.start = { id: "", held: assign(this.stateNodes, "X".repeat(this.stateNodes.length)) };
  }

  edges(values, allowed) {
    return this.network.edges.filter((edge) => allowed.includes(conduction(edge, values)));
  }

  sources(values, allowed, node) {
    const reached = reach(this.network, this.edges(values, allowed), node);
    return reached.filter((net) => this.network.sources.includes(net));
  }

  nextValue(values, node) {
    const isDriven = (other) => this.sources(values, "1", other).length > 0;
    const sharing = isDriven(node)
      ? []
      : reach(this.network, this.edges(values, "1X"), node).filter(
          (other) => this.stateNodes.includes(other) && !isDriven(other),
        );
    const set = unique([...this.sources(values, "1X", node), ...sharing].map((net) => values[net]));
    return set.length === 1 ? set[0] : "X";
  }

  settle(values, nodes, isWidening) {
    const seen = [];
    for (;;) {
      const old = nodes.map((node) => values[node]).join("");
      isWidening ||= seen.includes(old);
      seen.push(old);
      const next = nodes
        .map((node) => this.nextValue(values, node))
        .map((value, at) => (isWidening && value !== old[at] ? "X" : value));
      if (next.join("") === old) return;
      Object.assign(values, assign(nodes, next));
    }
  }

  apply(before, vector, isRobust = false) {
    const key = [before.id, vector, isRobust].join();
    if (!this.steps.has(key)) this.steps.set(key, this.work(before, vector, isRobust));
    return this.steps.get(key);
  }

  work(before, vector, isRobust) {
    const { inputs, outputs, constants, sources } = this.network;
    const values = { ...before.held };
    if (isRobust && before !== this.start) {
      const between = [...vector].map((digit, at) => (digit === before.vector[at] ? digit : "X"));
      this.settle(Object.assign(values, assign(inputs, between), constants), this.stateNodes, true);
    }
    Object.assign(values, assign(inputs, vector), constants);
    for (const group of this.groups) this.settle(values, group, false);
    const fights = (allowed) => hasFight(this.network, this.edges(values, allowed), values);
    const held = this.stateNodes.map((node) => values[node]);
    return {
      id: `${vector}/${held.join("")}`,
      vector,
      held: assign(this.stateNodes, held),
      outputs: outputs.map((output) => values[output]),
      floating: outputs.map(
        (output) => !sources.includes(output) && this.sources(values, "1X", output).length === 0,
      ),
      fight: fights("1") ? "1" : fights("1X") ? "X" : "0",
    };
  }

  run(vectors, isRobust) {
    let step = this.start;
    return vectors.map((vector) => (step = this.apply(step, vector, isRobust)));
  }
}

const byOutput = (network, describe) =>
  Object.fromEntries(network.outputs.map((output, index) => [output, describe(index)]));

export function simulate(network, vectors, isRobust) {
  const steps = new Simulator(network).run(vectors, isRobust);
  return {
    values: byOutput(network, (index) => steps.map((step) => step.outputs[index]).join("")),
    floating: byOutput(network, (index) => steps.map((step) => Number(step.floating[index])).join("")),
    fights: steps.map((step) => step.fight).join(""),
  };
}

export const neighbours = (vector) =>
  [...vector].map((digit, at) => vector.slice(0, at) + (1 - digit) + vector.slice(at + 1)).sort();

export function extract(network) {
  const simulator = new Simulator(network);
  const firsts = words(network.inputs.length).map((vector) => simulator.apply(simulator.start, vector));
  const truth = byOutput(network, (index) =>
    firsts.map((step) => (step.floating[index] ? "Z" : step.outputs[index])).join(""),
  );
  const all = Object.values(truth).join("");
  if (network.outputs.length === 0) return { kind: "empty", truth };
  if (!all.includes("X")) return { kind: all.includes("Z") ? "tristate" : "combinational", truth };

  const steps = [
    ...descendants(simulator.start, (step) =>
      step === simulator.start ? firsts : neighbours(step.vector).map((next) => simulator.apply(step, next)),
    ),
  ];
  const shows = (vector, index, value) =>
    steps.some((step) => step.vector === vector && !step.floating[index] && step.outputs[index] === value);
  const remembers = firsts.some(({ vector }) =>
    network.outputs.some((_, index) => shows(vector, index, "0") && shows(vector, index, "1")),
  );
  return { kind: remembers ? "sequential" : "unresolved", truth };
}
