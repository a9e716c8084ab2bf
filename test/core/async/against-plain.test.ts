/** Each analysis against the definitions, on random networks. Every run that it gives is replayed on the reference. */
import { describe, expect, it } from "vitest";
import { Setup } from "../../../core/async/analyses/setup.ts";
import { ExplicitSurvey } from "../../../core/async/explore/explicit.ts";
import { surveySymbolically } from "../../../core/async/explore/symbolic.ts";
import { readCondition } from "../../../core/async/machine/condition.ts";
import { stepsOf } from "../../../core/async/machine/events.ts";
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
import { followNames, isBisimilar, isSafe, preservesTraces, projector } from "./reference-extensions.ts";
import { realisationOf, settledBehaviour } from "./reference-realisation.ts";

const RACES = ["gsw", "gmw"];

function someConnections(random, network, most) {
  const all = plain.allConnections(network);
  return Array.from({ length: all.length > 0 ? 1 + random.below(most) : 0 }, () => pick(random, all));
}

/** Wire delays only where the reference can still follow. */
function randomModel(random, network) {
  const delay = pick(random, [
    "gate",
    "feedback",
    plain.allConnections(network).length <= 4 ? "wire" : "gate",
  ]);
  return {
    delay,
    race: pick(random, RACES),
    insert: delay === "wire" ? "" : someConnections(random, network, 2).slice(1).join(),
  };
}

function randomChanges(random, { inputs }) {
  const changes = Object.fromEntries(inputs.map((name) => [name, random.below(2)]));
  return [changes, inputs.map((name) => `${name}=${changes[name]}`).join()];
}

describe("explore", () => {
  it("counts and classes the states, and gives shortest runs", () => {
    const violations = trials(400, (random) => {
      const network = randomNetwork(random);
      const [options, net] = [randomModel(random, network), pick(random, network.outputs)];
      const result = analyse("explore", network, { ...options, forbid: net });
      const model = plain.modelled(network, options, result.cut);
      const { nodes, shortest, fields } = plain.survey(model, options.race);
      expect(result).toMatchObject({
        ...fields,
        terminalClasses: plain.classesOf(model, nodes).terminal.length,
      });

      const forbidden = nodes.find(({ state }) => plain.netValue(model, state, net) === 1);
      expect(result.forbiddenReachable).toBe(forbidden !== undefined);
      if (forbidden)
        expect(
          plain.netValue(model, plain.replay(model, options.race, result.forbiddenTrace).at(-1), net),
        ).toBe(1);
      if (forbidden && options.race === "gsw") expect(result.forbiddenTrace).toHaveLength(forbidden.depth);
      expect(result.trace?.length).toBe(shortest);
      if (!shortest) return false;
      expect(
        plain.interference(model, ...plain.replay(model, options.race, result.trace).slice(-2)).disabled,
      ).not.toEqual([]);
      return true;
    });
    expect(violations).toBeGreaterThan(50);
  });

  it("finds the same by decision diagrams as state by state", () => {
    const context = { settings: {}, megabytes: 256, warn() {}, checkpoint() {}, progress() {} };
    const complete = trials(400, (random) => {
      const network = random.below(2)
        ? randomModules(random)
        : randomGates(random, { gates: 3 + random.below(5), withSelf: true });
      const options = {
        ...randomModel(random, network),
        show: random.below(3) ? undefined : pick(random, network.outputs),
      };
      const { machine, display, budget, loaded } = new Setup(
        { network: [sourceOf(network)], lib: [] },
        options,
        context,
      );
      const [stopsAtViolation, forbid] = [
        random.below(3) === 0,
        `${pick(random, network.outputs)} ^ !${pick(random, network.outputs)}`,
      ];
      const request = {
        machine,
        display,
        forbidden: readCondition(machine, "", forbid),
        stopsAtViolation,
        stopsAtForbidden: false,
        countsSets: stopsAtViolation,
        wantsClasses: true,
      };
      const paused = new ExplicitSurvey(request, "gsw", budget);
      paused.run(random.below(8));
      const [explicit, symbolic] = [
        paused.isUnfinished ? paused.run() : paused.survey,
        surveySymbolically(request, budget),
      ];
      const summary = (survey) => ({
        runs: [
          survey.violation?.length,
          ...(survey.isComplete ? [survey.forbiddenRun?.length, survey.stableRun?.length] : []),
        ],
        counts: survey.isComplete && [
          survey.states,
          survey.transitions,
          survey.isDeterministic,
          survey.disabled,
          survey.grows || survey.disabled.size > 0,
        ],
        lists:
          survey.isComplete && [survey.stable, survey.violating].map(({ count, texts }) => [count, texts]),
      });
      expect(summary(symbolic)).toEqual(summary(explicit));
      if (symbolic.terminalClasses) expect(explicit.terminalClasses).toBe(1);
      const model = plain.modelled(network, options, loaded.cut);
      const states = plain.replay(
        model,
        "gsw",
        stepsOf(machine, symbolic.violation ?? symbolic.forbiddenRun ?? []),
      );
      if (symbolic.violation) expect(plain.interference(model, ...states.slice(-2)).disabled).not.toEqual([]);
      return symbolic.isComplete;
    });
    expect(complete).toBeGreaterThan(200);
  });
});

