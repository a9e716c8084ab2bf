/** Trace commands as automata, and decomposition. A command is { inputs, outputs, nodes }, and starts at its first node. */
import { after, closure, determinised, explore, sorted } from "./reference-search.ts";

export const alphabetOf = ({ inputs, outputs }) => sorted([...inputs, ...outputs]);
export const stepOn = (node, label) => node?.edges.find((edge) => edge.label === label)?.to;
export const accepts = ({ nodes }, word) => word.reduce(stepOn, nodes[0])?.isFinal === true;

/** By Moore's refinement, after dropping the states from which no trace can be completed. */
export function minimal(nodes) {
  const live = nodes.filter((node) => closure([node]).some(({ isFinal }) => isFinal));
  const edgesOf = (node) => node.edges.filter(({ to }) => live.includes(to));
  let classes = new Map(live.map((node) => [node, Number(node.isFinal)]));
  for (let count = 0; count !== new Set(classes.values()).size;) {
    count = new Set(classes.values()).size;
    const old = classes;
    const signatures = live.map(
      (node) =>
        `${old.get(node)}:${edgesOf(node)
          .map(({ label, to }) => `${label}>${old.get(to)}`)
          .sort()}`,
    );
    classes = new Map(live.map((node, index) => [node, signatures.indexOf(signatures[index])]));
  }
  const merged = explore(
    live.slice(0, 1),
    (node) => edgesOf(node).map(({ label, to }) => ({ label, state: to })),
    (node) => classes.get(node),
  );
  for (const node of merged) node.isFinal = node.state.isFinal;
  return merged;
}

/** From an automaton with choices, whose silent edges have no label. */
function automaton(starts, next, isFinal) {
  const nodes = explore(starts, next, JSON.stringify, 300);
  const sets = determinised(nodes.slice(0, starts.length), ({ label }) => label === undefined);
  for (const set of sets) set.isFinal = set.state.some(({ state }) => isFinal(state));
  return minimal(sets);
}

const movesOf = (node, stateOf = (id) => id) =>
  node.edges.map(({ label, to }) => ({ label, state: stateOf(to.id) }));

function combined(operator, parts) {
  const nodeAt = ([side, id]) => parts[side].nodes[id];
  const starts = parts.flatMap(({ nodes }, side) => (nodes.length > 0 ? [[side, 0]] : []));
  const own = (state) => movesOf(nodeAt(state), (id) => [state[0], id]);
  if (operator === "|") return automaton(starts, own, (state) => nodeAt(state).isFinal);
  if (starts.length < 2) return [];
  if (operator === ";")
    return automaton(
      [[0, 0]],
      (state) => [...own(state), ...(state[0] === 0 && nodeAt(state).isFinal ? [{ state: [1, 0] }] : [])],
      (state) => state[0] === 1 && nodeAt(state).isFinal,
    );
  return automaton(
    [[0, 0]],
    (ids) =>
      sorted(parts.flatMap(alphabetOf))
        .map((label) => ({ label, state: together(parts, ids, label) }))
        .filter(({ state }) => state),
    (ids) => ids.every((id, side) => nodeAt([side, id]).isFinal),
  );
}

/** Each member that has the symbol moves. Undefined if one cannot. */
function together(members, ids, label) {
  const next = members.map((member, index) =>
    alphabetOf(member).includes(label) ? stepOn(member.nodes[ids[index]], label)?.id : ids[index],
  );
  return next.includes(undefined) ? undefined : next;
}

/** A tree is [operator, ...operands], or [mark, symbol] with the mark ?, ! or !?. */
export function commandOf([operator, first, second]) {
  if (operator === "eps")
    return {
      inputs: [],
      outputs: [],
      nodes: automaton(
        [0],
        () => [],
        () => true,
      ),
    };
  if (["?", "!", "!?"].includes(operator))
    return {
      inputs: operator.includes("?") ? [first] : [],
      outputs: operator.includes("!") ? [first] : [],
      nodes: automaton(
        [0],
        (state) => (state === 0 ? [{ label: first, state: 1 }] : []),
        (state) => state === 1,
      ),
    };
  const own = commandOf(first);
  const { inputs, outputs, nodes } = own;
  const starts = nodes.length > 0 ? [0] : [];
  if (operator === "reflect") return { inputs: outputs, outputs: inputs, nodes };
  if (operator === "pref")
    return {
      ...own,
      nodes: automaton(
        starts,
        (id) => movesOf(nodes[id]),
        () => true,
      ),
    };
  if (operator === "[]") {
    const next = (id) =>
      id < 0
        ? starts.map((state) => ({ state }))
        : [...movesOf(nodes[id]), ...(nodes[id].isFinal ? [{ state: -1 }] : [])];
    return { ...own, nodes: automaton([-1], next, (id) => id < 0) };
  }
  if (operator === "proj") {
    const isKept = (symbol) => second.includes(symbol);
    const next = (id) =>
      movesOf(nodes[id]).map((move) => (isKept(move.label) ? move : { state: move.state }));
    return {
      inputs: inputs.filter(isKept),
      outputs: outputs.filter(isKept),
      nodes: automaton(starts, next, (id) => nodes[id].isFinal),
    };
  }
  const other = commandOf(second);
  return {
    inputs: sorted([...inputs, ...other.inputs]),
    outputs: sorted([...outputs, ...other.outputs]),
    nodes: combined(operator, [own, other]),
  };
}

