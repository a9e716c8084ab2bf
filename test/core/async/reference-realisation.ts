/** Realisation, taken literally, with time in whole ticks. */
import { permutations } from "../../../core/engines/combinatorics.ts";
import { classesOf, excitedIn, graphOf, keyOf, movedIn, netValue, search, successors } from "./reference.ts";

/** `bounds` gives `[lower, upper]` for an element. */
export function realisationOf(network, { signals, states }, { mode, race }, bounds = undefined) {
  const changesOf = (state, next) =>
    signals.filter((signal) => netValue(network, state, signal) !== netValue(network, next, signal));
  const taken = new Set();
  const follow = (at, changes, input, caused) => {
    const orders = [...permutations(changes)].filter((order) =>
      caused.every((signal) => order.indexOf(signal) > order.indexOf(input)),
    );
    const paths = orders.map((order) =>
      order.reduce((path, signal) => [...path, states[path.at(-1)]?.edges[signal]], [at]),
    );
    const end = paths[0].at(-1);
    if (paths.some((path) => path.at(-1) !== end || path.includes(undefined))) return undefined;
    paths.forEach((path, index) =>
      orders[index].forEach((signal, place) => taken.add(`${path[place]} ${signal}`)),
    );
    return end;
  };

  const pairs = new Map();
  const queue = [{ state: network.init, at: 0, clocks: {}, cost: 0 }];
  let [fewest, consistent] = [Infinity, true];
  for (const { state, at, clocks, cost } of queue) {
    const key = JSON.stringify([keyOf(state), at, clocks]);
    if (pairs.get(key)?.cost <= cost) continue;
    pairs.set(key, { state, cost });
    const excited = excitedIn(network, state);
    const enabled = Object.keys(states[at].edges);
    if (excited.length === 0 && enabled.some((signal) => !network.inputs.includes(signal)))
      consistent = false;
    if (bounds && excited.every((element) => clocks[element.name] < bounds(element)[1])) {
      const ticked = (element) =>
        Math.min(clocks[element.name] + 1, bounds(element)[1] === Infinity ? bounds(element)[0] : Infinity);
      queue.push({
        state,
        at,
        cost,
        clocks: Object.fromEntries(excited.map((element) => [element.name, ticked(element)])),
      });
    }

    const inTime = (next) =>
      !bounds ||
      excited.every(
        (element) => next[element.name] === state[element.name] || clocks[element.name] >= bounds(element)[0],
      );
    const moves = successors(network, state, race).filter(inTime);
    const flippable =
      mode === "io" || excited.length === 0
        ? enabled.filter((signal) => network.inputs.includes(signal))
        : [];
    const steps = [
      ...moves.map((next) => [next]),
      ...[state, ...(race === "gmw" ? moves : [])].flatMap((moved) =>
        flippable.map((input) => [{ ...moved, [input]: 1 - moved[input] }, input, moved]),
      ),
    ];
    for (const [next, input, unflipped] of steps) {
      const changes = changesOf(state, next);
      const end = follow(
        at,
        changes,
        input,
        input
          ? changes.filter((signal) => signal !== input && !changesOf(state, unflipped).includes(signal))
          : [],
      );
      const running = (bounds ? excitedIn(network, next) : []).map(({ name }) => [
        name,
        movedIn(state, next).includes(name) ? 0 : (clocks[name] ?? 0),
      ]);
      if (end === undefined) fewest = Math.min(fewest, cost + changes.length);
      else
        queue.push({
          state: next,
          at: end,
          clocks: Object.fromEntries(running),
          cost: cost + changes.length,
        });
    }
  }
  const settles = ({ state }) =>
    classesOf(network, graphOf(network, race, state)).terminal.flat().length === 1;
  const fields = {
    conforms: fewest === Infinity,
    complete: taken.size === states.flatMap(({ edges }) => Object.keys(edges)).length,
    consistent,
    ...(!bounds && { determinate: [...pairs.values()].every(settles) }),
  };
  return {
    fewest,
    fields: {
      ...fields,
      realises: Object.values(fields).every(Boolean),
      ...(!bounds && { states: pairs.size }),
    },
  };
}

/** What a stable network with the input x0 shows on one output if it is left to settle, which it then often realises. */
export function settledBehaviour(network, output) {
  const settle = (state) =>
    graphOf(network, "gsw", { ...state, x0: 1 - state.x0 }).find(({ next }) => next.length === 0)?.state ??
    [];
  const settled = search([network.init], (state) => [settle(state)].flat());
  const states = settled.map(({ state }) => ({ values: [state.x0, state[output]], edges: {} }));
  settled.forEach(({ state, next: [after] }, index) => {
    if (!after) return;
    const [end, answers] = [settled.indexOf(after), after.state[output] !== state[output]];
    states[index].edges.x0 = answers
      ? states.push({ values: [after.state.x0, state[output]], edges: { [output]: end } }) - 1
      : end;
  });
  return { signals: ["x0", output], states };
}