describe("race", () => {
  it("finds the outcome and the hazards, with runs that show them", () => {
    const hazards = trials(500, (random) => {
      const network = random.below(4)
        ? randomGates(random, { inputs: 2, withSelf: true, gates: 2 + random.below(3) })
        : randomModules(random, { inputs: 1 });
      const [options, [changes, set]] = [randomModel(random, network), randomChanges(random, network)];
      const result = analyse("race", network, { ...options, set });
      const model = plain.modelled(network, options, result.cut);
      expect(result).toMatchObject(plain.raceOf(model, changes, options.race));
      if (network.elements[0].isGate) expect(result.forcing).toBe(plain.isForcing(model, changes));

      for (const [net, steps] of Object.entries(result.hazardRuns)) {
        const values = plain
          .replay(model, options.race, steps)
          .map((state) => plain.netValue(model, state, net));
        const changed = values.filter((value, step) => step > 0 && value !== values[step - 1]).length;
        expect(result.hazards[net] === "indefinite" ? changed % 2 : changed).toBe(
          { indefinite: 1, static: 2, dynamic: 3 }[result.hazards[net]],
        );
      }
      for (const { steps, loop } of result.kept.witnesses.filter((witness) => witness.loop !== undefined)) {
        const cycle = plain.replay(model, options.race, steps).slice(loop);
        const waitsThroughout = (element) =>
          cycle.every(
            (state) =>
              state[element.name] === cycle[0][element.name] &&
              plain.excitation(model, state, element).length > 0,
          );
        expect([cycle.at(-1), plain.variablesOf(model).filter(waitsThroughout)]).toEqual([cycle[0], []]);
      }
      return Object.values(result.hazards).some((hazard) => hazard === "static" || hazard === "dynamic");
    });
    expect(hazards).toBeGreaterThan(30);
  });

  it("builds the flow table from determinate changes alone", () => {
    const tables = trials(200, (random) => {
      const network = randomGates(random, { inputs: 2 });
      if (plain.excitedIn(network, network.init).length > 0) return false;
      const rows = [];
      plain.search([network.init], (init) =>
        network.inputs.flatMap((name) => {
          const { outcome, hazards, determinate } = plain.raceOf(
            { ...network, init },
            { [name]: 1 - init[name] },
            "gmw",
          );
          rows.push({
            from: plain.textOf(network, init),
            input: name + (init[name] ? "-" : "+"),
            outcome,
            hazards,
          });
          const settled = Object.fromEntries(
            network.outputs.map((net, index) => [net, Number(outcome[0][index])]),
          );
          return determinate ? [{ ...init, [name]: 1 - init[name], ...settled }] : [];
        }),
      );
      const improper = rows.filter(
        ({ outcome, hazards }) =>
          outcome.length > 1 || Object.values(hazards).some((hazard) => hazard !== "none"),
      ).length;
      const keyCombinational = [0, 1, 2, 3].every((bits) =>
        plain.isForcing(network, { x0: bits & 1, x1: bits >> 1 }),
      );
      expect(analyse("race", network, { all: true })).toMatchObject({ rows, improper, keyCombinational });
      expect(analyse("ternary", network, { all: true }).rows).toEqual(
        analyse("race", network, { all: true, race: "xmw", maxStates: 1e6 }).rows,
      );
      return true;
    });
    expect(tables).toBeGreaterThan(20);
  });
});

it("ternary simulation takes the same rounds as updating every variable in each", () => {
  trials(400, (random) => {
    const network = randomGates(random, { inputs: 2, gates: 2 + random.below(6), withSelf: true });
    const [{ delay, insert }, [changes, set]] = [
      randomModel(random, network),
      randomChanges(random, network),
    ];
    const result = analyse("ternary", network, { delay, insert, set });
    expect(result).toMatchObject(
      plain.ternaryOf(plain.modelled(network, { delay, insert }, result.cut), changes),
    );
  });
});

