/** The properties of one delay extension, taken literally. */
import { graphOf, keyOf, movedIn, reachableFrom, search, successors, withBuffers } from "./reference.ts";

export function projector(network) {
  return (state) => Object.fromEntries(Object.keys(network.init).map((name) => [name, state[name]]));
}

export function isSafe(network, insert, race) {
  const [project, original] = [
    projector(network),
    new Set(graphOf(network, race).map(({ state }) => keyOf(state))),
  ];
  return graphOf(withBuffers(network, insert), race).every(({ state, next }) => {
    const own = project(state);
    const allowed = [own, ...successors(network, own, race)].map(keyOf);
    return !original.has(keyOf(own)) || next.every((node) => allowed.includes(keyOf(project(node.state))));
  });
}

/** Weak bisimilarity as a greatest fixed point on pairs. */
function areBisimilar(left, right, labelOf) {
  const hidden = (node) => node.next.filter((next) => labelOf(node, next) === "");
  const weak = (node, label) => {
    const before = [...reachableFrom(node, hidden)];
    const stepped =
      label === ""
        ? before
        : before.flatMap((from) => from.next.filter((next) => labelOf(from, next) === label));
    return stepped.flatMap((next) => [...reachableFrom(next, hidden)]);
  };
  const related = new Map(left.map((one) => [one, new Set(right)]));
  for (let hasShrunk = true; hasShrunk;) {
    hasShrunk = false;
    for (const [one, others] of related) {
      for (const other of others) {
        const holds =
          one.next.every((next) =>
            weak(other, labelOf(one, next)).some((answer) => related.get(next).has(answer)),
          ) &&
          other.next.every((next) =>
            weak(one, labelOf(other, next)).some((answer) => related.get(answer).has(next)),
          );
        if (!holds) hasShrunk = others.delete(other);
      }
    }
  }
  return related.get(left[0]).has(right[0]);
}

export function isBisimilar(network, insert, race) {
  const project = projector(network);
  const labelOf = (node, next) =>
    movedIn(project(node.state), next.state)
      .map((name) => `${name}=${next.state[name]}`)
      .join();
  return areBisimilar(graphOf(network, race), graphOf(withBuffers(network, insert), race), labelOf);
}

/** The states that the network may be in after making the same variables move as in a step of an extension. */
export function followNames(network, race, states, state, next) {
  const label = movedIn(projector(network)(state), next).join();
  if (label === "") return states;
  const reached = states.flatMap((from) =>
    successors(network, from, race).filter((to) => movedIn(from, to).join() === label),
  );
  return [...new Map(reached.map((own) => [keyOf(own), own]))].sort().map(([, own]) => own);
}

export function preservesTraces(network, insert, race) {
  const extension = withBuffers(network, insert);
  const expand = ([state, states]) =>
    successors(extension, state, race).map((next) => [next, followNames(network, race, states, state, next)]);
  return search([[extension.init, [network.init]]], expand, JSON.stringify).every(
    ({ state: [, states] }) => states.length > 0,
  );
}
