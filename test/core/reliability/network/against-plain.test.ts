import { expect, it } from "vitest";
import { Random } from "../../../../core/engines/random.ts";
import { resultHere } from "../../../support/analyse.ts";
import { gridOf, minimalSetsOf, randomNetwork, reliabilityOf, upTo } from "./reference.ts";

const TRIALS = 120 * Number(process.env.FAULTLINE_SOAK ?? 1);
const run = (verb, { inputs, flags }, more = {}) =>
  resultHere(`reliability ${verb}`, inputs, { ...flags, ...more });
const sorted = (sets) => sets.map(String).sort();

it.each([2, 3, 5])("the sweep and its importances agree with enumeration, for %i terminals", (terminals) => {
  const random = new Random(terminals);
  for (let trial = 0; trial < TRIALS; trial++) {
    const network = randomNetwork(random, terminals);
    const [found, wanted, { text }] = [
      run("network", network, { importance: true }),
      reliabilityOf(network),
      network.inputs.network,
    ];
    expect(found.reliability, text).toBeCloseTo(wanted, 12);
    expect(found.unreliability, text).toBeCloseTo(1 - wanted, 12);
    for (const { name, birnbaum } of trial % 3 ? [] : found.importance) {
      const [up, down] = [1, 0].map((chance) =>
        reliabilityOf({ ...network, chances: network.chances.with(network.names.indexOf(name), chance) }),
      );
      expect(birnbaum, `${name} of\n${text}`).toBeCloseTo(up - down, 12);
    }
  }
});

it.each(["paths", "cuts"])("minimal %s are listed, bounded and counted as by enumeration", (kind) => {
  const random = new Random(7);
  for (let trial = 0; trial < TRIALS; trial++) {
    const [network, withNodes, maxOrder] = [randomNetwork(random), trial % 2 === 0, 1 + random.below(3)];
    const { links, terminals, names, inputs } = network;
    const candidates = upTo(withNodes ? names.length : links.length).filter(
      (part) => !terminals.includes(part - links.length),
    );
    const [wanted, options, { text }] = [
      minimalSetsOf(network, kind, candidates),
      { kind, withNodes },
      inputs.network,
    ];
    const small = wanted.filter(({ length }) => length <= maxOrder);
    expect(sorted(run("sets", network, options).sets), text).toEqual(sorted(wanted));
    expect(sorted(run("sets", network, { ...options, maxOrder }).sets), text).toEqual(sorted(small));
    expect(run("sets", network, { ...options, countOnly: true }).count, text).toBe(wanted.length);
    if (wanted.length === 0 || wanted[0].length === 0) continue;

    const file = {
      flags: {},
      inputs: { network: { name: `own.${kind}`, text: wanted.map((set) => set.join(" ")).join("\n") } },
    };
    const dual = minimalSetsOf(network, kind === "paths" ? "cuts" : "paths", candidates);
    expect(sorted(run("sets", file).sets.map((set) => set.sort())), text).toEqual(
      sorted(dual.map((set) => set.sort())),
    );
    const chances = names.map((_, part) => (candidates.includes(part) ? 0.7 : 1));
    expect(run("network", file, { linkP: 0.7 }).reliability, text).toBeCloseTo(
      reliabilityOf({ ...network, chances }),
      12,
    );
  }
});

it("disjoint products sum to the reliability, and the approximation lies below it", () => {
  const random = new Random(11);
  for (let trial = 0; trial < TRIALS; trial++) {
    const network = randomNetwork(random);
    const [wanted, { text }] = [reliabilityOf(network), network.inputs.network];
    for (const kind of ["paths", "cuts"])
      for (const algorithm of ["nmvi", "abraham"])
        expect(run("sdp", network, { kind, algorithm }).reliability, text).toBeCloseTo(wanted, 12);
    expect(run("network", network, { method: "approx", full: true }).reliability, text).toBeCloseTo(
      wanted,
      12,
    );
    const { lower, upper } = run("network", network, { method: "approx" });
    expect([lower <= wanted + 1e-12, wanted <= upper + 1e-12], text).toEqual([true, true]);
  }
});

it("cuts of low order in a grid are those of the full list", () => {
  const [inputs, flags] = gridOf(4, new Random(3));
  for (const withNodes of [false, true]) {
    const cuts = (more) => run("sets", { inputs, flags }, { kind: "cuts", withNodes, ...more });
    const { sets } = cuts();
    expect(cuts({ countOnly: true }).count).toBe(sets.length);
    for (const maxOrder of [2, 3, 4])
      expect(cuts({ maxOrder }).sets).toEqual(sets.filter(({ length }) => length <= maxOrder));
  }
});
