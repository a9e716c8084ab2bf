/** The theorems that the engines rest on, or that users rely on. Each premise must be met at least 50 times. */
import { expect, it } from "vitest";
import { Setup } from "../../../core/async/analyses/setup.ts";
import { CounterSearch, SAFETY } from "../../../core/async/insensitivity/counters.ts";
import { connectionsOf } from "../../../core/async/network/model.ts";
import { range } from "../../../core/engines/combinatorics.ts";
import {
  analyse,
  gate,
  pick,
  randomBehaviour,
  randomGates,
  randomModules,
  randomNetwork,
  sourceOf,
  trials,
} from "./networks.ts";
import * as plain from "./reference.ts";
import { isBisimilar, preservesTraces } from "./reference-extensions.ts";
import { settledBehaviour } from "./reference-realisation.ts";

const CONTEXT = { settings: {}, megabytes: 256, warn() {}, checkpoint() {}, progress() {} };

function theorem(title, count, check) {
  it(title, () => expect(trials(count, check)).toBeGreaterThanOrEqual(50));
}

const flipAll = ({ inputs, init }) => inputs.map((name) => `${name}=${1 - init[name]}`).join();
const isSmall = (network, most = 5) => plain.allConnections(network).length <= most;
const isStable = (network) => plain.excitedIn(network, network.init).length === 0;

/** Some of the connections get a buffer, so that some networks are dense and some are not. */
function denseOrNot(random, options) {
  const network = randomNetwork(random, options);
  return isSmall(network, 4) && random.below(3) > 0
    ? plain.withBuffers(network, plain.allConnections(network))
    : network;
}

/** The search on counters, with no theorem before it. */
function isSafeOnCounters(network, race) {
  const { machine, budget } = new Setup({ network: [sourceOf(network)], lib: [] }, {}, CONTEXT);
  return !new CounterSearch(machine, connectionsOf(machine.network), race, SAFETY, budget).breakingRun();
}

theorem(
  "each algorithm takes at most n rounds, and a binary value after B holds in the whole outcome",
  300,
  (random) => {
    const network = randomGates(random, { inputs: 2, withSelf: true });
    const { roundsA, roundsB, afterB } = analyse("ternary", network, { set: flipAll(network) });
    expect(Math.max(roundsA, roundsB)).toBeLessThanOrEqual(network.elements.length);
    for (const state of analyse("race", network, { set: flipAll(network) }).outcome)
      expect(state).toMatch(new RegExp(afterB.replaceAll("X", ".")));
    return /[01]/.test(afterB);
  },
);

theorem(
  "with wire delays, ternary simulation gives the bounds and the static hazards of the races",
  200,
  (random) => {
    const network = randomGates(random, { fanIn: 2 });
    const set = flipAll(network);
    const { afterA, afterB, staticHazards } = analyse("ternary", network, { set });
    for (const race of ["gmw", "gsw"]) {
      const result = analyse("race", network, { set, race, delay: "wire" });
      expect(result).toMatchObject({ reachLub: afterA, outcomeLub: afterB });
      expect(network.outputs.filter((net) => result.hazards[net] === "static")).toEqual(staticHazards);
      if (race === "gmw") expect(result.oscillation).toBe(result.outcomeCount > 1);
    }
    return true;
  },
);

for (const delay of ["gate", "feedback"])
  theorem(
    `the extended multiple-winner model gives the ternary results in the ${delay} model`,
    250,
    (random) => {
      const network = randomGates(random, { inputs: 2, withSelf: true });
      const options = { set: flipAll(network), delay };
      const { afterA, afterB, determinate } = analyse("ternary", network, options);
      const result = analyse("race", network, { ...options, race: "xmw", maxStates: 1e6 });
      expect(result).toMatchObject({ reachLub: afterA, outcomeLub: afterB, determinate });
      return result.states > 1;
    },
  );

theorem("a realisation in input-output mode is one in fundamental mode", 3000, (random) => {
  const network = randomGates(random, { gates: 2 });
  if (!isStable(network)) return false;
  const values = [network.init.x0, network.init.y0];
  const behaviour =
    random.below(4) > 0 ? settledBehaviour(network, "y0") : randomBehaviour(random, ["x0", "y0"], values);
  if (!analyse("realise", network, { mode: "io" }, behaviour).realises) return false;
  expect(analyse("realise", network, { mode: "fundamental" }, behaviour).realises).toBe(true);
  return true;
});

