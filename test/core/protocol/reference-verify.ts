/**
 * Conformance, one event at a time. A system is { gates, components, specification, chains, inertial, initial }.
 * A gate is { output, value(values), isInstant, rival }; the others are automata, as in reference-commands.ts.
 */
import { alphabetOf, missingTraces, stepOn } from "./reference-commands.ts";
import { after, explore, shortestTo, sorted } from "./reference-search.ts";

export const signalOf = (event) => event.slice(0, -1);
const BLOCKED = "blocked";

export function parseChain(text) {
  const [slow, quick, when = []] = text
    .replace(/^chain /, "")
    .split(/ > | when /)
    .map((part) => part.split(" "));
  return { slow, quick, when };
}

/** A position is null when idle, and else how much of each chain has been seen. */
export function advance({ slow, quick }, position, event, isAtBase) {
  if (!position) return isAtBase && event === slow[0] ? [1, 1] : null;
  const [inSlow, inQuick] = position;
  const shared = slow.findIndex((own, index) => own !== quick[index]);
  if (inSlow < shared) return event === slow[inSlow] ? [inSlow + 1, inQuick + 1] : null;
  if (event === quick[inQuick]) return inQuick + 1 === quick.length ? null : [inSlow, inQuick + 1];
  if (event === slow[inSlow]) return inSlow + 1 === slow.length ? BLOCKED : [inSlow + 1, inQuick];
  return null;
}

function monitor(chain, position, event, values) {
  const base = {};
  for (const own of [...chain.slow, ...chain.quick]) base[signalOf(own)] ??= Number(own.endsWith("-"));
  for (const condition of chain.when) base[condition.replace("!", "")] ??= Number(!condition.startsWith("!"));
  if (!(signalOf(event) in base)) return position;
  return advance(
    chain,
    position,
    event,
    Object.entries(base).every(([signal, value]) => values[signal] === value),
  );
}

export function settled(gates, given) {
  const values = { ...given };
  const instants = gates.filter(({ isInstant }) => isInstant);
  for (let round = 0; round < instants.length; round++)
    for (const gate of instants) values[gate.output] = gate.value(values);
  return values;
}

/** Every event that someone offers in a state, blocked or not. */
function eventsOf({ gates, components, specification, chains, inertial, initial }) {
  const members = specification ? [...components, specification] : components;
  const driven = [...gates.map(({ output }) => output), ...components.flatMap(({ outputs }) => outputs)];
  const undriven = Object.keys(initial).filter((signal) => !driven.includes(signal));
  const excited = (values) => gates.filter(({ output, value }) => value(values) !== values[output]);
  return ({ values, ids, positions }) => {
    const labelOf = (signal) => signal + "+-"[values[signal]];
    const move = (signal) => (member, index) => {
      const node = member.nodes[ids[index]];
      return alphabetOf(member).includes(signal)
        ? (stepOn(node, signal) ?? stepOn(node, labelOf(signal)))?.id
        : node.id;
    };
    const allows = (member, signal) => move(signal)(member, members.indexOf(member)) !== undefined;
    const own = [
      ...excited(values).map(({ output }) => output),
      ...components.flatMap((member) => member.outputs.filter((signal) => allows(member, signal))),
    ];
    const outer = undriven.filter((signal) =>
      (specification ? [specification] : components).every((member) => allows(member, signal)),
    );
    return [...own, ...outer].map((signal) => {
      const label = labelOf(signal);
      const state = {
        values: settled(gates, { ...values, [signal]: 1 - values[signal] }),
        ids: members.map(move(signal)),
        positions: chains.map((chain, index) => monitor(chain, positions[index], label, values)),
      };
      const still = excited(state.values);
      const hazards = excited(values)
        .filter((gate) => !still.includes(gate) && gate.output !== signal && gate.rival !== signal)
        .map(({ output }) => output)
        .filter((output) => !inertial.includes(output));
      const isBlocked = state.positions.includes(BLOCKED);
      return {
        signal,
        label,
        state,
        hazards,
        isOwn: own.includes(signal),
        isBlocked,
        isRefused: !isBlocked && state.ids.includes(undefined),
      };
    });
  };
}

export function verify(system, most = 400) {
  const { gates, components, specification, chains, initial } = system;
  const events = eventsOf(system);
  const start = {
    values: settled(gates, initial),
    ids: [...components, ...(specification ? [specification] : [])].map(() => 0),
    positions: chains.map(() => null),
  };
  const taken = (state, node) =>
    (node.events = events(state)).filter(({ isBlocked, isRefused }) => !isBlocked && !isRefused);
  const nodes = explore([start], taken, JSON.stringify, most);

  const wantedAt = ({ state }) => specification.nodes[state.ids.at(-1)];
  const isQuiet = (node) => !node.events.some(({ isOwn }) => isOwn);
  const isEnd = (node) => specification !== undefined && wantedAt(node).edges.length === 0 && isQuiet(node);
  const isDead = (node) => node.events.every(({ isBlocked }) => isBlocked) && !isEnd(node);
  const isStalled = (node) =>
    specification !== undefined &&
    isQuiet(node) &&
    wantedAt(node).edges.some(({ label }) => specification.outputs.includes(label.replace(/[+-]$/, "")));
  const isInner = (signal) => specification !== undefined && !alphabetOf(specification).includes(signal);
  const turnAt = (node) => {
    const inner = (own) => own.edges.filter(({ signal }) => isInner(signal)).map(({ to }) => ({ state: to }));
    return (
      shortestTo(
        explore([node], inner, ({ id }) => id),
        ({ state }) => state === node,
      ) ?? Infinity
    );
  };
  const lasso = nodes.reduce(
    (best, node) => (node.depth < best ? Math.min(best, node.depth + turnAt(node)) : best),
    Infinity,
  );
  const refusing = nodes.find((node) => node.events.some(({ isRefused }) => isRefused));
  const lengths = {
    conformance: refusing && refusing.depth + 1,
    hazard: shortestTo(nodes, ({ hazards }) => hazards.length > 0),
    deadlock: nodes.find(isDead)?.depth,
    stall: nodes.find(isStalled)?.depth,
    livelock: lasso === Infinity ? undefined : lasso,
  };
  const fields = {
    holds: [lengths.conformance, lengths.hazard, lengths.deadlock].every((length) => length === undefined),
    states: nodes.length,
    conforms: lengths.conformance === undefined,
    hazardFree: lengths.hazard === undefined,
    hazards: sorted(nodes.flatMap(({ edges }) => edges.flatMap(({ hazards }) => hazards))),
    deadlockFree: lengths.deadlock === undefined,
    stallFree: lengths.stall === undefined,
    livelockFree: specification ? lengths.livelock === undefined : null,
    terminates: nodes.some(isEnd),
  };

  const replay = (trace) => trace.reduce(after, [nodes[0]])[0];
  const lastOf = (trace, list) =>
    replay(trace.slice(0, -1))[list].find(({ label }) => label === trace.at(-1));
  const shows = {
    conformance: (trace) => lastOf(trace, "events").isRefused,
    hazard: (trace) => lastOf(trace, "edges").hazards.length > 0,
    deadlock: (trace) => isDead(replay(trace)),
    stall: (trace) => isStalled(replay(trace)),
    livelock: (trace) =>
      replay(trace) !== undefined &&
      trace.some(
        (_, cut) =>
          replay(trace.slice(0, cut)) === replay(trace) && trace.slice(cut).map(signalOf).every(isInner),
      ),
  };
  return { nodes, fields, lengths, shows, missing: () => missingTraces(nodes, specification, wantedAt) };
}
