/** The definitions, taken literally, on the tables of networks.ts. A state is an object of values by name. */
import { gate } from "./networks.ts";

export const keyOf = (state) => JSON.stringify(Object.values(state));

export function netValue(network, state, net) {
  const driver = network.elements.find(({ drives }) => drives.includes(net));
  if (!driver) return state[net];
  if (!driver.isInstant) return driver.outputs[state[driver.name]][driver.drives.indexOf(net)];
  return driver.next[0][inputBits(network, state, driver)].length;
}

function inputBits(network, state, { reads }) {
  return reads.reduce((bits, net, pin) => bits | (netValue(network, state, net) << pin), 0);
}

export const variablesOf = (network) => network.elements.filter(({ isInstant }) => !isInstant);
export const excitation = (network, state, element) =>
  element.next[state[element.name]][inputBits(network, state, element)];
export const excitedIn = (network, state) =>
  variablesOf(network).filter((element) => excitation(network, state, element).length > 0);
export const movedIn = (state, next) => Object.keys(state).filter((name) => state[name] !== next[name]);

export function successors(network, state, race) {
  const moves = excitedIn(network, state).map((element) =>
    excitation(network, state, element).map((target) => ({ [element.name]: target })),
  );
  const steps =
    race === "gsw"
      ? moves.flat()
      : moves
          .reduce(
            (sets, own) => sets.flatMap((set) => [set, ...own.map((move) => ({ ...set, ...move }))]),
            [{}],
          )
          .slice(1);
  return steps.map((step) => ({ ...state, ...step }));
}

export function connectionsOf({ elements }) {
  return elements.flatMap(({ name, reads }) =>
    reads.map((net, pin) => {
      const count = reads.slice(0, pin + 1).filter((other) => other === net).length;
      return { name: `${net}@${name}${count > 1 ? `/${count}` : ""}`, reader: name, pin };
    }),
  );
}

/** `hidden` are those of the wire model. */
export function withBuffers(network, shown, hidden = []) {
  const connections = connectionsOf(network);
  const copy = {
    ...network,
    elements: network.elements.map((element) => ({ ...element, reads: [...element.reads] })),
    init: { ...network.init },
  };
  [...shown, ...hidden].forEach((connection, index) => {
    const { reader, pin } = connections.find(({ name }) => name === connection);
    const { reads } = copy.elements.find(({ name }) => name === reader);
    let name = connection;
    while (name in copy.init) name += "'";
    copy.init[name] = netValue(copy, copy.init, reads[pin]);
    copy.elements.push({
      ...gate(name, [reads[pin]], (bits) => bits),
      isHidden: index >= shown.length,
      isBuffer: true,
    });
    reads[pin] = name;
  });
  return copy;
}

export const allConnections = (network) => connectionsOf(network).map(({ name }) => name);

/** The network under the delay model that these options name. `cut` is the one that the product reports. */
export function modelled(network, { delay, insert = "" }, cut) {
  const marked = {
    ...network,
    elements: network.elements.map((element) => ({
      ...element,
      isInstant: delay === "feedback" && element.isGate && !element.hasSelf && !cut.includes(element.name),
    })),
  };
  return withBuffers(
    marked,
    insert.split(",").filter(Boolean),
    delay === "wire" ? allConnections(network) : [],
  );
}

export const textOf = (network, state) =>
  variablesOf(network)
    .flatMap(({ name, isHidden }) => (isHidden ? [] : state[name]))
    .join("");
export const textsOf = (network, states) =>
  [...new Set(states.map((state) => textOf(network, state)))].sort();

/** Breadth first. Each node has its `state`, its `depth` and the nodes that are `next`. */
export function search(starts, expand, key = keyOf) {
  const nodes = new Map();
  const nodeOf = (state, depth) =>
    nodes.get(key(state)) ?? nodes.set(key(state), { state, depth }).get(key(state));
  for (const start of starts) nodeOf(start, 0);
  for (const node of nodes.values())
    node.next = expand(node.state).map((state) => nodeOf(state, node.depth + 1));
  return [...nodes.values()];
}

