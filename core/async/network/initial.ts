/** The initial state: what the files and `--init` give, and what follows from that in three-valued logic. */
import { inputError } from "../../analysis/errors.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import type { Gate, PlacedAssignment } from "../../netlist/atomic/model.ts";
import { TernarySimulator } from "../../netlist/atomic/ternary-simulator.ts";
import { ONE, ZERO } from "../../netlist/design.ts";
import { X } from "../../netlist/ternary.ts";
import { errorAt } from "../../text/scanner.ts";
import { type Circuit, type Module, netsByName, type Network } from "./model.ts";

interface Given {
  values: Map<number, number>;
  states: Map<Module, number>;
}

function resolve(circuit: Circuit, modules: Module[], assignments: PlacedAssignment[]): Given {
  const given: Given = { values: new Map(), states: new Map() };
  if (assignments.length === 0) return given;
  const [nets, instances] = [
    netsByName(circuit, new Set(assignments.map(({ name }) => name))),
    new Map(modules.map((module) => [module.name, module])),
  ];
  for (const { name, value, span } of assignments) {
    const error = (message: string, hint?: string): Error =>
      span ? errorAt(span, message, hint) : inputError(`--init: ${message}.`, hint);
    const [module, net] = [instances.get(name), nets.get(name)];
    if (module) {
      const states = module.type.states.map((state) => state.name);
      if (!states.includes(value))
        throw error(`${name} has no state "${value}"`, `Its states are ${states.join(", ")}.`);
      given.states.set(module, states.indexOf(value));
    } else if (net === undefined)
      throw error(
        `there is no net or module "${name}"`,
        didYouMean(name, [...netsByName(circuit).keys(), ...instances.keys()]),
      );
    else if (value !== "0" && value !== "1") throw error(`${name} must be 0 or 1, not "${value}"`);
    else given.values.set(net, Number(value));
  }
  return given;
}

/** `layers` run from the strongest to the weakest. */
function stateOf(module: Module, layers: Given[]): number {
  const { states } = module.type;
  let candidates: number[] | undefined;
  for (const { values, states: named } of layers) {
    if (!named.has(module) && !module.outputs.some((net) => values.has(net))) continue;
    const agrees = (state: number): boolean =>
      named.has(module)
        ? state === named.get(module)
        : module.outputs.every((net, pin) => values.get(net) !== 1 - states[state].outputs[pin]);
    const agreeing = (candidates ?? [...states.keys()]).filter(agrees);
    if (agreeing.length > 0) candidates = agreeing;
    else if (!candidates)
      throw errorAt(module.span, `no state of ${module.name} agrees with the initial values of its outputs`);
  }
  return candidates?.[0] ?? 0;
}

/** Sets each module's `start`, and returns the value of each net: X where there is none. */
export function initialValues(
  circuit: Circuit,
  overrides: PlacedAssignment[],
  evaluatorOf: Network["evaluatorOf"],
): Uint8Array {
  const modules = circuit.elements.filter((element) => element.kind === "module");
  const layers = [resolve(circuit, modules, overrides), resolve(circuit, modules, circuit.assignments)];
  layers.push({ values: circuit.values, states: new Map() });

  const values = new Uint8Array(circuit.nets.length).fill(X);
  [values[ZERO], values[ONE]] = [0, 1];
  for (const net of circuit.inputs) values[net] = 0;
  for (const layer of layers.toReversed()) layer.values.forEach((value, net) => (values[net] = value));
  for (const module of modules) {
    module.start = stateOf(module, layers);
    module.outputs.forEach((net, pin) => (values[net] = module.type.states[module.start].outputs[pin]));
  }
  const open = circuit.elements.filter(
    (element): element is Gate => element.kind === "gate" && values[element.outputs[0]] === X,
  );
  new TernarySimulator({ evaluatorOf }, open, values, false).narrow();
  return values;
}