/** Each signal changes once in turn, from all at 0. */
function chainOf(...signals) {
  const states = [{ values: [0, 0], edges: {} }];
  for (const signal of signals) {
    const { values, edges } = states.at(-1);
    edges[signal] =
      states.push({
        values: values.map((value, index) => value ^ Number(signal === ["x0", "y0"][index])),
        edges: {},
      }) - 1;
  }
  return { signals: ["x0", "y0"], states };
}

it("of all networks of two gates that are stable at zero, some realise hold and late, and none with wire delays", () => {
  const [hold, late] = [chainOf("x0", "y0", "x0"), chainOf("x0", "x0", "y0")];
  const counts = { fundamental: 0, io: 0, wires: 0, late: 0, lateWithWires: 0 };
  for (const tables of range(2 ** 14)) {
    const elements = ["y0", "y1"].map((name, index) =>
      gate(name, ["x0", "y0", "y1"], (bits) => (((tables >> (7 * index)) << 1) >> bits) & 1),
    );
    const network = { inputs: ["x0"], outputs: ["y0"], elements, init: { x0: 0, y0: 0, y1: 0 } };
    const realises = (behaviour, mode, delay = "gate") =>
      analyse("realise", network, { mode, delay, first: true }, behaviour).realises;
    // Each must settle, after the first change of the input, with the output as its behaviour has it.
    const { outcome } = plain.raceOf(network, { x0: 1 }, "gmw");
    if (outcome.length > 1) continue;
    if (outcome[0][0] === "1" && realises(hold, "fundamental")) {
      counts.fundamental++;
      counts.io += Number(realises(hold, "io"));
      counts.wires += Number(realises(hold, "io", "wire"));
    } else if (outcome[0] === "01" && realises(late, "fundamental")) {
      counts.late++;
      counts.lateWithWires += Number(realises(late, "fundamental", "wire"));
    }
  }
  expect(counts).toEqual({ fundamental: 580, io: 508, wires: 0, late: 80, lateWithWires: 0 });
});

theorem("a deterministic, semi-modular network is speed-independent", 300, (random) => {
  const { deterministic, semiModular, speedIndependent } = analyse("explore", denseOrNot(random), {
    maxStates: 1e6,
  });
  if (deterministic && semiModular) expect(speedIndependent).toBe(true);
  return deterministic && semiModular;
});

theorem(
  "every extension is complete and free of livelock, and so bisimilar exactly if it is safe",
  150,
  (random) => {
    const network = randomNetwork(random);
    const insert = plain
      .allConnections(network)
      .filter(() => random.below(2))
      .slice(0, 2);
    if (insert.length === 0) return false;
    const { complete, livelockFree, safe } = analyse("di", network, { insert: insert.join() });
    expect([complete, livelockFree, safe]).toEqual([true, true, isBisimilar(network, insert, "gsw")]);
    return true;
  },
);

theorem("the extensions of a dense, quasi semi-modular network are quasi semi-modular", 400, (random) => {
  const network = denseOrNot(random);
  const [{ delayDense, quasiSemiModular }, connections] = [
    analyse("di", network),
    plain.allConnections(network),
  ];
  if (!delayDense || !quasiSemiModular || connections.length === 0) return false;
  expect(
    analyse("explore", network, {
      insert: range(3)
        .map(() => pick(random, connections))
        .join(),
    }).quasiSemiModular,
  ).toBe(true);
  return true;
});

it("the three theorems agree with the search on counters, whose yes holds with one and two buffers in each wire", () => {
  const met = { theorem2: 0, theorem4: 0, theorem5: 0, coverability: 0, buffers: 0 };
  trials(700, (random) => {
    const network = denseOrNot(random);
    const { decidedBy, stronglyDelayInsensitive } = analyse("di", network);
    expect(isSafeOnCounters(network, "gsw")).toBe(stronglyDelayInsensitive);
    met[decidedBy]++;
    const all = plain.allConnections(network);
    if (!stronglyDelayInsensitive || all.length === 0 || all.length > 3) return;
    for (const insert of [all, [...all, ...all]])
      expect(analyse("di", network, { insert: insert.join() }).safe).toBe(true);
    met.buffers++;
  });
  expect(Object.entries(met).filter(([, count]) => count < 50)).toEqual([]);
});