export const graphOf = (network, race, start = network.init) =>
  search([start], (state) => successors(network, state, race));

export function reachableFrom(node, nextOf = ({ next }) => next) {
  const reached = new Set([node]);
  for (const member of reached) for (const next of nextOf(member)) reached.add(next);
  return reached;
}

export function classesOf(network, nodes, nextOf = ({ next }) => next) {
  const reach = new Map(nodes.map((node) => [node, reachableFrom(node, nextOf)]));
  const components = nodes
    .map((node) => nodes.filter((other) => reach.get(node).has(other) && reach.get(other).has(node)))
    .filter((members, index) => members[0] === nodes[index]);
  const waits = (members) =>
    variablesOf(network).some((element) =>
      members.every(
        ({ state }) =>
          state[element.name] === members[0].state[element.name] &&
          excitation(network, state, element).length > 0,
      ),
    );
  return {
    terminal: components.filter((members) => !waits(members)),
    transient: components.filter((members) => members.length > 1 && waits(members)),
  };
}

/** The waiting variables whose excitation a step takes from, and those that it adds to. */
export function interference(network, state, next) {
  const waiting = excitedIn(network, state).filter(({ name }) => state[name] === next[name]);
  const differ = (one, other) =>
    waiting.filter((element) =>
      excitation(network, one, element).some(
        (target) => !excitation(network, other, element).includes(target),
      ),
    );
  return { disabled: differ(state, next).map(({ name }) => name), grown: differ(next, state) };
}

export function survey(network, race) {
  const nodes = graphOf(network, race);
  const effects = nodes.map(({ state, next }) =>
    next.map((node) => interference(network, state, node.state)),
  );
  const violating = nodes.filter((_, index) => effects[index].some(({ disabled }) => disabled.length > 0));
  const stable = nodes.filter(({ next }) => next.length === 0);
  return {
    nodes,
    shortest: violating.length > 0 ? violating[0].depth + 1 : undefined,
    fields: {
      states: nodes.length,
      transitions: effects.flat().length,
      stableCount: stable.length,
      stable: textsOf(
        network,
        stable.map(({ state }) => state),
      ),
      violatingCount: violating.length,
      violating: textsOf(
        network,
        violating.map(({ state }) => state),
      ),
      disabled: variablesOf(network)
        .map(({ name }) => name)
        .filter((name) => effects.flat().some(({ disabled }) => disabled.includes(name))),
      quasiSemiModular: violating.length === 0,
      semiModular: violating.length === 0 && effects.flat().every(({ grown }) => grown.length === 0),
      deterministic: nodes.every(({ state }) =>
        variablesOf(network).every((element) => excitation(network, state, element).length < 2),
      ),
    },
  };
}

/** The states of a run. It throws at a step that the race model does not allow. */
export function replay(network, race, steps, start = network.init) {
  const states = [start];
  for (const step of steps) {
    const [state, next] = [states.at(-1), { ...states.at(-1) }];
    for (const event of step.split(" ")) {
      const [, name, sign, target] = /^(.*)(?:([+-])|=(\d))$/.exec(event);
      if (state[name] === (next[name] = sign ? Number(sign === "+") : Number(target)))
        throw new Error(`${event} changes nothing.`);
    }
    const held = { ...next, ...Object.fromEntries(network.inputs.map((name) => [name, state[name]])) };
    const isAllowed =
      keyOf(held) === keyOf(state) ||
      successors(network, state, race).some((other) => keyOf(other) === keyOf(held));
    if (!isAllowed) throw new Error(`${step} cannot happen in ${keyOf(state)}.`);
    states.push(next);
  }
  return states;
}

