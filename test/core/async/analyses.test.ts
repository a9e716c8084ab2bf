/** The choice of engine, the limits, and the pictures. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { range } from "../../../core/engines/combinatorics.ts";
import { Random } from "../../../core/engines/random.ts";
import { placeGraph } from "../../../core/pictures/state-graph/layout.ts";
import { executeHere, followUpHere, problemOf, resultHere } from "../../support/analyse.ts";
import { ROOT } from "../../support/command.ts";
import { pick, randomGates, randomNetwork, sourceOf, trials } from "./networks.ts";
import * as plain from "./reference.ts";

const EXAMPLES = join(ROOT, "examples/async");
const example = (name) => ({ name, text: readFileSync(join(EXAMPLES, name), "utf8") });

function ring(stages, extra = "") {
  const name = (stage) => `c${(stage + stages) % stages}`;
  const lines = range(stages).map(
    (stage) =>
      `gate ${name(stage)} = self ? ${name(stage - 1)} | !${name(stage + 1)} : ${name(stage - 1)} & !${name(stage + 1)}\ninit ${name(stage)}=${Number(stage < stages / 2 && stage % 2 === 1)}`,
  );
  return { name: "ring.mnet", text: `${new Random(1).shuffle(lines).join("\n")}\n${extra}\n` };
}

const walked = (verb, network, options, walk, item = "") =>
  followUpHere(`async ${verb}`, { network }, options, { type: "explain", outcome: { item, walk } })[0];

describe("a large state space", () => {
  it("is counted exactly without being asked, under either race model", () => {
    expect(resultHere("async explore", { network: ring(60) })).toMatchObject({
      engine: "symbolic",
      states: "236529163129722848",
      terminalClasses: 1,
    });
    const [symbolic, explicit] = [{}, { maxStates: 1e6 }].map((options) =>
      resultHere("async explore", { network: ring(20) }, { race: "gmw", ...options }),
    );
    expect(symbolic).toEqual({ ...explicit, engine: "symbolic" });
    expect(resultHere("async di", { network: ring(40) }).decidedBy).toBe("theorem5");
  });

  it("still gives a shortest violation, and all but its classes", () => {
    const { result, limit } = executeHere("async explore", { network: ring(40, "gate watcher = c30\n") });
    expect(result).toMatchObject({
      quasiSemiModular: false,
      disabled: ["watcher"],
      statesExact: String(2 * 275693057640),
      limitReached: true,
    });
    expect([result.trace.at(-1), limit.hint]).toEqual(["c30-", expect.stringContaining("--no-classes")]);
  });

  it.each([
    [
      "explore",
      "d-element.v",
      { insert: "ri@ro", maxStates: 14 },
      { quasiSemiModular: false, statesSeen: 14 },
    ],
    [
      "race",
      "three-models.mnet",
      { set: "x=1", delay: "wire", show: "p,q,r", maxStates: 50 },
      { outcomeLub: "XX0", determinate: false },
    ],
    ["race", "three-models.mnet", { set: "x=1", race: "xmw", maxStates: 5 }, { stateVariables: 7 }],
    ["race", "glitching-mux.v", { all: true, maxStates: 4 }, { inputs: ["s", "p", "q"] }],
    ["di", "d-element.v", { maxStates: 5 }, { connections: 8 }],
    ["faults", "d-element.v", { maxStates: 3 }, { detected: 0 }],
  ])("ends %s of %s at a limit with what is known", (verb, name, options, known) => {
    const { result, limit } = executeHere(`async ${verb}`, { network: example(name) }, options);
    expect([result, limit.kind]).toMatchObject([{ ...known, limitReached: true }, "limit"]);
  });

  it("refuses at once a state whose sets of moves are too many to store", () => {
    const network = {
      name: "wide.mnet",
      text: `input x\n${range(40)
        .map((index) => `gate y${index} = x\n`)
        .join("")}`,
    };
    expect(executeHere("async race", { network }, { set: "x=1" }).limit.message).toContain(
      "40 variables race at once",
    );
    expect(resultHere("async race", { network }, { set: "x=1", race: "xmw" })).toMatchObject({
      engine: "ternary",
      determinate: true,
      outcomeLub: "1".repeat(40),
    });
  });

  it("counts the sets of independent moves without following them", () => {
    const network = {
      name: "wide.mnet",
      text: `input x\n${range(17)
        .map((index) => `gate y${index} = x\n`)
        .join("")}`,
    };
    expect(resultHere("async race", { network }, { set: "x=1" })).toMatchObject({
      states: 2 ** 17,
      transitions: 3 ** 17 - 2 ** 17,
    });
  });

  it("keeps the critical connections that were found before a limit", () => {
    const { result } = executeHere(
      "async di",
      { network: [example("d-element.v"), { name: "b.mnet", text: "gate w = ri\n" }, ring(12)] },
      { critical: true, maxStates: 2000 },
    );
    expect(result).toMatchObject({ critical: expect.arrayContaining(["ri@w"]), limitReached: true });
  });

  it("tells whether the inputs force a gate of thousands", () => {
    const inputs = range(4100).map((index) => `x${index}`);
    const network = { name: "or.mnet", text: `input ${inputs.join(" ")}\ngate y = ${inputs.join(" | ")}\n` };
    expect(resultHere("async race", { network }, { set: "x0=1" }).forcing).toBe(true);
  });

  it("cuts a list at a thousand strings, and counts them all", () => {
    const text = range(11)
      .map(
        (index) => `gate a${index} = !b${index}\ngate b${index} = !a${index}\ninit a${index}=0 b${index}=0\n`,
      )
      .join("");
    const { stable, stableCount, truncated } = resultHere(
      "async explore",
      { network: { name: "n.mnet", text } },
      { noClasses: true },
    );
    expect([stable.length, stableCount, truncated]).toEqual([1000, 2048, true]);
  });
});

it.each([
  ["race", {}, "No input changes"],
  ["race", { set: "q=1" }, '--set: there is no input "q"'],
  ["race", { set: "s=0", all: true }, "--all takes the place of --set"],
  ["explore", { show: "nope" }, '--show: there is no variable or net "nope"'],
  ["explore", { insert: "q@q" }, '--insert: there is no connection "q@q"'],
  ["explore", { cut: "q" }, "--cut needs --delay feedback"],
  ["explore", { delay: "feedback", cut: "s" }, "s is an input"],
  ["explore", { forbid: "q & t" }, '--forbid:1:5: there is no net "t"'],
  ["explore", { init: "q" }, '"q" is not name=value'],
  ["explore", { top: "other" }, 'there is no module "other"'],
])("async %s refuses %j", (verb, options, message) =>
  expect(
    problemOf(() => resultHere(`async ${verb}`, { network: example("nor-latch.v") }, options)).text,
  ).toContain(message),
);

it("a fault campaign refuses a network of bare wires", () => {
  const network = { name: "n.mnet", text: "input a\noutput a\n" };
  expect(problemOf(() => resultHere("async faults", { network })).kind).toBe("input");
});

it("bounds of any size cost the same, and a padded C-element works from a delay of 3", () => {
  const text =
    "input a b\noutput c\ngate k = d | e | f\ngate d = a & b\ngate e = a & k\ngate f = b & k\ngate c = k\ninit k=0\n";
  const inputs = { network: { name: "padded.mnet", text }, spec: example("c-element.sg") };
  const realises = (unit, padding) =>
    resultHere("async realise", inputs, {
      delay: "wire",
      race: "gsw",
      bounds: `gate=${unit}:${2 * unit},wire=0:${unit},c=${padding}`,
    }).realises;
  expect([
    realises(1, 2),
    realises(1, 3),
    realises(1_000_003, 2_000_006),
    realises(1_000_003, 2_000_007),
  ]).toEqual([false, true, false, true]);
});

it("a behaviour closes a circuit for a fault campaign, in which some branches hide their faults", () => {
  const { faults, total, detected } = resultHere("async faults", {
    network: example("c-majority.v"),
    spec: example("c-element.sg"),
  });
  const effects = Object.fromEntries(faults.map(({ name, effect }) => [name, effect]));
  expect(effects).toMatchObject({
    "c:sa0": "halts",
    "d:sa0": "halts",
    "c:sa1": "out of turn",
    "a@d:sa1": "out of turn",
  });
  expect([total, detected]).toEqual([
    faults.length,
    faults.filter(({ effect }) => effect !== "hidden").length,
  ]);
  const redundant = {
    name: "n.mnet",
    text: "output y\ngate y = !z | !z & spare\ngate z = y\ninstant spare = 1\ninit y=0 z=0\n",
  };
  expect(
    resultHere("async faults", { network: redundant })
      .faults.filter(({ effect }) => effect === "hidden")
      .map(({ name }) => name),
  ).toEqual(["spare:sa0", "spare:sa1"]);
});

describe("the pictures of a run", () => {
  it("show at each step the values, the moves and the state that the reference has", () => {
    trials(120, (random) => {
      const [isRace, race] = [random.below(2) === 0, pick(random, ["gsw", "gmw"])];
      const network = isRace ? randomGates(random, { withSelf: true }) : randomNetwork(random);
      const options = { race, ...(isRace && { set: `x0=${1 - network.init.x0}` }) };
      const [{ steps, schematic, graph, waveform }] = executeHere(
        isRace ? "async race" : "async explore",
        { network: sourceOf(network) },
        options,
      ).result.kept.pictures;
      const states = plain.replay(
        network,
        race,
        steps.slice(1).map(({ events }) => events),
      );
      states.forEach((state, step) => {
        const { values, moves, state: node } = steps[step];
        expect(values).toBe(schematic.nets.map((net) => plain.netValue(network, state, net)).join(""));
        for (const signal of waveform.signals)
          expect(signal.values[step]).toBe(String(plain.netValue(network, state, signal.name)));
        expect(moves.filter(({ sign }) => sign)).toHaveLength(plain.successors(network, state, "gsw").length);
        expect(graph.nodes[node].label.replace(/.*·/, "")).toBe(plain.textOf(network, state));
        if (step > 0)
          expect(graph.edges).toContainEqual(
            expect.objectContaining({ from: steps[step - 1].state, to: node, label: steps[step].events }),
          );
      });
      const { states: placed } = placeGraph(graph);
      const overlap = (one, other) =>
        one !== other && one.y === other.y && Math.abs(one.x - other.x) < (one.width + other.width) / 2;
      expect(placed.filter((one) => placed.some((other) => overlap(one, other)))).toEqual([]);
    });
  });

  it("tell the kinds of state apart, and say what a step withdraws", () => {
    const kinds = (view) =>
      Object.fromEntries(
        view.graph.nodes.map(({ label, kind, violates }) => [label, kind + (violates ? "!" : "")]),
      );
    const latch = walked("race", example("nor-latch.v"), { set: "s=0,r=0" }, {});
    expect(kinds(latch)).toEqual({
      "11·00": "stable",
      "00·00": "oscillating!",
      "00·11": "oscillating!",
      "00·10": "stable",
      "00·01": "stable",
    });
    expect(latch.steps.at(-1).caption).toBe("q+ withdraws p+. The state is stable.");
    const ringing = { name: "n.mnet", text: "input x\ngate a = x & !a & !b\ngate b = x\n" };
    expect(kinds(walked("race", ringing, { set: "x=1", race: "gsw" }, {}))).toMatchObject({
      "1·00": "transient!",
      "1·10": "transient",
      "1·11": "passing",
    });
  });

  it("expand, find, collapse and find paths in a graph that is too large to show", () => {
    const view = (walk) =>
      walked(
        "explore",
        ring(20),
        {
          show: range(20)
            .map((stage) => `c${stage}`)
            .join(),
        },
        walk,
      );
    const opening = view({}).graph;
    const frontier = opening.nodes.find(({ hidden }) => hidden > 0);
    const expanded = view({ expanded: [frontier.id] }).graph;
    expect([expanded.nodes.length, expanded.nodes.find(({ id }) => id === frontier.id).hidden]).toEqual([
      opening.nodes.length + frontier.hidden,
      0,
    ]);

    const { found, nodes } = view({ find: "c19 & c17 & !c18" }).graph;
    const distance = Number(/of the 369,512 states match; the nearest is (\d+) steps/.exec(found.text)[1]);
    const { label } = nodes.find(({ id }) => id === found.id);
    expect([label.slice(17), view({ find: label }).graph.found.id]).toEqual(["101", found.id]);
    const { steps, graph } = view({ steps: [], target: found.id });
    expect([steps.length - 1, graph.nodes[steps.at(-1).state].id]).toEqual([distance, found.id]);
    expect(view({ steps: [steps[1].events], target: found.id, goesOn: true }).steps).toHaveLength(
      distance + 1,
    );
    expect(view({ isCollapsed: true }).graph.nodes).toMatchObject([
      { label: "369,512 states", kind: "oscillating" },
    ]);
    expect(problemOf(() => view({ steps: ["c3+"] })).message).toBe("c3+ cannot happen at step 1.");
  });

  it("mark the critical wires, whether or not they were asked for", () => {
    const [{ schematic }] = executeHere("async di", { network: example("d-element.v") }).result.kept.pictures;
    const lit = schematic.nodes.flatMap(({ inputs }) =>
      inputs.filter((pin) => pin.lit).map(({ action }) => action.name),
    );
    expect([...new Set(lit)].sort()).toEqual(["ao@ai", "ri@ro"]);
  });

  it.each(readdirSync(EXAMPLES))("open for %s", (name) => {
    const [verb, role] = name.endsWith(".sg") ? ["classify", "spec"] : ["export", "network"];
    const { result, warnings } = executeHere(`async ${verb}`, { [role]: example(name) });
    expect([result.kept.pictures[0].graph.nodes.length > 0, warnings]).toEqual([true, []]);
  });
});