theorem(
  "quasi semi-modularity is the same under both race models, and then so are the reachable states",
  300,
  (random) => {
    const network = denseOrNot(random);
    // By the reference, since the product relies on this.
    const [single, multiple] = ["gsw", "gmw"].map((race) => plain.survey(network, race).fields);
    expect(multiple.quasiSemiModular).toBe(single.quasiSemiModular);
    if (single.quasiSemiModular) expect(multiple.states).toBe(single.states);
    return single.quasiSemiModular;
  },
);

theorem(
  "strong delay-insensitivity is the same under both race models, and implies that traces are preserved",
  300,
  (random) => {
    const network = randomNetwork(random);
    const holds = isSafeOnCounters(network, "gsw");
    expect(isSafeOnCounters(network, "gmw")).toBe(holds);
    const all = plain.allConnections(network);
    if (holds && all.length <= 3) expect(preservesTraces(network, all, "gmw")).toBe(true);
    return holds;
  },
);

theorem(
  "a deterministic, dense network preserves traces under both race models or under neither",
  300,
  (random) => {
    const network = denseOrNot(random, { isDeterministic: true });
    const [single, multiple] = ["gsw", "gmw"].map(
      (race) => isSmall(network, 6) && analyse("di", network, { race, traces: true }),
    );
    if (!single.delayDense) return false;
    expect(multiple.tracePreserving).toBe(single.tracePreserving);
    return true;
  },
);

/** Whether a set of traces, joined to its own mirror image by a wire for each symbol, never gets a symbol it cannot take. */
function fitsItsMirror(start, after, inputs, outputs) {
  const broken = [];
  const expand = ([inner, outer, onWires]) =>
    [...inputs, ...outputs].flatMap((symbol) => {
      const isInput = inputs.includes(symbol);
      const [sent, taken] = [after(isInput ? outer : inner, symbol), after(isInput ? inner : outer, symbol)];
      const isOnWire = onWires.includes(symbol);
      if (isOnWire && (sent.length > 0 || taken.length === 0)) broken.push(symbol);
      if (isOnWire)
        return taken.length === 0
          ? []
          : [[isInput ? taken : inner, isInput ? outer : taken, onWires.filter((other) => other !== symbol)]];
      return sent.length === 0
        ? []
        : [[isInput ? inner : sent, isInput ? sent : outer, [...onWires, symbol].sort()]];
    });
  plain.search([[start, start, []]], expand, JSON.stringify);
  return broken.length === 0;
}

theorem(
  "in a dense, strongly delay-insensitive network the traces around each module are delay-insensitive",
  1500,
  (random) => {
    const original = randomModules(random);
    if (!isSmall(original, 4)) return false;
    const network = plain.withBuffers(original, plain.allConnections(original));
    if (!analyse("di", network).stronglyDelayInsensitive) return false;
    const nodes = plain.graphOf(network, "gsw");
    const checked = network.elements.slice(0, original.elements.length).filter(({ reads, drives }) => {
      const outputs = network.elements
        .filter((element) => element.isBuffer && drives.includes(element.reads[0]))
        .map(({ name }) => name);
      // A delay from a module to itself is neither its input nor its output.
      if (outputs.some((name) => reads.includes(name))) return false;
      const moving = (index, wanted) =>
        nodes[index].next
          .filter(({ state }) => wanted(plain.movedIn(nodes[index].state, state)[0]))
          .map((node) => nodes.indexOf(node));
      const closure = (indices) =>
        [
          ...new Set(
            indices.flatMap((index) => [
              ...plain.reachableFrom(index, (from) =>
                moving(from, (name) => ![...reads, ...outputs].includes(name)),
              ),
            ]),
          ),
        ].sort();
      const after = (indices, symbol) =>
        closure(indices.flatMap((index) => moving(index, (name) => name === symbol)));
      expect(fitsItsMirror(closure([0]), after, reads, outputs)).toBe(true);
      return [...reads, ...outputs].some((symbol) => after(closure([0]), symbol).length > 0);
    });
    return checked.length > 0;
  },
);