describe("di", () => {
  it("judges one extension", () => {
    const unsafe = trials(250, (random) => {
      const network = randomNetwork(random);
      const [insert, race] = [someConnections(random, network, 2), pick(random, RACES)];
      if (insert.length === 0) return false;
      const result = analyse("di", network, { insert: insert.join(), race });
      const { states, quasiSemiModular } = plain.survey(plain.withBuffers(network, insert), race).fields;
      expect(result).toMatchObject({
        safe: isSafe(network, insert, race),
        bisimilar: isBisimilar(network, insert, race),
        tracePreserving: preservesTraces(network, insert, race),
        extensionStates: states,
        extensionQuasiSemiModular: quasiSemiModular,
      });
      return !result.safe;
    });
    expect(unsafe).toBeGreaterThan(50);
  });

  it("proves each no with a run, and finds no fault in the extensions of a yes", () => {
    const sensitive = trials(300, (random) => {
      const [network, race] = [randomNetwork(random), pick(random, RACES)];
      const { witness, traceWitness, critical, kept } = analyse("di", network, {
        race,
        traces: true,
        critical: true,
      });
      const project = projector(network);
      for (const { insert, steps } of kept.witnesses.filter(({ title }) => title !== "A new trace")) {
        const [state, next] = plain
          .replay(plain.withBuffers(network, insert), race, steps)
          .slice(-2)
          .map(project);
        expect([state, ...plain.successors(network, state, race)]).not.toContainEqual(next);
      }
      if (witness) expect(analyse("di", network, { race, insert: witness.insert.join() }).safe).toBe(false);
      if (traceWitness) {
        const run = plain.replay(plain.withBuffers(network, traceWitness.insert), race, traceWitness.trace);
        expect(
          run
            .slice(1)
            .reduce(
              (states, next, step) => followNames(network, race, states, run[step], next),
              [network.init],
            ),
        ).toEqual([]);
      } else expect(preservesTraces(network, someConnections(random, network, 4), race)).toBe(true);
      for (const name of plain.allConnections(network).filter((connection) => !critical.includes(connection)))
        expect(isSafe(network, [name, name, name], race)).toBe(true);
      return witness !== undefined;
    });
    expect(sensitive).toBeGreaterThan(50);
  });
});

describe("realise", () => {
  function stableTask(random) {
    const network = randomGates(random, { inputs: 1 + random.below(2), withSelf: true, fanIn: 2 });
    const nodes = plain.graphOf(network, "gsw");
    network.init = nodes.find(({ next }) => next.length === 0)?.state;
    const signals = [...network.inputs, ...network.outputs.slice(0, 1 + random.below(2))];
    return (
      network.init && {
        network,
        behaviour: randomBehaviour(
          random,
          signals,
          signals.map((name) => network.init[name]),
        ),
      }
    );
  }

  /** Paths of several lengths from one input, whose delays decide whether the output glitches. */
  function reconvergentTask(random) {
    const [nets, init] = [["x0"], { x0: 0 }];
    const elements = ["y0", "y1", "y2"].map((name) => {
      const table = pick(random, [0b0110, 0b1001, 0b0010, 0b0100, 0b1110, 0b0111]);
      const reads = [...new Set([nets.at(-1), pick(random, nets)])];
      nets.push(name);
      init[name] = (table >> reads.reduce((bits, net, pin) => bits | (init[net] << pin), 0)) & 1;
      return gate(name, reads, (bits) => (table >> bits) & 1);
    });
    const network = { inputs: ["x0"], outputs: ["y2"], elements, init };
    return { network, behaviour: settledBehaviour(network, "y2") };
  }

  it("decides all four conditions, and finds the fewest signal changes to an illegal step", () => {
    const conforming = trials(500, (random) => {
      const { network, behaviour } = stableTask(random) ?? {};
      if (!network) return false;
      const options = { ...randomModel(random, network), mode: pick(random, ["io", "fundamental"]) };
      const result = analyse("realise", network, options, behaviour);
      const model = plain.modelled(network, options, result.cut);
      const { fields, fewest } = realisationOf(model, behaviour, options);
      expect(result).toMatchObject(fields);
      expect([
        result.trace?.length ?? Infinity,
        analyse("realise", network, { ...options, first: true }, behaviour).trace?.length ?? Infinity,
      ]).toEqual([fewest, fewest]);
      for (const { steps } of result.kept.witnesses) plain.replay(model, options.race, steps);
      return result.conforms;
    });
    expect(conforming).toBeGreaterThan(50);
  });

  it("finds with zones what whole ticks find, and times its run within the bounds", () => {
    const changed = trials(600, (random) => {
      const { network, behaviour } = (random.below(3) ? reconvergentTask(random) : stableTask(random)) ?? {};
      if (!network) return false;
      const options = {
        delay: "gate",
        insert: someConnections(random, network, 2).join(),
        race: pick(random, RACES),
        mode: pick(random, ["io", "fundamental"]),
      };
      const model = plain.modelled(network, options);
      const intervals = new Map(
        model.elements.map(({ name }) => [
          name,
          ((lower) => [lower, lower + pick(random, [0, 0, 1, 2, Infinity])])(random.below(4)),
        ]),
      );
      const bounds = [...intervals]
        .map(([name, [lower, upper]]) => `${name}=${lower}:${upper === Infinity ? "inf" : upper}`)
        .join();
      const result = analyse("realise", network, { ...options, bounds }, behaviour);
      const { fields, fewest } = realisationOf(model, behaviour, options, ({ name }) => intervals.get(name));
      expect({ ...result, fewest: result.trace?.length ?? Infinity }).toMatchObject({ ...fields, fewest });

      for (const { steps, times } of result.kept.witnesses) {
        const [states, started] = [plain.replay(model, options.race, steps), new Map()];
        times.forEach((time, step) => {
          const moved = plain.movedIn(states[step], states[step + 1]);
          for (const [name, since] of started) {
            expect(time - since).toBeLessThanOrEqual(intervals.get(name)[1]);
            if (moved.includes(name)) expect(time - since).toBeGreaterThanOrEqual(intervals.get(name)[0]);
          }
          const running = plain
            .excitedIn(model, states[step + 1])
            .map(({ name }) => [name, moved.includes(name) ? time : (started.get(name) ?? time)]);
          started.clear();
          for (const [name, since] of running) started.set(name, since);
        });
      }
      return fewest !== realisationOf(model, behaviour, options).fewest;
    });
    expect(changed).toBeGreaterThan(25);
  });
});

