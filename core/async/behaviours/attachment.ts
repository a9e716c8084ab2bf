/** Which net of a network each signal of a behaviour is. */
import { inputError } from "../../analysis/errors.ts";
import { assignmentsOf, lookUp } from "../../analysis/lists.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { UniqueNames } from "../../text/names.ts";
import { errorAt } from "../../text/scanner.ts";
import { netsByName, type Network } from "../network/model.ts";
import { MAX_MODULE_INPUTS, type ModuleState, ModuleType } from "../network/module-type.ts";
import { type Behaviour, valueIn } from "./behaviour.ts";

/** Returns the net of each signal, and gives a signal without edges the network's value. */
export function attach(behaviour: Behaviour, network: Network, map: string | undefined): number[] {
  const nets = netsByName(network);
  const signals = new Map(behaviour.signals.map((signal) => [signal.name, signal]));
  const mapped = new Map(
    assignmentsOf("--map", map, "signal=net").map(({ name, value }) => [
      lookUp("--map", "signal", name, signals),
      lookUp("--map", "net", value, nets),
    ]),
  );
  const taken = new Map<number, string>();
  return behaviour.signals.map((signal) => {
    const { name, isInput, span } = signal;
    const net = mapped.get(signal) ?? nets.get(name);
    if (net === undefined)
      throw errorAt(
        span,
        `the circuit has no net "${name}"`,
        didYouMean(name, name.length > 2 ? nets.keys() : []) ?? `Name its net with --map ${name}=NET.`,
      );
    const netName = network.nets[net];
    if (isInput !== network.inputs.includes(net))
      throw errorAt(
        span,
        `${name} is an ${isInput ? "input" : "output"} of the behaviour, but ${netName} is ${isInput ? "not " : ""}an input of the circuit`,
      );
    if (isInput && taken.has(net))
      throw inputError(`--map: both ${taken.get(net)} and ${name} are ${netName}.`);
    taken.set(net, name);
    if ((signal.initial ??= network.start[net]) !== network.start[net])
      throw errorAt(
        span,
        `the initial value of ${name} is ${signal.initial} in the behaviour, but that of ${netName} is ${network.start[net]} in the circuit`,
        "Set the circuit's initial state with --init.",
      );
    return net;
  });
}

/** The network with a module that drives its inputs as the behaviour allows, and follows its outputs. Its states are named by their signal values. */
export function closedBy(network: Network, behaviour: Behaviour, nets: number[]): Network {
  const { signals, name } = behaviour;
  const [driven, read] = [true, false].map((wanted) =>
    [...signals.keys()].filter((signal) => signals[signal].isInput === wanted),
  );
  if (read.length > MAX_MODULE_INPUTS)
    throw errorAt(
      signals[read[MAX_MODULE_INPUTS]].span,
      `an environment can follow at most ${MAX_MODULE_INPUTS} outputs`,
    );
  const codes = new UniqueNames();
  const states = behaviour.states.map(({ edges }, state): ModuleState => ({
    name: codes.claim(signals.map((_, signal) => valueIn(behaviour, state, signal)).join("") || "0"),
    outputs: driven.map((signal) => valueIn(behaviour, state, signal)),
    rows: [...edges].map(([signal, next]) => {
      const mask = signals[signal].isInput ? 0 : 1 << read.indexOf(signal);
      return { mask, bits: valueIn(behaviour, next, signal) * mask, next: [next] };
    }),
  }));
  const [inputs, outputs] = [read, driven].map((pins) => pins.map((signal) => nets[signal]));
  const namesOf = (pins: number[]): string[] => pins.map((signal) => signals[signal].name);
  const type = new ModuleType(name, namesOf(read), namesOf(driven), states);
  const instance = new UniqueNames(network.elements.map((element) => element.name)).claim("env");
  const span = signals.at(0)?.span ?? network.elements[0].span;
  return {
    ...network,
    inputs: network.inputs.filter((net) => !outputs.includes(net)),
    elements: [
      ...network.elements,
      { kind: "module", name: instance, type, start: 0, inputs, outputs, span },
    ],
  };
}
