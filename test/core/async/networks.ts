/**
 * Random networks as plain tables, and their text. An element has `reads` and `drives` (nets by name), `outputs` (bits
 * by state), and `next[state][input bits]` (a list, empty if it is stable).
 */
import { range } from "../../../core/engines/combinatorics.ts";
import { Random } from "../../../core/engines/random.ts";
import { resultHere } from "../../support/analyse.ts";

const SOAK = Number(process.env.FAULTLINE_SOAK ?? 1);

/** Calls `check` with `count` seeded generators, and returns how often it returned true. */
export function trials(count, check) {
  let met = 0;
  for (let seed = 1; seed <= count * SOAK; seed++) {
    try {
      met += Number(check(new Random(7919 * seed), seed) === true);
    } catch (error) {
      error.message = `seed ${seed}: ${error.message}`;
      throw error;
    }
  }
  return met;
}

export const pick = (random, items) => items[random.below(items.length)];

/** `value` takes the input bits and the gate's own state. */
export function gate(name, reads, value, hasSelf = false) {
  const next = [0, 1].map((own) =>
    range(2 ** reads.length).map((bits) => (value(bits, own) === own ? [] : [1 - own])),
  );
  return { name, reads, drives: [name], outputs: [[0], [1]], next, isGate: true, hasSelf };
}

export function randomGates(
  random,
  { inputs = 1, gates = 2 + random.below(2), withSelf = false, fanIn = 3 } = {},
) {
  const [ins, names] = [range(inputs).map((index) => `x${index}`), range(gates).map((index) => `y${index}`)];
  const elements = names.map((name) => {
    const reads = random.shuffle([...ins, ...names]).slice(0, 1 + random.below(fanIn));
    const hasSelf = withSelf && random.below(3) === 0;
    const table = random.word();
    return gate(name, reads, (bits, own) => (table >> (bits + (hasSelf ? 8 * own : 0))) & 1, hasSelf);
  });
  return {
    inputs: ins,
    outputs: names,
    elements,
    init: Object.fromEntries([...ins, ...names].map((name) => [name, random.below(2)])),
  };
}

export function randomModules(random, { inputs = 0, isDeterministic = false } = {}) {
  const names = range(1 + random.below(3)).map((index) => `m${index}`);
  const ins = range(inputs).map((index) => `x${index}`);
  const drives = names.map((name) => range(1 + Number(random.below(3) === 0)).map((pin) => `${name}z${pin}`));
  const elements = names.map((name, index) => {
    const reads = range(pick(random, [0, 1, 1, 1, 2, 2])).map(() => pick(random, [...ins, ...drives.flat()]));
    const states = range(2 + random.below(2));
    const next = states.map((state) =>
      range(2 ** reads.length).map(() => {
        const others = random.shuffle(states.filter((other) => other !== state));
        return others.slice(0, pick(random, isDeterministic ? [0, 1] : [0, 0, 0, 1, 1, 2])).sort();
      }),
    );
    return {
      name,
      reads,
      drives: drives[index],
      outputs: states.map(() => drives[index].map(() => random.below(2))),
      next,
    };
  });
  const init = Object.fromEntries([
    ...ins.map((name) => [name, random.below(2)]),
    ...elements.map(({ name, next }) => [name, random.below(next.length)]),
  ]);
  return { inputs: ins, outputs: drives.flat(), elements, init };
}

/** Closed, of either kind. */
export const randomNetwork = (random, options = {}) =>
  random.below(2) === 0
    ? randomModules(random, options)
    : randomGates(random, { inputs: 0, withSelf: true, fanIn: 2, ...options });

export function textOf({ inputs, outputs, elements, init }) {
  const quoted = (name) => `"${name}"`;
  const lines = elements.flatMap(({ name, reads, drives, outputs: bits, next, isGate, hasSelf }, index) => {
    const rows = next.flatMap((row, state) => row.map((targets, input) => ({ state, input, targets })));
    if (isGate) {
      const terms = rows
        .filter(({ state, targets }) => (hasSelf || state === 0) && (targets[0] ?? state) === 1)
        .map(
          ({ state, input }) =>
            [
              ...reads.map((net, pin) => ((input >> pin) & 1 ? "" : "!") + quoted(net)),
              ...(hasSelf ? [state ? "self" : "!self"] : []),
            ].join(" & ") || "1",
        );
      return `gate ${quoted(name)} = ${[["0", ...reads.map(quoted), ...(hasSelf ? ["self"] : [])].join(" & "), ...terms].join(" | ")}`;
    }
    return [
      `type T${index} ${reads.map((_, pin) => `i${pin}`).join(" ")} : ${drives.map((_, pin) => `o${pin}`).join(" ")}`,
      ...bits.map((values, state) => `state ${state} ${values.join("")}`),
      ...rows.flatMap(({ state, input, targets }) =>
        targets.length > 0
          ? `${state} ${reads.map((_, pin) => (input >> pin) & 1).join("")} -> ${targets.join(" ")}`
          : [],
      ),
      "end",
      `module ${name} T${index} ${reads.map(quoted).join(" ")} : ${drives.join(" ")}`,
    ];
  });
  const values = Object.entries(init).map(([name, value]) => `${quoted(name)}=${value}`);
  return [
    `input ${inputs.join(" ")}`,
    `output ${outputs.join(" ")}`,
    ...lines,
    `init ${values.join(" ")}`,
    "",
  ].join("\n");
}

/** A random behaviour on the input u and the outputs, as an object `{ values, edges }` for each state and as text. */
export function randomBehaviour(random, signals, initial) {
  const states = [{ values: initial, edges: {} }];
  for (const state of states) {
    for (const [index, signal] of signals.entries()) {
      if (random.below(4) === 0 && states.length > 1) continue;
      const values = state.values.with(index, 1 - state.values[index]);
      const twins = states.filter((other) => other.values.join() === values.join());
      const isNew = twins.length === 0 || (twins.length === 1 && random.below(6) === 0);
      state.edges[signal] = isNew
        ? states.push({ values, edges: {} }) - 1
        : states.indexOf(pick(random, twins));
    }
  }
  return { signals, states };
}

export function behaviourText({ signals, states }) {
  const arcs = states.flatMap(({ values, edges }, state) =>
    Object.entries(edges).map(
      ([signal, next]) => `s${state} ${signal}${values[signals.indexOf(signal)] ? "-" : "+"} s${next}`,
    ),
  );
  const [inputs, outputs] = [true, false].map((wanted) =>
    signals.filter((signal) => signal.startsWith("x") === wanted).join(" "),
  );
  return [
    `.inputs ${inputs}`,
    `.outputs ${outputs}`,
    ".state graph",
    ...arcs,
    ".marking {s0}",
    ".end",
    "",
  ].join("\n");
}

export const sourceOf = (network) => ({ name: "random.mnet", text: textOf(network) });

export function analyse(verb, network, options = {}, behaviour = undefined) {
  const spec = behaviour && { spec: { name: "random.sg", text: behaviourText(behaviour) } };
  return resultHere(`async ${verb}`, { network: sourceOf(network), ...spec }, options);
}
