/** The strict model of Yoeli and Brzozowski, by enumeration. */
import {
  assign,
  conduction,
  descendants,
  hasFight,
  sameEnds,
  sourcesReached,
  unique,
  withEdges,
  words,
} from "./network.ts";

/** The signal that a node inverts, if it is a plain inverter. */
function invertedBy(network, node) {
  if (!network.nodes.includes(node)) return undefined;
  const own = network.edges.filter((edge) => edge.ends.includes(node));
  const isStraight = ({ type, ends }) =>
    network.constants[ends.find((end) => end !== node)] === (type === "p" ? "1" : "0");
  const isPlain =
    unique(own.map((edge) => edge.type))
      .sort()
      .join() === "n,p" && own.every((edge) => isStraight(edge) && edge.gate === own[0].gate);
  return isPlain ? own[0].gate : undefined;
}

export function fold(network, mode) {
  const asTransmissionGate = (edge) => {
    const signal = invertedBy(network, edge.gate);
    const isPartner = (other) => other.type !== edge.type && other.gate === signal && sameEnds(edge, other);
    return signal && network.edges.some(isPartner) ? { ...edge, gate: signal, negated: true } : edge;
  };
  const toRoot = (edge) => {
    const chain = [edge.gate];
    for (let signal; (signal = invertedBy(network, chain.at(-1))); chain.push(signal)) {
      if (chain.includes(signal)) return edge;
    }
    return { ...edge, gate: chain.at(-1), negated: chain.length % 2 === 0 };
  };
  if (mode === "none") return network;
  return withEdges(network, network.edges.map(mode === "tgates" ? asTransmissionGate : toRoot));
}

export function excite(network, drive, input, key) {
  const values = { ...assign(network.inputs, input), ...assign(network.keys, key), ...network.constants };
  const on = network.edges.filter((edge) => conduction(edge, values) === "1");
  const without = (type) => on.filter((edge) => drive === "any" || edge.type !== type);
  const excitationOf = (node) => {
    const reaches = (edges, value) => sourcesReached(network, edges, values, node).includes(value);
    if (reaches(without("p"), "0") && !reaches(on, "1")) return 0;
    if (reaches(without("n"), "1") && !reaches(on, "0")) return 1;
    return reaches(on, "0") || reaches(on, "1") ? 2 : 3;
  };
  const excitation = Object.fromEntries(network.nodes.map((node) => [node, excitationOf(node)]));
  const next = network.keys.map((node) => excitation[node]).join("");
  return { input, key, excitation, next, fight: hasFight(network, on, values), stable: next === key };
}

const isBinary = (word) => /^[01]*$/.test(word);

export function check(network, drive) {
  const inputs = words(network.inputs.length);
  const states = inputs.flatMap((input) =>
    words(network.keys.length).map((key) => excite(network, drive, input, key)),
  );
  const stable = states.filter((state) => state.stable);
  const c1Violations = states.filter((state) => !isBinary(state.next)).length;
  const c2 = !stable.some((state) => state.fight);
  const c3 = !stable.some((state) => network.outputs.some((output) => state.excitation[output] === 2));
  const forcingInputs = inputs.filter((input) => {
    const nexts = unique(states.filter((state) => state.input === input).map((state) => state.next));
    return nexts.length === 1 && isBinary(nexts[0]);
  });
  return {
    keyNodes: network.keys,
    c1: c1Violations === 0,
    c2,
    c3,
    wellFormed: c1Violations === 0 && c2 && c3,
    c1Violations,
    stableCount: stable.length,
    stableStates: stable.map(({ input, key, excitation }) => ({
      input,
      key,
      nodes: Object.fromEntries(Object.entries(excitation).filter(([node]) => !network.keys.includes(node))),
    })),
    forcingInputs,
    keyCombinational: forcingInputs.length === inputs.length,
  };
}

const completions = (word) =>
  words(word.length).filter((full) => [...word].every((digit, at) => digit === "X" || digit === full[at]));

const merge = (one, other) => [...one].map((digit, at) => (digit === other[at] ? digit : "X")).join("");

function ternary(network, drive, input, start) {
  const next = completions(input)
    .flatMap((vector) => completions(start).map((key) => excite(network, drive, vector, key).next))
    .reduce(merge)
    .replace(/[23]/g, "X");
  return next === start ? start : ternary(network, drive, input, next);
}

export function race(network, drive, from, start, to) {
  const wasStable = excite(network, drive, from, start).stable;
  const ternaryA = wasStable ? ternary(network, drive, merge(from, to), start) : null;
  const ternaryB = wasStable ? ternary(network, drive, to, ternaryA) : null;
  const keys = words(network.keys.length);
  const next = Object.fromEntries(keys.map((key) => [key, excite(network, drive, to, key).next]));
  const successors = (key) => {
    if (!isBinary(next[key])) return [];
    return next[key] === key ? [key] : completions(merge(key, next[key])).filter((other) => other !== key);
  };
  const reachable = unique([start, ...descendants(start, successors)]).sort();
  const common = { keyNodes: network.keys, start, ternaryA, ternaryB };
  if (!reachable.every((key) => isBinary(next[key]))) return { ...common, defined: false };

  const below = Object.fromEntries(reachable.map((key) => [key, descendants(key, successors)]));
  const cyclic = reachable.filter((key) => below[key].has(key));
  const transient = cyclic.filter((key) => {
    const component = cyclic.filter((other) => below[key].has(other) && below[other].has(key));
    return [...key].some((digit, at) =>
      component.every((other) => other[at] === digit && next[other][at] !== digit),
    );
  });
  const outcome = cyclic.filter((key) => !transient.includes(key));
  const stable = outcome.filter((key) => next[key] === key);
  return {
    ...common,
    defined: true,
    reachable: reachable.length,
    transient,
    outcome,
    stable,
    oscillates: stable.length < outcome.length,
    deterministic: outcome.length === 1,
  };
}
