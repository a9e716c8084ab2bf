/** The checks on a signal transition graph, straight from their definitions. */
import { after, closure, determinised, explore, shortestTo, sorted } from "./reference-search.ts";

/** The properties that compare two states. */
export const PAIRED = ["outputDeterminate", "csc", "usc"];

class Unbounded extends Error {}

function coversAncestor({ state: { marking }, parent }) {
  for (let node = parent; node; node = node.parent) {
    const gains = marking.map((tokens, place) => tokens - node.state.marking[place]);
    if (gains.every((gain) => gain >= 0) && gains.some((gain) => gain > 0)) return true;
  }
  return false;
}

/** The states, with each value as a change from the start, and then the initial values that the first edges need. */
export function graphOf(net) {
  const kinds = Object.fromEntries(net.signals.map(({ name, kind }) => [name, kind]));
  const start = { marking: net.marking, flips: Object.fromEntries(net.signals.map(({ name }) => [name, 0])) };
  const nodes = explore([start], ({ marking, flips }, node) => {
    if (coversAncestor(node)) throw new Unbounded();
    return net.transitions
      .filter(({ from }) => from.every((place) => marking[place] > 0))
      .map((transition) => {
        const { signal, from, to } = transition;
        const state = {
          marking: marking.map((tokens, place) => tokens - from.includes(place) + to.includes(place)),
          flips: kinds[signal] === "dummy" ? flips : { ...flips, [signal]: 1 - flips[signal] },
        };
        return { transition, signal, kind: kinds[signal], from: node, state };
      });
  });
  const edges = nodes.flatMap((node) => node.edges);
  const needOf = ({ transition: { direction }, signal, from }) =>
    "+-".includes(direction) && direction ? Number(direction === "-") ^ from.state.flips[signal] : undefined;
  const initial = Object.fromEntries(
    net.signals.map(({ name, initial: given }) => [
      name,
      given ??
        edges
          .filter(({ signal }) => signal === name)
          .map(needOf)
          .find((need) => need !== undefined) ??
        0,
    ]),
  );
  for (const edge of edges) {
    const { signal, kind, state, transition } = edge;
    const direction = ["+", "-"].includes(transition.direction)
      ? transition.direction
      : "-+"[initial[signal] ^ state.flips[signal]];
    edge.label = kind === "dummy" ? signal : signal + direction;
    edge.isInconsistent = (needOf(edge) ?? initial[signal]) !== initial[signal];
  }
  return { nodes, edges, initial, kinds };
}

/** `mutexes` are the numbers of the arbitration places. */
export function checkStg(net, mutexes = []) {
  try {
    return checkBounded(net, mutexes);
  } catch (error) {
    if (error instanceof Unbounded) return { isUnbounded: true };
    throw error;
  }
}

function checkBounded(net, mutexes) {
  const { nodes, edges, initial, kinds } = graphOf(net);
  const replay = (trace) => trace.reduce(after, [nodes[0]]);
  if (edges.some((edge) => edge.isInconsistent))
    return {
      fields: { consistent: false },
      lengths: { consistent: shortestTo(nodes, (edge) => edge.isInconsistent) },
    };

  const isDummy = ({ kind }) => kind === "dummy";
  const isLocal = (signal) => ["output", "internal"].includes(kinds[signal]);
  const isInput = (signal) => kinds[signal] === "input";
  for (const node of nodes) {
    node.enabled = sorted(
      closure([node], isDummy).flatMap((near) =>
        near.edges.filter((edge) => !isDummy(edge)).map(({ signal }) => signal),
      ),
    );
    node.local = node.enabled.filter(isLocal);
    node.code = JSON.stringify(node.state.flips);
  }
  const disabled = ({ from, to, signal }) =>
    from.enabled.filter((other) => other !== signal && !to.enabled.includes(other));
  const triggered = ({ from, to, signal }) =>
    to.enabled.filter((other) => other === signal || !from.enabled.includes(other));
  const consumes = (signal, place) =>
    net.transitions.some((own) => own.signal === signal && own.from.includes(place));
  const arbitrate = (one, other) => mutexes.some((place) => consumes(one, place) && consumes(other, place));
  const victims = (edge) =>
    disabled(edge).filter((signal) => isLocal(signal) && !arbitrate(signal, edge.signal));
  const offences = {
    outputPersistent: (edge) => victims(edge).length > 0,
    inputProper: (edge) =>
      (edge.kind === "internal" && triggered(edge).some(isInput)) ||
      (isLocal(edge.signal) && disabled(edge).some(isInput)),
    diInterface: (edge) => edge.kind === "input" && triggered(edge).some(isInput),
  };
  const disputed = (group) =>
    sorted(group.flatMap(({ local }) => local)).filter((signal) =>
      group.some(({ local }) => !local.includes(signal)),
    );
  const codes = sorted(nodes.map(({ code }) => code));
  const cscSignals = sorted(codes.flatMap((code) => disputed(nodes.filter((node) => node.code === code))));
  const lengths = {
    deadlockFree: nodes.find((node) => node.edges.length === 0)?.depth,
    ...Object.fromEntries(
      Object.entries(offences).map(([name, offends]) => [name, shortestTo(nodes, offends)]),
    ),
  };
  const fields = {
    consistent: true,
    ...Object.fromEntries(Object.entries(lengths).map(([name, length]) => [name, length === undefined])),
    outputDeterminate: determinised([nodes[0]], isDummy).every(({ state }) => disputed(state).length === 0),
    csc: cscSignals.length === 0,
    usc: net.transitions.some(({ signal }) => kinds[signal] === "dummy")
      ? null
      : codes.length === nodes.length,
    states: nodes.length,
    bound: Math.max(0, ...nodes.flatMap(({ state }) => state.marking)),
    initialHigh: sorted(Object.keys(initial).filter((name) => initial[name] === 1)),
    deadTransitions: net.transitions.length - new Set(edges.map(({ transition }) => transition)).size,
    nonPersistent: sorted(edges.flatMap(victims)),
    cscSignals,
  };

  const shows = (property, trace) =>
    property === "deadlockFree"
      ? replay(trace).some((node) => node.edges.length === 0)
      : replay(trace.slice(0, -1)).some((node) =>
          node.edges.some((edge) => edge.label === trace.at(-1) && offences[property](edge)),
        );
  const conflicts = (property, runs) => {
    const [one, other] = runs.map((run) => run.filter((label) => kinds[label] !== "dummy").join());
    if (property === "outputDeterminate" && one !== other) return false;
    return replay(runs[0]).some((first) =>
      replay(runs[1]).some(
        (second) =>
          first !== second &&
          first.code === second.code &&
          (property === "usc" || disputed([first, second]).length > 0),
      ),
    );
  };
  return { fields, lengths, shows, conflicts };
}

/** As a component: the sets of states that its visible events lead to. `isSymbolic` drops the directions. */
export function protocolOf(net, isSymbolic = false) {
  const { nodes, edges, initial } = graphOf(net);
  if (edges.some((edge) => edge.isInconsistent)) return undefined;
  if (isSymbolic) for (const edge of edges) edge.label = edge.signal;
  const namesOf = (wanted) => net.signals.filter(({ kind }) => kind === wanted).map(({ name }) => name);
  const sets = determinised([nodes[0]], ({ kind }) => kind === "dummy" || kind === "internal");
  for (const set of sets) set.isFinal = true;
  return { inputs: namesOf("input"), outputs: namesOf("output"), nodes: sets, initial };
}