export const isUsable = ({ inputs, outputs, nodes }) =>
  nodes.length > 0 &&
  nodes.every(({ isFinal }) => isFinal) &&
  !inputs.some((symbol) => outputs.includes(symbol));

/** The length of a shortest word that only one of them has. */
export function distance(one, other) {
  const labels = sorted([one, other].flatMap(alphabetOf));
  const pairs = explore(
    [[one.nodes[0], other.nodes[0]]],
    (pair) => labels.map((label) => ({ state: pair.map((node) => stepOn(node, label)) })),
    (pair) => pair.map((node) => node?.id).join(),
  );
  return pairs.find(({ state }) => Boolean(state[0]?.isFinal) !== Boolean(state[1]?.isFinal))?.depth;
}

/** Of the traces of a specification that a graph lacks. Its edges have a `signal`, and its nodes give the specification's node. */
export function missingTraces(nodes, specification, wantedAt) {
  const isHidden = ({ signal }) => !alphabetOf(specification).includes(signal);
  const signalsOf = (set) => set.flatMap(({ edges }) => edges.map(({ signal }) => signal));
  const lacks = (set) =>
    wantedAt(set[0])
      .edges.map(({ label }) => label.replace(/[+-]$/, ""))
      .filter((signal) => !signalsOf(set).includes(signal));
  const first = determinised([nodes[0]], isHidden).find(({ state }) => lacks(state).length > 0);
  const follow = (set, signal) =>
    closure(
      set.flatMap(({ edges }) => edges.filter((edge) => edge.signal === signal).map(({ to }) => to)),
      isHidden,
    );
  return {
    length: first && first.depth + 1,
    includes: (word) =>
      lacks(word.slice(0, -1).reduce(follow, closure([nodes[0]], isHidden))).includes(word.at(-1)),
  };
}

const wire = (from, to) => commandOf(["pref", ["[]", [";", ["?", from], ["!", to]]]]);

function enclosed({ name, inputs, outputs, nodes }) {
  const inner = (symbol) => `${symbol}@${name}`;
  const renamed = explore([0], (id) =>
    movesOf(nodes[id]).map(({ label, state }) => ({ label: inner(label), state })),
  );
  return [
    { inputs: inputs.map(inner), outputs: outputs.map(inner), nodes: renamed },
    ...inputs.map((symbol) => wire(symbol, inner(symbol))),
    ...outputs.map((symbol) => wire(inner(symbol), symbol)),
  ];
}

export function decompose(network, specification, isEnclosed) {
  const environment = { ...specification, inputs: specification.outputs, outputs: specification.inputs };
  const count = (role, symbol) =>
    [environment, ...network].filter((member) => member[role].includes(symbol)).length;
  const symbols = sorted([environment, ...network].flatMap(alphabetOf));
  const dangling = symbols.filter(
    (symbol) => count("inputs", symbol) === 0 || count("outputs", symbol) === 0,
  );
  const outputInterference = symbols.filter((symbol) => count("outputs", symbol) > 1);
  const wiring = { closed: dangling.length === 0, dangling, outputInterference };
  if (dangling.length + outputInterference.length > 0)
    return { fields: { ...wiring, holds: false, computationInterference: null, behavesAsSpecified: null } };

  const members = [environment, ...(isEnclosed ? network.flatMap(enclosed) : network)];
  const offered = (ids) =>
    members.flatMap(({ outputs, nodes }, index) =>
      outputs.filter((label) => stepOn(nodes[ids[index]], label)),
    );
  const refused = ({ state }) => offered(state).filter((label) => !together(members, state, label));
  const nodes = explore(
    [members.map(() => 0)],
    (ids) =>
      offered(ids)
        .map((label) => ({ label, signal: label, state: together(members, ids, label) }))
        .filter(({ state }) => state),
    String,
    600,
  );
  const first = nodes.find((node) => refused(node).length > 0);
  const missing = first
    ? undefined
    : missingTraces(nodes, specification, ({ state }) => specification.nodes[state[0]]);
  const behaves = first ? null : missing.length === undefined;
  return {
    fields: {
      ...wiring,
      holds: behaves === true,
      computationInterference: Boolean(first),
      behavesAsSpecified: behaves,
      states: nodes.length,
    },
    length: first && first.depth + 1,
    interferes: (trace) =>
      trace.slice(0, -1).reduce(after, [nodes[0]]).flatMap(refused).includes(trace.at(-1)),
    missing,
  };
}