it("faults finds each fault that can show a sequence that the good circuit cannot, and each deadlock of a live one", () => {
  const halting = trials(120, (random) => {
    const network = randomGates(random, { inputs: 0, gates: 3, withSelf: true, fanIn: 2 });
    network.outputs = network.outputs.slice(0, 2);
    const shows = (model, state) => network.outputs.map((net) => plain.netValue(model, state, net)).join();
    const good = plain.graphOf(network, "gsw");
    const closure = (nodes) => [
      ...new Set(
        nodes.flatMap((node) => [
          ...plain.reachableFrom(node, ({ state, next }) =>
            next.filter((other) => shows(network, other.state) === shows(network, state)),
          ),
        ]),
      ),
    ];
    const isLive = plain
      .classesOf(network, good)
      .terminal.every((members) => new Set(members.map(({ state }) => shows(network, state))).size > 1);

    const { faults } = analyse("faults", network);
    for (const { name, effect } of faults) {
      const [, net, reader, value] = /^(\w+)(?:@(\w+))?:sa(.)$/.exec(name);
      const stuck = {
        name: "stuck",
        reads: [],
        drives: [reader ? "stuck" : net],
        next: [[value === "1" ? [1] : []]],
        isInstant: true,
      };
      const rewired = network.elements.map((element) =>
        reader
          ? {
              ...element,
              reads: element.reads.map((read) => (element.name === reader && read === net ? "stuck" : read)),
            }
          : element,
      );
      const faulty = { ...network, elements: [stuck, ...rewired] };
      const expand = ([state, nodes]) =>
        (nodes.length === 0 ? [] : plain.successors(faulty, state, "gsw")).map((next) => [
          next,
          shows(faulty, next) === shows(faulty, state)
            ? nodes
            : closure(
                nodes
                  .flatMap((node) => node.next)
                  .filter((node) => shows(network, node.state) === shows(faulty, next)),
              ),
        ]);
      const first = shows(faulty, network.init) === shows(network, network.init) ? closure([good[0]]) : [];
      const pairs = plain.search(
        [[network.init, first]],
        expand,
        ([state, nodes]) => plain.keyOf(state) + nodes.map((node) => good.indexOf(node)).sort(),
      );
      const strays = pairs.some(({ state: [, nodes] }) => nodes.length === 0);
      expect([name, effect === "out of turn"]).toEqual([name, strays]);
      if (!strays && isLive && pairs.some(({ next }) => next.length === 0))
        expect([name, effect]).toEqual([name, "halts"]);
      if (effect === "halts")
        expect(good.some(({ state }) => shows(network, state) !== shows(network, network.init))).toBe(true);
    }
    return isLive && faults.some(({ effect }) => effect === "halts");
  });
  expect(halting).toBeGreaterThan(10);
});