export function raceOf(network, changes, race) {
  const nodes = graphOf(network, race, { ...network.init, ...changes });
  const { terminal, transient } = classesOf(network, nodes);
  const [outcome, oscillations] = [
    terminal.flat().map(({ state }) => state),
    terminal.filter(({ length }) => length > 1),
  ];
  const hazardOf = (net) => {
    const old = netValue(network, network.init, net);
    const ends = new Set(outcome.map((state) => netValue(network, state, net)));
    const twice = nodes.some(
      (node) =>
        netValue(network, node.state, net) !== old &&
        [...reachableFrom(node)].some(({ state }) => netValue(network, state, net) === old),
    );
    return ends.size > 1 ? "indefinite" : !twice ? "none" : ends.has(old) ? "static" : "dynamic";
  };
  const sustains = (members) =>
    classesOf(network, members, ({ state, next }) =>
      next.filter((node) => members.includes(node) && movedIn(state, node.state).length === 1),
    ).terminal.some(({ length }) => length > 1);
  return {
    states: nodes.length,
    transitions: nodes.flatMap(({ next }) => next).length,
    outcome: textsOf(network, outcome),
    outcomeCount: outcome.length,
    stable: textsOf(
      network,
      nodes.filter(({ next }) => next.length === 0).map(({ state }) => state),
    ),
    transientStates: textsOf(
      network,
      transient.flat().map(({ state }) => state),
    ),
    determinate: outcome.length === 1,
    race: nodes.some(({ state }) => excitedIn(network, state).length > 1),
    criticalRace: terminal.length > 1,
    oscillation: oscillations.length > 0,
    matchDependent: oscillations.length > 0 && !oscillations.some(sustains),
    hazards: Object.fromEntries(network.outputs.map((net) => [net, hazardOf(net)])),
  };
}

export function isForcing(network, inputs) {
  const states = variablesOf(network).reduce(
    (all, { name }) => all.flatMap((state) => [0, 1].map((value) => ({ ...state, [name]: value }))),
    [inputs],
  );
  return variablesOf(network).every(
    (element) =>
      new Set(states.map((state) => excitation(network, state, element)[0] ?? state[element.name])).size ===
      1,
  );
}

/** Algorithms A and B, with every variable worked out in every round. */
export function ternaryOf(network, changes) {
  const lub = (values) => (new Set(values).size === 1 ? values[0] : "X");
  const resolutions = (value) => (value === "X" ? [0, 1] : [value]);
  const valueOf = (state, net) => {
    const driver = network.elements.find(({ name }) => name === net);
    return driver?.isInstant ? excited(state, driver) : state[net];
  };
  const excited = (state, { name, reads, next, hasSelf }) => {
    const inputs = reads.reduce(
      (all, net, pin) =>
        all.flatMap((bits) => resolutions(valueOf(state, net)).map((value) => bits | (value << pin))),
      [0],
    );
    return lub(
      inputs.flatMap((bits) =>
        resolutions(hasSelf ? state[name] : 0).map((own) => next[own][bits][0] ?? own),
      ),
    );
  };
  const settle = (start, update) => {
    for (let [state, rounds] = [start, 0]; ; rounds++) {
      const next = {
        ...state,
        ...Object.fromEntries(
          variablesOf(network).map((element) => [
            element.name,
            update(state[element.name], excited(state, element)),
          ]),
        ),
      };
      if (keyOf(next) === keyOf(state)) return [state, rounds];
      state = next;
    }
  };
  const blurred = Object.fromEntries(
    Object.entries(changes).map(([name, value]) => [name, lub([value, network.init[name]])]),
  );
  const [afterA, roundsA] = settle({ ...network.init, ...blurred }, (value, target) => lub([value, target]));
  const [afterB, roundsB] = settle({ ...afterA, ...changes }, (_, target) => target);
  return {
    afterA: textOf(network, afterA),
    afterB: textOf(network, afterB),
    roundsA,
    roundsB,
    indefinite: network.outputs.filter((net) => valueOf(afterB, net) === "X"),
    staticHazards: network.outputs.filter(
      (net) => valueOf(afterA, net) === "X" && valueOf(afterB, net) === valueOf(network.init, net),
    ),
  };
}
