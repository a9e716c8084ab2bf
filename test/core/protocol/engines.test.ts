/** Decision diagrams against the search state by state. The runs that the diagrams give are replayed on the reference. */
import { expect, it } from "vitest";
import { budgetOf } from "../../../core/engines/budget.ts";
import { readStg } from "../../../core/netlist/stg.ts";
import { Setup } from "../../../core/protocol/analyses/setup.ts";
import { stgResultOf } from "../../../core/protocol/analyses/stg-result.ts";
import { surveyModel } from "../../../core/protocol/engine/choose.ts";
import { CompiledGates } from "../../../core/protocol/engine/gates.ts";
import { Stepper } from "../../../core/protocol/engine/stepper.ts";
import { closedNetwork } from "../../../core/protocol/model/decomposition.ts";
import { spellEvents } from "../../../core/protocol/model/model.ts";
import { readAsCommands } from "../../../core/protocol/model/protocol.ts";
import { surveyStg } from "../../../core/protocol/stg/choose.ts";
import { randomSystem, showRequest } from "./random-circuits.ts";
import { randomDecomposition } from "./random-commands.ts";
import { choicePlacesOf, randomNet } from "./random-nets.ts";
import { decompose, isUsable } from "./reference-commands.ts";
import { unlessTooLarge } from "./reference-search.ts";
import { checkStg, PAIRED } from "./reference-stg.ts";
import { verify } from "./reference-verify.ts";
import { both, chance, covering, lengthsOf, someOf } from "./trials.ts";

const ENGINES = ["explicit", "symbolic"];
const context = { settings: {}, megabytes: 256, warn() {}, checkpoint() {}, progress() {} };
const budget = budgetOf(context);

it("they agree on signal transition graphs", () => {
  const wanted = [
    ...both(
      "consistent",
      "deadlockFree",
      "outputPersistent",
      "inputProper",
      "diInterface",
      "isUnbounded",
      ...PAIRED,
    ),
    "bound 3",
  ];
  covering(450, wanted, (random, note, show) => {
    const net = randomNet(random);
    const chosen = someOf(random, choicePlacesOf(net), 40);
    const expected = !net.isStateGraph && unlessTooLarge(() => checkStg(net, chosen));
    if (!expected) return;
    show(net.text, chosen);
    const stg = readStg({ name: "net.g", text: net.text }, context.warn);
    const mutexes = chosen.map((place) => stg.places.indexOf(`p${place}`));
    const [explicit, symbolic] = ENGINES.map((engine) => surveyStg({ stg, mutexes }, budget, engine));
    note({ isUnbounded: expected.isUnbounded === true });
    if (expected.isUnbounded) {
      if (!symbolic.survey.violations.consistent) expect(symbolic.limit.message).toContain("unbounded");
      return;
    }
    const [one, other] = [explicit, symbolic].map((surveyed) => stgResultOf(stg, surveyed, []));
    expect(other).toMatchObject({ ...expected.fields, engine: "symbolic" });
    note(expected.fields);
    if (!one.consistent)
      return void expect(other.traces.consistent).toHaveLength(one.traces.consistent.length);
    expect(symbolic.survey.initial).toEqual(explicit.survey.initial);
    for (const [name, trace] of Object.entries(other.traces)) {
      if (PAIRED.includes(name)) expect(expected.conflicts(name, other.conflict[name]), name).toBe(true);
      else expect([trace.length, expected.shows(name, trace)], name).toEqual([one.traces[name].length, true]);
    }
    expect(Object.keys(other.traces)).toEqual(Object.keys(one.traces));
  });
});

/** Returns what the diagrams have found, by name. */
function compared(stepper, wantsLivelock, wantsMissing) {
  const [explicit, symbolic] = ENGINES.map((engine) =>
    surveyModel({ stepper, wantsLivelock, wantsMissing }, budget, engine),
  );
  const summaryOf = ({ survey: { traces, missing, states, hazards, terminates }, limit }) => ({
    limit,
    states,
    hazards,
    terminates,
    traces: lengthsOf(traces),
    missing: missing?.length,
  });
  expect(summaryOf(symbolic)).toEqual(summaryOf(explicit));
  const { traces, missing } = symbolic.survey;
  return {
    traces: Object.fromEntries(
      Object.entries(traces).map(([check, events]) => [check, spellEvents(stepper.model, events)]),
    ),
    missing: missing?.map((net) => stepper.model.nets[net]),
  };
}

it("they agree on circuits with components and constraints", () => {
  const checks = ["conformance", "hazard", "deadlock", "stall", "livelock"];
  covering(300, both(...checks, "isComplete", "isConstrained"), (random, note, show) => {
    const system = unlessTooLarge(() => randomSystem(random));
    const expected = system && unlessTooLarge(() => verify(system));
    if (!expected) return;
    const { inputs, options, files } = system.request;
    show(showRequest(system.request));
    const sources = Object.entries(inputs).map(([role, names]) => [
      role,
      [names].flat().map((name) => ({ name, text: files[name] })),
    ]);
    const setup = new Setup(
      { ...Object.fromEntries(sources), lib: [] },
      { ...options, check: "hazard" },
      context,
    );
    const isSpecified = system.specification !== undefined;
    const { traces, missing } = compared(setup.stepper(), isSpecified, () => isSpecified);
    for (const [check, trace] of Object.entries(traces))
      expect(expected.shows[check](trace), check).toBe(true);
    if (missing) expect(expected.missing().includes(missing)).toBe(true);
    note({
      ...Object.fromEntries(checks.map((check) => [check, check in traces])),
      isComplete: isSpecified && !missing,
      isConstrained: system.chains.length > 0,
    });
  });
});

it("they agree on decompositions", () => {
  covering(200, both("interferes", "lacks"), (random, note, show) => {
    const [{ members, specification, files }, isEnclosed] = [randomDecomposition(random), chance(random, 40)];
    const expected =
      [...members, specification].every(isUsable) &&
      unlessTooLarge(() => decompose(members, specification, isEnclosed));
    if (!expected?.interferes) return;
    show(...Object.values(files), isEnclosed);
    const [network, [wanted]] = Object.entries(files).map(([name, text]) =>
      readAsCommands({ name, text }, context.warn, budget),
    );
    const stepper = new Stepper(new CompiledGates(closedNetwork("network", network, wanted, isEnclosed)), []);
    const { traces, missing } = compared(stepper, false, (survey) => !survey.traces.conformance);
    if (traces.conformance) expect(expected.interferes(traces.conformance)).toBe(true);
    if (missing) expect(expected.missing.includes(missing)).toBe(true);
    note({ interferes: "conformance" in traces, lacks: missing !== undefined });
  });
});
